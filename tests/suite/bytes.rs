//! What small changes cost on the wire.

use fascia::testing::Harness;
use fascia::{Layout, Panel};

const ROOM: &str = r#"Ui(
    state: {"temp": 21.5, "mode": "Eco", "unused": 0},
    screens: {
        "home": Column(padding: 2, gap: 2, children: [
            Text(text: "Kitchen"),
            Text(text: "{temp:.1} °C"),
            Text(text: "{mode}"),
            Button(text: "Setup", on_press: [Go("setup")]),
        ]),
        "setup": Column(children: [Text(text: "Setup {unused}"), Button(text: "Back", on_press: [Back])]),
    },
)"#;

/// The bytes that `change` costs once the layout is drawn.
fn cost(
    layout: &str,
    panel: Panel,
    change: impl FnOnce(&mut Harness) -> fascia::Result<()>,
) -> usize {
    let mut harness = Harness::new(Layout::parse(layout).unwrap(), panel).unwrap();
    harness.take_traffic();
    change(&mut harness).unwrap();
    let bytes = harness.take_traffic().bytes();
    harness.verify().unwrap();
    bytes
}

#[test]
fn a_change_that_does_not_show_sends_nothing() {
    for panel in crate::main_panels() {
        assert_eq!(cost(ROOM, panel, |app| app.set("unused", 5)), 0, "{panel}");
        assert_eq!(
            cost(ROOM, panel, |app| app.set("temp", 21.51)),
            0,
            "{panel}"
        );
        assert_eq!(
            cost(ROOM, panel, |app| app.set_layout(Layout::parse(ROOM)?)),
            0,
            "{panel}"
        );
    }
}

#[test]
fn one_short_label_costs_at_most_24_bytes() {
    for (name, value) in [
        ("temp", fascia::Value::from(21.6)),
        ("mode", "Boost".into()),
    ] {
        let bytes = cost(ROOM, Panel::UNITFTS028, |app| app.set(name, value));
        assert!((1..=24).contains(&bytes), "{name}: {bytes}");
    }
}

#[test]
fn an_edited_label_costs_at_most_40_bytes_beyond_its_text() {
    for panel in crate::main_panels() {
        for text in ["Loft", "Living room"] {
            let edited = ROOM.replace("Kitchen", text);
            let bytes = cost(ROOM, panel, |app| app.set_layout(Layout::parse(&edited)?));
            assert!(
                (1..=40 + text.len()).contains(&bytes),
                "{panel}, {text}: {bytes}"
            );
        }
    }
}

#[test]
fn returning_to_a_screen_costs_at_most_60_bytes() {
    for (path, away) in [
        ("layouts/thermostat.ron", "settings"),
        ("layouts/oven.ron", "baking"),
    ] {
        let mut harness = Harness::new(Layout::load(path).unwrap(), Panel::UNITFTS028).unwrap();
        harness.go(away).unwrap();
        harness.finish_animations().unwrap();
        harness.take_traffic();
        harness.back();
        let traffic = harness.take_traffic();
        let commands: Vec<String> = traffic.commands().iter().map(ToString::to_string).collect();
        assert!((1..=60).contains(&traffic.bytes()), "{path}: {commands:?}");
        harness.verify().unwrap();
    }
}
