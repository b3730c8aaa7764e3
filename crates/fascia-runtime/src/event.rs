//! What the program is told.

use fascia_portable::prelude::*;

use crate::interface::PortError;
use crate::{Diagnostics, Error, Traffic, Value};

/// Something that happened. What the program does itself, such as setting a value, gives no event.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// An `Emit` action ran.
    #[non_exhaustive]
    Emitted {
        /// Its name.
        name: String,
        /// Its value, if it has one.
        value: Option<Value>,
    },
    /// A widget, an action or one of the panel's inputs changed the state.
    #[non_exhaustive]
    Changed {
        /// The `id` of the node that did it.
        id: Option<String>,
        /// The place in the state, such as `target` or `zones[0].on`.
        path: String,
        /// What is there now.
        value: Value,
    },
    /// A finger came down on a button.
    #[non_exhaustive]
    Pressed {
        /// The button's `id`.
        id: Option<String>,
    },
    /// The finger lifted, or the button or the panel went away under it.
    #[non_exhaustive]
    Released {
        /// The button's `id`.
        id: Option<String>,
    },
    /// The finger has stayed for 600 ms.
    #[non_exhaustive]
    LongPressed {
        /// The button's `id`.
        id: Option<String>,
    },
    /// An action changed to another screen.
    #[non_exhaustive]
    Screen {
        /// Its name.
        name: String,
    },
    /// An action changed to another theme.
    #[non_exhaustive]
    Theme {
        /// Its name.
        name: String,
    },
    /// An action changed to another language.
    #[non_exhaustive]
    Language {
        /// Its name.
        name: String,
    },
    /// The panel answers, for the first time or again.
    Connected,
    /// The panel is gone, has restarted, or was never there. The app keeps trying.
    #[non_exhaustive]
    Disconnected {
        /// Why, and what to do about it.
        reason: PortError,
    },
    /// A saved layout is now on its way to the panel.
    #[non_exhaustive]
    Reloaded {
        /// What is doubtful in it.
        warnings: Diagnostics,
    },
    /// A saved layout has mistakes. The last good one goes on running.
    #[non_exhaustive]
    ReloadFailed {
        /// The mistakes.
        errors: Diagnostics,
    },
    /// Something went wrong that does not stop the app, such as a value that a property cannot
    /// take.
    #[non_exhaustive]
    Problem {
        /// What, and where.
        error: Error,
    },
    /// The panel said something that Fascia did not ask for. Only after `send_raw`.
    #[non_exhaustive]
    Reply {
        /// `register`, `string`, `digital`, `port` or `analog`, whose value is a map of `number`
        /// and `value`; `version`; `size`; `bytes`; or `other`, a map of `code` and `data`.
        kind: String,
        /// What it said.
        value: Value,
    },
    /// A frame reached the panel. Only after `App::report_traffic`.
    #[non_exhaustive]
    Sent {
        /// Its commands and packets.
        traffic: Traffic,
    },
    /// One more packet of a long frame reached the panel. Only after `App::report_traffic`.
    #[non_exhaustive]
    Progress {
        /// Command bytes so far.
        done: usize,
        /// Command bytes in all.
        total: usize,
    },
}

impl Event {
    /// The name that was emitted, if this is an `Emit`.
    pub fn emitted(&self) -> Option<&str> {
        match self {
            Self::Emitted { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The `id` of the button, if this is a press of one that has an `id`.
    pub fn pressed(&self) -> Option<&str> {
        match self {
            Self::Pressed { id } => id.as_deref(),
            _ => None,
        }
    }

    /// An `Emit` as an enum of your own: its name picks the variant, and its value fills it.
    /// `None` for any other event, and for one that does not fit the enum.
    ///
    /// ```
    /// # use fascia_runtime::Event;
    /// #[derive(serde::Deserialize)]
    /// #[serde(rename_all = "snake_case")]
    /// enum Message {
    ///     Start,     // Emit("start")
    ///     Dose(f64), // Emit("dose", "{amount}")
    /// }
    ///
    /// fn handle(event: &Event) {
    ///     match event.parse() {
    ///         Some(Message::Start) => println!("starting"),
    ///         Some(Message::Dose(amount)) => println!("dosing {amount} ml"),
    ///         None => {}
    ///     }
    /// }
    /// ```
    #[cfg(feature = "std")]
    pub fn parse<T: serde::de::DeserializeOwned>(&self) -> Option<T> {
        let Self::Emitted { name, value } = self else {
            return None;
        };
        let variant = match value {
            Some(value) => Value::map([(name.as_str(), value.clone())]),
            None => name.as_str().into(),
        };
        fascia_doc::from_value(&variant).ok()
    }
}

/// For Fascia's own crates, and no promise.
#[doc(hidden)]
impl Event {
    pub fn problem(error: impl Into<Error>) -> Self {
        let error = error.into();
        Self::Problem { error }
    }

    pub fn reloaded(outcome: Result<Diagnostics, Diagnostics>) -> Self {
        match outcome {
            Ok(warnings) => Self::Reloaded { warnings },
            Err(errors) => Self::ReloadFailed { errors },
        }
    }
}
