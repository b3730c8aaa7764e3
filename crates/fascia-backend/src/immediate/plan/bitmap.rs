//! Known pixels as BLH bitmaps, in strips that fit a packet.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::{Command, DrawMode, G16};

use super::schedule::{Demand, Round, Schedule};
use crate::immediate::capabilities::EscCapabilities;
use crate::immediate::grid::Grid;
use crate::immediate::inks::{Pen, SET};
use crate::immediate::painter::{CommandList, position};

/// One bitmap for a 1-bit panel.
pub(super) struct MonoBitmap {
    bits: Grid,
    mode: DrawMode,
    /// The side of the squares that it is made of.
    zoom: i32,
}

impl MonoBitmap {
    /// A bitmap that gives all of `area` its pens, unless a pixel there has to be kept in `round`.
    pub fn opaque(
        schedule: &Schedule,
        round: Round,
        area: Rect,
        caps: EscCapabilities,
    ) -> Option<Self> {
        let mut bits = Grid::new(area, 1);
        let is_free = schedule.scan(area, &mut |fragment, work| {
            fragment
                .for_each_word(&mut |start, word| bits.put(start, word, (work.pen == SET).into()));
            work.demand(round) != Demand::Keep
        });
        is_free.then(|| Self::new(bits, DrawMode::Replace, caps))
    }

    /// A bitmap that paints only those pixels of `area` that may get `pen` in `round`.
    pub fn masked(
        schedule: &Schedule,
        round: Round,
        area: Rect,
        pen: Pen,
        caps: EscCapabilities,
    ) -> Self {
        let mut bits = Grid::new(area, 1);
        schedule.scan(area, &mut |fragment, work| {
            if work.pen == pen && work.demand(round) != Demand::Keep {
                fragment.for_each_word(&mut |start, word| bits.put(start, word, 1));
            }
            true
        });
        Self::new(
            bits,
            if pen == SET {
                DrawMode::Set
            } else {
                DrawMode::Clear
            },
            caps,
        )
    }

    fn new(bits: Grid, mode: DrawMode, caps: EscCapabilities) -> Self {
        let zoom = zoom_of(&bits, caps);
        Self { bits, mode, zoom }
    }

    pub fn cost(&self, caps: EscCapabilities) -> usize {
        bitmap_cost(caps, shrunk(self.bits.rect(), self.zoom))
    }

    pub fn draw(&self, painter: &mut CommandList) {
        painter.set(Command::BitmapMode(self.mode));
        painter.set(Command::BitmapZoom(self.zoom as u8));
        let (area, zoom) = (self.bits.rect(), self.zoom);
        let Rect { width, height, .. } = shrunk(area, zoom);
        let stride = (width as usize).div_ceil(8);
        let mut top = 0;
        while top < height {
            let count = rows_in_strip(painter.caps, width).min((height - top) as usize);
            let mut rows = vec![0; stride * count];
            for (row, bytes) in (top..).zip(rows.chunks_mut(stride)) {
                for column in 0..width {
                    let at = Point::new(area.x + column * zoom, area.y + row * zoom);
                    bytes[column as usize / 8] |= self.bits.get(at) << (7 - column % 8);
                }
            }
            painter.push(Command::Bitmap {
                at: position(Point::new(area.x, area.y + top * zoom)),
                size: [width as u8, count as u8],
                rows,
            });
            top += count as i32;
        }
    }
}

/// The fewest bytes that a bitmap of this size can take, whatever it shows.
pub(super) fn least_bitmap_cost(caps: EscCapabilities, size: Rect) -> usize {
    bitmap_cost(caps, shrunk(size, zooms(caps, size).next().unwrap_or(1)))
}

/// The enlargements that a bitmap of this size could be sent with, the greatest first.
pub(super) fn zooms(caps: EscCapabilities, size: Rect) -> impl Iterator<Item = i32> {
    let most = match caps.trusts(Assumption::BitmapsZoom) {
        true if caps.takes_g16() => 8,
        true => 4,
        false => 1,
    };
    (2..most + 1)
        .rev()
        .filter(move |zoom| size.width % zoom == 0 && size.height % zoom == 0)
}

/// The greatest enlargement whose squares these pixels are made of.
pub(super) fn zoom_of(pixels: &Grid, caps: EscCapabilities) -> i32 {
    let area = pixels.rect();
    let is_made_of = |&side: &i32| {
        let corner = |Point { x, y }| Point::new(x - (x - area.x) % side, y - (y - area.y) % side);
        area.points()
            .all(|at| pixels.get(at) == pixels.get(corner(at)))
    };
    zooms(caps, area).find(is_made_of).unwrap_or(1)
}

/// The size that is sent for an enlarged bitmap.
pub(super) fn shrunk(size: Rect, zoom: i32) -> Rect {
    Rect::new(0, 0, size.width / zoom, size.height / zoom)
}

/// The bytes of a plain bitmap of this size: the most that there are if the panel takes none.
pub(in crate::immediate) fn bitmap_cost(caps: EscCapabilities, size: Rect) -> usize {
    if !(caps.takes_blh() || caps.takes_g16()) || size.is_empty() {
        return usize::MAX;
    }
    let height = size.height as usize;
    let strips = height.div_ceil(rows_in_strip(caps, size.width));
    strips * header(caps) + height * (size.width as usize).div_ceil(8)
}

fn header(caps: EscCapabilities) -> usize {
    match caps.takes_g16() {
        true => G16::OVERHEAD,
        false => caps.cost(1, 2),
    }
}

fn rows_in_strip(caps: EscCapabilities, width: i32) -> usize {
    (caps.longest_command() - header(caps)) / (width as usize).div_ceil(8)
}
