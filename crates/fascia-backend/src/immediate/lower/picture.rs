//! Pictures, reduced to the panel's pens.

use core::cmp::Reverse;

use fascia_display::{Color, Picture, Point, Rect};
use fascia_portable::prelude::*;

use super::Lowering;
use crate::immediate::alpha::Alpha;
use crate::immediate::grid::{Grid, pixel_count, rows};
use crate::immediate::inks::{CLEAR, Pen, SET, Tone};

/// Stands for a pixel that is left alone.
const TRANSPARENT: Pen = Pen::MAX;

/// A pixel of an edge with less alpha is left alone. A little under half, so that thin strokes survive.
const OPAQUE: u8 = 112;

/// Where there is no bitmap command, a photograph is made coarser until it takes no more fills
/// than this.
const MOST_FILLS: usize = 2000;

impl Lowering<'_> {
    pub(super) fn picture(&mut self, picture: &Picture) {
        let (width, height) = (picture.width().into(), picture.height().into());
        let whole = Rect::new(self.rect.x, self.rect.y, width, height);
        let area = whole.intersection(self.on_screen());
        let source = |y: i32| {
            let start = ((y - whole.y) * width + area.x - whole.x) as usize;
            (start..start + area.width as usize).map(|index| picture.at(index))
        };
        let Alpha::Outline(a) = Alpha::of(picture) else {
            let pixels = Grid::from_rows(area, |y| {
                source(y).map(|color| Some(color).filter(|&c| self.shows(c)))
            });
            return self.many_colors(&pixels, picture.dither(), true);
        };
        if !self.shows(Color { a, ..Color::BLACK }) {
            return;
        }
        let least = (u16::from(OPAQUE) * u16::from(a)).div_ceil(255) as u8;
        let pixels = Grid::from_rows(area, |y| {
            source(y).map(move |color| (color.a >= least).then_some(Color { a, ..color }))
        });

        let mut colors = Vec::new();
        for &color in pixels.values(area).flatten() {
            if !colors.contains(&color) {
                colors.push(color);
            }
            if colors.len() > 2 {
                break;
            }
        }
        colors.sort_by_key(|color| Reverse(color.luma()));
        let ground = self.ground.tone();
        match colors[..] {
            // Lettering or an icon.
            [color] if pixels.values(area).any(Option::is_none) => {
                let ink = self.ink(color, area, self.ground);
                self.fill(ink, pixels.rects_of(Some(color)));
            }
            // Such as a QR code, whose two colours have to stay apart.
            [light, dark] if !picture.dither() => {
                let mut paper = self.inks.nearest(self.flatten(light, ground));
                if self.is_one_bit() {
                    paper.pen = CLEAR;
                }
                let ink = self.inks.legible(self.flatten(dark, ground), paper.pen);
                self.fill(paper, pixels.rects_of(Some(light)));
                self.fill(ink, pixels.rects_of(Some(dark)));
            }
            _ => self.many_colors(&pixels, picture.dither(), false),
        }
    }

    /// Mixes each pixel with the one beneath it, and reduces the result.
    fn many_colors(&mut self, pixels: &Grid<Option<Color>>, is_photo: bool, fades: bool) {
        let mut mixed = pixels.clone();
        mixed.update(pixels.rect(), |point, pixel| {
            *pixel = pixel.map(|color| self.flatten(color, self.ground.tone_at(point)));
        });
        // Where a translucent pixel ends in the pen beneath it, any text there shows through.
        let layers = |mut pens: Grid<Pen>| {
            pens.update(pixels.rect(), |point, pen| {
                let is_translucent = pixels[point].is_none_or(|color| color.a < u8::MAX);
                if fades && is_translucent && *pen == self.ground.tone_at(point).pen {
                    *pen = TRANSPARENT;
                }
            });
            self.layers(&pens)
        };
        // In one bit, only dithering can show a fade.
        let is_photo = is_photo || fades;
        let mut layers = if is_photo && self.is_one_bit() {
            layers(dither(&mixed))
        } else {
            let too_fine = |layers: &Vec<(Tone, Vec<Rect>)>| {
                is_photo && layers.iter().map(|layer| layer.1.len()).sum::<usize>() > MOST_FILLS
            };
            let mut attempts = (1..).map(|block| layers(self.reduce(&mixed, block)));
            attempts
                .find(|layers| !too_fine(layers))
                .unwrap_or_default()
        };
        // The commonest goes first, as one fill can then lie beneath all the others.
        layers.sort_by_key(|(_, rects)| {
            Reverse(rects.iter().copied().map(pixel_count).sum::<usize>())
        });
        for (tone, rects) in layers {
            self.fill(tone, rects);
        }
    }

    fn layers(&self, pens: &Grid<Pen>) -> Vec<(Tone, Vec<Rect>)> {
        let tones = self.inks.tones().iter();
        tones.map(|&tone| (tone, pens.rects_of(tone.pen))).collect()
    }

    /// The nearest pen to the mean of each square of `side` pixels.
    fn reduce(&self, pixels: &Grid<Option<Color>>, side: usize) -> Grid<Pen> {
        let area = pixels.rect();
        let mut pens = Grid::new(area, TRANSPARENT);
        let mut last = None;
        for y in rows(area).step_by(side) {
            for x in (area.x..area.right()).step_by(side) {
                let block = Rect::new(x, y, side as i32, side as i32).intersection(area);
                let (mut count, mut sums) = (0, [0; 3]);
                for color in pixels.values(block).flatten() {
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
                pens.fill(block, pen);
            }
        }
        pens
    }
}

/// Floyd-Steinberg error diffusion to one bit.
fn dither(pixels: &Grid<Option<Color>>) -> Grid<Pen> {
    let area = pixels.rect();
    let mut errors = Grid::new(area.inset(-1), 0_i32);
    let mut pens = Grid::new(area, TRANSPARENT);
    pens.update(area, |point, pen| {
        let Some(color) = pixels[point] else {
            return;
        };
        let level = i32::from(color.luma()) + errors[point] / 16;
        *pen = if level < 128 { SET } else { CLEAR };
        let error = if level < 128 { level } else { level - 255 };
        for (dx, dy, weight) in [(1, 0, 7), (-1, 1, 3), (0, 1, 5), (1, 1, 1)] {
            errors[Point::new(point.x + dx, point.y + dy)] += error * weight;
        }
    });
    pens
}
