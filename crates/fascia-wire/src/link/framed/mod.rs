//! The link with packets: one exchange at a time, and the choice of the next.

mod exchange;
mod label;
mod outage;
mod poller;
mod sender;
mod watch;

use alloc::vec::Vec;
use core::time::Duration;

use self::exchange::{Answer, Exchange, Expect};
use self::label::Label;
use self::outage::Outage;
use self::poller::Poller;
use self::sender::{Parcel, Sender};
use self::watch::Watch;
use super::quality::Quality;
use super::shared::Shared;
use super::{Line, LinkConfig, LinkEvent, millis};
use crate::{Dialect, Protocol, Request, wire_time};

/// How long an eLABEL takes to wake, with some to spare.
const WAKING: Duration = millis(15);
/// The length of the longest small packet.
const FLUSH: usize = 258;
/// How long a packet waits for the receive buffer to report room.
const ROOM_PATIENCE: Duration = millis(300);
/// The break request's bits that end a wait and a macro and empty the receive buffer.
const STOP_AND_CLEAR: u8 = 0x0B;

pub(super) struct Framed {
    protocol: Protocol,
    /// The longest payload that commands share: half a second of wire, so that polls get through.
    limit: usize,
    exchange: Option<(Exchange, Purpose)>,
    watch: Watch,
    poller: Poller,
    sender: Sender,
    /// A step that goes before all others.
    first: Option<Step>,
    /// The line stays quiet until then.
    rest_until: Duration,
    /// Whether a poll must come before the next data packet.
    must_poll: bool,
    /// Since when the next packet has waited for room.
    crowded_since: Option<Duration>,
    refused: u32,
    /// Whether the last packet asked for the inputs. Anything else that is due then goes first.
    has_sampled: bool,
    outage: Outage,
    label: Label,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    /// A zero byte, which wakes an eLABEL.
    Wake,
    /// Enough zero bytes to complete any small packet that the panel believes it is receiving.
    Flush,
    Break,
    Watch,
    Poll,
    Sample,
    Data,
}

enum Purpose {
    Pause,
    Break,
    Watch,
    Poll,
    Sample,
    Data(Parcel),
}

impl Line for Framed {
    fn receive(&mut self, shared: &mut Shared, bytes: &[u8]) {
        match &mut self.exchange {
            Some((exchange, _)) => {
                if let Some(answer) = exchange.receive(shared, bytes) {
                    self.conclude(shared, answer);
                }
            }
            None if !bytes.is_empty() && shared.is_connected() => shared.quality.error(shared.now),
            None => {}
        }
    }

    fn transmit(&mut self, shared: &mut Shared) -> Option<Vec<u8>> {
        if let Some((exchange, _)) = &mut self.exchange {
            return exchange.filler(shared);
        }
        self.sender.decline(shared);
        let (_, mut step) = self.plan(shared).filter(|plan| plan.0 <= shared.now)?;
        self.first = None;
        let parcel = (step == Step::Data).then(|| self.parcel(shared)).flatten();
        if step == Step::Data && parcel.is_none() {
            // The receive buffer has no room yet. A poll tells when it has.
            step = Step::Poll;
        }
        let protocol = self.protocol;
        let ask = |(request, expect), purpose| (protocol.request(request), expect, purpose);
        let zeros = |count| {
            (
                alloc::vec![0; count],
                Expect::Nothing(WAKING),
                Purpose::Pause,
            )
        };
        let (bytes, expect, purpose) = match (step, parcel) {
            (_, Some(parcel)) => (parcel.packet.clone(), Expect::Ack, Purpose::Data(parcel)),
            (Step::Wake, _) => zeros(1),
            (Step::Flush, _) => zeros(FLUSH),
            (Step::Break, _) => ask(
                (Request::Break(STOP_AND_CLEAR), Expect::Ack),
                Purpose::Break,
            ),
            (Step::Watch, _) => ask(self.watch.request(), Purpose::Watch),
            (Step::Sample, _) => {
                let question = shared.sampler.as_mut()?.ask(shared.now);
                self.poller.room = self.poller.room.saturating_sub(question.len());
                (protocol.data(&question), Expect::Ack, Purpose::Sample)
            }
            (Step::Poll | Step::Data, _) => ask(self.poller.request(shared), Purpose::Poll),
        };
        self.label.asleep = false;
        self.has_sampled = step == Step::Sample;
        if self.outage.failures == 0 {
            let false_start = bytes[1..].iter().any(|byte| matches!(byte, 0x13 | 0x14));
            self.outage.misleading = false_start || shared.is_noisy() || !self.watch.is_set_up();
        }
        let timeout = self.watch.timeout(shared);
        let mut exchange = Exchange::new(shared, protocol, expect, bytes.len(), timeout);
        let may_fill = protocol == Protocol::Short && !shared.config.avoids_zeros;
        if may_fill && shared.is_noisy() && !matches!(purpose, Purpose::Pause) {
            exchange.plan_filler();
        }
        self.exchange = Some((exchange, purpose));
        Some(bytes)
    }

