//! Whose turn it is on a bus, and the change from one panel to the next.
//!
//! Drivers claim the line and wait in a queue. A turn begins by deselecting every panel that may be
//! listening and selecting the holder's. Only then do that driver's bytes pass.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::time::Duration;

use fascia_wire::{ACK, NAK, Protocol, Request, wire_time};

use crate::host::adapters::zero_if_not_ready;
use crate::{Transport, Turn};

const MILLISECOND: Duration = Duration::from_millis(1);
/// How long a turn lasts while others wait.
const TURN: Duration = Duration::from_millis(40);
/// How long a driver that is not stepped keeps the line, beyond the longest packet.
const ABANDONED: Duration = Duration::from_millis(500);
/// How long a free line is kept for the first in the queue.
const RESERVED: Duration = Duration::from_millis(50);
/// How long a panel may take to answer to its address. Also enough for an eLABEL to wake.
const SELECT_TIMEOUT: Duration = Duration::from_millis(30);
/// How long after a sign of noise every deselect is sent twice.
const NOISE_MEMORY: Duration = Duration::from_secs(60);
/// The address that is selected at power-on.
const POWER_ON_ADDRESS: u8 = 7;

pub(super) struct Arbiter {
    pub transport: Box<dyn Transport>,
    pub now: Duration,
    members: BTreeSet<u8>,
    queue: VecDeque<u8>,
    holder: Option<Holder>,
    free_since: Duration,
    /// The panels that may be listening.
    listening: BTreeSet<u8>,
    /// The panel that has answered to its address, and has not been deselected since.
    selected: Option<u8>,
    /// The panel that was deselected last. It goes on listening if it missed that.
    previous: Option<u8>,
    /// The panels that may have run another's commands, and whose drivers do not know yet.
    disturbed: BTreeSet<u8>,
    /// How long an ACK has lately taken.
    round_trip: Duration,
    noisy_until: Duration,
    failed: bool,
}

struct Holder {
    address: u8,
    since: Duration,
    seen: Duration,
    /// What is left to send before the panel is selected.
    requests: VecDeque<Request>,
    /// The request that waits for an answer, and when it left.
    waiting: Option<(Request, Duration)>,
    /// Whether the last packet has had no ACK or NAK.
    unanswered: bool,
}

impl Arbiter {
    pub fn new(transport: Box<dyn Transport>) -> Self {
        Self {
            transport,
            now: Duration::ZERO,
            members: BTreeSet::new(),
            queue: VecDeque::new(),
            holder: None,
            free_since: Duration::ZERO,
            listening: [POWER_ON_ADDRESS].into(),
            selected: None,
            previous: None,
            disturbed: BTreeSet::new(),
            round_trip: SELECT_TIMEOUT / 2,
            noisy_until: Duration::ZERO,
            failed: false,
        }
    }

    pub fn join(&mut self, address: u8) -> bool {
        // An earlier program may have left it selected.
        self.listening.insert(address);
        self.members.insert(address)
    }

    pub fn leave(&mut self, address: u8) {
        self.release(address);
        self.members.remove(&address);
    }

    pub fn advance(&mut self, now: Duration) {
        self.now = self.now.max(now);
        self.transport.advance(self.now);
    }

    pub fn write(&mut self, address: u8, bytes: &[u8]) -> io::Result<usize> {
        // Bytes of a driver that has lost its turn are lost like any others, and it tries again.
        let Some(holder) = self.speaker(address) else {
            return Ok(bytes.len());
        };
        // Zero bytes wake or flush, and nothing answers them.
        holder.unanswered |= bytes.first() != Some(&0);
        self.guard(|transport| transport.write(bytes))
    }

    pub fn read(&mut self, address: u8, buffer: &mut [u8]) -> io::Result<usize> {
        if self.speaker(address).is_none() {
            // A stray byte tells a link that its line is noisy, so that its screen gets healed.
            let disturbed = !buffer.is_empty() && self.disturbed.remove(&address);
            buffer[..disturbed.into()].fill(0xFF);
            return Ok(disturbed.into());
        }
        let count = self.guard(|transport| transport.read(buffer))?;
        if let Some(holder) = self.speaker(address) {
            holder.unanswered &= count == 0 || !matches!(buffer[0], ACK | NAK);
        }
        Ok(count)
    }

    pub fn reopen(&mut self) -> io::Result<()> {
        if self.failed {
            self.transport.reopen()?;
            self.failed = false;
        }
        Ok(())
    }

