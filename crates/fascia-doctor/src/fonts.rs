//! Measuring the advances of the proportional fonts, and the sizes of a uniTFTs' fonts.
//!
//! An advance is what a glyph adds to the width of a fixed text, which holds whatever a panel
//! counts at the ends of a line.

use fascia_display::Rect;
use fascia_panel::{Font, FontId, Metrics};
use fascia_wire::unitfts::{style, text};

use crate::Verdict;
use crate::objects::{MOST_QUESTIONS, PLAIN, WHITE, answer, corner, question};
use crate::probes::strings;
use crate::report::Finding;
use crate::rig::TestRig;
use crate::sketch::{Sketch, hard_copy_of};

/// On an ESC panel, the widest that a glyph and a full stop may be.
const COLUMN: i32 = 64;

pub(crate) fn proportional(
    metrics: &Metrics,
) -> impl Iterator<Item = (FontId, &'static Font)> + use<> {
    metrics.fonts().filter(|(_, font)| font.cell.is_none())
}

/// The characters that Fascia expects in a font.
pub(crate) fn characters(font: &'static Font) -> impl Iterator<Item = char> {
    (' '..='ÿ')
        .chain(['Δ', '€'])
        .filter(|&character| font.has(character))
}

/// A glyph that the panel lacks has an advance of 0.
pub(crate) fn measure(rig: &mut TestRig) -> Finding<Metrics> {
    rig.check_readable()?;
    let mut metrics = Metrics::new(rig.model);
    match rig.model.family.takes_esc() {
        true => measure_pixels(rig, &mut metrics)?,
        false => measure_objects(rig, &mut metrics)?,
    }
    Ok(metrics)
}

fn measure_objects(rig: &mut TestRig, metrics: &mut Metrics) -> Finding {
    const WIDTH: &str = "objW(1)";
    rig.reset(0)?;
    for (id, font) in metrics.fonts() {
        rig.run([
            style::text(PLAIN, font.name, WHITE.style),
            text::place(1, PLAIN, corner(20, 20), "Ag"),
            text::place(2, PLAIN, corner(20, 80), "AiWg"),
        ])?;
        let [height, added] = rig.values(["objH(1)", "objW(2)-objW(1)"])?;
        let pixels = |value| u8::try_from(value).ok().filter(|&it| it > 0).map(u16::from);
        let height = pixels(height).ok_or_else(|| {
            Verdict::Unanswered(format!("{} cannot be {height} pixels high", font.name))
        })?;
        metrics.set_size(id, height, pixels(added / 2));
    }
    rig.reset(0)?;
    let can_escape = strings::escapes(rig).is_ok();
    for (id, font) in proportional(metrics) {
        rig.run([
            style::text(PLAIN, font.name, WHITE.style),
            text::place(1, PLAIN, corner(20, 20), "00"),
        ])?;
        let [frame] = rig.values([WIDTH])?;
        let glyphs = characters(font).filter(|c| can_escape || !matches!(c, '|' | '\\'));
        for glyphs in glyphs.collect::<Vec<_>>().chunks(MOST_QUESTIONS) {
            let ask = |(index, glyph)| {
                let change = text::change(1, &format!("0{glyph}0"));
                std::iter::once(change).chain(question(index, WIDTH))
            };
            let replies = rig.run(glyphs.iter().enumerate().flat_map(ask))?;
            for (index, &glyph) in glyphs.iter().enumerate() {
                let width = answer(&replies, index, WIDTH)?.saturating_sub(frame);
                metrics.set_advance(id, glyph, advance(font, glyph, width)?);
            }
        }
    }
    Ok(())
}

/// Each glyph is drawn with a backing and a full stop, a row below the last. Only that top row is
/// kept, so that one hard copy holds hundreds.
fn measure_pixels(rig: &mut TestRig, metrics: &mut Metrics) -> Finding {
    let screen = rig.bounds();
    let family = rig.model.family;
    let mut samples = Vec::new();
    // The widths of BigZif100, which is too large for this, are those in the vendor's font file.
    let fits = |font: &Font| i32::from((font.advance)('0')) < COLUMN;
    for (id, font) in proportional(metrics).filter(|(_, font)| fits(font)) {
        let code = |character| Some((character, u8::try_from((font.encode)(character)?).ok()?));
        let glyphs = characters(font).filter_map(code);
        // Where the width of a space can be set, the back end sets it.
        let is_fixed = |glyph| glyph != ' ' || !family.sets_space_width();
        let glyphs = glyphs.filter(|&(glyph, code)| family.can_show(code) && is_fixed(glyph));
        samples.push((id, font, None));
        samples.extend(glyphs.map(|glyph| (id, font, Some(glyph))));
    }
    let (mut samples, mut stop) = (samples.into_iter().peekable(), 0);
    while samples.peek().is_some() {
        let (mut sketch, mut page) = (Sketch::new(rig.model, screen), Vec::new());
        let mut chosen = None;
        for x in (0..screen.width / COLUMN).map(|column| column * COLUMN) {
            for y in 0.. {
                let fits = |sample: &(_, &Font, _)| y + i32::from(sample.1.height) <= screen.height;
                let Some((id, font, glyph)) = samples.next_if(fits) else {
                    break;
                };
                if chosen.replace(id) != Some(id) {
                    sketch.set_font(font.number, true);
                }
                let row = Rect::new(x, y, COLUMN, 1);
                let codes: Vec<u8> = glyph
                    .map(|(_, code)| code)
                    .into_iter()
                    .chain(*b".")
                    .collect();
                sketch.fill(row, false);
                sketch.text(x, y, &codes);
                page.push((id, font, glyph, row));
            }
        }
        let picture = hard_copy_of(rig, std::slice::from_mut(&mut sketch))?;
        for (id, font, glyph, row) in page {
            let end = sketch
                .pixels(&picture)
                .set_in(row)
                .last()
                .map(|last| last.x);
            let end = end.filter(|&end| end < COLUMN - 1).ok_or_else(|| {
                Verdict::Unanswered(format!(
                    "The hard copy shows no end of a text in {}",
                    font.name
                ))
            })?;
            match glyph {
                Some((glyph, _)) => {
                    metrics.set_advance(id, glyph, advance(font, glyph, end - stop)?)
                }
                None => stop = end,
            }
        }
    }
    Ok(())
}

fn advance(font: &Font, glyph: char, width: i32) -> Finding<u16> {
    u8::try_from(width).map(u16::from).map_err(|_| {
        Verdict::Unanswered(format!(
            "{glyph:?} in {} cannot be {width} pixels wide",
            font.name
        ))
    })
}
