//! The places in the state that `bind`, `Set`, `Push` and `Remove` write to.

use fascia_portable::prelude::*;

use super::{Expr, Op, Scope, Template, TemplateForm};
use crate::{StatePath, Value, ValueError};

impl Expr {
    /// The place that it names. Only one that the layout spells while running, as in
    /// `bind: "{which}"`, is read from text.
    pub(crate) fn place(&self, scope: &dyn Scope) -> Result<StatePath, ValueError> {
        let Op::Place(name) = self.op() else {
            return StatePath::parse(&self.evaluate(scope)?.to_string());
        };
        let mut path = StatePath::of(name);
        for key in self.args() {
            let key = key.evaluate(scope)?;
            let step = key.to_string();
            if step.is_empty() || matches!(key, Value::List(_) | Value::Map(_)) {
                return Err(ValueError::expected("a number or text as an index", &key));
            }
            path.push(step);
        }
        Ok(path)
    }

    /// The places that it may name, of those that are known without the state.
    #[cfg(feature = "std")]
    pub(crate) fn known_places(&self) -> Vec<StatePath> {
        if self.is_fixed_place() {
            return Vec::from_iter(self.place(&Value::Null).ok());
        }
        let spelled = self
            .possible_literals()
            .into_iter()
            .filter_map(Value::as_str);
        spelled.flat_map(StatePath::parse).collect()
    }

    fn is_fixed_place(&self) -> bool {
        matches!(self.op(), Op::Place(_)) && self.args().iter().all(|key| key.value().is_some())
    }
}

impl Template {
    /// The place that it names, for a property or an argument that takes one.
    pub fn place(&self, scope: &dyn Scope) -> Result<StatePath, ValueError> {
        self.expr().place(scope)
    }

    /// Whether it names the same place whatever the state is.
    pub fn is_fixed_place(&self) -> bool {
        matches!(&self.0, TemplateForm::Bound(expr) if expr.is_fixed_place())
    }
}
