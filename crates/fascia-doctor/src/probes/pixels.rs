//! ESC panels: what commands do to the pixels.

use fascia_display::{Point, Rect};
use fascia_panel::Family;
use fascia_wire::esc::{Command, DrawMode, G16};

use crate::objects::{RED, are_alike};
use crate::report::require;
use crate::sketch::{INK, SetPixels, Sketch};

pub fn clipped_text(sketch: &mut Sketch) {
    let Rect { width, height, .. } = sketch.bounds();
    sketch.set_font(small_font(sketch), false);
    sketch.text(width - 3, 0, b"HH");
    sketch.text(width - 20, height - 4, b"H");
    sketch.expect(
        "at the right edge",
        Rect::new(width - 3, 0, 3, 8),
        SetPixels::Some,
    );
    sketch.expect(
        "at the bottom edge",
        Rect::new(width - 20, height - 4, 6, 4),
        SetPixels::Some,
    );
    sketch.expect(
        "at the left edge",
        Rect::new(0, 0, 20, height),
        SetPixels::None,
    );
}

pub fn backing(sketch: &mut Sketch) {
    let cells = Rect::new(10, 10, 12, 8);
    sketch.set_font(small_font(sketch), true);
    sketch.text(cells.x, cells.y, b"  ");
    expect_only(sketch, "the cells of two spaces", cells);
}

/// The line passes midway between two pixels in every other column.
pub fn lines(sketch: &mut Sketch) {
    let rooms = [(4, 4), (35, 9), (66, 4)].map(|(x, y)| Rect::new(x - 2, y - 2, 25, 15));
    for (index, room) in rooms.into_iter().enumerate() {
        let [from, to] = [(2, 2), (22, 12)].map(|(x, y)| sketch.at(room.x + x, room.y + y));
        if index < 2 {
            sketch.push(Command::Line(from, to));
        } else {
            sketch.push(Command::Line(from, from));
            sketch.push(Command::LineTo(to));
        }
    }
    sketch.check(move |pixels| {
        let [first, moved, continued] = rooms.map(|room| pixels.set_in(room));
        let is_near = |at: &&Point| (2 * (at.y - 2) - (at.x - 2)).abs() <= 2;
        let near = first.iter().filter(is_near).count();
        let seen = format!("{near} of {} pixels are near the ideal line", first.len());
        require(near == first.len() && near > 20, seen, "all of at least 21")?;
        require(
            moved == first,
            "the line has other pixels elsewhere",
            "the same",
        )?;
        require(
            continued == first,
            "ESC G W draws other pixels than ESC G D",
            "the same",
        )
    });
}

pub fn solid_bars(sketch: &mut Sketch) {
    let bar = Rect::new(10, 10, 40, 10);
    define_bar(sketch, 1, bar);
    sketch.push(Command::SetBar(1, 20));
    expect_only(
        sketch,
        "the filled half of a bar",
        Rect { width: 20, ..bar },
    );
}

/// A set square between two clear ones moves left by one square.
pub fn pasting(sketch: &mut Sketch) {
    let [left, middle] = [10, 20].map(|x| Rect::new(x, 10, 10, 10));
    sketch.fill(middle, true);
    let (source, to) = (
        sketch.area(Rect {
            width: 20,
            ..middle
        }),
        sketch.at(left.x, left.y),
    );
    if sketch.model.family == Family::EdipTft {
        sketch.push(Command::CopyArea(source, to));
    } else {
        sketch.push(Command::Copy(source));
        sketch.push(Command::Paste(to));
    }
    sketch.expect("that were pasted set", left, SetPixels::All);
    sketch.expect("that were pasted clear", middle, SetPixels::None);
}

pub fn bitmap_zoom(sketch: &mut Sketch) {
    sketch.push(Command::BitmapZoom(3));
    let at = sketch.at(10, 10);
    if sketch.model.family == Family::EdipTft {
        sketch.push(Command::Picture(at, g16_row(4, &[[255; 3]], 1, 0)));
    } else {
        sketch.push(Command::BitmapMode(DrawMode::Set));
        let (size, rows) = ([1, 1], vec![0x80]);
        sketch.push(Command::Bitmap { at, size, rows });
    }
    sketch.push(Command::BitmapZoom(1));
    expect_only(sketch, "an enlarged pixel", Rect::new(10, 10, 3, 3));
}

pub fn set_bits(sketch: &mut Sketch) {
    sketch.push(Command::BitmapZoom(1));
    sketch.push(Command::PictureColors(INK, None));
    sketch.push(Command::Picture(
        sketch.at(10, 10),
        g16_row(1, &[], 8, 0xF0),
    ));
    expect_only(sketch, "the set bits", Rect::new(10, 10, 4, 1));
}

/// A G16 picture whose pixels fit one byte.
fn g16_row(depth: u8, palette: &[[u8; 3]], width: u16, pixels: u8) -> Vec<u8> {
    let picture = G16 {
        depth,
        width,
        height: 1,
        palette,
        transparent: None,
        is_compressed: false,
        rows: &[pixels],
    };
    picture.to_bytes()
}

/// The entry ends as the red that it is after a reset.
pub fn palette(sketch: &mut Sketch) {
    const ENTRY: u8 = 2;
    let patch = Rect::new(10, 10, 10, 10);
    sketch.push(Command::Palette(ENTRY, [0, 0, 15]));
    sketch.push(Command::Fill(sketch.area(patch), ENTRY));
    sketch.push(Command::Palette(ENTRY, [15, 0, 0]));
    sketch.check(move |pixels| {
        let seen = pixels.color(patch.center());
        require(
            are_alike(seen, RED.rgb),
            format!("the fill is #{seen:06X}"),
            "#FF0000",
        )
    });
}

/// The number of the 6x8 font.
fn small_font(sketch: &Sketch) -> u8 {
    let found = sketch.model.fonts().iter().find(|font| font.name == "6x8");
    found.map_or(1, |font| font.number)
}

/// A bar with one step for each pixel.
fn define_bar(sketch: &mut Sketch, number: u8, rect: Rect) {
    let (area, full) = (sketch.area(rect), rect.width as u8);
    sketch.push(Command::DefineBar {
        number,
        area,
        upwards: false,
        full,
    });
}

/// Expects the pixels of `rect`, which is `what`, to be set, and none around it.
fn expect_only(sketch: &mut Sketch, what: &'static str, rect: Rect) {
    sketch.expect(format!("of {what}"), rect, SetPixels::All);
    sketch.check(move |pixels| {
        let around = pixels.set_in(rect.inset(-4)).len() - pixels.set_in(rect).len();
        require(
            around == 0,
            format!("{around} pixels around {what} are set"),
            "none",
        )
    });
}
