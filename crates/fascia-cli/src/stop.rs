//! Ctrl-C, SIGTERM and SIGHUP.

use std::process;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use crate::error::{CliError, Result};

static IS_ASKED: AtomicBool = AtomicBool::new(false);
static IS_HEEDED: AtomicBool = AtomicBool::new(false);

/// Catches the signals. Until the first [`is_asked`] there is nothing to finish, so they end the
/// process at once, as does a second one.
pub fn catch_signals() -> Result {
    let on_signal = || {
        if IS_ASKED.swap(true, SeqCst) || !IS_HEEDED.load(SeqCst) {
            process::exit(0);
        }
    };
    ctrlc::set_handler(on_signal)
        .map_err(|cause| CliError::Message(format!("cannot catch Ctrl-C: {cause}")))
}

/// Whether it is time to stop.
pub fn is_asked() -> bool {
    IS_HEEDED.store(true, SeqCst);
    IS_ASKED.load(SeqCst)
}
