//! Moving and fading many objects with few commands.

use alloc::collections::BTreeMap;

use fascia_display::Point;
use fascia_portable::HashMap;
use fascia_portable::prelude::*;
use fascia_wire::Encoded;
use fascia_wire::unitfts::{Ids, digits, object};

use super::part::{Body, Wanted, difference, sum};
use super::shadow::Shadow;

/// Where an object is, and its own opacity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    pub at: Point,
    pub opacity: u8,
}

impl Shadow {
    /// Brings objects into their poses.
    pub fn set_poses(&mut self, poses: &[(u16, Pose)]) {
        self.set_places(poses);
        let mut opacities = Vec::new();
        for &(id, pose) in poses {
            let object = &mut self.objects[id];
            if object.part.opacity != pose.opacity || object.unknown.opacity {
                (object.part.opacity, object.unknown.opacity) = (pose.opacity, false);
                opacities.push((pose.opacity, id));
            }
        }
        self.set_for_each(opacities, object::set_opacity);
    }

    /// Brings objects to the places of their poses.
    pub fn set_places(&mut self, poses: &[(u16, Pose)]) {
        let is_elsewhere = |(id, pose): &&(u16, Pose)| {
            self.objects[*id].part.at != pose.at || self.objects[*id].unknown.position
        };
        let targets: HashMap<u16, Point> = (poses.iter().filter(is_elsewhere))
            .map(|&(id, pose)| (id, pose.at))
            .collect();
        if !targets.is_empty() {
            self.move_all(&targets);
        }
    }

    /// Moves the pieces of rolling lines. Their ids form fewer ranges before the new pieces are there.
    pub fn roll_lines(&mut self, pairs: &[(u16, &Wanted)]) {
        let is_at_rest = |id| {
            (self.objects.get(id))
                .is_some_and(|old| old.group.is_none() && old.playing.run.is_none())
        };
        let rolling = pairs.iter().filter(|(id, wanted)| {
            wanted.item.rolls && wanted.motions.is_empty() && is_at_rest(*id)
        });
        let poses = Vec::from_iter(rolling.map(|(id, wanted)| (*id, wanted.part.pose())));
        self.set_places(&poses);
    }

    /// One command for each setting, for all the objects that get it.
    pub fn set_for_each(&mut self, mut settings: Vec<(u8, u16)>, command: fn(u8, &Ids) -> Encoded) {
        settings.sort_unstable();
        for equal in settings.chunk_by(|a, b| a.0 == b.0) {
            let ids: Vec<u16> = equal.iter().map(|&(_, id)| id).collect();
            self.frame.journal.objects.extend(&ids);
            self.frame
                .push_for(&self.objects.list(ids), |ids| command(equal[0].0, ids));
        }
    }

    fn move_all(&mut self, targets: &HashMap<u16, Point>) {
        self.frame.journal.moved.extend(targets.keys());
        // The largest party goes first, and may carry along others that must move anyway.
        let parties = self.parties(targets);
        let largest = parties.iter().max_by_key(|(_, ids)| ids.len());
        if let Some((&by, ids)) = largest.filter(|(_, ids)| ids.len() > 1) {
            let ids = self.objects.list_across(ids.clone(), |id, object| {
                targets.contains_key(&id) && object.part.look.body != Body::Group
            });
            self.move_by(by, &ids);
        }
        for (by, ids) in self.parties(targets) {
            let cost = |x: i32, y: i32| digits(x) + digits(y);
            match ids[..] {
                [id] if self.objects[id].takes_absolute_moves()
                    && cost(targets[&id].x, targets[&id].y) <= cost(by[0], by[1]) =>
                {
                    self.move_to(id, targets[&id]);
                }
                _ => self.move_by(by, &self.objects.list(ids)),
            }
        }
        let mut lost: Vec<u16> = targets
            .keys()
            .copied()
            .filter(|&id| self.objects[id].unknown.position)
            .collect();
        lost.sort_unstable();
        for id in lost {
            self.move_to(id, targets[&id]);
        }
    }

    /// The objects whose place is known, by how far they still have to go.
    fn parties(&self, targets: &HashMap<u16, Point>) -> BTreeMap<[i32; 2], Vec<u16>> {
        let mut parties: BTreeMap<[i32; 2], Vec<u16>> = BTreeMap::new();
        for (&id, &target) in targets {
            let object = &self.objects[id];
            let by = difference(target, object.part.at);
            if by != Point::default() && !object.unknown.position {
                parties.entry([by.x, by.y]).or_default().push(id);
            }
        }
        parties.values_mut().for_each(|ids| ids.sort_unstable());
        parties
    }

    fn move_by(&mut self, [dx, dy]: [i32; 2], ids: &Ids) {
        self.frame.push_for(ids, |ids| object::move_by(dx, dy, ids));
        for &(first, last) in ids.ranges() {
            for id in first..=last {
                if let Some(object) = self.objects.get_mut(id) {
                    object.part.at = sum(object.part.at, Point::new(dx, dy));
                    // An id inside a range costs nothing, and taking it out would split the range.
                    object.id_waste = if first == last {
                        object.id_waste + digits(id.into()) + 1
                    } else {
                        0
                    };
                }
            }
        }
    }

    fn move_to(&mut self, id: u16, at: Point) {
        self.frame.push(object::move_to(at.x, at.y, &Ids::one(id)));
        let object = &mut self.objects[id];
        (object.part.at, object.unknown.position) = (at, false);
    }
}
