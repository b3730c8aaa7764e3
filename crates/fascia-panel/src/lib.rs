//! The table of panel models that Fascia drives: sizes, colours, fonts and limits.
//!
//! This crate knows nothing else of Fascia.

#![no_std]

extern crate alloc;
#[cfg(not(target_os = "none"))]
extern crate std;

mod assumption;
mod family;
mod font;
mod fonts;
mod metrics;
mod model;
mod profile;
mod table;

pub use assumption::Assumption;
pub use family::Family;
pub use font::{Font, FontId, FontKind};
pub use metrics::Metrics;
pub use model::{Colors, Framing, Model};
pub use profile::Profile;
pub use table::MODELS;
