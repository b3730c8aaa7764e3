//! A driver and a simulated panel on a virtual clock.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fascia_display::{DisplayList, TouchKind};
use fascia_driver::{Driver, DriverEvent, Error, SimTransport, Transport};
use fascia_panel::{Model, Profile};
use fascia_sim::{Options, Simulator};
use fascia_wire::Encoded;

use crate::screen;

/// One model for each kind of link.
pub const LINKS: [&str; 5] = ["unitfts028", "edip128", "plugs102", "elabel20", "kit320f"];
/// Those with packets and touch.
pub const FRAMED: [&str; 3] = ["unitfts028", "edip128", "plugs102"];

pub const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

pub fn command(bytes: &[u8]) -> Vec<Encoded> {
    vec![Encoded::new(bytes)]
}

/// A panel at the speed that it is shipped with.
pub fn timed(model: &Model) -> Options {
    Options {
        baud: Some(model.baud),
        ..Options::default()
    }
}

/// A driver with its list and all that it has told.
pub struct Host {
    pub model: &'static Model,
    pub driver: Driver,
    pub list: DisplayList,
    pub events: Vec<DriverEvent>,
}

impl Host {
    pub fn new(model: &'static Model, transport: impl Transport + 'static) -> Self {
        Self::with_profile(model, transport, Profile::default())
    }

    pub fn with_profile(
        model: &'static Model,
        transport: impl Transport + 'static,
        profile: Profile,
    ) -> Self {
        let mut options = screen::options(model);
        options.metrics = options.metrics.with_profile(profile);
        let mut host = Self {
            model,
            driver: Driver::new(Box::new(transport), options),
            list: DisplayList::new(model.width, model.height),
            events: Vec::new(),
        };
        host.show(0);
        host
    }

    pub fn show(&mut self, value: u32) {
        screen::show(&mut self.list, self.model, value);
    }

    pub fn step(&mut self, now: Duration) {
        self.events.extend(self.driver.step(now, &mut self.list));
    }

    pub fn is_idle(&self) -> bool {
        self.driver.is_idle(&self.list)
    }

    /// The presses and releases so far, as a key and whether it went down.
    pub fn touches(&self) -> Vec<(u64, bool)> {
        let touches = self.events.iter().filter_map(|event| match event {
            DriverEvent::Touch(touch) => Some((touch.item.0, touch.kind == TouchKind::Press)),
            _ => None,
        });
        touches.collect()
    }

    /// Each change of the connection so far: `None` for `Connected`.
    pub fn statuses(&self) -> Vec<Option<Error>> {
        let statuses = self.events.iter().filter_map(|event| match event {
            DriverEvent::Connected => Some(None),
            DriverEvent::Disconnected(error) => Some(Some(error.clone())),
            _ => None,
        });
        statuses.collect()
    }

    /// The data packets so far.
    pub fn packets(&self) -> Vec<&[u8]> {
        let packets = self.events.iter().flat_map(|event| match event {
            DriverEvent::Sent { packets, .. } => &packets[..],
            _ => &[],
        });
        packets.map(Vec::as_slice).collect()
    }

    #[track_caller]
    pub fn assert_shown_on(&self, panel: &Simulator) {
        let fresh = screen::fresh(self.model, &self.list);
        assert_eq!(
            panel.picture().difference(&fresh),
            None,
            "{}",
            self.model.name
        );
    }
}

pub struct Rig {
    pub host: Host,
    pub now: Duration,
    pub steps: usize,
    /// The touches that the taps so far should give.
    pub taps: Vec<(u64, bool)>,
    panel: Arc<Mutex<Simulator>>,
}

impl Rig {
    /// A driver for one model, which has not met the panel yet.
    pub fn with(model: &'static Model, panel: Simulator) -> Self {
        Self::with_profile(model, panel, Profile::default())
    }

    pub fn with_profile(model: &'static Model, panel: Simulator, profile: Profile) -> Self {
        let panel = Arc::new(Mutex::new(panel));
        Self {
            host: Host::with_profile(model, SimTransport::new(Arc::clone(&panel)), profile),
            now: Duration::ZERO,
            steps: 0,
            taps: Vec::new(),
            panel,
        }
    }

    /// A timed panel that shows its first frame, with the events so far forgotten.
    pub fn running(name: &str) -> Self {
        let model = screen::model(name);
        let mut rig = Self::with(model, Simulator::with_options(model, timed(model)));
        rig.settle();
        rig.host.events.clear();
        rig
    }

    pub fn panel(&self) -> MutexGuard<'_, Simulator> {
        self.panel.lock().unwrap()
    }

    pub fn tap(&mut self, key: u64) {
        let point = screen::key_center(key);
        self.panel().tap(point.x, point.y);
        self.taps.extend([(key, true), (key, false)]);
    }

    /// Steps until `done` or for `limit`, and tells which.
    pub fn run_until(&mut self, limit: Duration, done: impl Fn(&Self) -> bool) -> bool {
        let (end, mut spins) = (self.now + limit, 0);
        loop {
            self.host.step(self.now);
            self.steps += 1;
            if done(self) || self.now == end {
                return done(self);
            }
            let next = self.host.driver.wake_at().min(end);
            spins = if next == self.now { spins + 1 } else { 0 };
            assert!(spins < 100, "the driver spins at {next:?}");
            self.now = next;
        }
    }

    pub fn run(&mut self, duration: Duration) {
        self.run_until(duration, |_| false);
    }

    /// Steps until nothing is left to do, and tells how long that took.
    #[track_caller]
    pub fn settle(&mut self) -> Duration {
        let start = self.now;
        self.host.driver.poll();
        let idle = |rig: &Self| rig.host.is_idle() && rig.panel().is_idle();
        assert!(
            self.run_until(millis(300_000), idle),
            "{} never settles",
            self.host.model.name
        );
        self.now - start
    }

    /// Settles, and checks the picture and the taps.
    #[track_caller]
    pub fn check(&mut self) {
        self.settle();
        self.host.assert_shown_on(&self.panel());
        assert_eq!(self.host.touches(), self.taps, "{}", self.host.model.name);
    }

    /// As `check`, and the panel found no fault with what it was sent.
    #[track_caller]
    pub fn check_faultless(&mut self) {
        self.check();
        assert_eq!(self.panel().faults(), [], "{}", self.host.model.name);
    }
}
