//! Pictures, vector shapes, charts, barcodes, QR codes and host-rendered text, as display list shapes.
//!
//! Everything here is a pure function of bytes and sizes. It reads no file and knows no panel.

mod artwork;
mod barcode;
pub mod chart;
mod error;
mod qr;
mod text;
pub mod unicode;
mod vector;

pub use artwork::{Artwork, Fit, Placement, Tint};
pub use barcode::Barcode;
pub use error::Error;
pub use qr::QrCode;
pub use text::{Family, Ink, LineMetrics, Pen, PenStyle, Shaped, Typeface, pieces};
pub use vector::{Outline, Style};
