//! A set of the screen's pixels, in the smaller of two forms.

use fascia_display::Rect;
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::grid::Grid;
use super::tile::{Mark, Tile};

/// A rectangle on the screen in half the bytes: its left, top, width and height.
type Packed = [u16; 4];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Region {
    /// Rectangles in the order of their tops, and the height of the tallest.
    Rects(Box<[Packed]>, u16),
    /// The pixels of a grid that hold this value. The colours of a picture share one grid.
    Grid(Arc<Grid>, u8),
}

impl Region {
    /// The pixels of `rects`, which are on the screen.
    pub fn of_rects(rects: &[Rect]) -> Self {
        let mut packed: Box<[Packed]> = rects.iter().map(|&rect| pack(rect)).collect();
        packed.stable_sort_by_key(|rect| rect[1]);
        let tallest = packed.iter().fold(0, |most, rect| rect[3].max(most));
        Self::Rects(packed, tallest)
    }

    /// The pixels of `grid` that hold `value`.
    pub fn of_grid(grid: &Arc<Grid>, value: u8) -> Self {
        let most = grid.bytes_per_value() / size_of::<Packed>();
        let count = grid.count_rects(value, most + 1);
        if count > most {
            return Self::Grid(grid.clone(), value);
        }
        let mut rects = Vec::with_capacity(count);
        grid.for_each_rect(value, &mut |rect| {
            rects.push(rect);
            true
        });
        Self::of_rects(&rects)
    }

    /// The smallest rectangle around it.
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Rects(rects, _) => {
                (rects.iter()).fold(Rect::default(), |all, &rect| all.union(unpack(rect)))
            }
            Self::Grid(grid, value) => grid.bounds(grid.rect(), *value),
        }
    }

    /// Adds `mark` to `tile` wherever the region is.
    pub fn mark(&self, tile: &mut Tile, mark: Mark) {
        match self {
            Self::Rects(rects, tallest) => {
                let view = tile.view;
                let first = rects.partition_point(|r| i32::from(r[1] + tallest) <= view.y);
                for &rect in &rects[first..] {
                    let rect = unpack(rect);
                    if rect.y >= view.bottom() {
                        break;
                    }
                    if rect.intersects(view) {
                        tile.add(rect, mark);
                    }
                }
            }
            Self::Grid(grid, value) => {
                tile.add_shape(grid.rect(), mark, &|start| grid.matches(start, *value));
            }
        }
    }
}

fn pack(rect: Rect) -> Packed {
    [
        rect.x as u16,
        rect.y as u16,
        rect.width as u16,
        rect.height as u16,
    ]
}

fn unpack([x, y, width, height]: Packed) -> Rect {
    Rect::new(x.into(), y.into(), width.into(), height.into())
}
