//! What `fascia::App` needs beyond the methods for firmware. None of it is a promise.

use core::time::Duration;

use fascia_doc::Document;
use fascia_portable::Arc;
use fascia_scene::Scene;

use crate::interface::Interface;
use crate::setup::Setup;
use crate::{Diagnostics, Event, Result, Runtime};

#[doc(hidden)]
impl<I: Interface> Runtime<I> {
    /// Runs a loaded document, on a clock that starts at zero.
    pub fn hosted(document: Arc<Document>, setup: Setup, interface: I) -> Result<Self> {
        let mut runtime = Self::assemble(document, setup, interface)?;
        runtime.origin = Some(Duration::ZERO);
        Ok(runtime)
    }

    /// Moves to another panel, with the state and the hardware's settings.
    pub fn move_to(&mut self, setup: Setup, interface: I) {
        self.scene.retarget(setup.target());
        self.driver = super::new_driver(interface, &setup);
        self.driver.keep_packets(self.reports_traffic);
        self.setup = setup;
        self.review_inputs();
    }

    /// Changes to another document. On an error nothing changes.
    pub fn reload(&mut self, document: Arc<Document>) -> Result<(), Diagnostics> {
        self.scene.reload(document)?;
        self.review_inputs();
        Ok(())
    }

    /// Turns `Event::Sent` and `Event::Progress` on or off.
    pub fn report_traffic(&mut self, report: bool) {
        self.reports_traffic = report;
        self.driver.keep_packets(report);
    }

    /// Whether to ask a uniTFTs after each frame if it found fault with a command.
    pub fn ask_for_errors(&mut self, ask: bool) {
        self.peripherals.asks_for_errors = ask;
    }

    /// Reads the panel's touches at the next chance.
    pub fn poll_touches(&mut self) {
        self.driver.poll();
    }

    /// What has happened since the last call.
    pub fn drain_events(&mut self) -> impl Iterator<Item = Event> {
        self.events.drain(..)
    }

    /// When to step again while the scene's time is held at `scene_time`.
    pub fn wake_at_held(&self, now: Duration, scene_time: Duration) -> Duration {
        let is_served = |due: &Duration| *due <= scene_time || *due > now;
        let hardware = self.hardware_due().filter(is_served);
        self.link_wake_at().min(hardware.unwrap_or(Duration::MAX))
    }

    /// Which panel it draws on, and how.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// What it shows.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The same, to change.
    pub fn scene_mut(&mut self) -> &mut Scene {
        &mut self.scene
    }
}
