//! The peak heap of a desktop app, from loading its layout to the last of many updates.
//!
//! Each app runs in a process of its own, so that its simulated panel does not count.

use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia::{App, Layout, Panel, Settings};
use fascia_driver::SimulatorServer;
use fascia_sim::Simulator;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const LABELS: [usize; 3] = [250, 500, 1000];
const COLUMNS: usize = 40;

fn main() -> fascia::Result<()> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    if let [flag, panel, port, layout] = &arguments[..]
        && flag == "--app"
    {
        return run(panel.parse().unwrap(), port, layout);
    }
    if !arguments.iter().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: String| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    let hello = save(
        "hello.ron",
        r#"Ui(screens: {"home": Text(text: "Hello")})"#.into(),
    );
    let walls = LABELS.map(|count| save(&format!("{count}.ron"), labels(count)));
    println!(
        "| Panel | \"Hello\" | Thermostat | A label, from 250 to 500 | From 500 to 1,000 |\n|---|--:|--:|--:|--:|"
    );
    for panel in [Panel::UNITFTS035, Panel::KIT320F, Panel::EDIP128] {
        let [least, thermostat] =
            [&hello, "layouts/thermostat.ron"].map(|layout| peak(panel, layout) / 1024);
        let peaks = walls.each_ref().map(|wall| peak(panel, wall));
        let each = [1, 2].map(|at| (peaks[at] - peaks[at - 1]) / (LABELS[at] - LABELS[at - 1]));
        println!(
            "| {panel} | {least} KB | {thermostat} KB | {} B | {} B |",
            each[0], each[1]
        );
    }
    Ok(())
}

/// Rows of labels, each with a state name of its own. All fit on 320 by 240 pixels.
fn labels(count: usize) -> String {
    let state = String::from_iter((0..count).map(|at| format!(r#""v{at}": 0, "#)));
    let label = |at: usize| format!(r#"Text(text: "{{v{at}}}"), "#);
    let row = |first: usize| {
        let labels = String::from_iter((first..count.min(first + COLUMNS)).map(label));
        format!("Row(height: 9, children: [{labels}]),\n")
    };
    let rows = String::from_iter((0..count).step_by(COLUMNS).map(row));
    format!(
        r#"Ui(state: {{{state}}}, screens: {{"main": Column(font: "mono", size: 8, children: [{rows}])}})"#
    )
}

fn peak(panel: Panel, layout: &str) -> usize {
    let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
    let server = SimulatorServer::on_loopback(simulator, 0).unwrap();
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--app", panel.name(), server.port(), layout])
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout)
        .trim()
        .parse()
        .unwrap()
}

/// Shows every screen, changes every whole number twice, and prints the peak.
fn run(panel: Panel, port: &str, layout: &str) -> fascia::Result<()> {
    const PATIENCE: Duration = Duration::from_secs(60);
    let mut app = App::new(
        Layout::load(layout)?,
        Settings::new().panel(panel).port(port),
    )?;
    let document = app.scene().document().clone();
    for (screen, _) in document.screens() {
        app.go(screen)?;
        app.flush(PATIENCE)?;
        for round in 1..=2 {
            for (name, value) in document.state() {
                value
                    .as_i64()
                    .map_or(Ok(()), |whole| app.set(name, whole + round))?;
            }
            app.flush(PATIENCE)?;
        }
    }
    println!("{}", HEAP.peak_usage());
    Ok(())
}
