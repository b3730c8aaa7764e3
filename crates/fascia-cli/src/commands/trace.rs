//! `fascia trace`.

use clap::Args;
use fascia::Traffic;
use fascia::testing::Step;

use crate::console::{self, BOLD, DIM, count};
use crate::error::Result;
use crate::options::Rehearsal;
use crate::simulated::report_faults;

/// How much of a long command, such as a picture, is shown.
const MOST_CHARACTERS: usize = 160;

/// Print the commands that each step sends
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia trace main.ron --script steps.ron
  fascia trace main.ron --script steps.ron --strategy full --json")]
pub struct Trace {
    #[command(flatten)]
    rehearsal: Rehearsal,
    /// Print one JSON object a step, with its packets in hex
    #[arg(long)]
    json: bool,
}

impl Trace {
    pub fn run(self) -> Result {
        let mut number = 0;
        let harness = self.rehearsal.play(|harness, step| {
            let traffic = harness.take_traffic();
            if self.json {
                print_json(number, &traffic)?;
            } else {
                print_readable(number, step, &traffic)?;
            }
            number += 1;
            Ok(())
        })?;
        report_faults(&harness.simulator())
    }
}

fn print_json(number: usize, traffic: &Traffic) -> Result {
    let wire: String = traffic
        .packets()
        .iter()
        .flatten()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    let (bytes, packets) = (traffic.bytes(), traffic.packets().len());
    console::line(format_args!(
        r#"{{"step": {number}, "bytes": {bytes}, "packets": {packets}, "wire": "{wire}"}}"#
    ))
}

fn print_readable(number: usize, step: Option<&Step>, traffic: &Traffic) -> Result {
    let title = step.map_or("set-up and first draw".into(), |step| {
        step.span().to_string()
    });
    let (bytes, packets) = (
        count(traffic.bytes(), "byte"),
        count(traffic.packets().len(), "packet"),
    );
    console::line(format_args!(
        "{BOLD}step {number}{BOLD:#}: {bytes} in {packets}  {DIM}{title}{DIM:#}"
    ))?;
    for command in traffic.commands() {
        let text = command.to_string();
        match text.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => console::line(format_args!(
                "  {}{DIM}... ({} bytes){DIM:#}",
                &text[..end],
                command.bytes().len()
            ))?,
            None => console::line(format_args!("  {text}"))?,
        }
    }
    Ok(())
}
