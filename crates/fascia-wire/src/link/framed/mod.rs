//! The link with packets: one exchange at a time, and the choice of the next.
//!
//! `exchange` sends one packet and waits for its answer. What goes next comes from `settings`, which sets
//! the protocol up and notices a restart, `sender`, which has the commands, or `poller`, which reads the
//! panel's events. `outage` takes over while nothing is answered.

mod elabel;
mod exchange;
mod outage;
mod poller;
mod sender;
mod settings;

use alloc::vec::Vec;

use fascia_panel::Family;
use fascia_portable::{Feature, linked};

use self::elabel::ElabelState;
use self::exchange::{Exchange, Expect, Response};
use self::outage::Outage;
use self::poller::Poller;
use self::sender::{DataPacket, Sender};
use self::settings::SettingsMonitor;
use super::quality::Quality;
use super::state::LinkState;
use super::{LinkConfig, LinkEvent, LinkMode};
use crate::framing::wire_micros;
use crate::link::time::{Micros, millis};
use crate::{Protocol, Request};

/// How long an eLABEL takes to wake, with some to spare.
const WAKING: Micros = millis(15);
/// The length of the longest small packet.
const FLUSH: usize = 258;
/// How long a packet waits for the receive buffer to report room.
const ROOM_TIMEOUT: Micros = millis(300);
/// The break request's bits that end a wait and a macro and empty the receive buffer.
const STOP_AND_CLEAR: u8 = 0x0B;

pub(super) struct Framed {
    protocol: Protocol,
    /// The longest payload that commands share: half a second of wire, so that polls get through,
    /// or 10 ms where the host's step lasts as long as the transfer.
    limit: usize,
    exchange: Option<(Exchange, Purpose)>,
    /// What the last exchange has heard, kept for its memory.
    buffer: Vec<u8>,
    settings: SettingsMonitor,
    poller: Poller,
    sender: Sender,
    /// A step that goes before all others.
    first: Option<NextExchange>,
    /// The line stays quiet until then.
    rest_until: Micros,
    /// Whether a poll must come before the next data packet.
    must_poll: bool,
    /// Since when the next packet has waited for room.
    waits_for_room_since: Option<Micros>,
    refused: u32,
    /// Whether the last packet asked for the inputs. Anything else that is due then goes first.
    has_sampled: bool,
    outage: Outage,
    elabel: ElabelState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NextExchange {
    /// A zero byte, which wakes an eLABEL.
    Wake,
    /// Enough zero bytes to complete any small packet that the panel believes it is receiving.
    Flush,
    Break,
    Settings,
    Poll,
    Sample,
    Data,
}

enum Purpose {
    Pause,
    Break,
    Settings,
    Poll,
    Sample,
    Data(DataPacket),
}

impl LinkMode for Framed {
    fn receive(&mut self, state: &mut LinkState, bytes: &[u8]) {
        match &mut self.exchange {
            Some((exchange, _)) => {
                if let Some(answer) = exchange.receive(state, bytes) {
                    self.conclude(state, answer);
                }
            }
            None if !bytes.is_empty() && state.is_connected() => state.quality.error(state.now),
            None => {}
        }
        if state.now >= self.poller.due && self.is_known_empty(state) {
            self.poller.schedule(state);
        }
    }

    fn transmit(&mut self, state: &mut LinkState, out: &mut Vec<u8>) {
        if let Some((exchange, _)) = &mut self.exchange {
            return exchange.filler(state, out);
        }
        self.sender.refuse_long_picture(state);
        let Some((_, step)) = self.plan(state).filter(|plan| plan.0 <= state.now) else {
            return;
        };
        self.first = None;
        let protocol = self.protocol;
        let (expect, purpose) = self.prepare(state, step, out);
        self.elabel.asleep = false;
        self.has_sampled = step == NextExchange::Sample;
        if self.outage.failures == 0 {
            let false_start = out.iter().skip(1).any(|byte| matches!(byte, 0x13 | 0x14));
            self.outage.misleading = false_start || state.is_noisy() || !self.settings.is_set_up();
        }
        let timeout = self.settings.timeout(state);
        let buffer = core::mem::take(&mut self.buffer);
        let mut exchange = Exchange::new(state, protocol, expect, out.len(), timeout, buffer);
        // On SPI, filler would push the answer out unread.
        let may_fill =
            protocol.is_short() && !state.config.avoids_zeros && !state.config.is_clocked;
        if may_fill && state.is_noisy() && !matches!(purpose, Purpose::Pause) {
            exchange.plan_filler();
        }
        self.exchange = Some((exchange, purpose));
    }

