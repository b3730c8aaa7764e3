//! The backlight, the contrast, the buzzer and power-down.

use std::time::Duration;

use fascia_panel::Family;

use super::parser::ParsedCommand;
use super::system::tenths;
use super::{EscDevice, Outcome, wrong};
use crate::context::DeviceContext;

#[derive(Debug, Default)]
pub(super) struct Power {
    /// When a light that was switched on for a while goes out.
    pub light_until: Option<Duration>,
    pub wakes_by_touch: bool,
    /// Whether power-down has made the picture invisible.
    pub blanked: bool,
    light_on: bool,
    brightness: u8,
    /// The mode of the last power-down.
    mode: u8,
}

impl EscDevice {
    pub(super) fn start_power(&mut self, context: &mut DeviceContext) {
        self.power.light_on = self.family != Family::Elabel;
        self.power.brightness = self.memory.brightness;
        let has_contrast = matches!(self.family, Family::Edip | Family::Kit);
        context.hardware.contrast = if has_contrast { 20 } else { 0 };
        self.advance_power(context);
    }

    pub(super) fn run_power(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let (power, hardware) = (&mut self.power, &mut context.hardware);
        let kit = self.family == Family::Kit;
        let value = command.numbers.first().map(|&number| number as u8);
        match (&command.code, value) {
            (b"DK" | b"PS", Some(contrast @ 0..=40)) => hardware.contrast = contrast,
            (b"DK", Some(b'+')) | (b"PI", _) => hardware.contrast = (hardware.contrast + 1).min(40),
            (b"DK", Some(b'-')) | (b"PD", None) => {
                hardware.contrast = hardware.contrast.saturating_sub(1)
            }
            (b"DK", _) => return Err(wrong("the contrast is not 0 to 40, `+` or `-`")),
            (b"PD", Some(mode)) => {
                hardware.asleep = true;
                power.mode = mode;
                power.wakes_by_touch = command.numbers.get(1) == Some(&1);
                self.display.needs_blank_cycle |= mode == 2;
                self.display.cancel_update();
            }
            (b"YH", Some(brightness)) => power.brightness = brightness,
            (b"YN", _) => {
                let most = if self.family == Family::Plug {
                    150
                } else {
                    100
                };
                power.brightness = (power.brightness + 1).min(most);
            }
            (b"YP", _) => power.brightness = power.brightness.saturating_sub(1),
            (b"YL", Some(state)) => {
                power.light_on = state != 0;
                if kit {
                    power.brightness = if state == 2 { 50 } else { 100 };
                } else {
                    power.light_until =
                        (state > 1).then(|| context.now.saturating_add(tenths(state)));
                }
            }
            (b"Y@", _) => {
                self.memory.brightness = power.brightness;
                hardware.flash_writes += 1;
            }
            (b"YS", Some(length @ 1..)) => {
                hardware.beeps += 1;
                hardware.beep_length = tenths(if length == 1 && !kit { 0 } else { length });
            }
            // The buzzer's end, the fading time and the pause between macros leave no trace.
            _ => {}
        }
        Ok(())
    }

    pub(super) fn advance_power(&mut self, context: &mut DeviceContext) {
        let power = &mut self.power;
        if power
            .light_until
            .take_if(|end| *end <= context.now)
            .is_some()
        {
            power.light_on = false;
        }
        let asleep = context.hardware.asleep;
        let lit = power.light_on && !(asleep && power.mode < 2);
        let percent = u16::from(lit) * u16::from(power.brightness) * self.saver.brightness() / 100;
        context.hardware.backlight = percent.min(150) as u8;
        let blanked = asleep && power.mode == 0;
        if std::mem::replace(&mut power.blanked, blanked) != blanked {
            context.changed();
        }
    }
}
