//! SVG files, as lists of filled and stroked outlines.

use fascia_display::{Color, FillRule, Rect, Shape};
use kurbo::{Affine, BezPath, Cap, Join, Shape as _};
use resvg::usvg::tiny_skia_path::PathSegment;
use resvg::usvg::{self, Group, ImageHrefResolver, Node, Paint, Resolvers, roxmltree};

use super::{Placement, Source, Tint, svg_limits, tinted};
use crate::Error;
use crate::vector::Part;

/// Each shape is an object on the panel.
const MAX_SHAPES: usize = 500;
const MAX_SEGMENTS: usize = 50_000;
/// Stands for `currentColor` until the layout gives one.
const CURRENT: Color = Color::rgb(1, 2, 3);
const CURRENT_RULE: &str = "svg { color: #010203 }";

/// An SVG file's shapes from the bottom up, each with the box that it is cut to.
pub(super) struct Drawing {
    size: [f64; 2],
    parts: Vec<(Part, kurbo::Rect)>,
}

impl Drawing {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(svg_limits::MAX_BYTES)]);
        let text = text.trim_start_matches('\u{feff}').trim_start();
        if !text.starts_with('<') {
            return Err(Error::NotAPicture);
        }
        Error::limit(bytes.len(), svg_limits::MAX_BYTES, "bytes")?;
        let tree = parse(text)?;
        let size = [tree.size().width(), tree.size().height()].map(f64::from);
        let mut drawing = Self {
            size,
            parts: Vec::new(),
        };
        let page = kurbo::Rect::new(0.0, 0.0, size[0], size[1]);
        drawing.add_group(tree.root(), Affine::IDENTITY, 1.0, page)?;
        Error::limit(drawing.parts.len(), MAX_SHAPES, "shapes")?;
        Error::limit(drawing.segments(), MAX_SEGMENTS, "segments")?;
        Ok(drawing)
    }

    fn segments(&self) -> usize {
        self.parts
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
    ) -> Result<(), Error> {
        let transform = outer * affine(group.transform());
        let opacity = opacity * group.opacity().get();
        if let Some(clip) = group.clip_path() {
            let rectangle = rectangle(clip.root(), transform * affine(clip.transform()));
            let unsupported = || Error::Unsupported("a clip path that is not a rectangle".into());
            window = window.intersect(rectangle.ok_or_else(unsupported)?);
        }
        for child in group.children() {
            match child {
                Node::Group(inner) => self.add_group(inner, transform, opacity, window)?,
                Node::Path(path) if path.is_visible() => {
                    self.add(part(path, opacity).transformed(transform), window)
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Lines in the same pen join into one shape, which is how most icon sets are drawn.
    fn add(&mut self, part: Part, window: kurbo::Rect) {
        let is_line = |part: &Part| {
            part.fill.is_none()
                && part
                    .stroke
                    .as_ref()
                    .is_some_and(|(color, _)| color.a == 255)
        };
        match self.parts.last_mut() {
            Some((last, last_window))
                if is_line(last)
                    && is_line(&part)
                    && (&last.stroke, *last_window) == (&part.stroke, window) =>
            {
                last.outline.extend(part.outline);
            }
            _ => self.parts.push((part, window)),
        }
    }
}

impl Source for Drawing {
    fn size(&self) -> [f64; 2] {
        self.size
    }

    fn memory(&self) -> usize {
        self.segments() * size_of::<kurbo::PathEl>()
    }

    fn shapes(&self, placement: Placement) -> Vec<(Rect, Shape)> {
        let is_current = |color: Color| Color { a: 255, ..color } == CURRENT;
        let colors = |part: &Part| [part.fill, part.stroke.as_ref().map(|stroke| stroke.0)];
        let uses_current = self
            .parts
            .iter()
            .flat_map(|(part, _)| colors(part))
            .flatten()
            .any(is_current);
        let recolor = |color: &mut Color| match placement.tint {
            Tint::Icon(tint) if !uses_current => *color = tinted(tint, color.a),
            Tint::Icon(tint) | Tint::Current(tint) if is_current(*color) => {
                *color = tinted(tint, color.a)
            }
            _ => {}
        };
        let room = kurbo::Rect::new(0.0, 0.0, placement.width.into(), placement.height.into());
        let transform = placement.fit.transform(
            [0.0, 0.0, self.size[0], self.size[1]],
            [0.0, 0.0, room.x1, room.y1],
        );
        let paths = self.parts.iter().flat_map(|(part, window)| {
            let mut part = part.transformed(transform);
            part.fill.iter_mut().for_each(recolor);
            part.stroke.iter_mut().for_each(|(color, _)| recolor(color));
            part.paths(transform.transform_rect_bbox(*window).intersect(room))
        });
        paths
            .map(|(rect, path)| (rect, Shape::Path(path)))
            .collect()
    }
}

/// Parses without following a link to anything outside the text.
fn parse(text: &str) -> Result<usvg::Tree, Error> {
    // Editors write a few short entities. Long or nested ones can multiply the text.
    for declaration in text.split("<!ENTITY").skip(1) {
        let body = declaration
            .trim_start()
            .split_once(['"', '\''])
            .and_then(|(name, rest)| {
                let quote = declaration.trim_start()[name.len()..].chars().next()?;
                rest.split(quote).next()
            });
        if body.is_some_and(|body| body.len() > 100 || body.contains('&')) {
            return Err(Error::Unsupported("a long or nested XML entity".into()));
        }
    }
    let xml = roxmltree::ParsingOptions {
        allow_dtd: true,
        nodes_limit: 100_000,
        ..Default::default()
    };
    let document = roxmltree::Document::parse_with_options(text, xml)
        .map_err(|error| Error::Damaged(error.to_string()))?;
    if !document.root_element().has_tag_name("svg") {
        return Err(Error::NotAPicture);
    }
    svg_limits::check(&document)?;
    let options = usvg::Options {
        style_sheet: Some(CURRENT_RULE.into()),
        ..Default::default()
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    usvg::Tree::from_xmltree(
        &document,
        &options,
        &Resolvers {
            image_href,
            ..Default::default()
        },
    )
    .map_err(|error| Error::Damaged(error.to_string()))
}

fn part(path: &usvg::Path, opacity: f32) -> Part {
    let fill = path.fill();
    let even_odd = fill.is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
    Part {
        outline: outline(path),
        fill: fill.map(|fill| color(fill.paint(), opacity * fill.opacity().get())),
        rule: if even_odd {
            FillRule::EvenOdd
        } else {
            FillRule::NonZero
        },
        stroke: path.stroke().map(|stroke| {
            (
                color(stroke.paint(), opacity * stroke.opacity().get()),
                pen(stroke),
            )
        }),
    }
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
    let dashes = stroke
        .dasharray()
        .unwrap_or_default()
        .iter()
        .map(|&dash| f64::from(dash));
    kurbo::Stroke::new(stroke.width().get().into())
        .with_join(join)
        .with_caps(cap)
        .with_miter_limit(stroke.miterlimit().get().into())
        .with_dashes(stroke.dashoffset().into(), dashes)
}

/// A gradient becomes the mean of its stops.
fn color(paint: &Paint, opacity: f32) -> Color {
    let with = |color: usvg::Color, own: f32| Color {
        r: color.red,
        g: color.green,
        b: color.blue,
        a: (own * opacity * 255.0).round() as u8,
    };
    let stops = match paint {
        Paint::Color(color) => return with(*color, 1.0),
        Paint::LinearGradient(gradient) => gradient.stops(),
        Paint::RadialGradient(gradient) => gradient.stops(),
        Paint::Pattern(_) => &[],
    };
    stops
        .iter()
        .zip(1u16..)
        .fold(Color::default(), |mean, (stop, count)| {
            mean.mix(
                with(stop.color(), stop.opacity().get()),
                1.0 / f32::from(count),
            )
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
        [Node::Group(inner)] => rectangle(inner, transform * affine(inner.transform())),
        [Node::Path(path)] => {
            let outline = transform * outline(path);
            let bounds = outline.bounding_box();
            (outline.area().abs() > 0.99 * bounds.area()).then_some(bounds)
        }
        _ => None,
    }
}

fn affine(t: usvg::Transform) -> Affine {
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from))
}
