//! The commands of one frame, and a record of what they affect.

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::Encoded;
use fascia_wire::unitfts::Ids;

/// Firmware joins short commands up to this length, as each block of its heap has an overhead.
const JOINED: usize = 63;

#[derive(Default)]
pub struct FrameBuilder {
    pub commands: Vec<Encoded>,
    pub journal: Journal,
    /// Nothing is joined to the commands before this index.
    sealed: usize,
}

/// What is unknown if only some of a frame ran.
#[derive(Default)]
pub struct Journal {
    /// The screen was cleared.
    pub cleared: bool,
    /// Settings of the whole panel were sent, or left changed for part of the frame.
    pub settings: bool,
    /// The background was set, for which objects are protected from being deleted.
    pub background: bool,
    /// Ids that were placed, changed or deleted.
    pub objects: Vec<u16>,
    /// Ids that were moved.
    pub moved: Vec<u16>,
    pub styles: Vec<StyleId>,
    pub registers: Vec<u8>,
    /// The digests of pictures that were written to flash.
    pub files: Vec<u64>,
}

/// One of the panel's numbered styles.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct StyleId {
    /// Its kind.
    pub table: u8,
    /// From 1, or 0 for none.
    pub number: u8,
}

impl FrameBuilder {
    pub fn push(&mut self, mut command: Encoded) {
        if !linked(Feature::Desktop) && command.bytes.len() <= JOINED {
            if let [.., last] = &mut self.commands[self.sealed..]
                && last.bytes.len() + command.bytes.len() <= JOINED
            {
                return last.bytes.extend_from_slice(&command.bytes);
            }
            command.bytes.reserve_exact(JOINED - command.bytes.len());
        }
        self.commands.push(command);
    }

    /// The index at which commands can later be put in before all that follow now.
    pub fn mark(&mut self) -> usize {
        self.sealed = self.commands.len();
        self.sealed
    }

    /// A command that places or changes one object.
    pub fn change(&mut self, id: u16, command: Encoded) {
        self.journal.objects.push(id);
        self.push(command);
    }

    /// One command for all of `ids`, or as few as their number allows.
    pub fn push_for(&mut self, ids: &Ids, command: &dyn Fn(&Ids) -> Encoded) {
        if ids.is_short() {
            return self.push(command(ids));
        }
        for ids in ids.chunks() {
            self.push(command(&ids));
        }
    }
}
