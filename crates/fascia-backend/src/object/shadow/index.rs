//! Finding objects by an item or by a picture.

use fascia_portable::HashMap;
use fascia_portable::prelude::*;

/// The ids under each key.
#[derive(Default)]
pub struct IdIndex(HashMap<u64, Box<[u16]>>);

impl IdIndex {
    pub fn get(&self, key: u64) -> &[u16] {
        self.0.get(&key).map_or(&[], |ids| ids)
    }

    pub fn push(&mut self, key: u64, id: u16) {
        self.insert(key, usize::MAX, id);
    }

    /// Puts an id at an index among those of `key`, or last.
    pub fn insert(&mut self, key: u64, at: usize, id: u16) {
        let ids = self.0.entry(key).or_default();
        let (before, after) = ids.split_at(at.min(ids.len()));
        *ids = [before, &[id], after].concat().into();
    }

    pub fn remove(&mut self, key: u64, id: u16) {
        if let Some(ids) = self.0.get_mut(&key) {
            retain(ids, &|other| other != id);
            if ids.is_empty() {
                self.remove_all(key);
            }
        }
    }

    pub fn remove_all(&mut self, key: u64) {
        self.0.remove(&key);
    }

    pub fn retain(&mut self, keep: impl Fn(u16) -> bool) {
        self.0.retain(|_, ids| {
            retain(ids, &keep);
            !ids.is_empty()
        });
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn keys(&self) -> impl ExactSizeIterator<Item = u64> {
        self.0.keys().copied()
    }
}

fn retain(ids: &mut Box<[u16]>, keep: &dyn Fn(u16) -> bool) {
    let mut kept = core::mem::take(ids).into_vec();
    kept.retain(|&id| keep(id));
    *ids = kept.into();
}
