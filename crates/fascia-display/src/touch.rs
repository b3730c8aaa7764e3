//! Touches, as a back end reads them out of a panel's replies.

use crate::{ItemId, Point};

/// A finger on a live item.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Touch {
    /// The item that was pressed. It gets the rest of the gesture too.
    pub item: ItemId,
    /// What happened.
    pub kind: TouchKind,
}

/// What a finger did.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TouchKind {
    /// It came down.
    Press,
    /// It set a slider to this value, between the bar's `min` and `max`.
    Value(f64),
    /// It is at this pixel of the screen, having come down on a [`Pad`](crate::Shape::Pad).
    Move(Point),
    /// It lifted. This may never come for an item that went away under the finger.
    Release,
}
