//! `fascia check`.

use std::path::PathBuf;

use clap::Args;
use fascia::{Layout, Severity};

use crate::console;
use crate::error::{CliError, Result};
use crate::options::DrawingOptions;

/// Report a layout's mistakes, and what degrades on a panel
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia check main.ron
  fascia check main.ron --panel edip128 --strict")]
pub struct Check {
    /// The layout's RON file
    layout: PathBuf,
    #[command(flatten)]
    drawing: DrawingOptions,
    /// Exit with 1 on a warning too
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn run(self) -> Result {
        let found = Layout::load(&self.layout)?.check(self.drawing.settings()?);
        console::diagnostics(&found);
        if found
            .iter()
            .any(|diagnostic| self.strict || diagnostic.severity == Severity::Error)
        {
            return Err(CliError::Reported);
        }
        let panel = self.drawing.model.panel.unwrap_or_default();
        let verdict = match found.len() {
            0 => "fine".into(),
            warnings => console::count(warnings, "warning"),
        };
        console::line(format_args!(
            "{} on the {panel}: {verdict}",
            self.layout.display()
        ))
    }
}
