//! Reduces one item to a sprite, given what lies beneath it.

mod bar;
mod button;
mod gauge;
mod glyphs;
mod lines;
mod measure;
mod picture;
mod plate;
mod text;

use fascia_display::{Color, Item, ItemId, Rect, Shape};
use fascia_panel::Metrics;
use fascia_portable::prelude::*;

use super::grid::enclose;
use super::ground::Ground;
use super::inks::{Inks, Tone, faded};
use super::sprite::{Layer, Sprite, Stamp};
use super::table::Traits;
use super::turn::Turn;

/// A colour with less alpha than this is not drawn.
const FAINTEST: u8 = 26;

/// Text gets a backing when more than this share of its ground would swallow it.
const MOST_SWALLOWED: f32 = 0.15;

/// The panel that sprites are made for.
#[derive(Debug)]
pub(super) struct Target {
    pub traits: Traits,
    pub metrics: Metrics,
    pub turn: Turn,
    pub screen: Rect,
    pub inks: Inks,
}

impl Target {
    /// The sprite of `item`, whose [`Self::footing`] shows `ground`.
    pub fn lower(&self, id: ItemId, item: &Item, ground: &Ground) -> Sprite {
        let mut lowering = Lowering {
            target: self,
            inks: &self.inks,
            ground,
            rect: item.rect,
            opacity: item.opacity,
            is_bound: false,
            sprite: Sprite::default(),
        };
        if lowering.shows(Color::BLACK) && !self.footing(item).is_empty() {
            match &item.shape {
                Shape::Plate(plate) => lowering.plate(plate),
                Shape::Text(text) => lowering.text(text),
                Shape::Bar(bar) => lowering.bar(bar),
                Shape::Gauge(gauge) => lowering.gauge(gauge),
                Shape::Button(button) => lowering.button(id, button),
                Shape::Area | Shape::Pad => {}
                Shape::Picture(picture) => lowering.picture(picture),
                Shape::Path(path) => lowering.path(path),
                Shape::Series(series) => lowering.series(series),
            }
        }
        lowering.sprite
    }

    /// The part of the screen whose colours decide those of `item`.
    pub fn footing(&self, item: &Item) -> Rect {
        let area = match &item.shape {
            Shape::Text(text) => self.line_box(item.rect, text.align, text.font, &text.text),
            Shape::Area | Shape::Pad => Rect::default(),
            _ => item.rect,
        };
        area.intersection(self.screen)
    }
}

/// One sprite in the making.
struct Lowering<'a> {
    target: &'a Target,
    inks: &'a Inks,
    ground: &'a Ground,
    rect: Rect,
    opacity: u8,
    /// Whether the item is text that shows a value of the state.
    is_bound: bool,
    sprite: Sprite,
}

impl Lowering<'_> {
    /// The part of the item's box that is on the screen.
    fn on_screen(&self) -> Rect {
        self.rect.intersection(self.target.screen)
    }

    fn is_one_bit(&self) -> bool {
        self.target.traits.is_one_bit()
    }

    fn shows(&self, color: Color) -> bool {
        faded(color, self.opacity).a >= FAINTEST
    }

    /// The opaque colour that `color` gives on `beneath`.
    fn flatten(&self, color: Color, beneath: Tone) -> Color {
        faded(color, self.opacity).over(beneath.color)
    }

    /// The tone of a line or shape that must not get lost on the ground.
    fn visible(&self, color: Color) -> Tone {
        let ground = self.ground.tone();
        self.inks.visible(self.flatten(color, ground), ground)
    }

    /// The tone for text in `area`. Where the ground is too mixed for any, this clears it first.
    fn ink(&mut self, color: Color, area: Rect, ground: &Ground) -> Tone {
        let beneath = ground.tone();
        let ink = self.inks.legible(self.flatten(color, beneath), beneath.pen);
        if ground.share_of(|pen| !self.inks.can_read(ink.pen, pen)) > MOST_SWALLOWED {
            self.fill(beneath, [area]);
        }
        ink
    }

    /// Adds a layer, cut to the screen.
    fn fill(&mut self, tone: Tone, rects: impl IntoIterator<Item = Rect>) {
        let rects: Vec<Rect> = rects
            .into_iter()
            .map(|rect| rect.intersection(self.target.screen))
            .filter(|rect| !rect.is_empty())
            .collect();
        if !rects.is_empty() {
            self.sprite.bounds = self.sprite.bounds.union(enclose(rects.iter().copied()));
            self.sprite.layers.push(Layer { tone, rects });
        }
    }

    fn stamp(&mut self, stamp: Stamp) {
        if !stamp.bounds.is_empty() {
            self.sprite.bounds = self.sprite.bounds.union(stamp.bounds);
            self.sprite.stamps.push(stamp);
        }
    }
}
