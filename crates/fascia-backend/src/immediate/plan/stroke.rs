//! The commands that draw stamps, in a cheap order.

use fascia_display::Point;
use fascia_portable::prelude::*;
use fascia_wire::esc::Anchor;

use super::schedule::Round;
use crate::immediate::inks::Pen;
use crate::immediate::painter::{Lettering, Painter};
use crate::immediate::sprite::has_lines;

/// One command's worth of a stamp's parts.
pub(super) enum Stroke {
    Text(Lettering, Anchor, Point, Vec<u8>),
    Line([Point; 2], Pen, u8),
}

/// Draws the strokes of one round. Unless their order matters, the next is always one that needs
/// the fewest settings.
pub(super) fn draw(
    strokes: &mut [(Round, Stroke)],
    round: Round,
    in_order: bool,
    painter: &mut Painter,
) {
    let mut kinds = Vec::new();
    for (due, stroke) in strokes.iter() {
        let kind = stroke.lettering().filter(|_| !in_order);
        if *due == round && !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    while !kinds.is_empty() {
        let rank = |kind: Option<Lettering>| {
            let missing = kind.map_or(0, |lettering| painter.settings_missing(lettering));
            (missing, kind)
        };
        let mut next = 0;
        for index in 1..kinds.len() {
            if rank(kinds[index]) < rank(kinds[next]) {
                next = index;
            }
        }
        let kind = kinds.swap_remove(next);
        for (due, stroke) in strokes.iter_mut() {
            match stroke {
                _ if *due != round || !in_order && stroke.lettering() != kind => {}
                Stroke::Text(lettering, anchor, at, codes) => {
                    painter.text(*lettering, *anchor, *at, core::mem::take(codes));
                }
                Stroke::Line(ends, pen, width) if has_lines() => painter.line(*ends, *pen, *width),
                Stroke::Line(..) => {}
            }
        }
    }
}

impl Stroke {
    fn lettering(&self) -> Option<Lettering> {
        match *self {
            Self::Text(lettering, ..) => Some(lettering),
            Self::Line(..) => None,
        }
    }
}
