//! What to do while exchanges fail.

use core::time::Duration;

use super::label::REFRESH;
use crate::Dialect;
use crate::link::millis;
use crate::link::shared::Shared;

/// A little more than a panel that has just started waits for the rest of a packet.
const FACTORY_TIMEOUT: Duration = millis(2050);

/// A run of exchanges without a usable answer.
///
/// A panel that starts in the middle of a packet may take a byte of it for the start of another,
/// and every retry then renews its wait for the rest. Zero bytes complete a false small packet.
/// A false short one can be too long for that, and ends only in a long enough quiet.
#[derive(Default)]
pub(super) struct Outage {
    pub failures: u32,
    since: Duration,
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
    pub fn fail(&mut self, shared: &mut Shared, garbled: bool) -> Duration {
        if self.failures == 0 {
            self.since = shared.now;
        }
        self.failures = self.failures.saturating_add(1);
        self.silences = if garbled {
            0
        } else {
            self.silences.wrapping_add(1)
        };
        let dialect = shared.config.dialect;
        let patience = match dialect {
            Dialect::Elabel => REFRESH + millis(500),
            _ => millis(1000),
        };
        if self.failures >= 5 && shared.now >= self.since + patience {
            shared.fall_silent(garbled);
        }
        let avoids_zeros = shared.config.avoids_zeros;
        let stuck =
            (self.misleading || avoids_zeros) && self.silences == 4 || self.silences % 64 == 63;
        match dialect {
            _ if stuck && (dialect == Dialect::UniTfts || avoids_zeros) => FACTORY_TIMEOUT,
            _ if shared.silent => millis(100),
            _ => Duration::ZERO,
        }
    }

    /// Whether zero bytes should go next.
    pub fn wants_flush(&self) -> bool {
        self.silences % 3 == 2
    }
}
