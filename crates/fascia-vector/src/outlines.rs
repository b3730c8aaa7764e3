//! A path as straight lines.

use core::ops::Range;

use fascia_display::{Path, Point, Segment};
use fascia_portable::prelude::*;
use lyon_path::geom::{CubicBezierSegment, QuadraticBezierSegment};
use lyon_path::math::{Point as Place, vector};
use lyon_path::{Event, Path as LyonPath};

/// How far a flattened curve may stray from the true one, in pixels.
pub(crate) const TOLERANCE: f32 = 0.2;

/// See [`crate::outlines`].
pub(crate) fn trace(path: &Path) -> Vec<Vec<Point>> {
    let line = |part: Vec<Place>| {
        let mut line = Vec::new();
        part.into_iter()
            .for_each(|place| extend(&mut line, pixel(place)));
        if let [dot] = line[..] {
            line.push(dot);
        }
        line
    };
    flatten(&to_lyon(path), near_a_centre)
        .into_iter()
        .map(line)
        .collect()
}

/// The parts of a path as straight lines. A closed one ends on its first point. `corner` gives
/// the place where one piece of a curve ends.
pub(crate) fn flatten(
    path: &LyonPath,
    corner: fn(&CubicBezierSegment<f32>, Range<f32>) -> Place,
) -> Vec<Vec<Place>> {
    let curve = |curve: CubicBezierSegment<f32>, part: &mut Vec<Place>| {
        curve.for_each_flattened_with_t(TOLERANCE, &mut |_, piece| {
            part.push(if piece.end < 1.0 {
                corner(&curve, piece)
            } else {
                curve.to
            });
        });
    };
    let mut parts = Vec::new();
    let mut part = Vec::new();
    for event in path {
        match event {
            Event::Begin { at } => part = vec![at],
            Event::Line { to, .. } => part.push(to),
            Event::Quadratic { from, ctrl, to } => curve(
                QuadraticBezierSegment { from, ctrl, to }.to_cubic(),
                &mut part,
            ),
            Event::Cubic {
                from,
                ctrl1,
                ctrl2,
                to,
            } => curve(
                CubicBezierSegment {
                    from,
                    ctrl1,
                    ctrl2,
                    to,
                },
                &mut part,
            ),
            Event::End { first, close, .. } if part.len() > 1 => {
                part.extend(close.then_some(first));
                parts.push(core::mem::take(&mut part));
            }
            Event::End { .. } => {}
        }
    }
    parts
}

/// Where the curve passes closest to the centre of a pixel, about the end of `piece`. Rounding
/// just any place on it would make a smooth line wobble.
fn near_a_centre(curve: &CubicBezierSegment<f32>, piece: Range<f32>) -> Place {
    let step = (piece.end - piece.start) / 40.0;
    let places =
        (-12..=12_i8).map(|steps| curve.sample((piece.end + step * f32::from(steps)).min(1.0)));
    let miss = |place: &Place| (*place - place.floor() - vector(0.5, 0.5)).square_length();
    places
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
        .unwrap_or(curve.to)
}

/// The pixel that a place lies in.
pub(crate) fn pixel(place: Place) -> Point {
    Point::new(place.x.floor() as i32, place.y.floor() as i32)
}

/// Adds a point, in place of the last one where the line runs straight on through that.
fn extend(line: &mut Vec<Point>, next: Point) {
    if line.last() == Some(&next) {
        return;
    }
    if let [.., a, b] = line[..] {
        let onward = (b.x.cmp(&a.x), b.y.cmp(&a.y)) == (next.x.cmp(&b.x), next.y.cmp(&b.y));
        if onward && turn(a, b, next) == 0 {
            line.pop();
        }
    }
    line.push(next);
}

/// Twice the signed area of a triangle: positive where the way from `a` over `b` to `c` turns right.
pub(crate) fn turn(a: Point, b: Point, c: Point) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
}

pub(crate) fn to_lyon(path: &Path) -> LyonPath {
    let mut builder = LyonPath::svg_builder();
    for segment in path.segments.iter() {
        match *segment {
            Segment::Move(to) => _ = builder.move_to(to.into()),
            Segment::Line(to) => _ = builder.line_to(to.into()),
            Segment::Quad(a, to) => _ = builder.quadratic_bezier_to(a.into(), to.into()),
            Segment::Cubic(a, b, to) => _ = builder.cubic_bezier_to(a.into(), b.into(), to.into()),
            Segment::Close => builder.close(),
        }
    }
    builder.build()
}
