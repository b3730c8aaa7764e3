//! Fascia's compiler, as a build step.
//!
//! It checks a layout, fails the build at each mistake, and writes a Rust module with a typed
//! interface. For firmware it also writes the compiled layout. In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), fascia_build::Error> {
//!     fascia_build::compile("ui/main.ron")
//! }
//! ```
//!
//! The program then has `mod ui { fascia::include_ui!("main"); }`, or in firmware
//! `mod ui { fascia_runtime::include_ui!("main"); }`. [`Compiler`] has the options.

mod build_step;
mod compiler;
mod error;
mod estimate;
mod identifiers;
mod typed;

use std::path::Path;

pub use compiler::{Compiler, Output};
pub use error::Error;

/// Compiles a layout with the default options: see [`Compiler::compile`].
pub fn compile(layout: impl AsRef<Path>) -> Result<(), Error> {
    Compiler::new().compile(layout)
}
