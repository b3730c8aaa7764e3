//! Estimates the settings that a window's text will need, so that windows can go in a cheap order.

use fascia_display::Rect;

use crate::immediate::compositor::{Compositor, ScanInputs};
use crate::immediate::inks::Pen;
use crate::immediate::painter::CommandList;
use crate::immediate::tile::{MarkKind, MarkRole};

/// What the texts in a window are written with.
#[derive(Clone, Copy, Default)]
pub(super) struct TextNeeds {
    /// A bit for each font. Fonts that share a bit only make the order worse.
    fonts: u16,
    /// The pen of the first text, and the one beneath its corner.
    pen: Pen,
    ground: Pen,
}

impl TextNeeds {
    pub fn of(compositor: &Compositor, window: Rect) -> Self {
        let mut needs = Self::default();
        for placed in compositor.stamps(window) {
            let font = font_bit(placed.stamp.font());
            if needs.fonts == 0 && font != 0 {
                needs.pen = placed.stamp.pen;
                let corner = Rect::new(placed.stamp.bounds.x, placed.stamp.bounds.y, 1, 1);
                compositor.scan(corner, ScanInputs::default(), &mut |fragment| {
                    for mark in fragment.marks(MarkRole::Wanted) {
                        if mark.kind == MarkKind::Fill {
                            needs.ground = mark.tone.pen;
                        }
                    }
                    true
                });
            }
            needs.fonts |= font;
        }
        needs
    }

    pub fn has(self, font: Option<u8>) -> bool {
        self.fonts & font_bit(font) != 0
    }

    /// The bytes of the settings that `painter` lacks.
    pub fn missing(self, painter: &CommandList) -> usize {
        let font = match self.has(painter.font()) {
            true => 0,
            false => painter.caps.cost(0, 1),
        };
        font + painter.colors_missing(self.pen, self.ground)
    }
}

fn font_bit(font: Option<u8>) -> u16 {
    font.map_or(0, |font| 1 << (font % 16))
}
