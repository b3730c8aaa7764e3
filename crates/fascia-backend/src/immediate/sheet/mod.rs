//! The picture that the display list asks for, kept up to date by its changes.

mod index;
mod moves;
mod render;

use alloc::collections::BTreeSet;

use fascia_display::{Changes, Color, DisplayList, Item, ItemId, Rect, Shape};
use fascia_panel::Colors;
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

use super::grid::Grid;
use super::ground::Ground;
use super::lower::Target;
use super::palette::{self, Palette, Wish};
use super::sprite::{Offer, Sprite, Stamp, StampKind};
use index::Index;
pub(super) use moves::Move;
use moves::Moves;
pub(super) use render::Spot;

/// An item's place in the list, from 0 at the bottom.
pub(super) type Depth = u32;

/// Every item's sprite, and the pixels that they make together.
#[derive(Debug)]
pub(super) struct Sheet {
    pub target: Target,
    /// What each pixel should show.
    pub wanted: Grid<Spot>,
    background: Color,
    palette: Option<Palette>,
    entries: Vec<Entry>,
    depths: HashMap<ItemId, Depth>,
    index: Index,
    /// The entries that have a stamp or an offer.
    stamped: BTreeSet<Depth>,
    /// The entries whose offer nothing covers.
    bars: BTreeSet<Depth>,
    keys: BTreeSet<Depth>,
    /// The entries whose offer was taken, in order.
    natives: Vec<Depth>,
    live_count: usize,
    hold: Hold,
}

/// What a finger on a control rules out. Removing its touch area would lose its release.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Hold {
    #[default]
    Nothing,
    /// This item's old key has to stay, so the host draws the item.
    Key(ItemId),
    /// The free area has to stay, so the host draws every button.
    FreeArea,
}

#[derive(Debug)]
struct Entry {
    id: ItemId,
    item: Item,
    wishes: Vec<Wish>,
    /// What `sprite` was made for, or `None` if it has to be made again.
    ground: Option<Ground>,
    sprite: Sprite,
    /// Where the index has it: around its box and its sprite.
    reach: Rect,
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
    /// The proportional texts of the old sprites, which new ones may overwrite.
    pub old_words: Vec<Stamp>,
    /// Whether [`Sheet::free_controls`] may have changed.
    pub controls: bool,
}

impl Damage {
    /// Notes that a sprite is no longer wanted.
    fn retire(&mut self, sprite: Sprite) {
        let is_words = |stamp: &Stamp| matches!(stamp.kind, StampKind::Words(_));
        self.old_words
            .extend(sprite.stamps.into_iter().filter(is_words));
    }
}

/// An update under way.
#[derive(Default)]
struct Pass {
    /// The entries to look at, lowest first.
    queue: BTreeSet<Depth>,
    /// The entries whose offer may have become free or covered.
    offers: BTreeSet<Depth>,
    moves: Moves,
    damage: Damage,
}

impl Sheet {
    pub fn new(target: Target) -> Self {
        let has_palette = target.traits.model.colors == Colors::Palette16;
        Self {
            wanted: Grid::new(target.screen, Spot::bare(0)),
            index: Index::new(target.screen),
            target,
            background: Color::BLACK,
            palette: has_palette.then(Palette::default),
            entries: Vec::new(),
            depths: HashMap::default(),
            stamped: BTreeSet::new(),
            bars: BTreeSet::new(),
            keys: BTreeSet::new(),
            natives: Vec::new(),
            live_count: 0,
            hold: Hold::Nothing,
        }
    }

    /// Follows `list`.
    pub fn update(&mut self, list: &DisplayList, changes: &Changes, hold: Hold) -> Damage {
        let mut pass = Pass::default();
        let had_free_area = self.needs_free_area();
        self.hold = hold;
        if changes.structure {
            self.rebuild(list, &mut pass);
        } else {
            for &id in &changes.items {
                if let (Some(&depth), Some(item)) = (self.depths.get(&id), list.get(id)) {
                    self.change(depth, item, &mut pass);
                }
            }
        }
        self.refit_palette(&mut pass);
        let everything = pass.queue.len() == self.entries.len();
        while let Some(depth) = pass.queue.pop_first() {
            self.lower(depth, !everything, &mut pass);
        }
        self.choose_natives(&mut pass);

        let mut damage = pass.damage;
        damage.controls |= changes.structure || self.needs_free_area() != had_free_area;
        if damage.areas.contains(&self.target.screen) {
            damage.areas = vec![self.target.screen];
        }
        damage.areas.dedup();
        for &area in &damage.areas {
            self.render(area);
        }
        damage.moves = pass.moves.likeliest();
        damage
    }

