//! Vector shapes, from their own coordinates to paths of the display list.

mod clip;
mod path_data;
mod style;

use core::f64::consts::FRAC_PI_2;

use fascia_display::{Path, Rect};
use fascia_portable::prelude::*;
use kurbo::{Affine, Arc, BezPath, Circle, Shape, Vec2};

use crate::{Error, Fit};

pub use style::PathStyle;
#[cfg(feature = "pictures")]
pub(crate) use {path_data::check_magnitudes, style::PaintedOutline};

/// How far a curve may stray from the true shape, in pixels.
const TOLERANCE: f64 = 0.05;

/// The geometry of a shape, with finite coordinates.
#[derive(Debug, Clone, PartialEq)]
pub struct Outline(BezPath);

impl Outline {
    /// Reads SVG path data, such as `M0 0 L10 0 L5 8 Z`.
    pub fn parse(data: &str) -> Result<Self, Error> {
        path_data::parse(data).map(Self)
    }

    /// A straight line.
    pub fn line(from: [f64; 2], to: [f64; 2]) -> Self {
        let mut path = BezPath::new();
        path.move_to(point(from));
        path.line_to(point(to));
        Self(path)
    }

    /// A closed shape with these corners.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut corners = corners.into_iter().map(point);
        let mut path = BezPath::new();
        if let Some(first) = corners.next() {
            path.move_to(first);
            corners.for_each(|corner| path.line_to(corner));
            path.close_path();
        }
        Self(path)
    }

    /// A circle.
    pub fn circle(center: [f64; 2], radius: f64) -> Self {
        Self(Circle::new(point(center), tame(radius).max(0.0)).to_path(TOLERANCE))
    }

    /// A part of a circle, from `start` degrees clockwise of the top, over `sweep` more.
    pub fn arc(center: [f64; 2], radius: f64, start: f64, sweep: f64) -> Self {
        let start = tame(start % 360.0).to_radians() - FRAC_PI_2;
        let sweep = tame(sweep).clamp(-360.0, 360.0).to_radians();
        let radii = Vec2::splat(tame(radius).max(0.0));
        Self(Arc::new(point(center), radii, start, sweep, 0.0).to_path(TOLERANCE))
    }

    /// The part of a ring between two radii, from `start` degrees clockwise of the top, over
    /// `sweep` more.
    pub fn band(center: [f64; 2], [inner, outer]: [f64; 2], start: f64, sweep: f64) -> Self {
        let mut path = Self::arc(center, outer, start, sweep).0;
        let back = Self::arc(center, inner, start + sweep, -sweep).0;
        path.extend(back.iter().map(|element| match element {
            kurbo::PathEl::MoveTo(to) => kurbo::PathEl::LineTo(to),
            other => other,
        }));
        path.close_path();
        Self(path)
    }

    /// The same outline, joined to `apex` at both ends: an arc becomes a slice.
    pub fn wedge(mut self, apex: [f64; 2]) -> Self {
        if !self.0.is_empty() {
            self.0.line_to(point(apex));
            self.0.close_path();
        }
        self
    }

    /// The left, top, width and height of the smallest box around it.
    pub fn bounds(&self) -> [f64; 4] {
        let bounds = self.0.bounding_box();
        [bounds.x0, bounds.y0, bounds.width(), bounds.height()]
    }

    /// The outline with the box `from` laid onto the box `to`, each as left, top, width and height.
    pub fn fitted(&self, from: [f64; 4], to: [f64; 4], fit: Fit) -> Self {
        Self(transformed(&self.0, fit.transform(from, to)))
    }

    /// The paths that show it in a box of this size, each with its own box inside that one.
    /// What lies outside is cut off.
    pub fn paths(&self, style: PathStyle, width: u16, height: u16) -> Vec<(Rect, Path)> {
        let window = kurbo::Rect::new(0.0, 0.0, width.into(), height.into());
        style.part(self.0.clone()).paths(window)
    }
}

/// A coordinate that later arithmetic can bear, however wild `value` is.
fn tame(value: f64) -> f64 {
    const FAR: f64 = 100_000.0;
    if value.is_nan() {
        0.0
    } else {
        value.clamp(-FAR, FAR)
    }
}

fn point([x, y]: [f64; 2]) -> kurbo::Point {
    kurbo::Point::new(tame(x), tame(y))
}

/// `path` under `transform`, with tame coordinates.
fn transformed(path: &BezPath, transform: Affine) -> BezPath {
    use kurbo::PathEl::{ClosePath, CurveTo, LineTo, MoveTo, QuadTo};
    let map = |at: kurbo::Point| {
        let at = transform * at;
        point([at.x, at.y])
    };
    let elements = path.iter().map(|element| match element {
        MoveTo(to) => MoveTo(map(to)),
        LineTo(to) => LineTo(map(to)),
        QuadTo(a, to) => QuadTo(map(a), map(to)),
        CurveTo(a, b, to) => CurveTo(map(a), map(b), map(to)),
        ClosePath => ClosePath,
    });
    elements.collect()
}
