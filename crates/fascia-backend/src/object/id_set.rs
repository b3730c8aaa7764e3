//! A set of object ids, with one bit for each.

use fascia_portable::prelude::*;

#[derive(Default)]
pub struct IdSet(Vec<u32>);

impl IdSet {
    pub fn contains(&self, id: u16) -> bool {
        let (word, bit) = locate(id);
        self.0.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Returns whether it is new.
    pub fn insert(&mut self, id: u16) -> bool {
        let (word, bit) = locate(id);
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        let is_new = self.0[word] & bit == 0;
        self.0[word] |= bit;
        is_new
    }

    pub fn remove(&mut self, id: u16) {
        let (word, bit) = locate(id);
        if let Some(word) = self.0.get_mut(word) {
            *word &= !bit;
        }
    }

    /// The lowest id from `first` on that it lacks.
    pub fn next_absent(&self, first: u16) -> usize {
        let (mut word, bit) = locate(first);
        let mut passed = bit - 1;
        loop {
            let bits = self.0.get(word).unwrap_or(&0) | passed;
            if bits != u32::MAX {
                return 32 * word + bits.trailing_ones() as usize;
            }
            (word, passed) = (word + 1, 0);
        }
    }
}

fn locate(id: u16) -> (usize, u32) {
    (usize::from(id / 32), 1 << (id % 32))
}
