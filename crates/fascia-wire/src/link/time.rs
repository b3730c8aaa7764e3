//! Time inside the link: whole microseconds, which take far less code than a `Duration`.

use core::time::Duration;

/// A moment or a length of time.
pub(super) type Micros = u64;

/// The latest second that the link tells apart, which leaves its sums far from overflowing.
const LAST_SECOND: u64 = 1 << 43;

pub(super) const fn millis(count: u64) -> Micros {
    count * 1000
}

pub(super) fn micros(time: Duration) -> Micros {
    time.as_secs().min(LAST_SECOND) * 1_000_000 + u64::from(time.subsec_micros())
}
