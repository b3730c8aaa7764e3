//! Decides what to erase, and which parts of stamps to draw again, in one window.
//!
//! A part cannot be clipped. Drawing it again also inks the pixels where it should be hidden, and
//! those where another colour should lie over it. So the work goes in rounds: each first paints
//! plain pixels and then draws parts, and the next mends what these spoiled.
//!
//! Only the decisions are kept. What they mean for a pixel is worked out each time it is looked at.

use fascia_display::Rect;
use fascia_portable::prelude::*;

use crate::immediate::compositor::{Compositor, PlacedStamp, ScanInputs, Shown};
use crate::immediate::inks::Pen;
use crate::immediate::tile::{Depth, Fragment, Mark, MarkKind, MarkRole, Pixel};

pub(super) type Round = u32;

/// Names a part of a stamp, and rises in the order of drawing.
type PartId = u64;

/// Stands for no pen, and for more than one.
const NO_PEN: Pen = Pen::MAX;
const MIXED_PENS: Pen = Pen::MAX - 1;

/// The two pictures that a plan leads from and to.
#[derive(Clone, Copy)]
pub(super) struct PicturePair<'a> {
    pub compositor: &'a Compositor,
    pub shown: &'a Shown,
}

/// The decisions for one window. Every stamp that reaches into it lies wholly inside.
pub(super) struct Schedule<'a> {
    pub pictures: PicturePair<'a>,
    pub window: Rect,
    /// Whether parts of different pens meet, so that the order of drawing matters.
    pub in_order: bool,
    /// The parts that are drawn again, in order, each with its round.
    redrawn: Vec<(PartId, Round)>,
    /// The first part that is still to be decided.
    undecided: PartId,
    /// The places that text erases as it draws.
    erased_by_text: Vec<(Rect, MarkRole)>,
}

/// What is to be done about one pixel.
#[derive(Clone, Copy)]
pub(super) struct PixelWork {
    pub shown: Pixel,
    /// The wanted pen beneath any ink.
    pub pen: Pen,
    /// The depth of the top item that fills it. Stamps from below that are hidden here.
    pub floor: Depth,
    /// Rises with the layer that gave it its pen. A guide to a cheap order of painting.
    pub layer: u64,
    /// How many parts are seen here.
    pub parts: u32,
    /// Whether it has to be given its plain pen, and in which round.
    pub erase: bool,
    pub round: Round,
    /// Whether text with a backing paints it, so that nothing else need.
    overwritten: bool,
    /// The first part that it lacks.
    lacks_from: PartId,
    /// Whether a part that is not drawn again is seen here.
    kept: bool,
    /// The last round, and the pen, of the parts that are drawn again here.
    inked_in: Round,
    inked_with: Pen,
}

/// What may happen to a pixel when plain pixels are painted.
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

impl<'a> PicturePair<'a> {
    /// What a scan needs to compare the two pictures.
    pub fn scan_inputs(self) -> ScanInputs<'a> {
        ScanInputs {
            shown: Some(self.shown),
            ..ScanInputs::default()
        }
    }

    /// The box around the pixels of `area` that are not as wanted.
    pub fn differences(self, area: Rect) -> Rect {
        self.compositor
            .bounds(area, self.scan_inputs(), &|fragment| {
                fragment.pixel(MarkRole::Shown) != fragment.pixel(MarkRole::Wanted)
            })
    }
}

impl<'a> Schedule<'a> {
    /// Decides on every part of `stamps`, which are all that reach into `window`.
    pub fn new(pictures: PicturePair<'a>, window: Rect, stamps: &[PlacedStamp]) -> Self {
        let mut schedule = Self {
            pictures,
            window,
            in_order: false,
            redrawn: Vec::new(),
            undecided: 0,
            erased_by_text: Vec::new(),
        };
        for placed in stamps {
            for part in 0..placed.stamp.part_count() {
                schedule.decide(placed, part);
            }
        }
        schedule.undecided = PartId::MAX;
        schedule
    }

    /// The round in which a part of a stamp has to be drawn, if it has.
    pub fn round_of(&self, placed: &PlacedStamp, part: usize) -> Option<Round> {
        self.round_by_id(part_id(placed.depth, placed.first_part + part as u32))
    }

    /// Notes that text with a backing paints `area` in the first round.
    pub fn overwrite(&mut self, area: Rect) {
        self.erased_by_text.push((area, MarkRole::Overwritten));
    }

    /// Calls off the erasing of `area`.
    pub fn cancel_erasing(&mut self, area: Rect) {
        self.erased_by_text.push((area, MarkRole::Spared));
    }

