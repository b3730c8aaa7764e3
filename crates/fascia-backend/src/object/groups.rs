//! Groups, which let one animation move or fade many objects.
//!
//! The panel cannot take an object out of a group. So a group lasts while those of its members
//! that show stay neighbours and move alike; otherwise it is deleted and they are placed again.

use alloc::collections::BTreeMap;

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ids, object};

use super::animation::Tracks;
use super::motion::Pair;
use super::moves::Pose;
use super::objects::{LAST_ID, Object, Objects};
use super::pairing::Pairs;
use super::part::{Body, Look, Part, Wanted, sum};
use super::shadow::Shadow;
use super::stack::SMALL_PAGE;
use super::style::Style;
use super::styles::Claim;

/// How far a group may have travelled from where it was made.
const FARTHEST: i32 = 8000;
/// From this many changes of layer on, making a group is shorter.
const WORTH_GROUPING: usize = 3;

impl Shadow {
    /// Whether a change to some items involves their neighbours: it starts a common motion, or
    /// disturbs a group.
    pub fn involves_groups(&self, wanted: &[Wanted], pairs: &Pairs, old: &[u16]) -> bool {
        let (mut starts, mut calm_members) = (0, 0);
        for (wanted, pair) in wanted.iter().zip(pairs) {
            let tracks = Tracks::of(wanted).shared();
            match pair.map(|id| (id, &self.objects[id])) {
                Some((
                    id,
                    &Object {
                        group: Some(group),
                        ref part,
                        stowed,
                        ..
                    },
                )) => {
                    if stowed.is_some() {
                        return true;
                    }
                    let same = (part.at, self.objects.opacity(id))
                        == (wanted.part.at, wanted.part.opacity);
                    calm_members += usize::from(
                        same && tracks.serials() == self.objects[group].playing.serials,
                    );
                }
                Some((_, object)) => starts += usize::from(tracks.are_new_to(&object.playing)),
                None => starts += usize::from(tracks != Tracks::default()),
            }
        }
        starts > 1
            || calm_members
                < old
                    .iter()
                    .filter(|&&id| self.objects[id].group.is_some())
                    .count()
    }

    /// Unpairs the members of each group that cannot last, and returns those groups. One with a
    /// finger on it lasts for that member alone. `wanted` is the whole page.
    pub fn break_up_groups(&self, wanted: &[Wanted], pairs: &mut Pairs) -> Vec<u16> {
        let mut groups: BTreeMap<u16, Vec<usize>> = BTreeMap::new();
        for (index, pair) in pairs.iter().enumerate() {
            if let Some(group) = pair.and_then(|id| self.objects[id].group) {
                groups.entry(group).or_default().push(index);
            }
        }
        groups.retain(|&group, indices| !self.group_lasts(group, indices, wanted, pairs));
        groups.retain(|_, indices| {
            let held = indices.iter().copied().find(|&index| {
                wanted[index].part.control && self.touches.holds(wanted[index].owner.item)
            });
            for &index in indices.iter().filter(|&&index| Some(index) != held) {
                pairs[index] = None;
            }
            held.is_none()
        });
        groups.into_keys().collect()
    }

    /// Whether a group can go on serving the parts at `indices`.
    fn group_lasts(&self, group: u16, indices: &[usize], wanted: &[Wanted], pairs: &Pairs) -> bool {
        let Object { members, part, .. } = &self.objects[group];
        let (first, last) = (indices[0], indices[indices.len() - 1]);
        let mut unseen = members.iter();
        let in_order =
            (pairs[first..=last].iter()).all(|&pair| unseen.any(|&member| Some(member) == pair));
        // A convoy that replaces its first or last member is cheaper to move as one new group.
        let shown = members
            .iter()
            .filter(|&&id| self.objects[id].stowed.is_none());
        let convoy = wanted[first].item.convoy;
        let is_newcomer = |index: usize| {
            pairs.get(index) == Some(&None)
                && convoy.is_some()
                && wanted[index].item.convoy == convoy
        };
        let replaces = shown.count() > indices.len()
            && (is_newcomer(first.wrapping_sub(1)) || is_newcomer(last + 1));
        in_order
            && !replaces
            && (wanted[first..=last].iter()).all(|other| move_alike(&wanted[first], other))
            && part.at.x.abs().max(part.at.y.abs()) < FARTHEST
    }

    /// Notes that the members of a group go where it goes.
    pub fn carry_members(&mut self, group: u16, by: Point) {
        for index in 0..self.objects[group].members.len() {
            let member = self.objects[group].members[index];
            self.objects[member].part.at = sum(self.objects[member].part.at, by);
        }
    }

