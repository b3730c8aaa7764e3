//! The date and time that a layout shows.

use std::time::Duration;

use fascia_doc::to_value;
use serde::Serialize;

use super::Clock;
use crate::{App, Result};

/// How often the system's clock is read, so that a change of it shows soon.
const INTERVAL: Duration = Duration::from_secs(1);
/// A smaller difference, in milliseconds, is not followed: the seconds would flicker.
const TOLERANCE: i64 = 100;

/// Where `now` comes from.
#[derive(Debug, Default)]
pub(crate) struct WallClock {
    /// Whether the program has set it, so that it runs on from there.
    is_set: bool,
    next_reading: Duration,
    /// The milliseconds since 1970 at the app's time zero, as the scene was told.
    told: Option<i64>,
}

impl App {
    /// Sets the layout's `now` to text such as `"2026-03-01 14:30:00"`, or to seconds since 1970.
    /// It runs on from there, and no longer follows the system's clock.
    pub fn set_time(&mut self, time: impl Serialize) -> Result<()> {
        self.runtime.set_time(to_value(&time)?, self.now())?;
        self.wall_clock.is_set = true;
        Ok(())
    }

    pub(super) fn follow_system_time(&mut self) {
        let (now, wall) = (self.now(), &mut self.wall_clock);
        if wall.is_set || now < wall.next_reading || !matches!(self.clock, Clock::Real(_)) {
            return;
        }
        wall.next_reading = now + INTERVAL;
        let local = chrono::Local::now();
        let offset = local.offset().local_minus_utc();
        let milliseconds = local.timestamp_millis() + 1000 * i64::from(offset);
        let at_zero = milliseconds - now.as_millis() as i64;
        if wall
            .told
            .is_none_or(|told| (told - at_zero).abs() > TOLERANCE)
        {
            wall.told = Some(at_zero);
            self.runtime.scene_mut().set_time(milliseconds, offset, now);
        }
    }
}
