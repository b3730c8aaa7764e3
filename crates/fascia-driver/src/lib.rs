//! Keeps a panel equal to a Fascia display list over an unreliable port.
//!
//! A [`Driver`] joins a back end, the link and a [`Transport`]. It never blocks and reads no
//! clock. [`Location::open`], [`detect`] and [`Session`] do block, and are for start-up and for tools.

mod bare_question;
mod bus;
mod detect;
mod driver;
mod error;
mod event;
mod healer;
mod identity;
mod open;
mod orders;
mod port;
mod ports;
mod pump;
mod serial;
mod session;
#[cfg(feature = "sim")]
mod sim;
mod tcp;
mod transport;

pub use bus::{Bus, BusTransport};
pub use detect::detect;
pub use driver::Driver;
pub use error::Error;
pub use event::DriverEvent;
pub use open::{Location, Opened};
pub use orders::Delivery;
pub use ports::{PortInfo, ports};
pub use serial::SerialTransport;
pub use session::Session;
#[cfg(feature = "sim")]
pub use sim::{SimTransport, Simulated, SimulatorServer};
pub use tcp::TcpTransport;
pub use transport::{Transport, Turn};

/// Locks what threads share. Nothing in Fascia is left half changed by a panic, so poison is ignored.
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
