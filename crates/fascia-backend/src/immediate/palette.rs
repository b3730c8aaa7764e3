//! Fits the KIT's 16 colours to those on the screen.
//!
//! Which colours are chosen depends on the display list alone. Only their numbers depend on what
//! came before, so that a colour that stays keeps its pixels.

use alloc::collections::BTreeMap;
use core::cmp::Reverse;

use fascia_display::{Color, Item, Paint, Picture, Plate, Shape};
use fascia_portable::prelude::*;
use fascia_wire::esc::Command;

use super::alpha::Alpha;
use super::inks::{Inks, Tone, distance, faded};

const SLOTS: usize = 16;

/// The step between the 16 levels of a channel.
const LEVEL: u8 = 17;

/// A colour that an item would like to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wish {
    /// Pictures get what the other items leave.
    for_picture: bool,
    color: Color,
}

/// The wishes of the whole screen, and the colours given to them.
#[derive(Debug, Default)]
pub(super) struct Palette {
    wishes: BTreeMap<Wish, usize>,
    /// The background and wishes that the slots were last fitted to.
    fitted: (Color, Vec<Wish>),
    /// The colour that each slot had last, and whether it is in use.
    slots: [(Option<Color>, bool); SLOTS],
}

impl Palette {
    pub fn add(&mut self, wishes: &[Wish]) {
        for &wish in wishes {
            *self.wishes.entry(wish).or_default() += 1;
        }
    }

    pub fn remove(&mut self, wishes: &[Wish]) {
        for wish in wishes {
            match self.wishes.get_mut(wish) {
                Some(count @ 2..) => *count -= 1,
                _ => drop(self.wishes.remove(wish)),
            }
        }
    }

    /// The inks for the present wishes, or `None` if those are as at the last call.
    pub fn refit(&mut self, background: Color) -> Option<Inks> {
        if self.fitted.0 == background && self.wishes.keys().eq(&self.fitted.1) {
            return None;
        }
        self.fitted = (background, self.wishes.keys().copied().collect());
        self.seat(&choose(background, &self.fitted.1));
        let tones = (0..).zip(self.slots).filter_map(|(pen, (color, used))| {
            color.filter(|_| used).map(|color| Tone { color, pen })
        });
        Some(Inks::palette(tones.collect()))
    }

    /// Gives each colour a slot. A new one takes that of the nearest colour that just went, whose
    /// pixels are then often right without being drawn again.
    fn seat(&mut self, colors: &[Color]) {
        let before = self.slots;
        for (color, used) in &mut self.slots {
            *used = color.is_some_and(|color| colors.contains(&color));
        }
        for &color in colors {
            if self.slots.contains(&(Some(color), true)) {
                continue;
            }
            let free = (0..SLOTS).filter(|&slot| !self.slots[slot].1);
            let best = free.min_by_key(|&slot| match before[slot] {
                (Some(old), true) => distance(old, color),
                (None, _) => u32::MAX - 1,
                (Some(_), false) => u32::MAX,
            });
            if let Some(slot) = best {
                self.slots[slot] = (Some(color), true);
            }
        }
    }
}

/// Black, white and the background, and then always the wish that is served worst.
fn choose(background: Color, wishes: &[Wish]) -> Vec<Color> {
    let mut chosen = vec![Color::BLACK, Color::WHITE];
    if !chosen.contains(&snap(background)) {
        chosen.push(snap(background));
    }
    while chosen.len() < SLOTS {
        let error = |color: Color| chosen.iter().map(|&other| distance(color, other)).min();
        let unserved = wishes.iter().filter(|wish| !chosen.contains(&wish.color));
        // A picture's colour has to be four times as far off to go first.
        let weight = |wish: &Wish| if wish.for_picture { 1 } else { 16 };
        let worst = unserved.max_by_key(|wish| error(wish.color).unwrap_or(0) * weight(wish));
        match worst {
            Some(wish) => chosen.push(wish.color),
            None => break,
        }
    }
    chosen
}

