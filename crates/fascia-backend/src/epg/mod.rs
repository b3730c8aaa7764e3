//! The uniTFTs' picture format, in the forms that the vendor's tools are known to write.
//!
//! A picture's colours are chosen once, for all of it. Any box of it is then written row by row, so
//! encoding takes little more memory than the file.

mod deflate;
mod palette;
mod quantized;

use fascia_display::{Picture, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use deflate::RowDeflater;
use palette::Rgb565Palette;
use quantized::Quantized;

const MAGIC: [u8; 4] = [0x45, 0x41, 0x01, 0x03];
const RGBA_4444: u8 = 0x05;
const PALETTE_4_BIT: u8 = 0x68;
const PALETTE_8_BIT: u8 = 0x6C;
/// The bytes before the palette.
const HEADER: usize = 28;
/// Marks zlib data. The size before compression is added to it.
const ZLIB: u32 = 0x2000_0000;
/// The vendor's 8-bit palettes all start with this many empty entries, so ours do too.
const RESERVED: u8 = 4;
/// The most colours of a 4-bit palette.
const FOUR_BIT_COLORS: u8 = 15;

/// How many bytes more a form with a palette may take, as its colours are truer.
const PALETTE_ALLOWANCE: usize = 48;
/// The most pixel bytes that a compressed file is known to unpack to.
const SEEN_UNPACKED: usize = 16 << 10;

/// Which forms may be used that no file of the vendor's has been seen in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Forms {
    /// Transparent pixels in a 4-bit picture.
    pub holes: bool,
    /// Large compressed pictures.
    pub large: bool,
}

impl Forms {
    /// Every form.
    pub const ALL: Self = Self {
        holes: true,
        large: true,
    };
}

/// The smallest `.epg` file that shows `picture` about as well as four bits a channel would.
/// Only that form has partly transparent pixels; a palette has one transparent index.
pub fn encode(picture: &Picture) -> Vec<u8> {
    encode_in(picture, Forms::ALL)
}

/// As [`encode`], with a choice of forms.
pub fn encode_in(picture: &Picture, forms: Forms) -> Vec<u8> {
    whole_file(picture, forms, linked(Feature::Deflate))
}

/// The length of a picture's file without [`Feature::Deflate`]. It is the same in firmware and on a
/// PC, so a choice that rests on it gives both one picture.
pub fn portable_length(picture: &Picture, forms: Forms) -> usize {
    whole_file(picture, forms, false).len()
}

/// The most pixels across that the file of a picture this wide has.
pub fn padded_width(width: u16) -> u16 {
    width.checked_next_multiple_of(4).unwrap_or(width)
}

/// A picture cut into boxes whose files are short. Together they show exactly what the file of
/// [`encode_in`] does.
pub struct Tiles {
    quantized: Quantized,
    forms: Forms,
    boxes: Vec<(Rect, usize)>,
}

impl Tiles {
    /// Halves `picture` until each file has at most `longest` bytes.
    pub fn new(picture: &Picture, forms: Forms, longest: usize) -> Self {
        let (quantized, mut boxes) = (quantize(picture, forms), Vec::new());
        let mut waiting = vec![bounds(picture)];
        while let Some(rect) = waiting.pop() {
            let region = PictureRegion::cropped(&quantized, rect, forms);
            if region.is_clear {
                continue;
            }
            let longest = if rect.width == 1 && rect.height == 1 {
                usize::MAX
            } else {
                longest
            };
            if let Some(file) = region.file(longest, linked(Feature::Deflate)) {
                boxes.push((rect, file.len()));
                continue;
            }
            let (mut first, mut second) = (rect, rect);
            if rect.width > rect.height {
                first.width /= 2;
                (second.x, second.width) = (first.right(), rect.width - first.width);
            } else {
                first.height /= 2;
                (second.y, second.height) = (first.bottom(), rect.height - first.height);
            }
            waiting.extend_from_slice(&[second, first]);
        }
        Self {
            quantized,
            forms,
            boxes,
        }
    }

