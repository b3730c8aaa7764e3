//! Finds what really lies beneath an item.

use core::cmp::Reverse;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

use super::grid::{Grid, pixel_count};
use super::inks::{Pen, Tone};
use super::sprite::Sprite;

/// What shows in an area before an item is drawn there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Ground {
    /// Each tone with its number of pixels, the commonest first. Never empty.
    shares: Vec<(Tone, usize)>,
    /// Whether a stamp shows there.
    inked: bool,
    /// The tone of each pixel, if that was asked for and they differ.
    tones: Option<Grid<Tone>>,
}

impl Ground {
    /// A ground of one tone.
    pub fn plain(tone: Tone) -> Self {
        Self {
            shares: vec![(tone, 1)],
            inked: false,
            tones: None,
        }
    }

    /// Looks down through `sprites`, given from the top, onto the background. Only a survey
    /// `by_pixel` tells [`Self::tone_at`] more than the commonest tone.
    pub fn survey<'a>(
        area: Rect,
        sprites: impl Iterator<Item = &'a Sprite>,
        background: Tone,
        by_pixel: bool,
    ) -> Self {
        let mut ground = Self {
            shares: Vec::new(),
            inked: false,
            tones: by_pixel.then(|| Grid::new(area, background)),
        };
        let mut open = Grid::new(area, true);
        let mut left = pixel_count(area);
        for sprite in sprites {
            if left == 0 {
                break;
            }
            let blots = sprite.stamps.iter().flat_map(|stamp| &stamp.blots);
            let mut parts = blots.flat_map(|blot| &blot.parts);
            ground.inked = ground.inked
                || parts.any(|part| open.values(part.intersection(area)).any(|&open| open));
            for layer in sprite.layers.iter().rev() {
                let mut seen = 0;
                for &rect in &layer.rects {
                    open.update(rect, |point, open| {
                        if let Some(tones) = ground.tones.as_mut().filter(|_| *open) {
                            tones[point] = layer.tone;
                        }
                        seen += usize::from(core::mem::take(open));
                    });
                }
                ground.count(layer.tone, seen);
                left -= seen;
            }
        }
        ground.count(background, left);
        if ground.shares.is_empty() {
            return Self::plain(background);
        }
        ground.shares.sort_by_key(|&(_, count)| Reverse(count));
        ground.tones.take_if(|_| ground.shares.len() == 1);
        ground
    }

    /// The commonest tone.
    pub fn tone(&self) -> Tone {
        self.shares[0].0
    }

    /// The tone at a point of the area.
    pub fn tone_at(&self, point: Point) -> Tone {
        self.tones
            .as_ref()
            .map_or(self.tone(), |tones| tones[point])
    }

    /// Whether it is one pen and nothing else.
    pub fn is_plain(&self) -> bool {
        !self.inked && self.share_of(|pen| pen != self.tone().pen) == 0.0
    }

    /// The share of its pixels, from 0 to 1, whose pen passes `test`.
    pub fn share_of(&self, test: impl Fn(Pen) -> bool) -> f32 {
        let (mut passing, mut all) = (0, 0);
        for &(tone, count) in &self.shares {
            all += count;
            passing += if test(tone.pen) { count } else { 0 };
        }
        passing as f32 / all as f32
    }

    fn count(&mut self, tone: Tone, pixels: usize) {
        match self.shares.iter_mut().find(|share| share.0 == tone) {
            Some(share) => share.1 += pixels,
            None if pixels > 0 => self.shares.push((tone, pixels)),
            None => {}
        }
    }
}
