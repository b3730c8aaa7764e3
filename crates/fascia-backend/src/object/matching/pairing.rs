//! Which existing object should become which wanted part.
//!
//! [`cheapest_pairs`] runs passes from the cheapest match to the dearest. Each pairs only what is left:
//!
//! 1. A part keeps the object that it had, or takes one from the cache that it had before.
//! 2. It takes an object that looks right and is in place, or is one common move away.
//! 3. It takes any object that can be given its look.
//! 4. Items that arrive take over the objects of items that leave, where that pays.

use core::hash::BuildHasher;

use fascia_display::{DisplayList, ItemId, Point};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, FxBuildHasher, HashMap, HashSet, linked};

use crate::object::capabilities::draws;
use crate::object::id_set::IdSet;
use crate::object::lower::{Body, ObjectPart, Tracks, WantedPart};
use crate::object::shadow::{MOST_LOOKS, Objects, Page, Shadow, ShadowObject};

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

/// From this many new labels on buttons at once, as on a keyboard, the old buttons are kept.
const MANY_LABELS: usize = 8;

/// For each wanted part, the object that will show it, if any can.
pub type Pairs = Vec<Option<u16>>;
/// A part with its object.
pub type Pair<'a> = (u16, &'a WantedPart<'a>);

/// What must be equal in an object and a part.
#[derive(Clone, Copy)]
enum Likeness {
    /// The look, and the place once the object is moved by so much.
    Place(Point),
    Look,
    /// The look but for the text.
    Style,
}

struct Pairing<'a> {
    shadow: &'a Shadow,
    objects: &'a Objects,
    wanted: &'a [WantedPart<'a>],
    /// The objects that the passes may hand to any part.
    pool: &'a [u16],
    pairs: Pairs,
    taken: IdSet,
    /// Whether the passes leave out the parts of items that have no objects yet.
    spares_arrivals: bool,
}

/// Pairs parts with objects among `old` and in the cache so that little has to be sent, now and
/// when things return. Identity is only a first guess: any object that takes no touches may serve
/// any item. With `many_relabelled`, a button with a new label is another button.
pub fn cheapest_pairs(
    shadow: &Shadow,
    list: &DisplayList,
    wanted: &[WantedPart],
    old: &[u16],
    many_relabelled: bool,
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
        taken: IdSet::default(),
        spares_arrivals: true,
    };
    let is_relabelled = |object: &ShadowObject, wanted: &WantedPart| {
        object.part.look != wanted.part.look && shadow.prefers_twin(wanted, many_relabelled)
    };
    // A series keeps its identity while its pieces move through it.
    pairing.by_identity(&|object, wanted| {
        !is_free_to_reuse(object) && !is_relabelled(object, wanted)
            || object.feed.is_bound()
            || object.part.look == wanted.part.look && !wanted.is_series()
    });
    if !pairing.pairs.contains(&None) {
        return pairing.pairs;
    }
    pairing.by_former_look();
    pairing.by_place();
    if draws(Feature::Chart) {
        pairing.by_growth();
    }
    pairing.by_identity(&|object, wanted| !is_relabelled(object, wanted));
    if !pairing.pairs.contains(&None) {
        return pairing.pairs;
    }
    pairing.by_look();
    pairing.spares_arrivals = false;
    pairing.hand_over(list);
    if draws(Feature::Pictures) {
        pairing.by_spare_picture();
    }
    pairing.pairs
}