    fn wake_at(&self, state: &LinkState) -> Option<Micros> {
        match &self.exchange {
            Some((exchange, _)) => Some(exchange.wake_at(state)),
            None if state.now < self.rest_until => Some(self.rest_until),
            None => Some(self.plan(state)?.0),
        }
    }

    fn is_waiting(&self) -> bool {
        self.exchange.is_some()
    }

    fn is_ready(&self, state: &LinkState) -> bool {
        self.settings.is_set_up() && self.sender.is_settled() && state.now >= self.rest_until
    }

    fn interrupt(&mut self, state: &mut LinkState) {
        self.conclude(state, Response::Unclear);
        self.settings.due = 0;
    }

    fn unreachable(&mut self, state: &mut LinkState) {
        self.fail(state, false);
        self.first = None;
        self.rest_until = state.now
            + millis(1000).min(millis(50) * u64::from(self.outage.failures.min(5).pow(2)));
    }

    fn still_writing(&mut self, state: &LinkState, bytes: usize) {
        if let Some((exchange, _)) = &mut self.exchange {
            exchange.still_writing(state, bytes);
        }
    }

    fn restore_settings(&mut self) {
        self.settings.restore();
    }
}

impl Framed {
    pub fn new(protocol: Protocol, config: LinkConfig) -> Self {
        let share = if config.is_clocked { 1000 } else { 20 };
        let limit = config.baud.map_or(usize::MAX, |baud| baud as usize / share);
        let longest = config.max_payload + protocol.overhead();
        Self {
            protocol,
            limit: config.max_payload.min(limit.max(64)),
            exchange: None,
            buffer: Vec::new(),
            // No manual says whether the timeout runs from a packet's first byte or its latest.
            settings: SettingsMonitor::new(wire_micros(longest, config.baud) + millis(60)),
            poller: Poller::default(),
            sender: Sender::default(),
            first: (config.family.is(Family::Elabel)).then_some(NextExchange::Wake),
            rest_until: 0,
            must_poll: true,
            waits_for_room_since: None,
            refused: 0,
            has_sampled: false,
            outage: Outage::default(),
            elabel: ElabelState::default(),
        }
    }

    /// Makes `out` the bytes of a step.
    fn prepare(
        &mut self,
        state: &mut LinkState,
        step: NextExchange,
        out: &mut Vec<u8>,
    ) -> (Expect, Purpose) {
        let protocol = self.protocol;
        if step == NextExchange::Data
            && let Some(packet) = self.packet(state, out)
        {
            return (Expect::Ack, Purpose::Data(packet));
        }
        if let (true, NextExchange::Sample, Some(sampler)) =
            (linked(Feature::Inputs), step, &mut state.sampler)
        {
            protocol.begin(out);
            out.extend_from_slice(sampler.ask(state.now));
            self.poller.room = self.poller.room.saturating_sub(protocol.end(out));
            return (Expect::Ack, Purpose::Sample);
        }
        let ((request, expect), purpose) = match step {
            NextExchange::Wake | NextExchange::Flush => {
                out.resize(if step == NextExchange::Wake { 1 } else { FLUSH }, 0);
                return (Expect::Nothing(WAKING), Purpose::Pause);
            }
            NextExchange::Break => (
                (Request::Break(STOP_AND_CLEAR), Expect::Ack),
                Purpose::Break,
            ),
            NextExchange::Settings => (self.settings.request(), Purpose::Settings),
            // The receive buffer has no room for the data yet. A poll tells when it has.
            NextExchange::Poll | NextExchange::Data | NextExchange::Sample => {
                (self.poller.request(state), Purpose::Poll)
            }
        };
        protocol.write_request(request, out);
        (expect, purpose)
    }

