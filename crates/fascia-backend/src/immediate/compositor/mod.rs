//! Keeps a sprite for each item of the display list, and finds the damage of each update.
//!
//! No pixels are kept. The wanted picture is the present sprites laid over each other, and the
//! picture on the panel is those of the last frame. So a sprite that is replaced is only retired,
//! until [`Compositor::settle`] says that the frame has been sent. `view` reads both pictures.

mod entry;
mod index;
mod moves;
mod view;

use fascia_display::{Changes, Color, DisplayList, Item, ItemId, Rect, Shape};
use fascia_portable::prelude::*;

use super::inks::Pen;
use super::lower::SpriteTarget;
use super::palette::Palette;
use super::sprite::{Offer, Sprite};
use super::tile::Depth;
pub(super) use entry::Entry;
use entry::ShownAs;
use index::{SortedSet, SpatialIndex};
pub(super) use moves::Move;
use moves::Moves;
pub(super) use view::{PlacedStamp, ScanInputs, Shown};

/// Every item's sprite, and those of the last frame.
#[derive(Debug)]
pub(super) struct Compositor {
    pub target: SpriteTarget,
    background: Color,
    background_pen: Pen,
    palette: Option<Box<Palette>>,
    /// From the bottom up.
    entries: Vec<Entry>,
    /// Every depth, in the order of the entries' ids.
    by_id: Vec<Depth>,
    index: Option<SpatialIndex>,
    /// The entries that have a stamp or an offer.
    stamped: SortedSet,
    /// The entries whose offer nothing covers.
    bars: SortedSet,
    keys: SortedSet,
    /// The entries whose offer was taken.
    natives: SortedSet,
    live_count: usize,
    touch_lock: TouchLock,

    // What the last frame had, where that differs.
    shown_background_pen: Pen,
    retired: Vec<(Sprite, ShownAs)>,
    /// The entries whose `shown` may be out of date.
    unsettled: SortedSet,
}

/// What a finger on a control rules out. Removing its touch area would lose its release.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum TouchLock {
    #[default]
    Nothing,
    /// This item's old key has to stay, so the host draws the item.
    Key(ItemId),
    /// The free area has to stay, so the host draws every button.
    FreeArea,
}

/// What an update did to the wanted picture.
#[derive(Debug, Default)]
pub(super) struct Damage {
    /// No pixel changed outside these.
    pub areas: Vec<Rect>,
    /// The places, old and new, of the items whose look changed.
    pub items: Vec<Rect>,
    /// Content that seems to have moved.
    pub moves: Vec<Move>,
    /// Whether [`Compositor::free_controls`] may have changed.
    pub controls: bool,
}

/// An update under way.
#[derive(Default)]
struct UpdatePass {
    /// The entries to look at.
    queue: SortedSet,
    /// The entries whose offer may have become free or covered.
    offers: SortedSet,
    moves: Moves,
    damage: Damage,
    /// Whether any pixel may have changed.
    is_total: bool,
}

impl Compositor {
    pub fn new(target: SpriteTarget) -> Self {
        Self {
            palette: Palette::of(target.caps.model.colors).map(Box::new),
            target,
            background: Color::BLACK,
            background_pen: 0,
            entries: Vec::new(),
            by_id: Vec::new(),
            index: None,
            stamped: SortedSet::default(),
            bars: SortedSet::default(),
            keys: SortedSet::default(),
            natives: SortedSet::default(),
            live_count: 0,
            touch_lock: TouchLock::Nothing,
            shown_background_pen: Pen::MAX,
            retired: Vec::new(),
            unsettled: SortedSet::default(),
        }
    }

    /// Gives back the memory of every item, and tells whether it could. What the panel shows is
    /// then unknown, so the next frame must draw everything. A fitted palette needs its items.
    pub fn drop_items(&mut self) -> bool {
        if self.palette.is_some() {
            return false;
        }
        (self.entries, self.by_id, self.index, self.retired) = Default::default();
        (self.stamped, self.bars, self.keys, self.natives) = Default::default();
        (self.live_count, self.unsettled) = Default::default();
        true
    }

