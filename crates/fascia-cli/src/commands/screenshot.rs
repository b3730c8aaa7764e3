//! `fascia screenshot`.

use std::path::PathBuf;

use clap::Args;
use fascia::testing;

use crate::console;
use crate::error::{CliError, Result};
use crate::options::PortOptions;
use crate::simulated::write_png;

/// Save a picture of what a real panel shows
///
/// The eLABEL cannot do this. A KIT takes 81 seconds at 9600 baud.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia screenshot --port /dev/ttyACM0 -o panel.png")]
pub struct ScreenshotArgs {
    #[command(flatten)]
    port: PortOptions,
    /// The PNG file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl ScreenshotArgs {
    pub fn run(self) -> Result {
        let (transport, model) = self.port.open()?;
        let mut bar = None;
        let mut progress = |done, total| console::show_transfer(&mut bar, done, total);
        let picture = fascia_doctor::screenshot(transport, model, &mut progress)
            .map_err(|error| CliError::Message(error.to_string()))?;
        let (width, height) = picture.dimensions();
        write_png(
            &self.output,
            &testing::Screenshot::from_rgb(width, height, picture.into_raw()),
        )
    }
}
