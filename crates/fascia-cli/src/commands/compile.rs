//! `fascia compile`.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use fascia::Panel;
use fascia_build::{Compiler, Error};
use fascia_doc::Document;

use crate::console;
use crate::error::{CliError, Result};

/// Compile a layout for firmware, and tell the flash and RAM that it needs
///
/// A firmware project does the same in its build script, with the crate fascia-build.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia compile main.ron --panel edip128
  fascia compile main.ron --panel unitfts028 --rotate 90 -o main.fascia")]
pub struct Compile {
    /// The layout's RON file
    layout: PathBuf,
    /// A panel model to compile for, or several; without one, every model
    #[arg(short, long, value_name = "MODEL")]
    panel: Vec<Panel>,
    /// Turn the picture clockwise: 0, 90, 180 or 270
    #[arg(long, value_name = "DEGREES", default_value_t = 0)]
    rotate: u16,
    /// The file to write the compiled layout to
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Exit with 1 on a warning too
    #[arg(long)]
    strict: bool,
}

impl Compile {
    pub fn run(self) -> Result {
        let document = Arc::new(Document::load(&self.layout).map_err(fascia::Error::from)?);
        let compiler = Compiler::new().rotation(self.rotate);
        let compiler =
            (self.panel.iter()).fold(compiler, |compiler, panel| compiler.panel(panel.name()));
        let output = compiler.output_of(&document).map_err(|error| match error {
            Error::Layout(found) => fascia::Error::from(found).into(),
            other => CliError::Message(other.to_string()),
        })?;
        console::diagnostics(&output.warnings);
        if self.strict && !output.warnings.is_empty() {
            return Err(CliError::Reported);
        }
        if let Some(path) = &self.output {
            let real = fs::canonicalize(path).ok();
            let mut sources = document
                .files()
                .iter()
                .map(|file| fs::canonicalize(file).ok());
            if real.is_some() && sources.any(|source| source == real) {
                let message = format!(
                    "{} is part of the layout; name another file",
                    path.display()
                );
                return Err(CliError::Message(message));
            }
            fs::write(path, &output.bytes).map_err(CliError::file("write", path))?;
        }
        let panels = match &self.panel[..] {
            [] => "every model".into(),
            panels => Vec::from_iter(panels.iter().map(|panel| panel.name())).join(", "),
        };
        let kilobytes = |bytes: usize| bytes.div_ceil(1024);
        let features = Vec::from_iter(output.features.iter().map(|feature| feature.name()));
        console::line(format_args!(
            "{} for {panels}, on a Cortex-M4:
  layout   {} bytes, of which {} are pictures and glyphs
  flash    about {} KB, with the runtime's code
  RAM      about {} KB with the default state, for statics, heap and stack
  links    {}",
            self.layout.display(),
            output.bytes.len(),
            output.media_bytes,
            kilobytes(output.code_estimate + output.bytes.len()),
            kilobytes(output.ram_estimate),
            features.join(", "),
        ))
    }
}
