//! One glyph as pixels.

use fascia_display::{Point, Rect};
use skrifa::outline::OutlinePen;
use tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};

use super::LineMetrics;

/// Above this size in pixels, strokes are wide enough to fall anywhere on the grid.
pub(super) const SMALL: u16 = 28;

/// How much of each pixel a glyph covers, from 0 to 255.
pub(super) struct GlyphMask {
    rect: Rect,
    values: Vec<u8>,
}

impl GlyphMask {
    /// The pixels of `rect`, row by row.
    pub(super) fn from_fn(rect: Rect, value: impl FnMut(Point) -> u8) -> Self {
        let values = rect.points().map(value).collect();
        Self { rect, values }
    }

    /// The glyph with its origin at 0, 0, for a line that is `size` pixels tall. A `crisp` one
    /// covers a pixel wholly or not at all.
    pub(super) fn of(
        outline: &Path,
        x_height: Option<f32>,
        scale: f32,
        size: u16,
        crisp: bool,
    ) -> Option<Self> {
        let room = Rect::new(0, 0, 0, 0).inset(-3 * i32::from(size));
        let at = |shift: f32, scale_y: f32| {
            Self::fill(
                outline,
                Transform::from_row(scale, 0.0, 0.0, -scale_y, shift, 0.0),
                room,
            )
        };
        if size > SMALL {
            return at(0.0, scale).map(|coverage| if crisp { coverage.crisp() } else { coverage });
        }
        // In place of hinting: whole pixels for the height of an x, and the sideways shift that
        // leaves the least grey.
        let x_height = x_height.filter(|height| height * scale >= 3.0);
        let scale_y = x_height.map_or(scale, |height| (height * scale).round() / height);
        if !crisp {
            return at(0.0, scale_y);
        }
        let shifted = [0.0, -0.125, 0.125, -0.25, 0.25, -0.375, 0.375]
            .into_iter()
            .filter_map(|shift| at(shift, scale_y));
        shifted.min_by_key(Self::grey).map(Self::crisp)
    }

    fn fill(outline: &Path, transform: Transform, room: Rect) -> Option<Self> {
        let outline = outline.clone().transform(transform)?;
        let bounds = outline.bounds().round_out()?;
        let far = |edge: i32| edge.clamp(room.x, room.right());
        let rect = Rect::from_edges(
            far(bounds.left()),
            far(bounds.top()),
            far(bounds.right()),
            far(bounds.bottom()),
        );
        let mut mask = Mask::new(rect.width as u32, rect.height as u32)?;
        let to_mask = Transform::from_translate(-rect.x as f32, -rect.y as f32);
        mask.fill_path(&outline, FillRule::Winding, true, to_mask);
        Some(Self {
            rect,
            values: mask.data().to_vec(),
        })
    }

    pub(super) fn moved(self, dx: i32, dy: i32) -> Self {
        Self {
            rect: self.rect.translate(dx, dy),
            ..self
        }
    }

    /// Each pixel as a square of `zoom` pixels a side.
    pub(super) fn zoomed(self, zoom: i32) -> Self {
        let Rect {
            x,
            y,
            width,
            height,
        } = self.rect;
        let rect = Rect::new(x * zoom, y * zoom, width * zoom, height * zoom);
        Self::from_fn(rect, |at| {
            self.at(Point::new(at.x.div_euclid(zoom), at.y.div_euclid(zoom)))
        })
    }

    /// With a second column in each gap of one pixel, which wider strokes would otherwise close.
    pub(super) fn opened(self) -> Self {
        let is_tight = |x: i32| {
            let inked = |x, y| self.at(Point::new(x, y)) > 0;
            (self.rect.y..self.rect.bottom())
                .any(|y| inked(x - 1, y) && !inked(x, y) && inked(x + 1, y))
        };
        let columns = (self.rect.x..self.rect.right())
            .flat_map(|x| std::iter::repeat_n(x, 1 + usize::from(is_tight(x))));
        let columns: Vec<i32> = columns.collect();
        let rect = Rect {
            width: columns.len() as i32,
            ..self.rect
        };
        Self::from_fn(rect, |at| {
            self.at(Point::new(columns[(at.x - rect.x) as usize], at.y))
        })
    }

