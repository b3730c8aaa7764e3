//! The pins, light and buzzer of a simulated panel.

use fascia_sim::{Hardware, Simulator};

use super::Harness;
use super::harness::run_pending;
use crate::Result;
use crate::hardware::Function;

impl Harness {
    /// Puts a level on a digital input, and lets the app read it. Open pins are high.
    pub fn set_digital_input(&mut self, pin: u32, high: bool) -> Result<()> {
        self.panel().check_pin(Function::DigitalInput, pin)?;
        self.change_input(|panel| panel.set_input(pin as u8, high))
    }

    /// Puts a voltage on an analogue input, and lets the app read it.
    pub fn set_analog_input(&mut self, channel: u32, millivolts: u16) -> Result<()> {
        self.panel().check_pin(Function::AnalogInput, channel)?;
        self.change_input(|panel| panel.set_analog(channel as u8, millivolts))
    }

    /// The level of an output, or `None` if the pin is no output.
    pub fn output(&mut self, pin: u32) -> Option<bool> {
        self.hardware().output(pin.try_into().ok()?)
    }

    /// The brightness at this moment, in percent, with any dimming.
    pub fn backlight(&mut self) -> u32 {
        self.hardware().backlight.into()
    }

    /// How many beeps the panel has sounded. The clicks of its keys do not count.
    pub fn beeps(&mut self) -> u64 {
        self.hardware().beeps
    }

    /// All of the simulator's hardware. For Fascia's own tests, and no promise.
    #[doc(hidden)]
    pub fn hardware(&mut self) -> Hardware {
        self.catch_up();
        let mut simulator = self.simulator();
        run_pending(&mut simulator);
        simulator.hardware().clone()
    }

    fn change_input(&mut self, change: impl FnOnce(&mut Simulator)) -> Result<()> {
        self.settle()?;
        change(&mut self.simulator());
        self.app.runtime.poll_inputs();
        self.settle()
    }
}
