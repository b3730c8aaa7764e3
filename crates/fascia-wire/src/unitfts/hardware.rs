//! The backlight, the buzzer, and inputs and outputs. None of these writes to flash.

use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#XCB`: sets the backlight at once, from 0 to 150 percent.
pub fn set_backlight(percent: u8) -> Encoded {
    command(b"XCB", &[percent.min(150).into(), 0])
}

/// `#XAL`: dims to `percent` of the brightness after `seconds` without a touch.
pub fn set_auto_dim(seconds: u16, percent: u8) -> Encoded {
    let percent = percent.min(100);
    command(
        b"XAL",
        &[
            1,
            seconds.into(),
            percent.into(),
            seconds.into(),
            percent.into(),
        ],
    )
}

/// `#XAS`: turns automatic dimming on or off.
pub fn enable_auto_dim(on: bool) -> Encoded {
    command(b"XAS", &[on.into()])
}

/// `#HTN`: plays notes, such as `9c`.
pub fn play(notes: &str) -> Encoded {
    CommandWriter::new(b"HTN").text(notes).end()
}

/// `#HBC`: makes a pin an input or an output.
pub fn set_pin_direction(pin: u8, input: bool) -> Encoded {
    command(b"HBC", &[pin.into(), input.into()])
}

/// `#HBW`: sets an output pin.
pub fn write_pin(pin: u8, high: bool) -> Encoded {
    command(b"HBW", &[pin.into(), high.into()])
}

/// `#HBR`: asks for the level of a pin.
pub fn ask_pin(pin: u8) -> Encoded {
    command(b"HBR", &[pin.into(), 1])
}

/// `#HAR`: asks for an analogue input.
pub fn ask_analog(channel: u8) -> Encoded {
    command(b"HAR", &[channel.into(), 1])
}

/// `#HFO`: sets the PWM output. 0 Hz holds it low, and 1 Hz high.
pub fn set_pwm(hertz: u32, per_mille: u16) -> Encoded {
    command(
        b"HFO",
        &[
            hertz.min(i32::MAX as u32) as i32,
            per_mille.min(1000).into(),
            1000,
        ],
    )
}
