//! One finger on one control, from its press to its release.
//!
//! A slider's replies do not tell a drag from a release, and a pad's do not tell where the finger
//! is. So the panel is asked, and no answer is awaited for ever.

use core::time::Duration;

use fascia_display::{ItemId, Point, Touch, TouchKind};
use fascia_portable::prelude::*;
use fascia_wire::Encoded;

use super::query::{Query, QueryResult};

/// How often the panel is asked about a finger of which it reports nothing.
const PERIOD: Duration = Duration::from_millis(500);
/// The same for a pad that has reported no drag, as a button may never do so.
const PAD_PERIOD: Duration = Duration::from_millis(100);
/// How long a gesture outlasts the last sign of a finger, if nothing confirms that it is there.
const LONGEST_SILENCE: Duration = Duration::from_secs(10);
/// How long the release of a pad waits for the last place.
const LONGEST_ANSWER: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq)]
pub enum ControlKind {
    Key,
    Slider,
    Pad,
}

pub struct Gesture {
    pub object: u16,
    pub item: ItemId,
    /// A question must be sent.
    pub needs_query: bool,
    /// Its object went away, so the rest may never come.
    pub cut_off: bool,
    control: ControlKind,
    /// Whether its press has been told. That of a pad waits for its place.
    told: bool,
    /// The last `Value` or `Move`.
    last: Option<TouchKind>,
    /// Whether the finger seems to have lifted: a pad said so, or a slider repeated its value.
    lifted: bool,
    /// How many questions await their answer.
    awaited: u32,
    /// Whether a pad's next question also counts the fingers, and whether that count is awaited.
    recount: bool,
    counting: bool,
    /// How many reports it has had, and when the last came.
    reports: u32,
    heard: Duration,
    /// When the panel last reported on it or was asked.
    checked: Duration,
}

impl Gesture {
    pub fn begin(
        object: u16,
        item: ItemId,
        control: ControlKind,
        cut_off: bool,
        touches: &mut Vec<Touch>,
    ) -> Self {
        let mut gesture = Self {
            object,
            item,
            needs_query: false,
            cut_off,
            control,
            told: false,
            last: None,
            lifted: false,
            awaited: 0,
            recount: false,
            counting: false,
            reports: 0,
            heard: Duration::ZERO,
            checked: Duration::ZERO,
        };
        if control != ControlKind::Pad {
            gesture.tell_press(touches);
        }
        gesture
    }

    pub fn end(mut self, touches: &mut Vec<Touch>) {
        self.tell_press(touches);
        self.tell(TouchKind::Release, touches);
    }

    /// Whether another report of its control belongs to it.
    pub fn goes_on(&self) -> bool {
        let has_ended = self.control == ControlKind::Pad && self.lifted;
        !has_ended && (!self.cut_off || self.is_asking())
    }

    /// The panel reported on it, and must be asked for the rest.
    pub fn hear(&mut self, now: Duration) {
        (self.needs_query, self.heard, self.checked) = (true, now, now);
        self.reports = self.reports.saturating_add(1);
    }

    pub fn report(&mut self, kind: TouchKind, touches: &mut Vec<Touch>) {
        let is_new = self.last.replace(kind) != Some(kind);
        if is_new {
            self.tell(kind, touches);
        }
        if self.control == ControlKind::Slider {
            self.lifted = !is_new;
        }
    }

    /// The panel reported a release. Returns whether nothing is left to wait for.
    pub fn lift(&mut self) -> bool {
        self.lifted = true;
        !self.is_asking()
    }

    pub fn ask(&mut self, commands: &mut Vec<Encoded>) {
        if !core::mem::take(&mut self.needs_query) {
            return;
        }
        self.awaited = self.awaited.saturating_add(1);
        if self.control == ControlKind::Pad {
            Query::Place.ask(commands);
            self.counting |= self.recount;
        }
        if core::mem::take(&mut self.recount) || self.control == ControlKind::Slider {
            Query::Fingers.ask(commands);
        }
    }

    /// The last question may not have arrived.
    pub fn doubt(&mut self) {
        self.needs_query |= core::mem::take(&mut self.awaited) > 0;
    }

    /// Takes an answer. `pixel` turns the panel's places into the display list's.
    pub fn is_ended_by(
        &mut self,
        answer: QueryResult,
        pixel: impl Fn(Point) -> Point,
        touches: &mut Vec<Touch>,
    ) -> bool {
        match (self.control, answer) {
            (ControlKind::Slider, QueryResult::Fingers(count)) => {
                self.awaited = self.awaited.saturating_sub(1);
                count == 0
            }
            (ControlKind::Pad, QueryResult::Place(at)) => {
                self.awaited = self.awaited.saturating_sub(1);
                self.tell_press(touches);
                self.report(TouchKind::Move(pixel(at)), touches);
                self.lifted && !self.is_asking()
            }
            // The release is lost if the panel does not report one outside the button.
            (ControlKind::Pad, QueryResult::Fingers(count)) => {
                core::mem::take(&mut self.counting) && count == 0
            }
            _ => false,
        }
    }

    /// Whether it has waited long enough for its end. `release_timeout` is how long a slider waits for
    /// the count of fingers to fall, unless that is known to work.
    pub fn has_expired(&mut self, now: Duration, release_timeout: Option<Duration>) -> bool {
        let (period, limit) = match (self.control, self.lifted) {
            (ControlKind::Key, _) => return false,
            (ControlKind::Slider, true) => (Some(PERIOD), release_timeout),
            (ControlKind::Slider, false) => {
                (Some(PERIOD), release_timeout.and(Some(LONGEST_SILENCE)))
            }
            (ControlKind::Pad, true) => (None, Some(LONGEST_ANSWER)),
            (ControlKind::Pad, false) if self.cut_off => (None, Some(LONGEST_ANSWER)),
            (ControlKind::Pad, false) => {
                let period = if self.reports == 1 {
                    PAD_PERIOD
                } else {
                    PERIOD
                };
                (Some(period), release_timeout.and(Some(LONGEST_SILENCE)))
            }
        };
        if period.is_some_and(|period| now.saturating_sub(self.checked) >= period) {
            (self.needs_query, self.recount, self.checked) = (true, true, now);
        }
        limit.is_some_and(|limit| now.saturating_sub(self.heard) >= limit)
    }

    fn is_asking(&self) -> bool {
        self.needs_query || self.awaited > 0
    }

    fn tell_press(&mut self, touches: &mut Vec<Touch>) {
        if !core::mem::replace(&mut self.told, true) {
            self.tell(TouchKind::Press, touches);
        }
    }

    fn tell(&self, kind: TouchKind, touches: &mut Vec<Touch>) {
        let item = self.item;
        touches.push(Touch { item, kind });
    }
}
