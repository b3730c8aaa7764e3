//! A serial port on Linux, macOS and the other Unixes, where it can be told never to block.

use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::time::Duration;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use serialport::{ClearBuffer, SerialPort, TTYPort};

use super::{MOST_QUEUED, flow_control};
use crate::host::adapters::zero_if_not_ready;

pub(super) struct SerialDevice {
    port: TTYPort,
    /// False for a pseudo-terminal on macOS.
    has_speed: bool,
    flow_control: bool,
}

impl SerialDevice {
    pub fn open(path: &str, baud: u32) -> serialport::Result<Self> {
        let builder = |baud| serialport::new(path, baud).timeout(Duration::ZERO);
        let (port, has_speed) = open_at_any_speed(baud, |baud| builder(baud).open_native())?;
        never_block(&port)?;
        // What an earlier program left unread is no answer to us.
        let _ = port.clear(ClearBuffer::Input);
        Ok(Self {
            port,
            has_speed,
            flow_control: false,
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.flow_control && self.port.bytes_to_write()? as usize >= MOST_QUEUED {
            return Ok(0);
        }
        zero_if_not_ready(self.port.write(bytes))
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.port.read(buffer) {
            Ok(0) if !buffer.is_empty() => Err(io::ErrorKind::BrokenPipe.into()),
            other => zero_if_not_ready(other),
        }
    }

    pub fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.has_speed {
            self.port.set_baud_rate(baud)?;
        }
        Ok(())
    }

    pub fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        self.flow_control = on;
        Ok(self.port.set_flow_control(flow_control(on))?)
    }
}

impl Drop for SerialDevice {
    fn drop(&mut self) {
        // Closing waits for queued bytes, which a KIT that is off never takes.
        if self.flow_control && self.port.read_clear_to_send().is_ok_and(|clear| !clear) {
            let _ = self.port.clear(ClearBuffer::Output);
        }
    }
}

/// On macOS, serialport sets the speed with a call that a pseudo-terminal does not know, and
/// leaves the call out for a speed of 0. Tells whether the port took the speed.
fn open_at_any_speed<P>(
    baud: u32,
    open: impl Fn(u32) -> serialport::Result<P>,
) -> serialport::Result<(P, bool)> {
    match open(baud) {
        Err(error) if error.description == Errno::ENOTTY.desc() => Ok((open(0)?, false)),
        outcome => Ok((outcome?, true)),
    }
}

/// serialport waits only until one byte fits, and then blocks for the rest.
pub(crate) fn never_block(port: &TTYPort) -> io::Result<()> {
    fcntl(port.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_that_knows_no_speed_is_opened_without_one() {
        let refusing = |errno: Errno| move |baud| if baud == 0 { Ok(0) } else { Err(errno.into()) };
        assert_eq!(open_at_any_speed(9600, Ok).ok(), Some((9600, true)));
        let opened = open_at_any_speed(9600, refusing(Errno::ENOTTY));
        assert_eq!(opened.ok(), Some((0, false)));
        assert!(open_at_any_speed(9600, refusing(Errno::EBUSY)).is_err());
    }
}
