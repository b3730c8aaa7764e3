//! Chart series as objects that can be shifted.
//!
//! The panel cannot clip, and cannot take points off a line. So a line is cut into short pieces
//! at points that its own shape picks. When the window rolls, the inner pieces stay the same and
//! are only moved, new points are added to the last, and a fresh draw cuts at the same points.

use fascia_display::{Point, Rect, Series, SeriesKind};
use fascia_portable::prelude::*;

use super::part::Body;
use super::sink::Sink;
use super::style::Draw;

/// The most points in one line, so that its command fits a packet.
const LONGEST_LINE: usize = 128;
/// A full window drops its first piece whole if that has at most so many steps, is at most such a
/// share of its width, and rises or falls by at most such a share of its height.
const MOST_DROPPED: i32 = 3;
const WIDTH_SHARE: i32 = 20;
const HEIGHT_SHARE: i32 = 8;
/// A longer piece of a rolling line has a straight stretch, and is better placed again than grown.
const LONGEST_GROWING: usize = 8;

pub fn lower(rect: Rect, series: &Series, sink: &mut Sink) {
    let points = &*series.points;
    match series.kind {
        SeriesKind::Bars { width } => {
            for point in points {
                let bar = Rect::new(
                    rect.x + point.x,
                    rect.y + point.y,
                    width.into(),
                    rect.height - point.y,
                );
                if !bar.is_empty() {
                    sink.rectangle(bar, 0, 0, sink.depth.solid(series.color));
                }
            }
        }
        SeriesKind::Line { thickness } => {
            let draw = sink.depth.stroke(series.color, thickness.max(1).into());
            if let [point] = *points {
                return line(rect, &[point, point], draw, sink);
            }
            if sink.item.rolls {
                return rolling_line(rect, points, draw, sink);
            }
            let mut start = 0;
            for end in 1..points.len() {
                if end + 1 == points.len() || Series::is_cut(points, end, 2) {
                    line(rect, &points[start..=end], draw, sink);
                    start = end;
                }
            }
        }
    }
}

/// About how many pieces a rolling series has once it fills its box.
pub fn most_pieces(rect: Rect, series: &Series) -> usize {
    let span = (series.points.last().zip(series.points.first()))
        .map_or(0, |(last, first)| last.x - first.x);
    let points = rect.width * (series.points.len() as i32 - 1) / (span - 1).max(1);
    (2 * points / 5).max(0) as usize
}

/// A line whose last piece only ever grows, and whose first piece mostly leaves whole.
fn rolling_line(rect: Rect, points: &[Point], draw: Draw, sink: &mut Sink) {
    let [first, .., last] = *points else { return };
    let (steps, span) = (points.len() as i32 - 1, (last.x - first.x).max(1));
    let droppable = (rect.width * steps / (WIDTH_SHARE * span)).min(MOST_DROPPED) as usize;
    let margin = draw.line.map_or(0, |line| i32::from(line.width)) + span / steps;
    let is_full = first.x <= margin + rect.width / WIDTH_SHARE && last.x + margin >= rect.width;
    let mut start = 0;
    for end in 1..points.len() {
        // Where too little may be dropped, each step is a piece, and so leaves whole.
        if end + 1 < points.len() && droppable > 1 && !Series::is_cut(points, end, 1) {
            continue;
        }
        let piece = &points[core::mem::replace(&mut start, end)..=end];
        let is_level =
            |point: &Point| (point.y - points[end].y).abs() <= rect.height / HEIGHT_SHARE;
        let is_dropped = is_full && piece[0] == first && droppable > 1 && end <= droppable;
        if is_dropped && piece.iter().all(is_level) {
            continue;
        }
        if piece.len() <= LONGEST_GROWING {
            sink.figure(rect, piece, Body::Line, draw);
        } else {
            line(rect, piece, draw, sink);
        }
    }
}

/// A line through `points`, without those that lie on a straight stretch.
pub fn line(rect: Rect, points: &[Point], draw: Draw, sink: &mut Sink) {
    let mut corners: Vec<Point> = Vec::with_capacity(points.len());
    for &point in points {
        if let [.., before, last] = corners[..] {
            let [a, b] =
                [last - before, point - last].map(|step| [i64::from(step.x), i64::from(step.y)]);
            if a[0] * b[1] == a[1] * b[0] && a[0] * b[0] + a[1] * b[1] >= 0 {
                corners.pop();
            }
        }
        corners.push(point);
    }
    for start in (0..corners.len().saturating_sub(1)).step_by(LONGEST_LINE - 1) {
        let end = corners.len().min(start + LONGEST_LINE);
        sink.figure(rect, &corners[start..end], Body::Line, draw);
    }
}
