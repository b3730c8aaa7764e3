//! Texts and the terminal.

use super::glyphs::{self, Glyph};
use super::{GroupTransform, Renderer};
use crate::unitfts::state::{Bounds, Color, Fill, StyleId, Terminal, apply};
use crate::unitfts::syntax::BREAK;

impl Renderer<'_> {
    /// Draws a text with the bottom left of its box at the origin.
    pub(super) fn text(&mut self, view: GroupTransform, style: StyleId, text: &[u16]) {
        let Some(style) = view.styles.text.get(&style) else {
            return;
        };
        let color = match view.styles.draw.get(&style.draw).map(|draw| draw.fill) {
            Some(Some(Fill::Solid(color))) => color,
            Some(Some(Fill::Empty)) => return,
            _ => Color::opaque(0xFF_FFFF),
        };
        let (panel, font) = (self.panel, self.panel.font(style));
        let bounds = panel.text_bounds(style, text);
        if !self.reaches(view, bounds, font.height.into()) {
            return;
        }
        let mut baseline = bounds.height - i32::from(font.ascent);
        for line in text.split(|&code| code == BREAK) {
            let mut x = (bounds.width - panel.line_width(style, line)) * style.align / 2;
            for &code in line {
                let glyph = glyphs::get(font, code, panel.quirks.other_glyph_shapes);
                self.glyph(view.moved(x, baseline), &glyph, view.rgba(color));
                x += panel.advance(style, code);
            }
            baseline -= panel.line_pitch(style);
        }
    }

    pub(super) fn terminal(&mut self) {
        let (terminal, view) = (&self.panel.terminal, self.plain_view());
        let mut fonts = self.panel.model.fonts().iter();
        let (width, height) = Terminal::CELL;
        let font = fonts.find(|font| font.cell == Some(width as u16));
        let Some(font) = font.filter(|_| terminal.visible) else {
            return;
        };
        if terminal.paper.opacity > 0 {
            self.block(view, terminal.bounds, terminal.paper);
        }
        let top = terminal.bounds.bottom + terminal.bounds.height;
        let cell = |column: usize, row: usize| {
            let left = terminal.bounds.left + column as i32 * width;
            view.moved(left, top - row as i32 * height - i32::from(font.ascent))
        };
        for (row, codes) in terminal.rows.iter().enumerate() {
            for (column, &code) in codes.iter().enumerate() {
                let glyph = glyphs::get(font, code, self.panel.quirks.other_glyph_shapes);
                self.glyph(cell(column, row), &glyph, view.rgba(terminal.ink));
            }
        }
        if terminal.shows_cursor {
            let under = cell(terminal.cursor.0, terminal.cursor.1).moved(0, -2);
            self.block(under, Bounds::of_size(width, 2), terminal.ink);
        }
    }

    /// Draws a glyph with the start of its baseline at the origin.
    fn glyph(&mut self, view: GroupTransform, glyph: &Glyph, [red, green, blue, alpha]: [u8; 4]) {
        let Some(inverse) = view.transform.invert() else {
            return;
        };
        let area = Bounds::around(glyph.bounds.corners(view.transform));
        let (width, height) = self.panel.size();
        let (shift_x, shift_y) = apply(inverse, (0, 0));
        let is_shifted = !inverse.has_scale() && !inverse.has_skew();
        let pixels = self.canvas.data_mut().as_chunks_mut::<4>().0;
        for y in area.bottom.max(0)..height.min(area.bottom + area.height) {
            for x in area.left.max(0)..width.min(area.left + area.width) {
                let own = match is_shifted {
                    true => (x + shift_x, y + shift_y),
                    false => apply(inverse, (x, y)),
                };
                let cover = u32::from(glyph.coverage(own)) * u32::from(alpha);
                if cover == 0 {
                    continue;
                }
                for (old, new) in pixels[(y * width + x) as usize]
                    .iter_mut()
                    .zip([red, green, blue])
                {
                    let sum = u32::from(*old) * (65025 - cover) + u32::from(new) * cover;
                    *old = ((sum + 32512) / 65025) as u8;
                }
            }
        }
    }
}
