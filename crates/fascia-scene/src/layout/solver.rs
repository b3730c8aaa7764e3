//! Runs taffy's algorithms over the boxes.
//!
//! Taffy recurses through `compute` once for each level of the tree, at nearly 2 KB of stack a
//! level. Firmware therefore interrupts it below a few levels: `run` then finishes the unfinished
//! boxes from the innermost outwards, and each finds the results of those before it in their caches.

use fascia_display::Rect;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use slotmap::{Key, KeyData};
use taffy::{
    AvailableSpace, Baselines, Layout, LayoutContainingBlock, LayoutFlexboxContainer,
    LayoutGridContainer, LayoutInput, LayoutOutput, LayoutPartialTree, Line, NodeId, RequestedAxis,
    RunMode, Size, SizingMode, Style, TraversePartialTree,
};

use super::cache::{Constraints, Measurement};
use super::{Alignment, BoxStyle, Flow, LayoutTree, Length, Measure, Space};
use crate::graph::ObjectKey;

/// How many containers firmware has on its stack at once.
const DEEPEST: usize = 2;

pub(super) struct Solver<'a> {
    boxes: &'a mut LayoutTree,
    measure: Measure<'a>,
    /// The containers whose results are awaited, the innermost last.
    unfinished: Vec<(ObjectKey, Constraints)>,
    /// How long `unfinished` may get before taffy is interrupted.
    limit: usize,
    /// While this is set, taffy gets no true results, and its own are not used.
    is_interrupted: bool,
}

impl<'a> Solver<'a> {
    pub fn new(boxes: &'a mut LayoutTree, measure: Measure<'a>) -> Self {
        Self {
            boxes,
            measure,
            unfinished: Vec::new(),
            limit: 0,
            is_interrupted: false,
        }
    }

    /// Lays out a box that fills the screen, less its margins, unless it has a size of its own.
    pub fn fill(&mut self, key: ObjectKey, screen: Rect) {
        let node = &mut self.boxes.nodes[key];
        let (layout, rare) = (&node.layout, node.layout.rare());
        let whole = [screen.width as f32, screen.height as f32];
        let edge = |side: usize| {
            let margin = rare.margin[side].and_then(|margin| margin.pixels(whole[0]));
            margin.unwrap_or(0.0)
                + rare.position[side]
                    .pixels(whole[1 - side % 2])
                    .unwrap_or(0.0)
        };
        let [width, height] = [0, 1].map(|axis| {
            let rest = whole[axis] - edge(1 - axis) - edge(3 - axis);
            (layout.size[axis].pixels(whole[axis]).unwrap_or(rest))
                .min(rare.max[axis].pixels(whole[axis]).unwrap_or(f32::MAX))
                .max(layout.min[axis].pixels(whole[axis]).unwrap_or(0.0))
        });
        let [top, right, bottom, left] = layout.insets(whole[0]);
        node.insets = taffy::Rect {
            left,
            right,
            top: top + rare.header,
            bottom,
        }
        .map(|side| side.min(i16::MAX.into()) as i16);
        node.location = [edge(3), edge(0)];
        node.size = [width, height];
        let size = Size { width, height };
        let input = LayoutInput {
            run_mode: RunMode::PerformLayout,
            sizing_mode: SizingMode::InherentSize,
            axis: RequestedAxis::Both,
            known_dimensions: size.map(Some),
            known_dimensions_are_definite: size.map(|_| true),
            parent_size: Size::new(whole[0], whole[1]),
            available_space: size.map(AvailableSpace::Definite),
            vertical_margins_are_collapsible: Line::FALSE,
        };
        self.run(key, input);
    }

    /// Works out each entry of a box's cache again. Unless all stay the same, it empties the cache
    /// and returns false, and the parent must be laid out.
    pub fn revalidate(&mut self, key: ObjectKey) -> bool {
        let node = &mut self.boxes.nodes[key];
        node.uses_width = false;
        let cache = core::mem::take(&mut node.cache);
        let is_valid = cache.relied_on().is_some_and(|mut entries| {
            entries.all(|(constraints, old)| self.run(key, constraints.input()) == old)
        });
        if is_valid {
            self.boxes.nodes[key].cache = cache;
        }
        is_valid
    }

    /// Computes a box, however often that is interrupted.
    fn run(&mut self, key: ObjectKey, input: LayoutInput) -> Measurement {
        loop {
            (self.limit, self.is_interrupted) = (self.unfinished.len() + DEEPEST, false);
            let inner = self.unfinished.last().copied();
            let measurement = match inner {
                Some((key, constraints)) => self.compute(key, constraints.input()),
                None => self.compute(key, input),
            };
            match inner {
                _ if self.is_interrupted => {}
                Some((key, constraints)) => {
                    self.unfinished.pop();
                    self.store(key, constraints, measurement);
                }
                None => return measurement,
            }
        }
    }

