//! Finds the control that a touch in the free area was meant for.
//!
//! Such a touch is only a point, and may be read after the controls have changed. So a frame that
//! changes them ends with a mark, which the panel reports in order with its touches. Until then,
//! touches go to the controls that were there before.

use fascia_display::{ItemId, Point, Rect};
use fascia_portable::prelude::*;
use fascia_wire::esc::Command;

use super::widgets::REMOVED;

/// Marks are the key codes above all others, taken in turn.
const MARKS: u8 = u8::MAX - REMOVED;

/// The controls of one screen, lowest first.
type Controls = Vec<(ItemId, Rect)>;

/// Where the controls are, and where they were as long as touches from then may come.
#[derive(Debug, Default)]
pub(super) struct HitTestHistory {
    present: Controls,
    /// Oldest first, each with the mark that ends its time.
    past: Vec<(u8, Controls)>,
    turn: u8,
    /// Whether the newest mark has to be sent.
    is_mark_due: bool,
}

impl HitTestHistory {
    /// Takes the controls of the next frame. A free area reports touches even where there are none.
    pub fn follow(&mut self, controls: Controls, has_free_area: bool) {
        let before = core::mem::replace(&mut self.present, controls);
        if before == self.present || before.is_empty() && !has_free_area {
            return;
        }
        if self.past.len() == usize::from(MARKS) {
            self.past.remove(0);
        }
        self.turn = self.turn % MARKS + 1;
        self.past.push((REMOVED + self.turn, before));
        self.is_mark_due = true;
    }

    /// Whether a frame is needed, if only for a mark.
    pub fn owes_mark(&self) -> bool {
        self.is_mark_due && !self.past.is_empty()
    }

    /// The command that ends a frame, if it needs one.
    pub fn take_mark(&mut self) -> Option<Command> {
        let is_due = core::mem::take(&mut self.is_mark_due);
        let newest = self.past.last().filter(|_| is_due);
        newest.map(|&(mark, _)| Command::EchoKey(mark))
    }

    /// Notes that the newest mark may be lost.
    pub fn doubt(&mut self) {
        self.is_mark_due = true;
    }

    /// Takes a key code that the panel reported, which may be a mark.
    pub fn note_echo(&mut self, code: u8) {
        if let Some(place) = self.past.iter().position(|&(mark, _)| mark == code) {
            self.past.drain(..=place);
        }
    }

    /// The control that was at `point` when the touch that is now being read was made.
    pub fn control_at(&mut self, point: Point) -> Option<ItemId> {
        // A mark that was lost unnoticed must not keep an old screen's controls alive.
        self.doubt();
        let controls = self.past.first().map_or(&self.present, |(_, past)| past);
        let hit = controls.iter().rev().find(|(_, rect)| rect.contains(point));
        hit.map(|&(id, _)| id)
    }
}
