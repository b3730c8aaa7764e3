//! The chart for the docs: each method's steady-state bytes as a share of the toolkit's.

use fascia_bench::Method;

use crate::workloads::Outcome;

const WIDTH: f64 = 760.0;
const PLOT: std::ops::Range<f64> = 200.0..690.0;
const TOP: f64 = 76.0;
const ROW: f64 = 26.0;
/// The ends of the logarithmic axis.
const SHARES: std::ops::Range<f64> = 0.003..30.0;
const TICKS: [f64; 7] = [0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0];
/// From the bottom layer to the top. `bitmaps` is the line at 1.
const PLOTTED: [Method; 5] = [
    Method::Full,
    Method::Replace,
    Method::Resend,
    Method::Careful,
    Method::Diff,
];

pub fn draw(outcomes: &[Outcome]) -> String {
    let bottom = TOP + ROW * outcomes.len() as f64;
    let height = bottom + 32.0;
    let title = "Steady-state bytes as a share of a pixel toolkit's (left is better)";
    let mut parts = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#24292f">"##
        ),
        r##"<rect width="100%" height="100%" fill="#fff"/>"##.into(),
        format!(r#"<text x="16" y="26" font-size="15" font-weight="bold">{title}</text>"#),
    ];
    for (index, &method) in PLOTTED.iter().rev().enumerate() {
        let x = PLOT.start + 6.0 + 96.0 * index as f64;
        parts.push(marker(method, x, 52.0));
        parts.push(text(x + 12.0, 52.0, "start", &method.to_string()));
    }
    parts.push(text(WIDTH - 16.0, 52.0, "end", "diff"));
    for tick in TICKS {
        let (x, is_toolkit) = (position(tick), tick == 1.0);
        let color = if is_toolkit { "#24292f" } else { "#d8dee4" };
        parts.push(line((x, TOP), (x, bottom), color));
        let label = if is_toolkit {
            "bitmaps".into()
        } else {
            format!("{tick}×")
        };
        parts.push(text(x, bottom + 14.0, "middle", &label));
    }
    for (index, outcome) in outcomes.iter().enumerate() {
        parts.extend(row(outcome, TOP + ROW * (index as f64 + 0.5)));
    }
    parts.join("\n") + "\n</svg>\n"
}

fn row(outcome: &Outcome, y: f64) -> Vec<String> {
    let share = outcome.share(Method::Diff).unwrap_or(f64::NAN);
    let mut parts = vec![
        text(16.0, y, "start", &outcome.name),
        text(PLOT.start - 14.0, y, "end", outcome.report.panel.name()),
        line((PLOT.start, y), (PLOT.end, y), "#eaeef2"),
        text(WIDTH - 16.0, y, "end", &format!("{share:.3}")),
    ];
    let mark = |method| Some(marker(method, position(outcome.share(method)?), y));
    parts.extend(PLOTTED.into_iter().filter_map(mark));
    parts
}

fn position(share: f64) -> f64 {
    let along = (share / SHARES.start).log(SHARES.end / SHARES.start);
    (PLOT.start + along.clamp(0.0, 1.0) * (PLOT.end - PLOT.start)).round()
}

/// Each method has its own shape, and all but `diff` are open, so that they can overlap.
fn marker(method: Method, x: f64, y: f64) -> String {
    let (outline, color) = match method {
        Method::Full => ("m-6-6h12v12h-12z", "#57606a"),
        Method::Replace => ("m0-8l8 8-8 8-8-8z", "#bc4c00"),
        Method::Careful => ("m0-7l7 13h-14z", "#8250df"),
        Method::Resend => ("m-6-6l12 12m0-12l-12 12", "#1a7f37"),
        Method::Bitmaps | Method::Diff => {
            return format!(r##"<circle cx="{x}" cy="{y}" r="5" fill="#0969da"/>"##);
        }
    };
    format!(r#"<path d="M{x} {y}{outline}" fill="none" stroke="{color}" stroke-width="1.6"/>"#)
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), color: &str) -> String {
    format!(r#"<path d="M{x1} {y1}L{x2} {y2}" stroke="{color}"/>"#)
}

/// `y` is the text's middle.
fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let baseline = y + 4.0;
    format!(r#"<text x="{x}" y="{baseline}" text-anchor="{anchor}">{text}</text>"#)
}
