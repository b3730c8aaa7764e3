//! The cache: objects that left the picture wait above the screen, in case they return.
//!
//! Moving an object away hides it and keeps it from touches with one command, whatever the panel
//! makes of a hidden button or group. To come back is an ordinary move.

use fascia_display::ItemId;
use fascia_portable::prelude::*;

use super::index::IdIndex;
use super::objects::ShadowObject;

/// About how many bytes of the panel's memory the cache may take, if the panel has plenty.
const BUDGET: usize = 768 << 10;
/// The most looks that are kept of one part. Ten figures and a sign or two fit.
pub const MOST_PICTURES: usize = 12;
pub const MOST_LOOKS: usize = 5;

pub struct ObjectCache {
    /// About how many bytes of the panel's memory it may take.
    pub budget: usize,
    /// The weight that the panel has room for, once it has said so.
    pub capacity: Option<usize>,
    /// Its objects, under each item that they have shown. The oldest come first.
    by_item: IdIndex,
    /// Its objects with the times at which they came, sorted.
    by_age: Vec<(u64, u16)>,
    weight: usize,
    clock: u64,
}

impl Default for ObjectCache {
    fn default() -> Self {
        Self {
            budget: BUDGET,
            capacity: None,
            by_item: IdIndex::default(),
            by_age: Vec::new(),
            weight: 0,
            clock: 0,
        }
    }
}

impl ObjectCache {
    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty()
    }

    /// About how many bytes of the panel's memory its objects take.
    pub fn weight(&self) -> usize {
        self.weight
    }

    /// Its objects, the oldest first. Those that came together have the same time.
    pub fn by_age(&self) -> &[(u64, u16)] {
        &self.by_age
    }

    /// The objects that have shown a part of this item, the oldest first.
    pub fn objects_of(&self, item: ItemId) -> &[u16] {
        self.by_item.get(item.0)
    }

    pub fn clear(&mut self) {
        self.by_item.clear();
        self.by_age.clear();
        self.weight = 0;
    }

    /// The time for the objects that come next.
    pub fn advance(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    pub fn insert(&mut self, id: u16, since: u64, object: &ShadowObject) {
        self.by_age.insert(self.position(since, id), (since, id));
        self.weight += object.part.look.body.weight();
        for owner in object.owners() {
            self.by_item.push(owner.item.0, id);
        }
    }

    pub fn remove(&mut self, id: u16, since: u64, object: &ShadowObject) {
        self.by_age.remove(self.position(since, id));
        self.weight -= object.part.look.body.weight();
        for owner in object.owners() {
            self.by_item.remove(owner.item.0, id);
        }
    }

    fn position(&self, since: u64, id: u16) -> usize {
        self.by_age.partition_point(|&other| other < (since, id))
    }
}
