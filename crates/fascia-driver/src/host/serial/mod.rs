//! A serial port as a transport.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
#[cfg(any(windows, test))]
mod write_queue;

use std::io;

use serialport::ErrorKind;

#[cfg(unix)]
use self::unix::SerialDevice;
#[cfg(all(unix, feature = "sim"))]
pub(crate) use self::unix::never_block;
#[cfg(windows)]
use self::windows::SerialDevice;
use crate::host::ports::{self, ports};
use crate::{Error, Transport, identity};

/// How many bytes may wait to be sent, as while a KIT holds them back.
const MOST_QUEUED: usize = 512;

/// A serial port, held exclusively: 8 data bits, no parity, one stop bit, no XON/XOFF.
pub struct SerialTransport {
    path: String,
    baud: u32,
    flow_control: bool,
    /// The USB id to look for if the port goes away, as it may return under another name.
    followed: Option<(u16, u16)>,
    /// `None` after a failure. Holding on to an unplugged port would make it return under another name.
    device: Option<SerialDevice>,
}

impl SerialTransport {
    /// Opens the port at `path`, such as `/dev/ttyUSB0` or `COM3`.
    pub fn open(path: &str, baud: u32) -> Result<Self, Error> {
        Ok(Self {
            path: path.into(),
            baud,
            flow_control: false,
            followed: None,
            device: Some(open_device(path, baud)?),
        })
    }

    /// Makes it reopen whichever port then has the panel's USB id.
    pub(crate) fn following_usb_id(mut self) -> Self {
        self.followed = self.usb_id();
        self
    }

    /// Runs `action` on the port, and closes the port if that fails.
    fn with_device<T>(
        &mut self,
        action: impl FnOnce(&mut SerialDevice) -> io::Result<T>,
    ) -> io::Result<T> {
        let device = self.device.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        action(device).inspect_err(|_| self.device = None)
    }
}

impl Transport for SerialTransport {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with_device(|device| device.write(bytes))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_device(|device| device.read(buffer))
    }

    fn name(&self) -> String {
        self.path.clone()
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let device = self.device.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        device.set_baud(baud)?;
        self.baud = baud;
        Ok(())
    }

    fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        self.flow_control = on;
        self.with_device(|device| device.set_flow_control(on))
    }

    fn usb_id(&self) -> Option<(u16, u16)> {
        ports::usb_id(&self.path)
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.device = None;
        if let Some(model) = self.followed.and_then(identity::by_usb_id) {
            self.path =
                ports::only_panel(&ports(), Some(model.family)).map_err(io::Error::other)?;
        }
        // Asking first spares the list of ports that the error would name.
        if cfg!(unix) {
            std::fs::metadata(&self.path)?;
        }
        self.device = Some(open_device(&self.path, self.baud).map_err(io::Error::other)?);
        self.set_flow_control(self.flow_control)
    }
}

impl std::fmt::Debug for SerialTransport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "SerialTransport({} at {} baud)", self.path, self.baud)
    }
}

fn open_device(path: &str, baud: u32) -> Result<SerialDevice, Error> {
    if baud == 0 {
        let port = path.into();
        return Err(Error::Baud { port, baud });
    }
    SerialDevice::open(path, baud).map_err(|error| explain(path, baud, &error))
}

fn flow_control(on: bool) -> serialport::FlowControl {
    match on {
        true => serialport::FlowControl::Hardware,
        false => serialport::FlowControl::None,
    }
}

fn explain(path: &str, baud: u32, error: &serialport::Error) -> Error {
    let port = path.to_owned();
    let available = || {
        ports()
            .into_iter()
            .map(|port| port.path)
            .collect::<Vec<_>>()
    };
    match error.kind() {
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Error::Denied { port },
        // Windows reports a busy port and a missing one alike.
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::WouldBlock)
            if cfg!(unix) || available().iter().any(|it| ports::is_same_name(it, path)) =>
        {
            Error::Busy { port }
        }
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::NotFound) => Error::Missing {
            port,
            available: available(),
        },
        ErrorKind::InvalidInput => Error::Baud { port, baud },
        _ if std::fs::metadata(path).is_ok_and(|entry| entry.is_file() || entry.is_dir()) => {
            Error::NotAPort {
                port,
                available: available(),
            }
        }
        _ => Error::Port {
            port,
            cause: error.to_string(),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The tests may run as root, who is denied nothing.
    #[test]
    fn a_missing_permission_says_which_group_to_join() {
        let denied = io::Error::from(io::ErrorKind::PermissionDenied).into();
        let message = explain("/dev/panel", 9600, &denied).to_string();
        assert!(message.starts_with("no permission to open /dev/panel; join the group"));
    }
}
