//! Pictures that do not reach the panel at once: those in tiles, and those that wait for a file.
//!
//! A tile is a whole command. On a noisy line it fits one packet, so it can be checked and sent
//! again alone. In firmware it keeps a large picture from needing its size in RAM.

use fascia_display::Point;
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

use crate::epg::Tiles;
use crate::object::lower::{Body, Owner, PictureTile, Tiling, WantedPart};
use crate::object::shadow::Shadow;

/// The most bytes of a `#PIP` besides its file.
const COMMAND: usize = 24;
/// The longest command that firmware makes of a picture.
const FIRMWARE_COMMAND: usize = 4096;

impl Shadow {
    /// Holds back the pictures that must wait for the panel to say if it has their files. The one
    /// before stays meanwhile.
    pub fn await_files(&mut self, wanted: &mut Vec<WantedPart>) {
        wanted.retain_mut(|wanted| {
            let shown = self.page.object_of(wanted.owner, &self.objects);
            if !self.files.must_wait(wanted, shown.is_some()) {
                return true;
            }
            let shown = shown.map(|id| &self.objects[id].part);
            let shown = shown.filter(|part| matches!(part.look.body, Body::Picture(_)));
            shown.is_some_and(|part| {
                let new = &mut wanted.part;
                (new.look, new.at, new.bounds) = (part.look.clone(), part.at, part.bounds);
                true
            })
        });
    }

    /// Turns pictures into tiles: those that the panel has in tiles, and new ones that would take
    /// more than `longest` bytes. Pictures at rest add at most `allowance` tiles between them,
    /// so that other changes get their turn. Returns whether tiles were held back.
    pub fn tile(
        &self,
        wanted: &mut Vec<WantedPart>,
        longest: Option<usize>,
        mut allowance: usize,
    ) -> bool {
        let (mut at, mut held_back) = (0, false);
        while let Some(whole) = wanted.get(at) {
            let Some((tiling, placed)) = self.tiling_for(whole, longest) else {
                at += 1;
                continue;
            };
            let whole = wanted.remove(at);
            let all = tiling.tiles.boxes().len();
            let mut count = all;
            // A group that gains a member is placed again.
            let mut objects = self.page.objects_of(whole.owner.item).iter();
            if whole.motions.is_empty() && objects.all(|&id| self.objects[id].group.is_none()) {
                count = count.min(placed.saturating_add(allowance));
                allowance -= count - placed;
                held_back |= count < all;
            }
            wanted.reserve_exact(count);
            for index in 0..count {
                wanted.insert(at + index, piece(&whole, &tiling, index));
            }
            at += count;
        }
        held_back
    }

    /// How to cut a part, if at all, and how many of those tiles the panel has been sent.
    fn tiling_for(
        &self,
        wanted: &WantedPart,
        longest: Option<usize>,
    ) -> Option<(Arc<Tiling>, usize)> {
        let Body::Picture(picture) = &wanted.part.look.body else {
            return None;
        };
        let item = wanted.owner.item;
        let body = |&id: &u16| &self.objects[id].part.look.body;
        let is_last = |tile: &PictureTile| tile.index + 1 == tile.tiling.tiles.boxes().len();
        match self.page.objects_of(item).last().map(body) {
            Some(Body::Picture(shown)) if shown == picture => return None,
            Some(Body::Tile(tile)) if tile.tiling.tiles.picture() == picture => {
                let is_short = |longest: usize| tile.tiling.longest <= longest * 3 / 2;
                if is_last(tile) || longest.is_none_or(is_short) {
                    return Some((tile.tiling.clone(), tile.index + 1));
                }
            }
            _ => {}
        }
        let cached = self.cache.objects_of(item);
        for id in cached.iter().rev() {
            match body(id) {
                Body::Picture(shown) if shown == picture => return None,
                Body::Tile(tile) if tile.tiling.tiles.picture() == picture && is_last(tile) => {
                    let is_piece = |id: &&u16| matches!(body(id), Body::Tile(other) if Arc::ptr_eq(&other.tiling, &tile.tiling));
                    if cached.iter().filter(is_piece).count() > tile.index {
                        return Some((tile.tiling.clone(), tile.index + 1));
                    }
                }
                _ => {}
            }
        }
        let may_be_long = !linked(Feature::Desktop) && picture.len() > FIRMWARE_COMMAND / 4;
        let limit = longest.or(may_be_long.then_some(FIRMWARE_COMMAND));
        let limit = limit.filter(|_| !self.files.is_stored(picture))?;
        let tiles = Tiles::new(
            picture,
            self.capabilities.forms,
            limit.saturating_sub(COMMAND),
        );
        let is_whole = matches!(tiles.boxes(), [(only, _)] if (only.width * only.height) as usize == picture.len());
        (longest.is_some() || !is_whole).then(|| {
            (
                Arc::new(Tiling {
                    tiles,
                    longest: limit,
                }),
                0,
            )
        })
    }
}

fn piece<'a>(whole: &WantedPart<'a>, tiling: &Arc<Tiling>, index: usize) -> WantedPart<'a> {
    let tile = PictureTile {
        tiling: tiling.clone(),
        index,
    };
    let (rect, mut part) = (tile.rect(), whole.part.clone());
    let below = i32::from(tiling.tiles.picture().height()) - rect.bottom();
    part.at = part.at + Point::new(rect.x, below);
    part.look.body = Body::Tile(tile);
    WantedPart {
        owner: Owner {
            index,
            ..whole.owner
        },
        part,
        ..*whole
    }
}
