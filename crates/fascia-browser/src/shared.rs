//! What the command's thread and the tabs' threads share. It holds the present, and a short log.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex};

use fascia_sim::Simulator;
use serde::Serialize;
use serde_json::{Map, Value as Json, json};
use tungstenite::Bytes;

use super::viewer::Answer;
use super::{Frame, PageRequest, PreviewMode};
use crate::camera::Camera;
use crate::lock;

/// How many rows of the log are kept.
const MOST_ROWS: usize = 1000;

pub struct SharedState {
    notices: Mutex<Notices>,
    simulator: Mutex<Arc<Mutex<Simulator>>>,
    /// The last picture as a PNG, which all tabs share.
    picture: Mutex<(Camera, Bytes)>,
    mode: PreviewMode,
    requests: SyncSender<(PageRequest, Answer)>,
    on_input: Box<dyn Fn() + Send + Sync>,
    pub viewers: AtomicUsize,
}

/// Each notice and frame has the serial number of its pinning.
#[derive(Default)]
struct Notices {
    serial: u64,
    sections: BTreeMap<&'static str, (u64, Arc<Json>)>,
    frames: VecDeque<(u64, Arc<Frame>)>,
    rows: usize,
    total_frames: u64,
    total_bytes: u64,
}

impl SharedState {
    pub fn new(
        simulator: &Arc<Mutex<Simulator>>,
        mode: PreviewMode,
        requests: SyncSender<(PageRequest, Answer)>,
        on_input: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        Self {
            notices: Mutex::default(),
            simulator: simulator.clone().into(),
            picture: Mutex::default(),
            mode,
            requests,
            on_input: Box::new(on_input),
            viewers: AtomicUsize::new(0),
        }
    }

    pub fn is_watched(&self) -> bool {
        self.viewers.load(Ordering::Relaxed) > 0
    }

    pub fn replace_simulator(&self, simulator: &Arc<Mutex<Simulator>>) {
        *lock(&self.simulator) = simulator.clone();
    }

    /// Replaces one section of the page.
    pub fn publish(&self, section: &'static str, content: impl Serialize) {
        let content = Arc::new(json!(content));
        let notices = &mut *lock(&self.notices);
        if (notices.sections.get(section)).is_none_or(|(_, old)| *old != content) {
            notices.serial += 1;
            notices.sections.insert(section, (notices.serial, content));
        }
    }

    pub fn log(&self, frame: Frame) {
        let notices = &mut *lock(&self.notices);
        notices.serial += 1;
        notices.rows += frame.rows();
        notices.total_frames += 1;
        notices.total_bytes += frame.bytes() as u64;
        notices.frames.push_back((notices.serial, frame.into()));
        while notices.rows > MOST_ROWS
            && let Some((_, oldest)) = notices.frames.pop_front()
        {
            notices.rows -= oldest.rows();
        }
    }

    /// What was published after the serial number `seen`, which moves on.
    pub fn news(&self, seen: &mut u64) -> Map<String, Json> {
        let notices = lock(&self.notices);
        let since = std::mem::replace(seen, notices.serial);
        if since == notices.serial {
            return Map::new();
        }
        let (sections, frames) = (notices.sections.clone(), notices.frames.clone());
        let totals = [notices.total_frames, notices.total_bytes];
        drop(notices);
        let sections = sections.iter().filter(|(_, (serial, _))| *serial > since);
        let frames = frames.iter().filter(|(serial, _)| *serial > since);
        let frames = Vec::from_iter(frames.map(|(_, frame)| &**frame));
        sections
            .map(|(name, (_, content))| (*name, Json::clone(content)))
            .chain([("frames", json!(frames)), ("totals", json!(totals))])
            .map(|(name, content)| (name.into(), content))
            .collect()
    }

    /// The panel as a PNG.
    pub fn picture(&self) -> Bytes {
        let simulator = lock(&self.simulator).clone();
        let (camera, png) = &mut *lock(&self.picture);
        if let Some(picture) = camera.take_if_changed(&simulator) {
            *png = picture.to_png().into();
        }
        png.clone()
    }

    /// A finger comes down on the panel or moves to `at`, or with `None` lifts.
    pub fn touch(&self, at: Option<(i32, i32)>, is_new: bool) {
        match self.mode {
            // The app's thread does it, so that it can tell a recording what was there.
            PreviewMode::Run => self.ask(PageRequest::Touch { panel: 0, at }, Answer::default()),
            PreviewMode::Mirror => {}
            PreviewMode::Sim => {
                let simulator = lock(&self.simulator).clone();
                crate::touch(&mut lock(&simulator), at, is_new);
                (self.on_input)();
            }
        }
    }

    /// Waits while too many requests do.
    pub fn ask(&self, request: PageRequest, answer: Answer) {
        if self.requests.send((request, answer)).is_ok() {
            (self.on_input)();
        }
    }
}
