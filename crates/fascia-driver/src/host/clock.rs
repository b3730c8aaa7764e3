//! Time, for the calls that block.

use std::time::{Duration, Instant};

use crate::Transport;

/// The time of a blocking caller: real time, or further ahead where a transport skips its sleeps.
pub(super) struct BlockingClock {
    pub now: Duration,
    started: Instant,
}

impl BlockingClock {
    pub fn new() -> Self {
        Self {
            now: Duration::ZERO,
            started: Instant::now(),
        }
    }

    pub fn wait(&mut self, transport: &mut dyn Transport, until: Duration) {
        let now = self.now.max(self.started.elapsed());
        if until > now {
            transport.sleep(until - now);
        }
        self.now = now.max(until).max(self.started.elapsed());
    }
}
