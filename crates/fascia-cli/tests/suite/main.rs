//! The `fascia` binary, run as a user runs it.

mod batch;
mod bench;
mod browser;
mod common;
mod compile;
#[cfg(unix)]
mod doctor;
mod editor;
mod frozen;
#[cfg(unix)]
mod hardware;
mod json_lines;
mod operating;
mod preview;
mod process;
mod recording;
mod reload;
#[cfg(unix)]
mod serial;
mod tab;
mod tools;
