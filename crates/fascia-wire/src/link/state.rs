//! What the link keeps, with packets or without.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use fascia_portable::{Feature, linked};

use super::batch::Batch;
use super::pending_tokens::{PendingTokens, TokenRole};
use super::quality::Quality;
use super::sampler::Sampler;
use super::{LinkConfig, LinkEvent};
use crate::framing::wire_micros;
use crate::link::time::{Micros, millis};
use crate::{Reply, ReplyParser};

/// How long the rest of a reply may keep the parser waiting.
const REPLY_TIMEOUT: Micros = millis(1000);

pub(super) struct LinkState {
    pub config: LinkConfig,
    pub now: Micros,
    pub events: VecDeque<LinkEvent>,
    pub batch: Option<Batch>,
    pub tokens: PendingTokens,
    pub quality: Quality,
    /// While the panel is being greeted, the replies so far.
    pub greeting: Option<Vec<Reply>>,
    pub silent: bool,
    pub has_heard: bool,
    /// The send buffer must be read by a poll that has not started yet.
    pub wants_poll: bool,
    /// That poll has started, and has not found the buffer empty yet.
    pub polling: bool,
    /// A token must follow the commands sent so far.
    pub wants_fence: bool,
    /// When the wait for the pending tokens began or last got anywhere.
    pub waiting_since: Micros,
    pub parser: ReplyParser,
    pub sampler: Option<Sampler>,
    /// When an exchange last went without any answer.
    pub last_silence: Option<Micros>,
    /// What the SBUF pin says, if it is wired.
    pub has_data: Option<bool>,
    pub keeps_packets: bool,
    last_bytes: Micros,
}

impl LinkState {
    pub fn new(config: LinkConfig) -> Self {
        Self {
            config,
            now: 0,
            events: VecDeque::new(),
            batch: None,
            tokens: PendingTokens::default(),
            quality: Quality::default(),
            greeting: Some(Vec::new()),
            silent: false,
            has_heard: false,
            wants_poll: false,
            polling: false,
            wants_fence: true,
            waiting_since: 0,
            parser: ReplyParser::new(config.family),
            sampler: None,
            last_silence: None,
            has_data: None,
            keeps_packets: false,
            last_bytes: 0,
        }
    }

    pub fn is_connected(&self) -> bool {
        self.greeting.is_none() && !self.silent
    }

    pub fn is_noisy(&self) -> bool {
        self.quality.is_noisy(self.now)
    }

    pub fn longest_command(&self) -> Option<usize> {
        // It leaves room for a token.
        let most = self.config.max_payload * 7 / 8;
        Some(self.quality.longest_command(self.now)?.min(most))
    }

    /// The most command bytes that may share a packet, at most `limit`.
    pub fn packet_limit(&self, limit: usize) -> usize {
        self.sampler().map_or(limit, |it| it.limit.min(limit))
    }

    /// Firmware that reads no inputs loses the code that this guards.
    #[inline(always)]
    pub fn sampler(&self) -> Option<&Sampler> {
        self.sampler.as_ref().filter(|_| linked(Feature::Inputs))
    }

    /// A copy of `packet` for the batch's report, if that is wanted.
    #[inline(always)]
    pub fn record(&self, packet: &[u8]) -> Option<Vec<u8>> {
        (linked(Feature::Desktop) && self.keeps_packets).then(|| packet.into())
    }

    /// Firmware is never a guest, and loses the code that this guards.
    #[inline(always)]
    pub fn is_guest(&self) -> bool {
        linked(Feature::Desktop) && self.config.is_guest
    }

    /// Whether the panel's parser is inside a command of the batch.
    pub fn is_inside_command(&self) -> bool {
        self.batch.as_ref().is_some_and(|batch| batch.at.offset > 0)
    }

    pub fn wire_time(&self, bytes: usize) -> Micros {
        wire_micros(bytes, self.config.baud)
    }

    /// Notes that the upcoming token has gone out.
    pub fn expect(&mut self, role: TokenRole) {
        self.tokens.expect(role);
        self.waiting_since = self.now;
    }

    /// The replies that `bytes` complete. No bytes means that the panel has nothing to send.
    pub fn parse(&mut self, bytes: &[u8]) -> Vec<Reply> {
        if bytes.is_empty() {
            let expired = self.parser.pending() > 0 && self.now >= self.last_bytes + REPLY_TIMEOUT;
            return if expired {
                self.parser.flush()
            } else {
                Vec::new()
            };
        }
        self.last_bytes = self.now;
        let replies = self.parser.push(bytes);
        if self.parser.pending() > 0 {
            // A long reply holds up the tokens behind it.
            self.waiting_since = self.now;
        }
        replies
    }

    pub fn deliver(&mut self, reply: Reply) {
        match (reply, &mut self.greeting) {
            (Reply::Token(token), greeting) => {
                let awaited = !self.tokens.is_empty();
                let in_order = self.tokens.heard(token);
                self.waiting_since = self.now;
                self.has_heard = true;
                if greeting.is_none() && !in_order {
                    self.quality.error(self.now);
                    self.events.push_back(LinkEvent::Garbled);
                } else if awaited
                    && self.tokens.is_empty()
                    && let Some(replies) = greeting.take()
                {
                    self.silent = false;
                    self.events.push_back(LinkEvent::Greeted(replies));
                }
            }
            (reply, None) => self.events.push_back(LinkEvent::Reply(reply)),
            (reply @ (Reply::Version(_) | Reply::Display { .. }), Some(replies)) => {
                *replies = [reply].into();
            }
            // Touches from before the greeting were meant for another screen.
            (_, Some(_)) => {}
        }
    }

    /// Drops what is left of a reply that an earlier program began to read.
    pub fn reset_parser(&mut self) {
        self.parser = ReplyParser::new(self.config.family);
    }

    /// Ends the batch, if there is one.
    pub fn finish(&mut self, doubtful: Option<Range<usize>>) {
        if let Some(batch) = self.batch.take() {
            self.events
                .push_back(LinkEvent::Finished(batch.report(doubtful)));
            self.wants_poll = true;
        }
    }

    /// Tells how far a long batch has come, and ends one that is done.
    pub fn report_progress(&mut self) {
        let Some(batch) = &self.batch else { return };
        if linked(Feature::Desktop) && batch.total > self.config.max_payload {
            self.events.push_back(LinkEvent::Progress {
                done: batch.done(),
                total: batch.total,
            });
        }
        if batch.is_done() {
            self.finish(None);
        }
    }

    pub fn fall_silent(&mut self, garbled: bool) {
        if !core::mem::replace(&mut self.silent, true) {
            self.events.push_back(LinkEvent::Silent { garbled });
        }
    }

    /// Forgets the panel, which must be greeted anew.
    pub fn start_over(&mut self) {
        let sent = self.batch.as_ref().map(|batch| 0..batch.reached);
        self.finish(sent);
        self.tokens.forgive();
        self.quality = Quality::default();
        self.greeting = Some(Vec::new());
        self.wants_fence = true;
        self.reset_parser();
    }
}
