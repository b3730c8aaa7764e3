//! `fascia run`.

use std::path::PathBuf;

use clap::Args;
use fascia::persist::FileStore;
use fascia::{Layout, Panel};
use fascia_driver::Location;

use crate::error::{CliError, Result};
use crate::live::{Connection, LiveSession};
use crate::options::{DrawingOptions, address, baud_rate};
use crate::preview::PreviewOptions;
use crate::recording::Recorder;
use crate::{console, stop};

/// Show a layout on a panel or in the browser, and reload it on save
///
/// Each JSON object on a line of stdin sets state, and each event is a JSON line on stdout. It
/// goes on after stdin ends, until Ctrl-C.
#[derive(Args)]
#[command(after_help = r#"Examples:
  fascia run main.ron
  fascia run main.ron --panel edip128 --baud 9600
  fascia run main.ron --port /dev/ttyACM0
  fascia run main.ron --port /dev/i2c-1 --address 0x6F
  fascia run main.ron --port auto --profile safe --record session.jsonl
  echo '{"speed": 80}' | fascia run main.ron"#)]
pub struct RunArgs {
    /// The layout's RON file
    layout: PathBuf,
    /// The panel's serial port, `auto` to find it by its USB id, tcp://HOST:PORT, or on Linux
    /// /dev/spidevB.C or /dev/i2c-N [default: a simulated panel]
    #[arg(long, value_name = "DEVICE")]
    port: Option<String>,
    /// The panel's address on RS-485, or in 7 bits on I2C [default on I2C: 0x6F]
    #[arg(long, value_name = "N", requires = "port", value_parser = address)]
    address: Option<u8>,
    /// The baud rate, or the clock of SPI or I2C in Hz [default: the panel's; a simulated wire takes
    /// no time]
    #[arg(short, long, visible_alias = "clock", value_name = "N", value_parser = baud_rate())]
    baud: Option<u32>,
    /// Save all bytes both ways with their times, for `fascia replay` or a bug report
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Keep the values that the layout names in `persist` in this file
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    #[command(flatten)]
    drawing: DrawingOptions,
    #[command(flatten)]
    preview: PreviewOptions,
}

impl RunArgs {
    pub fn run(self) -> Result {
        stop::catch_signals()?;
        let layout = Layout::load(&self.layout)?;
        let own = std::fs::canonicalize(&self.layout).ok();
        for (option, path) in [("--state", &self.state), ("--record", &self.record)] {
            if path
                .as_ref()
                .is_some_and(|path| std::fs::canonicalize(path).is_ok_and(|path| Some(path) == own))
            {
                return Err(CliError::Message(format!(
                    "{option} names the layout, which it would replace"
                )));
            }
        }
        let settings = self.drawing.settings()?;
        let panel = settings.named_panel();
        let recorder = self.record.as_deref().map(Recorder::create).transpose()?;
        let connection = match &self.port {
            Some(port) => {
                let location = Location {
                    port,
                    address: self.address,
                    model: panel.map(Panel::model),
                    baud: self.baud,
                };
                Connection::open(&settings, location, recorder)?
            }
            None => Connection::simulate(&settings, panel.unwrap_or_default(), self.baud, recorder),
        };
        console::never_wait();
        let title = self.layout.display().to_string();
        let store = self.state.map(FileStore::new);
        LiveSession::start(title, layout, store, settings, connection, &self.preview)?.run();
        Ok(())
    }
}
