//! Placing strings.

use fascia_panel::{Family, Font, Model};

use super::canvas::{Area, PixelGrid, Point};
use super::glyphs::{self, Glyph};
use super::ink::{
    ATTRIBUTES, BLINK_INVERSE, BLINK_ON_OFF, Blink, Brush, Pattern, PixelOp, TRANSPARENT,
};
use super::markup::Letter;
use super::parser::ParsedCommand;
use super::{EscDevice, Outcome, Refusal, missing};

/// The settings of strings, or of key labels.
#[derive(Debug, Clone, Copy)]
pub(super) struct TextStyle {
    pub font: &'static Font,
    pub mode: u8,
    pub angle: u8,
    zoom: (i32, i32),
    line_gap: i32,
    /// The eDIPTFT's pixels on each side of a character: left and right, above and below.
    margins: (i32, i32),
    pub space: u8,
    blink: Blink,
    pattern: u8,
}

/// Where a grid of source pixels goes on the screen: from a point, turned and zoomed.
#[derive(Debug, Clone, Copy)]
pub(super) struct GlyphTransform {
    pub origin: Point,
    /// Quarter turns against the clock.
    pub angle: u8,
    pub zoom: (i32, i32),
}

/// One glyph of a line.
struct GlyphCell {
    letter: Letter,
    glyph: &'static Glyph,
    advance: i32,
}

impl TextStyle {
    pub fn new(model: &'static Model) -> Self {
        let number = match model.family {
            Family::Kit | Family::EdipTft => 5,
            _ => 0,
        };
        Self {
            font: font(model, number).unwrap_or(&model.fonts()[0]),
            mode: 4,
            angle: 0,
            zoom: (1, 1),
            line_gap: 0,
            margins: (0, 0),
            space: 0,
            blink: Blink::Steady,
            pattern: 0,
        }
    }

    /// Runs a command that changes a setting.
    pub fn set(&mut self, command: &ParsedCommand, model: &'static Model) -> Outcome {
        match command.code[1] {
            b'F' => self.font = font(model, command.byte(0))?,
            b'Z' => self.zoom = command.pair(0),
            b'Y' if model.family == Family::EdipTft => self.margins = command.pair(0),
            b'Y' => self.line_gap = command.number(0),
            b'J' => self.space = command.byte(0),
            b'W' => self.angle = command.byte(0),
            b'V' => self.mode = command.byte(0),
            b'B' => self.blink = Blink::numbered(command.byte(0)),
            _ => self.pattern = command.byte(0),
        }
        Ok(())
    }
}

impl GlyphTransform {
    /// The point that lies so far along the line and so far below it.
    pub fn at(self, along: i32, below: i32) -> Point {
        let (x, y) = self.origin;
        match self.angle {
            0 => (x + along, y + below),
            1 => (x + below, y - along),
            2 => (x - along, y - below),
            _ => (x - below, y + along),
        }
    }

    /// The area that a grid of this size covers.
    pub fn area(self, width: i32, height: i32) -> Area {
        Area::between(
            self.origin,
            self.at(width * self.zoom.0 - 1, height * self.zoom.1 - 1),
        )
    }

    /// Draws a grid, given the ink for each of its pixels and for the screen's point.
    pub fn paint(
        self,
        canvas: &mut PixelGrid,
        size: (i32, i32),
        ink: impl Fn(Point, Point) -> PixelOp,
    ) {
        let back = Self {
            origin: (0, 0),
            angle: (4 - self.angle) % 4,
            ..self
        };
        if size.0 > 0 && size.1 > 0 {
            canvas.paint(self.area(size.0, size.1), |x, y| {
                let (along, below) = back.at(x - self.origin.0, y - self.origin.1);
                ink((along / self.zoom.0, below / self.zoom.1), (x, y))
            });
        }
    }
}

impl EscDevice {
    pub(super) fn run_text(&mut self, command: &ParsedCommand) -> Outcome {
        match command.code[1] {
            align @ (b'L' | b'C' | b'R') => self.draw_string(
                &command.bytes,
                self.text,
                b'Z',
                align,
                command.pair(0),
                false,
            ),
            _ => self.text.set(command, self.model),
        }
    }

