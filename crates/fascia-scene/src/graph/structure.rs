//! Making, keeping and removing objects.

use fascia_doc::{Diagnostic, Node, limits};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

use super::{Graph, Object, ObjectKey, ObjectRole};
use crate::Scene;
use crate::animation::Ghost;
use crate::identity::{NodeNumber, mix};
use crate::state::{RowBinding, Topic};

/// A child that an object should have.
pub(super) struct WantedChild {
    pub node: Arc<Node>,
    pub entry: NodeNumber,
    pub role: ObjectRole,
    /// For a row: the hash of its key, and what it shows.
    pub row: Option<(u64, Box<RowBinding>)>,
}

impl WantedChild {
    pub fn new(node: &Arc<Node>, entry: NodeNumber) -> Self {
        Self {
            node: node.clone(),
            entry,
            role: ObjectRole::of(node.kind),
            row: None,
        }
    }

    /// Another object for the node of `parent`.
    pub fn inside(parent: &Object, role: ObjectRole) -> Self {
        Self {
            role,
            ..Self::new(&parent.node, parent.entry)
        }
    }
}

impl Scene {
    /// Starts the graph afresh from the current screen. Items keep their identities.
    #[inline(never)]
    pub(crate) fn rebuild(&mut self) {
        *self.graph = Graph::default();
        self.graph.is_order_dirty = true;
        self.triggers.may_be_orphaned = true;
        let document = &self.environment.document;
        let root = match document.global() {
            Some(global) => Some(WantedChild {
                role: ObjectRole::Root,
                ..WantedChild::new(global, self.numbering.root(document.screens().count()))
            }),
            None => self.wanted_screen(),
        };
        if let Some(root) = root {
            let identity = self.identity_of(None, &root);
            self.graph.root = Some(self.create(None, root, identity));
        }
    }

    pub(super) fn wanted_screen(&self) -> Option<WantedChild> {
        let index = self.screen_index(self.screen())?;
        let (_, root) = self.document().screens().nth(index)?;
        Some(WantedChild::new(root, self.numbering.root(index)))
    }

    /// Some of the children of an object's node, which those of its `else` follow.
    pub(super) fn wanted_children(
        &self,
        key: ObjectKey,
        range: core::ops::Range<usize>,
    ) -> Vec<WantedChild> {
        let object = &self.graph.objects[key];
        let mut wanted = Vec::with_capacity(range.len());
        for (index, (node, entry)) in self
            .numbering
            .children(&object.node, object.entry)
            .enumerate()
        {
            if range.contains(&index) {
                wanted.push(WantedChild::new(node, entry));
            }
        }
        wanted
    }

    /// Gives `parent` these children, keeping the objects that it has for any of them.
    #[inline(never)]
    pub(super) fn reconcile(&mut self, parent: ObjectKey, wanted: Vec<WantedChild>) {
        let mut staying = super::Index::default();
        let mut known = Vec::with_capacity(wanted.len());
        for child in &wanted {
            let identity = self.identity_of(Some(parent), child);
            let kept = self.graph.find(identity);
            let kept = kept.filter(|&key| self.graph.objects[key].parent == Some(parent));
            if let Some(key) = kept {
                staying.insert(0, key);
            }
            known.push((identity, kept));
        }
        let old = self.graph.objects[parent].children.clone();
        for &key in &old {
            if !staying.contains(0, key) {
                self.remove(key);
            }
        }
        let mut children = Vec::with_capacity(wanted.len());
        for (child, (identity, kept)) in wanted.into_iter().zip(known) {
            if let Some(key) = kept {
                self.graph.move_row(key, child.row.map(|(_, row)| row));
                children.push(key);
            } else if self.graph.room() > 0 || !linked(Feature::Desktop) {
                children.push(self.create(Some(parent), child, identity));
            } else if self.graph.node_limit_error.is_none() {
                let span = &self.graph.objects[parent].node.span;
                let message = format!(
                    "the screen has more than {} nodes once its lists are expanded",
                    limits::NODES
                );
                let error =
                    Diagnostic::error(span, message).with_help("show fewer items at a time");
                self.problems.add(error.clone());
                self.graph.node_limit_error = Some(Box::new(error));
            }
        }
        if *children != *old {
            let graph = &mut self.graph;
            graph.objects[parent].children = children.into();
            graph.is_order_dirty = true;
            if let Some(host) = graph.box_of(parent) {
                graph.regrouped.insert(0, host);
            }
        }
    }

    fn identity_of(&self, parent: Option<ObjectKey>, child: &WantedChild) -> u64 {
        let objects = &self.graph.objects;
        let row = parent.and_then(|parent| objects[parent].scope);
        let key = child.row.as_ref().map(|(key, _)| *key);
        let node = self.numbering.identity(child.entry);
        mix(
            row.map_or(0, |row| objects[row].identity),
            (node, child.role, key),
        )
    }

