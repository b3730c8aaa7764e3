//! The commands that a panel has read, for a person to follow.

use std::collections::VecDeque;

/// The most commands that are kept. Older ones are dropped.
const MOST_KEPT: usize = 2048;

/// One command as the panel read it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// Its start, in a form that a person can read.
    pub text: String,
    /// Its length, without framing.
    pub bytes: usize,
}

/// Keeps nothing until it is first asked.
#[derive(Debug, Default)]
pub(crate) struct CommandLog {
    commands: Option<VecDeque<Received>>,
    /// The bytes of the command that is being read.
    pub unfinished: usize,
}

impl CommandLog {
    /// The command that was being read has ended.
    pub fn note(&mut self, text: impl FnOnce() -> String) {
        let bytes = std::mem::take(&mut self.unfinished);
        if let Some(commands) = &mut self.commands {
            if commands.len() == MOST_KEPT {
                commands.pop_front();
            }
            let text = text();
            commands.push_back(Received { text, bytes });
        }
    }

    pub fn take(&mut self) -> Vec<Received> {
        self.commands.get_or_insert_default().drain(..).collect()
    }
}