    /// The picture that was cut.
    pub fn picture(&self) -> &Picture {
        &self.quantized.picture
    }

    /// Each box in the picture, and the length of its file. Those with nothing to show are left out.
    pub fn boxes(&self) -> &[(Rect, usize)] {
        &self.boxes
    }

    /// The file of one of the boxes.
    pub fn file(&self, index: usize) -> Vec<u8> {
        let region = PictureRegion::cropped(&self.quantized, self.boxes[index].0, self.forms);
        region
            .file(usize::MAX, linked(Feature::Deflate))
            .unwrap_or_default()
    }
}

fn bounds(picture: &Picture) -> Rect {
    Rect::new(0, 0, picture.width().into(), picture.height().into())
}

fn whole_file(picture: &Picture, forms: Forms, thorough: bool) -> Vec<u8> {
    let quantized = quantize(picture, forms);
    PictureRegion::whole(&quantized, forms)
        .file(usize::MAX, thorough)
        .unwrap_or_default()
}

/// The rounding of `picture` that makes the smallest file. Compression has no say in it, as
/// firmware compresses less and must show the same colours.
fn quantize(picture: &Picture, forms: Forms) -> Quantized {
    let palette = Rgb565Palette::fit(picture, [FOUR_BIT_COLORS, u8::MAX - RESERVED]);
    let quantized = Quantized::new(picture, palette);
    let region = PictureRegion::whole(&quantized, forms);
    let pixels = match region.format {
        RGBA_4444 => return quantized,
        PALETTE_4_BIT => picture.len() / 2,
        _ => picture.len(),
    };
    if 4 * region.entries() + pixels <= 2 * picture.len() + PALETTE_ALLOWANCE {
        quantized
    } else {
        Quantized::new(picture, None)
    }
}

/// A box of a picture, and the way to store it.
struct PictureRegion<'a> {
    quantized: &'a Quantized,
    rect: Rect,
    forms: Forms,
    format: u8,
    /// The places in the picture's palette of the colours that the file has.
    colors: Vec<u8>,
    is_clear: bool,
}

impl<'a> PictureRegion<'a> {
    fn whole(quantized: &'a Quantized, forms: Forms) -> Self {
        let count = (quantized.palette.as_ref()).map_or(0, |palette| palette.colors.len());
        Self::new(
            quantized,
            bounds(&quantized.picture),
            forms,
            (1..=count as u8).collect(),
        )
    }

    /// The pixels in `rect`, with only the colours that they use.
    fn cropped(quantized: &'a Quantized, rect: Rect, forms: Forms) -> Self {
        Self::new(quantized, rect, forms, Vec::new())
    }

    fn new(quantized: &'a Quantized, rect: Rect, forms: Forms, mut colors: Vec<u8>) -> Self {
        let mut is_listed = [!colors.is_empty(); 256];
        let (mut is_clear, mut is_solid) = (true, rect.width % 4 == 0);
        for y in rect.y..rect.bottom() {
            for x in rect.x..rect.right() {
                let value = quantized.value(x, y);
                is_clear &= value == 0;
                is_solid &= value != 0;
                if quantized.palette.is_some()
                    && value != 0
                    && !core::mem::replace(&mut is_listed[usize::from(value as u8)], true)
                {
                    colors.push(value as u8);
                }
            }
        }
        let has_few = colors.len() <= FOUR_BIT_COLORS.into();
        let format = match quantized.palette {
            None => RGBA_4444,
            Some(_) if has_few && (forms.holes || is_solid) => PALETTE_4_BIT,
            Some(_) => PALETTE_8_BIT,
        };
        Self {
            quantized,
            rect,
            forms,
            format,
            colors,
            is_clear,
        }
    }

    /// How long the file's palette is. In every 4-bit file of the vendor's it is full.
    fn entries(&self) -> usize {
        match self.format {
            RGBA_4444 => 0,
            PALETTE_4_BIT => FOUR_BIT_COLORS.into(),
            _ => usize::from(RESERVED) + self.colors.len(),
        }
    }

