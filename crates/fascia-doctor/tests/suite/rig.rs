//! A simulated panel, and a finger that does as it is asked.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fascia_doctor::{ExamEvent, ExamOptions, FingerAction, Report, Verdict, examine};
use fascia_driver::{SimTransport, Transport};
use fascia_panel::Model;
use fascia_sim::{Quirks, Simulator};

pub const WITH_TOUCH: ExamOptions = ExamOptions {
    touch: Some(Duration::from_secs(5)),
    ask: None,
};

pub struct Rig {
    pub model: &'static Model,
    simulator: Arc<Mutex<Simulator>>,
}

impl Rig {
    pub fn new(model: &str, change: impl FnOnce(&mut Quirks)) -> Self {
        let mut options = fascia_sim::Options::default();
        change(&mut options.quirks);
        Self::with_options(model, options)
    }

    pub fn with_options(model: &str, options: fascia_sim::Options) -> Self {
        let model = Model::find(model).unwrap();
        let simulator = Arc::new(Simulator::with_options(model, options).into());
        Self { model, simulator }
    }

    pub fn panel(&self) -> MutexGuard<'_, Simulator> {
        self.simulator.lock().unwrap()
    }

    pub fn transport(&self) -> Box<dyn Transport> {
        Box::new(SimTransport::new(self.simulator.clone()))
    }

    pub fn examine(&self) -> Report {
        self.examine_with(WITH_TOUCH, |event| self.obey(event))
    }

    pub fn examine_with(
        &self,
        options: ExamOptions,
        mut observer: impl FnMut(ExamEvent),
    ) -> Report {
        examine(self.transport(), self.model, options, &mut observer).unwrap()
    }

    pub fn obey(&self, event: ExamEvent) {
        let ExamEvent::Touch(gesture, mark) = event else {
            return;
        };
        let (mut panel, centre) = (self.panel(), mark.center());
        match gesture {
            FingerAction::Tap => panel.tap(centre.x, centre.y),
            FingerAction::Hold => panel.press(centre.x, centre.y),
            FingerAction::Lift => panel.release(),
        }
    }
}

/// The names of the rows with such a verdict.
pub fn names(report: &Report, is_such: fn(&Verdict) -> bool) -> Vec<&'static str> {
    let rows = report.rows.iter().filter(|(_, verdict)| is_such(verdict));
    rows.map(|(assumption, _)| assumption.name).collect()
}
