//! What is marked on the scale of a meter or a chart.

use super::element::CallBuilder;
use super::{Arg, types};

/// A coloured part of the scale of a [`meter`](super::meter).
#[derive(Debug, Clone)]
#[must_use]
pub struct Zone(pub(super) CallBuilder);

/// A line across a [`chart`](super::chart).
#[derive(Debug, Clone)]
#[must_use]
pub struct Limit(pub(super) CallBuilder);

impl Zone {
    /// The part between two values.
    #[track_caller]
    pub fn new(
        from: impl Arg<types::Number>,
        to: impl Arg<types::Number>,
        color: impl Arg<types::Color>,
    ) -> Self {
        Self(CallBuilder::new("Zone").arg(from).arg(to).arg(color))
    }
}

impl Limit {
    /// A line at `value`, in the theme's colour `danger`.
    #[track_caller]
    pub fn new(value: impl Arg<types::Number>) -> Self {
        Self(CallBuilder::new("Limit").arg(value))
    }

    /// Its colour.
    #[track_caller]
    pub fn color(mut self, color: impl Arg<types::Color>) -> Self {
        self.0.set("color", color);
        self
    }

    /// Its label.
    #[track_caller]
    pub fn text(mut self, text: impl Arg<types::Text>) -> Self {
        self.0.set("text", text);
        self
    }

    /// Whether its value is on the scale on the right.
    #[track_caller]
    pub fn right_axis(mut self, right_axis: impl Arg<types::Bool>) -> Self {
        self.0.set("right_axis", right_axis);
        self
    }
}
