//! Compiled layouts, run with only the code that firmware would link.

mod typed;

use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia::transport::Transport;
use fascia::{Event, Panel};
use fascia_build::Compiler;
use fascia_doc::Document;
use fascia_driver::SimTransport;
use fascia_panel::Metrics;
use fascia_portable::with_features;
use fascia_runtime::Runtime;
use fascia_runtime::internal::Setup;
use fascia_sim::{Screenshot, Simulator};

/// Longer than any animation, and no multiple of a timer's period.
const PAUSE: Duration = Duration::from_millis(1730);

/// What a user sees after a step: the picture, the state, and the problems.
type Sight = (Screenshot, String, Vec<String>);

/// Visits each screen, and taps `taps` of its controls.
fn tour(
    panel: Panel,
    taps: usize,
    start: impl FnOnce(Box<dyn Transport>) -> Runtime<Box<dyn Transport>>,
) -> Vec<Sight> {
    let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
    let mut runtime = start(Box::new(SimTransport::new(simulator.clone())));
    let (mut now, mut sights) = (Duration::ZERO, Vec::new());
    let mut look = |runtime: &mut Runtime<_>| {
        let (end, mut problems) = (now + PAUSE, Vec::new());
        while now < end || !runtime.is_idle() && now < end + 20 * PAUSE {
            problems.extend(
                runtime
                    .step(now)
                    .into_iter()
                    .filter_map(|event| match event {
                        Event::Problem { error, .. } => Some(error.to_string()),
                        _ => None,
                    }),
            );
            let due = runtime.wake_at().min(now + Duration::from_millis(5));
            now = due.max(now + Duration::from_micros(500));
        }
        let mut simulator = simulator.lock().unwrap();
        assert_eq!(simulator.take_faults(), []);
        sights.push((
            simulator.picture(),
            format!("{:?}", runtime.scene().state()),
            problems,
        ));
    };
    let document = runtime.scene().document().clone();
    let mut random = fastrand::Rng::with_seed(1);
    for (screen, _) in document.screens() {
        runtime.go(screen).unwrap();
        look(&mut runtime);
        for _ in 0..taps {
            let items = runtime.scene().list().iter().map(|(_, item)| item);
            let live = Vec::from_iter(items.filter(|item| item.is_live()).map(|item| item.rect));
            let Some(rect) = random.choice(live) else {
                break;
            };
            (simulator.lock().unwrap()).tap(rect.x + rect.width / 2, rect.y + rect.height / 2);
            look(&mut runtime);
        }
    }
    sights
}

/// The first way in which firmware differs from the desktop.
fn difference(layout: &Path, panel: Panel, taps: usize) -> Option<String> {
    let document = Arc::new(Document::load(layout).unwrap());
    let output = Compiler::new().panel(panel.name()).output(layout).unwrap();
    let setup = Setup::new(Metrics::new(panel.model()));
    let desktop = tour(panel, taps, |port| {
        Runtime::hosted(document, setup, port).unwrap()
    });
    let firmware = with_features(output.features, || {
        tour(panel, taps, |port| {
            Runtime::new(output.bytes.leak(), port).unwrap()
        })
    });
    let mut steps = firmware.iter().zip(&desktop).enumerate();
    steps.find_map(|(step, (firmware, desktop))| {
        let what = match firmware.0.difference(&desktop.0) {
            _ if firmware.2.len() != desktop.2.len() => {
                format!("{:?}, not {:?}", firmware.2, desktop.2)
            }
            _ if firmware.1 != desktop.1 => format!("{}, not {}", firmware.1, desktop.1),
            difference => format!("{:?}", difference?),
        };
        let source = fs::read_to_string(layout).unwrap();
        Some(format!(
            "{what} at step {step} on the {panel}: {source:.300}\n"
        ))
    })
}

#[test]
fn the_thermostat_is_as_on_the_desktop_on_every_family() {
    let layout = Path::new("layouts/thermostat.ron");
    let found = crate::main_panels().filter_map(|panel| difference(layout, panel, 2));
    assert_eq!(String::from_iter(found), "");
}

#[test]
fn product_screens_are_as_on_the_desktop() {
    let cases = [
        ("layouts/boiler.ron", Panel::UNITFTS043),
        ("layouts/menu.ron", Panel::EDIP240),
        ("layouts/shelf-label.ron", Panel::ELABEL20),
        ("layouts/machine.ron", Panel::KIT320F),
        ("benches/workloads/coffee.ron", Panel::UNITFTS043),
        ("benches/workloads/compressor.ron", Panel::UNITFTS035),
    ];
    let found = cases.map(|(layout, panel)| difference(layout.as_ref(), panel, 2));
    assert_eq!(String::from_iter(found.into_iter().flatten()), "");
}

#[test]
fn the_snippets_of_the_docs_are_as_on_the_desktop() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut found) = (folder.path().join("snippet.ron"), String::new());
    for source in crate::docs::layouts_of_snippets(folder.path()) {
        fs::write(&path, source).unwrap();
        found.extend(difference(&path, Panel::UNITFTS028, 1));
        found.extend(difference(&path, Panel::EDIP128, 2));
    }
    assert!(found.is_empty(), "{found}");
}

#[test]
fn a_layout_runs_only_on_a_panel_that_it_was_compiled_for() {
    let compiler = Compiler::new().panel("edip128").panel("kit320f");
    let bytes: &[u8] = compiler.output("layouts/meter.ron").unwrap().bytes.leak();
    let start = |panel: Panel| {
        let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
        let port: Box<dyn Transport> = Box::new(SimTransport::new(simulator));
        Runtime::with_config(bytes, fascia_runtime::Config::new().panel(panel), port).map(drop)
    };
    assert!(start(Panel::KIT320F).is_ok());
    assert!(
        start(Panel::UNITFTS028)
            .unwrap_err()
            .to_string()
            .contains("panel")
    );
    let misspelt = Compiler::new().panel("edip12").output("layouts/meter.ron");
    assert!(
        misspelt
            .unwrap_err()
            .to_string()
            .contains("did you mean `edip128`?")
    );
}
