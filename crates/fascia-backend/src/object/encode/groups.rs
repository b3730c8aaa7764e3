//! Making groups, which let one animation move or fade many objects.

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ids, object};

use crate::object::lower::{Appearance, Body, ObjectPart, ObjectStyle, Pose, Tracks};
use crate::object::matching::Pair;
use crate::object::shadow::{Claim, LAST_ID, SMALL_PAGE, Shadow, ShadowObject};

/// From this many changes of layer on, making a group is shorter.
const WORTH_GROUPING: usize = 3;

impl Shadow {
    /// Notes that the members of a group go where it goes.
    pub fn carry_members(&mut self, group: u16, by: Point) {
        for index in 0..self.objects[group].members.len() {
            let member = self.objects[group].members[index];
            self.objects[member].part.at = self.objects[member].part.at + by;
        }
    }

    /// Puts the `count` uppermost objects on top as a group, if they return from the cache to lie
    /// beneath much that came since. `pairs` is the whole page.
    pub fn raise_overlay(&mut self, pairs: &[Pair], count: usize) {
        if count < WORTH_GROUPING || pairs.len() > SMALL_PAGE {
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
        let group = self.objects.next_free(1).filter(|_| pays);
        if let Some(group) = group {
            self.form_group(group, overlay.iter().map(|&(id, _)| id).collect());
        }
    }

    /// Groups each new convoy ahead of its first motion, unless that motion can do so cheaply.
    /// `pairs` is the whole page. Returns whether it made a group.
    pub fn gather_convoys(&mut self, pairs: &[Pair]) -> bool {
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
                    && object.playing().run.is_none()
            };
            if leader.item.convoy.is_none() || members.len() < 2 || !members.iter().all(is_ready) {
                continue;
            }
            let ids: Vec<u16> = members.iter().map(|&(id, _)| id).collect();
            let is_cheap = opacity == 100 && ids.windows(2).all(|pair| pair[0] + 1 == pair[1]);
            let Some(group) = self.objects.next_free(1).filter(|_| !is_cheap) else {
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
            .push_for(&Ids::exactly(members.iter().copied()), &|ids| {
                object::group(id, ids)
            });
        self.frame.journal.objects.push(id);
        members
            .iter()
            .for_each(|&member| self.objects[member].group = Some(id));
        let part = ObjectPart {
            look: Appearance {
                body: Body::Group,
                style: ObjectStyle::None,
                text: Box::default(),
            },
            at: Point::default(),
            opacity: 100,
            value: 0,
            numerals: Box::default(),
            control: false,
            live: false,
            bounds: Rect::default(),
        };
        let mut group = Box::new(ShadowObject::new(
            self.objects[members[0]].owner,
            part,
            Claim::default(),
        ));
        group.members = members.into();
        self.add(id, group);
    }
}
