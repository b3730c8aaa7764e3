//! Collecting diagnostics, and taking syntax apart with one for each wrong shape.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use crate::syntax::{Call, Syntax, SyntaxEntry, SyntaxKind};
use crate::{Diagnostic, Span, Value, ValueError, limits, suggest};

/// The diagnostics of one run, each once.
#[derive(Default)]
pub(super) struct Reporter {
    found: IndexSet<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Reporter {
    pub(super) fn add(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() {
            &mut self.errors
        } else {
            &mut self.warnings
        };
        if *count < limits::ERRORS && self.found.insert(diagnostic) {
            *count += 1;
        }
    }

    /// Notes an error, and gives nothing in place of the value that was wanted.
    pub(super) fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.add(diagnostic);
        None
    }

    pub(super) fn error<T>(
        &mut self,
        span: &Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        self.fail(Diagnostic::error(span, message).with_help(help))
    }

    pub(super) fn check<T>(&mut self, span: &Span, result: Result<T, ValueError>) -> Option<T> {
        result.map_err(|error| self.add(error.at(span))).ok()
    }

    pub(super) fn unknown<T>(
        &mut self,
        span: &Span,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Option<T> {
        if self.is_full() {
            return None;
        }
        self.fail(ValueError::unknown(what, name, known).at(span))
    }

    pub(super) fn duplicate(&mut self, what: &str, name: &str, span: &Span, first: &Span) {
        let message = format!("duplicate {what} `{}`", suggest::shorten(name));
        self.add(
            Diagnostic::error(span, message)
                .with_help(format!("the first is at {first}; rename or remove one")),
        );
    }

    pub(super) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(super) fn is_full(&self) -> bool {
        self.errors == limits::ERRORS
    }

    /// Everything, in the order of the files.
    pub(super) fn finish(self) -> Vec<Diagnostic> {
        let is_full = self.is_full();
        let mut found: Vec<_> = self.found.into_iter().collect();
        found.sort_by(|a, b| a.span.position().cmp(&b.span.position()));
        if let Some(last) = found.last().filter(|_| is_full) {
            let message = format!("checking stopped after {} errors", limits::ERRORS);
            found.push(
                Diagnostic::warning(&last.span, message).with_help("mend these to see any others"),
            );
        }
        found
    }

    pub(super) fn text<'a>(&mut self, syntax: &'a Syntax) -> Option<&'a str> {
        syntax
            .text()
            .or_else(|| self.fail(syntax.is_not("text in quotes")))
    }

    /// A whole number from 0 to `most`.
    pub(super) fn whole(&mut self, syntax: &Syntax, most: i64) -> Option<i64> {
        let number = match &syntax.form {
            SyntaxKind::Value(value) => value.as_i64().filter(|number| (0..=most).contains(number)),
            _ => None,
        };
        number.or_else(|| self.fail(syntax.is_not(&format!("a whole number from 0 to {most}"))))
    }

    /// The items of a list. One item may stand without brackets.
    pub(super) fn items(syntax: Option<&Syntax>) -> &[Syntax] {
        match syntax {
            Some(Syntax {
                form: SyntaxKind::List(items),
                ..
            }) => items,
            Some(one) => std::slice::from_ref(one),
            None => &[],
        }
    }

    /// The entries of a map, whose keys are each a `what`.
    pub(super) fn entries<'a>(
        &mut self,
        syntax: Option<&'a Syntax>,
        what: &str,
    ) -> Vec<&'a SyntaxEntry> {
        match syntax.map(|syntax| (syntax, &syntax.form)) {
            Some((_, SyntaxKind::Map(entries))) => self.distinct(entries, what),
            Some((_, SyntaxKind::Call(call))) if call.name.is_empty() => {
                self.distinct(&call.fields, what)
            }
            Some((other, _)) => self
                .fail(other.is_not("a map such as `{\"name\": ...}`"))
                .unwrap_or_default(),
            None => Vec::new(),
        }
    }

    /// The first entry for each key.
    pub(super) fn distinct<'a>(
        &mut self,
        entries: impl IntoIterator<Item = &'a SyntaxEntry>,
        what: &str,
    ) -> Vec<&'a SyntaxEntry> {
        let mut firsts = IndexMap::new();
        for entry in entries {
            let first: &SyntaxEntry = firsts.entry(&*entry.key).or_insert(entry);
            if !std::ptr::eq(first, entry) {
                self.duplicate(what, &entry.key, &entry.span, &first.span);
            }
        }
        firsts.into_values().collect()
    }

    /// `name(field: ...)` with only the `known` fields. The name may be left out.
    pub(super) fn record<'a>(
        &mut self,
        syntax: &'a Syntax,
        name: &str,
        known: &[&str],
    ) -> Option<&'a Call> {
        let Some(call) = syntax
            .call()
            .filter(|call| call.name.is_empty() || call.name == name)
        else {
            let wanted = format!("`{name}(...)`");
            let error = syntax.is_not(&wanted);
            let is_invalid = matches!(syntax.form, SyntaxKind::Invalid(_));
            return self.fail(if is_invalid {
                error
            } else {
                error.with_help(format!("write {wanted} here"))
            });
        };
        self.only_fields(call, known.first().unwrap_or(&"name"));
        for field in self.distinct(&call.fields, "field") {
            if !known.contains(&&*field.key) {
                self.unknown_field(field, name, known);
            }
        }
        Some(call)
    }

    /// Reports values that lack a field's name.
    pub(super) fn only_fields(&mut self, call: &Call, example: &str) {
        if let Some(first) = call.args.first() {
            let message = format!("the values of `{}` need names", call.name);
            self.add(
                Diagnostic::error(&first.span, message)
                    .with_help(format!("write `{}({example}: ...)`", call.name)),
            );
        }
    }

    pub(super) fn unknown_field(
        &mut self,
        field: &SyntaxEntry,
        owner: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        let mut error = ValueError::unknown("field", &field.key, known);
        error.message += &format!(" in `{owner}`");
        self.add(error.at(&field.span));
    }

    /// The arguments of a call for each of `names`, given in order or by name. The first `needed`
    /// are all there.
    pub(super) fn arguments<'a>(
        &mut self,
        call: &'a Call,
        span: &Span,
        names: &[&str],
        needed: usize,
    ) -> Option<Vec<Option<&'a Syntax>>> {
        let usage = || match names {
            [] => format!("write `{}` alone", call.name),
            _ => format!("write `{}({})`", call.name, names.join(", ")),
        };
        if let Some(extra) = call.args.get(names.len()) {
            if extra.span.follows_decimal_comma() {
                return self.error(
                    &extra.span,
                    "this number has a decimal comma",
                    suggest::DECIMAL_COMMA,
                );
            }
            return self.error(
                &extra.span,
                format!("`{}` has a value too many", call.name),
                usage(),
            );
        }
        for field in self.distinct(&call.fields, "field") {
            if !names.contains(&&*field.key) {
                self.unknown_field(field, &call.name, names);
            }
        }
        let found: Vec<_> = names
            .iter()
            .enumerate()
            .map(|(index, name)| call.args.get(index).or(call.field(name)))
            .collect();
        match found[..needed].iter().position(Option::is_none) {
            Some(missing) => self.error(
                span,
                format!("`{}` needs `{}`", call.name, names[missing]),
                usage(),
            ),
            None => Some(found),
        }
    }

    /// Plain data, whose text is no template.
    pub(super) fn data(&mut self, syntax: &Syntax) -> Value {
        let value = self.data_within(syntax, limits::VALUE_DEPTH);
        self.check(&syntax.span, value.check_limits())
            .map_or(Value::Null, |()| value)
    }

    fn data_within(&mut self, syntax: &Syntax, depth: usize) -> Value {
        match &syntax.form {
            SyntaxKind::Value(value) => value.clone(),
            _ if depth == 0 => self
                .fail(ValueError::too_large().at(&syntax.span))
                .unwrap_or_default(),
            SyntaxKind::List(items) => items
                .iter()
                .map(|item| self.data_within(item, depth - 1))
                .collect(),
            SyntaxKind::Call(call) if !call.name.is_empty() => self
                .fail(syntax.is_not("a number, text, `true`, `false`, a list or a map"))
                .unwrap_or_default(),
            _ => {
                let entries = self.entries(Some(syntax), "key").into_iter();
                let entries = entries.map(|entry| {
                    (
                        entry.key.to_string(),
                        self.data_within(&entry.value, depth - 1),
                    )
                });
                Value::Map(entries.collect::<BTreeMap<_, _>>().into())
            }
        }
    }

    /// Whether this version can read a file with this `format` field.
    pub(super) fn accepts_format(&mut self, file: &Syntax) -> bool {
        let format = file.call().and_then(|call| call.field("format"));
        match format.and_then(|format| Some((format, self.whole(format, i64::from(u16::MAX))?))) {
            Some((format, number)) if number > limits::FORMAT => {
                let message = format!(
                    "this file has format {number}, and this version of Fascia reads up to {}",
                    limits::FORMAT
                );
                self.add(Diagnostic::error(&format.span, message).with_help("update Fascia"));
                false
            }
            _ => true,
        }
    }
}