/// Pairs only the items that have not changed at all.
pub fn unchanged_pairs(objects: &Objects, page: &Page, wanted: &[WantedPart]) -> Pairs {
    let mut pairs = Vec::with_capacity(wanted.len());
    for parts in wanted.chunk_by(|a, b| a.owner.item == b.owner.item) {
        let ids = page.objects_of(parts[0].owner.item);
        let same = |(&id, wanted): (&u16, &WantedPart)| {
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
    /// The objects that the patch may use or delete, as nearly as possible in the list's order.
    pub fn old_objects(&self, list: &DisplayList, scope: Option<&[ItemId]>) -> Vec<u16> {
        let mut gone: Vec<ItemId> = Vec::new();
        if scope.is_none() {
            gone.extend(
                self.page
                    .items
                    .keys()
                    .map(ItemId)
                    .filter(|&item| list.get(item).is_none()),
            );
            gone.stable_sort();
        }
        let mut ids = Vec::new();
        for &item in scope.unwrap_or(list.order()).iter().chain(&gone) {
            ids.extend_from_slice(self.page.objects_of(item));
        }
        ids
    }

    /// The pairs for the parts of `items`, if it is plain that [`cheapest_pairs`] would leave each
    /// with its object, and that these get no more than new styles, texts or values.
    pub fn pairs_in_place<'a>(
        &self,
        items: &[ItemId],
        wanted: &'a [WantedPart<'a>],
    ) -> Option<Vec<Pair<'a>>> {
        let (mut pairs, mut open) = (Vec::with_capacity(wanted.len()), 0);
        for wanted in wanted {
            let id = self.page.object_of(wanted.owner, &self.objects)?;
            let (object, new) = (&self.objects[id], &wanted.part);
            let rests =
                object.is_still() && wanted.motions.is_empty() && object.part.pose() == new.pose();
            let is_known = !object.unknown.position && !object.unknown.opacity;
            let is_plain = is_free_to_reuse(object) && !new.control && !wanted.is_series();
            if !(rests
                && is_known
                && is_plain
                && object
                    .part
                    .look
                    .can_become(&new.look, self.capabilities.restyling))
            {
                return None;
            }
            // Two such parts might swap their objects, and one might find its look in the cache.
            if !object.feed.is_bound() && object.part.look != new.look {
                open += 1;
                if open > 1 || !self.cache.objects_of(wanted.owner.item).is_empty() {
                    return None;
                }
            }
            pairs.push((id, wanted));
        }
        let count: usize = items
            .iter()
            .map(|&item| self.page.objects_of(item).len())
            .sum();
        (count == pairs.len()).then_some(pairs)
    }

    /// Whether many buttons get new labels at once.
    pub fn relabels_many(&self, wanted: &[WantedPart]) -> bool {
        let relabelled = wanted.iter().filter(|wanted| {
            wanted.part.look.body.is_button()
                && (self.page.object_of(wanted.owner, &self.objects))
                    .is_some_and(|id| self.objects[id].part.look.text != wanted.part.look.text)
        });
        relabelled.count() >= MANY_LABELS
    }

    /// Whether a button with a new label should be another object, so that the old one can return.
    pub fn prefers_twin(&self, wanted: &WantedPart, many_relabelled: bool) -> bool {
        let is_twin = |id: u16| self.objects[id].part.look == wanted.part.look;
        // So many looks of a part are not likely to recur.
        let has_many_looks = || self.looks_of(wanted.owner).count() >= MOST_LOOKS;
        wanted.part.look.body.is_button()
            && (many_relabelled && !has_many_looks() || self.looks_of(wanted.owner).any(is_twin))
    }
}

impl<'a> Pairing<'a> {
    /// Offers each open part the object that `find` names, if that can show it.
    fn offer(&mut self, find: &dyn Fn(&Self, &'a WantedPart<'a>) -> Option<u16>) {
        for (index, wanted) in self.wanted.iter().enumerate() {
            if self.pairs[index].is_none()
                && let Some(id) = find(self, wanted)
                && self.taken.insert(id)
            {
                self.pairs[index] = Some(id);
            }
        }
    }

