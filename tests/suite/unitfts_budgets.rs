//! What real layouts cost on a uniTFTs, framing included.

mod products;

use std::time::Duration;

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel};

fn start(screens: &str) -> Harness {
    let state = r#"{"on": false, "set": true, "name": "Pump", "temp": 21.5, "level": 40}"#;
    let layout = Layout::parse(&format!("Ui(state: {state}, screens: {{{screens}}})")).unwrap();
    let mut harness = Harness::new(layout, Panel::default()).unwrap();
    harness.take_traffic();
    harness
}

/// What was sent since the last check must fit `budget`.
#[track_caller]
fn check(harness: &mut Harness, budget: usize) {
    harness.settle().unwrap();
    let traffic = harness.take_traffic();
    let commands: Vec<String> = traffic.commands().iter().map(ToString::to_string).collect();
    assert!(
        traffic.bytes() <= budget,
        "{} bytes: {commands:?}",
        traffic.bytes()
    );
}

#[test]
fn the_workloads_meet_their_targets() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");
    let baselines = std::fs::read_to_string(format!("{folder}/baselines.tsv")).unwrap();
    for line in baselines.lines().filter(|line| line.contains("unitfts")) {
        let cells: Vec<&str> = line.split('\t').collect();
        let layout = Layout::load(format!("{folder}/{}.ron", cells[0])).unwrap();
        let mut harness = Harness::new(layout, cells[1].parse::<Panel>().unwrap()).unwrap();
        harness.take_traffic();
        harness
            .play(&Script::load(format!("{folder}/{}.script.ron", cells[0])).unwrap())
            .unwrap();
        let bytes = harness.take_traffic().bytes();
        assert!(bytes <= cells[5].parse().unwrap(), "{}: {bytes}", cells[0]);
        harness.verify().unwrap();
    }
}

#[test]
fn a_card_slides_and_fades_for_sixty_bytes() {
    for change in [
        r#"left: "{if(on, 150, 10)}""#,
        r#"left: 10, opacity: "{if(on, 0.2, 1)}""#,
        r#"left: 10, opacity: "{if(on, 1, 0.2)}""#,
    ] {
        let mut harness = start(&format!(
            r##""main": Column(padding: 8, children: [
                Text(text: "Title"), Text(text: "{{temp:.1}} °C"), Bar(value: "{{level}}", height: 8),
                Column({change}, top: 110, width: 150, padding: 6, background: "#334455", radius: 6,
                    transition: Transition(ms: 500), children: [
                    Text(text: "{{name}}"), Text(text: "{{temp:.1}} °C"), Button(text: "OK", on_press: [Back]),
                ]),
            ])"##
        ));
        for on in [true, false, true] {
            harness.set("on", on).unwrap();
            check(&mut harness, 60);
            harness.advance(Duration::from_secs(1)).unwrap();
            check(&mut harness, 0);
            harness.verify().unwrap();
        }
    }
}

/// A form of several controls above `rows` other texts, which push its ids up.
fn form(change: &str, rows: usize) -> Harness {
    let others = r#"Text(text: "x", left: 300, top: 0),"#.repeat(rows);
    start(&format!(
        r##""main": Column(children: [{others}
            Button(id: "beneath", text: "Beneath", on_press: [Set("name", "beneath")], width: 320, height: 240),
            Column({change}, width: 180, padding: 6, background: "#334455", transition: Transition(ms: 500), children: [
                Button(id: "ok", text: "OK", on_press: [Set("name", "ok")]), Text(text: "{{temp:.1}} °C"),
                Switch(text: "On", bind: "set"), Slider(bind: "level"), Checkbox(text: "Also", bind: "set"),
                Stepper(bind: "level"),
            ]),
        ])"##
    ))
}

#[test]
fn a_form_slides_and_fades_for_sixty_bytes() {
    for rows in [0, 120] {
        for change in [
            r#"left: "{if(on, 130, 10)}", top: 10"#,
            r#"left: "{if(on, 10, 130)}", top: "{if(on, 110, 10)}""#,
            r#"left: "{if(on, 0, -200)}", top: 10"#,
            r#"left: "{if(on, 320, 10)}", top: 10"#,
            r#"left: 10, top: 10, opacity: "{if(on, 0.2, 1)}""#,
            r#"left: 10, top: 10, opacity: "{if(on, 1, 0.2)}""#,
            r#"left: 10, top: 10, opacity: "{if(on, 1, 0)}""#,
            r#"left: 10, top: 10, opacity: "{if(on, 0, 1)}""#,
        ] {
            let mut harness = form(change, rows);
            for on in [true, false, true] {
                harness.set("on", on).unwrap();
                check(&mut harness, 60);
                harness.advance(Duration::from_millis(450)).unwrap();
                check(&mut harness, 0);
                harness.advance(Duration::from_secs(1)).unwrap();
                // What has faded out stops taking touches.
                check(&mut harness, 20);
                harness.verify().unwrap();
            }
        }
    }
}

#[test]
fn a_form_that_is_away_takes_no_touches_and_no_updates() {
    for change in [
        r#"left: 10, top: 10, opacity: "{if(on, 1, 0)}""#,
        r#"left: "{if(on, 10, -200)}", top: 10"#,
    ] {
        let mut harness = form(change, 0);
        for (turn, on) in [false, true, false, true].into_iter().enumerate() {
            harness.set("on", on).unwrap();
            harness.advance(Duration::from_secs(1)).unwrap();
            harness.take_traffic();
            harness.set("temp", turn as f64).unwrap();
            check(&mut harness, if on { 24 } else { 0 });
            harness.tap_at(40, 30).unwrap();
            let touched = if on { "ok" } else { "beneath" };
            harness.assert_state("name", touched);
            harness.verify().unwrap();
        }
    }
}

#[test]
fn returning_to_a_screen_costs_sixty_bytes() {
    let mut harness = start(
        r##""home": Column(padding: 8, gap: 4, children: [
            Text(text: "{name}", class: "title"), Gauge(value: "{level}", width: 80, height: 80),
            Row(gap: 4, children: [Button(text: "-"), Button(text: "+"), Button(id: "go", text: "Setup", on_press: [Go("setup")])]),
        ]),
        "setup": Column(padding: 8, gap: 4, background: "#203040", children: [
            Slider(bind: "level"), Switch(id: "on", text: "On", bind: "on"), Checkbox(text: "Also", bind: "on"),
            Stepper(bind: "level"), Button(id: "back", text: "Back", on_press: [Back]),
        ])"##,
    );
    harness.tap("go").unwrap();
    harness.take_traffic();
    for id in ["back", "go", "back"] {
        harness.tap(id).unwrap();
        check(&mut harness, 60);
        harness.verify().unwrap();
    }
}

#[test]
fn a_meter_moves_for_forty_bytes() {
    let mut harness = start(
        r#""main": Meter(value: "{temp}", min: 0, max: 30, text: "{temp:.1}", zones: [Zone(25, 30, "danger")])"#,
    );
    for temp in [21.6, 24.0, 29.9, 17.3] {
        harness.set("temp", temp).unwrap();
        check(&mut harness, 40);
        harness.verify().unwrap();
    }
}