    /// Visits the pixels of `area` that are in the window, unless `visit` stops that by returning
    /// false. Returns whether it got to the end.
    pub fn scan(&self, area: Rect, visit: &mut dyn FnMut(&Fragment, &PixelWork) -> bool) -> bool {
        let scan_inputs = ScanInputs {
            areas: &self.erased_by_text,
            ..self.pictures.scan_inputs()
        };
        let visit = &mut |fragment: &Fragment| visit(fragment, &self.work(fragment));
        (self.pictures.compositor).scan(area.intersection(self.window), scan_inputs, visit)
    }

    fn round_by_id(&self, id: PartId) -> Option<Round> {
        let place = self.redrawn.binary_search_by_key(&id, |part| part.0);
        place.ok().map(|place| self.redrawn[place].1)
    }

    fn decide(&mut self, placed: &PlacedStamp, part: usize) {
        let id = part_id(placed.depth, placed.first_part + part as u32);
        self.undecided = id;
        let (mut spoiled, mut lacking, mut round) = (false, false, 0);
        self.scan(placed.stamp.part_bounds(part), &mut |fragment, work| {
            if work.floor <= placed.depth && parts(fragment).any(|(other, _)| other == id) {
                spoiled |= work.inked_with != NO_PEN && work.inked_with != placed.stamp.pen;
                lacking |= work.lacks_from <= id;
                round = round.max(work.round).max(work.inked_in);
            }
            true
        });
        self.in_order |= spoiled;
        if spoiled || lacking {
            self.redrawn.push((id, round));
        }
    }

    fn work(&self, fragment: &Fragment) -> PixelWork {
        let mut work = PixelWork::new(fragment);
        for (id, mark) in parts(fragment).take_while(|(id, _)| *id < self.undecided) {
            match (self.round_by_id(id), work.floor <= mark.depth) {
                (None, seen) => work.kept |= seen,
                (Some(round), true) => {
                    // A widget is drawn on a cleared area.
                    work.erase |= mark.kind == MarkKind::Widget && work.lacks_from > id;
                    work.inked_in = round;
                    let pen = mark.tone.pen;
                    let alone = work.inked_with == NO_PEN || work.inked_with == pen;
                    work.inked_with = if alone { pen } else { MIXED_PENS };
                }
                (Some(round), false) => {
                    (work.erase, work.lacks_from) = (true, 0);
                    work.round = work.round.max(round + 1);
                }
            }
        }
        if !self.erased_by_text.is_empty() {
            work.overwritten = fragment.marks(MarkRole::Overwritten).next().is_some();
            work.erase &= fragment.marks(MarkRole::Spared).next().is_none();
        }
        work
    }
}

impl PixelWork {
    /// The work before any decision. A pixel that only lacks its last few parts needs no erasing.
    fn new(fragment: &Fragment) -> Self {
        let shown = fragment.pixel(MarkRole::Shown);
        let (mut pen, mut floor, mut layer) = (NO_PEN, 0, 0);
        for mark in fragment.marks(MarkRole::Wanted) {
            if mark.kind == MarkKind::Fill {
                layer = if mark.tone.pen == pen {
                    layer
                } else {
                    mark.key
                };
                (pen, floor) = (mark.tone.pen, mark.depth);
            }
        }
        let mut so_far = Pixel::plain(pen);
        let (mut erase, mut lacks_from, mut seen) = (shown != so_far, 0, 0);
        for (id, mark) in parts(fragment).filter(|(_, mark)| floor <= mark.depth) {
            so_far = so_far.under(mark.key);
            if so_far == shown {
                (erase, lacks_from) = (false, id + 1);
            }
            seen += 1;
        }
        Self {
            shown,
            pen,
            floor,
            layer,
            parts: seen,
            erase,
            round: 0,
            overwritten: false,
            lacks_from: if so_far == shown {
                PartId::MAX
            } else {
                lacks_from
            },
            kept: false,
            inked_in: 0,
            inked_with: NO_PEN,
        }
    }

    pub fn demand(&self, round: Round) -> Demand {
        if self.round > round || self.overwritten && round == 0 {
            Demand::Any
        } else if self.erase && self.round == round {
            Demand::Paint
        } else if self.parts == 0 || self.round == round && !self.kept {
            Demand::Allow
        } else {
            Demand::Keep
        }
    }
}

fn part_id(depth: Depth, index: u32) -> PartId {
    u64::from(depth) << 32 | u64::from(index)
}

/// The wanted parts that reach over a fragment, hidden or not.
fn parts<'a>(fragment: &'a Fragment) -> impl Iterator<Item = (PartId, &'a Mark)> {
    let marks = fragment.marks(MarkRole::Wanted);
    let marks = marks.filter(|mark| mark.kind != MarkKind::Fill);
    marks.map(|mark| (part_id(mark.depth, mark.index), mark))
}
