//! Turns the picture, and where the panel does not, its touches.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_wire::esc::Command;

use super::capabilities::EscCapabilities;

/// A rotation of the screen.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rotation {
    caps: EscCapabilities,
    /// Clockwise.
    quarters: u8,
}

impl Rotation {
    /// A rotation that the model cannot do is left out.
    pub fn new(caps: EscCapabilities, quarters: u8) -> Self {
        let quarters = Some(quarters).filter(|&quarters| caps.model.can_rotate(quarters));
        Self {
            caps,
            quarters: quarters.unwrap_or(0),
        }
    }

    /// The screen as it is drawn on.
    pub fn screen(self) -> Rect {
        let Rect { width, height, .. } = self.unturned();
        match self.quarters % 2 {
            0 => Rect::new(0, 0, width, height),
            _ => Rect::new(0, 0, height, width),
        }
    }

    /// The command for it, if the model has one.
    pub fn command(self) -> Option<Command> {
        let EscCapabilities { model, profile, .. } = self.caps;
        let opposite = (4 - self.quarters) % 4;
        let is_reversed =
            profile.refutes(Assumption::RotationIsClockwise) && model.can_rotate(opposite);
        let quarters = if is_reversed { opposite } else { self.quarters };
        model
            .can_rotate(1)
            .then_some(Command::Orientation(quarters))
    }

    /// The whole screen, in the coordinates of touches.
    pub fn touch_area(self) -> Rect {
        match self.touches_turn() {
            true => self.screen(),
            false => self.unturned(),
        }
    }

    /// Where on the screen a touch is that the panel reports at `x` and `y`.
    pub fn locate(self, x: i32, y: i32) -> Point {
        let Rect { width, height, .. } = self.unturned();
        match self.quarters {
            _ if self.touches_turn() => Point::new(x, y),
            1 => Point::new(y, width - 1 - x),
            2 => Point::new(width - 1 - x, height - 1 - y),
            3 => Point::new(height - 1 - y, x),
            _ => Point::new(x, y),
        }
    }

    fn touches_turn(self) -> bool {
        !self.caps.profile.refutes(Assumption::TouchesTurn)
    }

    fn unturned(self) -> Rect {
        let model = self.caps.model;
        Rect::new(0, 0, model.width.into(), model.height.into())
    }
}
