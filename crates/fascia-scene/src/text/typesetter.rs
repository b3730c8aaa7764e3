//! Turning one line of a label into items.

use core::ops::Range;

use fascia_display::{Align, Rect, Shape, Text};

use fascia_graphics::{TextPaint, unicode};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::Label;
use super::field_text::FieldText;
use super::fonts::BuiltIn;
use super::runs::{self, RunFont};
use crate::graphics::{HostFont, LONGEST_SIDE, not_compiled};
use crate::widgets::Painter;

/// How far off the screen the host still draws text, which an animation may bring into view.
const FARTHEST_DRAWN: i32 = 4096;

/// Paints one line.
pub(super) struct Typesetter<'a> {
    pub label: &'a Label,
    pub painter: &'a mut Painter,
    pub part: u16,
    /// Tells the line's items from the label's others. Its low 16 bits are for runs and pictures.
    pub piece: u32,
    /// The line's box.
    pub row: Rect,
}

impl Typesetter<'_> {
    pub fn set(&mut self, line: FieldText, align: Align) {
        let fonts = &self.label.fonts;
        if let (Some(font), None) = (&fonts.built_in, fonts.host()) {
            return self.built_in(self.piece, line, font, self.row, align);
        }
        if linked(Feature::HostText) {
            self.set_runs(line, align);
        }
    }

    fn set_runs(&mut self, line: FieldText, align: Align) {
        let runs = runs::split(&self.label.fonts, &line.text);
        if let [only] = &runs[..]
            && let RunFont::BuiltIn(font) = only.font
        {
            return self.built_in(self.piece, line, font, self.row, align);
        }
        let mut x = self.label.covered(&line.text, self.row, align).x;
        for (number, run) in runs.iter().enumerate() {
            let piece = self.piece + ((number as u32) << 8);
            let width = |range: Range<usize>| run.font.measure(&line.text[range]).0;
            match run.font {
                RunFont::Host(font, right_to_left) => {
                    self.drawn(piece, &line.text[run.range.clone()], font, right_to_left, x)
                }
                RunFont::BuiltIn(font) => {
                    let ink = without_outer_spaces(&line, run.range.clone());
                    // It hangs on the picture beside it, so they meet whatever its true width is.
                    let align = match (ink.start > run.range.start, ink.end < run.range.end) {
                        _ if number == 0 => Align::Right,
                        _ if number + 1 == runs.len() => Align::Left,
                        (true, false) => Align::Right,
                        (false, true) => Align::Left,
                        _ => Align::Center,
                    };
                    let rect = Rect {
                        x: x + width(run.range.start..ink.start),
                        width: width(ink.clone()),
                        ..self.row
                    };
                    self.built_in(piece, line.slice(ink), font, rect, align);
                }
            }
            x += width(run.range.clone());
        }
    }

    fn built_in(
        &mut self,
        piece: u32,
        mut text: FieldText,
        font: &BuiltIn,
        rect: Rect,
        align: Align,
    ) {
        if !self.label.is_verbatim && !font.has_all(&text.text) {
            text = text.rewritten(|text, out| font.spell(text, out));
        }
        if text.text.trim().is_empty() {
            return;
        }
        let rect = Rect {
            y: self.baseline() - i32::from(font.font().ascent),
            height: font.font().height.into(),
            ..rect
        };
        let text = Text {
            text: text.text,
            font: font.id,
            color: self.label.color,
            align,
            fields: text.fields,
        };
        self.painter
            .add_piece(self.part, piece, rect, Shape::Text(text));
    }

    fn drawn(&mut self, piece: u32, text: &str, font: &dyn HostFont, right_to_left: bool, x: i32) {
        let start = Rect {
            x,
            width: 1,
            ..self.row
        };
        if !start.intersects(self.painter.screen.inset(-FARTHEST_DRAWN)) {
            return;
        }
        let color = self.label.color;
        let ink = match self.label.ground {
            _ if font.is_crisp() => TextPaint::Crisp(color),
            Some(beneath) => TextPaint::Blended(color, beneath),
            None => TextPaint::Smooth(color),
        };
        let mut words: Vec<&str> = unicode::pieces(text).collect();
        if right_to_left {
            words.reverse();
        }
        let (mut pieces, mut left) = (piece + 1..piece + 256, x);
        for word in words {
            if left - x >= 2 * LONGEST_SIDE {
                break;
            }
            let pictures = font.draw(word, right_to_left, ink).unwrap_or_else(|| {
                self.painter.problem = Some(not_compiled(format_args!("a glyph of this text")));
                Vec::new()
            });
            for ((at, picture), piece) in pictures.into_iter().zip(&mut pieces) {
                let (width, height) = (picture.width().into(), picture.height().into());
                let place = Rect::new(left + at.x, self.baseline() + at.y, width, height);
                (self.painter).add_piece(self.part, piece, place, Shape::Picture(picture));
            }
            let advance = font.measure(word, right_to_left).advance;
            left += advance.clamp(-2 * LONGEST_SIDE, 2 * LONGEST_SIDE);
        }
    }

    fn baseline(&self) -> i32 {
        self.row.y + self.label.fonts.line.ascent
    }
}

/// Spaces that pad a field stay, so that its text keeps its format.
fn without_outer_spaces(line: &FieldText, range: Range<usize>) -> Range<usize> {
    let text = &line.text[range.clone()];
    let mut kept = text.char_indices().map(|(at, c)| (range.start + at, c));
    let is_kept = |&(at, c): &(usize, char)| !c.is_whitespace() || line.is_in_field(at);
    let Some(first) = kept.find(is_kept) else {
        return range.start..range.start;
    };
    let (last, character) = kept.rfind(is_kept).unwrap_or(first);
    first.0..last + character.len_utf8()
}
