//! The tree of objects.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::{Object, ObjectKind};
use crate::unitfts::UniTftsQuirks;
use crate::unitfts::refusal::{Rejection, Result, argument, limit, missing};

pub type Id = u16;

/// The parent of the objects that are in no group.
pub const SCREEN: Id = 0;
/// Holds an empty layer. No object has this id.
const GAP: Id = Id::MAX;
/// The largest id that has been seen in use.
pub const MAX_ID: i32 = 32766;
/// The manual gives neither of these; they bound the simulator's memory and its stack.
pub const MEMORY: usize = 16 << 20;
const MAX_DEPTH: usize = 32;

/// Every object, and the order of their layers.
#[derive(Debug, Default)]
pub struct Objects {
    /// Each with the memory that it is charged.
    all: BTreeMap<Id, (Object, usize)>,
    top_level: Vec<Id>,
    pub memory: usize,
    used: usize,
    keeps_gaps: bool,
}

impl Objects {
    pub fn new(quirks: &UniTftsQuirks) -> Self {
        Self {
            memory: quirks.object_memory.unwrap_or(MEMORY).min(MEMORY),
            keeps_gaps: quirks.layers_keep_gaps,
            ..Self::default()
        }
    }

    pub fn get(&self, id: Id) -> Result<&Object> {
        self.find(id).ok_or_else(|| absent(id))
    }

    pub fn find(&self, id: Id) -> Option<&Object> {
        self.all.get(&id).map(|entry| &entry.0)
    }

    pub fn get_mut(&mut self, id: Id) -> Result<&mut Object> {
        let entry = self.all.get_mut(&id).ok_or_else(|| absent(id))?;
        Ok(&mut entry.0)
    }

    pub fn ids_in(&self, range: RangeInclusive<Id>) -> impl Iterator<Item = Id> {
        self.all.range(range).map(|(&id, _)| id)
    }

    pub fn free_memory(&self) -> usize {
        self.memory - self.used
    }

    /// The children of a group or of the screen, from the bottom layer up.
    pub fn children(&self, parent: Id) -> &[Id] {
        match self.find(parent).map(|object| &object.kind) {
            Some(ObjectKind::Group(group)) => &group.children,
            _ if parent == SCREEN => &self.top_level,
            _ => &[],
        }
    }

    fn children_mut(&mut self, parent: Id) -> &mut Vec<Id> {
        match self.all.get_mut(&parent).map(|entry| &mut entry.0.kind) {
            Some(ObjectKind::Group(group)) => &mut group.children,
            _ => &mut self.top_level,
        }
    }

    /// An object, its group, that group's group, and so on.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = (Id, &Object)> {
        let with_id = |id| Some((id, self.find(id)?));
        std::iter::successors(with_id(id), move |(_, object)| with_id(object.parent))
    }

    /// An object's place among its siblings, from 0.
    pub fn layer(&self, id: Id) -> Result<usize> {
        let siblings = self.children(self.get(id)?.parent);
        Ok(siblings.iter().rposition(|&s| s == id).unwrap_or(0))
    }

    /// Adds an object with a free id to its parent, at `layer` or on top.
    pub fn insert(&mut self, id: Id, object: Object, layer: Option<usize>) -> Result {
        let (parent, weight) = (object.parent, object.weight());
        self.reserve(weight)?;
        self.all.insert(id, (object, weight));
        let siblings = self.children_mut(parent);
        siblings.insert(layer.unwrap_or(usize::MAX).min(siblings.len()), id);
        Ok(())
    }

    /// Charges an object for `more` memory than it needs now, before a change that takes it.
    pub fn charge(&mut self, id: Id, more: usize) -> Result {
        let (object, charged) = self.all.get(&id).ok_or_else(|| absent(id))?;
        let growth = (object.weight() + more).saturating_sub(*charged);
        self.reserve(growth)?;
        self.all.entry(id).and_modify(|entry| entry.1 += growth);
        Ok(())
    }

    fn reserve(&mut self, weight: usize) -> Result {
        if weight > self.free_memory() {
            return Err(limit("the memory for objects is full"));
        }
        self.used += weight;
        Ok(())
    }

    /// Deletes those of the objects that exist, with their children.
    pub fn remove(&mut self, ids: &[Id]) {
        match self.keeps_gaps {
            true => ids.iter().for_each(|&id| self.leave_gap(id)),
            false => self.detach(ids),
        }
        let mut doomed = ids.to_vec();
        while let Some(id) = doomed.pop() {
            if let Some((object, weight)) = self.all.remove(&id) {
                self.used -= weight;
                if let ObjectKind::Group(group) = object.kind {
                    doomed.extend(group.children);
                }
            }
        }
    }

    fn leave_gap(&mut self, id: Id) {
        if let (Ok(layer), Some(object)) = (self.layer(id), self.find(id)) {
            let siblings = self.children_mut(object.parent);
            siblings[layer] = GAP;
            while siblings.pop_if(|last| *last == GAP).is_some() {}
        }
    }

    fn detach(&mut self, ids: &[Id]) {
        if let &[id] = ids {
            if let (Ok(layer), Some(object)) = (self.layer(id), self.find(id)) {
                self.children_mut(object.parent).remove(layer);
            }
            return;
        }
        let leaving: BTreeSet<Id> = ids.iter().copied().collect();
        let parents = ids.iter().filter_map(|&id| Some(self.find(id)?.parent));
        for parent in parents.collect::<BTreeSet<Id>>() {
            self.children_mut(parent).retain(|id| !leaving.contains(id));
        }
    }

    /// Moves an object among its siblings. A layer beyond the top is the top.
    pub fn set_layer(&mut self, id: Id, layer: usize) -> Result {
        let parent = self.get(id)?.parent;
        self.detach(&[id]);
        let siblings = self.children_mut(parent);
        siblings.insert(layer.min(siblings.len()), id);
        Ok(())
    }

    /// Checks that an object may join a group, which need not exist yet.
    pub fn check_adoption(&self, group: Id, child: Id) -> Result {
        if child == group || self.lineage(group).any(|(id, _)| id == child) {
            return Err(argument(format!("group {child} cannot contain itself")));
        }
        if self.lineage(group).count().max(1) + self.height(child) > MAX_DEPTH {
            return Err(limit(format!("groups nested over {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn height(&self, id: Id) -> usize {
        let children = self.children(id).iter();
        1 + children.map(|&id| self.height(id)).max().unwrap_or(0)
    }

    /// Puts distinct objects on top of a group's children.
    pub fn adopt(&mut self, group: Id, children: &[Id]) -> Result {
        self.detach(children);
        for &child in children {
            self.get_mut(child)?.parent = group;
        }
        self.children_mut(group).extend(children);
        Ok(())
    }

    /// Every object, in the order in which they are drawn.
    pub fn drawing_order(&self) -> Vec<Id> {
        let mut order = Vec::with_capacity(self.all.len());
        let mut pending: Vec<Id> = self.top_level.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            order.extend((id != GAP).then_some(id));
            pending.extend(self.children(id).iter().rev());
        }
        order
    }
}

fn absent(id: Id) -> Rejection {
    missing(format!("there is no object {id}"))
}
