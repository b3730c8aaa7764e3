//! Files of what was measured on a panel: metrics files, and profiles, which say more.

use crate::Span;

/// What a metrics file or a profile says. Its names have not been compared with any model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MetricsFile {
    /// The name of the model that was measured.
    pub panel: String,
    /// Where that is written.
    pub span: Span,
    /// The fonts.
    pub fonts: Vec<FontAdvances>,
    /// The names of the assumptions that are known to be false, each with its place.
    pub refuted: Vec<(String, Span)>,
    /// The same for those that are only feared to be.
    pub doubted: Vec<(String, Span)>,
}

/// The measured glyphs of one font.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FontAdvances {
    /// The font's name.
    pub name: String,
    /// Where that is written.
    pub span: Span,
    /// Each character with its advance in pixels.
    pub advances: Vec<(char, u16)>,
}
