//! An app on a simulated panel and a virtual clock.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fascia_display::DisplayList;
use fascia_driver::{Driver, SimTransport};
use fascia_scene::NodeInfo;
use fascia_sim::Simulator;

use super::{Difference, Screenshot};
use crate::app::Clock;
use crate::{App, Error, Event, Layout, Result, Settings, Traffic, ValueError, lock};

/// The virtual time that one update may take: a whole picture at 9600 baud needs minutes.
const PATIENCE: Duration = Duration::from_secs(3600);
/// How long to wait for animations that may be loops.
const LONGEST_ANIMATION: Duration = Duration::from_secs(10);
/// When loops are compared: at their start, early on, and after enough passes to show their pace.
const LOOP_TIMES: [Duration; 3] = [
    Duration::ZERO,
    Duration::from_millis(370),
    Duration::from_millis(7_770),
];

/// Something that moves on a panel does so at least this often.
const PANEL_FRAME: Duration = Duration::from_millis(50);
/// A longer wait than this is played only at its ends, and taken in strides between them.
const LONGEST_PLAYED: Duration = Duration::from_secs(300);
const PLAYED_END: Duration = Duration::from_secs(5);
const STRIDES: u32 = 20;
/// A thousand years, which leaves the clock far from overflowing.
const LONGEST_WAIT: Duration = Duration::from_secs(1000 * 365 * 86_400);

/// An app on a simulated panel and a virtual clock.
///
/// It dereferences to its [`App`], so your own handlers work on it. Whatever looks at the panel
/// or touches it first lets the panel catch up. Animations move only in [`advance`](Self::advance).
#[derive(Debug)]
pub struct Harness {
    pub(super) app: App,
    simulator: Arc<Mutex<Simulator>>,
    events: Vec<Event>,
    traffic: Traffic,
}

/// A node's box on the screen, in pixels from the top left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// Its left edge.
    pub x: i32,
    /// Its top edge.
    pub y: i32,
    /// Its width.
    pub width: i32,
    /// Its height.
    pub height: i32,
}

impl Harness {
    /// Draws the start screen. The port in `settings` is not used. With a baud rate, the wire
    /// takes its time on the virtual clock.
    pub fn new(layout: Layout, settings: impl Into<Settings>) -> Result<Self> {
        let settings = settings.into();
        let simulator = super::simulator(&settings);
        Self::with_simulator(layout, settings, simulator)
    }

    /// The same on a simulator with quirks or noise. For Fascia's own tests, and no promise.
    #[doc(hidden)]
    pub fn with_simulator(
        layout: Layout,
        settings: Settings,
        simulator: Simulator,
    ) -> Result<Self> {
        let simulator = Arc::new(Mutex::new(simulator));
        let transport = Box::new(SimTransport::new(simulator.clone()));
        let mut app = App::assemble(layout, settings, transport, Clock::Virtual(Duration::ZERO))?;
        app.report_traffic(true);
        let mut harness = Self {
            app,
            simulator,
            events: Vec::new(),
            traffic: Traffic::default(),
        };
        harness.settle()?;
        harness.events.retain(|event| *event != Event::Connected);
        Ok(harness)
    }

