//! What an examination found.

use std::fmt::{self, Debug, Display};

use fascia_panel::{Metrics, Model};

use crate::AssumptionTest;

/// What an examination found. It displays as a table for a bug report.
#[derive(Debug)]
pub struct Report {
    /// The model, as named or detected.
    pub model: &'static Model,
    /// What the panel says that it is.
    pub identity: String,
    /// The port and its speed.
    pub port: String,
    /// Each assumption that applies to the model.
    pub rows: Vec<(&'static AssumptionTest, Verdict)>,
    /// The true advances of the proportional fonts, or why they are not known.
    pub metrics: Result<Metrics, String>,
}

/// What became of one assumption.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// The panel was seen to behave as assumed.
    Pass,
    /// The panel was seen to behave otherwise.
    Fail {
        /// What it did.
        seen: String,
        /// What it should have done.
        expected: String,
    },
    /// The panel left a question open.
    Unanswered(String),
    /// Nobody touched the panel.
    Skipped(String),
    /// The model gives no way to find out.
    NotTestable(String),
}

/// A probe's result. The error is never a pass.
pub(crate) type Finding<T = ()> = Result<T, Verdict>;

/// Fails unless `holds`.
pub(crate) fn require(holds: bool, seen: impl Display, expected: impl Display) -> Finding {
    holds.then_some(()).ok_or_else(|| Verdict::Fail {
        seen: seen.to_string(),
        expected: expected.to_string(),
    })
}

/// Fails unless the panel's value of `what` is the one expected.
pub(crate) fn compare<T: PartialEq + Debug>(what: &str, seen: T, expected: T) -> Finding {
    let described = format!("{what} is {seen:?}");
    require(seen == expected, described, format!("{expected:?}"))
}

impl Report {
    /// Whether nothing failed and nothing went unanswered.
    pub fn is_clean(&self) -> bool {
        !self.rows.iter().any(|(_, verdict)| verdict.is_problem())
    }
}

impl Verdict {
    /// Whether it is a failure or an open question.
    pub fn is_problem(&self) -> bool {
        matches!(self, Self::Fail { .. } | Self::Unanswered(_))
    }

    pub(crate) fn of(finding: Finding) -> Self {
        finding.err().unwrap_or(Self::Pass)
    }

    /// Why there is no result.
    pub(crate) fn reason(&self) -> Option<&str> {
        match self {
            Self::Unanswered(why) | Self::Skipped(why) | Self::NotTestable(why) => Some(why),
            Self::Pass | Self::Fail { .. } => None,
        }
    }

    fn label(&self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail { .. } => "FAIL",
            Self::Unanswered(_) => "NO ANSWER",
            Self::Skipped(_) => "skipped",
            Self::NotTestable(_) => "not testable",
        }
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Fascia  {}", env!("CARGO_PKG_VERSION"))?;
        // The panel's own words are quoted, so that a terminal obeys none of them.
        writeln!(f, "Panel   {}, {:?}", self.model.name, self.identity)?;
        writeln!(f, "Port    {}\n", self.port)?;
        let names = self.rows.iter().map(|(assumption, _)| assumption.name);
        let width = names.map(str::len).max().unwrap_or(0);
        let mut totals: Vec<(&str, usize)> = Vec::new();
        for (assumption, verdict) in &self.rows {
            let (label, name) = (verdict.label(), assumption.name);
            let text = verdict.reason().unwrap_or(assumption.statement);
            writeln!(f, "{label:12}  {name:width$}  {}", text.replace('`', ""))?;
            if let Verdict::Fail { seen, expected } = verdict {
                let effect = assumption.consequence.replace('`', "");
                for (what, text) in [("seen", seen), ("expected", expected), ("effect", &effect)] {
                    writeln!(f, "{:12}  {what:>width$}: {text}", "")?;
                }
            }
            match totals.iter_mut().find(|total| total.0 == label) {
                Some(total) => total.1 += 1,
                None => totals.push((label, 1)),
            }
        }
        let totals = totals
            .iter()
            .map(|(label, count)| format!("{count} {label}"));
        write!(f, "\n{}", totals.collect::<Vec<_>>().join(", "))
    }
}
