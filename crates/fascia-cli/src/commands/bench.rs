//! `fascia bench`.

use std::path::PathBuf;

use clap::Args;
use fascia::Layout;
use fascia::testing::Script;
use fascia_bench::{Breakdown, Cost, Method, NodeCost, Polling, Tally, TrafficReport};
use serde_json::{Value as Json, json};

use crate::console::{self, BOLD, DIM, count};
use crate::error::Result;
use crate::options::{DrawingOptions, baud_rate};

/// How many nodes the table names. The JSON has them all.
const MOST_NODES: usize = 8;

/// Count a script's bytes and wire time beside baselines, and say where they went
///
/// It plays the script on a simulated panel under each strategy, and fails unless the last picture
/// is that of a fresh draw.
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia bench main.ron --script steps.ron
  fascia bench main.ron --script steps.ron --panel edip128 --baud 9600 --json")]
pub struct Bench {
    /// The layout's RON file
    layout: PathBuf,
    /// Steps to take after the first draw
    #[arg(short, long, value_name = "FILE")]
    script: PathBuf,
    #[command(flatten)]
    drawing: DrawingOptions,
    /// The baud rate for the wire times [default: the panel's]
    #[arg(short, long, value_name = "N", value_parser = baud_rate())]
    baud: Option<u32>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Bench {
    pub fn run(self) -> Result {
        let (layout, script) = (Layout::load(&self.layout)?, Script::load(&self.script)?);
        let report = fascia_bench::analyze(&layout, &script, &self.drawing.settings()?)?;
        report.troubles.iter().for_each(console::trouble);
        let baud = self.baud.unwrap_or(report.panel.baud());
        if self.json {
            print_json(&report, baud)
        } else {
            print_table(&report, baud)?;
            report
                .breakdown
                .iter()
                .try_for_each(|breakdown| print_breakdown(&report, breakdown, &script, baud))
        }
    }
}

fn milliseconds(tally: Tally, baud: u32) -> f64 {
    tally.wire_time(baud).as_micros() as f64 / 1000.0
}

/// What `method` sends for the first draw, if it defines one.
fn first_draw(method: Method, cost: Option<Cost>) -> Option<Tally> {
    cost.filter(|_| method.has_first_draw())
        .map(|cost| cost.first)
}

/// A figure that is not defined is `null`.
fn print_json(report: &TrafficReport, baud: u32) -> Result {
    let figures = |tally: Option<Tally>| {
        json!({
            "bytes": tally.map(|tally| tally.bytes),
            "packets": tally.map(|tally| tally.packets),
            "wire_ms": tally.map(|tally| milliseconds(tally, baud)),
        })
    };
    let mut object = json!({"panel": report.panel.name(), "baud": baud, "steps": report.steps});
    for method in Method::ALL {
        let cost = report.cost(method);
        let mut slowest = figures(cost.map(|cost| cost.slowest));
        slowest["step"] = json!(cost.map(|cost| cost.slowest_step).filter(|&step| step > 0));
        object["methods"][method.to_string()] = json!({
            "modelled": method.is_modelled(),
            "first": figures(first_draw(method, cost)),
            "steady": figures(cost.map(|cost| cost.steady)),
            "slowest": slowest,
        });
    }
    let labels = report.label_steps;
    object["label_steps"] = json!({
        "steps": labels.steps,
        "resend": figures(Some(labels.resend)),
        "careful": figures(Some(labels.careful)),
        "diff": figures(Some(labels.diff)),
    });
    if let Some(breakdown) = &report.breakdown {
        let polling = |Polling { polls, replies }| json!({"polls": polls, "replies": replies});
        object["nodes"] = breakdown.nodes.iter().map(node_json).collect();
        object["sent_before"] = json!(breakdown.sent_before);
        object["polling"] =
            json!({"run": polling(breakdown.polling), "idle": polling(breakdown.idle)});
    }
    console::line(object)
}

fn node_json(cost: &NodeCost) -> Json {
    let node = cost.node.as_ref();
    json!({
        "kind": node.map(|(kind, _)| kind),
        "file": node.map(|(_, span)| span.file().display().to_string()),
        "line": node.map(|(_, span)| span.line()),
        "column": node.map(|(_, span)| span.column()),
        "first": cost.first,
        "steady": cost.steady,
    })
}

fn print_table(report: &TrafficReport, baud: u32) -> Result {
    let (panel, steps) = (report.panel, count(report.steps, "step"));
    console::line(format_args!("{steps} on the {panel} at {baud} baud\n"))?;
    let (first, steady) = ("Set-up and first draw", "Steady state");
    let titles = format!("{:>10}{:>9}{:>11}", "Bytes", "Packets", "Wire ms");
    console::line(format_args!("{BOLD}{first:>39}{steady:>30}{BOLD:#}"))?;
    console::line(format_args!(
        "{BOLD}Method   {titles}{titles}  Of careful  Slowest ms{BOLD:#}"
    ))?;
    let figures = |tally: Option<Tally>| match tally {
        Some(tally @ Tally { bytes, packets }) => {
            format!("{bytes:>10}{packets:>9}{:>11.1}", milliseconds(tally, baud))
        }
        None => format!("{:>10}{:>9}{:>11}", "-", "-", "-"),
    };
    for method in Method::ALL {
        let cost = report.cost(method);
        let name = format!("{method}{}", if method.is_modelled() { "*" } else { "" });
        let (first, steady) = (
            figures(first_draw(method, cost)),
            figures(cost.map(|cost| cost.steady)),
        );
        let share = report.share(method, Method::Careful);
        let share = share.map_or("-".into(), |share| format!("{share:.2}"));
        let slowest = cost.map_or("-".into(), |cost| {
            format!("{:.1}", milliseconds(cost.slowest, baud))
        });
        console::line(format_args!(
            "{name:<9}{first}{steady}{share:>12}{slowest:>12}"
        ))?;
    }
    console::line(format_args!(
        "\n{DIM}* A model of driving the panel without Fascia. Resend and careful cover only labels and bars.{DIM:#}"
    ))?;
    let labels = report.label_steps;
    match labels.share().filter(|_| labels.steps < report.steps) {
        Some(share) => console::line(format_args!(
            "In the {} that change only those, diff sends {} and careful {}: {share:.2} of careful.",
            count(labels.steps, "step"),
            count(labels.diff.bytes, "byte"),
            labels.careful.bytes,
        )),
        None => Ok(()),
    }
}

fn print_breakdown(
    report: &TrafficReport,
    breakdown: &Breakdown,
    script: &Script,
    baud: u32,
) -> Result {
    console::line(format_args!(
        "\n{BOLD}First draw    Steady  Where the bytes of diff went, by estimate{BOLD:#}"
    ))?;
    let line = |first: usize, steady: usize, name: String| {
        console::line(format_args!("{first:>10}{steady:>10}  {name}"))
    };
    let (costliest, rest) = breakdown
        .nodes
        .split_at(breakdown.nodes.len().min(MOST_NODES));
    for NodeCost {
        node,
        first,
        steady,
    } in costliest
    {
        let name = node.as_ref().map(|(kind, span)| format!("{span} {kind}"));
        line(
            *first,
            *steady,
            name.unwrap_or("the set-up, and what no node causes".into()),
        )?;
    }
    if !rest.is_empty() {
        let sum = |bytes: fn(&NodeCost) -> usize| rest.iter().map(bytes).sum();
        line(
            sum(|cost| cost.first),
            sum(|cost| cost.steady),
            format!("{} more", rest.len()),
        )?;
    }

    let diff = report.cost(Method::Diff).unwrap_or_default();
    let Breakdown {
        sent_before,
        polling,
        idle,
        ..
    } = breakdown;
    console::line(format_args!(
        "\n{BOLD}Sent before{BOLD:#}   {sent_before} of the steady state's {}",
        count(diff.steady.bytes, "byte")
    ))?;
    if let Some(step) = diff
        .slowest_step
        .checked_sub(1)
        .and_then(|index| script.steps().get(index))
    {
        console::line(format_args!(
            "{BOLD}Slowest step{BOLD:#}  {:.1} ms for {}: step {}, {}",
            milliseconds(diff.slowest, baud),
            count(diff.slowest.bytes, "byte"),
            diff.slowest_step,
            step.span()
        ))?;
    }
    console::line(format_args!(
        "{BOLD}Polls{BOLD:#}         {} to the panel, and {} a second when idle",
        count(polling.polls, "byte"),
        idle.polls
    ))?;
    console::line(format_args!(
        "{BOLD}Replies{BOLD:#}       {} from the panel, and {} a second when idle",
        count(polling.replies, "byte"),
        idle.replies
    ))
}
