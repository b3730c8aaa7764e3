//! Erases more than the believed width of a text, where that harms nothing.
//!
//! No chart gives the widths of a KIT's large glyphs, a profile may doubt those of any panel, and
//! a wider fill takes no more bytes.

use fascia_display::Rect;
use fascia_panel::{Assumption, Family};
use fascia_wire::esc::Command;

use super::schedule::PicturePair;
use crate::immediate::inks::{CLEAR, Pen, SET};
use crate::immediate::painter::area;
use crate::immediate::tile::{MarkRole, Pixel};

/// Widens each of the fills among `commands` that may erase ink.
pub(super) fn widen_erasing(pictures: PicturePair, commands: &mut [Command]) {
    let caps = &pictures.compositor.target.caps;
    if caps.family != Family::Kit && caps.trusts(Assumption::GlyphWidths) {
        return;
    }
    for command in commands {
        let (filled, pen) = match command {
            Command::Fill(filled, pen) => (filled, *pen),
            Command::Clear(filled) => (filled, CLEAR),
            Command::Set(filled) => (filled, SET),
            _ => continue,
        };
        let (left, top) = (filled.first.x.into(), filled.first.y.into());
        let (right, bottom) = (i32::from(filled.last.x) + 1, i32::from(filled.last.y) + 1);
        let rect = Rect::from_edges(left, top, right, bottom);
        let is_plain = pictures
            .compositor
            .scan(rect, pictures.scan_inputs(), &mut |fragment| {
                !may_be_ink(fragment.pixel(MarkRole::Shown))
            });
        if !is_plain {
            let (before, after) = (
                room(pictures, rect, pen, true),
                room(pictures, rect, pen, false),
            );
            *filled = area(Rect::from_edges(left - before, top, right + after, bottom));
        }
    }
}

/// How many columns on one side of a fill it may take: those that have its pen and keep it, up to
/// its own width. Other ink may be wider than believed too, so it gets half the gap.
fn room(pictures: PicturePair, fill: Rect, pen: Pen, is_left: bool) -> i32 {
    let width = 2 * fill.width;
    let x = if is_left {
        fill.x - width
    } else {
        fill.right()
    };
    let side = Rect { x, width, ..fill }.intersection(pictures.compositor.target.screen);
    // The gaps to the nearest pixel of another pen, and to the nearest ink.
    let (mut to_other, mut to_ink) = (side.width, width);
    pictures
        .compositor
        .scan(side, pictures.scan_inputs(), &mut |fragment| {
            for role in [MarkRole::Wanted, MarkRole::Shown] {
                let pixel = fragment.pixel(role);
                if pixel != Pixel::plain(pen) {
                    let bounds = fragment.bounds();
                    let gap = (fill.x - bounds.right()).max(bounds.x - fill.right());
                    let nearest = if may_be_ink(pixel) {
                        &mut to_ink
                    } else {
                        &mut to_other
                    };
                    *nearest = gap.min(*nearest);
                }
            }
            true
        });
    match to_ink <= to_other {
        true => to_ink / 2,
        false => to_other.min(fill.width),
    }
}

fn may_be_ink(pixel: Pixel) -> bool {
    pixel.is_inked() || pixel == Pixel::UNKNOWN
}
