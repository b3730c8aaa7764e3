//! Pixels in as few bits as their colours take.

use fascia_portable::prelude::*;

use crate::Color;

/// Rows from the top, with no padding between them.
pub(super) struct PackedPixels<B> {
    /// Bits a pixel: up to 8 for an index into the palette, lowest bits first, 16 or 24 for RGB and 32
    /// for RGBA.
    pub depth: u8,
    pub palette: Vec<Color>,
    pub bytes: B,
}

impl<B: AsRef<[u8]>> PackedPixels<B> {
    #[inline]
    pub fn at(&self, index: usize) -> Color {
        let (bytes, depth) = (self.bytes.as_ref(), usize::from(self.depth));
        let bit = index.wrapping_mul(depth);
        let color = match (depth, bytes.get(bit / 8..)) {
            (32, Some(&[r, g, b, a, ..])) => Some(Color { r, g, b, a }),
            (16, Some(&[low, high, ..])) => {
                Some(Color::from_rgb565(u16::from_le_bytes([low, high])))
            }
            (24, Some(&[r, g, b, ..])) => Some(Color::rgb(r, g, b)),
            (..=8, Some(&[byte, ..])) => {
                let entry = usize::from(byte >> (bit % 8)) & ((1 << depth) - 1);
                self.palette.get(entry).copied()
            }
            _ => None,
        };
        color.unwrap_or_default()
    }
}

impl PackedPixels<Vec<u8>> {
    /// The least depth that holds the pixels, with a palette of at most `most` colours.
    pub fn gather(
        width: u16,
        height: u16,
        most: usize,
        pixel: &mut dyn FnMut(u16, u16) -> Color,
    ) -> Self {
        let count = usize::from(width) * usize::from(height);
        let mut pixels = Self::blank(count, 1);
        let mut index = 0;
        for y in 0..height {
            for x in 0..width {
                pixels.put(index, pixel(x, y), count, most, index);
                index += 1;
            }
        }
        pixels
    }

    pub fn blank(count: usize, depth: u8) -> Self {
        Self {
            depth,
            palette: Vec::new(),
            bytes: vec![0; count.saturating_mul(depth.into()).div_ceil(8)],
        }
    }

    /// Sets one of `count` pixels, and takes more bits for each if it has to. The first `kept` are
    /// then carried over.
    pub fn put(&mut self, index: usize, color: Color, count: usize, most: usize, kept: usize) {
        while !self.set(index, color) {
            let is_full = self.palette.len() >= most;
            let mut deeper = Self::blank(count, if is_full { 32 } else { 2 * self.depth });
            deeper
                .palette
                .extend(self.palette.iter().filter(|_| !is_full));
            for index in 0..kept {
                deeper.set(index, self.at(index));
            }
            *self = deeper;
        }
    }

    /// Sets a pixel, unless the palette has no room for its colour.
    fn set(&mut self, index: usize, color: Color) -> bool {
        if self.depth == 32 {
            self.bytes[4 * index..][..4].copy_from_slice(&[color.r, color.g, color.b, color.a]);
            return true;
        }
        let known = self.palette.iter().position(|&own| own == color);
        let entry = known.unwrap_or(self.palette.len());
        if entry >> self.depth != 0 {
            return false;
        }
        if known.is_none() {
            self.palette.push(color);
        }
        let bit = index * usize::from(self.depth);
        let (byte, mask) = (&mut self.bytes[bit / 8], u8::MAX >> (8 - self.depth));
        *byte = *byte & !(mask << (bit % 8)) | (entry as u8) << (bit % 8);
        true
    }
}
