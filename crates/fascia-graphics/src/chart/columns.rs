//! The horizontal axis.

use fascia_display::{Point, Series};
use fascia_portable::prelude::*;

/// How many samples in a row tell a place in a series from the others.
const CONTEXT: usize = 8;

/// Where the samples of a chart stand across its plot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Columns {
    /// How many samples it has room for.
    count: usize,
    /// The pixels that they take.
    width: i32,
    /// The pitch as a fraction: this many pixels for that many steps.
    pitch: (i64, i64),
    /// The sample whose place is not rounded.
    anchor: usize,
}

impl Columns {
    /// Room for all of `count` samples, spread over `width` pixels. With `slots`, each takes a
    /// whole pitch, as a bar does, and not a point.
    pub fn spread(count: usize, width: i32, slots: bool) -> Self {
        let (count, width, point) = (
            count.clamp(1, u32::MAX as usize),
            width.max(1),
            i64::from(!slots),
        );
        let pitch = (i64::from(width) - point, (count as i64 - point).max(1));
        Self {
            count,
            width,
            pitch,
            anchor: 0,
        }
    }

    /// The same for samples that roll. Where that leaves little of the width unused, the pitch is
    /// a whole number, at which a panel can always shift them. Next best is a simple fraction, at
    /// which a new [`anchor`] often rounds as the old one did.
    pub fn rolling(window: usize, width: i32, slots: bool) -> Self {
        let spread = Self::spread(window, width, slots);
        let (room, steps) = spread.pitch;
        // On the small panels, a few pixels are a large share.
        let simple =
            [(1, 90), (2, 92), (3, 95), (4, 95)]
                .into_iter()
                .find_map(|(parts, least_percent)| {
                    let pixels = room * parts / steps;
                    let used = (pixels * steps + parts - 1) / parts;
                    let width = spread.width - (room - used) as i32;
                    (used * 100 >= room * least_percent
                        || parts == 1 && room - used <= (room / 6).min(20))
                    .then_some(Self {
                        width,
                        pitch: (pixels, parts),
                        ..spread
                    })
                });
        simple.unwrap_or(spread)
    }

    /// The same for a line, which may also gain a whole pitch by doing without its oldest samples:
    /// at most a tenth of 50 or more.
    pub fn trailing(window: usize, width: i32) -> Self {
        let all = Self::rolling(window, width, false);
        let room = i64::from(width.max(1)) - 1;
        let pixels = room / (all.count as i64 - 1).max(1) + 1;
        let fewer = Self::rolling((room / pixels) as usize + 1, width, false);
        let is_worth_it = all.pitch.1 != 1 && all.count >= 50 && fewer.count * 10 >= all.count * 9;
        if is_worth_it { fewer } else { all }
    }

    /// The same columns, rounded from this sample outwards: see [`anchor`].
    pub fn anchored(self, anchor: usize) -> Self {
        Self { anchor, ..self }
    }

    /// How many samples it has room for.
    pub fn count(self) -> usize {
        self.count
    }

    /// The width of the plot.
    pub fn width(self) -> i32 {
        self.width
    }

    /// The whole pixels that each sample has to itself, at least one.
    pub fn pitch(self) -> i32 {
        (self.pitch.0 / self.pitch.1).max(1) as i32
    }

    /// Whether samples share columns.
    pub fn is_dense(self) -> bool {
        self.pitch.0 < self.pitch.1
    }

    /// The column of sample `index`: the left edge of its slot, or its point.
    pub fn x(self, index: usize) -> i32 {
        (self.offset(index) - self.offset(0)).min(i64::from(self.width) - 1) as i32
    }

    /// The column of each of `values`, rounded so that a line that rolls always moves by whole
    /// pixels. `None` if the pitch needs no such help, or if that would misplace a sample by more
    /// than a twentieth of the width.
    ///
    /// The rounding starts afresh every few samples, where the line [is cut](Series::is_cut), and
    /// so stays with them. The errors add up like tosses of a coin. A full window ends at the right
    /// edge, and a column may then be negative.
    pub fn rounded_locally(self, values: &[f64], row: impl Fn(f64) -> i32) -> Option<Vec<i32>> {
        if self.is_dense() || self.pitch.0 % self.pitch.1 == 0 || values.len() < 2 {
            return None;
        }
        let pitch = self.pitch.0 as f64 / self.pitch.1 as f64;
        let heights = Vec::from_iter(values.iter().map(|value| Point::new(0, row(*value))));
        let is_start = |&index: &usize| Series::is_cut(&heights, index, 1);
        let mut starts = (1..values.len() - 1).filter(is_start).peekable();
        let (mut start, mut places) = (starts.peek().copied().unwrap_or(0), vec![0]);
        for index in 0..values.len() - 1 {
            start = starts.next_if_eq(&index).unwrap_or(start);
            let toss = f64::from(hash(&values[start..start + 2]) as u16) / 65_536.0;
            let at = |index: usize| ((index as f64 - start as f64) * pitch + toss).floor() as i32;
            places.push(places[index] + at(index + 1) - at(index));
        }
        let spare = self.width - 1 - places[values.len() - 1];
        let shift = if values.len() >= self.count {
            spare
        } else {
            spare.min(0)
        };
        places.iter_mut().for_each(|x| *x += shift);
        let is_near = |(index, x): (usize, &i32)| (x - self.x(index)).abs() <= self.width / 20;
        places.iter().enumerate().all(is_near).then_some(places)
    }

    /// Equal for the samples in one pair of columns, also once they have rolled on.
    pub(super) fn pair(self, index: usize) -> i64 {
        self.offset(index).div_euclid(2)
    }

    /// The columns from the anchor to a sample.
    fn offset(self, index: usize) -> i64 {
        ((index as i64 - self.anchor as i64) * self.pitch.0).div_euclid(self.pitch.1)
    }
}

/// A sample that is likely to be chosen again once `values` has rolled on, or `None` if nothing
/// tells them apart.
///
/// Where the pitch is no whole number, rounding makes some steps wider than others. Rounded from
/// the same sample, the wider steps stay between the same neighbours, so the whole line moves by
/// whole pixels and a panel can shift it. The sample with the least hash is such a one: it changes
/// about twice a window, and depends on nothing but the values.
pub fn anchor(values: &[f64]) -> Option<usize> {
    // A steady stretch looks the same wherever it is cut.
    let varies = |context: &[f64]| context[0].to_bits() != context[1].to_bits();
    let contexts = values
        .windows(CONTEXT)
        .enumerate()
        .filter(|(_, context)| varies(context));
    contexts
        .min_by_key(|(_, context)| hash(context))
        .map(|(index, _)| index)
}

fn hash(values: &[f64]) -> u64 {
    values.iter().fold(0, |hash: u64, value| {
        let mixed = (hash ^ value.to_bits()).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        mixed ^ mixed >> 32
    })
}