    /// With its strokes this many pixels wider, except where that would close a gap.
    pub(super) fn emboldened(self, by: i32) -> Self {
        let rect = Rect {
            width: self.rect.width + by,
            ..self.rect
        };
        Self::from_fn(rect, |at| {
            if self.at(at) == 0 && self.at(Point::new(at.x + 1, at.y)) > 0 {
                return 0;
            }
            let left = (0..=by).map(|dx| self.at(Point::new(at.x - dx, at.y)));
            left.fold(0, u8::saturating_add)
        })
    }

    /// Within the height of `line`, by leaving out the rows that most resemble a neighbour. This is
    /// how the fonts of small panels make room for descenders and for accents on capitals.
    pub(super) fn squeezed(self, line: LineMetrics) -> Self {
        let ink = self.ink();
        let difference = |a: i32, b: i32| {
            let differs = |&x: &i32| self.at(Point::new(x, a)) != self.at(Point::new(x, b));
            (ink.x..ink.right()).filter(differs).count()
        };
        // The rows of one side from the baseline outwards. The outermost one always stays.
        let kept = |mut rows: Vec<i32>, room: i32| {
            while rows.len() > room.max(1) as usize {
                let likeness = |&index: &usize| difference(rows[index], rows[index + 1]);
                let redundant = (0..rows.len() - 1).min_by_key(likeness);
                rows.remove(redundant.unwrap_or(0));
            }
            rows
        };
        let above = kept((ink.y..0).rev().collect(), line.ascent);
        let below = kept((0..ink.bottom()).collect(), line.descent);
        let rect = Rect::from_edges(
            ink.x,
            -(above.len() as i32),
            ink.right(),
            below.len() as i32,
        );
        Self::from_fn(rect, |at| {
            let y = if at.y < 0 {
                above[(-1 - at.y) as usize]
            } else {
                below[at.y as usize]
            };
            self.at(Point::new(at.x, y))
        })
    }

    pub(super) fn at(&self, point: Point) -> u8 {
        let index = (point.y - self.rect.y) * self.rect.width + point.x - self.rect.x;
        if self.rect.contains(point) {
            self.values[index as usize]
        } else {
            0
        }
    }

    /// The smallest box around what it covers.
    pub(super) fn ink(&self) -> Rect {
        let covered = self.rect.points().filter(|&point| self.at(point) > 0);
        covered.fold(Rect::default(), |bounds, point| {
            bounds.union(Rect::new(point.x, point.y, 1, 1))
        })
    }

    fn grey(&self) -> u32 {
        self.values
            .iter()
            .map(|&value| u32::from(value) * u32::from(255 - value))
            .sum()
    }

    /// Keeps the pixels that are half covered, and the ridge of a stroke too thin to have any.
    fn crisp(self) -> Self {
        let keep = |point: Point| {
            let own = self.at(point);
            let ridge = |dx: i32, dy: i32| {
                let [before, after] = [-1, 1]
                    .map(|side| self.at(Point::new(point.x + side * dx, point.y + side * dy)));
                let narrow = before.min(after) < 24;
                narrow
                    && own >= before
                    && own > after
                    && u16::from(own) + u16::from(before.max(after)) >= 112
            };
            own >= 136 || own >= 64 && (ridge(1, 0) || ridge(0, 1))
        };
        let values = self
            .rect
            .points()
            .map(|point| if keep(point) { 255 } else { 0 })
            .collect();
        Self { values, ..self }
    }
}

/// Collects a glyph's outline.
#[derive(Default)]
pub(super) struct PathPen(PathBuilder);

impl PathPen {
    pub(super) fn finish(self) -> Option<Path> {
        self.0.finish()
    }
}

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
