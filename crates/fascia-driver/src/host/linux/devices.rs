//! The device files of SPI and I²C.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use embedded_hal::delay::DelayNs;
use embedded_hal::{i2c, spi};
use linux_embedded_hal::i2cdev::linux::LinuxI2CDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};
use linux_embedded_hal::{I2cdev, SpidevDevice};

use super::unusable;
use crate::{Error, Wiring};

/// A device file that is opened again after an error, as its adapter may have been unplugged.
pub(super) struct DeviceFile<T> {
    open: Box<dyn Fn() -> io::Result<T> + Send>,
    handle: Option<T>,
}

impl DeviceFile<SpidevDevice> {
    pub fn spi(port: &str, hertz: u32) -> Result<Self, Error> {
        let path = port.to_owned();
        Self::new(port, Wiring::Spi, move || {
            let mut device = Spidev::open(&path)?;
            let mut options = SpidevOptions::new();
            options.mode(SpiModeFlags::SPI_MODE_3).bits_per_word(8);
            device.configure(options.max_speed_hz(hertz))?;
            Ok(SpidevDevice(device))
        })
    }
}

impl DeviceFile<I2cdev> {
    pub fn i2c(port: &str, address: u8) -> Result<Self, Error> {
        let path = port.to_owned();
        Self::new(port, Wiring::I2c, move || {
            // This fails if a driver in the kernel has the address.
            LinuxI2CDevice::new(&path, address.into())?;
            Ok(I2cdev::new(&path)?)
        })
    }
}

impl<T> DeviceFile<T> {
    pub fn new(
        port: &str,
        wiring: Wiring,
        open: impl Fn() -> io::Result<T> + Send + 'static,
    ) -> Result<Self, Error> {
        let handle = open().map_err(|error| explain(port, wiring, &error))?;
        Ok(Self {
            open: Box::new(open),
            handle: Some(handle),
        })
    }

    fn with_handle<E>(&mut self, action: impl FnOnce(&mut T) -> Result<(), E>) -> Option<()> {
        let mut handle = self.handle.take().or_else(|| (self.open)().ok())?;
        action(&mut handle).ok()?;
        self.handle = Some(handle);
        Some(())
    }
}

impl<T> spi::ErrorType for DeviceFile<T> {
    type Error = spi::ErrorKind;
}

impl<T: spi::SpiDevice> spi::SpiDevice for DeviceFile<T> {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        let done = self.with_handle(|handle| handle.transaction(operations));
        done.ok_or(spi::ErrorKind::Other)
    }
}

impl<T> i2c::ErrorType for DeviceFile<T> {
    type Error = i2c::ErrorKind;
}

impl<T: i2c::I2c> i2c::I2c for DeviceFile<T> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), i2c::ErrorKind> {
        let done = self.with_handle(|handle| handle.transaction(address, operations));
        done.ok_or(i2c::ErrorKind::Other)
    }
}

/// Spins through a pause of microseconds, which a sleep would stretch many times over.
pub(super) struct SpinDelay;

impl DelayNs for SpinDelay {
    fn delay_ns(&mut self, nanos: u32) {
        let (start, pause) = (Instant::now(), Duration::from_nanos(nanos.into()));
        if pause >= Duration::from_millis(1) {
            std::thread::sleep(pause);
        }
        while start.elapsed() < pause {
            std::hint::spin_loop();
        }
    }
}

pub(super) fn explain(port: &str, wiring: Wiring, error: &io::Error) -> Error {
    let (bus, group, prefix) = match wiring {
        Wiring::Spi => ("SPI", "spi", "spidev"),
        _ => ("I2C", "i2c", "i2c-"),
    };
    let is_plain = |entry: std::fs::Metadata| entry.is_file() || entry.is_dir();
    let problem = match error.kind() {
        io::ErrorKind::NotFound => match neighbours(Path::new(port), prefix) {
            others if others.is_empty() => format!(
                "it does not exist; turn {bus} on (on a Raspberry Pi: sudo raspi-config, under \
                 Interface Options)"
            ),
            others => format!("it does not exist; these do: {}", others.join(", ")),
        },
        io::ErrorKind::PermissionDenied => format!(
            "no permission to open it; join the group that owns it (on a Raspberry Pi: \
             sudo usermod -aG {group} $USER) and log in again"
        ),
        io::ErrorKind::ResourceBusy => {
            "a driver in the kernel is using it; remove that driver's overlay".into()
        }
        _ if std::fs::metadata(port).is_ok_and(is_plain) => format!("it is not an {bus} device"),
        _ => error.to_string(),
    };
    unusable(port, problem)
}

/// The files beside `path` whose names start with `prefix`.
fn neighbours(path: &Path, prefix: &str) -> Vec<String> {
    let entries = path.parent().and_then(|folder| folder.read_dir().ok());
    let entries = entries.into_iter().flatten().flatten();
    let mut paths: Vec<String> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix))
        .map(|entry| entry.path().display().to_string())
        .collect();
    paths.sort();
    paths
}
