//! Which objects show which items.

use fascia_display::{ItemId, PageId};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

use super::objects::Objects;
use super::part::Owner;

/// The objects that show the list. All others wait in the cache.
#[derive(Default)]
pub struct Page {
    pub id: PageId,
    /// Each item's objects, from the bottom up.
    pub items: HashMap<ItemId, Vec<u16>>,
    /// Whether the panel has its objects in exactly the order of the list.
    pub ordered: bool,
}

impl Page {
    pub fn objects_of(&self, item: ItemId) -> &[u16] {
        self.items.get(&item).map_or(&[], Vec::as_slice)
    }

    pub fn object_of(&self, owner: Owner, objects: &Objects) -> Option<u16> {
        let id = *self.objects_of(owner.item).get(owner.index)?;
        (objects[id].owner == owner).then_some(id)
    }
}
