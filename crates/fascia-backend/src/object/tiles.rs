//! Pictures in pieces, for a noisy line.
//!
//! The link cannot tell whether a packet in the middle of a command arrived. A tile is a whole
//! command in one packet, so it can be checked and sent again alone.

use core::hash::{Hash, Hasher};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_display::{Picture, Point, Rect};

use super::part::{Body, Look, Owner, Part, Wanted};
use super::shadow::Shadow;
use crate::epg;

/// The most bytes of a `#PIP` besides its file.
const COMMAND: usize = 24;

/// One piece of a picture.
#[derive(Debug, Clone)]
pub struct Tile {
    mosaic: Arc<Mosaic>,
    index: usize,
}

/// One way to cut a picture.
#[derive(Debug)]
struct Mosaic {
    picture: Picture,
    /// The length of command that it was cut for.
    longest: usize,
    tiles: Vec<(Rect, Vec<u8>)>,
}

impl Shadow {
    /// Turns pictures into tiles: those that the panel has in tiles, and new ones that would take
    /// more than `longest` bytes. Pictures at rest add at most `allowance` tiles between them,
    /// so that other changes get their turn. Returns whether tiles were held back.
    pub fn tile(
        &self,
        wanted: &mut Vec<Wanted>,
        longest: Option<usize>,
        mut allowance: usize,
    ) -> bool {
        let mosaics: Vec<_> = (wanted.iter().enumerate())
            .filter_map(|(at, wanted)| Some((at, self.mosaic_for(wanted, longest)?)))
            .collect();
        let (mut added, mut held_back) = (0, false);
        for (at, (mosaic, placed)) in mosaics {
            let at = at.wrapping_add_signed(added);
            let whole = &wanted[at];
            let mut count = mosaic.tiles.len();
            // A group that gains a member is placed again.
            let mut objects = self.page.objects_of(whole.owner.item).iter();
            if whole.motions.is_empty() && objects.all(|&id| self.objects[id].group.is_none()) {
                count = count.min(placed.saturating_add(allowance));
                allowance -= count - placed;
                held_back |= count < mosaic.tiles.len();
            }
            let tiles: Vec<_> = (0..count)
                .map(|index| piece(whole, &mosaic, index))
                .collect();
            wanted.splice(at..=at, tiles);
            added += count as isize - 1;
        }
        held_back
    }

    /// How to cut a part, if at all, and how many of those tiles the panel has been sent.
    fn mosaic_for(&self, wanted: &Wanted, longest: Option<usize>) -> Option<(Arc<Mosaic>, usize)> {
        let Body::Picture(picture) = &wanted.part.look.body else {
            return None;
        };
        let item = wanted.owner.item;
        let last = self.page.objects_of(item).last();
        match last.map(|&id| &self.objects[id].part.look.body) {
            Some(Body::Picture(shown)) if shown == picture => return None,
            Some(Body::Tile(Tile { mosaic, index })) if mosaic.picture == *picture => {
                let is_complete = index + 1 == mosaic.tiles.len();
                if is_complete || longest.is_none_or(|longest| mosaic.longest <= longest * 3 / 2) {
                    return Some((mosaic.clone(), index + 1));
                }
            }
            _ => {}
        }
        let stowed =
            || (self.cache.objects_of(item).iter()).map(|&id| &self.objects[id].part.look.body);
        for body in stowed().rev() {
            match body {
                Body::Picture(shown) if shown == picture => return None,
                Body::Tile(Tile { mosaic, index })
                    if mosaic.picture == *picture && index + 1 == mosaic.tiles.len() =>
                {
                    let is_piece = |body: &&Body| matches!(body, Body::Tile(tile) if Arc::ptr_eq(&tile.mosaic, mosaic));
                    if stowed().filter(is_piece).count() >= mosaic.tiles.len() {
                        return Some((mosaic.clone(), index + 1));
                    }
                }
                _ => {}
            }
        }
        let longest = longest.filter(|_| !self.files.is_stored(picture))?;
        let mosaic = Mosaic {
            picture: picture.clone(),
            longest,
            tiles: epg::tiles(picture, self.means.forms, longest.saturating_sub(COMMAND)),
        };
        Some((mosaic.into(), 0))
    }
}

fn piece<'a>(whole: &Wanted<'a>, mosaic: &Arc<Mosaic>, index: usize) -> Wanted<'a> {
    let (rect, part) = (mosaic.tiles[index].0, &whole.part);
    let below = i32::from(mosaic.picture.height()) - rect.bottom();
    let mosaic = mosaic.clone();
    Wanted {
        owner: Owner {
            index,
            ..whole.owner
        },
        item: whole.item,
        motions: whole.motions,
        part: Part {
            look: Look {
                body: Body::Tile(Tile { mosaic, index }),
                ..part.look.clone()
            },
            at: Point::new(part.at.x + rect.x, part.at.y + below),
            ..*part
        },
    }
}

impl Tile {
    /// Its `.epg` file.
    pub fn file(&self) -> &[u8] {
        &self.mosaic.tiles[self.index].1
    }

    pub fn pixels(&self) -> usize {
        let rect = self.mosaic.tiles[self.index].0;
        (rect.width * rect.height) as usize
    }

    fn identity(&self) -> (&Picture, usize, usize) {
        (&self.mosaic.picture, self.mosaic.longest, self.index)
    }
}

impl PartialEq for Tile {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Tile {}

impl Hash for Tile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