    fn create(
        &mut self,
        parent: Option<ObjectKey>,
        child: WantedChild,
        identity: u64,
    ) -> ObjectKey {
        let graph = &mut self.graph;
        let above = parent.map(|parent| &graph.objects[parent]);
        let depth = above.map_or(0, |above| above.depth + 1);

        let (scope, dialog) = above.map_or((None, None), |above| (above.scope, above.dialog));
        let key = graph.objects.insert_with_key(|key| {
            Box::new(Object {
                node: child.node,
                entry: child.entry,
                role: child.role,
                identity,
                parent,
                children: Box::default(),
                depth,
                scope: if child.role == ObjectRole::Row {
                    Some(key)
                } else {
                    scope
                },
                dialog: if child.role == ObjectRole::Scrim {
                    Some(key)
                } else {
                    dialog
                },
                row: child.row.map(|(_, row)| row),
                topics: Box::default(),
                for_children: None,
                body: None,
                animation: None,
                entering: self.entrances,
                unpainted: false,
                drawn: Box::default(),
            })
        });
        graph.by_identity.insert(identity, key);
        graph.rows += usize::from(child.role == ObjectRole::Row);
        graph.scrims += usize::from(child.role == ObjectRole::Scrim);
        graph.invalidate(key);
        key
    }

    fn remove(&mut self, top: ObjectKey) {
        self.release_hold_within(top);
        if linked(Feature::Effects) {
            self.leave_ghosts(top);
        }
        let graph = &mut self.graph;
        let forget = linked(Feature::For) && graph.objects[top].role == ObjectRole::Row;
        for key in graph.subtree(Some(top)) {
            graph.watch(key, &[]);
            let Some(object) = graph.objects.remove(key) else {
                continue;
            };
            graph.by_identity.remove(object.identity, key);
            graph.rows -= usize::from(object.role == ObjectRole::Row);
            graph.scrims -= usize::from(object.role == ObjectRole::Scrim);
            graph.boxes.remove(key);
            graph.running.remove(0, key);
            if linked(Feature::For) {
                graph.virtual_loops.remove(&key);
            }
            self.triggers.remove(object.identity);
            if forget {
                self.pages.remove(&object.identity);
            }
        }
    }

    /// Keeps the items of each outermost node beneath `top` that has an exit to play.
    fn leave_ghosts(&mut self, top: ObjectKey) {
        /// Exits beyond this many at once are not played.
        const MOST_GHOSTS: usize = 32;
        let graph = &self.graph;
        let exiting = |key: ObjectKey| {
            let animation = graph.objects[key].animation()?;
            animation.declared.exit.map(|_| animation)
        };
        let ghosts: Vec<Ghost> = (graph.subtree_where(Some(top), &|key| exiting(key).is_none()))
            .filter_map(|key| {
                let animation = exiting(key)?;
                let drawn = graph
                    .subtree(Some(key))
                    .flat_map(|key| &graph.objects[key].drawn);
                let items: Vec<_> = drawn
                    .filter_map(|(id, _)| Some((*id, self.list.get(*id)?.clone())))
                    .collect();
                let first = items.first()?.0;
                let above = self
                    .list
                    .order()
                    .iter()
                    .take_while(|id| **id != first)
                    .last();
                Ghost::new(
                    graph.objects[key].identity,
                    items,
                    above.copied(),
                    graph.boxes.placed(key)?.clip(),
                    animation,
                    self.clock,
                )
            })
            .take(MOST_GHOSTS.saturating_sub(graph.ghosts.len()))
            .collect();
        self.graph.ghosts.extend(ghosts);
    }
}

impl Graph {
    /// How many more objects it may have. Rows are counted apart, and as many are allowed.
    pub(super) fn room(&self) -> usize {
        limits::NODES.saturating_sub(self.rows.max(self.objects.len() - self.rows))
    }

    /// Tells the readers of a row's names if it now stands for another item or index.
    fn move_row(&mut self, key: ObjectKey, row: Option<Box<RowBinding>>) {
        let object = &mut self.objects[key];
        if linked(Feature::For) && object.row != row {
            object.row = row;
            self.announce_row(key);
        }
    }

    pub fn announce_row(&mut self, key: ObjectKey) {
        let object = &self.objects[key];
        let (item, index) = object.node.loop_names();
        for topic in [item, index].map(|name| Topic::of_row(object.identity, name)) {
            self.announce(topic);
        }
    }

    /// Tells the layout of the boxes whose children changed.
    pub(super) fn regroup(&mut self) {
        while let Some(host) = self.regrouped.pop_first() {
            if !self.objects.contains_key(host) {
                continue;
            }
            let enter = |key| key == host || !self.objects[key].role.has_box();
            let mut children = Vec::new();
            for key in self.subtree_where(Some(host), &enter) {
                if key != host && self.objects[key].role == ObjectRole::Box {
                    children.push(key);
                }
            }
            self.boxes.set_children(host, children);
        }
    }
}
