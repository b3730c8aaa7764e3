//! A layout, live on a panel.

mod awaiting;
mod clock;
mod connect;
mod group;
mod keys;
#[cfg(feature = "preview")]
mod preview;
mod state;
mod stepping;
mod time;
mod widgets;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use fascia_doc::{Diagnostics, Document};
use fascia_runtime::Runtime;

pub(crate) use self::clock::Clock;
use crate::handle::Mailbox;
use crate::persist::Persistence;
use crate::transport::Transport;
use crate::{Event, Handle, Layout, Panel, Result, Settings};

/// A layout, live on a panel.
///
/// Change the state whenever you like, and keep the app going with [`run`](Self::run), or with
/// [`step`](Self::step) or [`wait`](Self::wait) in a loop of your own. The panel is sent the newest
/// state as fast as its wire allows, and values in between are skipped. A panel that restarts or
/// is unplugged is drawn again when it returns.
pub struct App {
    pub(crate) layout: Layout,
    pub(crate) runtime: Runtime<Box<dyn Transport>>,
    pub(crate) clock: Clock,
    pub(crate) mailbox: Arc<Mailbox>,
    pub(crate) events: VecDeque<Event>,
    pub(crate) persistence: Option<Persistence>,
    wall_clock: time::WallClock,
    #[cfg(feature = "hot-reload")]
    pub(crate) reloader: Option<crate::reload::Reloader>,
}

impl App {
    /// Opens the port in `settings`, or without one a simulated panel.
    ///
    /// If the settings name a port and no model, this blocks while it detects the model.
    /// Otherwise it does not wait for the panel: [`Event::Connected`] tells when it answers.
    pub fn new(layout: Layout, settings: impl Into<Settings>) -> Result<Self> {
        let mut settings = settings.into();
        let transport = connect::open(&mut settings)?;
        Self::assemble(layout, settings, transport, Clock::real())
    }

    /// As [`new`](Self::new), over a transport of your own or a place on a
    /// [`Bus`](crate::transport::Bus). The port, address and baud rate in `settings` are not used.
    pub fn with_transport(
        layout: Layout,
        settings: impl Into<Settings>,
        mut transport: impl Transport + 'static,
    ) -> Result<Self> {
        let mut settings = settings.into();
        connect::identify(&mut settings, &mut transport)?;
        Self::assemble(layout, settings, Box::new(transport), Clock::real())
    }

    /// Moves to another panel, which may be another model. The state and the screen stay, and
    /// so do the rotation and the hardware's settings, as far as that model has them.
    pub fn move_to(
        &mut self,
        settings: impl Into<Settings>,
        mut transport: impl Transport + 'static,
    ) -> Result<()> {
        let mut settings = settings.into();
        connect::identify(&mut settings, &mut transport)?;
        settings.check()?;
        settings
            .rotation
            .get_or_insert(self.runtime.setup().rotation);
        self.runtime.move_to(settings.setup(), Box::new(transport));
        self.collect_events();
        Ok(())
    }

    /// Changes to another layout, as a saved file does: the panel gets only the difference, and
    /// the state and the screen stay. On an error the old layout stays.
    pub fn set_layout(&mut self, layout: Layout) -> Result<()> {
        self.show(layout.document)?;
        self.layout.origin = layout.origin;
        self.layout.interface = layout.interface;
        #[cfg(feature = "hot-reload")]
        if let Some(reloader) = &mut self.reloader {
            reloader.look_soon();
        }
        Ok(())
    }

    /// The layout that is running.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The model, as named or detected.
    pub fn panel(&self) -> Panel {
        self.runtime.panel()
    }

    /// Whether the panel answers.
    pub fn is_connected(&self) -> bool {
        self.runtime.is_connected()
    }

    /// A handle for other threads.
    pub fn handle(&self) -> Handle {
        Handle(self.mailbox.clone())
    }

    /// Turns [`Event::Sent`] and [`Event::Progress`] on or off. They are off at first.
    pub fn report_traffic(&mut self, report: bool) {
        self.runtime.report_traffic(report);
    }

    pub(crate) fn assemble(
        layout: Layout,
        settings: Settings,
        transport: Box<dyn Transport>,
        clock: Clock,
    ) -> Result<Self> {
        settings.check()?;
        let mut app = Self {
            runtime: Runtime::hosted(layout.document.clone(), settings.setup(), transport)?,
            layout,
            clock,
            mailbox: Arc::default(),
            events: VecDeque::new(),
            persistence: None,
            wall_clock: time::WallClock::default(),
            #[cfg(feature = "hot-reload")]
            reloader: None,
        };
        app.follow_system_time();
        app.publish_names();
        app.collect_events();
        Ok(app)
    }

    /// Takes a layout that was saved, and tells how that went.
    #[cfg(any(feature = "hot-reload", feature = "simulator"))]
    pub(crate) fn adopt(&mut self, saved: Result<Document, Diagnostics>) -> Event {
        let shown = saved.and_then(|document| {
            if let Some(interface) = self.layout.interface {
                document.check_interface(interface)?;
            }
            self.show(document.into())
        });
        Event::reloaded(shown.map(|()| self.layout.document.warnings().to_vec().into()))
    }

    pub(crate) fn now(&self) -> Duration {
        self.clock.now()
    }

    fn show(&mut self, document: Arc<Document>) -> Result<(), Diagnostics> {
        self.note_changes();
        self.runtime.reload(document.clone())?;
        self.layout.document = document;
        self.restore();
        self.publish_names();
        self.collect_events();
        Ok(())
    }

    fn publish_names(&self) {
        self.mailbox.set_document(self.scene().document().clone());
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // There is nobody left to tell. A program that wants to know calls `save` first.
        let _ = self.save();
        self.mailbox.end();
    }
}

impl std::fmt::Debug for App {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("App");
        fields
            .field("runtime", &self.runtime)
            .finish_non_exhaustive()
    }
}
