//! What the host did that a manual does not allow.

use std::fmt;
use std::time::Duration;

/// Something that the host did and a manual does not allow.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The kind of mistake.
    pub kind: FaultKind,
    /// The command as it was read, or the part of the port that was at work.
    pub command: String,
    /// What was wrong with it.
    pub cause: String,
    /// When it happened, on the simulator's clock.
    pub at: Duration,
}

/// The kinds of [`Fault`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// The model's manual has no such command.
    UnknownCommand,
    /// The manual has the command, but the simulator cannot show its effect.
    Unsupported,
    /// An argument is missing, malformed or out of range.
    Argument,
    /// Something is drawn outside the screen.
    OffScreen,
    /// The command names an object, font, picture or file that is not there.
    Missing,
    /// More objects, touch areas or memory than the panel has.
    Limit,
    /// Bytes were lost because a buffer was full or the panel was not listening.
    Overrun,
    /// A packet was malformed on a line without noise.
    Protocol,
    /// On SPI or I²C, the clock was too fast or a pause too short.
    Timing,
    /// A recording ended inside a packet or a command.
    Unfinished,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.command, self.cause)
    }
}

impl std::error::Error for Fault {}
