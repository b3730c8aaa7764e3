//! Reads the wanted picture and the one on the panel, a tile at a time.

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

use super::index::FEWEST_INDEXED;
use super::{Compositor, Entry, ShownAs};
use crate::immediate::backdrop::Backdrop;
use crate::immediate::grid::pixel_count;
use crate::immediate::inks::Pen;
use crate::immediate::sprite::{Sprite, Stamp, StampKind, unless_stale};
use crate::immediate::tile::{self, Depth, Fragment, Mark, MarkKind, MarkRole, Tile};

/// In an area of no more pixels than this, the sprites are looked up once for all tiles.
const SMALL_AREA: usize = 2048;

/// The picture on the panel: the sprites of the last frame, and what has happened to them since.
#[derive(Debug, Clone, Default)]
pub(in crate::immediate) struct Shown {
    /// A bit for each pen whose pixels are unknown.
    pub stale_pens: u64,
    /// Whether the places of the items that have changed are unknown.
    pub forgets_changes: bool,
    /// In order, the areas that became unknown, or were copied from so far away.
    edits: Vec<(Rect, Option<Point>)>,
}

/// What a scan looks at besides the wanted picture.
#[derive(Clone, Copy, Default)]
pub(in crate::immediate) struct ScanInputs<'a> {
    pub shown: Option<&'a Shown>,
    pub moved: Option<&'a Shown>,
    /// Areas that are only marked.
    pub areas: &'a [(Rect, MarkRole)],
}

/// A stamp of the wanted picture.
#[derive(Clone, Copy)]
pub(in crate::immediate) struct PlacedStamp<'a> {
    pub stamp: &'a Stamp,
    pub depth: Depth,
    /// The [`Mark::index`] of its first part.
    pub first_part: u32,
}

/// The sprites that reach into an area, kept from tile to tile.
#[derive(Default)]
struct Nearby {
    area: Rect,
    /// Their numbers in order: the depths of the entries, and after them the retired sprites.
    sprites: Vec<u32>,
    /// Those of them that the last frame drew, from the bottom up. Empty until it is needed.
    drawn: Vec<(ShownAs, u32)>,
}

impl Shown {
    /// Makes the pixels of `area` unknown.
    pub fn forget(&mut self, area: Rect) {
        self.edits.push((area, None));
    }

    /// The same picture with `area` unknown.
    pub fn without(&self, area: Rect) -> Self {
        self.edited(area, None)
    }

    /// The picture after pixels were moved `by` so much, and fill `to`.
    pub fn moved(&self, to: Rect, by: Point) -> Self {
        self.edited(to, Some(by))
    }

    /// The areas that were forgotten or moved into.
    pub fn edited_areas(&self) -> impl Iterator<Item = Rect> {
        self.edits.iter().map(|edit| edit.0)
    }

    fn edited(&self, area: Rect, by: Option<Point>) -> Self {
        let mut edited = self.clone();
        edited.edits.push((area, by));
        edited
    }
}

impl Compositor {
    /// Visits the pixels of `area`, which is on the screen, as [`tile::scan`] does.
    pub fn scan(
        &self,
        area: Rect,
        scan_inputs: ScanInputs,
        visit: &mut dyn FnMut(&Fragment) -> bool,
    ) -> bool {
        let mut nearby = self.nearby_for(area);
        let gather = &mut |tile: &mut Tile| {
            let view = tile.view;
            tile.add(view, Mark::plain(self.background_pen));
            for &depth in self.look_up(view, &mut nearby) {
                if let Some(entry) = self.entries.get(depth as usize) {
                    entry.sprite.mark(tile, depth, entry.is_native, 0);
                }
            }
            for (role, shown) in [
                (MarkRole::Shown, scan_inputs.shown),
                (MarkRole::Moved, scan_inputs.moved),
            ] {
                if let Some(shown) = shown {
                    tile.begin(role);
                    self.mark_shown(tile, shown, &shown.edits, &mut nearby);
                }
            }
            for &(area, role) in scan_inputs.areas {
                if area.intersects(view) {
                    tile.begin(role);
                    tile.add(area, Mark::plain(0));
                }
            }
        };
        tile::scan(area, gather, visit)
    }

