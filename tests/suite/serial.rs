//! The real serial port code, against a simulated panel on a pseudo-terminal.

use std::fs;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fascia::testing::Harness;
use fascia::{App, Event, Layout, Panel, Settings, Value};
use fascia_driver::SimulatorServer;
use fascia_sim::Simulator;

const LAYOUT: &str = r#"Ui(state: {"temp": 21.5, "target": 22}, screens: {"home": Column(padding: 2, gap: 2, children: [
    Text(text: "Kitchen {temp:.1}"),
    Bar(value: "{target}", min: 20, max: 30),
    Button(id: "more", text: "+", on_press: [Set("target", "{target + 1}"), Emit("raised")]),
])})"#;

#[test]
fn short_framing() {
    check(Panel::UNITFTS028);
}

#[test]
fn small_framing() {
    check(Panel::EDIP128);
}

#[test]
fn small_framing_with_small_packets() {
    check(Panel::PLUGS102);
}

#[test]
fn the_larger_edips() {
    [Panel::EDIP240, Panel::EDIPTFT32]
        .into_iter()
        .for_each(check);
}

#[test]
fn their_sisters() {
    crate::SISTERS.into_iter().for_each(check);
}

#[test]
fn no_framing() {
    check(Panel::KIT320F);
}

/// Draws a layout, changes a value, taps a button and edits the file.
fn check(panel: Panel) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("home.ron");
    fs::write(&path, LAYOUT).unwrap();
    let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
    let terminal = SimulatorServer::on_pty(simulator.clone()).unwrap();
    let settings = Settings::from(panel).port(terminal.port());
    let mut app = App::new(Layout::load(&path).unwrap(), settings).unwrap();
    app.watch().unwrap();

    let mut seen = Vec::new();
    let mut await_picture = |app: &mut App, layout: &str, temp: f64, target: i32| {
        let mut fresh = Harness::new(Layout::parse(layout).unwrap(), panel).unwrap();
        fresh
            .set_all(Value::map([
                ("temp", Value::from(temp)),
                ("target", target.into()),
            ]))
            .unwrap();
        let expected = fresh.picture();
        assert!(!seen.contains(&expected), "each step shows something new");
        let (mut events, start) = (Vec::new(), Instant::now());
        while simulator.lock().unwrap().picture() != expected {
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "{panel} is stuck: {events:?}"
            );
            events.extend(app.wait(Duration::from_millis(20)));
        }
        seen.push(expected);
        (events, fresh.bounds("more").unwrap())
    };

    let (events, _) = await_picture(&mut app, LAYOUT, 21.5, 22);
    assert!(events.contains(&Event::Connected), "{events:?}");

    app.set("temp", 19.3).unwrap();
    let (_, button) = await_picture(&mut app, LAYOUT, 19.3, 22);

    simulator
        .lock()
        .unwrap()
        .tap(button.x + button.width / 2, button.y + button.height / 2);
    let (events, _) = await_picture(&mut app, LAYOUT, 19.3, 23);
    assert_eq!(
        Vec::from_iter(events.iter().filter_map(Event::emitted)),
        ["raised"]
    );

    let edited = LAYOUT.replace("Kitchen", "Loft");
    fs::write(&path, &edited).unwrap();
    await_picture(&mut app, &edited, 19.3, 23);
    assert_eq!(simulator.lock().unwrap().faults(), []);
}
