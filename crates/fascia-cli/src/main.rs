//! The `fascia` command.

mod commands;
mod console;
mod error;
mod film;
mod lines;
mod live;
mod nonblocking_writer;
mod options;
mod preview;
mod recording;
mod sim_server;
mod simulated;
mod stop;

use std::process::ExitCode;

use clap::Parser;
use fascia_driver::lock;

use crate::commands::CliCommand;

/// Declarative user interfaces for DISPLAY VISIONS serial panels
#[derive(Parser)]
#[command(
    name = "fascia",
    version,
    arg_required_else_help = true,
    after_help = "\
Examples:
  fascia new oven                                  Start a project
  fascia run oven/main.ron                         Show it in the browser, and reload it on save
  fascia run oven/main.ron --port /dev/ttyACM0     The same on a real panel
  fascia render oven/main.ron -p edip128 -o a.png  A picture of it on another model

Exit codes: 0 done, 1 bad input or a failed run, 2 bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: CliCommand,
}

fn main() -> ExitCode {
    let code = match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    };
    console::finish();
    code
}
