//! Commands, replies, framing and the link of DISPLAY VISIONS serial panels.
//!
//! This crate does no I/O, reads no clock and needs no `std`.

#![no_std]

extern crate alloc;

mod encoded;
pub mod esc;
mod framing;
mod hardware;
mod link;
mod reply;
mod scanner;
pub mod unitfts;

pub use encoded::Encoded;
pub use framing::{ACK, NAK, Protocol, Request, longest_payload, wire_time};
pub use hardware::HardwareEncoder;
pub use link::{BatchReport, Link, LinkConfig, LinkEvent};
pub use reply::{Phase, Reply, ReplyParser};
pub use scanner::{AnswerScanner, Scanned};
