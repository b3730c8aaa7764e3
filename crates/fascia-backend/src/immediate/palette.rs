//! Fits a palette, the KIT's 16 colours or the eDIPTFT's 32, to those on the screen.
//!
//! Which colours are chosen depends on the display list alone. Only their numbers depend on what
//! came before, so that a colour that stays keeps its pixels.

use core::cmp::Reverse;

use fascia_display::{Color, Item, Paint, Picture, Plate, Shape};
use fascia_panel::Colors;
use fascia_portable::VecMap;
use fascia_portable::prelude::*;
use fascia_wire::esc::Command;

use super::alpha::Alpha;
use super::inks::{Inks, Pen, Tone, distance, faded};

/// The step between the 16 levels of a KIT's channel.
const KIT_LEVEL: u8 = 17;

/// A colour that an item would like to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ColorWish {
    /// Pictures get what the other items leave.
    for_picture: bool,
    color: Color,
}

/// The wishes of the whole screen, and the colours given to them.
#[derive(Debug)]
pub(super) struct Palette {
    depth: Colors,
    wishes: VecMap<ColorWish, usize>,
    /// The background and wishes that the slots were last fitted to.
    fitted: Option<(Color, Vec<ColorWish>)>,
    /// The colour that each slot had last, and whether it is in use.
    slots: Vec<(Option<Color>, bool)>,
}

impl Palette {
    /// The palette of a panel that has one.
    #[inline(always)]
    pub fn of(depth: Colors) -> Option<Self> {
        depth.is_palette().then(|| Self {
            depth,
            wishes: VecMap::new(),
            fitted: None,
            slots: vec![(None, false); depth.count() as usize],
        })
    }

    /// The colours of an item in all its states, as they look on `background`.
    pub fn wishes_of(&self, item: &Item, background: Color) -> Vec<ColorWish> {
        match self.depth.is_palette() {
            true => wishes(item, background, self.depth),
            false => Vec::new(),
        }
    }

    pub fn add(&mut self, wishes: &[ColorWish]) {
        for &wish in wishes {
            let count = self.wishes.get(&wish).map_or(1, |count| count + 1);
            self.wishes.insert(wish, count);
        }
    }

    pub fn remove(&mut self, wishes: &[ColorWish]) {
        for wish in wishes {
            match self.wishes.get_mut(wish) {
                Some(count @ 2..) => *count -= 1,
                _ => drop(self.wishes.remove(wish)),
            }
        }
    }

    /// The inks for the present wishes, or `None` if those are as at the last call.
    pub fn refit(&mut self, background: Color) -> Option<Inks> {
        let is_same =
            |(old, wishes): &(_, Vec<_>)| *old == background && self.wishes.keys().eq(wishes);
        if !self.depth.is_palette() || self.fitted.as_ref().is_some_and(is_same) {
            return None;
        }
        let wishes: Vec<ColorWish> = self.wishes.keys().copied().collect();
        self.assign_slots(&choose(background, &wishes, self.depth));
        self.fitted = Some((background, wishes));
        // The eDIPTFT's colour 0 is transparent.
        let first = Pen::from(self.depth == Colors::Palette32);
        let tones = (first..)
            .zip(&self.slots)
            .filter_map(|(pen, &(color, used))| {
                color.filter(|_| used).map(|color| Tone { color, pen })
            });
        Some(Inks::palette(self.depth, tones.collect()))
    }

    /// Gives each colour a slot.
    ///
    /// On a KIT, a new one takes that of the nearest colour that just went, whose pixels are then
    /// often right without being drawn again. An eDIPTFT's pixels keep their colour, so there it
    /// takes an empty slot, and the old colour is still loaded if it comes back.
    fn assign_slots(&mut self, colors: &[Color]) {
        let before = self.slots.clone();
        for (color, used) in &mut self.slots {
            *used = color.is_some_and(|color| colors.contains(&color));
        }
        for &color in colors {
            if self.slots.contains(&(Some(color), true)) {
                continue;
            }
            let free = (0..self.slots.len()).filter(|&slot| !self.slots[slot].1);
            let best = free.min_by_key(|&slot| match before[slot] {
                (Some(_), true) if self.depth == Colors::Palette32 => u32::MAX,
                (Some(old), true) => distance(old, color),
                (None, _) => u32::MAX - 2,
                (Some(_), false) => u32::MAX - 1,
            });
            if let Some(slot) = best {
                self.slots[slot] = (Some(color), true);
            }
        }
    }
}

/// Black, white and the background, and then always the wish that is served worst.
fn choose(background: Color, wishes: &[ColorWish], depth: Colors) -> Vec<Color> {
    let mut chosen = vec![Color::BLACK, Color::WHITE];
    if !chosen.contains(&snap(background, depth)) {
        chosen.push(snap(background, depth));
    }
    while chosen.len() < depth.count() as usize {
        let error = |color: Color| chosen.iter().map(|&other| distance(color, other)).min();
        let unserved = wishes.iter().filter(|wish| !chosen.contains(&wish.color));
        // A picture's colour has to be four times as far off to go first.
        let weight = |wish: &ColorWish| if wish.for_picture { 1 } else { 16 };
        let worst = unserved.max_by_key(|wish| error(wish.color).unwrap_or(0) * weight(wish));
        match worst {
            Some(wish) => chosen.push(wish.color),
            None => break,
        }
    }
    chosen
}

