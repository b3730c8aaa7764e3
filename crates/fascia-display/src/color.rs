//! Colours and fills.

#[cfg(target_os = "none")]
use fascia_portable::prelude::*;

/// An sRGB colour.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity: 255 is opaque.
    pub a: u8,
}

/// What fills a shape.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Paint {
    /// One colour.
    Solid(Color),
    /// From the first colour at the top to the second at the bottom.
    Vertical(Color, Color),
    /// From the first colour at the left to the second at the right.
    Horizontal(Color, Color),
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }

    /// An opaque colour from five bits of red, six of green and five of blue.
    pub fn from_rgb565(bits: u16) -> Self {
        let scaled = |value: u16, most: u16| (((value & most) * 255 + most / 2) / most) as u8;
        Self::rgb(
            scaled(bits >> 11, 31),
            scaled(bits >> 5, 63),
            scaled(bits, 31),
        )
    }

    /// How bright it looks, from 0 to 255, by the weights of Rec. 601.
    #[doc(hidden)]
    pub fn luma(self) -> u8 {
        ((299 * u32::from(self.r) + 587 * u32::from(self.g) + 114 * u32::from(self.b)) / 1000) as u8
    }

    /// The colour that is `share` (0 to 1) of the way to `other`.
    pub fn mix(self, other: Self, share: f32) -> Self {
        let mix =
            |a: u8, b: u8| (f32::from(a) + (f32::from(b) - f32::from(a)) * share).round() as u8;
        Self {
            r: mix(self.r, other.r),
            g: mix(self.g, other.g),
            b: mix(self.b, other.b),
            a: mix(self.a, other.a),
        }
    }

    /// The opaque colour that results from laying this one over `beneath`.
    #[doc(hidden)]
    pub fn over(self, beneath: Self) -> Self {
        Self {
            a: 255,
            ..beneath.mix(self, f32::from(self.a) / 255.0)
        }
    }
}

impl Paint {
    /// The one colour that stands for it where gradients cannot be shown.
    pub fn average(self) -> Color {
        match self {
            Self::Solid(color) => color,
            Self::Vertical(a, b) | Self::Horizontal(a, b) => a.mix(b, 0.5),
        }
    }
}
