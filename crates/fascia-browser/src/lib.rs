//! The browser preview: a page on the loopback address that shows a simulator and touches it.
//!
//! It serves `App::preview` and the `fascia` command, and is no promise.
//!
//! The owner's thread only writes to a `SharedState`. Each tab has a thread that reads it
//! at the tab's pace, so no tab can hold up the panel.

mod camera;
mod http;
mod messages;
mod monitor;
mod shared;
mod viewer;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::{env, io, thread};

use data_encoding::BASE64;
use fascia_doc::Value;
use fascia_driver::lock;
use fascia_sim::Simulator;

pub use self::camera::Camera;
pub use self::messages::{Choice, Frame, InspectedNode, PageRequest, PreviewMode, Problem, Status};
pub use self::monitor::{Monitor, PreviewTransport};
use self::shared::SharedState;
pub use self::viewer::Answer;

/// How many requests may wait for the owner's thread.
const MOST_REQUESTS: usize = 32;
/// How many problems the page lists.
const MOST_PROBLEMS: usize = 20;

/// The page of one simulator. It is served until the process ends.
pub struct Preview {
    shared: Arc<SharedState>,
    requests: Receiver<(PageRequest, Answer)>,
    url: String,
}

/// Puts a finger on a pixel if it `is_new`, or else moves it there. With `None` it lifts.
pub fn touch(panel: &mut Simulator, at: Option<(i32, i32)>, is_new: bool) {
    match at {
        Some((x, y)) if is_new => panel.press(x, y),
        Some((x, y)) => panel.drag(x, y),
        None => panel.release(),
    }
}

/// Opens a page. Without a desktop it does nothing, as the system may start a text browser.
pub fn open_browser(url: String) {
    let signs = ["DISPLAY", "WAYLAND_DISPLAY", "WSL_DISTRO_NAME", "BROWSER"];
    if cfg!(any(windows, target_os = "macos")) || signs.iter().any(|it| env::var_os(it).is_some()) {
        thread::spawn(move || open::that_detached(url));
    }
}

impl Preview {
    /// Serves the page on a TCP port of 127.0.0.1, or with 0 on any that is free. `on_input` is
    /// called after each touch and request.
    pub fn serve(
        port: u16,
        simulator: &Arc<Mutex<Simulator>>,
        status: &Status,
        on_input: impl Fn() + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let (sender, requests) = mpsc::sync_channel(MOST_REQUESTS);
        let shared = Arc::new(SharedState::new(simulator, status.mode, sender, on_input));
        let preview = Self {
            shared: shared.clone(),
            requests,
            url: format!("http://{}/", listener.local_addr()?),
        };
        preview.show_status(status);
        thread::spawn(move || http::serve(&listener, &shared));
        Ok(preview)
    }

    /// The page's address.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Opens the page, if the machine has a desktop and a browser.
    pub fn open_browser(&self) {
        open_browser(self.url.clone());
    }

    /// Whether any tab is open.
    pub fn is_watched(&self) -> bool {
        self.shared.is_watched()
    }

    /// What tabs have asked for since the last call.
    pub fn take_requests(&self) -> Vec<(PageRequest, Answer)> {
        self.requests.try_iter().take(MOST_REQUESTS).collect()
    }

    /// Shows another simulator from now on.
    pub fn show_simulator(&self, simulator: &Arc<Mutex<Simulator>>) {
        self.shared.replace_simulator(simulator);
    }

    /// Replaces what the page's header says.
    pub fn show_status(&self, status: &Status) {
        self.shared.publish("status", status);
    }

    /// Replaces the app's state.
    pub fn show_state(&self, state: &Value) {
        self.shared.publish("state", messages::state(state));
    }

    /// Replaces the list of problems.
    pub fn show_problems<'a>(&self, problems: impl Iterator<Item = &'a Problem>) {
        let problems = Vec::from_iter(problems.take(MOST_PROBLEMS));
        self.shared.publish("problems", problems);
    }

    /// Replaces the nodes under the inspector, the innermost first.
    pub fn show_nodes(&self, nodes: &[InspectedNode]) {
        self.shared.publish("nodes", nodes);
    }

    /// Replaces the panels that stand beside the app's own: the model and a PNG of each.
    pub fn show_others<'a>(&self, panels: impl Iterator<Item = (&'a str, &'a [u8])>) {
        let panels = panels.map(|(model, png)| (model, BASE64.encode(png)));
        self.shared.publish("others", Vec::from_iter(panels));
    }

    /// Replaces the last recording: its script, and an animated PNG of it. The page offers both
    /// as downloads, so nothing here writes a file.
    pub fn show_recording(&self, script: &str, film: &[u8]) {
        self.shared
            .publish("recording", (script, BASE64.encode(film)));
    }

    /// Adds a frame to the list of commands.
    pub fn log(&self, frame: Frame) {
        self.shared.log(frame);
    }
}
