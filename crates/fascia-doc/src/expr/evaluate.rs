//! Working out an expression's value.

use std::collections::BTreeMap;

use super::lists::spend;
use super::operator::Operator;
use super::{Expr, Function, Op, Rendered, Scope};
use crate::{Value, ValueError, value};

type Outcome = Result<Value, ValueError>;

impl Expr {
    pub(crate) fn evaluate(&self, scope: &dyn Scope) -> Outcome {
        let args = self.args();
        let arg = |index: usize| args[index].evaluate(scope);
        match self.op() {
            Op::Literal(value) => Ok(value.clone()),
            Op::Name(name) => scope
                .get(name)
                .ok_or_else(|| ValueError::new(format!("`{name}` has no value"))),
            Op::Item(name) => Ok(scope.item(name).unwrap_or_default()),
            Op::Call(function) if function.goes_through() => self.go_through(*function, scope),
            Op::Binary(operator @ (Operator::And | Operator::Or)) => {
                let first = arg(0)?.is_truthy();
                let is_settled = first == (*operator == Operator::Or);
                Ok(Value::Bool(if is_settled {
                    first
                } else {
                    arg(1)?.is_truthy()
                }))
            }
            Op::Call(Function::If) => arg(if arg(0)?.is_truthy() { 1 } else { 2 }),
            Op::Call(Function::Default) => match arg(0) {
                Ok(Value::Null) | Err(_) => arg(1),
                found => found,
            },
            Op::Format(_) | Op::Join | Op::Call(Function::Translate) => {
                let Rendered { text, error, .. } = self.render(scope);
                error.map_or_else(|| Ok(text.into()), Err)
            }
            Op::Binary(Operator::Add) => {
                let (left, right) = (arg(0)?, arg(1)?);
                // Text in the place of a number, such as "offline", is not joined to another.
                if (left.as_str().is_some() || right.as_str().is_some())
                    && args[0].is_number(&left, scope)
                    && args[1].is_number(&right, scope)
                {
                    Operator::Add.numbers(&left, &right)?;
                }
                spend(scope, length(&left) + length(&right))?;
                Operator::Add.apply(&left, &right)
            }
            op => {
                let mut values = Vec::with_capacity(args.len());
                for arg in args {
                    values.push(arg.evaluate(scope)?);
                }
                if matches!(op, Op::Index | Op::Call(Function::Len)) {
                    return apply(op, values);
                }
                let read: usize = values.iter().map(length).sum();
                let result = apply(op, values)?;
                spend(scope, read + length(&result)).map(|()| result)
            }
        }
    }
}

/// Roughly the steps that it takes to go through a value.
fn length(value: &Value) -> usize {
    value
        .as_list()
        .map_or(value.as_str().map_or(0, str::len) / 16, <[_]>::len)
}

/// The operations that need all their arguments.
fn apply(op: &Op, values: Vec<Value>) -> Outcome {
    let built = match (op, values.as_slice()) {
        (Op::Index, [value, key]) => return index(value, key),
        (Op::Not, [value]) => return Ok((!value.is_truthy()).into()),
        (Op::Negate, [value]) => return Operator::Subtract.apply(&Value::Int(0), value),
        (Op::Binary(operator), [left, right]) => return operator.apply(left, right),
        (Op::Call(function), _) => return function.apply(&values),
        (Op::Map, pairs) => Value::Map(by_name(pairs).into()),
        _ => values.into(),
    };
    built.check_limits()?;
    Ok(built)
}

fn index(value: &Value, key: &Value) -> Outcome {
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
    pairs
        .chunks_exact(2)
        .map(|pair| (pair[0].as_str().unwrap_or_default().into(), pair[1].clone()))
        .collect()
}
