//! Decodes the panel's picture files.

use tiny_skia::{ColorU8, Pixmap};

use super::UniTftsQuirks;
use super::refusal::{Result, argument, limit, unsupported};

/// The bytes that say what a file is and how long.
pub const PREFIX: usize = 8;
const HEADER: usize = 28;
const ZLIB: usize = 0x2000_0000;
const MAX_PIXELS: usize = 1 << 21;

/// Checks the first [`PREFIX`] bytes, and returns how many follow them.
pub fn length_after_prefix(file: &[u8]) -> Result<usize> {
    if file.len() < PREFIX || !file.starts_with(b"EA\x01\x03") {
        return Err(argument("the data is not an .epg picture"));
    }
    Ok(little_endian(&file[4..8]))
}

/// The picture, with its bottom row first as in the file.
pub fn decode(file: &[u8], quirks: &UniTftsQuirks) -> Result<Pixmap> {
    let damaged = |what: &str| argument(format!("the picture's {what}"));
    if length_after_prefix(file)? != file.len() - PREFIX || file.len() < HEADER {
        return Err(damaged("length is not the one in its header"));
    }
    let field = |at: usize, size: usize| little_endian(&file[at..at + size]);
    let (entries, width, height) = (field(9, 1), field(10, 2), field(12, 2));
    let (stride, stored, packing) = (field(18, 2), field(20, 4), field(24, 4));
    let bits = match file[8] {
        0x05 => 16,
        0x6C => 8,
        0x68 => 4,
        other => return Err(unsupported(&format!("the picture format {other:#04X}"))),
    };
    if width.max(stride / 2) * height > MAX_PIXELS {
        return Err(limit(format!("a picture of over {MAX_PIXELS} pixels")));
    }
    if stride * 8 < width * bits {
        return Err(damaged("rows are too short for its width"));
    }
    if quirks.picture_rows_are_even && bits == 4 && stride % 2 == 1 {
        return Err(damaged("rows take an odd number of bytes"));
    }
    if quirks.picture_rows_are_even && stride != (width * bits).div_ceil(8) {
        return Err(damaged("rows are longer than its width"));
    }
    if quirks.palettes_are_full && bits == 4 && entries != 15 {
        return Err(damaged("palette does not have 15 entries"));
    }
    if quirks.packed_pictures_are_small && packing > ZLIB + (16 << 10) {
        return Err(limit("a compressed picture of over 16 KiB"));
    }
    let (palette, rest) = (file[HEADER..].split_at_checked(entries * 4))
        .ok_or_else(|| damaged("palette is cut short"))?;
    if !file.len().is_multiple_of(4) || rest.len().checked_sub(stored).is_none_or(|pad| pad > 3) {
        return Err(damaged("pixels and padding do not fill the file"));
    }
    let size = stride * height;
    let rows = match packing {
        0 => rest[..stored].to_vec(),
        _ if packing != ZLIB + size => return Err(damaged("unpacked size is wrong")),
        _ if bits != 4 => return Err(unsupported("zlib with other than 4-bit pixels")),
        _ => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&rest[..stored], size)
            .map_err(|_| damaged("zlib stream is damaged"))?,
    };
    if rows.len() != size {
        return Err(damaged("pixels do not match its size"));
    }
    let mut picture =
        Pixmap::new(width as u32, height as u32).ok_or_else(|| damaged("size is 0"))?;
    let lines = picture.pixels_mut().chunks_mut(width);
    for (line, row) in lines.zip(rows.chunks(stride)) {
        for (x, pixel) in line.iter_mut().enumerate() {
            let color = match bits {
                16 => Some(rgba4444(little_endian(&row[2 * x..2 * x + 2]))),
                8 => entry(palette, row[x]),
                _ => match row[x / 2] >> (x % 2 * 4) & 15 {
                    0 if quirks.four_bit_zero_is_black => Some(ColorU8::from_rgba(0, 0, 0, 255)),
                    index => entry(palette, index),
                },
            };
            let color = color.ok_or_else(|| damaged("palette lacks a colour that it uses"))?;
            *pixel = color.premultiply();
        }
    }
    Ok(picture)
}

fn little_endian(bytes: &[u8]) -> usize {
    let bytes = bytes.iter().rev();
    bytes.fold(0, |sum, &byte| sum << 8 | usize::from(byte))
}

fn rgba4444(value: usize) -> ColorU8 {
    let [red, green, blue, alpha] = [12, 8, 4, 0].map(|shift| (value >> shift & 15) as u8 * 17);
    ColorU8::from_rgba(red, green, blue, alpha)
}

/// Index 0 is transparent, and 1 is the first entry: RGB565, then the opacity.
fn entry(palette: &[u8], index: u8) -> Option<ColorU8> {
    let Some(index) = index.checked_sub(1) else {
        return Some(ColorU8::from_rgba(0, 0, 0, 0));
    };
    let entry = palette.chunks(4).nth(index.into())?;
    let value = little_endian(&entry[..2]);
    let [red, green, blue] = [(11, 31), (5, 63), (0, 31)]
        .map(|(shift, most)| (((value >> shift & most) * 255 + most / 2) / most) as u8);
    Some(ColorU8::from_rgba(red, green, blue, entry[2]))
}
