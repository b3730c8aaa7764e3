//! The Rust API, as a product's code uses it.

mod awaiting;
mod typed;

use std::collections::BTreeMap;
use std::thread;
use std::time::Duration;

use fascia::testing::{Harness, Script};
use fascia::{App, Error, Event, Layout, Panel, Settings, ui};
use serde::{Deserialize, Serialize};

const PUMP: &str = r#"Ui(
    state: {"speed": 10, "motor": {"name": "M1", "amps": 0.5}, "log": []},
    screens: {
        "home": Column(padding: 2, gap: 2, children: [
            Text(id: "speed", text: "{motor.name}: {speed} rpm"),
            Bar(value: "{speed}", max: 200),
            Row(gap: 2, children: [
                Button(id: "dose", text: "Dose", grow: 1, on_press: [Emit("dose", "{speed / 4}")]),
                Button(id: "setup", text: "Setup", on_press: [Emit("leave"), Go("setup")]),
            ]),
        ]),
        "setup": Text(text: "Setup"),
    },
)"#;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Motor {
    name: String,
    amps: f32,
}

fn pump(settings: impl Into<Settings>) -> Harness {
    Harness::new(Layout::parse(PUMP).unwrap(), settings).unwrap()
}

#[test]
fn the_builder_and_ron_send_identical_bytes() {
    use ui::*;
    let buttons = row()
        .gap(2)
        .child(
            button("Dose")
                .id("dose")
                .grow(1)
                .on_press(emit_with("dose", "{speed / 4}")),
        )
        .child(
            button("Setup")
                .id("setup")
                .on_press([emit("leave"), go("setup")]),
        );
    let home = column()
        .padding(2)
        .gap(2)
        .child(text("{motor.name}: {speed} rpm").id("speed"))
        .child(bar("{speed}").max(200))
        .child(buttons);
    let motor = fascia::Value::map([("name", fascia::Value::from("M1")), ("amps", 0.5.into())]);
    let built = Ui::new()
        .state("speed", 10)
        .state("motor", motor)
        .screen("home", home)
        .screen("setup", text("Setup"));
    let script = Script::parse(r#"[Set({"speed": 120}), Go("setup"), Back]"#).unwrap();
    for panel in crate::main_panels() {
        let [from_rust, from_ron] =
            [Layout::build(built.clone()), Layout::parse(PUMP)].map(|layout| {
                let mut harness = Harness::new(layout.unwrap(), panel).unwrap();
                harness.play(&script).unwrap();
                harness.take_traffic()
            });
        assert!(from_ron.bytes() > 100);
        assert_eq!(from_rust, from_ron, "{panel}");
    }
}

#[test]
fn structs_go_in_and_come_out() {
    let mut pump = pump(Panel::EDIP128);
    let motor = Motor {
        name: "{speed}".into(),
        amps: 1.25,
    };
    pump.set("motor", &motor).unwrap();
    assert_eq!(pump.get::<Motor>("motor").unwrap(), motor);
    assert_eq!(pump.get::<f64>("motor.amps").unwrap(), 1.25);
    pump.assert_text("speed", "{speed}: 10 rpm");
    for sample in 1..5 {
        pump.push("log", sample, 3).unwrap();
    }
    pump.assert_state("log", [2, 3, 4]);
}

#[test]
fn a_bad_name_changes_nothing_and_gets_a_suggestion() {
    let mut pump = pump(Panel::EDIP128);
    let values = BTreeMap::from([("speed", 99), ("motr", 1)]);
    for error in [
        pump.set_all(&values).unwrap_err(),
        pump.handle().set_all(&values).unwrap_err(),
    ] {
        assert!(error.to_string().contains("motor"), "{error}");
    }
    pump.assert_state("speed", 10);
    let error = pump.get::<bool>("speed").unwrap_err().to_string();
    assert!(error.starts_with("`speed`: "), "{error}");
}

#[test]
fn events_parse_into_an_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Message {
        Dose(f64),
        Leave,
    }
    for panel in crate::main_panels().filter(|panel| panel.has_touch()) {
        let mut pump = pump(panel);
        pump.tap("dose").unwrap();
        pump.tap("setup").unwrap();
        let messages: Vec<Message> = pump.take_events().iter().filter_map(Event::parse).collect();
        assert_eq!(messages, [Message::Dose(2.5), Message::Leave], "{panel}");
        assert_eq!(pump.screen(), "setup");
        pump.verify().unwrap();
    }
}

