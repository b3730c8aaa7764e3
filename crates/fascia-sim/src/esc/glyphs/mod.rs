//! Look-alikes for the built-in glyphs, whose own shapes belong to the vendor.

mod bitmap;
mod drawn;
mod outline;

use std::sync::OnceLock;

use fascia_panel::Font;

use bitmap::BitmapFont;
use outline::OutlineFont;

/// The characters from 0x7F on.
const UPPER_HALF: &str = "Δ€üéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥ßƒáíóúñÑªº¿⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αβΓπΣσµτΦΘΩδøφε∩≡±≥≤⌠⌡÷≈°•·√ⁿ²³¯";

/// The characters of the terminal font below the space: arrows, signs, the figures of a
/// seven-segment display, and the names of the codes that control the terminal.
const TERMINAL_SIGNS: &str = "␀⇧⇩⇨⇦✓◷♪⇤⇥␊␋␌␍␎␏0123456789ə␛↑↓→←";

/// Where each font's look-alike comes from, by the start of the font's name.
static SOURCES: [(&str, GlyphSource); 16] = [
    ("4x6", GlyphSource::Bitmap(bitmap::TINY)),
    ("5x6", GlyphSource::Bitmap(bitmap::TINY)),
    ("6x8", GlyphSource::Bitmap(bitmap::SMALL)),
    ("8x8", GlyphSource::Bitmap(bitmap::SMALL_BOLD)),
    ("7x12", GlyphSource::Bitmap(bitmap::MEDIUM)),
    ("8x16", GlyphSource::Bitmap(bitmap::TALL)),
    ("geneva", GlyphSource::Bitmap(bitmap::GENEVA)),
    ("chicago", GlyphSource::Bitmap(bitmap::CHICAGO)),
    ("times20", outline(dejavu::serif_condensed::regular, 12, 1)),
    ("times26", outline(dejavu::serif_condensed::regular, 16, 1)),
    ("swiss28", outline(dejavu::sans_condensed::regular, 18, 2)),
    ("swiss30b", outline(dejavu::sans_condensed::bold, 20, 2)),
    ("swiss38", outline(dejavu::sans_condensed::regular, 24, 2)),
    ("bigzif50", outline(dejavu::sans_condensed::bold, 48, 6)),
    ("bigzif57", outline(dejavu::sans_condensed::bold, 54, 4)),
    ("bigzif100", outline(dejavu::sans_condensed::bold, 96, 12)),
];

/// One glyph, within the cell of its estimated advance.
#[derive(Debug)]
pub(super) struct Glyph {
    pub character: char,
    rows: Rows,
}

/// A glyph's rows from the top of the line. Bit 0 is the left column.
type Rows = Vec<u128>;

enum GlyphSource {
    Bitmap(BitmapFont),
    Outline(OutlineFont),
}

const fn outline(file: fn() -> &'static [u8], cap_height: u16, gap: u16) -> GlyphSource {
    GlyphSource::Outline(OutlineFont {
        file,
        cap_height,
        gap,
    })
}

/// The glyph for a code, if the font has one.
pub(super) fn find(font: &Font, code: u8) -> Option<&'static Glyph> {
    type Page = [OnceLock<Option<Glyph>>; 256];
    // The terminal font has the name of a KIT font and other characters, so it gets its own page.
    static PAGES: [OnceLock<Box<Page>>; 2 * SOURCES.len()] = [const { OnceLock::new() }; _];
    let index = SOURCES
        .iter()
        .position(|(name, _)| font.name.starts_with(name))?;
    let page = &PAGES[2 * index + usize::from(font.number == 0)];
    let page = page.get_or_init(|| Box::new([const { OnceLock::new() }; _]));
    let glyph = page[usize::from(code)].get_or_init(|| {
        let character = decode(font, code)?;
        let rows = match &SOURCES[index].1 {
            GlyphSource::Bitmap(source) => source.draw(font, character),
            GlyphSource::Outline(source) => source.draw(font, character),
        };
        Some(Glyph { character, rows })
    });
    glyph.as_ref()
}

impl Glyph {
    /// If `scrambled`, pixels all over the cell are flipped, unless it is blank.
    pub fn is_set(&self, column: i32, row: i32, scrambled: bool) -> bool {
        let bits = self.rows.get(row as usize).copied().unwrap_or(0);
        let flipped = scrambled
            && self.character != ' '
            && (column * 3 + row + self.character as i32) % 5 == 0;
        (bits.checked_shr(column as u32).unwrap_or(0) & 1 != 0) != flipped
    }
}

/// The character that a font's chart shows for a code.
fn decode(font: &Font, code: u8) -> Option<char> {
    let upper = || UPPER_HALF.chars().nth(usize::from(code) - 0x7F);
    let terminal = font.number == 0;
    match (font.cell, code) {
        _ if !font.has_letters() => {
            matches!(code, b'+' | b'-' | b'.' | b'0'..=b':').then_some(code.into())
        }
        (_, 0..0x20) if terminal => TERMINAL_SIGNS.chars().nth(code.into()),
        (_, 0..0x20) => None,
        (_, 0x20..=0x7E) => Some(code.into()),
        (_, 0x80) if terminal => Some('Ç'),
        (_, _) if terminal => upper(),
        (Some(4 | 5), 0x7F..=0x81 | 0x84 | 0x8E | 0x94 | 0x99 | 0x9A | 0x9E) => upper(),
        (Some(6..), ..=0xAF | 0xE0..) => upper(),
        (None, ..=0x9A | 0xA0..=0xA7 | 0xF8) => upper(),
        (None, 0xE1) => Some('ß'),
        _ => None,
    }
}
