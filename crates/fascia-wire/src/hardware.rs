//! The commands for a panel's light, buzzer, pins and power, in either dialect.

use fascia_panel::Family;
use fascia_portable::prelude::*;

use crate::Encoded;
use crate::esc::Control;
use crate::unitfts::hardware as unitfts;

/// The PLUG's numbers for its screen savers.
const NO_SAVER: u8 = 0;
const DIMMING: u8 = 1;
const STARS: u8 = 2;
/// The eLABEL's deepest power-down, in which the e-paper's supply is off too.
const DEEP_SLEEP: u8 = 2;
/// The steps of a PLUG's PWM period. Its two parts have eight bits each.
const PLUG_PWM_STEPS: u8 = 200;
/// How long a whole note of a uniTFTs is taken to last.
const WHOLE_NOTE_MS: u32 = 1000;

/// Encodes the hardware commands of one family. A function that the family lacks gives none.
#[derive(Debug, Clone, Copy)]
pub struct HardwareEncoder(pub Family);

impl HardwareEncoder {
    /// Sets the brightness.
    pub fn backlight(self, percent: u8) -> Vec<Encoded> {
        self.either(&[Control::Backlight(percent)], || {
            vec![unitfts::set_backlight(percent)]
        })
    }

    /// Sets the contrast.
    pub fn contrast(self, percent: u8) -> Vec<Encoded> {
        self.esc(&[Control::Contrast(
            ((u16::from(percent) * 40 + 50) / 100) as u8,
        )])
    }

    /// Dims to `percent` of the brightness after `seconds` without a touch, or with zero never.
    pub fn auto_dim(self, seconds: u16, percent: u8) -> Vec<Encoded> {
        if seconds == 0 {
            return self.either(&[Control::ScreenSaver(NO_SAVER)], || {
                vec![unitfts::enable_auto_dim(false)]
            });
        }
        let controls = [
            Control::ScreenSaverDimming([(seconds, percent); 2]),
            Control::ScreenSaver(DIMMING),
        ];
        self.either(&controls, || {
            vec![
                unitfts::set_auto_dim(seconds, percent),
                unitfts::enable_auto_dim(true),
            ]
        })
    }

    /// Starts the screen saver after `seconds` without a touch, or with zero never.
    pub fn screen_saver(self, seconds: u16) -> Vec<Encoded> {
        match seconds {
            0 => self.esc(&[Control::ScreenSaver(NO_SAVER)]),
            _ => self.esc(&[
                Control::ScreenSaverStars(seconds),
                Control::ScreenSaver(STARS),
            ]),
        }
    }

    /// Sounds the buzzer for about this long.
    pub fn beep(self, milliseconds: u32) -> Vec<Encoded> {
        let tenths = milliseconds.div_ceil(100).min(255) as u8;
        self.either(&[Control::Beep(tenths)], || {
            vec![unitfts::play(&notes(milliseconds))]
        })
    }

    /// Ends the notes that a uniTFTs is playing.
    pub fn end_beep(self) -> Vec<Encoded> {
        self.either(&[], || vec![Encoded::new(b"#HTS\n")])
    }

    /// Makes outputs of the pins in `wanted`, where those in `present` are outputs already. Bit `n`
    /// is pin `n`.
    pub fn define_outputs(self, present: u16, wanted: u16) -> Vec<Encoded> {
        self.either(&[Control::DefineOutputs((wanted >> 1) as u8)], || {
            let new = (0..8).filter(|pin| (wanted & !present) >> pin & 1 == 1);
            new.map(|pin| unitfts::set_pin_direction(pin, false))
                .collect()
        })
    }

    /// Sets an output.
    pub fn output(self, pin: u8, on: bool) -> Vec<Encoded> {
        self.either(&[Control::WriteOutput(pin, on)], || {
            vec![unitfts::write_pin(pin, on)]
        })
    }

    /// Sets the PWM output's frequency, and the share of the time that it is high.
    pub fn pwm(self, hertz: u32, percent: f64) -> Vec<Encoded> {
        let share = if hertz == 0 { 0.0 } else { percent / 100.0 };
        let high = (share * f64::from(PLUG_PWM_STEPS)).round() as u8;
        let control = Control::Pwm {
            hertz: hertz as u16,
            high,
            low: PLUG_PWM_STEPS.saturating_sub(high),
        };
        self.either(&[control], || {
            vec![unitfts::set_pwm(hertz, (percent * 10.0).round() as u16)]
        })
    }

    /// Powers an eLABEL down.
    pub fn sleep(self) -> Vec<Encoded> {
        self.esc(&[Control::PowerDown(DEEP_SLEEP)])
    }

    /// A command that leaves no trace. The link wakes an eLABEL for any.
    pub fn wake(self) -> Vec<Encoded> {
        self.esc(&[Control::Beep(0)])
    }

    /// Makes the panel measure its analogue inputs, where it does not always.
    pub fn scan_analog(self) -> Vec<Encoded> {
        self.esc(&[Control::ScanAnalog(true)])
    }

    /// Asks for a digital input. An ESC panel is asked for all of them at once.
    pub fn ask_digital(self, pin: u8) -> Vec<Encoded> {
        self.either(&[Control::ReadInput(0)], || vec![unitfts::ask_pin(pin)])
    }

    /// Asks for an analogue input.
    pub fn ask_analog(self, channel: u8) -> Vec<Encoded> {
        self.either(&[Control::ReadAnalog(channel)], || {
            vec![unitfts::ask_analog(channel)]
        })
    }

    fn either(self, controls: &[Control], unitfts: impl FnOnce() -> Vec<Encoded>) -> Vec<Encoded> {
        match self.0.is(Family::UniTfts) {
            true => unitfts(),
            false => self.esc(controls),
        }
    }

    fn esc(self, controls: &[Control]) -> Vec<Encoded> {
        if !self.0.takes_esc() {
            return Vec::new();
        }
        let commands = controls.iter().filter_map(|control| control.encode(self.0));
        commands.collect()
    }
}

/// Notes of one pitch that last about so many milliseconds. A figure divides the whole note.
fn notes(length: u32) -> String {
    const SHORTEST: u32 = WHOLE_NOTE_MS / 9;
    let (mut notes, mut left) = (String::new(), length);
    while notes.is_empty() || left > SHORTEST / 2 {
        let fits = |divider: &u8| WHOLE_NOTE_MS / u32::from(*divider) <= left;
        let divider = (1..9).find(fits).unwrap_or(9);
        notes.extend([char::from(b'0' + divider), 'c']);
        left = left.saturating_sub(WHOLE_NOTE_MS / u32::from(divider));
    }
    notes
}
