//! The preview of a simulator whose app it knows nothing of.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia_driver::{SimTransport, Transport};
use fascia_sim::{Fault, Simulator};

use crate::{Frame, Preview, PreviewMode, Problem, Status, lock};

/// How many of the latest faults the page lists.
const MOST_FAULTS: usize = 5;

/// Keeps a page's commands and problems equal to what a simulator has read.
pub struct Monitor {
    preview: Preview,
    simulator: Arc<Mutex<Simulator>>,
    faults: VecDeque<Problem>,
}

impl Monitor {
    /// A monitor of the simulator that `preview` shows.
    pub fn new(preview: Preview, simulator: Arc<Mutex<Simulator>>) -> Self {
        Self {
            preview,
            simulator,
            faults: VecDeque::new(),
        }
    }

    /// Shows the commands since the last call, and the faults that its caller has taken.
    pub fn update(&mut self, new_faults: &[Fault]) {
        for fault in new_faults {
            self.faults.push_front(Problem::error(fault));
            self.faults.truncate(MOST_FAULTS);
        }
        if !new_faults.is_empty() {
            self.preview.show_problems(self.faults.iter());
        }
        let mut simulator = lock(&self.simulator);
        let commands = simulator.take_commands();
        let baud = simulator.options().baud.unwrap_or(simulator.model().baud);
        drop(simulator);
        if !commands.is_empty() {
            let commands = commands.iter().map(|it| (&it.text, it.bytes));
            self.preview.log(Frame::unframed(commands, baud));
        }
        for (_, answer) in self.preview.take_requests() {
            answer.give(Err(
                "this page shows only a panel, and has no app to ask".into()
            ));
        }
    }
}

/// A cable to a simulated panel that shows in the browser.
pub struct PreviewTransport {
    cable: SimTransport,
    monitor: Monitor,
}

impl PreviewTransport {
    /// Serves the page of `simulator` on any free port.
    pub fn serve(simulator: Simulator, title: &str) -> io::Result<Self> {
        let baud = simulator.options().baud;
        let status = Status::new(PreviewMode::Sim, title, simulator.model(), baud);
        let simulator = Arc::new(Mutex::new(simulator));
        let preview = Preview::serve(0, &simulator, &status, || {})?;
        Ok(Self {
            cable: SimTransport::new(simulator.clone()),
            monitor: Monitor::new(preview, simulator),
        })
    }

    /// The page.
    pub fn preview(&self) -> &Preview {
        &self.monitor.preview
    }
}

impl Transport for PreviewTransport {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.cable.write(bytes)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.cable.read(buffer)
    }

    fn name(&self) -> String {
        self.cable.name()
    }

    fn baud(&self) -> Option<u32> {
        self.cable.baud()
    }

    fn advance(&mut self, now: Duration) {
        self.cable.advance(now);
        let faults = lock(&self.monitor.simulator).take_faults();
        self.monitor.update(&faults);
    }
}
