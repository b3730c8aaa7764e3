//! Animations that the panel runs.

use super::writer::{CommandWriter, command};
use crate::Encoded;

/// One thing that an animation changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnimationAction {
    /// The place of the active anchor.
    Position(i32, i32),
    /// The opacity.
    Opacity(u8),
    /// Red, green and blue relative to the style's, in percent.
    ColorShift([i8; 3]),
}

/// How an animation runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnimationKind {
    /// Once, from the actions' values to the object's own.
    Appear = 1,
    /// Once, from the object's values to the actions'.
    Once = 4,
    /// As `Once`, again and again.
    Cyclic = 5,
    /// As `Once`, then back, again and again.
    PingPong = 6,
}

/// `#AOA`: what an object's animation changes, along one curve.
pub fn define(id: u16, curve: u8, actions: &[AnimationAction]) -> Encoded {
    let curve = i32::from(curve);
    let mut writer = CommandWriter::new(b"AOA");
    writer.number(id);
    for action in actions {
        match *action {
            AnimationAction::Position(x, y) => writer.numbers(&[100 + curve, x, y]),
            AnimationAction::Opacity(percent) => writer.numbers(&[500 + curve, percent.into()]),
            AnimationAction::ColorShift(shift) => {
                writer.number(600 + curve).numbers(&shift.map(i32::from))
            }
        };
    }
    writer.end()
}

/// `#AOT`: starts an object's animation.
pub fn start(id: u16, kind: AnimationKind, time: u16) -> Encoded {
    CommandWriter::new(b"AOT")
        .number(id)
        .number(kind as u8)
        .optional(&[(time.into(), 100)])
        .end()
}

/// `#AOD`: deletes an object's animation.
pub fn delete(id: u16) -> Encoded {
    command(b"AOD", &[id.into()])
}

/// `#ACD`: a curve from 1 to 10, by its Bézier control points in percent.
pub fn curve(curve: u8, control_points: [u8; 4]) -> Encoded {
    CommandWriter::new(b"ACD")
        .number(curve)
        .numbers(&control_points.map(i32::from))
        .end()
}