    /// The pixels and the bytes of a row. Clear columns make 4-bit rows even, as the vendor's are.
    fn row_size(&self) -> (u16, usize) {
        let width = self.rect.width as u16;
        match self.format {
            RGBA_4444 => (width, 2 * usize::from(width)),
            PALETTE_4_BIT => (padded_width(width), usize::from(padded_width(width) / 2)),
            _ => (width, width.into()),
        }
    }

    /// Calls `take` with the rows from the bottom up, for as long as it returns true.
    fn rows(&self, take: &mut dyn FnMut(&[u8]) -> bool) {
        let first = if self.format == PALETTE_8_BIT {
            RESERVED
        } else {
            0
        };
        let mut indices = [0; 256];
        for (index, &color) in self.colors.iter().enumerate() {
            indices[usize::from(color)] = first + index as u8 + 1;
        }
        let mut row = Vec::new();
        for y in (self.rect.y..self.rect.bottom()).rev() {
            row.clear();
            for x in 0..self.rect.width {
                let value = self.quantized.value(self.rect.x + x, y);
                let index = indices[usize::from(value as u8)];
                match (self.format, row.last_mut()) {
                    (RGBA_4444, _) => row.extend_from_slice(&value.to_le_bytes()),
                    (PALETTE_4_BIT, Some(byte)) if x % 2 == 1 => *byte |= index << 4,
                    _ => row.push(index),
                }
            }
            row.resize(self.row_size().1, 0);
            if !take(&row) {
                return;
            }
        }
    }

    /// The rows as zlib data, or more than `longest` bytes of it. To be `thorough` takes much memory.
    fn compressed(&self, longest: usize, thorough: bool) -> Vec<u8> {
        if linked(Feature::Deflate) && thorough {
            let mut raw = Vec::new();
            self.rows(&mut |row| {
                raw.extend_from_slice(row);
                true
            });
            return miniz_oxide::deflate::compress_to_vec_zlib(&raw, 9);
        }
        let mut deflater = RowDeflater::new();
        self.rows(&mut |row| {
            deflater.push(row);
            deflater.len() <= longest
        });
        deflater.finish()
    }

    /// Its file, unless that has more than `longest` bytes.
    fn file(&self, longest: usize, thorough: bool) -> Option<Vec<u8>> {
        let (width, stride) = self.row_size();
        let (raw, start) = (
            stride * self.rect.height as usize,
            HEADER + 4 * self.entries(),
        );
        let packed = (self.format == PALETTE_4_BIT && (self.forms.large || raw <= SEEN_UNPACKED))
            .then(|| self.compressed(longest.min(raw), thorough))
            .filter(|packed| packed.len() < raw);
        let (size, compression) = match &packed {
            Some(packed) => (packed.len(), ZLIB + raw as u32),
            None => (raw, 0),
        };
        let length = (start + size).next_multiple_of(4);
        if length > longest {
            return None;
        }
        let mut file = Vec::with_capacity(length);
        let words = [
            u32::from_le_bytes(MAGIC),
            length as u32 - 8,
            u32::from(self.format) | (self.entries() as u32) << 8 | u32::from(width) << 16,
            self.rect.height as u32,
            (stride.min(u16::MAX.into()) as u32) << 16,
            size as u32,
            compression,
        ];
        for word in words {
            file.extend_from_slice(&word.to_le_bytes());
        }
        if self.format == PALETTE_8_BIT {
            file.resize(HEADER + 4 * usize::from(RESERVED), 0);
        }
        if let Some(palette) = &self.quantized.palette {
            for &place in &self.colors {
                let color = u32::from(palette.colors[usize::from(place) - 1]);
                file.extend_from_slice(&(color | 0x00FF_0000).to_le_bytes());
            }
        }
        file.resize(start, 0);
        match packed {
            Some(packed) => file.extend_from_slice(&packed),
            None => self.rows(&mut |row| {
                file.extend_from_slice(row);
                true
            }),
        }
        file.resize(length, 0);
        Some(file)
    }
}