    /// Whether the SBUF pin tells all that a poll would.
    fn is_known_empty(&self, state: &LinkState) -> bool {
        state.has_data == Some(false)
            && state.is_connected()
            && state.batch.is_none()
            && state.tokens.is_empty()
            && state.parser.pending() == 0
            && !self.sender.has_work(state)
    }

    /// The next step and its time.
    fn plan(&self, state: &LinkState) -> Option<(Micros, NextExchange)> {
        let (time, step) = self.plan_without_samples(state)?;
        let Some(sampler) = state.sampler() else {
            return Some((time, step));
        };
        let may_sample = state.is_connected()
            && self.first.is_none()
            && self.outage.failures == 0
            && !self.poller.is_busy()
            && self.sender.may_insert_command(state);
        let due = sampler.due.max(state.now).max(self.rest_until);
        Some(
            match may_sample && (due < time || due == time && !self.has_sampled) {
                true => (due, NextExchange::Sample),
                false => (time, step),
            },
        )
    }

    fn plan_without_samples(&self, state: &LinkState) -> Option<(Micros, NextExchange)> {
        let now = state.now.max(self.rest_until);
        let has_data = self.sender.has_work(state);
        if self.elabel.asleep {
            return has_data.then_some((now, NextExchange::Wake));
        }
        let poller = &self.poller;
        let waits_for_room = self.waits_for_room_since.is_some() && now < poller.due;
        let may_send = match state.greeting {
            Some(_) => poller.fresh && poller.drained,
            None => poller.fresh || !self.must_poll && now < poller.due,
        };
        Some(match self.first {
            Some(step) => (now, step),
            None if !self.settings.is_set_up() => (now, NextExchange::Settings),
            None if poller.is_busy() => (now, NextExchange::Poll),
            None if now >= self.settings.due => (now, NextExchange::Settings),
            None if has_data && waits_for_room => (poller.due, NextExchange::Poll),
            None if has_data && may_send => (now, NextExchange::Data),
            None if has_data || state.wants_poll || state.polling => (now, NextExchange::Poll),
            None if self.settings.due < poller.due => (self.settings.due, NextExchange::Settings),
            None => (now.max(poller.due), NextExchange::Poll),
        })
    }

    /// The next data packet, if the panel has room for it or has been given long enough.
    fn packet(&mut self, state: &mut LinkState, out: &mut Vec<u8>) -> Option<DataPacket> {
        let limit = state.packet_limit(self.limit);
        let packet = self.sender.next(state, self.protocol, limit, out)?;
        if self.poller.room < packet.length.min(self.poller.most_room)
            && state.now < *self.waits_for_room_since.get_or_insert(state.now) + ROOM_TIMEOUT
        {
            return None;
        }
        self.waits_for_room_since = None;
        if state.greeting.is_some() && state.tokens.is_empty() {
            state.reset_parser();
        }
        if state.config.family.is(Family::Elabel)
            && let Some(batch) = &state.batch
            && !batch.has_begun
        {
            self.elabel.begin(batch.commands());
        }
        Some(packet)
    }

