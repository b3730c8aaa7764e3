//! A pseudo-terminal as a simulator's port.

use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::thread;
use std::time::Duration;

use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use serialport::{SerialPort, TTYPort};

use super::server::{Endpoint, LONGEST_WAIT};
use crate::host::adapters::zero_if_not_ready;
use crate::host::serial::never_block;

pub(super) struct Pty {
    master: TTYPort,
    /// Holding it open keeps the terminal from hanging up between clients.
    slave: TTYPort,
}

impl Pty {
    pub fn new() -> io::Result<Self> {
        let (master, slave) = TTYPort::pair()?;
        for end in [&master, &slave] {
            // A child process that inherited an end would keep the port alive.
            fcntl(end.as_raw_fd(), FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
        }
        never_block(&master)?;
        Ok(Self { master, slave })
    }
}

impl Endpoint for Pty {
    fn port(&self) -> io::Result<String> {
        Ok(self.slave.name().ok_or(io::ErrorKind::NotFound)?)
    }

    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> usize {
        let _ = self.master.set_timeout(wait);
        let count = zero_if_not_ready(self.master.read(buffer)).unwrap_or_else(|_| {
            thread::sleep(wait);
            0
        });
        if count == 0 && wait == LONGEST_WAIT {
            // A killed client leaves the terminal marked exclusive. Closing a copy clears that.
            drop(self.slave.try_clone_native());
        }
        count
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        let _ = self.master.set_timeout(Duration::ZERO);
        self.master.write(bytes).unwrap_or(0)
    }
}
