//! A zlib compressor that needs no memory but the row above.
//!
//! It repeats the byte before or the bytes above, in deflate's fixed code (RFC 1950 and 1951).
//! That finds the flat parts of icons and codes. A full compressor does better, but takes 300 KB.

use fascia_portable::prelude::*;

const SHORTEST_MATCH: usize = 3;
/// One less than deflate allows, as that length has a code of its own.
const LONGEST_MATCH: usize = 257;
const FARTHEST_MATCH: usize = 1 << 15;
const END_OF_BLOCK: usize = 256;
const ADLER_MODULUS: u32 = 65_521;

/// A zlib stream in the making.
pub(super) struct RowDeflater {
    bytes: Vec<u8>,
    /// How many bits of the last byte are free.
    room: u32,
    above: Vec<u8>,
    checksum: [u32; 2],
}

impl RowDeflater {
    pub fn new() -> Self {
        // The header, and the three bits that open a last block in the fixed code.
        Self {
            bytes: vec![0x78, 0x01, 0b011],
            room: 5,
            above: Vec::new(),
            checksum: [1, 0],
        }
    }

    /// The bytes so far.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Adds a row. All must have one length.
    pub fn push(&mut self, row: &[u8]) {
        let mut at = 0;
        while at < row.len() {
            let rest = &row[at..row.len().min(at + LONGEST_MATCH)];
            let shared =
                |earlier: &[u8]| earlier.iter().zip(rest).take_while(|(a, b)| a == b).count();
            let run = at.checked_sub(1).map_or(0, |before| shared(&row[before..]));
            let above = self.above.get(at..).filter(|_| row.len() <= FARTHEST_MATCH);
            let above = above.map_or(0, shared);
            let (length, distance) = if above > run {
                (above, row.len())
            } else {
                (run, 1)
            };
            if length < SHORTEST_MATCH {
                self.symbol(row[at].into());
                at += 1;
            } else {
                self.repeat(length, distance);
                at += length;
            }
        }
        for &byte in row {
            let low = (self.checksum[0] + u32::from(byte)) % ADLER_MODULUS;
            self.checksum = [low, (self.checksum[1] + low) % ADLER_MODULUS];
        }
        self.above.clear();
        self.above.extend_from_slice(row);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.symbol(END_OF_BLOCK);
        let [low, high] = self.checksum;
        self.bytes
            .extend_from_slice(&(high << 16 | low).to_be_bytes());
        self.bytes
    }

    /// Lengths have four codes for each power of two, and distances two. Extra bits give the rest.
    fn repeat(&mut self, length: usize, distance: usize) {
        let (length, distance) = (length - SHORTEST_MATCH, distance - 1);
        let extra = (length | 4).ilog2() - 2;
        self.symbol(END_OF_BLOCK + 1 + 4 * extra as usize + (length >> extra));
        self.bits(length, extra);
        let extra = (distance | 2).ilog2() - 1;
        self.code(2 * extra as usize + (distance >> extra), 5);
        self.bits(distance, extra);
    }

    fn symbol(&mut self, symbol: usize) {
        match symbol {
            0..144 => self.code(0x30 + symbol, 8),
            144..256 => self.code(0x190 + symbol - 144, 9),
            256..280 => self.code(symbol - 256, 7),
            _ => self.code(0xC0 + symbol - 280, 8),
        }
    }

    /// A Huffman code goes highest bit first.
    fn code(&mut self, code: usize, count: u32) {
        self.bits(code.reverse_bits() >> (usize::BITS - count), count);
    }

    fn bits(&mut self, bits: usize, count: u32) {
        for index in 0..count {
            if self.room == 0 {
                self.bytes.push(0);
                self.room = 8;
            }
            if let Some(last) = self.bytes.last_mut() {
                *last |= (bits >> index & 1) as u8 * (1 << (8 - self.room));
            }
            self.room -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_inflater_gets_the_rows_back() {
        let mut random = fastrand::Rng::with_seed(3);
        for width in (1..70).chain([255, 256, 257, 258, 259, 260, 700, 4097, 32_768, 32_769]) {
            let (mut deflater, mut row, mut all) = (RowDeflater::new(), vec![0; width], Vec::new());
            for _ in 0..6 {
                for _ in 0..random.usize(..8) {
                    let start = random.usize(..width);
                    row[start..random.usize(start..=width)].fill(random.u8(..));
                }
                deflater.push(&row);
                all.extend(&row);
            }
            let inflated = miniz_oxide::inflate::decompress_to_vec_zlib(&deflater.finish());
            assert_eq!(inflated.ok(), Some(all), "{width}");
        }
    }
}
