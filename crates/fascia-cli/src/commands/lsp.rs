//! `fascia lsp`.

use clap::Args;

use crate::error::{CliError, Result};
use crate::options::DrawingOptions;

/// Serve an editor as a language server, on stdin and stdout
#[derive(Args)]
#[command(after_help = "\
An editor starts this command. Layouts are checked as `fascia check` does with the same options,
and the editor's setting `fascia.panel` wins over --panel.")]
pub struct Lsp {
    #[command(flatten)]
    drawing: DrawingOptions,
    /// Changes nothing, but some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Result {
        fascia_lsp::serve_stdio(self.drawing.settings()?)
            .map_err(|error| CliError::Message(error.to_string()))
    }
}
