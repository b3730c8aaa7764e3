//! Keeps a panel equal to a Fascia display list over an unreliable port.
//!
//! A [`Driver`] joins a back end, the link and an [`Interface`]. It never blocks, reads no clock
//! and needs no `std`.
//!
//! The feature `std` adds the ports of an operating system, each a `Transport`, and the calls that
//! block, for start-up and for tools: `Location::open`, `detect` and `Session`.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod bare_question;
mod command_queue;
mod detect;
mod driver;
mod error;
mod event;
mod forward;
mod healer;
#[cfg(feature = "std")]
mod host;
mod identity;
pub mod interface;
mod port;
mod pump;

pub use command_queue::Delivery;
pub use driver::Driver;
pub use error::Error;
pub use event::DriverEvent;
#[cfg(feature = "std")]
pub use host::*;
pub use interface::{Interface, Turn, Wiring};
