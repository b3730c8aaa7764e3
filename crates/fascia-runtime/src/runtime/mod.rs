//! A layout, live on a panel.
//!
//! Each step has two halves:
//!
//! 1. The scene runs its timers and brings the display list up to date.
//! 2. The driver gets the hardware's commands and the list, and moves bytes. The touches and
//!    readings that it returns go to the scene, and what they bring about becomes events.

#[cfg(feature = "std")]
mod hosted;
mod state;
mod widgets;

use core::time::Duration;

use fascia_doc::{Compiled, Document};
use fascia_driver::{Driver, DriverEvent};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};
use fascia_scene::{Scene, SceneEvent};

use crate::hardware::Peripherals;
use crate::interface::{Interface, PortError};
use crate::setup::Setup;
use crate::{Config, Diagnostic, Error, Event, Key, Panel, Result, Traffic};

/// A layout, live on a panel.
///
/// Change the state whenever you like. Call [`step`](Self::step) after that, when the interface
/// has received bytes, and by [`wake_at`](Self::wake_at). No method waits for the panel. It is sent
/// the newest state as fast as its wire allows, and is drawn again when it has restarted.
///
/// Every `now` is the time since one fixed moment, such as the reset. The layout's timers count
/// from the first.
pub struct Runtime<I> {
    pub(crate) scene: Scene,
    /// Boxed, as each move of the runtime would otherwise leave a copy on the stack.
    pub(crate) driver: Box<Driver<I>>,
    pub(crate) setup: Setup,
    pub(crate) peripherals: Peripherals,
    pub(crate) events: Vec<Event>,
    /// Whether the layout was compiled for both upright and sideways.
    pub(crate) can_turn_sideways: bool,
    reports_traffic: bool,
    /// The program's first `now`. Every other time in here counts from it.
    origin: Option<Duration>,
    /// The time of the last step.
    pub(crate) now: Duration,
}

impl<I: Interface> Runtime<I> {
    /// Runs a layout that was compiled for one panel. It fails if the layout is damaged or stale.
    /// It does not wait for the panel: [`Event::Connected`] tells when that answers.
    pub fn new(layout: &'static [u8], interface: I) -> Result<Self> {
        Self::with_config(layout, Config::new(), interface)
    }

    /// As [`new`](Self::new), with choices of your own.
    #[inline(never)] // Its temporaries would stay in the frame of the program's loop.
    pub fn with_config(layout: &'static [u8], config: Config, interface: I) -> Result<Self> {
        let (document, setup, can_turn_sideways) = unpack(layout, config)?;
        let mut runtime = Self::assemble(document, setup, interface)?;
        runtime.can_turn_sideways = can_turn_sideways;
        Ok(runtime)
    }

    /// Does all that can be done without waiting, and returns what has happened.
    pub fn step(&mut self, now: Duration) -> Vec<Event> {
        let now = self.own_time(now);
        self.update_scene(now);
        self.serve_panel(now, now);
        core::mem::take(&mut self.events)
    }

    /// When to step again, unless the state changes or bytes arrive before. It may have passed.
    /// Stepping later does no harm, but makes the panel slower.
    pub fn wake_at(&self) -> Duration {
        let others = [
            self.scene.next_deadline(),
            self.hardware_due(),
            self.keypad_due(),
        ];
        let due = (others.iter().flatten()).fold(self.link_wake_at(), |first, due| first.min(*due));
        self.origin
            .map_or(Duration::ZERO, |origin| origin.saturating_add(due))
    }

    /// Whether the panel has acknowledged everything up to the last step, and nothing has changed
    /// since.
    pub fn is_idle(&self) -> bool {
        self.is_idle_at(self.now, self.now)
    }

    /// Whether the panel answers.
    pub fn is_connected(&self) -> bool {
        self.driver.is_connected()
    }

    /// The model.
    pub fn panel(&self) -> Panel {
        self.setup.panel()
    }

    /// The way to the panel. With an async interface, await its `transfer` after each step.
    pub fn interface_mut(&mut self) -> &mut I {
        self.driver.interface_mut()
    }

    /// Presses a key and lets it go. What that brings about comes as events, as for a touch.
    /// The layout must have `keys`, or the build step `.keys()`.
    pub fn key(&mut self, key: Key, now: Duration) {
        self.key_down(key, now);
        self.key_up(key, now);
    }

    /// Presses a key and holds it. An arrow repeats, and `Ok` holds a button, until
    /// [`key_up`](Self::key_up).
    pub fn key_down(&mut self, key: Key, now: Duration) {
        let now = self.own_time(now);
        self.scene.key_down(key, now);
    }

    /// Lets a key go.
    pub fn key_up(&mut self, key: Key, now: Duration) {
        let now = self.own_time(now);
        self.scene.key_up(key, now);
    }

    /// The `id` of the node that has the focus, or `""` if that has none. Until a key is pressed,
    /// and again after a touch, no node has it.
    pub fn focused(&self) -> Option<&str> {
        self.scene.focused()
    }

