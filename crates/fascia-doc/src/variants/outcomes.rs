//! The values that an expression can come to, whatever the state is.

use std::collections::BTreeMap;

use crate::expr::{Builtin, Expr, Op};
use crate::{ActionKind, Document, Node, Prop, Scope, Template, Value};

/// More values than this are not told apart.
const MOST_VALUES: usize = 2048;
/// With more combinations of its arguments, an operation varies one at a time.
const MOST_COMBINATIONS: usize = 64;

/// What an expression can come to.
#[derive(Debug, Clone, Default)]
pub struct Outcomes {
    /// The values that the layout itself leads to, each once.
    pub values: Vec<Value>,
    /// What else the state can make of it.
    pub others: OtherValues,
}

/// What a program can make of an expression by setting the state, from the least to the most.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum OtherValues {
    /// No other value.
    #[default]
    None,
    /// Other numbers, or text with other numbers in it.
    Numbers,
    /// Other numbers, and any text that the program puts in the place of one.
    NumbersOrText,
    /// Any text.
    Text,
}

/// Works out outcomes for one panel.
pub(super) struct Forecaster<'a> {
    document: &'a Document,
    panel: Value,
    /// What the layout's actions and controls write, by the last name in the place's path.
    written: BTreeMap<String, Vec<Value>>,
    /// The names of the loops, rules and placeholders that apply, the innermost last.
    pub locals: Vec<(String, Outcomes)>,
}

/// A scope without names.
struct Language<'a>(&'a str);

impl Outcomes {
    fn of(values: impl IntoIterator<Item = Value>, others: OtherValues) -> Self {
        let mut outcomes = Self {
            values: Vec::new(),
            others,
        };
        outcomes.add(values);
        outcomes
    }

    pub(super) fn number() -> Self {
        Self::of([Value::Int(0)], OtherValues::Numbers)
    }

    /// A place in the state, which holds the likes of `values`.
    fn of_place(values: impl IntoIterator<Item = Value>) -> Self {
        let mut outcomes = Self::of(values, OtherValues::NumbersOrText);
        let is_text = |value: &Value| value.as_f64().is_none() && value.as_bool().is_none();
        let leaves = Vec::from_iter(outcomes.values.iter().flat_map(leaves));
        if leaves.is_empty() || leaves.into_iter().any(is_text) {
            outcomes.others = OtherValues::Text;
        }
        outcomes.settle_flags()
    }

    /// A flag that the state decides can be either, and nothing else.
    fn settle_flags(self) -> Self {
        let is_flag = |value: &Value| value.as_bool().is_some();
        match !self.values.is_empty() && self.values.iter().all(is_flag) {
            true if self.others > OtherValues::None => Self::flag(),
            _ => self,
        }
    }

    pub(super) fn flag() -> Self {
        Self::of([true.into(), false.into()], OtherValues::None)
    }

    pub(super) fn add(&mut self, values: impl IntoIterator<Item = Value>) {
        for value in values {
            if self.values.len() < MOST_VALUES && !self.values.contains(&value) {
                self.values.push(value);
            }
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.others = self.others.max(other.others);
        self.add(other.values);
    }

    /// Any item of its lists and maps.
    pub(super) fn items(&self) -> Self {
        self.parts(self.values.iter().flat_map(Value::children).cloned())
    }

    fn parts(&self, values: impl IntoIterator<Item = Value>) -> Self {
        match self.others {
            OtherValues::None | OtherValues::Numbers => Self::of(values, self.others),
            _ => Self::of_place(values),
        }
    }

    /// Whether it can hold, and whether it can fail.
    pub(super) fn truths(&self) -> [bool; 2] {
        let can_be = |truth| self.values.iter().any(|value| value.is_truthy() == truth);
        [true, false].map(|truth| self.others > OtherValues::None || can_be(truth))
    }

    /// Its values as text, with lists and maps taken apart.
    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.values.iter().flat_map(leaves).map(Value::to_string)
    }
}

impl<'a> Forecaster<'a> {
    pub fn new(document: &'a Document, panel: Value) -> Self {
        Self {
            document,
            panel,
            written: BTreeMap::new(),
            locals: Vec::new(),
        }
    }

    pub fn property(&mut self, node: &Node, prop: Prop) -> Option<Outcomes> {
        Some(self.outcomes(&node.get(prop)?.value.expr()))
    }

