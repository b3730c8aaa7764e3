//! A panel on an `embedded-hal` I²C bus.

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use super::blocking::Blocking;
use super::clocked::{Clocked, Master, TransferFailure};
use super::{NoPin, Wiring};

/// Every panel's address as shipped. The manuals write it with the direction bit, as 0xDE.
pub(crate) const SHIPPED_ADDRESS: u8 = 0x6F;

/// A panel on I²C, at address 0x6F unless another is named.
///
/// A step sends at most about 10 ms of packets, unless one command is longer, and reads their
/// answers. It never waits for the panel but for the pauses of its manual, 80 µs at most.
pub type I2cInterface<B, D, P = NoPin> = Clocked<I2cMaster<Blocking<B>, Blocking<D>>, P, false>;

/// A panel on I²C, for an async executor. See [`I2cInterface`] and
/// [`AsyncInterface`](super::AsyncInterface).
pub type AsyncI2cInterface<B, D, P = NoPin> = Clocked<I2cMaster<B, D>, P, true>;

#[derive(Debug)]
pub struct I2cMaster<B, D> {
    bus: B,
    delay: D,
    address: u8,
}

impl<B: embedded_hal::i2c::I2c, D: embedded_hal::delay::DelayNs> I2cInterface<B, D> {
    /// `hertz` is the clock that `bus` is set to.
    pub fn new(bus: B, delay: D, hertz: u32) -> Self {
        Self::on(I2cMaster::new(Blocking(bus), Blocking(delay)), hertz)
    }
}

impl<B: I2c, D: DelayNs> AsyncI2cInterface<B, D> {
    /// `hertz` is the clock that `bus` is set to.
    pub fn new(bus: B, delay: D, hertz: u32) -> Self {
        Self::on(I2cMaster::new(bus, delay), hertz)
    }
}

impl<B, D, P, const ASYNC: bool> Clocked<I2cMaster<B, D>, P, ASYNC> {
    /// Names the panel's address, in 7 bits: half of the write address in its manual.
    pub fn with_address(mut self, address: u8) -> Self {
        self.bus.master.address = address;
        self
    }
}

impl<B, D> I2cMaster<B, D> {
    fn new(bus: B, delay: D) -> Self {
        Self {
            bus,
            delay,
            address: SHIPPED_ADDRESS,
        }
    }
}

/// No error counts as the host's own. Noise causes most kinds, and drivers do not agree on how
/// they report a panel that is off.
impl<B: I2c, D: DelayNs> Master for I2cMaster<B, D> {
    const WIRING: Wiring = Wiring::I2c;
    const CYCLES: u32 = 9;
    const NAME: &str = "the I2C bus";

    async fn write(&mut self, packet: &[u8], _pause: u8) -> Result<(), TransferFailure> {
        let written = self.bus.write(self.address, packet).await;
        written.map_err(|_| TransferFailure::Lost)
    }

    /// Each byte is a transfer of its own, as the clock cannot be made to rest inside one.
    async fn read(&mut self, pause: u8) -> Result<u8, TransferFailure> {
        self.delay.delay_us(pause.into()).await;
        let mut byte = [0];
        let read = self.bus.read(self.address, &mut byte).await;
        read.map(|()| byte[0]).map_err(|_| TransferFailure::Lost)
    }
}
