//! The places in the state that `bind`, `Set` and `Push` write to.

use super::Loader;
use super::names::{LexicalScope, UNKNOWN};
use crate::expr::{Expr, Op};
use crate::syntax::Syntax;
use crate::value::split_name;
use crate::{Span, StatePath, Value};

impl Loader<'_> {
    /// An expression for a [`StatePath`]. A loop's item and a parameter become the
    /// place in the state that they stand for.
    pub(super) fn place(&mut self, syntax: &Syntax, names: &LexicalScope) -> Option<Expr> {
        let (text, span) = (self.report.text(syntax)?, &syntax.span);
        if !text.contains('{') {
            return self.written_place(text, span, names);
        }
        let spelling = self.template(text, span, names)?;
        if let Some(path) = spelling.value().and_then(Value::as_str) {
            let span = names
                .bare(text)
                .and_then(|binding| binding.origin.as_ref())
                .unwrap_or(span);
            return self.written_place(path, span, &LexicalScope::default());
        }
        let default = spelling
            .as_path()
            .and_then(|path| path.get(self.document.state.get(path.name())?).ok());
        if let Some(value) = spelling
            .value()
            .or(default)
            .filter(|value| value.as_str().is_none())
        {
            let message = format!(
                "expected a state name, but the braces give {}",
                value.describe()
            );
            return self.report.error(
                span,
                message,
                format!(
                    "write \"{}\", without braces",
                    text.trim_matches(['{', '}'])
                ),
            );
        }
        for path in spelling
            .possible_literals()
            .into_iter()
            .filter_map(Value::as_str)
        {
            self.written_place(path, span, &LexicalScope::default());
        }
        let start = spelling
            .args()
            .first()
            .filter(|_| *spelling.op() == Op::Join);
        if let Some((name, rest)) = start
            .and_then(|start| start.value()?.as_str())
            .map(split_name)
            && !rest.is_empty()
            && !self.document.state.contains_key(name)
        {
            return self
                .report
                .unknown(span, "state name", name, self.document.state.keys());
        }
        Some(spelling)
    }

    fn written_place(&mut self, text: &str, span: &Span, names: &LexicalScope) -> Option<Expr> {
        if !text.contains('[') {
            self.report.check(span, StatePath::parse(text))?;
        }
        let Some(place) = self
            .expression(text, span, names)
            .map(|expr| self.place_of(&expr))?
        else {
            return self.report.error(
                span,
                format!("`{text}` is not a place in the state, so it cannot be changed"),
                "name the state, or the item of a `For` over a list in the state",
            );
        };
        let (mut start, mut keys) = (&place, Vec::new());
        while let [whole, key] = start.args() {
            keys.insert(0, key.clone());
            start = whole;
        }
        let Op::Name(name) = start.op() else {
            return None;
        };
        self.report
            .check(span, Expr::new(Op::Place(name.clone()), keys))
    }

    /// `expr` as fields and indices on a state name, if it is that.
    pub(super) fn place_of(&self, expr: &Expr) -> Option<Expr> {
        match (expr.op(), expr.args()) {
            (Op::Name(name), _) => match self.loops.iter().find(|local| *local.name == **name) {
                Some(local) => local.place.clone(),
                None => (&**name == UNKNOWN || self.document.state.contains_key(&**name))
                    .then(|| expr.clone()),
            },
            (Op::Index, [whole, key]) => {
                Expr::new(Op::Index, vec![self.place_of(whole)?, key.clone()]).ok()
            }
            _ => None,
        }
    }
}
