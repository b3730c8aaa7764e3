//! What was written, with places and before any check. RON text and the builder both make it.

mod explain;
mod read;
mod token;

use std::borrow::Cow;

pub(crate) use read::read;
pub use token::Tokens;

use crate::{Diagnostic, Span, Value};

/// One written value.
#[derive(Debug, Clone)]
pub struct Syntax {
    pub(crate) form: SyntaxKind,
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum SyntaxKind {
    Value(Value),
    List(Vec<Syntax>),
    Map(Vec<SyntaxEntry>),
    Call(Box<Call>),
    /// Something that the builder could not make, to report when the document is built.
    Invalid(Box<Diagnostic>),
}

/// `Name`, `Name(a, b)`, `Name(field: a)`, or `(field: a)` with an empty name.
#[derive(Debug, Clone, Default)]
pub(crate) struct Call {
    pub(crate) name: Cow<'static, str>,
    pub(crate) args: Vec<Syntax>,
    pub(crate) fields: Vec<SyntaxEntry>,
}

/// A field, or an entry of a map.
#[derive(Debug, Clone)]
pub(crate) struct SyntaxEntry {
    pub(crate) key: Cow<'static, str>,
    /// The key's place.
    pub(crate) span: Span,
    pub(crate) value: Syntax,
}

impl Syntax {
    pub(crate) fn call(&self) -> Option<&Call> {
        match &self.form {
            SyntaxKind::Call(call) => Some(call),
            _ => None,
        }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        match &self.form {
            SyntaxKind::Value(value) => value.as_str(),
            _ => None,
        }
    }

    /// Whether it is `None`, which stands for leaving a field out.
    pub(crate) fn is_none(&self) -> bool {
        matches!(self.form, SyntaxKind::Value(Value::Null))
    }

    /// The error for finding it where `what` belongs.
    pub(crate) fn is_not(&self, what: &str) -> Diagnostic {
        let found = match &self.form {
            SyntaxKind::Invalid(error) => return (**error).clone(),
            SyntaxKind::Value(value) => value.describe(),
            SyntaxKind::List(_) => "a list".into(),
            SyntaxKind::Map(_) => "a map".into(),
            SyntaxKind::Call(call) if call.is_word() => {
                format!("`{}`", crate::suggest::shorten(&call.name))
            }
            SyntaxKind::Call(call) => format!("`{}(...)`", crate::suggest::shorten(&call.name)),
        };
        let error = Diagnostic::error(&self.span, format!("expected {what}, found {found}"));
        match self.call().filter(|call| call.is_word()) {
            Some(word) if matches!(&*word.name.to_lowercase(), "true" | "false") => {
                error.with_help(format!("write `{}`", word.name.to_lowercase()))
            }
            Some(word) => error.with_help(format!(
                "text needs quotes, \"{0}\", and an expression braces too, \"{{{0}}}\"",
                crate::suggest::shorten(&word.name)
            )),
            None => error.with_help(format!("write {what} here")),
        }
    }
}

impl Call {
    /// Whether it is only a name.
    pub(crate) fn is_word(&self) -> bool {
        self.args.is_empty() && self.fields.is_empty()
    }

    /// A field's value, unless it is left out.
    pub(crate) fn field(&self, name: &str) -> Option<&Syntax> {
        let found = self.fields.iter().find(|field| field.key == name);
        found
            .map(|field| &field.value)
            .filter(|value| !value.is_none())
    }
}