    fn conclude(&mut self, state: &mut LinkState, answer: Response) {
        let Some((exchange, purpose)) = self.exchange.take() else {
            return;
        };
        let (was_clean, heard_anything) = (exchange.was_clean, exchange.heard_anything());
        self.buffer = exchange.into_buffer();
        if let Purpose::Pause = purpose {
            return;
        }
        if !was_clean {
            state.quality.error(state.now);
        }
        match (&answer, &purpose) {
            (Response::Control(_) | Response::Data(_), _) | (Response::Ack, Purpose::Data(_)) => {
                if !self.settings.is_set_up() && self.outage.failures > 1 {
                    // The panel was off, which says nothing about the line.
                    state.quality = Quality::default();
                }
                self.outage.end();
                state.has_heard = true;
            }
            (Response::Ack, _) | (Response::Nak, Purpose::Data(_) | Purpose::Sample) => {}
            _ => self.fail(state, heard_anything),
        }
        match purpose {
            Purpose::Pause | Purpose::Break | Purpose::Sample => {}
            Purpose::Settings => {
                if self.settings.answered(state, self.protocol, answer) {
                    self.restart(state);
                }
            }
            Purpose::Poll => self.polled(state, answer),
            Purpose::Data(packet) => self.sent(state, packet, &answer),
        }
        if state.config.family.is(Family::Elabel)
            && state.batch.is_none()
            && let Some(refreshed) = self.elabel.end(state)
        {
            self.rest_until = refreshed;
        }
    }

    fn polled(&mut self, state: &mut LinkState, answer: Response) {
        let answered = matches!(answer, Response::Control(_) | Response::Data(_));
        self.poller.answered(state, self.protocol, answer);
        if !answered || self.poller.is_busy() {
            return;
        }
        if self.poller.room >= self.poller.most_room {
            self.waits_for_room_since = None;
        }
        self.sender.settle(state);
        let stuck = self.poller.drained && self.sender.handle_overdue_tokens(state);
        if stuck && state.greeting.is_some() && settings::can_break(state.config.family) {
            self.first = Some(NextExchange::Break);
        }
    }

    fn sent(&mut self, state: &mut LinkState, packet: DataPacket, answer: &Response) {
        let length = packet.length;
        self.refused = if *answer == Response::Nak {
            self.refused + 1
        } else {
            0
        };
        match answer {
            Response::Ack => {
                state.quality.count(length, false);
                state.quality.grow(length, state.now);
            }
            // A full buffer is no noise, but it may be smaller than the packet.
            Response::Nak if self.poller.room < length && self.refused < 4 => {}
            Response::Nak if self.poller.room < length => state.quality.shrink(length),
            _ => {
                state.quality.error(state.now);
                state.quality.count(length, true);
                state.quality.shrink(length);
            }
        }
        if self.refused > 2 {
            self.rest_until = state.now + millis(2) * u64::from(self.refused.min(25));
        }
        // A packet that noise spoilt took no room, so it may go again a few times without a poll.
        if self.refused.is_multiple_of(4) || self.poller.room < length {
            self.poller.room = self.poller.room.saturating_sub(length);
            self.poller.fresh = false;
        }
        self.sender.answered(state, packet, answer);
        self.must_poll = state.batch.is_some() || state.is_noisy() || *answer != Response::Ack;
        state.wants_poll |= !state.tokens.is_empty();
    }

    /// Counts an exchange without a usable answer.
    fn fail(&mut self, state: &mut LinkState, garbled: bool) {
        let mut rest = self.outage.fail(state, garbled);
        if state.config.is_clocked && !garbled {
            // The bytes that looked for an answer may have renewed the panel's wait for a packet.
            rest = rest.max(self.settings.timeout(state) + millis(10));
        }
        self.rest_until = state.now + rest;
        // Silence is also what a restart sounds like.
        self.settings.due = 0;
        if !garbled {
            self.settings.note_silence(state);
        }
        self.first = if self.outage.wants_flush() && !state.config.avoids_zeros {
            Some(NextExchange::Flush)
        } else {
            (state.config.family.is(Family::Elabel)).then_some(NextExchange::Wake)
        };
    }

    fn restart(&mut self, state: &mut LinkState) {
        if state.greeting.is_none() {
            state.events.push_back(LinkEvent::Restarted);
        }
        state.start_over();
        *self = Self::new(self.protocol, state.config);
    }
}
