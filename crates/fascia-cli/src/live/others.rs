//! Other models beside the app's own panel, which show its state and change it too.

use std::sync::{Arc, Mutex};

use fascia::{App, Event, Panel, Settings};
use fascia_browser::{Camera, Preview};
use fascia_driver::SimTransport;
use fascia_sim::Simulator;

use crate::lock;
use crate::simulated::shared_simulator;

#[derive(Default)]
pub struct Others {
    panels: Vec<Other>,
    /// Whether the preview has yet to hear of a change.
    is_stale: bool,
}

struct Other {
    app: App,
    simulator: Arc<Mutex<Simulator>>,
    is_touched: bool,
    camera: Camera,
    png: Vec<u8>,
}

impl Others {
    pub fn is_empty(&self) -> bool {
        self.panels.is_empty()
    }

    /// Shows these models from now on, each once. On an error nothing changes.
    pub fn choose(&mut self, leader: &App, models: &[String]) -> fascia::Result<()> {
        let mut panels: Vec<Other> = Vec::new();
        for model in models {
            let panel: Panel = model.parse()?;
            if panels.iter().all(|other| other.app.panel() != panel) {
                panels.push(Other::new(leader, panel)?);
            }
        }
        *self = Self {
            panels,
            is_stale: true,
        };
        Ok(())
    }

    pub fn touch(&mut self, index: usize, at: Option<(i32, i32)>) {
        if let Some(other) = self.panels.get_mut(index) {
            let was_touched = std::mem::replace(&mut other.is_touched, at.is_some());
            fascia_browser::touch(&mut lock(&other.simulator), at, !was_touched);
        }
    }

    /// Steps each, and gives `leader` what their touches changed. Returns the events of those.
    pub fn step(&mut self, leader: &mut App) -> Vec<Event> {
        let mut events = Vec::new();
        for Other { app, .. } in &mut self.panels {
            let (scene, now) = app.scene_mut();
            // A layout that is too large for this model leaves it on the one before.
            let _ = scene.follow(leader.scene(), now);
            events.extend(
                app.step()
                    .into_iter()
                    .filter(|event| pass_on(event, leader)),
            );
        }
        events
    }

    pub fn show(&mut self, preview: &Preview) {
        for other in &mut self.panels {
            if let Some(picture) = other.camera.take_if_changed(&other.simulator) {
                (other.png, self.is_stale) = (picture.to_png(), true);
            }
        }
        if std::mem::take(&mut self.is_stale) {
            preview.show_others(
                self.panels
                    .iter()
                    .map(|other| (other.app.panel().name(), &other.png[..])),
            );
        }
    }
}

impl Other {
    fn new(leader: &App, panel: Panel) -> fascia::Result<Self> {
        let simulator = shared_simulator(&Settings::new(), panel, None, None);
        let transport = SimTransport::new(simulator.clone());
        let mut app = App::with_transport(leader.layout().clone(), panel, transport)?;
        // It is to follow the leader's clock, and not the system's.
        app.set_time(leader.scene().time())?;
        Ok(Self {
            app,
            simulator,
            is_touched: false,
            camera: Camera::default(),
            png: Vec::new(),
        })
    }
}

/// Does to `leader` what an event tells of, and says whether the program should hear of it.
fn pass_on(event: &Event, leader: &mut App) -> bool {
    match event {
        Event::Changed { id: None, path, .. }
            if leader
                .scene()
                .document()
                .inputs()
                .iter()
                .any(|input| input.name == *path) =>
        {
            false
        }
        Event::Changed { path, value, .. } => leader.set(path, value).is_ok(),
        Event::Screen { name, .. } => leader.go(name).is_ok(),
        Event::Theme { name, .. } => leader.set_theme(name).is_ok(),
        Event::Language { name, .. } => leader.set_language(name).is_ok(),
        Event::Emitted { .. }
        | Event::Pressed { .. }
        | Event::Released { .. }
        | Event::LongPressed { .. } => true,
        _ => false,
    }
}
