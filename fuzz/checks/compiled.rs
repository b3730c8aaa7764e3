//! Unpacks a compiled layout and runs it as firmware would.
//!
//! The input's magic, version and checksum are replaced by good ones, or nothing would get past them.

use std::sync::Arc;
use std::time::Duration;

use fascia_backend::{Backend, Options};
use fascia_display::{Touch, TouchKind};
use fascia_doc::{Compiled, Document, Key};
use fascia_panel::{MODELS, Metrics, Model};
use fascia_portable::with_features;
use fascia_scene::{Scene, Target};

/// The bytes that `Compiled::seal` writes.
const SEAL: usize = 12;
/// How many screens are visited, and how many things are touched on each.
const TRIES: usize = 4;

/// Any bytes are refused, or run without a panic.
pub fn check(input: &[u8]) {
    let bytes = Compiled::seal(input.get(SEAL..).unwrap_or_default());
    let work = |bytes| {
        let Ok(compiled) = Compiled::new(bytes) else {
            return;
        };
        if let Ok(document) = compiled.document() {
            unpack_rows(&document);
            let model = compiled.panel().and_then(Model::find).unwrap_or(&MODELS[0]);
            with_features(super::FIRMWARE, || run(document, model));
        }
    };
    // SAFETY: `work` drops all that it unpacks.
    #[allow(unsafe_code)]
    unsafe {
        super::in_flash(&bytes, work);
    }
}

/// Reads what stays packed until a node is shown or touched.
fn unpack_rows(document: &Document) {
    for node in document.all_nodes() {
        for property in &node.properties {
            drop((
                property.value.names(),
                property.value.render(document.state()),
            ));
        }
        for argument in node.all_actions().iter().flat_map(|action| &action.args) {
            drop(argument.evaluate(document.state()));
        }
    }
}

fn run(document: Document, model: &'static Model) {
    let (document, metrics) = (Arc::new(document), Metrics::new(model));
    let Ok(scene) = Scene::new(document.clone(), Target::new(metrics.clone())) else {
        return;
    };
    let mut device = Device {
        scene,
        backend: fascia_backend::new(Options::new(metrics)),
        now: Duration::ZERO,
    };
    for (screen, _) in document.screens().take(TRIES) {
        drop(device.scene.go(screen));
        device.draw();
        device.operate();
    }
    drop(
        device
            .scene
            .set_theme(document.themes().last().unwrap_or_default()),
    );
    drop(
        device
            .scene
            .set_language(document.languages().last().unwrap_or_default()),
    );
    device.draw();
}

struct Device {
    scene: Scene,
    backend: Box<dyn Backend>,
    now: Duration,
}

impl Device {
    fn draw(&mut self) {
        self.now += Duration::from_millis(700);
        self.scene.update(self.now);
        let changes = self.scene.list_mut().take_changes();
        self.backend.update(self.scene.list(), &changes);
        drop((self.scene.take_events(), self.scene.take_diagnostics()));
    }

    fn operate(&mut self) {
        let live = self.scene.list().iter().filter(|(_, item)| item.is_live());
        for item in Vec::from_iter(live.map(|(id, _)| id).take(TRIES)) {
            for kind in [TouchKind::Press, TouchKind::Release] {
                self.scene.touch(Touch { item, kind }, self.now);
            }
        }
        for key in [Key::Down, Key::Ok] {
            self.scene.key_down(key, self.now);
            self.scene.key_up(key, self.now);
        }
        self.draw();
    }
}
