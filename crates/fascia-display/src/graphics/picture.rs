//! Pictures.
//!
//! A picture of few colours is a palette and 1 to 8 bits a pixel. Those bits may lie in flash, and
//! pictures that differ only in colour share them. So a tinted icon takes RAM for its palette alone.

use core::hash::{Hash, Hasher};

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::Color;

/// The most colours for which [`Picture::from_fn`] makes a palette, as it searches that for each pixel.
const QUICK_PALETTE: usize = 16;
const FULL_PALETTE: usize = 256;

const FNV_PRIME: u64 = 0x100_0000_01B3;

/// The flags of a packed picture. The other six bits of their byte are its depth.
const DITHER: u8 = 0x80;
/// The palette is black, and only its opacities are stored.
const STENCIL: u8 = 0x40;

/// Pixels at their final size. Cheap to clone and to compare.
#[derive(Clone)]
pub struct Picture(Arc<Content>);

struct Content {
    width: u16,
    height: u16,
    dither: bool,
    pixels: Pixels<Bytes>,
    digest: u64,
    #[cfg(not(target_os = "none"))]
    expanded: std::sync::OnceLock<Vec<Color>>,
}

#[cfg(not(target_os = "none"))]
extern crate std;

/// Rows from the top, with no padding between them.
struct Pixels<B> {
    /// Bits a pixel: up to 8 for an index into the palette, lowest bits first, 24 for RGB and 32
    /// for RGBA.
    depth: u8,
    palette: Vec<Color>,
    bytes: B,
}

#[derive(Clone)]
enum Bytes {
    Static(&'static [u8]),
    Shared(Arc<Vec<u8>>),
}

impl Picture {
    /// A picture whose pixel at column `x` and row `y` is `pixel(x, y)`. With `dither`, a panel
    /// with few colours mixes them; without, it takes the nearest, which keeps edges sharp.
    pub fn from_fn(
        width: u16,
        height: u16,
        dither: bool,
        mut pixel: impl FnMut(u16, u16) -> Color,
    ) -> Self {
        Self::gather(width, height, dither, &mut pixel)
    }

    fn gather(
        width: u16,
        height: u16,
        dither: bool,
        pixel: &mut dyn FnMut(u16, u16) -> Color,
    ) -> Self {
        let pixels = Pixels::gather(width, height, QUICK_PALETTE, pixel);
        let bytes = Bytes::Shared(Arc::new(pixels.bytes));
        Self::new(width, height, dither, pixels.depth, pixels.palette, bytes)
    }

