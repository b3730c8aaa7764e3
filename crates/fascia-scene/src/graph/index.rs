//! Objects in the order of a number: a hash to find them by, or a depth to queue them by.

use fascia_portable::prelude::*;

use super::ObjectKey;

const CHUNK: usize = 32;
/// An index that is empty keeps room for this many entries, so that one change allocates nothing.
const SPARE: usize = 4;

type NumberedKey = (u64, ObjectKey);

/// A sorted set, in chunks so that an insertion moves little. It serves wherever the scene would
/// need a `BTreeSet` or a map of sets, each of which costs firmware kilobytes.
#[derive(Default)]
pub(crate) struct Index {
    /// None is empty, unless it is the only one.
    chunks: Vec<Vec<NumberedKey>>,
}

impl Index {
    pub fn is_empty(&self) -> bool {
        self.chunks.first().is_none_or(Vec::is_empty)
    }

    pub fn contains(&self, number: u64, key: ObjectKey) -> bool {
        self.search((number, key)).1.is_ok()
    }

    /// The objects with this number.
    pub fn get(&self, number: u64) -> impl Iterator<Item = ObjectKey> {
        let is_before = |entry: &NumberedKey| entry.0 < number;
        let mut chunk = (self.chunks).partition_point(|chunk| chunk.last().is_some_and(is_before));
        let mut at = (self.chunks.get(chunk)).map_or(0, |first| first.partition_point(is_before));
        core::iter::from_fn(move || {
            if at == self.chunks.get(chunk)?.len() {
                (chunk, at) = (chunk + 1, 0);
            }
            let &(own, key) = self.chunks.get(chunk)?.get(at)?;
            at += 1;
            (own == number).then_some(key)
        })
    }

    pub fn keys(&self) -> impl Iterator<Item = ObjectKey> {
        self.chunks.iter().flatten().map(|entry| entry.1)
    }

    pub fn insert(&mut self, number: u64, key: ObjectKey) {
        let (index, Err(at)) = self.search((number, key)) else {
            return;
        };
        if self.chunks.is_empty() {
            self.chunks = vec![Vec::new()];
        }
        let chunk = &mut self.chunks[index];
        if chunk.len() == chunk.capacity() {
            chunk.reserve_exact(SPARE);
        }
        chunk.insert(at, (number, key));
        if chunk.len() == CHUNK {
            let upper = chunk.split_off(CHUNK / 2);
            chunk.shrink_to_fit();
            self.chunks.insert(index + 1, upper);
        }
    }

    pub fn remove(&mut self, number: u64, key: ObjectKey) {
        if let (index, Ok(at)) = self.search((number, key)) {
            self.take(index, at);
        }
    }

    pub fn pop_first(&mut self) -> Option<ObjectKey> {
        (!self.is_empty()).then(|| self.take(0, 0))
    }

    pub fn pop_last(&mut self) -> Option<ObjectKey> {
        let at = self.chunks.last()?.len().checked_sub(1)?;
        Some(self.take(self.chunks.len() - 1, at))
    }

    /// The chunk that an entry belongs in, and its place there.
    fn search(&self, entry: NumberedKey) -> (usize, Result<usize, usize>) {
        let Some((_, others)) = self.chunks.split_last() else {
            return (0, Err(0));
        };
        let index = others.partition_point(|chunk| chunk.last() < Some(&entry));
        (index, self.chunks[index].binary_search(&entry))
    }

    fn take(&mut self, index: usize, at: usize) -> ObjectKey {
        let is_alone = self.chunks.len() == 1;
        let chunk = &mut self.chunks[index];
        let (_, key) = chunk.remove(at);
        if chunk.is_empty() && !is_alone {
            self.chunks.remove(index);
        } else if chunk.is_empty() && chunk.capacity() > SPARE {
            self.chunks = Vec::new();
        }
        key
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;

    use slotmap::SlotMap;

    use super::*;

    #[test]
    fn agrees_with_a_btree() {
        let mut slots = SlotMap::<ObjectKey, ()>::default();
        let keys = Vec::from_iter((0..90).map(|_| slots.insert(())));
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut index, mut model) = (Index::default(), BTreeSet::new());
        for step in 0..12_000 {
            let (number, key) = (rng.u64(..6), keys[rng.usize(..keys.len())]);
            // It fills and drains in turn.
            match rng.u8(..if step / 1500 % 2 == 0 { 16 } else { 4 }) {
                0 => assert_eq!(index.pop_first(), model.pop_first().map(|(_, key)| key)),
                1 => assert_eq!(index.pop_last(), model.pop_last().map(|(_, key)| key)),
                2 => {
                    index.remove(number, key);
                    model.remove(&(number, key));
                }
                _ => {
                    index.insert(number, key);
                    model.insert((number, key));
                }
            }
            let with_number = model.iter().filter(|entry| entry.0 == number);
            assert!(index.get(number).eq(with_number.map(|entry| entry.1)));
            assert_eq!(
                index.contains(number, keys[0]),
                model.contains(&(number, keys[0]))
            );
            assert_eq!(index.is_empty(), model.is_empty());
        }
    }
}
