//! Paints a set of known pixels with few bytes.
//!
//! It works backwards, from the top layer down. Whatever a later command paints may be painted
//! over freely by an earlier one, so lower layers come out as a few large rectangles.
//!
//! This is the one step of planning that needs memory for each pixel: two bits, in the box around
//! those that it paints. Firmware takes a large box in a few bands, which costs some more fills.

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::bitmap::{MonoBitmap, bitmap_cost, least_bitmap_cost};
use super::g16::G16Plan;
use super::schedule::{Demand, Round, Schedule};
use crate::immediate::capabilities::EscCapabilities;
use crate::immediate::grid::{Grid, for_each_word, pixel_count, rows};
use crate::immediate::inks::Pen;
use crate::immediate::painter::CommandList;

/// Firmware paints a box of more pixels than this in bands, but in no more than [`MOST_BANDS`].
const BAND_PIXELS: usize = 8192;
const MOST_BANDS: usize = 4;

// What a pixel is to the layer in hand.
/// It must not get the layer's pen.
const BLOCKED: u8 = 0;
/// It may get that pen.
const ALLOWED: u8 = 1;
/// It has to get that pen now.
const DUE: u8 = 2;
/// It is painted later, so it may get any pen. This state outlasts the layer.
const FREE: u8 = 3;

/// The pixels that got their pen from one layer of a sprite, and have to be painted.
#[derive(Clone, Copy)]
struct CoverLayer {
    number: u64,
    pen: Pen,
    bounds: Rect,
}

/// One thing to draw. Those of a layer follow each other, and their order does not matter.
enum CoverShape {
    Fill(Rect),
    Outline(Rect),
    Bitmap(Box<MonoBitmap>),
    Picture(Box<G16Plan>),
}

/// The search for one round's shapes.
struct CoverSearch<'a> {
    schedule: &'a Schedule<'a>,
    round: Round,
    caps: &'a EscCapabilities,
    states: Grid,
    /// From the top layer down.
    shapes: Vec<CoverShape>,
}

/// Gives the pixels that are due in `round` their plain pens. Returns the last round in which any
/// pixel is due.
pub(super) fn paint(schedule: &Schedule, round: Round, painter: &mut CommandList) -> Round {
    let window = schedule.window;
    let bands = match linked(Feature::Desktop) {
        true => 1,
        false => pixel_count(window)
            .div_ceil(BAND_PIXELS)
            .clamp(1, MOST_BANDS) as i32,
    };
    let edge = |band: i32| window.y + window.height * band / bands;
    let mut last_round = 0;
    for band in 0..bands {
        let band = Rect::from_edges(window.x, edge(band), window.right(), edge(band + 1));
        last_round = last_round.max(paint_band(schedule, round, band, painter));
    }
    last_round
}

/// Does the same for one part of the window.
fn paint_band(schedule: &Schedule, round: Round, band: Rect, painter: &mut CommandList) -> Round {
    let (layers, last_round) = layers(schedule, round, band);
    let all = (layers.iter()).fold(Rect::default(), |all, layer| all.union(layer.bounds));
    if all.is_empty() {
        return last_round;
    }
    let screen = schedule.pictures.compositor.target.screen;
    let mut layered = painter.fork();
    let caps = &painter.caps;
    // The whole screen can be filled by a shorter command.
    let area = match band == screen && round == 0 {
        true => screen,
        false => all,
    };
    let mut cover = CoverSearch {
        schedule,
        round,
        caps,
        states: Grid::new(area, FREE),
        shapes: Vec::new(),
    };
    let mut starts = Vec::with_capacity(layers.len());
    for sprite in layers
        .chunk_by(|a, b| a.number >> 32 == b.number >> 32)
        .rev()
    {
        cover.cover_sprite(sprite, &mut starts);
    }
    if area == screen {
        cover.fill_screen_beneath(layers[0], starts[starts.len() - 1]);
    }
    let CoverSearch {
        states, mut shapes, ..
    } = cover;
    drop(states);
    for (layer, &start) in layers.iter().zip(starts.iter().rev()) {
        draw(&shapes[start..], layer.pen, screen, &mut layered);
        shapes.truncate(start);
    }

    if caps.takes_blh()
        && layered.cost > bitmap_cost(*caps, all)
        && let Some(bitmap) = MonoBitmap::opaque(schedule, round, all, *caps)
    {
        let mut whole = painter.fork();
        bitmap.draw(&mut whole);
        if whole.cost < layered.cost {
            layered = whole;
        }
    }
    painter.join(layered);
    last_round
}

