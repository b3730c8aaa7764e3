//! The cache: objects that left the picture wait above the screen, in case they return.
//!
//! Moving an object away hides it and keeps it from touches with one command, whatever the panel
//! makes of a hidden button or group. To come back is an ordinary move.

use alloc::collections::BTreeSet;

use fascia_display::{ItemId, Point};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

use super::moves::Pose;
use super::objects::Object;
use super::part::{Owner, sum};
use super::registers::REGISTERS;
use super::shadow::Shadow;
use super::styles::STYLES;

/// About how many bytes of the panel's memory the cache may take, if the panel has plenty.
const BUDGET: usize = 768 << 10;
const MOST_OBJECTS: usize = 600;
/// Objects that hold styles or registers go while more of one kind than this are in use.
const MOST_STYLES: usize = STYLES * 7 / 10;
const MOST_REGISTERS: usize = REGISTERS as usize * 7 / 10;
/// The most looks that are kept of one part. Ten figures and a sign or two fit.
const MOST_PICTURES: usize = 12;
const MOST_LOOKS: usize = 5;
/// Objects are moved up by a multiple of this: the farthest that takes three figures.
const AWAY: i32 = 999;

pub struct Cache {
    /// About how many bytes of the panel's memory it may take.
    pub budget: usize,
    /// The weight that the panel has room for, once it has said so.
    pub capacity: Option<usize>,
    /// Its objects, under each item that they have shown. The oldest come first.
    by_item: HashMap<ItemId, Vec<u16>>,
    by_age: BTreeSet<(u64, u16)>,
    weight: usize,
    clock: u64,
}

/// What is known of an object in the cache.
#[derive(Clone, Copy)]
pub struct Stowed {
    /// Equal for the objects that left together.
    since: u64,
    /// Whether its item left too. Otherwise the item only took another look.
    pub departed: bool,
    /// Stands for how often its registers had been written.
    writes: u64,
}

impl Default for Cache {
    fn default() -> Self {
        Self {
            budget: BUDGET,
            capacity: None,
            by_item: HashMap::default(),
            by_age: BTreeSet::new(),
            weight: 0,
            clock: 0,
        }
    }
}

impl Cache {
    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty()
    }

    pub fn clear(&mut self) {
        self.by_item.clear();
        self.by_age.clear();
        self.weight = 0;
    }

    /// The objects that have shown a part of this item, the oldest first.
    pub fn objects_of(&self, item: ItemId) -> &[u16] {
        self.by_item.get(&item).map_or(&[], Vec::as_slice)
    }
}

impl Object {
    fn owners(&self) -> impl Iterator<Item = Owner> {
        self.former_owners.iter().copied().chain([self.owner])
    }
}

impl Shadow {
    /// The objects in the cache that have shown this part, the oldest first.
    pub fn looks_of(&self, owner: Owner) -> impl DoubleEndedIterator<Item = u16> {
        let ids = self.cache.objects_of(owner.item).iter().copied();
        ids.filter(move |&id| self.objects[id].owners().any(|other| other == owner))
    }

    /// Whether a part has so many looks in the cache that they are not likely to recur.
    pub fn has_many_looks(&self, owner: Owner) -> bool {
        self.looks_of(owner).count() >= MOST_LOOKS
    }

    /// Enters objects, each with whether its item has left. [`Self::move_away`] must follow.
    pub fn stow(&mut self, objects: &[(u16, bool)]) {
        self.cache.clock += 1;
        for &(id, departed) in objects {
            let object = &mut self.objects[id];
            object.stowed = Some(Stowed {
                since: self.cache.clock,
                departed,
                writes: self.registers.count_stowed(&object.feed, true),
            });
            self.cache.by_age.insert((self.cache.clock, id));
            self.cache.weight += object.part.look.body.weight();
            for owner in object.owners() {
                self.cache.by_item.entry(owner.item).or_default().push(id);
            }
            if object.armed {
                self.touches.set_away(id, true);
            }
        }
        // A part that never repeats itself must not crowd out the rest.
        let mut surplus = Vec::new();
        for &(id, _) in objects.iter().filter(|(_, departed)| !departed) {
            let object = &self.objects[id];
            let most = match object.part.look.body.is_picture() {
                true => MOST_PICTURES,
                false => MOST_LOOKS,
            };
            let mut weight = 0;
            for (count, look) in self.looks_of(object.owner).rev().enumerate() {
                weight += self.objects[look].part.look.body.weight();
                if (count >= most || weight > self.cache.budget / 2) && self.can_evict(look) {
                    surplus.push(look);
                }
            }
        }
        self.delete(surplus);
    }

