//! The places in the state that an expression reads.

use fascia_portable::prelude::*;

use super::{Expr, Op};
use crate::{StatePath, Value};

/// A name with constant fields and indices, as it stands in an expression.
#[derive(Debug, Clone, Copy)]
pub struct StateRead<'a> {
    name: &'a str,
    /// `None` for the `language` that a translation reads without naming it.
    expr: Option<&'a Expr>,
}

impl<'a> StateRead<'a> {
    /// The name that it starts with.
    pub fn name(self) -> &'a str {
        self.name
    }

    /// Calls `visit` with each field or index after the name.
    pub fn visit_steps(self, visit: &mut dyn FnMut(&Value)) {
        if let Some([whole, key]) = self.expr.map(Expr::args) {
            let expr = Some(whole);
            Self { expr, ..self }.visit_steps(visit);
            key.value().into_iter().for_each(visit);
        }
    }

    /// It as a path of its own.
    pub fn to_path(self) -> StatePath {
        let mut path = StatePath::of(self.name);
        self.visit_steps(&mut |step| path.push(step.to_string()));
        path
    }
}

impl Expr {
    /// The place that it reads, if it is a name with constant fields and indices.
    pub(crate) fn as_read(&self) -> Option<StateRead<'_>> {
        let name = match (self.op(), self.args()) {
            (Op::Name(name), _) => name,
            // A negative index counts from the end, so its place depends on the state.
            (Op::Index, [whole, key]) if key.value()?.as_f64().is_none_or(|at| at >= 0.0) => {
                whole.as_read()?.name
            }
            _ => return None,
        };
        let expr = Some(self);
        Some(StateRead { name, expr })
    }

    pub(crate) fn as_path(&self) -> Option<StatePath> {
        self.as_read().map(StateRead::to_path)
    }

    pub(super) fn visit_reads(&self, visit: &mut dyn FnMut(StateRead)) {
        if let Some(read) = self.as_read() {
            return visit(read);
        }
        if self.op().reads_language() {
            visit(StateRead {
                name: "language",
                expr: None,
            });
        }
        for arg in self.args() {
            arg.visit_reads(visit);
        }
    }
}
