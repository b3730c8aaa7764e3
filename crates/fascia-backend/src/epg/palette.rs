//! Choosing a palette of RGB565 colours by cutting the picture's colours into boxes.

use fascia_display::{Color, Picture};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

/// The most that a channel may be off, as a root mean square over the picture. Four bits a
/// channel are off by about 5.
const MEAN_ERROR: f64 = 5.5;
/// The most that a channel may be off in any one pixel.
const WORST_ERROR: f64 = 40.0;
/// Opacity this near to none or to full counts as that.
const ALPHA_MARGIN: u8 = 8;

/// The colours that stand for a picture's own.
pub(super) struct Rgb565Palette {
    pub(super) colors: Vec<u16>,
    /// The entry for each of the picture's colours.
    indices: HashMap<u16, u32>,
}

/// An RGB565 colour and how many pixels have it.
type Tally = (u16, u32);

impl Rgb565Palette {
    /// At most `size` colours for `picture`, or `None` if so few would not do them justice.
    pub(super) fn fit(picture: &Picture, size: u8) -> Option<Self> {
        let mut counts: HashMap<u16, u32> = HashMap::default();
        for pixel in picture.colors().filter(|pixel| pixel.a > ALPHA_MARGIN) {
            if pixel.a < u8::MAX - ALPHA_MARGIN {
                return None;
            }
            *counts.entry(pack(pixel)).or_default() += 1;
        }
        let mut tallies: Vec<Tally> = counts
            .iter()
            .map(|(&color, &count)| (color, count))
            .collect();
        if tallies.is_empty() {
            tallies.push((0, 1));
        }
        let weight: f64 = tallies.iter().map(|&(_, count)| f64::from(count)).sum();
        let mut palette = Self {
            colors: Vec::new(),
            indices: counts,
        };
        let mut squared_error = 0.0;
        for group in cut(tallies, size.into()) {
            let [r, g, b] = group.mean.map(|channel| channel.round() as u8);
            let color = pack(Color::rgb(r, g, b));
            palette.colors.push(color);
            for (own, count) in group.tallies {
                if let Some(index) = palette.indices.get_mut(&own) {
                    *index = palette.colors.len() as u32;
                }
                for (a, b) in unpack(own).into_iter().zip(unpack(color)) {
                    if (a - b).abs() > WORST_ERROR {
                        return None;
                    }
                    squared_error += (a - b) * (a - b) * f64::from(count);
                }
            }
        }
        (squared_error / (3.0 * weight) <= MEAN_ERROR * MEAN_ERROR).then_some(palette)
    }

    /// The entry for one of the picture's pixels, from 1, or 0 for a transparent one.
    pub(super) fn index(&self, pixel: Color) -> u8 {
        let index = self
            .indices
            .get(&pack(pixel))
            .filter(|_| pixel.a > ALPHA_MARGIN);
        index.map_or(0, |&index| index as u8)
    }
}

/// Colours that will share an entry.
struct ColorCluster {
    tallies: Vec<Tally>,
    mean: [f64; 3],
    /// The channel in which they differ most.
    channel: usize,
    /// How much they differ in it. A rare colour weighs more than its share, so that a small
    /// detail keeps its colour.
    spread: f64,
}

impl ColorCluster {
    fn new(tallies: Vec<Tally>) -> Self {
        let sum = |term: &dyn Fn([f64; 3], f64) -> f64| -> f64 {
            tallies
                .iter()
                .map(|&(color, count)| term(unpack(color), count.into()))
                .sum()
        };
        let weight = sum(&|_, count| count);
        let mean = [0, 1, 2].map(|i| sum(&|color, count| color[i] * count) / weight);
        let spreads = [0, 1, 2].map(|i| {
            (
                i,
                sum(&|color, count| (color[i] - mean[i]) * (color[i] - mean[i]) * count.sqrt()),
            )
        });
        let (channel, spread) = spreads
            .into_iter()
            .fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
        Self {
            tallies,
            mean,
            channel,
            spread,
        }
    }
}

/// Halves the most varied group until there are `size` or each has one colour.
fn cut(mut tallies: Vec<Tally>, size: usize) -> Vec<ColorCluster> {
    tallies.stable_sort();
    let mut groups = vec![ColorCluster::new(tallies)];
    while groups.len() < size {
        let mixed = groups
            .iter()
            .enumerate()
            .filter(|(_, group)| group.tallies.len() > 1);
        let Some((index, _)) = mixed.max_by(|a, b| a.1.spread.total_cmp(&b.1.spread)) else {
            break;
        };
        let ColorCluster {
            tallies,
            mean,
            channel,
            ..
        } = groups.swap_remove(index);
        let (low, high) = tallies
            .iter()
            .partition(|tally| unpack(tally.0)[channel] < mean[channel]);
        groups.extend([ColorCluster::new(low), ColorCluster::new(high)]);
    }
    groups
}

fn pack(color: Color) -> u16 {
    let scale = |value: u8, top: u16| (u16::from(value) * top + 127) / 255;
    scale(color.r, 31) << 11 | scale(color.g, 63) << 5 | scale(color.b, 31)
}

fn unpack(color: u16) -> [f64; 3] {
    let Color { r, g, b, .. } = Color::from_rgb565(color);
    [r.into(), g.into(), b.into()]
}
