//! Settings that last from one run to the next.
//!
//! A layout names them in `persist`, and [`App::persist`] says where they are kept.
//!
//! ```no_run
//! use fascia::persist::FileStore;
//! use fascia::{App, Layout, Settings};
//!
//! let mut app = App::new(Layout::load("thermostat.ron")?, Settings::new())?;
//! app.persist(FileStore::new("settings.ron"))?;
//! # fascia::Result::<()>::Ok(())
//! ```

mod format;
mod store;

use std::collections::BTreeMap;
use std::time::Duration;

use fascia_doc::StatePath;

use self::format::Unreadable;
pub use self::store::{FileStore, Store};
use crate::{App, Error, Result, Value};

/// Values are saved once they have not changed for this long.
const QUIET: Duration = Duration::from_secs(1);
/// Values that keep changing are saved after this long, and a failed save is tried again.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// An app's store, and what it should hold.
pub(crate) struct Persistence {
    store: Box<dyn Store>,
    /// What the store holds, also at places that the layout does not name.
    saved: BTreeMap<String, Value>,
    /// The value last seen at each place that the layout names.
    seen: BTreeMap<StatePath, Value>,
    /// The values that have changed since the last save.
    changed: BTreeMap<String, Value>,
    /// When the first of those changed, and when they are to be saved.
    pending: Option<(Duration, Duration)>,
    has_failed: bool,
}

impl App {
    /// Takes the values that the layout names in `persist` from `store`, and from now on saves
    /// them there: a second after the last change, every ten seconds while they keep changing,
    /// and when the app is dropped.
    ///
    /// Damaged content is set aside and reported as an [`Event::Problem`](crate::Event::Problem).
    /// It is an error if the store cannot be read, or was written by a later version.
    pub fn persist(&mut self, mut store: impl Store + 'static) -> Result<()> {
        self.save()?;
        let name = store.name();
        let fail = |what: String| Error::store(format!("the saved state in {name} {what}"));
        let content = store
            .load()
            .map_err(|error| fail(format!("cannot be read: {error}")))?;
        let saved = match content.as_deref().map(format::read).transpose() {
            Ok(saved) => saved.unwrap_or_default(),
            Err(Unreadable::Newer(version)) => {
                return Err(fail(format!(
                    "has format {version}, which needs a later version of Fascia"
                )));
            }
            Err(Unreadable::Damaged(cause)) => {
                let copy = (store.set_aside()).map_err(|error| {
                    fail(format!(
                        "is damaged ({cause}), and cannot be set aside: {error}"
                    ))
                })?;
                self.problem(fail(format!(
                    "is damaged ({cause}); it is kept as {copy}, and the defaults apply"
                )));
                BTreeMap::new()
            }
        };
        self.persistence = Some(Persistence {
            store: Box::new(store),
            saved,
            seen: BTreeMap::new(),
            changed: BTreeMap::new(),
            pending: None,
            has_failed: false,
        });
        self.restore();
        Ok(())
    }

    /// Saves what has changed now, as before the power is cut. Without a store it does nothing.
    pub fn save(&mut self) -> Result<()> {
        self.note_changes();
        let now = self.now();
        let Some(persistence) = self
            .persistence
            .as_mut()
            .filter(|persistence| persistence.pending.is_some())
        else {
            return Ok(());
        };
        let mut values = persistence.saved.clone();
        values.extend(persistence.changed.clone());
        if values != persistence.saved
            && let Err(error) =
                format::write(&values).and_then(|content| persistence.store.save(&content))
        {
            persistence.pending = Some((now, now + LONGEST_WAIT));
            let message = format!(
                "the state cannot be saved in {}: {error}",
                persistence.store.name()
            );
            return Err(Error::store(message));
        }
        (
            persistence.saved,
            persistence.pending,
            persistence.has_failed,
        ) = (values, None, false);
        persistence.changed.clear();
        Ok(())
    }

    /// Saves if the time has come.
    pub(crate) fn keep_saving(&mut self) {
        self.note_changes();
        if self.save_due().is_some_and(|due| due <= self.now())
            && let Err(error) = self.save()
            && let Some(persistence) = &mut self.persistence
            && !std::mem::replace(&mut persistence.has_failed, true)
        {
            self.problem(error);
        }
    }

    pub(crate) fn save_due(&self) -> Option<Duration> {
        Some(self.persistence.as_ref()?.pending?.1)
    }

    /// Gives the places that the layout has newly named their saved values.
    pub(crate) fn restore(&mut self) {
        let Some(mut persistence) = self.persistence.take() else {
            return;
        };
        let document = self.layout.document.clone();
        let mut known = std::mem::take(&mut persistence.seen);
        for place in document.persistent() {
            let name = place.to_string();
            let saved = persistence
                .changed
                .get(&name)
                .or(persistence.saved.get(&name));
            if let Some(saved) = saved.filter(|_| known.remove(place).is_none())
                && let Err(error) = self.put(place, saved)
            {
                let message = format!(
                    "the saved value of `{name}` in {} is not used: {error}",
                    persistence.store.name()
                );
                self.problem(Error::store(message));
            }
            persistence
                .seen
                .extend(self.lasting(place).map(|value| (place.clone(), value)));
        }
        self.persistence = Some(persistence);
    }

    /// Notes each lasting value that differs from the last look.
    pub(crate) fn note_changes(&mut self) {
        let Some(mut persistence) = self.persistence.take() else {
            return;
        };
        for (place, seen) in &mut persistence.seen {
            if let Some(value) = self.lasting(place).filter(|value| value != seen) {
                *seen = value.clone();
                persistence.changed.insert(place.to_string(), value);
                let first = persistence.pending.map_or(self.now(), |(first, _)| first);
                persistence.pending = Some((first, (self.now() + QUIET).min(first + LONGEST_WAIT)));
            }
        }
        self.persistence = Some(persistence);
    }

    fn lasting(&self, place: &StatePath) -> Option<Value> {
        match (self.scene().state().get(place.name()), place.name()) {
            (Some(root), _) => place.get(root).ok().cloned(),
            (None, "theme") => Some(self.theme().into()),
            (None, _) => Some(self.language().into()),
        }
    }

    fn put(&mut self, place: &StatePath, saved: &Value) -> Result<()> {
        match (self.layout.document.state().get(place.name()), place.name()) {
            (Some(root), _) => {
                let value = format::fitted(saved, place.get(root)?)?;
                self.runtime.set(&place.to_string(), value)
            }
            (None, "theme") => self.set_theme(&saved.to_string()),
            (None, _) => self.set_language(&saved.to_string()),
        }
    }
}
