//! The probes that the table of assumptions names.
//!
//! Each tries one assumption on the panel, and judges by a hard copy, by a reply or by asking the user.

pub mod fingers;
pub mod glyphs;
pub mod groups;
pub mod link;
pub mod motion;
pub mod pictures;
pub mod pixels;
pub mod senses;
pub mod shapes;
pub mod strings;
