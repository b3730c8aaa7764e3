//! The few characters that the host draws, as a panel cannot be sent them or may lack them.

use fascia_display::Rect;
use fascia_panel::{Assumption, Family, Font};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::{SpriteBuilder, SpriteTarget};
use crate::immediate::grid::Grid;
use crate::immediate::inks::Tone;

/// One character from the largest size to the smallest. The last row stands on the baseline.
type Sizes = &'static [&'static [&'static str]];

#[rustfmt::skip]
const AMPERSAND: Sizes = &[
    &[" ###  ", "#   # ", "#   # ", " # #  ", " ##   ", "#  # #", "#   # ", "#  ## ", " ##  #"],
    &[" ##  ", "#  # ", "# #  ", " #   ", "# # #", "#  # ", " ## #"],
    &[" # ", "# #", " # ", "# #", " ##"],
];

#[rustfmt::skip]
const DEGREE: Sizes = &[
    &[" ## ", "#  #", "#  #", " ## ", "    ", "    ", "    ", "    ", "    "],
    &[" # ", "# #", " # ", "   ", "   ", "   ", "   "],
];

#[rustfmt::skip]
const SHARP_S: Sizes = &[
    &[" ###  ", "#   # ", "#   # ", "#  #  ", "#   # ", "#    #", "#    #", "#    #", "#  ## "],
    &[" ## ", "#  #", "#  #", "# # ", "#  #", "#  #", "# # "],
];

#[rustfmt::skip]
const AT: Sizes = &[
    &[" #### ", "#    #", "#  ###", "# #  #", "# #  #", "#  ###", "#     ", "#     ", " #### "],
    &[" ### ", "#   #", "# ###", "# # #", "# ###", "#    ", " ### "],
    &[" # ", "# #", "###", "#  ", " ##"],
];

#[rustfmt::skip]
const TILDE: Sizes = &[
    &[" #   ", "# # #", "   # ", "     ", "     "],
    &[" ##", "## ", "   ", "   "],
];

#[rustfmt::skip]
const BACKSLASH: Sizes = &[
    &["#   ", "#   ", " #  ", " #  ", "  # ", "  # ", "   #", "   #"],
    &["#  ", "#  ", " # ", "  #", "  #"],
];

const VERTICAL_BAR: Sizes = &[&[" # "; 9], &[" # "; 7], &["#"; 8], &["#"; 5]];

impl SpriteTarget {
    /// Whether the panel is sure to draw `character` when it is in a string.
    pub(super) fn can_send(&self, font: &Font, character: char) -> bool {
        // These two are in the other panels' charts, and beyond the range in the KIT's manual.
        let may_lack = match self.caps.family {
            Family::Kit => self.caps.profile.doubts(Assumption::FontCharacters),
            _ => self.caps.profile.refutes(Assumption::FontCharacters),
        };
        let is_lacking = may_lack && font.cell.is_none() && matches!(character, 'ß' | '°');
        !is_lacking && self.caps.family.can_show(code(font, character))
    }
}

impl SpriteBuilder<'_> {
    /// Draws `character` at the largest size that fits its `cell` in `font`.
    pub(super) fn glyph(&mut self, character: char, font: &Font, cell: Rect, ink: Tone) {
        let sizes = match character {
            '&' => AMPERSAND,
            '@' => AT,
            '~' => TILDE,
            '\\' => BACKSLASH,
            '|' => VERTICAL_BAR,
            '°' => DEGREE,
            'ß' => SHARP_S,
            _ => return,
        };
        // A proportional font keeps its top rows for accents.
        let room = i32::from(font.ascent - font.cell.map_or(font.ascent / 5, |_| 0));
        let scale_of = |shape: &[&str]| {
            ((cell.width - 1) / shape[0].len() as i32).min(room / shape.len() as i32)
        };
        let shape = sizes.iter().find(|shape| scale_of(shape) > 0);
        let shape = shape.unwrap_or(&sizes[sizes.len() - 1]);
        let scale = scale_of(shape).max(1);
        let (width, height) = (shape[0].len() as i32 * scale, shape.len() as i32 * scale);
        let rect = Rect::new(
            cell.x,
            cell.y + i32::from(font.ascent) - height,
            width,
            height,
        );
        let dots = Grid::from_fn(rect.intersection(self.target.screen), 1, &mut |at| {
            let row = shape[((at.y - rect.y) / scale) as usize].as_bytes();
            u8::from(row[((at.x - rect.x) / scale) as usize] == b'#')
        });
        self.fill_grid(ink, &Arc::new(dots), 1);
    }
}

/// `text` in the font's code page.
pub(super) fn codes(font: &Font, text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| code(font, character))
        .collect()
}

/// The font's code for a character, or a space where it has none.
pub(super) fn code(font: &Font, character: char) -> u8 {
    let code = (font.encode)(character).and_then(|code| u8::try_from(code).ok());
    code.unwrap_or(b' ')
}
