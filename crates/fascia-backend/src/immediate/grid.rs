//! A value for each pixel of a rectangle.

use core::ops::{Index, IndexMut, Range};

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

/// A value for each pixel of `rect`, addressed in the screen's coordinates.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Grid<T> {
    rect: Rect,
    cells: Vec<T>,
}

impl<T: Copy> Grid<T> {
    pub fn new(rect: Rect, value: T) -> Self {
        let cells = vec![value; pixel_count(rect)];
        Self { rect, cells }
    }

    /// A grid whose row `y` holds `row(y)`, which has one value for each column.
    pub fn from_rows<I: Iterator<Item = T>>(rect: Rect, row: impl FnMut(i32) -> I) -> Self {
        let mut cells = Vec::with_capacity(pixel_count(rect));
        rows(rect).map(row).for_each(|row| cells.extend(row));
        Self { rect, cells }
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Row `y` of `area`, which lies inside the grid.
    pub fn row(&self, area: Rect, y: i32) -> &[T] {
        &self.cells[self.range(area, y)]
    }

    pub fn row_mut(&mut self, area: Rect, y: i32) -> &mut [T] {
        let range = self.range(area, y);
        &mut self.cells[range]
    }

    /// The values in `area`, which lies inside the grid, row by row.
    pub fn values(&self, area: Rect) -> impl Iterator<Item = &T> {
        rows(area).flat_map(move |y| self.row(area, y))
    }

    /// Visits each value in the part of `area` that the grid has.
    pub fn update(&mut self, area: Rect, mut change: impl FnMut(Point, &mut T)) {
        let area = area.intersection(self.rect);
        for y in rows(area) {
            for (x, cell) in (area.x..).zip(self.row_mut(area, y)) {
                change(Point::new(x, y), cell);
            }
        }
    }

    pub fn fill(&mut self, area: Rect, value: T) {
        let area = area.intersection(self.rect);
        rows(area).for_each(|y| self.row_mut(area, y).fill(value));
    }

    /// A copy of the part of `area` that the grid has.
    pub fn crop(&self, area: Rect) -> Self {
        let area = area.intersection(self.rect);
        Self::from_rows(area, |y| self.row(area, y).iter().copied())
    }

    /// The smallest rectangle around the values in `area` that pass `test`.
    pub fn bounds(&self, area: Rect, test: impl Fn(Point, &T) -> bool) -> Rect {
        let area = area.intersection(self.rect);
        rows(area).fold(Rect::default(), |bounds, y| {
            let mut hits = self.row(area, y).iter().zip(area.x..area.right());
            let passes = |&(cell, x): &(&T, i32)| test(Point::new(x, y), cell);
            let Some((_, first)) = hits.find(passes) else {
                return bounds;
            };
            let last = hits.rfind(passes).map_or(first, |(_, x)| x);
            bounds.union(Rect::from_edges(first, y, last + 1, y + 1))
        })
    }

    /// The pixels that hold `value`, as runs along the rows. Equal runs of successive rows are
    /// joined.
    pub fn rects_of(&self, value: T) -> Vec<Rect>
    where
        T: PartialEq,
    {
        let mut rects: Vec<Rect> = Vec::new();
        let mut starting_at = vec![usize::MAX; self.rect.width.max(0) as usize];
        for y in rows(self.rect) {
            let mut column = 0;
            for run in self.row(self.rect, y).chunk_by(|a, b| a == b) {
                let width = run.len() as i32;
                if run[0] == value {
                    match rects.get_mut(starting_at[column]) {
                        Some(above) if above.bottom() == y && above.width == width => {
                            above.height += 1;
                        }
                        _ => {
                            starting_at[column] = rects.len();
                            rects.push(Rect::new(self.rect.x + column as i32, y, width, 1));
                        }
                    }
                }
                column += run.len();
            }
        }
        rects
    }
}

impl<T> Grid<T> {
    fn offset(&self, x: i32, y: i32) -> usize {
        debug_assert!(self.rect.contains(Point::new(x, y)));
        ((y - self.rect.y) * self.rect.width + x - self.rect.x) as usize
    }

    fn range(&self, area: Rect, y: i32) -> Range<usize> {
        let start = self.offset(area.x, y);
        start..start + area.width as usize
    }
}

impl<T> Index<Point> for Grid<T> {
    type Output = T;

    fn index(&self, point: Point) -> &T {
        &self.cells[self.offset(point.x, point.y)]
    }
}

impl<T> IndexMut<Point> for Grid<T> {
    fn index_mut(&mut self, point: Point) -> &mut T {
        let offset = self.offset(point.x, point.y);
        &mut self.cells[offset]
    }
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

/// The smallest rectangle around all of `rects`.
pub(super) fn enclose(rects: impl IntoIterator<Item = Rect>) -> Rect {
    rects.into_iter().fold(Rect::default(), Rect::union)
}
