//! What went over the wire.

use core::fmt;
use core::time::Duration;

use fascia_portable::prelude::*;
use fascia_wire::Encoded;

/// Commands that went to the panel, and the packets that carried them.
///
/// Polls, and attempts that the panel refused, are not counted.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Traffic {
    commands: Vec<Command>,
    packets: Vec<Vec<u8>>,
}

/// One panel command. It displays in a form that a person can read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Command(Encoded);

impl Traffic {
    pub(crate) fn new(commands: Vec<Encoded>, packets: Vec<Vec<u8>>) -> Self {
        Self {
            commands: commands.into_iter().map(Command).collect(),
            packets,
        }
    }

    /// The commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// The packets with their framing. A KIT has none, and there each frame counts as one.
    pub fn packets(&self) -> &[Vec<u8>] {
        &self.packets
    }

    /// How many bytes the packets have.
    pub fn bytes(&self) -> usize {
        self.packets.iter().map(Vec::len).sum()
    }

    /// How long those bytes take at `baud`, with ten bits to a byte.
    pub fn wire_time(&self, baud: u32) -> Duration {
        Duration::from_secs(10 * self.bytes() as u64) / baud.max(1)
    }

    /// Adds later traffic.
    pub fn append(&mut self, later: Self) {
        self.commands.extend(later.commands);
        self.packets.extend(later.packets);
    }
}

impl Command {
    /// Its bytes, without framing.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