    fn wake_at(&self, shared: &Shared) -> Option<Duration> {
        match &self.exchange {
            Some((exchange, _)) => Some(exchange.wake_at(shared)),
            None if shared.now < self.rest_until => Some(self.rest_until),
            None => Some(self.plan(shared)?.0),
        }
    }

    fn is_waiting(&self) -> bool {
        self.exchange.is_some()
    }

    fn is_ready(&self, shared: &Shared) -> bool {
        self.watch.is_set_up() && self.sender.is_settled() && shared.now >= self.rest_until
    }

    fn interrupt(&mut self, shared: &mut Shared) {
        self.conclude(shared, Answer::Unclear);
        self.watch.due = Duration::ZERO;
    }

    fn unreachable(&mut self, shared: &mut Shared) {
        self.fail(shared, false);
        self.first = None;
        self.rest_until =
            shared.now + millis(1000).min(millis(50) * self.outage.failures.min(5).pow(2));
    }

    fn restore_settings(&mut self) {
        self.watch.restore();
    }
}

impl Framed {
    pub fn new(protocol: Protocol, config: LinkConfig) -> Self {
        let half_a_second = config.baud.map_or(usize::MAX, |baud| baud as usize / 20);
        let longest = config.max_payload + protocol.overhead();
        Self {
            protocol,
            limit: config.max_payload.min(half_a_second.max(64)),
            exchange: None,
            // No manual says whether the timeout runs from a packet's first byte or its latest.
            watch: Watch::new(wire_time(longest, config.baud) + millis(60)),
            poller: Poller::default(),
            sender: Sender::default(),
            first: (config.dialect == Dialect::Elabel).then_some(Step::Wake),
            rest_until: Duration::ZERO,
            must_poll: true,
            crowded_since: None,
            refused: 0,
            has_sampled: false,
            outage: Outage::default(),
            label: Label::default(),
        }
    }

    /// The next step and its time.
    fn plan(&self, shared: &Shared) -> Option<(Duration, Step)> {
        let (time, step) = self.plan_without_samples(shared)?;
        let may_sample = shared.is_connected()
            && self.first.is_none()
            && self.outage.failures == 0
            && !self.poller.is_busy()
            && self.sender.may_interject(shared);
        let sampler = shared.sampler.as_ref().filter(|_| may_sample);
        let due = sampler.map(|sampler| sampler.due.max(shared.now).max(self.rest_until));
        Some(match due {
            Some(due) if due < time || due == time && !self.has_sampled => (due, Step::Sample),
            _ => (time, step),
        })
    }

    fn plan_without_samples(&self, shared: &Shared) -> Option<(Duration, Step)> {
        let now = shared.now.max(self.rest_until);
        let has_data = self.sender.has_work(shared);
        if self.label.asleep {
            return has_data.then_some((now, Step::Wake));
        }
        let poller = &self.poller;
        let crowded = self.crowded_since.is_some() && now < poller.due;
        let may_send = match shared.greeting {
            Some(_) => poller.fresh && poller.drained,
            None => poller.fresh || !self.must_poll && now < poller.due,
        };
        Some(match self.first {
            Some(step) => (now, step),
            None if !self.watch.is_set_up() => (now, Step::Watch),
            None if poller.is_busy() => (now, Step::Poll),
            None if now >= self.watch.due => (now, Step::Watch),
            None if has_data && crowded => (poller.due, Step::Poll),
            None if has_data && may_send => (now, Step::Data),
            None if has_data || shared.wants_poll || shared.polling => (now, Step::Poll),
            None if self.watch.due < poller.due => (self.watch.due, Step::Watch),
            None => (now.max(poller.due), Step::Poll),
        })
    }

