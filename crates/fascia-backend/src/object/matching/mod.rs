//! Matching: which of the panel's objects should show which part. Nothing is sent or changed here
//! but the wanted parts, which give way to what the panel cannot change yet.

mod groups;
mod held;
mod pairing;
mod pictures;

pub use pairing::{Pair, Pairs, cheapest_pairs, unchanged_pairs};
