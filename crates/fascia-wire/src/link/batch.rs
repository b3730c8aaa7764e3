//! Cutting a batch of commands into payloads.

use alloc::vec::Vec;
use core::ops::Range;

use super::BatchReport;
use crate::Encoded;

/// Room behind a payload for a token and a checksum.
const SPARE: usize = 12;

/// Commands on their way to the panel.
pub(super) struct Batch {
    commands: Vec<Encoded>,
    /// The panel has everything before this place.
    pub at: BatchOffset,
    /// How many commands have gone out, wholly or in part, whether they arrived or not.
    pub reached: usize,
    /// The bytes of all commands.
    pub total: usize,
    /// Whether the panel has taken any of it.
    pub has_begun: bool,
    pub packets: Vec<Vec<u8>>,
    /// Whether its owner can make it anew, of shorter commands.
    pub is_frame: bool,
}

/// A byte in a batch.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct BatchOffset {
    pub command: usize,
    pub offset: usize,
    /// The bytes of the commands before.
    before: usize,
}

/// How far a payload reaches.
pub(super) struct Cut {
    pub end: BatchOffset,
    /// Whether it is a part of one command, as opposed to whole ones.
    pub partial: bool,
}

impl Batch {
    pub fn new(commands: Vec<Encoded>) -> Self {
        Self {
            total: commands.iter().map(|command| command.bytes.len()).sum(),
            commands,
            at: BatchOffset::default(),
            reached: 0,
            has_begun: false,
            packets: Vec::new(),
            is_frame: false,
        }
    }

    pub fn done(&self) -> usize {
        self.at.before + self.at.offset
    }

    pub fn is_done(&self) -> bool {
        self.done() == self.total
    }

    pub fn commands(&self) -> &[Encoded] {
        &self.commands
    }

    /// The whole of the command that the next byte belongs to.
    pub fn current(&self) -> &[u8] {
        self.commands
            .get(self.at.command)
            .map_or(&[], |command| &command.bytes)
    }

    /// Appends as many whole commands as fit in `size` bytes, and at least one. A command longer
    /// than `longest` goes in parts of `size`.
    pub fn cut(&self, size: usize, longest: usize, out: &mut Vec<u8>) -> Cut {
        let (mut end, command) = (self.at, self.current());
        if end.offset > 0 || command.len() > longest {
            let rest = &command[end.offset..];
            let part = &rest[..size.min(rest.len())];
            out.reserve_exact(part.len() + SPARE);
            out.extend_from_slice(part);
            end.offset += part.len();
            if end.offset == command.len() {
                end = end.after(command);
            }
            return Cut { end, partial: true };
        }
        let most = out.len() + size;
        out.reserve_exact(size.min(self.total - self.done()).max(command.len()) + SPARE);
        out.extend_from_slice(command);
        end = end.after(command);
        for Encoded { bytes, .. } in self.commands.iter().skip(end.command) {
            if out.len() + bytes.len() > most {
                break;
            }
            out.extend_from_slice(bytes);
            end = end.after(bytes);
        }
        Cut {
            end,
            partial: false,
        }
    }

    /// Notes that the bytes up to `end` have gone out.
    pub fn reach(&mut self, end: BatchOffset) {
        self.reached = self.reached.max(end.command + usize::from(end.offset > 0));
    }

    pub fn report(self, doubtful: Option<Range<usize>>) -> BatchReport {
        BatchReport {
            commands: self.commands,
            has_begun: self.has_begun,
            packets: self.packets,
            doubtful,
        }
    }
}

impl BatchOffset {
    fn after(self, command: &[u8]) -> Self {
        Self {
            command: self.command + 1,
            offset: 0,
            before: self.before + command.len(),
        }
    }
}
