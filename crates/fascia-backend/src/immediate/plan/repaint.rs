//! Makes one window as wanted, round by round.

use fascia_display::Rect;
use fascia_portable::prelude::*;

use super::draw_call::{self, DrawCall};
use super::schedule::{PicturePair, Round, Schedule};
use super::{cover, monospaced, proportional};
use crate::immediate::painter::CommandList;
use crate::immediate::sprite::{StampKind, has_lines};

/// Makes `window` as wanted. Every stamp that reaches into it lies wholly inside.
pub(super) fn repaint(pictures: PicturePair, window: Rect, painter: &mut CommandList) {
    let stamps = pictures.compositor.stamps(window);
    let mut schedule = Schedule::new(pictures, window, &stamps);
    let mut calls: Vec<(Round, DrawCall)> = Vec::new();
    let mut overwritten = Vec::new();
    for placed in &stamps {
        let stamp = placed.stamp;
        let mut parts = 0..stamp.part_count();
        let Some(round) = parts.find_map(|part| schedule.round_of(placed, part)) else {
            continue;
        };
        match &stamp.kind {
            StampKind::Monospaced(cells) => {
                monospaced::runs(&schedule, placed, cells, &mut calls, &mut overwritten);
            }
            StampKind::Proportional(text) => {
                let call = proportional::draw_call(&mut schedule, placed, text, round, painter);
                calls.push((round, call));
            }
            StampKind::Lines { width, ends } => {
                for (part, &ends) in ends.iter().enumerate().filter(|_| has_lines()) {
                    if let Some(round) = schedule.round_of(placed, part) {
                        calls.push((round, DrawCall::Line(ends, stamp.pen, *width)));
                    }
                }
            }
            // Nothing lies above a widget, so it can wait until all else is drawn.
            StampKind::Widget(signature) => {
                painter.widgets.push(*signature);
                painter.cost += painter.caps.cost(2, 15);
            }
        }
    }
    drop(stamps);
    for area in overwritten {
        schedule.overwrite(area);
    }

    let mut last = calls.iter().fold(0, |last, call| call.0.max(last));
    let mut round = 0;
    while round <= last {
        last = last.max(cover::paint(&schedule, round, painter));
        draw_call::draw(&mut calls, round, schedule.in_order, painter);
        round += 1;
    }
    painter.shrink_to_fit();
}
