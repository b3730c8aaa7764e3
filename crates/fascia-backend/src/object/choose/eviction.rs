//! What becomes of objects that no part needs: which go to the cache, and when they leave it.

use fascia_display::{DisplayList, Shape};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use crate::object::capabilities::REGISTERS;
use crate::object::id_set::IdSet;
use crate::object::lower::{Body, Owner, WantedPart};
use crate::object::matching::Pairs;
use crate::object::shadow::{MOST_LOOKS, MOST_PICTURES, STYLES, Shadow, ShadowObject};

/// The most objects in the cache. The shadow of each takes the host's memory too.
const MOST_OBJECTS: usize = 600;
const MOST_OBJECTS_IN_FIRMWARE: usize = 32;
/// Objects that hold styles or registers go while more of one kind than this are in use.
const MOST_STYLES: usize = STYLES * 7 / 10;
const MOST_REGISTERS: usize = REGISTERS as usize * 7 / 10;

impl Shadow {
    /// Deletes the `broken` groups, and caches or deletes each old object that has no part. Returns
    /// the owner and layer of each that it deleted, and those that it cached.
    pub fn remove_unpaired(
        &mut self,
        list: &DisplayList,
        old: &[u16],
        wanted: &[WantedPart],
        pairs: &Pairs,
        broken: Vec<u16>,
        caches: bool,
    ) -> (Vec<(Owner, usize)>, Vec<u16>) {
        let is_same = |(&id, pair): (&u16, &Option<u16>)| *pair == Some(id);
        if broken.is_empty() && old.len() == pairs.len() && old.iter().zip(pairs).all(is_same) {
            return Default::default();
        }
        let (mut kept, mut groups) = (IdSet::default(), IdSet::default());
        for &id in pairs.iter().flatten() {
            kept.insert(id);
            if let Some(group) = self.objects[id].group {
                groups.insert(group);
            }
        }
        let unpaired = || old.iter().copied().filter(|&id| !kept.contains(id));
        let item = |id: u16| list.get(self.objects[id].owner.item);
        let arrives =
            (wanted.iter()).any(|wanted| self.page.objects_of(wanted.owner.item).is_empty());
        let turns_over = arrives || unpaired().any(|id| item(id).is_none());
        let (mut deleted, mut vacated, mut cached) = (broken.clone(), Vec::new(), Vec::new());
        for id in unpaired() {
            let object = &self.objects[id];
            let may_return = match (item(id).map(|item| &item.shape), &object.part.look.body) {
                (None, _) => true,
                (Some(Shape::Series(_)), _) | (_, Body::Text(_)) => false,
                // A box that changes when something comes or goes changes back with it.
                (_, Body::Rectangle { .. } | Body::Line(_) | Body::Polygon(_)) => turns_over,
                _ => true,
            };
            let stays = match object.group {
                Some(group) if groups.contains(group) => true,
                Some(group) => caches && item(id).is_none() && !broken.contains(&group),
                None => caches && may_return,
            };
            if stays {
                cached.push((id, item(id).is_none()));
            } else {
                vacated.push((object.owner, object.layer));
                deleted.push(id);
            }
        }
        self.delete(deleted);
        cached.retain(|&(id, _)| !self.objects.is_free(id));
        self.put_in_cache(&cached);
        self.trim_looks(&cached);
        (vacated, cached.iter().map(|&(id, _)| id).collect())
    }

    /// Deletes the oldest looks of the parts that have just left one, as a part that never repeats
    /// itself must not crowd out the rest.
    fn trim_looks(&mut self, objects: &[(u16, bool)]) {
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

    /// Deletes what has waited longest until the cache is within its budget, and the panel has
    /// room for `count` new objects that weigh `weight`.
    pub fn evict_for(&mut self, count: usize, weight: usize) {
        if self.cache.is_empty() {
            return;
        }
        let room = (self.cache.capacity).map_or(usize::MAX, |capacity| capacity / 2);
        let mut excess = (self.cache.weight().saturating_sub(self.cache.budget))
            .max((self.objects.weight + weight).saturating_sub(room));
        let most = if linked(Feature::Desktop) {
            MOST_OBJECTS
        } else {
            MOST_OBJECTS_IN_FIRMWARE
        };
        let mut surplus = (self.cache.by_age().len().saturating_sub(most))
            .max(count.saturating_sub(self.objects.free_count()));
        let (mut deleted, mut last) = (Vec::new(), None);
        for &(since, id) in self.cache.by_age() {
            // What left together goes together, as one range of ids.
            if excess == 0 && surplus == 0 && last != Some(since) {
                break;
            }
            if self.can_evict(id) {
                excess = excess.saturating_sub(self.objects[id].part.look.body.weight());
                (surplus, last) = (surplus.saturating_sub(1), Some(since));
                deleted.push(id);
            }
        }
        self.delete(deleted);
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
        let ids = self.cache.by_age().iter().map(|&(_, id)| id);
        self.delete(ids.filter(|&id| self.can_evict(id)).collect());
    }

    /// Deletes what left together, the oldest first, as long as something `is_short`.
    fn evict_while(&mut self, is_short: fn(&Self) -> bool, helps: fn(&ShadowObject) -> bool) {
        while is_short(self) {
            let (mut batch, mut oldest) = (Vec::new(), None);
            for &(since, id) in self.cache.by_age() {
                if helps(&self.objects[id]) && self.can_evict(id) {
                    if *oldest.get_or_insert(since) != since {
                        break;
                    }
                    batch.push(id);
                }
            }
            if batch.is_empty() {
                return;
            }
            self.delete(batch);
        }
    }

    /// A member of a group can only go with all of it.
    fn can_evict(&self, id: u16) -> bool {
        (self.objects[id].group).is_none_or(|group| self.is_all_cached(group))
    }
}
