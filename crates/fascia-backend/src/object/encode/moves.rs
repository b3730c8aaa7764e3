//! Moving and fading many objects with few commands.

use fascia_display::Point;
use fascia_portable::prelude::*;
use fascia_wire::Encoded;
use fascia_wire::unitfts::{Ids, digits, object};

use crate::object::lower::{Body, Pose};
use crate::object::matching::Pair;
use crate::object::shadow::Shadow;

/// Objects are moved up by a multiple of this: the farthest that takes three figures.
const AWAY: i32 = 999;

/// How far an object has to go.
type Way = (Point, u16);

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
        let mut targets = Vec::new();
        for &(id, pose) in poses {
            if self.objects[id].part.at != pose.at || self.objects[id].unknown.position {
                targets.push((id, pose.at));
            }
        }
        if !targets.is_empty() {
            targets.stable_sort_by_key(|&(id, _)| id);
            targets.dedup_by_key(|&mut (id, _)| id);
            self.move_all(&targets);
        }
    }

    /// Moves the pieces of rolling lines. Their ids form fewer ranges before the new pieces are there.
    pub fn roll_lines(&mut self, pairs: &[Pair]) {
        let is_at_rest = |id| {
            (self.objects.get(id))
                .is_some_and(|old| old.group.is_none() && old.playing().run.is_none())
        };
        let rolling = pairs.iter().filter(|(id, wanted)| {
            wanted.item.rolls && wanted.motions.is_empty() && is_at_rest(*id)
        });
        let poses = Vec::from_iter(rolling.map(|(id, wanted)| (*id, wanted.part.pose())));
        self.set_places(&poses);
    }

    /// One command for each setting, for all the objects that get it.
    pub fn set_for_each(&mut self, mut settings: Vec<(u8, u16)>, command: fn(u8, &Ids) -> Encoded) {
        settings.stable_sort();
        for equal in settings.chunk_by(|a, b| a.0 == b.0) {
            let ids: Vec<u16> = equal.iter().map(|&(_, id)| id).collect();
            self.frame.journal.objects.extend_from_slice(&ids);
            self.frame
                .push_for(&self.objects.list(ids), &|ids| command(equal[0].0, ids));
        }
    }

    /// A pose in which an object is off the screen, even if it then `sinks` by so much.
    pub fn pose_away(&self, id: u16, sinks: i32) -> Pose {
        let pose = self.objects[id].part.pose();
        Pose {
            at: pose.at + Point::new(0, self.distance_off_screen(id, sinks)),
            ..pose
        }
    }

    /// How far up it must go for that.
    pub fn distance_off_screen(&self, id: u16, sinks: i32) -> i32 {
        let part = &self.objects[id].part;
        let short_by = self.screen.height + part.bounds.height + sinks - part.at.y;
        (short_by.max(0) + AWAY - 1) / AWAY * AWAY
    }

    /// `targets` is sorted by id.
    fn move_all(&mut self, targets: &[(u16, Point)]) {
        // The largest batch goes first, and may carry along others that must move anyway.
        let ways = self.ways(targets);
        let largest = ways.chunk_by(is_same_move).max_by_key(|batch| batch.len());
        if let Some(batch) = largest.filter(|batch| batch.len() > 1) {
            let ids = self.objects.list_across(ids_of(batch), &|id, object| {
                let moves = targets.binary_search_by_key(&id, |&(id, _)| id).is_ok();
                moves && !matches!(object.part.look.body, Body::Group)
            });
            self.move_by(batch[0].0, &ids);
        }
        let cost = |at: Point| digits(at.x) + digits(at.y);
        for batch in self.ways(targets).chunk_by(is_same_move) {
            let (by, id) = batch[0];
            let (object, target) = (&self.objects[id], self.objects[id].part.at + by);
            if batch.len() == 1 && object.takes_absolute_moves() && cost(target) <= cost(by) {
                self.move_to(id, target);
            } else {
                self.move_by(by, &self.objects.list(ids_of(batch)));
            }
        }
        for &(id, target) in targets {
            self.frame.journal.moved.push(id);
            if self.objects[id].unknown.position {
                self.move_to(id, target);
            }
        }
    }

    /// The objects whose place is known, sorted by how far they still have to go.
    fn ways(&self, targets: &[(u16, Point)]) -> Vec<Way> {
        let mut ways = Vec::new();
        for &(id, target) in targets {
            let object = &self.objects[id];
            let by = target - object.part.at;
            if by != Point::default() && !object.unknown.position {
                ways.push((by, id));
            }
        }
        ways.stable_sort_by_key(|&(by, _)| (by.x, by.y));
        ways
    }

    fn move_by(&mut self, by: Point, ids: &Ids) {
        self.frame
            .push_for(ids, &|ids| object::move_by(by.x, by.y, ids));
        for &(first, last) in ids.ranges() {
            for id in first..last + 1 {
                if let Some(object) = self.objects.get_mut(id) {
                    object.part.at = object.part.at + by;
                    // An id inside a range costs nothing, and taking it out would split the range.
                    object.id_waste = if first == last {
                        object.id_waste.saturating_add(digits(id.into()) as u16 + 1)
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

/// Whether one command can move both.
fn is_same_move(a: &Way, b: &Way) -> bool {
    a.0 == b.0
}

fn ids_of(batch: &[Way]) -> Vec<u16> {
    batch.iter().map(|&(_, id)| id).collect()
}