    /// Computes what a child's cache lacks.
    fn compute_child(&mut self, key: ObjectKey, constraints: Constraints) -> Measurement {
        let (node, limit) = (&self.boxes.nodes[key], self.limit);
        let may_interrupt = !linked(Feature::Desktop) && !node.children.is_empty();
        if may_interrupt && !self.is_interrupted {
            self.unfinished.push((key, constraints));
            // A box on a baseline is laid out twice, and its cache would not hold both results.
            let around = node
                .parent
                .and_then(|parent| self.boxes.nodes[parent].layout.align);
            if node.layout.align_self.or(around) == Some(Alignment::Baseline) {
                self.limit = usize::MAX;
            }
            self.is_interrupted = self.unfinished.len() >= self.limit;
        }
        if self.is_interrupted {
            return Measurement::new(Size::ZERO, None);
        }
        let measurement = self.compute(key, constraints.input());
        self.limit = limit;
        if !self.is_interrupted {
            self.unfinished.pop_if(|_| may_interrupt);
            self.store(key, constraints, measurement);
        }
        measurement
    }

    fn store(&mut self, key: ObjectKey, constraints: Constraints, measurement: Measurement) {
        let node = &mut self.boxes.nodes[key];
        // Most boxes are such, and they are measured almost as quickly as looked up.
        if node.rigid.is_some() && node.layout.flow == Flow::Leaf {
            node.cache.clear();
        } else {
            node.cache.store(constraints, measurement, self.boxes.pass);
        }
    }

    fn compute(&mut self, key: ObjectKey, mut input: LayoutInput) -> Measurement {
        let node = &self.boxes.nodes[key];
        let (paging, is_layout) = (
            node.layout.paging(),
            input.run_mode == RunMode::PerformLayout,
        );
        if is_layout && (!node.children.is_empty() || node.parent.is_none() || paging.is_some()) {
            self.boxes.arranged.insert(node.depth.into(), key);
        }
        if let Some(paging) = paging
            && input.known_dimensions.height.is_none()
            && node.layout.size[1] == Length::Auto
        {
            // It can do with any height, so it never keeps its ancestors from shrinking.
            let is_least = input.available_space.height == AvailableSpace::MinContent;
            input.known_dimensions.height = Some(if is_least { 0.0 } else { paging.height as f32 });
        }
        let id = node_id(key);
        let mut output = match node.layout.flow {
            _ if node.children.is_empty() => return self.compute_leaf(key, input),
            Flow::Grid | Flow::Stack if linked(Feature::Grid) || linked(Feature::Stack) => {
                self.compute_grid(id, input)
            }
            _ => taffy::compute_flexbox_layout(self, id, input),
        };
        if linked(Feature::Floating) && is_layout {
            self.place_floating(id, &mut output);
        }
        Measurement::new(output.size, output.baselines.first)
    }

    #[inline(never)]
    fn compute_grid(&mut self, id: NodeId, input: LayoutInput) -> LayoutOutput {
        taffy::compute_grid_layout(self, id, input)
    }

    #[inline(never)]
    fn place_floating(&mut self, id: NodeId, output: &mut LayoutOutput) {
        taffy::compute_oof_layout(self, id, output);
    }

    #[inline(never)]
    fn compute_leaf(&mut self, key: ObjectKey, input: LayoutInput) -> Measurement {
        let node = &mut self.boxes.nodes[key];
        let own_width = match node.layout.size[0] {
            Length::Pixels(_) => true,
            Length::Share(_) => input.parent_size.width.is_some(),
            _ => false,
        };
        node.uses_width |= input.known_dimensions.width.is_none()
            && !(own_width && input.sizing_mode == SizingMode::InherentSize);
        let node = &self.boxes.nodes[key];
        let measure = |_, available: Size<AvailableSpace>| {
            if node.layout.flow != Flow::Leaf {
                return Size::ZERO;
            }
            let most = available.map(|space| match space {
                AvailableSpace::Definite(pixels) => (pixels + 0.01).max(0.0) as i32,
                AvailableSpace::MinContent => 0,
                AvailableSpace::MaxContent => i32::MAX,
            });
            let settled = |known: Option<f32>, axis: usize, space: AvailableSpace| {
                let own = input.sizing_mode == SizingMode::InherentSize
                    && node.layout.size[axis] != Length::Auto;
                (known.is_some() || own) && space.is_definite()
            };
            let known = input.known_dimensions;
            let space = Space {
                width: settled(known.width, 0, available.width).then_some(most.width),
                height: settled(known.height, 1, available.height).then_some(most.height),
                max_width: most.width,
                max_height: most.height,
            };
            let (width, height) = node.rigid.map_or_else(
                || (self.measure)(key, space),
                |(width, height)| (width.into(), height.into()),
            );
            Size {
                width: width.max(0) as f32,
                height: height.max(0) as f32,
            }
        };
        let layout = &*node.layout;
        let size = taffy::compute_leaf_layout(input, layout, |_, _| 0.0, measure).size;
        let baseline = layout.baseline.map(|text| {
            let whole = input.parent_size.width.unwrap_or(0.0);
            let [top, _, bottom, _] = layout.insets(whole);
            let room = size.height as i32 - top - bottom;
            let spare = text.centered.map_or(0, |height| (room - height).max(0));
            (top + spare / 2 + text.ascent) as f32
        });
        Measurement::new(size, baseline)
    }