    fn new(
        width: u16,
        height: u16,
        dither: bool,
        depth: u8,
        mut palette: Vec<Color>,
        bytes: Bytes,
    ) -> Self {
        palette.shrink_to_fit();
        let pixels = Pixels {
            depth,
            palette,
            bytes,
        };
        // FNV-1a, because the digest names files in flash and so must never change.
        let mut digest: u64 = 0xCBF2_9CE4_8422_2325;
        let mut add = |bytes: &[u8]| match bytes {
            [0, 0, 0, 0] => digest = digest.wrapping_mul(const { FNV_PRIME.wrapping_pow(4) }),
            _ => {
                for &byte in bytes {
                    digest = (digest ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
                }
            }
        };
        for number in [width, height, dither.into()] {
            add(&number.to_le_bytes());
        }
        for index in 0..usize::from(width) * usize::from(height) {
            let Color { r, g, b, a } = pixels.at(index);
            add(&[r, g, b, a]);
        }
        Self(Arc::new(Content {
            width,
            height,
            dither,
            pixels,
            digest,
            #[cfg(not(target_os = "none"))]
            expanded: Default::default(),
        }))
    }

    /// The same picture with each colour replaced by what `recolor` makes of it.
    pub fn map(&self, recolor: impl Fn(Color) -> Color) -> Self {
        self.recolored(&recolor)
    }

    fn recolored(&self, recolor: &dyn Fn(Color) -> Color) -> Self {
        let (width, height, dither) = (self.width(), self.height(), self.dither());
        let Pixels {
            depth,
            palette,
            bytes,
        } = &self.0.pixels;
        if *depth > 8 {
            return Self::from_fn(width, height, dither, |x, y| recolor(self.pixel(x, y)));
        }
        let palette = palette.iter().map(|&color| recolor(color)).collect();
        Self::new(width, height, dither, *depth, palette, bytes.clone())
    }

    /// The picture as bytes, for [`Self::unpack`].
    pub fn pack(&self) -> Vec<u8> {
        let (width, height) = (self.width(), self.height());
        let mut pixels = Pixels::gather(width, height, FULL_PALETTE, &mut |x, y| self.pixel(x, y));
        if pixels.depth == 32 && self.colors().all(|color| color.a == u8::MAX) {
            pixels.depth = 24;
            pixels.bytes = self.colors().flat_map(|c| [c.r, c.g, c.b]).collect();
        }
        let is_stencil = pixels.palette.iter().all(|c| c.r | c.g | c.b == 0);
        let flags = u8::from(self.dither()) * DITHER + u8::from(is_stencil) * STENCIL;
        let mut packed = [width.to_le_bytes(), height.to_le_bytes()].concat();
        packed.push(flags | pixels.depth);
        packed.extend((pixels.palette.len() as u16).to_le_bytes());
        for Color { r, g, b, a } in pixels.palette {
            packed.extend(&[r, g, b, a][if is_stencil { 3 } else { 0 }..]);
        }
        packed.extend(pixels.bytes);
        packed
    }

    /// The picture that [`Self::pack`] made these bytes of, with its pixels left where they are and
    /// its palette, if it has one, changed by `recolor`. `None` if they are damaged.
    pub fn unpack(packed: &'static [u8], recolor: &dyn Fn(Color) -> Color) -> Option<Self> {
        let (&[w0, w1, h0, h1, flags, n0, n1], rest) = packed.split_first_chunk()?;
        let (width, height) = (u16::from_le_bytes([w0, w1]), u16::from_le_bytes([h0, h1]));
        let depth = flags & !(DITHER | STENCIL);
        let entry = if flags & STENCIL == 0 { 4 } else { 1 };
        let count = usize::from(u16::from_le_bytes([n0, n1]));
        let (entries, bytes) = rest.split_at_checked(entry * count)?;
        let bits = (usize::from(width) * usize::from(height)).checked_mul(depth.into())?;
        if !matches!(depth, 1 | 2 | 4 | 8 | 24 | 32) || bytes.len() != bits.div_ceil(8) {
            return None;
        }
        let palette = entries.chunks(entry).map(|entry| {
            recolor(match *entry {
                [r, g, b, a] => Color { r, g, b, a },
                _ => Color {
                    a: entry[0],
                    ..Color::BLACK
                },
            })
        });
        let (dither, bytes) = (flags & DITHER != 0, Bytes::Static(bytes));
        let palette = palette.collect();
        Some(Self::new(width, height, dither, depth, palette, bytes))
    }

    /// Its width in pixels.
    pub fn width(&self) -> u16 {
        self.0.width
    }

    /// Its height in pixels.
    pub fn height(&self) -> u16 {
        self.0.height
    }

    /// How many pixels it has.
    pub fn len(&self) -> usize {
        usize::from(self.width()) * usize::from(self.height())
    }

    /// Whether it has no pixel.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The colour at column `x` and row `y`, not premultiplied. Outside it, that is transparent.
    pub fn pixel(&self, x: u16, y: u16) -> Color {
        if x >= self.width() || y >= self.height() {
            return Color::default();
        }
        self.at(usize::from(y) * usize::from(self.width()) + usize::from(x))
    }

    /// The pixel with this index, counted row by row from the top.
    #[inline]
    pub fn at(&self, index: usize) -> Color {
        self.0.pixels.at(index)
    }

    /// Its pixels, row by row from the top.
    pub fn colors(&self) -> impl ExactSizeIterator<Item = Color> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Its rows from the top, not premultiplied.
    #[cfg(not(target_os = "none"))]
    pub fn pixels(&self) -> &[Color] {
        self.0.expanded.get_or_init(|| self.colors().collect())
    }

    /// About how many bytes of RAM it holds.
    pub fn memory(&self) -> usize {
        let Pixels { palette, bytes, .. } = &self.0.pixels;
        let pixels = match bytes {
            Bytes::Static(_) => 0,
            Bytes::Shared(bytes) => bytes.len(),
        };
        size_of::<Content>() + size_of_val(&palette[..]) + pixels
    }

    /// Whether a panel with few colours should mix them.
    pub fn dither(&self) -> bool {
        self.0.dither
    }

    /// A hash of its content, the same on every machine.
    pub fn digest(&self) -> u64 {
        self.0.digest
    }
}

impl<B: AsRef<[u8]>> Pixels<B> {
    #[inline]
    fn at(&self, index: usize) -> Color {
        let (bytes, depth) = (self.bytes.as_ref(), usize::from(self.depth));
        let bit = index.wrapping_mul(depth);
        let color = match (depth, bytes.get(bit / 8..)) {
            (32, Some(&[r, g, b, a, ..])) => Some(Color { r, g, b, a }),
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

impl Pixels<Vec<u8>> {
    /// The least depth that holds the pixels, with a palette of at most `most` colours.
    fn gather(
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
                let color = pixel(x, y);
                while !pixels.set(index, color) {
                    let is_full = pixels.palette.len() >= most;
                    let depth = if is_full { 32 } else { 2 * pixels.depth };
                    let mut deeper = Self::blank(count, depth);
                    for earlier in 0..index {
                        deeper.set(earlier, pixels.at(earlier));
                    }
                    pixels = deeper;
                }
                index += 1;
            }
        }
        pixels
    }

    fn blank(count: usize, depth: u8) -> Self {
        Self {
            depth,
            palette: Vec::new(),
            bytes: vec![0; count.saturating_mul(depth.into()).div_ceil(8)],
        }
    }

    /// Sets a pixel that is still blank, unless the palette has no room for its colour.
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
        self.bytes[bit / 8] |= (entry as u8) << (bit % 8);
        true
    }
}

impl AsRef<[u8]> for Bytes {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Static(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.digest() == other.digest()
    }
}

impl Eq for Picture {}

impl Hash for Picture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest().hash(state);
    }
}

