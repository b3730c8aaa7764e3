//! Bar graphs and sliders.

use fascia_display::{Bar, Direction, Rect, share};
use fascia_portable::prelude::*;

use super::SpriteBuilder;
use super::plate::{PlateTones, RoundedBox};
use crate::immediate::grid::rows;
use crate::immediate::inks::{CLEAR, Tone};
use crate::immediate::sprite::{NativeWidget, Offer};

/// A thinner bar has no room for an outline.
const OUTLINED: i32 = 4;
/// From this thickness on, a 1-bit bar keeps a pixel clear between its outline and its filling.
const SPACED: i32 = 8;
/// The least length and thickness that are left to the panel.
const SMALLEST_NATIVE: (i32, i32) = (16, 2);
/// The panel's values have 8 bits, and each has to be a pixel. The host draws the rest of a longer bar.
const MOST_STEPS: i32 = 250;

impl SpriteBuilder<'_> {
    pub(super) fn bar(&mut self, bar: &Bar) {
        let upwards = bar.direction == Direction::Up;
        let (_, thickness) = sides(self.rect, upwards);
        let (look, fill) = self.bar_look(bar, thickness);
        let mut inner = self.draw_plate(RoundedBox::new(self.rect, bar.track.radius), look);
        let outlined = look.border.is_some();
        if self.is_one_bit() && outlined && sides(inner.rect, upwards).1 + 2 >= SPACED {
            inner = inner.inset(1);
        }
        let rail = self.is_one_bit() && !outlined && thickness > 1;
        if rail {
            self.fill(fill, vec![centre_line(self.rect, upwards)]);
        }

        let (length, _) = sides(inner.rect, upwards);
        let filled = (share(bar.value, bar.min, bar.max) * f64::from(length)).round() as i32;
        let Rect { x, y, .. } = inner.rect;
        let filled = if upwards {
            Rect::new(x, y + length - filled, inner.rect.width, filled)
        } else {
            Rect::new(x, y, filled, inner.rect.height)
        };
        self.fill(fill, inner.rects(filled.intersection(self.target.screen)));

        let plain = Some(self.backdrop.tone()).filter(|_| self.backdrop.is_plain());
        let rest = look.fill.or(plain).filter(|_| !rail);
        // A 1-bit panel's own bars are dark on light.
        if let Some(rest) = rest.filter(|rest| !self.is_one_bit() || rest.pen == CLEAR) {
            self.offer_bar(inner, filled, upwards, [fill, rest]);
        }
    }

    /// The look of the track, and a tone for the filled part that differs from it.
    fn bar_look(&self, bar: &Bar, thickness: i32) -> (PlateTones, Tone) {
        let ground = self.backdrop.tone();
        let mut look = self.look(&bar.track);
        if self.is_one_bit() {
            let fill = self.inks.distinct(ground.color, ground.pen);
            let width = look.border.map_or(1, |(width, _)| width.min(thickness / 4));
            look.fill = Some(ground);
            look.border = (thickness >= OUTLINED).then_some((width, fill));
            return (look, fill);
        }
        let track = look.fill.unwrap_or(ground);
        let color = self.flatten(bar.fill.average(), track);
        let fill = self.inks.distinct(color, track.pen);
        if fill.pen == ground.pen && look.border.is_none() && thickness >= OUTLINED {
            look.border = Some((1, track));
        }
        (look, fill)
    }

    /// Offers the straight part of the bar, between any round ends, to the panel.
    fn offer_bar(&mut self, inner: RoundedBox, filled: Rect, upwards: bool, tones: [Tone; 2]) {
        let whole = inner.rect;
        if self.target.caps.bars == 0 || !self.target.screen.covers(self.rect) {
            return;
        }
        let straight = if upwards {
            let is_short = |&y: &i32| inner.span(y) != (whole.x..whole.right());
            let end = rows(whole).take_while(is_short).count() as i32;
            Rect::from_edges(whole.x, whole.y + end, whole.right(), whole.bottom() - end)
        } else {
            let top = inner.span(whole.y);
            Rect::from_edges(top.start, whole.y, top.end, whole.bottom())
        };
        let (length, thickness) = sides(straight, upwards);
        if length < SMALLEST_NATIVE.0 || thickness < SMALLEST_NATIVE.1 {
            return;
        }
        let full = length.min(MOST_STEPS);
        let straight = if upwards {
            Rect::new(straight.x, straight.bottom() - full, thickness, full)
        } else {
            Rect::new(straight.x, straight.y, full, thickness)
        };
        let value = sides(filled.intersection(straight), upwards).0 as u8;
        let widget = NativeWidget::Bar {
            upwards,
            full: full as u8,
        };
        let pens = tones.map(|tone| tone.pen);
        self.offer = Some(Offer::new(widget, straight, pens, value));
        self.bounds = self.rect;
    }
}

/// A bar's length and thickness.
fn sides(rect: Rect, upwards: bool) -> (i32, i32) {
    if upwards {
        (rect.height, rect.width)
    } else {
        (rect.width, rect.height)
    }
}

fn centre_line(rect: Rect, upwards: bool) -> Rect {
    if upwards {
        Rect::new(rect.center().x, rect.y, 1, rect.height)
    } else {
        Rect::new(rect.x, rect.center().y, rect.width, 1)
    }
}
