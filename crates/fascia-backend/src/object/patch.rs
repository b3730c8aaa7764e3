//! One patch: from the objects that are there to the parts that are wanted.

use fascia_display::{DisplayList, ItemId, Shape};
use fascia_portable::HashSet;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::object;

use super::objects::FIRST_LONG_ID;
use super::pairing::{self, Pairs};
use super::part::{Body, Owner, Wanted};
use super::shadow::Shadow;
use super::stack::SMALL_PAGE;

/// The bytes that a long id must have wasted before its text is placed again under a short one.
const WORTH_PROMOTING: usize = 50;
/// From this many new labels on buttons at once, as on a keyboard, the old buttons are kept.
const LAYER: usize = 8;
/// How many of its former parts an object can be found by.
const MOST_FORMER_OWNERS: usize = 4;

/// How to patch.
#[derive(Clone, Copy)]
pub struct Manner {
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
        mut wanted: Vec<Wanted>,
        manner: Manner,
    ) -> Result<(), Obstacle> {
        let whole = scope.is_none();
        let old = self.old_objects(list, scope);
        let caches = manner.edits && self.means.cache;
        let layered = caches && self.changes_layer(&wanted);
        self.spare_held_object(&mut wanted, layered);
        let mut pairs = if manner.edits {
            pairing::cheapest(self, list, &wanted, &old, layered)
        } else {
            pairing::unchanged(&self.objects, &self.page, &wanted)
        };
        let mut broken = Vec::new();
        if whole {
            broken = self.break_up_groups(&wanted, &mut pairs);
        } else if self.involves_groups(&wanted, &pairs, &old) {
            return Err(Obstacle::NeedsWholePage);
        }
        let promoted = self.promote(&wanted, &mut pairs);
        let is_stowed =
            |pair: &&Option<u16>| pair.is_some_and(|id| self.objects[id].stowed.is_some());
        let overlay = pairs.iter().rev().take_while(is_stowed).count();
        let reassigned = wanted.iter().zip(&pairs).any(|(wanted, pair)| {
            is_stowed(&pair) || pair.is_some_and(|id| self.objects[id].owner != wanted.owner)
        });
        if reassigned {
            pairs.iter().flatten().for_each(|&id| self.unstow(id));
        }
        let reshaped = !whole && manner.edits && self.reshape(&wanted, &mut pairs);
        let (vacated, stowed) = self.retire(list, &old, &wanted, &pairs, broken, caches);
        let new = || wanted.iter().zip(&pairs).filter(|(_, pair)| pair.is_none());
        if !stowed.is_empty() || pairs.contains(&None) {
            let weight = new().map(|(wanted, _)| wanted.part.look.body.weight());
            self.make_room(new().count(), weight.sum());
        }
        let restyled = self.release_old_styles(&wanted, &pairs);
        let first_use = self.frame.commands.len();

        let missing = pairs.contains(&None);
        if missing {
            self.assign_ids(
                &wanted,
                &mut pairs,
                &promoted,
                list.order().len() >= FIRST_LONG_ID.into(),
            );
        }
        let pairs: Vec<(u16, &Wanted)> = pairs
            .iter()
            .zip(&wanted)
            .filter_map(|(id, wanted)| Some(((*id)?, wanted)))
            .collect();
        self.roll_lines(&pairs);
        let mut placed = Vec::new();
        let mut grew = reshaped;
        for &(id, wanted) in &pairs {
            if self.objects.is_free(id) {
                self.place(id, wanted, manner.binds);
                placed.push(id);
            } else {
                grew |= self.adopt(id, wanted, whole);
            }
        }
        self.move_away(stowed.iter().copied());
        self.arm(&pairs);
        self.restyle(restyled);
        self.set_contents(&pairs);
        let gathered = whole && self.gather_convoys(&pairs);
        let grouped = self.set_motions(&pairs, whole) || gathered;
        self.extend_lines(&pairs);
        if whole && pairs.len() == wanted.len() {
            self.raise_overlay(&pairs, overlay);
        }
        let (writes, registers) = self.registers.flush();
        self.frame.commands.splice(first_use..first_use, writes);
        self.frame.journal.registers.extend(registers);

        let rearranged = whole || reassigned || grouped || reshaped || !stowed.is_empty();
        if rearranged || missing || !vacated.is_empty() {
            self.record_items(scope, &pairs);
            match self.refills(&vacated, &placed).filter(|_| !rearranged) {
                Some(refills) => self.refill_layers(refills),
                None => self.restack(list, manner.exact_layers),
            }
        } else if grew && !self.page.ordered {
            self.restack(list, manner.exact_layers);
        }
        if pairs.len() < wanted.len() {
            Err(Obstacle::OutOfIds)
        } else {
            Ok(())
        }
    }

    /// The objects that the patch may use or delete, as nearly as possible in the list's order.
    fn old_objects(&self, list: &DisplayList, scope: Option<&[ItemId]>) -> Vec<u16> {
        let mut gone: Vec<ItemId> = Vec::new();
        if scope.is_none() {
            gone.extend(
                self.page
                    .items
                    .keys()
                    .filter(|&&item| list.get(item).is_none()),
            );
            gone.sort_unstable();
        }
        let items = scope.unwrap_or(list.order()).iter().chain(&gone);
        items
            .flat_map(|&item| self.page.objects_of(item))
            .copied()
            .collect()
    }

    /// Whether many buttons get new labels at once.
    fn changes_layer(&self, wanted: &[Wanted]) -> bool {
        let relabelled = wanted.iter().filter(|wanted| {
            wanted.part.look.body.is_button()
                && (self.page.object_of(wanted.owner, &self.objects))
                    .is_some_and(|id| self.objects[id].part.look.text != wanted.part.look.text)
        });
        relabelled.count() >= LAYER
    }

    /// A control under a finger stays the same object, and enabled, until the release, which would
    /// otherwise be lost. It takes only the changes that commands can make to it.
    fn spare_held_object(&self, wanted: &mut [Wanted], layered: bool) {
        for wanted in wanted
            .iter_mut()
            .filter(|wanted| self.touches.holds(wanted.owner.item))
        {
            let Some(id) = self.page.object_of(wanted.owner, &self.objects) else {
                continue;
            };
            let old = &self.objects[id].part;
            let kind = core::mem::discriminant;
            if !old.live || kind(&old.look.body) != kind(&wanted.part.look.body) {
                continue;
            }
            if self.prefers_twin(wanted, layered) {
                wanted.part.look.text.clone_from(&old.look.text);
            }
            let new = &mut wanted.part;
            (new.look.body, new.look.style) = (old.look.body.clone(), old.look.style.clone());
            (new.bounds, new.live) = (new.bounds.union(old.bounds), true);
            if new.scale.is_some() {
                (new.scale, new.value) = (old.scale, old.value);
            }
        }
    }

    /// Places plain shapes that have changed again under their ids, which spares deleting them.
    /// Returns whether it did.
    fn reshape(&mut self, wanted: &[Wanted], pairs: &mut Pairs) -> bool {
        if !self.means.layers || self.page.items.len() > SMALL_PAGE {
            return false;
        }
        let mut reshaped = false;
        for (index, wanted) in wanted.iter().enumerate() {
            if pairs[index].is_none()
                && !matches!(wanted.item.shape, Shape::Series(_))
                && let Some(id) = self.page.object_of(wanted.owner, &self.objects)
                && !pairs.contains(&Some(id))
                && self.place_again(id, wanted)
            {
                (pairs[index], reshaped) = (Some(id), true);
            }
        }
        reshaped
    }

    /// Unpairs the texts whose long ids have wasted enough. Returns their indices and new ids.
    fn promote(&self, wanted: &[Wanted], pairs: &mut Pairs) -> Vec<(usize, u16)> {
        let changes = |(wanted, pair): &(&Wanted, &Option<u16>)| {
            pair.is_some_and(|id| {
                (&self.objects[id].part.look.text, self.objects[id].part.at)
                    != (&wanted.part.look.text, wanted.part.at)
            })
        };
        let due = |id: u16| {
            let object = &self.objects[id];
            let plain =
                object.group.is_none() && !object.feed.is_bound() && object.playing.run.is_none();
            object.id_waste >= WORTH_PROMOTING
                && id >= FIRST_LONG_ID
                && plain
                && matches!(object.part.look.body, Body::Text(_))
        };
        let busy: Vec<usize> = (0..pairs.len())
            .filter(|&index| pairs[index].is_some_and(due))
            .collect();
        // A lone change stays one short command.
        if busy.is_empty() || wanted.iter().zip(&*pairs).filter(changes).count() < 2 {
            return Vec::new();
        }
        // The last short id is left for a group.
        let short = self
            .objects
            .free_ids(1)
            .take_while(|&id| id < FIRST_LONG_ID - 1);
        let promoted: Vec<(usize, u16)> = busy.into_iter().zip(short).collect();
        promoted.iter().for_each(|&(index, _)| pairs[index] = None);
        promoted
    }

    /// Deletes the `broken` groups, and stows or deletes each old object that has no part. Returns
    /// the owner and layer of each that it deleted, and those that it stowed.
    fn retire(
        &mut self,
        list: &DisplayList,
        old: &[u16],
        wanted: &[Wanted],
        pairs: &Pairs,
        broken: Vec<u16>,
        caches: bool,
    ) -> (Vec<(Owner, usize)>, Vec<u16>) {
        let is_same = |(&id, pair): (&u16, &Option<u16>)| *pair == Some(id);
        if broken.is_empty() && old.len() == pairs.len() && old.iter().zip(pairs).all(is_same) {
            return Default::default();
        }
        let kept: HashSet<u16> = pairs.iter().flatten().copied().collect();
        let unpaired: Vec<u16> = (old.iter().copied())
            .filter(|id| !kept.contains(id))
            .collect();
        let groups: HashSet<u16> = (kept.iter().filter(|_| !unpaired.is_empty()))
            .filter_map(|&id| self.objects[id].group)
            .collect();
        let item = |id: u16| list.get(self.objects[id].owner.item);
        let arrives =
            (wanted.iter()).any(|wanted| self.page.objects_of(wanted.owner.item).is_empty());
        let turns_over = arrives || unpaired.iter().any(|&id| item(id).is_none());
        let (mut doomed, mut vacated, mut stowed) = (broken.clone(), Vec::new(), Vec::new());
        for id in unpaired {
            let object = &self.objects[id];
            let may_return = match (item(id).map(|item| &item.shape), &object.part.look.body) {
                (None, _) => true,
                (Some(Shape::Series(_)), _) | (_, Body::Text(_)) => false,
                // A box that changes when something comes or goes changes back with it.
                (_, Body::Rectangle { .. } | Body::Line(_) | Body::Polygon(_)) => turns_over,
                _ => true,
            };
            let stays = match object.group {
                Some(group) if groups.contains(&group) => true,
                Some(group) => caches && item(id).is_none() && !broken.contains(&group),
                None => caches && may_return,
            };
            if stays {
                stowed.push((id, item(id).is_none()));
            } else {
                vacated.push((object.owner, object.layer));
                doomed.push(id);
            }
        }
        self.delete(doomed);
        stowed.retain(|&(id, _)| !self.objects.is_free(id));
        self.stow(&stowed);
        (vacated, stowed.into_iter().map(|(id, _)| id).collect())
    }

    /// Frees the styles that objects are about to leave, before any new one is needed.
    fn release_old_styles(&mut self, wanted: &[Wanted], pairs: &Pairs) -> Vec<u16> {
        let mut restyled = Vec::new();
        for (wanted, id) in wanted
            .iter()
            .zip(pairs)
            .filter_map(|(wanted, id)| Some((wanted, (*id)?)))
        {
            let object = &mut self.objects[id];
            if object.part.look.style != wanted.part.look.style {
                object.part.look.style = wanted.part.look.style.clone();
                self.styles.release(core::mem::take(&mut object.styles));
                restyled.push(id);
            }
        }
        restyled
    }

    fn restyle(&mut self, ids: Vec<u16>) {
        ids.iter().for_each(|&id| self.stop_color_change(id));
        let claim = |id: u16| {
            let object = &mut self.objects[id];
            object.styles =
                self.styles
                    .claim(&object.part.look.style, &self.metrics, &mut self.frame);
            (object.styles.numbers[0], id)
        };
        let numbers = ids.into_iter().map(claim).collect();
        self.set_for_each(numbers, object::set_style);
    }

    /// Hands an object to a part. Returns whether it may now overlap more than before.
    fn adopt(&mut self, id: u16, wanted: &Wanted, whole: bool) -> bool {
        let object = &mut self.objects[id];
        if object.owner.item != wanted.owner.item {
            let former = &mut object.former_owners;
            former.retain(|owner| ![object.owner.item, wanted.owner.item].contains(&owner.item));
            if whole {
                former.insert(0, object.owner);
                former.truncate(MOST_FORMER_OWNERS);
            }
        }
        object.owner = wanted.owner;
        if object.part.scale != wanted.part.scale {
            object.part.scale = wanted.part.scale;
            if object.armed {
                self.touches.register(id, wanted.owner.item, &object.part);
            }
        }
        let grew = !object.part.bounds.covers(wanted.part.bounds);
        if grew || whole {
            object.part.bounds = wanted.part.bounds;
        }
        grew
    }

    fn record_items(&mut self, scope: Option<&[ItemId]>, pairs: &[(u16, &Wanted)]) {
        match scope {
            Some(items) => items
                .iter()
                .for_each(|item| _ = self.page.items.remove(item)),
            None => self.page.items.clear(),
        }
        for &(id, wanted) in pairs {
            self.page
                .items
                .entry(wanted.owner.item)
                .or_default()
                .push(id);
        }
    }

    /// On a large page, the layer for each new object if each just takes the place of an old one.
    /// That spares a pass over the page.
    fn refills(&self, vacated: &[(Owner, usize)], placed: &[u16]) -> Option<Vec<(usize, u16)>> {
        if !(self.page.ordered && self.means.layers && self.means.controls)
            || self.page.items.len() <= SMALL_PAGE
            || vacated.len() != placed.len()
        {
            return None;
        }
        let refill = |(&(owner, layer), &id): (&(Owner, usize), &u16)| {
            (self.objects[id].owner == owner).then_some((layer, id))
        };
        vacated.iter().zip(placed).map(refill).collect()
    }
}
