//! The retained graph: one object for each node that is on the screen.
//!
//! An update goes through three stages, each over only the objects that the one before marked:
//!
//! 1. `resolve` evaluates the properties of the stale objects and builds their widgets. Where
//!    children come or go, `structure` makes and removes them, with `repeater` for a `For`.
//! 2. `compose` has the layout solved, and starts and ends animations.
//! 3. `paint` turns the objects that changed into items of the display list.

mod clip;
mod compose;
mod index;
mod paint;
mod repeater;
mod resolve;
mod source;
mod structure;

use fascia_display::{ItemId, Plate};
use fascia_doc::{Diagnostic, Kind, Node, Prop, StatePath};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, VecMap, linked};
use slotmap::{SlotMap, new_key_type};

pub(crate) use self::index::Index;
use self::repeater::LoopItems;
pub(crate) use self::source::RowSource;
use crate::animation::{Ghost, NodeAnimation};
use crate::identity::NodeNumber;
use crate::interner::Interner;
use crate::layout::LayoutTree;
use crate::state::{RowBinding, Topic};
use crate::style::{Inherited, StyleCache};
use crate::widgets::{FocusRing, Widget};

new_key_type! {
    /// An entry in the scene's table of objects.
    pub(crate) struct ObjectKey;
}

/// The objects are boxed, so that the table's spare room is small and it needs no large block.
pub(crate) type Objects = SlotMap<ObjectKey, Box<Object>>;

/// The objects of the current screen, and the work that is waiting to be done on them.
#[derive(Default)]
pub(crate) struct Graph {
    pub objects: Objects,
    pub styles: StyleCache,
    pub boxes: LayoutTree,
    pub root: Option<ObjectKey>,
    by_identity: Index,
    /// The objects that read each topic.
    watchers: Index,
    inherited: Interner<Inherited>,
    /// Objects whose animations run, all under the number 0.
    pub running: Index,
    pub ghosts: Vec<Ghost>,
    /// How many dialogs are open.
    scrims: usize,
    /// The scrim of the dialog that takes the touches.
    pub modal: Option<ObjectKey>,
    /// Objects whose properties must be worked out again, by depth.
    stale: Index,
    /// The items of each `For` that makes only the rows near those in view.
    virtual_loops: VecMap<ObjectKey, LoopItems>,
    /// Boxes whose children came, went or moved, all under the number 0.
    regrouped: Index,
    unpainted: Vec<ObjectKey>,
    /// Whether the set or the order of the items may have changed.
    pub is_order_dirty: bool,
    /// How many of the objects are rows.
    rows: usize,
    /// Set once objects have been left out because there were too many.
    pub node_limit_error: Option<Box<Diagnostic>>,
}

pub(crate) struct Object {
    pub node: Arc<Node>,
    pub entry: NodeNumber,
    pub role: ObjectRole,
    pub identity: u64,
    pub parent: Option<ObjectKey>,
    pub children: Box<[ObjectKey]>,
    depth: u16,
    /// The nearest row, which may be itself.
    pub scope: Option<ObjectKey>,
    /// The nearest scrim, which may be itself.
    pub dialog: Option<ObjectKey>,
    pub row: Option<Box<RowBinding>>,
    topics: Box<[Topic]>,
    /// What its children inherit.
    pub for_children: Option<Arc<Inherited>>,
    pub body: Option<BoxContent>,
    animation: Option<Box<NodeAnimation>>,
    /// Whether its entrance is still to start.
    entering: bool,
    unpainted: bool,
    /// Its items in the display list, each with the part of the widget that it shows.
    pub drawn: Box<[(ItemId, u16)]>,
}

/// What an object does for its node. Only the last two have a box.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ObjectRole {
    /// Holds the screen, and the nodes that lie in front of every screen.
    Root,
    /// A timer or the like.
    Trigger,
    If,
    For,
    /// One pass of a `For`.
    Row,
    /// Holds a dialog's scrim while the dialog is open.
    DialogHost,
    /// Covers the screen and holds the dialog's box.
    Scrim,
    Box,
}

/// What an object with a box came to.
pub(crate) struct BoxContent {
    pub widget: Box<dyn Widget>,
    /// Its `id`, unless that is written as plain text.
    computed_id: Option<Box<str>>,
    /// The place in the state that it changes.
    pub place: Option<Box<StatePath>>,
    pub plate: Plate,
    pub opacity: f64,
    pub hidden: bool,
    pub enabled: bool,
    pub autofocus: bool,
    pub auto_repeat: bool,
    /// Set while it has the focus.
    pub ring: Option<Box<FocusRing>>,
}

