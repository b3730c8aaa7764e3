//! What one built-in font is.

/// A font that is built into a panel.
#[derive(Debug, Clone)]
pub struct Font {
    /// Its name. On a uniTFTs, the stem of its file in the `I:` drive.
    pub name: &'static str,
    /// The number that selects it on an ESC panel.
    pub number: u8,
    /// The height of a line, in pixels.
    pub height: u16,
    /// Pixels from the top of a line to the baseline.
    pub ascent: u16,
    /// The exact cell width of a monospaced font.
    pub cell: Option<u16>,
    /// The font's code for a character, or `None` where it has no such glyph.
    pub encode: fn(char) -> Option<u16>,
    /// The advance of a glyph in pixels: exact if monospaced, otherwise an estimate.
    pub advance: fn(char) -> u16,
}

/// A font's place in its model's list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FontId(pub u8);

/// The kind of font that a text asks for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum FontKind {
    /// Whichever fits the size best.
    #[default]
    Any,
    /// Proportional, unless only a monospaced font is small enough.
    Sans,
    /// Monospaced.
    Mono,
}

impl Font {
    /// Whether the font has a glyph for `character`.
    pub fn has(&self, character: char) -> bool {
        (self.encode)(character).is_some()
    }

    /// Whether the font has letters, unlike the big figures.
    pub fn has_letters(&self) -> bool {
        self.has('A')
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.height, self.cell) == (other.name, other.height, other.cell)
    }
}

impl Eq for Font {}
