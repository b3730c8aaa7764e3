//! Working out an expression's value.

use alloc::collections::BTreeMap;

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::lists::consume_fuel;
use super::operator::Operator;
use super::{Builtin, Expr, Op, Rendered, Scope};
use crate::{Value, ValueError, value};

type Evaluated = Result<Value, ValueError>;

impl Expr {
    pub(crate) fn evaluate(&self, scope: &dyn Scope) -> Evaluated {
        let args = self.args();
        let arg = |index: usize| args[index].evaluate(scope);
        match self.op() {
            Op::Literal(value) => Ok(value.clone()),
            Op::Name(name) => scope
                .get(name)
                .ok_or_else(|| ValueError::new(format!("`{name}` has no value"))),
            Op::Item(name) => Ok(scope.item(name).unwrap_or_default()),
            Op::Place(_) => Ok(self.place(scope)?.to_string().into()),
            Op::Call(function) if linked(Feature::ListFunctions) && function.iterates() => {
                self.iterate(*function, scope)
            }
            Op::Binary(operator @ (Operator::And | Operator::Or)) => {
                let first = arg(0)?.is_truthy();
                let is_settled = first == (*operator == Operator::Or);
                Ok(Value::Bool(if is_settled {
                    first
                } else {
                    arg(1)?.is_truthy()
                }))
            }
            Op::Call(Builtin::If) => arg(if arg(0)?.is_truthy() { 1 } else { 2 }),
            Op::Call(Builtin::Default) => match arg(0) {
                Ok(Value::Null) | Err(_) => arg(1),
                found => found,
            },
            Op::Format(_) | Op::Join | Op::Call(Builtin::Translate) => {
                let Rendered { text, error, .. } = self.render(scope);
                error.map_or_else(|| Ok(text.into()), Err)
            }
            Op::Binary(operator) => {
                let mut pair = [arg(0)?, arg(1)?];
                let texts = pair.iter().filter(|value| value.as_str().is_some()).count();
                // Text in the place of a number counts as one, and "offline" is not joined to one.
                // Two PINs are equal only figure for figure.
                let is_test = matches!(operator, Operator::Equal | Operator::NotEqual);
                if (texts == 1 || texts == 2 && !is_test)
                    && args
                        .iter()
                        .zip(&pair)
                        .all(|(arg, value)| arg.is_number(value, scope))
                {
                    pair = pair.map(|value| value.typed_like(&Value::Int(0)).unwrap_or(value));
                    if *operator == Operator::Add {
                        operator.numbers(&pair[0], &pair[1])?;
                    }
                }
                consume_fuel(scope, length(&pair[0]) + length(&pair[1]))?;
                operator.apply(&pair[0], &pair[1])
            }
            op => {
                let mut values = Vec::with_capacity(args.len());
                for arg in args {
                    values.push(arg.evaluate(scope)?);
                }
                if matches!(op, Op::Index | Op::Call(Builtin::Len)) {
                    return self.apply_to(values, scope);
                }
                let read: usize = values.iter().map(length).sum();
                let result = self.apply_to(values, scope)?;
                consume_fuel(scope, read + length(&result)).map(|()| result)
            }
        }
    }

    /// Its operation on these values. What takes no text gets the numbers that text spells, where
    /// that stands in the place of one.
    fn apply_to(&self, mut values: Vec<Value>, scope: &dyn Scope) -> Evaluated {
        apply(self.op(), &values).or_else(|_| {
            for (arg, value) in self.args().iter().zip(&mut values) {
                if let Some(number) = value.as_str().and_then(Value::parse_number)
                    && arg.is_number(value, scope)
                {
                    *value = number;
                }
            }
            apply(self.op(), &values)
        })
    }
}

/// Roughly the steps that it takes to go through a value.
fn length(value: &Value) -> usize {
    value
        .as_list()
        .map_or(value.as_str().map_or(0, str::len) / 16, <[_]>::len)
}

/// The operations that need all their arguments.
fn apply(op: &Op, values: &[Value]) -> Evaluated {
    let built = match (op, values) {
        (Op::Index, [value, key]) => return index(value, key),
        (Op::Not, [value]) => return Ok((!value.is_truthy()).into()),
        (Op::Negate, [value]) => return Operator::Subtract.apply(&Value::Int(0), value),
        (Op::Call(function), _) => return function.apply(values),
        (Op::Map, pairs) => Value::Map(by_name(pairs).into()),
        _ => values.iter().collect(),
    };
    built.check_limits()?;
    Ok(built)
}

fn index(value: &Value, key: &Value) -> Evaluated {
    match (value, key) {
        (Value::List(items), _) if key.as_i64().is_some() => {
            let from_start = key
                .as_i64()
                .map(|at| if at < 0 { at + items.len() as i64 } else { at });
            match from_start.and_then(|at| items.get(usize::try_from(at).ok()?)) {
                Some(item) => Ok(item.clone()),
                None => value::child(value, &key.to_string()).cloned(),
            }
        }
        (_, Value::Text(name)) => value::child(value, name).cloned(),
        (_, Value::Int(_) | Value::Float(_) | Value::Bool(_)) => {
            value::child(value, &key.to_string()).cloned()
        }
        _ => Err(ValueError::expected("a number or text as an index", key)),
    }
}

fn by_name(pairs: &[Value]) -> BTreeMap<String, Value> {
    let entry = |pair: &[Value]| (pair[0].as_str().unwrap_or_default().into(), pair[1].clone());
    value::map_of(pairs.chunks_exact(2).map(entry))
}