impl Object {
    pub fn id(&self) -> Option<&str> {
        let body = self
            .body
            .as_ref()
            .filter(|_| self.role == ObjectRole::Box)?;
        (body.computed_id.as_deref()).or_else(|| self.node.text(Prop::Id))
    }

    pub fn animation(&self) -> Option<&NodeAnimation> {
        self.animation
            .as_deref()
            .filter(|_| linked(Feature::Motion))
    }

    fn animation_mut(&mut self) -> Option<&mut NodeAnimation> {
        self.animation
            .as_deref_mut()
            .filter(|_| linked(Feature::Motion))
    }
}

impl ObjectRole {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::If => Self::If,
            Kind::For => Self::For,
            Kind::Dialog => Self::DialogHost,
            _ if kind.is_trigger() => Self::Trigger,
            _ => Self::Box,
        }
    }

    fn has_box(self) -> bool {
        matches!(self, Self::Scrim | Self::Box)
    }
}

impl Graph {
    pub fn find(&self, identity: u64) -> Option<ObjectKey> {
        self.by_identity.get(identity).next()
    }

    /// `top` and all beneath it, in the order of painting.
    pub fn subtree(&self, top: Option<ObjectKey>) -> alloc::vec::IntoIter<ObjectKey> {
        self.subtree_where(top, &|_| true)
    }

    /// The same, without what lies beneath an object for which `enter` is false.
    pub fn subtree_where(
        &self,
        top: Option<ObjectKey>,
        enter: &dyn Fn(ObjectKey) -> bool,
    ) -> alloc::vec::IntoIter<ObjectKey> {
        let (mut found, mut stack) = (Vec::new(), top.as_slice().to_vec());
        while let Some(key) = stack.pop() {
            found.push(key);
            if enter(key) {
                let start = stack.len();
                stack.extend_from_slice(&self.objects[key].children);
                stack[start..].reverse();
            }
        }
        found.into_iter()
    }

    /// `key`, its parent, and so on to the root.
    pub fn ancestry(&self, key: ObjectKey) -> impl Iterator<Item = ObjectKey> {
        core::iter::successors(Some(key), |&key| self.objects[key].parent)
    }

    /// The object itself if it has a box, or else the nearest round it that has.
    fn box_of(&self, key: ObjectKey) -> Option<ObjectKey> {
        self.ancestry(key)
            .find(|&key| self.objects[key].role.has_box())
    }

    /// Every object from the bottom layer to the top: the screen, then each dialog.
    pub fn layers(&self) -> Vec<ObjectKey> {
        let mut order = Vec::with_capacity(self.objects.len());
        let mut tops = self.root.as_slice().to_vec();
        while let Some(top) = tops.pop() {
            let is_own = |key| key == top || self.objects[key].role != ObjectRole::Scrim;
            let later = tops.len();
            for key in self.subtree_where(Some(top), &is_own) {
                if is_own(key) { &mut order } else { &mut tops }.push(key);
            }
            tops[later..].reverse();
        }
        order
    }

    pub fn invalidate(&mut self, key: ObjectKey) {
        self.stale.insert(self.objects[key].depth.into(), key);
    }

    pub fn invalidate_identity(&mut self, identity: u64) {
        if let Some(key) = self.find(identity) {
            self.invalidate(key);
        }
    }

    pub fn invalidate_all(&mut self) {
        self.styles.clear();
        for key in self.subtree(self.root) {
            self.invalidate(key);
        }
    }

    /// Makes an object watch these topics and no others.
    fn watch(&mut self, key: ObjectKey, topics: &[Topic]) {
        let object = &mut self.objects[key];
        if *object.topics != *topics {
            for topic in &object.topics {
                self.watchers.remove(topic.0, key);
            }
            for topic in topics {
                self.watchers.insert(topic.0, key);
            }
            object.topics = topics.into();
        }
    }

    pub fn is_watched(&self, topic: Topic) -> bool {
        self.watchers.get(topic.0).next().is_some()
    }

    /// Marks the objects that read `topic`.
    pub fn announce(&mut self, topic: Topic) {
        for key in self.watchers.get(topic.0) {
            self.stale.insert(self.objects[key].depth.into(), key);
        }
    }

    pub fn is_stale(&self) -> bool {
        !self.stale.is_empty() || !self.unpainted.is_empty()
    }

    fn repaint(&mut self, key: ObjectKey) {
        if !core::mem::replace(&mut self.objects[key].unpainted, true) {
            self.unpainted.push(key);
        }
    }

    pub fn repaint_subtree(&mut self, top: Option<ObjectKey>) {
        for key in self.subtree(top) {
            self.repaint(key);
        }
    }
}
