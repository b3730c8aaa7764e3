//! The frames of boxes and keys.
//!
//! The eDIP's 18 are three kinds of corner by three kinds of border, each open and filled. No
//! picture of the colour panels' is known, so theirs are the open ones in turn.

use fascia_panel::Family;

use super::canvas::{Area, Point};
use super::ink::{Brush, PixelOp};
use super::{EscDevice, Outcome, wrong};

/// One frame in its place.
#[derive(Debug, Clone, Copy)]
pub(super) struct BoxFrame {
    outside: Rounded,
    inside: Rounded,
    filled: bool,
}

/// An area that lacks so many pixels at the ends of each row, counted from its top and bottom.
#[derive(Debug, Clone, Copy)]
struct Rounded(Area, &'static [i32]);

impl BoxFrame {
    /// Frame 0 is the bare area.
    pub fn new(family: Family, number: u8, area: Area) -> Self {
        let Some(index) = number.checked_sub(1) else {
            let whole = Rounded(area, &[]);
            return Self {
                outside: whole,
                inside: whole,
                filled: false,
            };
        };
        let (shape, filled) = match family {
            Family::Elabel | Family::Kit | Family::EdipTft => (index % 9, false),
            _ => (index / 2, index % 2 == 1),
        };
        let (outer, inner): (&[i32], &[i32]) = match shape {
            0..=2 => (&[], &[]),
            3..=5 => (&[2, 1], &[1]),
            7 => (&[7, 5, 4, 3, 2, 1, 1], &[5, 3, 2, 1, 1]),
            _ => (&[7, 5, 4, 3, 2, 1, 1], &[6, 4, 3, 2, 1, 1]),
        };
        let inside = match shape % 3 {
            0 => area.shrunk(1),
            1 => area.shrunk(2),
            _ => area.shrunk(1).within(Area::sized(
                area.corner(),
                area.width() - 2,
                area.height() - 2,
            )),
        };
        Self {
            outside: Rounded(area, outer),
            inside: Rounded(inside, inner),
            filled,
        }
    }

    pub fn is_filled(self) -> bool {
        self.filled
    }

    /// Whether a point lies within the border.
    pub fn encloses(self, point: Point) -> bool {
        self.inside.contains(point)
    }

    /// 0 beyond the corners, 1 on the border, 2 just within it and 3 further in.
    fn segment(self, point: Point) -> usize {
        let Rounded(inside, corners) = self.inside;
        let shapes = [
            self.outside,
            self.inside,
            Rounded(inside.shrunk(1), corners),
        ];
        shapes
            .iter()
            .take_while(|shape| shape.contains(point))
            .count()
    }
}

impl Rounded {
    fn contains(self, (x, y): Point) -> bool {
        let Self(area, corners) = self;
        let from_edge = (y - area.top).min(area.bottom - y);
        let lacking = corners.get(from_edge as usize).copied().unwrap_or(0);
        from_edge >= 0 && (x - area.left).min(area.right - x) >= lacking
    }
}

impl EscDevice {
    /// Draws a frame in the colours of `ESC F colors` or, without colours, by setting or replacing.
    pub(super) fn draw_frame(
        &mut self,
        area: Area,
        number: u8,
        colors: u8,
        replace: bool,
    ) -> Outcome {
        if number == 0 {
            return Ok(());
        }
        let frame = BoxFrame::new(self.family, number, area);
        let Brush { fore, back } = self.brush(colors, if replace { 4 } else { 1 });
        let inks = match self.family {
            Family::Kit => self.colors.inks(colors),
            Family::EdipTft => {
                let [outer, inner, filling, _] = self.colors.inks(colors);
                [PixelOp::NONE, outer, inner, filling]
            }
            _ => [
                PixelOp::NONE,
                fore,
                back,
                if frame.filled { fore } else { back },
            ],
        };
        self.canvas.paint(area, |x, y| inks[frame.segment((x, y))]);
        if area.width().min(area.height()) < 16 {
            return Err(wrong("a frame needs at least 16x16 pixels"));
        }
        Ok(())
    }
}
