//! Paints a set of known pixels with few bytes.
//!
//! It works backwards, from the top layer down. Whatever a later command paints may be painted
//! over freely by an earlier one, so lower layers come out as a few large rectangles.

use alloc::collections::BTreeMap;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;

use super::bitmap::{Bitmap, bitmap_cost};
use crate::immediate::grid::{Grid, rows};
use crate::immediate::inks::Pen;
use crate::immediate::painter::Painter;
use crate::immediate::table::Traits;

/// What may happen to one pixel.
#[derive(Debug, Clone, Copy)]
pub(super) struct Goal {
    pub pen: Pen,
    pub layer: u32,
    pub demand: Demand,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    /// It has to get its pen.
    Paint,
    /// It may get its pen, but no other.
    Allow,
    /// It may get any pen, as it is painted again later.
    Any,
    /// It must not be touched.
    Keep,
}

/// The commands for one layer, which do not depend on each other's order.
enum Coat {
    Shapes {
        pen: Pen,
        fills: Vec<Rect>,
        outlines: Vec<Rect>,
    },
    Bitmap(Bitmap),
}

/// Meets every goal.
pub(super) fn paint(mut goals: Grid<Goal>, screen: Rect, painter: &mut Painter) {
    let traits = painter.traits;
    let layers = layers(&goals);
    let all = layers.values().fold(Rect::default(), |a, &b| a.union(b));
    let mut coats = Vec::new();
    for (&(layer, pen), &area) in layers.iter().rev() {
        coats.push(coat(&mut goals, (layer, pen), area, traits));
    }
    // The lowest coat can be the whole screen if every other pixel is painted later anyway.
    if let Some(Coat::Shapes { pen, fills, .. }) = coats.last_mut()
        && !fills.is_empty()
        && goals.rect() == screen
        && goals.values(screen).all(|goal| goal.takes(*pen))
    {
        *fills = vec![screen];
    }

    let mut layered = painter.fork();
    for coat in coats.into_iter().rev() {
        match coat {
            Coat::Bitmap(bitmap) => bitmap.draw(&mut layered),
            Coat::Shapes {
                pen,
                fills,
                outlines,
            } => {
                let (points, fills): (Vec<Rect>, Vec<Rect>) =
                    fills.iter().partition(|rect| rect.width * rect.height == 1);
                for rect in fills {
                    layered.fill(rect, pen, rect == screen);
                }
                for rect in outlines {
                    layered.outline(rect, pen);
                }
                let points: Vec<Point> = points.into_iter().map(Rect::center).collect();
                layered.points(&points, pen);
            }
        }
    }
    if layered.cost > bitmap_cost(traits, all)
        && let Some(bitmap) = Bitmap::opaque(&goals, all, traits)
    {
        let mut whole = painter.fork();
        bitmap.draw(&mut whole);
        if whole.cost < layered.cost {
            layered = whole;
        }
    }
    painter.join(layered);
}

/// The box around the pixels to paint, for each layer and its pen.
fn layers(goals: &Grid<Goal>) -> BTreeMap<(u32, Pen), Rect> {
    let mut layers = BTreeMap::new();
    let area = goals.rect();
    for y in rows(area) {
        let mut x = area.x;
        let alike = |a: &Goal, b: &Goal| a.layer == b.layer && a.demand == b.demand;
        for run in goals.row(area, y).chunk_by(alike) {
            let rect = Rect::new(x, y, run.len() as i32, 1);
            if run[0].demand == Demand::Paint {
                let bounds = layers.entry((run[0].layer, run[0].pen)).or_insert(rect);
                *bounds = rect.union(*bounds);
            }
            x = rect.right();
        }
    }
    layers
}

