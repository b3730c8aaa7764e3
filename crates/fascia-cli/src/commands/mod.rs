//! The subcommands, one to a file.

mod bench;
mod check;
mod compile;
mod completions;
mod doctor;
mod fmt;
mod lsp;
mod new;
mod panels;
mod ports;
mod render;
mod replay;
mod run;
mod screenshot;
mod sim;
mod trace;

use clap::Subcommand;

use crate::error::Result;

#[derive(Subcommand)]
pub enum CliCommand {
    New(new::New),
    Run(run::RunArgs),
    Check(check::Check),
    Compile(compile::Compile),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    Render(render::Render),
    Trace(trace::Trace),
    Bench(bench::Bench),
    Replay(replay::Replay),
    Sim(sim::Sim),
    Doctor(doctor::Doctor),
    Screenshot(screenshot::ScreenshotArgs),
    /// List the panel models
    Panels,
    /// List the serial ports
    Ports,
    Completions(completions::Completions),
}

impl CliCommand {
    pub fn run(self) -> Result {
        match self {
            Self::New(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Compile(command) => command.run(),
            Self::Fmt(command) => command.run(),
            Self::Lsp(command) => command.run(),
            Self::Render(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Bench(command) => command.run(),
            Self::Replay(command) => command.run(),
            Self::Sim(command) => command.run(),
            Self::Doctor(command) => command.run(),
            Self::Screenshot(command) => command.run(),
            Self::Panels => panels::run(),
            Self::Ports => ports::run(),
            Self::Completions(command) => command.run(),
        }
    }
}
