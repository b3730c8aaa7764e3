//! The eLABEL's refresh and power-down, during which it is left alone.

use crate::Encoded;
use crate::link::commands;
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};

/// How long a refresh takes.
pub(super) const REFRESH: Micros = millis(2000);

#[derive(Default)]
pub(super) struct ElabelState {
    refreshes: bool,
    powers_down: bool,
    pub asleep: bool,
}

impl ElabelState {
    /// Notes what the batch that now starts will make the panel do.
    pub fn begin(&mut self, batch: &[Encoded]) {
        let mut batch = batch.iter().map(|command| &command.bytes[..]);
        self.refreshes = batch.clone().any(commands::refreshes);
        self.powers_down = batch.next_back().is_some_and(commands::powers_down);
    }

    /// The batch is over. Gives the end of the refresh that it began, if it began one.
    pub fn end(&mut self, state: &mut LinkState) -> Option<Micros> {
        let Self {
            refreshes,
            powers_down,
            ..
        } = core::mem::take(self);
        if refreshes || powers_down {
            (state.wants_poll, state.polling) = (false, false);
        }
        if powers_down {
            self.asleep = true;
            // The token behind that command is echoed only after the next wake-up.
            state.tokens.forgive();
        }
        refreshes.then(|| {
            state.waiting_since = state.now + REFRESH;
            state.waiting_since
        })
    }
}
