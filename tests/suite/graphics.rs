//! Pictures, shapes, charts, QR codes and fonts, from a layout to the simulated panel.

mod artwork;
mod canvas;
mod charts;
mod files;
mod instruments;
mod shapes;
mod text;
mod updates;

use fascia::testing::Harness;
use fascia::{Layout, Panel, Settings};

const LOGO: &[u8] = include_bytes!("../../layouts/assets/logo.png");
const GEAR: &[u8] = include_bytes!("../../layouts/assets/gear.svg");

/// One panel of each family.
fn panels() -> [Panel; 4] {
    ["unitfts028", "edip128", "elabel20", "kit320f"].map(panel)
}

fn panel(name: &str) -> Panel {
    name.parse().unwrap()
}

/// A layout beside `logo.png`, `gear.svg`, `serif.ttf` and `more`.
fn layout_with(text: &str, more: &[(&str, &[u8])]) -> Layout {
    let files = [
        ("ui.ron", text.as_bytes()),
        ("logo.png", LOGO),
        ("gear.svg", GEAR),
        ("serif.ttf", dejavu::serif::regular()),
    ];
    Layout::embedded("ui.ron", &[&files, more].concat()).unwrap_or_else(|error| panic!("{error}"))
}

fn start(text: &str, settings: impl Into<Settings>) -> Harness {
    Harness::new(layout_with(text, &[]), settings).unwrap()
}

/// The commands since the last call that start with `code`.
fn count(harness: &mut Harness, code: &str) -> usize {
    harness.settle().unwrap();
    let traffic = harness.take_traffic();
    let commands = traffic.commands().iter();
    commands
        .filter(|command| command.bytes().starts_with(code.as_bytes()))
        .count()
}

/// The bytes since the last call.
fn bytes(harness: &mut Harness) -> usize {
    harness.settle().unwrap();
    harness.take_traffic().bytes()
}