    fn assemble(document: Arc<Document>, setup: Setup, interface: I) -> Result<Self> {
        let mut runtime = Self {
            scene: Scene::new(document, setup.target())?,
            driver: new_driver(interface, &setup),
            setup,
            peripherals: Peripherals::default(),
            events: Vec::new(),
            can_turn_sideways: true,
            reports_traffic: false,
            origin: None,
            now: Duration::ZERO,
        };
        runtime.driver.keep_packets(false);
        runtime.review_inputs();
        Ok(runtime)
    }

    pub(crate) fn own_time(&mut self, now: Duration) -> Duration {
        now.saturating_sub(*self.origin.get_or_insert(now))
    }

    /// The first half of a step.
    #[doc(hidden)]
    pub fn update_scene(&mut self, scene_time: Duration) {
        self.scene.update(scene_time);
        self.collect_from_scene();
    }

    /// The second half. The scene's time may be held back, to let a flush end.
    #[doc(hidden)]
    #[inline(never)] // Its frame would lie under that of the first half.
    pub fn serve_panel(&mut self, now: Duration, scene_time: Duration) {
        self.now = now;
        self.serve_hardware(scene_time);
        for event in self.driver.step(now, self.scene.list_mut()) {
            if let Some(event) = self.sift(event) {
                self.on_driver_event(event, scene_time);
            }
            self.collect_from_scene();
        }
        self.read_keypad(scene_time);
        self.collect_from_scene();
    }

    /// Whether the panel has all that was due by `scene_time`.
    #[doc(hidden)]
    pub fn is_idle_at(&self, now: Duration, scene_time: Duration) -> bool {
        let is_stale = (self.scene.next_deadline()).is_some_and(|due| due <= scene_time);
        self.driver.is_idle(self.scene.list())
            && !is_stale
            && self.is_hardware_idle(now, scene_time)
    }

    fn link_wake_at(&self) -> Duration {
        if self.driver.wants_frame() && self.scene.list().has_changes() {
            return self.now;
        }
        self.driver.wake_at()
    }

    fn on_driver_event(&mut self, event: DriverEvent, scene_time: Duration) {
        let reports_traffic = linked(Feature::Desktop) && self.reports_traffic;
        let event = match event {
            DriverEvent::Touch(touch) => return self.scene.touch(touch, scene_time),
            DriverEvent::Connected => Event::Connected,
            DriverEvent::Disconnected(reason) => {
                self.scene.cancel_touch();
                Event::Disconnected { reason }
            }
            DriverEvent::Unconfirmed(_) => Event::problem(PortError::Unconfirmed),
            DriverEvent::Sent { commands, packets } if reports_traffic => Event::Sent {
                traffic: Traffic::new(commands, packets),
            },
            DriverEvent::Progress { done, total } if reports_traffic => {
                Event::Progress { done, total }
            }
            _ => return,
        };
        self.events.push(event);
    }

    fn collect_from_scene(&mut self) {
        for event in self.scene.take_events() {
            let event = match event {
                SceneEvent::Pressed { id } => Event::Pressed { id },
                SceneEvent::Released { id } => Event::Released { id },
                SceneEvent::LongPressed { id } => Event::LongPressed { id },
                SceneEvent::Changed { id, path, value } => Event::Changed { id, path, value },
                SceneEvent::Emitted { name, value } => Event::Emitted { name, value },
                SceneEvent::Screen(name) => Event::Screen { name },
                SceneEvent::Theme(name) => Event::Theme { name },
                SceneEvent::Language(name) => Event::Language { name },
                // The compiler lists the feature for every layout that has such an action.
                SceneEvent::Hardware { .. } if !linked(Feature::Hardware) => continue,
                SceneEvent::Hardware { request, span } => match self.request(request) {
                    Ok(()) => continue,
                    Err(Error::Hardware(error)) => {
                        Event::problem(Diagnostic::error(&span, error.to_string()))
                    }
                    Err(error) => Event::problem(error),
                },
            };
            self.events.push(event);
        }
        for diagnostic in self.scene.take_diagnostics() {
            self.problem(diagnostic);
        }
    }

    pub(crate) fn problem(&mut self, error: impl Into<Error>) {
        self.events.push(Event::problem(error));
    }
}

/// A compiled layout's document and setup, and whether it can be turned sideways.
#[inline(never)] // Its copies of the document leave the stack before the first layout runs.
fn unpack(layout: &'static [u8], config: Config) -> Result<(Arc<Document>, Setup, bool)> {
    let layout = Compiled::new(layout)?;
    let setup = config.setup(&layout)?;
    let can_turn_sideways = layout.suits(setup.panel().name(), layout.quarter_turns() + 1);
    Ok((Arc::new(layout.document()?), setup, can_turn_sideways))
}

#[inline(never)] // Likewise.
fn new_driver<I: Interface>(interface: I, setup: &Setup) -> Box<Driver<I>> {
    Box::new(Driver::new(interface, setup.backend()))
}

impl<I: Interface> core::fmt::Debug for Runtime<I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (f.debug_struct("Runtime").field("driver", &self.driver))
            .field("scene", &self.scene)
            .finish_non_exhaustive()
    }
}
