//! Finds what really lies beneath an item.

use core::cmp::Reverse;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

use super::digest::{digest, mix};
use super::grid::Grid;
use super::inks::{Pen, Tone};
use super::tile::{Fragment, MarkKind, MarkRole, Tile, scan};

/// What shows in an area before an item is drawn there.
#[derive(Debug)]
pub(super) struct Backdrop {
    /// The commonest first. Never empty.
    shares: Vec<Share>,
    /// Whether a stamp shows there.
    inked: bool,
    /// Each pixel's index into `shares`, if that was asked for and there are several.
    tones: Option<Grid>,
}

#[derive(Debug)]
struct Share {
    tone: Tone,
    pixels: usize,
    /// The depth and index of the top layer that has this tone. It settles a tie.
    top: (u32, u32),
}

impl Backdrop {
    /// A backdrop of one tone.
    pub fn plain(tone: Tone) -> Self {
        let (pixels, top) = (1, (0, 0));
        Self {
            shares: vec![Share { tone, pixels, top }],
            inked: false,
            tones: None,
        }
    }

    /// Looks at what `gather` draws on the background. Only a survey `by_pixel` tells
    /// [`Self::tone_at`] more than the commonest tone.
    pub fn survey(
        area: Rect,
        gather: &mut dyn FnMut(&mut Tile),
        background: Tone,
        by_pixel: bool,
    ) -> Self {
        let (mut shares, mut inked) = (Vec::<Share>::new(), false);
        scan(area, gather, &mut |fragment| {
            let (seen, is_inked) = Share::of(fragment, background);
            inked |= is_inked;
            match shares.iter_mut().find(|share| share.tone == seen.tone) {
                Some(share) => {
                    share.pixels += seen.pixels;
                    share.top = share.top.max(seen.top);
                }
                None => shares.push(seen),
            }
            true
        });
        if shares.is_empty() {
            return Self::plain(background);
        }
        shares.stable_sort_by_key(|share| Reverse((share.pixels, share.top)));

        let last = (shares.len() - 1).min(u8::MAX.into());
        let mut tones = (by_pixel && last > 0).then(|| Grid::new(area, last as u8));
        if let Some(tones) = &mut tones {
            scan(area, gather, &mut |fragment| {
                let tone = Share::of(fragment, background).0.tone;
                let index = shares[..=last].iter().position(|share| share.tone == tone);
                let index = index.unwrap_or(0) as u8;
                fragment.for_each_word(&mut |start, bits| tones.put(start, bits, index));
                true
            });
        }
        Self {
            shares,
            inked,
            tones,
        }
    }

    /// Equal for two backdrops that give an item the same sprite.
    pub fn digest(&self) -> u64 {
        let mut all = digest((self.inked, &self.tones));
        for share in &self.shares {
            let Tone { color, pen } = share.tone;
            let tone = u32::from_le_bytes([color.r, color.g, color.b, pen]);
            all = mix(all, u64::from(tone) << 32 | share.pixels as u64);
        }
        all
    }

    /// The commonest tone.
    pub fn tone(&self) -> Tone {
        self.shares[0].tone
    }

    /// The tone at a point of the area.
    pub fn tone_at(&self, point: Point) -> Tone {
        let index = self.tones.as_ref().map_or(0, |tones| tones.get(point));
        self.shares[usize::from(index)].tone
    }

    /// Whether it is one pen and nothing else.
    pub fn is_plain(&self) -> bool {
        let pen = self.tone().pen;
        !self.inked && self.shares.iter().all(|share| share.tone.pen == pen)
    }

    /// The share of its pixels, from 0 to 1, whose pen passes `test`.
    pub fn share_of(&self, test: impl Fn(Pen) -> bool) -> f32 {
        let (mut passing, mut all) = (0, 0);
        for share in &self.shares {
            all += share.pixels;
            passing += if test(share.tone.pen) {
                share.pixels
            } else {
                0
            };
        }
        passing as f32 / all as f32
    }
}

impl Share {
    /// The share of one fragment, and whether a stamp shows there.
    fn of(fragment: &Fragment, background: Tone) -> (Self, bool) {
        let (mut tone, mut top, mut is_inked) = (background, (0, 0), false);
        for mark in fragment.marks(MarkRole::Wanted) {
            is_inked = mark.kind != MarkKind::Fill;
            if !is_inked {
                (tone, top) = (mark.tone, (mark.depth, mark.index));
            }
        }
        let pixels = fragment.pixel_count();
        (Self { tone, pixels, top }, is_inked)
    }
}
