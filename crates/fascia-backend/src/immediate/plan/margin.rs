//! Erases more than the believed width of a text, where that harms nothing.
//!
//! No chart gives the widths of a KIT's large glyphs, a profile may doubt those of any panel, and
//! a wider fill takes no more bytes.

use fascia_display::Rect;
use fascia_panel::Assumption;
use fascia_wire::esc::{Command, Variant};

use crate::immediate::grid::Grid;
use crate::immediate::inks::{CLEAR, Pen, SET};
use crate::immediate::painter::area;
use crate::immediate::sheet::Sheet;
use crate::immediate::sprite::Pixel;

/// Widens each of the fills among `commands` that may erase ink.
pub(super) fn widen_erasing(sheet: &Sheet, shown: &Grid<Pixel>, commands: &mut [Command]) {
    let traits = sheet.target.traits;
    if traits.variant != Variant::Kit && traits.trusts(Assumption::GlyphWidths) {
        return;
    }
    for command in commands {
        let (filled, pen) = match command {
            Command::Fill(filled, pen) => (filled, *pen),
            Command::Clear(filled) => (filled, CLEAR),
            Command::Set(filled) => (filled, SET),
            _ => continue,
        };
        let [left, top] = [filled.first.x, filled.first.y].map(i32::from);
        let [right, bottom] = [filled.last.x, filled.last.y].map(|last| i32::from(last) + 1);
        let rect = Rect::from_edges(left, top, right, bottom);
        if shown
            .values(rect)
            .any(|&pixel| pixel.is_inked() || pixel == Pixel::UNKNOWN)
        {
            let room = |first, step| room(sheet, shown, (rect, pen), first, step);
            let (left, right) = (left - room(left - 1, -1), right + room(right, 1));
            *filled = area(Rect::from_edges(left, top, right, bottom));
        }
    }
}

/// How many columns beside a fill it may take, from `first` on: those that have its pen and keep
/// it, up to its own width. Other ink may be wider than believed too, so it gets half the gap.
fn room(
    sheet: &Sheet,
    shown: &Grid<Pixel>,
    (fill, pen): (Rect, Pen),
    first: i32,
    step: i32,
) -> i32 {
    for count in 0..2 * fill.width {
        let column = Rect::new(first + count * step, fill.y, 1, fill.height);
        if !sheet.target.screen.covers(column) {
            return count.min(fill.width);
        }
        let wanted = sheet.wanted.values(column).map(|spot| spot.pixel);
        let mut pixels = wanted.chain(shown.values(column).copied());
        match pixels.find(|&pixel| pixel != Pixel::plain(pen)) {
            Some(pixel) if pixel.is_inked() || pixel == Pixel::UNKNOWN => return count / 2,
            Some(_) => return count.min(fill.width),
            None => {}
        }
    }
    fill.width
}
