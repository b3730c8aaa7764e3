//! Which objects read which parts of the state.

use alloc::collections::BTreeMap;
use core::mem::discriminant;
use fascia_portable::Arc;
use fascia_portable::hash_map::Entry;
use fascia_portable::prelude::*;

use fascia_doc::{Node, StatePath, Value};
use fascia_portable::{HashMap, HashSet};

use crate::graph::ObjectKey;
use crate::identity::mix;

/// Something that can change: a place in the state with all beneath it, the length of the list
/// there, or a name of one row of a `For`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Topic(u64);

impl Topic {
    pub fn of(path: &StatePath) -> Self {
        Self::named(path.name()).beneath(path.steps())
    }

    pub fn of_row(identity: u64, name: &str) -> Self {
        Self(mix(identity, name.trim_end_matches(Node::SOURCE_MARK)))
    }

    /// What a reader of these further steps must watch. An index from the end moves with the
    /// length, so it watches the whole list.
    pub fn beneath(self, steps: &[String]) -> Self {
        let fixed = steps.iter().take_while(|step| !step.starts_with('-'));
        fixed.fold(self, |topic, step| topic.step(step))
    }

    /// The kind of value here, and its length if it is a list.
    pub fn shape(self) -> Self {
        Self(mix(self.0, '#'))
    }

    pub fn named(name: &str) -> Self {
        Self(mix(0, name))
    }

    fn step(self, step: &str) -> Self {
        step.parse()
            .map_or_else(|_| Self(mix(self.0, step)), |index| self.item(index))
    }

    fn item(self, index: u64) -> Self {
        Self(mix(self.0, index))
    }
}

/// The objects that watch each topic.
#[derive(Default)]
pub(crate) struct Watchers(HashMap<Topic, HashSet<ObjectKey>>);

impl Watchers {
    pub fn of(&self, topic: Topic) -> impl Iterator<Item = ObjectKey> {
        self.0.get(&topic).into_iter().flatten().copied()
    }

    /// Makes `key` watch `new` in place of `old`.
    pub fn replace(&mut self, key: ObjectKey, old: &[Topic], new: &[Topic]) {
        if old == new {
            return;
        }
        for &topic in old {
            if let Entry::Occupied(mut entry) = self.0.entry(topic) {
                entry.get_mut().remove(&key);
                if entry.get().is_empty() {
                    entry.remove();
                }
            }
        }
        for &topic in new {
            self.0.entry(topic).or_default().insert(key);
        }
    }
}

/// Calls `changed` with every topic that differs now that `path` went from `old` to `new`.
pub(super) fn announce(
    path: &StatePath,
    old: Option<&Value>,
    new: Option<&Value>,
    changed: &mut dyn FnMut(Topic),
) {
    let root = Topic::named(path.name());
    let topic = path
        .steps()
        .iter()
        .fold(root, |topic, step| topic.step(step));
    if compare(topic, old, new, changed) {
        path.steps().iter().fold(root, |above, step| {
            changed(above);
            above.step(step)
        });
    }
}

fn compare(
    topic: Topic,
    old: Option<&Value>,
    new: Option<&Value>,
    changed: &mut dyn FnMut(Topic),
) -> bool {
    let mut differs = match (old, new) {
        (Some(Value::List(a)), Some(Value::List(b))) if Arc::ptr_eq(a, b) => return false,
        (Some(Value::Map(a)), Some(Value::Map(b))) if Arc::ptr_eq(a, b) => return false,
        (Some(Value::List(a)), Some(Value::List(b))) => a.len() != b.len(),
        (Some(Value::Map(_)), Some(Value::Map(_))) => false,
        (Some(Value::Float(a)), Some(Value::Float(b))) => a.to_bits() != b.to_bits(),
        _ => old.map(discriminant) != new.map(discriminant) || old != new,
    };
    if differs {
        changed(topic.shape());
    }
    let [olds, news] = [old, new].map(|value| value.and_then(Value::as_list).unwrap_or_default());
    for index in 0..olds.len().max(news.len()) {
        differs |= compare(
            topic.item(index as u64),
            olds.get(index),
            news.get(index),
            changed,
        );
    }
    let none = BTreeMap::new();
    let [olds, news] = [old, new].map(|value| value.and_then(Value::as_map).unwrap_or(&none));
    for name in olds
        .keys()
        .chain(news.keys().filter(|name| !olds.contains_key(*name)))
    {
        differs |= compare(topic.step(name), olds.get(name), news.get(name), changed);
    }
    if differs {
        changed(topic);
    }
    differs
}
