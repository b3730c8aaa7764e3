//! Pictures.
//!
//! A picture of few colours is a palette and 1 to 8 bits a pixel. Those bits may lie in flash, and
//! pictures that differ only in colour share them. So a tinted icon takes RAM for its palette alone.

use alloc::borrow::Cow;
use core::hash::{Hash, Hasher};

use fascia_portable::prelude::*;
use fascia_portable::{Arc, fnv};

use super::packed::PackedPixels;
use crate::Color;

/// The most colours for which [`Picture::from_fn`] makes a palette, as it searches that for each pixel.
const QUICK_PALETTE: usize = 16;
const FULL_PALETTE: usize = 256;

/// The flags of a packed picture. The other six bits of their byte are its depth.
const DITHER: u8 = 0x80;
/// The palette is black, and only its opacities are stored.
const STENCIL: u8 = 0x40;

/// Pixels at their final size. Cheap to clone and to compare.
#[derive(Clone)]
pub struct Picture(Arc<Bitmap>);

/// How the bytes of a picture in memory are laid out. Rows run from the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Red, green, blue and opacity, not premultiplied.
    Rgba,
    /// Red, green and blue.
    Rgb,
    /// Two bytes, the low one first.
    Rgb565,
    /// One byte, from black to white.
    Gray,
    /// One bit, the highest first, and each row starts a byte. A set bit has this colour, and the
    /// others are transparent.
    Mono(Color),
}

/// The bytes for a picture are too many or too few.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongLength {
    /// How many its size and format take.
    pub expected: u64,
    /// How many there are.
    pub found: usize,
}

/// Pixels that can be set in any order, and take few bits each while they have few colours.
pub struct PictureBuffer {
    width: u16,
    height: u16,
    pixels: PackedPixels<Vec<u8>>,
}

struct Bitmap {
    width: u16,
    height: u16,
    dither: bool,
    pixels: PackedPixels<PixelBytes>,
    digest: u64,
}

#[derive(Clone)]
enum PixelBytes {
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

    /// A picture of pixels that are in memory, as a `Vec` or a static slice. It keeps them as they
    /// are, so those in flash take no RAM, unless they are [`PixelFormat::Mono`].
    pub fn from_bytes(
        width: u16,
        height: u16,
        format: PixelFormat,
        bytes: impl Into<Cow<'static, [u8]>>,
    ) -> Result<Self, WrongLength> {
        let bytes = bytes.into();
        let (depth, palette) = match format {
            PixelFormat::Rgba => (32, Vec::new()),
            PixelFormat::Rgb => (24, Vec::new()),
            PixelFormat::Rgb565 => (16, Vec::new()),
            PixelFormat::Gray => (8, (0..=255).map(|v| Color::rgb(v, v, v)).collect()),
            PixelFormat::Mono(_) => (1, Vec::new()),
        };
        let row = (usize::from(width) * usize::from(depth)).div_ceil(8);
        let (expected, found) = (row as u64 * u64::from(height), bytes.len());
        if expected != found as u64 {
            return Err(WrongLength { expected, found });
        }
        if let PixelFormat::Mono(color) = format {
            return Ok(Self::from_fn(width, height, false, |x, y| {
                let byte = bytes[usize::from(y) * row + usize::from(x / 8)];
                [Color::default(), color][usize::from(byte >> (7 - x % 8) & 1)]
            }));
        }
        let bytes = match bytes {
            Cow::Borrowed(bytes) => PixelBytes::Static(bytes),
            Cow::Owned(bytes) => PixelBytes::Shared(Arc::new(bytes)),
        };
        Ok(Self::new(width, height, true, depth, palette, bytes))
    }

    fn gather(
        width: u16,
        height: u16,
        dither: bool,
        pixel: &mut dyn FnMut(u16, u16) -> Color,
    ) -> Self {
        let pixels = PackedPixels::gather(width, height, QUICK_PALETTE, pixel);
        let bytes = PixelBytes::Shared(Arc::new(pixels.bytes));
        Self::new(width, height, dither, pixels.depth, pixels.palette, bytes)
    }

    fn new(
        width: u16,
        height: u16,
        dither: bool,
        depth: u8,
        mut palette: Vec<Color>,
        bytes: PixelBytes,
    ) -> Self {
        palette.shrink_to_fit();
        let pixels = PackedPixels {
            depth,
            palette,
            bytes,
        };
        // FNV-1a, because the digest names files in flash and so must never change.
        let mut digest = fnv::START;
        let mut add = |bytes: &[u8]| match bytes {
            [0, 0, 0, 0] => digest = digest.wrapping_mul(const { fnv::PRIME.wrapping_pow(4) }),
            _ => digest = fnv::bytes(digest, bytes),
        };
        for number in [width, height, dither.into()] {
            add(&number.to_le_bytes());
        }
        for index in 0..usize::from(width) * usize::from(height) {
            let Color { r, g, b, a } = pixels.at(index);
            add(&[r, g, b, a]);
        }
        Self(Arc::new(Bitmap {
            width,
            height,
            dither,
            pixels,
            digest,
        }))
    }

    /// The same picture with each colour replaced by what `recolor` makes of it.
    #[doc(hidden)]
    pub fn map(&self, recolor: impl Fn(Color) -> Color) -> Self {
        self.recolored(&recolor)
    }

