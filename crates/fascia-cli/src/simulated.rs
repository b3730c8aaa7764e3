//! What the commands do with a simulated panel: make one, save its picture, list its faults.

use std::path::Path;
use std::sync::{Arc, Mutex};

use fascia::testing::Screenshot;
use fascia::{Panel, Settings};
use fascia_sim::Simulator;

use crate::console;
use crate::error::{CliError, Result};

/// A simulated panel. Without a baud rate its wire takes no time.
pub fn simulator(
    settings: &Settings,
    panel: Panel,
    baud: Option<u32>,
    address: Option<u8>,
) -> Simulator {
    let options = fascia_sim::Options {
        baud,
        address,
        quirks: fascia::testing::quirks(&settings.clone().panel(panel)),
        ..Default::default()
    };
    Simulator::with_options(panel.model(), options)
}

/// The same for several threads.
pub fn shared_simulator(
    settings: &Settings,
    panel: Panel,
    baud: Option<u32>,
    address: Option<u8>,
) -> Arc<Mutex<Simulator>> {
    Arc::new(simulator(settings, panel, baud, address).into())
}

pub fn write_png(path: &Path, picture: &Screenshot) -> Result {
    std::fs::write(path, picture.to_png()).map_err(CliError::file("write", path))
}

/// Lists a simulator's faults on stderr, and fails if it has any.
pub fn report_faults(simulator: &Simulator) -> Result {
    simulator.faults().iter().for_each(console::fault);
    if simulator.faults().is_empty() {
        Ok(())
    } else {
        Err(CliError::Reported)
    }
}
