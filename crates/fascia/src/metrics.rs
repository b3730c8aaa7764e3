//! Glyph widths that were measured on a real panel.

use std::path::Path;

use fascia_doc::{FontAdvances, MetricsFile, suggest};
use fascia_panel::Metrics;

use crate::{Diagnostic, Diagnostics, Panel, Result, Span};

/// The true widths of a model's built-in glyphs, from a file that `fascia doctor --metrics` wrote.
///
/// Without them Fascia estimates each width, and leaves a pixel to spare for each character.
///
/// ```
/// use fascia::{FontMetrics, Settings};
///
/// let metrics = FontMetrics::parse(
///     r#"FontMetrics(format: 1, panel: "edip128", fonts: {"geneva10": {"H": 7, "i": 3}})"#,
/// )?;
/// let settings = Settings::new().panel(metrics.panel()).metrics(metrics);
/// # fascia::Result::<()>::Ok(())
/// ```
#[derive(Debug, Clone)]
pub struct FontMetrics {
    pub(crate) advances: Metrics,
    /// Where the file names its model.
    span: Span,
}

impl FontMetrics {
    /// Loads a metrics file, or the metrics of a [`Profile`](crate::Profile).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::resolve(&MetricsFile::load(path, "FontMetrics")?)?)
    }

    /// Loads the text of a metrics file.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::resolve(&MetricsFile::parse(text, "FontMetrics")?)?)
    }

    /// The model that was measured. The metrics serve every model with the same fonts: any
    /// uniTFTs for another, and the eDIP128, the PLUGs and the eLABEL for one another.
    pub fn panel(&self) -> Panel {
        Panel::of(self.advances.model())
    }

    /// The error of using these on `panel`, unless it has the fonts that were measured.
    pub(crate) fn mismatch(&self, panel: Panel) -> Option<Diagnostic> {
        let own = self.panel();
        self.advances.for_model(panel.model()).is_none().then(|| {
            let message = format!(
                "these metrics are for the {own}, but the panel is the {panel}, with other fonts"
            );
            Diagnostic::error(&self.span, message).with_help(format!(
                "choose that model (--panel {own}), or measure this one with `fascia doctor`"
            ))
        })
    }

    pub(crate) fn resolve(file: &MetricsFile) -> Result<Self, Diagnostics> {
        let panel: Panel = file.panel.parse().map_err(|_| {
            let help = suggest(&file.panel, Panel::all().map(Panel::name));
            Diagnostic::error(&file.span, "there is no such model").with_help(help)
        })?;
        let mut advances = Metrics::new(panel.model());
        let fonts = file.fonts.iter();
        let errors: Diagnostics = fonts.filter_map(|font| add(&mut advances, font)).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        let span = file.span.clone();
        Ok(Self { advances, span })
    }
}

/// Records a font's advances, or gives the reason not to.
fn add(metrics: &mut Metrics, font: &FontAdvances) -> Option<Diagnostic> {
    let found = metrics.find(&font.name);
    let Some(id) = found.filter(|&id| metrics.font(id).cell.is_none()) else {
        let model = metrics.model();
        let message = format!("the {} has no proportional font of this name", model.name);
        let known = model.fonts.iter().filter(|font| font.cell.is_none());
        let help = suggest(&font.name, known.map(|font| font.name));
        return Some(Diagnostic::error(&font.span, message).with_help(help));
    };
    for &(character, advance) in &font.advances {
        metrics.set_advance(id, character, advance);
    }
    None
}
