//! From replies to touches.
//!
//! A reply names an object, and may arrive after that object was deleted or placed again. So
//! [`Touches`] remembers which item each id stands for, until no late reply can come. `gesture` follows
//! one finger from its press to its release, and `query` asks the panel what its replies leave out.

mod gesture;
mod query;

pub use query::{Query, QueryResult};

use core::time::Duration;

use fascia_display::{ItemId, Point, Touch, TouchKind};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, VecMap};
use fascia_wire::unitfts::register;
use fascia_wire::{Encoded, Reply};

use self::gesture::{ControlKind, Gesture};
use self::query::ANSWER_REGISTER;
use crate::object::capabilities::{REGISTERS, draws};
use crate::object::id_set::IdSet;
use crate::object::lower::{Body, ObjectPart, StepScale};

/// An object that is placed again forgets its finger. This register is asked for right after, so
/// that a press which comes before the answer is known to get no release from the panel.
const MARK_REGISTER: u8 = REGISTERS + 1;
/// The registers of a uniTFTs whose content the back end asks for, mostly to make sense of touches.
pub const TOUCH_REGISTERS: [u8; 2] = [ANSWER_REGISTER, MARK_REGISTER];

/// For how many frames the id of a deleted live object still means its item.
const QUARANTINE: u64 = 64;

/// Which item each id reports for, and the gesture under way.
#[derive(Default)]
pub struct Touches {
    sources: VecMap<u16, TouchTarget>,
    /// The scale of each slider among them.
    scales: Vec<(u16, StepScale)>,
    /// The ids of deleted objects, each with the frame that deleted it.
    retired: Vec<(u16, u64)>,
    /// The items that were placed again or set, each with its frame, until that frame's mark comes back.
    replaced: Vec<(ItemId, u64)>,
    /// The states that switches were given, each with its frame, until that frame's mark comes back.
    sets: Vec<((u16, bool), u64)>,
    frame: u64,
    gesture: Option<Gesture>,
    now: Duration,
    /// Whether the count of fingers has been seen to fall to 0.
    trusts_count: bool,
}

#[derive(Clone, Copy)]
struct TouchTarget {
    item: ItemId,
    control: ControlKind,
    /// `Some` for a switch: the state that it was last given, or last reported.
    latched: Option<bool>,
    retired: bool,
    /// Whether it is disabled or in the cache, so that the panel may not end its gesture.
    away: bool,
    /// Whether it last reported a press, and whether it has been away since.
    down: bool,
    stuck: bool,
}

impl Touches {
    /// Whether a reply with this id could only mean `item`.
    pub fn may_take(&self, id: u16, item: ItemId) -> bool {
        self.sources
            .get(&id)
            .is_none_or(|source| source.item == item)
    }

    /// Notes what a live object stands for.
    pub fn register(&mut self, id: u16, item: ItemId, part: &ObjectPart) {
        let control = match part.look.body {
            Body::Area { follows: true, .. } => ControlKind::Pad,
            Body::Area { .. } | Body::Button { .. } => ControlKind::Key,
            _ => ControlKind::Slider,
        };
        self.sources.insert(
            id,
            TouchTarget {
                item,
                control,
                away: !part.live,
                down: false,
                stuck: false,
                latched: part.look.body.is_switch().then_some(part.value != 0),
                retired: false,
            },
        );
        self.scales.retain(|(other, _)| *other != id);
    }

    /// Notes what the steps of a slider stand for.
    pub fn set_scale(&mut self, id: u16, scale: StepScale) {
        match self.scales.iter_mut().find(|(other, _)| *other == id) {
            Some(known) => known.1 = scale,
            None => self.scales.push((id, scale)),
        }
    }

    /// A live object was deleted.
    pub fn retire(&mut self, id: u16) {
        if let Some(source) = self.sources.get_mut(&id) {
            source.retired = true;
            self.retired.push((id, self.frame));
            if let Some(gesture) = self.gesture.as_mut().filter(|gesture| gesture.object == id) {
                gesture.cut_off = true;
            }
        }
    }