    /// Puts the `count` uppermost objects on top as a group, if they return from the cache to lie
    /// beneath much that came since. `pairs` is the whole page.
    pub fn raise_overlay(&mut self, pairs: &[Pair], count: usize) {
        if !self.means.groups || count < WORTH_GROUPING || pairs.len() > SMALL_PAGE {
            return;
        }
        let (beneath, overlay) = pairs.split_at(pairs.len() - count);
        let is_plain =
            |&(id, wanted): &Pair| self.objects[id].group.is_none() && wanted.motions.is_empty();
        let covers = |&(lower, _): &Pair, &(upper, _): &Pair| {
            let (lower, upper) = (&self.objects[lower], &self.objects[upper]);
            let layer = lower
                .group
                .map_or(lower.layer, |group| self.objects[group].layer);
            layer > upper.layer && lower.part.bounds.intersects(upper.part.bounds)
        };
        let mut covering: Vec<u16> = (beneath.iter())
            .filter(|a| overlay.iter().any(|b| covers(a, b)))
            .map(|&(id, _)| self.objects[id].group.unwrap_or(id))
            .collect();
        covering.dedup();
        let covered = (overlay.iter()).filter(|b| beneath.iter().any(|a| covers(a, b)));
        let pays =
            overlay.iter().all(is_plain) && covering.len().min(covered.count()) >= WORTH_GROUPING;
        let group = self.objects.free_ids(1).next().filter(|_| pays);
        if let Some(group) = group {
            self.form_group(group, overlay.iter().map(|&(id, _)| id).collect());
        }
    }

    /// Groups each new convoy ahead of its first motion, unless that motion can do so cheaply.
    /// `pairs` is the whole page. Returns whether it made a group.
    pub fn gather_convoys(&mut self, pairs: &[Pair]) -> bool {
        if !self.means.groups {
            return false;
        }
        let mut gathered = false;
        for members in pairs.chunk_by(|a, b| a.1.item.convoy == b.1.item.convoy) {
            let leader = members[0].1;
            let opacity = leader.part.opacity;
            let is_ready = |&(id, wanted): &Pair| {
                let object = &self.objects[id];
                self.page.objects_of(wanted.owner.item).is_empty()
                    && Tracks::of(wanted).shared() == Tracks::default()
                    && wanted.part.opacity == opacity
                    && object.group.is_none()
                    && object.playing.run.is_none()
            };
            if leader.item.convoy.is_none() || members.len() < 2 || !members.iter().all(is_ready) {
                continue;
            }
            let ids: Vec<u16> = members.iter().map(|&(id, _)| id).collect();
            let is_cheap = opacity == 100 && ids.windows(2).all(|pair| pair[0] + 1 == pair[1]);
            let Some(group) = self.objects.free_ids(1).next().filter(|_| !is_cheap) else {
                continue;
            };
            // The members take their poses first, as they can be placed outright only now.
            let pose = |&(id, wanted): &Pair| {
                (
                    id,
                    Pose {
                        at: wanted.part.at,
                        opacity: 100,
                    },
                )
            };
            self.set_poses(&members.iter().map(pose).collect::<Vec<_>>());
            self.form_group(group, ids);
            self.set_poses(&[(
                group,
                Pose {
                    at: Point::default(),
                    opacity,
                },
            )]);
            gathered = true;
        }
        gathered
    }

    /// Makes a group on top from objects that are in none.
    pub fn form_group(&mut self, id: u16, members: Vec<u16>) {
        self.pin_layers();
        // It is not known whether a group stacks its members as listed or as they were.
        let layers = members
            .windows(2)
            .map(|pair| [0, 1].map(|side| self.objects[pair[side]].layer));
        let in_order = 1 + layers.take_while(|[lower, upper]| lower < upper).count();
        for &member in &members[in_order..] {
            self.frame.push(object::set_layer(LAST_ID, member));
        }
        self.frame
            .push_for(&Ids::exactly(members.iter().copied()), |ids| {
                object::group(id, ids)
            });
        self.frame.journal.objects.push(id);
        members
            .iter()
            .for_each(|&member| self.objects[member].group = Some(id));
        let part = Part {
            look: Look {
                body: Body::Group,
                style: Style::None,
                text: String::new(),
            },
            at: Point::default(),
            opacity: 100,
            value: 0,
            scale: None,
            control: false,
            live: false,
            bounds: Rect::default(),
        };
        let group = Object::new(self.objects[members[0]].owner, part, Claim::default());
        self.add(id, Object { members, ..group });
    }
}

impl Objects {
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

/// Whether one animation can serve both.
pub fn move_alike(a: &Wanted, b: &Wanted) -> bool {
    let tracks = Tracks::of(a).shared();
    tracks == Tracks::of(b).shared()
        && (tracks.opacity.is_none() || a.part.opacity == b.part.opacity)
}
