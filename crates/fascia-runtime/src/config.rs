//! What firmware may choose beside its compiled layout.

use fascia_doc::Compiled;
use fascia_panel::{Metrics, Profile};
use fascia_portable::Feature;

use crate::setup::Setup;
use crate::{Error, Panel, Result};

/// What firmware may choose beside its compiled layout. See
/// [`Runtime::with_config`](crate::Runtime::with_config).
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct Config {
    panel: Option<Panel>,
    is_safe: bool,
}

impl Config {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The model, where the layout was compiled for several.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panel = Some(panel);
        self
    }

    /// Relies on nothing that the manuals leave open, as `--profile safe` does. It costs more
    /// bytes on the wire. Try it first if a screen looks wrong.
    pub fn safe(mut self) -> Self {
        self.is_safe = true;
        self
    }

    pub(crate) fn setup(self, layout: &Compiled) -> Result<Setup> {
        let suits = |panel: &Panel| layout.suits(panel.name(), layout.quarter_turns());
        let named = || Panel::all().find(|panel| Some(panel.name()) == layout.panel());
        let panel = self.panel.or_else(named).ok_or(Error::NoPanel)?;
        if !suits(&panel) {
            return Err(Error::not_compiled("this panel", ".panel(..)"));
        }
        let profile = match self.is_safe {
            true => Profile::safe(),
            false => Profile::default(),
        };
        let mut setup = Setup::new(Metrics::new(panel.model()).with_profile(profile));
        setup.rotation = u32::from(layout.quarter_turns()) * 90;
        setup.store_pictures = layout.features().has(Feature::StoredPictures);
        Ok(setup)
    }
}
