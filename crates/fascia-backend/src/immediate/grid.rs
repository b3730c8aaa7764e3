//! A few bits for each pixel of a rectangle.

use core::ops::Range;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

/// The pixels in one word of a bit plane. The leftmost is the lowest bit.
pub(super) const WORD: i32 = 32;

/// A small number for each pixel of a rectangle, in bit planes. It is addressed in the screen's
/// coordinates, and every point or area given to it must lie inside it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Grid {
    rect: Rect,
    planes: usize,
    /// For each 32 pixels, a word of each plane. Rows follow each other without padding.
    words: Box<[u32]>,
}

impl Grid {
    /// A grid of zeros that can hold the numbers up to `largest`.
    pub fn new(rect: Rect, largest: u8) -> Self {
        let planes = (largest | 1).ilog2() as usize + 1;
        // A word that starts at the last pixel reaches into one more.
        let words = vec![0; (pixel_count(rect) / WORD as usize + 2) * planes].into();
        Self {
            rect,
            planes,
            words,
        }
    }

    /// A grid that holds `value(point)`, which is asked row by row.
    pub fn from_fn(rect: Rect, largest: u8, value: &mut dyn FnMut(Point) -> u8) -> Self {
        let mut grid = Self::new(rect, largest);
        for y in rows(rect) {
            for x in rect.x..rect.right() {
                let point = Point::new(x, y);
                match value(point) {
                    0 => {}
                    value => grid.put(point, 1, value),
                }
            }
        }
        grid
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Its bytes, shared out among the numbers other than zero that it can hold.
    pub fn bytes_per_value(&self) -> usize {
        size_of_val(&*self.words) / ((1 << self.planes) - 1)
    }

    pub fn get(&self, point: Point) -> u8 {
        let (index, shift) = self.locate(point);
        let planes = self.words[index..][..self.planes].iter().rev();
        planes.fold(0, |value, word| value << 1 | (word >> shift & 1) as u8)
    }

    /// Which of the 32 pixels from `start` on hold `value`. The caller masks off those beyond the
    /// end of the row.
    pub fn matches(&self, start: Point, value: u8) -> u32 {
        let (index, shift) = self.locate(start);
        let mut same = u32::MAX;
        for plane in 0..self.planes {
            let [low, high] = [0, self.planes].map(|next| self.words[index + plane + next]);
            let bits = low >> shift | high << 1 << (31 - shift);
            same &= if value >> plane & 1 == 1 { bits } else { !bits };
        }
        same
    }

    /// Gives `value` to those of the 32 pixels from `start` on that are in `bits`.
    pub fn put(&mut self, start: Point, bits: u32, value: u8) {
        let (index, shift) = self.locate(start);
        let halves = [(0, bits << shift), (self.planes, bits >> 1 >> (31 - shift))];
        for (next, bits) in halves {
            for plane in 0..self.planes {
                let word = &mut self.words[index + plane + next];
                *word = *word & !bits | if value >> plane & 1 == 1 { bits } else { 0 };
            }
        }
    }

    /// Gives `value` to the part of `area` that the grid has.
    pub fn fill(&mut self, area: Rect, value: u8) {
        let area = area.intersection(self.rect);
        for_each_word(area, &mut |start, bits| self.put(start, bits, value));
    }

    /// How many pixels of `area` hold `value`.
    pub fn count(&self, area: Rect, value: u8) -> usize {
        let mut count = 0;
        for_each_word(area, &mut |start, bits| {
            count += (self.matches(start, value) & bits).count_ones() as usize;
        });
        count
    }

    /// The smallest rectangle around the pixels of `area` that hold `value`.
    pub fn bounds(&self, area: Rect, value: u8) -> Rect {
        let mut bounds = Rect::default();
        for_each_word(area, &mut |start, bits| {
            bounds = bounds.union(word_bounds(start, self.matches(start, value) & bits));
        });
        bounds
    }

    /// The first of `columns` in row `y` that holds `value`, or else their end.
    pub fn find(&self, y: i32, columns: Range<i32>, value: u8) -> i32 {
        self.search(y, columns, value, 0)
    }

    /// The first of `columns` in row `y` that does not hold `value`, or else their end.
    pub fn skip(&self, y: i32, columns: Range<i32>, value: u8) -> i32 {
        self.search(y, columns, value, u32::MAX)
    }

    /// Visits the pixels that hold `value` as runs along the rows, from the top, until `visit`
    /// returns false. Equal runs of successive rows are joined.
    pub fn for_each_rect(&self, value: u8, visit: &mut dyn FnMut(Rect) -> bool) {
        let (left, right) = (self.rect.x, self.rect.right());
        for y in rows(self.rect) {
            let mut start = self.find(y, left..right, value);
            while start < right {
                let end = self.skip(y, start..right, value);
                let has_run = |y: i32| {
                    rows(self.rect).contains(&y)
                        && (start == left || self.get(Point::new(start - 1, y)) != value)
                        && self.skip(y, start..right, value) == end
                };
                if !has_run(y - 1) {
                    let mut bottom = y + 1;
                    while has_run(bottom) {
                        bottom += 1;
                    }
                    if !visit(Rect::from_edges(start, y, end, bottom)) {
                        return;
                    }
                }
                start = self.find(y, end..right, value);
            }
        }
    }

    /// How many rectangles [`Self::for_each_rect`] gives, counting no further than `limit`.
    pub fn count_rects(&self, value: u8, limit: usize) -> usize {
        let mut count = 0;
        self.for_each_rect(value, &mut |_| {
            count += 1;
            count < limit
        });
        count
    }

    fn search(&self, y: i32, columns: Range<i32>, value: u8, flip: u32) -> i32 {
        let mut x = columns.start;
        while x < columns.end {
            let hits = self.matches(Point::new(x, y), value) ^ flip;
            x += hits.trailing_zeros() as i32;
            if hits != 0 {
                break;
            }
        }
        x.min(columns.end)
    }

    /// The index of a pixel's word in the lowest plane, and its bit there.
    fn locate(&self, Point { x, y }: Point) -> (usize, u32) {
        debug_assert!(self.rect.contains(Point::new(x, y)));
        let offset = ((y - self.rect.y) * self.rect.width + x - self.rect.x) as u32;
        ((offset / 32) as usize * self.planes, offset % 32)
    }
}

/// Visits `area` row by row in words: the first pixel of each, and its bits that are in `area`.
pub(super) fn for_each_word(area: Rect, visit: &mut dyn FnMut(Point, u32)) {
    for y in rows(area) {
        let mut x = area.x;
        while x < area.right() {
            visit(Point::new(x, y), first_bits(area.right() - x));
            x += WORD;
        }
    }
}

/// A word with its first `count` pixels set.
pub(super) fn first_bits(count: i32) -> u32 {
    match count {
        ..=0 => 0,
        WORD.. => u32::MAX,
        _ => (1 << count) - 1,
    }
}

/// The smallest rectangle around the pixels of a word that begins at `start`.
pub(super) fn word_bounds(start: Point, bits: u32) -> Rect {
    let left = start.x + bits.trailing_zeros() as i32;
    let right = start.x + WORD - bits.leading_zeros() as i32;
    Rect::from_edges(left, start.y, right, start.y + 1)
}

/// The rows of a rectangle: none if it is empty.
pub(super) fn rows(rect: Rect) -> Range<i32> {
    if rect.is_empty() {
        return 0..0;
    }
    rect.y..rect.bottom()
}

pub(super) fn pixel_count(rect: Rect) -> usize {
    rect.width.max(0) as usize * rect.height.max(0) as usize
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn planes_agree_with_a_plain_array() {
        for seed in 0..40 {
            let mut random = Rng::with_seed(seed);
            let rect = Rect::new(3, 5, random.i32(1..100), random.i32(1..9));
            let largest = [1, 2, 3, 33][seed as usize % 4];
            let mut grid = Grid::new(rect, largest);
            let mut plain = [[0; 110]; 20];
            for _ in 0..12 {
                let (x, y) = (random.i32(0..100), random.i32(0..12));
                let area = Rect::new(x, y, random.i32(1..70), random.i32(1..6));
                let value = random.u8(..=largest);
                grid.fill(area, value);
                for point in area.intersection(rect).points() {
                    plain[point.y as usize][point.x as usize] = value;
                }
            }
            let at = |point: Point| plain[point.y as usize][point.x as usize];
            assert!(rect.points().all(|point| grid.get(point) == at(point)));
            assert_eq!(grid, Grid::from_fn(rect, largest, &mut |point| at(point)));
            for value in 0..=largest {
                let wanted: Vec<Point> = rect.points().filter(|&p| at(p) == value).collect();
                let mut found = Vec::new();
                grid.for_each_rect(value, &mut |rect| {
                    found.extend(rect.points());
                    true
                });
                found.sort_by_key(|point| (point.y, point.x));
                assert_eq!(found, wanted);
                assert_eq!(grid.count(rect, value), wanted.len());
                let dots = wanted.iter().map(|p| Rect::new(p.x, p.y, 1, 1));
                let bounds = dots.fold(Rect::default(), Rect::union);
                let got = grid.bounds(rect, value);
                assert!(got == bounds || got.is_empty() && bounds.is_empty());
            }
        }
    }
}
