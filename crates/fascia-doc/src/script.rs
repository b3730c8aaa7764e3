//! Scripts, which drive a layout without a person.

use std::path::PathBuf;
use std::time::Duration;

use crate::{Key, Span, Value};

/// Steps to take in order.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Script {
    /// The steps.
    pub steps: Vec<Step>,
}

/// One step of a script.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    pub kind: StepKind,
    /// Where it was written.
    pub span: Span,
}

/// What a step does.
#[derive(Debug, Clone, PartialEq)]
pub enum StepKind {
    /// Sets the state at these paths, all at once.
    Set(Vec<(String, Value)>),
    /// Touches the centre of the node with this id, and lifts.
    Tap(String),
    /// Touches this pixel, from the top left, and lifts.
    TapAt(i32, i32),
    /// Puts a finger on the node with this id.
    Press(String),
    /// Puts a finger on this pixel.
    PressAt(i32, i32),
    /// Moves the finger to this pixel.
    MoveTo(i32, i32),
    /// Lifts the finger. The id, if there is one, only says from where.
    Release(Option<String>),
    /// Keeps a finger on the node with this id for a time, and lifts.
    Hold(String, Duration),
    /// Puts a finger on the centre of the node with this id, moves it so far, and lifts.
    Drag(String, i32, i32),
    /// Sweeps a finger across the node with this id, in the direction of an arrow key.
    Swipe(String, Key),
    /// Presses a key, holds it for a time, and lets go.
    Key(Key, Duration),
    /// Sets the date and time, to a [moment](crate::time).
    Time(i64),
    /// Lets time pass.
    Wait(Duration),
    /// Shows a screen.
    Go(String),
    /// Returns to the screen before.
    Back,
    /// Changes the theme.
    Theme(String),
    /// Changes the language.
    Language(String),
    /// Acts as if the layout had been saved with the content of this file. The path is already
    /// joined to the script's folder.
    Reload(PathBuf),
    /// Fails unless the state has these values at these paths.
    Expect(Vec<(String, Value)>),
    /// Fails unless the node with this id shows this text.
    ExpectText(String, String),
}
