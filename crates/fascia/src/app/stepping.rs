//! Keeping an app going.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::{App, Error, Event, Result};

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
        while !self.mailbox.take_quit() {
            match self.events.pop_front() {
                Some(event) => handler(self, event)?,
                None => self.await_events(Duration::MAX),
            }
        }
        if self.is_connected() {
            // A panel that cannot keep up is no reason to fail on the way out.
            let _ = self.flush(FAREWELL);
        }
        Ok(())
    }

    /// Makes [`run`](Self::run) return, and [`next_event`](Self::next_event) give `None`.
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
        let start = self.now();
        loop {
            match self.flush_step(start, timeout) {
                ControlFlow::Break(outcome) => return outcome,
                ControlFlow::Continue(until) => self.clock.sleep(until, &self.mailbox),
            }
        }
    }

    /// One step of a flush that began at `start`. It gives the outcome, or when to step again.
    pub(super) fn flush_step(
        &mut self,
        start: Duration,
        timeout: Duration,
    ) -> ControlFlow<Result<()>, Duration> {
        // The scene's time stands still meanwhile, or a looping animation would never let it end.
        self.work(start);
        let (now, deadline) = (self.now(), start.saturating_add(timeout));
        if self.runtime.is_idle_at(now, start) {
            return ControlFlow::Break(Ok(()));
        }
        if now >= deadline {
            return ControlFlow::Break(Err(Error::Timeout));
        }
        ControlFlow::Continue(self.runtime.wake_at_held(now, start).min(deadline))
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
    pub(super) fn work(&mut self, scene_time: Duration) {
        for (path, value) in self.mailbox.take_values() {
            if let Err(error) = self.runtime.set(&path, value) {
                self.problem(error);
            }
        }
        for key in self.mailbox.take_keys() {
            self.runtime.key(key, scene_time);
        }
        #[cfg(feature = "hot-reload")]
        self.reload_if_saved();
        self.follow_system_time();
        self.runtime.update_scene(scene_time);
        self.runtime.serve_panel(self.now(), scene_time);
        self.collect_events();
        self.keep_saving();
    }

    pub(super) fn wake_at(&self) -> Duration {
        #[cfg(feature = "hot-reload")]
        let reload = self
            .reloader
            .as_ref()
            .and_then(|reloader| reloader.wait_time());
        #[cfg(not(feature = "hot-reload"))]
        let reload: Option<Duration> = None;
        let others = [self.save_due(), reload.map(|wait| self.now() + wait)];
        (others.into_iter().flatten()).fold(self.runtime.wake_at(), Duration::min)
    }

    /// Takes the runtime's events into the app's queue.
    pub(crate) fn collect_events(&mut self) {
        for event in self.runtime.drain_events() {
            #[cfg(feature = "hot-reload")]
            if let (Some(reloader), Event::Problem { error, .. }) = (&self.reloader, &event)
                && matches!(error, Error::Rejected { .. } | Error::Shortage { .. })
            {
                reloader.print(error);
            }
            self.events.push_back(event);
        }
    }

    pub(crate) fn problem(&mut self, error: impl Into<Error>) {
        self.events.push_back(Event::problem(error));
    }
}
