//! Runs taffy's algorithms over the boxes.

use fascia_display::Rect;
use fascia_portable::prelude::*;
use slotmap::{Key, KeyData};
use taffy::{
    AvailableSpace, Baselines, Layout, LayoutContainingBlock, LayoutFlexboxContainer,
    LayoutGridContainer, LayoutInput, LayoutOutput, LayoutPartialTree, Line, NodeId, RequestedAxis,
    RunMode, Size, SizingMode, Style, TraversePartialTree,
};

use super::{Boxes, FARTHEST, Flow, Frame, Length, Measure, Space};
use crate::graph::ObjectKey;

/// With more remembered questions than this, asking them all again costs more than it saves.
const WORTH_ASKING_AGAIN: usize = 12;
const MOST_REMEMBERED: usize = 256;

/// What a box has answered. Unlike taffy's own cache, it matches a question exactly, so a
/// remembered answer is the one that a cold start would get.
#[derive(Default)]
pub(super) struct Answers {
    sizes: Vec<(LayoutInput, Answer)>,
    layout: Option<(LayoutInput, Answer)>,
    /// Whether the parent may rely on an answer that is no longer here.
    incomplete: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Answer {
    size: Size<f32>,
    /// From the top of the box to the baseline of its first text.
    baseline: Option<f32>,
}

impl Answers {
    pub fn forget(&mut self) {
        self.sizes.clear();
        self.layout = None;
        self.incomplete = true;
    }

    fn get(&self, question: &LayoutInput) -> Option<Answer> {
        let mut known = self.layout.iter().chain(&self.sizes);
        Some(known.find(|(asked, _)| asked == question)?.1)
    }

    fn store(&mut self, question: LayoutInput, answer: Answer) {
        if question.run_mode == RunMode::PerformLayout {
            self.layout = Some((question, answer));
            return;
        }
        if self.sizes.len() == MOST_REMEMBERED {
            self.sizes.remove(0);
            self.incomplete = true;
        }
        self.sizes.push((question, answer));
    }
}

pub(super) struct Solver<'a> {
    pub boxes: &'a mut Boxes,
    pub measure: Measure<'a>,
}

