//! Several addressed panels on one RS-485 port.

mod arbiter;

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use self::arbiter::Arbiter;
use crate::{Error, Transport, Turn, lock};

/// One port that several addressed panels share. Each gets a [`Transport`] of its own, and so a
/// driver of its own. The drivers may be stepped from one thread or from several.
///
/// Panels take turns in the order in which they asked. A turn ends after the exchange during
/// which 40 ms have passed, and a panel that does not answer to its address gets none.
#[derive(Clone)]
pub struct Bus {
    arbiter: Arc<Mutex<Arbiter>>,
}

impl Bus {
    /// A bus on this port.
    pub fn new(transport: Box<dyn Transport>) -> Self {
        Self {
            arbiter: Arc::new(Mutex::new(Arbiter::new(transport))),
        }
    }

    /// The way to the panel with this address. Dropping it frees the address.
    ///
    /// A panel with address 7 listens from power-on without being selected, so avoid that one.
    pub fn panel(&self, address: u8) -> Result<BusTransport, Error> {
        if !lock(&self.arbiter).join(address) {
            return Err(Error::AddressTaken { address });
        }
        Ok(BusTransport {
            arbiter: Arc::clone(&self.arbiter),
            address,
            clocks: None,
        })
    }
}

/// The way to one panel on a [`Bus`].
pub struct BusTransport {
    arbiter: Arc<Mutex<Arbiter>>,
    address: u8,
    /// The driver's time and the bus's at the same moment. Each driver counts from its own start.
    clocks: Option<(Duration, Duration)>,
}

impl Transport for BusTransport {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.arbiter).write(self.address, bytes)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        lock(&self.arbiter).read(self.address, buffer)
    }

    fn name(&self) -> String {
        let port = lock(&self.arbiter).transport.name();
        format!("{port}, address {}", self.address)
    }

    fn baud(&self) -> Option<u32> {
        lock(&self.arbiter).transport.baud()
    }

    fn assume_baud(&mut self, baud: u32) {
        lock(&self.arbiter).transport.assume_baud(baud);
    }

    fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        if on {
            return Err(io::Error::other(
                "a KIT has no address and needs a port of its own",
            ));
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        lock(&self.arbiter).reopen()
    }

    fn advance(&mut self, now: Duration) {
        let mut arbiter = lock(&self.arbiter);
        if let Some((own, bus)) = self.clocks {
            arbiter.advance(bus + now.saturating_sub(own));
        }
        self.clocks = Some((now, arbiter.now));
    }

    fn sleep(&mut self, duration: Duration) {
        // The port may sleep for real, and others must get at it meanwhile.
        let slice = Duration::from_millis(1);
        for _ in 0..duration.as_micros().div_ceil(slice.as_micros()) {
            lock(&self.arbiter).transport.sleep(slice);
            std::thread::yield_now();
        }
    }

    fn claim(&mut self) -> io::Result<Turn> {
        lock(&self.arbiter).claim(self.address)
    }

    fn release(&mut self) {
        lock(&self.arbiter).release(self.address);
    }
}

impl Drop for BusTransport {
    fn drop(&mut self) {
        lock(&self.arbiter).leave(self.address);
    }
}

impl std::fmt::Debug for Bus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Bus({})", lock(&self.arbiter).transport.name())
    }
}

impl std::fmt::Debug for BusTransport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "BusTransport({})", self.name())
    }
}