    /// What the place that a node is bound to can hold.
    pub fn bound(&mut self, node: &Node) -> Option<Outcomes> {
        let place = node.get(Prop::Bind)?.value.expr();
        if let Op::Place(name) = place.op() {
            let index = |whole, key: &Expr| Expr::new(Op::Index, vec![whole, key.clone()]);
            let read = place.args().iter().try_fold(Expr::name(name), index);
            return Some(self.outcomes(&read.ok()?));
        }
        let mut held = Outcomes::default();
        for place in self.outcomes(&place).texts() {
            held.merge(match Template::parse(&format!("{{{place}}}")) {
                Ok(read) => self.outcomes(&read.expr()),
                Err(_) => Outcomes::of_place([]),
            });
        }
        Some(held)
    }

    /// Notes what a node's actions and options can put into the state.
    pub fn note_writes(&mut self, node: &Node) {
        let mut writes = Vec::new();
        if let Some((place, options)) =
            (self.property(node, Prop::Bind)).zip(self.property(node, Prop::Options))
        {
            let value = |option: &Value| option.get("value").unwrap_or(option).clone();
            writes.push((place, options.items().values.iter().map(value).collect()));
        }
        for action in node.all_actions() {
            if let (ActionKind::Set | ActionKind::Push, [place, value, ..]) =
                (action.kind, &action.args[..])
            {
                let mut values = self.outcomes(&value.expr()).values;
                if action.kind == ActionKind::Push {
                    values = vec![values.iter().collect()];
                }
                writes.push((self.outcomes(&place.expr()), values));
            }
        }
        for (places, values) in writes {
            for place in places.texts() {
                let name = place.rsplit('.').next().unwrap_or_default();
                let known = self.written.entry(name.into()).or_default();
                *known =
                    Outcomes::of(known.iter().chain(&values).cloned(), OtherValues::None).values;
            }
        }
    }

    fn outcomes(&mut self, expr: &Expr) -> Outcomes {
        use Builtin::{Count, Default, Filter, If, Map, Reverse, Sort, Translate};
        match (expr.op(), expr.args()) {
            (Op::Literal(value), _) => Outcomes::of([value.clone()], OtherValues::None),
            (Op::Name(name) | Op::Item(name), _) => self.name(name),
            (Op::Call(If), [condition, branches @ ..]) => {
                let truths = self.outcomes(condition).truths();
                let taken = branches
                    .iter()
                    .zip(truths)
                    .filter(|(_, is_taken)| *is_taken);
                self.any_of(taken.map(|(branch, _)| branch))
            }
            (Op::Call(Default), both) => self.any_of(both.iter()),
            (Op::Call(Filter | Sort | Reverse), [list, ..]) => self.outcomes(list),
            (Op::Call(Count), _) => Outcomes::number(),
            (Op::Call(Map), [list, rule]) => {
                let (Op::Rule(name), [body]) = (rule.op(), rule.args()) else {
                    return Outcomes::of_place([]);
                };
                let items = self.outcomes(list).items();
                let mapped = self.within(vec![(name.to_string(), items)], body);
                Outcomes::of([mapped.values.iter().collect()], mapped.others)
            }
            (Op::Call(Translate), [key, pairs @ ..]) => self.translations(key, pairs),
            (Op::Index, [whole, key]) => {
                let (whole, key) = (self.outcomes(whole), self.outcomes(key));
                if key.others > OtherValues::None {
                    return whole.items();
                }
                let written = key.texts().filter(|_| whole.others > OtherValues::Numbers);
                let written = Vec::from_iter(written.flat_map(|name| self.written_to(&name)));
                whole.parts(self.apply(expr, &[&whole, &key]).into_iter().chain(written))
            }
            _ => self.operation(expr),
        }
    }

