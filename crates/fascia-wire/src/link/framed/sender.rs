//! Which data packet goes next, and what to do when nobody knows whether one arrived.
//!
//! A packet without an ACK may or may not have run. If it ended in a token, the batch waits to see
//! whether that token comes back. If it was a part of a long command, padding first gets the panel's
//! parser out of that command. Otherwise the batch ends, and its report names the commands in doubt.

use alloc::vec::Vec;

use fascia_panel::Family;
use fascia_portable::{Feature, linked};

use super::exchange::Response;
use crate::Protocol;
use crate::link::batch::{Batch, BatchOffset, Cut};
use crate::link::pending_tokens::TokenRole;
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};
use crate::link::{LinkEvent, commands};

/// A command above this length is sent in parts once it has failed `FAILURES_BEFORE_SPLIT` times in a row.
const SPLIT_ABOVE: usize = 256;
const FAILURES_BEFORE_SPLIT: u32 = 5;

/// Each attempt at a part risks the whole command. With 1% of bytes hit, this length needs fewest.
const SHORTEST_PART: usize = 96;

/// How long a picture is tried again after it first had to start over.
const PICTURE_TIMEOUT: Micros = millis(20_000);

/// The most padding between two fences.
const MOST_PADDING: usize = 16_384;

#[derive(Default)]
pub(super) struct Sender {
    /// What waits for all tokens to be back.
    doubt: Option<Doubt>,
    /// Bytes to send that end whatever command the panel's parser is in.
    padding: usize,
    /// The padding before the last fence that went unanswered.
    last_padding: usize,
    /// Bytes of the current picture that are taken to have arrived, without an ACK.
    guessed: usize,
    /// Whether the token that checks those guesses goes next.
    check_token: bool,
    /// Packets of the batch that failed in a row.
    failures: u32,
    /// The picture that has had to start over, by its place in the batch, and since when.
    retried_picture: Option<(usize, Micros)>,
}

struct Doubt {
    /// Where the batch goes on, and the packet that took it there, if the question comes back.
    ran: Option<(BatchOffset, Option<Vec<u8>>)>,
}

/// A data packet on its way.
pub(super) struct DataPacket {
    /// Its bytes, if they are to be reported.
    copy: Option<Vec<u8>>,
    pub length: usize,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Commands { end: BatchOffset, token: bool },
    Part { end: BatchOffset },
    Padding,
    CheckToken,
    Fence,
}

impl Sender {
    pub fn is_settled(&self) -> bool {
        self.doubt.is_none() && self.padding == 0
    }

    /// Whether a whole command may go now without upsetting a recovery or a command in parts.
    pub fn may_insert_command(&self, state: &LinkState) -> bool {
        self.is_settled() && !self.check_token && !state.is_inside_command()
    }

    pub fn has_work(&self, state: &LinkState) -> bool {
        self.padding > 0 || self.check_token || self.owes_fence(state) || self.may_go_on(state)
    }

    fn owes_fence(&self, state: &LinkState) -> bool {
        let asked = state.wants_fence && (state.batch.is_none() || self.doubt.is_some());
        asked
            || matches!(
                state.tokens.last(),
                Some(TokenRole::Question | TokenRole::Lone)
            )
    }

    fn may_go_on(&self, state: &LinkState) -> bool {
        let behind = state.tokens.is_full() && !state.is_inside_command();
        state.batch.is_some() && self.doubt.is_none() && !behind
    }

    /// Makes `out` the next packet. Several commands share one of at most `limit` bytes.
    pub fn next(
        &self,
        state: &LinkState,
        protocol: Protocol,
        limit: usize,
        out: &mut Vec<u8>,
    ) -> Option<DataPacket> {
        let family = state.config.family;
        let size = state.quality.size(limit);
        protocol.begin(out);
        let content = if self.check_token {
            Content::CheckToken
        } else if self.padding > 0 {
            commands::padding(family, self.padding.min(size), out);
            Content::Padding
        } else if self.owes_fence(state) {
            if state.greeting.is_some() {
                out.extend_from_slice(commands::identify(family));
            }
            Content::Fence
        } else {
            let batch = state.batch.as_ref().filter(|_| self.may_go_on(state))?;
            self.cut(state, batch, size, out)
        };
        if let Content::CheckToken | Content::Fence | Content::Commands { token: true, .. } =
            content
        {
            commands::token(family, state.tokens.upcoming(), out);
        }
        Some(DataPacket {
            length: protocol.end(out),
            copy: state.record(out),
            content,
        })
    }