#[cfg(test)]
mod tests {
    use fascia_display::Color;

    use super::*;

    const RED: Color = Color::rgb(255, 0, 0);

    fn hex(bytes: &[u8]) -> String {
        bytes.iter().map(|byte| format!("{byte:02x}")).collect()
    }

    fn check(width: u16, pixels: &[Color], expected: &str) {
        let height = pixels.len() as u16 / width;
        let picture = Picture::from_fn(width, height, false, |x, y| {
            pixels[usize::from(y * width + x)]
        });
        assert_eq!(hex(&encode(&picture)), expected.replace(' ', ""));
    }

    #[test]
    fn partial_alpha_takes_four_bits_a_channel_bottom_row_first() {
        let glass = Color {
            r: 0x11,
            g: 0x22,
            b: 0x33,
            a: 0x88,
        };
        let expected =
            "45410103 18000000 05 00 0100 0200 00000000 0200 04000000 00000000 0ff0 3812";
        check(1, &[glass, RED], expected);
    }

    #[test]
    fn few_colours_take_nibbles_with_the_low_one_left() {
        let (clear, white) = (Color::default(), Color::WHITE);
        let row = [RED, white, clear, RED, white, white, RED, RED, RED];
        let picture = Picture::from_fn(9, 12, false, |x, _| row[usize::from(x)]);
        let file = encode(&picture);
        assert_eq!(hex(&file[8..20]), "680f0c000c00000000000600");
        assert_eq!(hex(&file[28..40]), "00f8ff00ffffff0000000000");
        let raw = miniz_oxide::inflate::decompress_to_vec_zlib(&file[88..]).unwrap();
        assert_eq!(hex(&raw), "211022110100".repeat(12));
        let plain = Forms {
            holes: false,
            ..Forms::ALL
        };
        assert_eq!(encode_in(&picture, plain)[8], PALETTE_8_BIT);
    }

    #[test]
    fn tiles_fit_their_length_and_leave_out_what_is_clear() {
        let left_half = |x, y| match x {
            0..32 => Color::rgb(x as u8 * 8, y as u8 * 4, 90),
            _ => Color::default(),
        };
        let tiles = Tiles::new(&Picture::from_fn(64, 64, false, left_half), Forms::ALL, 200);
        assert!((0..tiles.boxes().len()).all(|index| tiles.file(index).len() <= 200));
        let area = tiles
            .boxes()
            .iter()
            .map(|(rect, _)| rect.width * rect.height);
        assert_eq!(area.sum::<i32>(), 32 * 64);
    }

    #[test]
    fn a_flat_picture_is_compressed() {
        let file = encode(&Picture::from_fn(240, 50, false, |_, _| RED));
        assert_eq!(hex(&file[24..32]), "7017002000f8ff00");
        let raw = miniz_oxide::inflate::decompress_to_vec_zlib(&file[88..]);
        assert_eq!(raw.ok(), Some(vec![0x11; 6000]));
    }

    #[test]
    fn a_smooth_picture_takes_a_byte_a_pixel_and_noise_takes_two() {
        let smooth = |x, y| Color::rgb(x as u8 * 4, y as u8 * 4, 90);
        let file = encode(&Picture::from_fn(64, 64, false, smooth));
        assert_eq!(
            (file[8], file[9], file.len()),
            (0x6C, 255, 28 + 4 * 255 + 64 * 64)
        );
        assert_eq!(file[28..44], [0; 16]);
        let mut random = fastrand::Rng::with_seed(1);
        let noise = |_, _| Color::rgb(random.u8(..), random.u8(..), random.u8(..));
        assert_eq!(encode(&Picture::from_fn(64, 64, false, noise))[8], 0x05);
    }
}
