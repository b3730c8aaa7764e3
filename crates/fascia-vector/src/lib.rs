//! The three ways to show a path on a panel: polylines, polygons and pixels.
//!
//! Working them out takes a tessellator and a rasteriser, which firmware links only with
//! [`Feature::Vector`]. So the compiler [`prepare`]s each path that it can foresee, and the
//! functions here then read their answers from flash. Nothing that is prepared has a colour, so a
//! path can take any.
//!
//! All results are in pixels from the top left corner of the path's box.

#![no_std]

mod outlines;
mod polygons;
mod prepared;
mod raster;

use fascia_display::{Color, Path, Picture, Point, Rect, Segment};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use prepared::Prepared;
pub use prepared::{fingerprint, prepare};
pub use raster::HAIRLINE;

/// One of the two things that a path paints.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// Its inside.
    Fill,
    /// Its line.
    Stroke,
}

/// The pixels of the screen that one layer of a path covers, with crisp edges.
pub struct Mask {
    corner: Point,
    stencil: Option<Picture>,
}

/// The lines that a stroke follows, as the pixels that they run through. Each has at least two
/// points, and a closed one ends on its first.
pub fn outlines(path: &Path) -> Vec<Vec<Point>> {
    match Prepared::of(path) {
        Some(prepared) => prepared.outlines(),
        None if linked(Feature::Vector) => outlines::trace(path),
        None => Vec::new(),
    }
}

/// Convex polygons of three or four corners that together cover what the path fills, when each
/// is drawn through the centres of its corner pixels with a line of one pixel round it. That
/// line also closes the seams. Empty if the path has to go as a picture.
pub fn polygons(path: &Path) -> Vec<Vec<Point>> {
    match Prepared::of(path) {
        Some(prepared) => prepared.polygons(),
        None if linked(Feature::Vector) => polygons::tessellate(path),
        None => Vec::new(),
    }
}

/// The path's fill and stroke in its box, which has this size. Elsewhere it is transparent.
/// Without `anti_alias`, a pixel is wholly inside or outside.
pub fn rasterize(path: &Path, width: u16, height: u16, anti_alias: bool) -> Picture {
    let whole = Rect::new(0, 0, width.into(), height.into());
    let painted = |layer, color: Option<Color>| {
        let color = color?;
        let paint = |coverage: Color| match u16::from(color.a) * u16::from(coverage.a) / 255 {
            0 => Color::default(),
            a => Color {
                a: a as u8,
                ..color
            },
        };
        stencil(path, layer, whole, anti_alias, &paint)
    };
    let fill = painted(Layer::Fill, path.fill);
    let line = painted(Layer::Stroke, path.line().map(|stroke| stroke.color));
    match (fill, line) {
        (Some(only), None) | (None, Some(only)) => only,
        (fill, line) => Picture::from_fn(width, height, false, |x, y| match (&line, &fill) {
            (Some(line), Some(fill)) => over(line.pixel(x, y), fill.pixel(x, y)),
            _ => Color::default(),
        }),
    }
}

/// Whether any of its segments is a curve.
pub fn is_curved(path: &Path) -> bool {
    let is_curve = |segment: &Segment| matches!(segment, Segment::Quad(..) | Segment::Cubic(..));
    Prepared::of(path).map_or_else(|| path.segments.iter().any(is_curve), Prepared::is_curved)
}

/// Whether it is one straight line.
pub fn is_needle(path: &Path) -> bool {
    let is_listed_needle = matches!(path.segments[..], [Segment::Move(_), Segment::Line(_)]);
    Prepared::of(path).map_or(is_listed_needle, Prepared::is_needle)
}

impl Mask {
    /// The mask of a path whose box is `rect`. It is right at least within `window`.
    pub fn new(path: &Path, layer: Layer, rect: Rect, window: Rect) -> Self {
        let drawn = match Prepared::of(path) {
            Some(_) => rect,
            None => rect.intersection(window),
        };
        let part = drawn.translate(-rect.x, -rect.y);
        Self {
            corner: Point::new(drawn.x, drawn.y),
            stencil: stencil(path, layer, part, false, &|coverage| coverage),
        }
    }

    /// Whether it covers this pixel of the screen.
    pub fn covers(&self, at: Point) -> bool {
        let (x, y) = (at.x - self.corner.x, at.y - self.corner.y);
        match (&self.stencil, u16::try_from(x), u16::try_from(y)) {
            (Some(stencil), Ok(x), Ok(y)) => stencil.pixel(x, y).a >= 128,
            _ => false,
        }
    }
}

/// A part of one layer. `paint` gives a pixel's colour from a black that is as opaque as the pixel
/// is covered.
fn stencil(
    path: &Path,
    layer: Layer,
    part: Rect,
    anti_alias: bool,
    paint: &dyn Fn(Color) -> Color,
) -> Option<Picture> {
    match Prepared::of(path) {
        Some(prepared) => prepared.stencil(layer, part, anti_alias, paint),
        None if linked(Feature::Vector) => raster::draw(path, layer, part, anti_alias, paint),
        None => None,
    }
}

/// One colour laid over another, where either may be partly transparent.
fn over(upper: Color, lower: Color) -> Color {
    let own = u32::from(upper.a) * 255;
    let other = u32::from(lower.a) * u32::from(255 - upper.a);
    let mix = |upper: u8, lower: u8| {
        let sum = u32::from(upper) * own + u32::from(lower) * other + (own + other) / 2;
        sum.checked_div(own + other).unwrap_or(0) as u8
    };
    Color {
        r: mix(upper.r, lower.r),
        g: mix(upper.g, lower.g),
        b: mix(upper.b, lower.b),
        a: ((own + other + 127) / 255) as u8,
    }
}

#[cfg(test)]
mod tests;
