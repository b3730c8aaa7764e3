//! The time from an edit to its diagnostics, on a layout of 2,000 lines.
//!
//! The server is the real one, with the messages handed over in memory and not through a pipe.

use std::error::Error;
use std::fmt::Write;
use std::time::{Duration, Instant};
use std::{fs, thread};

use fascia::Settings;
use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

const LINES: usize = 2_000;
const EDITS: usize = 60;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (path, text) = (folder.path().join("main.ron"), layout()?);
    fs::write(&path, &text)?;
    let path = path.display().to_string().replace('\\', "/");
    let uri = format!("file:///{}", path.trim_start_matches('/'));
    let (editor, server) = Connection::memory();
    thread::spawn(move || fascia_lsp::serve(&server, Settings::new()));
    let initialize = Request::new(0.into(), "initialize".into(), json!({"capabilities": {}}));
    editor.sender.send(initialize.into())?;
    let document = json!({"uri": uri, "version": 0, "languageId": "ron", "text": text});
    exchange(&editor, "didOpen", json!({"textDocument": document}))?;

    let (lines, size) = (text.lines().count(), text.len() / 1000);
    println!("From an edit to its diagnostics: {lines} lines, {size} kB, {EDITS} edits each");
    println!(
        "{:<22}{:>10}{:>10}{:>10}",
        "the edit leaves", "median", "slowest", "mean CPU"
    );
    let mut version = 0;
    for (outcome, edit, problems) in [
        ("no mistake", "Zone # ", 0),
        ("an unknown name", "{zone#} ", 1),
        ("a syntax error", "\" # ", 1),
    ] {
        let (mut times, before) = (Vec::new(), cpu_time());
        for number in 0..EDITS {
            version += 1;
            let edited = text.replacen("Zone 20 ", &edit.replace('#', &number.to_string()), 1);
            let document = json!({"uri": uri, "version": version});
            let params = json!({"textDocument": document, "contentChanges": [{"text": edited}]});
            let start = Instant::now();
            let report = exchange(&editor, "didChange", params)?;
            times.push(start.elapsed());
            assert_eq!(
                report["diagnostics"].as_array().map(Vec::len),
                Some(problems),
                "{report}"
            );
        }
        times.sort();
        let cpu = cpu_time()
            .zip(before)
            .map(|(after, before)| (after - before) / EDITS as u32);
        let cpu = cpu.map_or("unknown".into(), |cpu| format!("{cpu:.1?}"));
        println!(
            "{outcome:<22}{:>10.1?}{:>10.1?}{cpu:>10}",
            times[EDITS / 2],
            times[EDITS - 1]
        );
    }
    Ok(())
}

/// The processor time of all threads so far, which other programs hardly change. Linux only.
fn cpu_time() -> Option<Duration> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    let ticks: Option<u64> = user_and_system.map(|ticks| ticks.parse::<u64>().ok()).sum();
    Some(Duration::from_millis(ticks? * 10))
}

/// Tells the server of a change, and waits for its report.
fn exchange(editor: &Connection, method: &str, params: Value) -> Outcome<Value> {
    let method = format!("textDocument/{method}");
    editor.sender.send(Notification { method, params }.into())?;
    loop {
        if let Message::Notification(report) = editor.receiver.recv()? {
            return Ok(report.params);
        }
    }
}

/// Screens of controls, with about one node to a line, in two languages.
fn layout() -> Outcome<String> {
    const FRAME: usize = 14;
    const PER_SCREEN: usize = 20;
    let (mut state, mut screens) = (String::new(), String::new());
    let count = (LINES - FRAME).div_ceil(PER_SCREEN);
    for n in 0..count {
        let next = (n + 1) % count;
        writeln!(
            state,
            r#"        "temp{n}": 21.5, "target{n}": 22, "on{n}": true,"#
        )?;
        writeln!(
            screens,
            r#"        "zone{n}": Column(padding: "gap", gap: 4, children: [
            Row(align: Center, gap: "gap", children: [
                Text(text: "Zone {n} ", class: "heading", grow: 1),
                Text(text: "{{temp{n}:.1}} °C", color: "{{if(temp{n} > target{n}, 'danger', 'text')}}"),
            ]),
            Bar(value: "{{temp{n}}}", min: 0, max: 40),
            Use(component: "setting", with: {{"label": "{{t('target')}}"}}, children: [
                Slider(id: "target", bind: "target{n}", min: 5, max: 30, grow: 1),
            ]),
            Switch(id: "on", text: "{{t('heating')}}", bind: "on{n}"),
            If(when: "{{on{n} && temp{n} < target{n}}}", children: [
                Text(text: "{{target{n} - temp{n}:.1}} K", class: "caption"),
            ]),
            Spacer(),
            Row(gap: "gap", children: [
                Button(id: "back", text: "{{t('back')}}", grow: 1, on_press: Back),
                Button(id: "next", text: "{{t('next')}}", class: "primary", grow: 1, on_press: Go("zone{next}")),
            ]),
        ]),"#
        )?;
    }
    Ok(format!(
        r#"Ui(
    translations: {{
        "en": {{"target": "Target", "heating": "Heating", "back": "Back", "next": "Next"}},
        "de": {{"target": "Soll", "heating": "Heizung", "back": "Zurück", "next": "Weiter"}},
    }},
    components: {{
        "setting": Component(params: {{"label": ""}}, body:
            Row(gap: "gap", align: Center, children: [Text(text: "{{label}}", width: 70), Slot()])),
    }},
    state: {{
{state}    }},
    screens: {{
{screens}    }},
)
"#
    ))
}
