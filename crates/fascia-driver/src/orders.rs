//! Commands that wait to go between frames.

use alloc::collections::VecDeque;

use fascia_portable::prelude::*;
use fascia_wire::Encoded;

use crate::Error;

/// The most commands that may wait.
const MOST_COMMANDS: usize = 4096;
/// The most bytes that may wait, beyond the latest order.
const MOST_BYTES: usize = 1 << 20;

/// How commands given to [`Driver::send`](crate::Driver::send) are treated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Delivery {
    /// Whether running them twice does no harm, as with a setting or a question. In doubt they
    /// are then sent again, and they replace an equal order that still waits.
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

/// Orders in the sequence given.
#[derive(Default)]
pub(crate) struct Orders(VecDeque<(Vec<Encoded>, Delivery)>);

impl Orders {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, commands: Vec<Encoded>, delivery: Delivery) -> Result<(), Error> {
        if delivery.repeatable {
            self.0
                .retain(|order| order.1 != delivery || order.0 != commands);
        }
        let waiting = self.0.iter().flat_map(|order| &order.0);
        let bytes: usize = waiting.clone().map(|command| command.bytes.len()).sum();
        if waiting.count() >= MOST_COMMANDS || bytes >= MOST_BYTES {
            return Err(Error::Backlog);
        }
        if !commands.is_empty() {
            self.0.push_back((commands, delivery));
        }
        Ok(())
    }

    /// Puts back what did not get through.
    pub fn push_front(&mut self, commands: Vec<Encoded>, delivery: Delivery) {
        if !commands.is_empty() {
            self.0.push_front((commands, delivery));
        }
    }

    /// The first order, with those behind it that are treated alike.
    pub fn pop(&mut self) -> Option<(Vec<Encoded>, Delivery)> {
        let (mut commands, delivery) = self.0.pop_front()?;
        while let Some((more, _)) = self.0.pop_front_if(|order| order.1 == delivery) {
            commands.extend(more);
        }
        Some((commands, delivery))
    }
}
