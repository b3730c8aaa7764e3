//! A picture in the colours that its file will have.

use fascia_display::Picture;

use super::palette::Rgb565Palette;

/// The thresholds of an ordered dither.
const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

/// It works out each pixel when asked, and so takes no memory for them.
pub(super) struct Quantized {
    pub picture: Picture,
    /// Without one, each channel has four bits.
    pub palette: Option<Rgb565Palette>,
    dithered: bool,
}

impl Quantized {
    pub fn new(picture: &Picture, palette: Option<Rgb565Palette>) -> Self {
        // An opaque picture has no palette only for having many colours, and its shades would show bands.
        let dithered =
            palette.is_none() && picture.dither() && picture.colors().all(|c| c.a == u8::MAX);
        Self {
            picture: picture.clone(),
            palette,
            dithered,
        }
    }

    /// RGBA with four bits a channel, or a place in the palette, counted from 1. Either way 0 is
    /// transparent.
    pub fn value(&self, x: i32, y: i32) -> u16 {
        let color = self.picture.pixel(x as u16, y as u16);
        if let Some(palette) = &self.palette {
            return palette.index(color).into();
        }
        let from_bottom = i32::from(self.picture.height()) - 1 - y;
        let threshold = match self.dithered {
            true => BAYER[from_bottom as usize % 4][x as usize % 4],
            false => 8,
        };
        let nibble = |value: u8| (u16::from(value) + u16::from(threshold)) / 17;
        match nibble(color.a) {
            0 => 0,
            alpha => nibble(color.r) << 12 | nibble(color.g) << 8 | nibble(color.b) << 4 | alpha,
        }
    }
}
