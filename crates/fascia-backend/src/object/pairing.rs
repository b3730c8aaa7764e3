//! Which existing object should become which wanted part.

use core::hash::Hash;

use fascia_display::{DisplayList, Point, Shape};
use fascia_portable::prelude::*;
use fascia_portable::{HashMap, HashSet};

use super::animation::Tracks;
use super::objects::{Object, Objects};
use super::page::Page;
use super::part::{Body, Part, Wanted, difference, sum};
use super::shadow::Shadow;

/// How many parts a list may shift by and still be recognised by its content.
const SHIFT_REACH: usize = 16;
/// About what it costs to shift rows and to carry round the one that left.
const SHIFT_COST: usize = 30;
/// About what it costs to move one object.
const MOVE_COST: usize = 14;
/// What arrives takes over the objects of what leaves if that costs no more than this, which is
/// about the price of swapping them through the cache, and leaves no more than so many over.
const SWAP_COST: usize = 40;
const MOST_LEFT_OVER: usize = 2;

/// For each wanted part, the object that will show it, if any can.
pub type Pairs = Vec<Option<u16>>;

struct Pairing<'a> {
    shadow: &'a Shadow,
    objects: &'a Objects,
    wanted: &'a [Wanted<'a>],
    /// The objects that the passes may hand to any part.
    pool: &'a [u16],
    pairs: Pairs,
    taken: HashSet<u16>,
    /// Whether the passes leave out the parts of items that have no objects yet.
    spares_arrivals: bool,
}

/// Pairs parts with objects among `old` and in the cache so that little has to be sent, now and
/// when things return. Identity is only a first guess: any object that takes no touches may serve
/// any item. With `layered`, a button with a new label is another button.
pub fn cheapest(
    shadow: &Shadow,
    list: &DisplayList,
    wanted: &[Wanted],
    old: &[u16],
    layered: bool,
) -> Pairs {
    if old.is_empty() && shadow.cache.is_empty() {
        return vec![None; wanted.len()];
    }
    let mut pairing = Pairing {
        shadow,
        objects: &shadow.objects,
        wanted,
        pool: old,
        pairs: vec![None; wanted.len()],
        taken: HashSet::with_capacity_and_hasher(old.len(), Default::default()),
        spares_arrivals: true,
    };
    let is_relabelled = |object: &Object, wanted: &Wanted| {
        object.part.look != wanted.part.look && shadow.prefers_twin(wanted, layered)
    };
    // A series keeps its identity while its pieces move through it.
    pairing.by_identity(|object, wanted| {
        !is_free_to_reuse(object) && !is_relabelled(object, wanted)
            || object.feed.is_bound()
            || object.part.look == wanted.part.look
                && !matches!(wanted.item.shape, Shape::Series(_))
    });
    if !pairing.pairs.contains(&None) {
        return pairing.pairs;
    }
    pairing.by_former_look();
    pairing.by_place();
    pairing.by_growth();
    pairing.by_identity(|object, wanted| !is_relabelled(object, wanted));
    pairing.by_likeness();
    pairing.spares_arrivals = false;
    pairing.hand_over(list);
    pairing.by_spare_picture();
    pairing.pairs
}

/// Pairs only the items that have not changed at all.
pub fn unchanged(objects: &Objects, page: &Page, wanted: &[Wanted]) -> Pairs {
    let mut pairs = Vec::with_capacity(wanted.len());
    for parts in wanted.chunk_by(|a, b| a.owner.item == b.owner.item) {
        let ids = page.objects_of(parts[0].owner.item);
        let same = |(&id, wanted): (&u16, &Wanted)| {
            let (old, new) = (&objects[id].part, &wanted.part);
            (&old.look, old.at, old.value, objects.opacity(id), old.live)
                == (&new.look, new.at, new.value, new.opacity, new.live)
        };
        let kept = ids.len() == parts.len() && ids.iter().zip(parts).all(same);
        pairs.extend((0..parts.len()).map(|index| kept.then(|| ids[index])));
    }
    pairs
}

impl Shadow {
    /// Whether a button with a new label should be another object, so that the old one can return.
    pub fn prefers_twin(&self, wanted: &Wanted, layered: bool) -> bool {
        let is_twin = |id: u16| self.objects[id].part.look == wanted.part.look;
        wanted.part.look.body.is_button()
            && (layered && !self.has_many_looks(wanted.owner)
                || self.looks_of(wanted.owner).any(is_twin))
    }
}