    /// Follows `list`. Only the first update after [`Self::settle`] may change its structure.
    pub fn update(
        &mut self,
        list: &DisplayList,
        changes: &Changes,
        touch_lock: TouchLock,
    ) -> Damage {
        let mut pass = UpdatePass::default();
        let had_free_area = self.needs_free_area();
        self.touch_lock = touch_lock;
        if changes.structure {
            self.rebuild(list, &mut pass);
        } else {
            for &id in changes.items.iter() {
                if let (Some(depth), Some(item)) = (self.depth_of(id), list.get(id)) {
                    self.change(depth, item, &mut pass);
                }
            }
        }
        pass.damage.moves = core::mem::take(&mut pass.moves).most_likely();
        self.refit_palette(&mut pass);
        if pass.is_total {
            self.background_pen = self.target.inks.nearest(self.background).pen;
        }
        let everything = pass.queue.len() == self.entries.len();
        // Lowering an entry queues only those above it.
        let mut next = 0;
        while let Some(&depth) = pass.queue.get(next) {
            if let Some(item) = list.get(self.entry(depth).id) {
                self.lower(depth, item, !everything, &mut pass);
            }
            next += 1;
        }
        self.choose_natives(&mut pass);

        let mut damage = pass.damage;
        damage.controls |= changes.structure || self.needs_free_area() != had_free_area;
        if pass.is_total || damage.areas.contains(&self.target.screen) {
            damage.areas = vec![self.target.screen];
        }
        damage.areas.dedup();
        damage
    }

    /// Notes that the panel now has the wanted picture.
    pub fn settle(&mut self) {
        for (number, (sprite, _)) in (self.entries.len() as u32..).zip(&self.retired) {
            if let Some(index) = &mut self.index {
                index.relocate(number, sprite.bounds, Rect::default());
            }
        }
        self.retired = Vec::new();
        for &depth in core::mem::take(&mut self.unsettled).iter() {
            let entry = &mut self.entries[depth as usize];
            let is_native = entry.is_native;
            (entry.shown, entry.is_reordered) = (Some(ShownAs { depth, is_native }), false);
        }
        self.shown_background_pen = self.background_pen;
    }

    /// What the last update had to allow for.
    pub fn touch_lock(&self) -> TouchLock {
        self.touch_lock
    }

    /// The widgets that the panel draws.
    pub fn natives(&self) -> impl Iterator<Item = &Offer> {
        let offer = |&depth: &Depth| self.entry(depth).sprite.offer.as_deref();
        self.natives.iter().filter_map(offer)
    }

    /// Whether there are live items that are not the panel's own keys.
    pub fn needs_free_area(&self) -> bool {
        self.live_count > 0 && !self.has_native_keys()
    }

    /// The entry with this id, if its item takes touches.
    pub fn live(&self, id: ItemId) -> Option<&Entry> {
        Some(self.entry(self.depth_of(id)?)).filter(|entry| entry.is_live)
    }

    /// The items that take touches through the free area, lowest first.
    pub fn free_controls(&self) -> Vec<(ItemId, Rect)> {
        if !(self.target.caps.model.has_touch() && self.needs_free_area()) {
            return Vec::new();
        }
        let mut controls = Vec::with_capacity(self.live_count);
        for entry in self.entries.iter().filter(|entry| entry.is_live) {
            controls.push((entry.id, entry.rect));
        }
        controls
    }

    fn entry(&self, depth: Depth) -> &Entry {
        &self.entries[depth as usize]
    }

    fn depth_of(&self, id: ItemId) -> Option<Depth> {
        let place = (self.by_id).binary_search_by_key(&id, |&depth| self.entry(depth).id);
        place.ok().map(|place| self.by_id[place])
    }

    /// The panel's keys are used only if they serve every live item. Its manuals do not say what
    /// happens where a key and a free area overlap, or when a finger leaves a free area.
    fn has_native_keys(&self) -> bool {
        self.touch_lock != TouchLock::FreeArea
            && self.keys.len() == self.live_count
            && self.live_count <= self.target.caps.keys
    }

