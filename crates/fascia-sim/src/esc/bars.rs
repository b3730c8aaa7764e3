//! Bar graphs.

use std::collections::BTreeMap;

use fascia_panel::Family;

use super::canvas::{Area, PixelGrid, Point};
use super::ink::{Brush, Pattern, PixelOp};
use super::parser::ParsedCommand;
use super::touch::TouchControl;
use super::{EscDevice, Outcome, Refusal, missing, unsupported, wrong};
use crate::context::DeviceContext;

/// The bar graphs that are defined, by number.
pub(super) type Bars = BTreeMap<u8, Bar>;

/// The eDIPTFT's settings for the next bar graphs, which the other panels take as an argument.
#[derive(Debug, Default)]
pub(super) struct BarStyle {
    pattern: u8,
    line_width: u8,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Bar {
    pub area: Area,
    pub value: i32,
    /// The part of the area that the bar moves in.
    track: Area,
    /// The letter of the command that defined it.
    direction: u8,
    /// The values for 0% and 100%.
    range: (i32, i32),
    look: BarLook,
    brush: Brush,
    outline: Option<PixelOp>,
    rounds_down: bool,
}

#[derive(Debug, Clone, Copy)]
enum BarLook {
    Filled(Pattern),
    Line { width: i32 },
}

impl Bar {
    /// The value that a touch at this point sets.
    pub fn value_at(&self, point: Point) -> i32 {
        let (start, end) = self.range;
        let share = f64::from(self.distance(self.track.nearest(point)))
            / f64::from((self.length() - 1).max(1));
        start + (share * f64::from(end - start)).round() as i32
    }

    fn length(&self) -> i32 {
        match self.direction {
            b'R' | b'L' => self.track.width(),
            _ => self.track.height(),
        }
    }

    /// How far a point is from the empty end.
    fn distance(&self, (x, y): Point) -> i32 {
        match self.direction {
            b'R' => x - self.track.left,
            b'L' => self.track.right - x,
            b'O' => self.track.bottom - y,
            _ => y - self.track.top,
        }
    }

    /// The distances that the bar covers at its value.
    fn covered(&self) -> std::ops::Range<i32> {
        let (part, whole) = (
            (self.value - self.range.0).abs(),
            (self.range.1 - self.range.0).abs(),
        );
        let scale = |length| (length * part + if self.rounds_down { 0 } else { whole / 2 }) / whole;
        match self.look {
            BarLook::Filled(_) => 0..scale(self.length()),
            BarLook::Line { width } => {
                let start = scale((self.length() - width).max(0));
                start..start + width
            }
        }
    }

    fn draw(&self, canvas: &mut PixelGrid) {
        canvas.paint(self.area, |x, y| match self.outline {
            Some(ink) if !self.area.shrunk(1).contains((x, y)) => ink,
            _ => self.brush.back,
        });
        self.draw_change(0..0, canvas);
    }

    /// Draws only where the bar differs from one that covered `before`.
    fn draw_change(&self, before: std::ops::Range<i32>, canvas: &mut PixelGrid) {
        let now = self.covered();
        canvas.paint(self.track, |x, y| {
            let distance = self.distance((x, y));
            match (
                before.contains(&distance),
                now.contains(&distance),
                self.look,
            ) {
                (false, true, BarLook::Filled(pattern)) => self.brush.ink(pattern.is_set(x, y)),
                (false, true, BarLook::Line { .. }) => self.brush.fore,
                (true, false, _) => self.brush.back,
                _ => PixelOp::NONE,
            }
        });
    }
}

impl EscDevice {
    pub(super) fn run_bar(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let number = command.byte(0);
        match command.code[1] {
            b'A' => return self.set_bar(number, command.number(1)),
            b'M' => self.bar_style.pattern = number,
            b'B' => self.bar_style.line_width = number,
            // The eDIPTFT's settings for a frame and a value that are not simulated.
            b'E' | b'F' | b'Z' | b'Y' | b'W' if self.family == Family::EdipTft => {}
            b'Z' | b'N' => self.bar(number)?.draw(&mut self.canvas),
            b'S' => context.reply(&report(number, self.bar(number)?.value)),
            b'D' => {
                self.touch
                    .remove(|area| area.control == TouchControl::Bar(number));
                if let Some(bar) = self.bars.remove(&number).filter(|_| command.flag(1)) {
                    self.canvas.fill(bar.area, self.display_brush().back);
                }
            }
            _ => return self.define_bar(command),
        }
        Ok(())
    }

    pub(super) fn bar(&self, number: u8) -> Result<Bar, Refusal> {
        let bar = self.bars.get(&number).copied();
        bar.ok_or_else(|| missing(format!("bar graph {number} is not defined")))
    }

    pub(super) fn set_bar(&mut self, number: u8, value: i32) -> Outcome {
        let old = self.bar(number)?;
        let (min, max) = (old.range.0.min(old.range.1), old.range.0.max(old.range.1));
        let bar = Bar {
            value: value.clamp(min, max),
            ..old
        };
        if self.quirks.esc.bars_redraw_whole {
            bar.draw(&mut self.canvas);
        } else {
            bar.draw_change(old.covered(), &mut self.canvas);
        }
        self.bars.insert(number, bar);
        if bar.value != value {
            return Err(wrong(format!("the value is {value}, not {min} to {max}")));
        }
        Ok(())
    }

    fn define_bar(&mut self, command: &ParsedCommand) -> Outcome {
        let (area, range, kind) = (command.area(1), command.pair(5), command.byte(7));
        let framed = kind % 2 == 1;
        let margin = if framed {
            2 - i32::from(self.quirks.esc.bars_touch_frame)
        } else {
            0
        };
        let (patterns, style) = match (self.family, kind) {
            (Family::EdipTft, 0 | 1) => (0..=20, self.bar_style.pattern),
            (Family::EdipTft, 2 | 3) => (0..=20, self.bar_style.line_width.max(1)),
            (Family::EdipTft, _) => return Err(unsupported()),
            (Family::Kit, _) => (1..=16, command.byte(8)),
            _ => (0..=15, command.byte(8)),
        };
        let look = match (kind, style) {
            (0 | 1, _) if self.quirks.esc.bars_are_patterned => {
                BarLook::Filled(self.pattern(4, area.corner()))
            }
            (0 | 1, pattern) if patterns.contains(&pattern) => {
                BarLook::Filled(self.pattern(pattern, area.corner()))
            }
            (0 | 1, pattern) => return Err(wrong(format!("there is no pattern {pattern}"))),
            (_, 0) => return Err(wrong("the line has no width")),
            (_, width) => BarLook::Line {
                width: width.into(),
            },
        };
        if range.0 == range.1 {
            return Err(wrong("the values for 0% and 100% are the same"));
        }
        let bar = Bar {
            area,
            value: range.0,
            track: area.shrunk(margin),
            direction: command.code[1],
            range,
            look,
            brush: self.brush(b'B', 4),
            outline: framed.then(|| self.outline_ink(b'B')),
            rounds_down: self.quirks.esc.bars_round_down,
        };
        let old = self.bars.insert(command.byte(0), bar);
        if let Some(old) = old.filter(|_| self.quirks.esc.redefining_erases_bar) {
            self.canvas.fill(old.area, self.display_brush().back);
        }
        bar.draw(&mut self.canvas);
        Ok(())
    }
}

/// The reply that gives a bar's value.
pub(super) fn report(number: u8, value: i32) -> [u8; 5] {
    [0x1B, b'B', 2, number, value as u8]
}
