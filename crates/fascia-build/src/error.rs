//! Why compiling fails.

use std::path::PathBuf;
use std::{fmt, io};

use fascia_doc::{Diagnostics, ValueError};

/// Why a layout was not compiled.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The layout has mistakes.
    #[error("{0}")]
    Layout(#[from] Diagnostics),
    /// An option of the compiler is wrong.
    #[error("{0}")]
    Option(#[from] ValueError),
    /// A file could not be written.
    #[error("cannot write `{}`: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },
    /// Cargo did not start this program as a build script.
    #[error("`OUT_DIR` is not set; call this from `build.rs`")]
    NoBuildScript,
}

/// As readable as `Display`, since this is what a failing `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