    /// Takes a new order of items, keeping the sprites of those that stay.
    fn rebuild(&mut self, list: &DisplayList, pass: &mut UpdatePass) {
        debug_assert!(self.retired.is_empty());
        let same_background = self.background == list.background();
        self.background = list.background();
        let (old_count, count) = (self.entries.len(), list.order().len());
        self.index = SpatialIndex::new(self.target.screen, old_count.max(count));
        (self.stamped, self.bars, self.keys, self.natives) = Default::default();
        pass.is_total = true;

        // The entries are sorted where they are, so that no second list of them is needed.
        let mut places = vec![Depth::MAX; old_count];
        let mut highest = 0;
        for (depth, &id) in (0..).zip(list.order()) {
            if let Some(was) = self.depth_of(id) {
                places[was as usize] = depth;
                let entry = &mut self.entries[was as usize];
                entry.is_reordered = was < highest;
                if entry.is_reordered {
                    pass.damage.items.push(entry.sprite.bounds);
                }
                highest = highest.max(was);
            }
        }
        self.remove_entries(&mut places, pass);
        let mut is_kept = vec![false; count];
        places
            .iter()
            .for_each(|&depth| is_kept[depth as usize] = true);
        self.entries.reserve_exact(count - places.len());
        for (depth, (id, item)) in list.iter().enumerate() {
            if !is_kept[depth] {
                let entry = Entry::new(id, item);
                if old_count > 0 {
                    pass.moves.came(&entry);
                }
                self.entries.push(entry);
                places.push(depth as Depth);
            }
        }
        self.entries.shrink_to_fit();
        for index in 0..places.len() {
            while places[index] as usize != index {
                let place = places[index] as usize;
                self.entries.swap(index, place);
                places.swap(index, place);
            }
        }
        places.stable_sort_by_key(|&depth| self.entry(depth).id);
        self.by_id = places;

        for (depth, (_, item)) in (0..).zip(list.iter()) {
            let entry = &mut self.entries[depth as usize];
            (entry.reach, entry.is_native) = (Rect::default(), false);
            pass.queue.insert(depth);
            if is_kept[depth as usize] {
                self.change(depth, item, pass);
            }
            if !(is_kept[depth as usize] && same_background) {
                self.renew_wishes(depth, item);
            }
        }
        self.live_count = self.entries.iter().filter(|entry| entry.is_live).count();
        for (number, (sprite, _)) in (count as u32..).zip(&self.retired) {
            if let Some(index) = &mut self.index {
                index.relocate(number, Rect::default(), sprite.bounds);
            }
        }
    }

    /// Removes the entries that have no new depth in `places`, and their places with them.
    fn remove_entries(&mut self, places: &mut Vec<Depth>, pass: &mut UpdatePass) {
        let gone = places.iter().filter(|&&place| place == Depth::MAX).count();
        self.retired.reserve_exact(gone);
        let mut kept = 0;
        for index in 0..places.len() {
            if places[index] != Depth::MAX {
                self.entries.swap(kept, index);
                places.swap(kept, index);
                kept += 1;
                continue;
            }
            let entry = &mut self.entries[index];
            pass.moves.went(entry);
            pass.damage.items.push(entry.sprite.bounds);
            if let Some(palette) = &mut self.palette {
                palette.remove(&entry.wishes);
            }
            if let Some(shown_as) = entry.shown {
                let sprite = core::mem::take(&mut entry.sprite);
                self.retired.push((sprite, shown_as));
            }
        }
        self.entries.truncate(kept);
        places.truncate(kept);
    }

    fn change(&mut self, depth: Depth, item: &Item, pass: &mut UpdatePass) {
        let entry = &mut self.entries[depth as usize];
        let new = Entry::new(entry.id, item);
        if entry.is_like(&new) {
            return;
        }
        pass.moves.changed(entry, &new);
        let place = |entry: &Entry| entry.is_live.then_some(entry.rect);
        pass.damage.controls |= place(entry) != place(&new);
        self.live_count = self.live_count + usize::from(new.is_live) - usize::from(entry.is_live);
        (entry.rect, entry.is_live, entry.source) = (new.rect, new.is_live, new.source);
        entry.backdrop = 0;
        pass.queue.insert(depth);
        self.renew_wishes(depth, item);
    }

