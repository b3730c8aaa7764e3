//! The panel's other functions, through the simulator and over the wire.

mod inputs;
mod outputs;
mod presses;
mod raw;
mod recovery;

use std::time::Duration;

use fascia::hardware::{Function, HardwareError};
use fascia::testing::Harness;
use fascia::{App, Error, Event, Layout, Panel, Result, Settings};

const SECOND: Duration = Duration::from_secs(1);

/// A layout with these fields, whose button `go` runs `actions`.
fn layout(fields: &str, actions: &str) -> Layout {
    let source = format!(
        r#"Ui(state: {{"count": 0}}, {fields} screens: {{"home": Column(children: [
Text(id: "label", text: "{{count}}"), Spacer(),
Button(id: "go", text: "Go", on_press: [{actions}]),
])}})"#
    );
    Layout::parse(&source).unwrap()
}

/// Runs `test` on each model that `models` names the start of, on a wire that takes no time and
/// on one at the model's speed. On every other model, `attempt` must fail for lack of `function`.
fn check(
    function: Function,
    models: &[&str],
    attempt: impl Fn(&mut App) -> Result<()>,
    test: impl Fn(&mut Harness),
) {
    for panel in Panel::all() {
        let has_it = models.iter().any(|name| panel.name().starts_with(name));
        assert_eq!(panel.supports(function), has_it, "{panel}");
        if crate::SISTERS.contains(&panel) && panel.size().1 > 272 {
            continue;
        }
        for settings in [panel.into(), Settings::from(panel).baud(panel.baud())] {
            println!("{settings:?}");
            let mut harness = Harness::new(layout("", r#"Emit("go")"#), settings).unwrap();
            harness.take_traffic();
            let outcome = attempt(&mut harness);
            if has_it {
                outcome.unwrap();
                test(&mut harness);
                assert_clean(&mut harness);
            } else {
                let is_lack = matches!(outcome, Err(Error::Hardware(
                    HardwareError::Unsupported { function: lacked, .. })) if lacked == function);
                assert!(is_lack, "{outcome:?}");
                assert_eq!(harness.take_traffic().bytes(), 0);
            }
        }
    }
}

#[track_caller]
fn assert_clean(harness: &mut Harness) {
    harness.verify().unwrap();
    assert_eq!(harness.hardware().flash_writes, 0);
    assert_eq!(problems(harness), [""; 0]);
}

fn problems(harness: &mut Harness) -> Vec<String> {
    let problems = harness
        .take_events()
        .into_iter()
        .filter_map(|event| match event {
            Event::Problem { error, .. } => Some(error.to_string()),
            _ => None,
        });
    problems.collect()
}

/// The lowest digital pin of a model.
fn first_pin(panel: Panel) -> u32 {
    u32::from(!panel.name().starts_with("unitfts"))
}

#[test]
fn bad_pins_and_values_are_refused_and_send_nothing() {
    #[track_caller]
    fn refused(panel: Panel, attempt: impl Fn(&mut App) -> Result<()>, message: &str) {
        let layout = layout(r#"inputs: {"door": Digital(6)},"#, "");
        let mut harness = Harness::new(layout, panel).unwrap();
        harness.take_traffic();
        let error = attempt(&mut harness).unwrap_err();
        assert!(matches!(error, Error::Hardware(_)));
        assert!(error.to_string().ends_with(message), "{error}");
        assert_eq!(harness.take_traffic().bytes(), 0);
    }
    let (tft, edip, plug) = (Panel::UNITFTS028, Panel::EDIP128, Panel::PLUGL128);
    refused(
        tft,
        |app| app.set_contrast(1),
        "no contrast setting; these have: edip128, kit320f, edip160",
    );
    refused(
        tft,
        |app| app.set_backlight(101),
        "takes 0 to 100 percent, not 101",
    );
    refused(edip, |app| app.set_contrast(u32::MAX), "not 4294967295");
    refused(
        tft,
        |app| app.set_auto_dim(65_536, 0),
        "0 to 65535 seconds, not 65536",
    );
    refused(tft, |app| app.set_auto_dim(1, 101), "not 101");
    refused(plug, |app| app.set_screen_saver(70_000), "not 70000");
    refused(tft, |app| app.beep(Duration::ZERO), "1 to 25000 ms, not 0");
    refused(edip, |app| app.beep(Duration::MAX), "not 4294967295");
    refused(tft, |app| app.set_pwm(1, 50.0), "2 to 1000000 Hz, not 1");
    refused(
        plug,
        |app| app.set_pwm(24_001, 50.0),
        "2 to 24000 Hz, not 24001",
    );
    refused(plug, |app| app.set_pwm(50, f64::NAN), "not NaN");
    refused(
        tft,
        |app| app.set_rotation(45),
        "0, 90, 180 or 270 degrees, not 45",
    );
    refused(
        Panel::ELABEL20,
        |app| app.set_rotation(180),
        "0 or 90 degrees, not 180",
    );
    refused(
        tft,
        |app| app.set_output(8, true),
        "no digital output 8; its numbers are 0 to 7",
    );
    refused(
        edip,
        |app| app.set_output(0, true),
        "its numbers are 1 to 8",
    );
    refused(
        edip,
        |app| app.read_digital(257, SECOND).map(drop),
        "its numbers are 1 to 8",
    );
    refused(
        plug,
        |app| app.read_analog(3, SECOND).map(drop),
        "its numbers are 1 to 2",
    );
    refused(
        tft,
        |app| app.set_output(6, true),
        "drive input 6, which the layout reads",
    );
    refused(
        edip,
        |app| app.set_output(4, true),
        "drive input 6, which the layout reads",
    );
}

#[test]
fn actions_work_the_hardware() {
    let actions = r#"Backlight("{count + 30}"), Beep(300), Output(2, true), Pwm(50, 7.5),
        ScreenSaver(500), AutoDim(2, 50), Rotate(90)"#;
    let mut plug = Harness::new(layout("", actions), Panel::PLUGL128).unwrap();
    plug.tap("go").unwrap();
    assert_eq!(
        (plug.backlight(), plug.beeps(), plug.output(2)),
        (30, 1, Some(true))
    );
    assert_eq!(plug.hardware().pwm.unwrap().percent, 7.5);
    assert_eq!((plug.rotation(), plug.picture().width()), (90, 64));
    plug.advance(3 * SECOND).unwrap();
    assert_eq!(plug.backlight(), 15);
    assert_clean(&mut plug);
}

#[test]
fn an_action_that_fails_is_a_problem_with_its_place_and_the_rest_run() {
    let layout = layout("", "Pwm(50, 10), Contrast(25)");
    let mut edip = Harness::new(layout, Panel::EDIP128).unwrap();
    edip.tap("go").unwrap();
    let [problem] = &problems(&mut edip)[..] else {
        panic!("one problem")
    };
    assert!(
        problem.contains("the edip128 has no PWM output"),
        "{problem}"
    );
    assert!(problem.contains(":3:41"), "{problem}");
    assert_eq!(edip.hardware().contrast, 10);
}

#[test]
fn check_warns_of_inputs_and_actions_with_their_places() {
    let source = r#"Ui(state: {"level": 50},
        inputs: {"pot": Analog(1), "door": Digital(8)},
        screens: {"home": Column(children: [
            Button(text: "a", on_press: [Backlight("{level}"), Contrast("{level}")]),
            Button(text: "b", on_release: [Output(9, "{door}"), Backlight(200)]),
            If(when: "{panel.colors == 2}", children: [Button(text: "c", on_press: [Sleep])]),
        ])})"#;
    let layout = Layout::parse(source).unwrap();
    let lines = |panel| Vec::from_iter(layout.check(panel).iter().map(|found| found.span.line()));
    assert_eq!(lines(Panel::UNITFTS028), [2, 4, 5, 5]);
    assert_eq!(lines(Panel::KIT320F), [5, 5]);
    let found = layout.check(Panel::EDIP128).to_string();
    assert!(
        found.contains("no analogue input") && found.contains("no power-down"),
        "{found}"
    );
    assert!(
        layout
            .check(Settings::from(Panel::KIT320F).rotation(90))
            .has_errors()
    );
}
