//! What a scene tells the program.

use fascia_doc::{ActionKind, Span, Value, ValueError, convert};
use fascia_portable::prelude::*;

/// Something that a touch brought about. What the program does itself gives no event.
#[derive(Debug, Clone, PartialEq)]
pub enum SceneEvent {
    /// A finger came down on a button.
    Pressed {
        /// The button's `id`.
        id: Option<String>,
    },
    /// It lifted, or the button went away or was disabled under it.
    Released {
        /// The button's `id`.
        id: Option<String>,
    },
    /// It has stayed for 600 ms.
    LongPressed {
        /// The button's `id`.
        id: Option<String>,
    },
    /// A widget, or a `Set` or `Push` action, changed the state.
    Changed {
        /// The `id` of the node that did it.
        id: Option<String>,
        /// The place in the state.
        path: String,
        /// What is there now.
        value: Value,
    },
    /// An `Emit` action ran.
    Emitted {
        /// Its name.
        name: String,
        /// Its value, if it has one.
        value: Option<Value>,
    },
    /// An action changed to this screen.
    Screen(String),
    /// An action changed to this theme.
    Theme(String),
    /// An action changed to this language.
    Language(String),
    /// An action asks something of the hardware.
    Hardware {
        /// What it asks.
        request: HardwareRequest,
        /// Where the action was written, for an error if the panel cannot do it.
        span: Span,
    },
}

/// A hardware action with its arguments worked out. Their ranges are not checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HardwareRequest {
    /// Degrees.
    Rotate(u32),
    /// Percent.
    Backlight(u32),
    /// Seconds, then percent.
    AutoDim(u32, u32),
    /// Percent.
    Contrast(u32),
    /// Milliseconds.
    Beep(u32),
    /// The pin, and whether it is on.
    Output(u32, bool),
    /// Hertz, then percent.
    Pwm(u32, f64),
    /// Power down.
    Sleep,
    /// Wake up.
    Wake,
    /// Seconds.
    ScreenSaver(u32),
}

impl HardwareRequest {
    /// What an action asks with these arguments, or `None` if it is not for the hardware.
    pub fn of(kind: ActionKind, args: &[Value]) -> Result<Option<Self>, ValueError> {
        let arg = |index: usize| args.get(index).unwrap_or(&Value::Null);
        let count = |index| convert::count(arg(index)).map(|count| count as u32);
        Ok(Some(match kind {
            ActionKind::Rotate => Self::Rotate(count(0)?),
            ActionKind::Backlight => Self::Backlight(count(0)?),
            ActionKind::AutoDim => Self::AutoDim(count(0)?, count(1)?),
            ActionKind::Contrast => Self::Contrast(count(0)?),
            ActionKind::Beep => Self::Beep(count(0)?),
            ActionKind::Output => Self::Output(count(0)?, arg(1).is_truthy()),
            ActionKind::Pwm => Self::Pwm(count(0)?, convert::number(arg(1))?),
            ActionKind::Sleep => Self::Sleep,
            ActionKind::Wake => Self::Wake,
            ActionKind::ScreenSaver => Self::ScreenSaver(count(0)?),
            _ => return Ok(None),
        }))
    }
}
