//! What a driver tells its owner.

use fascia_display::Touch;
use fascia_portable::prelude::*;
use fascia_wire::{Encoded, Reply};

use crate::Error;

/// Something that happened during [`Driver::step`](crate::Driver::step).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum DriverEvent {
    /// The panel answers. It may have restarted, so send its hardware settings again.
    Connected,
    /// The panel is gone, or was never there. The driver keeps trying. This comes again without
    /// `Connected` in between only when a better reason is known.
    Disconnected(Error),
    /// A finger on an item. Each comes once and in order.
    Touch(Touch),
    /// A reply that stands for no touch.
    Reply(Reply),
    /// A frame, or commands given to [`Driver::send`](crate::Driver::send), went to the panel.
    Sent {
        /// The commands.
        commands: Vec<Encoded>,
        /// The data packets that the panel took, framed, without polls and failed attempts.
        /// On a KIT, all the bytes as one.
        packets: Vec<Vec<u8>>,
    },
    /// One more packet of a transfer that needs several has arrived.
    Progress {
        /// Command bytes so far.
        done: usize,
        /// Command bytes in all.
        total: usize,
    },
    /// These commands, which are not safe to repeat, may or may not have run. Or they are a
    /// picture that a noisy line could not carry, and that the background repaint tries again.
    Unconfirmed(Vec<Encoded>),
}