    fn by_identity(&mut self, accept: &dyn Fn(&ShadowObject, &WantedPart) -> bool) {
        self.offer(&|this, wanted| {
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
        self.offer(&|this, wanted| {
            // The pieces of a series that stays are paired by their places.
            if wanted.is_series() && !this.is_arriving(wanted) {
                return None;
            }
            let usable = || {
                let looks = this.shadow.looks_of(wanted.owner).rev();
                looks.filter(|&id| !this.taken.contains(id) && this.can_show(id, wanted))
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
            self.by_likeness(Likeness::Place(shift));
        }
        self.by_likeness(Likeness::Place(Point::default()));
    }

    /// Pairs what has the right look, or can be given it.
    fn by_look(&mut self) {
        self.by_likeness(Likeness::Look);
        self.by_likeness(Likeness::Style);
    }

    /// Pairs the last piece of a series with a piece that begins with the same points.
    fn by_growth(&mut self) {
        self.offer(&|this, wanted| {
            let is_still = wanted.is_series() && wanted.motions.is_empty();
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
            (this.shadow.capabilities.appending && is_still && grows && is_plain).then_some(id)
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
        let is_worth_it = !self.shadow.capabilities.cache || finds_shifts() && self.scrolls();
        self.by_place();
        self.by_look();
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
                self.taken.remove(id);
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
            if let Some(object) = object.filter(|object| object.cached.is_none())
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
        self.offer(&|this, wanted| {
            let Body::Picture(picture) = &wanted.part.look.body else {
                return None;
            };
            this.objects
                .showing(picture)
                .iter()
                .copied()
                .take(64)
                .find(|&id| {
                    let ShadowObject { cached, group, .. } = &this.objects[id];
                    cached.is_some_and(|cached| !cached.departed)
                        && group.is_none()
                        && !this.taken.contains(id)
                })
        });
    }

    /// Pairs what is left wherever it is alike. Hashes tell that, as a wrong guess costs only bytes.
    fn by_likeness(&mut self, likeness: Likeness) {
        if self.open().next().is_none() {
            return;
        }
        let mut spare: Vec<(u64, u16)> = Vec::new();
        for id in self.spare() {
            spare.push((likeness.hash(&self.objects[id].part, true), id));
        }
        spare.stable_sort_by_key(|&(hash, _)| hash);
        self.offer(&|this, wanted| {
            let own = this
                .takes_part(wanted)
                .then(|| likeness.hash(&wanted.part, false))?;
            // Objects that are alike are taken in their order.
            let is_passed =
                |&(hash, id): &(u64, u16)| hash < own || hash == own && this.taken.contains(id);
            let &(hash, id) = spare.get(spare.partition_point(is_passed))?;
            (hash == own && this.can_show(id, wanted)).then_some(id)
        });
    }

    /// The one move that would bring the most bytes' worth of spare objects to where their
    /// look is wanted, if that pays.
    fn best_shift(&self) -> Option<Point> {
        if !finds_shifts() || self.pool.is_empty() {
            return None;
        }
        let spare: Vec<&ObjectPart> = self.spare().map(|id| &self.objects[id].part).collect();
        let mut gains: HashMap<Point, usize> = HashMap::default();
        for (index, wanted) in self.open().enumerate() {
            let near = spare
                .iter()
                .skip(index.saturating_sub(SHIFT_REACH))
                .take(2 * SHIFT_REACH);
            for part in
                near.filter(|part| !part.look.body.is_instrument() && part.look == wanted.part.look)
            {
                *gains.entry(wanted.part.at - part.at).or_default() += part.look.cost() - 3;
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
    fn open(&self) -> impl Iterator<Item = &'a WantedPart<'a>> {
        let open = self.wanted.iter().zip(&self.pairs);
        open.filter(|(wanted, pair)| pair.is_none() && self.takes_part(wanted))
            .map(|(wanted, _)| wanted)
    }

    fn spare(&self) -> impl Iterator<Item = u16> {
        let is_spare = |id: &u16| !self.taken.contains(*id) && is_free_to_reuse(&self.objects[*id]);
        self.pool.iter().copied().filter(is_spare)
    }

    fn takes_part(&self, wanted: &WantedPart) -> bool {
        !(wanted.part.control || self.spares_arrivals && self.is_arriving(wanted))
    }

    fn is_arriving(&self, wanted: &WantedPart) -> bool {
        self.shadow.page.objects_of(wanted.owner.item).is_empty()
    }

    fn can_show(&self, id: u16, wanted: &WantedPart) -> bool {
        let (object, new) = (&self.objects[id], &wanted.part);
        // It is not known whether a bar that follows a register can glide, or be dragged.
        let moves_freely =
            || new.look.body.is_instrument() && (new.control || Tracks::of(wanted).value.is_some());
        (object.part.look).can_become(&new.look, self.shadow.capabilities.restyling)
            && !(object.feed.is_bound() && moves_freely())
            && (object.owner.item == wanted.owner.item || !object.armed && !new.control)
    }
}

impl Likeness {
    fn hash(self, part: &ObjectPart, is_old: bool) -> u64 {
        let (text, at) = match self {
            Self::Place(shift) if is_old => (&*part.look.text, part.at + shift),
            Self::Place(_) => (&*part.look.text, part.at),
            Self::Look => (&*part.look.text, Point::default()),
            Self::Style => ("", Point::default()),
        };
        FxBuildHasher.hash_one((&part.look.body, &part.look.style, text, at))
    }
}

/// Whether there is the code for rows or points that shift. Only lists and charts have them.
#[inline(always)]
fn finds_shifts() -> bool {
    linked(Feature::For) || linked(Feature::List) || draws(Feature::Chart)
}

/// A control keeps its item, so that a late reply is never credited to another.
fn is_free_to_reuse(object: &ShadowObject) -> bool {
    !object.armed && object.group.is_none()
}