    fn recolored(&self, recolor: &dyn Fn(Color) -> Color) -> Self {
        let (width, height, dither) = (self.width(), self.height(), self.dither());
        let PackedPixels {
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

    /// The same pixels, with `dither` as in [`Self::from_fn`].
    #[must_use]
    #[doc(hidden)]
    pub fn with_dither(self, dither: bool) -> Self {
        if dither == self.dither() {
            return self;
        }
        let (width, height, pixels) = (self.width(), self.height(), &self.0.pixels);
        let (palette, bytes) = (pixels.palette.clone(), pixels.bytes.clone());
        Self::new(width, height, dither, pixels.depth, palette, bytes)
    }

    /// The picture as bytes, for [`Self::unpack`].
    #[doc(hidden)]
    pub fn pack(&self) -> Vec<u8> {
        let (width, height) = (self.width(), self.height());
        let mut pixels =
            PackedPixels::gather(width, height, FULL_PALETTE, &mut |x, y| self.pixel(x, y));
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
    #[doc(hidden)]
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
        let (dither, bytes) = (flags & DITHER != 0, PixelBytes::Static(bytes));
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
    #[doc(hidden)]
    pub fn len(&self) -> usize {
        usize::from(self.width()) * usize::from(self.height())
    }

    /// Whether it has no pixel.
    #[doc(hidden)]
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
    #[doc(hidden)]
    pub fn at(&self, index: usize) -> Color {
        self.0.pixels.at(index)
    }

    /// Its pixels, row by row from the top.
    #[doc(hidden)]
    pub fn colors(&self) -> impl ExactSizeIterator<Item = Color> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// About how many bytes of RAM it holds.
    #[doc(hidden)]
    pub fn memory(&self) -> usize {
        let PackedPixels { palette, bytes, .. } = &self.0.pixels;
        let pixels = match bytes {
            PixelBytes::Static(_) => 0,
            PixelBytes::Shared(bytes) => bytes.len(),
        };
        size_of::<Bitmap>() + size_of_val(&palette[..]) + pixels
    }

    /// Whether a panel with few colours should mix them.
    #[doc(hidden)]
    pub fn dither(&self) -> bool {
        self.0.dither
    }

    /// A hash of its content, the same on every machine.
    #[doc(hidden)]
    pub fn digest(&self) -> u64 {
        self.0.digest
    }
}

impl PictureBuffer {
    /// A transparent one of this size.
    pub fn new(width: u16, height: u16) -> Self {
        let mut pixels = PackedPixels::blank(usize::from(width) * usize::from(height), 1);
        pixels.palette.push(Color::default());
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Sets a pixel, if it has one there.
    pub fn set(&mut self, x: u16, y: u16, color: Color) {
        if x < self.width && y < self.height {
            let count = usize::from(self.width) * usize::from(self.height);
            let index = usize::from(y) * usize::from(self.width) + usize::from(x);
            self.pixels.put(index, color, count, QUICK_PALETTE, count);
        }
    }

    /// What has been drawn. `dither` is as in [`Picture::from_fn`].
    pub fn finish(self, dither: bool) -> Picture {
        let PackedPixels {
            depth,
            palette,
            bytes,
        } = self.pixels;
        let bytes = PixelBytes::Shared(Arc::new(bytes));
        Picture::new(self.width, self.height, dither, depth, palette, bytes)
    }
}

impl core::fmt::Display for WrongLength {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Self { expected, found } = self;
        write!(
            f,
            "a picture of this size and format takes {expected} bytes, not {found}"
        )
    }
}

impl core::error::Error for WrongLength {}

impl AsRef<[u8]> for PixelBytes {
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

    #[test]
    fn bytes_in_each_format_give_their_colours() {
        let (red, clear) = (Color::rgb(255, 0, 0), Color::default());
        let cases: [(_, &[u8], _); 5] = [
            (
                PixelFormat::Rgba,
                &[0, 0, 0, 0, 255, 0, 0, 255],
                [clear, red],
            ),
            (PixelFormat::Rgb, &[0, 0, 0, 255, 0, 0], [Color::BLACK, red]),
            (
                PixelFormat::Rgb565,
                &[255, 255, 0, 0xF8],
                [Color::WHITE, red],
            ),
            (PixelFormat::Gray, &[255, 0], [Color::WHITE, Color::BLACK]),
            (PixelFormat::Mono(red), &[0x7F, 0x80], [clear, red]),
        ];
        for (format, bytes, expected) in cases {
            let picture = Picture::from_bytes(1, 2, format, bytes).unwrap();
            assert_eq!(Vec::from_iter(picture.colors()), expected);
            let refusal = Picture::from_bytes(1, 3, format, bytes.to_vec()).unwrap_err();
            assert_eq!(refusal.expected, 3 * refusal.found as u64 / 2);
        }
    }

    #[test]
    fn a_buffer_keeps_the_last_colour_of_each_pixel() {
        for colors in [1, 3, 16, 300] {
            let mut buffer = PictureBuffer::new(23, 19);
            for (x, y) in (0..19).rev().flat_map(|y| (1..24).map(move |x| (x, y))) {
                buffer.set(x, y, Color::WHITE);
                buffer.set(x, y, color(colors, 200, x, y));
            }
            let expected = |x, y| match x {
                0 => Color::default(),
                _ => color(colors, 200, x, y),
            };
            assert_eq!(
                buffer.finish(true),
                Picture::from_fn(23, 19, true, expected)
            );
        }
    }
}
