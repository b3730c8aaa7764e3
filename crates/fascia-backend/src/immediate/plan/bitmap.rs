//! Known pixels as BLH bitmaps, in strips that fit a packet.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::{Command, Mode};

use super::cover::{Demand, Goal};
use crate::immediate::grid::{Grid, rows};
use crate::immediate::inks::{Pen, SET};
use crate::immediate::painter::{Painter, position};
use crate::immediate::table::Traits;

/// The panel enlarges a bitmap up to this many times.
const MOST_ZOOM: i32 = 4;

/// One bitmap for a 1-bit panel.
pub(super) struct Bitmap {
    bits: Grid<bool>,
    mode: Mode,
    /// The side of the squares that it is made of.
    zoom: i32,
}

impl Bitmap {
    /// A bitmap that gives all of `area` its pens, unless a pixel there has to be kept.
    pub fn opaque(goals: &Grid<Goal>, area: Rect, traits: Traits) -> Option<Self> {
        let is_free = goals.values(area).all(|goal| goal.demand != Demand::Keep);
        is_free.then(|| Self::new(goals, area, Mode::Replace, traits, |goal| goal.pen == SET))
    }

    /// A bitmap that paints only those pixels of `area` that may get `pen`.
    pub fn masked(goals: &Grid<Goal>, area: Rect, pen: Pen, traits: Traits) -> Self {
        let mode = if pen == SET { Mode::Set } else { Mode::Clear };
        Self::new(goals, area, mode, traits, |goal| {
            goal.pen == pen && goal.demand != Demand::Keep
        })
    }

    fn new(
        goals: &Grid<Goal>,
        area: Rect,
        mode: Mode,
        traits: Traits,
        bit: impl Fn(&Goal) -> bool,
    ) -> Self {
        let bits = Grid::from_rows(area, |y| goals.row(area, y).iter().map(&bit));
        let is_made_of = |&side: &i32| {
            let corner =
                |Point { x, y }| Point::new(x - (x - area.x) % side, y - (y - area.y) % side);
            area.width % side == 0
                && area.height % side == 0
                && (bits.bounds(area, |point, &bit| bit != bits[corner(point)])).is_empty()
        };
        let most = if traits.trusts(Assumption::BitmapsZoom) {
            MOST_ZOOM
        } else {
            1
        };
        let zoom = (2..=most).rev().find(is_made_of).unwrap_or(1);
        Self { bits, mode, zoom }
    }

    pub fn cost(&self, traits: Traits) -> usize {
        let Rect { width, height, .. } = self.bits.rect();
        bitmap_cost(
            traits,
            Rect::new(0, 0, width / self.zoom, height / self.zoom),
        )
    }

    pub fn draw(&self, painter: &mut Painter) {
        painter.set(Command::BitmapMode(self.mode));
        painter.set(Command::BitmapZoom(self.zoom as u8));
        let area = self.bits.rect();
        let (zoom, width) = (self.zoom as usize, area.width / self.zoom);
        let tops: Vec<i32> = rows(area).step_by(zoom).collect();
        for strip in tops.chunks(rows_in_strip(painter.traits, width)) {
            let bytes = strip
                .iter()
                .flat_map(|&y| self.bits.row(area, y).chunks(8 * zoom));
            let bytes = bytes.map(|bits| {
                let bits = bits.iter().step_by(zoom).enumerate();
                bits.fold(0, |byte, (place, &bit)| byte | u8::from(bit) << (7 - place))
            });
            painter.push(Command::Bitmap {
                at: position(Point::new(area.x, strip[0])),
                size: [width as u8, strip.len() as u8],
                rows: bytes.collect(),
            });
        }
    }
}

/// The bytes of a bitmap of this size: the most that there are if the panel takes none.
pub(in crate::immediate) fn bitmap_cost(traits: Traits, size: Rect) -> usize {
    if !traits.is_one_bit() || size.is_empty() {
        return usize::MAX;
    }
    let height = size.height as usize;
    let strips = height.div_ceil(rows_in_strip(traits, size.width));
    strips * traits.cost(1, 2) + height * (size.width as usize).div_ceil(8)
}

fn rows_in_strip(traits: Traits, width: i32) -> usize {
    (traits.longest_command() - traits.cost(1, 2)) / (width as usize).div_ceil(8)
}
