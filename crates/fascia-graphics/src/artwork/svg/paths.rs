//! A drawing that is nothing but outlines in plain colours.

use fascia_display::{Color, FillRule, Rect, Shape};
use kurbo::{Affine, BezPath, Cap, Join, Shape as _};
use resvg::usvg::tiny_skia_path::PathSegment;
use resvg::usvg::{self, BlendMode, Group, Node, Paint, PaintOrder};

use super::CURRENT;
use crate::artwork::{Tint, tinted};
use crate::vector::PaintedOutline;

/// Each shape is an object on the panel. With more than these, one picture is cheaper.
const MOST_SHAPES: usize = 100;
const MOST_SEGMENTS: usize = 5_000;

/// Its shapes from the bottom up, each with the box that it is cut to.
pub(super) struct SvgShapes(Vec<(PaintedOutline, kurbo::Rect)>);

impl SvgShapes {
    /// `None` unless paths show `tree` as it is.
    pub fn of(tree: &usvg::Tree) -> Option<Self> {
        let mut paths = Self(Vec::new());
        let page = kurbo::Rect::new(
            0.0,
            0.0,
            tree.size().width().into(),
            tree.size().height().into(),
        );
        paths.add_group(tree.root(), Affine::IDENTITY, 1.0, page)?;
        (paths.0.len() <= MOST_SHAPES && paths.segments() <= MOST_SEGMENTS).then_some(paths)
    }

    pub fn memory(&self) -> usize {
        self.segments() * size_of::<kurbo::PathEl>()
    }

    /// What lies in `room` under `transform`. `None` if that would distort a stroke.
    pub fn shapes(
        &self,
        tint: Tint,
        transform: Affine,
        room: kurbo::Rect,
    ) -> Option<Vec<(Rect, Shape)>> {
        if !is_even(transform) && self.0.iter().any(|(part, _)| part.stroke.is_some()) {
            return None;
        }
        let is_current = |color: Color| Color { a: 255, ..color } == CURRENT;
        let colors =
            |part: &PaintedOutline| [part.fill, part.stroke.as_ref().map(|stroke| stroke.0)];
        let uses_current = self
            .0
            .iter()
            .flat_map(|(part, _)| colors(part))
            .flatten()
            .any(is_current);
        let recolor = |color: &mut Color| match tint {
            Tint::Icon(tint) if !uses_current => *color = tinted(tint, color.a),
            Tint::Icon(tint) | Tint::Current(tint) if is_current(*color) => {
                *color = tinted(tint, color.a)
            }
            _ => {}
        };
        let paths = self.0.iter().flat_map(|(part, window)| {
            let mut part = part.transformed(transform);
            part.fill.iter_mut().for_each(recolor);
            part.stroke.iter_mut().for_each(|(color, _)| recolor(color));
            part.paths(transform.transform_rect_bbox(*window).intersect(room))
        });
        Some(
            paths
                .map(|(rect, path)| (rect, Shape::Path(path)))
                .collect(),
        )
    }

    fn segments(&self) -> usize {
        self.0
            .iter()
            .map(|(part, _)| part.outline.elements().len())
            .sum()
    }

