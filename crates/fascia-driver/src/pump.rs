//! Moves bytes between a link and an interface.

use core::time::Duration;

use fascia_panel::Model;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{Link, wire_time};

use crate::identity::Access;
use crate::{Error, Interface, Turn, Wiring, identity};

/// The most bytes read in one go, so that a babbling port cannot hold up the caller.
const MOST_READ: usize = 16_384;
/// The same in firmware, and the size of each read there.
const MOST_READ_IN_FIRMWARE: usize = 128;
/// The shortest and the longest time to leave a port that takes no more bytes.
const FULL_PAUSES: [Duration; 2] = [Duration::from_micros(50), Duration::from_millis(10)];
/// How far a step on SPI or I²C may have run beyond its time, and still begin another packet.
const OVERRUN: Duration = Duration::from_millis(1);
/// A buffer larger than this is freed after use.
const MOST_KEPT: usize = 64;

pub(crate) struct Pump {
    pub link: Link,
    /// Whether the interface has ever made the link wait for its turn.
    pub shares_line: bool,
    /// The bytes that are being written, and how many of them the interface has taken.
    outgoing: Vec<u8>,
    written: usize,
    incoming: Vec<u8>,
    /// When the interface last took bytes. On SPI and I²C, when they will have been sent.
    last_write: Duration,
    /// When to try again, after the interface was full or another panel had the line.
    retry_at: Option<Duration>,
}

impl Pump {
    pub fn new(model: &Model, baud: Option<u32>, wiring: Wiring, access: Access) -> Self {
        Self {
            link: Link::new(identity::link_config(model, baud, wiring, access)),
            shares_line: false,
            outgoing: Vec::new(),
            written: 0,
            incoming: Vec::new(),
            last_write: Duration::ZERO,
            retry_at: None,
        }
    }

    // Its buffer must not stay on the stack while a frame is made.
    #[inline(never)]
    pub fn receive(
        &mut self,
        interface: &mut (impl Interface + ?Sized),
        now: Duration,
    ) -> Result<(), Error> {
        let mut buffer = [0; 512];
        let (buffer, most) = match linked(Feature::Desktop) {
            true => (&mut buffer[..], MOST_READ),
            false => (&mut buffer[..MOST_READ_IN_FIRMWARE], MOST_READ_IN_FIRMWARE),
        };
        let result = loop {
            match interface.read(buffer) {
                Ok(count @ 1..) => {
                    let count = count.min(buffer.len());
                    self.incoming.extend_from_slice(&buffer[..count]);
                }
                other => break other.map(drop),
            }
            if self.incoming.len() >= most {
                break Ok(());
            }
        };
        self.link.set_has_data(interface.has_data());
        self.link.receive(now, &self.incoming);
        empty(&mut self.incoming);
        result
    }

    /// Writes what is due. True if there may be more to do at once.
    pub fn transmit(
        &mut self,
        interface: &mut (impl Interface + ?Sized),
        now: Duration,
    ) -> Result<bool, Error> {
        self.retry_at = None;
        let is_clocked = interface.wiring() != Wiring::Serial;
        let is_new = self.outgoing.is_empty();
        if is_new {
            if !self.link.is_waiting() {
                if !self.link.is_due() {
                    interface.release();
                    return Ok(false);
                }
                // The time passed in must catch up with the transfers, which keeps each step short.
                if is_clocked && self.last_write > now + OVERRUN {
                    self.retry_at = Some(self.last_write);
                    return Ok(false);
                }
                let turn = interface.claim()?;
                self.shares_line |= turn != Turn::Now;
                match turn {
                    Turn::Now => {}
                    Turn::Later(pause) => {
                        self.retry_at = Some(now + pause);
                        return Ok(false);
                    }
                    Turn::Absent => {
                        self.link.unreachable();
                        return Ok(true);
                    }
                }
            }
            self.link.transmit(&mut self.outgoing);
            if self.outgoing.is_empty() {
                return Ok(false);
            }
        }
        let rest = &self.outgoing[self.written..];
        let count = interface.write(rest)?.min(rest.len());
        if count == 0 {
            // A UART without a buffer is full after each byte, and a port held by CTS for long.
            let stalled = now.saturating_sub(self.last_write);
            self.retry_at = Some(now + stalled.max(FULL_PAUSES[0]).min(FULL_PAUSES[1]));
            return Ok(false);
        }
        if !is_new {
            self.link.still_writing(rest.len());
        }
        self.last_write = self.last_write.max(now);
        if is_clocked {
            self.last_write += wire_time(count, interface.baud());
        }
        self.written += count;
        if self.written == self.outgoing.len() {
            self.discard();
        }
        Ok(true)
    }

    /// The port failed.
    pub fn interrupt(&mut self) {
        self.discard();
        self.link.interrupt();
    }

    pub fn wake_at(&self) -> Option<Duration> {
        self.retry_at.or_else(|| self.link.wake_at())
    }

    fn discard(&mut self) {
        self.written = 0;
        empty(&mut self.outgoing);
    }
}

fn empty(buffer: &mut Vec<u8>) {
    buffer.clear();
    if buffer.capacity() > MOST_KEPT {
        *buffer = Vec::new();
    }
}
