//! Writing down what an examination found.

use std::fmt::Write;

use fascia_panel::{Assumption, Font, Metrics};

use crate::fonts::{characters, proportional};
use crate::{Report, Verdict};

/// The text of a metrics file with the glyphs that were measured and found.
pub fn metrics_file(metrics: &Metrics) -> String {
    let (panel, fonts) = (metrics.model().name, fonts(metrics, 1));
    format!("FontMetrics(\n    format: 1,\n    panel: {panel:?},\n{fonts})\n")
}

/// The text of a profile. What failed is refuted, and what a test left open is doubted. What no
/// test can show stays trusted.
pub fn profile_file(report: &Report) -> String {
    let (mut refuted, mut doubted) = (String::new(), String::new());
    for (test, verdict) in &report.rows {
        let list = match verdict {
            // The widths below are its cure.
            Verdict::Fail { .. } if test.assumption == Assumption::GlyphWidths => continue,
            Verdict::Fail { .. } => &mut refuted,
            Verdict::Pass => continue,
            _ if test.is_testable() => &mut doubted,
            _ => continue,
        };
        // Writing to a string cannot fail.
        let _ = writeln!(list, "        {:?},", test.name);
    }
    let fonts = report
        .metrics
        .as_ref()
        .map(|metrics| sizes(metrics) + &fonts(metrics, 0));
    format!(
        "// Measured by Fascia {} on {:?}.\n\
         Profile(\n    format: 1,\n    panel: {:?},\n    \
         refuted: [\n{refuted}    ],\n    doubted: [\n{doubted}    ],\n{})\n",
        env!("CARGO_PKG_VERSION"),
        report.identity,
        report.model.name,
        fonts.unwrap_or_default(),
    )
}

/// The fields `heights` and `cells`, if any size is not the table's.
fn sizes(metrics: &Metrics) -> String {
    let field = |name, size: fn(&Font) -> Option<u16>| {
        let fonts = metrics.fonts().zip(metrics.model().fonts());
        let other = fonts.filter(|((_, seen), font)| size(seen) != size(font));
        let entry = |seen: &Font| Some(format!("{:?}: {}", seen.name, size(seen)?));
        match Vec::from_iter(other.filter_map(|((_, seen), _)| entry(seen))).join(", ") {
            entries if entries.is_empty() => entries,
            entries => format!("    {name}: {{{entries}}},\n"),
        }
    };
    field("heights", |font| Some(font.height)) + &field("cells", |font| font.cell)
}

/// The field `fonts`, with the glyphs that are at least `narrowest` pixels wide.
fn fonts(metrics: &Metrics, narrowest: u16) -> String {
    let mut field = String::from("    fonts: {\n");
    for (id, font) in proportional(metrics) {
        let entry = |character: char| {
            let advance = metrics.measured(id, character);
            let advance = advance.filter(|&advance| advance >= narrowest)?;
            Some(format!("{:?}: {advance},", character.to_string()))
        };
        let entries: Vec<_> = characters(font).filter_map(entry).collect();
        let _ = writeln!(field, "        {:?}: {{", font.name);
        for line in entries.chunks(10) {
            let _ = writeln!(field, "            {}", line.join(" "));
        }
        field += "        },\n";
    }
    field + "    },\n"
}
