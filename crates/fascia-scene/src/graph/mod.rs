//! The retained graph: one object for each node that is on the screen.

mod clip;
mod compose;
mod repeater;
mod resolve;
mod structure;

use alloc::collections::BTreeSet;
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_display::{ItemId, Plate};
use fascia_doc::{Diagnostic, Kind, Node, StatePath};
use fascia_portable::{HashMap, HashSet};
use slotmap::{SlotMap, new_key_type};

use self::repeater::Listing;
use crate::animation::{Animation, AnimationKey, Ghost};
use crate::layout::Boxes;
use crate::state::{Row, Topic, Watchers};
use crate::style::{Inherited, StyleKey, Styles};
use crate::widgets::{Ring, Widget};

new_key_type! {
    /// An entry in the scene's table of objects.
    pub(crate) struct ObjectKey;
}

pub(crate) type Objects = SlotMap<ObjectKey, Object>;

/// The objects of the current screen, and the work that is waiting to be done on them.
#[derive(Default)]
pub(crate) struct Graph {
    pub objects: Objects,
    pub styles: Styles,
    pub animations: SlotMap<AnimationKey, Animation>,
    pub boxes: Boxes,
    pub root: Option<ObjectKey>,
    pub by_identity: HashMap<u64, ObjectKey>,
    pub watchers: Watchers,
    /// Objects whose animations run.
    pub running: HashSet<ObjectKey>,
    pub ghosts: Vec<Ghost>,
    /// The scrims of the open dialogs.
    scrims: HashSet<ObjectKey>,
    /// The scrim of the dialog that takes the touches.
    pub modal: Option<ObjectKey>,
    /// Objects whose properties must be worked out again, by depth.
    stale: BTreeSet<(u16, ObjectKey)>,
    /// The items of each `For` that makes only the rows near those in view.
    listings: HashMap<ObjectKey, Listing>,
    /// Boxes whose children came, went or moved.
    regrouped: Vec<ObjectKey>,
    unpainted: Vec<ObjectKey>,
    /// Whether the set or the order of the items may have changed.
    pub restacked: bool,
    /// How many of the objects are rows.
    rows: usize,
    /// Set once objects have been left out because there were too many.
    pub overgrown: Option<Diagnostic>,
}

pub(crate) struct Object {
    pub node: Arc<Node>,
    /// The node's place in the plan.
    pub entry: usize,
    pub role: Role,
    pub identity: u64,
    pub parent: Option<ObjectKey>,
    pub children: Vec<ObjectKey>,
    depth: u16,
    /// The box that its own box lies in.
    host: Option<ObjectKey>,
    /// The nearest row, which may be itself.
    pub scope: Option<ObjectKey>,
    /// The nearest scrim, which may be itself.
    pub dialog: Option<ObjectKey>,
    pub row: Option<Row>,
    topics: Vec<Topic>,
    styles: Vec<StyleKey>,
    /// What its children inherit.
    pub passes: Option<Inherited>,
    pub body: Option<Body>,
    pub animation: Option<AnimationKey>,
    /// Whether its entrance is still to start.
    entering: bool,
    unpainted: bool,
    /// Its items in the display list, each with the part of the widget that it shows.
    pub drawn: Vec<(ItemId, u16)>,
}

/// What an object does for its node. Only the last two have a box.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Holds the screen, and the nodes that lie in front of every screen.
    Root,
    /// A timer or the like.
    Trigger,
    If,
    For,
    /// One pass of a `For`.
    Row,
    /// Holds a dialog's scrim while the dialog is open.
    Gate,
    /// Covers the screen and holds the dialog's box.
    Scrim,
    Box,
}

/// What an object with a box came to.
pub(crate) struct Body {
    pub widget: Box<dyn Widget>,
    pub id: Option<String>,
    /// The place in the state that it changes.
    pub place: Option<StatePath>,
    pub plate: Plate,
    pub opacity: f64,
    pub hidden: bool,
    pub enabled: bool,
    pub autofocus: bool,
    pub auto_repeat: bool,
    /// Set while it has the focus.
    pub ring: Option<Box<Ring>>,
}

impl Object {
    /// Whether its text has the very colour that lies beneath.
    pub fn is_unreadable(&self) -> bool {
        (self.passes.as_ref()).is_some_and(|inside| inside.ground == Some(inside.color))
    }
}

impl Role {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::If => Self::If,
            Kind::For => Self::For,
            Kind::Dialog => Self::Gate,
            _ if kind.is_trigger() => Self::Trigger,
            _ => Self::Box,
        }
    }

    fn has_box(self) -> bool {
        matches!(self, Self::Scrim | Self::Box)
    }
}

impl Graph {
    /// `top` and all beneath it, in the order of painting.
    pub fn subtree(&self, top: Option<ObjectKey>) -> impl Iterator<Item = ObjectKey> {
        self.subtree_where(top, |_| true)
    }

    /// The same, without what lies beneath an object for which `enter` is false.
    pub fn subtree_where(
        &self,
        top: Option<ObjectKey>,
        enter: impl Fn(ObjectKey) -> bool,
    ) -> impl Iterator<Item = ObjectKey> {
        let mut stack = Vec::from_iter(top);
        core::iter::from_fn(move || {
            let key = stack.pop()?;
            if enter(key) {
                stack.extend(self.objects[key].children.iter().rev());
            }
            Some(key)
        })
    }

    /// `key`, its parent, and so on to the root.
    pub fn ancestry(&self, key: ObjectKey) -> impl Iterator<Item = ObjectKey> {
        core::iter::successors(Some(key), |&key| self.objects[key].parent)
    }

    /// Every object from the bottom layer to the top: the screen, then each dialog.
    pub fn layers(&self) -> Vec<ObjectKey> {
        let mut order = Vec::with_capacity(self.objects.len());
        let mut tops = Vec::from_iter(self.root);
        while let Some(top) = tops.pop() {
            let is_own = |key| key == top || self.objects[key].role != Role::Scrim;
            let later = tops.len();
            for key in self.subtree_where(Some(top), is_own) {
                if is_own(key) { &mut order } else { &mut tops }.push(key);
            }
            tops[later..].reverse();
        }
        order
    }

    pub fn invalidate(&mut self, key: ObjectKey) {
        self.stale.insert((self.objects[key].depth, key));
    }

    pub fn invalidate_identity(&mut self, identity: u64) {
        if let Some(&key) = self.by_identity.get(&identity) {
            self.invalidate(key);
        }
    }

    pub fn invalidate_all(&mut self) {
        self.styles.clear();
        self.stale
            .extend(self.objects.iter().map(|(key, object)| (object.depth, key)));
    }

    fn watch(&mut self, key: ObjectKey, topics: Vec<Topic>) {
        let object = &mut self.objects[key];
        self.watchers.replace(key, &object.topics, &topics);
        object.topics = topics;
    }

    /// Marks the objects that read `topic`.
    pub fn announce(&mut self, topic: Topic) {
        self.stale.extend(
            self.watchers
                .of(topic)
                .map(|key| (self.objects[key].depth, key)),
        );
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
        for key in self.subtree(top).collect::<Vec<_>>() {
            self.repaint(key);
        }
    }
}
