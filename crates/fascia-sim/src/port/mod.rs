//! The panel's serial port: packets, acknowledgements and the receive buffer.
//!
//! `packet` reads and writes the packets, `control` answers the protocol's own commands, and `spec` has
//! each family's figures.

mod control;
mod packet;
mod spec;

use std::collections::VecDeque;
use std::time::Duration;

use fascia_panel::{Framing, Model};

use crate::context::DeviceContext;
use crate::{FaultKind, PortQuirks};
pub(crate) use packet::{ACK, NAK, PacketProgress, PacketReader};
pub(crate) use spec::PortSpec;

/// The address of a panel as shipped, and the only one that is selected at power-on.
pub(crate) const DEFAULT_ADDRESS: u8 = 7;

/// A KIT drops CTS with this much room left, for the bytes that the host has already started.
const CTS_MARGIN: usize = 16;

/// Asking for the version or size without a packet is the one way to find out whether a panel wants
/// packets, so it is no fault.
const BARE_QUESTIONS: [&[u8]; 2] = [b"#SV", b"\n#XID\n"];

/// Turns the bytes that arrive into command bytes and answers.
#[derive(Debug)]
pub(crate) struct Port {
    /// Command bytes that wait for the device.
    pub received: VecDeque<u8>,
    pub address: u8,
    /// Whether bytes come in packets.
    pub framed: bool,
    /// Whether anything has gone wrong that was not the host's doing, which excuses broken packets.
    pub disturbed: bool,
    pub reader: PacketReader,
    model: &'static Model,
    spec: PortSpec,
    quirks: PortQuirks,
    selected: bool,
    reply_size: usize,
    timeout: Duration,
    /// When the timeout of the packet being read began.
    waiting_since: Duration,
    /// How long the port waits before it answers.
    turnaround: Duration,
    last_reply: Vec<u8>,
    skipping: bool,
    /// The bytes outside packets that may yet become one of [`BARE_QUESTIONS`].
    stray: Vec<u8>,
    /// Whether a zero byte has made it deaf for now.
    stalled: bool,
}

/// What the port sends back for one packet.
#[derive(Debug)]
pub(crate) struct PacketAnswer {
    /// ACK or NAK.
    pub receipt: u8,
    /// The packet that follows it, if any.
    pub packet: Vec<u8>,
    pub delay: Duration,
}

impl Port {
    /// The port after power-on.
    pub fn new(model: &'static Model, quirks: PortQuirks, address: u8) -> Self {
        let spec = PortSpec::of(model.family);
        Self {
            received: VecDeque::new(),
            address,
            framed: model.framing != Framing::None,
            disturbed: false,
            reader: PacketReader::new(model.framing == Framing::Short),
            model,
            spec,
            quirks,
            selected: address == DEFAULT_ADDRESS,
            reply_size: spec.default_reply_size,
            timeout: Duration::from_secs(2),
            waiting_since: Duration::ZERO,
            turnaround: Duration::ZERO,
            last_reply: Vec::new(),
            skipping: false,
            stray: Vec::new(),
            stalled: false,
        }
    }

    /// Takes over what the request `D` has set on another port.
    pub fn take_settings(&mut self, other: &Self) {
        (self.reply_size, self.timeout) = (other.reply_size, other.timeout);
    }

    pub fn clear_to_send(&self) -> bool {
        self.free() > CTS_MARGIN
    }

    /// Takes a byte that is not part of any packet protocol.
    pub fn receive_bare(&mut self, byte: u8, context: &mut DeviceContext) {
        let full = self.free() == 0;
        if !full {
            self.received.push_back(byte);
        } else if !self.skipping {
            let cause = format!("its {} bytes are full", self.spec.receive_buffer);
            context.fault(FaultKind::Overrun, "receive buffer", cause);
        }
        self.skipping = full;
    }

    /// Takes a byte of a packet.
    pub fn receive(&mut self, byte: u8, context: &mut DeviceContext) -> PacketProgress {
        if self.reader.is_inside() && context.now - self.waiting_since >= self.timeout {
            self.reader.abandon();
            self.complain(
                FaultKind::Protocol,
                "the packet timed out unfinished",
                context,
            );
        }
        self.stalled &= context.now - self.waiting_since < self.timeout;
        if self.stalled {
            return PacketProgress::Outside;
        }
        let step = self.reader.push(byte);
        self.stalled = self.quirks.zeros_stall && step == PacketProgress::Outside && byte == 0;
        let is_from_start = self.quirks.timeout_from_packet_start || self.spec.times_whole_packets;
        if step == PacketProgress::Started || !is_from_start {
            self.waiting_since = context.now;
        }
        if step != PacketProgress::Outside {
            self.skipping = false;
            self.stray.clear();
        } else if byte != 0 && !self.skipping {
            // Zero bytes wake a sleeping panel, so they may come at any time.
            self.receive_stray(byte, context);
        }
        if step == PacketProgress::BadChecksum {
            self.complain(FaultKind::Protocol, "the checksum is wrong", context);
        }
        step
    }

    fn receive_stray(&mut self, byte: u8, context: &mut DeviceContext) {
        self.stray.push(byte);
        match BARE_QUESTIONS.iter().find(|it| it.starts_with(&self.stray)) {
            Some(question) if **question == self.stray => self.stray.clear(),
            Some(_) => {}
            None => {
                let cause = format!("byte 0x{:02X} lies outside any packet", self.stray[0]);
                self.complain(FaultKind::Protocol, &cause, context);
                self.skipping = true;
            }
        }
    }

    /// Acts on the packet that [`Self::receive`] has just completed.
    pub fn accept(&mut self, context: &mut DeviceContext) -> Option<PacketAnswer> {
        if self.reader.kind().control {
            return self.control(context);
        }
        let data = self.reader.data();
        if data.len() > self.model.max_payload {
            let limit = self.model.max_payload;
            let cause = format!("{} bytes of data, and the most is {limit}", data.len());
            self.complain(FaultKind::Limit, &cause, context);
            return self.refuse();
        }
        if !self.selected || data.len() > self.free() {
            return self.refuse();
        }
        self.received.extend(data);
        Some(self.answer(ACK, Vec::new()))
    }

    /// A NAK, if it is this panel's turn to speak.
    pub fn refuse(&self) -> Option<PacketAnswer> {
        self.selected.then(|| self.answer(NAK, Vec::new()))
    }

    /// Lists a fault, unless it may be noise or meant for another panel.
    pub fn complain(&self, kind: FaultKind, cause: &str, context: &mut DeviceContext) {
        if self.selected && !self.disturbed {
            context.fault(kind, "packet", cause);
        }
    }

    fn answer(&self, receipt: u8, packet: Vec<u8>) -> PacketAnswer {
        PacketAnswer {
            receipt,
            packet,
            delay: self.turnaround,
        }
    }

    fn free(&self) -> usize {
        self.spec.receive_buffer - self.received.len()
    }
}
