//! The pace of a press that repeats while it is held.

use core::time::Duration;

const DELAY: Duration = Duration::from_millis(400);
const FIRST_INTERVAL: Duration = Duration::from_millis(200);
const LEAST_INTERVAL: Duration = Duration::from_millis(40);

#[derive(Debug, Clone, Copy)]
pub(super) struct AutoRepeat {
    pub due: Duration,
    interval: Duration,
}

impl AutoRepeat {
    pub fn start(now: Duration) -> Self {
        Self {
            due: now.saturating_add(DELAY),
            interval: FIRST_INTERVAL,
        }
    }

    /// Whether it repeats now. What a late update has missed is not made up for, as the finger
    /// may have lifted meanwhile.
    pub fn fires(&mut self, now: Duration) -> bool {
        if now < self.due {
            return false;
        }
        self.due = now.saturating_add(self.interval);
        self.interval = (self.interval * 7 / 8).max(LEAST_INTERVAL);
        true
    }
}
