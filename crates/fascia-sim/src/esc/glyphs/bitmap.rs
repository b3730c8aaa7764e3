//! Glyphs from the public-domain fixed fonts of X11, trimmed to fit the built-in fonts' cells.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1, iso_8859_7, iso_8859_15};
use embedded_graphics::prelude::{OriginDimensions, Point};
use fascia_panel::Font;

use super::outline::OutlineFont;
use super::{Rows, drawn};

/// A bitmap font, and how it is fitted.
pub(super) struct BitmapFont {
    /// The same font in three character sets.
    sets: [&'static MonoFont<'static>; 3],
    /// Whether each stroke gets a second column.
    embolden: bool,
    /// The columns of a proportional font's advance that stay blank.
    gap: u16,
    drawn: &'static [(char, &'static str)],
}

macro_rules! bitmap {
    ($name:ident) => {
        BitmapFont {
            sets: [&iso_8859_1::$name, &iso_8859_15::$name, &iso_8859_7::$name],
            embolden: false,
            gap: 1,
            drawn: &[],
        }
    };
}

pub(super) const TINY: BitmapFont = bitmap!(FONT_4X6);
pub(super) const SMALL: BitmapFont = BitmapFont {
    drawn: drawn::SMALL,
    ..bitmap!(FONT_6X10)
};
pub(super) const SMALL_BOLD: BitmapFont = BitmapFont {
    embolden: true,
    ..SMALL
};
pub(super) const MEDIUM: BitmapFont = BitmapFont {
    drawn: drawn::MEDIUM,
    ..bitmap!(FONT_7X13)
};
pub(super) const TALL: BitmapFont = BitmapFont {
    drawn: drawn::TALL,
    ..bitmap!(FONT_8X13_BOLD)
};
pub(super) const GENEVA: BitmapFont = BitmapFont {
    drawn: drawn::GENEVA,
    ..bitmap!(FONT_6X10)
};
pub(super) const CHICAGO: BitmapFont = BitmapFont {
    gap: 2,
    drawn: drawn::CHICAGO,
    ..bitmap!(FONT_7X13_BOLD)
};

impl BitmapFont {
    pub fn draw(&self, font: &Font, character: char) -> Rows {
        let Some((mut above, mut below)) = self.drawn(character).or_else(|| self.copied(character))
        else {
            let cap_height = font.ascent.min(9);
            return OutlineFont {
                file: dejavu::sans_condensed::bold,
                cap_height,
                gap: 1,
            }
            .draw(font, character);
        };
        let (ascent, height) = (usize::from(font.ascent), usize::from(font.height));
        above.drain(..above.iter().take_while(|&&row| row == 0).count());
        squeeze(&mut above, ascent);
        below.truncate(
            below
                .iter()
                .rposition(|&row| row != 0)
                .map_or(0, |last| last + 1),
        );
        below.drain(..below.len().saturating_sub(height - ascent));
        let mut rows = [vec![0; ascent - above.len()], above, below].concat();
        if self.embolden {
            rows.iter_mut().for_each(|row| *row |= *row << 1);
        }
        if font.cell.is_some() {
            return rows;
        }
        let advance = usize::from((font.advance)(character));
        let mut columns = transposed(&rows, 16);
        columns.truncate(
            columns
                .iter()
                .rposition(|&column| column != 0)
                .map_or(0, |last| last + 1),
        );
        columns.drain(..columns.iter().take_while(|&&column| column == 0).count());
        squeeze(&mut columns, advance.saturating_sub(self.gap.into()).max(1));
        let bearing = (advance - columns.len()) / 2;
        transposed(&columns, height)
            .iter()
            .map(|row| row << bearing)
            .collect()
    }

    /// The rows above and below the baseline of a glyph that is drawn for this font.
    fn drawn(&self, character: char) -> Option<(Rows, Rows)> {
        let (_, picture) = self.drawn.iter().find(|(drawn, _)| *drawn == character)?;
        let (above, below) = picture.split_once('/').unwrap_or((picture, ""));
        let row = |text: &str| {
            text.bytes()
                .rfold(0, |row, pixel| row << 1 | u128::from(pixel == b'#'))
        };
        let rows = |text: &str| text.split_whitespace().map(row).collect();
        Some((rows(above), rows(below)))
    }

    /// The rows above and below the baseline of a glyph in the source.
    fn copied(&self, character: char) -> Option<(Rows, Rows)> {
        let index = |set: &MonoFont, character| set.glyph_mapping.index(character) as i32;
        let has = |set: &&MonoFont| character == '?' || index(set, character) != index(set, '?');
        let set = self.sets.into_iter().find(has)?;
        let (width, height) = (
            set.character_size.width as i32,
            set.character_size.height as i32,
        );
        let (index, per_row) = (index(set, character), set.image.size().width as i32 / width);
        let corner = Point::new(index % per_row * width, index / per_row * height);
        let is_on = |x, y| {
            set.image
                .pixel(corner + Point::new(x, y))
                .is_some_and(|pixel| pixel.is_on())
        };
        let row = |y| (0..width).rfold(0, |row, x| row << 1 | u128::from(is_on(x, y)));
        let mut above: Rows = (0..height).map(row).collect();
        let below = above.split_off(set.baseline as usize + 1);
        Some((above, below))
    }
}

/// Drops the inner rows or columns that are most like the one before, until `most` are left.
fn squeeze(lines: &mut Rows, most: usize) {
    while lines.len() > most {
        let loss = |&index: &usize| (lines[index] ^ lines[index - 1]).count_ones();
        let inner = (1..lines.len() - 1).rev().min_by_key(loss);
        lines.remove(inner.unwrap_or(0));
    }
}

fn transposed(lines: &[u128], count: usize) -> Rows {
    let across = |bit| {
        lines
            .iter()
            .rfold(0, |across, line| across << 1 | line >> bit & 1)
    };
    (0..count).map(across).collect()
}
