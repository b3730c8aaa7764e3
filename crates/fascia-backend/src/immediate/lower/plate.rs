//! Boxes, with their corners and outlines.

use core::ops::Range;

use fascia_display::{Paint, Plate, Rect};
use fascia_portable::prelude::*;

use super::SpriteBuilder;
use crate::immediate::grid::rows;
use crate::immediate::inks::{Tone, faded, stands_out};

/// A fill with less alpha than this lets whatever is beneath it show, unless that is plain.
const SEE_THROUGH: u8 = 192;

/// A box this thin is a line or a dot, and has no room for an outline.
const THIN: i32 = 4;

/// A plate in the panel's colours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct PlateTones {
    pub fill: Option<Tone>,
    /// Its width and tone.
    pub border: Option<(i32, Tone)>,
}

/// A box with round corners.
#[derive(Debug, Clone, Copy)]
pub(super) struct RoundedBox {
    pub rect: Rect,
    radius: f32,
    /// How many single pixels were peeled off a shape that many pixels larger on each side.
    peeled: i32,
}

impl SpriteBuilder<'_> {
    pub(super) fn plate(&mut self, plate: &Plate) {
        let look = self.look(plate);
        self.draw_plate(RoundedBox::new(self.rect, plate.radius), look);
    }

    /// Chooses a plate's tones. One that was meant to stand out from the ground, and would melt
    /// into it, gets an outline.
    pub(super) fn look(&self, plate: &Plate) -> PlateTones {
        let ground = self.backdrop.tone();
        let mut fill = plate
            .fill
            .map(Paint::average)
            .filter(|&color| self.shows(color))
            .filter(|&color| {
                self.backdrop.is_plain() || faded(color, self.opacity).a >= SEE_THROUGH
            })
            .map(|color| self.inks.nearest(self.flatten(color, ground)));
        let melts = fill.is_none_or(|fill| fill.pen == ground.pen);
        let border = plate.border.filter(|border| self.shows(border.color));
        let mut border = border.map(|border| {
            let tone = self.inks.nearest(self.flatten(border.color, ground));
            let tone = match fill {
                // An outline in the ground's pen would only make the box look smaller.
                Some(fill) if !melts && tone.pen == ground.pen => {
                    let meant = stands_out(tone.color, ground.color);
                    if meant { fill } else { tone }
                }
                _ => self.inks.visible(tone.color, ground),
            };
            (i32::from(border.width), tone)
        });
        let unseen = melts && border.is_none_or(|(_, tone)| tone.pen == ground.pen);
        let meant = fill.filter(|fill| stands_out(fill.color, ground.color));
        if let Some(meant) = meant.filter(|_| unseen && !self.rect.covers(self.target.screen)) {
            let tone = self.inks.distinct(meant.color, ground.pen);
            if self.rect.width.min(self.rect.height) <= THIN {
                fill = Some(tone);
            } else {
                border = Some((1, tone));
            }
        }
        PlateTones { fill, border }
    }

    /// Draws a plate, and returns the shape inside its outline.
    pub(super) fn draw_plate(&mut self, outer: RoundedBox, look: PlateTones) -> RoundedBox {
        let area = self.on_screen();
        let Some((width, border)) = look.border else {
            if let Some(fill) = look.fill {
                self.fill(fill, outer.rects(area));
            }
            return outer;
        };
        let inner = outer.inset(width);
        // A square outline is one command, but a round one is cheapest as two filled shapes.
        let ground = Some(self.backdrop.tone()).filter(|_| self.backdrop.is_plain());
        let is_hollow = look.fill.map(|fill| fill.pen) == ground.map(|ground| ground.pen);
        let fill = look.fill.or(ground);
        if fill.is_some() && (outer.radius > 0.0 || look.fill.is_some() && !is_hollow) {
            self.fill(border, outer.rects(area));
        } else {
            self.fill(border, outer.rects_around(inner, area));
        }
        if let Some(fill) = fill {
            self.fill(fill, inner.rects(area));
        }
        inner
    }
}

impl RoundedBox {
    pub fn new(rect: Rect, radius: u16) -> Self {
        // Half a pixel more rounds small corners as the panel's own frames are.
        let radius = f32::from(radius) + if radius > 0 { 0.5 } else { 0.0 };
        Self {
            rect,
            radius: radius.min(rect.width.min(rect.height) as f32 / 2.0),
            peeled: 0,
        }
    }

    /// The shape that an outline of this width leaves. Thin outlines are peeled off pixel by
    /// pixel, which keeps their corners crisp.
    pub fn inset(self, by: i32) -> Self {
        let rect = self.rect.inset(by);
        let peeled = self.peeled + by;
        if peeled <= 2 {
            return Self {
                rect,
                peeled,
                ..self
            };
        }
        Self {
            rect,
            radius: (self.radius - peeled as f32).max(0.0),
            peeled: 0,
        }
    }

    /// Its pixels in `area`.
    pub fn rects(self, area: Rect) -> Vec<Rect> {
        bands(area, &|y| self.span(y))
    }

    /// The columns that row `y` covers.
    pub fn span(self, y: i32) -> Range<i32> {
        if !rows(self.rect).contains(&y) {
            return 0..0;
        }
        if self.peeled > 0 {
            let larger = Self {
                rect: self.rect.inset(-1),
                peeled: self.peeled - 1,
                ..self
            };
            let [above, level, below] = [y - 1, y, y + 1].map(|y| larger.span(y));
            let start = (level.start + 1).max(above.start).max(below.start);
            return start..(level.end - 1).min(above.end).min(below.end);
        }
        let from_edge = (y - self.rect.y).min(self.rect.bottom() - 1 - y);
        let rise = (self.radius - from_edge as f32 - 0.5).max(0.0);
        let indent = self.radius - (self.radius * self.radius - rise * rise).sqrt();
        let indent = indent.round() as i32;
        self.rect.x + indent..self.rect.right() - indent
    }

    /// Its pixels in `area` that are not those of `hole`.
    fn rects_around(self, hole: Self, area: Rect) -> Vec<Rect> {
        let side = |left: bool| {
            bands(area, &|y| match (self.span(y), hole.span(y)) {
                (whole, hole) if hole.is_empty() && left => whole,
                (_, hole) if hole.is_empty() => 0..0,
                (whole, hole) if left => whole.start..hole.start,
                (whole, hole) => hole.end..whole.end,
            })
        };
        let mut rects = side(true);
        rects.extend(side(false));
        rects
    }
}

/// The pixels in `area` of a shape that has one span in each row.
fn bands(area: Rect, span: &dyn Fn(i32) -> Range<i32>) -> Vec<Rect> {
    let mut bands: Vec<Rect> = Vec::new();
    for y in rows(area) {
        let span = span(y);
        let row = Rect::from_edges(span.start, y, span.end, y + 1).intersection(area);
        match bands.last_mut() {
            Some(last) if (last.x, last.width, last.bottom()) == (row.x, row.width, y) => {
                last.height += 1;
            }
            _ if row.is_empty() => {}
            _ => bands.push(row),
        }
    }
    bands
}