impl Solver<'_> {
    /// Lays out a box that fills the screen, less its margins, unless it has a size of its own.
    pub fn fill(&mut self, key: ObjectKey, screen: Rect) {
        let node = &mut self.boxes.nodes[key];
        node.answers = Answers::default();
        let frame = &node.frame;
        let whole = [screen.width as f32, screen.height as f32];
        let edge = |side: usize| {
            let margin = frame.margin[side].and_then(|margin| margin.pixels(whole[0]));
            margin.unwrap_or(0.0)
                + frame.position[side]
                    .pixels(whole[1 - side % 2])
                    .unwrap_or(0.0)
        };
        let [width, height] = [0, 1].map(|axis| {
            let rest = whole[axis] - edge(1 - axis) - edge(3 - axis);
            (frame.size[axis].pixels(whole[axis]).unwrap_or(rest))
                .min(frame.max[axis].pixels(whole[axis]).unwrap_or(f32::MAX))
                .max(frame.min[axis].pixels(whole[axis]).unwrap_or(0.0))
        });
        let [top, right, bottom, left] = frame.insets(whole[0]);
        node.insets = taffy::Rect {
            left,
            right,
            top: top + frame.header,
            bottom,
        };
        node.location = [edge(3), edge(0)];
        node.size = [width, height];
        let size = Size { width, height };
        let question = LayoutInput {
            run_mode: RunMode::PerformLayout,
            sizing_mode: SizingMode::InherentSize,
            axis: RequestedAxis::Both,
            known_dimensions: size.map(Some),
            known_dimensions_are_definite: size.map(|_| true),
            parent_size: Size::new(whole[0], whole[1]),
            available_space: size.map(AvailableSpace::Definite),
            vertical_margins_are_collapsible: Line::FALSE,
        };
        self.compute(key, question);
    }

    /// Works out every remembered answer anew, and tells whether all came out the same.
    pub fn answers_stand(&mut self, key: ObjectKey) -> bool {
        let mut answers = core::mem::take(&mut self.boxes.nodes[key].answers);
        let stand = !answers.incomplete
            && answers.layout.is_some()
            && answers.sizes.len() <= WORTH_ASKING_AGAIN
            && (answers.sizes.iter().chain(&answers.layout))
                .all(|(question, answer)| self.compute(key, *question) == *answer);
        if stand {
            core::mem::swap(&mut self.boxes.nodes[key].answers, &mut answers);
        }
        stand
    }

    fn compute(&mut self, key: ObjectKey, mut question: LayoutInput) -> Answer {
        let node = &self.boxes.nodes[key];
        if question.run_mode == RunMode::PerformLayout
            && (!node.children.is_empty() || node.parent.is_none() || node.frame.paging.is_some())
        {
            self.boxes.arranged.push((node.depth, key));
        }
        if let Some(paging) = node.frame.paging
            && question.known_dimensions.height.is_none()
            && node.frame.size[1] == Length::Auto
        {
            // It can do with any height, so it never keeps its ancestors from shrinking.
            let is_least = question.available_space.height == AvailableSpace::MinContent;
            question.known_dimensions.height =
                Some(if is_least { 0.0 } else { paging.height as f32 });
        }
        let id = node_id(key);
        let mut output = match node.frame.flow {
            _ if node.children.is_empty() => return self.compute_leaf(key, question),
            Flow::Grid | Flow::Stack => taffy::compute_grid_layout(self, id, question),
            _ => taffy::compute_flexbox_layout(self, id, question),
        };
        if question.run_mode == RunMode::PerformLayout {
            taffy::compute_oof_layout(self, id, &mut output);
        }
        Answer {
            size: output.size,
            baseline: output.baselines.first,
        }
    }

    fn compute_leaf(&self, key: ObjectKey, question: LayoutInput) -> Answer {
        let node = &self.boxes.nodes[key];
        let measure = |_, available: Size<AvailableSpace>| {
            if node.frame.flow != Flow::Leaf {
                return Size::ZERO;
            }
            let most = available.map(|space| match space {
                AvailableSpace::Definite(pixels) => (pixels + 0.01).max(0.0) as i32,
                AvailableSpace::MinContent => 0,
                AvailableSpace::MaxContent => i32::MAX,
            });
            let settled = |known: Option<f32>, axis: usize, space: AvailableSpace| {
                let own = question.sizing_mode == SizingMode::InherentSize
                    && node.frame.size[axis] != Length::Auto;
                (known.is_some() || own) && space.is_definite()
            };
            let known = question.known_dimensions;
            let space = Space {
                width: settled(known.width, 0, available.width).then_some(most.width),
                height: settled(known.height, 1, available.height).then_some(most.height),
                max_width: most.width,
                max_height: most.height,
            };
            let (width, height) = (self.measure)(key, space);
            Size {
                width: width as f32,
                height: height as f32,
            }
        };
        let frame = &node.frame;
        let size = taffy::compute_leaf_layout(question, frame, |_, _| 0.0, measure).size;
        let baseline = frame.baseline.map(|text| {
            let whole = question.parent_size.width.unwrap_or(0.0);
            let [top, _, bottom, _] = frame.insets(whole);
            let room = size.height as i32 - top - bottom;
            let spare = text.centered.map_or(0, |height| (room - height).max(0));
            (top + spare / 2 + text.ascent) as f32
        });
        Answer { size, baseline }
    }

    /// Drops what cannot matter to the answer, so that fewer questions differ.
    fn simplify(&self, key: ObjectKey, mut question: LayoutInput) -> LayoutInput {
        let frame = &self.boxes.nodes[key].frame;
        // Margins can leave less than nothing, and shares of shares more than a number holds.
        let tame =
            |side: Option<f32>| side.map(|side| if side > 0.0 { side.min(FARTHEST) } else { 0.0 });
        question.known_dimensions = question.known_dimensions.map(tame);
        question.parent_size = question.parent_size.map(tame);
        if let Some(width) = question.known_dimensions.width {
            question.available_space.width = width.into();
        }
        if let Some(height) = question.known_dimensions.height {
            question.available_space.height = height.into();
        }
        if !frame.is_relative(0) {
            question.parent_size.width = None;
        }
        if !frame.is_relative(1) {
            question.parent_size.height = None;
        }
        question
    }

    fn frame(&self, id: NodeId) -> &Frame {
        &self.boxes.nodes[object_key(id)].frame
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
        = &'a Frame
    where
        Self: 'a;
    type CustomIdent = <Style as taffy::CoreStyle>::CustomIdent;

    fn get_core_container_style(&self, id: NodeId) -> &Frame {
        self.frame(id)
    }

    fn set_unrounded_layout(&mut self, id: NodeId, layout: &Layout) {
        let node = &mut self.boxes.nodes[object_key(id)];
        let whole = |side: f32| side.clamp(-FARTHEST, FARTHEST) as i32;
        node.location = [layout.location.x, layout.location.y];
        node.size = [layout.size.width, layout.size.height];
        node.insets = (layout.border + layout.padding).map(whole);
        node.margin = layout.margin.map(whole);
    }

    fn compute_child_layout(&mut self, id: NodeId, question: LayoutInput) -> LayoutOutput {
        let key = object_key(id);
        let question = self.simplify(key, question);
        let known = self.boxes.nodes[key].answers.get(&question);
        let answer = known.unwrap_or_else(|| {
            let answer = self.compute(key, question);
            self.boxes.nodes[key].answers.store(question, answer);
            answer
        });
        LayoutOutput {
            baselines: Baselines::from_first(answer.baseline),
            ..LayoutOutput::from_outer_size(answer.size)
        }
    }
}

/// Every box is positioned, so a floating box stays with its own parent and none is hoisted.
impl LayoutContainingBlock for Solver<'_> {
    type OofItemStyle<'a>
        = &'a Frame
    where
        Self: 'a;

    fn get_oof_item_style(&self, id: NodeId) -> &Frame {
        self.frame(id)
    }

    fn clear_hoisted_children(&mut self, _: NodeId) {}

    fn add_hoisted_children(&mut self, _: NodeId, _: &[NodeId]) {}
}

impl LayoutFlexboxContainer for Solver<'_> {
    type FlexboxContainerStyle<'a>
        = &'a Frame
    where
        Self: 'a;
    type FlexboxItemStyle<'a>
        = &'a Frame
    where
        Self: 'a;

    fn get_flexbox_container_style(&self, id: NodeId) -> &Frame {
        self.frame(id)
    }

    fn get_flexbox_child_style(&self, id: NodeId) -> &Frame {
        self.frame(id)
    }
}

impl LayoutGridContainer for Solver<'_> {
    type GridContainerStyle<'a>
        = Style
    where
        Self: 'a;
    type GridItemStyle<'a>
        = &'a Frame
    where
        Self: 'a;

    fn get_grid_container_style(&self, id: NodeId) -> Style {
        self.frame(id).as_grid()
    }

    fn get_grid_child_style(&self, id: NodeId) -> &Frame {
        self.frame(id)
    }
}
