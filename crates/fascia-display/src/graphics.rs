//! Pictures, paths and chart series.

use core::hash::{Hash, Hasher};
use fascia_portable::Arc;

use crate::{Color, Point};

/// Pixels at their final size. Cheap to clone and to compare.
#[derive(Clone)]
pub struct Picture {
    width: u16,
    height: u16,
    pixels: Arc<[Color]>,
    dither: bool,
    digest: u64,
}

impl Picture {
    /// A picture whose pixel at column `x` and row `y` is `pixel(x, y)`. With `dither`, a panel
    /// with few colours mixes them; without, it takes the nearest, which keeps edges sharp.
    pub fn from_fn(
        width: u16,
        height: u16,
        dither: bool,
        mut pixel: impl FnMut(u16, u16) -> Color,
    ) -> Self {
        let places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let pixels: Arc<[Color]> = places.map(|(x, y)| pixel(x, y)).collect();
        // FNV-1a, because the digest names files in flash and so must never change.
        let head = [width, height, dither.into()]
            .into_iter()
            .flat_map(u16::to_le_bytes);
        let digest = head
            .chain(pixels.iter().flat_map(|c| [c.r, c.g, c.b, c.a]))
            .fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| {
                (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
            });
        Self {
            width,
            height,
            pixels,
            dither,
            digest,
        }
    }

    /// Its width in pixels.
    pub fn width(&self) -> u16 {
        self.width
    }

    /// Its height in pixels.
    pub fn height(&self) -> u16 {
        self.height
    }

    /// Its rows from the top, not premultiplied.
    pub fn pixels(&self) -> &[Color] {
        &self.pixels
    }

    /// Whether a panel with few colours should mix them.
    pub fn dither(&self) -> bool {
        self.dither
    }

    /// A hash of its content, the same on every machine.
    pub fn digest(&self) -> u64 {
        self.digest
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl Eq for Picture {}

impl Hash for Picture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl core::fmt::Debug for Picture {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "Picture({}x{}, {:016x})",
            self.width, self.height, self.digest
        )
    }
}

/// A vector shape. Coordinates are finite, in pixels from the top left corner of its item's box,
/// and the shape with its stroke stays inside that box.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// Its outline, starting with a `Move`.
    pub segments: Arc<[Segment]>,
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
