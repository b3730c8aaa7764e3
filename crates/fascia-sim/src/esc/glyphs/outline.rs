//! Glyphs of one bit a pixel from an outline font.

use ab_glyph::{Font as _, FontRef, PxScale, point};
use fascia_panel::Font;

use super::Rows;

/// The height of DejaVu's capitals, as a share of its line.
const CAP_SHARE: f32 = 0.729 / 1.164;

/// An outline font at the size of a built-in one.
pub(super) struct OutlineFont {
    pub file: fn() -> &'static [u8],
    pub cap_height: u16,
    /// The columns of each advance that stay blank.
    pub gap: u16,
}

impl OutlineFont {
    /// Without hinting, this tries a few widths and offsets and keeps the one with the least grey.
    pub fn draw(&self, font: &Font, character: char) -> Rows {
        let Ok(face) = FontRef::try_from_slice((self.file)()) else {
            return Rows::new();
        };
        let id = face.glyph_id(character);
        let Some(shape) = face.outline(id) else {
            return Rows::new();
        };
        let height = f32::from(self.cap_height) / CAP_SHARE;
        let advance = f32::from((font.advance)(character));
        let line = face.height_unscaled();
        let natural = shape.bounds.width() / line * height;
        let widest = (natural * 1.12).min(advance - f32::from(self.gap));
        let mut best = (f32::INFINITY, Rows::new());
        for attempt in 0..12u8 {
            let width = widest * (1.0 - 0.035 * f32::from(attempt / 4));
            let scale = PxScale {
                x: height * width / natural,
                y: height,
            };
            let left = ((advance - width - 0.5) / 2.0).floor() + f32::from(attempt % 4) / 4.0;
            let origin = point(
                left - shape.bounds.min.x / line * scale.x,
                font.ascent.into(),
            );
            let Some(glyph) = face.outline_glyph(id.with_scale_and_position(scale, origin)) else {
                continue;
            };
            let corner = glyph.px_bounds().min;
            let (mut grey, mut rows) = (0.0, vec![0; font.height.into()]);
            glyph.draw(|x, y, coverage| {
                grey += coverage.min(1.0 - coverage).max(0.0) / width;
                let (x, y) = (x as i32 + corner.x as i32, y as i32 + corner.y as i32);
                if let Some(row) = rows.get_mut(y as usize).filter(|_| coverage > 0.42) {
                    *row |= 1u128.checked_shl(x as u32).unwrap_or(0);
                }
            });
            if grey < best.0 {
                best = (grey, rows);
            }
        }
        best.1
    }
}
