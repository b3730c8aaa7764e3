//! One packet to the panel, and the wait for its answer.

use alloc::vec::Vec;

use fascia_portable::{Feature, linked};

use crate::framing::Packet;
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};
use crate::{ACK, NAK, Protocol};

/// How long a line that has been clean is given, which covers a panel's write to its flash.
const CLEAN_TIMEOUT: Micros = millis(600);
/// The pause after which an answer is over. A USB adapter may hold bytes back for 16 ms.
const GAP: Micros = millis(25);
/// The most bytes that are kept of one answer. Firmware always sets short replies, and keeps less.
const LONGEST_ANSWER: usize = 4096;
const LONGEST_FIRMWARE_ANSWER: usize = 256;

/// What should come back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    /// Nothing that matters. The exchange is a pause of this length.
    Nothing(Micros),
    Ack,
    /// A control packet of this many numbers.
    Numbers(usize),
    /// The send buffer.
    Data,
    /// The send buffer, or the two numbers that tell how full the buffers are.
    DataOrBuffers,
}

/// What came back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Response {
    Ack,
    Nak,
    /// The numbers of a control packet, and zeros behind them.
    Control([u16; 3]),
    Data(Vec<u8>),
    /// Nothing, or nothing that tells whether the packet arrived.
    Unclear,
}

pub(super) struct Exchange {
    protocol: Protocol,
    expect: Expect,
    heard: Vec<u8>,
    /// Whether the answer came exactly as the manuals have it.
    pub was_clean: bool,
    started: Micros,
    /// Whether time has moved on since the start.
    looked: bool,
    /// When the packet will have left.
    sent: Micros,
    last_byte: Micros,
    /// When the panel will have dropped a packet of which it missed a part.
    deadline: Micros,
    /// When to send bytes that complete such a packet, which turns silence into a NAK.
    filler_at: Option<Micros>,
}

impl Exchange {
    /// Starts the wait after `length` bytes, with a panel that gives up on them after `timeout`.
    /// `heard` is the last exchange's buffer.
    pub fn new(
        state: &LinkState,
        protocol: Protocol,
        expect: Expect,
        length: usize,
        timeout: Micros,
        mut heard: Vec<u8>,
    ) -> Self {
        heard.clear();
        let sent = state.now + state.wire_time(length);
        let wait = match expect {
            Expect::Nothing(pause) => pause,
            _ if state.is_noisy() => timeout + GAP,
            _ => CLEAN_TIMEOUT.max(timeout + GAP),
        };
        Self {
            protocol,
            expect,
            heard,
            was_clean: false,
            started: state.now,
            looked: false,
            sent,
            last_byte: state.now,
            deadline: sent + wait,
            filler_at: None,
        }
    }

    /// Sends filler if the panel stays silent. Only for a CRC, which filler does not satisfy by chance.
    pub fn plan_filler(&mut self) {
        self.filler_at = Some(self.sent + GAP + millis(10));
    }

    /// Appends the filler, when it is due.
    pub fn filler(&mut self, state: &LinkState, out: &mut Vec<u8>) {
        if self.filler_at.take_if(|at| state.now >= *at).is_some() {
            out.resize(8, 0);
            self.deadline += state.now.saturating_sub(self.sent) + state.wire_time(out.len());
        }
    }

    /// So many bytes of the packet had not been written until now.
    pub fn still_writing(&mut self, state: &LinkState, bytes: usize) {
        let delay = (state.now + state.wire_time(bytes)).saturating_sub(self.sent);
        self.sent += delay;
        self.deadline += delay;
        self.filler_at = self.filler_at.map(|at| at + delay);
    }

    pub fn into_buffer(self) -> Vec<u8> {
        self.heard
    }

