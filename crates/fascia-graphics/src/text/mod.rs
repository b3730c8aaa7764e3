//! Text set on the host.
//!
//! 1. [`pieces`](crate::pieces) splits a line into words and single figures.
//! 2. A [`SizedFont`] gives each part of a piece to the first face that has it, and shapes it.
//! 3. It draws the glyphs into pictures.

mod bdf;
mod face;
mod fallback;
mod glyph;
mod typeface;

use std::ops::Range;

use fascia_display::{Color, Picture, Point};

use crate::{LineMetrics, Positioned, TextPaint, unicode};
use face::{Placed, SizedFace};
use fallback::Repertoire;

pub use typeface::Typeface;

/// The tallest line, in pixels.
const MAX_SIZE: u16 = 512;
/// Nothing is drawn farther than this from the start of its piece.
const FARTHEST: i32 = 2048;

/// A font and its fallbacks at one size. Every advance is a whole number of pixels, so a text
/// measures exactly what it draws, and a piece looks the same wherever it stands.
pub struct SizedFont {
    faces: Vec<(Repertoire, SizedFace)>,
    line: LineMetrics,
}

/// What a [`SizedFont`] is made from.
#[derive(Clone, Default)]
pub struct FontSpec {
    /// The main font.
    pub family: FontFamily,
    /// The fonts for the characters that it lacks, in order.
    pub fallbacks: Vec<Typeface>,
    /// The height of a line in pixels, as with the built-in fonts.
    pub size: u16,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether the panel has too few colours for smooth edges.
    pub crisp: bool,
}

/// The main font of a [`SizedFont`].
#[derive(Clone, Default)]
pub enum FontFamily {
    /// The bundled proportional font that suits the size.
    #[default]
    Sans,
    /// The bundled monospaced font that suits the size.
    Mono,
    /// A layout's own.
    File(Typeface),
}

/// A piece of text as glyphs.
#[derive(Default)]
pub struct Shaped {
    /// Each with the number of its face.
    glyphs: Vec<(usize, Placed)>,
    /// How far it moves the pen, in pixels.
    pub advance: i32,
    /// The line that its letters need, if that is taller than the font's.
    pub taller_line: Option<LineMetrics>,
}

impl SizedFont {
    /// A font of this style.
    pub fn new(style: &FontSpec) -> Self {
        let (line, faces) = fallback::chain(style);
        Self { faces, line }
    }

    /// The line of its main font. That of a bitmap font can differ from the size that was asked for.
    pub fn line(&self) -> LineMetrics {
        self.line
    }

    /// Whether it has a glyph for `character`. It draws `?` for one that it lacks.
    pub fn has(&self, character: char) -> bool {
        self.face_for(character.encode_utf8(&mut [0; 4])).is_some()
    }

    /// Shapes one of [`pieces`](crate::pieces).
    pub fn shape(&self, piece: &str, right_to_left: bool) -> Shaped {
        let mut runs = self.runs(piece);
        if right_to_left {
            runs.reverse();
        }
        let mut shaped = Shaped::default();
        for (number, range) in runs {
            let text = if number.is_some() { &piece[range] } else { "?" };
            let Some(number) = number.or_else(|| self.face_for("?")) else {
                continue;
            };
            let face = &self.faces[number].1;
            let (glyphs, advance) = face.shape(text, right_to_left).unwrap_or_default();
            let moved = |placed: Placed| {
                (
                    number,
                    Placed {
                        x: placed.x + shaped.advance,
                        ..placed
                    },
                )
            };
            shaped.glyphs.extend(glyphs.into_iter().map(moved));
            shaped.advance += advance;
            if face.line.height() > self.line.height() && text.contains(fallback::is_letter) {
                shaped.taller_line = Some(shaped.taller_line.unwrap_or(face.line).union(face.line));
            }
        }
        shaped
    }

    /// The pictures of a piece.
    pub fn draw(&self, shaped: &Shaped, ink: TextPaint) -> Vec<Positioned> {
        ink.write(&self.glyphs(shaped, matches!(ink, TextPaint::Crisp(_))))
    }

    /// The stencils of a piece's glyphs, for [`TextPaint::write`].
    pub fn glyphs(&self, shaped: &Shaped, crisp: bool) -> Vec<Positioned> {
        let near = (shaped.glyphs.iter()).filter(|(_, placed)| placed.x.abs() < FARTHEST);
        let glyphs = near.filter_map(|&(face, Placed { glyph, x, y })| {
            let coverage = self.faces[face].1.coverage(glyph, crisp)?;
            let ink = Some(coverage.ink()).filter(|ink| !ink.is_empty())?;
            let pixel = |dx: u16, dy: u16| Color {
                a: coverage.at(Point::new(ink.x + i32::from(dx), ink.y + i32::from(dy))),
                ..Color::BLACK
            };
            let stencil = Picture::from_fn(ink.width as u16, ink.height as u16, false, pixel);
            Some((Point::new(x + ink.x, y + ink.y), stencil))
        });
        glyphs.collect()
    }

    /// The parts of a piece with the face of each. A word keeps to one face if any has all of it.
    fn runs(&self, piece: &str) -> Vec<(Option<usize>, Range<usize>)> {
        let mut runs: Vec<(Option<usize>, Range<usize>)> = Vec::new();
        let mut after_letters = false;
        for (start, word) in unicode::words(piece) {
            let parts = match self.face_for(word) {
                Some(face) => vec![(Some(face), start..start + word.len())],
                None => unicode::graphemes(word)
                    .map(|(at, grapheme)| {
                        // A letter is better without its mark than missing.
                        let base = grapheme.chars().next().map_or(0, char::len_utf8);
                        let face = self
                            .face_for(grapheme)
                            .or_else(|| self.face_for(&grapheme[..base]));
                        (face, start + at..start + at + grapheme.len())
                    })
                    .collect(),
            };
            // Letters that follow letters are of another script, and so are shaped apart.
            let is_letters = word.starts_with(char::is_alphabetic);
            let mut joins = !(is_letters && after_letters);
            for (face, range) in parts {
                match runs.last_mut() {
                    Some((last, bytes)) if joins && face.is_some() && *last == face => {
                        bytes.end = range.end
                    }
                    _ => runs.push((face, range)),
                }
                joins = true;
            }
            after_letters |= is_letters;
        }
        runs
    }

    fn face_for(&self, text: &str) -> Option<usize> {
        let visible = || text.chars().filter(|&c| !unicode::is_invisible(c));
        self.faces.iter().position(|(role, face)| {
            visible().next().is_none_or(|first| role.takes(first)) && visible().all(|c| face.has(c))
        })
    }
}

impl LineMetrics {
    /// A line of this height, with this share of it above the baseline.
    fn new(height: i32, ascent: f32) -> Self {
        let ascent = ((height as f32 * ascent).round() as i32).clamp(0, height);
        Self {
            ascent,
            descent: height - ascent,
        }
    }
}
