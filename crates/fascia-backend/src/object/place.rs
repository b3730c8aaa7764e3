//! Placing new objects.

use fascia_display::{Picture, Point, Rect, Shape, Track};
use fascia_portable::HashSet;
use fascia_portable::prelude::*;
use fascia_wire::Encoded;
use fascia_wire::unitfts::{Anchor, Ids, Place, draw, instrument, object, text, touch};

use super::animation::{Animation, Tracks};
use super::binding::Feed;
use super::objects::{FIRST_LONG_ID, Object};
use super::pairing::Pairs;
use super::part::{Body, Part, Wanted};
use super::series;
use super::shadow::Shadow;
use crate::epg;

/// A gauge runs from the lower left over the top to the lower right. Its angles stay within one
/// turn, as all of the manual's do.
const GAUGE_ANGLES: [i32; 2] = [315, 225];
/// From this many new objects on, they get one run of ids, as they are likely to leave together.
const BATCH: usize = 3;
const MOST_SOLOISTS: u16 = 4;

impl Shadow {
    /// Finds an id for each part that has none, as far as they last. Ids rise with the layers, so
    /// that neighbours form ranges; areas and then the other controls come last, in ranges of their own.
    pub fn assign_ids(
        &self,
        wanted: &[Wanted],
        pairs: &mut Pairs,
        promoted: &[(usize, u16)],
        crowded: bool,
    ) {
        // A crowded screen saves its short ids for groups and for the objects that prove busy.
        let first = if crowded { FIRST_LONG_ID } else { 1 };
        for &(index, id) in promoted {
            pairs[index] = Some(id);
        }
        // What will slide alone needs no group, and so has such an id itself. So has a straight
        // line that stands alone, which is likely to be a needle.
        let convoy = |at: usize| wanted.get(at).and_then(|wanted| wanted.item.convoy);
        let is_straight = |at: usize| {
            wanted.get(at).is_some_and(|Wanted { item, part, .. }| {
                matches!((&item.shape, &part.look.body), (Shape::Path(_), Body::Line(ends)) if ends.len() == 2)
            })
        };
        let is_alone = |&at: &usize| {
            let others = [at.wrapping_sub(1), at + 1];
            match convoy(at) {
                None => is_straight(at) && !others.into_iter().any(is_straight),
                own => !others.map(convoy).contains(&own) && !wanted[at].part.control,
            }
        };
        let soloists = (0..pairs.len()).filter(|&at| crowded && pairs[at].is_none());
        let soloists: Vec<usize> = soloists.filter(is_alone).collect();
        let is_unclaimed = |id: &u16| promoted.iter().all(|(_, taken)| taken != id);
        let short =
            (self.objects.free_ids(1).filter(is_unclaimed)).take_while(|&id| id <= MOST_SOLOISTS);
        for (at, id) in soloists.into_iter().zip(short) {
            pairs[at] = Some(id);
        }
        self.assign_lanes(wanted, pairs, is_unclaimed);
        let taken: HashSet<u16> = pairs
            .iter()
            .flatten()
            .copied()
            .filter(|&id| self.objects.is_free(id))
            .collect();
        let count = pairs.iter().filter(|pair| pair.is_none()).count();
        let run = (count >= BATCH).then(|| self.objects.free_run(first, count));
        let mut free = self
            .objects
            .free_ids(run.flatten().unwrap_or(first))
            .filter(|id| !taken.contains(id));
        let rank = |part: &Part| match part.look.body {
            Body::Area { .. } => 1,
            _ => 2 * u8::from(part.control),
        };
        let mut open: Vec<usize> = (0..pairs.len()).filter(|&at| pairs[at].is_none()).collect();
        // A first screen mostly ends with a branch, whose controls then adjoin the rest of it.
        let is_first = self.objects.weight == 0;
        open.sort_by_key(|&at| match rank(&wanted[at].part) {
            rank @ 1.. if is_first => (rank, usize::MAX - at),
            rank => (rank, at),
        });
        for at in open {
            let Wanted { owner, part, .. } = &wanted[at];
            pairs[at] = free.find(|&id| !part.control || self.touches.may_take(id, owner.item));
        }
    }

