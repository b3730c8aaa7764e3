//! The nodes that run actions by themselves: `After`, `Every`, `Idle`, `Watch` and `OnKey`.

use core::time::Duration;

use fascia_doc::{Diagnostic, Key, Kind, Prop, Value, convert};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, HashMap, HashSet, linked};

use crate::Scene;
use crate::graph::{Graph, Object, ObjectKey};
use crate::identity::NodeNumber;
use crate::widgets::PropertyReader;

/// A trigger is stopped if so many set one another off, with no time between them.
const LONGEST_CHAIN: u32 = 100;
/// So many run in one update, each at its own time, and so many more at one time. A timer that
/// is further behind skips what it has missed.
const MOST_RUNS: u32 = 10_000;

/// The triggers of the screen, by identity, so that they outlast a reload.
#[derive(Default)]
pub(crate) struct Triggers {
    all: HashMap<u64, Trigger>,
    /// The time that new ones start at: that of the update, or of the trigger that is running.
    time: Duration,
    /// How many triggers have led to what is happening now.
    chain: u32,
    /// The entries of the numbering that were stopped.
    stopped: HashSet<NodeNumber>,
    /// Set when the graph is built afresh, which tells nobody of what is gone.
    pub may_be_orphaned: bool,
    /// Set in a scene that follows another, whose triggers run for both.
    pub are_paused: bool,
}

struct Trigger {
    kind: Kind,
    entry: NodeNumber,
    /// When its time began, or `None` while it waits for something else.
    started: Option<Duration>,
    /// `None` if its `ms` cannot be used.
    period: Option<Duration>,
    /// The `value` or `key` that it saw last.
    value: Option<Value>,
    /// How many triggers led to its start, with no time between them.
    chain: u32,
}

impl Triggers {
    pub fn start_round(&mut self, now: Duration) {
        (self.time, self.chain) = (now, 0);
    }

    /// Notes a trigger's properties. An edit of the layout is no change of its value.
    pub fn read(&mut self, object: &Object, reader: &mut PropertyReader, is_edit: bool) {
        let kind = object.node.kind;
        let period = match kind {
            Kind::Watch => Some(0),
            _ => reader.convert(Prop::Ms, convert::count),
        };
        let prop = if kind == Kind::Watch {
            Prop::Value
        } else {
            Prop::Key
        };
        let value = reader.value(prop);
        let trigger = self.all.entry(object.identity).or_insert_with(|| Trigger {
            kind,
            entry: object.entry,
            started: (kind != Kind::Watch).then_some(self.time),
            period: None,
            value: value.clone(),
            chain: self.chain,
        });
        trigger.entry = object.entry;
        let old = core::mem::replace(
            &mut trigger.period,
            period.map(|ms| Duration::from_millis(ms as u64)),
        );
        // A time that has become shorter than what has passed runs once, and not for each period.
        if let (Some(started), Some(period)) = (
            &mut trigger.started,
            trigger.period.filter(|new| Some(*new) != old),
        ) {
            *started = self.time.saturating_sub(period).max(*started);
            if !period.is_zero() && self.stopped.remove(&object.entry) {
                *started = self.time;
            }
        }
        if value.is_some()
            && core::mem::replace(&mut trigger.value, value.clone()) != value
            && !is_edit
        {
            (trigger.started, trigger.chain) = (Some(self.time), self.chain);
        }
    }

    /// Lets an `After` that has run, run again.
    pub fn restart(&mut self, identity: u64) {
        if linked(Feature::Triggers)
            && let Some(after) = self
                .all
                .get_mut(&identity)
                .filter(|own| own.kind == Kind::After)
        {
            after.started.get_or_insert(self.time);
        }
    }

    pub fn remove(&mut self, identity: u64) {
        if linked(Feature::Triggers) {
            self.all.remove(&identity);
        }
    }

    /// Drops those that did not come back when the graph was built afresh.
    pub fn drop_orphans(&mut self, graph: &Graph) {
        if linked(Feature::Triggers) && core::mem::take(&mut self.may_be_orphaned) {
            self.all
                .retain(|identity, _| graph.find(*identity).is_some());
        }
    }

