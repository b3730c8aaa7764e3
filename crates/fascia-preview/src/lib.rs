//! Another way to the feature `preview` of the crate `fascia`.

use fascia::{App, Layout, Settings};

/// The same as [`App::preview`].
pub fn open(layout: Layout, settings: impl Into<Settings>) -> fascia::Result<App> {
    App::preview(layout, settings)
}
