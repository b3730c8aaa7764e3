//! An expression as text, with the parts that come from the state marked.

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::format::Format;
use super::{Builtin, Expr, Op, Rendered, RenderedField, Scope};
use crate::{Value, ValueError};

/// What a translation sees: its placeholders and no more, so it cannot translate in turn.
struct Placeholders<'a> {
    /// Each name, with the expression that was given for it and its value.
    given: Vec<(&'a str, &'a Expr, Value)>,
    outer: &'a dyn Scope,
}

impl Expr {
    pub(crate) fn render(&self, scope: &dyn Scope) -> Rendered {
        let parts = match self.op() {
            Op::Join => self.args(),
            _ => core::slice::from_ref(self),
        };
        let mut out = Rendered::default();
        out.text.reserve(16);
        for part in parts {
            let (start, fields) = (out.text.len(), out.fields.len());
            if let Err(error) = part.append(scope, &mut out) {
                out.text.truncate(start);
                out.fields.truncate(fields);
                out.text.push('?');
                out.error.get_or_insert(error);
            }
        }
        out
    }

    fn append(&self, scope: &dyn Scope, out: &mut Rendered) -> Result<(), ValueError> {
        let (format, expr) = match (self.op(), self.args()) {
            (Op::Call(Builtin::Translate), [key, pairs @ ..]) if linked(Feature::Translations) => {
                return translate(key, pairs, scope, out);
            }
            (Op::Call(Builtin::Translate), _) => {
                return Err(ValueError::new("this firmware cannot translate"));
            }
            (Op::Format(format), [expr]) => (*format, expr),
            _ => (Format::default(), self),
        };
        let start = out.text.len();
        let (format, value) =
            format.resolve_precision(expr.evaluate(scope)?, || expr.example(scope));
        let number = format.write_in(scope.language(), &value, &mut out.text)?;
        if self.value().is_none() {
            out.fields.push(RenderedField {
                range: start..out.text.len(),
                source: self.source(),
                number,
            });
        }
        Ok(())
    }
}

fn translate(
    key: &Expr,
    pairs: &[Expr],
    scope: &dyn Scope,
    out: &mut Rendered,
) -> Result<(), ValueError> {
    let key = Format::plain(&key.evaluate(scope)?)?;
    let given = pairs.chunks_exact(2).map(|pair| {
        let name = pair[0].value().and_then(Value::as_str).unwrap_or_default();
        Ok((name, &pair[1], pair[1].evaluate(scope)?))
    });
    let placeholders = Placeholders {
        given: given.collect::<Result<_, ValueError>>()?,
        outer: scope,
    };
    let form = |form: &str| scope.translation(&format!("{key}.{form}"));
    let plural = || {
        let count = linked(Feature::Plurals).then(|| placeholders.count())??;
        form(super::locale::plural_form(&count, scope.language()))
    };
    let template = scope
        .translation(&key)
        .or_else(plural)
        .or_else(|| form("other"));
    let template = template.ok_or_else(|| {
        ValueError::new(format!(
            "there is no translation for `{}`",
            crate::suggest::shorten(&key)
        ))
    })?;
    let inner = template.render(&placeholders);
    if let Some(error) = inner.error {
        return Err(error);
    }
    let start = out.text.len();
    Format::default().write(&inner.text.into(), &mut out.text)?;
    out.fields
        .extend(inner.fields.into_iter().map(|field| RenderedField {
            range: start + field.range.start..start + field.range.end,
            source: placeholders.outer_source(field.source),
            ..field
        }));
    Ok(())
}

impl Placeholders<'_> {
    fn find(&self, name: &str) -> Option<&(&str, &Expr, Value)> {
        self.given.iter().rfind(|(own, ..)| *own == name)
    }

    /// The figures that choose a plural form: those of `count`, or else of the first number.
    fn count(&self) -> Option<String> {
        let first = || {
            self.given
                .iter()
                .find(|(.., value)| value.as_f64().is_some())
        };
        Some(self.find("count").or_else(first)?.2.to_string())
    }

    /// A bare placeholder has the source of what was given for it, as it would outside `t`.
    fn outer_source(&self, inner: u64) -> u64 {
        let bare = (self.given.iter()).find(|(name, ..)| Expr::name_source(name) == inner);
        match bare {
            Some((_, expr, _)) => expr.source(),
            None => (self.given.iter()).fold(inner, |hash, (_, expr, _)| {
                super::tree::mix(hash, expr.source())
            }),
        }
    }
}

impl Scope for Placeholders<'_> {
    fn get(&self, name: &str) -> Option<Value> {
        Some(self.find(name)?.2.clone())
    }

    fn example(&self, name: &str) -> Option<Value> {
        self.find(name)?.1.example(self.outer)
    }

    fn language(&self) -> &str {
        self.outer.language()
    }

    fn fuel(&self) -> Option<&core::cell::Cell<usize>> {
        self.outer.fuel()
    }
}
