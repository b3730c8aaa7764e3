//! Text set in font files.

use fascia_graphics::{FontSpec, LineMetrics, Positioned, Shaped, SizedFont, TextPaint};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::super::{FontVariant, HostFont, PieceExtent};
use super::cache::GenerationalCache;

/// Bytes of pens, of shaped pieces of text and of their pictures that are kept.
const PENS_BYTES: usize = 1 << 20;
const SHAPED_BYTES: usize = 1 << 19;
const DRAWN_BYTES: usize = 2 << 20;
/// About what a pen holds once it has shaped a few scripts.
const PEN_BYTES: usize = 16 << 10;

/// Names a bundled font, or one content of a file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FileId {
    Sans,
    Mono,
    File(u64),
}

/// The main font of a pen.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in super::super) enum FontFile {
    Sans,
    Mono,
    Own(std::path::PathBuf),
}

/// Equal for two pens that draw alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in super::super) struct PenKey {
    pub(super) main: FileId,
    /// A hash of the serials of the fallback fonts.
    pub fallbacks: u64,
    pub cut: FontVariant,
}

/// A piece of text in a pen, and whether it runs from the right.
type PieceKey = (PenKey, Box<str>, bool);

/// What is kept of the work of all fonts.
#[derive(Clone)]
pub(super) struct Fonts {
    pens: GenerationalCache<PenKey, Arc<DrawnFont>>,
    shaped: GenerationalCache<PieceKey, Arc<Shaped>>,
    drawn: GenerationalCache<(PieceKey, TextPaint), Vec<Positioned>>,
}

pub(in super::super) struct DrawnFont {
    pub key: PenKey,
    pub file: FontFile,
    pub pen: SizedFont,
    shaped: GenerationalCache<PieceKey, Arc<Shaped>>,
    drawn: GenerationalCache<(PieceKey, TextPaint), Vec<Positioned>>,
}

impl Default for Fonts {
    fn default() -> Self {
        Self {
            pens: GenerationalCache::new(PENS_BYTES),
            shaped: GenerationalCache::new(SHAPED_BYTES),
            drawn: GenerationalCache::new(DRAWN_BYTES),
        }
    }
}

impl Fonts {
    pub fn get(&self, key: PenKey, style: impl FnOnce() -> (FontFile, FontSpec)) -> Arc<DrawnFont> {
        self.pens.get(key, || {
            let (file, style) = style();
            let font = DrawnFont {
                key,
                file,
                pen: SizedFont::new(&style),
                shaped: self.shaped.clone(),
                drawn: self.drawn.clone(),
            };
            (Arc::new(font), PEN_BYTES)
        })
    }
}

impl DrawnFont {
    fn shaped(&self, piece: &str, right_to_left: bool) -> Arc<Shaped> {
        let shape = || Arc::new(self.pen.shape(piece, right_to_left));
        let key = (self.key, piece.into(), right_to_left);
        self.shaped.get(key, || (shape(), 24 * piece.len()))
    }
}

impl HostFont for DrawnFont {
    fn line(&self) -> LineMetrics {
        self.pen.line()
    }

    fn is_crisp(&self) -> bool {
        self.key.cut.crisp
    }

    fn has(&self, character: char) -> bool {
        self.pen.has(character)
    }

    fn measure(&self, piece: &str, right_to_left: bool) -> PieceExtent {
        let shaped = self.shaped(piece, right_to_left);
        PieceExtent {
            advance: shaped.advance,
            taller_line: shaped.taller_line,
            is_unshaped: false,
        }
    }

    fn draw(&self, piece: &str, right_to_left: bool, ink: TextPaint) -> Option<Vec<Positioned>> {
        let key = ((self.key, piece.into(), right_to_left), ink);
        Some(self.drawn.get(key, || {
            let drawn = self.pen.draw(&self.shaped(piece, right_to_left), ink);
            let bytes = drawn.iter().map(|(_, picture)| picture.memory()).sum();
            (drawn, bytes)
        }))
    }
}
