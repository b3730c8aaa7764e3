//! A transport straight into a simulator.

use std::any::Any;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia_panel::Model;
use fascia_sim::Simulator;

use super::Simulated;
use crate::{Transport, Wiring, lock};

/// A cable to a simulated panel, or to a bus of them. A panel that is wired to SPI or I²C is
/// reached through that interface.
///
/// The simulator's clock follows the driver's, be that real or virtual. Its owner may move it
/// further ahead, and the driver's then catches up.
pub struct SimTransport<S = Simulator> {
    far_end: Arc<Mutex<S>>,
    clocked: Option<Box<dyn Transport>>,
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
        let clocked = (&far_end as &dyn Any)
            .downcast_ref()
            .and_then(super::clocked::connect);
        Self {
            far_end,
            clocked,
            baud,
            unread: VecDeque::new(),
            clocks: None,
        }
    }
}

impl<S: Simulated> Transport for SimTransport<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(clocked) = &mut self.clocked {
            return clocked.write(bytes);
        }
        let mut far_end = lock(&self.far_end);
        if !super::has_room(&*far_end) {
            return Ok(0);
        }
        far_end.write(bytes);
        Ok(bytes.len())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(clocked) = &mut self.clocked {
            return clocked.read(buffer);
        }
        if self.unread.is_empty() {
            self.unread = lock(&self.far_end).read().into();
        }
        self.unread.read(buffer)
    }

    fn name(&self) -> String {
        "the simulator".into()
    }

    fn baud(&self) -> Option<u32> {
        self.clocked.as_ref().map_or(self.baud, Transport::baud)
    }

    fn wiring(&self) -> Wiring {
        self.clocked
            .as_ref()
            .map_or(Wiring::Serial, Transport::wiring)
    }

    fn has_data(&mut self) -> Option<bool> {
        self.clocked.as_mut()?.has_data()
    }

    fn set_model(&mut self, model: &'static Model) {
        if let Some(clocked) = &mut self.clocked {
            clocked.set_model(model);
        }
    }

    fn release(&mut self) {
        if let Some(clocked) = &mut self.clocked {
            clocked.release();
        }
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.clocked.is_some() || !lock(&self.far_end).set_host_baud(baud) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        self.baud = Some(baud);
        Ok(())
    }

    fn advance(&mut self, now: Duration) {
        if let Some(clocked) = &mut self.clocked {
            clocked.advance(now);
        }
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

impl<S> std::fmt::Debug for SimTransport<S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("SimTransport")
    }
}