    /// Lets those that were stopped run again, as the layout has changed.
    #[cfg(feature = "std")]
    pub fn resume_stopped(&mut self) {
        self.stopped.clear();
    }

    #[cfg(feature = "std")]
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn has_idle(&self) -> bool {
        linked(Feature::Triggers) && self.all.values().any(|trigger| trigger.kind == Kind::Idle)
    }

    /// Starts every `Idle` again.
    pub fn note_input(&mut self, now: Duration) {
        if !linked(Feature::Triggers) {
            return;
        }
        for trigger in self
            .all
            .values_mut()
            .filter(|trigger| trigger.kind == Kind::Idle)
        {
            (trigger.started, trigger.chain) = (Some(now), 0);
        }
    }
}

impl Scene {
    /// The time and identity of the next to run. Of several, the first in the layout.
    pub(crate) fn next_trigger(&self) -> Option<(Duration, u64)> {
        if !linked(Feature::Triggers) || self.triggers.all.is_empty() {
            return None;
        }
        let is_held = self.touches.is_down() || self.focus.is_held();
        let due = self.triggers.all.iter().filter_map(|(&identity, trigger)| {
            let waits = self.triggers.are_paused
                || trigger.kind == Kind::Idle && is_held
                || self.triggers.stopped.contains(&trigger.entry);
            let due = trigger
                .started
                .filter(|_| !waits)?
                .saturating_add(trigger.period?);
            let row = self
                .graph
                .find(identity)
                .and_then(|key| self.graph.objects[key].scope);
            let index = row.and_then(|row| Some(self.graph.objects[row].row.as_ref()?.index));
            Some((due, trigger.entry, index, identity))
        });
        due.min().map(|(due, .., identity)| (due, identity))
    }

    /// Runs those that are due, in the order of their times.
    pub(crate) fn run_triggers(&mut self) {
        let now = self.clock.now;
        let mut runs = 0;
        while let Some((due, identity)) = self.next_trigger().filter(|(due, _)| *due <= now) {
            let triggers = &mut self.triggers;
            let (Some(trigger), Some(key)) =
                (triggers.all.get_mut(&identity), self.graph.find(identity))
            else {
                triggers.remove(identity);
                continue;
            };
            runs += 1;
            let is_at_once = trigger.period == Some(Duration::ZERO);
            triggers.time = if runs > MOST_RUNS { now } else { due };
            triggers.chain = if is_at_once { trigger.chain + 1 } else { 0 };
            trigger.started = (trigger.kind == Kind::Every).then_some(triggers.time);
            trigger.chain = triggers.chain;
            if triggers.chain > LONGEST_CHAIN || is_at_once && runs > 2 * MOST_RUNS {
                self.stop_trigger(key);
                continue;
            }
            self.run(key, Prop::Actions);
            self.settle();
        }
        self.triggers.start_round(now);
    }

    /// Runs the first `OnKey` for this key that no dialog covers, and tells whether there was one.
    pub(super) fn run_key_trigger(&mut self, pressed: Key) -> bool {
        let matching = self.triggers.all.iter().filter_map(|(identity, trigger)| {
            let key = self
                .graph
                .find(*identity)
                .filter(|_| trigger.kind == Kind::OnKey)?;
            let is_for_it = convert::keyword(trigger.value.as_ref()?) == Ok(pressed);
            (is_for_it && self.graph.objects[key].dialog == self.graph.modal)
                .then_some((trigger.entry, key))
        });
        matching
            .min()
            .inspect(|&(_, key)| self.run(key, Prop::Actions))
            .is_some()
    }

    fn stop_trigger(&mut self, key: ObjectKey) {
        let object = &self.graph.objects[key];
        self.triggers.stopped.insert(object.entry);
        let message = format!(
            "this `{}` sets itself off for ever, so it was stopped",
            object.node.kind.name()
        );
        let help = "give it a time above 0, or keep its actions from changing what starts it";
        self.problems
            .add(Diagnostic::error(&object.node.span, message).with_help(help));
    }
}
