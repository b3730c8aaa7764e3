//! Which groups last.
//!
//! The panel cannot take an object out of a group. So a group lasts while those of its members
//! that show stay neighbours and move alike; otherwise it is deleted and they are placed again.

use fascia_portable::VecMap;
use fascia_portable::prelude::*;

use super::pairing::Pairs;
use crate::object::lower::{Tracks, WantedPart, move_alike};
use crate::object::shadow::{Shadow, ShadowObject};

/// How far a group may have travelled from where it was made.
const FARTHEST: i32 = 8000;

impl Shadow {
    /// Whether a change to some items involves their neighbours: it starts a common motion, or
    /// disturbs a group.
    pub fn involves_groups(&self, wanted: &[WantedPart], pairs: &Pairs, old: &[u16]) -> bool {
        let (mut starts, mut calm_members) = (0, 0);
        for (wanted, pair) in wanted.iter().zip(pairs) {
            let tracks = Tracks::of(wanted).shared();
            match pair.map(|id| (id, &self.objects[id])) {
                Some((
                    id,
                    &ShadowObject {
                        group: Some(group),
                        ref part,
                        cached,
                        ..
                    },
                )) => {
                    if cached.is_some() {
                        return true;
                    }
                    let same = (part.at, self.objects.opacity(id))
                        == (wanted.part.at, wanted.part.opacity);
                    calm_members += usize::from(
                        same && tracks.serials() == self.objects[group].playing().serials,
                    );
                }
                Some((_, object)) => starts += usize::from(tracks.are_new_to(object.playing())),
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
    pub fn break_up_groups(&self, wanted: &[WantedPart], pairs: &mut Pairs) -> Vec<u16> {
        let mut groups: VecMap<u16, Vec<usize>> = VecMap::new();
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
        groups.keys().copied().collect()
    }

    /// Whether a group can go on serving the parts at `indices`.
    fn group_lasts(
        &self,
        group: u16,
        indices: &[usize],
        wanted: &[WantedPart],
        pairs: &Pairs,
    ) -> bool {
        let ShadowObject { members, part, .. } = &self.objects[group];
        let (first, last) = (indices[0], indices[indices.len() - 1]);
        let mut unseen = members.iter();
        let in_order =
            (pairs[first..=last].iter()).all(|&pair| unseen.any(|&member| Some(member) == pair));
        // A convoy that replaces its first or last member is cheaper to move as one new group.
        let shown = members
            .iter()
            .filter(|&&id| self.objects[id].cached.is_none());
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
}
