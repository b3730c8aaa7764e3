//! Lowering: from items to parts, one for each object that the panel needs.
//!
//! What can be seen of the result depends on the list alone, never on what was drawn before.

mod animation;
mod flatten;
mod format;
mod numeral;
mod part;
mod paths;
mod series;
mod sink;
mod style;
mod tile;
mod widgets;

pub use animation::{
    CURVES, PanelAnimation, Playing, Tracks, curve, move_alike, shift_in_percent, time,
};
pub use format::{LabelText, PrintfFormat, as_format};
pub use part::{Appearance, Body, ObjectPart, Owner, Pose, StepScale, WantedPart};
pub use series::most_pieces;
pub use style::{ColorDepth, Draw, Fill, ObjectStyle, Rgba};
pub use tile::{PictureTile, Tiling};
pub use widgets::FAINT;

use fascia_display::{DisplayList, Item, ItemId, Shape};
use fascia_panel::Metrics;
use fascia_portable::Feature;
use fascia_portable::prelude::*;

use self::flatten::Flattener;
use self::numeral::Numeral;
use self::paths::PathForms;
use self::sink::Sink;
use crate::object::capabilities::{Capabilities, draws};

pub struct Lowering {
    pub depth: ColorDepth,
    metrics: Metrics,
    capabilities: Capabilities,
    paths: PathForms,
    flattener: Flattener,
}

impl Lowering {
    pub fn new(metrics: Metrics, capabilities: Capabilities) -> Self {
        Self {
            depth: ColorDepth::EXACT,
            capabilities,
            metrics,
            paths: PathForms::default(),
            flattener: Flattener::default(),
        }
    }

    /// The parts of the whole list, from the bottom layer up.
    pub fn all<'a>(&mut self, list: &'a DisplayList) -> Vec<WantedPart<'a>> {
        self.paths.retain(list);
        self.flattener.retain(list);
        // Growing the vector would hold two copies of it, so most borders are counted first.
        let has_border = |(_, item): &(ItemId, &Item)| match &item.shape {
            Shape::Plate(plate) => plate.fill.is_some() && plate.border.is_some(),
            Shape::Bar(bar) => bar.track.border.is_some(),
            _ => false,
        };
        let count = list.order().len() + list.iter().filter(has_border).count();
        self.lower(list, list.order(), count)
    }

    /// Adds to `changed` the other items whose parts may have changed with them.
    pub fn add_dependants(&self, list: &DisplayList, changed: &mut Vec<ItemId>) {
        if draws(Feature::Pictures) {
            self.flattener.add_dependants(list, changed);
        }
    }

    /// The parts of these items.
    pub fn some<'a>(&mut self, list: &'a DisplayList, items: &[ItemId]) -> Vec<WantedPart<'a>> {
        self.lower(list, items, items.len())
    }

    fn lower<'a>(
        &mut self,
        list: &'a DisplayList,
        items: &[ItemId],
        room: usize,
    ) -> Vec<WantedPart<'a>> {
        let mut parts = Vec::with_capacity(room);
        for &id in items {
            let Some(item) = list.get(id) else { continue };
            let mut sink = Sink {
                depth: self.depth,
                metrics: &self.metrics,
                capabilities: &self.capabilities,
                item,
                list,
                flattener: &mut self.flattener,
                owner: Owner { item: id, index: 0 },
                parts: &mut parts,
            };
            let rect = item.rect;
            match &item.shape {
                Shape::Plate(plate) => sink.plate(rect, plate),
                Shape::Text(text) => {
                    let part = sink.text(rect, &text.text, text.font, text.color, text.align);
                    part.numerals = Numeral::all_in(&text.text, &text.fields);
                }
                Shape::Button(button) => sink.button(rect, button),
                Shape::Area => sink.area(rect, false),
                Shape::Pad => sink.area(rect, true),
                Shape::Bar(bar) if draws(Feature::Bar) => sink.bar(rect, bar),
                Shape::Gauge(gauge) if draws(Feature::Gauge) => sink.gauge(rect, gauge),
                Shape::Picture(picture) if draws(Feature::Pictures) && !picture.is_empty() => {
                    let flat = sink.flatten(picture);
                    sink.picture(rect, flat.unwrap_or_else(|| picture.clone()));
                }
                Shape::Path(path) if draws(Feature::Paths) => {
                    self.paths.lower(id, rect, path, &mut sink)
                }
                Shape::Series(series) if draws(Feature::Chart) => {
                    series::lower(rect, series, &mut sink)
                }
                _ => {}
            }
        }
        parts
    }
}
