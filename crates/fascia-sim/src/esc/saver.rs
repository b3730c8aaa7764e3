//! The PLUG's screen saver.

use std::time::Duration;

use super::Outcome;
use super::canvas::PixelGrid;
use super::images::no_stored_pictures;
use super::parser::ParsedCommand;
use super::system::next_multiple;
use crate::context::DeviceContext;

/// The bits of the mask that lets touches, and commands over USB or RS-232, end the screen saver.
pub(super) const TOUCH: u8 = 0x01;
pub(super) const SERIAL: u8 = 0x06;

const SECOND: Duration = Duration::from_secs(1);

#[derive(Debug, Default)]
pub(super) struct Saver {
    /// 0 for none, 1 to dim, 2 for stars, 3 to invert.
    mode: usize,
    mask: u8,
    /// For each mode, the idle seconds before it starts.
    delays: [u64; 4],
    /// The seconds from the first dimming to the second, and the percentages of both.
    second_dimming: u64,
    dimmed: [u16; 2],
    inverting_time: u64,
    idle_since: Duration,
    /// Whether a command has started it before its time.
    forced: bool,
    /// For how many seconds it has been showing.
    showing: Option<u64>,
}

impl Saver {
    pub fn run(&mut self, command: &ParsedCommand, now: Duration) -> Outcome {
        let seconds = |index| command.number(index) as u64;
        match command.code[1] {
            b'Z' => (self.mode, self.mask) = (command.byte(0).into(), command.byte(1)),
            b'W' => {
                (self.delays[1], self.second_dimming) = (seconds(0), seconds(2));
                self.dimmed = [command.byte(1).into(), command.byte(3).into()];
            }
            b'X' if command.flag(0) => return Err(no_stored_pictures()),
            b'X' => self.delays[2] = seconds(1),
            b'V' => (self.delays[3], self.inverting_time) = (seconds(0), seconds(1)),
            _ => {}
        }
        self.idle_since = now;
        self.forced = command.code[1] == b'Y' && !command.flag(0);
        Ok(())
    }

    /// Starts the idle time again, if the mask lets this source do so.
    pub fn notice(&mut self, source: u8, now: Duration) {
        if self.mask & source != 0 {
            (self.idle_since, self.forced) = (now, false);
        }
    }

    pub fn advance(&mut self, context: &mut DeviceContext) {
        let running = self
            .start()
            .and_then(|start| context.now.checked_sub(start));
        let showing = running.map(|time| time.as_secs());
        if std::mem::replace(&mut self.showing, showing) != showing {
            context.hardware.screen_saver = showing.is_some();
            context.changed();
        }
    }

    pub fn next_event(&self, now: Duration) -> Option<Duration> {
        let start = self.start()?;
        match now.checked_sub(start) {
            None => Some(start),
            Some(running) if self.mode == 1 && running.as_secs() >= self.second_dimming => None,
            Some(running) => Some(start.saturating_add(next_multiple(SECOND, running))),
        }
    }

    /// The share of the set brightness that shows, in percent.
    pub fn brightness(&self) -> u16 {
        match (self.mode, self.showing) {
            (1, Some(seconds)) => self.dimmed[usize::from(seconds >= self.second_dimming)],
            _ => 100,
        }
    }

    pub fn cover(&self, shown: &mut PixelGrid) {
        match (self.mode, self.showing) {
            (2, Some(seconds)) => {
                *shown = PixelGrid::from_fn(shown.width, shown.height, |x, y| {
                    let seed = seconds << 16 | (y * 256 + x) as u64;
                    3 * u32::from(fastrand::Rng::with_seed(seed).u8(..) == 0)
                });
            }
            (3, Some(seconds)) if (seconds / self.inverting_time.max(1)).is_multiple_of(2) => {
                shown.map(shown.area(), |_, _, pixel| pixel ^ 3);
            }
            _ => {}
        }
    }

    fn start(&self) -> Option<Duration> {
        let delay = if self.forced {
            0
        } else {
            self.delays[self.mode]
        };
        let due = self.mode != 0 && (self.forced || delay > 0);
        due.then(|| self.idle_since.saturating_add(Duration::from_secs(delay)))
    }
}
