//! The probes that the table of assumptions names.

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
