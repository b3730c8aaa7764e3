//! What is known of the size of text in the built-in fonts, and where a line can be placed.

use core::ops::RangeInclusive;

use fascia_display::{Align, FontId, Rect};
use fascia_panel::Assumption;

use super::SpriteTarget;
use crate::immediate::painter::SpaceSetting;

/// The eDIP128's own space in Geneva and Chicago. The KIT has the same typefaces.
const OWN_SPACE: i32 = 6;

/// The rows that a proportional line may have beyond its believed height, where that is in doubt.
const DOUBTED_ROWS: i32 = 4;

impl SpriteTarget {
    /// The advances that a glyph may truly have.
    pub fn advances(&self, font: FontId, character: char) -> RangeInclusive<i32> {
        let believed = i32::from(self.metrics.advance(font, character));
        if let (' ', SpaceSetting::Exactly(width)) = (character, self.space(font)) {
            return width.into()..=width.into();
        }
        if self.metrics.font(font).cell.is_some()
            || self.metrics.measured(font, character).is_some()
        {
            return believed..=believed;
        }
        let tolerance = i32::from(self.metrics.tolerance(font));
        let least_most = if character == ' ' { OWN_SPACE } else { 0 };
        (believed - tolerance).max(0)..=(believed + tolerance).max(least_most)
    }

    /// What the panel has to be told of the spaces in `codes`.
    pub fn space_in(&self, font: FontId, codes: &[u8]) -> SpaceSetting {
        match codes.contains(&b' ') {
            true => self.space(font),
            false => SpaceSetting::Any,
        }
    }

    /// Whether a line may be drawn with a backing, which then stays within the line's slack.
    pub fn can_back(&self, font: FontId, text: &str) -> bool {
        let trusts = |assumption| self.caps.trusts(assumption);
        trusts(Assumption::BackingFillsCells)
            && trusts(Assumption::LineHeights)
            && (trusts(Assumption::GlyphWidths) || self.slack(font, text) == 0)
    }

    /// How far the true width of a line may be from the believed one.
    pub(super) fn slack(&self, font: FontId, text: &str) -> i32 {
        let slack = |character| {
            let believed = i32::from(self.metrics.advance(font, character));
            self.advances(font, character).end() - believed
        };
        text.chars()
            .map(slack)
            .fold(0, i32::saturating_add)
            .min(1 << 24)
    }

    /// The most that a key's label may be wide. Its spaces may be the font's own.
    pub(super) fn label_width(&self, font: FontId, text: &str) -> i32 {
        let is_proportional = self.metrics.font(font).cell.is_none();
        let most = |character| match *self.advances(font, character).end() {
            most if character == ' ' && is_proportional => most.max(OWN_SPACE),
            most => most,
        };
        text.chars()
            .map(most)
            .fold(0, i32::saturating_add)
            .min(1 << 24)
    }

    /// The rows below its believed box that a line may ink.
    pub(super) fn rows_in_doubt(&self, font: FontId) -> i32 {
        let is_known =
            self.metrics.font(font).cell.is_some() || self.caps.trusts(Assumption::LineHeights);
        if is_known { 0 } else { DOUBTED_ROWS }
    }

    /// The box that a line of text is believed to fill when it hangs in `rect`.
    ///
    /// No command can place text above or left of the screen. So a line that is mostly below the
    /// top edge moves down, and one that would lose a part of its first character moves right.
    /// Where the panel may not cut text at the other two edges, the same holds for those.
    pub(super) fn line_box(&self, rect: Rect, align: Align, font: FontId, text: &str) -> Rect {
        // Wide enough to cross any screen, and far from overflowing.
        let width = self.metrics.width(font, text).min(1 << 24);
        let height = i32::from(self.metrics.font(font).height);
        let advance =
            |glyph: Option<char>| glyph.map_or(0, |c| self.metrics.advance(font, c).into());
        let mut x = match align {
            Align::Left => rect.x,
            Align::Center => rect.x + (rect.width - width).div_euclid(2),
            Align::Right => rect.right() - width,
        };
        let mut y = rect.y;
        if !self.caps.trusts(Assumption::TextIsClipped) {
            let (right, bottom) = (self.screen.right(), self.screen.bottom());
            if x + width - right < advance(text.chars().next_back()) {
                x = x.min((right - width).max(0));
            }
            if y + height / 2 < bottom {
                y = y.min(bottom - height - self.rows_in_doubt(font));
            }
        }
        if x > -advance(text.chars().next()) {
            x = x.max(0);
        }
        if y > -height / 2 {
            y = y.max(0);
        }
        Rect::new(x, y, width, height)
    }

    fn space(&self, font: FontId) -> SpaceSetting {
        let width = self.metrics.advance(font, ' ').clamp(2, 255) as u8;
        match self.metrics.font(font).cell {
            _ if !self.caps.family.sets_space_width() => SpaceSetting::Any,
            Some(_) => SpaceSetting::Cell(width),
            None => SpaceSetting::Exactly(width),
        }
    }
}
