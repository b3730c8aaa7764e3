//! An item reduced to what an ESC panel can draw: known pixels, and stamps.
//!
//! A stamp is something that the panel draws in a way that the host cannot know exactly: a
//! built-in glyph, a sloping line, a bar graph or a key. All that is known is where it may put ink,
//! and that the same stamp always looks the same. Its parts are what can be drawn alone.

use core::ops::Range;

use fascia_display::{FontId, Point, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::esc::TextAnchor;

use super::digest::{digest, mix, pair};
use super::grid::first_bits;
use super::inks::{Pen, Tone};
use super::painter::SpaceSetting;
use super::region::Region;
use super::tile::{Depth, Mark, MarkKind, Tile};

/// What one item draws: its layers in order, and then its stamps. All of it is on the screen.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Sprite {
    pub layers: Box<[FillLayer]>,
    pub stamps: Box<[Stamp]>,
    /// A widget of the panel's own that can stand for a part of it, if nothing lies above.
    pub offer: Option<Box<Offer>>,
    /// Around all of the above.
    pub bounds: Rect,
}

/// Pixels of one colour.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct FillLayer {
    pub tone: Tone,
    pub region: Region,
}

/// Ink that the panel places.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stamp {
    pub pen: Pen,
    pub kind: StampKind,
    /// Around where it may put ink on the screen.
    pub bounds: Rect,
    /// A digest of what all its parts have in common.
    look: u64,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum StampKind {
    /// Monospaced text, with a part for each character. That of a space is empty.
    Monospaced(MonospacedText),
    /// Proportional text, as one part.
    Proportional(ProportionalText),
    /// Straight lines, with a part for each.
    Lines { width: u8, ends: Box<[[Point; 2]]> },
    /// The widget with this signature, as one part.
    Widget(u64),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct MonospacedText {
    pub id: FontId,
    /// The font's number on the panel.
    pub font: u8,
    /// The box of the first glyph.
    pub first: Rect,
    pub codes: Box<[u8]>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct ProportionalText {
    pub id: FontId,
    /// The font's number on the panel.
    pub font: u8,
    pub anchor: TextAnchor,
    pub at: Point,
    pub text: Box<str>,
    pub codes: Box<[u8]>,
    /// Whether it shows a value of the state, and so is likely to be overwritten.
    pub is_bound: bool,
}

/// A widget that the panel could draw and keep by itself.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Offer {
    pub widget: NativeWidget,
    /// A bar's value, or 1 for a switch that is on.
    pub value: u8,
    /// The pen that its area must hold before it is defined.
    pub ground: Pen,
    pub stamp: Stamp,
}

/// All of a widget that only a new definition can change, apart from its place.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum NativeWidget {
    Bar {
        upwards: bool,
        full: u8,
    },
    Key {
        item: u64,
        latching: bool,
        frame: u8,
        font: u8,
        space: SpaceSetting,
        label: Vec<u8>,
    },
}

impl Sprite {
    /// The stamps that are drawn: its widget's if it `is_native`, or else its own.
    pub fn stamps(&self, is_native: bool) -> &[Stamp] {
        match &self.offer {
            Some(offer) if is_native => core::slice::from_ref(&offer.stamp),
            _ => &self.stamps,
        }
    }

    /// Adds to `tile` what it draws there. See [`unless_stale`] for `stale_pens`.
    pub fn mark(&self, tile: &mut Tile, depth: Depth, is_native: bool, stale_pens: u64) {
        if !self.bounds.intersects(tile.view) {
            return;
        }
        let mut fill = Mark {
            depth,
            key: u64::from(depth) << 32,
            ..Mark::plain(Pen::MAX)
        };
        let mut next_fill = |tone: Tone| {
            fill.key += u64::from(fill.tone.pen != tone.pen);
            (fill.tone, fill.index) = (tone, fill.index + 1);
            let pen = unless_stale(tone.pen, stale_pens);
            let tone = Tone { pen, ..tone };
            Mark { tone, ..fill }
        };
        let native = self.offer.as_deref().filter(|_| is_native);
        if !native.is_some_and(Offer::is_key) {
            for layer in &self.layers {
                layer.region.mark(tile, next_fill(layer.tone));
            }
        }
        if let Some(offer) = native {
            let ground = Mark::plain(offer.ground).tone;
            tile.add(offer.stamp.bounds, next_fill(ground));
        }
        let mut first_part = 0;
        for stamp in self.stamps(is_native) {
            if stamp.bounds.intersects(tile.view) {
                stamp.mark(tile, depth, first_part, stale_pens);
            }
            first_part += stamp.part_count() as u32;
        }
    }
}

