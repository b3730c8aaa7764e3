//! Points, lines and filled areas.

use fascia_panel::Family;

use super::canvas::{Area, PixelGrid, Point};
use super::ink::{Blink, Brush, Pattern, PixelOp};
use super::parser::ParsedCommand;
use super::{EscDevice, Outcome};

/// How points and lines are drawn.
#[derive(Debug)]
pub(super) struct Pen {
    size: (i32, i32),
    mode: u8,
    blink: Blink,
    pattern: u8,
    position: Point,
    /// The eDIPTFT's frame type.
    frame: u8,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            size: (1, 1),
            mode: 1,
            blink: Blink::Steady,
            pattern: 0,
            position: (0, 0),
            frame: 1,
        }
    }
}

impl EscDevice {
    pub(super) fn run_line(&mut self, command: &ParsedCommand) {
        match command.code[1] {
            b'Z' => self.pen.size = command.pair(0),
            b'V' => self.pen.mode = command.byte(0),
            b'B' => self.pen.blink = Blink::numbered(command.byte(0)),
            b'M' => self.pen.pattern = command.byte(0),
            b'S' => self.pen.position = command.pair(0),
            b'P' => self.draw_with_pen(&[command.pair(0); 2]),
            b'D' => self.draw_with_pen(&[command.pair(0), command.pair(2)]),
            b'W' => self.draw_with_pen(&[self.pen.position, command.pair(0)]),
            _ => {
                let ((x1, y1), (x2, y2)) = (command.pair(0), command.pair(2));
                self.draw_with_pen(&[(x1, y1), (x2, y1), (x2, y2), (x1, y2), (x1, y1)]);
            }
        }
    }

    pub(super) fn run_area(&mut self, command: &ParsedCommand) -> Outcome {
        if command.code[1] == b'E' {
            self.pen.frame = command.byte(0);
            return Ok(());
        }
        let area = command.area(0);
        let kit = self.family == Family::Kit;
        match command.code[1] {
            b'L' => self.canvas.fill(area, self.display_brush().back),
            b'S' => self.canvas.fill(area, self.display_brush().fore),
            b'I' => self.canvas.fill(area, PixelOp::invert(self.family)),
            b'F' => self.canvas.fill(area, self.fill_ink(command.byte(4))),
            b'M' => {
                let brush = self.brush(if kit { b'D' } else { b'M' }, 1);
                let pattern = self.pattern(command.byte(4), area.corner());
                self.canvas
                    .paint(area, |x, y| brush.ink(pattern.is_set(x, y)));
            }
            b'O' => {
                let colors = if kit { b'O' } else { b'M' };
                let (brush, outline) = (self.brush(colors, 4), self.outline_ink(colors));
                let pattern = self.pattern(command.byte(4), area.corner());
                self.canvas
                    .paint(area, |x, y| match area.shrunk(1).contains((x, y)) {
                        true => brush.ink(pattern.is_set(x, y)),
                        false => outline,
                    });
            }
            b'C' => return self.paste(&self.canvas.copy(area), command.pair(4)),
            b'R' if self.family == Family::EdipTft => {
                return self.draw_frame(area, self.pen.frame, b'R', true);
            }
            letter => return self.draw_frame(area, command.byte(4), b'R', letter == b'T'),
        }
        Ok(())
    }

    /// Draws lines through points with a pen of this size. No pixel is drawn twice.
    pub(super) fn stroke(
        &mut self,
        points: &[Point],
        size: (i32, i32),
        brush: Brush,
        pattern: Pattern,
    ) {
        let (width, height) = size;
        let offset = match self.quirks.esc.centred_pen {
            true => (width / 2, height / 2),
            false => (0, 0),
        };
        let esc = self.quirks.esc;
        let bias =
            |(x, _): Point| esc.other_line_rounding != (esc.lines_round_by_place && x % 2 == 1);
        let lines = points
            .windows(2)
            .flat_map(|ends| line(ends[0], ends[1], bias(ends[0]).into()));
        let stamps = lines.map(|(x, y)| Area::sized((x - offset.0, y - offset.1), width, height));
        let ink = |x, y| brush.ink(pattern.is_set(x, y));
        if !brush.fore.inverts() {
            return stamps.for_each(|stamp| self.canvas.paint(stamp, ink));
        }
        let mut covered = PixelGrid::new(self.canvas.width, self.canvas.height);
        for stamp in stamps {
            self.canvas.paint(stamp, |x, y| {
                if covered.get(x, y) == 0 {
                    ink(x, y)
                } else {
                    PixelOp::NONE
                }
            });
            covered.fill(stamp, PixelOp::SET);
        }
    }

    fn draw_with_pen(&mut self, points: &[Point]) {
        let brush = self.brush(b'G', self.pen.mode).blinking(self.pen.blink);
        let pattern = match self.pen.pattern {
            0 => Pattern::SOLID,
            number => self.pattern(number, points[0]),
        };
        self.stroke(points, self.pen.size, brush, pattern);
        self.pen.position = points[points.len() - 1];
    }
}

/// The pixels of a line. With a `bias` of 1, a tie goes to the pixel nearer the start.
fn line(from: Point, to: Point, bias: i64) -> impl Iterator<Item = Point> {
    let (across, down) = (i64::from(to.0 - from.0), i64::from(to.1 - from.1));
    let steps = across.abs().max(down.abs()).max(1);
    (0..=steps).map(move |step| {
        let part =
            |whole: i64| whole.signum() * ((2 * whole.abs() * step + steps - bias) / (2 * steps));
        (from.0 + part(across) as i32, from.1 + part(down) as i32)
    })
}
