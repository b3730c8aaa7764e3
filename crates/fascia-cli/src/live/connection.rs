//! The panel that `fascia run` draws on: a simulated one, or a real one and its mirror.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fascia::transport::Transport;
use fascia::{Panel, Settings, Traffic};
use fascia_browser::{PreviewMode, Status};
use fascia_driver::{Location, SimTransport, Wiring};
use fascia_sim::{Fault, Simulator};

use crate::error::Result;
use crate::options::BAUD_RATES;
use crate::recording::Recorder;
use crate::simulated::shared_simulator;
use crate::{console, lock};

pub struct Connection {
    pub(super) wire: Wire,
    pub(super) transport: Box<dyn Transport>,
}

/// What is at the other end of a transport.
pub(super) struct Wire {
    /// The panel itself, or the mirror of a real one.
    pub simulator: Arc<Mutex<Simulator>>,
    panel: Panel,
    port: Option<String>,
    /// Whether it has a baud rate, as opposed to a clock.
    is_serial: bool,
    baud: Option<u32>,
    recorder: Option<Recorder>,
    start: Instant,
}

impl Connection {
    /// Opens a port, and detects the model unless one is given.
    pub fn open(
        settings: &Settings,
        location: Location,
        recorder: Option<Recorder>,
    ) -> Result<Self> {
        if location.model.is_none() {
            console::note(format_args!("Looking for a panel on {}.", location.port));
        }
        let (transport, model) = location.open_through(&|port| recorded(port, &recorder))?;
        let (panel, baud) = (Panel::of(model), transport.baud());
        let is_serial = transport.wiring() == Wiring::Serial;
        if let Some(recorder) = &recorder {
            recorder.note_panel(panel, baud, location.address.filter(|_| is_serial));
        }
        let wire = Wire {
            simulator: shared_simulator(settings, panel, None, None),
            panel,
            port: Some(transport.name()),
            is_serial,
            baud,
            recorder,
            start: Instant::now(),
        };
        Ok(Self { wire, transport })
    }

    pub fn simulate(
        settings: &Settings,
        panel: Panel,
        baud: Option<u32>,
        recorder: Option<Recorder>,
    ) -> Self {
        let simulator = shared_simulator(settings, panel, baud, None);
        let transport = recorded(Box::new(SimTransport::new(simulator.clone())), &recorder);
        if let Some(recorder) = &recorder {
            recorder.note_panel(panel, baud, None);
        }
        let wire = Wire {
            simulator,
            panel,
            port: None,
            is_serial: true,
            baud,
            recorder,
            start: Instant::now(),
        };
        Self { wire, transport }
    }
}

fn recorded(transport: Box<dyn Transport>, recorder: &Option<Recorder>) -> Box<dyn Transport> {
    match recorder {
        Some(recorder) => recorder.wrap(transport),
        None => transport,
    }
}

impl Wire {
    /// `settings`, with this model.
    pub fn complete(&self, settings: &Settings) -> Settings {
        settings.clone().panel(self.panel)
    }

    pub fn is_real(&self) -> bool {
        self.port.is_some()
    }

    /// The baud rate to count wire time at.
    pub fn rate(&self) -> u32 {
        self.baud.unwrap_or(self.panel.baud())
    }

    /// How long so many bytes really take.
    pub fn time_of(&self, bytes: usize) -> Duration {
        let at = |baud: u32| Duration::from_secs(10 * bytes as u64) / baud.max(1);
        self.baud.map_or(Duration::ZERO, at)
    }

    /// Another simulated panel, as chosen in the preview.
    pub fn replacement(
        &self,
        settings: &Settings,
        panel: &str,
        baud: Option<u32>,
    ) -> Result<Connection, String> {
        if self.port.is_some() {
            return Err("a real panel's model and baud rate cannot be changed from here".into());
        }
        if let Some(baud) = baud.filter(|baud| !BAUD_RATES.contains(&i64::from(*baud))) {
            return Err(format!("no panel runs at {baud} baud"));
        }
        let panel = panel.parse::<Panel>().map_err(|error| error.to_string())?;
        Ok(Connection::simulate(
            settings,
            panel,
            baud,
            self.recorder.clone(),
        ))
    }

    /// Runs on the mirror what a real panel has acknowledged.
    pub fn mirror(&self, traffic: &Traffic) {
        if self.port.is_some() {
            self.keep_time();
            let mut mirror = lock(&self.simulator);
            for command in traffic.commands() {
                mirror.write_raw(command.bytes());
                mirror.read_raw();
            }
        }
    }

    /// Lets the mirror's animations run. A simulated panel's clock follows its transport.
    pub fn keep_time(&self) {
        if self.port.is_some() {
            let mut mirror = lock(&self.simulator);
            let behind = self.start.elapsed().saturating_sub(mirror.now());
            mirror.advance(behind);
        }
    }

    /// A mirror's faults do not count, as it lacks what the real panel has in its flash.
    pub fn take_faults(&self) -> Vec<Fault> {
        let mut faults = lock(&self.simulator).take_faults();
        faults.retain(|_| self.port.is_none());
        faults
    }

    pub fn status(&self, title: &str) -> Status {
        let mode = match self.port {
            Some(_) => PreviewMode::Mirror,
            None => PreviewMode::Run,
        };
        let mut status = Status::new(mode, title, self.panel.model(), self.baud);
        status.port.clone_from(&self.port);
        status
    }
}

impl fmt::Display for Wire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.port {
            Some(port) if !self.is_serial => write!(f, "the {} at {port}", self.panel),
            Some(port) => write!(f, "the {} at {port}, {} baud", self.panel, self.rate()),
            None => write!(f, "a simulated {}", self.panel),
        }
    }
}
