//! Looks at a picture without keeping its pixels.
//!
//! [`scan`] walks an area in tiles of 32 by 8 pixels. For each tile, the caller adds a [`Mark`] for
//! every fill and every part of a stamp that reaches into it, from the bottom up. The tile is then
//! split into [`Fragment`]s: sets of pixels that lie under the same marks, and so are alike in
//! every way. A plain tile is one fragment, and a dithered one is two.

use fascia_display::{Color, Point, Rect};
use fascia_portable::prelude::*;

use super::digest::{mix, pair};
use super::grid::{WORD, first_bits, rows, word_bounds};
use super::inks::{Pen, Tone};

const HEIGHT: usize = 8;

/// A set of a tile's pixels, as a word for each row.
type Coverage = [u32; HEIGHT];

/// An item's place in the list, from 0 at the bottom.
pub(super) type Depth = u32;

/// The picture that a mark belongs to. One scan can look at several.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum MarkRole {
    /// What the display list asks for.
    #[default]
    Wanted,
    /// What the panel has.
    Shown,
    /// What the panel would have after a move.
    Moved,
    /// The places that text with a backing paints.
    Overwritten,
    /// The places of old text that new text erases.
    Spared,
}

/// One thing that is drawn on a tile.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub kind: MarkKind,
    pub tone: Tone,
    pub depth: Depth,
    /// Which layer of its sprite it is, or which part of that sprite's stamps.
    pub index: u32,
    /// For a fill, a number that rises with each change of pen in the order of drawing. For the
    /// part of a stamp, a digest of its look and place.
    pub key: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkKind {
    /// Pixels of a known pen, which hide all beneath.
    Fill,
    /// Where a glyph, a string or a line may put ink.
    Ink,
    /// The same for one of the panel's widgets.
    Widget,
}

/// What one pixel shows: a pen, and a digest of the stamps' parts that lie over it. Two pixels at
/// one place that are equal look the same, whatever the panel's glyphs are like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Pixel(u64);

/// The marks of one tile, as they are gathered.
#[derive(Default)]
pub(super) struct Tile {
    rect: Rect,
    marks: Vec<(Coverage, MarkRole, Mark)>,
    /// The picture that the next marks belong to.
    pub role: MarkRole,
    /// The area that the next marks are cut to. Moved by `offset`, it lies inside the tile.
    pub view: Rect,
    /// How far the next marks are moved.
    pub offset: Point,
}

/// Pixels of one tile that lie under the same marks.
pub(super) struct Fragment<'a> {
    tile: &'a Tile,
    coverage: Coverage,
    /// The row and bit of one of them.
    sample: (usize, u32),
}

/// Visits each pixel of `area` in one fragment, unless `visit` stops that by returning false.
/// Returns whether it got to the end.
pub(super) fn scan(
    area: Rect,
    gather: &mut dyn FnMut(&mut Tile),
    visit: &mut dyn FnMut(&Fragment) -> bool,
) -> bool {
    let mut tile = Tile::default();
    let mut y = area.y;
    while y < area.bottom() {
        let mut x = area.x;
        while x < area.right() {
            tile.rect = Rect::new(x, y, WORD, HEIGHT as i32).intersection(area);
            tile.marks.clear();
            tile.begin(MarkRole::Wanted);
            gather(&mut tile);
            if !tile.split(visit) {
                return false;
            }
            x += WORD;
        }
        y += HEIGHT as i32;
    }
    true
}

impl Tile {
    /// Goes on to another picture, of which the whole tile is in view.
    pub fn begin(&mut self, role: MarkRole) {
        (self.role, self.view, self.offset) = (role, self.rect, Point::default());
    }

    /// Adds a mark that covers `rect`.
    pub fn add(&mut self, rect: Rect, mark: Mark) {
        self.add_shape(rect, mark, &|_| u32::MAX);
    }

    /// Adds a mark within `bounds`. `word` tells which of the 32 pixels from a point on it covers.
    #[inline]
    pub fn add_shape(&mut self, bounds: Rect, mark: Mark, word: &dyn Fn(Point) -> u32) {
        let part = bounds.intersection(self.view);
        let (left, top) = (self.rect.x - self.offset.x, self.rect.y - self.offset.y);
        let (mut coverage, columns) = ([0; HEIGHT], first_bits(part.width));
        for y in rows(part) {
            let bits = word(Point::new(part.x, y)) & columns;
            coverage[(y - top) as usize] = bits << (part.x - left);
        }
        if coverage != [0; HEIGHT] {
            self.marks.push((coverage, self.role, mark));
        }
    }

