//! `fascia doctor`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use clap::Args;
use fascia_doctor::{ExamEvent, ExamOptions, FingerAction, Report};

use crate::error::{CliError, Result};
use crate::lines::Lines;
use crate::options::PortOptions;
use crate::{console, lock};

/// How long each touch is waited for.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long each answer is waited for.
const ANSWER_PATIENCE: Duration = Duration::from_secs(120);

/// Test on a real panel what Fascia assumes beyond the manuals
///
/// It draws probes, reads them back, and prints a table for a bug report. It clears the screen, and
/// writes nothing to the panel's flash.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia doctor --port /dev/ttyACM0
  fascia doctor --port /dev/ttyUSB0 --panel edip128 --touch --profile edip128.ron")]
pub struct Doctor {
    #[command(flatten)]
    port: PortOptions,
    /// Also run the tests that ask you to touch the panel
    #[arg(long)]
    touch: bool,
    /// Also ask what only an eye or an ear can judge [default: with --profile on a terminal]
    #[arg(long)]
    ask: bool,
    /// Save all that was found, for --profile of the other commands
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Save only the true widths of the panel's glyphs, for --metrics of the other commands
    #[arg(long, value_name = "FILE")]
    metrics: Option<PathBuf>,
}

impl Doctor {
    pub fn run(self) -> Result {
        if self
            .profile
            .as_ref()
            .is_some_and(|path| path.as_os_str() == "safe")
        {
            let message = "here --profile names the file to write, and `safe` needs no doctor; \
                           choose a name such as panel.ron";
            return Err(CliError::Message(message.into()));
        }
        let (transport, model) = self.port.open()?;
        console::note(format_args!("testing the {}", model.name));
        let asks = self.ask || self.profile.is_some() && io::stdin().is_terminal();
        let options = ExamOptions {
            touch: self.touch.then_some(PATIENCE),
            ask: asks.then_some(ask),
        };
        let mut bar = None;
        let report = fascia_doctor::examine(transport, model, options, &mut |event| match event {
            ExamEvent::Receiving { done, total } => console::show_transfer(&mut bar, done, total),
            ExamEvent::Touch(gesture, _) => console::note(instruction(gesture)),
            ExamEvent::Notice(text) => console::note(text),
            ExamEvent::Testing(_) => bar = None,
        })?;
        drop(bar);
        // No result is lost if another cannot be written.
        let printed = console::line(&report);
        let profile = (self.profile.as_deref()).map_or(Ok(()), |path| {
            save(path, &fascia_doctor::profile_file(&report))
        });
        let metrics = (self.metrics.as_deref()).map_or(Ok(()), |path| save_metrics(&report, path));
        profile.and(metrics)?;
        if !report.is_clean() {
            console::note(match &self.profile {
                Some(path) => format!("To draw round this, run with --profile {}", path.display()),
                None => {
                    "With --profile FILE, the doctor saves a remedy for the other commands.".into()
                }
            });
            return Err(CliError::Reported);
        }
        printed
    }
}

/// Asks on stderr, and reads the answer from stdin.
fn ask(question: &str) -> Option<bool> {
    static STDIN: LazyLock<Mutex<Lines>> = LazyLock::new(|| Lines::of_stdin(|| {}).into());
    loop {
        console::note(format_args!("{question} [yes, no or skip]"));
        let answer = lock(&STDIN).wait(ANSWER_PATIENCE)?.text.unwrap_or_default();
        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => return Some(true),
            "n" | "no" => return Some(false),
            "s" | "skip" => return None,
            _ => {}
        }
    }
}

fn instruction(gesture: FingerAction) -> &'static str {
    match gesture {
        FingerAction::Tap => "tap the mark on the panel",
        FingerAction::Hold => "put a finger on the key, and keep it there",
        FingerAction::Lift => "lift the finger",
    }
}

fn save_metrics(report: &Report, path: &Path) -> Result {
    let metrics = report.metrics.as_ref().map_err(|why| {
        CliError::Message(format!(
            "the glyphs of the {} cannot be measured. {why}",
            report.model.name
        ))
    })?;
    save(path, &fascia_doctor::metrics_file(metrics))
}

fn save(path: &Path, text: &str) -> Result {
    std::fs::write(path, text).map_err(CliError::file("write", path))?;
    console::note(format_args!("wrote {}", path.display()));
    Ok(())
}
