//! The values that bindings read, and who is told when they change.
//!
//! `StateStore` holds the values. An object notes the `Topic` of each place that it reads through its
//! `scope`, and a write announces the topics that differ (`watch`).

#[cfg(feature = "std")]
mod reload;
mod scope;
mod secrets;
mod watch;

use alloc::collections::BTreeMap;

use fascia_doc::{Document, StatePath, Value, ValueError};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

pub(crate) use scope::{Environment, ObjectScope, RowBinding, RowItem};
pub(crate) use watch::Topic;

/// The value of each state name.
pub(crate) struct StateStore {
    values: BTreeMap<String, Value>,
    /// It has the defaults.
    document: Arc<Document>,
    #[cfg(feature = "std")]
    assigned: reload::Assigned,
}

/// What a write replaced: the value at its path, or where it added a field, the whole of the name.
struct Undo {
    old: Value,
    whole: Option<StatePath>,
}

impl StateStore {
    pub fn new(document: Arc<Document>) -> Self {
        Self {
            values: document.state().clone(),
            document,
            #[cfg(feature = "std")]
            assigned: Default::default(),
        }
    }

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
        let example = path.example(self.document.state().get(path.name())?);
        example.filter(|example| !matches!(example, Value::Null))
    }

    /// `value` as `path` would hold it: text that spells a number is one where the default is.
    pub fn typed(&self, path: &StatePath, value: Value) -> Value {
        let typed = self
            .example(path)
            .and_then(|example| value.typed_like(example));
        typed.unwrap_or(value)
    }

    /// Makes one change, and calls `changed` with each topic that it touches.
    pub fn set(
        &mut self,
        path: &StatePath,
        value: Value,
        changed: &mut dyn FnMut(Topic),
    ) -> Result<(), ValueError> {
        let undo = self.write(path, value)?;
        self.commit(path, &undo, changed);
        Ok(())
    }

    /// The same for all of these changes, or on an error for none.
    pub fn set_all(
        &mut self,
        changes: &[(StatePath, Value)],
        changed: &mut dyn FnMut(Topic),
    ) -> Result<(), ValueError> {
        let mut done = Vec::with_capacity(changes.len());
        for (path, value) in changes {
            match self.write(path, value.clone()) {
                Ok(undo) => done.push((path, undo)),
                Err(error) => {
                    while let Some((path, Undo { old, whole })) = done.pop() {
                        self.write(whole.as_ref().unwrap_or(path), old)?;
                    }
                    return Err(error);
                }
            }
        }
        for (path, undo) in &done {
            self.commit(path, undo, changed);
        }
        Ok(())
    }

    fn write(&mut self, path: &StatePath, value: Value) -> Result<Undo, ValueError> {
        let Some(root) = self.values.get_mut(path.name()) else {
            return Err(self.unknown(path));
        };
        let old = path.get(root).ok();
        let undo = Undo {
            whole: old.is_none().then(|| StatePath::of(path.name())),
            old: old.unwrap_or(root).clone(),
        };
        path.set(root, value)?;
        Ok(undo)
    }

    fn commit(&mut self, path: &StatePath, undo: &Undo, changed: &mut dyn FnMut(Topic)) {
        #[cfg(feature = "std")]
        self.assigned.note(path);
        let path = undo.whole.as_ref().unwrap_or(path);
        watch::announce(path, Some(&undo.old), self.get(path).ok(), changed);
    }

    fn unknown(&self, path: &StatePath) -> ValueError {
        ValueError::unknown("state name", path.name(), self.values.keys())
    }
}
