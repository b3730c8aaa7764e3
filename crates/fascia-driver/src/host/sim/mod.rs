//! Ways to a simulated panel.

mod clocked;
#[cfg(unix)]
mod pty;
mod server;
mod tcp;
mod transport;

use std::time::Duration;

use fascia_sim::{Bus, Simulator};

use crate::forward::forward;
pub use server::SimulatorServer;
pub use transport::SimTransport;

/// The far end of a simulated cable: one [`Simulator`], or a [`Bus`] of them.
pub trait Simulated: Send + 'static {
    /// Takes bytes from the host.
    fn write(&mut self, bytes: &[u8]);
    /// Gives the bytes that have reached the host.
    fn read(&mut self) -> Vec<u8>;
    /// Moves its clock on.
    fn advance(&mut self, duration: Duration);
    /// The time at which something next happens by itself.
    fn next_event(&self) -> Option<Duration>;
    /// The panel, or the first one, whose clock and cable stand for all.
    fn first(&self) -> Option<&Simulator>;
    /// Sets the host's speed. False where that is not simulated.
    fn set_host_baud(&mut self, _baud: u32) -> bool {
        false
    }
}

impl Simulated for Simulator {
    forward! {
        to Simulator;
        fn write(self: &mut Self, bytes: &[u8]);
        fn read(self: &mut Self) -> Vec<u8>;
        fn advance(self: &mut Self, duration: Duration);
        fn next_event(self: &Self) -> Option<Duration>;
    }
    fn first(&self) -> Option<&Simulator> {
        Some(self)
    }
    fn set_host_baud(&mut self, baud: u32) -> bool {
        self.set_host_baud(Some(baud));
        true
    }
}

impl Simulated for Bus {
    forward! {
        to Bus;
        fn write(self: &mut Self, bytes: &[u8]);
        fn read(self: &mut Self) -> Vec<u8>;
        fn advance(self: &mut Self, duration: Duration);
        fn next_event(self: &Self) -> Option<Duration>;
    }
    fn first(&self) -> Option<&Simulator> {
        self.panels().first()
    }
}

/// How many bytes may wait on the cable, as in a serial port's buffer.
const MOST_IN_FLIGHT: usize = 4096;

fn now(far_end: &impl Simulated) -> Duration {
    far_end.first().map_or(Duration::ZERO, Simulator::now)
}

fn has_room(far_end: &impl Simulated) -> bool {
    far_end.first().map_or(0, Simulator::bytes_in_flight) < MOST_IN_FLIGHT
}
