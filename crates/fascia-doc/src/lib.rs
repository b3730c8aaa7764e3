//! Fascia's documents: layouts, themes, translations, expressions and diagnostics.
//!
//! A RON file and the Rust builder both become one syntax tree with places. The loader checks that
//! tree against the schema, expands its components, and makes the [`Document`].

pub mod convert;
mod decode;
mod diagnostic;
mod document;
mod expr;
mod files;
pub mod limits;
mod load;
mod metrics;
mod node;
mod schema;
mod script;
mod span;
mod suggest;
mod syntax;
mod theme;
pub mod time;
pub mod tooling;
pub mod ui;
mod value;

pub use decode::{DecodeError, decode};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use document::{Asset, Document, Input, KeyInput, Pin, Translation};
pub use expr::{Field, Rendered, Scope, Selection, Template};
pub use files::{Disk, Files, MemoryFiles};
pub use metrics::{FontAdvances, FontSize, MetricsFile};
pub use node::{Action, ActionKind, Node, Property};
pub use schema::{
    Align, Direction, Easing, FillRule, Fit, Justify, Key, Keyword, Kind, Prop, SeriesKind,
    Symbology, TextAlign, Type,
};
pub use script::{Script, Step, StepKind};
pub use span::Span;
pub use suggest::suggest;
pub use theme::{Class, Look, Style, Theme};
pub use value::{StatePath, Value, ValueError, from_value, to_value};
