//! Why a command failed.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::console;

pub type Result<T = (), E = CliError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum CliError {
    #[error(transparent)]
    Fascia(#[from] fascia::Error),
    #[error("cannot {verb} {}: {cause}", path.display())]
    File {
        verb: &'static str,
        path: PathBuf,
        cause: io::Error,
    },
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("{0}")]
    Message(String),
    /// The causes are already on stderr.
    #[error("failed")]
    Reported,
}

impl CliError {
    /// For `map_err` on an operation on the file at `path`.
    pub fn file(verb: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File {
            verb,
            path: path.into(),
            cause,
        }
    }

    /// Prints it, and gives the exit code.
    pub fn report(self) -> ExitCode {
        match self {
            // A reader such as `head` has seen enough.
            Self::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Reported => {}
            Self::Fascia(fascia::Error::File(diagnostics)) => console::diagnostics(&diagnostics),
            other => console::error(other),
        }
        ExitCode::FAILURE
    }
}

impl From<fascia::transport::PortError> for CliError {
    fn from(error: fascia::transport::PortError) -> Self {
        Self::Fascia(error.into())
    }
}
