//! Choosing a palette of RGB565 colours by cutting the picture's colours into boxes.
//!
//! A photograph has thousands of colours, and firmware little memory. So each colour stands once in
//! one vector, and a box is a range of that.

use alloc::collections::BinaryHeap;
use core::ops::Range;

use fascia_display::{Color, Picture};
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
    /// The picture's colours in order, each with its entry.
    tallies: Vec<ColorCount>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ColorCount {
    color: u16,
    entry: u8,
    /// How many pixels have it.
    count: u32,
}

impl Rgb565Palette {
    /// The first of `sizes` that does the colours of `picture` justice, if any does.
    pub(super) fn fit(picture: &Picture, sizes: [u8; 2]) -> Option<Self> {
        let mut tallies = tally(picture)?;
        let colors = sizes.iter().find_map(|&size| assign(&mut tallies, size))?;
        let tallies = merged(tallies);
        Some(Self { colors, tallies })
    }

    /// The entry for one of the picture's pixels, from 1, or 0 for a transparent one.
    pub(super) fn index(&self, pixel: Color) -> u8 {
        let at = find(&self.tallies, pack(pixel)).filter(|_| pixel.a > ALPHA_MARGIN);
        at.map_or(0, |at| self.tallies[at].entry)
    }
}

/// The colours of a picture, at least one, or `None` if a pixel is partly transparent.
fn tally(picture: &Picture) -> Option<Vec<ColorCount>> {
    let once = |color| ColorCount {
        color,
        entry: 0,
        count: 1,
    };
    // New colours wait behind the sorted ones until the vector is full.
    let (mut tallies, mut sorted) = (Vec::<ColorCount>::new(), 0);
    for pixel in picture.colors().filter(|pixel| pixel.a > ALPHA_MARGIN) {
        if pixel.a < u8::MAX - ALPHA_MARGIN {
            return None;
        }
        if let Some(at) = find(&tallies[..sorted], pack(pixel)) {
            tallies[at].count += 1;
            continue;
        }
        if tallies.len() == tallies.capacity() {
            tallies = merged(tallies);
            sorted = tallies.len();
            tallies.reserve_exact(8 + sorted / 8);
        }
        tallies.push(once(pack(pixel)));
    }
    if tallies.is_empty() {
        tallies.push(once(0));
    }
    Some(merged(tallies))
}

/// In order, and each colour once. A heap sorts in place, and in little code.
fn merged(tallies: Vec<ColorCount>) -> Vec<ColorCount> {
    let mut tallies = BinaryHeap::from(tallies).into_sorted_vec();
    tallies.dedup_by(|later, first| {
        let is_same = later.color == first.color;
        first.count += if is_same { later.count } else { 0 };
        is_same
    });
    tallies
}

fn find(sorted: &[ColorCount], color: u16) -> Option<usize> {
    sorted.binary_search_by_key(&color, |it| it.color).ok()
}

/// At most `size` colours and each tally's entry among them, unless they are too far off.
fn assign(tallies: &mut [ColorCount], size: u8) -> Option<Vec<u16>> {
    let (mut colors, mut weight, mut squared_error) = (Vec::new(), 0.0, 0.0);
    for cluster in cut(tallies, size.into()) {
        let [r, g, b] = cluster.mean.map(|channel| channel.round() as u8);
        let color = pack(Color::rgb(r, g, b));
        colors.push(color);
        for tally in &mut tallies[cluster.range] {
            tally.entry = colors.len() as u8;
            weight += f64::from(tally.count);
            for (a, b) in unpack(tally.color).into_iter().zip(unpack(color)) {
                if (a - b).abs() > WORST_ERROR {
                    return None;
                }
                squared_error += (a - b) * (a - b) * f64::from(tally.count);
            }
        }
    }
    (squared_error / (3.0 * weight) <= MEAN_ERROR * MEAN_ERROR).then_some(colors)
}

/// Colours that will share an entry.
struct ColorCluster {
    range: Range<usize>,
    mean: [f64; 3],
    /// The channel in which they differ most.
    channel: usize,
    /// How much they differ in it. A rare colour weighs more than its share, so that a small
    /// detail keeps its colour.
    spread: f64,
}

impl ColorCluster {
    fn new(tallies: &[ColorCount], range: Range<usize>) -> Self {
        let sum = |term: &dyn Fn([f64; 3], f64) -> f64| -> f64 {
            (tallies[range.clone()].iter())
                .map(|tally| term(unpack(tally.color), tally.count.into()))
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
            range,
            mean,
            channel,
            spread,
        }
    }
}

/// Halves the most varied cluster until there are `size` or each has one colour.
fn cut(tallies: &mut [ColorCount], size: usize) -> Vec<ColorCluster> {
    let mut clusters = vec![ColorCluster::new(tallies, 0..tallies.len())];
    while clusters.len() < size {
        let mixed = (clusters.iter().enumerate()).filter(|(_, cluster)| cluster.range.len() > 1);
        let Some((index, _)) = mixed.max_by(|a, b| a.1.spread.total_cmp(&b.1.spread)) else {
            break;
        };
        let ColorCluster {
            range,
            mean,
            channel,
            ..
        } = clusters.swap_remove(index);
        let mut middle = range.start;
        for at in range.clone() {
            if unpack(tallies[at].color)[channel] < mean[channel] {
                tallies.swap(middle, at);
                middle += 1;
            }
        }
        for half in [range.start..middle, middle..range.end] {
            clusters.push(ColorCluster::new(tallies, half));
        }
    }
    clusters
}

fn pack(color: Color) -> u16 {
    let scale = |value: u8, top: u16| (u16::from(value) * top + 127) / 255;
    scale(color.r, 31) << 11 | scale(color.g, 63) << 5 | scale(color.b, 31)
}

fn unpack(color: u16) -> [f64; 3] {
    let Color { r, g, b, .. } = Color::from_rgb565(color);
    [r.into(), g.into(), b.into()]
}
