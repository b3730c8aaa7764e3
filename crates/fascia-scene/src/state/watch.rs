//! Which objects read which parts of the state.

use core::mem::discriminant;

use fascia_doc::{Node, StatePath, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, fnv};

use crate::identity::scramble;

/// Something that can change: a place in the state with all beneath it, the length of the list
/// there, or a name of one row of a `For`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Topic(pub u64);

impl Topic {
    pub fn of(path: &StatePath) -> Self {
        Self::named(path.name()).beneath(path.steps())
    }

    pub fn of_row(identity: u64, name: &str) -> Self {
        Self(identity).field(name.strip_suffix(Node::SOURCE_MARK).unwrap_or(name))
    }

    /// What a reader of these further steps must watch. An index from the end moves with the
    /// length, so it watches the whole list.
    pub fn beneath(self, steps: &[String]) -> Self {
        let fixed = steps.iter().take_while(|step| !step.starts_with('-'));
        fixed.fold(self, |topic, step| topic.step(step))
    }

    /// The kind of value here, and its length if it is a list.
    pub fn shape(self) -> Self {
        self.hash(1, 0)
    }

    pub fn named(name: &str) -> Self {
        Self(0).field(name)
    }

    pub fn step(self, step: &str) -> Self {
        step.parse()
            .map_or_else(|_| self.field(step), |index| self.item(index))
    }

    /// The field or item that a value in an expression's brackets names.
    pub fn index(self, key: &Value) -> Self {
        match (key, key.as_i64().map(usize::try_from)) {
            (_, Some(Ok(index))) => self.item(index),
            (Value::Text(step), _) => self.step(step),
            _ => self.step(&key.to_string()),
        }
    }

    pub fn item(self, index: usize) -> Self {
        self.hash(2, index as u64)
    }

    fn field(self, name: &str) -> Self {
        self.hash(3, fnv::bytes(fnv::START, name.as_bytes()))
    }

    fn hash(self, tag: u64, word: u64) -> Self {
        Self(scramble(scramble(self.0 ^ tag) ^ word))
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
        differs |= compare(topic.item(index), olds.get(index), news.get(index), changed);
    }
    let [olds, news] = [old, new].map(|value| value.and_then(Value::as_map));
    if let Some(olds) = olds {
        for (name, old) in olds {
            let new = new.and_then(|new| new.get(name));
            differs |= compare(topic.step(name), Some(old), new, changed);
        }
    }
    if let Some(news) = news {
        for (name, new) in news {
            if old.and_then(|old| old.get(name)).is_none() {
                differs |= compare(topic.step(name), None, Some(new), changed);
            }
        }
    }
    if differs {
        changed(topic);
    }
    differs
}
