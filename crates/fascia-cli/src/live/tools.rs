//! What a tab asks of the session: changes to the app, and the preview's tools.

use std::thread::{self, JoinHandle};

use fascia::Key;
use fascia_browser::{Choice, PageRequest, Status};

use super::connection::Connection;
use super::inspector::Inspector;
use super::others::Others;
use super::script_recorder::{AppSnapshot, ScriptRecorder};
use super::{LiveSession, events, input};
use crate::lock;

#[derive(Default)]
pub struct Tools {
    /// Set while a tab is open.
    pub inspector: Option<Inspector>,
    /// The pixel that the inspector points at.
    point: Option<(i32, i32)>,
    is_touched: bool,
    pub others: Others,
    recorder: Option<ScriptRecorder>,
    /// The thread that plays the last recording again.
    replay: Option<JoinHandle<(String, Vec<u8>)>>,
}

impl LiveSession {
    pub(super) fn take_requests(&mut self) {
        let Some(preview) = &self.preview else { return };
        for (request, answer) in preview.take_requests() {
            self.is_stale = true;
            answer.give(self.handle_request(request));
        }
    }

    /// Makes a change as the program does, so that a recording has it as a step of its own.
    pub(super) fn recorded<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let before = self
            .tools
            .recorder
            .as_ref()
            .map(|_| AppSnapshot::of(&self.app));
        let outcome = change(self);
        if let (Some(recorder), Some(before)) = (&mut self.tools.recorder, before) {
            recorder.changed(&before, &self.app);
        }
        outcome
    }

    /// The tools' part in each turn of the loop.
    pub(super) fn run_tools(&mut self) {
        let is_watched = self
            .preview
            .as_ref()
            .is_some_and(|preview| preview.is_watched());
        if !is_watched {
            self.tools.inspector = None;
            return;
        }
        self.tools
            .inspector
            .get_or_insert_with(|| Inspector::new(&self.app));
        if !self.tools.others.is_empty() {
            for event in self.recorded(|session| session.tools.others.step(&mut session.app)) {
                self.handle(&event);
            }
        }
        let (tools, Some(preview)) = (&mut self.tools, &self.preview) else {
            return;
        };
        tools.others.show(preview);
        if let Some(recorder) = &mut tools.recorder {
            recorder.watch(&self.app);
        }
        if let Some(Ok((script, film))) = tools
            .replay
            .take_if(|replay| replay.is_finished())
            .map(JoinHandle::join)
        {
            preview.show_recording(&script, &film);
        }
    }

    /// Adds what the tools show to `status`, and shows the nodes under the inspector.
    pub(super) fn show_tools(&mut self, status: &mut Status) {
        let (app, document) = (&self.app, self.app.scene().document());
        let choice = |current: &str, all: &mut dyn Iterator<Item = &str>| {
            (current.into(), all.map(String::from).collect())
        };
        status.choices = vec![
            choice(app.screen(), &mut document.screens().map(|(name, _)| name)),
            choice(app.theme(), &mut document.themes()),
            choice(app.language(), &mut document.languages()),
        ];
        status.is_recording = self.tools.recorder.is_some();
        if let (Some(preview), Some(inspector)) = (&self.preview, &mut self.tools.inspector) {
            let nodes = self.tools.point.map(|point| inspector.nodes(app, point));
            preview.show_nodes(&nodes.unwrap_or_default());
        }
    }

    fn handle_request(&mut self, request: PageRequest) -> Result<(), String> {
        let words = |error: fascia::Error| error.to_string();
        match request {
            PageRequest::Set { name, json } => {
                let value = input::parse(&json)?;
                self.recorded(|session| session.app.set(&name, &value))
                    .map_err(words)?;
                // The program on stdout would otherwise go on believing the old value.
                self.stdout.send(events::change(None, &name, &value));
            }
            PageRequest::Choose { what, name } => {
                let (event, choose): (_, fn(&mut _, &str) -> _) = match what {
                    Choice::Screen => ("screen", fascia::App::go),
                    Choice::Theme => ("theme", fascia::App::set_theme),
                    Choice::Language => ("language", fascia::App::set_language),
                };
                self.recorded(|session| choose(&mut session.app, &name))
                    .map_err(words)?;
                self.stdout.send(events::chosen(event, &name));
            }
            PageRequest::Key { name, down } => self.key(
                name.parse::<Key>().map_err(|error| error.to_string())?,
                down,
            ),
            PageRequest::Touch { panel: 0, at } => self.touch(at),
            PageRequest::Touch { panel, at } => self.tools.others.touch(panel - 1, at),
            PageRequest::Inspect(point) => self.tools.point = point,
            PageRequest::Compare(models) => self
                .tools
                .others
                .choose(&self.app, &models)
                .map_err(words)?,
            PageRequest::Record(_) if self.wire.is_real() => {
                return Err("touches on a real panel cannot be recorded".into());
            }
            PageRequest::Record(true) => self.start_recording(),
            PageRequest::Record(false) => self.end_recording(),
            PageRequest::Simulate { panel, baud } => self.simulate(&panel, baud)?,
        }
        Ok(())
    }

    fn key(&mut self, key: Key, is_down: bool) {
        if let Some(recorder) = &mut self.tools.recorder {
            recorder.key(&self.app, key, is_down);
        }
        match is_down {
            true => self.app.key_down(key),
            false => self.app.key_up(key),
        }
    }

    fn touch(&mut self, at: Option<(i32, i32)>) {
        if self.wire.is_real() || !self.app.panel().has_touch() {
            return;
        }
        if let Some(recorder) = &mut self.tools.recorder {
            recorder.touch(&self.app, at);
        }
        let was_touched = std::mem::replace(&mut self.tools.is_touched, at.is_some());
        fascia_browser::touch(&mut lock(&self.wire.simulator), at, !was_touched);
    }

    fn start_recording(&mut self) {
        self.tools.recorder = Some(ScriptRecorder::start(&mut self.app));
        if let Some(preview) = &self.preview {
            preview.show_recording("", &[]);
        }
    }

    fn end_recording(&mut self) {
        if let Some(recorder) = self.tools.recorder.take() {
            let replay = recorder.finish(&self.app, self.wire.complete(&self.settings));
            self.tools.replay = Some(thread::spawn(replay));
        }
    }

    fn simulate(&mut self, panel: &str, baud: Option<u32>) -> Result<(), String> {
        let Connection { wire, transport } = self.wire.replacement(&self.settings, panel, baud)?;
        // A script is for one model.
        self.end_recording();
        let moved = self.app.move_to(wire.complete(&self.settings), transport);
        moved.map_err(|error| error.to_string())?;
        if let Some(preview) = &self.preview {
            preview.show_simulator(&wire.simulator);
        }
        (self.wire, self.transfer, self.tools.inspector) = (wire, None, None);
        self.problems.start_over();
        Ok(())
    }
}
