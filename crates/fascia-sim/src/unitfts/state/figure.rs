//! The outlines of the graphic primitives.

use tiny_skia::Point;

use super::{Bounds, RingSector, Spot};

/// A run of straight edges.
pub type Contour = Vec<Point>;

/// A graphic primitive.
#[derive(Debug, Clone)]
pub enum Figure {
    Box {
        bounds: Bounds,
        radius: i32,
        ring: Hollow,
    },
    Ellipse {
        bounds: Bounds,
        ring: Hollow,
    },
    /// A polyline or a polygon through the centres of pixels.
    Points {
        points: Vec<Spot>,
        closed: bool,
    },
    /// Anything else, around its construction point.
    Outline {
        contours: Vec<Contour>,
        closed: bool,
        bounds: Bounds,
    },
}

/// With a thickness above 0, only a frame is filled. So many of its pixels lie outside the edge.
#[derive(Debug, Clone, Copy, Default)]
pub struct Hollow {
    pub thickness: i32,
    pub outside: i32,
}

impl Hollow {
    pub fn inside(thickness: i32) -> Self {
        Self {
            thickness,
            outside: 0,
        }
    }
}

impl Figure {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Box { bounds, .. }
            | Self::Ellipse { bounds, .. }
            | Self::Outline { bounds, .. } => *bounds,
            Self::Points { points, .. } => Bounds::around(points.iter().map(centre)),
        }
    }

    pub fn is_closed(&self) -> bool {
        match self {
            Self::Points { closed, .. } | Self::Outline { closed, .. } => *closed,
            _ => true,
        }
    }

    /// Its edges. Those of a box or an ellipse lie `inset` inside it.
    pub fn contours(&self, inset: f32) -> Vec<Contour> {
        let insets = |ring: Hollow| {
            let inner = (ring.thickness > 0).then_some(ring.thickness as f32 - inset);
            std::iter::once(inset)
                .chain(inner)
                .map(move |inset| inset - ring.outside as f32)
        };
        match *self {
            Self::Box {
                bounds,
                radius,
                ring,
            } => (insets(ring).map(|inset| rounded_box(bounds, radius, inset))).collect(),
            Self::Ellipse { bounds, ring } => {
                (insets(ring).map(|inset| ellipse(bounds, inset))).collect()
            }
            Self::Points { ref points, .. } => vec![points.iter().map(centre).collect()],
            Self::Outline { ref contours, .. } => contours.clone(),
        }
    }

    pub fn weight(&self) -> usize {
        4 * match self {
            Self::Points { points, .. } => points.len(),
            Self::Outline { contours, .. } => contours.iter().map(Vec::len).sum(),
            _ => 0,
        }
    }
}

impl RingSector {
    pub fn contour(self) -> Contour {
        let inner = (self.radius - self.thickness).max(0.0);
        let outside = arc((self.radius, self.radius), self.start, self.sweep);
        let inside = arc((inner, inner), self.start + self.sweep, -self.sweep);
        outside.chain(inside).collect()
    }
}

fn centre(&(x, y): &Spot) -> Point {
    Point::from_xy(x as f32 + 0.5, y as f32 + 0.5)
}

/// The degrees anticlockwise from one angle to another. Equal angles make a whole turn.
pub fn sweep(start: i32, end: i32) -> f32 {
    ((end - start - 1).rem_euclid(360) + 1) as f32
}

/// Points along an ellipse around the origin, both ends included.
pub fn arc(radii: (f32, f32), start: f32, sweep: f32) -> impl Iterator<Item = Point> {
    let steps = (radii.0.max(radii.1).sqrt() * sweep.abs() / 30.0).ceil();
    let steps = steps.clamp(1.0, 360.0);
    (0..=steps as u16).map(move |step| {
        let angle = f64::from(start + sweep * f32::from(step) / steps).to_radians();
        // Rounding puts the ends of a quarter exactly on its axes.
        let [x, y] = [angle.cos() as f32 * radii.0, angle.sin() as f32 * radii.1]
            .map(|value| (value * 256.0).round() / 256.0);
        Point::from_xy(x, y)
    })
}

/// Empty if nothing is left inside `inset`.
pub fn rounded_box(bounds: Bounds, radius: i32, inset: f32) -> Contour {
    let most = bounds.width.min(bounds.height) as f32 / 2.0;
    if inset > most {
        return Contour::new();
    }
    let radius = ((radius as f32).min(most) - inset).max(0.0);
    let corners = [(1.0, 1.0), (0.0, 1.0), (0.0, 0.0), (1.0, 0.0)];
    let mut contour = Contour::new();
    for (start, (x, y)) in [0.0, 90.0, 180.0, 270.0].into_iter().zip(corners) {
        let [dx, dy] = [x, y].map(|side| (inset + radius) * (1.0 - 2.0 * side));
        let middle = bounds.at(x, y) + Point::from_xy(dx, dy);
        contour.extend(arc((radius, radius), start, 90.0).map(|point| point + middle));
    }
    contour.dedup();
    contour
}

fn ellipse(bounds: Bounds, inset: f32) -> Contour {
    let [x, y] = [bounds.width, bounds.height].map(|size| size as f32 / 2.0 - inset);
    if x.min(y) < 0.0 {
        return Contour::new();
    }
    let middle = bounds.at(0.5, 0.5);
    arc((x, y), 0.0, 360.0).map(|p| p + middle).collect()
}
