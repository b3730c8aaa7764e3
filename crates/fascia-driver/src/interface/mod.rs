//! The ways to a panel that need no operating system.
//!
//! Each implements [`Interface`]. A UART only passes bytes on. On SPI and I²C the host must clock the
//! answer out itself: `clocked` does that for both, with the pauses from `timing`. That code is async, and
//! `blocking` runs it on a blocking device.

mod blocking;
mod clocked;
mod i2c;
mod queues;
mod sbuf;
mod spi;
pub(crate) mod timing;
mod uart;

use core::time::Duration;

use fascia_panel::Model;
use fascia_portable::prelude::*;

pub use self::clocked::Clocked;
#[cfg(all(feature = "std", target_os = "linux"))]
pub(crate) use self::i2c::SHIPPED_ADDRESS;
pub use self::i2c::{AsyncI2cInterface, I2cInterface};
pub use self::sbuf::NoPin;
pub use self::spi::{AsyncSpiInterface, BitOrder, SpiInterface};
pub use self::uart::{AsyncUartInterface, UartInterface};
use crate::Error;
use crate::forward::forward;

/// Carries bytes to a panel and back.
///
/// Only [`write`](Self::write) and [`read`](Self::read) are required, and neither may wait for the
/// panel. Fascia does the framing, the retries and the timeouts. After an error it calls
/// [`reopen`](Self::reopen) a few times a second until that succeeds.
pub trait Interface {
    /// Sends as many of `bytes` as fit now, and tells how many that was. Zero is no error.
    /// It is offered one whole packet at a time.
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error>;

    /// Takes bytes that have arrived, and tells how many. Zero means none so far.
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error>;

    /// What messages call it.
    fn name(&self) -> String {
        "the port".into()
    }

    /// Its speed, at ten bits a byte. `None` if bytes take no time worth counting.
    fn baud(&self) -> Option<u32> {
        None
    }

    /// Which of the panel's interfaces it leads to.
    fn wiring(&self) -> Wiring {
        Wiring::Serial
    }

    /// Whether the panel's SBUF pin is low. `None` without that wire, and Fascia then polls.
    fn has_data(&mut self) -> Option<bool> {
        None
    }

    /// Tells it which model to expect, before the first byte. For Fascia's own interfaces.
    #[doc(hidden)]
    fn set_model(&mut self, _model: &'static Model) {}

    /// Changes its speed, to look for a panel that is set to another. Firmware never does.
    fn set_baud(&mut self, baud: u32) -> Result<(), Error> {
        let port = self.name();
        Err(Error::Baud { port, baud })
    }

    /// Turns RTS/CTS on or off. A KIT needs it.
    fn set_flow_control(&mut self, _on: bool) -> Result<(), Error> {
        Ok(())
    }

    /// Makes it usable again after an error.
    fn reopen(&mut self) -> Result<(), Error> {
        Ok(())
    }

    /// Tells it the driver's time, before the reads and writes of that moment.
    fn advance(&mut self, _now: Duration) {}

    /// Asks for a line that is shared with other panels, before each packet.
    fn claim(&mut self) -> Result<Turn, Error> {
        Ok(Turn::Now)
    }

    /// Says that there is nothing to send or to wait for, which gives a shared line back.
    fn release(&mut self) {}
}

/// An [`Interface`] that only queues bytes, and moves them when it is awaited.
#[allow(
    async_fn_in_trait,
    reason = "a HAL's futures are seldom Send, so these cannot promise it"
)]
pub trait AsyncInterface: Interface {
    /// Sends what the last step has queued, and returns once the panel has something to tell or
    /// `until` is ready. Await it after every step, with a timer for the next one as `until`.
    ///
    /// Do not cancel it, as that may cut a packet off. Make other events part of `until`.
    async fn transfer(&mut self, until: impl Future);
}

/// Which of a panel's interfaces is wired.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wiring {
    /// RS-232, RS-485 or USB, where the panel sends by itself.
    Serial,
    /// SPI, where the host clocks each answer out.
    Spi,
    /// I²C, likewise.
    I2c,
}

/// The answer to a claim of a shared line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Turn {
    /// The line is ours until the next claim or the release.
    Now,
    /// Ask again after this long.
    Later(Duration),
    /// The panel does not answer to its address.
    Absent,
}

macro_rules! impl_for_pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Interface + ?Sized> Interface for $pointer {
            forward! {
                to T;
                fn write(self: &mut Self, bytes: &[u8]) -> Result<usize, Error>;
                fn read(self: &mut Self, buffer: &mut [u8]) -> Result<usize, Error>;
                fn name(self: &Self) -> String;
                fn baud(self: &Self) -> Option<u32>;
                fn wiring(self: &Self) -> Wiring;
                fn has_data(self: &mut Self) -> Option<bool>;
                fn set_model(self: &mut Self, model: &'static Model);
                fn set_baud(self: &mut Self, baud: u32) -> Result<(), Error>;
                fn set_flow_control(self: &mut Self, on: bool) -> Result<(), Error>;
                fn reopen(self: &mut Self) -> Result<(), Error>;
                fn advance(self: &mut Self, now: Duration);
                fn claim(self: &mut Self) -> Result<Turn, Error>;
                fn release(self: &mut Self);
            }
        }
    )*};
}

impl_for_pointers!(Box<T>, &mut T);
