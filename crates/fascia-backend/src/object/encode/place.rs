//! Placing new objects.

use fascia_display::{Picture, Point, Rect, Track};
use fascia_portable::Feature;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Anchor, Ids, Place, draw, instrument, object, text, touch};

use crate::epg;
use crate::object::capabilities::draws;
use crate::object::lower::{Body, ObjectPart, PanelAnimation, Tracks, WantedPart};
use crate::object::matching::Pairs;
use crate::object::shadow::{Feed, FrameBuilder, Shadow, ShadowObject};

/// A gauge runs from the lower left over the top to the lower right. Its angles stay within one
/// turn, as all of the manual's do.
const GAUGE_ANGLES: [i32; 2] = [315, 225];

impl Shadow {
    /// Places a part on top, where its motions start. With `bind`, its numbers go to registers.
    pub fn place(&mut self, id: u16, wanted: &WantedPart, bind: bool) {
        let styles = self
            .styles
            .claim(&wanted.part.look.style, &self.metrics, &mut self.frame);
        let mut object = Box::new(ShadowObject::new(wanted.owner, wanted.part.clone(), styles));
        let tracks = Tracks::of(wanted);
        if let Some(animation) = PanelAnimation::of(tracks) {
            object.part.at = animation.start(wanted.part.pose()).at;
        }
        if let Some(&Track::Value(start)) = tracks.value.map(|motion| &motion.track)
            && let Some(scale) = wanted.scale()
        {
            object.part.value = scale.step(start);
        }
        if bind {
            object.feed.binding = self.bind(wanted, &Feed::default());
        }
        self.frame.journal.objects.push(id);
        match &object.part.look.body {
            Body::Picture(picture) if draws(Feature::Pictures) => {
                if self.copy_picture(id, picture, wanted.part.at) {
                    object.unknown.position = true;
                } else {
                    self.load_picture(id, picture, corner(object.part.at));
                }
            }
            _ => place_object(id, &object, &mut self.frame),
        }
        self.add(id, object);
    }

    /// Places plain shapes that have changed again under their ids, which spares deleting them.
    /// Returns whether it did.
    pub fn reshape(&mut self, wanted: &[WantedPart], pairs: &mut Pairs) -> bool {
        if !self.capabilities.layers || !self.page.is_small() {
            return false;
        }
        let mut reshaped = false;
        for (index, wanted) in wanted.iter().enumerate() {
            if pairs[index].is_none()
                && !wanted.is_series()
                && let Some(id) = self.page.object_of(wanted.owner, &self.objects)
                && !pairs.contains(&Some(id))
                && self.place_again(id, wanted)
            {
                (pairs[index], reshaped) = (Some(id), true);
            }
        }
        reshaped
    }

    /// Gives a plain shape at rest another form, by placing it again under its id. Returns whether
    /// it is such a shape.
    fn place_again(&mut self, id: u16, wanted: &WantedPart) -> bool {
        let (object, new) = (&mut self.objects[id], &wanted.part);
        let is_plain = |part: &ObjectPart| {
            matches!(
                part.look.body,
                Body::Line(_) | Body::Polygon(_) | Body::Rectangle { .. }
            )
        };
        if !(is_plain(&object.part) && is_plain(new) && object.part.look.style == new.look.style)
            || object.group.is_some()
            || object.playing().run.is_some()
            || !wanted.motions.is_empty()
        {
            return false;
        }
        let (layer, styles) = (object.layer, core::mem::take(&mut object.styles));
        *object = ShadowObject::new(wanted.owner, new.clone(), styles);
        object.layer = layer;
        self.frame.journal.objects.push(id);
        place_object(id, object, &mut self.frame);
        if self.stack.last() != Some(&id) && !self.unpinned.contains(&id) {
            self.unpinned.push(id);
        }
        true
    }

    /// Copies a picture from an object that shows it plainly and whole, and returns whether there
    /// is one. One in the cache comes to `at` for the moment.
    fn copy_picture(&mut self, id: u16, picture: &Picture, at: Point) -> bool {
        if self.files.has(picture) || !self.capabilities.copies {
            return false;
        }
        let (width, height) = (
            epg::padded_width(picture.width()).into(),
            picture.height().into(),
        );
        let fits = |at: Point| self.screen.covers(Rect::new(at.x, at.y, width, height));
        let mut source = None;
        for &other in self.objects.showing(picture).iter().take(16) {
            let twin = &self.objects[other];
            let is_plain = twin.group.is_none() && twin.part.opacity == 100;
            if !is_plain || twin.playing().run.is_some() || twin.unknown.position {
                continue;
            }
            if fits(twin.part.at) {
                source = Some((other, None));
                break;
            }
            source = source.or(fits(at).then_some((other, Some(twin.part.at))));
        }
        let Some((twin, home)) = source else {
            return false;
        };
        if home.is_some() {
            self.frame.journal.moved.push(twin);
            self.frame
                .push(object::move_to(at.x, at.y, &Ids::one(twin)));
        }
        self.frame.push(draw::copy(id, twin));
        self.frame.push(object::set_anchor(Anchor::BottomLeft, id));
        if let Some(home) = home {
            self.frame
                .push(object::move_to(home.x, home.y, &Ids::one(twin)));
        }
        true
    }

    fn load_picture(&mut self, id: u16, picture: &Picture, place: Place) {
        let command = match self.files.store(picture, &mut self.frame) {
            Some(path) => draw::stored_picture(id, &path, place),
            None => draw::picture(id, &epg::encode_in(picture, self.capabilities.forms), place),
        };
        self.frame.push(command);
    }
}

/// Places any object but a picture or a group.
fn place_object(id: u16, object: &ShadowObject, frame: &mut FrameBuilder) {
    let (part, styles) = (&object.part, object.styles.numbers());
    let (place, style, label) = (corner(part.at), styles[0], &part.look.text);
    let absolute = |point: &Point| [part.at.x + point.x, part.at.y + point.y];
    let binding = object.feed.binding.as_ref();
    frame.push(match &part.look.body {
        &Body::Rectangle { size, radius, ring } => {
            draw::rectangle(id, style, place, size, radius, ring)
        }
        Body::Line(points) => draw::polyline(id, style, points.iter().map(absolute)),
        Body::Polygon(corners) => draw::polygon(id, style, corners.iter().map(absolute)),
        &Body::Text(anchor) => {
            let place = Place { anchor, ..place };
            match binding {
                Some(binding) => text::place_automatic(
                    id,
                    style,
                    place,
                    &binding.format.printf(part.label()),
                    &binding.terms(),
                ),
                None => text::place(id, style, place, label),
            }
        }
        &Body::Bar {
            size,
            radius,
            steps,
            quarter_turns,
        } => instrument::bar(
            id,
            styles,
            place,
            size,
            radius,
            steps,
            90 * i32::from(quarter_turns),
        ),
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
        Body::Tile(tile) if draws(Feature::Pictures) => draw::picture(id, &tile.file(), place),
        Body::Tile(_) | Body::Picture(_) | Body::Group => return,
    });
    if part.look.body.is_instrument() {
        frame.push(instrument::set_value(id, part.value));
        if let [calculation] = *object.feed.calculations() {
            frame.push(instrument::follow(id, calculation));
        }
    } else if part.value != 0 {
        frame.push(touch::set_state(true, &Ids::one(id)));
    } else if let Some(trigger) = binding.and_then(|binding| binding.trigger()) {
        frame.push(text::set_trigger(id, trigger));
    }
}

fn corner(at: Point) -> Place {
    Place {
        x: at.x,
        y: at.y,
        anchor: Anchor::BottomLeft,
    }
}
