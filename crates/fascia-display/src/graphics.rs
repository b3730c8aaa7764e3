//! Pictures, paths and chart series.

mod packed;
mod picture;

use core::ops::Deref;

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::{Color, Point};

pub use picture::{Picture, PictureBuffer, PixelFormat, WrongLength};

/// A vector shape. Coordinates are finite, in pixels from the top left corner of its item's box,
/// and the shape with its stroke stays inside that box.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// Its outline, starting with a `Move`.
    pub segments: Segments,
    /// What fills it.
    pub fill: Option<Color>,
    /// Which parts are inside.
    pub rule: FillRule,
    /// Its line, with round joins and caps.
    pub stroke: Option<Stroke>,
}

impl Path {
    /// Its stroke, if that is to be drawn.
    pub fn line(&self) -> Option<Stroke> {
        self.stroke.filter(|stroke| stroke.width > 0.0)
    }
}

/// The outline of a path: its segments, or in their place what the compiler made of them for one
/// size of box. A back end therefore reads it through `fascia-vector`. Cheap to clone.
#[derive(Debug, Clone, PartialEq)]
pub enum Segments {
    /// The segments themselves.
    Listed(Arc<[Segment]>),
    /// The result of `fascia_vector::prepare`. As a slice, it has no segments.
    Prepared(&'static [u8]),
}

impl Deref for Segments {
    type Target = [Segment];

    fn deref(&self) -> &[Segment] {
        match self {
            Self::Listed(segments) => segments,
            Self::Prepared(_) => &[],
        }
    }
}

impl From<Vec<Segment>> for Segments {
    fn from(segments: Vec<Segment>) -> Self {
        Self::Listed(segments.into())
    }
}

impl<const N: usize> From<[Segment; N]> for Segments {
    fn from(segments: [Segment; N]) -> Self {
        Self::Listed(segments.into())
    }
}

impl FromIterator<Segment> for Segments {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Vec::from_iter(segments).into()
    }
}

/// One step along a path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Segment {
    /// Starts a new part.
    Move([f32; 2]),
    /// A straight line.
    Line([f32; 2]),
    /// A curve with one control point, then its end.
    Quad([f32; 2], [f32; 2]),
    /// A curve with two control points, then its end.
    Cubic([f32; 2], [f32; 2], [f32; 2]),
    /// Returns to the start of this part.
    Close,
}

/// Which parts of a path are inside, as in SVG.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    /// Where the outline winds round at all.
    #[default]
    NonZero,
    /// Where it winds round an odd number of times.
    EvenOdd,
}

/// A line along a path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    /// In pixels. Zero says that another item draws the line, so a pale fill needs no help to show.
    pub width: f32,
    /// Its colour.
    pub color: Color,
}

/// One series of a chart. A rolling window moves every point left by the same whole number of
/// pixels, so a back end can shift what it has drawn.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Series {
    /// How the points are drawn.
    pub kind: SeriesKind,
    /// Pixels of the item's box, from its top left corner, with `x` rising.
    pub points: Arc<[Point]>,
    /// Its colour.
    pub color: Color,
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SeriesKind {
    /// A line through the points.
    Line {
        /// In pixels.
        thickness: u8,
    },
    /// A bar from each point, its top left pixel, down to the bottom of the box.
    Bars {
        /// In pixels.
        width: u16,
    },
}

impl Series {
    /// Whether a line is best cut at the point `index`, which is not the first. The heights pick
    /// these points, so they stay with their samples as the line rolls.
    ///
    /// Its scrambled height is the least within `reach` points either way. About one point in
    /// `2 * reach + 1` is such, and at least one in each period of a repeating signal.
    pub fn is_cut(points: &[Point], index: usize, reach: usize) -> bool {
        let rank = |point: &Point| {
            let spread = (point.y as u32).wrapping_mul(0x9E37_79B1);
            (spread ^ spread >> 15).wrapping_mul(0x85EB_CA6B)
        };
        let near = &points[index.saturating_sub(reach)..points.len().min(index + reach + 1)];
        let own = rank(&points[index]);
        own < rank(&points[index - 1]) && near.iter().all(|point| own <= rank(point))
    }
}
