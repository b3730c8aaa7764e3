//! Keys and switches.

use fascia_display::{Align, Button, ItemId, Rect};

use super::SpriteBuilder;
use super::glyphs::codes;
use super::plate::{PlateTones, RoundedBox};
use crate::immediate::backdrop::Backdrop;
use crate::immediate::inks::{CLEAR, SET};
use crate::immediate::sprite::{NativeWidget, Offer};

/// The manuals' least side of a key.
const SMALLEST_KEY: i32 = 16;
/// The panel's thin frames: with square corners, and with slightly round ones.
const SQUARE_FRAME: u8 = 1;
const ROUND_FRAME: u8 = 7;
/// The largest radius that the round frame can stand for.
const ROUND_FRAME_RADIUS: u16 = 4;
/// Pixels that a key's frame and label leave free between them, both sides together.
const KEY_MARGIN: i32 = 4;
/// The bytes of a key's definition, apart from its label.
const KEY_COMMAND: usize = 11;

impl SpriteBuilder<'_> {
    pub(super) fn button(&mut self, id: ItemId, button: &Button) {
        let up = self.look(&button.up.plate);
        let is_down = button.pressed || button.latched == Some(true);
        let (face, look) = if is_down {
            (&button.down, self.down_look(button, up))
        } else {
            (&button.up, up)
        };
        self.draw_plate(RoundedBox::new(self.rect, face.plate.radius), look);

        if !button.label.is_empty() {
            let height = i32::from(self.target.metrics.font(button.font).height);
            let top = self.rect.y + (self.rect.height - height + 1).div_euclid(2);
            let line = Rect::new(self.rect.x, top, self.rect.width, height);
            let filled = look.fill.map(Backdrop::plain);
            let label = (button.label.as_str(), button.font, face.text);
            self.line_of_text(
                line,
                Align::Center,
                label,
                filled.as_ref().unwrap_or(self.backdrop),
            );
        }
        self.offer_key(id, button, up);
    }

    /// The look under a finger. If the panel's colours would make it the same as at rest, it is
    /// filled with another.
    fn down_look(&self, button: &Button, up: PlateTones) -> PlateTones {
        let mut down = self.look(&button.down.plate);
        let fill = |look: PlateTones| look.fill.unwrap_or(self.backdrop.tone());
        if button.down != button.up && fill(down).pen == fill(up).pen {
            let other = self.inks.distinct(fill(down).color, fill(up).pen);
            down.fill = Some(other);
            if other.pen == self.backdrop.tone().pen && down.border.is_none() {
                down.border = Some((1, fill(up)));
            }
        }
        down
    }

    /// Offers the button to the panel if one of its keys looks the same: a thin dark frame around
    /// a dark label, and for a switch a dark fill while it is on.
    fn offer_key(&mut self, id: ItemId, button: &Button, up: PlateTones) {
        let (caps, metrics) = (self.target.caps, &self.target.metrics);
        let radius = button.up.plate.radius;
        let looks_alike = self.backdrop.is_plain()
            && self.backdrop.tone().pen == CLEAR
            && up.fill.is_none_or(|fill| fill.pen == CLEAR)
            && up.border.map(|(width, tone)| (width, tone.pen)) == Some((1, SET))
            && (button.latched.is_none()
                || self
                    .down_look(button, up)
                    .fill
                    .is_some_and(|fill| fill.pen == SET))
            && radius <= ROUND_FRAME_RADIUS
            && self.shows(button.up.text);
        if !(button.live && caps.keys > 0 && looks_alike) {
            return;
        }
        let font = metrics.font(button.font);
        let label = codes(font, &button.label);
        let width = self.target.label_width(button.font, &button.label);
        let height = i32::from(font.height) + self.target.rows_in_doubt(button.font);
        let fits = self.target.screen.covers(self.rect)
            && self.rect.width >= SMALLEST_KEY.max(width + KEY_MARGIN)
            && self.rect.height >= SMALLEST_KEY.max(height + KEY_MARGIN)
            && button.label.chars().all(|c| self.target.can_send(font, c))
            && KEY_COMMAND + 2 * label.len() <= caps.longest_command();
        if fits {
            let widget = NativeWidget::Key {
                item: id.0,
                latching: button.latched.is_some(),
                frame: if radius < 2 {
                    SQUARE_FRAME
                } else {
                    ROUND_FRAME
                },
                font: font.number,
                space: self.target.space_in(button.font, &label),
                label,
            };
            let on = u8::from(button.latched == Some(true));
            self.offer = Some(Offer::new(widget, self.rect, [SET, CLEAR], on));
        }
    }
}