    fn split(&self, visit: &mut dyn FnMut(&Fragment) -> bool) -> bool {
        let mut left = [0; HEIGHT];
        left[..self.rect.height as usize].fill(first_bits(self.rect.width));
        for row in 0..HEIGHT {
            while left[row] != 0 {
                let bit = 1 << left[row].trailing_zeros();
                let mut coverage = left;
                for (covered, ..) in &self.marks {
                    let flip = if covered[row] & bit == 0 { u32::MAX } else { 0 };
                    for index in 0..HEIGHT {
                        coverage[index] &= covered[index] ^ flip;
                    }
                }
                for index in 0..HEIGHT {
                    left[index] &= !coverage[index];
                }
                let fragment = Fragment {
                    tile: self,
                    coverage,
                    sample: (row, bit),
                };
                if !visit(&fragment) {
                    return false;
                }
            }
        }
        true
    }
}

impl Fragment<'_> {
    /// The marks of one picture that cover it, lowest first.
    pub fn marks(&self, role: MarkRole) -> impl Iterator<Item = &Mark> {
        let (row, bit) = self.sample;
        let marks = self.tile.marks.iter();
        marks.filter_map(move |(coverage, own, mark)| {
            (*own == role && coverage[row] & bit != 0).then_some(mark)
        })
    }

    /// What it shows in one picture.
    pub fn pixel(&self, role: MarkRole) -> Pixel {
        let mut pixel = Pixel::UNKNOWN;
        for mark in self.marks(role) {
            pixel = match mark.kind {
                MarkKind::Fill => Pixel::plain(mark.tone.pen),
                MarkKind::Ink | MarkKind::Widget => pixel.under(mark.key),
            };
        }
        pixel
    }

    /// Visits its pixels row by row, as words with the first pixel of each.
    pub fn for_each_word(&self, visit: &mut dyn FnMut(Point, u32)) {
        let Rect { x, y, .. } = self.tile.rect;
        for (row, &bits) in self.coverage.iter().enumerate() {
            if bits != 0 {
                visit(Point::new(x, y + row as i32), bits);
            }
        }
    }

    /// The smallest rectangle around it.
    pub fn bounds(&self) -> Rect {
        let (mut columns, mut bottom) = (0, 0);
        for (row, &bits) in self.coverage.iter().enumerate() {
            columns |= bits;
            bottom = if bits == 0 { bottom } else { row + 1 };
        }
        let (Rect { x, y, .. }, top) = (self.tile.rect, self.sample.0);
        Rect {
            height: (bottom - top) as i32,
            ..word_bounds(Point::new(x, y + top as i32), columns)
        }
    }

    pub fn pixel_count(&self) -> usize {
        self.coverage.iter().map(|b| b.count_ones() as usize).sum()
    }
}

impl Mark {
    /// A fill that belongs to no item.
    pub fn plain(pen: Pen) -> Self {
        Self {
            kind: MarkKind::Fill,
            tone: Tone {
                color: Color::BLACK,
                pen,
            },
            depth: 0,
            index: 0,
            key: 0,
        }
    }

    /// The key of the part of a stamp whose look has this digest, when it is drawn at `origin`.
    pub fn key_of(look: u64, origin: Point) -> u64 {
        mix(look, pair(origin.x, origin.y))
    }
}

impl Pixel {
    /// Differs from everything that can be wanted.
    pub const UNKNOWN: Self = Self(0xFF);

    pub fn plain(pen: Pen) -> Self {
        Self(pen.into())
    }

    pub fn is_inked(self) -> bool {
        self.0 > 0xFF
    }

    /// This pixel with the part of a stamp drawn over it, given that part's [`Mark::key`].
    pub fn under(self, key: u64) -> Self {
        match self {
            Self::UNKNOWN => self,
            _ => Self(mix(self.0, key) & !0xFF | 0x100 | self.0 & 0xFF),
        }
    }
}