    fn any_of<'e>(&mut self, branches: impl Iterator<Item = &'e Expr>) -> Outcomes {
        let mut all = Outcomes::default();
        branches.for_each(|branch| all.merge(self.outcomes(branch)));
        all
    }

    fn within(&mut self, locals: Vec<(String, Outcomes)>, expr: &Expr) -> Outcomes {
        let outer = self.locals.len();
        self.locals.extend(locals);
        let outcomes = self.outcomes(expr);
        self.locals.truncate(outer);
        outcomes
    }

    fn name(&self, name: &str) -> Outcomes {
        let document = self.document;
        let one_of =
            |names: Vec<&str>| Outcomes::of(names.into_iter().map(Value::from), OtherValues::None);
        if let Some((_, local)) = self.locals.iter().rfind(|(own, _)| own == name) {
            return local.clone();
        }
        match (document.state.get(name), name) {
            (Some(default), _) => {
                Outcomes::of_place([default.clone()].into_iter().chain(self.written_to(name)))
            }
            (_, "panel") => Outcomes::of([self.panel.clone()], OtherValues::None),
            (_, "language") => one_of(document.languages().collect()),
            (_, "theme") => one_of(document.themes().collect()),
            (_, "screen") => one_of(document.screens().map(|(name, _)| name).collect()),
            _ => Outcomes::number(),
        }
    }

    fn written_to(&self, name: &str) -> Vec<Value> {
        self.written.get(name).cloned().unwrap_or_default()
    }

    /// The texts of every language and plural form for the keys that `key` can come to.
    fn translations(&mut self, key: &Expr, pairs: &[Expr]) -> Outcomes {
        let keys = self.outcomes(key);
        let names = Vec::from_iter(keys.texts());
        let given =
            pairs.as_chunks().0.iter().filter_map(|[name, value]| {
                Some((name.value()?.to_string(), self.outcomes(value)))
            });
        let given: Vec<_> = given.collect();
        let mut all = Outcomes::default();
        for entry in (self.document.translations.iter()).flat_map(|(_, texts)| texts) {
            let (own, translation) = &*entry;
            let stem = own.rsplit_once('.').map_or(&**own, |(stem, _)| stem);
            let is_meant = keys.others > OtherValues::None
                || names.iter().any(|name| name == own || name == stem);
            if is_meant {
                all.merge(self.within(given.clone(), &translation.text.expr()));
            }
        }
        all
    }

    /// An operation that needs the values of all its arguments.
    fn operation(&mut self, expr: &Expr) -> Outcomes {
        let mut args = Vec::from_iter(expr.args().iter().map(|arg| self.outcomes(arg)));
        let mut others = (args.iter().map(|arg| arg.others).max()).unwrap_or_default();
        match (expr.op(), &mut args[..]) {
            (_, _) if others == OtherValues::None => {}
            // Moments that fall in every month, on every day of the week and in each half of one.
            (Op::Call(Builtin::Date), [moment, pattern]) => {
                moment.add((0..56).map(|step| Value::Int(step * 1_170_000)));
                others = pattern.others.max(OtherValues::Numbers);
            }
            // Numbers with every figure and sign that a format has.
            (Op::Format(_), [number]) if others < OtherValues::Text => {
                number.add([-1_234_567.25, 1_234_567_890.0].map(Value::number));
                number.add([Value::Int(0xAB_CDEF)]);
            }
            _ => {}
        }
        let mut outcomes = Outcomes::of(self.apply(expr, &Vec::from_iter(&args)), others);
        let is_number = |value: &Value| value.as_f64().is_some();
        if outcomes.values.is_empty() && matches!(expr.op(), Op::Join) {
            args.into_iter().for_each(|part| outcomes.merge(part));
        } else if !outcomes.values.is_empty() && outcomes.values.iter().all(is_number) {
            outcomes.others = others.min(OtherValues::Numbers);
        }
        outcomes.settle_flags()
    }

    /// What the operation of `expr` makes of the arguments' values, in every language.
    fn apply(&self, expr: &Expr, args: &[&Outcomes]) -> Vec<Value> {
        let counts = Vec::from_iter(args.iter().map(|arg| arg.values.len().max(1)));
        let all = counts
            .iter()
            .fold(1, |all: usize, count| all.saturating_mul(*count));
        let choice = |mut number: usize| {
            let pick = |(arg, &count): (&&Outcomes, &usize)| {
                let value = arg.values.get(number % count).cloned();
                number /= if all <= MOST_COMBINATIONS { count } else { 1 };
                Expr::literal(value.unwrap_or_default())
            };
            Expr::new(
                expr.op().clone(),
                args.iter().zip(&counts).map(pick).collect(),
            )
            .ok()
        };
        let longest = counts.iter().copied().max().unwrap_or(1);
        let choices = (0..if all <= MOST_COMBINATIONS {
            all
        } else {
            longest
        })
            .filter_map(choice);
        let evaluated = choices.flat_map(|expr| {
            let languages = self.document.languages();
            languages.filter_map(move |language| expr.evaluate(&Language(language)).ok())
        });
        evaluated.collect()
    }
}

impl Scope for Language<'_> {
    fn get(&self, _: &str) -> Option<Value> {
        None
    }

    fn language(&self) -> &str {
        self.0
    }
}

/// The value, or all that its lists and maps hold.
fn leaves(value: &Value) -> Vec<&Value> {
    match value {
        Value::List(_) | Value::Map(_) => value.children().flat_map(leaves).collect(),
        _ => vec![value],
    }
}
