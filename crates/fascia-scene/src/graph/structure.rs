//! Making, keeping and removing objects.

use fascia_doc::{Diagnostic, limits};
use fascia_portable::prelude::*;
use fascia_portable::{HashMap, HashSet};

use super::{Graph, Object, ObjectKey, Role};
use crate::Scene;
use crate::animation::Ghost;
use crate::identity::mix;
use crate::state::{Row, Topic};

/// A child that an object should have.
pub(super) struct Wanted {
    pub entry: usize,
    pub role: Role,
    /// For a row: the hash of its key, and what it shows.
    pub row: Option<(u64, Row)>,
}

impl Scene {
    /// Starts the graph afresh from the current screen. Items keep their identities.
    pub(crate) fn rebuild(&mut self) {
        self.graph = Graph {
            restacked: true,
            ..Graph::default()
        };
        self.triggers.may_be_orphaned = true;
        if let Some(entry) = self.plan.root(&self.environment.screen) {
            let wanted = match self.plan.global {
                Some(entry) => Wanted {
                    role: Role::Root,
                    ..self.wanted(entry)
                },
                None => self.wanted(entry),
            };
            let identity = self.identity_of(None, &wanted);
            self.graph.root = Some(self.create(None, wanted, identity));
        }
    }

    pub(super) fn wanted(&self, entry: usize) -> Wanted {
        Wanted {
            entry,
            role: Role::of(self.plan.entries[entry].node.kind),
            row: None,
        }
    }

    /// Gives `parent` these children, keeping the objects that it has for any of them.
    pub(super) fn reconcile(&mut self, parent: ObjectKey, wanted: Vec<Wanted>) {
        let old = self.graph.objects[parent].children.clone();
        let identities: Vec<u64> = (wanted.iter())
            .map(|child| self.identity_of(Some(parent), child))
            .collect();
        let same = old
            .iter()
            .map(|&key| &self.graph.objects[key].identity)
            .eq(&identities);
        if same && wanted.first().is_none_or(|child| child.row.is_none()) {
            return;
        }
        let staying: HashSet<u64> = identities.iter().copied().collect();
        let mut kept = HashMap::default();
        for key in old {
            let identity = self.graph.objects[key].identity;
            if staying.contains(&identity) {
                kept.insert(identity, key);
            } else {
                self.remove(key);
            }
        }
        let mut children = Vec::with_capacity(wanted.len());
        for (child, identity) in wanted.into_iter().zip(identities) {
            if let Some(key) = kept.remove(&identity) {
                self.graph.move_row(key, child.row.map(|(_, row)| row));
                children.push(key);
            } else if self.graph.room() > 0 {
                children.push(self.create(Some(parent), child, identity));
            } else if self.graph.overgrown.is_none() {
                let span = &self.graph.objects[parent].node.span;
                let message = format!(
                    "the screen has more than {} nodes once its lists are expanded",
                    limits::NODES
                );
                let error =
                    Diagnostic::error(span, message).with_help("show fewer items at a time");
                self.problems.add(error.clone());
                self.graph.overgrown = Some(error);
            }
        }
        let object = &mut self.graph.objects[parent];
        object.children = children;
        if !same {
            self.graph.regrouped.extend(if object.role.has_box() {
                Some(parent)
            } else {
                object.host
            });
            self.graph.restacked = true;
        }
    }

    fn identity_of(&self, parent: Option<ObjectKey>, child: &Wanted) -> u64 {
        let objects = &self.graph.objects;
        let row = parent.and_then(|parent| objects[parent].scope);
        let key = child.row.as_ref().map(|(key, _)| *key);
        let node = self.plan.entries[child.entry].identity;
        mix(
            row.map_or(0, |row| objects[row].identity),
            (node, child.role, key),
        )
    }

    fn create(&mut self, parent: Option<ObjectKey>, child: Wanted, identity: u64) -> ObjectKey {
        let graph = &mut self.graph;
        let above = parent.map(|parent| &graph.objects[parent]);
        let depth = above.map_or(0, |above| above.depth + 1);
        let host = match above {
            _ if child.role == Role::Scrim => None,
            Some(above) if !above.role.has_box() => above.host,
            _ => parent,
        };
        let (scope, dialog) = above.map_or((None, None), |above| (above.scope, above.dialog));
        let key = graph.objects.insert_with_key(|key| Object {
            node: self.plan.entries[child.entry].node.clone(),
            entry: child.entry,
            role: child.role,
            identity,
            parent,
            children: Vec::new(),
            depth,
            host,
            scope: if child.role == Role::Row {
                Some(key)
            } else {
                scope
            },
            dialog: if child.role == Role::Scrim {
                Some(key)
            } else {
                dialog
            },
            row: child.row.map(|(_, row)| row),
            topics: Vec::new(),
            styles: Vec::new(),
            passes: None,
            body: None,
            animation: None,
            entering: self.entrances,
            unpainted: false,
            drawn: Vec::new(),
        });
        graph.by_identity.insert(identity, key);
        graph.rows += usize::from(child.role == Role::Row);
        if child.role == Role::Scrim {
            graph.scrims.insert(key);
        }
        graph.invalidate(key);
        key
    }

    fn remove(&mut self, top: ObjectKey) {
        self.let_go_of(top);
        self.leave_ghosts(top);
        let graph = &mut self.graph;
        let forget = graph.objects[top].role == Role::Row;
        for key in graph.subtree(Some(top)).collect::<Vec<_>>() {
            let Some(object) = graph.objects.remove(key) else {
                continue;
            };
            graph.by_identity.remove(&object.identity);
            graph.rows -= usize::from(object.role == Role::Row);
            graph.watchers.replace(key, &object.topics, &[]);
            graph.boxes.remove(key);
            graph.running.remove(&key);
            graph.scrims.remove(&key);
            graph.listings.remove(&key);
            self.triggers.remove(object.identity);
            object
                .styles
                .into_iter()
                .for_each(|style| graph.styles.release(style));
            object
                .animation
                .and_then(|animation| graph.animations.remove(animation));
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
            let animation = &graph.animations[graph.objects[key].animation?];
            animation.declared.exit.map(|_| animation)
        };
        let ghosts: Vec<Ghost> = (graph.subtree_where(Some(top), |key| exiting(key).is_none()))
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
                    graph.boxes.spot(key)?.clip,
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
    fn move_row(&mut self, key: ObjectKey, row: Option<Row>) {
        let object = &mut self.objects[key];
        if object.row != row {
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
        let mut hosts = core::mem::take(&mut self.regrouped);
        hosts.sort_unstable();
        hosts.dedup();
        hosts.retain(|&host| self.objects.contains_key(host));
        for host in hosts {
            let enter = |key| key == host || !self.objects[key].role.has_box();
            let inside = self.subtree_where(Some(host), enter).skip(1);
            let children = inside
                .filter(|&key| self.objects[key].role == Role::Box)
                .collect();
            self.boxes.set_children(host, children);
        }
    }
}
