//! The boxes of the scene, laid out by taffy.
//!
//! 1. The scene gives each box its `BoxStyle`, and marks those dirty whose content may have resized.
//! 2. `solver` takes the dirty boxes, deepest first. Each that is slow to measure has a `cache` of what its parent asked
//!    of it, which it works out again. Only if a result differs does the parent become dirty.
//! 3. `place` rounds the result to pixels of the screen, and `rows` picks what a list shows.
//!
//! The layout is thus a pure function of the styles and measurements, and the work stops where
//! sizes stop changing.

mod box_style;
mod cache;
mod place;
mod rows;
mod solver;
mod taffy_style;

use fascia_display::Rect;
use fascia_portable::Arc;
use fascia_portable::prelude::*;
use slotmap::SecondaryMap;

pub(crate) use box_style::{Alignment, Baseline, BoxStyle, Flow, Paging};
pub(crate) use fascia_doc::convert::Length;
pub(crate) use place::{PlacedBox, TextPlacement};
pub(crate) use rows::{BuiltRows, ListView};

use crate::graph::{Index, ObjectKey};
use crate::interner::Interner;
use cache::LayoutCache;
use solver::Solver;

/// Far outside any screen, yet safe to add to.
const FARTHEST: f32 = 1e8;

/// The layout tree. Its keys are those of the objects that have a box.
#[derive(Default)]
pub(crate) struct LayoutTree {
    nodes: SecondaryMap<ObjectKey, Box<LayoutNode>>,
    styles: Interner<BoxStyle>,
    /// Boxes whose caches may be out of date, by depth.
    dirty: Index,
    /// Boxes whose children may have moved, by depth.
    arranged: Index,
    /// Counts the layouts.
    pass: u16,
}

struct LayoutNode {
    layout: Arc<BoxStyle>,
    /// The size of its content, where no room changes that.
    rigid: Option<(u16, u16)>,
    /// Whether the width of its content went into any size that its parent knows.
    uses_width: bool,
    /// `None` for a box that fills the screen.
    parent: Option<ObjectKey>,
    children: Box<[ObjectKey]>,
    /// Set for a list whose children are only some of its rows.
    built_rows: Option<Box<BuiltRows>>,
    depth: u16,
    cache: LayoutCache,
    /// The unrounded position in the parent, and size.
    location: [f32; 2],
    size: [f32; 2],
    /// The border, header and padding together.
    insets: taffy::Rect<i16>,
    /// Left and right.
    margin: [i16; 2],
    /// The unrounded position on the screen.
    origin: [f32; 2],
    placed: Option<PlacedBox>,
}

/// The room that a widget is offered for its content.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Space {
    /// The width, where that is settled.
    pub width: Option<i32>,
    /// The height, where that is settled.
    pub height: Option<i32>,
    /// The most that fits across. Zero asks for the least that the widget can do with.
    pub max_width: i32,
    /// The same, down.
    pub max_height: i32,
}

/// Gives the width and height of an object's content.
pub(crate) type Measure<'a> = &'a dyn Fn(ObjectKey, Space) -> (i32, i32);

impl LayoutTree {
    /// Adds or changes a box, and notes that its content may measure differently. `rigid` is the
    /// size of content that measures the same in any room.
    pub fn set(
        &mut self,
        key: ObjectKey,
        parent: Option<ObjectKey>,
        layout: BoxStyle,
        rigid: Option<(i32, i32)>,
    ) {
        let rigid =
            rigid.and_then(|(width, height)| width.try_into().ok().zip(height.try_into().ok()));
        match self.nodes.get_mut(key) {
            Some(node) if *node.layout == layout => {
                let old = core::mem::replace(&mut node.rigid, rigid);
                let is_same_size = old.zip(rigid).is_some_and(|(old, new)| {
                    old.1 == new.1 && (old.0 == new.0 || !node.uses_width)
                });
                if layout.flow == Flow::Leaf && !is_same_size {
                    self.dirty.insert(node.depth.into(), key);
                }
                return;
            }
            Some(node) => {
                node.layout = self.styles.intern(layout);
                node.rigid = rigid;
                node.cache.clear();
            }
            None => {
                let node = LayoutNode {
                    layout: self.styles.intern(layout),
                    rigid,
                    uses_width: false,
                    parent,
                    children: Box::default(),
                    built_rows: None,
                    depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
                    cache: LayoutCache::default(),
                    location: [0.0; 2],
                    size: [0.0; 2],
                    insets: taffy::Rect::default(),
                    margin: [0; 2],
                    origin: [0.0; 2],
                    placed: None,
                };
                self.nodes.insert(key, Box::new(node));
            }
        }
        self.mark_dirty(key);
    }

    /// Gives a box its children.
    pub fn set_children(&mut self, key: ObjectKey, children: Vec<ObjectKey>) {
        if let Some(node) = self.nodes.get_mut(key)
            && *node.children != *children
        {
            node.children = children.into();
            self.mark_dirty(key);
        }
    }

    /// Tells a list which of its rows its children are.
    pub fn set_built_rows(&mut self, key: ObjectKey, built_rows: Option<BuiltRows>) {
        if let Some(node) = self.nodes.get_mut(key)
            && node.built_rows.as_deref() != built_rows.as_ref()
        {
            node.built_rows = built_rows.map(Box::new);
            self.mark_dirty(key);
        }
    }

    /// Drops a box. Its parent must be given its new children before the next layout.
    pub fn remove(&mut self, key: ObjectKey) {
        self.nodes.remove(key);
    }

    pub fn layout(&self, key: ObjectKey) -> Option<&BoxStyle> {
        Some(&self.nodes.get(key)?.layout)
    }

    /// Where the last layout put a box.
    pub fn placed(&self, key: ObjectKey) -> Option<&PlacedBox> {
        self.nodes.get(key)?.placed.as_ref()
    }

    /// Brings the layout up to date, and returns the boxes that moved or changed.
    pub fn solve(&mut self, screen: Rect, measure: Measure<'_>) -> Vec<ObjectKey> {
        if self.dirty.is_empty() {
            return Vec::new();
        }
        self.pass = self.pass.wrapping_add(1);
        while let Some(key) = self.dirty.pop_last() {
            let Some(parent) = self.nodes.get(key).map(|node| node.parent) else {
                continue;
            };
            let mut solver = Solver::new(self, measure);
            match parent {
                None => solver.fill(key, screen),
                Some(_) if solver.revalidate(key) => {}
                Some(parent) => self.mark_dirty(parent),
            }
        }
        self.place()
    }

    fn mark_dirty(&mut self, key: ObjectKey) {
        self.dirty.insert(self.nodes[key].depth.into(), key);
    }
}

impl Space {
    /// The size of a round instrument, which shrinks to half its `diameter` where room is short.
    pub(crate) fn dial(self, diameter: i32) -> (i32, i32) {
        let least = diameter / 2;
        let width = self.height.unwrap_or(diameter);
        let height = diameter.min(self.width.unwrap_or(i32::MAX));
        (
            width.min(self.max_width.max(least)),
            height.min(self.max_height.max(least)),
        )
    }
}
