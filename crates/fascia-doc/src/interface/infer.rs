//! The types of values that a layout does not state.
//!
//! Each state name starts with the type of its default. A whole number becomes a float where a control
//! or an action can store a fraction, until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use crate::DataType::{self, Any, Bool, Float, Int, List, Map, Maybe, Text};
use crate::expr::{Builtin, Expr, Op, Operator};
use crate::{Action, ActionKind, Document, Kind, Node, Prop, StatePath, Template, Value};

/// The types found so far.
pub(super) struct Inference<'a> {
    document: &'a Document,
    pub(super) state: BTreeMap<String, DataType>,
    pub(super) events: BTreeMap<String, Option<DataType>>,
    /// The names of the loops round the node at hand.
    locals: Vec<(&'a str, DataType)>,
}

impl<'a> Inference<'a> {
    pub(super) fn of(document: &'a Document) -> Self {
        let defaults = document.state.iter();
        let mut found = Self {
            document,
            state: (defaults.map(|(name, value)| (name.clone(), of_values(&[value])))).collect(),
            events: BTreeMap::new(),
            locals: Vec::new(),
        };
        found.state.extend(document.source.state_types.clone());
        // Each round can only turn whole numbers into floats, so this ends.
        loop {
            let before = found.state.clone();
            found.events.clear();
            for root in document.roots() {
                found.visit(root);
            }
            if found.state == before {
                break;
            }
        }
        let stated = document.source.event_types.iter();
        (found.events).extend(stated.map(|(name, kind)| (name.clone(), Some(kind.clone()))));
        found
    }

    fn visit(&mut self, node: &'a Node) {
        let outer = self.locals.len();
        if let (Kind::For, Some(each)) = (node.kind, node.get(Prop::Each)) {
            let (item, index) = node.loop_names();
            let kind = item_of(self.type_of(&each.value.expr()));
            self.locals.extend([(item, kind), (index, Int)]);
        }
        if let Some(place) = node.get(Prop::Bind).filter(|_| gives_fractions(node)) {
            self.widen(&place.value, &Float, false);
        }
        node.all_actions()
            .iter()
            .for_each(|action| self.note(action));
        for child in node.all_children() {
            self.visit(child);
        }
        self.locals.truncate(outer);
    }

    fn note(&mut self, action: &Action) {
        let value = action.args.get(1).map(|value| self.type_of(&value.expr()));
        match (action.kind, &action.args[..], value) {
            (ActionKind::Set | ActionKind::Push, [place, ..], Some(value)) => {
                self.widen(place, &value, action.kind == ActionKind::Push);
            }
            (ActionKind::Emit, [name, ..], value) => {
                for name in name.expr().possible_literals() {
                    let joined = match (self.events.remove(&name.to_string()), value.clone()) {
                        (Some(Some(a)), Some(b)) => Some(join(a, b)),
                        (Some(Some(one)), None) | (Some(None), Some(one)) => Some(maybe(one)),
                        (_, value) => value,
                    };
                    self.events.insert(name.to_string(), joined);
                }
            }
            _ => {}
        }
    }

    /// Makes room for floats where `value` is stored at a place, or as an item of the list there.
    fn widen(&mut self, place: &Template, value: &DataType, as_item: bool) -> Option<()> {
        // Whatever an index is, it names an item.
        let expr = place.expr();
        let piece = |piece: &Expr| piece.value().map_or("0".into(), Value::to_string);
        let pieces = expr.args().iter().map(piece);
        let path = match expr.op() {
            Op::Place(name) => pieces.fold(StatePath::of(name), StatePath::join),
            Op::Join => StatePath::parse(&String::from_iter(pieces)).ok()?,
            _ => return None,
        };
        let is_stated = self.document.source.state_types.contains_key(path.name());
        let mut kind = self.state.get_mut(path.name()).filter(|_| !is_stated)?;
        for step in path
            .steps()
            .iter()
            .map(String::as_str)
            .chain(as_item.then_some("0"))
        {
            kind = part_mut(kind, step)?;
        }
        widen(kind, value);
        Some(())
    }

    fn type_of(&self, expr: &Expr) -> DataType {
        use Builtin as F;
        let arg = |index: usize| self.type_of(&expr.args()[index]);
        let joined = |from: usize| {
            (from..expr.args().len())
                .map(arg)
                .reduce(join)
                .unwrap_or(Any)
        };
        let number = |kind| match kind {
            Int => Int,
            List(item) if *item == Int => Int,
            _ => Float,
        };
        match expr.op() {
            Op::Literal(value) => of_values(&[value]),
            Op::Name(name) => {
                let name = name.trim_end_matches(Node::SOURCE_MARK);
                let local = self.locals.iter().rfind(|(own, _)| *own == name);
                let known = local.map(|(_, kind)| kind).or(self.state.get(name));
                known.cloned().unwrap_or(match name {
                    "screen" | "theme" | "language" => Text,
                    "now" | "utc_offset" => Int,
                    _ => Any,
                })
            }
            Op::Index => {
                let step = expr.args()[1].value().map(Value::to_string);
                part_mut(&mut arg(0), &step.unwrap_or_default()).map_or(Any, |part| part.clone())
            }
            Op::List => List(joined(0).into()),
            Op::Map => {
                let field =
                    |pair: &[Expr]| Some((pair[0].value()?.to_string(), self.type_of(&pair[1])));
                let fields: Option<BTreeMap<_, _>> =
                    expr.args().chunks_exact(2).map(field).collect();
                fields.map_or(Any, |fields| Map(fields.into_iter().collect()))
            }
            Op::Format(_) | Op::Join | Op::Place(_) => Text,
            Op::Binary(Operator::Add) if arg(0) == Text || arg(1) == Text => Text,
            Op::Binary(Operator::Add) => joined(0),
            Op::Binary(Operator::Divide) => Float,
            Op::Negate
            | Op::Binary(Operator::Subtract | Operator::Multiply | Operator::Remainder) => {
                number(joined(0))
            }
            Op::Not | Op::Binary(_) => Bool,
            Op::Call(F::If) => joined(1),
            Op::Call(F::Default) => joined(0),
            Op::Call(F::Min | F::Max | F::Sum | F::Clamp | F::Abs) => number(joined(0)),
            Op::Call(F::Round) if expr.args().len() == 1 => Int,
            Op::Call(F::Floor | F::Ceil | F::Len | F::Count | F::Seconds) => Int,
            Op::Call(F::Round | F::Sqrt | F::Pow | F::Sin | F::Cos | F::Number) => Float,
            Op::Call(F::Finite | F::Contains | F::StartsWith | F::EndsWith) => Bool,
            Op::Call(F::Translate | F::Text | F::Upper | F::Lower | F::Trim) => Text,
            Op::Call(F::Replace | F::Join | F::Date) => Text,
            Op::Call(F::Slice | F::Filter | F::Sort | F::Reverse) => arg(0),
            Op::Call(F::Range) => List(Int.into()),
            Op::Call(F::Map) => List(Any.into()),
            Op::Rule(_) | Op::Item(_) => Any,
        }
    }
}