impl<'a> Pairing<'a> {
    /// Offers each open part the object that `find` names, if that can show it.
    fn offer(&mut self, mut find: impl FnMut(&Self, &'a Wanted<'a>) -> Option<u16>) {
        for (index, wanted) in self.wanted.iter().enumerate() {
            if self.pairs[index].is_none()
                && let Some(id) = find(self, wanted)
                && self.taken.insert(id)
            {
                self.pairs[index] = Some(id);
            }
        }
    }

    fn by_identity(&mut self, accept: impl Fn(&Object, &Wanted) -> bool) {
        self.offer(|this, wanted| {
            let id = this.shadow.page.object_of(wanted.owner, this.objects)?;
            (this.can_show(id, wanted) && accept(&this.objects[id], wanted)).then_some(id)
        });
    }

    /// Pairs parts with the objects in the cache that showed them before: as they were, or for an
    /// item that returns also with changes.
    fn by_former_look(&mut self) {
        if self.shadow.cache.is_empty() {
            return;
        }
        self.offer(|this, wanted| {
            // The pieces of a series that stays are paired by their places.
            if matches!(wanted.item.shape, Shape::Series(_)) && !this.is_arriving(wanted) {
                return None;
            }
            let usable = || {
                let looks = this.shadow.looks_of(wanted.owner).rev();
                looks.filter(|&id| !this.taken.contains(&id) && this.can_show(id, wanted))
            };
            let exact = usable().find(|&id| this.objects[id].part.look == wanted.part.look);
            exact.or_else(|| usable().next().filter(|_| this.is_arriving(wanted)))
        });
    }

    /// Pairs what looks right, and is in its place or one common move away from it.
    fn by_place(&mut self) {
        for _ in 0..4 {
            let Some(shift) = self.best_shift() else {
                break;
            };
            self.by_key(shift, |part, at| (&part.look, at));
        }
        self.by_key(Point::default(), |part, at| (&part.look, at));
    }

    /// Pairs what has the right look, or can be given it.
    fn by_likeness(&mut self) {
        self.by_key(Point::default(), |part, _| &part.look);
        self.by_key(Point::default(), |part, _| {
            (&part.look.body, &part.look.style)
        });
    }

    /// Pairs the last piece of a series with a piece that begins with the same points.
    fn by_growth(&mut self) {
        self.offer(|this, wanted| {
            let is_still =
                matches!(wanted.item.shape, Shape::Series(_)) && wanted.motions.is_empty();
            let &id = this.shadow.page.objects_of(wanted.owner.item).last()?;
            let (object, new) = (&this.objects[id], &wanted.part);
            let (Body::Line(start), Body::Line(whole)) = (&object.part.look.body, &new.look.body)
            else {
                return None;
            };
            let grows = whole.starts_with(start)
                && object.part.at.y == new.at.y
                && object.part.look.style == new.look.style;
            let is_plain = object.group.is_none() && !object.anchored;
            (this.shadow.means.appending && is_still && grows && is_plain).then_some(id)
        });
    }

    /// Hands the objects of the items that leave to those that arrive, if these are the rows of a
    /// list that scrolls, or next to the same. Otherwise both sets stay whole, to be swapped.
    fn hand_over(&mut self, list: &DisplayList) {
        let before = self.pairs.clone();
        if !before.contains(&None) || self.spare().next().is_none() {
            return;
        }
        // Without a cache there is nothing to keep the old objects for.
        let is_worth_it = !self.shadow.means.cache || self.scrolls();
        self.by_place();
        self.by_likeness();
        let handed = || (0..before.len()).filter(|&index| before[index].is_none());
        let (mut cost, mut open) = (0, 0);
        for (index, new) in handed().map(|index| (index, &self.wanted[index].part)) {
            let Some(old) = self.pairs[index].map(|id| &self.objects[id].part) else {
                open += usize::from(!new.control);
                continue;
            };
            cost += usize::from(old.at != new.at) * MOVE_COST;
            cost += usize::from(old.look != new.look) * new.look.cost();
        }
        let leaves = |&id: &u16| list.get(self.objects[id].owner.item).is_none();
        let left_over = open.max(self.spare().filter(leaves).count());
        if !is_worth_it && (cost > SWAP_COST || left_over > MOST_LEFT_OVER) {
            for id in handed().filter_map(|index| self.pairs[index]) {
                self.taken.remove(&id);
            }
            self.pairs = before;
        }
    }

