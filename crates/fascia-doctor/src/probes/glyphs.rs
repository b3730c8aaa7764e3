//! The sizes and characters of the built-in fonts.

use fascia_display::Rect;
use fascia_panel::{FontId, Metrics};

use crate::fonts::{characters, proportional};
use crate::report::{Finding, compare, require};
use crate::rig::TestRig;
use crate::sketch::{SetPixels, Sketch};

pub fn widths(rig: &mut TestRig) -> Finding {
    let metrics = rig.metrics()?;
    let estimate = |id, glyph| (metrics.font(id).advance)(glyph);
    let error = |&(id, glyph, advance): &(_, _, u16)| advance.abs_diff(estimate(id, glyph));
    let present = measured(&metrics).filter(|&(.., advance)| advance > 0);
    let far: Vec<_> = present
        .filter(|one| error(one) > metrics.tolerance(one.0))
        .collect();
    let Some(&(id, glyph, advance)) = far.iter().max_by_key(|one| error(one)) else {
        return Ok(());
    };
    let (count, font) = (far.len(), metrics.font(id).name);
    require(
        false,
        format!("{count} off, and the worst is {glyph:?} in {font} with {advance} pixels"),
        format!("{} ± {}", estimate(id, glyph), metrics.tolerance(id)),
    )
}

pub fn presence(rig: &mut TestRig) -> Finding {
    let metrics = rig.metrics()?;
    let absent = || measured(&metrics).filter(|&(.., advance)| advance == 0);
    let Some((id, ..)) = absent().next() else {
        return Ok(());
    };
    let glyphs: String = absent()
        .filter(|one| one.0 == id)
        .map(|one| one.1)
        .collect();
    let seen = format!("{glyphs:?} in {} takes no room", metrics.font(id).name);
    require(false, seen, "a width for each character")
}

pub fn object_sizes(rig: &mut TestRig) -> Finding {
    let mut fonts = rig.metrics()?.fonts().zip(rig.model.fonts());
    fonts.try_for_each(|((_, seen), font)| {
        compare(
            &format!("the height of {}", font.name),
            seen.height,
            font.height,
        )?;
        let cells = [seen, font].map(|font| font.cell.unwrap_or(0));
        compare(&format!("the cell of {}", font.name), cells[0], cells[1])
    })
}

pub fn line_heights(sketch: &mut Sketch) {
    let fonts = proportional(&Metrics::new(sketch.model)).filter(|(_, font)| font.has_letters());
    let mut x = 0;
    for (_, font) in fonts {
        let height = i32::from(font.height);
        let line = Rect::new(x, 0, 3 * height / 2, height);
        sketch.set_font(font.number, false);
        sketch.text(x, 0, b"gj");
        sketch.expect(format!("in a line of {}", font.name), line, SetPixels::Some);
        let below = Rect::new(x, height, line.width, 8);
        sketch.expect(
            format!("below a line of {}", font.name),
            below,
            SetPixels::None,
        );
        x = line.right();
    }
}

fn measured(metrics: &Metrics) -> impl Iterator<Item = (FontId, char, u16)> {
    proportional(metrics).flat_map(move |(id, font)| {
        characters(font).filter_map(move |glyph| Some((id, glyph, metrics.measured(id, glyph)?)))
    })
}
