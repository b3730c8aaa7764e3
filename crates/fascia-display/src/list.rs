//! The retained list and its journal of changes.

use fascia_portable::prelude::*;
use fascia_portable::{HashMap, HashSet};

use crate::{Color, Item, Rect};

/// Everything on the screen, from the bottom layer to the top.
///
/// It is kept between frames and notes what changed, so that the work of a frame follows the
/// size of the change and not that of the screen.
#[derive(Debug, Clone)]
pub struct DisplayList {
    screen: Rect,
    background: Color,
    page: PageId,
    items: HashMap<ItemId, Item>,
    order: Vec<ItemId>,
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
            items: HashMap::default(),
            order: Vec::new(),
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
        self.items.get(&id)
    }

    /// The ids from the bottom layer to the top.
    pub fn order(&self) -> &[ItemId] {
        &self.order
    }

    /// The items from the bottom layer to the top.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (ItemId, &Item)> {
        self.order
            .iter()
            .filter_map(|id| Some((*id, self.items.get(id)?)))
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
    pub fn set(&mut self, id: ItemId, item: Item) {
        match self.items.get_mut(&id) {
            Some(old) if *old == item => {}
            Some(old) => {
                *old = item;
                self.changes.items.insert(id);
            }
            None => {
                self.items.insert(id, item);
                self.order.push(id);
                self.changes.structure = true;
            }
        }
    }

    /// Makes `items` the whole content, from the bottom layer to the top. Ids must not repeat.
    pub fn set_all(&mut self, items: impl IntoIterator<Item = (ItemId, Item)>) {
        let mut order = Vec::with_capacity(self.order.len());
        for (id, item) in items {
            self.set(id, item);
            order.push(id);
        }
        if order != self.order {
            let kept: HashSet<ItemId> = order.iter().copied().collect();
            self.items.retain(|id, _| kept.contains(id));
            self.changes.items.retain(|id| kept.contains(id));
            self.changes.structure = true;
            self.order = order;
        }
    }

    /// Whether anything changed since the changes were last taken.
    pub fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    /// Hands over the journal and starts a new one.
    pub fn take_changes(&mut self) -> Changes {
        core::mem::take(&mut self.changes)
    }
}
