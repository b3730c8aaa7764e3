//! The tree of an expression.

use fascia_portable::prelude::*;
use fascia_portable::{Arc, fnv};

use super::Builtin;
use super::format::Format;
use super::operator::Operator;
use crate::Value;
#[cfg(feature = "std")]
use crate::{ValueError, limits};

/// An operation on its arguments. Its depth and size are within the limits, so it is safe to
/// walk by recursion.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Expr(Arc<ExprNode>);

#[derive(Debug, PartialEq)]
struct ExprNode {
    op: Op,
    args: Box<[Expr]>,
    depth: u32,
    size: u32,
    hash: u64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Op {
    Literal(Value),
    Name(Box<str>),
    /// A field or an item of the first argument.
    Index,
    Not,
    Negate,
    Binary(Operator),
    Call(Builtin),
    /// `name => body`, as an argument of a function that goes through a list.
    Rule(Box<str>),
    /// The item that the nearest rule with this name is applied to.
    Item(Box<str>),
    List,
    /// A map, from keys and values in turn.
    Map,
    /// The text of its one argument.
    Format(Format),
    /// The texts of its arguments, joined.
    Join,
    /// A place to write to: a name of the state, with the fields and indices in its arguments.
    Place(Box<str>),
}

/// A step of FNV-1a, which is the same in every run.
pub(super) fn mix(hash: u64, part: u64) -> u64 {
    fnv::word(hash, part).rotate_left(5)
}

fn mix_text(hash: u64, text: &str) -> u64 {
    text.bytes().map(u64::from).fold(hash, mix)
}

/// A hash of a constant. Of a list within a list, only the length counts.
pub(super) fn hash_of(value: &Value) -> u64 {
    let shallow = |hash, value: &Value| match value {
        Value::Text(text) => mix_text(mix(hash, 256), text),
        Value::Keyword(word) => mix(mix(hash, 261), word.0.into()),
        Value::List(items) => mix(mix(hash, 257), items.len() as u64),
        Value::Map(entries) => mix(mix(hash, 258), entries.len() as u64),
        Value::Bool(flag) => mix(mix(hash, 259), u64::from(*flag)),
        _ => mix(mix(hash, 260), value.as_f64().map_or(1, f64::to_bits)),
    };
    value.children().fold(shallow(fnv::START, value), shallow)
}

impl Op {
    /// The part of the runtime that evaluates it, unless that is always there.
    #[cfg(feature = "std")]
    pub(crate) fn feature(&self) -> Option<fascia_portable::Feature> {
        match self {
            Self::Format(format) => format.feature(),
            Self::Call(function) => function.feature(),
            _ => None,
        }
    }

    pub(super) fn reads_language(&self) -> bool {
        match self {
            Self::Format(format) => format.is_local(),
            _ => matches!(self, Self::Call(Builtin::Translate)),
        }
    }
}

impl Expr {
    /// Applies `op`, at once where the result can never change.
    #[cfg(feature = "std")]
    pub(crate) fn new(op: Op, mut args: Vec<Self>) -> Result<Self, ValueError> {
        if op == Op::Call(Builtin::If)
            && let Some(holds) = args[0].value().map(Value::is_truthy)
        {
            return Ok(args.swap_remove(if holds { 1 } else { 2 }));
        }
        let waits = op.reads_language() || matches!(op, Op::Rule(_) | Op::Item(_) | Op::Place(_));
        if !waits && args.iter().all(|arg| arg.value().is_some()) {
            return Self::build(op, args)
                .evaluate(&Value::Null)
                .map(Self::literal);
        }
        Self::deferred(op, args)
    }

    /// Applies `op` when it is evaluated, and no sooner.
    #[cfg(feature = "std")]
    pub(super) fn deferred(op: Op, args: Vec<Self>) -> Result<Self, ValueError> {
        let expr = Self::build(op, args);
        if expr.0.depth as usize > limits::EXPRESSION_DEPTH {
            return Err(Self::too_deep());
        }
        if expr.size() > limits::EXPRESSION_PARTS {
            return Err(ValueError::new(format!(
                "the expression has more than {} parts",
                limits::EXPRESSION_PARTS
            ))
            .with_help("work the value out in the program, and put it in the state"));
        }
        Ok(expr)
    }

    #[cfg(feature = "std")]
    pub(crate) fn too_deep() -> ValueError {
        ValueError::new(format!(
            "the expression is nested more than {} deep",
            limits::EXPRESSION_DEPTH
        ))
        .with_help("work the value out in the program, and put it in the state")
    }

    pub(crate) fn literal(value: impl Into<Value>) -> Self {
        Self::build(Op::Literal(value.into()), Vec::new())
    }

    #[cfg(feature = "std")]
    pub(crate) fn name(name: &str) -> Self {
        Self::build(Op::Name(name.into()), Vec::new())
    }

    pub(super) fn build(op: Op, args: Vec<Self>) -> Self {
        let start = mix(fnv::START, 256 + u64::from(op.code()));
        let own = match &op {
            Op::Literal(value) => hash_of(value),
            Op::Name(name) => Self::name_source(name),
            Op::Item(name) | Op::Rule(name) | Op::Place(name) => mix_text(start, name),
            Op::Format(format) => format.mixed_into(start),
            _ => start,
        };
        Self(Arc::new(ExprNode {
            hash: args.iter().map(|arg| arg.0.hash).fold(own, mix),
            depth: args.iter().map(|arg| arg.0.depth + 1).max().unwrap_or(0),
            size: args
                .iter()
                .fold(1, |size, arg| arg.0.size.saturating_add(size)),
            op,
            args: args.into(),
        }))
    }

    pub(crate) fn op(&self) -> &Op {
        &self.0.op
    }

    pub(crate) fn args(&self) -> &[Self] {
        &self.0.args
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    /// Its value, if it is a literal.
    pub(crate) fn value(&self) -> Option<&Value> {
        match self.op() {
            Op::Literal(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it reads no name and no translation.
    #[cfg(feature = "std")]
    pub(crate) fn is_constant(&self) -> bool {
        !matches!(self.op(), Op::Name(_))
            && !self.op().reads_language()
            && self.args().iter().all(Self::is_constant)
    }

    /// A hash of it, whatever its format.
    pub(crate) fn source(&self) -> u64 {
        match self.op() {
            Op::Format(_) => self.args()[0].source(),
            _ => self.0.hash,
        }
    }

    /// The [`source`](Self::source) of the expression that is only `name`.
    pub(super) fn name_source(name: &str) -> u64 {
        mix_text(fnv::START, name)
    }

    /// Calls `visitor` with it and everything inside it.
    #[cfg(feature = "std")]
    pub(crate) fn visit(&self, visitor: &mut dyn FnMut(&Self)) {
        visitor(self);
        for arg in self.args() {
            arg.visit(visitor);
        }
    }

    /// The literals that it may come to: itself, or the branches of its conditions.
    #[cfg(feature = "std")]
    pub(crate) fn possible_literals(&self) -> Vec<&Value> {
        let branches = match self.op() {
            Op::Literal(value) => return vec![value],
            Op::Call(Builtin::If | Builtin::Default) => &self.args()[1..],
            Op::Index => {
                let table = self.args()[0].value().and_then(Value::as_list);
                return table.into_iter().flatten().collect();
            }
            _ => &[],
        };
        branches.iter().flat_map(Self::possible_literals).collect()
    }
}
