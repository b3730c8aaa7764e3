//! What the builder's types have inside.

use std::borrow::Cow;
use std::path::Path;

use super::{Arg, types};
use crate::syntax::{Call, Syntax, SyntaxEntry, SyntaxKind};
use crate::{Span, limits, load};

/// Any node, for a function that returns one of several kinds or a list that holds several.
#[derive(Debug, Clone)]
#[must_use]
pub struct Node {
    pub(super) syntax: Syntax,
    /// How many levels of nodes are beneath it.
    pub(super) height: usize,
}

/// A piece of a screen with parameters, to use many times.
#[derive(Debug, Clone)]
#[must_use]
pub struct Component(pub(super) CallBuilder);

/// `Name(field: ...)` on its way.
#[derive(Debug, Clone)]
pub(super) struct CallBuilder {
    call: Call,
    span: Span,
    height: usize,
}

impl Component {
    /// A component that shows `body`, whose templates can read the parameters.
    #[track_caller]
    pub fn new(body: impl Into<Node>) -> Self {
        let mut element = CallBuilder::new("Component");
        element.put("body", body.into().syntax);
        Self(element)
    }

    /// Adds a parameter with its default.
    #[track_caller]
    pub fn param(mut self, name: &str, default: impl Arg<types::Any>) -> Self {
        self.0.insert("params", name, default.into_syntax());
        self
    }
}

impl CallBuilder {
    #[track_caller]
    pub(super) fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            call: Call {
                name: name.into(),
                ..Call::default()
            },
            span: Span::caller(),
            height: 0,
        }
    }

    #[track_caller]
    pub(super) fn arg<T>(mut self, value: impl Arg<T>) -> Self {
        self.call.args.push(value.into_syntax());
        self
    }

    #[track_caller]
    pub(super) fn set<T>(&mut self, field: impl Into<Cow<'static, str>>, value: impl Arg<T>) {
        self.put(field, value.into_syntax());
    }

    /// Sets a field, in place of any earlier value.
    pub(super) fn put(&mut self, field: impl Into<Cow<'static, str>>, value: Syntax) {
        let key = field.into();
        self.call.fields.retain(|earlier| earlier.key != key);
        self.call.fields.push(SyntaxEntry {
            key,
            span: value.span.clone(),
            value,
        });
    }

    /// Adds to the list in `field`. A list adds its items.
    pub(super) fn append(&mut self, field: &'static str, value: Syntax) {
        if let SyntaxKind::List(items) =
            self.field(field, SyntaxKind::List(Vec::new()), &value.span)
        {
            match value.form {
                SyntaxKind::List(more) => items.extend(more),
                _ => items.push(value),
            }
        }
    }

    /// Adds to the map in `field`.
    #[track_caller]
    pub(super) fn insert(&mut self, field: &'static str, key: &str, value: Syntax) {
        let span = Span::caller();
        if let SyntaxKind::Map(entries) = self.field(field, SyntaxKind::Map(Vec::new()), &span) {
            entries.push(SyntaxEntry {
                key: key.to_owned().into(),
                span,
                value,
            });
        }
    }

    /// Adds a node to the list in `field`. The tree never grows deeper than is safe to copy and drop.
    pub(super) fn adopt(&mut self, field: &'static str, mut node: Node) {
        if node.height >= limits::NODE_DEPTH {
            node.syntax.form = SyntaxKind::Invalid(load::too_deep(&node.syntax.span).into());
            node.height = 0;
        }
        self.height = self.height.max(node.height + 1);
        self.append(field, node.syntax);
    }

    pub(super) fn into_syntax(self) -> Syntax {
        Syntax {
            form: SyntaxKind::Call(Box::new(self.call)),
            span: self.span,
        }
    }

    pub(super) fn into_node(self) -> Node {
        Node {
            height: self.height,
            syntax: self.into_syntax(),
        }
    }

    fn field(&mut self, field: &'static str, empty: SyntaxKind, span: &Span) -> &mut SyntaxKind {
        let index = self
            .call
            .fields
            .iter()
            .position(|entry| entry.key == field)
            .unwrap_or_else(|| {
                self.put(
                    field,
                    Syntax {
                        form: empty,
                        span: span.clone(),
                    },
                );
                self.call.fields.len() - 1
            });
        &mut self.call.fields[index].value.form
    }
}

impl Syntax {
    #[track_caller]
    pub(super) fn here(form: SyntaxKind) -> Self {
        Self {
            form,
            span: Span::caller(),
        }
    }
}

/// The start of RON text that the caller holds.
#[track_caller]
pub(super) fn ron_place() -> Span {
    Span::of_file(Path::new(&format!("<RON at {}>", Span::caller())))
}
