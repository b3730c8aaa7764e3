//! The uniTFTs' picture format, in the forms that the vendor's tools are known to write.

mod palette;
mod rounded;

use fascia_display::{Picture, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use rounded::Rounded;

const MAGIC: [u8; 4] = [0x45, 0x41, 0x01, 0x03];
const RGBA_4444: u8 = 0x05;
const PALETTE_4_BIT: u8 = 0x68;
const PALETTE_8_BIT: u8 = 0x6C;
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
    smallest(picture, forms).1
}

/// Files of at most `longest` bytes, each with its box in `picture`. Together they show exactly
/// what the file of [`encode_in`] does. Boxes with nothing to show are left out.
pub fn tiles(picture: &Picture, forms: Forms, longest: usize) -> Vec<(Rect, Vec<u8>)> {
    let (whole, _) = smallest(picture, forms);
    let mut tiles = Vec::new();
    let mut waiting = vec![Rect::new(0, 0, whole.width.into(), whole.height.into())];
    while let Some(rect) = waiting.pop() {
        let part = whole.crop(rect);
        if part.values.iter().all(|&value| value == 0) {
            continue;
        }
        let file = part.form(forms).file(&part);
        if file.len() <= longest || part.values.len() == 1 {
            tiles.push((rect, file));
            continue;
        }
        let Rect {
            x,
            y,
            width,
            height,
        } = rect;
        waiting.extend(if width > height {
            let half = width / 2;
            [
                Rect::new(x + half, y, width - half, height),
                Rect::new(x, y, half, height),
            ]
        } else {
            let half = height / 2;
            [
                Rect::new(x, y + half, width, height - half),
                Rect::new(x, y, width, half),
            ]
        });
    }
    tiles
}

/// The most pixels across that the file of a picture this wide has.
pub fn padded_width(width: u16) -> u16 {
    width.checked_next_multiple_of(4).unwrap_or(width)
}

/// The rounding of `picture` that makes the smallest file, and that file.
fn smallest(picture: &Picture, forms: Forms) -> (Rounded, Vec<u8>) {
    let with_form = |rounded: Rounded| (rounded.form(forms), rounded);
    let indexed = [FOUR_BIT_COLORS, u8::MAX - RESERVED]
        .into_iter()
        .filter_map(|size| Rounded::indexed(picture, size));
    let allowance = |form: &Form| match form.format {
        RGBA_4444 => PALETTE_ALLOWANCE,
        _ => 0,
    };
    let (form, rounded) =
        indexed
            .map(with_form)
            .fold(with_form(Rounded::direct(picture)), |best, other| {
                if other.0.len() <= best.0.len() + allowance(&best.0) {
                    other
                } else {
                    best
                }
            });
    let file = form.file(&rounded);
    (rounded, file)
}

/// One way to store a picture.
struct Form {
    format: u8,
    palette: Vec<u8>,
    width: u16,
    stride: u16,
    data: Vec<u8>,
    compression: u32,
}

impl Form {
    fn len(&self) -> usize {
        self.palette.len() + self.data.len()
    }

    fn file(&self, picture: &Rounded) -> Vec<u8> {
        let length = (28 + self.len()).next_multiple_of(4);
        let mut file = Vec::with_capacity(length);
        file.extend(MAGIC);
        file.extend((length as u32 - 8).to_le_bytes());
        file.extend([self.format, (self.palette.len() / 4) as u8]);
        file.extend(self.width.to_le_bytes());
        file.extend(picture.height.to_le_bytes());
        file.extend([0; 4]);
        file.extend(self.stride.to_le_bytes());
        file.extend((self.data.len() as u32).to_le_bytes());
        file.extend(self.compression.to_le_bytes());
        file.extend(&self.palette);
        file.extend(&self.data);
        file.resize(length, 0);
        file
    }
}

impl Rounded {
    fn form(&self, forms: Forms) -> Form {
        let Some(colors) = &self.colors else {
            return Form {
                format: RGBA_4444,
                palette: Vec::new(),
                width: self.width,
                stride: self.width.saturating_mul(2),
                data: self
                    .rows()
                    .flatten()
                    .flat_map(|value| value.to_le_bytes())
                    .collect(),
                compression: 0,
            };
        };
        let entries = colors
            .iter()
            .flat_map(|color| (u32::from(*color) | 0x00FF_0000).to_le_bytes());
        let is_solid = || self.width == padded_width(self.width) && !self.values.contains(&0);
        if colors.len() <= FOUR_BIT_COLORS.into() && (forms.holes || is_solid()) {
            self.four_bit(entries.collect(), forms)
        } else {
            self.eight_bit(entries)
        }
    }

    /// The palette is full and the rows are even, as in every 4-bit file of the vendor's. Clear
    /// columns make them so.
    fn four_bit(&self, mut palette: Vec<u8>, forms: Forms) -> Form {
        palette.resize(4 * usize::from(FOUR_BIT_COLORS), 0);
        let pack = |pair: &[u16]| pair.iter().rfold(0, |byte, &index| byte << 4 | index as u8);
        let width = padded_width(self.width);
        let mut raw = Vec::with_capacity(usize::from(width / 2) * usize::from(self.height));
        for row in self.rows() {
            let end = raw.len() + usize::from(width / 2);
            raw.extend(row.chunks(2).map(pack));
            raw.resize(end, 0);
        }
        let packed = (linked(Feature::Deflate) && (forms.large || raw.len() <= SEEN_UNPACKED))
            .then(|| miniz_oxide::deflate::compress_to_vec_zlib(&raw, 9));
        let (compression, data) = match packed {
            Some(packed) if packed.len() < raw.len() => (ZLIB + raw.len() as u32, packed),
            _ => (0, raw),
        };
        Form {
            format: PALETTE_4_BIT,
            palette,
            width,
            stride: width / 2,
            data,
            compression,
        }
    }

    fn eight_bit(&self, entries: impl Iterator<Item = u8>) -> Form {
        let shift = |&index: &u16| match index {
            0 => 0,
            index => index as u8 + RESERVED,
        };
        let reserved = core::iter::repeat_n(0, 4 * usize::from(RESERVED));
        Form {
            format: PALETTE_8_BIT,
            palette: reserved.chain(entries).collect(),
            width: self.width,
            stride: self.width,
            data: self.rows().flatten().map(shift).collect(),
            compression: 0,
        }
    }

    /// The rows from the bottom up.
    fn rows(&self) -> impl Iterator<Item = &[u16]> {
        self.values.rchunks(usize::from(self.width).max(1))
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
        let tiles = tiles(&Picture::from_fn(64, 64, false, left_half), Forms::ALL, 200);
        assert!(tiles.iter().all(|(_, file)| file.len() <= 200));
        let area = tiles.iter().map(|(rect, _)| rect.width * rect.height);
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
