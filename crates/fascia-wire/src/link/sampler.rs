//! Asking for the digital inputs often enough that a short press is not missed.
//!
//! A question is due every `INTERVAL`, and then waits for one packet of `LONGEST_PACKET` at most.
//! Together they stay below 60 ms.

use super::quality::SHORTEST_COMMAND;
use super::{LinkConfig, commands};
use crate::framing::wire_micros;
use crate::link::time::{Micros, millis};

const INTERVAL: Micros = millis(25);
const LONGEST_PACKET: Micros = millis(25);
/// On a slow line, the interval is the time of this many bytes, which leaves room for frames.
const FEWEST_BYTES: usize = 24;

pub(super) struct Sampler {
    question: &'static [u8],
    interval: Micros,
    /// The most command bytes that may share a packet.
    pub limit: usize,
    pub due: Micros,
}

impl Sampler {
    /// `None` for a panel without inputs.
    pub fn new(config: LinkConfig) -> Option<Self> {
        let bytes = |baud: u32| (baud / 10 / (millis(1000) / LONGEST_PACKET) as u32) as usize;
        Some(Self {
            question: commands::ask_inputs(config.family)?,
            interval: INTERVAL.max(wire_micros(FEWEST_BYTES, config.baud)),
            limit: config.baud.map_or(usize::MAX, bytes).max(FEWEST_BYTES),
            due: 0,
        })
    }

    /// The question, which goes on the wire at `time`.
    pub fn ask(&mut self, time: Micros) -> &'static [u8] {
        self.due = time + self.interval;
        self.question
    }

    /// `None` if bytes take no time, or if the line is too slow for any picture to be that short.
    pub fn longest_command(&self) -> Option<usize> {
        Some(self.limit).filter(|limit| (SHORTEST_COMMAND..usize::MAX).contains(limit))
    }
}
