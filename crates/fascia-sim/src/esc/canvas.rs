//! A grid of pixels. What a pixel's value means is told in `ink`.

use super::ink::PixelOp;

/// A point, from the top left.
pub(super) type Point = (i32, i32);

pub(super) type Pixel = u32;

/// A grid of pixels. Drawing outside it does nothing.
#[derive(Debug, Clone, Default)]
pub(super) struct PixelGrid {
    pub width: i32,
    pub height: i32,
    /// How many pixels have been drawn since this was last reset.
    pub work: usize,
    pixels: Vec<Pixel>,
}

/// A rectangle that includes all four of its edges. It is empty if they are crossed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Area {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl PixelGrid {
    pub fn new(width: i32, height: i32) -> Self {
        Self {
            width,
            height,
            work: 0,
            pixels: vec![0; (width * height) as usize],
        }
    }

    pub fn from_fn(width: i32, height: i32, pixel: impl Fn(i32, i32) -> Pixel) -> Self {
        let mut canvas = Self::new(width, height);
        canvas.map(canvas.area(), |x, y, _| pixel(x, y));
        canvas
    }

    pub fn area(&self) -> Area {
        Area::sized((0, 0), self.width, self.height)
    }

    /// A pixel, or zero outside the grid.
    pub fn get(&self, x: i32, y: i32) -> Pixel {
        if self.area().contains((x, y)) {
            self.pixels[(y * self.width + x) as usize]
        } else {
            0
        }
    }

    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    /// Replaces each pixel of an area by a function of its place and value.
    pub fn map(&mut self, area: Area, change: impl Fn(i32, i32, Pixel) -> Pixel) {
        let area = area.within(self.area());
        if area.width() <= 0 {
            return;
        }
        for y in area.top..=area.bottom {
            let start = (y * self.width + area.left) as usize;
            let row = &mut self.pixels[start..start + area.width() as usize];
            for (x, pixel) in (area.left..).zip(row.iter_mut()) {
                *pixel = change(x, y, *pixel);
            }
            self.work += row.len();
        }
    }

    pub fn fill(&mut self, area: Area, ink: PixelOp) {
        self.map(area, |_, _, pixel| ink.over(pixel));
    }

    pub fn paint(&mut self, area: Area, ink: impl Fn(i32, i32) -> PixelOp) {
        self.map(area, |x, y, pixel| ink(x, y).over(pixel));
    }

    pub fn copy(&self, area: Area) -> Self {
        let area = area.within(self.area());
        Self::from_fn(area.width().max(0), area.height().max(0), |x, y| {
            self.get(area.left + x, area.top + y)
        })
    }

    pub fn paste(&mut self, source: &Self, (left, top): Point) {
        let area = Area::sized((left, top), source.width, source.height);
        self.map(area, |x, y, _| source.get(x - left, y - top));
    }

    /// The grid turned clockwise by quarter turns.
    pub fn turned(&self, quarters: i32) -> Self {
        (0..quarters.rem_euclid(4)).fold(self.clone(), |old, _| {
            Self::from_fn(old.height, old.width, |x, y| old.get(y, old.height - 1 - x))
        })
    }
}

impl Area {
    /// The area with these two opposite corners.
    pub fn between((x1, y1): Point, (x2, y2): Point) -> Self {
        Self {
            left: x1.min(x2),
            top: y1.min(y2),
            right: x1.max(x2),
            bottom: y1.max(y2),
        }
    }

    pub fn sized((left, top): Point, width: i32, height: i32) -> Self {
        Self {
            left,
            top,
            right: left + width - 1,
            bottom: top + height - 1,
        }
    }

    pub fn corner(self) -> Point {
        (self.left, self.top)
    }

    pub fn width(self) -> i32 {
        self.right - self.left + 1
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top + 1
    }

    pub fn contains(self, (x, y): Point) -> bool {
        x >= self.left && x <= self.right && y >= self.top && y <= self.bottom
    }

    /// The point of the area that is nearest to another.
    pub fn nearest(self, (x, y): Point) -> Point {
        (
            x.max(self.left).min(self.right),
            y.max(self.top).min(self.bottom),
        )
    }

    pub fn shrunk(self, by: i32) -> Self {
        Self::sized(
            (self.left + by, self.top + by),
            self.width() - 2 * by,
            self.height() - 2 * by,
        )
    }

    /// The part that lies within `other`.
    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }
}
