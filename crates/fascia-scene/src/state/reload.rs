//! Carrying the values that were set over to an edited document.

use alloc::collections::BTreeMap;

use fascia_doc::{Document, StatePath, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, HashSet};

use super::{StateStore, Topic};

/// Which parts of the state were set rather than left at their defaults.
#[derive(Default)]
pub(super) struct Assigned {
    /// Each place that was set, and the shape of each that holds such a place.
    places: HashSet<Topic>,
    /// Set values whose names an edit took away, in case the next edit brings them back.
    retired: BTreeMap<String, Value>,
}

impl Assigned {
    pub fn note(&mut self, path: &StatePath) {
        let mut topic = Topic::named(path.name());
        for step in path.steps() {
            if self.places.contains(&topic) {
                return;
            }
            self.places.insert(topic.shape());
            topic = topic.step(step);
        }
        self.places.insert(topic);
    }

    /// Copies what was set at or beneath `path`, where `old` was, into the name's `new` value.
    /// It tells whether that has room for it all.
    fn carry(&self, path: StatePath, topic: Topic, old: &Value, new: &mut Value) -> bool {
        if self.places.contains(&topic) {
            return path.set(new, old.clone()).is_ok();
        }
        let items = old.as_list().unwrap_or_default().iter().enumerate();
        let fields = old.as_map().into_iter().flatten();
        let mut parts = (items.map(|(index, item)| (index.to_string(), item)))
            .chain(fields.map(|(name, field)| (name.clone(), field)));
        !self.places.contains(&topic.shape())
            || parts.all(|(step, part)| {
                let topic = topic.step(&step);
                self.carry(path.clone().join(step), topic, part, new)
            })
    }
}

impl StateStore {
    /// Takes new defaults. Whatever was set stays.
    pub fn adopt(&mut self, document: Arc<Document>) {
        let (defaults, assigned) = (document.state(), &mut self.assigned);
        (assigned.retired).extend(core::mem::replace(&mut self.values, defaults.clone()));
        assigned.retired.retain(|name, _| {
            let topic = Topic::named(name);
            assigned.places.contains(&topic) || assigned.places.contains(&topic.shape())
        });
        for (name, value) in &mut self.values {
            let Some(old) = assigned.retired.remove(name) else {
                continue;
            };
            if !assigned.carry(StatePath::of(name), Topic::named(name), &old, value) {
                *value = old;
            }
            if let Some(typed) = value.typed_like(&defaults[name]) {
                *value = typed;
            }
        }
        self.document = document;
    }
}
