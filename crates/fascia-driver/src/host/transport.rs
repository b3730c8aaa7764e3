//! The way to a panel.

use std::io;
use std::time::Duration;

use fascia_panel::Model;

use crate::forward::forward;
use crate::{Turn, Wiring};

/// Carries bytes to a panel and back: a serial port, a simulator, or your own SPI or I²C.
///
/// Only [`write`](Self::write) and [`read`](Self::read) are required, and neither may wait.
/// Fascia does the framing, the retries and the timing. After an error it calls
/// [`reopen`](Self::reopen) a few times a second until that succeeds.
pub trait Transport: Send {
    /// Sends as many of `bytes` as fit now, and tells how many that was. Zero is no error.
    /// It is offered one whole packet at a time.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;

    /// Takes bytes that have arrived, and tells how many. Zero means none so far.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// What messages call it, such as `/dev/ttyUSB0`.
    fn name(&self) -> String {
        "the port".into()
    }

    /// Its speed, at ten bits a byte. `None` if `write` returns only once the bytes have left.
    fn baud(&self) -> Option<u32> {
        None
    }

    /// Changes its speed, to look for a panel that is set to another.
    fn set_baud(&mut self, _baud: u32) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Tells a transport that cannot know its speed which one the panel is shipped with.
    #[doc(hidden)]
    fn assume_baud(&mut self, _baud: u32) {}

    /// Which of the panel's interfaces it leads to.
    #[doc(hidden)]
    fn wiring(&self) -> Wiring {
        Wiring::Serial
    }

    /// Whether the panel's SBUF pin is low, where that is wired.
    #[doc(hidden)]
    fn has_data(&mut self) -> Option<bool> {
        None
    }

    /// Tells it which model to expect, before the first byte.
    #[doc(hidden)]
    fn set_model(&mut self, _model: &'static Model) {}

    /// Turns RTS/CTS on or off. A KIT needs it.
    fn set_flow_control(&mut self, _on: bool) -> io::Result<()> {
        Ok(())
    }

    /// The vendor and product id of the USB device behind it, which speeds up detection.
    fn usb_id(&self) -> Option<(u16, u16)> {
        None
    }

    /// Makes it usable again after an error.
    fn reopen(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Tells it the driver's time, before the reads and writes of that moment.
    fn advance(&mut self, _now: Duration) {}

    /// Passes time for a blocking caller. A transport on a virtual clock returns at once.
    fn sleep(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }

    /// Asks for a line that is shared with other panels, before each packet.
    fn claim(&mut self) -> io::Result<Turn> {
        Ok(Turn::Now)
    }

    /// Gives a shared line back, as there is nothing to send or to wait for.
    fn release(&mut self) {}
}

impl<T: Transport + ?Sized> Transport for Box<T> {
    forward! {
        to T;
        fn write(self: &mut Self, bytes: &[u8]) -> io::Result<usize>;
        fn read(self: &mut Self, buffer: &mut [u8]) -> io::Result<usize>;
        fn name(self: &Self) -> String;
        fn baud(self: &Self) -> Option<u32>;
        fn set_baud(self: &mut Self, baud: u32) -> io::Result<()>;
        fn assume_baud(self: &mut Self, baud: u32);
        fn wiring(self: &Self) -> Wiring;
        fn has_data(self: &mut Self) -> Option<bool>;
        fn set_model(self: &mut Self, model: &'static Model);
        fn set_flow_control(self: &mut Self, on: bool) -> io::Result<()>;
        fn usb_id(self: &Self) -> Option<(u16, u16)>;
        fn reopen(self: &mut Self) -> io::Result<()>;
        fn advance(self: &mut Self, now: Duration);
        fn sleep(self: &mut Self, duration: Duration);
        fn claim(self: &mut Self) -> io::Result<Turn>;
        fn release(self: &mut Self);
    }
}
