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

use std::time::Duration;

use fascia_doc::Pin;
pub use fascia_runtime::hardware::{Function, HardwareError, Redraw};

use crate::{App, Error, Result, Value};

/// The panel's other functions. What is set here reaches the panel with the next step, and again
/// whenever the panel has been away or the app [moves](Self::move_to) to another that has the
/// function. Nothing is written to flash. On an [`Error::Hardware`](crate::Error::Hardware)
/// nothing changes.
impl App {
    /// Turns the picture by 0, 90, 180 or 270 degrees. The layout and the touches follow.
    pub fn set_rotation(&mut self, degrees: u32) -> Result<()> {
        self.runtime.set_rotation(degrees)
    }

    /// The degrees by which the picture is turned.
    pub fn rotation(&self) -> u32 {
        self.runtime.rotation()
    }

    /// Sets the brightness, from 0 to 100. A KIT takes the nearest of off, half and full, and is
    /// off only at 0.
    pub fn set_backlight(&mut self, percent: u32) -> Result<()> {
        self.runtime.set_backlight(percent)
    }

    /// Dims to `percent` of the brightness after so many `seconds` without a touch. Zero seconds
    /// turn that off.
    pub fn set_auto_dim(&mut self, seconds: u32, percent: u32) -> Result<()> {
        self.runtime.set_auto_dim(seconds, percent)
    }

    /// Sets the contrast, from 0 to 100. A panel starts at 50.
    pub fn set_contrast(&mut self, percent: u32) -> Result<()> {
        self.runtime.set_contrast(percent)
    }

    /// Sounds the buzzer for about this long, up to 25 seconds. A beep is never repeated, and is
    /// dropped if the panel is away.
    pub fn beep(&mut self, length: Duration) -> Result<()> {
        self.runtime.beep(length)
    }

    /// Makes a pin an output and sets it. Pins are numbered as in the panel's manual.
    pub fn set_output(&mut self, pin: u32, on: bool) -> Result<()> {
        self.runtime.set_output(pin, on)
    }

    /// Sets the PWM output's frequency, and the share of the time that it is high. Zero hertz
    /// hold it low.
    pub fn set_pwm(&mut self, hertz: u32, percent: f64) -> Result<()> {
        self.runtime.set_pwm(hertz, percent)
    }

    /// Powers an eLABEL down once it is up to date. Its picture stays. Until
    /// [`wake`](Self::wake), it is woken for each change and powered down again.
    pub fn sleep(&mut self) -> Result<()> {
        self.runtime.sleep()
    }

    /// Wakes an eLABEL, and leaves it awake.
    pub fn wake(&mut self) -> Result<()> {
        self.runtime.wake()
    }

    /// Starts a PLUG's screen saver after so many `seconds` without a touch. Zero turns that off.
    pub fn set_screen_saver(&mut self, seconds: u32) -> Result<()> {
        self.runtime.set_screen_saver(seconds)
    }

    /// Sends whole commands in the panel's own dialect, without framing, between two frames.
    /// They run at most once, and are not sent again after a restart. On a uniTFTs the last line
    /// feed may be left out. From now on, replies come as [`Event::Reply`](crate::Event::Reply).
    pub fn send_raw(&mut self, commands: impl AsRef<[u8]>, redraw: Redraw) -> Result<()> {
        self.runtime.send_raw(commands, redraw, self.now())
    }

    /// Reads a digital input, numbered as in the panel's manual: true if it is high. It keeps
    /// stepping until the panel answers, and events wait for the next [`step`](Self::step).
    /// To follow an input, name it in the layout's `inputs`.
    pub fn read_digital(&mut self, pin: u32, timeout: Duration) -> Result<bool> {
        self.panel().check_pin(Function::DigitalInput, pin)?;
        Ok(self.read(Pin::Digital(pin as u8), timeout)?.is_truthy())
    }

    /// Reads an analogue input in millivolts, as [`read_digital`](Self::read_digital) does.
    pub fn read_analog(&mut self, channel: u32, timeout: Duration) -> Result<f64> {
        self.panel().check_pin(Function::AnalogInput, channel)?;
        let reading = self.read(Pin::Analog(channel as u8), timeout)?;
        Ok(reading.as_f64().unwrap_or_default())
    }

    fn read(&mut self, pin: Pin, timeout: Duration) -> Result<Value> {
        let deadline = self.now().saturating_add(timeout);
        // An answer that is under way may be older than this call.
        self.work_until(deadline, |app| !app.runtime.awaits_readings(app.now()))?;
        self.runtime.want_reading(Some(pin));
        let outcome = self.work_until(deadline, |app| app.runtime.has_reading());
        outcome.and(self.runtime.want_reading(None).ok_or(Error::Timeout))
    }
}
