//! The options of the browser preview.

use std::sync::{Arc, Mutex};

use clap::Args;
use fascia_browser::{Preview, Status};
use fascia_sim::Simulator;

use crate::console::{self, BOLD};
use crate::error::{CliError, Result};

#[derive(Args)]
pub struct PreviewOptions {
    /// Do not open the preview in a browser
    #[arg(long)]
    no_open: bool,
    /// Do not serve the preview
    #[arg(long)]
    no_preview: bool,
    /// The preview's TCP port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N", conflicts_with = "no_preview")]
    preview_port: Option<u16>,
}

impl PreviewOptions {
    /// Serves the page and says where. `on_input` is called after each touch and request.
    pub fn serve(
        &self,
        simulator: &Arc<Mutex<Simulator>>,
        status: &Status,
        on_input: impl Fn() + Send + Sync + 'static,
    ) -> Result<Option<Preview>> {
        if self.no_preview {
            return Ok(None);
        }
        let port = self.preview_port.unwrap_or(0);
        let preview = Preview::serve(port, simulator, status, on_input).map_err(|cause| {
            CliError::Message(format!(
                "cannot serve the preview on 127.0.0.1:{port}: {cause}; \
                 choose another --preview-port, or --no-preview"
            ))
        })?;
        console::note(format_args!("Preview: {BOLD}{}{BOLD:#}", preview.url()));
        if !self.no_open {
            preview.open_browser();
        }
        Ok(Some(preview))
    }
}
