//! Moves bytes between a link and an interface.

use core::time::Duration;

use fascia_panel::Model;
use fascia_portable::prelude::*;
use fascia_wire::Link;

use crate::identity::Manner;
use crate::{Error, Interface, Turn, identity};

/// The most bytes read in one go, so that a babbling port cannot hold up the caller.
const MOST_READ: usize = 16_384;
/// How long to leave a port that takes no more bytes.
const FULL_PAUSE: Duration = Duration::from_millis(10);

pub(crate) struct Pump {
    pub link: Link,
    /// Whether the interface has ever made the link wait for its turn.
    pub shares_line: bool,
    /// What the interface has not taken yet.
    unsent: Vec<u8>,
    /// When to try again, after the interface was full or another panel had the line.
    retry_at: Option<Duration>,
}

impl Pump {
    pub fn new(model: &Model, baud: Option<u32>, manner: Manner) -> Self {
        Self {
            link: Link::new(identity::link_config(model, baud, manner)),
            shares_line: false,
            unsent: Vec::new(),
            retry_at: None,
        }
    }

    pub fn receive(
        &mut self,
        interface: &mut (impl Interface + ?Sized),
        now: Duration,
    ) -> Result<(), Error> {
        let (mut bytes, mut buffer) = (Vec::new(), [0; 512]);
        let result = loop {
            match interface.read(&mut buffer) {
                Ok(count @ 1..) => bytes.extend(buffer.iter().take(count)),
                other => break other.map(drop),
            }
            if bytes.len() >= MOST_READ {
                break Ok(());
            }
        };
        self.link.receive(now, &bytes);
        result
    }

    /// Writes what is due. True if there may be more to do at once.
    pub fn transmit(
        &mut self,
        interface: &mut (impl Interface + ?Sized),
        now: Duration,
    ) -> Result<bool, Error> {
        self.retry_at = None;
        if self.unsent.is_empty() {
            if !self.link.is_waiting() {
                if self.link.wake_at().is_none_or(|due| due > now) {
                    interface.release();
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
            let Some(bytes) = self.link.transmit() else {
                return Ok(false);
            };
            self.unsent = bytes;
        }
        let count = interface.write(&self.unsent)?;
        self.unsent.drain(..count.min(self.unsent.len()));
        if count == 0 {
            self.retry_at = Some(now + FULL_PAUSE);
        }
        Ok(count > 0)
    }

    /// The port failed.
    pub fn interrupt(&mut self) {
        self.unsent.clear();
        self.link.interrupt();
    }

    pub fn wake_at(&self) -> Option<Duration> {
        self.retry_at.or_else(|| self.link.wake_at())
    }
}