    fn layout(&self, id: NodeId) -> &BoxStyle {
        &self.boxes.nodes[object_key(id)].layout
    }

    fn children(&self, id: NodeId) -> &[ObjectKey] {
        &self.boxes.nodes[object_key(id)].children
    }
}

fn node_id(key: ObjectKey) -> NodeId {
    key.data().as_ffi().into()
}

fn object_key(id: NodeId) -> ObjectKey {
    KeyData::from_ffi(id.into()).into()
}

impl TraversePartialTree for Solver<'_> {
    type ChildIter<'a>
        = core::iter::Map<core::slice::Iter<'a, ObjectKey>, fn(&ObjectKey) -> NodeId>
    where
        Self: 'a;

    fn child_ids(&self, parent: NodeId) -> Self::ChildIter<'_> {
        self.children(parent).iter().map(|key| node_id(*key))
    }

    fn child_count(&self, parent: NodeId) -> usize {
        self.children(parent).len()
    }

    fn get_child_id(&self, parent: NodeId, index: usize) -> NodeId {
        node_id(self.children(parent)[index])
    }
}

impl LayoutPartialTree for Solver<'_> {
    type CoreContainerStyle<'a>
        = &'a BoxStyle
    where
        Self: 'a;
    type CustomIdent = <Style as taffy::CoreStyle>::CustomIdent;

    fn get_core_container_style(&self, id: NodeId) -> &BoxStyle {
        self.layout(id)
    }

    fn set_unrounded_layout(&mut self, id: NodeId, layout: &Layout) {
        let node = &mut self.boxes.nodes[object_key(id)];

        node.location = [layout.location.x, layout.location.y];
        node.size = [layout.size.width, layout.size.height];
        node.insets = (layout.border + layout.padding).map(|side| side as i16);
        node.margin = [layout.margin.left as i16, layout.margin.right as i16];
    }

    fn compute_child_layout(&mut self, id: NodeId, input: LayoutInput) -> LayoutOutput {
        let key = object_key(id);
        let node = &self.boxes.nodes[key];
        let is_relative = [node.layout.is_relative(0), node.layout.is_relative(1)];
        let constraints = Constraints::new(&input, is_relative);
        let cached = node.cache.get(&constraints);
        let measurement = cached.unwrap_or_else(|| self.compute_child(key, constraints));
        LayoutOutput {
            baselines: Baselines::from_first(measurement.baseline()),
            ..LayoutOutput::from_outer_size(measurement.size)
        }
    }
}

/// Every box is positioned, so a floating box stays with its own parent and none is hoisted.
impl LayoutContainingBlock for Solver<'_> {
    type OofItemStyle<'a>
        = &'a BoxStyle
    where
        Self: 'a;

    fn get_oof_item_style(&self, id: NodeId) -> &BoxStyle {
        self.layout(id)
    }

    fn clear_hoisted_children(&mut self, _: NodeId) {}

    fn add_hoisted_children(&mut self, _: NodeId, _: &[NodeId]) {}
}

impl LayoutFlexboxContainer for Solver<'_> {
    type FlexboxContainerStyle<'a>
        = &'a BoxStyle
    where
        Self: 'a;
    type FlexboxItemStyle<'a>
        = &'a BoxStyle
    where
        Self: 'a;

    fn get_flexbox_container_style(&self, id: NodeId) -> &BoxStyle {
        self.layout(id)
    }

    fn get_flexbox_child_style(&self, id: NodeId) -> &BoxStyle {
        self.layout(id)
    }
}

impl LayoutGridContainer for Solver<'_> {
    type GridContainerStyle<'a>
        = Style
    where
        Self: 'a;
    type GridItemStyle<'a>
        = &'a BoxStyle
    where
        Self: 'a;

    fn get_grid_container_style(&self, id: NodeId) -> Style {
        self.layout(id).as_grid()
    }

    fn get_grid_child_style(&self, id: NodeId) -> &BoxStyle {
        self.layout(id)
    }
}