    /// What the last update had to allow for.
    pub fn hold(&self) -> Hold {
        self.hold
    }

    /// The widgets that the panel draws.
    pub fn natives(&self) -> impl Iterator<Item = &Offer> {
        let offer = |&depth: &Depth| self.entry(depth).sprite.offer.as_ref();
        self.natives.iter().filter_map(offer)
    }

    /// Whether there are live items that are not the panel's own keys.
    pub fn needs_free_area(&self) -> bool {
        self.live_count > 0 && !self.has_native_keys()
    }

    /// The item with this id, if it takes touches.
    pub fn live(&self, id: ItemId) -> Option<&Item> {
        let item = &self.entry(*self.depths.get(&id)?).item;
        item.is_live().then_some(item)
    }

    /// The items that take touches through the free area, lowest first.
    pub fn free_controls(&self) -> Vec<(ItemId, Rect)> {
        if !(self.target.traits.model.has_touch() && self.needs_free_area()) {
            return Vec::new();
        }
        let live = self.entries.iter().filter(|entry| entry.item.is_live());
        live.map(|entry| (entry.id, entry.item.rect)).collect()
    }

    fn entry(&self, depth: Depth) -> &Entry {
        &self.entries[depth as usize]
    }

    /// The entries that reach into `area`, lowest first.
    fn within(&self, area: Rect) -> Vec<Depth> {
        let mut near = self.index.near(area);
        near.retain(|&depth| self.entry(depth).reach.intersects(area));
        near
    }

    /// The panel's keys are used only if they serve every live item. Its manuals do not say what
    /// happens where a key and a free area overlap, or when a finger leaves a free area.
    fn has_native_keys(&self) -> bool {
        self.hold != Hold::FreeArea
            && self.keys.len() == self.live_count
            && self.live_count <= self.target.traits.keys
    }

    /// Takes a new order of items, keeping the sprites of those that stay.
    fn rebuild(&mut self, list: &DisplayList, pass: &mut Pass) {
        let mut old: Vec<Option<Entry>> = self.entries.drain(..).map(Some).collect();
        let depths = core::mem::take(&mut self.depths);
        let same_background = self.background == list.background();
        self.background = list.background();
        self.index = Index::new(self.target.screen);
        (self.stamped, self.bars, self.keys) = Default::default();
        self.natives.clear();
        let mut highest = 0;
        for (depth, (id, item)) in (0..).zip(list.iter()) {
            self.depths.insert(id, depth);
            pass.queue.insert(depth);
            let was = depths.get(&id).copied();
            let Some(entry) = was.and_then(|was| old[was as usize].take()) else {
                pass.moves.came(item);
                self.entries.push(Entry {
                    id,
                    item: item.clone(),
                    wishes: Vec::new(),
                    ground: None,
                    sprite: Sprite::default(),
                    reach: Rect::default(),
                });
                self.renew_wishes(depth);
                continue;
            };
            if was < Some(highest) {
                pass.damage.items.push(entry.sprite.bounds);
            }
            highest = highest.max(was.unwrap_or(0));
            let reach = Rect::default();
            self.entries.push(Entry { reach, ..entry });
            self.change(depth, item, pass);
            if !same_background {
                self.renew_wishes(depth);
            }
        }
        for gone in old.into_iter().flatten() {
            pass.moves.went(&gone.item, gone.sprite.bounds);
            pass.damage.items.push(gone.sprite.bounds);
            if let Some(palette) = &mut self.palette {
                palette.remove(&gone.wishes);
            }
            pass.damage.retire(gone.sprite);
        }
        let live = self.entries.iter().filter(|entry| entry.item.is_live());
        self.live_count = live.count();
        pass.damage.areas.push(self.target.screen);
    }

