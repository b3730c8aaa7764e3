//! A panel on an `embedded-hal` SPI device.

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;
use fascia_panel::Model;

use super::blocking::Blocking;
use super::clocked::{Clocked, Master, TransferFailure};
use super::timing::shipped_bit_order;
use super::{NoPin, Wiring};

/// The byte that is sent to read one.
const DUMMY: u8 = 0xFF;

/// A panel on SPI. Set the device to mode 3 with the high bit first: where the panel wants the low
/// bit first, Fascia reverses each byte.
///
/// A step sends at most about 10 ms of packets, unless one command is longer, and reads their
/// answers. It never waits for the panel but for the pauses of its manual, 100 µs at most.
pub type SpiInterface<S, D, P = NoPin> = Clocked<SpiMaster<Blocking<S>, Blocking<D>>, P, false>;

/// A panel on SPI, for an async executor. See [`SpiInterface`] and
/// [`AsyncInterface`](super::AsyncInterface).
pub type AsyncSpiInterface<S, D, P = NoPin> = Clocked<SpiMaster<S, D>, P, true>;

/// Which bit of a byte a panel takes first on SPI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BitOrder {
    /// As a uniTFTs or a PLUG is shipped, and as the others are with their pin DORD low.
    MsbFirst,
    /// As an eDIP or an eLABEL is with its pin DORD open.
    LsbFirst,
}

#[derive(Debug)]
pub struct SpiMaster<S, D> {
    device: S,
    delay: D,
    shipped_order: BitOrder,
    chosen_order: Option<BitOrder>,
}

impl<S: embedded_hal::spi::SpiDevice, D: embedded_hal::delay::DelayNs> SpiInterface<S, D> {
    /// `hertz` is the clock that `device` is set to.
    pub fn new(device: S, delay: D, hertz: u32) -> Self {
        Self::on(SpiMaster::new(Blocking(device), Blocking(delay)), hertz)
    }
}

impl<S: SpiDevice, D: DelayNs> AsyncSpiInterface<S, D> {
    /// `hertz` is the clock that `device` is set to.
    pub fn new(device: S, delay: D, hertz: u32) -> Self {
        Self::on(SpiMaster::new(device, delay), hertz)
    }
}

impl<S, D, P, const ASYNC: bool> Clocked<SpiMaster<S, D>, P, ASYNC> {
    /// Names the panel's bit order, if that is not the one that it is shipped with.
    pub fn with_bit_order(mut self, order: BitOrder) -> Self {
        self.bus.master.chosen_order = Some(order);
        self
    }
}

impl<S, D> SpiMaster<S, D> {
    fn new(device: S, delay: D) -> Self {
        Self {
            device,
            delay,
            shipped_order: shipped_bit_order(None),
            chosen_order: None,
        }
    }

    fn in_order(&self, byte: u8) -> u8 {
        match self.chosen_order.unwrap_or(self.shipped_order) {
            BitOrder::MsbFirst => byte,
            BitOrder::LsbFirst => byte.reverse_bits(),
        }
    }
}

impl<S: SpiDevice, D: DelayNs> Master for SpiMaster<S, D> {
    const WIRING: Wiring = Wiring::Spi;
    const CYCLES: u32 = 8;
    const NAME: &str = "the SPI bus";

    fn set_model(&mut self, model: &Model) {
        self.shipped_order = shipped_bit_order(Some(model));
    }

    async fn write(&mut self, packet: &[u8], pause: u8) -> Result<(), TransferFailure> {
        let mut buffer = [0; 64];
        for bytes in packet.chunks(if pause > 0 { 1 } else { buffer.len() }) {
            for (place, &byte) in buffer.iter_mut().zip(bytes) {
                *place = self.in_order(byte);
            }
            if pause > 0 {
                self.delay.delay_us(pause.into()).await;
            }
            let written = self.device.write(&buffer[..bytes.len()]).await;
            written.map_err(|_| TransferFailure::Device)?;
        }
        Ok(())
    }

    async fn read(&mut self, pause: u8) -> Result<u8, TransferFailure> {
        self.delay.delay_us(pause.into()).await;
        let mut byte = [DUMMY];
        let read = self.device.transfer_in_place(&mut byte).await;
        read.map_err(|_| TransferFailure::Device)?;
        Ok(self.in_order(byte[0]))
    }
}