/// `pen`, or one that differs from all if it is among `stale_pens`, which has a bit for each.
pub(super) fn unless_stale(pen: Pen, stale_pens: u64) -> Pen {
    match stale_pens >> (pen % 64) & 1 {
        0 => pen,
        _ => Pen::MAX,
    }
}

impl Stamp {
    pub fn monospaced(pen: Pen, cells: MonospacedText, screen: Rect) -> Self {
        let look = digest([0, cells.font, pen]);
        Self::fitted(pen, StampKind::Monospaced(cells), look, screen)
    }

    pub fn proportional(pen: Pen, words: ProportionalText, bounds: Rect) -> Self {
        let look = digest(([1, words.font, words.anchor as u8, pen], &words.codes));
        Self::fitted(pen, StampKind::Proportional(words), look, bounds)
    }

    pub fn lines(pen: Pen, width: u8, ends: Box<[[Point; 2]]>, screen: Rect) -> Self {
        let look = digest([2, width, pen]);
        Self::fitted(pen, StampKind::Lines { width, ends }, look, screen)
    }

    /// A stamp whose bounds are those of its parts within `limit`.
    fn fitted(pen: Pen, kind: StampKind, look: u64, limit: Rect) -> Self {
        let mut stamp = Self {
            pen,
            kind,
            bounds: limit,
            look,
        };
        let parts = (0..stamp.part_count()).map(|part| stamp.part_bounds(part));
        stamp.bounds = parts.fold(Rect::default(), Rect::union);
        stamp
    }

    /// The number of its font, if it is text.
    pub fn font(&self) -> Option<u8> {
        match self.kind {
            StampKind::Monospaced(MonospacedText { font, .. })
            | StampKind::Proportional(ProportionalText { font, .. }) => Some(font),
            StampKind::Lines { .. } | StampKind::Widget(_) => None,
        }
    }

    pub fn part_count(&self) -> usize {
        match &self.kind {
            StampKind::Monospaced(cells) => cells.codes.len(),
            StampKind::Lines { ends, .. } => ends.len(),
            StampKind::Proportional(_) | StampKind::Widget(_) => 1,
        }
    }

    /// Around where one part may put ink.
    pub fn part_bounds(&self, part: usize) -> Rect {
        let reach = match &self.kind {
            StampKind::Monospaced(cells) if cells.codes[part] == b' ' => Rect::default(),
            StampKind::Monospaced(cells) => cells.cell(part as i32),
            StampKind::Lines { width, ends } if has_lines() => {
                let [from, to] = ends[part];
                let dot = |end: Point| Rect::new(end.x, end.y, 1, 1);
                dot(from).union(dot(to)).inset(1 - i32::from(*width))
            }
            _ => self.bounds,
        };
        reach.intersection(self.bounds)
    }

    /// The [`Mark::key`] of one part, when it has been moved by `offset`.
    pub fn part_key(&self, part: usize, offset: Point) -> u64 {
        let (detail, origin) = match &self.kind {
            StampKind::Monospaced(cells) => {
                let Rect { x, y, .. } = cells.cell(part as i32);
                (cells.codes[part].into(), Point::new(x, y))
            }
            StampKind::Proportional(words) => (0, words.at),
            StampKind::Lines { ends, .. } => {
                let [from, to] = ends[part];
                (pair(to.x - from.x, to.y - from.y), from)
            }
            StampKind::Widget(_) => (0, Point::default()),
        };
        let origin = origin + offset;
        Mark::key_of(mix(self.look, detail), origin)
    }

