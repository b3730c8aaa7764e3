//! What needs an operating system: its ports, threads, and the calls that block.
//!
//! `open` turns a port's name into a [`Transport`], and `adapters` makes that the interface of a driver.
//! `detection` and `session` wait for a panel's answers, for start-up and for tools.

mod adapters;
mod bus;
mod clock;
mod detection;
#[cfg(target_os = "linux")]
mod linux;
mod open;
mod ports;
mod serial;
mod session;
#[cfg(feature = "sim")]
mod sim;
mod tcp;
mod transport;

pub use adapters::InterfaceTransport;
pub use bus::{Bus, BusTransport};
pub use detection::detect;
pub use open::{Location, Opened};
pub use ports::{PortInfo, ports};
pub use serial::SerialTransport;
pub use session::Session;
#[cfg(feature = "sim")]
pub use sim::{SimTransport, Simulated, SimulatorServer};
pub use tcp::TcpTransport;
pub use transport::Transport;

/// Locks what threads share. Nothing in Fascia is left half changed by a panic, so poison is ignored.
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
