//! What went wrong while the scene ran.

use fascia_doc::{Diagnostic, Severity, Span, ValueError, limits};
use fascia_portable::VecMap;
use fascia_portable::prelude::*;

use crate::identity::mix;

/// Run-time diagnostics. Each place reports once, however often its value changes.
#[derive(Default)]
pub(crate) struct Problems {
    waiting: Vec<Diagnostic>,
    /// The hashes of the places.
    reported: VecMap<u64, ()>,
}

impl Problems {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        if self.waiting.len() < limits::ERRORS
            && self.reported.insert(mix(0, &diagnostic.span), ()).is_none()
        {
            self.waiting.push(diagnostic);
        }
    }

    /// Notes a value that cannot be used. The scene goes on without it, so this is a warning.
    pub fn warn(&mut self, error: ValueError, span: &Span) {
        let mut diagnostic = error.at(span);
        diagnostic.severity = Severity::Warning;
        self.add(diagnostic);
    }

    /// The value, or else `None` once the error is noted.
    pub fn accept<T>(&mut self, result: Result<T, ValueError>, span: &Span) -> Option<T> {
        result.map_err(|error| self.warn(error, span)).ok()
    }

    /// How many are waiting to be taken.
    #[cfg(feature = "std")]
    pub fn count(&self) -> usize {
        self.waiting.len()
    }

    /// Forgets those at these places, except for the first `kept` that are waiting.
    #[cfg(feature = "std")]
    pub fn withdraw(&mut self, kept: usize, places: &[&Span]) {
        for problem in self
            .waiting
            .extract_if(kept.., |problem| places.contains(&&problem.span))
        {
            self.reported.remove(&mix(0, &problem.span));
        }
    }

    pub fn take(&mut self) -> Vec<Diagnostic> {
        core::mem::take(&mut self.waiting)
    }
}
