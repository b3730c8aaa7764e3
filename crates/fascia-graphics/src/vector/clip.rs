//! Cutting a filled outline to a box, as no panel clips.

use kurbo::{BezPath, PathEl, Point, Rect};

use fascia_portable::prelude::*;

/// Straight-sided parts that fill the same pixels of `window` as `outline` does, under either
/// fill rule, and none outside it.
pub(super) fn filled(outline: &BezPath, window: Rect) -> BezPath {
    // A shape far larger than the window is flattened coarsely, which bounds the work.
    let extent = outline.control_box().size().max_side();
    let mut polygons: Vec<Vec<Point>> = Vec::new();
    kurbo::flatten(outline, (extent / 10_000.0).max(0.1), |element| {
        match (element, polygons.last_mut()) {
            (PathEl::MoveTo(to), _) => polygons.push(vec![to]),
            (PathEl::LineTo(to), Some(polygon)) => polygon.push(to),
            _ => {}
        }
    });
    let mut clipped = BezPath::new();
    for polygon in polygons {
        let polygon = cut(&polygon, |at| at.x - window.x0);
        let polygon = cut(&polygon, |at| window.x1 - at.x);
        let polygon = cut(&polygon, |at| at.y - window.y0);
        if let [first, rest @ ..] = &cut(&polygon, |at| window.y1 - at.y)[..] {
            clipped.move_to(*first);
            rest.iter().for_each(|&to| clipped.line_to(to));
            clipped.close_path();
        }
    }
    clipped
}

/// The part of a polygon where `depth` is not negative.
fn cut(polygon: &[Point], depth: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (depth(from), depth(to));
        if start >= 0.0 {
            kept.push(from);
        }
        if (start >= 0.0) != (end >= 0.0) {
            kept.push(from.lerp(to, start / (start - end)));
        }
    }
    kept
}
