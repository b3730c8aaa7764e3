//! Text in the built-in fonts.

use fascia_display::{Align, Color, FontId, Point, Rect, Text};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::TextAnchor;

use super::glyphs::{code, codes};
use super::{SpriteBuilder, SpriteTarget};
use crate::immediate::backdrop::Backdrop;
use crate::immediate::inks::Pen;
use crate::immediate::sprite::{MonospacedText, ProportionalText, Stamp};

impl SpriteBuilder<'_> {
    pub(super) fn text(&mut self, text: &Text) {
        self.values_end = text.fields.last().map(|field| field.range.end);
        let line = (text.text.as_str(), text.font, text.color);
        self.line_of_text(self.rect, text.align, line, self.backdrop);
    }

    /// Draws one line that hangs in `rect`.
    pub(super) fn line_of_text(
        &mut self,
        rect: Rect,
        align: Align,
        (text, id, color): (&str, FontId, Color),
        backdrop: &Backdrop,
    ) {
        let target = self.target;
        let SpriteTarget {
            metrics,
            screen,
            caps,
            ..
        } = target;
        let line = target.line_box(rect, align, id, text);
        let is_clipped = caps.trusts(Assumption::TextIsClipped);
        let is_low = line.bottom() + target.rows_in_doubt(id) > screen.bottom();
        if !self.shows(color) || line.y < 0 || !line.intersects(*screen) || is_low && !is_clipped {
            return;
        }
        let font = metrics.font(id);
        let ink = self.ink(color, line, backdrop);

        let anchor = match align {
            Align::Center => Some((TextAnchor::Center, rect.center().x)),
            Align::Right => Some((TextAnchor::Right, rect.right() - 1)),
            Align::Left => None,
        };
        let is_whole = |&(_, x): &(TextAnchor, i32)| {
            font.cell.is_none()
                && x < screen.right()
                && line.x > target.slack(id, text)
                && (is_clipped
                    || x + (line.width + 1) / 2 <= screen.right()
                    || align == Align::Right)
                && text
                    .chars()
                    .all(|character| target.can_send(font, character))
                && caps.fits_string(&codes(font, text))
        };
        if let Some((anchor, x)) = anchor.filter(is_whole) {
            let parts = self.value_and_unit(text, id);
            let mut hang = |text: &str, inset: i32| {
                let width = metrics.width(id, text);
                let line = Rect::new(line.right() - inset - width, line.y, width, line.height);
                let at = Point::new(x - inset, line.y);
                self.words(anchor, at, (text, id), line, ink.pen);
            };
            return match parts.filter(|_| anchor == TextAnchor::Right) {
                Some((value, unit)) => {
                    hang(value, metrics.width(id, &text[value.len()..]));
                    hang(unit, 0);
                }
                None => hang(text, 0),
            };
        }

        // Pieces that hang on their left edge. One ends where a glyph cannot be sent, and where a
        // packet is full.
        let room = caps.longest_command() - caps.cost(1, 1);
        let (mut start, mut piece, mut size) = (line.x, String::new(), 0);
        // Where the next glyph is believed to start, and the least that this may be.
        let (mut x, mut least) = (line.x, line.x);
        for character in text.chars() {
            let advance = i32::from(metrics.advance(id, character));
            if least >= screen.right() || !is_clipped && x + advance > screen.right() {
                break;
            }
            let is_sent = x >= 0 && target.can_send(font, character);
            let bytes = caps.family.size_in_string(code(font, character));
            if !is_sent || size + bytes > room {
                self.piece(Point::new(start, line.y), (&piece, id), ink.pen);
                (piece, size, least) = (String::new(), 0, x);
                start = if is_sent { x } else { x + advance };
            }
            if is_sent {
                piece.push(character);
                size += bytes;
                least += target.advances(id, character).start();
            } else {
                least += advance;
                if x >= 0 {
                    self.glyph(
                        character,
                        font,
                        Rect::new(x, line.y, advance, line.height),
                        ink,
                    );
                }
            }
            x += advance;
        }
        self.piece(Point::new(start, line.y), (&piece, id), ink.pen);
    }

    /// Cuts "15.9 A" at the space after its last value, so that a change need not send the unit.
    /// The space has to take up all doubt about the unit's width, and about both anchors.
    fn value_and_unit<'t>(&self, text: &'t str, id: FontId) -> Option<(&'t str, &'t str)> {
        let (value, rest) = text.split_at_checked(self.values_end?)?;
        let unit = rest.strip_prefix(' ')?;
        let space = i32::from(self.target.metrics.advance(id, ' '));
        let slack = self.target.slack(id, unit);
        let is_bounded = slack == 0 || self.target.caps.trusts(Assumption::GlyphWidths);
        let stay_apart = is_bounded && slack + 2 <= space;
        (stay_apart && !value.is_empty() && !unit.is_empty()).then_some((value, unit))
    }

    fn piece(&mut self, at: Point, (text, id): (&str, FontId), pen: Pen) {
        let font = self.target.metrics.font(id);
        if text.is_empty() || !self.target.screen.contains(at) {
            return;
        }
        let Some(width) = font.cell else {
            let line = Rect::new(
                at.x,
                at.y,
                self.target.metrics.width(id, text),
                font.height.into(),
            );
            return self.words(TextAnchor::Left, at, (text, id), line, pen);
        };
        let cells = MonospacedText {
            id,
            font: font.number,
            first: Rect::new(at.x, at.y, width.into(), font.height.into()),
            codes: codes(font, text).into(),
        };
        self.stamp(Stamp::monospaced(pen, cells, self.target.screen));
    }

    /// Proportional text that is believed to fill `line`.
    fn words(
        &mut self,
        anchor: TextAnchor,
        at: Point,
        words: (&str, FontId),
        line: Rect,
        pen: Pen,
    ) {
        let (text, id) = words;
        let font = self.target.metrics.font(id);
        let slack = self.target.slack(id, text);
        // The manuals do not say on which pixel an anchor falls, so one more is left there.
        let (left, right) = match anchor {
            TextAnchor::Left => (0, slack),
            TextAnchor::Center => (slack / 2 + 2, slack / 2 + 2),
            TextAnchor::Right => (slack + 1, 1),
        };
        let bottom = line.bottom() + self.target.rows_in_doubt(id);
        let reach = Rect::from_edges(line.x - left, line.y, line.right() + right, bottom);
        let words = ProportionalText {
            id,
            font: font.number,
            anchor,
            at,
            text: text.into(),
            is_bound: self.values_end.is_some(),
            codes: codes(font, text).into(),
        };
        self.stamp(Stamp::proportional(
            pen,
            words,
            reach.intersection(self.target.screen),
        ));
    }
}
