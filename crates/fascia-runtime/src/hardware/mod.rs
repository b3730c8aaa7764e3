//! The panel's functions beside its picture: light, buzzer, pins and power.
//!
//! They are methods of [`Runtime`], from [`set_rotation`](Runtime::set_rotation) on. This module
//! has the types that those take and return.

#[cfg(feature = "std")]
pub(crate) mod check;
mod error;
mod function;
mod inputs;
mod keypad;
mod panel_errors;
mod pins;
mod raw;
mod requests;
mod serving;

use core::time::Duration;

pub use error::HardwareError;
use fascia_portable::{Feature, linked};
use fascia_scene::HardwareRequest as Request;
use fascia_wire::HardwareEncoder;
pub use function::Function;
pub(crate) use function::quarter_turns;
pub use raw::Redraw;
pub(crate) use serving::Peripherals;

use crate::interface::Interface;
use crate::{Error, Panel, Result, Runtime};

/// The panel's other functions. Their code is linked if the layout has a hardware action or an
/// input, or the build step says `.hardware()`.
///
/// What is set here reaches the panel with the next step, and again whenever the panel has been
/// away. Nothing is written to its flash. On an error nothing changes.
impl<I: Interface> Runtime<I> {
    /// Turns the picture by 0, 90, 180 or 270 degrees. The layout and the touches follow.
    pub fn set_rotation(&mut self, degrees: u32) -> Result<()> {
        self.request(Request::Rotate(degrees))
    }

    /// The degrees by which the picture is turned.
    pub fn rotation(&self) -> u32 {
        u32::from(self.setup.quarter_turns()) * 90
    }

    /// Sets the brightness, from 0 to 100. A KIT takes the nearest of off, half and full, and is
    /// off only at 0.
    pub fn set_backlight(&mut self, percent: u32) -> Result<()> {
        self.request(Request::Backlight(percent))
    }

    /// Dims to `percent` of the brightness after so many `seconds` without a touch. Zero seconds
    /// turn that off.
    pub fn set_auto_dim(&mut self, seconds: u32, percent: u32) -> Result<()> {
        self.request(Request::AutoDim(seconds, percent))
    }

    /// Sets the contrast, from 0 to 100. A panel starts at 50.
    pub fn set_contrast(&mut self, percent: u32) -> Result<()> {
        self.request(Request::Contrast(percent))
    }

    /// Sounds the buzzer for about this long, up to 25 seconds. A beep is never repeated, and is
    /// dropped if the panel is away.
    pub fn beep(&mut self, length: Duration) -> Result<()> {
        let seconds = u32::try_from(length.as_secs()).unwrap_or(u32::MAX);
        let rest = length.subsec_nanos().div_ceil(1_000_000);
        self.request(Request::Beep(
            seconds.saturating_mul(1000).saturating_add(rest),
        ))
    }

    /// Makes a pin an output and sets it. Pins are numbered as in the panel's manual.
    pub fn set_output(&mut self, pin: u32, on: bool) -> Result<()> {
        self.request(Request::Output(pin, on))
    }

    /// Sets the PWM output's frequency, and the share of the time that it is high. Zero hertz
    /// hold it low.
    pub fn set_pwm(&mut self, hertz: u32, percent: f64) -> Result<()> {
        self.request(Request::Pwm(hertz, percent))
    }

    /// Powers an eLABEL down once it is up to date. Its picture stays. Until
    /// [`wake`](Self::wake), it is woken for each change and powered down again.
    pub fn sleep(&mut self) -> Result<()> {
        self.request(Request::Sleep)
    }

    /// Wakes an eLABEL, and leaves it awake.
    pub fn wake(&mut self) -> Result<()> {
        self.request(Request::Wake)
    }

    /// Starts a PLUG's screen saver after so many `seconds` without a touch. Zero turns that off.
    pub fn set_screen_saver(&mut self, seconds: u32) -> Result<()> {
        self.request(Request::ScreenSaver(seconds))
    }

    pub(crate) fn request(&mut self, request: Request) -> Result<()> {
        require_hardware()?;
        function::check_request(self.panel(), request, &self.scene.document().wired_inputs())?;
        match request {
            Request::Rotate(degrees) if degrees == self.rotation() => {}
            Request::Rotate(degrees) => {
                if degrees % 180 != self.rotation() % 180 && !self.can_turn_sideways {
                    return Err(Error::not_compiled("this rotation", ".rotatable()"));
                }
                self.setup.rotation = degrees;
                self.scene.retarget(self.setup.target());
                self.driver.reconfigure(self.setup.backend());
                self.peripherals.is_turning = true;
            }
            _ => self.peripherals.requests.add(request),
        }
        Ok(())
    }
}

#[inline(always)]
fn require_hardware() -> Result<()> {
    match linked(Feature::Hardware) {
        true => Ok(()),
        false => Err(Error::not_compiled("the panel's hardware", ".hardware()")),
    }
}

fn encoder(panel: Panel) -> HardwareEncoder {
    HardwareEncoder(panel.model().family)
}
