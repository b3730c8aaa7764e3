//! `fascia render`.

use std::path::PathBuf;
use std::{fs, io};

use clap::Args;
use fascia::testing::Step;

use crate::error::{CliError, Result};
use crate::film::Film;
use crate::options::Rehearsal;
use crate::simulated::{report_faults, write_png};

/// Save a picture of the simulated panel
///
/// Animations run to their end first, unless the script ends with a Wait or a Press.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia render main.ron -o main.png
  fascia render main.ron --panel edip128 --script steps.ron --zoom 4 -o small.png")]
pub struct Render {
    #[command(flatten)]
    rehearsal: Rehearsal,
    /// The PNG file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Draw each pixel as a square of this many
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=16))]
    zoom: u32,
    /// Save the whole run of the script, as an animated PNG
    #[arg(long)]
    animated: bool,
}

impl Render {
    pub fn run(self) -> Result {
        let (mut is_timed, mut film) = (false, self.animated.then(Film::default));
        let mut harness = self.rehearsal.play_with(
            |harness, step| match &mut film {
                Some(film) => film.play(harness, step),
                None => harness.play_step(step),
            },
            |_, step| {
                is_timed = step.is_some_and(Step::marks_a_moment);
                Ok(())
            },
        )?;
        if !is_timed {
            harness.finish_animations()?;
        }
        match film {
            Some(film) => (film
                .finish(&mut harness, self.zoom)
                .map_err(io::Error::other))
            .and_then(|file| fs::write(&self.output, file))
            .map_err(CliError::file("write", &self.output))?,
            None => write_png(&self.output, &harness.picture().zoom(self.zoom))?,
        }
        report_faults(&harness.simulator())
    }
}
