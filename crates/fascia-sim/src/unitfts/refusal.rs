//! Why a command did not run.

use crate::FaultKind;

/// A fault that does not know its command yet.
#[derive(Debug, Clone, PartialEq)]
pub struct Rejection {
    pub kind: FaultKind,
    pub cause: String,
}

pub type Result<T = ()> = std::result::Result<T, Rejection>;

impl Rejection {
    pub fn new(kind: FaultKind, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { kind, cause }
    }
}

pub fn argument(cause: impl Into<String>) -> Rejection {
    Rejection::new(FaultKind::Argument, cause)
}

pub fn missing(cause: impl Into<String>) -> Rejection {
    Rejection::new(FaultKind::Missing, cause)
}

pub fn limit(cause: impl Into<String>) -> Rejection {
    Rejection::new(FaultKind::Limit, cause)
}

pub fn unsupported(what: &str) -> Rejection {
    Rejection::new(FaultKind::Unsupported, format!("{what} is not simulated"))
}
