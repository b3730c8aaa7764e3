//! Ids for new objects. Short ids and unbroken ranges make later commands shorter.

use core::ops::Range;

use fascia_display::{Color, Shape};
use fascia_portable::Feature;
use fascia_portable::prelude::*;

use crate::object::capabilities::draws;
use crate::object::lower::{Body, WantedPart, most_pieces};
use crate::object::matching::Pairs;
use crate::object::shadow::{FIRST_LONG_ID, Shadow};

/// From this many new objects on, they get one run of ids, as they are likely to leave together.
const BATCH: usize = 3;
/// The bytes that a long id must have wasted before its text is placed again under a short one.
const WORTH_PROMOTING: u16 = 50;
/// The ids for busy texts, which leave the last short one for a group, and for what moves alone.
const BUSY_IDS: Range<u16> = 1..FIRST_LONG_ID - 1;
const SOLO_IDS: Range<u16> = 1..5;

impl Shadow {
    /// Unpairs the texts whose long ids have wasted enough. Returns their indices.
    pub fn promote(&self, wanted: &[WantedPart], pairs: &mut Pairs) -> Vec<usize> {
        let changes = |(wanted, pair): &(&WantedPart, &Option<u16>)| {
            pair.is_some_and(|id| {
                (&self.objects[id].part.look.text, self.objects[id].part.at)
                    != (&wanted.part.look.text, wanted.part.at)
            })
        };
        let due = |id: u16| {
            let object = &self.objects[id];
            let plain =
                object.group.is_none() && !object.feed.is_bound() && object.playing().run.is_none();
            object.id_waste >= WORTH_PROMOTING
                && id >= FIRST_LONG_ID
                && plain
                && matches!(object.part.look.body, Body::Text(_))
        };
        let mut busy: Vec<usize> = (0..pairs.len())
            .filter(|&index| pairs[index].is_some_and(due))
            .collect();
        // A lone change stays one short command.
        if busy.is_empty() || wanted.iter().zip(&*pairs).filter(changes).count() < 2 {
            return Vec::new();
        }
        busy.truncate(BUSY_IDS.filter(|&id| self.objects.is_free(id)).count());
        busy.iter().for_each(|&index| pairs[index] = None);
        busy
    }

    /// Finds an id for each part that has none, as far as they last. A part first tries the range
    /// that it prefers, if any. The rest get ids that rise with the layers, so that neighbours form
    /// ranges; areas and then the other controls come last, in ranges of their own.
    pub fn assign_ids(
        &mut self,
        wanted: &[WantedPart],
        pairs: &mut Pairs,
        promoted: &[usize],
        crowded: bool,
    ) {
        // A first screen mostly ends with a branch, whose controls then adjoin the rest of it.
        let is_first = self.objects.weight == 0;
        let mut lanes = draws(Feature::Chart).then(|| self.lanes(wanted));
        let mut open: Vec<(u8, usize, usize)> = Vec::new();
        for (at, pair) in pairs.iter_mut().enumerate() {
            let lane = lanes
                .as_mut()
                .and_then(|lanes| lanes.start_for(&wanted[at]));
            if pair.is_some() {
                continue;
            }
            let preferred = if promoted.contains(&at) {
                Some(BUSY_IDS)
            } else if crowded && moves_alone(wanted, at) {
                Some(SOLO_IDS)
            } else {
                lane.map(|start| start..u16::MAX)
            };
            *pair = preferred.and_then(|range| self.objects.allocate(range));
            if pair.is_none() {
                let rank = match wanted[at].part.look.body {
                    Body::Area { .. } => 1,
                    _ => 2 * u8::from(wanted[at].part.control),
                };
                open.push((
                    rank,
                    if rank > 0 && is_first {
                        usize::MAX - at
                    } else {
                        at
                    },
                    at,
                ));
            }
        }
        open.stable_sort();
        // A crowded screen saves its short ids for groups and for the objects that prove busy.
        let mut next = if crowded { FIRST_LONG_ID } else { 1 };
        if open.len() >= BATCH {
            next = self.objects.free_run(next, open.len()).unwrap_or(next);
        }
        for (.., at) in open {
            let WantedPart { owner, part, .. } = &wanted[at];
            while pairs[at].is_none()
                && let Some(id) = self.objects.next_free(next)
            {
                next = id + 1;
                if !part.control || self.touches.may_take(id, owner.item) {
                    pairs[at] = self.objects.allocate(id..next);
                }
            }
        }
    }

    fn lanes(&self, wanted: &[WantedPart]) -> Lanes {
        let still = wanted.iter().filter(|wanted| !wanted.item.rolls).count();
        let first = wanted.iter().find(|wanted| wanted.item.rolls);
        let lowest = first.and_then(|first| self.page.objects_of(first.owner.item).iter().min());
        Lanes {
            start: None,
            end: lowest.map_or(usize::from(FIRST_LONG_ID) + still, |&id| id.into()),
            color: None,
        }
    }
}

/// A range of ids for the pieces of each rolling line but the first, as lines need not move by the
/// same distance.
struct Lanes {
    start: Option<u16>,
    end: usize,
    color: Option<Color>,
}

impl Lanes {
    /// Where the range for a part starts. It must be asked for each part in turn.
    fn start_for(&mut self, wanted: &WantedPart) -> Option<u16> {
        let (Shape::Series(series), true) = (&wanted.item.shape, wanted.item.rolls) else {
            return None;
        };
        let before = self.color.replace(series.color);
        if before != self.color {
            self.start = before.and(u16::try_from(self.end).ok());
            self.end += most_pieces(wanted.item.rect, series);
        }
        self.start
    }
}

/// Whether a part will slide with no neighbour, or is a lone straight line and so likely a needle.
fn moves_alone(wanted: &[WantedPart], at: usize) -> bool {
    let (before, after) = (at.wrapping_sub(1), at + 1);
    let convoy = |at: usize| wanted.get(at).and_then(|wanted| wanted.item.convoy);
    let is_straight = |at: usize| {
        wanted.get(at).is_some_and(|WantedPart { item, part, .. }| {
            matches!((&item.shape, &part.look.body), (Shape::Path(_), Body::Line(ends)) if ends.len() == 2)
        })
    };
    match convoy(at) {
        None => is_straight(at) && !is_straight(before) && !is_straight(after),
        own => own != convoy(before) && own != convoy(after) && !wanted[at].part.control,
    }
}
