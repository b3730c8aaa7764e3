//! Blinking areas, and the clock that they and the cursor blink by.

use std::time::Duration;

use fascia_panel::Family;

use super::EscDevice;
use super::canvas::PixelGrid;
use super::ink::{ATTRIBUTES, BLINK_INVERSE, BLINK_ON_OFF, SOLID};
use super::parser::ParsedCommand;
use super::system::{next_multiple, tenths};
use crate::context::DeviceContext;

#[derive(Debug)]
pub(super) struct Blinking {
    /// Whether anything has been told to blink.
    pub in_use: bool,
    pub second_phase: bool,
    period: Duration,
    /// The KIT's colour for the off phase, and the inverse of each colour.
    off_color: u8,
    inverse_colors: [u8; 16],
}

impl Default for Blinking {
    fn default() -> Self {
        Self {
            in_use: false,
            second_phase: false,
            period: tenths(6),
            off_color: 0,
            inverse_colors: std::array::from_fn(|color| color as u8 ^ 7),
        }
    }
}

impl EscDevice {
    pub(super) fn run_blinking(&mut self, command: &ParsedCommand, context: &mut DeviceContext) {
        let kit = self.family == Family::Kit;
        match command.code[1] {
            b'Z' => self.blinking.period = tenths(command.byte(0)),
            b'F' => self.blinking.off_color = command.byte(0),
            b'E' if kit => {
                self.blinking.inverse_colors[command.number(0) as usize] = command.byte(1)
            }
            letter if kit => {
                let attribute = match letter {
                    b'O' => BLINK_ON_OFF,
                    b'I' => BLINK_INVERSE,
                    b'S' => SOLID,
                    _ => 0,
                };
                self.canvas.map(command.area(0), |_, _, pixel| {
                    pixel & 15 | u32::from(attribute)
                });
            }
            letter => {
                let number = command.numbers.get(4).map_or(0, |&number| number as u8);
                let pattern = self.pattern(number, command.pair(0));
                self.canvas.map(command.area(0), |x, y, pixel| {
                    let (first, second) = (pixel & 1 != 0, pixel & 2 != 0);
                    let (first, second) = match letter {
                        b'L' => (first, first),
                        b'I' => (first, !first),
                        b'M' => (first, pattern.is_set(x, y)),
                        b'R' => (second, second),
                        b'E' => (!second, second),
                        _ => (pattern.is_set(x, y), second),
                    };
                    u32::from(first) | u32::from(second) << 1
                });
            }
        }
        context.changed();
    }

    pub(super) fn advance_blinking(&mut self, context: &mut DeviceContext) {
        let period = self.blinking.period.as_nanos();
        let second_phase = self.blinks() && context.now.as_nanos() / period % 2 == 1;
        if std::mem::replace(&mut self.blinking.second_phase, second_phase) != second_phase {
            context.changed();
        }
    }

    pub(super) fn next_blink(&self, now: Duration) -> Option<Duration> {
        self.blinks()
            .then(|| next_multiple(self.blinking.period, now))
    }

    /// Gives each pixel the value that it has in this phase.
    pub(super) fn resolve_blinking(&self, shown: &mut PixelGrid) {
        let blinking = &self.blinking;
        if self.is_monochrome() {
            let phase = u8::from(blinking.second_phase);
            shown.map(shown.area(), |_, _, pixel| (pixel >> phase & 1) * 3);
        } else if blinking.second_phase {
            shown.map(shown.area(), |_, _, pixel| match pixel as u8 & ATTRIBUTES {
                BLINK_ON_OFF => blinking.off_color.into(),
                BLINK_INVERSE => blinking.inverse_colors[pixel as usize & 15].into(),
                _ => pixel,
            });
        }
    }

    fn blinks(&self) -> bool {
        (self.blinking.in_use || self.terminal.shows_cursor()) && !self.blinking.period.is_zero()
    }
}

/// Whether a command has an argument that makes what is drawn blink.
pub(super) fn is_asked_for(command: &ParsedCommand) -> bool {
    let blinks = |color: &i32| (i32::from(BLINK_INVERSE)..64).contains(color);
    match command.code {
        [b'G' | b'Z' | b'U', b'B'] => command.flag(0),
        [b'F', _] => command.numbers.iter().any(blinks),
        [b'D' | b'R', b'F'] => command.numbers.last().is_some_and(blinks),
        [b'Q', letter] => matches!(letter, b'O' | b'I' | b'M' | b'E' | b'P'),
        _ => false,
    }
}
