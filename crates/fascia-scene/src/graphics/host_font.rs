//! Text that the host draws.

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_display::{Color, Picture, Point};
use fascia_graphics::{Ink, LineMetrics, Pen, PenStyle, Shaped, pieces};

use super::cache::Cache;

/// Bytes of pens, of shaped pieces of text and of their pictures that are kept.
const PENS_BYTES: usize = 1 << 20;
const SHAPED_BYTES: usize = 1 << 19;
const DRAWN_BYTES: usize = 2 << 20;
/// About what a pen holds once it has shaped a few scripts.
const PEN_BYTES: usize = 16 << 10;

/// Names a bundled font, or one content of a file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Serial {
    Sans,
    Mono,
    File(u64),
}

/// Equal for two pens that draw alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PenKey {
    pub main: Serial,
    /// A hash of the serials of the fallback fonts.
    pub fallbacks: u64,
    pub size: u16,
    pub bold: bool,
    pub crisp: bool,
}

/// A piece of text in a pen, and whether it runs from the right.
type PieceKey = (PenKey, Box<str>, bool);
type Pictures = Arc<[(Point, Picture)]>;

/// What is kept of the work of all fonts.
#[derive(Clone)]
pub(super) struct TextCaches {
    pens: Cache<PenKey, Arc<Pen>>,
    shaped: Cache<PieceKey, Arc<Shaped>>,
    drawn: Cache<(PieceKey, Ink), Pictures>,
}

/// A font with its fallbacks, at one size.
#[derive(Clone)]
pub(crate) struct HostFont {
    key: PenKey,
    pen: Arc<Pen>,
    caches: TextCaches,
}

impl Default for TextCaches {
    fn default() -> Self {
        Self {
            pens: Cache::new(PENS_BYTES),
            shaped: Cache::new(SHAPED_BYTES),
            drawn: Cache::new(DRAWN_BYTES),
        }
    }
}

impl TextCaches {
    pub fn font(&self, key: PenKey, style: impl FnOnce() -> PenStyle) -> HostFont {
        let pen = self
            .pens
            .get(key, || (Arc::new(Pen::new(&style())), PEN_BYTES));
        HostFont {
            key,
            pen,
            caches: self.clone(),
        }
    }
}

impl HostFont {
    pub fn line(&self) -> LineMetrics {
        self.pen.line()
    }

    pub fn has(&self, character: char) -> bool {
        self.pen.has(character)
    }

    /// The width of text in one direction.
    pub fn width(&self, text: &str, right_to_left: bool) -> i32 {
        let advances = pieces(text).map(|piece| self.shaped(piece, right_to_left).advance);
        advances.fold(0, i32::saturating_add)
    }

    /// The line that `text` needs, if a fallback font makes that taller than the font's own.
    pub fn taller_line(&self, text: &str, right_to_left: bool) -> Option<LineMetrics> {
        let lines = pieces(text).filter_map(|piece| self.shaped(piece, right_to_left).taller_line);
        lines.reduce(LineMetrics::union)
    }

    /// The pictures of text in one direction, each with its distance from the left end of the
    /// baseline. A figure or a word is the same picture wherever it stands.
    pub fn render(
        &self,
        text: &str,
        right_to_left: bool,
        color: Color,
        beneath: Option<Color>,
    ) -> Vec<(Point, Picture)> {
        let ink = match beneath {
            _ if self.key.crisp => Ink::Crisp(color),
            Some(beneath) => Ink::Blended(color, beneath),
            None => Ink::Smooth(color),
        };
        let mut pieces: Vec<&str> = pieces(text).collect();
        if right_to_left {
            pieces.reverse();
        }
        let (mut pictures, mut x) = (Vec::new(), 0);
        for piece in pieces {
            if x >= 2 * super::LONGEST_SIDE {
                break;
            }
            let shaped = self.shaped(piece, right_to_left);
            let key = ((self.key, piece.into(), right_to_left), ink);
            let drawn = self.caches.drawn.get(key, || {
                let drawn = self.pen.draw(&shaped, ink);
                let bytes = drawn.iter().map(|(_, picture)| picture.memory()).sum();
                (drawn.into(), bytes)
            });
            pictures.extend(
                drawn
                    .iter()
                    .map(|(at, picture)| (Point::new(x + at.x, at.y), picture.clone())),
            );
            x += shaped.advance;
        }
        pictures
    }

    fn shaped(&self, piece: &str, right_to_left: bool) -> Arc<Shaped> {
        let key = (self.key, piece.into(), right_to_left);
        (self.caches.shaped).get(key, || {
            (
                Arc::new(self.pen.shape(piece, right_to_left)),
                24 * piece.len(),
            )
        })
    }
}
