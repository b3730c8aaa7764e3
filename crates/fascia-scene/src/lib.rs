//! Fascia's retained scene: bindings, layout, widgets and animation.
//!
//! A [`Scene`] turns a document and its state into a display list, and touches into events. It
//! knows no panel command, reads no clock and does no I/O.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod animation;
#[cfg(feature = "std")]
mod check;
mod event;
mod graph;
mod graphics;
mod identity;
#[cfg(feature = "std")]
mod inspect;
mod interaction;
mod interner;
mod layout;
mod problems;
mod scene;
mod state;
mod style;
mod target;
mod text;
pub mod widget;
mod widgets;

#[cfg(feature = "std")]
pub use check::check;
pub use event::{HardwareRequest, SceneEvent};
#[cfg(feature = "std")]
pub use graphics::{Baked, bake};
#[cfg(feature = "std")]
pub use inspect::{Inspection, NodeInfo};
pub use scene::Scene;
pub use target::{MotionMode, Target};
pub use widgets::{features_for, features_for_property};
