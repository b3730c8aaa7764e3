//! The objects on the panel, by id.

use core::ops::{Index, IndexMut, Range};

use fascia_display::{Picture, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::Ids;

use super::feed::Feed;
use super::index::IdIndex;
use super::styles::Claim;
use crate::object::id_set::IdSet;
use crate::object::lower::{Body, ObjectPart, Owner, Playing};

/// The highest id that is known to work.
pub const LAST_ID: u16 = 32_766;
/// The lowest id with two figures.
pub const FIRST_LONG_ID: u16 = 10;

pub struct Objects {
    /// Indexed by id.
    slots: Vec<Option<Box<ShadowObject>>>,
    /// The ids that have objects or were allocated for some, and how many these are.
    used: IdSet,
    count: usize,
    /// The objects that show each picture, by its digest and in the order of their ids.
    pictures: IdIndex,
    /// About how many bytes of the panel's memory they take.
    pub weight: usize,
    /// Whether a range may cross free ids.
    spans_gaps: bool,
}

/// What is known of one object.
pub struct ShadowObject {
    pub owner: Owner,
    /// The last few parts that it showed before, for items that have left.
    pub former_owners: Box<[Owner]>,
    /// Its state once its animation has ended. The opacity is its own, without its group's.
    pub part: ObjectPart,
    pub styles: Claim,
    pub feed: Feed,
    /// `None` until it first plays something.
    playing: Option<Box<Playing>>,
    pub group: Option<u16>,
    /// A group's members, from the bottom up.
    pub members: Box<[u16]>,
    /// Its index in the stack.
    pub layer: usize,
    /// Whether `part.at` is where the panel has its active anchor.
    pub anchored: bool,
    /// `Some` while it waits in the cache.
    pub cached: Option<Cached>,
    /// How far a group was moved up to hide its members.
    pub lifted: i32,
    /// Whether it was told to report touches. It is then a control for good, and `part.live` says
    /// whether it is enabled.
    pub armed: bool,
    pub unknown: Unknown,
    /// The bytes that a shorter id would have saved.
    pub id_waste: u16,
}

/// What is known of an object in the cache.
#[derive(Clone, Copy)]
pub struct Cached {
    /// Equal for the objects that left together.
    pub since: u64,
    /// Whether its item left too. Otherwise the item only took another look.
    pub departed: bool,
    /// Stands for how often its registers had been written.
    pub writes: u32,
}

/// What the panel may have otherwise than the shadow, so that it must be set outright.
#[derive(Default)]
pub struct Unknown {
    pub position: bool,
    pub opacity: bool,
    pub value: bool,
}

impl ShadowObject {
    /// An object as the panel has just placed it.
    pub fn new(owner: Owner, part: ObjectPart, styles: Claim) -> Self {
        Self {
            anchored: !matches!(
                part.look.body,
                Body::Line(_) | Body::Polygon(_) | Body::Group
            ),
            owner,
            former_owners: Box::default(),
            part: ObjectPart {
                opacity: 100,
                live: false,
                ..part
            },
            styles,
            feed: Feed::default(),
            playing: None,
            group: None,
            members: Box::default(),
            layer: 0,
            cached: None,
            lifted: 0,
            armed: false,
            unknown: Unknown::default(),
            id_waste: 0,
        }
    }

    #[inline(always)]
    pub fn playing(&self) -> &Playing {
        match &self.playing {
            Some(playing) if linked(Feature::Motion) => playing,
            _ => &Playing::NOTHING,
        }
    }

    pub fn playing_mut(&mut self) -> &mut Playing {
        self.playing
            .get_or_insert_with(|| Box::new(Playing::NOTHING))
    }

    /// Whether it has never played anything.
    pub fn is_still(&self) -> bool {
        self.playing.is_none()
    }

    /// The parts that it shows or has shown.
    pub fn owners(&self) -> impl Iterator<Item = &Owner> {
        self.former_owners
            .iter()
            .chain(core::slice::from_ref(&self.owner))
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
            used: IdSet::default(),
            count: 0,
            pictures: IdIndex::default(),
            weight: 0,
            spans_gaps,
        }
    }

    pub fn get(&self, id: u16) -> Option<&ShadowObject> {
        self.slots.get(usize::from(id))?.as_deref()
    }

    pub fn get_mut(&mut self, id: u16) -> Option<&mut ShadowObject> {
        self.slots.get_mut(usize::from(id))?.as_deref_mut()
    }

    pub fn is_free(&self, id: u16) -> bool {
        self.get(id).is_none()
    }

    /// Every id in use, rising.
    pub fn ids(&self) -> impl Iterator<Item = u16> {
        (1..self.slots.len() as u16).filter(|&id| !self.is_free(id))
    }

    /// The lowest free id from `first` on.
    pub fn next_free(&self, first: u16) -> Option<u16> {
        let id = self.used.next_absent(first);
        (id <= LAST_ID.into()).then_some(id as u16)
    }

    /// Sets aside the lowest free id in `range`. An object must then be inserted under it.
    pub fn allocate(&mut self, range: Range<u16>) -> Option<u16> {
        let id = self.next_free(range.start).filter(|&id| id < range.end)?;
        self.reserve(id);
        Some(id)
    }

    fn reserve(&mut self, id: u16) {
        self.count += usize::from(self.used.insert(id));
    }

    /// The first id from `first` on that begins a run of `count` free ones, if there is such a run.
    pub fn free_run(&self, first: u16, count: usize) -> Option<u16> {
        let mut start = self.next_free(first)?;
        let mut last = start;
        while usize::from(last - start) + 1 < count {
            let next = self.next_free(last + 1)?;
            (start, last) = (if next == last + 1 { start } else { next }, next);
        }
        Some(start)
    }

    pub fn free_count(&self) -> usize {
        usize::from(LAST_ID) - self.count
    }

    /// These ids as a list whose ranges may cross free ids.
    pub fn list(&self, ids: Vec<u16>) -> Ids {
        self.list_across(ids, &|_, _| false)
    }

    /// As [`Self::list`], with ranges that also cross objects for which the command is `harmless`.
    pub fn list_across(
        &self,
        mut ids: Vec<u16>,
        harmless: &dyn Fn(u16, &ShadowObject) -> bool,
    ) -> Ids {
        ids.stable_sort();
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
    pub fn showing(&self, picture: &Picture) -> &[u16] {
        self.pictures.get(picture.digest())
    }

    pub fn insert(&mut self, id: u16, object: Box<ShadowObject>) {
        while self.slots.len() <= usize::from(id) {
            self.slots.push(None);
        }
        self.reserve(id);
        self.weight += object.part.look.body.weight();
        if let Body::Picture(picture) = &object.part.look.body {
            let at = self.showing(picture).partition_point(|&other| other < id);
            self.pictures.insert(picture.digest(), at, id);
        }
        self.slots[usize::from(id)] = Some(object);
    }

    pub fn remove(&mut self, id: u16) -> Option<Box<ShadowObject>> {
        let object = self.slots.get_mut(usize::from(id))?.take()?;
        self.used.remove(id);
        self.count -= 1;
        self.weight -= object.part.look.body.weight();
        if let Body::Picture(picture) = &object.part.look.body {
            self.pictures.remove(picture.digest(), id);
        }
        Some(object)
    }

    /// The opacity that an object shows with. Either it or its group is opaque.
    pub fn opacity(&self, id: u16) -> u8 {
        let object = &self[id];
        object
            .group
            .map_or(100, |group| self[group].part.opacity)
            .min(object.part.opacity)
    }

    /// The pixels that an object or any of its members may touch.
    pub fn bounds(&self, id: u16) -> Rect {
        let members = self[id]
            .members
            .iter()
            .map(|&member| self[member].part.bounds);
        members.fold(self[id].part.bounds, Rect::union)
    }
}

impl Index<u16> for Objects {
    type Output = ShadowObject;

    fn index(&self, id: u16) -> &ShadowObject {
        self.get(id)
            .expect("the shadow refers only to objects that exist")
    }
}

impl IndexMut<u16> for Objects {
    fn index_mut(&mut self, id: u16) -> &mut ShadowObject {
        self.get_mut(id)
            .expect("the shadow refers only to objects that exist")
    }
}
