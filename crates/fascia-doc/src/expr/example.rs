//! What kind of value an expression is meant to give, whatever the state holds now.

use fascia_portable::prelude::*;

use super::{Builtin, Expr, Op, Scope};
use crate::Value;

impl Expr {
    /// A value of that kind, or `None` if the defaults do not tell.
    pub(crate) fn example(&self, scope: &dyn Scope) -> Option<Value> {
        let found = match (self.op(), self.args()) {
            (Op::Literal(value), _) => value.clone(),
            (Op::Name(name), _) => scope.example(name)?,
            (Op::Index, [whole, key]) => {
                let step = key.evaluate(scope).unwrap_or_default().to_string();
                whole.example(scope)?.example_of(&step)?.clone()
            }
            // A number with a stand-in, as in `if(ok, temp, '--')`, is still a number.
            (Op::Call(Builtin::If | Builtin::Default), [.., first, second]) => {
                match second.example(scope) {
                    Some(number) if number.as_f64().is_some() => number,
                    other => first.example(scope).or(other)?,
                }
            }
            (Op::Call(function), [whole, ..]) if function.selects() => whole.example(scope)?,
            (Op::Item(_), _) | (Op::Call(Builtin::Map), _) => return None,
            // Whatever else gives text has made it on purpose.
            _ => self.evaluate(scope).ok()?,
        };
        (found != Value::Null).then_some(found)
    }

    /// Whether `value`, which it gave, is a number or stands in the place of one.
    pub(super) fn is_number(&self, value: &Value, scope: &dyn Scope) -> bool {
        let is_number = |value: &Value| value.as_f64().is_some();
        is_number(value) || self.example(scope).is_some_and(|found| is_number(&found))
    }
}
