//! A picture in the colours that its file will have.

use fascia_display::{Color, Picture, Rect};
use fascia_portable::prelude::*;

use super::palette::Palette;

/// The thresholds of an ordered dither.
const BAYER: [[u16; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

pub(super) struct Rounded {
    pub width: u16,
    pub height: u16,
    /// The rows from the top: RGBA with four bits a channel, or a place among `colors`, counted
    /// from 1. Either way 0 is transparent.
    pub values: Vec<u16>,
    /// The palette, in RGB565.
    pub colors: Option<Vec<u16>>,
}

impl Rounded {
    /// With four bits a channel.
    pub fn direct(picture: &Picture) -> Self {
        // An opaque picture ends up so only for having many colours, and its shades would show bands.
        let dithered = picture.dither() && picture.colors().all(|c| c.a == u8::MAX);
        let (width, height) = (usize::from(picture.width()), usize::from(picture.height()));
        let pack = |(at, c): (usize, Color)| {
            let (x, y) = (at % width, height - 1 - at / width);
            let threshold = if dithered { BAYER[y % 4][x % 4] } else { 8 };
            let nibble = |value: u8| (u16::from(value) + threshold) / 17;
            match nibble(c.a) {
                0 => 0,
                alpha => nibble(c.r) << 12 | nibble(c.g) << 8 | nibble(c.b) << 4 | alpha,
            }
        };
        Self {
            width: picture.width(),
            height: picture.height(),
            values: picture.colors().enumerate().map(pack).collect(),
            colors: None,
        }
    }

    /// With at most `size` colours, if so few do it justice.
    pub fn indexed(picture: &Picture, size: u8) -> Option<Self> {
        let palette = Palette::fit(picture, size)?;
        let index = |pixel| u16::from(palette.index(pixel));
        Some(Self {
            width: picture.width(),
            height: picture.height(),
            values: picture.colors().map(index).collect(),
            colors: Some(palette.colors),
        })
    }

    /// The pixels in `rect`, with only the colours that they use.
    pub fn crop(&self, rect: Rect) -> Self {
        let row = |y: i32| {
            let start = y as usize * usize::from(self.width) + rect.x as usize;
            &self.values[start..][..rect.width as usize]
        };
        let mut values: Vec<u16> = (rect.y..rect.bottom()).flat_map(row).copied().collect();
        let colors = self.colors.as_ref().map(|all| {
            let (mut used, mut places) = (Vec::new(), [0; 256]);
            for value in values.iter_mut().filter(|value| **value > 0) {
                let old = usize::from(*value);
                if places[old] == 0 {
                    used.push(all[old - 1]);
                    places[old] = used.len() as u16;
                }
                *value = places[old];
            }
            used
        });
        Self {
            width: rect.width as u16,
            height: rect.height as u16,
            values,
            colors,
        }
    }
}
