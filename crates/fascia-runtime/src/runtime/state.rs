//! Reading and changing the state, the screen, the theme, the language and the time.

use core::time::Duration;

use fascia_doc::{convert, time};

use crate::interface::Interface;
use crate::{Result, Runtime, Value};

impl<I: Interface> Runtime<I> {
    /// Sets the value at a path such as `temp`, `motor.speed` or `zones[0].on`. The name must be
    /// in the layout's `state`.
    pub fn set(&mut self, path: &str, value: impl Into<Value>) -> Result<()> {
        Ok(self.scene.set(path, value.into())?)
    }

    /// Adds a value to the end of the list at `path`, and drops the oldest beyond `keep`. This
    /// feeds a chart or a log.
    pub fn push(&mut self, path: &str, value: impl Into<Value>, keep: usize) -> Result<()> {
        let new = convert::pushed(self.scene.get(path)?, value.into(), keep)?;
        self.set(path, new)
    }

    /// The value at a path.
    pub fn get(&self, path: &str) -> Result<&Value> {
        Ok(self.scene.get(path)?)
    }

    /// Shows a screen, as the `Go` action does.
    pub fn go(&mut self, screen: &str) -> Result<()> {
        Ok(self.scene.go(screen)?)
    }

    /// Returns to the screen before, and tells whether there was one.
    pub fn back(&mut self) -> bool {
        self.scene.back()
    }

    /// The name of the screen that shows.
    pub fn screen(&self) -> &str {
        self.scene.screen()
    }

    /// Changes to one of the layout's themes.
    pub fn set_theme(&mut self, theme: &str) -> Result<()> {
        Ok(self.scene.set_theme(theme)?)
    }

    /// The name of the theme.
    pub fn theme(&self) -> &str {
        self.scene.theme()
    }

    /// Changes to one of the layout's languages.
    pub fn set_language(&mut self, language: &str) -> Result<()> {
        Ok(self.scene.set_language(language)?)
    }

    /// The name of the language.
    pub fn language(&self) -> &str {
        self.scene.language()
    }

    /// Says what the layout's clock shows at `now`: seconds since 1970, or text such as
    /// `"2026-03-01 14:30:00"`. It runs on from there.
    pub fn set_time(&mut self, time: impl Into<Value>, now: Duration) -> Result<()> {
        let (moment, now) = (time::moment(&time.into())?, self.own_time(now));
        self.scene.set_time(moment * 1000, 0, now);
        Ok(())
    }
}