    /// Gives the pieces of each rolling line but the first ids of their own range, as lines need not
    /// move by the same distance.
    fn assign_lanes(
        &self,
        wanted: &[Wanted],
        pairs: &mut Pairs,
        is_unclaimed: impl Fn(&u16) -> bool,
    ) {
        let still = wanted.iter().filter(|wanted| !wanted.item.rolls).count();
        let first = wanted.iter().find(|wanted| wanted.item.rolls);
        let lowest = first.and_then(|first| self.page.objects_of(first.owner.item).iter().min());
        let base = lowest.map_or(usize::from(FIRST_LONG_ID) + still, |&id| id.into());
        let (mut start, mut end, mut color) = (None, base, None);
        let mut last = 0;
        for (wanted, pair) in wanted
            .iter()
            .zip(pairs)
            .filter(|(wanted, _)| wanted.item.rolls)
        {
            let Shape::Series(series) = &wanted.item.shape else {
                continue;
            };
            let before = color.replace(series.color);
            if before != color {
                start = before.and(u16::try_from(end).ok());
                end += series::most_pieces(wanted.item.rect, series);
            }
            if let Some(start) = start.filter(|_| pair.is_none()) {
                *pair = self
                    .objects
                    .free_ids(start.max(last + 1))
                    .find(&is_unclaimed);
                last = pair.unwrap_or(last);
            }
        }
    }

    /// Places a part on top, where its motions start. With `bind`, its numbers go to registers.
    pub fn place(&mut self, id: u16, wanted: &Wanted, bind: bool) {
        let styles = self
            .styles
            .claim(&wanted.part.look.style, &self.metrics, &mut self.frame);
        let mut object = Object::new(wanted.owner, wanted.part.clone(), styles);
        let tracks = Tracks::of(wanted);
        if let Some(animation) = Animation::of(tracks) {
            object.part.at = animation.start(wanted.part.pose()).at;
        }
        if let (Some(scale), Some(&Track::Value(start))) =
            (object.part.scale, tracks.value.map(|motion| &motion.track))
        {
            object.part.value = scale.step(start);
        }
        if bind {
            object.feed.binding = self.bind(wanted, &Feed::default());
        }
        self.frame.journal.objects.push(id);
        let commands = match &object.part.look.body {
            Body::Picture(picture) => match self.copy_picture(id, picture, wanted.part.at) {
                Some(commands) => {
                    object.unknown.position = true;
                    commands
                }
                None => vec![self.load_picture(id, picture, corner(object.part.at))],
            },
            _ => commands(id, &object),
        };
        self.frame.commands.extend(commands);
        self.add(id, object);
    }

    /// Gives a plain shape at rest another form, by placing it again under its id. Returns whether
    /// it is such a shape.
    pub fn place_again(&mut self, id: u16, wanted: &Wanted) -> bool {
        let (object, new) = (&mut self.objects[id], &wanted.part);
        let is_plain = |part: &Part| {
            matches!(
                part.look.body,
                Body::Line(_) | Body::Polygon(_) | Body::Rectangle { .. }
            )
        };
        if !(is_plain(&object.part) && is_plain(new) && object.part.look.style == new.look.style)
            || object.group.is_some()
            || object.playing.run.is_some()
            || !wanted.motions.is_empty()
        {
            return false;
        }
        *object = Object {
            layer: object.layer,
            ..Object::new(
                wanted.owner,
                new.clone(),
                core::mem::take(&mut object.styles),
            )
        };
        self.frame.journal.objects.push(id);
        self.frame.commands.extend(commands(id, object));
        if self.stack.last() != Some(&id) && !self.adrift.contains(&id) {
            self.adrift.push(id);
        }
        true
    }