    /// Takes an object out of the cache, if it is there.
    pub fn unstow(&mut self, id: u16) {
        let Some(object) = self.objects.get_mut(id) else {
            return;
        };
        let Some(stowed) = object.stowed.take() else {
            return;
        };
        self.cache.by_age.remove(&(stowed.since, id));
        self.cache.weight -= object.part.look.body.weight();
        for owner in object.owners() {
            let ids = self.cache.by_item.entry(owner.item).or_default();
            ids.retain(|&other| other != id);
            if ids.is_empty() {
                self.cache.by_item.remove(&owner.item);
            }
        }
        // It has gone on following the registers that it shares.
        object.unknown.value |= self.registers.count_stowed(&object.feed, false) != stowed.writes;
        object.id_waste = 0;
        if object.armed {
            self.touches.set_away(id, !object.part.live);
        }
    }

    /// Deletes what has waited longest until the cache is within its budget, and the panel has
    /// room for `count` new objects that weigh `weight`.
    pub fn make_room(&mut self, count: usize, weight: usize) {
        if self.cache.is_empty() {
            return;
        }
        let room = (self.cache.capacity).map_or(usize::MAX, |capacity| capacity / 2);
        let mut excess = (self.cache.weight.saturating_sub(self.cache.budget))
            .max((self.objects.weight + weight).saturating_sub(room));
        let mut surplus = (self.cache.by_age.len().saturating_sub(MOST_OBJECTS))
            .max(count.saturating_sub(self.objects.free_count()));
        let (mut doomed, mut last) = (Vec::new(), None);
        for &(since, id) in &self.cache.by_age {
            // What left together goes together, as one range of ids.
            if excess == 0 && surplus == 0 && last != Some(since) {
                break;
            }
            if self.can_evict(id) {
                excess = excess.saturating_sub(self.objects[id].part.look.body.weight());
                (surplus, last) = (surplus.saturating_sub(1), Some(since));
                doomed.push(id);
            }
        }
        self.delete(doomed);
        if count > 0 {
            self.evict_while(
                |shadow| shadow.styles.in_use() > MOST_STYLES,
                |object| !object.part.look.body.is_picture(),
            );
            self.evict_while(
                |shadow| shadow.registers.in_use() > MOST_REGISTERS,
                |object| object.feed.is_bound(),
            );
        }
    }

    /// Deletes all that can be.
    pub fn empty_cache(&mut self) {
        let ids = self.cache.by_age.iter().map(|&(_, id)| id);
        self.delete(ids.filter(|&id| self.can_evict(id)).collect());
    }

    fn evict_while(&mut self, is_short: fn(&Self) -> bool, helps: fn(&Object) -> bool) {
        while is_short(self) {
            let mut candidates = (self.cache.by_age.iter())
                .filter(|&&(_, id)| helps(&self.objects[id]) && self.can_evict(id))
                .peekable();
            let Some(&&(oldest, _)) = candidates.peek() else {
                return;
            };
            let batch = candidates.take_while(|(since, _)| *since == oldest);
            self.delete(batch.map(|&(_, id)| id).collect());
        }
    }

    /// A member of a group can only go with all of it.
    fn can_evict(&self, id: u16) -> bool {
        (self.objects[id].group).is_none_or(|group| self.is_all_stowed(group))
    }

    fn is_all_stowed(&self, group: u16) -> bool {
        let mut members = self.objects[group].members.iter();
        members.all(|&id| self.objects[id].stowed.is_some())
    }

    /// Moves those of `ids` that are in the cache off the screen. The members of a group that
    /// stays are left to its plan.
    pub fn move_away(&mut self, ids: impl IntoIterator<Item = u16>) {
        let (mut poses, mut groups) = (Vec::new(), BTreeSet::new());
        for id in ids {
            if (self.objects.get(id)).is_none_or(|object| object.stowed.is_none()) {
                continue;
            }
            self.rest(id);
            match self.objects[id].group {
                Some(group) => _ = groups.insert(group),
                None => poses.push((id, self.pose_away(id, 0))),
            }
        }
        groups.retain(|&group| self.is_all_stowed(group));
        for group in groups {
            self.rest(group);
            let members = self.objects[group].members.clone();
            let ways = members.iter().map(|&id| self.way_out(id, 0));
            let by = Point::new(0, ways.max().unwrap_or(0));
            self.carry_members(group, by);
            self.objects[group].lifted += by.y;
            let pose = self.objects[group].part.pose();
            let at = sum(pose.at, by);
            poses.push((group, Pose { at, ..pose }));
        }
        self.set_places(&poses);
    }

    /// A pose in which an object is off the screen, even if it then `sinks` by so much.
    pub fn pose_away(&self, id: u16, sinks: i32) -> Pose {
        let pose = self.objects[id].part.pose();
        Pose {
            at: sum(pose.at, Point::new(0, self.way_out(id, sinks))),
            ..pose
        }
    }

    fn way_out(&self, id: u16, sinks: i32) -> i32 {
        let part = &self.objects[id].part;
        let short_by = self.screen.height + part.bounds.height + sinks - part.at.y;
        (short_by.max(0) + AWAY - 1) / AWAY * AWAY
    }
}
