//! A runtime on a virtual clock.

use core::time::Duration;

use fascia_runtime::{Event, Result, Runtime};
use stm32f4 as _;

use crate::host::Host;

pub struct Probe {
    pub runtime: Runtime<Host>,
    pub now: Duration,
}

impl Probe {
    pub fn start(layout: &'static [u8]) -> Result<Self> {
        let mut probe = Self {
            runtime: Runtime::new(layout, Host::open())?,
            now: Duration::ZERO,
        };
        probe.rest(Duration::from_secs(3))?;
        Ok(probe)
    }

    pub fn host(&mut self) -> &mut Host {
        self.runtime.interface_mut()
    }

    /// Steps until nothing is left to do at this moment.
    pub fn work(&mut self) -> Result<()> {
        loop {
            for event in self.runtime.step(self.now) {
                if let (Event::Problem { error, .. }, true) = (event, crate::IS_STRICT) {
                    return Err(error);
                }
            }
            if self.runtime.wake_at() > self.now {
                return Ok(());
            }
        }
    }

    pub fn rest(&mut self, length: Duration) -> Result<()> {
        let end = self.now + length;
        while self.now < end {
            self.work()?;
            self.now = self.runtime.wake_at().min(end);
        }
        self.work()
    }
}
