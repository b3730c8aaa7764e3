//! What a device shares with the port in front of it.

use std::collections::VecDeque;
use std::time::Duration;

use crate::journal::CommandLog;
use crate::{Fault, FaultKind, Hardware};

/// The most faults that are kept. Later ones are dropped until these are taken.
const MAX_FAULTS: usize = 256;

/// The clock, the pins, the send buffer and the list of faults.
#[derive(Debug)]
pub(crate) struct DeviceContext {
    /// The virtual clock. It runs on through a restart.
    pub now: Duration,
    pub hardware: Hardware,
    pub inputs: PinLevels,
    /// What the device has asked of the port, until the port has done it.
    pub request: Option<PortRequest>,
    pub revision: u64,
    pub faults: Vec<Fault>,
    pub journal: CommandLog,
    pub send_buffer: VecDeque<u8>,
    /// No command runs before this time.
    pub busy_until: Duration,
    send_capacity: usize,
    timed: bool,
}

/// The levels that the outside world puts on a panel's pins.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PinLevels {
    /// Bit `n` is the pin that the manual numbers `n`. Open pins are pulled high.
    pub digital: u32,
    /// Millivolts, by the channel's number in the manual.
    pub analog: [u16; 8],
}

/// A command that acts on the port.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PortRequest {
    Restart,
    Baud(u32),
    Address(u8),
    /// Turns the packet protocol on or off.
    Protocol(bool),
    /// Sets baud rate and address together, and with `save` for every later start too.
    Serial {
        baud: u32,
        address: u8,
        save: bool,
    },
    /// The receive buffer has been emptied, and with it goes the command that was being read.
    DiscardUnfinished,
}

impl DeviceContext {
    /// A context at time zero. Commands take time only if it is `timed`.
    pub fn new(send_capacity: usize, timed: bool) -> Self {
        Self {
            now: Duration::ZERO,
            hardware: Hardware::default(),
            inputs: PinLevels {
                digital: u32::MAX,
                analog: [0; 8],
            },
            request: None,
            revision: 0,
            faults: Vec::new(),
            journal: CommandLog::default(),
            send_buffer: VecDeque::new(),
            busy_until: Duration::ZERO,
            send_capacity,
            timed,
        }
    }

    /// Puts one whole reply in the send buffer. One that does not fit is dropped, and is a fault.
    pub fn reply(&mut self, bytes: &[u8]) {
        if self.send_buffer.len() + bytes.len() > self.send_capacity {
            let cause = format!("no room for a reply of {} bytes", bytes.len());
            self.fault(FaultKind::Overrun, "send buffer", cause);
        } else {
            self.send_buffer.extend(bytes);
        }
    }

    /// Lists a fault.
    pub fn fault(&mut self, kind: FaultKind, command: impl Into<String>, cause: impl Into<String>) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(Fault {
                kind,
                command: command.into(),
                cause: cause.into(),
                at: self.now,
            });
        }
    }

    /// Notes that the picture may have changed.
    pub fn changed(&mut self) {
        self.revision += 1;
    }

    /// The current command takes this long. An instant simulator takes no time over it.
    pub fn busy(&mut self, duration: Duration) {
        if self.timed {
            self.busy_until = self.busy_until.max(self.now).saturating_add(duration);
        }
    }

    /// Whether the device must stop taking bytes for now.
    pub fn is_interrupted(&self) -> bool {
        self.busy_until > self.now || self.request.is_some()
    }
}
