//! Which data packet goes next, and what to do when nobody knows whether one arrived.

use alloc::vec::Vec;
use core::time::Duration;

use super::exchange::Answer;
use crate::link::batch::{Batch, Place};
use crate::link::ledger::Role;
use crate::link::shared::Shared;
use crate::link::{LinkEvent, millis, phrases};
use crate::{Dialect, Protocol};

/// A command above this length is sent in parts once it has failed `HOPELESS` times in a row.
const SPLIT_ABOVE: usize = 256;
const HOPELESS: u32 = 5;

/// Each attempt at a part risks the whole command. With 1% of bytes hit, this length needs fewest.
const SHORTEST_PART: usize = 96;

/// How long a picture is tried again after it first had to start over.
const PICTURE_PATIENCE: Duration = millis(20_000);

/// The most padding between two fences.
const MOST_PADDING: usize = 16_384;

#[derive(Default)]
pub(super) struct Sender {
    /// What waits for the ledger to empty.
    doubt: Option<Doubt>,
    /// Bytes to send that end whatever command the panel's parser is in.
    padding: usize,
    /// The padding before the last fence that went unanswered.
    last_padding: usize,
    /// Bytes of the current picture that are taken to have arrived, without an ACK.
    guessed: usize,
    /// Whether the token that checks those guesses goes next.
    witness: bool,
    /// Packets of the batch that failed in a row.
    failures: u32,
    /// The picture that has had to start over, by its place in the batch, and since when.
    struggling: Option<(usize, Duration)>,
}

struct Doubt {
    /// Where the batch goes on, and the packet that took it there, if the question comes back.
    ran: Option<(Place, Vec<u8>)>,
}

/// A data packet on its way.
pub(super) struct Parcel {
    pub packet: Vec<u8>,
    pub length: usize,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Commands { end: Place, token: bool },
    Part { end: Place },
    Padding,
    Witness,
    Fence,
}

impl Sender {
    pub fn is_settled(&self) -> bool {
        self.doubt.is_none() && self.padding == 0
    }

    /// Whether a whole command may go now without upsetting a recovery or a command in parts.
    pub fn may_interject(&self, shared: &Shared) -> bool {
        self.is_settled() && !self.witness && !shared.is_inside_command()
    }

    pub fn has_work(&self, shared: &Shared) -> bool {
        self.padding > 0 || self.witness || self.owes_fence(shared) || self.may_go_on(shared)
    }

    fn owes_fence(&self, shared: &Shared) -> bool {
        let asked = shared.wants_fence && (shared.batch.is_none() || self.doubt.is_some());
        asked || matches!(shared.ledger.last(), Some(Role::Question | Role::Lone))
    }

    fn may_go_on(&self, shared: &Shared) -> bool {
        let behind = shared.ledger.is_full() && !shared.is_inside_command();
        shared.batch.is_some() && self.doubt.is_none() && !behind
    }

    /// The next packet. Several commands share one of at most `limit` bytes.
    pub fn next(&self, shared: &Shared, protocol: Protocol, limit: usize) -> Option<Parcel> {
        let dialect = shared.config.dialect;
        let size = shared.quality.size(limit);
        let token = || phrases::token(dialect, shared.ledger.upcoming());
        let (payload, content) = if self.witness {
            (token(), Content::Witness)
        } else if self.padding > 0 {
            let padding = phrases::padding(dialect, self.padding.min(size));
            (padding, Content::Padding)
        } else if self.owes_fence(shared) {
            let greeting = shared.greeting.as_ref();
            let question = greeting.map_or(&[][..], |_| phrases::identify(dialect));
            ([question, &token()].concat(), Content::Fence)
        } else {
            let batch = shared.batch.as_ref().filter(|_| self.may_go_on(shared))?;
            let token = if shared.is_noisy() {
                token()
            } else {
                Vec::new()
            };
            self.cut(shared, batch, size, &token)
        };
        Some(Parcel {
            packet: protocol.data(&payload),
            length: payload.len(),
            content,
        })
    }

    fn cut(&self, shared: &Shared, batch: &Batch, size: usize, token: &[u8]) -> (Vec<u8>, Content) {
        let most = shared.config.max_payload;
        let hopeless = self.failures >= HOPELESS;
        let longest = if hopeless {
            most.min(SPLIT_ABOVE)
        } else {
            most
        };
        let in_parts = batch.at.offset > 0 || batch.current().len() > longest;
        let size = if in_parts {
            size.max(SHORTEST_PART).min(most)
        } else {
            size.saturating_sub(token.len())
        };
        let cut = batch.cut(size.max(1), longest);
        let (mut payload, end) = (cut.payload, cut.end);
        if cut.partial {
            return (payload, Content::Part { end });
        }
        let fits = !token.is_empty() && payload.len() + token.len() <= most;
        if fits {
            payload.extend(token);
        }
        (payload, Content::Commands { end, token: fits })
    }

