//! Pictures, reduced to the panel's pens.

use core::cmp::Reverse;

use fascia_display::{Color, Picture, Point, Rect};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::SpriteBuilder;
use crate::immediate::alpha::Alpha;
use crate::immediate::grid::{Grid, pixel_count, rows};
use crate::immediate::inks::{CLEAR, Pen, SET, Tone};

/// A pixel of an edge with less alpha is left alone. A little under half, so that thin strokes survive.
const OPAQUE: u8 = 112;

/// Where there is no bitmap command, a photograph is made coarser until it takes no more fills
/// than this.
const MOST_FILLS: usize = 2000;

/// The colour of each pixel of a picture, or `None` where it is left alone.
type Colors<'a> = &'a dyn Fn(Point) -> Option<Color>;

/// Gives a pixel of a picture its pen.
type Plot<'a> = &'a mut dyn FnMut(Point, Pen);

impl SpriteBuilder<'_> {
    pub(super) fn picture(&mut self, picture: &Picture) {
        let (width, height) = (picture.width().into(), picture.height().into());
        let whole = Rect::new(self.rect.x, self.rect.y, width, height);
        let area = whole.intersection(self.on_screen());
        let source = |at: Point| picture.pixel((at.x - whole.x) as u16, (at.y - whole.y) as u16);
        let Alpha::Outline(a) = Alpha::of(picture) else {
            // In one bit only dithering can show a fade, so it counts as a photograph.
            let colors = |at| Some(source(at)).filter(|&color| self.shows(color));
            return self.fill_pens(self.reduce(area, &colors, true, true));
        };
        if !self.shows(Color { a, ..Color::BLACK }) {
            return;
        }
        let least = (u16::from(OPAQUE) * u16::from(a)).div_ceil(255) as u8;
        let colors = |at| {
            Some(source(at))
                .filter(|c| c.a >= least)
                .map(|c| Color { a, ..c })
        };

        // The first three colours, each pixel's place among them, and 0 where it is left alone.
        let mut seen = Vec::new();
        let places = Grid::from_fn(area, 2, &mut |at| {
            let color = (seen.len() <= 2).then(|| colors(at)).flatten();
            match color.map(|color| (color, seen.iter().position(|&other| other == color))) {
                None => 0,
                Some((_, Some(place))) => place as u8 + 1,
                Some((color, None)) => {
                    seen.push(color);
                    seen.len() as u8
                }
            }
        });
        let places = Arc::new(places);
        let ground = self.backdrop.tone();
        match seen[..] {
            // Lettering or an icon.
            [color] if places.count(area, 0) > 0 => {
                let ink = self.ink(color, area, self.backdrop);
                self.fill_grid(ink, &places, 1);
            }
            // Such as a QR code, whose two colours have to stay apart.
            [first, second] if !picture.dither() => {
                let (light, dark) = if first.luma() < second.luma() {
                    (1, 0)
                } else {
                    (0, 1)
                };
                let mut paper = self.inks.nearest(self.flatten(seen[light], ground));
                if self.is_one_bit() {
                    paper.pen = CLEAR;
                }
                let ink = self
                    .inks
                    .legible(self.flatten(seen[dark], ground), paper.pen);
                self.fill_grid(paper, &places, light as u8 + 1);
                self.fill_grid(ink, &places, dark as u8 + 1);
            }
            _ => {
                drop(places);
                self.fill_pens(self.reduce(area, &colors, picture.dither(), false));
            }
        }
    }

    /// Mixes each pixel with the one beneath it, and gives it a pen. The grid holds one more than
    /// that pen, and 0 where a pixel is left alone.
    fn reduce(&self, area: Rect, colors: Colors, is_photo: bool, fades: bool) -> Grid {
        let tones = self.inks.tones();
        let mixed = |at| Some(self.flatten(colors(at)?, self.backdrop.tone_at(at)));
        let mut side = 1;
        loop {
            let mut pens = Grid::new(area, tones.iter().fold(0, |most, t| t.pen.max(most)) + 1);
            let plot = &mut |at, pen: Pen| {
                // Where a translucent pixel ends in the pen beneath it, any text there shows through.
                let is_unseen = fades
                    && pen == self.backdrop.tone_at(at).pen
                    && colors(at).is_none_or(|color| color.a < u8::MAX);
                if !is_unseen {
                    pens.put(at, 1, pen + 1);
                }
            };
            if is_photo && self.target.caps.takes_blh() {
                dither(area, &mixed, plot);
                return pens;
            }
            self.average(area, &mixed, side, plot);
            let (mut fills, takes_fills) = (0, !self.target.caps.takes_g16());
            for tone in tones.iter().filter(|_| is_photo && takes_fills) {
                fills += pens.count_rects(tone.pen + 1, MOST_FILLS + 1);
            }
            if fills <= MOST_FILLS {
                return pens;
            }
            side += 1;
        }
    }

    /// Adds a layer for each pen in a grid from [`Self::reduce`]. The commonest goes first, as one
    /// fill can then lie beneath all the others.
    fn fill_pens(&mut self, pens: Grid) {
        let count = |&tone: &Tone| (Reverse(pens.count(pens.rect(), tone.pen + 1)), tone);
        let mut tones: Vec<_> = self.inks.tones().iter().map(count).collect();
        tones.stable_sort_by_key(|tone| tone.0);
        let pens = Arc::new(pens);
        for (_, tone) in tones.into_iter().filter(|(count, _)| count.0 > 0) {
            self.fill_grid(tone, &pens, tone.pen + 1);
        }
    }

    /// Gives each square of `side` pixels the nearest pen to its mean.
    fn average(&self, area: Rect, colors: Colors, side: usize, plot: Plot) {
        let mut last = None;
        for y in rows(area).step_by(side) {
            for x in (area.x..area.right()).step_by(side) {
                let block = Rect::new(x, y, side as i32, side as i32).intersection(area);
                let (mut count, mut sums) = (0, [0; 3]);
                for color in block.points().filter_map(colors) {
                    count += 1;
                    for (sum, value) in sums.iter_mut().zip([color.r, color.g, color.b]) {
                        *sum += usize::from(value);
                    }
                }
                if 2 * count < pixel_count(block) {
                    continue;
                }
                let [r, g, b] = sums.map(|sum| (sum / count) as u8);
                let mean = Color::rgb(r, g, b);
                let pen = match last {
                    Some((color, pen)) if color == mean => pen,
                    _ => self.inks.nearest(mean).pen,
                };
                last = Some((mean, pen));
                block.points().for_each(|at| plot(at, pen));
            }
        }
    }
}

/// Floyd-Steinberg error diffusion to one bit.
fn dither(area: Rect, colors: Colors, plot: Plot) {
    // The errors of this row and the next, with a column to spare on each side.
    let mut errors = vec![[0_i32; 2]; area.width as usize + 2];
    for y in rows(area) {
        for (column, x) in (1..).zip(area.x..area.right()) {
            let at = Point::new(x, y);
            let Some(color) = colors(at) else {
                continue;
            };
            let level = i32::from(color.luma()) + errors[column][0] / 16;
            plot(at, if level < 128 { SET } else { CLEAR });
            let error = if level < 128 { level } else { level - 255 };
            errors[column + 1][0] += 7 * error;
            errors[column - 1][1] += 3 * error;
            errors[column][1] += 5 * error;
            errors[column + 1][1] += error;
        }
        errors.iter_mut().for_each(|error| *error = [error[1], 0]);
    }
}
