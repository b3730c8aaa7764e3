//! Chart series and vector paths.

use fascia_display::{Path, Point, Rect, Series, SeriesKind};
use fascia_panel::Assumption;
use fascia_portable::Arc;
use fascia_portable::prelude::*;
use fascia_vector::{self as vector, HAIRLINE};

use super::SpriteBuilder;
use crate::immediate::grid::Grid;
use crate::immediate::inks::Tone;
use crate::immediate::plan::bitmap_cost;
use crate::immediate::sprite::Stamp;

/// The manuals do not say where a thick pen sits on its line, which shows beyond this width.
const THICKEST_PEN: u8 = 3;

impl SpriteBuilder<'_> {
    pub(super) fn series(&mut self, series: &Series) {
        if !self.shows(series.color) {
            return;
        }
        let rect = self.rect;
        let ground = self.backdrop.tone();
        let tone = self.flatten(series.color, ground);
        let tone = self.inks.distinct(tone, ground.pen);
        let place = |&point: &Point| rect.corner() + point;
        let points: Vec<Point> = series.points.iter().map(place).collect();
        match series.kind {
            SeriesKind::Bars { width } => {
                let bar = |top: &Point| Rect::new(top.x, top.y, width.into(), rect.height);
                self.fill(
                    tone,
                    points
                        .iter()
                        .map(|top| bar(top).intersection(rect))
                        .collect(),
                );
            }
            SeriesKind::Line { thickness } => {
                let mut ends: Vec<[Point; 2]> = points.windows(2).map(|p| [p[0], p[1]]).collect();
                if let [dot] = points[..] {
                    ends.push([dot, dot]);
                }
                // With a point in every column, a line is a row of upright strokes, which the host
                // knows to the pixel and can send as a bitmap.
                let is_dense = ends.iter().all(|[from, to]| to.x - from.x <= 1);
                let by_panel =
                    thickness <= THICKEST_PEN && !(is_dense && self.target.caps.takes_blh());
                self.lines(ends, thickness.max(1), tone, by_panel);
            }
        }
    }

    pub(super) fn path(&mut self, path: &Path) {
        let stroke = path.stroke.filter(|stroke| self.shows(stroke.color));
        if let Some(color) = path.fill.filter(|&color| self.shows(color)) {
            let tone = match stroke {
                Some(_) => self.inks.nearest(self.flatten(color, self.backdrop.tone())),
                None => self.visible(color),
            };
            self.fill_grid(tone, &self.rasterize(path, vector::Layer::Fill), 1);
        }
        let Some(stroke) = stroke.and(path.line()) else {
            return;
        };
        let tone = self.visible(stroke.color);
        let pixels = self.rasterize(path, vector::Layer::Stroke);
        if stroke.width < HAIRLINE && self.target.caps.trusts(Assumption::LinesAreAlike) {
            let place = |point: Point| self.rect.corner() + point;
            let mut ends = Vec::new();
            for outline in vector::outlines(path) {
                for pair in outline.windows(2) {
                    ends.push([place(pair[0]), place(pair[1])]);
                }
            }
            if ends.len() * self.target.caps.cost(1, 0) < self.cost_of(&pixels) {
                return self.lines(ends, 1, tone, true);
            }
        }
        self.fill_grid(tone, &pixels, 1);
    }

    /// Roughly the bytes that these pixels take.
    fn cost_of(&self, pixels: &Grid) -> usize {
        let caps = self.target.caps;
        let bitmap = bitmap_cost(caps, pixels.bounds(pixels.rect(), 1));
        bitmap.min(pixels.count_rects(1, usize::MAX) * caps.fill_cost())
    }

    /// The pixels on the screen of a path's stroke or of its inside.
    fn rasterize(&self, path: &Path, layer: vector::Layer) -> Arc<Grid> {
        let area = self.on_screen();
        let mask = vector::Mask::new(path, layer, self.rect, area);
        Arc::new(Grid::from_fn(area, 1, &mut |at| mask.covers(at).into()))
    }

    /// Draws straight lines. The host draws those that leave the screen, and all unless `by_panel`.
    fn lines(&mut self, mut ends: Vec<[Point; 2]>, width: u8, tone: Tone, by_panel: bool) {
        let by_panel = by_panel && self.target.caps.trusts(Assumption::LinesAreAlike);
        let safe = self.target.screen.inset(i32::from(width) - 1);
        let mut ink = None;
        ends.retain(|&ends| {
            let is_native = by_panel && ends.iter().all(|&end| safe.contains(end));
            if !is_native {
                let ink = ink.get_or_insert_with(|| Grid::new(self.on_screen(), 1));
                trace(ink, ends, width.into());
            }
            is_native
        });
        if let Some(ink) = ink {
            self.fill_grid(tone, &Arc::new(ink), 1);
        }
        self.stamp(Stamp::lines(
            tone.pen,
            width,
            ends.into(),
            self.target.screen,
        ));
    }
}

/// Draws a line with a square pen.
fn trace(ink: &mut Grid, [from, to]: [Point; 2], width: i32) {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let steps = dx.abs().max(dy.abs()).max(1);
    for step in 0..=steps {
        let part = |whole: i32| (2 * whole * step + steps).div_euclid(2 * steps);
        // A step of one column is drawn in the new column alone, so that a new sample is one fill.
        let x = if dx == 1 { step.min(1) } else { part(dx) };
        let (x, y) = (from.x + x - width / 2, from.y + part(dy) - width / 2);
        ink.fill(Rect::new(x, y, width, width), 1);
    }
}
