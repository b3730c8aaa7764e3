//! What a box has told its parent: its size under each set of constraints.

use fascia_portable::prelude::*;
use taffy::{AvailableSpace, LayoutInput, Line, RequestedAxis, RunMode, Size, SizingMode};

/// With more entries than this, working them all out again costs more than it saves.
const WORTH_REVALIDATING: usize = 13;
const MOST_ENTRIES: usize = 255;

/// Unlike taffy's own cache, it matches constraints exactly, so a hit gives what a cold start would.
#[derive(Default)]
pub(super) struct LayoutCache {
    /// At most one is of a full layout, and that is the last.
    entries: Vec<CacheEntry>,
    /// The sizes of the parent that the entries refer to. Most boxes need none.
    parents: Box<[[f32; 2]]>,
    /// The layout that added the entries.
    pass: u16,
    /// Whether the parent may rely on a result that is not here.
    incomplete: bool,
}

struct CacheEntry {
    space: [f32; 2],
    mode: SizingKey,
    /// An index into `parents`. Beyond them, the parent's size does not count.
    parent: u8,
    measurement: Measurement,
}

/// A [`LayoutInput`] in a third of the room. A known side is also the space along it.
#[derive(Clone, Copy)]
pub(super) struct Constraints {
    space: [f32; 2],
    /// Below zero where it is not known.
    parent: [f32; 2],
    mode: SizingKey,
}

#[derive(Clone, Copy, PartialEq)]
struct SizingKey {
    axis: RequestedAxis,
    flags: u8,
}

const NO_PARENT: [f32; 2] = [-1.0; 2];
/// These two are for the width, and two bits up for the height.
const KNOWN: u8 = 1;
const DEFINITE: u8 = 2;
const FULL_LAYOUT: u8 = 16;
const INHERENT_SIZE: u8 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Measurement {
    pub size: Size<f32>,
    /// From the top of the box to the baseline of its first text, or else infinite.
    baseline: f32,
}

impl LayoutCache {
    /// Drops the entries, though the parent may still rely on them.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.parents = Box::default();
        self.incomplete = true;
    }

    pub fn get(&self, constraints: &Constraints) -> Option<Measurement> {
        let found = self.entries.iter().find(|entry| {
            (entry.mode, entry.space) == (constraints.mode, constraints.space)
                && self.parent_of(entry) == constraints.parent
        });
        Some(found?.measurement)
    }

    /// A miss means that the box's surroundings have changed, so the entries of earlier passes go.
    /// The cache therefore never holds more than one layout needs.
    pub fn store(&mut self, constraints: Constraints, measurement: Measurement, pass: u16) {
        let is_old = core::mem::replace(&mut self.pass, pass) != pass;
        let is_full = self.entries.len().max(self.parents.len()) == MOST_ENTRIES;
        if is_old && !self.entries.is_empty() || is_full {
            self.clear();
        }
        let Constraints {
            space,
            parent,
            mode,
        } = constraints;
        let index = self.parents.iter().position(|known| *known == parent);
        let parent = match index {
            _ if parent == NO_PARENT => u8::MAX,
            Some(index) => index as u8,
            None => {
                self.parents = [&self.parents[..], &[parent]].concat().into();
                self.parents.len() as u8 - 1
            }
        };
        // Even a measurement moves the boxes inside, where it has to find their baselines.
        if self.has_layout() {
            self.entries.pop();
            self.incomplete = true;
        }
        if self.entries.len() == self.entries.capacity() {
            self.entries.reserve_exact(2);
        }
        self.entries.push(CacheEntry {
            space,
            mode,
            parent,
            measurement,
        });
    }

    /// All that the parent relies on, unless some is lost or there is too much to go through.
    pub fn relied_on(&self) -> Option<impl Iterator<Item = (Constraints, Measurement)>> {
        let is_whole = !self.incomplete && self.has_layout();
        let entries = self.entries.iter().map(|entry| {
            let (CacheEntry { space, mode, .. }, parent) = (entry, self.parent_of(entry));
            (
                Constraints {
                    space: *space,
                    parent,
                    mode: *mode,
                },
                entry.measurement,
            )
        });
        (is_whole && self.entries.len() <= WORTH_REVALIDATING).then_some(entries)
    }

    fn parent_of(&self, entry: &CacheEntry) -> [f32; 2] {
        *self
            .parents
            .get(usize::from(entry.parent))
            .unwrap_or(&NO_PARENT)
    }

    fn has_layout(&self) -> bool {
        (self.entries.last()).is_some_and(|last| last.mode.flags & FULL_LAYOUT != 0)
    }
}