    fn mark(&self, tile: &mut Tile, depth: Depth, first_part: u32, stale_pens: u64) {
        for part in 0..self.part_count() {
            let bounds = self.part_bounds(part);
            if !bounds.intersects(tile.view) {
                continue;
            }
            let mut mark = Mark {
                kind: MarkKind::Ink,
                depth,
                index: first_part + part as u32,
                key: self.part_key(part, tile.offset),
                ..Mark::plain(self.pen)
            };
            if unless_stale(self.pen, stale_pens) != self.pen {
                mark = Mark::plain(Pen::MAX);
            } else if let StampKind::Widget(_) = self.kind {
                mark.kind = MarkKind::Widget;
            }
            match &self.kind {
                StampKind::Lines { width, ends } if has_lines() => {
                    tile.add_shape(bounds, mark, &|start| {
                        let columns = line_reach(ends[part], *width, start.y);
                        first_bits(columns.end - start.x) & !first_bits(columns.start - start.x)
                    });
                }
                _ => tile.add(bounds, mark),
            }
        }
    }
}

/// Whether any item can have a stamp of lines.
#[inline(always)]
pub(super) fn has_lines() -> bool {
    linked(Feature::Chart) || linked(Feature::Paths)
}

/// Every column of row `y` that a panel may take for a line, however it rounds and wherever its pen
/// sits.
fn line_reach([from, to]: [Point; 2], width: u8, y: i32) -> Range<i32> {
    let (top, bottom) = if from.y <= to.y {
        (from, to)
    } else {
        (to, from)
    };
    let (dx, dy) = (bottom.x - top.x, bottom.y - top.y);
    let (steps, spread) = (dx.abs().max(dy).max(1), i32::from(width) - 1);
    // The steps at which the line is less than a pixel from the rows that the pen may reach from.
    let (mut first, mut last) = (0, steps);
    if dy > 0 {
        first = first.max(((y - top.y - spread - 1) * steps).div_euclid(dy) + 1);
        last = last.min(((y - top.y + spread + 1) * steps - 1).div_euclid(dy));
    }
    let (least, most) = ((dx * first).min(dx * last), (dx * first).max(dx * last));
    top.x + least.div_euclid(steps) - spread..top.x - (-most).div_euclid(steps) + spread + 1
}

impl MonospacedText {
    /// The box of the glyph with this index, which may lie beyond either end of the text.
    pub fn cell(&self, index: i32) -> Rect {
        self.first.translate(index * self.first.width, 0)
    }
}

impl Offer {
    pub fn new(widget: NativeWidget, rect: Rect, [pen, ground]: [Pen; 2], value: u8) -> Box<Self> {
        // Its place is part of its identity, as a widget cannot be moved by copying its pixels.
        let signature = digest((&widget, rect, pen, ground));
        Box::new(Self {
            widget,
            value,
            ground,
            stamp: Stamp::fitted(pen, StampKind::Widget(signature), signature, rect),
        })
    }

    pub fn signature(&self) -> u64 {
        self.stamp.look
    }

    pub fn is_key(&self) -> bool {
        matches!(self.widget, NativeWidget::Key { .. })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_reaches_both_roundings_of_each_step_and_no_more() {
        for (width, to) in
            (1..=3).flat_map(|w| Rect::new(-7, -7, 15, 15).points().map(move |p| (w, p)))
        {
            let steps = to.x.abs().max(to.y.abs()).max(1);
            let near = |step: i32| {
                let exact = [to.x, to.y].map(|whole| f64::from(whole * step) / f64::from(steps));
                let [left, top] = exact.map(|at| at.floor() as i32);
                let [right, bottom] = exact.map(|at| at.ceil() as i32 + 1);
                Rect::from_edges(left, top, right, bottom).inset(1 - i32::from(width))
            };
            let bounds = near(0).union(near(steps));
            for point in bounds.points() {
                let reach = line_reach([Point::default(), to], width, point.y);
                let is_near = (0..=steps).any(|step| near(step).contains(point));
                assert_eq!(
                    reach.contains(&point.x),
                    is_near,
                    "{to:?} {width} {point:?}"
                );
            }
        }
    }
}
