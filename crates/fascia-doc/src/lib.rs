//! Fascia's documents: layouts, themes, translations, expressions and diagnostics.
//!
//! A RON file and the Rust builder both become one syntax tree with places. The loader checks that
//! tree against the schema, expands its components, and makes the [`Document`]. All that needs the
//! feature `std`. Firmware gets its document from the bytes of a [`Compiled`] layout.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod compiled;
pub mod convert;
pub mod decimal;
mod declared;
mod diagnostic;
mod document;
mod expr;
pub mod limits;
mod look;
mod node;
mod rows;
mod schema;
mod span;
mod suggest;
pub mod time;
mod value;

pub use compiled::{Compiled, Refusal};
pub use declared::WidgetType;
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use document::{Document, KeyInput, Pin, Translation, WiredInput};
pub use expr::{Rendered, RenderedField, Scope, Selection, StateRead, Template};
pub use look::{Class, Look};
pub use node::{Action, ActionKind, Node, Property};
pub use rows::{Named, Rows};
pub use schema::{
    Align, Direction, Easing, FillRule, Fit, Justify, Key, Keyword, Kind, Prop, SeriesKind,
    Symbology, TextAlign, Type,
};
pub use span::Span;
pub use value::{StatePath, Value, ValueError};

#[cfg(feature = "std")]
mod decode;
#[cfg(feature = "std")]
mod files;
#[cfg(feature = "std")]
mod interface;
#[cfg(feature = "std")]
mod load;
#[cfg(feature = "std")]
mod metrics;
#[cfg(feature = "std")]
mod script;
#[cfg(feature = "std")]
mod sources;
#[cfg(feature = "std")]
mod syntax;
#[cfg(feature = "std")]
mod theme;
#[cfg(feature = "std")]
pub mod tooling;
#[cfg(feature = "std")]
pub mod ui;
#[cfg(feature = "std")]
pub mod variants;

#[cfg(feature = "std")]
pub use {
    declared::DataType,
    decode::{DecodeError, decode},
    files::{Disk, Files, MemoryFiles},
    interface::LayoutInterface,
    metrics::{FontAdvances, FontSize, MetricsFile},
    script::{Script, Step, StepKind},
    sources::Asset,
    suggest::suggest,
    value::{from_value, to_value},
};
