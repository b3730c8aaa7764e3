//! An app on a simulated panel in the browser.

use std::io::{self, Write};

use fascia_browser::PreviewTransport;

use crate::transport::PortError;
use crate::{App, Layout, Result, Settings};

impl App {
    /// As [`new`](Self::new), on a simulated panel that shows in the browser, where the mouse
    /// touches it. It needs the feature `preview`.
    ///
    /// It prints the page's address on stderr. The port in `settings` is not used.
    ///
    /// ```no_run
    /// use fascia::{App, Layout, Panel};
    ///
    /// let mut app = App::preview(Layout::load("main.ron")?, Panel::EDIP128)?;
    /// app.run(|_, _| Ok(()))?;
    /// # fascia::Result::<()>::Ok(())
    /// ```
    pub fn preview(layout: Layout, settings: impl Into<Settings>) -> Result<Self> {
        let settings = settings.into();
        let (simulator, panel) = (
            crate::testing::simulator(&settings),
            settings.chosen_panel(),
        );
        let program = std::env::current_exe().unwrap_or_default();
        let title = program.file_stem().unwrap_or_default().to_string_lossy();
        let transport = PreviewTransport::serve(simulator, &title)
            .map_err(|cause| PortError::preview(cause.to_string()))?;
        let url = transport.preview().url().to_owned();
        let app = Self::with_transport(layout, settings.panel(panel), transport)?;
        // If stderr is closed, there is nobody to tell.
        let _ = writeln!(io::stderr(), "Preview: {url}");
        fascia_browser::open_browser(url);
        Ok(app)
    }
}
