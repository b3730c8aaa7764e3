//! The functions that go through a list, most of them with a rule such as `alarm => alarm.active`.

use core::cell::Cell;
use core::cmp::Ordering;

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Builtin, Expr, Op, Scope, Template};
use crate::{Value, ValueError, convert, limits};

type Evaluated<T = Value> = Result<T, ValueError>;

/// Some items of a list, in some order.
#[derive(Debug, Clone)]
pub struct Selection {
    /// The list that they come from.
    pub list: Value,
    /// Where each stands in it, or `None` for all of them as they stand.
    pub indices: Option<Vec<usize>>,
}

/// The scope of a rule for one item.
struct RuleScope<'a> {
    name: &'a str,
    item: &'a Value,
    outer: &'a dyn Scope,
    fuel: &'a Cell<usize>,
}

impl Selection {
    /// How many items it has.
    pub fn count(&self) -> usize {
        self.indices.as_ref().map_or(self.all().len(), Vec::len)
    }

    /// Its item number `at`, and where that stands in the list.
    pub fn get(&self, at: usize) -> Option<(usize, &Value)> {
        let index = self
            .indices
            .as_ref()
            .map_or(Some(at), |indices| indices.get(at).copied())?;
        Some((index, self.all().get(index)?))
    }

    fn all(&self) -> &[Value] {
        self.list.as_list().unwrap_or_default()
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &Value)> {
        (0..self.count()).filter_map(|at| self.get(at))
    }
}

impl Expr {
    /// The list that it picks its items from: itself, unless it filters, sorts, reverses or slices.
    pub(crate) fn selected_list(&self) -> &Self {
        match self.op() {
            Op::Call(function) if function.selects() => self.args()[0].selected_list(),
            _ => self,
        }
    }

    /// Whether it filters, sorts or reverses its [`selected_list`](Self::selected_list).
    pub(crate) fn rearranges(&self) -> bool {
        match self.op() {
            Op::Call(Builtin::Slice) => self.args()[0].rearranges(),
            op => matches!(op, Op::Call(function) if function.selects()),
        }
    }

    /// Its items, as those of its [`selected_list`](Self::selected_list).
    pub(super) fn select(&self, scope: &dyn Scope) -> Evaluated<Selection> {
        let picks = linked(Feature::ListFunctions) && !core::ptr::eq(self.selected_list(), self);
        let (Op::Call(function), true) = (self.op(), picks) else {
            let list = self.evaluate(scope)?;
            convert::list(&list)?;
            return Ok(Selection {
                list,
                indices: None,
            });
        };
        let (from, rest) = (self.args()[0].select(scope)?, &self.args()[1..]);
        let indices = from.iter().map(|(index, _)| index);
        let indices = match function {
            Builtin::Filter => {
                let tested = indices.zip(apply(rest.first(), &from, scope)?);
                tested
                    .filter(|(_, holds)| holds.is_truthy())
                    .map(|(index, _)| index)
                    .collect()
            }
            Builtin::Sort => {
                let mut keyed: Vec<_> = indices.zip(apply(rest.first(), &from, scope)?).collect();
                keyed.stable_sort_by(|(_, a), (_, b)| order(a, b));
                keyed.into_iter().map(|(index, _)| index).collect()
            }
            Builtin::Reverse => indices.rev().collect(),
            _ => {
                let bounds = rest.iter().map(|bound| bound.evaluate(scope));
                let range = super::function::slice_range(
                    &bounds.collect::<Evaluated<Vec<_>>>()?,
                    from.count(),
                )?;
                indices.skip(range.start).take(range.len()).collect()
            }
        };
        consume_fuel(scope, from.count())?;
        Ok(Selection {
            list: from.list,
            indices: Some(indices),
        })
    }

    /// The value of `filter`, `sort`, `reverse`, `map` or `count`.
    pub(super) fn iterate(&self, function: Builtin, scope: &dyn Scope) -> Evaluated {
        if !matches!(function, Builtin::Map | Builtin::Count) {
            return Ok(self.select(scope)?.iter().map(|(_, item)| item).collect());
        }
        let results = apply(self.args().get(1), &self.args()[0].select(scope)?, scope)?;
        if function == Builtin::Count {
            return Ok(results
                .iter()
                .filter(|holds| holds.is_truthy())
                .count()
                .into());
        }
        let mapped = Value::from(results);
        mapped.check_limits().map(|()| mapped)
    }
}

/// Counts work within a rule, so that rules within rules cannot go on for hours.
pub(super) fn consume_fuel(scope: &dyn Scope, steps: usize) -> Evaluated<()> {
    let Some(fuel) = scope.fuel().filter(|_| linked(Feature::ListFunctions)) else {
        return Ok(());
    };
    fuel.set(fuel.get().checked_sub(steps).ok_or_else(|| {
        ValueError::new(format!(
            "the expression takes more than {} steps",
            limits::EXPRESSION_STEPS
        ))
        .with_help("work the value out in the program, and put it in the state")
    })?);
    Ok(())
}

/// What `rule` gives for each item. Without a rule, the items.
fn apply(rule: Option<&Expr>, items: &Selection, outer: &dyn Scope) -> Evaluated<Vec<Value>> {
    let tank = Cell::new(limits::EXPRESSION_STEPS);
    let fuel = outer.fuel().unwrap_or(&tank);
    let results = items.iter().map(
        |(_, item)| match rule.map(|rule| (rule.op(), rule.args())) {
            Some((Op::Rule(name), [body])) => {
                let pass = RuleScope {
                    name,
                    item,
                    outer,
                    fuel,
                };
                consume_fuel(&pass, body.size()).and_then(|()| body.evaluate(&pass))
            }
            _ => Ok(item.clone()),
        },
    );
    results.collect()
}

/// Booleans, then numbers, then text, then lists by their items; what is missing comes last.
fn order(a: &Value, b: &Value) -> Ordering {
    let rank = |value: &Value| match value {
        Value::Bool(flag) => u8::from(*flag),
        Value::Int(_) => 2,
        Value::Float(number) if !number.is_nan() => 2,
        Value::Text(_) => 3,
        Value::List(_) => 4,
        _ => 5,
    };
    rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
        (Value::List(a), Value::List(b)) => {
            let pairs = a.iter().zip(b.iter()).map(|(a, b)| order(a, b));
            pairs
                .fold(Ordering::Equal, Ordering::then)
                .then(a.len().cmp(&b.len()))
        }
        (Value::Text(a), Value::Text(b)) => a.cmp(b),
        _ => a
            .as_f64()
            .partial_cmp(&b.as_f64())
            .filter(|_| rank(a) == 2)
            .unwrap_or(Ordering::Equal),
    })
}

impl Scope for RuleScope<'_> {
    fn get(&self, name: &str) -> Option<Value> {
        self.outer.get(name)
    }

    fn example(&self, name: &str) -> Option<Value> {
        self.outer.example(name)
    }

    fn translation(&self, key: &str) -> Option<Template> {
        self.outer.translation(key)
    }

    fn language(&self) -> &str {
        self.outer.language()
    }

    fn item(&self, name: &str) -> Option<Value> {
        match name == self.name {
            true => Some(self.item.clone()),
            false => self.outer.item(name),
        }
    }

    fn fuel(&self) -> Option<&Cell<usize>> {
        Some(self.fuel)
    }
}
