//! Reading and changing an app's state, screen, theme and language.

use fascia_doc::{from_value, to_value};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::handle::entries;
use crate::{App, Result, Value};

impl App {
    /// Sets the value at a path such as `temp`, `motor.speed` or `zones[0].on`, to a plain value
    /// or any serde type. The name must be in the layout's `state`.
    pub fn set(&mut self, path: &str, value: impl Serialize) -> Result<()> {
        self.runtime.set(path, to_value(&value)?)
    }

    /// Sets each field of a struct, or each entry of a map, as [`set`](Self::set) does. On an
    /// error nothing changes.
    pub fn set_all(&mut self, values: impl Serialize) -> Result<()> {
        Ok(self.runtime.scene_mut().set_all(entries(&values)?)?)
    }

    /// Adds a value to the end of the list at `path`, and drops the oldest beyond `keep`. This
    /// feeds a chart or a log.
    pub fn push(&mut self, path: &str, value: impl Serialize, keep: usize) -> Result<()> {
        self.runtime.push(path, to_value(&value)?, keep)
    }

    /// The value at a path, as a plain value, a [`Value`] or any serde type.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        from_value(self.runtime.get(path)?).map_err(|mut error| {
            error.message = match self.scene().is_secret(path) {
                true => format!("`{path}`, which is secret, does not have this type"),
                false => format!("`{path}`: {}", error.message),
            };
            error.into()
        })
    }

    /// The whole state, as a struct with some of its names, a map or a [`Value`].
    pub fn get_all<T: DeserializeOwned>(&self) -> Result<T> {
        Ok(from_value(&Value::from(self.scene().state().clone()))?)
    }

    /// What it shows. For Fascia's own tools, and no promise.
    #[doc(hidden)]
    pub fn scene(&self) -> &fascia_scene::Scene {
        self.runtime.scene()
    }

    /// The same, to change, with the time on its clock.
    #[doc(hidden)]
    pub fn scene_mut(&mut self) -> (&mut fascia_scene::Scene, std::time::Duration) {
        (self.runtime.scene_mut(), self.clock.now())
    }

    /// Shows a screen, as the `Go` action does.
    pub fn go(&mut self, screen: &str) -> Result<()> {
        self.runtime.go(screen)
    }

    /// Returns to the screen before, and tells whether there was one.
    pub fn back(&mut self) -> bool {
        self.runtime.back()
    }

    /// The name of the screen that shows.
    pub fn screen(&self) -> &str {
        self.runtime.screen()
    }

    /// Changes to `dark`, `light`, `mono` or a theme that the layout names.
    pub fn set_theme(&mut self, theme: &str) -> Result<()> {
        self.runtime.set_theme(theme)
    }

    /// The name of the theme.
    pub fn theme(&self) -> &str {
        self.runtime.theme()
    }

    /// Changes to one of the layout's languages.
    pub fn set_language(&mut self, language: &str) -> Result<()> {
        self.runtime.set_language(language)
    }

    /// The name of the language.
    pub fn language(&self) -> &str {
        self.runtime.language()
    }
}
