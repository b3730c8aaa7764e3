//! A panel on Linux's spidev or i2c-dev, through the interfaces that firmware uses.

mod devices;
#[cfg(all(test, feature = "sim"))]
mod tests;

use std::path::Path;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::SpiDevice;
use fascia_panel::{Family, Model};
use fascia_wire::{ACK, Protocol, Request};

use self::devices::{DeviceFile, SpinDelay};
use crate::interface::timing::{Limits, shipped_bit_order};
use crate::interface::{BitOrder, I2cInterface, SHIPPED_ADDRESS, SpiInterface};
use crate::{Error, Interface, InterfaceTransport, Location, Transport, Wiring};

/// Where Linux describes its I²C buses.
const I2C_CLASS: &str = "/sys/class/i2c-dev";
/// The clock of an I²C bus that tells none.
const STANDARD_I2C_CLOCK: u32 = 100_000;
/// How long an eLABEL takes to wake, with some to spare.
const WAKING_MILLIS: u32 = 15;
/// How long a panel may take to answer the question for its settings.
const ANSWER_MILLIS: u32 = 50;
/// A panel that is starting, or waits for the rest of a packet, is ready after this long.
const RETRY_MILLIS: u32 = 2100;

/// The kind of bus that a port is, by its name or that of the file that it links to.
pub(super) fn wiring_of(port: &str) -> Option<Wiring> {
    match device_name(port)? {
        name if name.starts_with("spidev") => Some(Wiring::Spi),
        name if name.starts_with("i2c-") => Some(Wiring::I2c),
        _ => None,
    }
}

/// Opens the bus for `model`. Without one, it is paced so that any panel can be detected.
pub(super) fn open(
    location: &Location,
    wiring: Wiring,
    model: Option<&'static Model>,
) -> Result<Box<dyn Transport>, Error> {
    let port = location.port;
    if wiring == Wiring::Spi {
        let hertz = spi_clock(location, model)?;
        let device = DeviceFile::spi(port, hertz)?;
        let spi = SpiInterface::new(device, SpinDelay, hertz).with_name(port.to_owned());
        return Ok(Box::new(InterfaceTransport(find_bit_order(
            spi, SpinDelay, model,
        )?)));
    }
    let address = i2c_address(location)?;
    let hertz = i2c_clock(location, model, Path::new(I2C_CLASS))?;
    let mut i2c = I2cInterface::new(DeviceFile::i2c(port, address)?, SpinDelay, hertz)
        .with_address(address)
        .with_name(format!("{port}, address 0x{address:02X}"));
    model.into_iter().for_each(|model| i2c.set_model(model));
    Ok(Box::new(InterfaceTransport(i2c)))
}

fn device_name(port: &str) -> Option<String> {
    let path = std::fs::canonicalize(port).unwrap_or_else(|_| port.into());
    Some(path.file_name()?.to_str()?.to_owned())
}

fn unusable(port: &str, problem: impl Into<String>) -> Error {
    let (port, problem) = (port.into(), problem.into());
    Error::BusDevice { port, problem }
}

fn checked_clock(
    port: &str,
    model: Option<&'static Model>,
    limits: Option<Limits>,
    hertz: u32,
) -> Result<u32, Error> {
    let pauses = limits.and_then(|limits| limits.pauses(hertz));
    pauses
        .map(|_| hertz)
        .ok_or_else(|| Error::clock(port, model, limits, hertz))
}

fn spi_clock(location: &Location, model: Option<&'static Model>) -> Result<u32, Error> {
    if location.address.is_some() {
        let problem = "a panel on SPI has no address; its select line is in the device's name";
        return Err(unusable(location.port, problem));
    }
    let limits = Limits::of(model, Wiring::Spi);
    let plain = limits.map_or(0, |limits| limits.plain_clock);
    checked_clock(location.port, model, limits, location.baud.unwrap_or(plain))
}

/// A program cannot set this clock, so it is read from the device tree or else taken on trust.
fn i2c_clock(
    location: &Location,
    model: Option<&'static Model>,
    class: &Path,
) -> Result<u32, Error> {
    let port = location.port;
    let described = device_name(port).and_then(|name| {
        let bytes = std::fs::read(class.join(name).join("device/of_node/clock-frequency")).ok()?;
        Some(u32::from_be_bytes(bytes.try_into().ok()?))
    });
    let limits = Limits::of(model, Wiring::I2c);
    let Some((hertz, most)) = described.zip(limits.map(|limits| limits.fastest_clock)) else {
        let hertz = location.baud.unwrap_or(STANDARD_I2C_CLOCK);
        return checked_clock(port, model, limits, hertz);
    };
    let wanted = checked_clock(
        port,
        model,
        limits,
        location.baud.unwrap_or(hertz.min(most)),
    )?;
    if wanted == hertz {
        return Ok(hertz);
    }
    let problem = format!(
        "it runs at {hertz} Hz, not {wanted} Hz, and Linux sets that when it starts; on a \
         Raspberry Pi, put dtparam=i2c_arm_baudrate={wanted} in config.txt and restart"
    );
    Err(unusable(port, problem))
}

fn i2c_address(location: &Location) -> Result<u8, Error> {
    let problem = match location.address.unwrap_or(SHIPPED_ADDRESS) {
        address @ 0x08..=0x77 => return Ok(address),
        address @ 0x78..=0xEF => format!(
            "an I2C address has 7 bits, as i2cdetect shows it; for the manual's 0x{address:02X} \
             give 0x{:02X}",
            address >> 1
        ),
        address => format!("no panel can have the I2C address 0x{address:02X}"),
    };
    Err(unusable(location.port, problem))
}

/// Asks for the protocol's settings in both bit orders, as a pin or a stored setting decides it.
/// If neither is answered at two tries, the model's as shipped stays.
fn find_bit_order<S: SpiDevice, D: DelayNs>(
    mut spi: SpiInterface<S, D>,
    mut delay: impl DelayNs,
    model: Option<&'static Model>,
) -> Result<SpiInterface<S, D>, Error> {
    model.into_iter().for_each(|model| spi.set_model(model));
    if model.is_none_or(|model| model.family == Family::Elabel) {
        spi.write(&[0])?;
        delay.delay_ms(WAKING_MILLIS);
    }
    let shipped = shipped_bit_order(model);
    let other = match shipped {
        BitOrder::MsbFirst => BitOrder::LsbFirst,
        BitOrder::LsbFirst => BitOrder::MsbFirst,
    };
    let mut now = Duration::ZERO;
    for (order, wait) in [
        (shipped, 0),
        (other, 0),
        (shipped, RETRY_MILLIS),
        (other, 0),
    ] {
        delay.delay_ms(wait);
        spi = spi.with_bit_order(order);
        spi.write(&Protocol::Small.request(Request::Settings))?;
        let (mut answer, mut count) = ([0; 512], 0);
        for _ in 0..ANSWER_MILLIS {
            spi.advance(now);
            count += spi.read(&mut answer[count..])?;
            if answer[..count].windows(3).any(|it| it == [ACK, 0x12, 3]) {
                spi.release();
                return Ok(spi);
            }
            delay.delay_ms(1);
            now += Duration::from_millis(1);
        }
        spi.release();
    }
    Ok(spi.with_bit_order(shipped))
}