    /// Appends commands of the batch, and on a noisy line leaves room for a token.
    fn cut(&self, state: &LinkState, batch: &Batch, size: usize, out: &mut Vec<u8>) -> Content {
        let most = state.config.max_payload;
        let hopeless = self.failures >= FAILURES_BEFORE_SPLIT;
        let longest = if hopeless {
            most.min(SPLIT_ABOVE)
        } else {
            most
        };
        let token = match state.is_noisy() {
            true => commands::token_length(state.config.family),
            false => 0,
        };
        let in_parts = batch.at.offset > 0 || batch.current().len() > longest;
        let size = if in_parts {
            size.max(SHORTEST_PART).min(most)
        } else {
            size.saturating_sub(token)
        };
        let header = out.len();
        let Cut { end, partial } = batch.cut(size.max(1), longest, out);
        if partial {
            return Content::Part { end };
        }
        let token = token > 0 && out.len() - header + token <= most;
        Content::Commands { end, token }
    }

    pub fn answered(&mut self, state: &mut LinkState, packet: DataPacket, answer: &Response) {
        let acknowledged = *answer == Response::Ack;
        if let Content::Commands { .. } | Content::Part { .. } = packet.content {
            self.failures = if acknowledged { 0 } else { self.failures + 1 };
        }
        if *answer == Response::Nak {
            return;
        }
        if let (Content::Commands { end, .. } | Content::Part { end }, Some(batch)) =
            (packet.content, &mut state.batch)
        {
            batch.reach(end);
        }
        match packet.content {
            Content::Padding if acknowledged => self.padding -= packet.length,
            Content::Padding => {}
            Content::Fence => {
                state.wants_fence = false;
                state.expect(if acknowledged {
                    TokenRole::Fence
                } else {
                    TokenRole::Lone
                });
            }
            Content::CheckToken => {
                self.check_token = false;
                state.expect(TokenRole::Question);
            }
            Content::Commands { end, token } if acknowledged => {
                if token {
                    state.expect(TokenRole::Receipt);
                }
                advance(state, end, packet.copy);
            }
            Content::Commands { end, token: true } => {
                state.expect(TokenRole::Question);
                let ran = Some((end, packet.copy));
                self.doubt = Some(Doubt { ran });
            }
            Content::Commands { end, token: false } => {
                let start = state.batch.as_ref().map_or(0, |batch| batch.at.command);
                state.finish(Some(start..end.command));
            }
            Content::Part { end } => self.part(state, packet, end, acknowledged),
        }
        self.retried_picture.take_if(|_| state.batch.is_none());
    }

    /// No token fits inside a command. A picture goes on as if a part without an ACK arrived, and
    /// a token behind it checks that: if bytes are missing, the picture swallows it. Any other
    /// command is ended with padding.
    fn part(
        &mut self,
        state: &mut LinkState,
        packet: DataPacket,
        end: BatchOffset,
        acknowledged: bool,
    ) {
        let Some(batch) = &mut state.batch else {
            return;
        };
        let (command, offset) = (batch.current(), batch.at.offset);
        if !acknowledged {
            if offset == 0 || !commands::is_picture(command) {
                return self.abandon(state);
            }
            self.guessed += packet.length;
        }
        if end.offset > 0 || self.guessed == 0 {
            return advance(state, end, packet.copy);
        }
        batch.at.offset = 0;
        self.check_token = true;
        self.pad(state, self.guessed);
        let ran = Some((end, packet.copy));
        self.doubt = Some(Doubt { ran });
        self.guessed = 0;
    }

