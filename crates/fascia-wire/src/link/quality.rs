//! How noisy the line is, and so how long packets should be.

use crate::link::time::{Micros, millis};

/// How long after its last error a line counts as noisy.
const MEMORY: Micros = millis(60_000);

/// The shortest that packets get. With 1% of bytes hit, more than half of these still arrive.
const SHORTEST: usize = 48;

/// The shortest that commands are asked to be. Less would leave a picture's tile mostly header.
pub(super) const SHORTEST_COMMAND: usize = 192;

/// Fewer failed packets than this say nothing of the line.
const FEWEST_FAILURES: usize = 4;

/// About how many of the latest bytes the rate of failures is taken over.
const WINDOW: usize = 16_384;

#[derive(Debug, Default)]
pub(super) struct Quality {
    errors: u64,
    last_error: Option<Micros>,
    size: Option<usize>,
    /// The bytes of the latest data packets, and how many of those packets failed.
    bytes: usize,
    failures: usize,
}

impl Quality {
    pub fn errors(&self) -> u64 {
        self.errors
    }

    pub fn is_noisy(&self, now: Micros) -> bool {
        self.last_error.is_some_and(|at| now < at + MEMORY)
    }

    pub fn error(&mut self, now: Micros) {
        if !self.is_noisy(now) {
            (self.bytes, self.failures) = (0, 0);
        }
        self.errors += 1;
        self.last_error = Some(now);
    }

    /// The payload to aim for, at most `limit`.
    pub fn size(&self, limit: usize) -> usize {
        self.size.map_or(limit, |size| size.min(limit))
    }

    /// The longest command that has a fair chance in one packet, if the line sets a limit.
    pub fn longest_command(&self, now: Micros) -> Option<usize> {
        (self.failures >= FEWEST_FAILURES && self.is_noisy(now))
            .then(|| (self.bytes / self.failures).max(SHORTEST_COMMAND))
    }

    /// Counts a data packet that the line carried, or `failed` to.
    pub fn count(&mut self, length: usize, failed: bool) {
        // Nobody knows how far a packet got before it was hit, and a long one must not flatter the line.
        self.bytes += if failed {
            length.min(SHORTEST_COMMAND)
        } else {
            length
        };
        self.failures += usize::from(failed);
        if self.bytes > WINDOW {
            (self.bytes, self.failures) = (self.bytes / 2, self.failures / 2);
        }
    }

    /// A payload of this length did not get through.
    pub fn shrink(&mut self, length: usize) {
        self.size = Some((self.size(length) / 2).max(SHORTEST));
    }

    /// A payload of this length got through.
    pub fn grow(&mut self, length: usize, now: Micros) {
        self.size = self
            .size
            .filter(|_| self.is_noisy(now))
            .map(|size| size.max(length + length / 4));
    }
}
