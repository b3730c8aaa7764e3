//! Decides what to erase and which blots to draw again in one window.
//!
//! A blot cannot be clipped. Drawing it again also inks the pixels where it should be hidden, and
//! those where another colour should lie over it. So the work goes in rounds: each first paints
//! plain pixels and then draws blots, and the next mends what these spoiled.

use alloc::collections::BTreeSet;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;
use fascia_wire::esc::Anchor;

use super::cover::{self, Demand, Goal};
use super::{Task, lettering, words};
use crate::immediate::grid::{Grid, enclose};
use crate::immediate::inks::Pen;
use crate::immediate::painter::{Lettering, Painter};
use crate::immediate::sheet::{Depth, Spot};
use crate::immediate::sprite::{Blot, Pixel, Stamp, StampKind};

pub(super) type Round = u32;

/// Stands for no pen, and for more than one.
const NO_PEN: Pen = Pen::MAX;
const MIXED_PENS: Pen = Pen::MAX - 1;

/// What is to be done about one pixel.
#[derive(Clone, Copy)]
pub(super) struct Work {
    pub wanted: Spot,
    /// How many blots are seen here.
    pub blots: u16,
    /// Whether it has to be given its plain pen, and in which round.
    pub erase: bool,
    pub round: Round,
    /// Whether text with a backing paints it, so that nothing else need.
    pub overwritten: bool,
    /// The number of the first blot that it lacks.
    lacks_from: u32,
    /// Whether a blot that is not drawn again is seen here.
    kept: bool,
    /// The last round, and the pen, of the blots that are drawn again here.
    inked_in: Round,
    inked_with: Pen,
}

/// One command's worth of blots.
pub(super) enum Stroke {
    Text(Lettering, Anchor, Point, Vec<u8>),
    Line([Point; 2], Pen, u8),
}

/// Makes `window` as wanted. Every stamp that reaches into it lies wholly inside.
pub(super) fn repaint(task: Task, window: Rect, painter: &mut Painter) {
    let Task { sheet, shown, .. } = task;
    let stamps = sheet.stamps(window);
    let mut work = Grid::from_rows(window, |y| {
        let pixels = sheet.wanted.row(window, y).iter().zip(shown.row(window, y));
        pixels.map(|(&wanted, &shown)| Work::new(wanted, shown))
    });
    find_unfinished(&mut work, shown, &stamps);

    let mut number = 0;
    let mut in_order = false;
    let mut schedule = |(depth, stamp): &(Depth, &Stamp)| -> Vec<Option<Round>> {
        let rounds = stamp.blots.iter().map(|blot| {
            number += 1;
            schedule(&mut work, (*depth, stamp, blot), number, &mut in_order)
        });
        rounds.collect()
    };
    let rounds: Vec<Vec<Option<Round>>> = stamps.iter().map(&mut schedule).collect();

    let mut strokes: Vec<(Round, Stroke)> = Vec::new();
    for (&(depth, stamp), rounds) in stamps.iter().zip(&rounds) {
        match &stamp.kind {
            _ if rounds.iter().all(Option::is_none) => {}
            StampKind::Cells(cells) => {
                let line = (depth, stamp.pen, cells);
                strokes.extend(lettering::runs(
                    &mut work,
                    shown,
                    line,
                    rounds,
                    &sheet.target,
                ));
            }
            StampKind::Words(text) => strokes.extend(rounds[0].map(|round| {
                let line = (depth, stamp, text);
                (round, words::stroke(task, &mut work, line, round, painter))
            })),
            StampKind::Lines { width, ends } => {
                strokes.extend(ends.iter().zip(rounds).filter_map(|(&ends, &round)| {
                    Some((round?, Stroke::Line(ends, stamp.pen, *width)))
                }));
            }
            // Nothing lies above a widget, so it can wait until all else is drawn.
            StampKind::Widget(signature) => {
                painter.widgets.push(*signature);
                painter.cost += painter.traits.cost(2, 15);
            }
        }
    }

    let erased = work.values(window).filter(|pixel| pixel.erase);
    let rounds = erased.map(|pixel| pixel.round);
    let last = rounds.chain(strokes.iter().map(|stroke| stroke.0)).max();
    for round in 0..=last.unwrap_or(0) {
        erase(&work, round, sheet.target.screen, painter);
        let due = strokes.extract_if(.., |stroke| stroke.0 == round);
        draw(due.map(|stroke| stroke.1).collect(), in_order, painter);
    }
}

