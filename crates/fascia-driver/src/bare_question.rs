//! Asking a panel what it is, without a packet.
//!
//! A KIT, or a panel whose protocol is off, prints whatever is not a command. These questions are
//! whole commands to such a panel, and any other ignores them.

use core::time::Duration;

use fascia_panel::{Family, Model};
use fascia_portable::prelude::*;
use fascia_wire::{Reply, ReplyParser, wire_time};

use crate::detect::first_of;
use crate::{Error, Interface, identity};

/// How long a panel has to answer, beyond the time on the wire.
const TIMEOUT: Duration = Duration::from_millis(100);
/// The length of a question and its longest answer.
const EXCHANGE_BYTES: usize = 48;
/// The most bytes that are kept of an answer.
const LONGEST_ANSWER: usize = 512;

/// Whom a question is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Addressee {
    /// It goes first. A uniTFTs takes it for the start of a command, and prints nothing.
    Esc,
    UniTfts,
}

/// One question, and the wait for its answer.
pub(crate) struct BareQuestion {
    unsent: &'static [u8],
    heard: Vec<u8>,
    /// When the wait is over.
    pub deadline: Duration,
}

impl BareQuestion {
    pub fn new(addressee: Addressee, baud: Option<u32>, now: Duration) -> Self {
        Self {
            unsent: match addressee {
                Addressee::Esc => b"#SV",
                Addressee::UniTfts => b"\n#XID\n",
            },
            heard: Vec::new(),
            deadline: now + TIMEOUT + wire_time(EXCHANGE_BYTES, baud),
        }
    }

    /// Writes and reads. Once there is an answer, gives the KIT or the reason not to go on.
    pub fn step(
        &mut self,
        interface: &mut dyn Interface,
    ) -> Result<Option<Result<&'static Model, Error>>, Error> {
        if !self.unsent.is_empty() {
            let count = interface.write(self.unsent)?;
            self.unsent = self.unsent.get(count..).unwrap_or_default();
        }
        let mut buffer = [0; LONGEST_ANSWER];
        let count = interface.read(&mut buffer)?;
        if self.heard.is_empty() && count > 0 {
            self.deadline += TIMEOUT;
        }
        let room = LONGEST_ANSWER - self.heard.len();
        self.heard.extend(buffer.iter().take(count.min(room)));
        Ok(self.answer(interface))
    }

    /// When to step again.
    pub fn wake_at(&self, now: Duration) -> Duration {
        self.deadline.min(now + Duration::from_millis(5))
    }

    fn answer(&self, interface: &dyn Interface) -> Option<Result<&'static Model, Error>> {
        let families = [Family::Edip, Family::UniTfts, Family::Kit];
        families.into_iter().find_map(|family| {
            let mut replies = ReplyParser::new(family).push(&self.heard);
            replies.retain(|reply| matches!(reply, Reply::Version(_) | Reply::Display { .. }));
            let found = identity::recognise(&replies).unwrap_or(first_of(family));
            (!replies.is_empty()).then(|| identity::check_unframed(interface, found))
        })
    }
}
