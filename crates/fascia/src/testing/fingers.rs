//! Touching a simulated panel.

use fascia_display::Point;
use fascia_sim::Simulator;

use super::Harness;
use super::harness::run_pending;
use crate::{Result, ValueError};

impl Harness {
    /// Touches the centre of the node with this `id`, and lifts the finger. A node that is
    /// disabled or lies beneath a dialog does not react, which is no error.
    ///
    /// `id/part` names a part of a widget: an option or a tab by its index or its text, `+` and
    /// `-` of a stepper, `next` and `previous` of a list, `close` of a dialog. `keyboard/q` names
    /// a key of the open keyboard, as do `shift`, `symbols`, `space`, `backspace`, `ok`, `cancel`.
    pub fn tap(&mut self, id: &str) -> Result<()> {
        let Point { x, y } = self.aim(id)?;
        self.tap_at(x, y)
    }

    /// Touches a pixel, counted from the top left, and lifts the finger.
    pub fn tap_at(&mut self, x: i32, y: i32) -> Result<()> {
        self.touch(|panel| panel.tap(x, y))
    }

    /// Puts a finger on the centre of the node with this `id`, and leaves it there.
    pub fn press(&mut self, id: &str) -> Result<()> {
        let Point { x, y } = self.aim(id)?;
        self.press_at(x, y)
    }

    /// Puts a finger on a pixel, and leaves it there.
    pub fn press_at(&mut self, x: i32, y: i32) -> Result<()> {
        self.touch(|panel| panel.press(x, y))
    }

    /// Moves the finger to a pixel.
    pub fn drag_to(&mut self, x: i32, y: i32) -> Result<()> {
        self.touch(|panel| panel.drag(x, y))
    }

    /// Puts a finger on the centre of the node with this `id`, moves it by so many pixels to the
    /// right and down, and lifts it. This scrolls a list, or swipes.
    pub fn drag(&mut self, id: &str, dx: i32, dy: i32) -> Result<()> {
        const STEPS: i64 = 4;
        let (start, screen) = (self.aim(id)?, self.display_list().screen());
        self.press_at(start.x, start.y)?;
        for step in 1..=STEPS {
            let along = |from: i32, by: i32, side: i32| {
                (i64::from(from) + i64::from(by) * step / STEPS).clamp(0, i64::from(side) - 1)
                    as i32
            };
            self.drag_to(
                along(start.x, dx, screen.width),
                along(start.y, dy, screen.height),
            )?;
        }
        self.release()
    }

    /// Lifts the finger.
    pub fn release(&mut self) -> Result<()> {
        self.touch(Simulator::release)
    }

    /// Cuts the panel's power and restores it. The app notices within two seconds of
    /// [`advance`](Self::advance).
    pub fn restart_panel(&mut self) {
        self.simulator().restart();
    }

    /// The middle of what shows of a node.
    fn aim(&mut self, id: &str) -> Result<Point> {
        let node = self.find(id)?;
        if !node.visible {
            return Err(ValueError::new(format!("`{id}` is hidden or off the screen")).into());
        }
        Ok(node
            .rect
            .intersection(self.display_list().screen())
            .center())
    }

    fn touch(&mut self, gesture: impl FnOnce(&mut Simulator)) -> Result<()> {
        if !self.panel().has_touch() {
            return Err(ValueError::new(format!("the {} has no touch", self.panel())).into());
        }
        self.settle()?;
        run_pending(&mut self.simulator());
        gesture(&mut self.simulator());
        self.app.runtime.poll_touches();
        self.settle()
    }
}
