//! `#H`: pins, analogue inputs, PWM and the buzzer.

use std::time::Duration;

use super::arguments::Range;
use super::{RunningCommand, unknown};
use crate::Pwm;
use crate::unitfts::evaluate::{analog, pin_levels};
use crate::unitfts::refusal::{Result, argument, missing};
use crate::unitfts::syntax::to_string;
use crate::unitfts::touch::send;

/// No port expander is fitted.
const PORT: Range = 0..=0;
const PINS: Range = 0..=7;
const CHANNELS: Range = 0..=3;
const COUNTS: Range = 0..=4095;

impl RunningCommand<'_> {
    pub fn hardware_command(&mut self, code: &str) -> Result {
        match code {
            "HPC" | "HPW" => {
                self.integer("the port", PORT)?;
                let bits = self.integer("the bits", 0..=255)? as u32;
                match code {
                    "HPC" => self.context.hardware.output_pins = !bits & 0xFF,
                    _ => self.context.hardware.outputs = bits,
                }
            }
            "HBC" | "HBW" => self.set_pins(code == "HBC")?,
            "HPR" => self.send_inputs(b"HPR", PORT, |c, _| vec![pin_levels(c.context)])?,
            "HBR" => self.send_inputs(b"HBR", PINS, |command, pin| {
                vec![pin_levels(command.context) >> pin & 1]
            })?,
            "HAR" => self.send_inputs(b"HAR", CHANNELS, |command, channel| {
                analog(command.context, channel).to_le_bytes().into()
            })?,
            "HPI" => send(self.context, b"HPI", &[1, 0]),
            // Limits and hysteresis only start macros, which cannot be defined here.
            "HAL" | "HAH" => {
                self.integer("the channel", CHANNELS)?;
                self.list(|command| command.integer("the count", COUNTS))?;
            }
            "HFO" => {
                let hertz = self.integer("the frequency", 0..=1_000_000)?;
                let percent = self.optional(Self::duty)?.unwrap_or(50.0);
                // The frequencies 0 and 1 mean always low and always high.
                self.context.hardware.pwm = match hertz {
                    0 => None,
                    1 => Some(Pwm {
                        hertz: 0.0,
                        percent: 100.0,
                    }),
                    _ => Some(Pwm {
                        hertz: hertz as f32,
                        percent,
                    }),
                };
            }
            "HFD" => {
                let percent = self.duty()?;
                let pwm = self.context.hardware.pwm.as_mut();
                pwm.ok_or_else(|| missing("the PWM output is off"))?.percent = percent;
            }
            "HTN" => {
                self.context.hardware.beep_length = self.tune()?;
                self.context.hardware.beeps += 1;
            }
            "HTS" => {}
            _ => return Err(unknown(code)),
        }
        Ok(())
    }

    fn set_pins(&mut self, sets_direction: bool) -> Result {
        let first = self.integer("the pin", PINS)?;
        let most = if sets_direction { 1 } else { 2 };
        let values = self.list(|command| command.integer("the state", 0..=most))?;
        if first as usize + values.len() > 8 {
            return Err(missing("there are only 8 pins"));
        }
        let hardware = &mut self.context.hardware;
        for (pin, value) in (first..).zip(values) {
            let (bits, is_set) = match sets_direction {
                true => (&mut hardware.output_pins, value == 0),
                false => {
                    let was_low = hardware.outputs >> pin & 1 == 0;
                    (&mut hardware.outputs, value == 1 || value == 2 && was_low)
                }
            };
            *bits = *bits & !(1 << pin) | u32::from(is_set) << pin;
        }
        Ok(())
    }

    fn send_inputs(
        &mut self,
        code: &[u8; 3],
        inputs: Range,
        read: fn(&Self, usize) -> Vec<u8>,
    ) -> Result {
        let first = self.integer_or("the first input", inputs.clone(), 0)?;
        let left = inputs.end() + 1 - first;
        let count = self.integer_or("the count", 1..=left, left)?;
        let mut body = vec![first as u8, count as u8];
        body.extend((first..first + count).flat_map(|input| read(self, input as usize)));
        send(self.context, code, &body);
        Ok(())
    }

    /// The share of a period that is high, in percent.
    fn duty(&mut self) -> Result<f32> {
        let on = self.integer("the on value", 0..=65535)?;
        let total = self.integer_or("the total value", on.max(1)..=65535, on.max(100))?;
        Ok(100.0 * on as f32 / total as f32)
    }

    /// Reads a string of notes that may be empty or left out.
    pub fn has_tune(&mut self) -> Result<bool> {
        Ok(self
            .optional(Self::tune)?
            .is_some_and(|length| !length.is_zero()))
    }

    /// Checks a string of notes and gives its length, taking a whole note as a second.
    fn tune(&mut self) -> Result<Duration> {
        let (mut divider, mut length) = (4, Duration::ZERO);
        for note in to_string(&self.string()?).chars() {
            match note {
                '1'..='9' => divider = note as u32 - '0' as u32,
                'A'..='H' | 'a'..='h' | 'P' => length += Duration::from_secs(1) / divider,
                '#' => {}
                _ => return Err(argument(format!("{note:?} is not a note"))),
            }
        }
        Ok(length)
    }
}