/// Paints the pixels of one layer, which are within `area`, and frees them for the layers below.
fn coat(goals: &mut Grid<Goal>, (layer, pen): (u32, Pen), area: Rect, traits: Traits) -> Coat {
    let is_due = |goal: &Goal| goal.demand == Demand::Paint && goal.layer == layer;
    let free = |goals: &mut Grid<Goal>, rect| goals.update(rect, |_, g| g.demand = Demand::Any);
    let budget = bitmap_cost(traits, area).saturating_mul(2);
    let (mut fills, mut outlines, mut cost) = (Vec::new(), Vec::new(), 0);
    'rows: for y in rows(area) {
        while let Some(offset) = goals.row(area, y).iter().position(is_due) {
            if cost > budget {
                break 'rows;
            }
            let seed = Point::new(area.x + offset as i32, y);
            let rect = largest_fill(goals, seed, area, pen, is_due);
            if let Some(frame) = frame_from(goals, rect, area, is_due) {
                sides(frame).into_iter().for_each(|side| free(goals, side));
                outlines.push(frame);
                cost += traits.cost(2, 0);
            } else {
                free(goals, rect);
                fills.push(rect);
                let is_point = rect.width * rect.height == 1;
                cost += if is_point {
                    traits.cost(1, 0)
                } else {
                    traits.fill_cost()
                };
            }
        }
    }
    if traits.is_one_bit() && cost > 2 * traits.fill_cost() {
        let opaque = Bitmap::opaque(goals, area, traits);
        let is_opaque = opaque.is_some();
        let bitmap = opaque.unwrap_or_else(|| Bitmap::masked(goals, area, pen, traits));
        if cost > budget || bitmap.cost(traits) < cost {
            goals.update(area, |_, goal| {
                if goal.demand != Demand::Keep && (is_opaque || goal.pen == pen) {
                    goal.demand = Demand::Any;
                }
            });
            return Coat::Bitmap(bitmap);
        }
    }
    Coat::Shapes {
        pen,
        fills,
        outlines,
    }
}

/// Of the rectangles in `area` that hang from `seed` and can be filled with `pen`, the one with
/// the most due pixels, cut down to those.
fn largest_fill(
    goals: &Grid<Goal>,
    seed: Point,
    area: Rect,
    pen: Pen,
    is_due: impl Fn(&Goal) -> bool,
) -> Rect {
    let middle = (seed.x - area.x) as usize;
    let (mut left, mut right) = (0, area.width as usize);
    let mut due_in_column = vec![0; right];
    let mut best = (0, Rect::default());
    for y in seed.y..area.bottom() {
        let row = goals.row(area, y);
        let blocks = |goal: &Goal| !goal.takes(pen);
        if let Some(block) = row[middle..right].iter().position(blocks) {
            right = middle + block;
        }
        if right == middle {
            break;
        }
        if let Some(block) = row[left..middle].iter().rposition(blocks) {
            left += block + 1;
        }
        let mut due = 0;
        for (count, goal) in due_in_column[left..right].iter_mut().zip(&row[left..right]) {
            *count += usize::from(is_due(goal));
            due += *count;
        }
        if due > best.0 {
            let (left, right) = (area.x + left as i32, area.x + right as i32);
            best = (due, Rect::from_edges(left, seed.y, right, y + 1));
        }
    }
    goals.bounds(best.1, |_, goal| is_due(goal))
}

/// The outline of due pixels whose top or left side is `side`, if there is one.
fn frame_from(
    goals: &Grid<Goal>,
    side: Rect,
    area: Rect,
    is_due: impl Fn(&Goal) -> bool,
) -> Option<Rect> {
    if side.width.min(side.height) > 1 {
        return None;
    }
    let due = |x, y| is_due(&goals[Point::new(x, y)]);
    let width = (side.x..area.right()).take_while(|&x| due(x, side.y));
    let height = (side.y..area.bottom()).take_while(|&y| due(side.x, y));
    let frame = Rect::new(side.x, side.y, width.count() as i32, height.count() as i32);
    let is_whole = |side: &Rect| goals.values(*side).all(&is_due);
    (frame.width.min(frame.height) >= 3 && sides(frame).iter().all(is_whole)).then_some(frame)
}

fn sides(frame: Rect) -> [Rect; 4] {
    let (row, column) = (Rect { height: 1, ..frame }, Rect { width: 1, ..frame });
    [
        row,
        column,
        row.translate(0, frame.height - 1),
        column.translate(frame.width - 1, 0),
    ]
}

impl Goal {
    fn takes(&self, pen: Pen) -> bool {
        match self.demand {
            Demand::Paint | Demand::Allow => self.pen == pen,
            Demand::Any => true,
            Demand::Keep => false,
        }
    }
}