    fn add_group(
        &mut self,
        group: &Group,
        outer: Affine,
        opacity: f32,
        mut window: kurbo::Rect,
    ) -> Option<()> {
        let transform = outer * affine(group.transform());
        let opacity = opacity * group.opacity().get();
        // A group fades as a whole, so its shapes would otherwise show through one another.
        let is_layered = opacity < 1.0 && group.children().len() > 1;
        if is_layered
            || group.mask().is_some()
            || !group.filters().is_empty()
            || group.blend_mode() != BlendMode::Normal
        {
            return None;
        }
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            window = window.intersect(rectangle(
                clip.root(),
                transform * affine(clip.transform()),
            )?);
        }
        for child in group.children() {
            match child {
                Node::Group(inner) => self.add_group(inner, transform, opacity, window)?,
                Node::Path(path) if !path.is_visible() => {}
                Node::Path(path) if path.stroke().is_none() || is_even(transform) => {
                    self.add(part(path, opacity)?.transformed(transform), window);
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// Lines in the same pen join into one shape, which is how most icon sets are drawn.
    fn add(&mut self, part: PaintedOutline, window: kurbo::Rect) {
        let is_line = |part: &PaintedOutline| {
            part.fill.is_none()
                && part
                    .stroke
                    .as_ref()
                    .is_some_and(|(color, _)| color.a == 255)
        };
        match self.0.last_mut() {
            Some((last, last_window))
                if is_line(last)
                    && is_line(&part)
                    && (&last.stroke, *last_window) == (&part.stroke, window) =>
            {
                last.outline.extend(part.outline);
            }
            _ => self.0.push((part, window)),
        }
    }
}

/// Whether a transform keeps circles round.
fn is_even(transform: Affine) -> bool {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (a * a + b * b + c * c + d * d) <= 2.002 * transform.determinant().abs()
}

fn part(path: &usvg::Path, opacity: f32) -> Option<PaintedOutline> {
    let (fill, stroke) = (path.fill(), path.stroke());
    let has_both = fill.is_some() && stroke.is_some();
    if has_both && (opacity < 1.0 || path.paint_order() != PaintOrder::FillAndStroke)
        || stroke.is_some_and(|stroke| stroke.dasharray().is_some())
    {
        return None;
    }
    let even_odd = fill.is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
    Some(PaintedOutline {
        outline: outline(path),
        fill: match fill {
            Some(fill) => Some(color(fill.paint(), opacity * fill.opacity().get())?),
            None => None,
        },
        rule: if even_odd {
            FillRule::EvenOdd
        } else {
            FillRule::NonZero
        },
        stroke: match stroke {
            Some(stroke) => Some((
                color(stroke.paint(), opacity * stroke.opacity().get())?,
                pen(stroke),
            )),
            None => None,
        },
    })
}

fn pen(stroke: &usvg::Stroke) -> kurbo::Stroke {
    let join = match stroke.linejoin() {
        usvg::LineJoin::Round => Join::Round,
        usvg::LineJoin::Bevel => Join::Bevel,
        usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
    };
    let cap = match stroke.linecap() {
        usvg::LineCap::Butt => Cap::Butt,
        usvg::LineCap::Round => Cap::Round,
        usvg::LineCap::Square => Cap::Square,
    };
    kurbo::Stroke::new(stroke.width().get().into())
        .with_join(join)
        .with_caps(cap)
        .with_miter_limit(stroke.miterlimit().get().into())
}

fn color(paint: &Paint, opacity: f32) -> Option<Color> {
    let Paint::Color(color) = paint else {
        return None;
    };
    Some(Color {
        r: color.red,
        g: color.green,
        b: color.blue,
        a: (opacity * 255.0).round() as u8,
    })
}

fn outline(path: &usvg::Path) -> BezPath {
    let point = |at: usvg::tiny_skia_path::Point| kurbo::Point::new(at.x.into(), at.y.into());
    let elements = path.data().segments().map(|segment| match segment {
        PathSegment::MoveTo(to) => kurbo::PathEl::MoveTo(point(to)),
        PathSegment::LineTo(to) => kurbo::PathEl::LineTo(point(to)),
        PathSegment::QuadTo(a, to) => kurbo::PathEl::QuadTo(point(a), point(to)),
        PathSegment::CubicTo(a, b, to) => kurbo::PathEl::CurveTo(point(a), point(b), point(to)),
        PathSegment::Close => kurbo::PathEl::ClosePath,
    });
    elements.collect()
}

/// The upright rectangle that a group consists of, if that is all it is.
fn rectangle(group: &Group, transform: Affine) -> Option<kurbo::Rect> {
    match group.children() {
        [Node::Group(inner)] if inner.clip_path().is_none() => {
            rectangle(inner, transform * affine(inner.transform()))
        }
        [Node::Path(path)] => {
            let outline = transform * outline(path);
            let bounds = outline.bounding_box();
            (outline.area().abs() > 0.9999 * bounds.area()).then_some(bounds)
        }
        _ => None,
    }
}

fn affine(t: usvg::Transform) -> Affine {
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from))
}
