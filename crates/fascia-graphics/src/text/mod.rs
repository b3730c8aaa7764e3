//! Text set on the host.
//!
//! 1. [`pieces`] splits a line into words and single figures.
//! 2. A [`Pen`] gives each part of a piece to the first face that has it, and shapes it.
//! 3. It draws the glyphs into pictures.

mod bdf;
mod face;
mod fallback;
mod glyph;
mod typeface;

use std::ops::Range;

use fascia_display::{Color, Picture, Point, Rect};

use crate::unicode;
use face::{Face, Placed};
use fallback::Role;
use glyph::Coverage;

pub use typeface::Typeface;

/// The tallest line, in pixels.
const MAX_SIZE: u16 = 512;
/// A word is cut into pictures of about this width, so that little of one lies off the screen.
const WIDEST_PICTURE: i32 = 256;
/// Nothing is drawn farther than this from the start of its piece.
const FARTHEST: i32 = 2048;

/// A font and its fallbacks at one size. Every advance is a whole number of pixels, so a text
/// measures exactly what it draws, and a piece looks the same wherever it stands.
pub struct Pen {
    faces: Vec<(Role, Face)>,
    line: LineMetrics,
}

/// What a pen writes with.
#[derive(Clone, Default)]
pub struct PenStyle {
    /// The main font.
    pub family: Family,
    /// The fonts for the characters that it lacks, in order.
    pub fallbacks: Vec<Typeface>,
    /// The height of a line in pixels, as with the built-in fonts.
    pub size: u16,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether the panel has too few colours for smooth edges.
    pub crisp: bool,
}

/// The main font of a pen.
#[derive(Clone, Default)]
pub enum Family {
    /// The bundled proportional font that suits the size.
    #[default]
    Sans,
    /// The bundled monospaced font that suits the size.
    Mono,
    /// A layout's own.
    File(Typeface),
}

/// The rows of a line of text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct LineMetrics {
    /// Those above the baseline.
    pub ascent: i32,
    /// Those below it.
    pub descent: i32,
}

/// How glyphs become pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Ink {
    /// A pixel has this colour or none, for panels with few colours.
    Crisp(Color),
    /// Edges are partly transparent.
    Smooth(Color),
    /// Edges are mixed with the second colour, which lies beneath. It looks like `Smooth` and
    /// packs far smaller.
    Blended(Color, Color),
}

/// A piece of text as glyphs.
#[derive(Default)]
pub struct Shaped {
    /// Each with the number of its face.
    glyphs: Vec<(usize, Placed)>,
    /// How far it moves the pen, in pixels.
    pub advance: i32,
    /// The line that its letters need, if that is taller than the pen's.
    pub taller_line: Option<LineMetrics>,
}

/// The parts of a line that are shaped and drawn each by itself: a figure, a space, or a run of
/// other characters. So a changing number leaves the rest of its line alone, and a figure or a
/// word is the same picture wherever it stands.
pub fn pieces(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for (at, grapheme) in unicode::graphemes(text) {
        let joins = !grapheme.starts_with(|c: char| c.is_numeric() || c.is_whitespace());
        match pieces.last_mut() {
            Some(last) if is_open && joins => last.end = at + grapheme.len(),
            _ => pieces.push(at..at + grapheme.len()),
        }
        is_open = joins;
    }
    pieces.into_iter().map(|range| &text[range])
}

impl Pen {
    /// A pen of this style.
    pub fn new(style: &PenStyle) -> Self {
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

    /// Shapes one of [`pieces`].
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

    /// The pictures of a piece, each with its distance from the start of the baseline.
    pub fn draw(&self, shaped: &Shaped, ink: Ink) -> Vec<(Point, Picture)> {
        let crisp = matches!(ink, Ink::Crisp(_));
        let glyphs = shaped
            .glyphs
            .iter()
            .filter(|(_, placed)| placed.x.abs() < FARTHEST);
        let glyphs = glyphs.filter_map(|&(face, Placed { glyph, x, y })| {
            let coverage = self.faces[face].1.coverage(glyph, crisp)?.moved(x, y);
            Some((coverage.ink(), coverage)).filter(|(bounds, _)| !bounds.is_empty())
        });
        let glyphs: Vec<(Rect, Coverage)> = glyphs.collect();
        let mut boxes: Vec<(Rect, Range<usize>)> = Vec::new();
        for (index, &(bounds, _)) in glyphs.iter().enumerate() {
            match boxes.last_mut() {
                Some((last, range)) if bounds.x < last.x + WIDEST_PICTURE => {
                    (*last, range.end) = (last.union(bounds), index + 1);
                }
                _ => boxes.push((bounds, index..index + 1)),
            }
        }
        let picture = |(bounds, range): (Rect, Range<usize>)| {
            let mut sums = vec![0u8; (bounds.width * bounds.height) as usize];
            let index = |x: i32, y: i32| (y * bounds.width + x) as usize;
            for (own, coverage) in &glyphs[range] {
                for at in own.points() {
                    let sum = &mut sums[index(at.x - bounds.x, at.y - bounds.y)];
                    *sum = sum.saturating_add(coverage.at(at));
                }
            }
            let pixel = |x: u16, y: u16| ink.color(sums[index(x.into(), y.into())]);
            let picture = Picture::from_fn(bounds.width as u16, bounds.height as u16, false, pixel);
            (Point::new(bounds.x, bounds.y), picture)
        };
        boxes.into_iter().map(picture).collect()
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

    /// All its rows.
    pub fn height(self) -> i32 {
        self.ascent + self.descent
    }

    /// The line that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            ascent: self.ascent.max(other.ascent),
            descent: self.descent.max(other.descent),
        }
    }
}

impl Ink {
    /// The colour of a pixel that is covered this much, in 16 steps: a palette of four bits.
    fn color(self, coverage: u8) -> Color {
        let share = f32::from(((u16::from(coverage) + 8) / 17) as u8) / 15.0;
        let faded = |color: Color| Color {
            a: (f32::from(color.a) * share).round() as u8,
            ..color
        };
        match self {
            _ if share == 0.0 => Color::default(),
            Self::Crisp(_) if share < 0.5 => Color::default(),
            Self::Crisp(color) => color,
            Self::Smooth(color) => faded(color),
            Self::Blended(color, beneath) => faded(color).over(beneath),
        }
    }
}
