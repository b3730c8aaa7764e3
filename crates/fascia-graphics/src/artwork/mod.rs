//! Picture files, of pixels or of vectors.

#[cfg(feature = "pictures")]
mod bitmap;
#[cfg(feature = "pictures")]
mod svg;

use fascia_display::{Rect, Shape};

use crate::{Error, Placement};
#[cfg(feature = "pictures")]
use crate::{Tint, placement::rounded, tinted};

/// A decoded picture file, ready to be drawn at any size.
pub struct Artwork(Box<dyn Decoded>);

/// One kind of picture file.
trait Decoded: Send + Sync {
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
fn decode(bytes: &[u8]) -> Result<Box<dyn Decoded>, Error> {
    match image::guess_format(bytes) {
        Ok(format) => Ok(Box::new(bitmap::DecodedImage::decode(bytes, format)?)),
        Err(_) => Ok(Box::new(svg::Drawing::decode(bytes)?)),
    }
}

#[cfg(not(feature = "pictures"))]
fn decode(_: &[u8]) -> Result<Box<dyn Decoded>, Error> {
    Err(Error::NoDecoders)
}
