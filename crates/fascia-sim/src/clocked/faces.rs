//! A simulated panel as the devices of `embedded-hal`. Each moves the simulator's clock on by the
//! time that it takes.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::NoAcknowledgeSource;
use embedded_hal::{digital, i2c, spi};

use super::BusKind;
use crate::Simulator;

/// The SPI device of a panel that [`Simulator::wire_to`] has put on SPI. Any other is silent.
#[derive(Debug, Clone)]
pub struct SpiFace(pub Arc<Mutex<Simulator>>);

/// The I²C bus of a panel that [`Simulator::wire_to`] has put on I²C. Any other is absent.
#[derive(Debug, Clone)]
pub struct I2cFace(pub Arc<Mutex<Simulator>>);

/// A panel's SBUF pin, which is low while its send buffer holds something.
#[derive(Debug, Clone)]
pub struct SbufPin(pub Arc<Mutex<Simulator>>);

/// A delay on a panel's clock.
#[derive(Debug, Clone)]
pub struct Delay(pub Arc<Mutex<Simulator>>);

impl spi::ErrorType for SpiFace {
    type Error = Infallible;
}

impl spi::SpiDevice for SpiFace {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        let mut simulator = lock(&self.0);
        for operation in operations {
            let mut exchange = |byte, reads| match simulator.slave(BusKind::Spi) {
                Some((slave, panel)) => slave.exchange(panel, byte, reads),
                None => 0xFF,
            };
            match operation {
                spi::Operation::Write(bytes) => {
                    for &byte in bytes.iter() {
                        exchange(byte, false);
                    }
                }
                spi::Operation::Read(buffer) => buffer.fill_with(|| exchange(0, true)),
                spi::Operation::TransferInPlace(buffer) => {
                    for byte in buffer.iter_mut() {
                        *byte = exchange(*byte, true);
                    }
                }
                spi::Operation::Transfer(buffer, bytes) => {
                    for at in 0..buffer.len().max(bytes.len()) {
                        let sent = bytes.get(at).copied().unwrap_or(0);
                        let read = exchange(sent, at < buffer.len());
                        if let Some(place) = buffer.get_mut(at) {
                            *place = read;
                        }
                    }
                }
                spi::Operation::DelayNs(nanos) => {
                    simulator.advance(Duration::from_nanos((*nanos).into()));
                }
            }
        }
        Ok(())
    }
}

impl i2c::ErrorType for I2cFace {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for I2cFace {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), i2c::ErrorKind> {
        const ABSENT: i2c::ErrorKind = i2c::ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
        let mut simulator = lock(&self.0);
        let (slave, panel) = simulator.slave(BusKind::I2c).ok_or(ABSENT)?;
        let (mut was_read, mut rest) = (None, Duration::ZERO);
        for operation in operations {
            let is_read = matches!(operation, i2c::Operation::Read(_));
            if was_read.replace(is_read) != Some(is_read) {
                let byte = address << 1 | u8::from(is_read);
                rest = slave.address(panel, byte).ok_or(ABSENT)?;
            }
            match operation {
                i2c::Operation::Write(bytes) => {
                    bytes.iter().for_each(|&byte| slave.write(panel, byte));
                }
                i2c::Operation::Read(buffer) => {
                    buffer.fill_with(|| slave.read(panel, std::mem::take(&mut rest)));
                }
            }
        }
        Ok(())
    }
}

impl digital::ErrorType for SbufPin {
    type Error = Infallible;
}

impl digital::InputPin for SbufPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.is_low().map(|is_low| !is_low)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(lock(&self.0).has_data())
    }
}

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        lock(&self.0).advance(Duration::from_nanos(nanos.into()));
    }
}

fn lock(simulator: &Mutex<Simulator>) -> MutexGuard<'_, Simulator> {
    simulator.lock().unwrap_or_else(PoisonError::into_inner)
}
