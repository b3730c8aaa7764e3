//! The values that bindings read, and who is told when they change.

mod scope;
mod secrets;
mod watch;

use alloc::collections::BTreeMap;

use fascia_doc::{StatePath, Value, ValueError};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

pub(crate) use scope::{Environment, Names, Row, RowItem};
pub(crate) use watch::{Topic, Watchers};

/// The state, and which parts of it were set rather than left at their defaults.
#[derive(Default)]
pub(crate) struct State {
    values: BTreeMap<String, Value>,
    defaults: BTreeMap<String, Value>,
    assigned: HashMap<String, Assigned>,
    /// Set values whose names an edit took away, in case the next edit brings them back.
    retired: BTreeMap<String, Value>,
}

enum Assigned {
    Whole,
    Parts(HashMap<Topic, StatePath>),
}

impl State {
    pub fn values(&self) -> &BTreeMap<String, Value> {
        &self.values
    }

    pub fn get(&self, path: &StatePath) -> Result<&Value, ValueError> {
        path.get(
            self.values
                .get(path.name())
                .ok_or_else(|| self.unknown(path))?,
        )
    }

    /// A value of the kind that belongs at `path`, if the default tells.
    pub fn example(&self, path: &StatePath) -> Option<&Value> {
        let example = path.example(self.defaults.get(path.name())?);
        example.filter(|example| **example != Value::Null)
    }

    /// `value` as `path` would hold it: text that spells a number is one where the default is.
    pub fn typed(&self, path: &StatePath, value: Value) -> Value {
        let typed = self
            .example(path)
            .and_then(|example| value.typed_like(example));
        typed.unwrap_or(value)
    }

    /// Makes all the changes or none, and calls `changed` with each topic that they touch.
    pub fn set(
        &mut self,
        changes: &[(StatePath, Value)],
        changed: &mut dyn FnMut(Topic),
    ) -> Result<(), ValueError> {
        let mut undo = Vec::with_capacity(changes.len());
        for (path, value) in changes {
            match self.write(path, value.clone()) {
                Ok(before) => undo.push(before),
                Err(error) => {
                    for (path, value) in undo.into_iter().rev() {
                        self.write(&path, value)?;
                    }
                    return Err(error);
                }
            }
        }
        for (path, old) in &undo {
            watch::announce(path, Some(old), self.get(path).ok(), changed);
        }
        for (path, _) in changes {
            self.note_assigned(path);
        }
        Ok(())
    }

    /// Takes new defaults. Whatever was set stays.
    pub fn adopt(&mut self, defaults: &BTreeMap<String, Value>) {
        self.defaults = defaults.clone();
        self.retired
            .extend(core::mem::replace(&mut self.values, defaults.clone()));
        self.retired
            .retain(|name, _| self.assigned.contains_key(name));
        for (name, value) in &mut self.values {
            let Some(old) = self.retired.remove(name) else {
                continue;
            };
            let carried = match &self.assigned[name] {
                Assigned::Whole => false,
                Assigned::Parts(paths) => paths.values().all(|path| {
                    path.get(&old)
                        .map_or(true, |part| path.set(value, part.clone()).is_ok())
                }),
            };
            if !carried {
                *value = old;
            }
            if let Some(typed) = value.typed_like(&defaults[name]) {
                *value = typed;
            }
        }
    }

    /// Returns the write that would undo this one.
    fn write(&mut self, path: &StatePath, value: Value) -> Result<(StatePath, Value), ValueError> {
        let Some(root) = self.values.get_mut(path.name()) else {
            return Err(self.unknown(path));
        };
        let undo = match path.get(root) {
            Ok(old) => (path.clone(), old.clone()),
            Err(_) => (StatePath::of(path.name()), root.clone()),
        };
        path.set(root, value)?;
        Ok(undo)
    }

    fn note_assigned(&mut self, path: &StatePath) {
        match self.assigned.get_mut(path.name()) {
            Some(Assigned::Whole) => {}
            Some(assigned) if path.is_name() => *assigned = Assigned::Whole,
            Some(Assigned::Parts(paths)) => {
                paths.entry(Topic::of(path)).or_insert_with(|| path.clone());
            }
            None => {
                self.assigned
                    .insert(path.name().into(), Assigned::Parts(HashMap::default()));
                self.note_assigned(path);
            }
        }
    }

    fn unknown(&self, path: &StatePath) -> ValueError {
        ValueError::unknown("state name", path.name(), self.values.keys())
    }
}
