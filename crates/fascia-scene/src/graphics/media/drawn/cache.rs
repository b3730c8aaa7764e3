//! What was costly to make, kept within a budget.
//!
//! The budget is in bytes, as one picture can outweigh thousands of glyphs.

use core::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use fascia_portable::HashMap;

/// What an entry costs beside its value.
const OVERHEAD: usize = 128;

/// Values by key, shared by its clones. It has two generations: when the young one has used half
/// the budget, what was not asked for since the last such time is dropped.
pub(super) struct GenerationalCache<K, V>(Arc<Mutex<Generations<K, V>>>);

struct Generations<K, V> {
    young: HashMap<K, (V, usize)>,
    old: HashMap<K, (V, usize)>,
    young_bytes: usize,
    budget: usize,
}

impl<K: Hash + Eq, V: Clone> GenerationalCache<K, V> {
    pub fn new(budget: usize) -> Self {
        let (young, old) = Default::default();
        Self(Arc::new(Mutex::new(Generations {
            young,
            old,
            young_bytes: 0,
            budget,
        })))
    }

    /// The value for `key`. If there is none, `make` gives it and its size in bytes.
    pub fn get(&self, key: K, make: impl FnOnce() -> (V, usize)) -> V {
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((value, _)) = cache.young.get(&key) {
            return value.clone();
        }
        let (value, bytes) = cache.old.remove(&key).unwrap_or_else(make);
        if cache.young_bytes + bytes > cache.budget / 2 {
            cache.old = core::mem::take(&mut cache.young);
            cache.young_bytes = 0;
        }
        cache.young_bytes += bytes + OVERHEAD;
        cache.young.insert(key, (value.clone(), bytes));
        value
    }
}

impl<K, V> Clone for GenerationalCache<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_in_use_and_stays_within_its_budget() {
        let cache = GenerationalCache::new(10_000);
        let mut made = 0;
        for key in 1..1000 {
            cache.get(key, || (key, 1000));
            cache.get(0, || {
                made += 1;
                (0, 1000)
            });
        }
        let generations = cache.0.lock().unwrap();
        assert_eq!(made, 1);
        assert!(generations.young.len() + generations.old.len() <= 10);
    }
}
