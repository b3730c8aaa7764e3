//! The eDIPTFT's pictures in the G16 format, and its hard copies.

use super::canvas::{Area, Pixel, PixelGrid};
use super::ink::{PixelOp, true_color};
use super::parser::ParsedCommand;
use super::{EscDevice, Outcome};

/// Offsets count from the ESC of the command, which is so many bytes before the `G`.
const BEFORE_SIGNATURE: usize = 7;
/// No side of a picture that is taken is longer. No manual gives a limit.
const LONGEST_SIDE: usize = 1024;

/// Why bytes are no picture.
pub(super) enum Flaw {
    /// It takes at least this many.
    Short(usize),
    Wrong(&'static str),
}

/// The first picture of a file.
pub(super) struct G16Picture {
    width: usize,
    height: usize,
    bits: usize,
    palette: Vec<u16>,
    /// An entry of the palette or, at 16 bits, a colour.
    transparent: Option<u16>,
    /// Uncompressed.
    rows: Vec<u8>,
}

struct G16Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> G16Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Flaw> {
        self.at += count;
        let taken = self.bytes.get(self.at - count..self.at);
        taken.ok_or(Flaw::Short(self.at))
    }

    /// A number of so many bytes, the low one first.
    fn number(&mut self, bytes: usize) -> Result<usize, Flaw> {
        let bytes = self.take(bytes)?.iter();
        Ok(bytes.rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }
}

fn check(condition: bool, cause: &'static str) -> Result<(), Flaw> {
    condition.then_some(()).ok_or(Flaw::Wrong(cause))
}

/// Reads what follows the position in `ESC U L`.
pub(super) fn decode(bytes: &[u8]) -> Result<G16Picture, Flaw> {
    let mut file = G16Reader { bytes, at: 0 };
    for letter in b"G16" {
        check(
            file.take(1)? == [*letter],
            "the picture does not start with G16",
        )?;
    }
    let bits = file.number(1)?;
    check(
        matches!(bits, 1 | 4 | 8 | 16),
        "a pixel has 1, 4, 8 or 16 bits",
    )?;
    let (has_transparency, word) = (file.number(1)?, file.number(2)?);
    check(has_transparency <= 1, "the transparency is not 0 or 1")?;
    let (transparent, colors) = match (bits, word >> 8) {
        (1 | 16, _) => (word, 0),
        (_, 0) => (word, 256),
        (_, colors) => (word & 0xFF, colors),
    };
    check(colors <= 1 << bits, "the palette is too long")?;
    let [_reserved, sizes, first, last] = [(); 4].map(|()| file.number(1));
    check(sizes? <= 3, "the kind of the pictures' sizes is not 0 to 3")?;
    check(first? == last?, "only a file of one picture is simulated")?;
    let largest = (file.number(2)?, file.number(2)?);
    let palette = (0..colors).map(|_| Ok(file.number(2)? as u16));
    let palette = palette.collect::<Result<_, _>>()?;

    let (width, height) = (file.number(2)?, file.number(2)?);
    check((width, height) == largest, "the picture's two sizes differ")?;
    let is_side = |side| (1..=LONGEST_SIDE).contains(&side);
    check(
        is_side(width) && is_side(height),
        "the picture has no pixels, or too many",
    )?;
    let (offset, is_compressed) = (file.number(3)?, file.number(1)? >= 0x80);
    check(
        offset == BEFORE_SIGNATURE + file.at,
        "the pixels do not follow the table",
    )?;

    let (line, unit) = ((width * bits).div_ceil(8), bits.div_ceil(8));
    let mut rows = Vec::new();
    if !is_compressed {
        rows.extend(file.take(line * height)?);
    }
    while rows.len() < line * height {
        let count = file.number(1)?;
        let units = (count & 0x7F) + 1;
        check(
            rows.len() % line + units * unit <= line,
            "a run goes beyond its line",
        )?;
        match count {
            0x80.. => rows.extend(file.take(unit)?.repeat(units)),
            _ => rows.extend(file.take(units * unit)?),
        }
    }
    Ok(G16Picture {
        width,
        height,
        bits,
        palette,
        transparent: (has_transparency == 1).then_some(transparent as u16),
        rows,
    })
}

impl G16Picture {
    /// A pixel's bit, entry or colour.
    fn value(&self, x: usize, y: usize) -> u16 {
        let bytes = &self.rows[y * (self.width * self.bits).div_ceil(8) + x * self.bits / 8..];
        match self.bits {
            16 => u16::from_le_bytes([bytes[0], bytes[1]]),
            bits => u16::from(bytes[0] << (x * bits % 8) >> (8 - bits)),
        }
    }
}

impl EscDevice {
    pub(super) fn draw_g16(&mut self, command: &ParsedCommand) -> Outcome {
        let Ok(picture) = decode(&command.bytes) else {
            unreachable!("the parser has read the picture");
        };
        let (brush, mode) = (self.brush(b'U', 4), self.images.transparency);
        let transparent = match mode {
            0 => None,
            1 => Some(picture.value(0, 0)),
            _ => picture.transparent,
        };
        let (is_reversed, is_mirrored) = (self.quirks.esc.clear_bits_are_ink, self.images.mirrored);
        let lacks_entry = std::cell::Cell::new(false);
        let ink = |x: i32, y: i32| {
            let x = if is_mirrored {
                picture.width - 1 - x as usize
            } else {
                x as usize
            };
            match (picture.bits, picture.value(x, y as usize)) {
                (1, bit) => brush.ink((bit == 1) != is_reversed),
                (_, value) if Some(value) == transparent && mode == 3 => brush.back,
                (_, value) if Some(value) == transparent => PixelOp::NONE,
                (16, color) => PixelOp::color(true_color(color)),
                (_, entry) => {
                    let color = picture.palette.get(usize::from(entry));
                    lacks_entry.set(lacks_entry.get() || color.is_none());
                    PixelOp::color(true_color(color.copied().unwrap_or(0)))
                }
            }
        };
        let size = (picture.width as i32, picture.height as i32);
        self.place_picture(
            command.pair(0),
            size,
            !self.quirks.esc.sent_pictures_ignore_zoom,
            ink,
        )?;
        match lacks_entry.get() {
            true => Err(super::wrong(
                "a pixel names an entry that the palette lacks",
            )),
            false => Ok(()),
        }
    }
}

/// An area as a file of 16 bits a pixel.
pub(super) fn hard_copy(canvas: &PixelGrid, area: Area, is_compressed: bool) -> Vec<u8> {
    let copy = canvas.copy(area);
    let words = |words: [i32; 2]| {
        words
            .into_iter()
            .flat_map(|word| (word as u16).to_le_bytes())
    };
    let mut file = b"\x1BUL".to_vec();
    file.extend(words([area.left, area.top]));
    file.extend(b"G16\x10\0\0\0\0\x03\0\0");
    for _ in ["the largest picture", "this picture"] {
        file.extend(words([copy.width, copy.height]));
    }
    file.extend([30, 0, 0, u8::from(is_compressed) << 7]);
    let color = |pixel: &Pixel| ((pixel >> 8) as u16).to_le_bytes();
    for row in copy.pixels().chunks(copy.width.max(1) as usize) {
        if !is_compressed {
            file.extend(row.iter().flat_map(color));
            continue;
        }
        for run in row.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(128)) {
            file.push(if run.len() == 1 {
                0
            } else {
                0x7F + run.len() as u8
            });
            file.extend(color(&run[0]));
        }
    }
    file
}