/// The colours of an item in all its states, as they look on `background`.
pub(super) fn wishes(item: &Item, background: Color) -> Vec<Wish> {
    let of_plate = |plate: &Plate| {
        let border = plate.border.map(|border| border.color);
        plate.fill.map(Paint::average).into_iter().chain(border)
    };
    let colors: Vec<Color> = match &item.shape {
        Shape::Plate(plate) => of_plate(plate).collect(),
        Shape::Text(text) => vec![text.color],
        Shape::Bar(bar) => of_plate(&bar.track).chain([bar.fill.average()]).collect(),
        Shape::Gauge(gauge) => vec![gauge.fill, gauge.track],
        Shape::Button(button) => [&button.up, &button.down]
            .into_iter()
            .flat_map(|face| of_plate(&face.plate).chain([face.text]))
            .collect(),
        Shape::Area | Shape::Pad => Vec::new(),
        Shape::Picture(picture) => main_colors(picture, background),
        Shape::Path(path) => {
            let stroke = path.stroke.map(|stroke| stroke.color);
            path.fill.into_iter().chain(stroke).collect()
        }
        Shape::Series(series) => vec![series.color],
    };
    let for_picture = matches!(item.shape, Shape::Picture(_)) && colors.len() > 2;
    let wish = |color| Wish {
        for_picture,
        color: snap(faded(color, item.opacity).over(background)),
    };
    colors.into_iter().map(wish).collect()
}

/// The mean colours of the most crowded cells of a coarse colour cube.
fn main_colors(picture: &Picture, background: Color) -> Vec<Color> {
    const SAMPLES: usize = 8192;
    let mut cells = [(0_u32, [0_u32; 3]); 64];
    let samples = picture.colors().step_by((picture.len() / SAMPLES) | 1);
    let alpha = Alpha::of(picture);
    let seen = samples.filter_map(|pixel| match alpha {
        Alpha::Outline(a) => (pixel.a > a / 2).then(|| Color { a, ..pixel }.over(background)),
        Alpha::Fade => (pixel.a > 0).then(|| pixel.over(background)),
    });
    for pixel in seen {
        let channels = [pixel.r, pixel.g, pixel.b];
        let cell = channels.iter().fold(0, |cell, value| cell * 4 + value / 64);
        let (count, sums) = &mut cells[usize::from(cell)];
        *count += 1;
        for (sum, value) in sums.iter_mut().zip(channels) {
            *sum += u32::from(value);
        }
    }
    cells.sort_by_key(|&(count, _)| Reverse(count));
    let crowded = cells.iter().take(SLOTS).filter(|(count, _)| *count > 0);
    crowded
        .map(|(count, sums)| {
            let [r, g, b] = sums.map(|sum| (sum / count) as u8);
            // Rounding each channel alone would give a shade of grey a tint.
            let is_grey = r.max(g).max(b) - r.min(g).min(b) <= LEVEL / 2;
            if is_grey {
                Color::rgb(g, g, g)
            } else {
                Color::rgb(r, g, b)
            }
        })
        .collect()
}

/// The nearest colour that the panel can show.
fn snap(color: Color) -> Color {
    let level = |value: u8| value.saturating_add(LEVEL / 2) / LEVEL * LEVEL;
    Color::rgb(level(color.r), level(color.g), level(color.b))
}

/// The colours that the panel's slots are known to hold.
#[derive(Debug, Default)]
pub(super) struct Loaded([Option<Color>; SLOTS]);

impl Loaded {
    /// The tones of `inks` that the panel has yet to be given.
    pub fn lacks(&self, inks: &Inks) -> impl Iterator<Item = Tone> {
        let tones = inks.tones().iter().filter(|_| inks.is_palette()).copied();
        tones.filter(|tone| self.0[usize::from(tone.pen)] != Some(tone.color))
    }

    /// The commands that give the panel `inks`, which it then counts as having.
    pub fn load(&mut self, inks: &Inks) -> Vec<Command> {
        let missing: Vec<Tone> = self.lacks(inks).collect();
        let load = |Tone { color, pen }| {
            self.0[usize::from(pen)] = Some(color);
            Command::Palette(pen, [color.r, color.g, color.b].map(|value| value / LEVEL))
        };
        missing.into_iter().map(load).collect()
    }
}