    /// The next data packet, if the panel has room for it or has been given long enough.
    fn parcel(&mut self, shared: &mut Shared) -> Option<Parcel> {
        let limit = shared.packet_limit(self.limit);
        let parcel = self.sender.next(shared, self.protocol, limit)?;
        if self.poller.room < parcel.length.min(self.poller.most_room)
            && shared.now < *self.crowded_since.get_or_insert(shared.now) + ROOM_PATIENCE
        {
            return None;
        }
        self.crowded_since = None;
        if shared.greeting.is_some() && shared.ledger.is_empty() {
            shared.reset_parser();
        }
        if let (Some(batch), Dialect::Elabel) = (&shared.batch, shared.config.dialect)
            && batch.packets.is_empty()
        {
            self.label.begin(batch.commands());
        }
        Some(parcel)
    }

    fn conclude(&mut self, shared: &mut Shared, answer: Answer) {
        let Some((exchange, purpose)) = self.exchange.take() else {
            return;
        };
        if let Purpose::Pause = purpose {
            return;
        }
        if !exchange.was_clean() {
            shared.quality.error(shared.now);
        }
        match (&answer, &purpose) {
            (Answer::Control(_) | Answer::Data(_), _) | (Answer::Ack, Purpose::Data(_)) => {
                if !self.watch.is_set_up() && self.outage.failures > 1 {
                    // The panel was off, which says nothing about the line.
                    shared.quality = Quality::default();
                }
                self.outage.end();
                shared.has_heard = true;
            }
            (Answer::Ack, _) | (Answer::Nak, Purpose::Data(_) | Purpose::Sample) => {}
            _ => self.fail(shared, exchange.heard_anything()),
        }
        match purpose {
            Purpose::Pause | Purpose::Break | Purpose::Sample => {}
            Purpose::Watch => {
                if self.watch.answered(shared, self.protocol, answer) {
                    self.restart(shared);
                }
            }
            Purpose::Poll => self.polled(shared, answer),
            Purpose::Data(parcel) => self.sent(shared, parcel, &answer),
        }
        if shared.batch.is_none()
            && let Some(refreshed) = self.label.end(shared)
        {
            self.rest_until = refreshed;
        }
    }

    fn polled(&mut self, shared: &mut Shared, answer: Answer) {
        let answered = matches!(answer, Answer::Control(_) | Answer::Data(_));
        self.poller.answered(shared, self.protocol, answer);
        if !answered || self.poller.is_busy() {
            return;
        }
        if self.poller.room >= self.poller.most_room {
            self.crowded_since = None;
        }
        self.sender.settle(shared);
        let stuck = self.poller.drained && self.sender.chase(shared);
        if stuck && shared.greeting.is_some() && watch::can_break(shared.config.dialect) {
            self.first = Some(Step::Break);
        }
    }

    fn sent(&mut self, shared: &mut Shared, parcel: Parcel, answer: &Answer) {
        let length = parcel.length;
        self.refused = if *answer == Answer::Nak {
            self.refused + 1
        } else {
            0
        };
        match answer {
            Answer::Ack => {
                shared.quality.count(length, false);
                shared.quality.grow(length, shared.now);
            }
            // A full buffer is no noise, but it may be smaller than the packet.
            Answer::Nak if self.poller.room < length && self.refused < 4 => {}
            Answer::Nak if self.poller.room < length => shared.quality.shrink(length),
            _ => {
                shared.quality.error(shared.now);
                shared.quality.count(length, true);
                shared.quality.shrink(length);
            }
        }
        if self.refused > 2 {
            self.rest_until = shared.now + millis(2) * self.refused.min(25);
        }
        // A packet that noise spoilt took no room, so it may go again a few times without a poll.
        if self.refused.is_multiple_of(4) || self.poller.room < length {
            self.poller.room = self.poller.room.saturating_sub(length);
            self.poller.fresh = false;
        }
        self.sender.answered(shared, parcel, answer);
        self.must_poll = shared.batch.is_some() || shared.is_noisy() || *answer != Answer::Ack;
        shared.wants_poll |= !shared.ledger.is_empty();
    }

    /// Counts an exchange without a usable answer.
    fn fail(&mut self, shared: &mut Shared, garbled: bool) {
        self.rest_until = shared.now + self.outage.fail(shared, garbled);
        // Silence is also what a restart sounds like.
        self.watch.due = Duration::ZERO;
        if !garbled {
            self.watch.note_silence(shared);
        }
        self.first = if self.outage.wants_flush() && !shared.config.avoids_zeros {
            Some(Step::Flush)
        } else {
            (shared.config.dialect == Dialect::Elabel).then_some(Step::Wake)
        };
    }

    fn restart(&mut self, shared: &mut Shared) {
        if shared.greeting.is_none() {
            shared.events.push_back(LinkEvent::Restarted);
        }
        shared.start_over();
        *self = Self::new(self.protocol, shared.config);
    }
}
