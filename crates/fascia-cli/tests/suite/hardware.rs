//! The panel's other functions, from the command line and the JSON lines.

use std::sync::{Arc, Mutex};

use fascia::Panel;
use fascia_driver::SimulatorServer;
use fascia_sim::{Hardware, Simulator};

use crate::common::{Project, wait_until};
use crate::process::Process;

type Check = fn(&Hardware) -> bool;

/// Says each line to `fascia run` on a port, and waits until the panel is as its check wants.
fn check(panel: Panel, lines: &[(&str, Check)]) -> Process {
    let project = Project::new();
    let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
    let terminal = SimulatorServer::on_pty(simulator.clone()).unwrap();
    let arguments = format!("run main.ron --panel {panel} --port {}", terminal.port());
    let mut run = Process::start(&project, &arguments);
    for (line, is_done) in lines {
        run.say(line);
        wait_until(line, || is_done(simulator.lock().unwrap().hardware()));
    }
    assert_eq!(simulator.lock().unwrap().faults(), []);
    run
}

#[test]
fn each_command_reaches_the_panel() {
    check(
        Panel::PLUGL128,
        &[
            (r#"{"$rotate": 270}"#, |it| it.rotation == 270),
            (r#"{"$backlight": 40}"#, |it| it.backlight == 40),
            (r#"{"$beep": 300}"#, |it| it.beeps == 1),
            (r#"{"$output": {"pin": 2, "on": true}}"#, |it| {
                it.output(2) == Some(true)
            }),
            (r#"{"$pwm": {"hertz": 50, "percent": 7.5}}"#, |it| {
                it.pwm.is_some()
            }),
            (r#"{"$raw": {"command": [27, 89, 72, 80]}}"#, |it| {
                it.backlight == 80
            }),
            (r#"{"$auto_dim": {"seconds": 1, "percent": 50}}"#, |it| {
                it.backlight == 40
            }),
            (r#"{"$screen_saver": 1}"#, |it| {
                it.screen_saver && it.backlight == 80
            }),
        ],
    );
    check(
        Panel::KIT320F,
        &[(r#"{"$contrast": 25}"#, |it| it.contrast == 10)],
    );
    check(
        Panel::ELABEL20,
        &[
            (r#"{"$sleep": true}"#, |it| it.asleep),
            (r#"{"$wake": true}"#, |it| !it.asleep),
        ],
    );
}

#[test]
fn replies_and_errors_are_told() {
    let project = Project::new();
    let mut run = Process::start(&project, "run main.ron");
    run.say(r##"{"$raw": {"command": "#XIV", "redraw": false}}"##);
    run.stdout
        .expect(r#"{"event": "reply", "kind": "version", "value": ""#);
    run.say(r##"{"$raw": {"command": "#QQQ"}}"##);
    run.stdout.expect("the panel reports an error");
    run.stderr.expect("the panel reports an error");
    for (line, cause) in [
        (r#"{"$contrast": 5}"#, "has no contrast setting"),
        (r#"{"$backlight": 101}"#, "0 to 100 percent"),
        (r#"{"$output": 1}"#, "write it as"),
        (r##"{"$raw": {"command": "#€"}}"##, "not in Latin-1"),
    ] {
        run.say(line);
        run.stderr.expect(cause);
    }
}

#[test]
fn an_addressed_panel_is_detected_turned_and_read() {
    let project = Project::new();
    let inputs = r#"inputs: {"door": Digital(3), "pot": Analog(1)}"#;
    project.write(
        "main.ron",
        format!(r#"Ui({inputs}, screens: {{"home": Text(text: "Hi")}})"#),
    );
    let mut sim = Process::start(
        &project,
        "sim --panel plugl128 --address 12 --screenshot shot.png",
    );
    let port = sim.stdout.line();
    let mut run = Process::start(
        &project,
        &format!("run main.ron --port {port} --address 12 --rotate 90"),
    );
    run.stdout.expect(r#""path": "door", "value": true"#);
    sim.say("digital 3 0");
    run.stdout.expect(r#""path": "door", "value": false"#);
    sim.say("analog 1 1500");
    run.stdout.expect(r#""path": "pot", "value": 1500"#);
    sim.say("analog 3 1");
    sim.stderr.expect("its numbers are 1 to 2");
    project
        .run("render main.ron --panel plugl128 --rotate 90 -o turned.png")
        .ok();
    wait_until("the turned picture", || {
        project.read("shot.png") == project.read("turned.png")
    });
}

#[test]
fn what_a_kit_lacks_is_refused() {
    let project = Project::new();
    project
        .run("check main.ron --panel kit320f --rotate 90")
        .ends(1, &["has no rotation"]);
    project
        .run("sim --panel kit320f --address 3")
        .ends(1, &["has no address"]);
}
