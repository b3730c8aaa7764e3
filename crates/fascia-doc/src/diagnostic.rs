//! Errors and warnings with their places.

use core::fmt::{self, Write};

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use crate::{Span, ValueError};

/// A problem, where it is, and what to do about it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How bad it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What to do about it.
    pub help: Option<String>,
    /// Whether it tells only what a panel costs in bytes or looks, and not of anything wrong.
    is_about_cost: bool,
}

/// How bad a problem is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It works, though perhaps not as meant.
    Warning,
    /// It does not work.
    Error,
}

/// All the problems that one run found.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    items: Vec<Diagnostic>,
}

impl Diagnostic {
    /// An error at `span`.
    #[doc(hidden)]
    pub fn error(span: &Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span: span.clone(),
            help: None,
            is_about_cost: false,
        }
    }

    /// A warning at `span`.
    #[doc(hidden)]
    pub fn warning(span: &Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    /// Adds advice.
    #[must_use]
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        if linked(Feature::Desktop) {
            self.help = Some(help.into());
        }
        self
    }

    /// Marks it as telling only what a panel costs in bytes or looks.
    #[must_use]
    #[doc(hidden)]
    pub fn about_cost(mut self) -> Self {
        self.is_about_cost = true;
        self
    }

    /// What to sort by: errors, then what shows wrongly, then what only costs; each by its place.
    #[doc(hidden)]
    #[cfg(feature = "std")]
    pub fn rank(&self) -> impl Ord + use<> {
        let span = &self.span;
        let place = (span.file().to_owned(), span.line(), span.column());
        (!self.is_error(), self.is_about_cost, place)
    }

    /// Whether it is an error.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message, the place, the source line with carets and the advice, on several lines and
    /// with a terminal's colours if `colored`. `Display` gives the plain form.
    pub fn render(&self, colored: bool) -> String {
        let paint = |code: &str, text: &str| {
            if colored {
                format!("\x1b[{code}m{text}\x1b[0m")
            } else {
                text.to_owned()
            }
        };
        let (label, tone) = match self.severity {
            Severity::Error => ("error", "1;31"),
            Severity::Warning => ("warning", "1;33"),
        };
        let number = self.span.line().to_string();
        let margin = " ".repeat(number.len());
        let frame = |text: &str| paint("1;34", text);
        let mut out = format!(
            "{}: {}\n{margin}{} {}",
            paint(tone, label),
            paint("1", &printable(&self.message)),
            frame("-->"),
            printable(&self.span.to_string()),
        );
        if let Some([before, marked, after]) = self.span.excerpt() {
            let (before, marked) = (printable(&tail(before)), printable(&head(marked)));
            let _ = write!(
                out,
                "\n{margin} {bar}\n{} {bar} {before}{marked}{}\n{margin} {bar} {}{}",
                frame(&number),
                printable(&head(after)),
                " ".repeat(before.chars().count()),
                paint(tone, &"^".repeat(marked.chars().count().max(1))),
                bar = frame("|"),
            );
        }
        if let Some(help) = &self.help {
            let _ = write!(out, "\n{margin} {} {}", frame("= help:"), printable(help));
        }
        out
    }
}

/// How many characters of a long line are shown on each side.
const CONTEXT: usize = 120;

fn head(text: &str) -> String {
    text.char_indices()
        .nth(CONTEXT)
        .map_or(text.into(), |(at, _)| format!("{}...", &text[..at]))
}

fn tail(text: &str) -> String {
    text.char_indices()
        .nth_back(CONTEXT)
        .map_or(text.into(), |(at, _)| format!("...{}", &text[at..]))
}

/// `text` without the characters that a terminal would obey.
fn printable(text: &str) -> String {
    text.replace('\t', "    ")
        .replace(char::is_control, "\u{FFFD}")
}

impl ValueError {
    /// This error, with a place.
    #[doc(hidden)]
    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic {
            help: self.help,
            ..Diagnostic::error(span, self.message)
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !linked(Feature::Desktop) {
            return write!(f, "{}: {}", self.span, self.message);
        }
        f.write_str(&self.render(false))
    }
}

impl core::error::Error for Diagnostic {}

impl Diagnostics {
    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.iter().any(Diagnostic::is_error)
    }

    /// Each one as [`Diagnostic::render`] gives it, with an empty line between them.
    pub fn render(&self, colored: bool) -> String {
        self.iter()
            .map(|item| item.render(colored))
            .collect::<Vec<_>>()
            .join("\n\n")
    }
}

impl core::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.items
    }
}

impl From<Vec<Diagnostic>> for Diagnostics {
    fn from(items: Vec<Diagnostic>) -> Self {
        Self { items }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(item: Diagnostic) -> Self {
        vec![item].into()
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = alloc::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, item) in self.iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { "\n\n" })?;
        }
        Ok(())
    }
}

/// As readable as `Display`, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl core::error::Error for Diagnostics {}
