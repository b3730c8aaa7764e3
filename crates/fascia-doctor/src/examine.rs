//! The course of an examination.

use std::time::Duration;

use fascia_driver::{Error, Session, Transport};
use fascia_panel::Model;

use crate::assumption::Probe;
use crate::probes::link::BareLine;
use crate::rig::{ExamEvent, TestRig};
use crate::{ASSUMPTIONS, AssumptionTest, Report, Verdict, sketch};

/// How to examine a panel.
#[derive(Debug, Clone, Copy, Default)]
pub struct ExamOptions {
    /// How long to wait for each touch. With `None`, what needs a finger is skipped.
    pub touch: Option<Duration>,
    /// Who answers questions. With `None`, what needs an eye or an ear is skipped.
    pub ask: Option<Person>,
}

/// Answers a question with yes or no, or with `None` if that cannot be told.
pub type Person = fn(&str) -> Option<bool>;

/// Tests every assumption that applies to the panel, measures its fonts, and leaves its screen
/// empty. It fails only if no such panel answers at all.
pub fn examine(
    transport: Box<dyn Transport>,
    model: &'static Model,
    options: ExamOptions,
    observer: &mut dyn FnMut(ExamEvent),
) -> Result<Report, Error> {
    let port = match transport.baud() {
        Some(baud) => format!("{}, {baud} baud", transport.name()),
        None => transport.name(),
    };
    let session = Session::connect(transport, model)?;
    let mut rig = TestRig::new(session, model, options, observer);
    let identity = rig.identity();
    let assumptions = || ASSUMPTIONS.iter().filter(|row| row.applies_to(model));

    // What needs a person comes first, so that nobody has to wait at the panel.
    let mut rows = Vec::new();
    for is_attended in [true, false] {
        let turn =
            assumptions().filter(|row| (row.needs_finger() || row.needs_answer()) == is_attended);
        rows.extend(turn.filter_map(|row| Some((row, ask(&mut rig, row)?))));
    }
    rows.extend(sketch::judge(&mut rig, assumptions()));
    let metrics = rig.metrics();
    let metrics = metrics.map_err(|verdict| verdict.reason().unwrap_or_default().into());

    let mut line = BareLine::new(rig.leave(), model);
    for row in assumptions() {
        if let Probe::Packets(probe) = row.probe {
            rows.push((row, Verdict::of(probe(&mut line))));
        }
    }
    rows.sort_by_key(|(row, _)| assumptions().position(|other| other.name == row.name));
    Ok(Report {
        model,
        identity,
        port,
        rows,
        metrics,
    })
}

/// The verdict on an assumption, unless it needs a shared hard copy or the bare line.
fn ask(rig: &mut TestRig, assumption: &'static AssumptionTest) -> Option<Verdict> {
    let probe = match assumption.probe {
        Probe::Sketch(_) | Probe::Packets(_) => return None,
        Probe::Impossible => return Some(Verdict::NotTestable(assumption.method.into())),
        Probe::Ask(probe) | Probe::Finger(probe) | Probe::Person(probe) => probe,
    };
    if assumption.needs_finger()
        && let Err(skipped) = rig.timeout()
    {
        return Some(skipped);
    }
    if assumption.needs_answer()
        && let Err(skipped) = rig.expect_person()
    {
        return Some(skipped);
    }
    rig.tell(ExamEvent::Testing(assumption.name));
    let mut verdict = Verdict::of(rig.reset(0).and_then(|()| probe(rig)));
    if let Verdict::Fail { seen: text, .. } | Verdict::Unanswered(text) = &mut verdict
        && let Some(error) = rig.take_error()
    {
        *text += &format!("; the panel's error is {error:?}");
    }
    Some(verdict)
}
