//! The panel's functions beside its picture: light, buzzer, pins and power.
//!
//! They are methods of [`App`], from [`set_rotation`](App::set_rotation) on. This module has the
//! types that those take and return.
//!
//! ```
//! use fascia::hardware::Function;
//! use fascia::{App, Layout, Panel};
//!
//! let layout = Layout::parse(r#"Ui(screens: {"home": Text(text: "Hello")})"#)?;
//! let mut app = App::new(layout, Panel::EDIP128)?;
//! app.set_backlight(40)?;
//! assert!(!app.panel().supports(Function::Pwm));
//! assert!(app.set_pwm(1000, 50.0).is_err());
//! # fascia::Result::<()>::Ok(())
//! ```

mod check;
mod encode;
mod error;
mod function;
mod inputs;
mod keypad;
mod panel_errors;
mod pins;
mod raw;
mod requests;
mod serving;

use std::time::Duration;

pub(crate) use check::warnings;
pub use error::HardwareError;
use fascia_scene::Hardware as Request;
pub use function::Function;
pub(crate) use function::quarter_turns;
#[doc(hidden)]
pub use pins::PinChange;
pub use raw::Redraw;
pub(crate) use serving::Peripherals;

use crate::{App, Result};

/// The panel's other functions. What is set here reaches the panel with the next step, and again
/// whenever the panel has been away or the app [moves](Self::move_to) to another that has the
/// function. Nothing is written to flash. On an [`Error::Hardware`](crate::Error::Hardware)
/// nothing changes.
impl App {
    /// Turns the picture by 0, 90, 180 or 270 degrees. The layout and the touches follow.
    pub fn set_rotation(&mut self, degrees: u32) -> Result<()> {
        Ok(self.request(Request::Rotate(degrees))?)
    }

    /// The degrees by which the picture is turned.
    pub fn rotation(&self) -> u32 {
        u32::from(self.settings.quarter_turns()) * 90
    }

    /// Sets the brightness, from 0 to 100. A KIT takes the nearest of off, half and full, and is
    /// off only at 0.
    pub fn set_backlight(&mut self, percent: u32) -> Result<()> {
        Ok(self.request(Request::Backlight(percent))?)
    }

    /// Dims to `percent` of the brightness after so many `seconds` without a touch. Zero seconds
    /// turn that off.
    pub fn set_auto_dim(&mut self, seconds: u32, percent: u32) -> Result<()> {
        Ok(self.request(Request::AutoDim(seconds, percent))?)
    }

    /// Sets the contrast, from 0 to 100. A panel starts at 50.
    pub fn set_contrast(&mut self, percent: u32) -> Result<()> {
        Ok(self.request(Request::Contrast(percent))?)
    }

    /// Sounds the buzzer for about this long, up to 25 seconds. A beep is never repeated, and is
    /// dropped if the panel is away.
    pub fn beep(&mut self, length: Duration) -> Result<()> {
        let milliseconds = length.as_nanos().div_ceil(1_000_000).try_into();
        Ok(self.request(Request::Beep(milliseconds.unwrap_or(u32::MAX)))?)
    }

    /// Makes a pin an output and sets it. Pins are numbered as in the panel's manual.
    pub fn set_output(&mut self, pin: u32, on: bool) -> Result<()> {
        Ok(self.request(Request::Output(pin, on))?)
    }

    /// Sets the PWM output's frequency, and the share of the time that it is high. Zero hertz
    /// hold it low.
    pub fn set_pwm(&mut self, hertz: u32, percent: f64) -> Result<()> {
        Ok(self.request(Request::Pwm(hertz, percent))?)
    }

    /// Powers an eLABEL down once it is up to date. Its picture stays. Until
    /// [`wake`](Self::wake), it is woken for each change and powered down again.
    pub fn sleep(&mut self) -> Result<()> {
        Ok(self.request(Request::Sleep)?)
    }

    /// Wakes an eLABEL, and leaves it awake.
    pub fn wake(&mut self) -> Result<()> {
        Ok(self.request(Request::Wake)?)
    }

    /// Starts a PLUG's screen saver after so many `seconds` without a touch. Zero turns that off.
    pub fn set_screen_saver(&mut self, seconds: u32) -> Result<()> {
        Ok(self.request(Request::ScreenSaver(seconds))?)
    }

    pub(crate) fn request(&mut self, request: Request) -> Result<(), HardwareError> {
        function::check_request(self.panel(), request, &self.layout.document.wired_inputs())?;
        match request {
            Request::Rotate(degrees) if degrees == self.rotation() => {}
            Request::Rotate(degrees) => {
                self.settings.rotation = Some(degrees);
                self.scene.retarget(self.settings.target());
                self.driver.reconfigure(self.settings.backend());
                self.peripherals.is_turning = true;
            }
            _ => self.peripherals.requests.add(request),
        }
        Ok(())
    }
}
