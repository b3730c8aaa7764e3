//! One patch, through the stages: from the objects that are there to the parts that are wanted.

use fascia_display::{DisplayList, ItemId};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::capabilities::draws;
use super::lower::WantedPart;
use super::matching::{Pair, cheapest_pairs, unchanged_pairs};
use super::shadow::{FIRST_LONG_ID, Shadow};

/// How many of its former parts an object can be found by.
const MOST_FORMER_OWNERS: usize = 4;

/// How to patch.
#[derive(Clone, Copy)]
pub struct PatchMode {
    /// Change, reuse and cache objects. Otherwise a changed item is placed again.
    pub edits: bool,
    /// Put the numbers of new objects in registers at once.
    pub binds: bool,
    /// Put even the layers that cannot be seen in order.
    pub exact_layers: bool,
}

/// Why a patch is not complete.
#[derive(PartialEq)]
pub enum Obstacle {
    /// The change reaches beyond its items. Nothing was done.
    NeedsWholePage,
    /// Some parts got no id.
    OutOfIds,
}

impl Shadow {
    /// Makes the page show `wanted`: the parts of the items in `scope`, or of the whole list.
    pub fn patch(
        &mut self,
        list: &DisplayList,
        scope: Option<&[ItemId]>,
        mut wanted: Vec<WantedPart>,
        mode: PatchMode,
    ) -> Result<(), Obstacle> {
        if linked(Feature::Desktop)
            && let Some(items) = scope.filter(|_| mode.edits)
            && let Some(pairs) = self.pairs_in_place(items, &wanted)
        {
            self.edit_in_place(list, &pairs);
            return Ok(());
        }
        let whole = scope.is_none();
        let old = self.old_objects(list, scope);
        let caches = mode.edits && self.capabilities.cache;
        let many_relabelled = caches && self.relabels_many(&wanted);
        self.keep_held_object(&mut wanted, many_relabelled);
        let mut pairs = if mode.edits || !linked(Feature::Desktop) {
            cheapest_pairs(self, list, &wanted, &old, many_relabelled)
        } else {
            unchanged_pairs(&self.objects, &self.page, &wanted)
        };
        let mut broken = Vec::new();
        if whole && self.capabilities.groups() {
            broken = self.break_up_groups(&wanted, &mut pairs);
        } else if self.capabilities.groups() && self.involves_groups(&wanted, &pairs, &old) {
            return Err(Obstacle::NeedsWholePage);
        }
        let promoted = match linked(Feature::Desktop) {
            true => self.promote(&wanted, &mut pairs),
            false => Vec::new(),
        };
        let is_cached =
            |pair: &&Option<u16>| pair.is_some_and(|id| self.objects[id].cached.is_some());
        let overlay = pairs.iter().rev().take_while(is_cached).count();
        let reassigned = wanted.iter().zip(&pairs).any(|(wanted, pair)| {
            is_cached(&pair) || pair.is_some_and(|id| self.objects[id].owner != wanted.owner)
        });
        if reassigned {
            pairs.iter().flatten().for_each(|&id| self.uncache(id));
        }
        let reshaped = !whole && mode.edits && self.reshape(&wanted, &mut pairs);
        let (vacated, cached) = self.remove_unpaired(list, &old, &wanted, &pairs, broken, caches);
        let new = || wanted.iter().zip(&pairs).filter(|(_, pair)| pair.is_none());
        if !cached.is_empty() || pairs.contains(&None) {
            let weight = new().map(|(wanted, _)| wanted.part.look.body.weight());
            self.evict_for(new().count(), weight.sum());
        }

        let missing = pairs.contains(&None);
        if missing {
            self.assign_ids(
                &wanted,
                &mut pairs,
                &promoted,
                list.order().len() >= FIRST_LONG_ID.into(),
            );
        }
        let pairs: Vec<Pair> = pairs
            .iter()
            .zip(&wanted)
            .filter_map(|(id, wanted)| Some(((*id)?, wanted)))
            .collect();
        let restyled = self.release_old_styles(&pairs);
        let first_use = self.frame.mark();
        if draws(Feature::Chart) {
            self.roll_lines(&pairs);
        }
        let mut placed = Vec::new();
        let mut grew = reshaped;
        for &(id, wanted) in &pairs {
            if self.objects.is_free(id) {
                self.place(id, wanted, mode.binds);
                placed.push(id);
            } else {
                grew |= self.adopt(id, wanted, whole);
            }
        }
        self.move_away(&cached);
        self.arm(&pairs);
        self.restyle(&restyled);
        self.set_contents(&pairs);
        let gathered = whole && self.capabilities.groups() && self.gather_convoys(&pairs);
        let grouped = self.set_motions(&pairs, whole) || gathered;
        if draws(Feature::Chart) {
            self.extend_lines(&pairs);
        }
        if whole && self.capabilities.groups() && pairs.len() == wanted.len() {
            self.raise_overlay(&pairs, overlay);
        }
        self.registers.flush(&mut self.frame, first_use);

        let rearranged = whole || reassigned || grouped || reshaped || !cached.is_empty();
        if rearranged || missing || !vacated.is_empty() {
            self.record_items(scope, &pairs);
            let may_refill = linked(Feature::Desktop) && !rearranged;
            match may_refill
                .then(|| self.refills(&vacated, &placed))
                .flatten()
            {
                Some(refills) => self.refill_layers(refills),
                None => self.restack(list, mode.exact_layers),
            }
        } else if grew && !self.page.ordered {
            self.restack(list, mode.exact_layers);
        }
        if pairs.len() < wanted.len() {
            Err(Obstacle::OutOfIds)
        } else {
            Ok(())
        }
    }

    /// The only steps of a patch that have work if no object comes, goes or moves. Most frames are
    /// such, and the other steps would take as long again to find nothing.
    fn edit_in_place(&mut self, list: &DisplayList, pairs: &[Pair]) {
        let (restyled, first_use) = (self.release_old_styles(pairs), self.frame.mark());
        let mut grew = false;
        for &(id, wanted) in pairs {
            grew |= self.adopt(id, wanted, false);
        }
        self.restyle(&restyled);
        self.set_contents(pairs);
        self.registers.flush(&mut self.frame, first_use);
        if grew && !self.page.ordered {
            self.restack(list, false);
        }
    }

    /// Hands an object to a part. Returns whether it may now overlap more than before.
    fn adopt(&mut self, id: u16, wanted: &WantedPart, whole: bool) -> bool {
        let object = &mut self.objects[id];
        if object.owner.item != wanted.owner.item {
            let mut former = core::mem::take(&mut object.former_owners).into_vec();
            former.retain(|owner| ![object.owner.item, wanted.owner.item].contains(&owner.item));
            if whole {
                former.insert(0, object.owner);
                former.truncate(MOST_FORMER_OWNERS);
            }
            object.former_owners = former.into();
        }
        object.owner = wanted.owner;
        if object.armed
            && !self.touches.holds(wanted.owner.item)
            && let Some(scale) = wanted.scale()
        {
            self.touches.set_scale(id, scale);
        }
        let grew = !object.part.bounds.covers(wanted.part.bounds);
        if grew || whole {
            object.part.bounds = wanted.part.bounds;
        }
        grew
    }

    fn record_items(&mut self, scope: Option<&[ItemId]>, pairs: &[Pair]) {
        match scope {
            Some(items) => items
                .iter()
                .for_each(|item| self.page.items.remove_all(item.0)),
            None => self.page.items.clear(),
        }
        for &(id, wanted) in pairs {
            self.page.items.push(wanted.owner.item.0, id);
        }
    }
}