/// Whether a control may store a number that is not whole.
fn gives_fractions(node: &Node) -> bool {
    let is_whole = |prop| {
        Some(
            node.get(prop)?
                .value
                .constant()
                .and_then(Value::as_i64)
                .is_some(),
        )
    };
    let has_whole_ends = [Prop::Min, Prop::Max]
        .map(is_whole)
        .iter()
        .all(|end| *end != Some(false));
    match node.kind {
        Kind::Slider => !(is_whole(Prop::Step) == Some(true) && has_whole_ends),
        Kind::Stepper => !(is_whole(Prop::Step) != Some(false) && has_whole_ends),
        Kind::Input => !node.properties.has(Prop::Date),
        Kind::Radio | Kind::Dropdown => node.get(Prop::Options).is_some_and(|options| {
            let list = options
                .value
                .constant()
                .and_then(Value::as_list)
                .unwrap_or_default();
            let values = list
                .iter()
                .map(|option| option.get("value").unwrap_or(option));
            values
                .into_iter()
                .any(|value| value.as_f64().is_some() && value.as_i64().is_none())
        }),
        _ => false,
    }
}

/// The narrowest type that all of `values` have.
fn of_values(values: &[&Value]) -> DataType {
    let given = Vec::from_iter(
        values
            .iter()
            .copied()
            .filter(|value| **value != Value::Null),
    );
    let all = |test: fn(&Value) -> bool| !given.is_empty() && given.iter().all(|value| test(value));
    let kind = if all(|value| matches!(value, Value::Int(_))) {
        Int
    } else if all(|value| value.as_f64().is_some()) {
        Float
    } else if all(|value| value.as_bool().is_some()) {
        Bool
    } else if all(|value| value.as_str().is_some()) {
        Text
    } else if all(|value| value.as_list().is_some()) {
        let items = given.iter().filter_map(|value| value.as_list()).flatten();
        List(of_values(&Vec::from_iter(items)).into())
    } else if all(|value| value.as_map().is_some_and(|map| !map.is_empty())) {
        let maps = given.iter().filter_map(|value| value.as_map());
        let names = BTreeSet::from_iter(maps.flat_map(BTreeMap::keys));
        let field = |name: &String| {
            let entries = given
                .iter()
                .map(|value| value.get(name).unwrap_or(&Value::Null));
            (name.clone(), of_values(&Vec::from_iter(entries)))
        };
        Map(names.into_iter().map(field).collect())
    } else {
        Any
    };
    if given.len() < values.len() {
        maybe(kind)
    } else {
        kind
    }
}

fn maybe(kind: DataType) -> DataType {
    match kind {
        Any | Maybe(_) => kind,
        _ => Maybe(kind.into()),
    }
}

/// A type that holds the values of both.
fn join(a: DataType, b: DataType) -> DataType {
    match (a, b) {
        (a, b) if a == b => a,
        (Int, Float) | (Float, Int) => Float,
        (Maybe(a), b) | (b, Maybe(a)) => maybe(join(*a, b)),
        (List(a), List(b)) => List(join(*a, *b).into()),
        _ => Any,
    }
}

/// Turns the whole numbers of `kind` into floats wherever `value` has those.
fn widen(kind: &mut DataType, value: &DataType) {
    match (kind, value) {
        (kind @ Int, Float) => *kind = Float,
        (Maybe(inner), _) => widen(inner, value),
        (kind, Maybe(value)) => widen(kind, value),
        (List(item), List(value)) => widen(item, value),
        (kind @ Map(_), Map(values)) => {
            for (name, value) in values {
                part_mut(kind, name)
                    .into_iter()
                    .for_each(|field| widen(field, value));
            }
        }
        _ => {}
    }
}

fn item_of(mut list: DataType) -> DataType {
    part_mut(&mut list, "0").map_or(Any, |item| item.clone())
}

/// The type of a list's items, or of a map's field `step`.
fn part_mut<'a>(kind: &'a mut DataType, step: &str) -> Option<&'a mut DataType> {
    match kind {
        Maybe(inner) => part_mut(inner, step),
        List(item) => Some(item),
        Map(fields) => Some(&mut fields.iter_mut().find(|(name, _)| name == step)?.1),
        _ => None,
    }
}