    /// The smallest rectangle around the pixels of `area` that pass `test`.
    pub fn bounds(
        &self,
        area: Rect,
        scan_inputs: ScanInputs,
        test: &dyn Fn(&Fragment) -> bool,
    ) -> Rect {
        let mut bounds = Rect::default();
        self.scan(
            area.intersection(self.target.screen),
            scan_inputs,
            &mut |part| {
                if test(part) {
                    bounds = bounds.union(part.bounds());
                }
                true
            },
        );
        bounds
    }

    /// The wanted stamps that reach into `area`, in the order of drawing.
    pub fn stamps(&self, area: Rect) -> Vec<PlacedStamp<'_>> {
        let (mut stamps, near) = (Vec::new(), self.stamped.len() > FEWEST_INDEXED);
        let near = (near && area != self.target.screen).then(|| self.within(area));
        let depths = near.as_deref().unwrap_or(&self.stamped);
        for &depth in depths {
            let (entry, mut first_part) = (self.entry(depth), 0);
            for stamp in entry.sprite.stamps(entry.is_native) {
                if stamp.bounds.intersects(area) {
                    stamps.push(PlacedStamp {
                        stamp,
                        depth,
                        first_part,
                    });
                }
                first_part += stamp.part_count() as u32;
            }
        }
        stamps
    }

    /// The stamps of the last frame that reach into `area` and whose sprites are no longer wanted.
    pub fn retired_stamps(&self, area: Rect) -> Vec<&Stamp> {
        let mut stamps = Vec::new();
        for &number in self.look_up(area, &mut Nearby::default()) {
            if let Some(index) = (number as usize).checked_sub(self.entries.len()) {
                let all = self.retired[index].0.stamps.iter();
                stamps.extend(all.filter(|stamp| stamp.bounds.intersects(area)));
            }
        }
        stamps
    }

    /// Whether drawing everything afresh certainly takes at least `bytes`. It looks no further
    /// than it has to.
    pub fn costs_at_least(&self, bytes: usize) -> bool {
        let caps = &self.target.caps;
        let mut least = caps.cost(0, 0);
        for &depth in self.stamped.iter().rev() {
            let entry = self.entry(depth);
            for stamp in entry.sprite.stamps(entry.is_native) {
                let (mut once, each) = match &stamp.kind {
                    StampKind::Monospaced(_) => (caps.cost(1, 1), 1),
                    StampKind::Proportional(words) => (caps.cost(1, 1), words.codes.len()),
                    StampKind::Lines { .. } => (0, caps.cost(1, 0)),
                    StampKind::Widget(_) => (0, caps.cost(2, 4)),
                };
                for part in 0..stamp.part_count() {
                    if least >= bytes {
                        return true;
                    }
                    if self.shows(depth, stamp.part_bounds(part)) {
                        least += core::mem::take(&mut once) + each;
                    }
                }
            }
        }
        least >= bytes
    }

    /// What shows in `area` beneath the entry at `depth`.
    pub(super) fn backdrop(&self, area: Rect, depth: Depth, by_pixel: bool) -> Backdrop {
        let mut nearby = self.nearby_for(area);
        let gather = &mut |tile: &mut Tile| {
            let near = self.look_up(tile.view, &mut nearby);
            for &other in near.iter().take_while(|&&other| other < depth) {
                self.entry(other).sprite.mark(tile, other, false, 0);
            }
        };
        let background = self.target.inks.nearest(self.background);
        Backdrop::survey(area, gather, background, by_pixel)
    }

    /// The entries that reach into `area`, lowest first.
    pub(super) fn within(&self, area: Rect) -> Vec<Depth> {
        let mut nearby = Nearby::default();
        self.look_up(area, &mut nearby);
        (nearby.sprites).retain(|&number| (number as usize) < self.entries.len());
        nearby.sprites
    }

    /// Whether no fill above `depth` hides the middle of `area`.
    fn shows(&self, depth: Depth, area: Rect) -> bool {
        let Point { x, y } = area.center();
        !area.is_empty()
            && self.scan(Rect::new(x, y, 1, 1), ScanInputs::default(), &mut |dot| {
                let mut marks = dot.marks(MarkRole::Wanted);
                marks.all(|mark| mark.kind != MarkKind::Fill || mark.depth <= depth)
            })
    }

    /// Marks the part in view of the picture that the panel has after `edits`.
    fn mark_shown(
        &self,
        tile: &mut Tile,
        shown: &Shown,
        edits: &[(Rect, Option<Point>)],
        nearby: &mut Nearby,
    ) {
        let (view, offset) = (tile.view, tile.offset);
        let last_covering = edits.iter().rposition(|(area, _)| area.covers(view));
        if last_covering.is_none() {
            self.mark_last_frame(tile, shown, nearby);
        }
        for index in last_covering.unwrap_or(0)..edits.len() {
            let (area, by) = edits[index];
            match by {
                _ if !area.intersects(view) => {}
                None => tile.add(area, Mark::plain(Pen::MAX)),
                Some(by) => {
                    tile.view = area.intersection(view).translate(-by.x, -by.y);
                    tile.offset = offset + by;
                    self.mark_shown(tile, shown, &edits[..index], nearby);
                    (tile.view, tile.offset) = (view, offset);
                }
            }
        }
    }

    fn mark_last_frame(&self, tile: &mut Tile, shown: &Shown, nearby: &mut Nearby) {
        let background = unless_stale(self.shown_background_pen, shown.stale_pens);
        tile.add(tile.view, Mark::plain(background));
        self.look_up(tile.view, nearby);
        if nearby.drawn.is_empty() {
            for &number in &nearby.sprites {
                let (_, shown_as, _) = self.in_last_frame(number);
                nearby.drawn.extend(shown_as.map(|p| (p, number)));
            }
            nearby.drawn.stable_sort_by_key(|sprite| sprite.0.depth);
        }
        for &(ShownAs { depth, is_native }, number) in &nearby.drawn {
            let (sprite, ..) = self.in_last_frame(number);
            sprite.mark(tile, depth, is_native, shown.stale_pens);
        }
        if shown.forgets_changes {
            for &number in &nearby.sprites {
                if let (sprite, _, true) = self.in_last_frame(number) {
                    tile.add(sprite.bounds, Mark::plain(Pen::MAX));
                }
            }
        }
    }

    /// The sprite with this number, how the last frame had it, and whether it counts as changed.
    fn in_last_frame(&self, number: u32) -> (&Sprite, Option<ShownAs>, bool) {
        match self.entries.get(number as usize) {
            Some(entry @ Entry { sprite, shown, .. }) => {
                (sprite, *shown, shown.is_none() || entry.is_reordered)
            }
            None => {
                let (sprite, shown_as) = &self.retired[number as usize - self.entries.len()];
                (sprite, Some(*shown_as), true)
            }
        }
    }

    fn nearby_for(&self, area: Rect) -> Nearby {
        let mut nearby = Nearby::default();
        if pixel_count(area) <= SMALL_AREA {
            self.look_up(area, &mut nearby);
        }
        nearby
    }

    /// The numbers of at least those sprites that reach into `area`.
    fn look_up<'a>(&self, area: Rect, nearby: &'a mut Nearby) -> &'a [u32] {
        if !nearby.area.covers(area) {
            nearby.area = area;
            nearby.sprites.clear();
            nearby.drawn.clear();
            let mut consider = |number: u32| {
                let reach = match self.entries.get(number as usize) {
                    Some(entry) => entry.reach,
                    None => self.retired[number as usize - self.entries.len()].0.bounds,
                };
                if reach.intersects(area) {
                    nearby.sprites.push(number);
                }
            };
            match &self.index {
                Some(index) => {
                    index.for_each_near(area, consider);
                    nearby.sprites.stable_sort();
                    nearby.sprites.dedup();
                }
                None => {
                    (0..(self.entries.len() + self.retired.len()) as u32).for_each(&mut consider)
                }
            }
        }
        &nearby.sprites
    }
}
