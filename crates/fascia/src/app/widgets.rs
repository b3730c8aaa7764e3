//! The program's own widgets and rows.

use crate::widget::{Context, Widget};
use crate::{App, Result, Value};

impl App {
    /// Gives a [`Widget`] that the layout declares its code. Until then a placeholder shows. The
    /// code stays through reloads.
    pub fn register<W: Widget + 'static>(
        &mut self,
        name: &str,
        constructor: impl FnMut(&mut Context) -> W + Send + 'static,
    ) -> Result<()> {
        self.runtime.register(name, constructor)
    }

    /// Makes and paints a registered widget again, when something outside the state has changed.
    pub fn redraw(&mut self, name: &str) -> Result<()> {
        self.runtime.redraw(name)
    }

    /// Puts a picture at a path of the state that holds text, for an `Image` or an `Icon` to show as
    /// its `source`. One that the state no longer names is freed when the next is set.
    pub fn set_picture(&mut self, path: &str, picture: crate::widget::Picture) -> Result<()> {
        self.runtime.set_picture(path, picture)
    }

    /// Gives each `For` and `Table` over the list at `path` so many rows of the program's. In a
    /// `List` or a `Table`, `row` is asked only for those near the view. [`Value::map`] makes a row
    /// with fields.
    pub fn set_rows<V: Into<Value>>(
        &mut self,
        path: &str,
        count: usize,
        row: impl FnMut(usize) -> V + Send + 'static,
    ) -> Result<()> {
        self.runtime.set_rows(path, count, row)
    }

    /// Says that the rows of [`set_rows`](Self::set_rows) have changed, and how many there are now.
    pub fn refresh_rows(&mut self, path: &str, count: usize) -> Result<()> {
        self.runtime.refresh_rows(path, count)
    }
}
