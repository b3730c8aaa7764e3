//! Counts the bytes that the panel had been sent before.

use rustc_hash::FxHashSet;

/// Shorter runs repeat by chance, as the letters of commands do.
const RUN: usize = 16;

/// Every run of the frames so far.
#[derive(Default)]
pub struct Repeats {
    seen: FxHashSet<[u8; RUN]>,
    total: usize,
}

impl Repeats {
    /// Takes the commands of one frame.
    pub fn show(&mut self, bytes: &[u8]) {
        let mut counted_to = 0;
        for (start, run) in bytes.array_windows::<RUN>().enumerate() {
            if self.seen.contains(run) {
                self.total += start + RUN - counted_to.max(start);
                counted_to = start + RUN;
            }
        }
        self.seen.extend(bytes.array_windows::<RUN>());
    }

    pub fn total(&self) -> usize {
        self.total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_runs_of_earlier_frames_count() {
        let picture: Vec<u8> = (100..140).collect();
        let mut repeats = Repeats::default();
        repeats.show(&[b"#PIP1,", &picture[..], &picture[..]].concat());
        assert_eq!(repeats.total(), 0);
        repeats.show(&[b"#PIP22;", &picture[..], b"#PIP1,", &picture[5..20]].concat());
        assert_eq!(repeats.total(), 40);
    }
}
