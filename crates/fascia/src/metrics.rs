//! Glyph widths that were measured on a real panel.

use std::path::Path;

use fascia_doc::{MetricsFile, suggest};
use fascia_panel::{Font, FontId, Metrics};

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
        let errors = Diagnostics::from(record(&mut advances, file));
        if !errors.is_empty() {
            return Err(errors);
        }
        let span = file.span.clone();
        Ok(Self { advances, span })
    }
}

/// Records the file's measures, and gives an error for each font that cannot have its own.
fn record(metrics: &mut Metrics, file: &MetricsFile) -> Vec<Diagnostic> {
    let (model, mut errors) = (metrics.model(), Vec::new());
    let mut find = |name: &str, span: &Span, kind: &str, is_such: fn(&Font) -> bool| {
        let fonts = || {
            (0..)
                .map(FontId)
                .zip(model.fonts())
                .filter(|it| is_such(it.1))
        };
        let found = fonts().find(|it| it.1.name == name);
        if found.is_none() {
            let message = format!("the {} has no {kind} of this name", model.name);
            let help = suggest(name, fonts().map(|it| it.1.name));
            errors.push(Diagnostic::error(span, message).with_help(help));
        }
        found.map(|it| it.0)
    };
    for font in &file.fonts {
        if let Some(id) = find(&font.name, &font.span, "proportional font", |it| {
            it.cell.is_none()
        }) {
            for &(character, advance) in &font.advances {
                metrics.set_advance(id, character, advance);
            }
        }
    }
    for height in &file.heights {
        if let Some(id) = find(&height.name, &height.span, "font", |_| true) {
            metrics.set_size(id, height.pixels, None);
        }
    }
    for cell in &file.cells {
        if let Some(id) = find(&cell.name, &cell.span, "monospaced font", |it| {
            it.cell.is_some()
        }) {
            metrics.set_size(id, metrics.font(id).height, Some(cell.pixels));
        }
    }
    errors
}
