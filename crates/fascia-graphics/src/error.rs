//! Why a file or a value cannot be drawn.

use fascia_portable::prelude::*;

/// Why a picture, a font, path data or a QR code cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is in none of the picture formats.
    #[error("it is not a PNG, JPEG, BMP, GIF, WebP or SVG file")]
    NotAPicture,
    /// The file is in none of the font formats.
    #[error("it is not a TrueType, OpenType, OTB, WOFF, WOFF2 or BDF font")]
    NotAFont,
    /// A font has only glyphs that cannot be drawn, such as coloured emoji.
    #[error("it has neither outlines nor bitmaps in one colour")]
    NoGlyphs,
    /// A BDF font numbers its glyphs otherwise than Unicode does.
    #[error("its characters are numbered as in {0}; use its ISO10646 (Unicode) version")]
    Encoding(String),
    /// The file starts well and then cannot be read.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// A stated limit is passed.
    #[error("it has more than {limit} {what}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
    /// A picture has too many pixels.
    #[error(
        "it is {width}x{height} pixels, and the limit is {side} a side and {megapixels} million in all"
    )]
    TooManyPixels {
        /// Its width.
        width: u32,
        /// Its height.
        height: u32,
        /// The longest side allowed.
        side: u32,
        /// The most pixels allowed, in millions.
        megapixels: u32,
    },
    /// A text does not suit a kind of barcode.
    #[error("{0}")]
    Barcode(String),
    /// SVG path data cannot be read.
    #[error("it is not SVG path data: {0}")]
    PathData(String),
    /// The crate was built without decoders.
    #[error("this build has no picture decoders; turn on the `pictures` feature of `fascia`")]
    NoDecoders,
}

impl Error {
    /// Refuses a `count` of `what` that is above `limit`.
    pub(crate) fn limit(count: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if count > limit {
            Err(Self::TooLarge { what, limit })
        } else {
            Ok(())
        }
    }
}
