//! Changing a running scene's document.

use core::time::Duration;

use fascia_doc::{Diagnostics, Document, StatePath};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::Scene;

impl Scene {
    /// Changes to an edited document. Values that were set, the screen, the history, the theme
    /// and the language stay, as far as it still has them. On an error nothing changes.
    pub fn reload(&mut self, document: Arc<Document>) -> Result<(), Diagnostics> {
        // What was set since the last update is a change, and not part of the edit.
        if !self.triggers.is_empty() {
            self.update(self.clock.now);
        }
        let (old, screen, history) = (
            self.document().clone(),
            self.screen().to_owned(),
            self.history.clone(),
        );
        self.adopt(document)?;
        self.restart(false);
        let Some(error) = self.graph.node_limit_error.take() else {
            return Ok(());
        };
        self.adopt(old)?;
        (self.environment.screen, self.history) = (screen, history);
        self.restart(false);
        Err((*error).into())
    }

    /// Takes the document, state, screen, theme, language and time of `leader`, which is laid out
    /// for another panel. Its own timers rest from then on.
    pub fn follow(&mut self, leader: &Self, now: Duration) -> Result<(), Diagnostics> {
        self.triggers.are_paused = true;
        if !Arc::ptr_eq(self.document(), leader.document()) {
            self.reload(leader.document().clone())?;
        }
        self.assets.supplied.clone_from(&leader.assets.supplied);
        let differing =
            (leader.state().iter()).filter(|(name, value)| self.state().get(*name) != Some(value));
        let changes =
            Vec::from_iter(differing.map(|(name, value)| (StatePath::of(name), value.clone())));
        // None of these fails, as the two have one document.
        let _ = self.write_all(&changes).and(self.go(leader.screen()));
        self.history.clone_from(&leader.history);
        if (self.theme(), self.language()) != (leader.theme(), leader.language()) {
            let _ = self
                .set_theme(leader.theme())
                .and(self.set_language(leader.language()));
        }
        self.set_time(
            leader.wall_time(leader.clock.now),
            leader.environment.utc_offset,
            now,
        );
        Ok(())
    }

    fn adopt(&mut self, document: Arc<Document>) -> Result<(), Diagnostics> {
        self.load_assets(&document)?;
        let old = core::mem::replace(&mut self.environment.document, document.clone());
        self.numbering = self.numbering.edited(&old, &document);
        self.triggers.resume_stopped();
        self.environment.state.adopt(document.clone());

        if document.screen(self.screen()).is_err() {
            self.environment.screen = document.start().into();
        }
        let names = self
            .history
            .iter()
            .filter_map(|&index| old.screens().nth(index));
        let names = names.map(|(name, _)| name).chain([self.screen()]);
        self.history = names.filter_map(|name| self.screen_index(name)).collect();
        self.history.dedup();
        self.history.pop();

        let chosen = self.chosen_theme.as_deref();
        let theme = chosen.filter(|theme| document.themes().any(|known| known == *theme));
        self.environment.theme = theme.unwrap_or(document.theme()).into();
        let chosen = self.chosen_language.as_deref();
        let language =
            chosen.filter(|language| document.languages().any(|known| known == *language));
        self.environment.language = language.unwrap_or(document.language()).into();
        Ok(())
    }
}