fn wishes(item: &Item, background: Color, depth: Colors) -> Vec<ColorWish> {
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
        Shape::Picture(picture) => main_colors(picture, background, depth),
        Shape::Path(path) => {
            let stroke = path.stroke.map(|stroke| stroke.color);
            path.fill.into_iter().chain(stroke).collect()
        }
        Shape::Series(series) => vec![series.color],
    };
    let for_picture = matches!(item.shape, Shape::Picture(_)) && colors.len() > 2;
    let wish = |color| ColorWish {
        for_picture,
        color: snap(faded(color, item.opacity).over(background), depth),
    };
    colors.into_iter().map(wish).collect()
}

/// The mean colours of the most crowded cells of a coarse colour cube.
fn main_colors(picture: &Picture, background: Color, depth: Colors) -> Vec<Color> {
    const SAMPLES: usize = 8192;
    // The steps of each channel, and how many colours `choose` is offered.
    let (steps, most) = if depth == Colors::Palette16 {
        (4, 16)
    } else {
        (7, 96)
    };
    let mut cells = vec![(0_u32, [0_u32; 3]); steps * steps * steps];
    let samples = picture.colors().step_by((picture.len() / SAMPLES) | 1);
    let alpha = Alpha::of(picture);
    let seen = samples.filter_map(|pixel| match alpha {
        Alpha::Outline(a) => (pixel.a > a / 2).then(|| Color { a, ..pixel }.over(background)),
        Alpha::Fade => (pixel.a > 0).then(|| pixel.over(background)),
    });
    for pixel in seen {
        let channels = [pixel.r, pixel.g, pixel.b];
        let cell = channels.iter().fold(0, |cell, &value| {
            cell * steps + usize::from(value) * steps / 256
        });
        let (count, sums) = &mut cells[cell];
        *count += 1;
        for (sum, value) in sums.iter_mut().zip(channels) {
            *sum += u32::from(value);
        }
    }
    cells.retain(|(count, _)| *count > 0);
    cells.stable_sort_by_key(|&(count, _)| Reverse(count));
    (cells.iter().take(most))
        .map(|(count, sums)| {
            let [r, g, b] = sums.map(|sum| (sum / count) as u8);
            // Rounding each channel alone would give a shade of grey a tint.
            let is_grey = r.max(g).max(b) - r.min(g).min(b) <= KIT_LEVEL / 2;
            if is_grey {
                Color::rgb(g, g, g)
            } else {
                Color::rgb(r, g, b)
            }
        })
        .collect()
}

/// The nearest colour that the panel can show.
fn snap(color: Color, depth: Colors) -> Color {
    let level = |value: u8, bits: u32| {
        let bits = if depth == Colors::Palette16 { 4 } else { bits };
        let high = ((u32::from(value) * ((1 << bits) - 1) + 127) / 255) << (8 - bits);
        (high | high >> bits) as u8
    };
    Color::rgb(level(color.r, 5), level(color.g, 6), level(color.b, 5))
}

/// What is known of the panel's slots, by their pens.
#[derive(Debug, Default)]
pub(super) struct Loaded(Vec<LoadedPen>);

#[derive(Debug, Clone, Copy, Default)]
struct LoadedPen {
    color: Option<Color>,
    /// Whether no pixel on the panel is known by its pen.
    is_idle: bool,
}

impl Loaded {
    /// The tones of `inks` that the panel has yet to be given.
    pub fn lacks(&self, inks: &Inks) -> impl Iterator<Item = Tone> {
        let tones = inks.tones().iter().filter(|_| inks.is_palette()).copied();
        tones.filter(|tone| self.slot(tone.pen).color != Some(tone.color))
    }

    /// Those of them whose pen may stand for another colour somewhere on the screen.
    pub fn recolored(&self, inks: &Inks) -> impl Iterator<Item = Tone> {
        self.lacks(inks).filter(|tone| !self.slot(tone.pen).is_idle)
    }

    /// Whether settings that name a colour must be sent again after `inks`. No manual says whether
    /// an eDIPTFT looks a number up when it is set or when it draws.
    pub fn outdates_settings(&self, inks: &Inks) -> bool {
        let is_replaced = |tone: Tone| self.slot(tone.pen).color.is_some();
        inks.depth() == Colors::Palette32 && self.lacks(inks).any(is_replaced)
    }

    /// The commands that give the panel `inks`, which it then counts as having.
    pub fn load(&mut self, inks: &Inks) -> Vec<Command> {
        if !inks.is_palette() {
            return Vec::new();
        }
        let step = if inks.depth() == Colors::Palette16 {
            KIT_LEVEL
        } else {
            1
        };
        let load = |Tone { color, pen }| {
            Command::Palette(pen, [color.r, color.g, color.b].map(|value| value / step))
        };
        let commands = self.lacks(inks).map(load).collect();
        self.0
            .resize(inks.depth().count() as usize + 1, LoadedPen::default());
        self.0.iter_mut().for_each(|slot| slot.is_idle = true);
        for tone in inks.tones() {
            self.0[usize::from(tone.pen)] = LoadedPen {
                color: Some(tone.color),
                is_idle: false,
            };
        }
        commands
    }

    fn slot(&self, pen: Pen) -> LoadedPen {
        self.0.get(usize::from(pen)).copied().unwrap_or_default()
    }
}
