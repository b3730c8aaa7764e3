//! Text from the glyphs that the compiler drew.
//!
//! A font has a record for each of its characters and its kerned pairs, from which it sets any
//! word. A word that the compiler knew of and that would come out otherwise, by a ligature or by
//! joined letters, has a record of its own.

use fascia_display::{Picture, Point};
use fascia_graphics::{LineMetrics, Positioned, TextPaint, unicode};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::super::{HostFont, PieceExtent};
use super::archive::{Archive, RecordKey, RecordReader};

/// Nothing is drawn farther than this from the start of its piece.
const FARTHEST: i32 = 2048;

pub(in super::super) struct BakedFont {
    archive: Archive,
    number: u32,
    line: LineMetrics,
}

/// Whether a character joins its neighbours or is a mark on one.
pub(in super::super) fn needs_shaping(character: char) -> bool {
    matches!(
        character,
        '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5c7}' | '\u{600}'..='\u{109f}' | '\u{1700}'..='\u{1cff}'
    )
}

impl BakedFont {
    pub fn find(archive: Archive, number: u32) -> Option<Self> {
        Some(Self {
            archive,
            number,
            line: line(&mut archive.find(RecordKey::Font(number))?)?,
        })
    }

    fn piece(&self, text: &str, right_to_left: bool) -> Option<RecordReader> {
        (self.archive).find(RecordKey::Piece(self.number, text, right_to_left))
    }

    /// Goes through the records that make up a piece, and gives `glyphs` the rest of each, with
    /// the place where it starts.
    fn set(
        &self,
        piece: &str,
        right_to_left: bool,
        glyphs: &mut dyn FnMut(i32, RecordReader),
    ) -> PieceExtent {
        let mut extent = PieceExtent::default();
        let mut add = |extent: &mut PieceExtent, mut record: RecordReader| {
            let ([advance], taller) = (record.pixels()?, line(&mut record)?);
            glyphs(extent.advance, record);
            extent.advance = extent.advance.saturating_add(advance);
            if taller.height() > 0 {
                extent.taller_line = Some(taller.union(extent.taller_line.unwrap_or(taller)));
            }
            Some(())
        };
        if let Some(whole) = self.piece(piece, right_to_left) {
            add(&mut extent, whole);
            return extent;
        }
        let (mut characters, mut before) = (piece.chars(), None);
        while let Some(character) = match right_to_left {
            true => characters.next_back(),
            false => characters.next(),
        } {
            if unicode::is_invisible(character) {
                continue;
            }
            let pair = before.replace(character).map(|before| [before, character]);
            let kerning =
                pair.and_then(|pair| self.archive.find(RecordKey::Kerning(self.number, pair)));
            if let Some([kerning]) = kerning.and_then(|mut record| record.pixels()) {
                extent.advance = extent.advance.saturating_add(kerning);
            }
            let mut buffer = [0; 4];
            let own = &*character.encode_utf8(&mut buffer);
            let forms = [(own, right_to_left), (own, false), ("?", false)];
            if let Some(record) = forms.iter().find_map(|form| self.piece(form.0, form.1)) {
                add(&mut extent, record);
            }
            extent.is_unshaped |= linked(Feature::Unicode) && needs_shaping(character);
        }
        extent
    }

    /// Adds the place and the packed stencil of each glyph of a record that starts at `start`.
    fn read(&self, start: i32, mut record: RecordReader, glyphs: &mut Vec<Packed>) -> Option<()> {
        while !record.rest.is_empty() {
            let ([x, y], stencil) = (record.pixels()?, record.link()?.rest);
            let at = Point::new(start.saturating_add(x), y);
            if y.abs() > 8 * self.line.height().max(16) {
                return None;
            }
            glyphs.extend(
                (-FARTHEST..FARTHEST)
                    .contains(&at.x)
                    .then_some((at, stencil)),
            );
        }
        Some(())
    }
}

type Packed = (Point, &'static [u8]);

impl HostFont for BakedFont {
    fn line(&self) -> LineMetrics {
        self.line
    }

    fn is_crisp(&self) -> bool {
        self.number & 1 != 0
    }

    fn has(&self, character: char) -> bool {
        unicode::is_invisible(character)
            || (self.piece(character.encode_utf8(&mut [0; 4]), false)).is_some()
    }

    fn measure(&self, piece: &str, right_to_left: bool) -> PieceExtent {
        self.set(piece, right_to_left, &mut |_, _| {})
    }

    fn draw(&self, piece: &str, right_to_left: bool, ink: TextPaint) -> Option<Vec<Positioned>> {
        let (mut packed, mut is_sound) = (Vec::new(), true);
        self.set(piece, right_to_left, &mut |start, record| {
            is_sound &= self.read(start, record, &mut packed).is_some();
        });
        // One that stands alone is inked as it is unpacked, which saves a pass over its pixels.
        let is_alone = packed.len() == 1;
        let mut glyphs = Vec::with_capacity(packed.len());
        for (at, stencil) in packed {
            let paint = |coverage: fascia_display::Color| match is_alone {
                true => ink.color(coverage.a),
                false => coverage,
            };
            glyphs.push((at, Picture::unpack(stencil, &paint)?));
        }
        is_sound.then(|| if is_alone { glyphs } else { ink.write(&glyphs) })
    }
}

fn line(record: &mut RecordReader) -> Option<LineMetrics> {
    let [ascent, descent] = record.pixels()?.map(|rows| rows.clamp(-2048, 2048));
    (ascent + descent >= 0).then_some(LineMetrics { ascent, descent })
}
