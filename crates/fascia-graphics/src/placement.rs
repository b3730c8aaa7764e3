//! What a layout asks of a picture.

use fascia_display::{Color, Picture, Rect};
#[cfg(not(feature = "std"))]
use fascia_portable::prelude::*;

use crate::Fit;

/// How artwork is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Placement {
    /// The width of its box.
    pub width: u16,
    /// The height of its box.
    pub height: u16,
    /// How it fills the box.
    pub fit: Fit,
    /// Whether a panel with few colours should mix them to show its pixels.
    pub dither: bool,
    /// Its colours.
    pub tint: Tint,
    /// The radius of its corners in pixels.
    pub radius: u16,
}

/// Which of its colours artwork takes from the layout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tint {
    /// Only an SVG file's `currentColor`.
    Current(Color),
    /// The `currentColor` of a file that uses it, and every colour of any other.
    Icon(Color),
}

/// `tint`, as transparent as it and `alpha` together.
pub fn tinted(tint: Color, alpha: u8) -> Color {
    Color {
        a: (u16::from(tint.a) * u16::from(alpha) / 255) as u8,
        ..tint
    }
}

/// A picture the size of `rect`, with the placement's round corners.
pub(crate) fn rounded(
    rect: Rect,
    placement: Placement,
    pixel: impl Fn(u32, u32) -> Color,
) -> Picture {
    let (width, height) = (rect.width as u16, rect.height as u16);
    let radius = f32::from(placement.radius).min(f32::from(width.min(height)) / 2.0);
    Picture::from_fn(width, height, placement.dither, |x, y| {
        let color = pixel(x.into(), y.into());
        let into_corner = |at: u16, side: u16| radius - f32::from(at.min(side - 1 - at)) - 0.5;
        match (into_corner(x, width), into_corner(y, height)) {
            (across @ 0.0.., down @ 0.0..) => {
                let coverage =
                    (radius + 0.5 - (across * across + down * down).sqrt()).clamp(0.0, 1.0);
                tinted(color, (coverage * 255.0) as u8)
            }
            _ => color,
        }
    })
}

impl Placement {
    /// Pixels that are in memory, as it shows them, with their box inside its own. Each new pixel
    /// is the mean of those that it covers. `None` if either has no pixel.
    pub fn apply(self, source: &Picture) -> Option<(Rect, Picture)> {
        let own = [source.width(), source.height()].map(u32::from);
        let room = [self.width, self.height].map(u32::from);
        if own.contains(&0) || room.contains(&0) {
            return None;
        }
        // The largest box within `outer` that has the proportions of `inner`.
        let within = |inner: [u32; 2], outer: [u32; 2]| {
            [0, 1].map(|axis| {
                let side = (inner[axis] * outer[1 - axis] + inner[1 - axis] / 2) / inner[1 - axis];
                side.clamp(1, outer[axis])
            })
        };
        let (used, shown) = match self.fit {
            Fit::Contain => (own, within(own, room)),
            Fit::Cover => (within(room, own), room),
            Fit::Stretch => (own, room),
        };
        let [x, y] = [0, 1].map(|axis| ((room[axis] - shown[axis]) / 2) as i32);
        let rect = Rect::new(x, y, shown[0] as i32, shown[1] as i32);
        let recolor = |color: Color| match self.tint {
            Tint::Icon(tint) => tinted(tint, color.a),
            Tint::Current(_) => color,
        };
        if (used, shown, self.radius) == (own, own, 0) {
            let picture = match self.tint {
                Tint::Icon(_) => source.map(recolor),
                Tint::Current(_) => source.clone(),
            };
            return Some((rect, picture.with_dither(self.dither)));
        }
        let covered = |axis: usize, at: u32| {
            let edge =
                |at: u32| ((own[axis] - used[axis]) / 2 + at * used[axis] / shown[axis]) as u16;
            edge(at)..edge(at + 1).max(edge(at) + 1)
        };
        let picture = rounded(rect, self, |x, y| {
            let (mut sums, mut count) = ([0_u64; 4], 0);
            for row in covered(1, y) {
                for Color { r, g, b, a } in covered(0, x).map(|column| source.pixel(column, row)) {
                    for (sum, value) in sums.iter_mut().zip([r, g, b, 1]) {
                        *sum += u64::from(value) * u64::from(a);
                    }
                    count += 1;
                }
            }
            let [r, g, b, _] = sums.map(|sum| (sum / sums[3].max(1)) as u8);
            let a = (sums[3] / count) as u8;
            recolor(Color { r, g, b, a })
        });
        Some((rect, picture))
    }
}
