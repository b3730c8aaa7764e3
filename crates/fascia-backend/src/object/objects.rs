//! The objects on the panel, by id.

use alloc::collections::BTreeSet;
use core::ops::{Index, IndexMut};

use fascia_display::Picture;
use fascia_portable::HashMap;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::Ids;

use super::animation::Playing;
use super::binding::Feed;
use super::cache::Stowed;
use super::part::{Body, Owner, Part};
use super::styles::Claim;

/// The highest id that is known to work.
pub const LAST_ID: u16 = 32_766;
/// The lowest id with two figures.
pub const FIRST_LONG_ID: u16 = 10;

pub struct Objects {
    /// Indexed by id.
    slots: Vec<Option<Box<Object>>>,
    /// The free ids among `slots`.
    gaps: BTreeSet<u16>,
    /// The objects that show each picture, by its digest.
    pictures: HashMap<u64, BTreeSet<u16>>,
    /// About how many bytes of the panel's memory they take.
    pub weight: usize,
    /// Whether a range may cross free ids.
    spans_gaps: bool,
}

/// What is known of one object.
pub struct Object {
    pub owner: Owner,
    /// The last few parts that it showed before, for items that have left.
    pub former_owners: Vec<Owner>,
    /// Its state once its animation has ended. The opacity is its own, without its group's.
    pub part: Part,
    pub styles: Claim,
    pub feed: Feed,
    pub playing: Playing,
    pub group: Option<u16>,
    /// A group's members, from the bottom up.
    pub members: Vec<u16>,
    /// Its index in the stack.
    pub layer: usize,
    /// Whether `part.at` is where the panel has its active anchor.
    pub anchored: bool,
    /// `Some` while it waits in the cache.
    pub stowed: Option<Stowed>,
    /// How far a group was moved up to stow its members.
    pub lifted: i32,
    /// Whether it was told to report touches. It is then a control for good, and `part.live` says
    /// whether it is enabled.
    pub armed: bool,
    pub unknown: Unknown,
    /// The bytes that a shorter id would have saved.
    pub id_waste: usize,
}

/// What the panel may have otherwise than the shadow, so that it must be set outright.
#[derive(Default)]
pub struct Unknown {
    pub position: bool,
    pub opacity: bool,
    pub value: bool,
}

impl Object {
    /// An object as the panel has just placed it.
    pub fn new(owner: Owner, part: Part, styles: Claim) -> Self {
        Self {
            anchored: !matches!(
                part.look.body,
                Body::Line(_) | Body::Polygon(_) | Body::Group
            ),
            owner,
            former_owners: Vec::new(),
            part: Part {
                opacity: 100,
                live: false,
                ..part
            },
            styles,
            feed: Feed::default(),
            playing: Playing::default(),
            group: None,
            members: Vec::new(),
            layer: 0,
            stowed: None,
            lifted: 0,
            armed: false,
            unknown: Unknown::default(),
            id_waste: 0,
        }
    }

    /// Whether `#OPA` is known to put it at `part.at`.
    pub fn takes_absolute_moves(&self) -> bool {
        self.anchored && self.group.is_none()
    }
}

impl Objects {
    pub fn new(spans_gaps: bool) -> Self {
        Self {
            slots: Vec::new(),
            gaps: BTreeSet::new(),
            pictures: HashMap::default(),
            weight: 0,
            spans_gaps,
        }
    }

    pub fn get(&self, id: u16) -> Option<&Object> {
        self.slots.get(usize::from(id))?.as_deref()
    }

    pub fn get_mut(&mut self, id: u16) -> Option<&mut Object> {
        self.slots.get_mut(usize::from(id))?.as_deref_mut()
    }

    pub fn is_free(&self, id: u16) -> bool {
        self.get(id).is_none()
    }

    /// Every id in use, rising.
    pub fn ids(&self) -> impl Iterator<Item = u16> {
        (1..self.slots.len() as u16).filter(|&id| !self.is_free(id))
    }

    /// The free ids from `first` on, rising.
    pub fn free_ids(&self, first: u16) -> impl Iterator<Item = u16> {
        let unused = (self.slots.len() as u16).max(first);
        self.gaps.range(first..).copied().chain(unused..=LAST_ID)
    }

    /// The first id from `first` on that begins a run of `count` free ones, if there is such a run.
    pub fn free_run(&self, first: u16, count: usize) -> Option<u16> {
        let (mut start, mut length) = (first, 0);
        self.free_ids(first).find_map(|id| {
            if usize::from(id - start) != length {
                (start, length) = (id, 0);
            }
            length += 1;
            (length >= count).then_some(start)
        })
    }

    pub fn free_count(&self) -> usize {
        usize::from(LAST_ID) + self.gaps.len() - self.slots.len()
    }

    /// These ids as a list whose ranges may cross free ids.
    pub fn list(&self, ids: Vec<u16>) -> Ids {
        self.list_across(ids, |_, _| false)
    }

    /// As [`Self::list`], with ranges that also cross objects for which the command is `harmless`.
    pub fn list_across(&self, mut ids: Vec<u16>, harmless: impl Fn(u16, &Object) -> bool) -> Ids {
        ids.sort_unstable();
        ids.dedup();
        if !self.spans_gaps && ids.iter().any(|&id| self.is_free(id)) {
            return Ids::singly(ids);
        }
        Ids::spanning(ids, |id| {
            self.get(id)
                .map_or(self.spans_gaps, |object| harmless(id, object))
        })
    }

    /// The objects that show this picture.
    pub fn showing(&self, picture: &Picture) -> impl Iterator<Item = u16> {
        self.pictures
            .get(&picture.digest())
            .into_iter()
            .flatten()
            .copied()
    }

    pub fn insert(&mut self, id: u16, object: Object) {
        while self.slots.len() <= usize::from(id) {
            self.gaps.insert(self.slots.len() as u16);
            self.slots.push(None);
        }
        self.gaps.remove(&id);
        self.weight += object.part.look.body.weight();
        if let Body::Picture(picture) = &object.part.look.body {
            self.pictures
                .entry(picture.digest())
                .or_default()
                .insert(id);
        }
        self.slots[usize::from(id)] = Some(Box::new(object));
    }

    pub fn remove(&mut self, id: u16) -> Option<Object> {
        let object = self.slots.get_mut(usize::from(id))?.take()?;
        self.gaps.insert(id);
        self.weight -= object.part.look.body.weight();
        if let Body::Picture(picture) = &object.part.look.body {
            let users = self.pictures.entry(picture.digest()).or_default();
            users.remove(&id);
            if users.is_empty() {
                self.pictures.remove(&picture.digest());
            }
        }
        Some(*object)
    }
}

impl Index<u16> for Objects {
    type Output = Object;

    fn index(&self, id: u16) -> &Object {
        self.get(id)
            .expect("the shadow refers only to objects that exist")
    }
}

impl IndexMut<u16> for Objects {
    fn index_mut(&mut self, id: u16) -> &mut Object {
        self.get_mut(id)
            .expect("the shadow refers only to objects that exist")
    }
}