impl Constraints {
    /// The parent's size counts only along the axes on which the box `is_relative` to it.
    pub fn new(input: &LayoutInput, is_relative: [bool; 2]) -> Self {
        // Margins can leave less than nothing, and shares of shares more than a number holds.
        let clamped = |side: f32| {
            if side > 0.0 {
                side.min(super::FARTHEST)
            } else {
                0.0
            }
        };
        let mut constraints = Self {
            space: [0.0; 2],
            parent: NO_PARENT,
            mode: SizingKey {
                axis: input.axis,
                flags: FULL_LAYOUT * u8::from(input.run_mode == RunMode::PerformLayout)
                    + INHERENT_SIZE * u8::from(input.sizing_mode == SizingMode::InherentSize),
            },
        };
        for (axis, is_relative) in is_relative.into_iter().enumerate() {
            let known = along(input.known_dimensions, axis);
            constraints.space[axis] = match (known, along(input.available_space, axis)) {
                (Some(side), _) => clamped(side),
                (_, AvailableSpace::Definite(space)) => space.clamp(f32::MIN, f32::MAX),
                (_, AvailableSpace::MinContent) => f32::NEG_INFINITY,
                (_, AvailableSpace::MaxContent) => f32::INFINITY,
            };
            if let Some(side) = along(input.parent_size, axis).filter(|_| is_relative) {
                constraints.parent[axis] = clamped(side);
            }
            let is_definite = along(input.known_dimensions_are_definite, axis);
            let flags = KNOWN * u8::from(known.is_some()) + DEFINITE * u8::from(is_definite);
            constraints.mode.flags |= flags << (2 * axis);
        }
        constraints
    }

    pub fn input(&self) -> LayoutInput {
        const AXES: Size<usize> = Size {
            width: 0,
            height: 1,
        };
        let has = |flag: u8, axis: usize| self.mode.flags >> (2 * axis) & flag != 0;
        LayoutInput {
            run_mode: match has(FULL_LAYOUT, 0) {
                true => RunMode::PerformLayout,
                false => RunMode::ComputeSize,
            },
            sizing_mode: match has(INHERENT_SIZE, 0) {
                true => SizingMode::InherentSize,
                false => SizingMode::ContentSize,
            },
            axis: self.mode.axis,
            known_dimensions: AXES.map(|axis| has(KNOWN, axis).then_some(self.space[axis])),
            known_dimensions_are_definite: AXES.map(|axis| has(DEFINITE, axis)),
            parent_size: AXES.map(|axis| Some(self.parent[axis]).filter(|side| *side >= 0.0)),
            available_space: AXES.map(|axis| match self.space[axis] {
                f32::NEG_INFINITY => AvailableSpace::MinContent,
                f32::INFINITY => AvailableSpace::MaxContent,
                space => AvailableSpace::Definite(space),
            }),
            vertical_margins_are_collapsible: Line::FALSE,
        }
    }
}

impl Measurement {
    pub fn new(size: Size<f32>, baseline: Option<f32>) -> Self {
        Self {
            size,
            baseline: baseline.unwrap_or(f32::INFINITY),
        }
    }

    pub fn baseline(self) -> Option<f32> {
        Some(self.baseline).filter(|baseline| *baseline != f32::INFINITY)
    }
}

fn along<T>(size: Size<T>, axis: usize) -> T {
    if axis == 0 { size.width } else { size.height }
}