    pub fn answered(&mut self, shared: &mut Shared, parcel: Parcel, answer: &Answer) {
        let acknowledged = *answer == Answer::Ack;
        if let Content::Commands { .. } | Content::Part { .. } = parcel.content {
            self.failures = if acknowledged { 0 } else { self.failures + 1 };
        }
        if *answer == Answer::Nak {
            return;
        }
        if let (Content::Commands { end, .. } | Content::Part { end }, Some(batch)) =
            (parcel.content, &mut shared.batch)
        {
            batch.reach(end);
        }
        match parcel.content {
            Content::Padding if acknowledged => self.padding -= parcel.length,
            Content::Padding => {}
            Content::Fence => {
                shared.wants_fence = false;
                shared.expect(if acknowledged {
                    Role::Fence
                } else {
                    Role::Lone
                });
            }
            Content::Witness => {
                self.witness = false;
                shared.expect(Role::Question);
            }
            Content::Commands { end, token } if acknowledged => {
                if token {
                    shared.expect(Role::Receipt);
                }
                advance(shared, end, parcel.packet);
            }
            Content::Commands { end, token: true } => {
                shared.expect(Role::Question);
                let ran = Some((end, parcel.packet));
                self.doubt = Some(Doubt { ran });
            }
            Content::Commands { end, token: false } => {
                let start = shared.batch.as_ref().map_or(0, |batch| batch.at.command);
                shared.finish(Some(start..end.command));
            }
            Content::Part { end } => self.part(shared, parcel, end, acknowledged),
        }
        self.struggling.take_if(|_| shared.batch.is_none());
    }

    /// No token fits inside a command. A picture goes on as if a part without an ACK arrived, and
    /// a token behind it checks that: if bytes are missing, the picture swallows it. Any other
    /// command is ended with padding.
    fn part(&mut self, shared: &mut Shared, parcel: Parcel, end: Place, acknowledged: bool) {
        let Some(batch) = &mut shared.batch else {
            return;
        };
        let (command, offset) = (batch.current(), batch.at.offset);
        if !acknowledged {
            if offset == 0 || !phrases::is_picture(command) {
                return self.abandon(shared);
            }
            self.guessed += parcel.length;
        }
        if end.offset > 0 || self.guessed == 0 {
            return advance(shared, end, parcel.packet);
        }
        batch.at.offset = 0;
        self.witness = true;
        self.pad(shared, self.guessed);
        let ran = Some((end, parcel.packet));
        self.doubt = Some(Doubt { ran });
        self.guessed = 0;
    }

    /// Gets the panel's parser out of the command that is being sent in parts.
    fn abandon(&mut self, shared: &mut Shared) {
        let Some(batch) = &mut shared.batch else {
            return;
        };
        let (command, index) = (batch.current(), batch.at.command);
        let rest = command.len() - batch.at.offset;
        if phrases::replaces_itself(command) {
            batch.at.offset = 0;
        } else {
            shared.events.push_back(LinkEvent::Garbled);
            shared.finish(Some(index..index + 1));
        }
        self.pad(shared, rest);
    }

    /// Sends padding and a fence, and holds the batch until that is back.
    fn pad(&mut self, shared: &mut Shared, padding: usize) {
        self.padding += padding;
        shared.wants_fence = true;
        self.doubt.get_or_insert(Doubt { ran: None });
    }

    /// Goes on with the batch if the ledger has settled the doubt.
    pub fn settle(&mut self, shared: &mut Shared) {
        if !shared.ledger.is_empty()
            || self.padding > 0
            || shared.wants_fence && self.doubt.is_some()
        {
            return;
        }
        self.last_padding = 0;
        match self.doubt.take() {
            Some(Doubt {
                ran: Some((end, packet)),
            }) if shared.ledger.answered() => {
                self.failures = 0;
                advance(shared, end, packet);
            }
            Some(_) => self.start_again(shared),
            None => {}
        }
        self.struggling.take_if(|_| shared.batch.is_none());
    }

    /// Hands a frame back if its next command is a picture that is far too long for the line.
    pub fn decline(&mut self, shared: &mut Shared) {
        let (Some(batch), Some(longest)) = (&shared.batch, shared.longest_command()) else {
            return;
        };
        let (command, index) = (batch.current(), batch.at.command);
        let is_hopeless = phrases::is_picture(command) && command.len() > 2 * longest;
        if batch.is_frame && batch.at.offset == 0 && is_hopeless && self.is_settled() {
            self.struggling = None;
            shared.finish(Some(index..index + 1));
        }
    }

    /// Gives up on a picture that keeps failing, so that it does not hold up the rest for ever.
    fn start_again(&mut self, shared: &mut Shared) {
        let batch = shared.batch.as_ref();
        let Some(batch) = batch.filter(|batch| phrases::is_picture(batch.current())) else {
            return;
        };
        let index = batch.at.command;
        let known = self.struggling.filter(|struggling| struggling.0 == index);
        let (_, since) = *self.struggling.insert(known.unwrap_or((index, shared.now)));
        if shared.now >= since + PICTURE_PATIENCE {
            shared.finish(Some(index..index + 1));
        }
    }

    /// Acts on tokens that should be back by now: first with a fence, then with ever more padding
    /// before it, in case half a command swallows them. True if a fence went unanswered.
    pub fn chase(&mut self, shared: &mut Shared) -> bool {
        let overdue = shared.now >= shared.waiting_since + patience(shared);
        let busy = self.padding > 0 || self.owes_fence(shared) || shared.is_inside_command();
        if shared.ledger.is_empty() || !overdue || busy {
            return false;
        }
        let swallowed = shared.ledger.last() == Some(Role::Fence);
        if swallowed {
            self.last_padding = (self.last_padding * 4).clamp(256, MOST_PADDING);
        }
        self.pad(shared, self.last_padding);
        swallowed
    }
}

/// How long the panel may take to run what it has.
fn patience(shared: &Shared) -> Duration {
    match shared.config.dialect {
        Dialect::Elabel => millis(3000),
        _ if shared.greeting.is_some() => millis(300),
        _ => millis(1000),
    }
}

fn advance(shared: &mut Shared, end: Place, packet: Vec<u8>) {
    if let Some(batch) = &mut shared.batch {
        batch.at = end;
        batch.packets.push(packet);
        shared.report_progress();
    }
}
