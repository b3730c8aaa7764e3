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
use fascia_portable::{Arc, Feature, linked};

use super::backdrop::Backdrop;
use super::capabilities::EscCapabilities;
use super::grid::Grid;
use super::inks::{Inks, Tone, faded};
use super::region::Region;
use super::rotation::Rotation;
use super::sprite::{FillLayer, Offer, Sprite, Stamp};

/// A colour with less alpha than this is not drawn.
const FAINTEST: u8 = 26;

/// Text gets a backing when more than this share of its ground would swallow it.
const MOST_SWALLOWED: f32 = 0.15;

/// The panel that sprites are made for.
#[derive(Debug)]
pub(super) struct SpriteTarget {
    pub caps: EscCapabilities,
    pub metrics: Metrics,
    pub rotation: Rotation,
    pub screen: Rect,
    pub inks: Inks,
}

impl SpriteTarget {
    /// The sprite of `item`, whose [`Self::backdrop_area`] shows `backdrop`.
    pub fn lower(&self, id: ItemId, item: &Item, backdrop: &Backdrop) -> Sprite {
        let mut builder = SpriteBuilder {
            target: self,
            inks: &self.inks,
            backdrop,
            rect: item.rect,
            opacity: item.opacity,
            values_end: None,
            layers: Vec::new(),
            stamps: Vec::new(),
            offer: None,
            bounds: Rect::default(),
        };
        if builder.shows(Color::BLACK) && !self.backdrop_area(item).is_empty() {
            match &item.shape {
                Shape::Plate(plate) => builder.plate(plate),
                Shape::Text(text) => builder.text(text),
                Shape::Bar(bar) if linked(Feature::Bar) => builder.bar(bar),
                Shape::Gauge(gauge) if linked(Feature::Gauge) => builder.gauge(gauge),
                Shape::Button(button) => builder.button(id, button),
                Shape::Picture(picture) if linked(Feature::Pictures) => builder.picture(picture),
                Shape::Path(path) if linked(Feature::Paths) => builder.path(path),
                Shape::Series(series) if linked(Feature::Chart) => builder.series(series),
                _ => {}
            }
        }
        Sprite {
            layers: builder.layers.into(),
            stamps: builder.stamps.into(),
            offer: builder.offer,
            bounds: builder.bounds,
        }
    }

    /// The part of the screen whose colours decide those of `item`.
    pub fn backdrop_area(&self, item: &Item) -> Rect {
        let area = match &item.shape {
            Shape::Text(text) => self.line_box(item.rect, text.align, text.font, &text.text),
            Shape::Area | Shape::Pad => Rect::default(),
            _ => item.rect,
        };
        area.intersection(self.screen)
    }
}

/// One sprite in the making.
struct SpriteBuilder<'a> {
    target: &'a SpriteTarget,
    inks: &'a Inks,
    backdrop: &'a Backdrop,
    rect: Rect,
    opacity: u8,
    /// If its text shows values: the byte at which the last of them ends.
    values_end: Option<usize>,
    // The sprite so far.
    layers: Vec<FillLayer>,
    stamps: Vec<Stamp>,
    offer: Option<Box<Offer>>,
    bounds: Rect,
}

impl SpriteBuilder<'_> {
    /// The part of the item's box that is on the screen.
    fn on_screen(&self) -> Rect {
        self.rect.intersection(self.target.screen)
    }

    fn is_one_bit(&self) -> bool {
        self.target.caps.is_one_bit()
    }

    fn shows(&self, color: Color) -> bool {
        faded(color, self.opacity).a >= FAINTEST
    }

    /// The opaque colour that `color` gives on `beneath`.
    fn flatten(&self, color: Color, beneath: Tone) -> Color {
        match faded(color, self.opacity) {
            opaque @ Color { a: u8::MAX, .. } => opaque,
            color => color.over(beneath.color),
        }
    }

    /// The tone of a line or shape that must not get lost on the ground.
    fn visible(&self, color: Color) -> Tone {
        let ground = self.backdrop.tone();
        self.inks.visible(self.flatten(color, ground), ground)
    }

    /// The tone for text in `area`. Where the ground is too mixed for any, this clears it first.
    fn ink(&mut self, color: Color, area: Rect, backdrop: &Backdrop) -> Tone {
        let beneath = backdrop.tone();
        let ink = self.inks.legible(self.flatten(color, beneath), beneath.pen);
        if backdrop.share_of(|pen| !self.inks.can_read(ink.pen, pen)) > MOST_SWALLOWED {
            self.fill(beneath, vec![area]);
        }
        ink
    }

    /// Adds a layer, cut to the screen.
    fn fill(&mut self, tone: Tone, mut rects: Vec<Rect>) {
        rects.retain_mut(|rect| {
            *rect = rect.intersection(self.target.screen);
            !rect.is_empty()
        });
        self.layer(tone, Region::of_rects(&rects));
    }

    /// Adds a layer of the pixels that hold `value` in a grid on the screen.
    fn fill_grid(&mut self, tone: Tone, grid: &Arc<Grid>, value: u8) {
        self.layer(tone, Region::of_grid(grid, value));
    }

    fn layer(&mut self, tone: Tone, region: Region) {
        let bounds = region.bounds();
        if !bounds.is_empty() {
            self.bounds = self.bounds.union(bounds);
            self.layers.reserve_exact(1);
            self.layers.push(FillLayer { tone, region });
        }
    }

    fn stamp(&mut self, stamp: Stamp) {
        if !stamp.bounds.is_empty() {
            self.bounds = self.bounds.union(stamp.bounds);
            self.stamps.reserve_exact(1);
            self.stamps.push(stamp);
        }
    }
}
