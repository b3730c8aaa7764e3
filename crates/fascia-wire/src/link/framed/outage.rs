//! What to do while exchanges fail.

use fascia_panel::Family;

use super::elabel::REFRESH;
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};

/// A little more than a panel that has just started waits for the rest of a packet.
const FACTORY_TIMEOUT: Micros = millis(2050);

/// A run of exchanges without a usable answer.
///
/// A panel that starts in the middle of a packet may take a byte of it for the start of another,
/// and every retry then renews its wait for the rest. Zero bytes complete a false small packet.
/// A false short one can be too long for that, and ends only in a long enough quiet.
#[derive(Default)]
pub(super) struct Outage {
    pub failures: u32,
    since: Micros,
    /// How many of the last failures were without any byte.
    silences: u32,
    /// Whether the bytes that began it could have started a false short packet.
    pub misleading: bool,
}

impl Outage {
    pub fn end(&mut self) {
        *self = Self::default();
    }

    /// Counts a failure, and tells how long the line should now be quiet.
    pub fn fail(&mut self, state: &mut LinkState, garbled: bool) -> Micros {
        if self.failures == 0 {
            self.since = state.now;
        }
        self.failures = self.failures.saturating_add(1);
        self.silences = if garbled {
            0
        } else {
            self.silences.wrapping_add(1)
        };
        let family = state.config.family;
        let timeout = match family {
            _ if family.is(Family::Elabel) => REFRESH + millis(500),
            _ => millis(1000),
        };
        if self.failures >= 5 && state.now >= self.since + timeout {
            state.fall_silent(garbled);
        }
        let avoids_zeros = state.config.avoids_zeros;
        let stuck =
            (self.misleading || avoids_zeros) && self.silences == 4 || self.silences % 64 == 63;
        if stuck && (family.is(Family::UniTfts) || avoids_zeros) {
            FACTORY_TIMEOUT
        } else if state.silent {
            millis(100)
        } else {
            0
        }
    }

    /// Whether zero bytes should go next.
    pub fn wants_flush(&self) -> bool {
        self.silences % 3 == 2
    }
}
