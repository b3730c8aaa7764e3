//! The commands that draw stamps, in a cheap order.

use fascia_display::Point;
use fascia_portable::prelude::*;
use fascia_wire::esc::TextAnchor;

use super::schedule::Round;
use crate::immediate::inks::Pen;
use crate::immediate::painter::{CommandList, TextStyle};
use crate::immediate::sprite::has_lines;

/// One command's worth of a stamp's parts.
pub(super) enum DrawCall {
    Text(TextStyle, TextAnchor, Point, Vec<u8>),
    Line([Point; 2], Pen, u8),
}

/// Draws the calls of one round. Unless their order matters, the next is always one that needs
/// the fewest settings.
pub(super) fn draw(
    calls: &mut [(Round, DrawCall)],
    round: Round,
    in_order: bool,
    painter: &mut CommandList,
) {
    let mut kinds = Vec::new();
    for (due, call) in calls.iter() {
        let kind = call.style().filter(|_| !in_order);
        if *due == round && !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    while !kinds.is_empty() {
        let rank = |kind: Option<TextStyle>| {
            let missing = kind.map_or(0, |style| painter.settings_missing(style));
            (missing, kind)
        };
        let mut next = 0;
        for index in 1..kinds.len() {
            if rank(kinds[index]) < rank(kinds[next]) {
                next = index;
            }
        }
        let kind = kinds.swap_remove(next);
        for (due, call) in calls.iter_mut() {
            match call {
                _ if *due != round || !in_order && call.style() != kind => {}
                DrawCall::Text(style, anchor, at, codes) => {
                    painter.text(*style, *anchor, *at, core::mem::take(codes));
                }
                DrawCall::Line(ends, pen, width) if has_lines() => {
                    painter.line(*ends, *pen, *width)
                }
                DrawCall::Line(..) => {}
            }
        }
    }
}

impl DrawCall {
    fn style(&self) -> Option<TextStyle> {
        match *self {
            Self::Text(style, ..) => Some(style),
            Self::Line(..) => None,
        }
    }
}