    fn renew_wishes(&mut self, depth: Depth, item: &Item) {
        let entry = &mut self.entries[depth as usize];
        if let Some(palette) = &mut self.palette {
            palette.remove(&entry.wishes);
            entry.wishes = palette.wishes_of(item, self.background).into();
            palette.add(&entry.wishes);
        }
    }

    fn refit_palette(&mut self, pass: &mut UpdatePass) {
        let inks = self.palette.as_mut().and_then(|p| p.refit(self.background));
        if let Some(inks) = inks.filter(|inks| *inks != self.target.inks) {
            self.target.inks = inks;
            pass.queue.clear();
            for (depth, entry) in (0..).zip(&mut self.entries) {
                entry.backdrop = 0;
                pass.queue.insert(depth);
            }
            pass.is_total = true;
        }
    }

    /// Brings an entry's sprite up to date. With `spread`, queues those above that this affects.
    fn lower(&mut self, depth: Depth, item: &Item, spread: bool, pass: &mut UpdatePass) {
        let area = self.target.backdrop_area(item);
        let backdrop = self.backdrop(area, depth, matches!(item.shape, Shape::Picture(_)));
        let digest = backdrop.digest() | 1;

        let number = (self.entries.len() + self.retired.len()) as u32;
        let entry = &mut self.entries[depth as usize];
        let mut changed = [Rect::default(); 2];
        if core::mem::replace(&mut entry.backdrop, digest) != digest {
            let sprite = self.target.lower(entry.id, item, &backdrop);
            if sprite != entry.sprite {
                let old = core::mem::replace(&mut entry.sprite, sprite);
                changed[0] = old.bounds;
                if entry.sprite.bounds != old.bounds {
                    changed[1] = entry.sprite.bounds;
                }
                if let Some(shown_as) = entry.shown.take() {
                    if let Some(index) = &mut self.index {
                        index.relocate(number, Rect::default(), old.bounds);
                    }
                    self.retired.push((old, shown_as));
                }
            }
        }
        let reach = entry.rect.intersection(self.target.screen);
        let reach = reach.union(entry.sprite.bounds).union(area);
        if let Some(index) = &mut self.index {
            index.relocate(depth, entry.reach, reach);
        }
        entry.reach = reach;
        let has_stamps = !entry.sprite.stamps.is_empty() || entry.sprite.offer.is_some();
        self.stamped.set(depth, has_stamps);
        self.unsettled.insert(depth);

        pass.offers.insert(depth);
        for area in changed.into_iter().filter(|area| !area.is_empty()) {
            pass.damage.items.push(area);
            if !pass.is_total {
                pass.damage.areas.push(area);
            }
            for other in if spread {
                self.within(area)
            } else {
                Vec::new()
            } {
                pass.offers.insert(other);
                if other > depth {
                    pass.queue.insert(other);
                }
            }
        }
    }

    fn choose_natives(&mut self, pass: &mut UpdatePass) {
        for &depth in pass.offers.iter() {
            let offer = self.entry(depth).sprite.offer.as_deref().filter(|offer| {
                let area = offer.stamp.bounds;
                let covers = |&other: &Depth| {
                    other > depth && self.entry(other).sprite.bounds.intersects(area)
                };
                !self.within(area).iter().any(covers)
            });
            let is_key = offer.map(Offer::is_key);
            self.keys.set(depth, is_key == Some(true));
            self.bars.set(depth, is_key == Some(false));
        }
        let mut natives = SortedSet::default();
        for &depth in self.bars.iter().take(self.target.caps.bars) {
            natives.insert(depth);
        }
        if self.has_native_keys() {
            for &depth in self.keys.iter() {
                natives.set(
                    depth,
                    self.touch_lock != TouchLock::Key(self.entry(depth).id),
                );
            }
        }
        let before = core::mem::replace(&mut self.natives, natives);
        for depths in [&self.natives, &before] {
            for &depth in depths.iter() {
                let entry = &mut self.entries[depth as usize];
                let is_native = self.natives.contains(&depth);
                if core::mem::replace(&mut entry.is_native, is_native) != is_native {
                    pass.damage.areas.push(entry.reach);
                    self.unsettled.insert(depth);
                }
            }
        }
    }
}
