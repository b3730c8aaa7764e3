//! Counting bytes and packets.

use std::iter::Sum;
use std::ops::AddAssign;
use std::time::Duration;

use fascia::Traffic;
use fascia_panel::{Framing, Model};

/// The bytes of `ESC D U`, without which an eLABEL shows nothing.
pub(crate) const REFRESH: usize = 3;

/// What one way of driving a panel sends over a run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cost {
    /// The set-up and the first draw. Zero for a method that does not define them.
    pub first: Tally,
    /// All that follows.
    pub steady: Tally,
    /// The costliest step, or in a `Wait` the costliest frame.
    pub slowest: Tally,
    /// The number of that step, from 1. Zero if nothing was sent.
    pub slowest_step: usize,
}

/// Data packets from the host to the panel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    /// Their bytes, framing included.
    pub bytes: usize,
    /// Their number. A KIT has none, and there each frame counts as one.
    pub packets: usize,
}

impl Tally {
    /// How long the bytes take at `baud`, with ten bits to a byte.
    pub fn wire_time(self, baud: u32) -> Duration {
        fascia_wire::wire_time(self.bytes, Some(baud))
    }

    /// One frame with so many bytes of commands, in the fewest packets that could hold them.
    pub(crate) fn frame(model: &Model, payload: usize) -> Self {
        let (overhead, capacity) = match model.framing {
            // A start byte, a length and a checksum.
            Framing::Short => (1 + 2 + 2, model.max_payload),
            Framing::Small => (1 + 1 + 1, model.max_payload),
            Framing::None => (0, usize::MAX),
        };
        let packets = payload.div_ceil(capacity);
        Self {
            bytes: payload + packets * overhead,
            packets,
        }
    }
}

impl Cost {
    /// Adds a frame of the step with this number. The first draw is step 0.
    pub(crate) fn add(&mut self, step: usize, frame: Tally) {
        if step == 0 {
            self.first += frame;
            return;
        }
        self.steady += frame;
        if frame.bytes > self.slowest.bytes {
            (self.slowest, self.slowest_step) = (frame, step);
        }
    }
}

impl From<&Traffic> for Tally {
    fn from(traffic: &Traffic) -> Self {
        Self {
            bytes: traffic.bytes(),
            packets: traffic.packets().len(),
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.packets += other.packets;
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        let mut total = Self::default();
        tallies.for_each(|tally| total += tally);
        total
    }
}
