//! Fonts in Adobe's Glyph Bitmap Distribution Format.

use std::collections::BTreeMap;

use fascia_display::Rect;

use super::LineMetrics;
use super::glyph::GlyphMask;
use crate::Error;

/// The longest side of a glyph, and the farthest that it lies from its origin.
const LARGEST: i32 = 512;

/// The glyphs of a BDF file, which are all of one size.
pub(super) struct Bdf {
    pub line: LineMetrics,
    pub is_bold: bool,
    glyphs: BTreeMap<char, BdfGlyph>,
    /// The rows of all glyphs, each padded to whole bytes.
    rows: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
struct BdfGlyph {
    advance: i32,
    rect: Rect,
    first_byte: usize,
}

impl Bdf {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let text = String::from_utf8_lossy(bytes);
        let mut font = Self {
            line: LineMetrics::default(),
            is_bold: false,
            glyphs: BTreeMap::new(),
            rows: Vec::new(),
        };
        let (mut entry, mut character, mut registry) = (BdfGlyph::default(), None, "");
        let mut lines = text.lines().map(str::trim).zip(1..);
        while let Some((line, number)) = lines.next() {
            let damaged = || Error::Damaged(format!("line {number} cannot be read"));
            let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let word = rest.trim().trim_matches('"');
            let length = |index: usize| {
                let length = rest
                    .split_whitespace()
                    .nth(index)
                    .and_then(|n| n.parse().ok());
                length
                    .filter(|n| (-LARGEST..=LARGEST).contains(n))
                    .ok_or_else(damaged)
            };
            match keyword {
                "FONTBOUNDINGBOX" => {
                    font.line.descent = -length(3)?;
                    font.line.ascent = length(1)? - font.line.descent;
                    entry.advance = length(0)?;
                }
                "FONT_ASCENT" => font.line.ascent = length(0)?,
                "FONT_DESCENT" => font.line.descent = length(0)?,
                "WEIGHT_NAME" => font.is_bold = word.eq_ignore_ascii_case("bold"),
                "CHARSET_REGISTRY" => registry = word,
                "CHARSET_ENCODING" if !is_unicode(registry, word) => {
                    return Err(Error::Encoding(format!("{registry}-{word}")));
                }
                "ENCODING" => character = word.parse().ok().and_then(char::from_u32),
                "DWIDTH" => entry.advance = length(0)?,
                "BBX" => {
                    let (width, height) = (length(0)?.max(0), length(1)?.max(0));
                    entry.rect = Rect::new(length(2)?, -length(3)? - height, width, height);
                }
                "BITMAP" => {
                    entry.first_byte = font.rows.len();
                    for (row, _) in lines.by_ref().take(entry.rect.height as usize) {
                        for index in 0..stride(entry.rect) {
                            let pair = row.get(2 * index..2 * index + 2);
                            let byte = pair.and_then(|pair| u8::from_str_radix(pair, 16).ok());
                            font.rows.push(byte.ok_or_else(damaged)?);
                        }
                    }
                    font.glyphs.extend(character.take().map(|c| (c, entry)));
                }
                "ENDFONT" if font.glyphs.is_empty() || font.line.height() < 1 => {
                    return Err(Error::Damaged("it has no glyphs, or no height".into()));
                }
                "ENDFONT" => return Ok(font),
                _ => {}
            }
        }
        Err(Error::Damaged("it ends too early".into()))
    }

    /// The advance and the pixels of a character.
    pub fn glyph(&self, character: char) -> Option<(i32, GlyphMask)> {
        let entry = self.glyphs.get(&character)?;
        let (rect, rows) = (entry.rect, &self.rows[entry.first_byte..]);
        let coverage = GlyphMask::from_fn(rect, |at| {
            let (x, y) = ((at.x - rect.x) as usize, (at.y - rect.y) as usize);
            (rows[y * stride(rect) + x / 8] >> (7 - x % 8) & 1) * 255
        });
        Some((entry.advance, coverage))
    }
}

fn stride(rect: Rect) -> usize {
    (rect.width as usize).div_ceil(8)
}

/// Whether the codes of this character set are those of Unicode, as far as is known.
fn is_unicode(registry: &str, encoding: &str) -> bool {
    let registry = registry.to_ascii_uppercase();
    let others = [
        "KOI",
        "GB",
        "JIS",
        "KSC",
        "BIG5",
        "CNS",
        "TIS",
        "MICROSOFT",
        "IBM",
    ];
    match registry.as_str() {
        "ISO8859" => encoding == "1",
        _ => !others.iter().any(|other| registry.starts_with(other)),
    }
}