    /// Gets the panel's parser out of the command that is being sent in parts.
    fn abandon(&mut self, state: &mut LinkState) {
        let Some(batch) = &mut state.batch else {
            return;
        };
        let (command, index) = (batch.current(), batch.at.command);
        let rest = command.len() - batch.at.offset;
        if commands::replaces_itself(command) {
            batch.at.offset = 0;
        } else {
            state.events.push_back(LinkEvent::Garbled);
            state.finish(Some(index..index + 1));
        }
        self.pad(state, rest);
    }

    /// Sends padding and a fence, and holds the batch until that is back.
    fn pad(&mut self, state: &mut LinkState, padding: usize) {
        self.padding += padding;
        state.wants_fence = true;
        self.doubt.get_or_insert(Doubt { ran: None });
    }

    /// Goes on with the batch if the tokens have settled the doubt.
    pub fn settle(&mut self, state: &mut LinkState) {
        if !state.tokens.is_empty() || self.padding > 0 || state.wants_fence && self.doubt.is_some()
        {
            return;
        }
        self.last_padding = 0;
        match self.doubt.take() {
            Some(Doubt {
                ran: Some((end, packet)),
            }) if state.tokens.answered() => {
                self.failures = 0;
                advance(state, end, packet);
            }
            Some(_) => self.start_again(state),
            None => {}
        }
        self.retried_picture.take_if(|_| state.batch.is_none());
    }

    /// Hands a frame back if its next command is a picture that is far too long for the line.
    pub fn refuse_long_picture(&mut self, state: &mut LinkState) {
        let (Some(batch), Some(longest)) = (&state.batch, state.longest_command()) else {
            return;
        };
        let (command, index) = (batch.current(), batch.at.command);
        let is_hopeless = commands::is_picture(command) && command.len() > 2 * longest;
        if batch.is_frame && batch.at.offset == 0 && is_hopeless && self.is_settled() {
            self.retried_picture = None;
            state.finish(Some(index..index + 1));
        }
    }

    /// Gives up on a picture that keeps failing, so that it does not hold up the rest for ever.
    fn start_again(&mut self, state: &mut LinkState) {
        let batch = state.batch.as_ref();
        let Some(batch) = batch.filter(|batch| commands::is_picture(batch.current())) else {
            return;
        };
        let index = batch.at.command;
        let known = self
            .retried_picture
            .filter(|retried_picture| retried_picture.0 == index);
        let (_, since) = *self
            .retried_picture
            .insert(known.unwrap_or((index, state.now)));
        if state.now >= since + PICTURE_TIMEOUT {
            state.finish(Some(index..index + 1));
        }
    }

    /// Acts on tokens that should be back by now: first with a fence, then with ever more padding
    /// before it, in case half a command swallows them. True if a fence went unanswered.
    pub fn handle_overdue_tokens(&mut self, state: &mut LinkState) -> bool {
        let overdue = state.now >= state.waiting_since + timeout(state);
        let busy = self.padding > 0 || self.owes_fence(state) || state.is_inside_command();
        if state.tokens.is_empty() || !overdue || busy {
            return false;
        }
        let swallowed = state.tokens.last() == Some(TokenRole::Fence);
        if swallowed {
            self.last_padding = (self.last_padding * 4).clamp(256, MOST_PADDING);
        }
        self.pad(state, self.last_padding);
        swallowed
    }
}

/// How long the panel may take to run what it has.
fn timeout(state: &LinkState) -> Micros {
    match state.config.family {
        family if family.is(Family::Elabel) => millis(3000),
        _ if state.greeting.is_some() => millis(300),
        _ => millis(1000),
    }
}

fn advance(state: &mut LinkState, end: BatchOffset, copy: Option<Vec<u8>>) {
    if let Some(batch) = &mut state.batch {
        (batch.at, batch.has_begun) = (end, true);
        if let (true, Some(copy)) = (linked(Feature::Desktop), copy) {
            batch.packets.push(copy);
        }
        state.report_progress();
    }
}
