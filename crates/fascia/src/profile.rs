//! How a real panel differs from what Fascia assumes.

use std::path::Path;

use fascia_doc::{MetricsFile, suggest};
use fascia_panel::Assumption;

use crate::{Diagnostic, Diagnostics, FontMetrics, Panel, Result};

/// Which of Fascia's assumptions not to rely on, and the true widths of the panel's glyphs.
///
/// The manuals leave some things open, and Fascia takes the likelier reading where that saves
/// bytes. If a screen looks wrong, try [`Profile::safe`] first. `fascia doctor --profile FILE`
/// measures a panel and writes a profile that avoids only what is false on it.
///
/// ```
/// use fascia::{Profile, Settings};
///
/// let cautious = Settings::new().profile(Profile::safe());
/// let measured = Profile::parse(r#"Profile(panel: "edip128", refuted: ["paste-replaces"])"#)?;
/// let exact = Settings::new().profile(measured);
/// # fascia::Result::<()>::Ok(())
/// ```
#[derive(Debug, Clone)]
pub struct Profile {
    pub(crate) assumptions: fascia_panel::Profile,
    /// `None` for a profile that suits any model.
    pub(crate) metrics: Option<FontMetrics>,
}

impl Profile {
    /// Relies on no assumption that Fascia can draw round without a measurement. It suits any
    /// model, and costs more bytes.
    pub fn safe() -> Self {
        Self {
            assumptions: fascia_panel::Profile::safe(),
            metrics: None,
        }
    }

    /// Loads a profile, or a metrics file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::resolve(&MetricsFile::load(path, "Profile")?)?)
    }

    /// Loads the text of either.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::resolve(&MetricsFile::parse(text, "Profile")?)?)
    }

    /// The model that was measured, if any. As [`FontMetrics`] do, a profile serves every model
    /// with the same fonts.
    pub fn panel(&self) -> Option<Panel> {
        self.metrics.as_ref().map(FontMetrics::panel)
    }

    fn resolve(file: &MetricsFile) -> Result<Self, Diagnostics> {
        let mut assumptions = fascia_panel::Profile::default();
        let mut errors = Vec::new();
        for (names, is_refuted) in [(&file.refuted, true), (&file.doubted, false)] {
            for (name, span) in names {
                match Assumption::find(name) {
                    Some(one) if is_refuted => assumptions = assumptions.refuting(one),
                    Some(one) => assumptions = assumptions.doubting(one),
                    None => {
                        let help = suggest(name, Assumption::ALL.iter().map(|one| one.name()));
                        let error = Diagnostic::error(span, "there is no such assumption");
                        errors.push(error.with_help(help));
                    }
                }
            }
        }
        if !errors.is_empty() {
            return Err(errors.into());
        }
        Ok(Self {
            assumptions,
            metrics: Some(FontMetrics::resolve(file)?),
        })
    }
}
