//! `fascia run` between two pipes.

use std::io::{BufRead, BufReader};

use fascia::Panel;
use serde_json::json;

use crate::common::{COUNTER, Project, centre};
use crate::process::Process;
use crate::tab::Tab;

fn start(project: &Project, options: &str) -> (Process, Tab) {
    let mut run = Process::start(project, &format!("run main.ron {options}"));
    assert!(
        run.stdout
            .line()
            .starts_with(r#"{"event": "connected", "panel": ""#)
    );
    let tab = Tab::open(&mut run);
    (run, tab)
}

#[test]
fn on_every_model_a_line_sets_state_and_the_app_outlives_stdin() {
    let project = Project::new();
    for panel in Panel::all() {
        let (mut run, mut tab) = start(&project, &format!("--panel {panel}"));
        run.write(br#"{"count": 41}"#);
        run.close_stdin();
        tab.expect_picture(&project.picture(panel, 41));
        tab.send(json!({"request": {"set": {"name": "count", "json": "5"}}}));
        tab.expect_picture(&project.picture(panel, 5));
    }
}

#[test]
fn the_events_keep_their_form() {
    let project = Project::new();
    let mut fresh = project.fresh("main.ron", Panel::default());
    let (mut run, mut tab) = start(&project, "");
    let expect = |run: &mut Process, lines: &[&str]| {
        assert_eq!(
            Vec::from_iter(lines.iter().map(|_| run.stdout.line())),
            lines
        );
    };
    tab.tap(centre(&mut fresh, "more"));
    expect(
        &mut run,
        &[
            r#"{"event": "press", "id": "more"}"#,
            r#"{"event": "change", "id": "more", "path": "count", "value": 1}"#,
            r#"{"event": "emit", "name": "raised"}"#,
            r#"{"event": "release", "id": "more"}"#,
        ],
    );

    run.say(r#"{"$go": "settings"}"#);
    fresh.set("count", 1).unwrap();
    fresh.go("settings").unwrap();
    tab.expect_picture(&fresh.picture().to_png());
    tab.send(json!({"press": centre(&mut fresh, "back")}));
    expect(
        &mut run,
        &[
            r#"{"event": "press", "id": "back"}"#,
            r#"{"event": "long_press", "id": "back"}"#,
            r#"{"event": "emit", "name": "held", "value": 1}"#,
            r#"{"event": "screen", "name": "home"}"#,
            r#"{"event": "release", "id": "back"}"#,
        ],
    );

    let save = |content: &str| {
        project.write("draft", content);
        std::fs::rename(project.path("draft"), project.path("main.ron")).unwrap();
    };
    save(&COUNTER.replace("{note}", "{nope}"));
    expect(
        &mut run,
        &[
            r#"{"event": "error", "source": "reload", "message": "unknown state name `nope`", "file": "main.ron", "line": 6, "column": 26}"#,
        ],
    );
    save(COUNTER);
    expect(&mut run, &[r#"{"event": "reloaded"}"#]);
    run.say("[]");
    expect(
        &mut run,
        &[
            r#"{"event": "error", "source": "stdin", "message": "expected a JSON object, such as {\"temp\": 21.5}", "line": 2}"#,
        ],
    );
}

#[test]
fn a_bad_line_is_named_and_changes_nothing() {
    let project = Project::new();
    let (mut run, mut tab) = start(&project, "");
    let (endless, deep) = (vec![b'7'; 9 << 20], vec![b'['; 100_000]);
    let cases: [(&[u8], &str); 15] = [
        (b"count = 1", "not JSON at column 1"),
        (br#"{"count": 1"#, "not JSON"),
        (br#"{"count": 1} {"count": 2}"#, "column 14"),
        (b"{'count': 1}", "double quotes"),
        (br#"{"count": NaN}"#, "no NaN"),
        (b"7", "a JSON object"),
        (br#"{"count": 1, "nots": "x"}"#, "`note`"),
        (br#"{"count": 1, "trend[3]": 1}"#, "no item `3`"),
        (br#"{"count": 1, "$go": "settings"}"#, "a line of its own"),
        (br#"{"$go": "setings"}"#, "`settings`"),
        (br#"{"$them": "light"}"#, "`$theme`"),
        (br#"{"$push": {"path": "trend"}}"#, r#""max": 100"#),
        (b"{\"note\": \"\xB0C\"}", "byte 11 is not UTF-8"),
        (&endless, "longer than 4 MiB"),
        (&deep, "not JSON"),
    ];
    for (index, (line, cause)) in cases.iter().enumerate() {
        run.write(&[line, &b"\n\n"[..]].concat());
        let message = run.stderr.expect("stdin line");
        let start = format!("error: stdin line {}: ", 2 * index + 1);
        assert!(
            message.starts_with(&start) && message.contains(cause),
            "{message}"
        );
    }
    run.write("\u{FEFF}{\"zone.on\": true}\r\n".as_bytes());
    tab.expect_state("zone", r#"{"on":true}"#);
    tab.expect_picture(&project.picture(Panel::default(), 0));
}

#[test]
fn commands_change_the_screen_the_theme_the_language_and_a_list() {
    let project = Project::new();
    project.run("new pump").ok();
    let mut run = Process::start(&project, "run pump/main.ron");
    let mut tab = Tab::open(&mut run);
    run.say(r#"{"$go": "setup"}"#);
    tab.expect_screen("setup");
    run.say("{\"$back\": true}\n{\"$theme\": \"light\"}\n{\"$language\": \"de\"}");
    let mut fresh = project.fresh("pump/main.ron", Panel::default());
    fresh.set_theme("light").unwrap();
    fresh.set_language("de").unwrap();
    tab.expect_picture(&fresh.picture().to_png());

    let (mut run, mut tab) = start(&project, "");
    for value in 1..=3 {
        run.say(&json!({"$push": {"path": "trend", "value": value, "max": 2}}).to_string());
    }
    tab.expect_state("trend", "[2,3]");
}

#[test]
fn a_flood_is_folded_and_a_touch_gets_through_it() {
    let project = Project::new();
    let (mut run, mut tab) = start(&project, "--baud 9600");
    tab.expect_picture(&project.picture(Panel::default(), 0));
    let mut stdin = run.child.stdin.take().unwrap();
    let (going, gone) = std::sync::mpsc::channel::<()>();
    let flood = std::thread::spawn(move || {
        use std::io::Write;
        let mut lines = 0;
        while lines < 20_000 || gone.try_recv().is_err() {
            lines += 1;
            writeln!(stdin, r#"{{"note": "{lines}"}}"#).unwrap();
        }
        lines
    });
    tab.until("the flood", |tab| tab.frames.len() > 3);
    tab.tap(centre(
        &mut project.fresh("main.ron", Panel::default()),
        "more",
    ));
    run.stdout.expect("raised");
    going.send(()).unwrap();
    let lines = flood.join().unwrap();
    tab.expect_state("note", &format!(r#""{lines}""#));
    assert!(
        tab.page["totals"][0].as_u64().unwrap() < lines / 4,
        "{}",
        tab.page
    );
}

#[test]
fn readers_that_are_stuck_or_gone_hold_up_nothing() {
    let project = Project::new();
    for is_gone in [false, true] {
        let ((stdout, stdout_end), (stderr, stderr_end)) =
            (std::io::pipe().unwrap(), std::io::pipe().unwrap());
        let mut command = project.command("run main.ron --no-open");
        let mut run = Process::spawn(command.stdout(stdout_end).stderr(stderr_end));
        let mut stderr = BufReader::new(stderr).lines().map(Result::unwrap);
        run.stderr
            .seen
            .extend(stderr.find(|line| line.starts_with("Preview")));
        let _kept = (!is_gone).then_some((stdout, stderr));
        run.write(&b"bad\n".repeat(5000));
        run.say(r#"{"count": 9}"#);
        Tab::open(&mut run).expect_picture(&project.picture(Panel::default(), 9));
        #[cfg(unix)]
        assert_eq!(run.signal("TERM"), Some(0));
    }
}

#[test]
fn a_value_that_a_property_cannot_take_is_reported_and_stops_nothing() {
    let project = Project::new();
    let (mut run, mut tab) = start(&project, "");
    run.say("{\"count\": [1]}\n{\"$go\": \"settings\"}");
    run.stdout.expect(r#"{"event": "error", "source": "app", "#);
    run.stderr.expect("main.ron:10:");
    run.say("{\"count\": 2}\n{\"$back\": true}");
    tab.expect_picture(&project.picture(Panel::default(), 2));
}

#[test]
fn lines_in_utf_16_are_read_with_or_without_a_byte_order_mark() {
    let project = Project::new();
    let orders: [fn(u16) -> [u8; 2]; 2] = [u16::to_le_bytes, u16::to_be_bytes];
    for (order, mark) in orders
        .into_iter()
        .flat_map(|it| [(it, "\u{FEFF}"), (it, "")])
    {
        let (mut run, mut tab) = start(&project, "");
        let mut write =
            |units: &[u16]| run.write(&Vec::from_iter(units.iter().copied().flat_map(order)));
        // Each of these characters has a line feed's byte in it.
        let text = format!("{mark}{{\"count\": 7}}\r\n\r\n{{\"$go\": \"上ਅĊ😀\"}}\r\n");
        write(&Vec::from_iter(text.encode_utf16()));
        write(&[0xD800, 0x0A]);
        write(&Vec::from_iter("{\"count\": 8}\n".encode_utf16()));
        let error = run.stdout.line();
        assert!(
            error.contains("上ਅĊ😀") && error.contains(r#""line": 3"#),
            "{error}"
        );
        run.stderr.expect("stdin line 4: this is not UTF-16");
        tab.expect_picture(&project.picture(Panel::default(), 8));
    }
}
