//! What the names in a template stand for.

use std::rc::Rc;
use std::sync::Arc;

use super::Loader;
use crate::expr::{self, Builtin, Expr, Op};
use crate::{Action, Span, Value, ValueError, limits};

/// The names that are there without being in the state.
pub(super) const BUILT_IN: [&str; 4] = ["panel", "screen", "theme", "language"];
/// Those of the clock, which a theme does not see.
pub(super) const CLOCK: [&str; 2] = ["now", "utc_offset"];
pub(super) const PANEL_FIELDS: [&str; 5] = ["width", "height", "colors", "touch", "name"];

/// The parameters and loop names that can be seen from one place in a file. Cheap to clone.
#[derive(Clone, Default)]
pub(super) struct LexicalScope {
    /// Later ones hide earlier ones.
    bindings: Rc<Vec<LocalBinding>>,
    /// A theme does not depend on a layout, so it sees no state.
    pub(super) in_theme: bool,
}

#[derive(Clone)]
pub(super) struct LocalBinding {
    pub(super) name: Arc<str>,
    pub(super) meaning: Meaning,
    /// Where a parameter's value was written.
    pub(super) origin: Option<Span>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Value(Expr),
    Actions(Rc<[Action]>),
}

/// A name that a `For` gives, as the scene knows it.
pub(super) struct Local {
    pub(super) name: Arc<str>,
    /// The place in the state that it stands for, if it does.
    pub(super) place: Option<Expr>,
}

/// The name for a value that is not known: a parameter of a component that nothing uses, or a
/// value with an error. Every check lets it pass.
pub(super) const UNKNOWN: &str = "?";

impl LexicalScope {
    pub(super) fn of_theme() -> Self {
        Self {
            in_theme: true,
            ..Self::default()
        }
    }

    pub(super) fn with(&self, bindings: impl IntoIterator<Item = LocalBinding>) -> Self {
        let bindings = self.bindings.iter().cloned().chain(bindings).collect();
        Self {
            bindings: Rc::new(bindings),
            in_theme: self.in_theme,
        }
    }

    fn get(&self, name: &str) -> Option<&LocalBinding> {
        self.bindings
            .iter()
            .rev()
            .find(|binding| *binding.name == *name)
    }

    /// The binding that `template` is nothing but, as in `"{title}"`.
    pub(super) fn bare(&self, template: &str) -> Option<&LocalBinding> {
        self.get(template.strip_prefix('{')?.strip_suffix('}')?.trim())
    }
}

impl Loader<'_> {
    /// Reads the template `text`, written at `span`.
    pub(super) fn template(
        &mut self,
        text: &str,
        span: &Span,
        names: &LexicalScope,
    ) -> Option<Expr> {
        self.template_at(text, names, span, &|range| span.within(text, range))
    }

    /// Reads `text` as if it stood in braces.
    pub(super) fn expression(
        &mut self,
        text: &str,
        span: &Span,
        names: &LexicalScope,
    ) -> Option<Expr> {
        let place = |range: std::ops::Range<usize>| {
            span.within(
                text,
                range.start.saturating_sub(1)..range.end.saturating_sub(1),
            )
        };
        self.template_at(&format!("{{{text}}}"), names, span, &place)
    }

    fn template_at(
        &mut self,
        text: &str,
        names: &LexicalScope,
        span: &Span,
        place: &dyn Fn(std::ops::Range<usize>) -> Span,
    ) -> Option<Expr> {
        let was_within = self.weight <= limits::DOCUMENT_BYTES;
        if !was_within || self.report.is_full() {
            return None;
        }
        match expr::parse(text, &mut |name| self.resolve(name, names)) {
            Ok(expr) => {
                // What failed only in a branch that is not taken comes to a constant after all.
                let expr = match expr.is_constant() {
                    true => Expr::literal(self.report.check(span, expr.evaluate(&Value::Null))?),
                    false => expr,
                };
                self.weight += text.len();
                expr.visit(&mut |part| self.inspect(part, span, names));
                if self.weight > limits::DOCUMENT_BYTES {
                    let message = format!(
                        "the layout's expressions take more than {} MB",
                        limits::DOCUMENT_BYTES >> 20
                    );
                    return self.report.error(
                        span,
                        message,
                        "pass smaller values to components, or put them in the state",
                    );
                }
                Some(expr)
            }
            Err(faults) => {
                faults
                    .into_iter()
                    .for_each(|fault| self.report.add(fault.error.at(&place(fault.range))));
                None
            }
        }
    }

    fn resolve(&self, name: &str, names: &LexicalScope) -> Result<Expr, ValueError> {
        match names.get(name).map(|binding| &binding.meaning) {
            Some(Meaning::Value(expr)) => Ok(expr.clone()),
            Some(Meaning::Actions(_)) => Err(ValueError::new(format!(
                "`{name}` holds actions, not a value"
            ))
            .with_help(format!("use it as in `on_press: \"{{{name}}}\"`"))),
            None if BUILT_IN.contains(&name) => Ok(Expr::name(name)),
            None if names.in_theme => Err(ValueError::unknown("name", name, BUILT_IN)),
            None if self.document.state.contains_key(name) || CLOCK.contains(&name) => {
                Ok(Expr::name(name))
            }
            None => {
                let bound = names.bindings.iter().map(|binding| &*binding.name);
                let known = bound
                    .chain(self.document.state.keys().map(String::as_str))
                    .chain(BUILT_IN)
                    .chain(CLOCK);
                Err(ValueError::unknown("state name", name, known))
            }
        }
    }

    /// A name for a loop's item or index that hides no other.
    pub(super) fn fresh_name(&self, wanted: &str) -> Arc<str> {
        let is_taken = BUILT_IN.contains(&wanted)
            || CLOCK.contains(&wanted)
            || self.document.state.contains_key(wanted)
            || self.loops.iter().any(|local| *local.name == *wanted);
        if is_taken {
            format!("{wanted}#{}", self.loops.len()).into()
        } else {
            wanted.into()
        }
    }

    /// Weighs one part of an expression, and checks the names that it holds as text.
    fn inspect(&mut self, part: &Expr, span: &Span, names: &LexicalScope) {
        self.weight += match part.value() {
            Some(Value::Text(text)) => text.len(),
            Some(Value::List(items)) => items.len() * size_of::<Value>(),
            _ => 64,
        };
        match (part.op(), part.args()) {
            (Op::Call(Builtin::Translate), _) if names.in_theme => {
                self.report
                    .error::<()>(span, "a theme cannot translate", "call `t` in the layout");
            }
            (Op::Call(Builtin::Translate), [key, pairs @ ..]) => {
                self.check_translation(key, pairs, span)
            }
            (Op::Index, [whole, field]) if matches!(whole.op(), Op::Name(name) if &**name == "panel") =>
            {
                let is_built_in = names.in_theme || !self.document.state.contains_key("panel");
                let field = field.value().and_then(Value::as_str);
                if let Some(field) =
                    field.filter(|field| is_built_in && !PANEL_FIELDS.contains(field))
                {
                    self.report
                        .unknown::<()>(span, "panel field", field, PANEL_FIELDS);
                }
            }
            _ => {}
        }
    }
}
