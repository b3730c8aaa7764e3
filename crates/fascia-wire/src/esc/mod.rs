//! The binary ESC commands of every family but the uniTFTs. They share most letters, but not all
//! arguments.
//!
//! A [`Command`] draws or sets up touch input. A [`Control`] works the rest of the hardware.

mod command;
mod control;
mod g16;
#[cfg(test)]
mod tests;
mod writer;

pub use command::{Area, Command, DrawMode, Position, TextAnchor};
pub use control::Control;
pub use g16::G16;
