//! What one assumption is.

use fascia_panel::{Assumption, Family, Model};

use crate::probes::link::BareLine;
use crate::report::Finding;
use crate::rig::TestRig;
use crate::sketch::Sketch;
use crate::table::MEASURED;

/// Something that Fascia relies on and that no manual states, and how to test it.
#[derive(Debug)]
pub struct AssumptionTest {
    /// The assumption.
    pub assumption: Assumption,
    /// What the report and the docs call it.
    pub name: &'static str,
    /// The families that Fascia assumes it of.
    pub families: &'static [Family],
    /// What is assumed.
    pub statement: &'static str,
    /// What goes wrong if it is false.
    pub consequence: &'static str,
    /// How it is tested, or why it cannot be.
    pub method: &'static str,
    pub(crate) probe: Probe,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Probe {
    /// Starts on an empty screen, and asks its own questions.
    Ask(fn(&mut TestRig) -> Finding),
    /// As `Ask`, with somebody's finger.
    Finger(fn(&mut TestRig) -> Finding),
    /// As `Ask`, and somebody looks or listens.
    Person(fn(&mut TestRig) -> Finding),
    /// Draws on an ESC panel, and is judged by a hard copy that it may share with others.
    Sketch(fn(&mut Sketch)),
    /// Sends packets of its own, after the session has ended.
    Packets(fn(&mut BareLine) -> Finding),
    Impossible,
}

impl AssumptionTest {
    /// Whether Fascia assumes it of this model.
    pub fn applies_to(&self, model: &Model) -> bool {
        let needs_turning = matches!(
            self.assumption,
            Assumption::TouchesTurn | Assumption::RotationIsClockwise
        );
        self.families.contains(&model.family) && (model.most_turns > 0 || !needs_turning)
    }

    /// Whether its test needs somebody to touch the panel.
    pub fn needs_finger(&self) -> bool {
        matches!(self.probe, Probe::Finger(_))
    }

    /// Whether its test needs somebody to answer a question.
    pub fn needs_answer(&self) -> bool {
        matches!(self.probe, Probe::Person(_))
    }

    /// Whether no way of drawing suits both readings, so that the profile `safe` cannot help.
    pub fn needs_measurement(&self) -> bool {
        MEASURED.contains(&self.assumption)
    }

    /// Whether any model that it applies to can be tested for it.
    pub fn is_testable(&self) -> bool {
        !matches!(self.probe, Probe::Impossible)
    }
}
