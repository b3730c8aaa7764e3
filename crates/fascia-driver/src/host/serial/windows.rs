//! A COM port. Its writes block until the bytes have left, so they go through a [`WriteQueue`].

use std::io::{self, Read, Write};
use std::time::Duration;

use serialport::{COMPort, ClearBuffer, SerialPort};

use super::flow_control;
use super::write_queue::{BlockingPort, WriteQueue};
use crate::host::adapters::zero_if_not_ready;

/// How much longer than its time on the wire a write may take. serialport's one timeout is the
/// limit for a whole write. It never delays a read here, as only bytes that have arrived are read.
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);
/// The longest packet, with its frame.
const LONGEST_WRITE: usize = 2048;

pub(super) struct SerialDevice(WriteQueue<COMPort>);

impl SerialDevice {
    pub fn open(path: &str, baud: u32) -> serialport::Result<Self> {
        let mut port = serialport::new(path, baud).open_native()?;
        follow_settings(&mut port, baud)?;
        // What an earlier program left unread is no answer to us.
        let _ = port.clear(ClearBuffer::Input);
        Ok(Self(WriteQueue::new(port)?))
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    pub fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let mut port = self.0.port();
        port.set_baud_rate(baud)?;
        Ok(follow_settings(&mut port, baud)?)
    }

    pub fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        self.0.set_flow_control(on);
        let mut port = self.0.port();
        port.set_flow_control(flow_control(on))?;
        raise_lines(&mut port);
        Ok(())
    }
}

fn follow_settings(port: &mut COMPort, baud: u32) -> serialport::Result<()> {
    raise_lines(port);
    port.set_timeout(WRITE_TIMEOUT + fascia_wire::wire_time(LONGEST_WRITE, Some(baud)))
}

/// A KIT answers only while RTS is high, and a USB device may wait for DTR. Each change of the
/// port's settings lowers them. Not every port has these lines.
fn raise_lines(port: &mut COMPort) {
    let _ = port.write_request_to_send(true);
    let _ = port.write_data_terminal_ready(true);
}

impl BlockingPort for COMPort {
    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write(bytes)
    }

    fn take_arrived(&mut self, into: &mut Vec<u8>) -> io::Result<()> {
        let mut arrived = vec![0; self.bytes_to_read()? as usize];
        if !arrived.is_empty() {
            let count = zero_if_not_ready(self.read(&mut arrived))?;
            into.extend(&arrived[..count]);
        }
        Ok(())
    }

    fn is_clear_to_send(&mut self) -> bool {
        self.read_clear_to_send().unwrap_or(true)
    }
}
