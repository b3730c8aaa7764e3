//! Reading the panel's send buffer so that no event is lost or doubled.
//!
//! `I` goes before every `S`. If the answer to `S` does not arrive, `R` repeats the panel's last
//! packet: the data if the `S` got there, and the answer to `I` if it did not.
//!
//! Not every manual promises that `R` repeats an answer to `I`. So until the panel has been seen to
//! do so, data that equals the data before it is held back while the poller finds out.

use alloc::vec::Vec;

use fascia_panel::Family;

use super::exchange::{Expect, Response};
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};
use crate::{Protocol, Request};

/// After so many refusals of `R`, the panel has nothing to repeat: it has restarted.
const MOST_REFUSALS: u8 = 24;

/// The pause between rounds while the panel is in use, and once it has had nothing to tell for
/// `BUSY_PERIOD`.
const BUSY_PAUSE: Micros = millis(25);
const IDLE_PAUSE: Micros = millis(50);
const BUSY_PERIOD: Micros = millis(3000);

/// No panel cuts its replies shorter than this.
const SHORTEST_FULL_REPLY: usize = 64;

#[derive(Default)]
pub(super) struct Poller {
    stage: PollStage,
    /// When the next round is due.
    pub due: Micros,
    /// Whether a round has ended since the last data packet.
    pub fresh: bool,
    /// Whether the last round found nothing.
    pub drained: bool,
    /// The room that the receive buffer has at least.
    pub room: usize,
    /// The most room that it was ever seen with.
    pub most_room: usize,
    /// When the panel last had something to tell.
    last_news: Micros,
    /// What it told then.
    last_data: Vec<u8>,
    /// How many bytes its send buffer held before this round's `S`.
    waiting: u16,
    /// Whether that `S` is known to have arrived.
    was_fetched: bool,
    /// Whether `R` has been seen to repeat an answer to `I`.
    repeats_any: bool,
}

#[derive(Default)]
enum PollStage {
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
        !matches!(self.stage, PollStage::Ask)
    }

    pub fn request(&mut self, state: &mut LinkState) -> (Request, Expect) {
        match self.stage {
            PollStage::Ask => {
                state.polling |= core::mem::take(&mut state.wants_poll);
                (Request::Buffers, Expect::Numbers(2))
            }
            PollStage::Fetch => (Request::Send, Expect::Data),
            PollStage::Recount(_) => (Request::Buffers, Expect::Numbers(2)),
            PollStage::Recover { .. } | PollStage::Inspect(_) => {
                (Request::Repeat, Expect::DataOrBuffers)
            }
        }
    }

    pub fn answered(&mut self, state: &mut LinkState, protocol: Protocol, answer: Response) {
        let (copy, refusals) = match core::mem::take(&mut self.stage) {
            PollStage::Ask => {
                if let Response::Control(numbers) = answer {
                    self.buffers(state, numbers);
                }
                return;
            }
            PollStage::Fetch => {
                self.was_fetched = matches!(answer, Response::Data(_) | Response::Ack);
                (None, 0)
            }
            PollStage::Recover { copy, refusals } => {
                self.repeats_any |= matches!(answer, Response::Control(_));
                (copy, refusals)
            }
            PollStage::Recount(data) => return self.recounted(state, data, answer),
            PollStage::Inspect(data) => return self.inspected(state, data, answer),
        };
        let may_be_old =
            |data: &[u8]| !self.was_fetched && !self.repeats_any && data == self.last_data;
        let needs_copy = !protocol.is_short() && state.is_noisy();
        let (copy, refusals) = match answer {
            Response::Data(data) if needs_copy && copy.as_ref() != Some(&data) => (Some(data), 0),
            Response::Data(data) if may_be_old(&data) => {
                return self.stage = PollStage::Recount(data);
            }
            Response::Data(data) => return self.end_round(state, data),
            Response::Control(_) => return self.stage = PollStage::Fetch,
            Response::Ack => (copy, refusals + MOST_REFUSALS / 4),
            Response::Nak => (copy, refusals + 1),
            Response::Unclear => (copy, refusals),
        };
        if refusals < MOST_REFUSALS {
            self.stage = PollStage::Recover { copy, refusals };
        }
    }

    fn recounted(&mut self, state: &mut LinkState, data: Vec<u8>, answer: Response) {
        match answer {
            Response::Control([waiting, ..]) if waiting < self.waiting => {
                self.end_round(state, data);
            }
            Response::Control(_) => self.stage = PollStage::Inspect(data),
            _ => self.stage = PollStage::Recount(data),
        }
    }

    fn inspected(&mut self, state: &mut LinkState, data: Vec<u8>, answer: Response) {
        match answer {
            Response::Control(_) => {
                self.repeats_any = true;
                self.end_round(state, data);
            }
            Response::Data(_) => {}
            _ => self.stage = PollStage::Recount(data),
        }
    }

    fn buffers(&mut self, state: &mut LinkState, [waiting, room, _]: [u16; 3]) {
        (self.waiting, self.room) = (waiting, room.into());
        self.most_room = self.most_room.max(self.room);
        if self.waiting == 0 {
            self.end_round(state, Vec::new());
        } else {
            self.stage = PollStage::Fetch;
        }
    }

    fn end_round(&mut self, state: &mut LinkState, data: Vec<u8>) {
        for reply in state.parse(&data) {
            state.deliver(reply);
        }
        self.fresh = true;
        // Samples keep coming, so the next round might never find the buffer empty.
        self.drained =
            data.is_empty() || state.sampler().is_some() && data.len() < SHORTEST_FULL_REPLY;
        state.polling = !self.drained;
        if !data.is_empty() {
            (self.last_news, self.last_data) = (state.now, data);
        }
        self.schedule(state);
    }

    /// Sets the time of the next round.
    pub fn schedule(&mut self, state: &LinkState) {
        let family = state.config.family;
        self.due = state.now
            + match family {
                _ if !state.tokens.is_empty() || state.batch.is_some() => millis(10),
                // It has no touch and no inputs, so it speaks only when asked.
                _ if family.is(Family::Elabel) => millis(10_000),
                _ if state.now < self.last_news + BUSY_PERIOD => BUSY_PAUSE,
                _ => IDLE_PAUSE,
            };
    }
}
