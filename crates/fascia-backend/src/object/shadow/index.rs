//! Finding objects by an item or by a picture.

use fascia_portable::HashMap;
use fascia_portable::prelude::*;

/// The ids under each key.
#[derive(Default)]
pub struct IdIndex(HashMap<u64, Vec<u16>>);

impl IdIndex {
    pub fn get(&self, key: u64) -> &[u16] {
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The caller must add an id.
    pub fn entry(&mut self, key: u64) -> &mut Vec<u16> {
        self.0.entry(key).or_default()
    }

    pub fn remove(&mut self, key: u64, id: u16) {
        if let Some(ids) = self.0.get_mut(&key) {
            ids.retain(|&other| other != id);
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
            ids.retain(|&id| keep(id));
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
