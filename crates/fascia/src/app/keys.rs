//! Operating an app without touch.

use crate::{App, Key};

impl App {
    /// Presses a key and lets it go. What that brings about comes as events, as for a touch.
    pub fn key(&mut self, key: Key) {
        self.runtime.key(key, self.now());
    }

    /// Presses a key and holds it. An arrow repeats, and `Ok` holds a button, until
    /// [`key_up`](Self::key_up).
    pub fn key_down(&mut self, key: Key) {
        self.runtime.key_down(key, self.now());
    }

    /// Lets a key go.
    pub fn key_up(&mut self, key: Key) {
        self.runtime.key_up(key, self.now());
    }

    /// The `id` of the node that has the focus, or `""` if that has none. Until a key is pressed,
    /// and again after a touch, no node has it.
    pub fn focused(&self) -> Option<&str> {
        self.runtime.focused()
    }
}