    /// Takes what has arrived, and gives the answer once there is one.
    pub fn receive(&mut self, state: &LinkState, bytes: &[u8]) -> Option<Response> {
        if !self.looked && state.now > self.started {
            // A busy host may have written the packet long after the time that it told.
            self.looked = true;
            self.deadline += state.now - self.started;
        }
        if !bytes.is_empty() {
            let most = match linked(Feature::Desktop) {
                true => LONGEST_ANSWER,
                false => LONGEST_FIRMWARE_ANSWER,
            };
            let room = most.saturating_sub(self.heard.len());
            self.heard
                .extend_from_slice(&bytes[..room.min(bytes.len())]);
            self.last_byte = state.now;
            self.filler_at = None;
        }
        let (ack, nak) = (self.has_heard(ACK), self.has_heard(NAK));
        let over = state.now >= self.end(state);
        self.was_clean = self.expect == Expect::Ack && matches!(self.heard[..], [ACK | NAK]);
        match self.expect {
            Expect::Nothing(_) => over.then_some(Response::Unclear),
            Expect::Ack if ack && !nak => Some(Response::Ack),
            Expect::Ack if nak && !ack => over.then_some(Response::Nak),
            Expect::Ack => over.then_some(Response::Unclear),
            _ => match self.packet() {
                Some(packet) => {
                    let length = 1 + self.protocol.overhead() + packet.payload.len();
                    let answer = self.decode(packet);
                    self.was_clean = self.heard[0] == ACK && self.heard.len() == length;
                    Some(answer)
                }
                None => over.then_some(match self.heard[..] {
                    [ACK] => Response::Ack,
                    [NAK] => Response::Nak,
                    _ => Response::Unclear,
                }),
            },
        }
    }

    fn decode(&self, packet: Packet) -> Response {
        if !packet.control {
            return Response::Data(packet.payload.into());
        }
        let (mut numbers, width) = ([0; 3], self.protocol.width());
        for (index, number) in numbers.iter_mut().enumerate() {
            let digits = packet.payload.get(index * width..).unwrap_or_default();
            *number = self.protocol.number(digits).unwrap_or(0) as u16;
        }
        Response::Control(numbers)
    }

    #[allow(
        clippy::manual_contains,
        reason = "that links a search made for long slices"
    )]
    fn has_heard(&self, byte: u8) -> bool {
        self.heard.iter().any(|&other| other == byte)
    }

    pub fn heard_anything(&self) -> bool {
        !self.heard.is_empty()
    }

    /// When to look again: soon at first, as USB outruns its baud rate, then ever more rarely.
    pub fn wake_at(&self, state: &LinkState) -> Micros {
        let now = state.now;
        if !self.is_answered() {
            // A pause counts from the first look, by when the bytes before it have been written.
            return if self.looked {
                self.deadline
            } else {
                self.started + millis(1)
            };
        }
        let length = match self.expect {
            Expect::Numbers(count) => 1 + self.protocol.overhead() + count * self.protocol.width(),
            _ => 1,
        };
        let expected = self.sent + state.wire_time(length + 1);
        let look = if now < expected {
            expected.min(now + (now - self.started).max(millis(4)))
        } else {
            now + ((now - expected.max(self.last_byte)) / 2).max(millis(1))
        };
        look.min(self.end(state))
            .min(self.filler_at.unwrap_or(Micros::MAX))
    }

    fn is_answered(&self) -> bool {
        !matches!(self.expect, Expect::Nothing(_))
    }

    /// When to stop waiting for more.
    fn end(&self, state: &LinkState) -> Micros {
        let quiet_since = self.last_byte.max(self.sent) + state.wire_time(2);
        let latest = self.deadline + state.wire_time(256);
        match (self.expect, &self.heard[..]) {
            (Expect::Nothing(_), _) | (_, []) => self.deadline,
            // The ACK behind a stray NAK comes at once.
            (_, [NAK]) => quiet_since + millis(2),
            (Expect::Ack, _) if self.has_heard(NAK) => latest.min(quiet_since + GAP),
            (Expect::Ack, _) | (_, [_]) => self.deadline,
            _ if state.is_noisy() => latest.min(quiet_since + GAP),
            _ => latest.min(quiet_since + CLEAN_TIMEOUT),
        }
    }

    /// The first packet of the kind expected. Late answers to earlier requests may precede it.
    fn packet(&self) -> Option<Packet<'_>> {
        let mut at = 0;
        while at < self.heard.len() {
            let rest = &self.heard[at..];
            match self.protocol.packet(rest) {
                Some(packet) if self.accepts(packet) => return Some(packet),
                Some(packet) => at += self.protocol.overhead() + packet.payload.len(),
                // What looks like a packet inside one that is still arriving is just its data.
                None if at == 1 && self.heard[0] == ACK && self.protocol.is_begun(rest) => break,
                None => at += 1,
            }
        }
        None
    }

    fn accepts(&self, packet: Packet) -> bool {
        let holds = |count| packet.control && packet.payload.len() == count * self.protocol.width();
        match self.expect {
            Expect::Numbers(count) => holds(count),
            Expect::Data => !packet.control,
            Expect::DataOrBuffers => !packet.control || holds(2),
            Expect::Ack | Expect::Nothing(_) => false,
        }
    }
}
