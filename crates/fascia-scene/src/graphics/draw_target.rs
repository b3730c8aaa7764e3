//! Drawing with `embedded-graphics`.
//!
//! The pixels are kept in tiles, each a picture of its own, so that only the tiles that changed are
//! sent again. A tile takes memory once it is drawn on, and as few bits a pixel as its colours need.

use core::convert::Infallible;

use embedded_graphics_core::pixelcolor::{BinaryColor, PixelColor, Rgb888, RgbColor};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, PointsIter, Size};
use embedded_graphics_core::primitives::Rectangle;
use fascia_display::{Color, PictureBuffer, Point, Rect};
use fascia_portable::prelude::*;

use super::{LONGEST_SIDE, REACH, sides};
use crate::widget::Painter;

/// The side of a tile. Smaller ones would cost a uniTFTs too many objects.
const TILE: u16 = 64;

/// An `embedded-graphics` [`DrawTarget`] for a box of a widget, whose origin is that box's top left
/// corner. What is not drawn on stays transparent.
///
/// It comes from [`Painter::draw_pixels`] or [`Painter::draw_mono`].
pub struct PixelTarget<'a, C> {
    size: (u16, u16),
    tile_side: u16,
    tiles: Vec<Option<PictureBuffer>>,
    color: &'a dyn Fn(C) -> Color,
}

impl Painter {
    /// Lets `embedded-graphics` draw in `rect`, in any colour type that converts to `Rgb888`. A panel
    /// with few colours takes the nearest.
    ///
    /// ```
    /// # use fascia_scene::widget::Canvas;
    /// use embedded_graphics::pixelcolor::Rgb565;
    /// use embedded_graphics::prelude::*;
    /// use embedded_graphics::primitives::{Circle, PrimitiveStyle};
    ///
    /// let canvas = Canvas::new(|painter| {
    ///     painter.draw_pixels(painter.content, |target| {
    ///         let red = PrimitiveStyle::with_fill(Rgb565::RED);
    ///         Circle::new(Point::new(8, 8), 48).into_styled(red).draw(target)
    ///     });
    /// });
    /// ```
    pub fn draw_pixels<C: PixelColor + Into<Rgb888>, T>(
        &mut self,
        rect: Rect,
        draw: impl FnOnce(&mut PixelTarget<C>) -> Result<T, Infallible>,
    ) -> T {
        let color = |color: C| {
            let color = color.into();
            Color::rgb(color.r(), color.g(), color.b())
        };
        // With few colours, a picture's own decide which the panel takes, so tiles would not match.
        let tile_side = match self.has_true_color {
            true => TILE,
            false => LONGEST_SIDE as u16,
        };
        self.draw_tiles(rect, tile_side, &color, draw)
    }

    /// The same for code that draws in `BinaryColor`. `On` is `color`, and `Off` is transparent.
    pub fn draw_mono<T>(
        &mut self,
        rect: Rect,
        color: Color,
        draw: impl FnOnce(&mut PixelTarget<BinaryColor>) -> Result<T, Infallible>,
    ) -> T {
        let color = |bit: BinaryColor| if bit.is_on() { color } else { Color::default() };
        self.draw_tiles(rect, TILE, &color, draw)
    }

    fn draw_tiles<C, T>(
        &mut self,
        rect: Rect,
        tile_side: u16,
        color: &dyn Fn(C) -> Color,
        draw: impl FnOnce(&mut PixelTarget<C>) -> Result<T, Infallible>,
    ) -> T {
        let size = sides(rect);
        let [columns, rows] = [size.0, size.1].map(|side| side.div_ceil(tile_side));
        let mut target = PixelTarget {
            size,
            tile_side,
            tiles: (0..columns * rows).map(|_| None).collect(),
            color,
        };
        let Ok(result) = draw(&mut target);
        let [left, top] = [rect.x, rect.y].map(|edge| edge.clamp(-2 * REACH, 2 * REACH));
        if let Some(part) = self.next_part() {
            for (index, tile) in (0..).zip(target.tiles) {
                let [x, y] = [index % columns, index / columns].map(|at| i32::from(at * tile_side));
                if let Some(tile) = tile {
                    let corner = Point::new(left + x, top + y);
                    self.add_picture(part, index.into(), corner, tile.finish(false));
                }
            }
        }
        result
    }
}

impl<C> PixelTarget<'_, C> {
    fn set(&mut self, x: i32, y: i32, color: Color) {
        let (side, (width, height)) = (self.tile_side, self.size);
        if !Rect::new(0, 0, width.into(), height.into()).contains(Point::new(x, y)) {
            return;
        }
        let (x, y) = (x as u16, y as u16);
        let tile = &mut self.tiles[usize::from(y / side * width.div_ceil(side) + x / side)];
        if tile.is_some() || color.a > 0 {
            let own = |at: u16, whole: u16| side.min(whole - at / side * side);
            let blank = || PictureBuffer::new(own(x, width), own(y, height));
            tile.get_or_insert_with(blank)
                .set(x % side, y % side, color);
        }
    }
}

impl<C> OriginDimensions for PixelTarget<'_, C> {
    fn size(&self) -> Size {
        Size::new(self.size.0.into(), self.size.1.into())
    }
}

impl<C: PixelColor> DrawTarget for PixelTarget<'_, C> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(at, color) in pixels {
            self.set(at.x, at.y, (self.color)(color));
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: C) -> Result<(), Infallible> {
        let (whole, color) = (
            Rectangle::new(Default::default(), self.size()),
            (self.color)(color),
        );
        for at in area.intersection(&whole).points() {
            self.set(at.x, at.y, color);
        }
        Ok(())
    }
}