    /// The commands that copy a picture from an object that shows it plainly and whole. One in the
    /// cache comes to `at` for the moment.
    fn copy_picture(&mut self, id: u16, picture: &Picture, at: Point) -> Option<Vec<Encoded>> {
        if self.files.has(picture) || !self.means.copies {
            return None;
        }
        let (width, height) = (
            epg::padded_width(picture.width()).into(),
            picture.height().into(),
        );
        let fits = |at: Point| self.screen.covers(Rect::new(at.x, at.y, width, height));
        let twins = || {
            self.objects.showing(picture).take(16).filter(|&id| {
                let twin = &self.objects[id];
                let is_plain = twin.group.is_none() && twin.part.opacity == 100;
                is_plain && twin.playing.run.is_none() && !twin.unknown.position
            })
        };
        let copy = |twin| {
            [
                draw::copy(id, twin),
                object::set_anchor(Anchor::BottomLeft, id),
            ]
        };
        if let Some(twin) = twins().find(|&id| fits(self.objects[id].part.at)) {
            return Some(copy(twin).into());
        }
        let twin = twins().next().filter(|_| fits(at))?;
        let [there, back] =
            [at, self.objects[twin].part.at].map(|at| object::move_to(at.x, at.y, &Ids::one(twin)));
        self.frame.journal.moved.push(twin);
        Some(
            [there]
                .into_iter()
                .chain(copy(twin))
                .chain([back])
                .collect(),
        )
    }

    fn load_picture(&mut self, id: u16, picture: &Picture, place: Place) -> Encoded {
        match self.files.store(picture, &mut self.frame) {
            Some(path) => draw::stored_picture(id, &path, place),
            None => draw::picture(id, &epg::encode_in(picture, self.means.forms), place),
        }
    }
}

/// The commands that place any object but a picture or a group.
fn commands(id: u16, object: &Object) -> Vec<Encoded> {
    let (part, styles) = (&object.part, object.styles.numbers);
    let (place, style, label) = (corner(part.at), styles[0], &part.look.text);
    let absolute = |point: &Point| [part.at.x + point.x, part.at.y + point.y];
    let binding = object.feed.binding.as_ref();
    let mut commands = vec![match &part.look.body {
        &Body::Rectangle { size, radius, ring } => {
            draw::rectangle(id, style, place, size, radius, ring)
        }
        Body::Line(points) => draw::polyline(id, style, points.iter().map(absolute)),
        Body::Polygon(corners) => draw::polygon(id, style, corners.iter().map(absolute)),
        &Body::Text(anchor) => {
            let place = Place { anchor, ..place };
            match binding {
                Some(binding) => {
                    text::place_automatic(id, style, place, &binding.printf(), &binding.terms())
                }
                None => text::place(id, style, place, label),
            }
        }
        &Body::Bar {
            size,
            radius,
            steps,
            angle,
        } => instrument::bar(id, styles, place, size, radius, steps, angle),
        &Body::Arc {
            radius,
            thickness,
            steps,
        } => {
            let place = Place {
                anchor: Anchor::TopLeft,
                ..place
            };
            instrument::arc(id, styles, place, radius, thickness, GAUGE_ANGLES, steps)
        }
        &Body::Button {
            size,
            latching: true,
        } => touch::switch(id, style, label, place, size),
        &Body::Area {
            size,
            is_free: true,
            ..
        } => touch::free_area(id, place, size),
        &Body::Button { size, .. } | &Body::Area { size, .. } => {
            touch::button(id, style, label, place, size)
        }
        Body::Tile(tile) => draw::picture(id, tile.file(), place),
        Body::Picture(_) | Body::Group => return Vec::new(),
    }];
    if part.scale.is_some() {
        commands.push(instrument::set_value(id, part.value));
        commands.extend(binding.map(|binding| instrument::follow(id, binding.calculations[0])));
    } else if part.value != 0 {
        commands.push(touch::set_state(true, &Ids::one(id)));
    } else if let Some(trigger) = binding.and_then(|binding| binding.trigger()) {
        commands.push(text::set_trigger(id, trigger));
    }
    commands
}

fn corner(at: Point) -> Place {
    Place {
        x: at.x,
        y: at.y,
        anchor: Anchor::BottomLeft,
    }
}
