//! Reading the panel's send buffer so that no event is lost or doubled.
//!
//! `I` goes before every `S`. If the answer to `S` does not arrive, `R` repeats the panel's last
//! packet: the data if the `S` got there, and the answer to `I` if it did not.
//!
//! Not every manual promises that `R` repeats an answer to `I`. So until the panel has been seen to
//! do so, data that equals the data before it is held back while the poller finds out.

use alloc::vec::Vec;
use core::time::Duration;

use super::exchange::{Answer, Expect};
use crate::link::millis;
use crate::link::shared::Shared;
use crate::{Dialect, Protocol, Request};

/// After so many refusals of `R`, the panel has nothing to repeat: it has restarted.
const MOST_REFUSALS: u8 = 24;

/// The pause between rounds while the panel is in use, and once it has had nothing to tell for
/// `ATTENTION`.
const BUSY_PAUSE: Duration = millis(25);
const IDLE_PAUSE: Duration = millis(50);
const ATTENTION: Duration = millis(3000);

/// No panel cuts its replies shorter than this.
const SHORTEST_FULL_REPLY: usize = 64;

#[derive(Default)]
pub(super) struct Poller {
    stage: Stage,
    /// When the next round is due.
    pub due: Duration,
    /// Whether a round has ended since the last data packet.
    pub fresh: bool,
    /// Whether the last round found nothing.
    pub drained: bool,
    /// The room that the receive buffer has at least.
    pub room: usize,
    /// The most room that it was ever seen with.
    pub most_room: usize,
    /// When the panel last had something to tell.
    last_news: Duration,
    /// What it told then.
    last_data: Vec<u8>,
    /// How many bytes its send buffer held before this round's `S`.
    waiting: usize,
    /// Whether that `S` is known to have arrived.
    was_fetched: bool,
    /// Whether `R` has been seen to repeat an answer to `I`.
    repeats_any: bool,
}

#[derive(Default)]
enum Stage {
    #[default]
    Ask,
    Fetch,
    Recover {
        /// A copy that waits for an equal one, because an 8-bit sum misses some damage.
        copy: Option<Vec<u8>>,
        refusals: u8,
    },
    /// The data may be old. It is new if the send buffer has shrunk,
    Recount(Vec<u8>),
    /// or if `R` now repeats that count.
    Inspect(Vec<u8>),
}

impl Poller {
    /// Whether a round is under way, which no other request may interrupt.
    pub fn is_busy(&self) -> bool {
        !matches!(self.stage, Stage::Ask)
    }

    pub fn request(&mut self, shared: &mut Shared) -> (Request, Expect) {
        match self.stage {
            Stage::Ask => {
                shared.polling |= core::mem::take(&mut shared.wants_poll);
                (Request::Buffers, Expect::Numbers(2))
            }
            Stage::Fetch => (Request::Send, Expect::Data),
            Stage::Recount(_) => (Request::Buffers, Expect::Numbers(2)),
            Stage::Recover { .. } | Stage::Inspect(_) => (Request::Repeat, Expect::DataOrBuffers),
        }
    }

    pub fn answered(&mut self, shared: &mut Shared, protocol: Protocol, answer: Answer) {
        let (copy, refusals) = match core::mem::take(&mut self.stage) {
            Stage::Ask => {
                if let Answer::Control(numbers) = answer {
                    self.buffers(shared, protocol, &numbers);
                }
                return;
            }
            Stage::Fetch => {
                self.was_fetched = matches!(answer, Answer::Data(_) | Answer::Ack);
                (None, 0)
            }
            Stage::Recover { copy, refusals } => {
                self.repeats_any |= matches!(answer, Answer::Control(_));
                (copy, refusals)
            }
            Stage::Recount(data) => return self.recounted(shared, protocol, data, answer),
            Stage::Inspect(data) => return self.inspected(shared, data, answer),
        };
        let may_be_old =
            |data: &[u8]| !self.was_fetched && !self.repeats_any && data == self.last_data;
        let needs_copy = protocol == Protocol::Small && shared.is_noisy();
        let (copy, refusals) = match answer {
            Answer::Data(data) if needs_copy && copy.as_ref() != Some(&data) => (Some(data), 0),
            Answer::Data(data) if may_be_old(&data) => return self.stage = Stage::Recount(data),
            Answer::Data(data) => return self.end_round(shared, &data),
            Answer::Control(_) => return self.stage = Stage::Fetch,
            Answer::Ack => (copy, refusals + MOST_REFUSALS / 4),
            Answer::Nak => (copy, refusals + 1),
            Answer::Unclear => (copy, refusals),
        };
        if refusals < MOST_REFUSALS {
            self.stage = Stage::Recover { copy, refusals };
        }
    }

    fn recounted(
        &mut self,
        shared: &mut Shared,
        protocol: Protocol,
        data: Vec<u8>,
        answer: Answer,
    ) {
        match answer {
            Answer::Control(numbers) if protocol.number(&numbers) < Some(self.waiting) => {
                self.end_round(shared, &data);
            }
            Answer::Control(_) => self.stage = Stage::Inspect(data),
            _ => self.stage = Stage::Recount(data),
        }
    }

    fn inspected(&mut self, shared: &mut Shared, data: Vec<u8>, answer: Answer) {
        match answer {
            Answer::Control(_) => {
                self.repeats_any = true;
                self.end_round(shared, &data);
            }
            Answer::Data(_) => {}
            _ => self.stage = Stage::Recount(data),
        }
    }

    fn buffers(&mut self, shared: &mut Shared, protocol: Protocol, numbers: &[u8]) {
        self.room = protocol.number(&numbers[protocol.width()..]).unwrap_or(0);
        self.most_room = self.most_room.max(self.room);
        self.waiting = protocol.number(numbers).unwrap_or(0);
        if self.waiting == 0 {
            self.end_round(shared, &[]);
        } else {
            self.stage = Stage::Fetch;
        }
    }

    fn end_round(&mut self, shared: &mut Shared, data: &[u8]) {
        for reply in shared.parse(data) {
            shared.deliver(reply);
        }
        self.fresh = true;
        if !data.is_empty() {
            (self.last_news, self.last_data) = (shared.now, data.into());
        }
        // Samples keep coming, so the next round might never find the buffer empty.
        self.drained =
            data.is_empty() || shared.sampler.is_some() && data.len() < SHORTEST_FULL_REPLY;
        shared.polling = !self.drained;
        self.due = shared.now
            + match shared.config.dialect {
                _ if !shared.ledger.is_empty() || shared.batch.is_some() => millis(10),
                // It has no touch and no inputs, so it speaks only when asked.
                Dialect::Elabel => millis(10_000),
                _ if shared.now < self.last_news + ATTENTION => BUSY_PAUSE,
                _ => IDLE_PAUSE,
            };
    }
}
