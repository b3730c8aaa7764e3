//! FNV-1a, a hash that is the same in every run and on every processor.
//!
//! The crate `fnv` has no form for constants, or for whole words.

/// The hash of nothing.
pub const START: u64 = 0xCBF2_9CE4_8422_2325;
/// What each step multiplies by.
pub const PRIME: u64 = 0x100_0000_01B3;

/// `hash` with one more word in it.
#[inline]
pub const fn word(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(PRIME)
}

/// `hash` with more bytes in it.
#[inline]
pub const fn bytes(mut hash: u64, mut bytes: &[u8]) -> u64 {
    while let [first, rest @ ..] = bytes {
        (hash, bytes) = (word(hash, *first as u64), rest);
    }
    hash
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_gives_the_published_value() {
        assert_eq!(super::bytes(super::START, b"foobar"), 0x8594_4171_F739_67E8);
    }
}
