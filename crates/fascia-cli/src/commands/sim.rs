//! `fascia sim`.

use std::path::PathBuf;

use clap::Args;
use fascia::Settings;
use fascia_panel::Framing;

use crate::error::{CliError, Result};
use crate::options::{PanelOption, ProfileOption, baud_rate};
use crate::preview::PreviewOptions;
use crate::simulated::shared_simulator;
use crate::{sim_server, stop};

/// Serve a simulated panel on a pseudo-terminal or a TCP port, for any program to open
///
/// The first line of stdout is the port's name, and the panel's faults go to stderr. On stdin,
/// `tap X Y`, `press X Y`, `drag X Y` and `release` touch it, in pixels from the top left,
/// `digital PIN 0|1` and `analog CHANNEL MILLIVOLTS` set its inputs, and `reset` restarts it. It
/// goes on after stdin ends, until Ctrl-C.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia sim
  fascia sim --listen 4001
  fascia sim --panel edip128 --baud 9600 --screenshot panel.png --no-open")]
pub struct Sim {
    #[command(flatten)]
    model: PanelOption,
    /// Take as long as a wire at this baud rate would [default: no time]
    #[arg(short, long, value_name = "N", value_parser = baud_rate())]
    baud: Option<u32>,
    /// Answer only when this RS-485 address is selected
    #[arg(long, value_name = "N")]
    address: Option<u8>,
    /// Listen on this TCP port of 127.0.0.1, or on any that is free [default: a pseudo-terminal,
    /// except on Windows]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "0")]
    listen: Option<u16>,
    #[command(flatten)]
    profile: ProfileOption,
    /// A PNG file to keep equal to the screen
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
    #[command(flatten)]
    preview: PreviewOptions,
}

impl Sim {
    pub fn run(self) -> Result {
        stop::catch_signals()?;
        let settings = self.model.panel.map(Settings::from).unwrap_or_default();
        let settings = self.profile.apply(settings)?;
        let panel = settings.named_panel().unwrap_or_default();
        if self.address.is_some() && panel.model().framing == Framing::None {
            let message = format!("the {panel} has no address and needs a port of its own");
            return Err(CliError::Message(message));
        }
        let simulator = shared_simulator(&settings, panel, self.baud, self.address);
        sim_server::serve(&simulator, self.listen, self.screenshot, &self.preview)
    }
}