/// The layers of `area` that are due in `round`, lowest first, and the last round in which any is.
fn layers(schedule: &Schedule, round: Round, area: Rect) -> (Vec<CoverLayer>, Round) {
    let (mut layers, mut last_round) = (Vec::<CoverLayer>::new(), 0);
    schedule.scan(area, &mut |fragment, work| {
        if work.erase {
            last_round = last_round.max(work.round);
        }
        if work.demand(round) == Demand::Paint {
            let (number, pen, bounds) = (work.layer, work.pen, fragment.bounds());
            match layers.binary_search_by_key(&number, |layer| layer.number) {
                Ok(place) => layers[place].bounds = layers[place].bounds.union(bounds),
                Err(place) => layers.insert(
                    place,
                    CoverLayer {
                        number,
                        pen,
                        bounds,
                    },
                ),
            }
        }
        true
    });
    (layers, last_round)
}

/// Draws the shapes of one layer, those that need the same settings together.
fn draw(shapes: &[CoverShape], pen: Pen, screen: Rect, painter: &mut CommandList) {
    let mut points = Vec::new();
    for shape in shapes {
        match *shape {
            CoverShape::Fill(rect) if pixel_count(rect) == 1 => points.push(rect.center()),
            CoverShape::Fill(rect) => painter.fill(rect, pen, rect == screen),
            CoverShape::Bitmap(ref bitmap) => bitmap.draw(painter),
            CoverShape::Picture(ref g16) if painter.caps.takes_g16() => g16.draw(painter),
            CoverShape::Picture(_) | CoverShape::Outline(_) => {}
        }
    }
    for shape in shapes {
        if let CoverShape::Outline(rect) = *shape {
            painter.outline(rect, pen);
        }
    }
    if !points.is_empty() {
        painter.points(&points, pen);
    }
}

