//! Pictures, vector shapes, charts, barcodes, QR codes and host-rendered text, as display list shapes.
//!
//! Everything here is a pure function of bytes and sizes. It reads no file and knows no panel.
//! Decoding picture files and setting text in font files need the feature `std`.

#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "std")]
mod artwork;
mod barcode;
pub mod chart;
mod error;
mod fit;
mod lettering;
mod placement;
mod qr;
#[cfg(feature = "std")]
mod text;
pub mod unicode;
mod vector;

#[cfg(feature = "std")]
pub use artwork::Artwork;
pub use barcode::Barcode;
pub use error::Error;
pub use fit::Fit;
pub use lettering::{LineMetrics, Positioned, TextPaint};
pub use placement::{Placement, Tint, tinted};
pub use qr::QrCode;
#[cfg(feature = "std")]
pub use text::{FontFamily, FontSpec, Shaped, SizedFont, Typeface};
pub use unicode::pieces;
pub use vector::{Outline, PathStyle};
