//! Picture files, of pixels or of vectors.

#[cfg(feature = "pictures")]
mod bitmap;
#[cfg(feature = "pictures")]
mod svg;

use fascia_display::{Rect, Shape};

use crate::{Error, Placement};
#[cfg(feature = "pictures")]
use crate::{Tint, tinted};

/// A decoded picture file, ready to be drawn at any size.
pub struct Artwork(Box<dyn Source>);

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
    pixel: impl Fn(u32, u32) -> fascia_display::Color,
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