impl core::fmt::Debug for Picture {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let (width, height, digest) = (self.width(), self.height(), self.digest());
        write!(f, "Picture({width}x{height}, {digest:016x})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn color(colors: u32, a: u8, x: u16, y: u16) -> Color {
        let [r, g, ..] = ((u32::from(y) * 23 + u32::from(x)) % colors).to_le_bytes();
        Color { r, g, b: 9, a }
    }

    #[test]
    fn every_depth_keeps_its_pixels_through_packing_and_recolouring() {
        let cases = [
            (1, 1),
            (2, 1),
            (3, 2),
            (16, 4),
            (17, 8),
            (256, 8),
            (257, 32),
        ];
        let cases = cases.map(|(colors, depth)| (colors, 200, depth));
        for (colors, a, depth) in cases.into_iter().chain([(300, 255, 24)]) {
            let picture = Picture::from_fn(23, 19, true, |x, y| color(colors, a, x, y));
            let packed = picture.pack().leak();
            assert_eq!(packed[4], DITHER | packed[4] & STENCIL | depth);
            let unpacked = Picture::unpack(packed, &|color| color).unwrap();
            assert_eq!(unpacked, picture);
            assert_eq!(unpacked.pixel(22, 18), color(colors, a, 22, 18));
            assert_eq!(unpacked.pixel(23, 0), Color::default());
            let faded = Picture::from_fn(23, 19, true, |x, y| color(colors, 7, x, y));
            assert_eq!(unpacked.map(|color| Color { a: 7, ..color }), faded);
            assert_eq!(Picture::unpack(&packed[..packed.len() - 1], &|c| c), None);
        }
    }
}
