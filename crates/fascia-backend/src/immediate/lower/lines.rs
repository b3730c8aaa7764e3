//! Chart series and vector paths.

use fascia_display::{Path, Point, Rect, Series, SeriesKind, Stroke};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;

use super::Lowering;
use crate::immediate::grid::{Grid, enclose};
use crate::immediate::inks::{Pen, Tone};
use crate::immediate::plan::bitmap_cost;
use crate::immediate::sprite::{Blot, Stamp, StampKind};
use crate::vector;

/// The manuals do not say where a thick pen sits on its line, which shows beyond this width.
const THICKEST_PEN: u8 = 3;

/// A stroke below this width is one pixel wide.
const HAIRLINE: f32 = 1.5;

impl Lowering<'_> {
    pub(super) fn series(&mut self, series: &Series) {
        if !self.shows(series.color) {
            return;
        }
        let rect = self.rect;
        let ground = self.ground.tone();
        let tone = self.flatten(series.color, ground);
        let tone = self.inks.distinct(tone, ground.pen);
        let place = |point: &Point| Point::new(rect.x + point.x, rect.y + point.y);
        let points: Vec<Point> = series.points.iter().map(place).collect();
        match series.kind {
            SeriesKind::Bars { width } => {
                let bar = |top: &Point| Rect::new(top.x, top.y, width.into(), rect.height);
                self.fill(tone, points.iter().map(|top| bar(top).intersection(rect)));
            }
            SeriesKind::Line { thickness } => {
                let mut ends: Vec<[Point; 2]> = points.windows(2).map(|p| [p[0], p[1]]).collect();
                if let [dot] = points[..] {
                    ends.push([dot, dot]);
                }
                // With a point in every column, a line is a row of upright strokes, which the host
                // knows to the pixel and can send as a bitmap.
                let is_dense = ends.iter().all(|[from, to]| to.x - from.x <= 1);
                let by_panel = thickness <= THICKEST_PEN && !(is_dense && self.is_one_bit());
                self.lines(ends, thickness.max(1), tone, by_panel);
            }
        }
    }

    pub(super) fn path(&mut self, path: &Path) {
        let stroke = path.stroke.filter(|stroke| self.shows(stroke.color));
        if let Some(color) = path.fill.filter(|&color| self.shows(color)) {
            let tone = match stroke {
                Some(_) => self.inks.nearest(self.flatten(color, self.ground.tone())),
                None => self.visible(color),
            };
            self.fill(tone, self.rasterize(path, None));
        }
        let Some(stroke) = stroke.and(path.line()) else {
            return;
        };
        let tone = self.visible(stroke.color);
        let rects = self.rasterize(path, Some(stroke));
        if stroke.width < HAIRLINE && self.target.traits.trusts(Assumption::LinesAreAlike) {
            let outlines = vector::outlines(path);
            let place = |point: Point| Point::new(self.rect.x + point.x, self.rect.y + point.y);
            let pairs = outlines.iter().flat_map(|outline| outline.windows(2));
            let ends: Vec<[Point; 2]> = pairs.map(|p| [place(p[0]), place(p[1])]).collect();
            if ends.len() * self.target.traits.cost(1, 0) < self.cost_of(&rects) {
                return self.lines(ends, 1, tone, true);
            }
        }
        self.fill(tone, rects);
    }

    /// Roughly the bytes that these pixels take.
    fn cost_of(&self, rects: &[Rect]) -> usize {
        let traits = self.target.traits;
        let bitmap = bitmap_cost(traits, enclose(rects.iter().copied()));
        bitmap.min(rects.len() * traits.fill_cost())
    }

    /// The pixels on the screen of a path's stroke, or without one, of its inside.
    fn rasterize(&self, path: &Path, stroke: Option<Stroke>) -> Vec<Rect> {
        let area = self.on_screen();
        let layer = stroke.map_or(vector::Layer::Fill, |_| vector::Layer::Stroke);
        let mask = vector::Mask::new(path, layer, self.rect, area);
        let mut inside = Grid::new(area, false);
        inside.update(area, |point, inside| *inside = mask.covers(point));
        inside.rects_of(true)
    }

    /// Draws straight lines. The host draws those that leave the screen, and all unless `by_panel`.
    fn lines(&mut self, ends: Vec<[Point; 2]>, width: u8, tone: Tone, by_panel: bool) {
        let by_panel = by_panel && self.target.traits.trusts(Assumption::LinesAreAlike);
        let safe = self.target.screen.inset(i32::from(width) - 1);
        let (native, drawn): (Vec<_>, Vec<_>) = ends
            .into_iter()
            .partition(|ends| by_panel && ends.iter().all(|&end| safe.contains(end)));
        if !drawn.is_empty() {
            let mut ink = Grid::new(self.on_screen(), false);
            for ends in drawn {
                trace(&mut ink, ends, width.into());
            }
            self.fill(tone, ink.rects_of(true));
        }
        let blots = native.iter().map(|&ends| blot(ends, width, tone.pen));
        let blots = blots.collect();
        let ends = native;
        self.stamp(Stamp::new(
            tone.pen,
            StampKind::Lines { width, ends },
            blots,
        ));
    }
}

/// Draws a line with a square pen.
fn trace(ink: &mut Grid<bool>, [from, to]: [Point; 2], width: i32) {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let steps = dx.abs().max(dy.abs()).max(1);
    for step in 0..=steps {
        let part = |whole: i32| (2 * whole * step + steps).div_euclid(2 * steps);
        // A step of one column is drawn in the new column alone, so that a new sample is one fill.
        let x = if dx == 1 { step.min(1) } else { part(dx) };
        let (x, y) = (from.x + x - width / 2, from.y + part(dy) - width / 2);
        ink.fill(Rect::new(x, y, width, width), true);
    }
}

/// Every pixel that a panel may take for a line, however it rounds and wherever its pen sits.
fn blot([from, to]: [Point; 2], width: u8, pen: Pen) -> Blot {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let steps = dx.abs().max(dy.abs()).max(1);
    let spread = i32::from(width) - 1;
    let left = from.x.min(to.x) - spread;
    let mut columns = vec![Rect::default(); (dx.abs() + 1 + 2 * spread) as usize];
    for step in 0..=steps {
        let below = |whole: i32| (whole * step).div_euclid(steps);
        let above = |whole: i32| -below(-whole);
        let near = Rect::from_edges(below(dx), below(dy), above(dx) + 1, above(dy) + 1);
        let near = near.translate(from.x, from.y).inset(-spread);
        for x in near.x..near.right() {
            let column = &mut columns[(x - left) as usize];
            *column = column.union(Rect::new(x, near.y, 1, near.height));
        }
    }
    let alike = columns.chunk_by(|a, b| (a.y, a.height) == (b.y, b.height));
    let parts = alike.map(|run| enclose(run.iter().copied())).collect();
    Blot::new(("line", dx, dy, width, pen), from, parts)
}
