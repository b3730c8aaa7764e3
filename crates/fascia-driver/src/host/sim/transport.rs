//! A transport straight into a simulator.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia_sim::Simulator;

use super::Simulated;
use crate::{Transport, lock};

/// A cable to a simulated panel, or to a bus of them.
///
/// The simulator's clock follows the driver's, be that real or virtual. Its owner may move it
/// further ahead, and the driver's then catches up.
#[derive(Debug)]
pub struct SimTransport<S = Simulator> {
    far_end: Arc<Mutex<S>>,
    baud: Option<u32>,
    unread: VecDeque<u8>,
    /// The driver's latest time, and the simulator's time that it stands for.
    clocks: Option<(Duration, Duration)>,
}

impl<S: Simulated> SimTransport<S> {
    /// A cable at the panel's own speed.
    pub fn new(far_end: Arc<Mutex<S>>) -> Self {
        let baud = lock(&far_end).first().and_then(|panel| {
            let options = panel.options();
            options.host_baud.or(options.baud)
        });
        Self {
            far_end,
            baud,
            unread: VecDeque::new(),
            clocks: None,
        }
    }
}

impl<S: Simulated> Transport for SimTransport<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut far_end = lock(&self.far_end);
        if !super::has_room(&*far_end) {
            return Ok(0);
        }
        far_end.write(bytes);
        Ok(bytes.len())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() {
            self.unread = lock(&self.far_end).read().into();
        }
        self.unread.read(buffer)
    }

    fn name(&self) -> String {
        "the simulator".into()
    }

    fn baud(&self) -> Option<u32> {
        self.baud
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if !lock(&self.far_end).set_host_baud(baud) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        self.baud = Some(baud);
        Ok(())
    }

    fn advance(&mut self, now: Duration) {
        let mut far_end = lock(&self.far_end);
        let actual = super::now(&*far_end);
        // An earlier time is that of a new owner, whose clock has just started.
        let (own, simulated) = self
            .clocks
            .filter(|clocks| clocks.0 <= now)
            .unwrap_or((now, actual));
        let target = simulated + (now - own);
        if target > actual {
            far_end.advance(target - actual);
        }
        self.clocks = Some((now, target));
    }

    fn sleep(&mut self, _duration: Duration) {}
}
