//! Keeping an app going.

use std::time::Duration;

use fascia_driver::DriverEvent;
use fascia_scene::Event as SceneEvent;

use crate::transport::PortError;
use crate::{App, Diagnostic, Error, Event, Result, Traffic};

/// How long [`App::run`] waits for the last changes to reach the panel.
const FAREWELL: Duration = Duration::from_secs(2);

impl App {
    /// Runs until [`quit`](Self::quit) or an error from `handler`, which gets each event.
    pub fn run(&mut self, handler: impl FnMut(&mut Self, Event) -> Result<()>) -> Result<()> {
        self.try_run(handler)
    }

    /// As [`run`](Self::run), for a handler with an error type of its own.
    pub fn try_run<E>(
        &mut self,
        mut handler: impl FnMut(&mut Self, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        while !self.mailbox.wants_quit() {
            match self.events.pop_front() {
                Some(event) => handler(self, event)?,
                None => self.await_events(Duration::MAX),
            }
        }
        self.mailbox.clear_quit();
        if self.is_connected() {
            // A panel that cannot keep up is no reason to fail on the way out.
            let _ = self.flush(FAREWELL);
        }
        Ok(())
    }

    /// Makes [`run`](Self::run) return.
    pub fn quit(&mut self) {
        self.handle().quit();
    }

    /// Does all that can be done without waiting, and returns what has happened. Call it again
    /// after a change of state, and within [`idle_time`](Self::idle_time).
    pub fn step(&mut self) -> Vec<Event> {
        self.work(self.now());
        self.events.drain(..).collect()
    }

    /// How long a loop of your own may sleep before the next [`step`](Self::step). Sleeping
    /// longer does no harm, but makes the panel slower.
    pub fn idle_time(&self) -> Duration {
        self.wake_at().saturating_sub(self.now())
    }

    /// Keeps stepping until something happens or `timeout` has passed, and returns what has
    /// happened.
    pub fn wait(&mut self, timeout: Duration) -> Vec<Event> {
        self.await_events(timeout);
        self.events.drain(..).collect()
    }

    /// Keeps stepping until the panel has acknowledged everything so far. Events wait for the
    /// next [`step`](Self::step).
    pub fn flush(&mut self, timeout: Duration) -> Result<()> {
        // The scene's time stands still meanwhile, or a looping animation would never let it end.
        let start = self.now();
        let deadline = start.saturating_add(timeout);
        loop {
            self.work(start);
            let is_stale = self.scene.next_deadline().is_some_and(|due| due <= start);
            if self.driver.is_idle(self.scene.list()) && !is_stale && self.is_hardware_idle(start) {
                return Ok(());
            }
            if self.now() >= deadline {
                return Err(Error::Timeout);
            }
            let now = self.now();
            let hardware = self
                .hardware_due()
                .filter(|due| *due <= start || *due > now);
            let until = hardware.unwrap_or(deadline).min(deadline);
            self.clock
                .sleep(self.link_wake_at().min(until), &self.mailbox);
        }
    }

    /// Keeps stepping until `is_done`. Events wait for the next [`step`](Self::step).
    pub(crate) fn work_until(
        &mut self,
        deadline: Duration,
        is_done: impl Fn(&Self) -> bool,
    ) -> Result<()> {
        while !is_done(self) {
            if self.now() >= deadline {
                return Err(Error::Timeout);
            }
            self.clock
                .sleep(self.wake_at().min(deadline), &self.mailbox);
            self.work(self.now());
        }
        Ok(())
    }

    pub(crate) fn await_events(&mut self, timeout: Duration) {
        let deadline = self.now().saturating_add(timeout);
        loop {
            self.work(self.now());
            let interrupted = self.mailbox.take_interruption();
            if interrupted || !self.events.is_empty() || self.now() >= deadline {
                return;
            }
            self.clock
                .sleep(self.wake_at().min(deadline), &self.mailbox);
        }
    }

    /// Lets time pass without a step.
    #[cfg(feature = "simulator")]
    pub(crate) fn skip(&mut self, duration: Duration) {
        self.clock.sleep(self.now() + duration, &self.mailbox);
    }

    /// One round of everything, with the scene as at `scene_time`.
    fn work(&mut self, scene_time: Duration) {
        for (path, value) in self.mailbox.take_values() {
            if let Err(error) = self.scene.set(&path, value) {
                self.problem(error);
            }
        }
        for key in self.mailbox.take_keys() {
            self.scene.key_down(key, scene_time);
            self.scene.key_up(key, scene_time);
        }
        #[cfg(feature = "hot-reload")]
        self.reload_if_saved();
        self.follow_system_time();
        self.scene.update(scene_time);
        self.collect_from_scene();
        self.serve_hardware(scene_time);
        for event in self.driver.step(self.now(), self.scene.list_mut()) {
            if let Some(event) = self.sift(event) {
                self.on_driver_event(event, scene_time);
            }
            self.collect_from_scene();
        }
        self.read_keypad(scene_time);
        self.collect_from_scene();
        self.keep_saving();
    }

    fn wake_at(&self) -> Duration {
        #[cfg(feature = "hot-reload")]
        let reload = self
            .reloader
            .as_ref()
            .and_then(|reloader| reloader.wait_time());
        #[cfg(not(feature = "hot-reload"))]
        let reload: Option<Duration> = None;
        let others = [
            self.scene.next_deadline(),
            self.hardware_due(),
            self.save_due(),
            self.keypad_due(),
            reload.map(|wait| self.now() + wait),
        ];
        others
            .into_iter()
            .flatten()
            .fold(self.link_wake_at(), Duration::min)
    }

    fn link_wake_at(&self) -> Duration {
        if self.driver.wants_frame() && self.scene.list().has_changes() {
            return self.now();
        }
        self.driver.wake_at()
    }

    fn on_driver_event(&mut self, event: DriverEvent, scene_time: Duration) {
        match event {
            DriverEvent::Touch(touch) => self.scene.touch(touch, scene_time),
            DriverEvent::Connected => self.events.push_back(Event::Connected),
            DriverEvent::Disconnected(reason) => {
                self.scene.cancel_touch();
                self.events.push_back(Event::Disconnected { reason });
            }
            DriverEvent::Unconfirmed(_) => self.problem(PortError::Unconfirmed),
            DriverEvent::Sent { commands, packets } if self.reports_traffic => {
                let traffic = Traffic::new(commands, packets);
                self.events.push_back(Event::Sent { traffic });
            }
            DriverEvent::Progress { done, total } if self.reports_traffic => {
                self.events.push_back(Event::Progress { done, total });
            }
            _ => {}
        }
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
                SceneEvent::Hardware { request, span } => match self.request(request) {
                    Ok(()) => continue,
                    Err(error) => Event::Problem {
                        error: Diagnostic::error(&span, error.to_string()).into(),
                    },
                },
            };
            self.events.push_back(event);
        }
        for diagnostic in self.scene.take_diagnostics() {
            self.problem(diagnostic);
        }
    }

    pub(crate) fn problem(&mut self, error: impl Into<Error>) {
        self.events.push_back(Event::Problem {
            error: error.into(),
        });
    }
}
