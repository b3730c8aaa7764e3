//! The bytes that hold what the compiler drew: records, found by the hash of a key.
//!
//! They start with the hash's seed and the number of keys. Each key's hash and the offset of its
//! record follow, in the order of the hashes, and then the records. All those take four bytes.
//! A record is its length and its content, and its numbers take as few bytes as they need.

use fascia_portable::fnv;

/// What a record is about, and what it holds.
#[derive(Clone, Copy)]
pub(in super::super) enum RecordKey<'a> {
    /// A file's name, and the line and column that it is written at if several files have it: the
    /// file's number.
    Name(&'a str, [u32; 2]),
    /// The picture file with this number: its size, and each drawing of it.
    Picture(u32),
    /// A path by its fingerprint: what was prepared of it.
    Path(u64),
    /// The font with this number: its line.
    Font(u32),
    /// A piece of text in a font, and whether it runs from the right: its extent and its glyphs.
    Piece(u32, &'a str, bool),
    /// Two characters in a font: how much farther apart they stand than their advances say.
    Kerning(u32, [char; 2]),
}

/// Records in flash. Whatever is damaged reads as missing.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Archive(&'static [u8]);

/// What is left of one record.
#[derive(Clone, Copy)]
pub(super) struct RecordReader {
    archive: Archive,
    pub rest: &'static [u8],
}

impl RecordKey<'_> {
    /// FNV-1a of its [`parts`](Self::parts).
    pub fn hash_of(numbers: [u32; 4], text: &str, seed: u32) -> u32 {
        let numbers = numbers.map(u32::to_le_bytes);
        let hash = fnv::bytes(fnv::START ^ u64::from(seed), numbers.as_flattened());
        fnv::bytes(hash, text.as_bytes()) as u32
    }

    pub fn parts(&self) -> ([u32; 4], &str) {
        match *self {
            Self::Name(name, [line, column]) => ([0, line, column, 0], name),
            Self::Picture(file) => ([1, file, 0, 0], ""),
            Self::Path(print) => ([2, print as u32, (print >> 32) as u32, 0], ""),
            Self::Font(font) => ([3, font, 0, 0], ""),
            Self::Piece(font, text, right_to_left) => ([4, font, right_to_left.into(), 0], text),
            Self::Kerning(font, [left, right]) => ([5, font, left.into(), right.into()], ""),
        }
    }
}

impl Archive {
    pub fn new(bytes: &'static [u8]) -> Self {
        Self(bytes)
    }

    pub(super) fn find(self, key: RecordKey) -> Option<RecordReader> {
        let halves = |&[a, b, c, d, e, f, g, h]: &[u8; 8]| {
            [[a, b, c, d], [e, f, g, h]].map(u32::from_le_bytes)
        };
        let (head, rest) = self.0.as_chunks().0.split_first()?;
        let [seed, count] = halves(head);
        let (index, (numbers, text)) = (rest.get(..count as usize)?, key.parts());
        let hash = RecordKey::hash_of(numbers, text, seed);
        let at = index.binary_search_by_key(&hash, |entry| halves(entry)[0]);
        self.record(count, halves(&index[at.ok()?])[1])
    }

    /// Offsets count from the end of the index, which has `count` keys.
    fn record(self, count: u32, offset: u32) -> Option<RecordReader> {
        let records = self.0.get(8..)?.get((count as usize).checked_mul(8)?..)?;
        let mut record = RecordReader {
            archive: self,
            rest: records.get(offset as usize..)?,
        };
        let length = record.number()?;
        record.rest = record.rest.get(..length as usize)?;
        Some(record)
    }
}

impl RecordReader {
    /// Seven bits a byte, the lowest first, with the sign in the lowest bit of all.
    pub fn number(&mut self) -> Option<i32> {
        let mut bits = 0;
        for shift in [0, 7, 14, 21, 28] {
            let [byte] = self.bytes()?;
            bits |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some((bits >> 1) as i32 ^ -((bits & 1) as i32));
            }
        }
        None
    }

    /// Numbers of pixels, which no sum can make overflow.
    pub fn pixels<const N: usize>(&mut self) -> Option<[i32; N]> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = i16::try_from(self.number()?).ok()?.into();
        }
        Some(numbers)
    }

    pub fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    /// The record whose offset comes next.
    pub fn link(&mut self) -> Option<Self> {
        let count = u32::from_le_bytes(*self.archive.0.get(4..)?.first_chunk()?);
        self.archive.record(count, self.number()? as u32)
    }
}
