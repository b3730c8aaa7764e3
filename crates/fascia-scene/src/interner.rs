//! Sharing one copy of equal values.

use fascia_portable::Arc;
use fascia_portable::prelude::*;

/// Nodes that look alike stand close together, so only this many values are searched.
const MOST: usize = 16;

/// The values that were last asked for, the newest last.
pub(crate) struct Interner<T>(Vec<Arc<T>>);

impl<T: PartialEq> Interner<T> {
    pub fn intern(&mut self, value: T) -> Arc<T> {
        let shared = match self.0.iter().rposition(|known| **known == value) {
            Some(at) => self.0.remove(at),
            None => {
                self.0.retain(|known| Arc::strong_count(known) > 1);
                if self.0.len() == MOST {
                    self.0.remove(0);
                }
                Arc::new(value)
            }
        };
        self.0.push(shared.clone());
        shared
    }
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
