//! Hashes that stand in for what they were made from.
//!
//! Two things with one digest are taken to look the same, so a digest has 64 bits on every
//! processor. The hasher of the hash maps has only 32 in firmware.

use core::hash::{Hash, Hasher};

/// The digest of a value.
pub(super) fn digest(value: impl Hash) -> u64 {
    let mut state = Digest(1);
    value.hash(&mut state);
    state.0
}

/// The digest of `more` after all that went into `digest`.
pub(super) fn mix(digest: u64, more: u64) -> u64 {
    let stir = |hash: u64| (hash ^ hash >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    stir(stir(digest ^ more).wrapping_add(1))
}

/// Two numbers as one.
pub(super) fn pair(first: i32, second: i32) -> u64 {
    u64::from(first as u32) << 32 | u64::from(second as u32)
}

struct Digest(u64);

impl Hasher for Digest {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(7) {
            let word = chunk.iter().fold(1, |word, &b| word << 8 | u64::from(b));
            self.0 = mix(self.0, word);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
