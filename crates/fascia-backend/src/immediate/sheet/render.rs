//! Lays the sprites over each other.

use fascia_display::Rect;
use fascia_portable::prelude::*;

use super::{Depth, Sheet};
use crate::immediate::inks::Pen;
use crate::immediate::sprite::{Pixel, Stamp, StampKind};

/// Room in a layer number for the layers of one sprite.
const LAYERS: u32 = 32;

/// One pixel of the wanted picture.
#[derive(Debug, Clone, Copy)]
pub(in crate::immediate) struct Spot {
    pub pixel: Pixel,
    /// The depth of the top item that fills it. Stamps from below that are hidden here.
    pub floor: Depth,
    /// Rises with the layer that gave it its pen. A guide to a cheap order of painting.
    pub layer: u32,
}

impl Spot {
    /// A pixel of the background.
    pub(super) fn bare(pen: Pen) -> Self {
        Self {
            pixel: Pixel::plain(pen),
            floor: 0,
            layer: 0,
        }
    }
}

impl Sheet {
    /// Makes `area` of the wanted picture again.
    pub(super) fn render(&mut self, area: Rect) {
        let background = self.target.inks.nearest(self.background);
        self.wanted.fill(area, Spot::bare(background.pen));
        for depth in self.within(area) {
            let sprite = &self.entries[depth as usize].sprite;
            let native = sprite.offer.as_ref();
            let native = native.filter(|_| self.natives.contains(&depth));

            let layers = sprite.layers.iter();
            let layers = layers.map(|layer| (layer.tone.pen, layer.rects.as_slice()));
            let drawn = native.is_none_or(|offer| !offer.is_key());
            let cleared = native.map(|offer| (offer.ground, offer.stamp.blots[0].parts.as_slice()));
            let fills = layers.filter(|_| drawn).chain(cleared);
            let (mut layer, mut last_pen) = (depth * LAYERS, None);
            for (pen, rects) in fills {
                layer += u32::from(last_pen.replace(pen) != Some(pen));
                for rect in rects {
                    self.wanted.update(rect.intersection(area), |_, spot| {
                        if spot.pixel.pen() != pen {
                            spot.layer = layer;
                        }
                        (spot.pixel, spot.floor) = (Pixel::plain(pen), depth);
                    });
                }
            }

            let stamps = native.map_or(&sprite.stamps[..], |o| core::slice::from_ref(&o.stamp));
            for blot in stamps.iter().flat_map(|stamp| &stamp.blots) {
                for part in &blot.parts {
                    self.wanted.update(part.intersection(area), |point, spot| {
                        spot.pixel = spot.pixel.under(blot, point);
                    });
                }
            }
        }
    }

    /// The stamps that reach into `area`, in the order of drawing.
    pub fn stamps(&self, area: Rect) -> Vec<(Depth, &Stamp)> {
        let depths = if area == self.target.screen {
            self.stamped.iter().copied().collect()
        } else {
            self.within(area)
        };
        let stamps = depths.into_iter().flat_map(|depth| self.stamps_of(depth));
        stamps
            .filter(|(_, stamp)| stamp.bounds.intersects(area))
            .collect()
    }

    /// Whether drawing everything afresh certainly takes at least `bytes`. It looks no further
    /// than it has to.
    pub fn costs_at_least(&self, bytes: usize) -> bool {
        let traits = self.target.traits;
        let mut least = traits.cost(0, 0);
        let mut stamps = self.stamped.iter().rev().flat_map(|&d| self.stamps_of(d));
        while let Some((depth, stamp)) = stamps.next().filter(|_| least < bytes) {
            let corners = stamp.blots.iter().filter_map(|blot| blot.parts.first());
            let seen = corners
                .filter(|part| !part.is_empty() && self.wanted[part.center()].floor <= depth)
                .count();
            least += match &stamp.kind {
                _ if seen == 0 => 0,
                StampKind::Cells(_) => traits.cost(1, 1 + seen),
                StampKind::Words(words) => traits.cost(1, 1 + words.codes.len()),
                StampKind::Lines { .. } => seen * traits.cost(1, 0),
                StampKind::Widget(_) => traits.cost(2, 4),
            };
        }
        least >= bytes
    }

    fn stamps_of(&self, depth: Depth) -> impl Iterator<Item = (Depth, &Stamp)> {
        let sprite = &self.entry(depth).sprite;
        let stamps = match &sprite.offer {
            Some(offer) if self.natives.contains(&depth) => core::slice::from_ref(&offer.stamp),
            _ => &sprite.stamps,
        };
        stamps.iter().map(move |stamp| (depth, stamp))
    }
}
