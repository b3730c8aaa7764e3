//! Animations that a panel runs by itself.

use core::time::Duration;

use crate::{Color, Point};

/// An animation from a start value to the item's own.
///
/// Items that move together carry equal motions. The scene takes a motion off once it has ended
/// or been interrupted, and the item must then show its own values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    /// Differs each time an animation starts.
    pub serial: u64,
    /// What changes, and from where.
    pub track: Track,
    /// The time of one pass.
    pub duration: Duration,
    /// Its pace.
    pub easing: Easing,
    /// What follows a pass.
    pub repeat: Repeat,
}

/// What a motion changes, with the value that it starts from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Track {
    /// The position: it starts this far from the item's box.
    Offset(Point),
    /// The opacity, in percent.
    Opacity(u8),
    /// The colour of a text, or the fill of a plate.
    Color(Color),
    /// The value of a bar or gauge.
    Value(f64),
}

/// The pace of an animation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Easing {
    /// Even.
    Linear,
    /// Starts slowly.
    In,
    /// Ends slowly.
    Out,
    /// Starts and ends slowly.
    #[default]
    InOut,
}

/// What follows one pass of an animation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// It stays at the end.
    #[default]
    Once,
    /// It jumps back and runs again.
    Loop,
    /// It runs back, then forth again.
    PingPong,
}

impl Easing {
    /// The control points of its cubic Bézier curve in percent: x1, y1, x2, y2, as in CSS.
    pub const fn control_points(self) -> [u8; 4] {
        match self {
            Self::Linear => [0, 0, 100, 100],
            Self::In => [42, 0, 100, 100],
            Self::Out => [0, 0, 58, 100],
            Self::InOut => [42, 0, 58, 100],
        }
    }
}