impl CoverSearch<'_> {
    /// Covers the layers of one sprite, and adds to `starts` where the shapes of each begin. On an
    /// eDIPTFT, pictures in all its colours may stand for them all.
    fn cover_sprite(&mut self, layers: &[CoverLayer], starts: &mut Vec<usize>) {
        let (caps, first, done) = (*self.caps, self.shapes.len(), starts.len());
        let area = (layers.iter()).fold(Rect::default(), |all, layer| all.union(layer.bounds));
        let (mut cost, mut g16) = (0, None);
        for &layer in layers.iter().rev() {
            starts.push(self.shapes.len());
            cost += self.cover(layer);
            if !caps.takes_g16() || layers.len() == 1 || cost <= G16Plan::least_cost(caps, area) {
                continue;
            }
            g16.get_or_insert_with(|| G16Plan::new(self.schedule, self.round, area, None, caps));
            if let Some(g16) = g16.take_if(|g16| g16.cost < cost) {
                self.free(area, None);
                self.shapes.truncate(first);
                self.shapes.push(CoverShape::Picture(Box::new(g16)));
                starts.truncate(done);
                return starts.resize(done + layers.len(), first);
            }
        }
    }

    /// Frees the pixels of `area` that a [`G16Plan`] paints.
    fn free(&mut self, area: Rect, only: Option<Pen>) {
        let states = &mut self.states;
        self.schedule.scan(area, &mut |fragment, work| {
            if work.demand(self.round) != Demand::Keep && only.is_none_or(|pen| pen == work.pen) {
                fragment.for_each_word(&mut |start, bits| states.put(start, bits, FREE));
            }
            true
        });
    }

    /// Finds shapes for the pixels of one layer, and frees them for the layers below. Returns about
    /// how many bytes they take.
    fn cover(&mut self, layer: CoverLayer) -> usize {
        self.load(layer);
        let (caps, area, first) = (*self.caps, layer.bounds, self.shapes.len());
        // Beyond this a bitmap is taken, so the search may stop.
        let budget = match caps.takes_blh() {
            true => bitmap_cost(caps, area).max(2 * caps.fill_cost()),
            false => bitmap_cost(caps, area).saturating_mul(2),
        };
        let mut cost = 0;
        'rows: for y in rows(area) {
            loop {
                let x = self.states.find(y, area.x..area.right(), DUE);
                if x == area.right() {
                    break;
                }
                if cost > budget {
                    break 'rows;
                }
                let rect = self.largest_fill(Point::new(x, y), area);
                if let Some(frame) = self.frame_from(rect, area) {
                    for side in sides(frame) {
                        self.states.fill(side, FREE);
                    }
                    self.shapes.push(CoverShape::Outline(frame));
                    cost += caps.cost(2, 0);
                } else {
                    self.states.fill(rect, FREE);
                    self.shapes.push(CoverShape::Fill(rect));
                    cost += match pixel_count(rect) {
                        1 => caps.cost(1, 0),
                        _ => caps.fill_cost(),
                    };
                }
            }
        }
        let (schedule, round) = (self.schedule, self.round);
        if caps.takes_g16() && cost > G16Plan::least_cost(caps, area) {
            let g16 = G16Plan::new(schedule, round, area, Some(layer.pen), caps);
            if cost > budget || g16.cost < cost {
                cost = g16.cost;
                self.free(area, Some(layer.pen));
                self.shapes.truncate(first);
                self.shapes.push(CoverShape::Picture(Box::new(g16)));
            }
        }
        if !caps.takes_blh() || cost <= least_bitmap_cost(caps, area).max(2 * caps.fill_cost()) {
            return cost;
        }
        let opaque = MonoBitmap::opaque(schedule, round, area, caps);
        let is_opaque = opaque.is_some();
        let bitmap =
            opaque.unwrap_or_else(|| MonoBitmap::masked(schedule, round, area, layer.pen, caps));
        if cost > budget || bitmap.cost(caps) < cost {
            for_each_word(area, &mut |start, bits| {
                let blocked = self.states.matches(start, BLOCKED);
                let painted = if is_opaque { bits } else { bits & !blocked };
                self.states.put(start, painted, FREE);
            });
            self.shapes.truncate(first);
            cost = bitmap.cost(caps);
            self.shapes.push(CoverShape::Bitmap(Box::new(bitmap)));
        }
        cost
    }

    /// Makes the fills of the lowest layer, whose shapes begin at `first`, one of the whole screen,
    /// if every other pixel is painted later anyway.
    fn fill_screen_beneath(&mut self, layer: CoverLayer, first: usize) {
        let is_fill = |shape: &CoverShape| matches!(shape, CoverShape::Fill(_));
        let bounds = self.states.rect();
        if !self.shapes[first..].iter().any(is_fill) {
            return;
        }
        if layer.bounds != bounds {
            self.load(CoverLayer { bounds, ..layer });
        }
        if self.states.count(bounds, BLOCKED) == 0 {
            for index in (first..self.shapes.len()).rev() {
                if is_fill(&self.shapes[index]) {
                    self.shapes.remove(index);
                }
            }
            self.shapes.push(CoverShape::Fill(bounds));
        }
    }

    /// Sets the states in a layer's box.
    fn load(&mut self, layer: CoverLayer) {
        let states = &mut self.states;
        self.schedule.scan(layer.bounds, &mut |fragment, work| {
            let state = match work.demand(self.round) {
                Demand::Any => FREE,
                Demand::Paint if work.layer == layer.number => DUE,
                Demand::Paint | Demand::Allow if work.pen == layer.pen => ALLOWED,
                _ => BLOCKED,
            };
            fragment.for_each_word(&mut |start, bits| {
                states.put(start, bits & !states.matches(start, FREE), state);
            });
            true
        });
    }

    /// Of the rectangles in `area` that hang from `seed` and have no blocked pixel, the one with
    /// the most due pixels, cut down to those.
    fn largest_fill(&self, seed: Point, area: Rect) -> Rect {
        let states = &self.states;
        let due_in = |left, top, right, bottom| {
            states.count(Rect::from_edges(left, top, right, bottom), DUE)
        };
        let (mut left, mut right, mut due) = (area.x, area.right(), 0);
        let mut best = (0, Rect::default());
        for y in seed.y..area.bottom() {
            let end = states.find(y, seed.x..right, BLOCKED);
            if end == seed.x {
                break;
            }
            let blocked = states.bounds(Rect::from_edges(left, y, seed.x, y + 1), BLOCKED);
            let start = if blocked.is_empty() {
                left
            } else {
                blocked.right()
            };
            due += due_in(start, y, end, y + 1);
            due -= due_in(left, seed.y, start, y) + due_in(end, seed.y, right, y);
            (left, right) = (start, end);
            if due > best.0 {
                best = (due, Rect::from_edges(left, seed.y, right, y + 1));
            }
        }
        states.bounds(best.1, DUE)
    }

    /// The outline of due pixels whose top or left side is `side`, if there is one.
    fn frame_from(&self, side: Rect, area: Rect) -> Option<Rect> {
        if side.width.min(side.height) > 1 {
            return None;
        }
        let right = self.states.skip(side.y, side.x..area.right(), DUE);
        let mut bottom = side.y;
        while bottom < area.bottom() && self.states.get(Point::new(side.x, bottom)) == DUE {
            bottom += 1;
        }
        let frame = Rect::from_edges(side.x, side.y, right, bottom);
        let is_whole = |&side: &Rect| self.states.count(side, DUE) == pixel_count(side);
        (frame.width.min(frame.height) >= 3 && sides(frame).iter().all(is_whole)).then_some(frame)
    }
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
