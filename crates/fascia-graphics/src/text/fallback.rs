//! The faces of a sized font, in the order in which they are asked for a character.

use unicode_script::{Script, UnicodeScript};

use super::face::SizedFace;
use super::{FontFamily, FontSpec, LineMetrics, Typeface};

/// The height of DejaVu's line in ems, and the part of it above the baseline.
const LINE: f32 = 2384.0 / 2048.0;
const ASCENT: f32 = 1901.0 / 2384.0;
/// The least em, in pixels, at which outlines of any script can be read without and with grey.
const LEAST_CRISP_EM: f32 = 13.7;
const LEAST_SMOOTH_EM: f32 = 10.0;
/// The tallest line that the bundled bitmaps fill, on panels without and with grey.
const TALLEST_CRISP_BITMAPS: i32 = 17;
const TALLEST_SMOOTH_BITMAPS: i32 = 9;

/// Which characters a face is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repertoire {
    All,
    /// Latin, Greek, Cyrillic and signs.
    European,
    Letters,
    Signs,
}

impl Repertoire {
    pub fn takes(self, character: char) -> bool {
        use Script::{Common, Cyrillic, Greek, Inherited, Latin};
        match self {
            Self::All => true,
            Self::European => {
                !is_wide(character)
                    && matches!(
                        character.script(),
                        Latin | Greek | Cyrillic | Common | Inherited
                    )
            }
            Self::Letters => is_letter(character),
            Self::Signs => !is_letter(character),
        }
    }
}

/// Whether a character needs its full size to be read. The punctuation of Chinese goes with it.
pub(super) fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || is_wide(character)
}

fn is_wide(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{d7ff}' | '\u{ff00}'..='\u{ffef}')
}

/// The line of a sized font, and its faces: the main font, the layout's fallbacks, then the bundled ones.
pub(super) fn chain(style: &FontSpec) -> (LineMetrics, Vec<(Repertoire, SizedFace)>) {
    let size = i32::from(style.size.clamp(1, super::MAX_SIZE));
    let mut chain = Chain {
        style,
        line: LineMetrics::new(size, ASCENT),
        em: size as f32 / LINE,
        faces: Vec::new(),
    };
    match &style.family {
        FontFamily::File(typeface) => chain.add_main(typeface),
        FontFamily::Sans | FontFamily::Mono => {
            if chain.is_small() {
                chain.line = LineMetrics {
                    ascent: size - (size + 3) / 6,
                    descent: (size + 3) / 6,
                };
            }
            chain.add_bundled(Repertoire::European);
        }
    }
    for typeface in &style.fallbacks {
        chain.add_fallback(typeface);
    }
    chain.add_bundled(Repertoire::All);
    chain.add_last_resorts();
    if style.bold {
        chain.faces.iter_mut().for_each(|(_, face)| face.embolden());
    }
    (chain.line, chain.faces)
}

struct Chain<'a> {
    style: &'a FontSpec,
    line: LineMetrics,
    /// The em of the main font in pixels, which the others share.
    em: f32,
    faces: Vec<(Repertoire, SizedFace)>,
}

impl Chain<'_> {
    fn add(&mut self, role: Repertoire, face: Option<SizedFace>) {
        self.faces.extend(face.map(|face| (role, face)));
    }

    fn is_small(&self) -> bool {
        if self.style.bold && self.line.height() >= 16 {
            return false;
        }
        self.line.height()
            <= if self.style.crisp {
                TALLEST_CRISP_BITMAPS
            } else {
                TALLEST_SMOOTH_BITMAPS
            }
    }

    fn add_main(&mut self, typeface: &Typeface) {
        let size = self.line.height();
        let bitmaps = self.bitmaps(typeface);
        if let Some(face) = &bitmaps {
            self.line = face.line;
            self.em = face.line.height() as f32 / LINE;
        } else if let Some((_, metrics)) = typeface.outlines() {
            self.line = LineMetrics::new(size, metrics.ascent / metrics.line);
            self.em = size as f32 / metrics.line * metrics.em;
        }
        self.add(Repertoire::All, bitmaps);
        self.add(
            Repertoire::All,
            SizedFace::outlines(typeface, self.em, self.line),
        );
    }

    fn add_fallback(&mut self, typeface: &Typeface) {
        self.add(Repertoire::All, self.bitmaps(typeface));
        self.add_outlines(typeface);
    }

    /// The bitmaps of a font that has nothing else, or that has them for just this line on a
    /// panel without grey.
    fn bitmaps(&self, typeface: &Typeface) -> Option<SizedFace> {
        let height = self.line.height();
        SizedFace::bitmaps(typeface, height).filter(|face| {
            let is_drawn_for_it =
                typeface.strikes().contains(&face.line) && face.line.height().abs_diff(height) <= 1;
            typeface.outlines().is_none() || self.style.crisp && is_drawn_for_it
        })
    }

    /// Letters that could not be read in this line are drawn larger, and the line grows.
    fn add_outlines(&mut self, typeface: &Typeface) {
        let least = if self.style.crisp {
            LEAST_CRISP_EM
        } else {
            LEAST_SMOOTH_EM
        };
        let is_hinted = self.style.crisp && self.line.height() <= i32::from(super::glyph::SMALL);
        let outlines =
            |em, line| SizedFace::outlines(typeface, em, line).map(|face| face.hinted(is_hinted));
        let own = outlines(self.em, self.line);
        if self.em >= least {
            return self.add(Repertoire::All, own);
        }
        let line = LineMetrics::new((least * LINE).round() as i32, ASCENT);
        self.add(Repertoire::Signs, own);
        self.add(Repertoire::Letters, outlines(least, line));
    }

    fn add_bundled(&mut self, role: Repertoire) {
        let (line, height) = (self.line, self.line.height());
        if !self.is_small() {
            let typeface = match self.style.family {
                FontFamily::Mono => Typeface::mono(),
                _ if self.style.bold => Typeface::bold(),
                _ => Typeface::sans(),
            };
            return self.add(role, SizedFace::outlines(&typeface, self.em, line));
        }
        if (8..14).contains(&height) {
            self.add(role, SizedFace::bitmaps(&Typeface::signs(), 8));
        }
        // The letters of 6x12 are 5x7 pixels, as are those of the panels' fonts for 8 pixels.
        let strike = if height < 8 { 6 } else { height.max(12) };
        self.add(role, self.fixed(strike).map(|face| face.squeezed(line)));
    }

    fn add_last_resorts(&mut self) {
        let (line, height) = (self.line, self.line.height());
        if !self.is_small() {
            return self.add(
                Repertoire::All,
                SizedFace::outlines(&Typeface::sans(), self.em, line),
            );
        }
        for strike in [12, 13].into_iter().filter(|_| height < 14) {
            let face = self.fixed(strike);
            match height {
                12.. => self.add(Repertoire::All, face.map(|face| face.squeezed(line))),
                _ => self.add(Repertoire::Letters, face),
            }
        }
        self.add_outlines(&Typeface::sans());
    }

    fn fixed(&self, height: i32) -> Option<SizedFace> {
        let proportional = !matches!(self.style.family, FontFamily::Mono);
        Some(SizedFace::bitmaps(&Typeface::fixed(), height)?.trimmed(proportional))
    }
}
