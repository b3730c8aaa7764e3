//! Fascia's language server and formatter.
//!
//! Diagnostics come from the loader, as those of `fascia check` do. All else must work on text that
//! does not load, and takes these steps:
//!
//! 1. `tree` parses any text, and `expression` any template in it.
//! 2. `grammar` says what may stand where, from the loader's tables.
//! 3. `workspace` holds the files, and finds those that make one layout.
//! 4. `index` walks their trees along the grammar, and notes what each name means.
//! 5. `features` answers requests from the index, and `server` speaks the protocol.

mod expression;
mod features;
mod format;
mod grammar;
mod index;
mod server;
mod text;
mod tree;
mod uri;
mod workspace;

pub use format::{FormatError, format_bytes, read_file, replace_file};
pub use server::{ServerError, serve, serve_stdio};
pub use workspace::files_in;
