//! Tests that cross the crates, written against the public API.
mod animation;
mod app;
mod bus;
mod bytes;
mod compiled;
mod docs;
mod findings;
mod frozen;
#[path = "../frozen/1/program.rs"]
mod frozen_1;
mod graphics;
mod hardware;
mod hostile;
mod layouts;
mod noise;
mod operating;
mod property;
#[cfg(unix)]
mod serial;
mod traffic;
mod unitfts_budgets;
mod values;
mod widgets;
mod widgets_of_a_program;

/// A layout with this `state` and one screen, which is a column of `nodes`.
fn column(state: &str, nodes: &str) -> fascia::Layout {
    let text = format!(
        r#"Ui(state: {{{state}}}, screens: {{"main": Column(padding: 2, children: [{nodes}])}})"#
    );
    fascia::Layout::parse(&text).unwrap()
}

/// Plays the steps of a script, which must pass.
#[track_caller]
fn play(harness: &mut fascia::testing::Harness, steps: &str) {
    let script = fascia::testing::Script::parse(&format!("[{steps}]")).unwrap();
    if let Err(error) = harness.play(&script) {
        panic!("on the {}: {error}", harness.panel());
    }
}

/// Plays `steps` in each dialect. The panel must then be as a fresh draw.
#[track_caller]
fn play_on_both(layout: &fascia::Layout, steps: &str) -> [fascia::testing::Harness; 2] {
    [fascia::Panel::UNITFTS028, fascia::Panel::EDIP128].map(|panel| {
        let mut harness = fascia::testing::Harness::new(layout.clone(), panel).unwrap();
        play(&mut harness, steps);
        harness.verify().unwrap();
        harness
    })
}

/// What has gone wrong since the events were last taken.
fn problems(harness: &mut fascia::testing::Harness) -> Vec<String> {
    let problem = |event| match event {
        fascia::Event::Problem { error, .. } => Some(error.to_string()),
        _ => None,
    };
    harness
        .take_events()
        .into_iter()
        .filter_map(problem)
        .collect()
}

/// The models that differ from another mainly in size. They get few seeds, and not every sweep.
const SISTERS: [fascia::Panel; 5] = {
    use fascia::Panel;
    [
        Panel::EDIP160,
        Panel::EDIP320,
        Panel::EDIPTFT43,
        Panel::EDIPTFT57,
        Panel::EDIPTFT70,
    ]
};

/// Every model but the [`SISTERS`].
fn main_panels() -> impl Iterator<Item = fascia::Panel> {
    fascia::Panel::all().filter(|panel| !SISTERS.contains(panel))
}

/// How many seeds a random test takes: `FASCIA_SEEDS`, or `usual`. They start at `FASCIA_FIRST_SEED`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let read = |name, usual| std::env::var(name).map_or(usual, |count| count.parse().unwrap());
    let first = read("FASCIA_FIRST_SEED", 0);
    first..first + read("FASCIA_SEEDS", usual)
}
