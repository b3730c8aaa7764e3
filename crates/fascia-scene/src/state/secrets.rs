//! Keeping what was typed into a secret `Input` out of messages and displays.

use alloc::collections::BTreeMap;

use fascia_doc::{StatePath, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use crate::Scene;

const MASK: &str = "****";

impl Scene {
    /// Whether the value at `path` is, holds or lies in a secret.
    pub fn is_secret(&self, path: &str) -> bool {
        let Ok(path) = StatePath::parse(path) else {
            return false;
        };
        self.document().secrets().iter().any(|secret| {
            secret.name() == path.name()
                && secret.steps().iter().zip(path.steps()).all(|(a, b)| a == b)
        })
    }

    /// The state, with each secret that is not empty masked.
    pub fn masked_state(&self) -> BTreeMap<String, Value> {
        let mut state = self.state().clone();
        for secret in self.document().secrets() {
            if let Some(root) = state.get_mut(secret.name())
                && secret.get(root).is_ok_and(Value::is_truthy)
            {
                // It was there to be read, so it can be replaced.
                let _ = secret.set(root, MASK.into());
            }
        }
        state
    }

    /// Masks each secret that `message` quotes, as it is or as far as a message shortens it.
    pub(crate) fn redact(&self, message: &mut String) {
        if !linked(Feature::Input) {
            return;
        }
        let secrets = self.document().secrets().iter();
        let mut waiting =
            Vec::from_iter(secrets.filter_map(|secret| self.environment.state.get(secret).ok()));
        while let Some(value) = waiting.pop() {
            match value {
                Value::List(_) | Value::Map(_) => waiting.extend(value.children()),
                Value::Bool(_) => {}
                _ if !value.is_truthy() => {}
                _ => {
                    *message = message.replace(&value.describe(), "a secret");
                    *message = message.replace(&value.to_string(), MASK);
                }
            }
        }
    }
}