    /// The simulated panel. For Fascia's own tests, and no promise.
    #[doc(hidden)]
    pub fn simulator(&self) -> MutexGuard<'_, Simulator> {
        lock(&self.simulator)
    }

    /// What the scene wants shown. For Fascia's own benchmarks, and no promise.
    #[doc(hidden)]
    pub fn display_list(&self) -> &DisplayList {
        self.app.scene().list()
    }

    /// Brings the panel up to date with the state, and reads its touches.
    pub fn settle(&mut self) -> Result<()> {
        let flushed = self.app.flush(PATIENCE);
        self.sort_events();
        flushed
    }

    /// Lets time pass, for animations and long presses. It takes no real time. Of more than
    /// five minutes, most frames are skipped.
    pub fn advance(&mut self, duration: Duration) -> Result<()> {
        if duration <= LONGEST_PLAYED {
            return self.play_for(duration);
        }
        self.play_for(PLAYED_END)?;
        let stride = (duration.min(LONGEST_WAIT) - 2 * PLAYED_END) / STRIDES;
        for _ in 0..STRIDES {
            self.app.skip(stride);
            self.settle()?;
        }
        self.play_for(PLAYED_END)
    }

    fn play_for(&mut self, duration: Duration) -> Result<()> {
        let end = self.app.now().saturating_add(duration);
        while let Some(left) = end
            .checked_sub(self.app.now())
            .filter(|left| !left.is_zero())
        {
            self.app.await_events(left);
            self.sort_events();
        }
        self.settle()
    }

    /// Lets time pass until every animation has ended. One that loops gets ten seconds at most.
    pub fn finish_animations(&mut self) -> Result<()> {
        self.settle()?;
        let limit = self.app.now() + LONGEST_ANIMATION;
        while let Some(due) = self
            .app
            .scene()
            .motion_deadline()
            .filter(|_| self.app.now() < limit)
        {
            let wait = due.min(limit).saturating_sub(self.app.now());
            self.advance(wait.max(Duration::from_millis(1)))?;
        }
        // The panel's own animation ends later than the scene's if its frame was late, or if its
        // object was placed again on the way.
        while self.is_panel_moving() && !self.is_panel_animating() && self.app.now() < limit {
            self.advance(PANEL_FRAME)?;
        }
        Ok(())
    }

    /// The time on the virtual clock.
    pub fn elapsed(&self) -> Duration {
        self.app.now()
    }

    /// The events since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.catch_up();
        std::mem::take(&mut self.events)
    }

    /// What was sent since the last call. The first call includes the set-up and the first draw.
    pub fn take_traffic(&mut self) -> Traffic {
        self.catch_up();
        std::mem::take(&mut self.traffic)
    }

    /// What the panel shows.
    pub fn picture(&mut self) -> Screenshot {
        self.catch_up();
        viewed(&mut self.simulator())
    }

    /// What the node with this `id` says. For a node with children, all their texts.
    pub fn text(&mut self, id: &str) -> Result<String> {
        Ok(self.find(id)?.text)
    }

    /// Every text on the screen, from the bottom layer to the top.
    pub fn texts(&mut self) -> Vec<String> {
        self.catch_up();
        self.app.scene().texts()
    }

    /// Where the node with this `id` is, once it is at rest.
    pub fn bounds(&mut self, id: &str) -> Result<Bounds> {
        let rect = self.find(id)?.rect;
        Ok(Bounds {
            x: rect.x,
            y: rect.y,
            width: rect.width,
            height: rect.height,
        })
    }

    /// Whether a node with this `id` shows.
    pub fn is_visible(&mut self, id: &str) -> bool {
        self.find(id).is_ok_and(|node| node.visible)
    }

    /// Fails if the simulator found a fault in what it was sent since the last call, or shows
    /// anything but what a fresh draw would. It lets the panel's animations end first. Those that
    /// loop are compared at the same times since their start.
    pub fn verify(&mut self) -> Result<()> {
        self.finish_animations()?;
        if let Some(fault) = self.simulator().take_faults().first() {
            let finding = format!("the simulated panel reports: {fault}");
            return Err(Error::simulator(finding));
        }
        let difference = match self.is_panel_animating() {
            true => self.difference_of_loops()?,
            false => (self.picture()).difference(&viewed(&mut lock(&*self.fresh_panel()?))),
        };
        difference.map_or(Ok(()), |difference| {
            let finding = format!("the panel is not as a fresh draw: {difference}");
            Err(Error::simulator(finding))
        })
    }

    fn difference_of_loops(&self) -> Result<Option<Difference>> {
        let fresh = self.fresh_panel()?;
        let mut panels = [self.simulator(), lock(&fresh)];
        panels.iter_mut().for_each(|panel| run_pending(panel));
        Ok(LOOP_TIMES.into_iter().find_map(|time| {
            let [own, fresh] = (panels.each_mut()).map(|panel| panel.picture_with_loops_at(time));
            own.difference(&fresh)
        }))
    }

    pub(super) fn find(&mut self, id: &str) -> Result<NodeInfo> {
        self.settle()?;
        let scene = self.app.scene();
        scene.find(id).ok_or_else(|| {
            let mut error = ValueError::unknown("id", id, scene.ids());
            error.message += &format!(" on the screen `{}`", scene.screen());
            error.into()
        })
    }

    /// Settles for a caller that only looks: a panel that is away shows what it shows.
    pub(super) fn catch_up(&mut self) {
        if let Err(error) = self.settle() {
            self.events.push(Event::problem(error));
        }
    }

    fn sort_events(&mut self) {
        for event in self.app.events.drain(..) {
            match event {
                Event::Sent { traffic, .. } => self.traffic.append(traffic),
                Event::Progress { .. } => {}
                event => self.events.push(event),
            }
        }
    }

    fn is_panel_moving(&self) -> bool {
        let mut simulator = self.simulator();
        run_pending(&mut simulator);
        let soon = simulator.now() + PANEL_FRAME;
        simulator.next_event().is_some_and(|next| next <= soon)
    }

    fn is_panel_animating(&self) -> bool {
        self.display_list()
            .iter()
            .any(|(_, item)| !item.motions.is_empty())
    }

    /// The same display list, drawn by a new driver on a new panel.
    fn fresh_panel(&self) -> Result<Arc<Mutex<Simulator>>> {
        let quirks = self.simulator().options().quirks.clone();
        let options = fascia_sim::Options {
            quirks,
            ..Default::default()
        };
        let simulator = Arc::new(Mutex::new(Simulator::with_options(
            self.panel().model(),
            options,
        )));
        let transport = Box::new(SimTransport::new(simulator.clone()));
        let mut driver: Driver = Driver::new(transport, self.app.runtime.setup().backend());
        let mut list = self.display_list().clone();
        while !driver.is_idle(&list) {
            let now = Some(driver.wake_at())
                .filter(|now| *now < PATIENCE)
                .ok_or(Error::Timeout)?;
            driver.step(now, &mut list);
        }
        Ok(simulator)
    }
}

/// The picture once the panel has run all that it has acknowledged.
fn viewed(simulator: &mut Simulator) -> Screenshot {
    run_pending(simulator);
    simulator.picture()
}

pub(super) fn run_pending(simulator: &mut Simulator) {
    while let Some(next) = simulator.next_event().filter(|_| !simulator.is_idle()) {
        simulator.advance(next - simulator.now());
    }
}

impl Deref for Harness {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl DerefMut for Harness {
    fn deref_mut(&mut self) -> &mut App {
        &mut self.app
    }
}
