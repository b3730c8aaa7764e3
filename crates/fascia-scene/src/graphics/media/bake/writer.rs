//! Packing records as `baked::Archive` reads them.

use std::collections::{BTreeMap, HashMap};

use fascia_portable::prelude::*;

use super::super::baked::RecordKey;

/// Records, of which equal ones are stored once.
#[derive(Default, Clone)]
pub(super) struct ArchiveWriter {
    records: Vec<u8>,
    offsets: HashMap<Vec<u8>, u32>,
    keys: BTreeMap<([u32; 4], String), u32>,
}

/// The content of one record.
#[derive(Default)]
pub(super) struct RecordWriter(pub Vec<u8>);

impl ArchiveWriter {
    /// Stores a record without a key, and gives the number by which another links to it.
    pub fn store(&mut self, content: Vec<u8>) -> i32 {
        let records = &mut self.records;
        *self.offsets.entry(content).or_insert_with_key(|content| {
            let offset = records.len() as u32;
            records.extend(RecordWriter::of([content.len() as i32]).0);
            records.extend(content);
            offset
        }) as i32
    }

    pub fn insert(&mut self, key: RecordKey, RecordWriter(content): RecordWriter) {
        let ((numbers, text), offset) = (key.parts(), self.store(content));
        self.keys.insert((numbers, text.into()), offset as u32);
    }

    /// The archive, with the first seed that gives each key a hash of its own.
    pub fn finish(&self) -> Vec<u8> {
        let index = |seed| {
            let entry = |((numbers, text), &offset): (&(_, String), _)| {
                (RecordKey::hash_of(*numbers, text, seed), offset)
            };
            let index = BTreeMap::from_iter(self.keys.iter().map(entry));
            (index.len() == self.keys.len()).then_some((seed, index))
        };
        let Some((seed, index)) = (0..).find_map(index).filter(|_| !self.keys.is_empty()) else {
            return Vec::new();
        };
        let pairs = [(seed, index.len() as u32)].into_iter().chain(index);
        let numbers = pairs.flat_map(<[u32; 2]>::from).flat_map(u32::to_le_bytes);
        numbers.chain(self.records.iter().copied()).collect()
    }
}

impl RecordWriter {
    pub fn of(numbers: impl IntoIterator<Item = i32>) -> Self {
        let mut record = Self::default();
        record.numbers(numbers);
        record
    }

    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = i32>) {
        for number in numbers {
            let mut bits = (number << 1 ^ number >> 31) as u32;
            while bits >= 0x80 {
                self.0.push(bits as u8 | 0x80);
                bits >>= 7;
            }
            self.0.push(bits as u8);
        }
    }
}