    /// A control was disabled or cached, or is back.
    pub fn set_away(&mut self, id: u16, away: bool) {
        let Some(source) = self.sources.get_mut(&id) else {
            return;
        };
        source.away = away;
        source.stuck |= away && source.down;
        if let Some(gesture) = self.gesture.as_mut().filter(|gesture| gesture.object == id) {
            gesture.cut_off |= away;
        }
    }

    /// Whether a button went away under a finger and never reported a release, so that the panel
    /// may still show it pressed. It counts as up from now on.
    pub fn take_stuck(&mut self, id: u16) -> bool {
        self.sources.get_mut(&id).is_some_and(|source| {
            source.down &= !source.stuck;
            core::mem::take(&mut source.stuck)
        })
    }

    /// The items that lost a live object in this frame, sorted.
    pub fn just_retired(&self) -> Vec<ItemId> {
        let mut items = Vec::new();
        for (id, _) in self
            .retired
            .iter()
            .rev()
            .take_while(|(_, frame)| *frame == self.frame)
        {
            items.extend(self.sources.get(id).map(|source| source.item));
        }
        items.stable_sort();
        items
    }

    /// An item's live object was placed again in this frame.
    pub fn note_replaced(&mut self, item: ItemId) {
        self.replaced.push((item, self.frame));
    }

    /// A switch was given a state in this frame. The panel may report that, and late.
    pub fn note_set(&mut self, id: u16, on: bool) {
        if let Some(source) = self.sources.get_mut(&id) {
            source.latched = Some(on);
            self.replaced.push((source.item, self.frame));
            self.sets.push(((id, on), self.frame));
        }
    }

    /// Ends a frame, and frees the ids whose replies must have arrived by now.
    pub fn end_frame(&mut self, commands: &mut Vec<Encoded>) {
        if self
            .replaced
            .last()
            .is_some_and(|(_, frame)| *frame == self.frame)
        {
            commands.push(register::ask(MARK_REGISTER));
        }
        self.frame += 1;
        let oldest = self.frame.saturating_sub(QUARANTINE);
        self.sets.retain(|&(_, frame)| frame >= oldest);
        self.replaced.retain(|&(_, frame)| frame >= oldest);
        if self
            .retired
            .first()
            .is_some_and(|&(_, frame)| frame < oldest)
        {
            self.retired.retain(|&(_, frame)| frame >= oldest);
            let mut recent = IdSet::default();
            self.retired
                .iter()
                .for_each(|&(id, _)| _ = recent.insert(id));
            self.sources
                .retain(|&id, source| !source.retired || recent.contains(id));
            self.scales.retain(|(id, _)| self.sources.contains_key(id));
        }
    }

    /// Whether a finger is on this item, as far as is known.
    pub fn holds(&self, item: ItemId) -> bool {
        self.gesture
            .as_ref()
            .is_some_and(|gesture| gesture.item == item && !gesture.cut_off)
    }

    pub fn has_question(&self) -> bool {
        self.gesture
            .as_ref()
            .is_some_and(|gesture| gesture.needs_query)
    }

    pub fn ask(&mut self, commands: &mut Vec<Encoded>) {
        if let Some(gesture) = &mut self.gesture {
            gesture.ask(commands);
        }
    }

    /// Ends a gesture that has been silent for too long, or has the panel asked about it.
    pub fn tick(&mut self, now: Duration, release_timeout: Duration) -> Vec<Touch> {
        let mut touches = Vec::new();
        self.now = now;
        let release_timeout = Some(release_timeout).filter(|_| !self.trusts_count);
        if (self.gesture.as_mut()).is_some_and(|gesture| gesture.has_expired(now, release_timeout))
        {
            self.release(&mut touches);
        }
        touches
    }

    /// The last question may not have arrived.
    pub fn doubt(&mut self) {
        self.sets.retain(|(_, frame)| frame + 1 != self.frame);
        // The repair places the same objects again, with a mark of its own.
        self.replaced.retain(|(_, frame)| frame + 1 != self.frame);
        self.gesture.iter_mut().for_each(Gesture::doubt);
    }

