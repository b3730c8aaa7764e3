//! Keys, the clock, secrets and saved settings through `fascia run`.

use serde_json::json;

use crate::common::{Project, wait_until};
use crate::process::Process;
use crate::tab::Tab;

const LAYOUT: &str = r#"Ui(state: {"target": 20, "pin": "9071"}, persist: ["target"], screens: {"home": Column(children: [
    Stepper(bind: "target"), Input(bind: "pin", secret: true),
    Watch(value: "{date(now, '%Y') == '1999'}", actions: Emit("year", "{date(now, '%Y-%m-%d')}")),
])})"#;

#[test]
fn keys_change_a_setting_that_outlasts_a_kill() {
    let project = Project::new();
    project.write("main.ron", LAYOUT);
    let start = || Process::start(&project, "run main.ron --panel elabel20 --state saved.ron");
    let mut run = start();
    let mut tab = Tab::open(&mut run);
    tab.expect_state("pin", r#""****""#);
    for key in ["down", "OK", "up"] {
        run.say(&json!({"$key": key}).to_string());
    }
    run.stdout.expect(r#""path": "target", "value": 21"#);
    run.say(r#"{"$key": "sideways"}"#);
    run.stdout.expect("unknown key `sideways`");
    for down in [true, false] {
        tab.send(json!({"request": {"key": {"name": "up", "down": down}}}));
    }
    run.stdout.expect(r#""path": "target", "value": 22"#);
    run.say(r#"{"$time": "1999-12-31 10:00"}"#);
    run.stdout.expect(r#""value": "1999-12-31""#);
    let saved = || std::fs::read_to_string(project.path("saved.ron")).unwrap_or_default();
    wait_until("the save", || saved().contains("22"));
    drop(run);

    let mut run = start();
    Tab::open(&mut run).expect_state("target", "22");
}

#[test]
fn the_layout_is_refused_as_a_file_to_write() {
    let project = Project::new();
    for option in ["--state", "--record"] {
        let outcome = project.run(&format!("run main.ron --no-preview {option} ./main.ron"));
        assert!(
            outcome.code == Some(1) && outcome.stderr.contains(option),
            "{outcome:?}"
        );
    }
}
