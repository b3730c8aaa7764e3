//! What is wrong at the moment: said once on stderr, and listed for the preview.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use fascia::{Diagnostics, Error, Event, Layout, Settings};
use fascia_browser::Problem;
use fascia_sim::Fault;

use crate::console;

/// How long a layout runs before it is checked, so that the check does not delay its drawing.
const CHECK_DELAY: Duration = Duration::from_millis(200);
/// A check walks the layout as deep as the main thread does.
const CHECK_STACK: usize = 8 << 20;
/// How many findings are remembered.
const MOST_FINDINGS: usize = 200;

pub struct ProblemList {
    /// Why the panel is away.
    link: Option<Problem>,
    /// Why the last save did not load.
    reload: Vec<Problem>,
    /// What was found in the running layout.
    findings: Vec<Problem>,
    /// When to check the running layout, if that has not begun.
    check_at: Option<Instant>,
    check: Option<JoinHandle<Diagnostics>>,
}

impl ProblemList {
    pub fn new() -> Self {
        Self {
            link: None,
            reload: Vec::new(),
            findings: Vec::new(),
            check_at: Some(Instant::now() + CHECK_DELAY),
            check: None,
        }
    }

    /// The worst first.
    pub fn list(&self) -> impl Iterator<Item = &Problem> {
        self.reload.iter().chain(&self.link).chain(&self.findings)
    }

    /// The layout or the panel is another one now.
    pub fn start_over(&mut self) {
        self.findings.clear();
        self.check_at = Some(Instant::now() + CHECK_DELAY);
    }

    pub fn note(&mut self, event: &Event) {
        match event {
            Event::Connected if self.link.is_some() => {
                console::note("Connected.");
                self.link = None;
            }
            Event::Disconnected { reason, .. } => {
                console::warning(reason);
                self.link = Some(Problem::error(reason));
            }
            Event::Reloaded { .. } => {
                console::note("Reloaded.");
                self.reload.clear();
                self.start_over();
            }
            Event::ReloadFailed { errors, .. } => {
                console::diagnostics(errors);
                self.reload = errors.iter().map(Problem::from).collect();
            }
            Event::Problem { error, .. } => match error {
                Error::File(found) => self.add_diagnostics(found),
                other => {
                    console::warning(other);
                    self.add(Problem::warning(other));
                }
            },
            _ => {}
        }
    }

    /// Tells whether there were any.
    pub fn add_faults(&mut self, faults: &[Fault]) -> bool {
        for fault in faults {
            if self.add(Problem::error(fault)) {
                console::fault(fault);
            }
        }
        !faults.is_empty()
    }

    /// Runs `fascia check` on each new layout, on a thread of its own. Tells whether one ended.
    pub fn keep_checking(&mut self, layout: &Layout, settings: impl FnOnce() -> Settings) -> bool {
        if let Some(check) = self.check.take_if(|check| check.is_finished()) {
            if let (Ok(found), None) = (check.join(), self.check_at) {
                self.add_diagnostics(&found);
            }
            return true;
        }
        let is_due = |at: &mut Instant| *at <= Instant::now();
        if self.check.is_none() && self.check_at.take_if(is_due).is_some() {
            let (layout, settings) = (layout.clone(), settings());
            let thread = thread::Builder::new().stack_size(CHECK_STACK);
            self.check = thread.spawn(move || layout.check(settings)).ok();
        }
        false
    }

    fn add_diagnostics(&mut self, found: &Diagnostics) {
        let new = found.iter().filter(|&it| self.add(it.into())).cloned();
        console::diagnostics(&new.collect());
    }

    /// Tells whether it is new.
    fn add(&mut self, problem: Problem) -> bool {
        let is_new = !self.findings.contains(&problem);
        if is_new && self.findings.len() < MOST_FINDINGS {
            self.findings.push(problem);
        }
        is_new
    }
}
