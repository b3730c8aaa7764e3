//! Commands that wait to go between frames.

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::Encoded;

use crate::Error;

/// The most commands and the most bytes that may wait, beyond the latest entry.
const MOST_WAITING: (usize, usize) = (4096, 1 << 20);
const MOST_WAITING_IN_FIRMWARE: (usize, usize) = (32, 512);

/// How commands given to [`Driver::send`](crate::Driver::send) are treated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Delivery {
    /// Whether running them twice does no harm, as with a setting or a question. In doubt they
    /// are then sent again, and they replace equal commands that still wait.
    pub repeatable: bool,
    /// Whether they disturb the picture, which is then drawn anew.
    pub repaint: bool,
}

impl Delivery {
    /// At most once, as for a beep.
    pub const ONCE: Self = Self {
        repeatable: false,
        repaint: false,
    };
    /// At least once, as for a setting or a question.
    pub const REPEATABLE: Self = Self {
        repeatable: true,
        repaint: false,
    };
}

/// An entry for each call of [`Driver::send`](crate::Driver::send), oldest first.
#[derive(Default)]
pub(crate) struct CommandQueue(Vec<(Vec<Encoded>, Delivery)>);

impl CommandQueue {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, commands: Vec<Encoded>, delivery: Delivery) -> Result<(), Error> {
        if delivery.repeatable {
            self.0
                .retain(|entry| entry.1 != delivery || entry.0 != commands);
        }
        let (mut count, mut bytes) = (0, 0);
        for (waiting, _) in &self.0 {
            count += waiting.len();
            bytes += waiting.iter().map(|it| it.bytes.len()).sum::<usize>();
        }
        let (most_commands, most_bytes) = match linked(Feature::Desktop) {
            true => MOST_WAITING,
            false => MOST_WAITING_IN_FIRMWARE,
        };
        if count >= most_commands || bytes >= most_bytes {
            return Err(Error::Backlog);
        }
        if !commands.is_empty() {
            self.0.push((commands, delivery));
        }
        Ok(())
    }

    /// Puts back what did not get through.
    pub fn push_front(&mut self, commands: Vec<Encoded>, delivery: Delivery) {
        if !commands.is_empty() {
            self.0.insert(0, (commands, delivery));
        }
    }

    /// The first entry, with those behind it that are treated alike.
    pub fn pop(&mut self) -> Option<(Vec<Encoded>, Delivery)> {
        let (mut commands, delivery) = (Vec::new(), self.0.first()?.1);
        while self.0.first().is_some_and(|entry| entry.1 == delivery) {
            commands.append(&mut self.0.remove(0).0);
        }
        Some((commands, delivery))
    }
}
