//! The figures as Markdown tables.

use fascia_bench::Method;

use crate::workloads::Outcome;

/// The methods that are defined for every workload.
const METHODS: [Method; 4] = [Method::Full, Method::Replace, Method::Bitmaps, Method::Diff];

pub fn all(outcomes: &[Outcome]) -> String {
    let methods = METHODS.map(|method| format!("`{method}`")).join(" | ");
    let each = |figures: fn(&Outcome) -> Option<String>| {
        outcomes
            .iter()
            .filter_map(move |outcome| Some(row(outcome, figures(outcome)?)))
    };
    [
        table("Bytes in the steady state", &format!("Steps | {methods} | `diff` / `bitmaps` | Sent before"), each(steady)),
        table("Beside a person", "Steps | `resend` | `careful` | `diff` | `diff` / `careful`", each(by_hand)),
        table("The first draw and the slowest step", "First draw, `bitmaps` | `diff` | Baud | Slowest step in ms, `bitmaps` | `replace` | `diff`", each(waiting)),
        table("Polls and replies", "Polls | Replies | Polls a second, idle | Replies a second, idle", each(polling)),
        table("The model beside the recorded baselines", "`resend` recorded | modelled | `careful` recorded | modelled | Most for `diff`", each(against_recorded)),
    ]
    .join("\n")
}

fn steady(outcome: &Outcome) -> Option<String> {
    let bytes = METHODS.map(|method| cell(outcome.steady(method).map(|tally| tally.bytes)));
    let (steps, share) = (
        cell(Some(outcome.report.steps)),
        outcome.share(Method::Diff)?,
    );
    let before = cell(Some(outcome.breakdown().sent_before));
    Some(format!(
        "{steps} | {} | {share:.3} | {before}",
        bytes.join(" | ")
    ))
}

/// Only for a workload that is mostly labels and bars.
fn by_hand(outcome: &Outcome) -> Option<String> {
    let (labels, all) = (outcome.report.label_steps, outcome.report.steps);
    let share = labels.share().filter(|_| 2 * labels.steps > all)?;
    let steps = match labels.steps {
        steps if steps == all => steps.to_string(),
        steps => format!("{steps} of {all}"),
    };
    let bytes = [labels.resend, labels.careful, labels.diff].map(|tally| cell(Some(tally.bytes)));
    Some(format!("{steps} | {} | {share:.2}", bytes.join(" | ")))
}

fn waiting(outcome: &Outcome) -> Option<String> {
    let (report, baud) = (&outcome.report, outcome.report.panel.baud());
    let first = [Method::Bitmaps, Method::Diff]
        .map(|method| cell(report.cost(method).map(|cost| cost.first.bytes)));
    let slowest = [Method::Bitmaps, Method::Replace, Method::Diff].map(|method| {
        let time = report.cost(method).map(|cost| cost.slowest.wire_time(baud));
        cell(time.map(|time| (1000.0 * time.as_secs_f64()).round() as usize))
    });
    Some(format!(
        "{} | {baud} | {}",
        first.join(" | "),
        slowest.join(" | ")
    ))
}

fn polling(outcome: &Outcome) -> Option<String> {
    let (run, idle) = (outcome.breakdown().polling, outcome.breakdown().idle);
    let figures = [run.polls, run.replies, idle.polls, idle.replies];
    Some(figures.map(|bytes| cell(Some(bytes))).join(" | "))
}

fn against_recorded(outcome: &Outcome) -> Option<String> {
    let recorded = outcome.recorded?;
    let modelled = |method| outcome.steady(method).map(|tally| tally.bytes);
    let figures = [
        Some(recorded.resend),
        modelled(Method::Resend),
        Some(recorded.careful),
        modelled(Method::Careful),
        Some(recorded.target),
    ];
    Some(figures.map(cell).join(" | "))
}

fn table(title: &str, headings: &str, rows: impl Iterator<Item = String>) -> String {
    let rule = "--:|".repeat(headings.split('|').count());
    let rows: String = rows.collect();
    format!("### {title}\n\n| Workload | Panel | {headings} |\n|---|---|{rule}\n{rows}")
}

fn row(outcome: &Outcome, cells: String) -> String {
    format!(
        "| {} | {} | {cells} |\n",
        outcome.name, outcome.report.panel
    )
}

/// A number with commas between its thousands, or nothing.
fn cell(number: Option<usize>) -> String {
    match number {
        None => String::new(),
        Some(number @ ..1000) => number.to_string(),
        Some(number) => format!("{},{:03}", cell(Some(number / 1000)), number % 1000),
    }
}