    pub fn claim(&mut self, address: u8) -> io::Result<Turn> {
        self.guard(|_| Ok(0))?;
        let (now, contested) = (self.now, !self.queue.is_empty());
        if self
            .speaker(address)
            .is_some_and(|holder| holder.unanswered || contested && now >= holder.since + TURN)
        {
            self.end_turn();
        }
        let abandoned = ABANDONED + wire_time(2048, self.transport.baud());
        match &self.holder {
            Some(holder) if holder.address == address => return self.select(),
            Some(holder) if now >= holder.seen + abandoned => self.end_turn(),
            _ => {}
        }
        if !self.queue.contains(&address) {
            self.queue.push_back(address);
        }
        if self.holder.is_none() && self.queue[0] != address && now >= self.free_since + RESERVED {
            // Its driver is not being stepped.
            self.queue.pop_front();
            self.free_since = now;
        }
        let place = self
            .queue
            .iter()
            .take_while(|&&other| other != address)
            .count();
        if place > 0 || self.holder.is_some() {
            return Ok(Turn::Later(MILLISECOND * (1 + place as u32)));
        }
        self.queue.pop_front();
        self.begin_turn(address);
        self.select()
    }

    pub fn release(&mut self, address: u8) {
        self.queue.retain(|&other| other != address);
        if self
            .holder
            .as_ref()
            .is_some_and(|holder| holder.address == address)
        {
            self.end_turn();
        }
    }

    /// The holder, if it is `address` and its panel is selected.
    fn speaker(&mut self, address: u8) -> Option<&mut Holder> {
        let holder = self
            .holder
            .as_mut()
            .filter(|holder| holder.address == address)?;
        holder.seen = self.now;
        (self.selected == Some(address)).then_some(holder)
    }

    fn begin_turn(&mut self, address: u8) {
        let mut requests = VecDeque::new();
        self.listening.remove(&address);
        if self.selected != Some(address) || !self.listening.is_empty() {
            // The manuals do not say that selecting one panel deselects the others.
            let copies = if self.now < self.noisy_until { 2 } else { 1 };
            for _ in 0..copies {
                requests.extend(self.listening.iter().copied().map(Request::Deselect));
            }
            // The first may only wake the panel.
            requests.extend([Request::Select(address); 2]);
            self.previous = self
                .selected
                .take()
                .or(self.previous)
                .filter(|&other| other != address);
        }
        self.listening.insert(address);
        self.holder = Some(Holder {
            address,
            since: self.now,
            seen: self.now,
            requests,
            waiting: None,
            unanswered: false,
        });
    }

    fn end_turn(&mut self) {
        self.free_since = self.now;
        if self.holder.take().is_some_and(|holder| holder.unanswered) {
            // The line is noisy, two panels answer at once, or this one has restarted and is no
            // longer selected.
            self.listening.extend(self.previous);
            self.disturbed.extend(self.previous.take());
            self.selected = None;
            self.noisy_until = self.now + NOISE_MEMORY;
            self.listening.insert(POWER_ON_ADDRESS);
        }
    }

    /// Goes on with selecting the holder's panel.
    fn select(&mut self) -> io::Result<Turn> {
        let (now, exchange) = (self.now, wire_time(7, self.transport.baud()));
        while self.selected.is_none() {
            let mut heard = [0; 512];
            let count = self.guard(|transport| transport.read(&mut heard))?;
            let acknowledged = heard[..count.min(heard.len())].contains(&ACK);
            let Some(holder) = &mut self.holder else {
                break;
            };
            holder.seen = now;
            if let Some((request, sent)) = holder.waiting {
                let elapsed = now - sent;
                // An eDIP acknowledges a deselect, and a uniTFTs does not.
                let timeout = match request {
                    Request::Select(_) => exchange + SELECT_TIMEOUT,
                    _ => exchange + (self.round_trip * 2).clamp(MILLISECOND, SELECT_TIMEOUT),
                };
                match request {
                    _ if !acknowledged && elapsed < timeout => {
                        return Ok(Turn::Later(
                            exchange.saturating_sub(elapsed).max(MILLISECOND),
                        ));
                    }
                    Request::Select(address) if acknowledged => {
                        self.selected = Some(address);
                        let latency = elapsed.saturating_sub(exchange);
                        self.round_trip = latency.max(self.round_trip * 3 / 4);
                        holder.since = now;
                        break;
                    }
                    Request::Deselect(address) => drop(self.listening.remove(&address)),
                    _ => {}
                }
            }
            let Some(request) = holder.requests.pop_front() else {
                self.end_turn();
                return Ok(Turn::Absent);
            };
            holder.waiting = Some((request, now));
            // Every addressable panel takes small packets.
            self.guard(|transport| transport.write(&Protocol::Small.request(request)))?;
        }
        Ok(Turn::Now)
    }

    /// Uses the port, unless it has failed.
    fn guard(
        &mut self,
        action: impl FnOnce(&mut dyn Transport) -> io::Result<usize>,
    ) -> io::Result<usize> {
        if self.failed {
            return Err(io::ErrorKind::NotConnected.into());
        }
        zero_if_not_ready(action(&mut *self.transport)).inspect_err(|_| {
            self.failed = true;
            (self.holder, self.selected) = (None, None);
            self.queue.clear();
            self.listening.extend(&self.members);
            self.listening.insert(POWER_ON_ADDRESS);
        })
    }
}
