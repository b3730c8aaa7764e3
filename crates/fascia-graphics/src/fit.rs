//! Laying one box onto another.

use kurbo::Affine;

/// How a picture fills a box of another shape.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Fit {
    /// All of it shows, in the middle.
    #[default]
    Contain,
    /// It covers the box, and what sticks out is cut off.
    Cover,
    /// It takes the shape of the box.
    Stretch,
}

impl Fit {
    /// Lays `from` onto `to`, each as left, top, width and height. A side of `from` that has no
    /// length has no say in the scale.
    pub(crate) fn transform(self, from: [f64; 4], to: [f64; 4]) -> Affine {
        let scale = |side: usize| {
            if from[side] > 0.0 {
                to[side] / from[side]
            } else {
                f64::NAN
            }
        };
        let (x, y) = (scale(2), scale(3));
        let scales = match self {
            Self::Contain => [x.min(y); 2],
            Self::Cover => [x.max(y); 2],
            Self::Stretch => [x, y],
        };
        let [x, y] = scales.map(|scale| if scale.is_finite() { scale } else { 1.0 });
        let center = |[left, top, width, height]: [f64; 4]| {
            kurbo::Vec2::new(left + width / 2.0, top + height / 2.0)
        };
        Affine::translate(center(to))
            * Affine::scale_non_uniform(x, y)
            * Affine::translate(-center(from))
    }
}
