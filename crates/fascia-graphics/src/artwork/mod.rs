//! Picture files, of pixels or of vectors.

#[cfg(feature = "pictures")]
mod bitmap;
mod fit;
#[cfg(feature = "pictures")]
mod svg;

use fascia_display::{Color, Rect, Shape};

use crate::Error;

pub use fit::Fit;

/// A decoded picture file, ready to be drawn at any size.
pub struct Artwork(Box<dyn Source>);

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

/// One kind of picture file.
trait Source: Send + Sync {
    fn size(&self) -> [f64; 2];
    fn memory(&self) -> usize;
    fn shapes(&self, placement: Placement) -> Vec<(Rect, Shape)>;
    fn warnings(&self) -> &[String] {
        &[]
    }
}

impl Artwork {
    /// Decodes a PNG, JPEG, BMP, GIF, WebP or SVG file, going by its content.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        decode(bytes).map(Self)
    }

    /// Its own width and height in pixels, above zero.
    pub fn size(&self) -> [f64; 2] {
        self.0.size()
    }

    /// About how many bytes it holds.
    pub fn memory(&self) -> usize {
        self.0.memory()
    }

    /// What the file asks for and does not get, each as a clause about "it".
    pub fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    /// The pictures and paths that show it, from the bottom up, each with its box inside the
    /// placement's.
    pub fn shapes(&self, placement: Placement) -> Vec<(Rect, Shape)> {
        if placement.width == 0 || placement.height == 0 {
            return Vec::new();
        }
        self.0.shapes(placement)
    }
}

#[cfg(feature = "pictures")]
fn decode(bytes: &[u8]) -> Result<Box<dyn Source>, Error> {
    match image::guess_format(bytes) {
        Ok(format) => Ok(Box::new(bitmap::Bitmap::decode(bytes, format)?)),
        Err(_) => Ok(Box::new(svg::Drawing::decode(bytes)?)),
    }
}

#[cfg(not(feature = "pictures"))]
fn decode(_: &[u8]) -> Result<Box<dyn Source>, Error> {
    Err(Error::NoDecoders)
}

/// A picture the size of `rect`, with the placement's round corners.
#[cfg(feature = "pictures")]
fn rounded(
    rect: Rect,
    placement: Placement,
    pixel: impl Fn(u32, u32) -> Color,
) -> fascia_display::Picture {
    let (width, height) = (rect.width as u16, rect.height as u16);
    let radius = f32::from(placement.radius).min(f32::from(width.min(height)) / 2.0);
    fascia_display::Picture::from_fn(width, height, placement.dither, |x, y| {
        let color = pixel(x.into(), y.into());
        let into_corner = |at: u16, side: u16| radius - f32::from(at.min(side - 1 - at)) - 0.5;
        match (into_corner(x, width), into_corner(y, height)) {
            (across @ 0.0.., down @ 0.0..) => {
                let coverage = (radius + 0.5 - across.hypot(down)).clamp(0.0, 1.0);
                tinted(color, (coverage * 255.0) as u8)
            }
            _ => color,
        }
    })
}

/// `tint`, as transparent as it and `alpha` together.
#[cfg(feature = "pictures")]
fn tinted(tint: Color, alpha: u8) -> Color {
    Color {
        a: (u16::from(tint.a) * u16::from(alpha) / 255) as u8,
        ..tint
    }
}
