//! The interfaces of firmware on a simulated panel's SPI or I²C.

use std::sync::{Arc, Mutex};

use fascia_sim::{BusKind, Delay, I2cFace, SbufPin, Simulator, SpiFace};

use crate::interface::{BitOrder, I2cInterface, SpiInterface};
use crate::{InterfaceTransport, Transport, lock};

/// `None` for a panel on a serial cable.
pub(super) fn connect(panel: &Arc<Mutex<Simulator>>) -> Option<Box<dyn Transport>> {
    let bus = lock(panel).clocked_bus()?;
    let (delay, pin) = (Delay(panel.clone()), SbufPin(panel.clone()));
    let mut spi = SpiInterface::new(SpiFace(panel.clone()), delay.clone(), bus.hertz);
    if bus.dord_low {
        spi = spi.with_bit_order(BitOrder::MsbFirst);
    }
    let i2c = I2cInterface::new(I2cFace(panel.clone()), delay, bus.hertz)
        .with_address(bus.write_address >> 1);
    Some(match (bus.kind, bus.has_sbuf) {
        (BusKind::Spi, false) => Box::new(InterfaceTransport(spi)),
        (BusKind::Spi, true) => Box::new(InterfaceTransport(spi.with_sbuf(pin))),
        (BusKind::I2c, false) => Box::new(InterfaceTransport(i2c)),
        (BusKind::I2c, true) => Box::new(InterfaceTransport(i2c.with_sbuf(pin))),
    })
}
