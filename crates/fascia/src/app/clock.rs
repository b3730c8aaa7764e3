//! An app's time: real, or virtual in a test.

use std::time::{Duration, Instant};

use crate::handle::Mailbox;

/// The time since an app was made.
pub(crate) enum Clock {
    Real(Instant),
    /// Moves only when the app would sleep.
    #[cfg(feature = "simulator")]
    Virtual(Duration),
}

impl Clock {
    pub fn real() -> Self {
        Self::Real(Instant::now())
    }

    pub fn now(&self) -> Duration {
        match self {
            Self::Real(start) => start.elapsed(),
            #[cfg(feature = "simulator")]
            Self::Virtual(now) => *now,
        }
    }

    /// Passes time until `until`. Real time stops passing early if mail arrives.
    pub fn sleep(&mut self, until: Duration, mailbox: &Mailbox) {
        if let Some(duration) = self.approach(until) {
            mailbox.sleep(duration);
        }
    }

    /// How long to wait for `until`, if at all. Virtual time jumps there.
    pub fn approach(&mut self, until: Duration) -> Option<Duration> {
        match self {
            Self::Real(start) => until.checked_sub(start.elapsed()),
            #[cfg(feature = "simulator")]
            Self::Virtual(now) => {
                *now = until.max(*now);
                None
            }
        }
    }
}
