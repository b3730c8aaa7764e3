//! What can go wrong.

use core::fmt;

use fascia_portable::prelude::*;

use crate::hardware::HardwareError;
use crate::interface::PortError;
use crate::{Diagnostic, Diagnostics, Refusal, ValueError};

/// A result whose error is Fascia's.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong, and where.
#[derive(Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Mistakes in a layout, a script or a file that they name, each with its place.
    #[error(transparent)]
    File(#[from] Diagnostics),
    /// An unknown name, or a value of the wrong type.
    #[error(transparent)]
    Value(#[from] ValueError),
    /// The port cannot be used, or the panel does not answer on it.
    #[error(transparent)]
    Port(#[from] PortError),
    /// The panel lacks a function or a pin, or a value is out of its range.
    #[error(transparent)]
    Hardware(#[from] HardwareError),
    /// A uniTFTs found fault with a command. It is asked only while the layout is watched.
    #[error("the panel reports an error: {message}")]
    #[non_exhaustive]
    Rejected {
        /// The panel's own words.
        message: String,
    },
    /// A screen needs more styles or objects than the panel has, and is drawn less well.
    #[error("{message}")]
    #[non_exhaustive]
    Shortage {
        /// What ran out, and what becomes of the screen.
        message: String,
    },
    /// No port was given, and there is no simulator to fall back on.
    #[error("no port was given; name one with Settings::port, or turn on the simulator feature")]
    NoPort,
    /// The layout's files cannot be watched.
    #[error("cannot watch the layout's files: {cause}")]
    #[non_exhaustive]
    Watch {
        /// What the system said.
        cause: String,
    },
    /// The saved state cannot be read or written, or was damaged.
    #[error("{message}")]
    #[non_exhaustive]
    Store {
        /// What happened, where, and what became of the values.
        message: String,
    },
    /// The panel did not catch up in the time given.
    #[error("the panel did not catch up in time; check the cable and the baud rate")]
    Timeout,
    /// The app behind a `Handle` was dropped.
    #[error("the app has ended")]
    Ended,
    /// A simulated panel found fault with what it was sent, or shows the wrong picture.
    #[error("{finding}; this is a bug in Fascia unless raw commands were sent")]
    #[non_exhaustive]
    Simulator {
        /// What it found.
        finding: String,
    },
    /// A compiled layout is damaged, or was made for another version or another firmware.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A compiled layout suits several models, and none was chosen.
    #[error("the layout was compiled for several panels; choose one with Config::panel")]
    NoPanel,
    /// The program asks for something that the build step has left out of the firmware.
    #[error("the layout was not compiled for {what}; add {remedy} to the Compiler in build.rs")]
    #[non_exhaustive]
    NotCompiled {
        /// What was asked for.
        what: &'static str,
        /// The call that brings it in.
        remedy: &'static str,
    },
}

/// For Fascia's own crates, and no promise.
#[doc(hidden)]
impl Error {
    pub fn watch(cause: String) -> Self {
        Self::Watch { cause }
    }

    pub fn store(message: String) -> Self {
        Self::Store { message }
    }

    pub fn simulator(finding: String) -> Self {
        Self::Simulator { finding }
    }

    pub(crate) fn not_compiled(what: &'static str, remedy: &'static str) -> Self {
        Self::NotCompiled { what, remedy }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::File(diagnostic.into())
    }
}

/// As readable as `Display`, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
