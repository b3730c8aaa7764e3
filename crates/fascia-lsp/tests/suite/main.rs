//! The server, driven over the protocol, and the formatter.

mod client;
mod completion;
mod diagnostics;
mod format;
mod navigation;
mod rename;
mod typing;
