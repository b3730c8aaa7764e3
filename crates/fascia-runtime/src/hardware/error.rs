//! Why a panel cannot do what was asked of it.

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::Function;
use crate::{Panel, Value};

/// Why a panel cannot do what was asked of it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum HardwareError {
    /// The model lacks the function.
    #[error("the {panel} has no {function}{}", models_with(*.function))]
    #[non_exhaustive]
    Unsupported {
        /// The model.
        panel: Panel,
        /// What it lacks.
        function: Function,
    },
    /// The model has such pins, but none with this number.
    #[error("the {panel} has no {function} {pin}; its numbers are {first} to {last}")]
    #[non_exhaustive]
    NoSuchPin {
        /// The model.
        panel: Panel,
        /// The kind of pin.
        function: Function,
        /// The number that was asked for.
        pin: u32,
        /// The lowest that there is.
        first: u32,
        /// The highest that there is.
        last: u32,
    },
    /// An output would drive a pin that the layout reads.
    #[error("on the {panel}, output {output} would drive input {input}, which the layout reads")]
    #[non_exhaustive]
    PinInUse {
        /// The model.
        panel: Panel,
        /// The output that was asked for.
        output: u32,
        /// The input in the layout's `inputs`.
        input: u32,
    },
    /// A value is outside what the model takes.
    #[error("the {panel}'s {function} takes {allowed}, not {}", Value::number(*.value))]
    #[non_exhaustive]
    OutOfRange {
        /// The model.
        panel: Panel,
        /// What the value was for.
        function: Function,
        /// The value.
        value: f64,
        /// What it may be, in words.
        allowed: &'static str,
    },
}

fn models_with(function: Function) -> String {
    if !linked(Feature::Desktop) {
        return String::new();
    }
    let panels = Panel::all().filter(|panel| panel.supports(function));
    let names = Vec::from_iter(panels.map(Panel::name));
    format!("; these have: {}", names.join(", "))
}
