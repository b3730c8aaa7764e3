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
    /// The line heights that are not as the fonts' names say.
    pub heights: Vec<FontSize>,
    /// The same for the cells of monospaced fonts.
    pub cells: Vec<FontSize>,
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

/// One measure of one font.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FontSize {
    /// The font's name.
    pub name: String,
    /// Where that is written.
    pub span: Span,
    /// The measure.
    pub pixels: u16,
}
