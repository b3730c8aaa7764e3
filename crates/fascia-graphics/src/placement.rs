//! What a layout asks of a picture file.

use fascia_display::Color;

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