    fn change(&mut self, depth: Depth, item: &Item, pass: &mut Pass) {
        let entry = &mut self.entries[depth as usize];
        if entry.item == *item {
            return;
        }
        pass.moves.changed(&entry.item, item, entry.sprite.bounds);
        let place = |item: &Item| item.is_live().then_some(item.rect);
        pass.damage.controls |= place(&entry.item) != place(item);
        self.live_count += usize::from(item.is_live());
        self.live_count -= usize::from(entry.item.is_live());
        entry.item = item.clone();
        entry.ground = None;
        pass.queue.insert(depth);
        self.renew_wishes(depth);
    }

    fn renew_wishes(&mut self, depth: Depth) {
        let entry = &mut self.entries[depth as usize];
        if let Some(palette) = &mut self.palette {
            palette.remove(&entry.wishes);
            entry.wishes = palette::wishes(&entry.item, self.background);
            palette.add(&entry.wishes);
        }
    }

    fn refit_palette(&mut self, pass: &mut Pass) {
        let inks = self.palette.as_mut().and_then(|p| p.refit(self.background));
        if let Some(inks) = inks.filter(|inks| *inks != self.target.inks) {
            self.target.inks = inks;
            for (depth, entry) in (0..).zip(&mut self.entries) {
                entry.ground = None;
                pass.queue.insert(depth);
            }
            pass.damage.areas.push(self.target.screen);
        }
    }

    /// Brings an entry's sprite up to date. With `spread`, queues those above that this affects.
    fn lower(&mut self, depth: Depth, spread: bool, pass: &mut Pass) {
        let footing = self.target.footing(&self.entry(depth).item);
        let near = self.within(footing);
        let beneath = near.iter().rev().filter(|&&other| other < depth);
        let sprites = beneath.map(|&other| &self.entry(other).sprite);
        let background = self.target.inks.nearest(self.background);
        let is_picture = matches!(self.entry(depth).item.shape, Shape::Picture(_));
        let ground = Ground::survey(footing, sprites, background, is_picture);

        let entry = &mut self.entries[depth as usize];
        let mut changed = Vec::new();
        if entry.ground.as_ref() != Some(&ground) {
            let sprite = self.target.lower(entry.id, &entry.item, &ground);
            if sprite != entry.sprite {
                changed = vec![entry.sprite.bounds, sprite.bounds];
                changed.dedup();
                pass.damage
                    .retire(core::mem::replace(&mut entry.sprite, sprite));
            }
            entry.ground = Some(ground);
        }
        let reach = entry.item.rect.intersection(self.target.screen);
        let reach = reach.union(entry.sprite.bounds).union(footing);
        self.index.relocate(depth, entry.reach, reach);
        entry.reach = reach;
        let has_stamps = !entry.sprite.stamps.is_empty() || entry.sprite.offer.is_some();
        set_member(&mut self.stamped, depth, has_stamps);

        pass.offers.insert(depth);
        for &area in changed.iter().filter(|_| spread) {
            let near = self.within(area);
            pass.queue
                .extend(near.iter().filter(|&&other| other > depth));
            pass.offers.extend(near);
        }
        pass.damage.areas.extend(&changed);
        pass.damage.items.extend(changed);
    }

    fn choose_natives(&mut self, pass: &mut Pass) {
        for &depth in &pass.offers {
            let offer = self.entry(depth).sprite.offer.as_ref().filter(|offer| {
                let area = offer.stamp.bounds;
                let mut above = self.within(area).into_iter().filter(|&other| other > depth);
                !above.any(|other| self.entry(other).sprite.bounds.intersects(area))
            });
            let is_key = offer.map(Offer::is_key);
            set_member(&mut self.keys, depth, is_key == Some(true));
            set_member(&mut self.bars, depth, is_key == Some(false));
        }
        let bars = self.bars.iter().take(self.target.traits.bars);
        let mut natives: Vec<Depth> = bars.copied().collect();
        if self.has_native_keys() {
            let is_free = |&&depth: &&Depth| self.hold != Hold::Key(self.entry(depth).id);
            natives.extend(self.keys.iter().filter(is_free));
            natives.sort_unstable();
        }
        let came = natives.iter().filter(|depth| !self.natives.contains(depth));
        let went = self.natives.iter().filter(|depth| !natives.contains(depth));
        let areas = came.chain(went).map(|&depth| self.entry(depth).reach);
        pass.damage.areas.extend(areas);
        self.natives = natives;
    }
}

fn set_member(set: &mut BTreeSet<Depth>, depth: Depth, member: bool) {
    if member {
        set.insert(depth);
    } else {
        set.remove(&depth);
    }
}
