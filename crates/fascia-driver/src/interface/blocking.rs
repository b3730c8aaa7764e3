//! A blocking device of `embedded-hal` as an async one whose futures never wait.

use embedded_hal::{delay, i2c, spi};

/// A device that does each transfer before it returns.
#[derive(Debug)]
pub struct Blocking<T>(pub(super) T);

impl<T: spi::ErrorType> spi::ErrorType for Blocking<T> {
    type Error = T::Error;
}

impl<T: spi::SpiDevice> embedded_hal_async::spi::SpiDevice for Blocking<T> {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), T::Error> {
        self.0.transaction(operations)
    }
}

impl<T: i2c::ErrorType> i2c::ErrorType for Blocking<T> {
    type Error = T::Error;
}

impl<T: i2c::I2c> embedded_hal_async::i2c::I2c for Blocking<T> {
    async fn read(&mut self, address: u8, buffer: &mut [u8]) -> Result<(), T::Error> {
        self.0.read(address, buffer)
    }

    async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), T::Error> {
        self.0.write(address, bytes)
    }

    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), T::Error> {
        self.0.transaction(address, operations)
    }
}

impl<T: delay::DelayNs> embedded_hal_async::delay::DelayNs for Blocking<T> {
    async fn delay_ns(&mut self, nanos: u32) {
        self.0.delay_ns(nanos);
    }

    async fn delay_us(&mut self, micros: u32) {
        self.0.delay_us(micros);
    }
}