    /// Draws a string in the colours of `ESC F colors`. The anchor is at the top of the first line
    /// or, if `middle`, halfway down the lines.
    pub(super) fn draw_string(
        &mut self,
        string: &[u8],
        style: TextStyle,
        colors: u8,
        align: u8,
        anchor: Point,
        middle: bool,
    ) -> Outcome {
        let [fore, back, ..] = self.colors.get(colors);
        let (lines, mut outcome) = self.read_markup(string, [fore, back]);
        let TextStyle {
            font, zoom, angle, ..
        } = style;
        let block = GlyphTransform {
            origin: anchor,
            angle,
            zoom,
        };
        let esc = self.quirks.esc;
        let lacking = match font.cell {
            Some(_) => 0,
            None => i32::from(esc.shorter_lines) - 4 * i32::from(esc.taller_lines),
        };
        let (side, above) = style.margins;
        let height = i32::from(font.height) - lacking + 2 * above;
        let pitch = height * zoom.1 + style.line_gap;
        let mut below = if middle {
            -(pitch * lines.len() as i32 - style.line_gap) / 2
        } else {
            0
        };
        let pattern = match style.pattern {
            0 => Pattern::SOLID,
            number => self.pattern(number, anchor),
        };
        for line in lines {
            let mut cells = Vec::with_capacity(line.len());
            for letter in line {
                match self.cell(letter, style) {
                    Ok(cell) => cells.push(cell),
                    Err(refusal) => outcome = outcome.and(Err(refusal)),
                }
            }
            let width: i32 = cells.iter().map(|cell| cell.advance * zoom.0).sum();
            let shift = i32::from(self.quirks.esc.text_ends_before_anchor);
            let mut along = match align {
                b'L' => 0,
                b'C' => -width / 2 - shift,
                _ => 1 - width - shift,
            };
            for GlyphCell {
                letter,
                glyph,
                advance,
            } in cells
            {
                let brush = self.letter_brush(letter, style, colors);
                let scrambled = self.quirks.other_glyph_shapes;
                let place = GlyphTransform {
                    origin: block.at(along, below),
                    ..block
                };
                let area = place.area(advance, height);
                let dropped = self.quirks.esc.drops_clipped_glyphs && self.check_fit(area).is_err();
                let columns = if dropped {
                    0
                } else {
                    advance - i32::from(self.quirks.esc.text_spares_last_column)
                };
                place.paint(
                    &mut self.canvas,
                    (columns, height),
                    |(column, row), (x, y)| {
                        let set = glyph.is_set(column - side, row + lacking - above, scrambled);
                        brush.ink(set && pattern.is_set(x, y))
                    },
                );
                along += advance * zoom.0;
            }
            below += pitch;
        }
        outcome
    }

    fn cell(&self, letter: Letter, style: TextStyle) -> Result<GlyphCell, Refusal> {
        let font = style.font;
        let Some(glyph) = glyphs::find(font, letter.code) else {
            return Err(missing(format!(
                "font {} has no glyph 0x{:02X}",
                font.name, letter.code
            )));
        };
        let is_exempt = font.cell.is_some() && self.quirks.esc.cells_ignore_space_width;
        let advance = match (glyph.character, if is_exempt { 0 } else { style.space }) {
            (' ', 1) => self.quirks.advance(font, '0'),
            (' ', 2..) => style.space.into(),
            (character, _) => self.quirks.advance(font, character),
        };
        Ok(GlyphCell {
            letter,
            glyph,
            advance: i32::from(advance) + 2 * style.margins.0,
        })
    }

    fn letter_brush(&mut self, letter: Letter, style: TextStyle, colors: u8) -> Brush {
        let [fore, back] = letter.colors.map(|color| match letter.blink {
            Blink::Steady => color,
            Blink::Inverse => color & !ATTRIBUTES | BLINK_INVERSE,
            _ => color | BLINK_ON_OFF,
        });
        let blinks = |color| (BLINK_INVERSE..TRANSPARENT).contains(&color);
        self.blinking.in_use |= self.family != Family::EdipTft && (blinks(fore) || blinks(back));
        if !self.is_monochrome() {
            return self.colors.brush(Some(colors), [fore, back]);
        }
        let marked = letter.blink != Blink::Steady;
        Brush::of_mode(style.mode).blinking(if marked { letter.blink } else { style.blink })
    }
}

/// The built-in font with this number.
pub(super) fn font(model: &'static Model, number: u8) -> Result<&'static Font, Refusal> {
    let found = model.fonts().iter().find(|font| font.number == number);
    found.ok_or_else(|| missing(format!("the panel has no font {number}")))
}
