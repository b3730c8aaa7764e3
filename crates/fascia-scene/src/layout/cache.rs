//! What a box has told its parent: its size under each set of constraints.

use fascia_portable::prelude::*;
use taffy::{AvailableSpace, LayoutInput, Line, RequestedAxis, RunMode, Size, SizingMode};

/// With more entries than this, working them all out again costs more than it saves.
const WORTH_REVALIDATING: usize = 13;
const MOST_ENTRIES: usize = 256;

/// Unlike taffy's own cache, it matches constraints exactly, so a hit gives what a cold start would.
#[derive(Default)]
pub(super) struct LayoutCache {
    /// At most one is of a full layout, and that is the last.
    entries: Vec<(Constraints, Measurement)>,
    /// The layout that added the entries.
    pass: u32,
    /// Whether the parent may rely on a result that is not here.
    incomplete: bool,
}

/// A [`LayoutInput`] in a third of the room. A known side is also the space along it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Constraints {
    space: [f32; 2],
    /// Below zero where it is not known.
    parent: [f32; 2],
    run_mode: RunMode,
    sizing_mode: SizingMode,
    axis: RequestedAxis,
    /// For the width, and two bits up for the height: `KNOWN` and `DEFINITE`.
    flags: u8,
}

const KNOWN: u8 = 1;
const DEFINITE: u8 = 2;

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
        self.incomplete = true;
    }

    pub fn get(&self, constraints: &Constraints) -> Option<Measurement> {
        let found = self.entries.iter().find(|(own, _)| own == constraints);
        Some(found?.1)
    }

    /// A miss means that the box's surroundings have changed, so the entries of earlier passes go.
    /// The cache therefore never holds more than one layout needs.
    pub fn store(&mut self, constraints: Constraints, measurement: Measurement, pass: u32) {
        let is_old = core::mem::replace(&mut self.pass, pass) != pass;
        if is_old && !self.entries.is_empty() || self.entries.len() == MOST_ENTRIES {
            self.clear();
        }
        let at = self.entries.len() - usize::from(self.has_layout());
        if constraints.run_mode == RunMode::PerformLayout {
            self.entries.truncate(at);
        }
        if self.entries.len() == self.entries.capacity() {
            self.entries.reserve_exact(2 + at / 4);
        }
        self.entries.insert(at, (constraints, measurement));
    }

    /// All that the parent relies on, unless some is lost or there is too much to go through.
    pub fn relied_on(&self) -> Option<&[(Constraints, Measurement)]> {
        let is_whole = !self.incomplete && self.has_layout();
        (is_whole && self.entries.len() <= WORTH_REVALIDATING).then_some(&self.entries)
    }

    fn has_layout(&self) -> bool {
        (self.entries.last()).is_some_and(|(last, _)| last.run_mode == RunMode::PerformLayout)
    }
}

impl Constraints {
    /// The parent's size counts only along the axes on which the box `is_relative` to it.
    pub fn new(input: &LayoutInput, is_relative: [bool; 2]) -> Self {
        // Margins can leave less than nothing, and shares of shares more than a number holds.
        let tame = |side: f32| {
            if side > 0.0 {
                side.min(super::FARTHEST)
            } else {
                0.0
            }
        };
        let mut constraints = Self {
            space: [0.0; 2],
            parent: [-1.0; 2],
            run_mode: input.run_mode,
            sizing_mode: input.sizing_mode,
            axis: input.axis,
            flags: 0,
        };
        for axis in 0..2 {
            let known = along(input.known_dimensions, axis);
            constraints.space[axis] = match (known, along(input.available_space, axis)) {
                (Some(side), _) => tame(side),
                (_, AvailableSpace::Definite(space)) => space.clamp(f32::MIN, f32::MAX),
                (_, AvailableSpace::MinContent) => f32::NEG_INFINITY,
                (_, AvailableSpace::MaxContent) => f32::INFINITY,
            };
            if let Some(side) = along(input.parent_size, axis).filter(|_| is_relative[axis]) {
                constraints.parent[axis] = tame(side);
            }
            let is_definite = along(input.known_dimensions_are_definite, axis);
            let flags = KNOWN * u8::from(known.is_some()) + DEFINITE * u8::from(is_definite);
            constraints.flags |= flags << (2 * axis);
        }
        constraints
    }

    pub fn input(&self) -> LayoutInput {
        const AXES: Size<usize> = Size {
            width: 0,
            height: 1,
        };
        let has = |flag: u8, axis: usize| self.flags >> (2 * axis) & flag != 0;
        LayoutInput {
            run_mode: self.run_mode,
            sizing_mode: self.sizing_mode,
            axis: self.axis,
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
