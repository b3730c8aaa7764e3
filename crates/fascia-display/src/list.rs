//! The retained list and its journal of changes.

use core::hash::BuildHasher;

use fascia_portable::prelude::*;
use fascia_portable::{Feature, FxBuildHasher, HashSet, linked};
use hashbrown::HashTable;

use crate::{Color, Item, Rect, Shape};

/// Everything on the screen, from the bottom layer to the top.
///
/// It is kept between frames and notes what changed, so that the work of a frame follows the
/// size of the change and not that of the screen.
#[derive(Debug, Clone)]
pub struct DisplayList {
    screen: Rect,
    background: Color,
    page: PageId,
    /// The items and their ids, both from the bottom layer to the top.
    items: Vec<Item>,
    order: Vec<ItemId>,
    /// The index of each id in `order`.
    layers: HashTable<u32>,
    changes: Changes,
}

/// An item's identity. It lasts across updates, reloads, and leaving a screen and returning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ItemId(pub u64);

/// Which screen a list shows. A back end may keep a page that was left, in case it returns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PageId(pub u64);

/// What may differ since the changes were last taken.
#[derive(Debug, Clone, Default)]
pub struct Changes {
    /// Items came, went or changed places, or the page or background changed: compare everything.
    pub structure: bool,
    /// Otherwise, the only items that changed.
    pub items: HashSet<ItemId>,
}

impl Changes {
    /// Changes that ask for everything to be compared.
    pub fn everything() -> Self {
        Self {
            structure: true,
            items: HashSet::default(),
        }
    }

    /// Whether nothing changed.
    pub fn is_empty(&self) -> bool {
        !self.structure && self.items.is_empty()
    }
}

impl DisplayList {
    /// An empty black screen.
    pub fn new(width: u16, height: u16) -> Self {
        Self {
            screen: Rect::new(0, 0, width.into(), height.into()),
            background: Color::BLACK,
            page: PageId::default(),
            items: Vec::new(),
            order: Vec::new(),
            layers: HashTable::new(),
            changes: Changes::everything(),
        }
    }

    /// The whole screen.
    pub fn screen(&self) -> Rect {
        self.screen
    }

    /// The opaque colour beneath every item.
    pub fn background(&self) -> Color {
        self.background
    }

    /// The screen that is shown.
    pub fn page(&self) -> PageId {
        self.page
    }

    /// One item.
    pub fn get(&self, id: ItemId) -> Option<&Item> {
        self.items.get(self.layer(id)?)
    }

    /// An item's index in [`order`](Self::order).
    pub fn layer(&self, id: ItemId) -> Option<usize> {
        let is_it = |&layer: &u32| self.order.get(layer as usize) == Some(&id);
        let found = self.layers.find(FxBuildHasher.hash_one(id), is_it);
        found.map(|&layer| layer as usize)
    }

    /// The ids from the bottom layer to the top.
    pub fn order(&self) -> &[ItemId] {
        &self.order
    }

    /// The items from the bottom layer to the top.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (ItemId, &Item)> {
        self.order.iter().copied().zip(&self.items)
    }

    /// The items beneath one, from the nearest down.
    pub fn beneath(&self, id: ItemId) -> impl Iterator<Item = (ItemId, &Item)> {
        let order = &self.order[..self.layer(id).unwrap_or(0)];
        order.iter().copied().zip(&self.items).rev()
    }

    /// Sets the colour beneath every item.
    pub fn set_background(&mut self, color: Color) {
        self.changes.structure |= self.background != color;
        self.background = color;
    }

    /// Sets the screen that is shown.
    pub fn set_page(&mut self, page: PageId) {
        self.changes.structure |= self.page != page;
        self.page = page;
    }

    /// Changes an item in its layer, or adds a new one on top.
    pub fn set(&mut self, id: ItemId, mut item: Item) {
        let layer = self.layer(id);
        if layer.is_some_and(|layer| self.items[layer] == item) {
            return;
        }
        if let Shape::Text(text) = &mut item.shape {
            text.fields.shrink_to_fit();
        }
        if let Some(layer) = layer {
            self.items[layer] = item;
            self.changes.items.insert(id);
            return;
        }
        // Items are large, so their room grows by a quarter and is not doubled.
        if self.items.len() == self.items.capacity() {
            self.items.reserve_exact(self.items.len() / 4 + 2);
        }
        self.items.push(item);
        self.order.push(id);
        self.index(self.order.len() - 1);
        self.changes.structure = true;
    }

    /// Makes `items` the whole content, from the bottom layer to the top. Ids must not repeat.
    pub fn set_all(&mut self, items: impl IntoIterator<Item = (ItemId, Item)>) {
        let mut order = Vec::with_capacity(self.order.len());
        for (id, item) in items {
            self.set(id, item);
            order.push(id);
        }
        self.set_order(order);
    }

    /// Keeps only the items in `order`, from the bottom layer to the top. An id that is not in
    /// the list, or that repeats, is passed over.
    pub fn set_order(&mut self, order: Vec<ItemId>) {
        if order == self.order {
            return;
        }
        const DROPPED: usize = usize::MAX;
        let (mut targets, mut count) = (vec![DROPPED; self.order.len()], 0);
        for id in order {
            if let Some(layer) = self.layer(id).filter(|&layer| targets[layer] == DROPPED) {
                (targets[layer], count) = (count, count + 1);
            }
        }
        // Each swap puts one item on its layer for good.
        for layer in 0..targets.len() {
            while targets[layer] != layer && targets[layer] != DROPPED {
                let target = targets[layer];
                targets.swap(layer, target);
                self.items.swap(layer, target);
                self.order.swap(layer, target);
            }
        }
        for id in self.order.drain(count..) {
            self.changes.items.remove(&id);
        }
        self.items.truncate(count);
        self.layers.clear();
        (0..count).for_each(|layer| self.index(layer));
        self.changes.structure = true;
    }

    fn index(&mut self, layer: usize) {
        let hash = |&layer: &u32| FxBuildHasher.hash_one(self.order[layer as usize]);
        (self.layers).insert_unique(hash(&(layer as u32)), layer as u32, hash);
    }

    /// Whether anything changed since the changes were last taken.
    pub fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    /// Hands over the journal and starts a new one.
    pub fn take_changes(&mut self) -> Changes {
        // Firmware keeps the room for its largest screen, which spares its heap the holes.
        if self.changes.structure && linked(Feature::Desktop) {
            self.items.shrink_to_fit();
            self.order.shrink_to_fit();
        }
        core::mem::take(&mut self.changes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_order_keeps_each_item_with_its_id() {
        let mut list = DisplayList::new(100, 100);
        let item = |id: u64| Item::new(Rect::new(id as i32, 0, 1, 1), Shape::Area);
        list.set_all((0..7).map(|id| (ItemId(id), item(id))));
        list.take_changes();
        list.set_order(list.order().to_vec());
        assert!(!list.has_changes());
        list.set_order([6, 2, 9, 0, 2, 4].map(ItemId).into());
        assert!(list.take_changes().structure);
        assert_eq!(list.order(), [6, 2, 0, 4].map(ItemId));
        for id in 0..7 {
            let expected = (id % 2 == 0).then(|| item(id));
            assert_eq!(list.get(ItemId(id)), expected.as_ref());
        }
    }
}
