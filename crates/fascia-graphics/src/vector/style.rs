//! Painting an outline with what the display list has: fills, and round strokes inside a box.

use fascia_display::{Color, FillRule, Path, Rect, Segment, Stroke};
use fascia_portable::prelude::*;
use kurbo::{Affine, BezPath, Cap, Join, PathEl, Shape, StrokeOpts};

use super::{TOLERANCE, clip, tame, transformed};

/// Below this width in pixels, nobody can tell one join or cap from another.
const THIN: f64 = 1.6;
/// A shape may stick out of its box by this much before it is worth cutting.
const OVERHANG: f64 = 0.02;

/// How an outline is painted.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PathStyle {
    /// What fills it.
    pub fill: Option<Color>,
    /// Which parts are inside.
    pub rule: FillRule,
    /// Its line, with round joins and caps.
    pub stroke: Option<Stroke>,
}

/// An outline with its paint.
#[derive(Debug, Clone)]
pub(crate) struct PaintedOutline {
    pub outline: BezPath,
    pub fill: Option<Color>,
    pub rule: FillRule,
    pub stroke: Option<(Color, kurbo::Stroke)>,
}

impl PathStyle {
    pub(super) fn part(self, outline: BezPath) -> PaintedOutline {
        let pen = |stroke: Stroke| (stroke.color, kurbo::Stroke::new(stroke.width.into()));
        let part = PaintedOutline {
            outline,
            fill: self.fill,
            rule: self.rule,
            stroke: self.stroke.map(pen),
        };
        part.transformed(Affine::IDENTITY)
    }
}

impl PaintedOutline {
    /// The part under `transform`. An uneven one scales the stroke by its mean.
    pub(crate) fn transformed(&self, transform: Affine) -> Self {
        let scale = |length: f64| tame(length * transform.determinant().abs().sqrt());
        let mut stroke = self.stroke.clone();
        if let Some((_, pen)) = &mut stroke {
            pen.width = scale(pen.width);
        }
        Self {
            outline: transformed(&self.outline, transform),
            stroke,
            ..*self
        }
    }

    /// The paths that show what lies inside `window`, each in the smallest box that holds it.
    pub(crate) fn paths(&self, window: kurbo::Rect) -> Vec<(Rect, Path)> {
        let fill = self.fill.filter(|color| color.a > 0);
        let stroke = self
            .stroke
            .as_ref()
            .filter(|(color, pen)| color.a > 0 && pen.width > 0.0);
        let filled = |outline: &BezPath, fill: Option<Color>, rule| {
            let inside = holds(window, outline.bounding_box());
            let outline = if inside {
                outline
            } else {
                &clip::filled(outline, window)
            };
            boxed(
                outline,
                PathStyle {
                    fill: Some(fill?),
                    rule,
                    stroke: None,
                },
                window,
            )
        };
        let Some((color, pen)) = stroke else {
            return Vec::from_iter(filled(&self.outline, fill, self.rule));
        };
        let round = (pen.join, pen.start_cap) == (Join::Round, Cap::Round) || pen.width < THIN;
        let reach = self
            .outline
            .bounding_box()
            .inflate(pen.width / 2.0, pen.width / 2.0);
        if round && holds(window, reach) {
            let stroke = Some(Stroke {
                width: pen.width as f32,
                color: *color,
            });
            return Vec::from_iter(boxed(
                &self.outline,
                PathStyle {
                    fill,
                    rule: self.rule,
                    stroke,
                },
                window,
            ));
        }
        let band = kurbo::stroke(&self.outline, pen, &StrokeOpts::default(), TOLERANCE);
        let band = filled(
            &transformed(&band, Affine::IDENTITY),
            Some(*color),
            FillRule::NonZero,
        );
        let mut inside = filled(&self.outline, fill, self.rule);
        if let Some((_, path)) = &mut inside {
            let (width, color) = (0.0, *color);
            path.stroke = Some(Stroke { width, color });
        }
        inside.into_iter().chain(band).collect()
    }
}

fn holds(window: kurbo::Rect, bounds: kurbo::Rect) -> bool {
    window.inflate(OVERHANG, OVERHANG).contains_rect(bounds)
}

/// The outline as a path in its own box, or `None` if it covers no pixel.
fn boxed(outline: &BezPath, style: PathStyle, window: kurbo::Rect) -> Option<(Rect, Path)> {
    outline.segments().next()?;
    let reach = style
        .stroke
        .map_or(0.0, |stroke| f64::from(stroke.width) / 2.0)
        - OVERHANG;
    let bounds = outline.bounding_box().inflate(reach, reach);
    let bounds = bounds.intersect(window).expand();
    let [left, top, right, bottom] =
        [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|edge| edge as i32);
    let rect = Rect::from_edges(left, top, right, bottom);
    let local = |at: kurbo::Point| [(at.x - bounds.x0) as f32, (at.y - bounds.y0) as f32];
    let segments = outline.iter().map(|element| match element {
        PathEl::MoveTo(to) => Segment::Move(local(to)),
        PathEl::LineTo(to) => Segment::Line(local(to)),
        PathEl::QuadTo(a, to) => Segment::Quad(local(a), local(to)),
        PathEl::CurveTo(a, b, to) => Segment::Cubic(local(a), local(b), local(to)),
        PathEl::ClosePath => Segment::Close,
    });
    let PathStyle { fill, rule, stroke } = style;
    (!rect.is_empty()).then(|| {
        (
            rect,
            Path {
                segments: segments.collect(),
                fill,
                rule,
                stroke,
            },
        )
    })
}
