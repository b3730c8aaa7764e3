//! Asking for the digital inputs often enough that a short press is not missed.
//!
//! A question is due every `INTERVAL`, and then waits for one packet of `LONGEST_PACKET` at most.
//! Together they stay below 60 ms.

use alloc::vec::Vec;
use core::time::Duration;

use super::quality::SHORTEST_COMMAND;
use super::{LinkConfig, millis, phrases};
use crate::wire_time;

const INTERVAL: Duration = millis(25);
const LONGEST_PACKET: Duration = millis(25);
/// On a slow line, the interval is the time of this many bytes, which leaves room for frames.
const FEWEST_BYTES: usize = 24;

pub(super) struct Sampler {
    question: &'static [u8],
    interval: Duration,
    /// The most command bytes that may share a packet.
    pub limit: usize,
    pub due: Duration,
}

impl Sampler {
    /// `None` for a panel without inputs.
    pub fn new(config: LinkConfig) -> Option<Self> {
        let bytes = |baud: u32| (LONGEST_PACKET * baud / 10).as_secs() as usize;
        Some(Self {
            question: phrases::ask_inputs(config.dialect)?,
            interval: INTERVAL.max(wire_time(FEWEST_BYTES, config.baud)),
            limit: config.baud.map_or(usize::MAX, bytes).max(FEWEST_BYTES),
            due: Duration::ZERO,
        })
    }

    /// The question, which goes on the wire at `time`.
    pub fn ask(&mut self, time: Duration) -> Vec<u8> {
        self.due = time + self.interval;
        self.question.into()
    }

    /// `None` if bytes take no time, or if the line is too slow for any picture to be that short.
    pub fn longest_command(&self) -> Option<usize> {
        Some(self.limit).filter(|limit| (SHORTEST_COMMAND..usize::MAX).contains(limit))
    }
}
