//! Which objects show which items.

use fascia_display::{ItemId, PageId};

use super::index::IdIndex;
use super::objects::Objects;
use crate::object::lower::Owner;

/// The most objects on a page whose overlaps are worked out. Larger pages keep the exact order.
pub const SMALL_PAGE: usize = 256;

/// The objects that show the list. All others wait in the cache.
#[derive(Default)]
pub struct Page {
    pub id: PageId,
    /// Each item's objects, from the bottom up.
    pub items: IdIndex,
    /// Whether the panel has its objects in exactly the order of the list.
    pub ordered: bool,
}

impl Page {
    pub fn is_small(&self) -> bool {
        self.items.keys().len() <= SMALL_PAGE
    }

    pub fn objects_of(&self, item: ItemId) -> &[u16] {
        self.items.get(item.0)
    }

    pub fn object_of(&self, owner: Owner, objects: &Objects) -> Option<u16> {
        let id = *self.objects_of(owner.item).get(owner.index)?;
        (objects[id].owner == owner).then_some(id)
    }
}
