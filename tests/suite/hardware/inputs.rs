//! Digital and analogue inputs.

use fascia::hardware::Function;
use fascia::testing::Harness;
use fascia::{App, Event, Panel, Value};

use super::{SECOND, check, first_pin, layout, problems};

#[test]
fn digital_inputs() {
    let read = |app: &mut App| app.read_digital(2, SECOND).map(|high| assert!(high));
    check(
        Function::DigitalInput,
        &["unitfts", "edip1", "ediptft", "plug", "kit"],
        read,
        |harness| {
            let first = first_pin(harness.panel());
            for pin in [first, first + 7] {
                harness.set_digital_input(pin, false).unwrap();
                assert_eq!(harness.read_digital(pin, SECOND), Ok(false));
            }
            harness
                .set_layout(layout(r#"inputs: {"door": Digital(2)},"#, ""))
                .unwrap();
            assert_eq!(changes(harness), [("door".into(), true.into())]);
            harness.set_digital_input(2, false).unwrap();
            assert_eq!(changes(harness), [("door".into(), false.into())]);
            harness.simulator().set_input(2, true);
            harness.advance(SECOND).unwrap();
            assert_eq!(changes(harness), [("door".into(), true.into())]);
        },
    );
}

#[test]
fn analogue_inputs_are_in_millivolts_on_every_model() {
    let read = |app: &mut App| {
        app.read_analog(1, SECOND)
            .map(|level| assert_eq!(level, 0.0))
    };
    check(
        Function::AnalogInput,
        &["unitfts", "ediptft", "plug", "kit"],
        read,
        |harness| {
            harness.set_analog_input(2, 123).unwrap();
            assert_eq!(harness.read_analog(2, SECOND), Ok(123.0));
            harness
                .set_layout(layout(r#"inputs: {"count": Analog(1)},"#, ""))
                .unwrap();
            harness.set_analog_input(1, 200).unwrap();
            harness.assert_text("label", "200");
            assert_eq!(changes(harness), [("count".into(), 200.into())]);
            harness.restart_panel();
            harness.simulator().set_analog(1, 50);
            harness.advance(5 * SECOND).unwrap();
            assert_eq!(harness.get("count"), Ok(50));
        },
    );
}

#[test]
fn jitter_and_polls_are_not_reported() {
    let layout = layout(r#"inputs: {"count": Analog(1)},"#, "");
    let mut harness = Harness::new(layout, Panel::PLUGL128).unwrap();
    harness.set_analog_input(1, 1000).unwrap();
    harness.take_events();
    harness.take_traffic();
    harness.set_analog_input(1, 1002).unwrap();
    harness.advance(SECOND).unwrap();
    assert_eq!(
        (harness.take_events(), harness.take_traffic().bytes()),
        (vec![], 0)
    );
    harness.set_analog_input(1, 1003).unwrap();
    harness.assert_text("label", "1003");
}

#[test]
fn only_declared_inputs_are_polled_ten_times_a_second() {
    for (fields, expected) in [("", 0..=0), (r#"inputs: {"pot": Analog(0)},"#, 19..=21)] {
        let mut harness = Harness::new(layout(fields, ""), Panel::UNITFTS028).unwrap();
        harness.simulator().take_commands();
        harness.advance(2 * SECOND).unwrap();
        let commands = harness.simulator().take_commands();
        let polls = commands
            .iter()
            .filter(|it| it.text.starts_with("#HAR"))
            .count();
        assert!(expected.contains(&polls), "{polls}");
    }
}

#[test]
fn an_input_that_the_panel_lacks_is_one_problem_and_the_others_work() {
    let layout = layout(r#"inputs: {"pot": Analog(1), "door": Digital(1)},"#, "");
    let mut harness = Harness::new(layout, Panel::EDIP128).unwrap();
    harness.advance(SECOND).unwrap();
    let [problem] = &problems(&mut harness)[..] else {
        panic!("one problem")
    };
    assert!(
        problem.contains("no analogue input") && problem.contains(":1:41"),
        "{problem}"
    );
    harness.assert_state("door", true);
}

fn changes(harness: &mut Harness) -> Vec<(String, Value)> {
    let changes = harness
        .take_events()
        .into_iter()
        .filter_map(|event| match event {
            Event::Changed { path, value, .. } => Some((path, value)),
            _ => None,
        });
    changes.collect()
}
