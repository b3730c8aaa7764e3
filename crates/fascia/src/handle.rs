//! Reaching an app from other threads.

use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::task::Waker;
use std::time::Duration;

use fascia_doc::{Document, StatePath, to_value};
use serde::Serialize;

use crate::{Error, Key, Result, Value, ValueError, lock};

/// Sets an [`App`](crate::App)'s state from any thread. It never waits for the panel.
///
/// Values that are set faster than the app steps replace one another, so nothing queues up.
#[derive(Debug, Clone)]
pub struct Handle(pub(crate) Arc<Mailbox>);

/// What an app shares with its handles and its file watcher.
#[derive(Debug, Default)]
pub(crate) struct Mailbox {
    inbox: Mutex<Inbox>,
    bell: Condvar,
}

#[derive(Debug, Default)]
struct Inbox {
    /// The newest value for each path, with its place in the order of setting.
    values: BTreeMap<String, (u64, Value)>,
    serial: u64,
    keys: Vec<Key>,
    /// The layout, to refuse unknown state names at once.
    document: Arc<Document>,
    rung: bool,
    /// The task that awaits the app.
    waker: Option<Waker>,
    interrupted: bool,
    quit: bool,
    ended: bool,
}

impl Handle {
    /// As [`App::set`](crate::App::set). An unknown state name is an error at once. A field or
    /// index that is not there becomes an [`Event::Problem`](crate::Event::Problem).
    pub fn set(&self, path: &str, value: impl Serialize) -> Result<()> {
        self.0.post(vec![(path.into(), to_value(&value)?)])
    }

    /// As [`App::set_all`](crate::App::set_all). The values reach the panel in one frame.
    pub fn set_all(&self, values: impl Serialize) -> Result<()> {
        self.0.post(entries(&values)?)
    }

    /// As [`App::key`](crate::App::key). Unlike values, no key is skipped.
    pub fn key(&self, key: Key) {
        self.0
            .ring(|inbox| inbox.keys.extend((!inbox.ended).then_some(key)));
    }

    /// Makes [`App::wait`](crate::App::wait) return, so that its caller can look at a queue of
    /// its own.
    pub fn interrupt(&self) {
        self.0.ring(|inbox| inbox.interrupted = true);
    }

    /// Makes [`App::run`](crate::App::run) return.
    pub fn quit(&self) {
        self.0
            .ring(|inbox| (inbox.quit, inbox.interrupted) = (true, true));
    }
}

/// The fields of a struct or the entries of a map.
pub(crate) fn entries(values: &impl Serialize) -> Result<Vec<(String, Value)>> {
    let value = to_value(values)?;
    let map = value
        .as_map()
        .ok_or_else(|| ValueError::expected("a struct or a map", &value))?;
    Ok(map
        .iter()
        .map(|(path, value)| (path.clone(), value.clone()))
        .collect())
}

impl Mailbox {
    /// The values that were set since the last call, oldest first.
    pub fn take_values(&self) -> Vec<(String, Value)> {
        let mut inbox = self.inbox();
        inbox.rung = false;
        let mut values = Vec::from_iter(std::mem::take(&mut inbox.values));
        drop(inbox);
        values.sort_by_key(|(_, (serial, _))| *serial);
        values
            .into_iter()
            .map(|(path, (_, value))| (path, value))
            .collect()
    }

    pub fn take_keys(&self) -> Vec<Key> {
        std::mem::take(&mut self.inbox().keys)
    }

    pub fn take_interruption(&self) -> bool {
        std::mem::take(&mut self.inbox().interrupted)
    }

    pub fn take_quit(&self) -> bool {
        std::mem::take(&mut self.inbox().quit)
    }

    pub fn set_document(&self, document: Arc<Document>) {
        self.inbox().document = document;
    }

    pub fn end(&self) {
        self.inbox().ended = true;
    }

    /// Ends a [`Self::sleep`].
    #[cfg(feature = "hot-reload")]
    pub fn nudge(&self) {
        self.ring(|_| {});
    }

    /// Sleeps for `duration`, or until something arrives.
    pub fn sleep(&self, duration: Duration) {
        drop(
            self.bell
                .wait_timeout_while(self.inbox(), duration, |inbox| !inbox.rung),
        );
    }

    /// Whether something has arrived. If not, `waker` is woken when it does.
    pub fn has_rung(&self, waker: &Waker) -> bool {
        let mut inbox = self.inbox();
        inbox.waker = Some(waker.clone());
        inbox.rung
    }

    fn post(&self, values: Vec<(String, Value)>) -> Result<()> {
        let mut inbox = self.inbox();
        if inbox.ended {
            return Err(Error::Ended);
        }
        for (path, value) in &values {
            value.check_limits()?;
            let path = StatePath::parse(path)?;
            let state = inbox.document.state();
            if !state.contains_key(path.name()) {
                return Err(ValueError::unknown("state name", path.name(), state.keys()).into());
            }
        }
        for (path, value) in values {
            inbox.serial += 1;
            let serial = inbox.serial;
            inbox.values.insert(path, (serial, value));
        }
        self.wake(inbox);
        Ok(())
    }

    fn ring(&self, change: impl FnOnce(&mut Inbox)) {
        let mut inbox = self.inbox();
        change(&mut inbox);
        self.wake(inbox);
    }

    fn wake(&self, mut inbox: MutexGuard<'_, Inbox>) {
        inbox.rung = true;
        let waker = inbox.waker.take();
        drop(inbox);
        self.bell.notify_all();
        if let Some(waker) = waker {
            waker.wake();
        }
    }

    fn inbox(&self) -> MutexGuard<'_, Inbox> {
        lock(&self.inbox)
    }
}