#[test]
fn another_thread_sets_state_and_ends_the_loop() {
    let mut app = App::new(Layout::parse(PUMP).unwrap(), Settings::new()).unwrap();
    let handle = app.handle();
    let sensor = thread::spawn(move || {
        (0..=10_000).for_each(|speed| handle.set("speed", speed).unwrap());
        handle.quit();
        handle
    });
    app.run(|_, _| Ok(())).unwrap();
    assert_eq!(app.get::<u32>("speed").unwrap(), 10_000);
    drop(app);
    assert_eq!(sensor.join().unwrap().set("speed", 1), Err(Error::Ended));
}

#[test]
fn values_that_outrun_the_wire_are_folded() {
    let mut pump = pump(Settings::from(Panel::EDIP128).baud(2400));
    pump.take_traffic();
    let mut frames = 0;
    for speed in 0..1000 {
        pump.set("speed", speed).unwrap();
        frames += pump.wait(Duration::from_millis(1)).len();
    }
    // The wire carries 240 bytes a second, and a packet with a text has twelve or more.
    assert!((1..=20).contains(&frames), "{frames} frames in one second");
    pump.assert_text("speed", "M1: 999 rpm");
    pump.verify().unwrap();
}

#[test]
fn a_restarted_panel_is_drawn_again_within_two_seconds() {
    for panel in crate::main_panels().filter(|panel| panel.has_touch()) {
        let mut pump = pump(panel);
        let before = pump.picture();
        pump.restart_panel();
        assert_ne!(pump.simulator().picture(), before);
        pump.advance(Duration::from_secs(2)).unwrap();
        assert_eq!(pump.picture(), before, "{panel}");
        let events = pump.take_events();
        assert!(
            matches!(events[..], [Event::Disconnected { .. }, Event::Connected]),
            "{panel}: {events:?}"
        );
    }
}

#[test]
fn an_embedded_layout_reads_nothing_from_disk() {
    let files = fascia::embed!["layouts/shelf-label.ron", "layouts/assets/leaf.svg"];
    let picture = |layout| Harness::new(layout, Panel::ELABEL20).unwrap().picture();
    let embedded = Layout::embedded("layouts/shelf-label.ron", files).unwrap();
    assert_eq!(
        picture(embedded),
        picture(Layout::load("layouts/shelf-label.ron").unwrap())
    );
    let error = Layout::embedded("layouts/shelf-label.ron", &files[..1])
        .unwrap_err()
        .to_string();
    assert!(error.contains("leaf.svg"), "{error}");
}

#[test]
fn a_failed_step_has_its_place() {
    let script = Script::parse("[\n  Tap(\"dose\"),\n  Tap(\"doze\"),\n]").unwrap();
    let error = pump(Panel::UNITFTS028)
        .play(&script)
        .unwrap_err()
        .to_string();
    assert!(error.contains(":3:") && error.contains("`dose`"), "{error}");
}

#[test]
fn a_picture_is_asserted_against_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("home.png");
    let mut pump = pump(Panel::EDIP128);
    std::fs::write(&path, pump.picture().to_png()).unwrap();
    pump.assert_picture(&path);
    pump.set("speed", 11).unwrap();
    if std::env::var_os("FASCIA_BLESS").is_none() {
        let failed =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| pump.assert_picture(&path)));
        assert!(failed.is_err() && folder.path().join("home.actual.png").exists());
    }
}