/// Counts the blots on each pixel, and spares those pixels erasing that only lack the last few.
fn find_unfinished(work: &mut Grid<Work>, shown: &Grid<Pixel>, stamps: &[(Depth, &Stamp)]) {
    let inked = enclose(stamps.iter().map(|(_, stamp)| stamp.bounds));
    let mut so_far = Grid::new(inked, Pixel::UNKNOWN);
    let blots = stamps
        .iter()
        .flat_map(|&(depth, stamp)| stamp.blots.iter().map(move |blot| (depth, blot)));
    for (number, (depth, blot)) in (1..).zip(blots) {
        visit(work, blot, |point, pixel| {
            if pixel.wanted.floor > depth {
                return;
            }
            if pixel.erase && shown[point].is_inked() {
                let beneath = match pixel.blots {
                    0 => Pixel::plain(pixel.wanted.pixel.pen()),
                    _ => so_far[point],
                };
                so_far[point] = beneath.under(blot, point);
                if so_far[point] == shown[point] {
                    (pixel.erase, pixel.lacks_from) = (false, number + 1);
                }
            }
            pixel.blots = pixel.blots.saturating_add(1);
        });
    }
}

/// The round in which a blot has to be drawn, if it has. Notes what drawing it spoils, and sets
/// `in_order` if it meets another pen.
fn schedule(
    work: &mut Grid<Work>,
    (depth, stamp, blot): (Depth, &Stamp, &Blot),
    number: u32,
    in_order: &mut bool,
) -> Option<Round> {
    let (mut needed, mut round) = (false, 0);
    visit(work, blot, |_, pixel| {
        if pixel.wanted.floor <= depth {
            let spoiled = pixel.inked_with != NO_PEN && pixel.inked_with != stamp.pen;
            *in_order |= spoiled;
            needed |= spoiled || pixel.lacks_from <= number;
            round = round.max(pixel.round).max(pixel.inked_in);
        }
    });
    let is_widget = matches!(stamp.kind, StampKind::Widget(_));
    visit(work, blot, |_, pixel| {
        match (needed, pixel.wanted.floor <= depth) {
            (false, seen) => pixel.kept |= seen,
            (true, true) => {
                // A widget is drawn on a cleared area.
                pixel.erase |= is_widget && pixel.lacks_from > number;
                pixel.inked_in = round;
                let alone = pixel.inked_with == NO_PEN || pixel.inked_with == stamp.pen;
                pixel.inked_with = if alone { stamp.pen } else { MIXED_PENS };
            }
            (true, false) => {
                (pixel.erase, pixel.lacks_from) = (true, 0);
                pixel.round = pixel.round.max(round + 1);
            }
        }
    });
    needed.then_some(round)
}

/// Gives the pixels that are due in `round` their plain pens.
fn erase(work: &Grid<Work>, round: Round, screen: Rect, painter: &mut Painter) {
    let due = work.bounds(work.rect(), |_, pixel| {
        pixel.erase && pixel.round == round && !pixel.overwritten
    });
    if due.is_empty() {
        return;
    }
    // The whole screen can be filled by a shorter command.
    let area = if work.rect() == screen && round == 0 {
        screen
    } else {
        due
    };
    let goals = Grid::from_rows(area, |y| {
        work.row(area, y).iter().map(move |pixel| Goal {
            pen: pixel.wanted.pixel.pen(),
            layer: pixel.wanted.layer,
            demand: pixel.demand(round),
        })
    });
    cover::paint(goals, screen, painter);
}

/// Unless their order matters, the next stroke is always one that needs the fewest settings.
fn draw(mut strokes: Vec<Stroke>, in_order: bool, painter: &mut Painter) {
    let lettering = |stroke: &Stroke| match *stroke {
        Stroke::Text(lettering, ..) => Some(lettering),
        Stroke::Line(..) => None,
    };
    let missing = |next: Option<Lettering>, painter: &Painter| {
        next.map_or(0, |lettering| painter.settings_missing(lettering))
    };
    let mut kinds: BTreeSet<Option<Lettering>> = strokes.iter().map(lettering).collect();
    while let Some(&kind) = kinds.iter().min_by_key(|&&kind| missing(kind, painter)) {
        kinds.remove(&kind);
        for stroke in strokes.extract_if(.., |stroke| in_order || lettering(stroke) == kind) {
            match stroke {
                Stroke::Text(lettering, anchor, at, codes) => {
                    painter.text(lettering, anchor, at, codes);
                }
                Stroke::Line(ends, pen, width) => painter.line(ends, pen, width),
            }
        }
    }
}

fn visit(work: &mut Grid<Work>, blot: &Blot, mut change: impl FnMut(Point, &mut Work)) {
    for &part in &blot.parts {
        work.update(part, &mut change);
    }
}

impl Work {
    fn new(wanted: Spot, shown: Pixel) -> Self {
        let differs = shown != wanted.pixel;
        Self {
            wanted,
            blots: 0,
            erase: differs && shown != Pixel::plain(wanted.pixel.pen()),
            round: 0,
            overwritten: false,
            lacks_from: if differs { 0 } else { u32::MAX },
            kept: false,
            inked_in: 0,
            inked_with: NO_PEN,
        }
    }

    fn demand(&self, round: Round) -> Demand {
        if self.round > round || self.overwritten && round == 0 {
            Demand::Any
        } else if self.erase && self.round == round {
            Demand::Paint
        } else if self.blots == 0 || self.round == round && !self.kept {
            Demand::Allow
        } else {
            Demand::Keep
        }
    }
}