    /// The touches that a reply stands for. `pixel` turns a place that the panel tells into one of
    /// the display list.
    pub fn read(&mut self, reply: &Reply, pixel: impl Fn(Point) -> Point) -> Vec<Touch> {
        let mut touches = Vec::new();
        match *reply {
            Reply::Button { object, down } => match self.sources.get(&object).copied() {
                Some(source) if source.latched.is_some() => {
                    self.read_switch(object, down, &mut touches)
                }
                Some(source) => self.read_button(object, source, down, &mut touches),
                None => {}
            },
            Reply::Instrument { object, value } if draws(Feature::Bar) => {
                if let Some(&source) = self.sources.get(&object)
                    && let Some(&(_, scale)) = self.scales.iter().find(|(id, _)| *id == object)
                {
                    let gesture = self.continue_or_press(object, source, &mut touches);
                    gesture.report(TouchKind::Value(scale.value(value.into())), &mut touches);
                }
            }
            Reply::Integer { register, .. } | Reply::Float { register, .. }
                if register == MARK_REGISTER.into() =>
            {
                self.read_mark(&mut touches)
            }
            _ => {}
        }
        if let (Some(answer), Some(gesture)) = (QueryResult::of(reply), &mut self.gesture) {
            self.trusts_count |= answer == QueryResult::Fingers(0);
            if gesture.is_ended_by(answer, pixel, &mut touches) {
                self.release(&mut touches);
            }
        }
        touches
    }

    fn read_button(&mut self, id: u16, source: TouchTarget, down: bool, touches: &mut Vec<Touch>) {
        if let Some(source) = self
            .sources
            .get_mut(&id)
            .filter(|_| source.control != ControlKind::Slider)
        {
            (source.down, source.stuck) = (down, down && source.away);
        }
        match (source.control, down) {
            (ControlKind::Slider, _) => {}
            (ControlKind::Pad, true) => _ = self.continue_or_press(id, source, touches),
            (ControlKind::Key, true) => {
                self.press(id, source, touches);
                // The press came just before it went away, and the release may never come.
                if source.away {
                    self.release(touches);
                }
            }
            (_, false) => {
                let gesture = self.gesture.as_mut();
                let held = gesture.filter(|gesture| gesture.item == source.item);
                if held.is_some_and(Gesture::lift) {
                    self.release(touches);
                }
            }
        }
    }

    /// A switch reports only its new state. One that Fascia gave it is no touch.
    fn read_switch(&mut self, id: u16, on: bool, touches: &mut Vec<Touch>) {
        if let Some(index) = self.sets.iter().position(|(set, _)| *set == (id, on)) {
            self.sets.remove(index);
        } else if let Some(source) = self.sources.get_mut(&id)
            && source.latched.replace(on) != Some(on)
        {
            let source = *source;
            self.press(id, source, touches);
            self.release(touches);
        }
    }

    fn read_mark(&mut self, touches: &mut Vec<Touch>) {
        let marked = self.replaced.first().map(|&(_, frame)| frame);
        self.sets.retain(|&(_, frame)| Some(frame) > marked);
        let held = self.gesture.as_ref().map(|gesture| gesture.item);
        let mut ends = false;
        self.replaced.retain(|&(item, frame)| {
            ends |= Some(frame) == marked && Some(item) == held;
            Some(frame) != marked
        });
        if ends {
            self.release(touches);
        }
    }

    /// The gesture that a report of a drag belongs to. The panel must be asked for the rest.
    fn continue_or_press(
        &mut self,
        id: u16,
        source: TouchTarget,
        touches: &mut Vec<Touch>,
    ) -> &mut Gesture {
        let now = self.now;
        let going_on = |gesture: &mut Gesture| gesture.item == source.item && gesture.goes_on();
        let gesture = match self.gesture.take_if(going_on) {
            Some(gesture) => self.gesture.insert(gesture),
            None => self.press(id, source, touches),
        };
        gesture.hear(now);
        gesture
    }

    fn press(&mut self, id: u16, source: TouchTarget, touches: &mut Vec<Touch>) -> &mut Gesture {
        self.release(touches);
        let cut_off = source.retired || source.away;
        let gesture = Gesture::begin(id, source.item, source.control, cut_off, touches);
        self.gesture.insert(gesture)
    }

    fn release(&mut self, touches: &mut Vec<Touch>) {
        if let Some(gesture) = self.gesture.take() {
            gesture.end(touches);
        }
    }
}