    /// Whether objects that stay move into the places of some that leave, and out of the places
    /// of some that arrive.
    fn scrolls(&self) -> bool {
        let (mut left, mut entered) = (HashSet::default(), HashSet::default());
        for (wanted, pair) in self.wanted.iter().zip(&self.pairs) {
            let object = pair.map(|id| &self.objects[id]);
            if let Some(object) = object.filter(|object| object.stowed.is_none())
                && object.part.at != wanted.part.at
            {
                left.insert(object.part.at);
                entered.insert(wanted.part.at);
            }
        }
        (self.spare()).any(|id| entered.contains(&self.objects[id].part.at))
            && self.open().any(|wanted| left.contains(&wanted.part.at))
    }

    /// Pairs pictures with those in the cache that an item has given up for another. The picture
    /// of an item that left stays with it, and is copied.
    fn by_spare_picture(&mut self) {
        self.offer(|this, wanted| {
            let Body::Picture(picture) = &wanted.part.look.body else {
                return None;
            };
            this.objects.showing(picture).take(64).find(|&id| {
                let Object { stowed, group, .. } = &this.objects[id];
                stowed.is_some_and(|stowed| !stowed.departed)
                    && group.is_none()
                    && !this.taken.contains(&id)
            })
        });
    }

    /// Pairs what is left wherever the keys are equal, once the objects are moved by `shift`.
    fn by_key<K: Hash + Eq>(&mut self, shift: Point, key: impl Fn(&'a Part, Point) -> K) {
        if self.open().next().is_none() {
            return;
        }
        let mut spare: HashMap<K, Vec<u16>> = HashMap::default();
        for id in self.spare().rev() {
            let part = &self.objects[id].part;
            spare
                .entry(key(part, sum(part.at, shift)))
                .or_default()
                .push(id);
        }
        self.offer(|this, wanted| {
            let ids = spare.get_mut(&key(&wanted.part, wanted.part.at))?;
            ids.pop_if(|id| this.takes_part(wanted) && this.can_show(*id, wanted))
        });
    }

    /// The one move that would bring the most bytes' worth of spare objects to where their
    /// look is wanted, if that pays.
    fn best_shift(&self) -> Option<Point> {
        let spare: Vec<&Part> = self.spare().map(|id| &self.objects[id].part).collect();
        let mut gains: HashMap<Point, usize> = HashMap::default();
        for (index, wanted) in self.open().enumerate() {
            let near = spare
                .iter()
                .skip(index.saturating_sub(SHIFT_REACH))
                .take(2 * SHIFT_REACH);
            for part in near.filter(|part| part.scale.is_none() && part.look == wanted.part.look) {
                *gains
                    .entry(difference(wanted.part.at, part.at))
                    .or_default() += part.look.cost() - 3;
            }
        }
        let net = gains.into_iter().filter_map(|(shift, gain)| {
            let cost = if shift == Point::default() {
                0
            } else {
                SHIFT_COST
            };
            Some((gain.checked_sub(cost)?, shift.x, shift.y))
        });
        net.max().map(|(_, x, y)| Point::new(x, y))
    }

    /// The parts that the passes have yet to pair.
    fn open(&self) -> impl Iterator<Item = &'a Wanted<'a>> {
        let open = self.wanted.iter().zip(&self.pairs);
        open.filter(|(wanted, pair)| pair.is_none() && self.takes_part(wanted))
            .map(|(wanted, _)| wanted)
    }

    fn spare(&self) -> impl DoubleEndedIterator<Item = u16> {
        let is_spare = |id: &u16| !self.taken.contains(id) && is_free_to_reuse(&self.objects[*id]);
        self.pool.iter().copied().filter(is_spare)
    }

    fn takes_part(&self, wanted: &Wanted) -> bool {
        !(wanted.part.control || self.spares_arrivals && self.is_arriving(wanted))
    }

    fn is_arriving(&self, wanted: &Wanted) -> bool {
        self.shadow.page.objects_of(wanted.owner.item).is_empty()
    }

    fn can_show(&self, id: u16, wanted: &Wanted) -> bool {
        let (object, new) = (&self.objects[id], &wanted.part);
        // It is not known whether a bar that follows a register can glide, or be dragged.
        let moves_freely =
            || new.scale.is_some() && (new.control || Tracks::of(wanted).value.is_some());
        (object.part.look).can_become(&new.look, self.shadow.means.restyling)
            && !(object.feed.is_bound() && moves_freely())
            && (object.owner.item == wanted.owner.item || !object.armed && !new.control)
    }
}

/// A control keeps its item, so that a late reply is never credited to another.
fn is_free_to_reuse(object: &Object) -> bool {
    !object.armed && object.group.is_none()
}
