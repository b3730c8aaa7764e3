//! The value of a property, checked against its type.

use super::Loader;
use super::names::LexicalScope;
use crate::expr::{Expr, Op};
use crate::schema::KeywordId;
use crate::syntax::{Call, Syntax, SyntaxKind};
use crate::{Prop, Property, Span, Type, Value, ValueError, convert, limits};

/// A value with fields, such as `Gradient(from, to)`, which becomes a map.
pub(super) struct RecordSchema {
    pub(super) name: &'static str,
    /// The types of the properties that take it. One with none is an item of a list.
    pub(super) types: &'static [Type],
    pub(super) fields: &'static [(&'static str, Type)],
    pub(super) needed: usize,
}

pub(super) const RECORDS: [RecordSchema; 6] = [
    RecordSchema {
        name: "Zone",
        types: &[],
        fields: &[
            ("from", Type::Number),
            ("to", Type::Number),
            ("color", Type::Color),
        ],
        needed: 3,
    },
    RecordSchema {
        name: "Limit",
        types: &[],
        fields: &[
            ("value", Type::Number),
            ("color", Type::Color),
            ("text", Type::Text),
            ("right_axis", Type::Bool),
        ],
        needed: 1,
    },
    RecordSchema {
        name: "Gradient",
        types: &[Type::Paint, Type::Color],
        fields: &[
            ("from", Type::Color),
            ("to", Type::Color),
            ("direction", Type::Direction),
        ],
        needed: 2,
    },
    RecordSchema {
        name: "Border",
        types: &[Type::Border],
        fields: &[("width", Type::Size), ("color", Type::Color)],
        needed: 0,
    },
    RecordSchema {
        name: "Transition",
        types: &[Type::Transition],
        fields: &[("ms", Type::Count), ("easing", Type::Easing)],
        needed: 0,
    },
    RecordSchema {
        name: "Effect",
        types: &[Type::Effect],
        fields: &[
            ("dx", Type::Size),
            ("dy", Type::Size),
            ("opacity", Type::Opacity),
            ("ms", Type::Count),
            ("easing", Type::Easing),
            ("ping_pong", Type::Bool),
        ],
        needed: 0,
    },
];

impl Loader<'_> {
    pub(super) fn property(
        &mut self,
        prop: Prop,
        kind: Type,
        syntax: &Syntax,
        names: &LexicalScope,
    ) -> Option<Property> {
        let value = self.value(kind, syntax, names)?.into();
        Some(Property {
            prop,
            value,
            span: origin(syntax, names).clone(),
        })
    }

    pub(super) fn value(
        &mut self,
        kind: Type,
        syntax: &Syntax,
        names: &LexicalScope,
    ) -> Option<Expr> {
        match kind {
            Type::Place => self.place(syntax, names),
            _ => self.value_within(kind, syntax, names, limits::VALUE_DEPTH),
        }
    }

    fn value_within(
        &mut self,
        kind: Type,
        syntax: &Syntax,
        names: &LexicalScope,
        depth: usize,
    ) -> Option<Expr> {
        let Some(depth) = depth.checked_sub(1) else {
            return self.report.fail(ValueError::too_large().at(&syntax.span));
        };
        let expr = match (&syntax.form, item_type(kind)) {
            (SyntaxKind::Value(Value::Text(text)), _) => {
                self.template(text, &syntax.span, names)?
            }
            (SyntaxKind::Value(value), _) => Expr::literal(value),
            (SyntaxKind::List(items), Some(item_kind)) => {
                let items: Vec<_> = items
                    .iter()
                    .map(|item| self.value_within(item_kind, item, names, depth))
                    .collect();
                self.report.check(
                    &syntax.span,
                    Expr::new(Op::List, items.into_iter().collect::<Option<_>>()?),
                )?
            }
            (SyntaxKind::Call(call), _) if kind != Type::Any || !call.name.is_empty() => {
                self.named_value(kind, syntax, call, names, depth)?
            }
            (SyntaxKind::Map(_) | SyntaxKind::Call(_), _) if kind == Type::Any => {
                let entries = self.report.entries(Some(syntax), "key");
                let entries = entries
                    .iter()
                    .map(|entry| (&*entry.key, Type::Any, &entry.value));
                self.map(entries.collect(), &syntax.span, names, depth)?
            }
            _ => return self.report.fail(syntax.is_not(describe(kind))),
        };
        // Any value serves as a condition, but one that is written out should say true or false.
        if kind != Type::Bool || !syntax.text().is_some_and(|text| text.contains('{')) {
            let checked: Vec<_> = expr
                .possible_literals()
                .into_iter()
                .map(|value| self.check_constant(kind, value, origin(syntax, names)))
                .collect();
            checked.into_iter().collect::<Option<()>>()?;
        }
        let text = expr.value().and_then(Value::as_str);
        match text
            .filter(|_| describe(kind) == KEYWORD)
            .and_then(KeywordId::find)
        {
            Some(word) => Some(Expr::literal(Value::Keyword(word))),
            None => Some(expr),
        }
    }

    /// A keyword or a record.
    fn named_value(
        &mut self,
        kind: Type,
        syntax: &Syntax,
        call: &Call,
        names: &LexicalScope,
        depth: usize,
    ) -> Option<Expr> {
        let fits = |record: &&RecordSchema| {
            record.types.contains(&kind) && call.name.is_empty()
                || (record.types.contains(&kind) || kind == Type::Any) && call.name == record.name
        };
        // Without its fields, the name of an item is a word like any other.
        let is_word = |record: &&RecordSchema| record.types.is_empty() && call.is_word();
        if let Some(record) = RECORDS.iter().find(fits).filter(|record| !is_word(record)) {
            let call = Call {
                name: record.name.into(),
                ..call.clone()
            };
            let field_names: Vec<_> = record.fields.iter().map(|(name, _)| *name).collect();
            let values = self
                .report
                .arguments(&call, &syntax.span, &field_names, record.needed)?;
            let fields = record
                .fields
                .iter()
                .zip(values)
                .filter_map(|((name, kind), value)| Some((*name, *kind, value?)));
            return self.map(fields.collect(), &syntax.span, names, depth);
        }
        let takes_word = match kind {
            Type::Length => call.name == "Auto",
            Type::Any => {
                call.name.starts_with(char::is_uppercase)
                    && !matches!(&*call.name, "True" | "False")
            }
            _ => describe(kind) == KEYWORD,
        };
        if takes_word && call.is_word() {
            return Some(Expr::literal(&*call.name));
        }
        self.report.fail(syntax.is_not(describe(kind)))
    }

    fn map(
        &mut self,
        entries: Vec<(&str, Type, &Syntax)>,
        span: &Span,
        names: &LexicalScope,
        depth: usize,
    ) -> Option<Expr> {
        let mut pairs = Vec::new();
        for (key, kind, value) in entries {
            pairs.extend([
                Some(Expr::literal(key)),
                self.value_within(kind, value, names, depth),
            ]);
        }
        self.report.check(
            span,
            Expr::new(Op::Map, pairs.into_iter().collect::<Option<_>>()?),
        )
    }

    fn check_constant(&mut self, kind: Type, value: &Value, span: &Span) -> Option<()> {
        match (kind, value.as_str()) {
            (Type::Font, Some("sans" | "mono")) | (Type::File, Some("")) => {}
            (Type::Font, Some(name)) if !name.contains('.') => {
                let help = "write \"sans\", \"mono\" or the name of a .ttf or .otf file";
                return self.report.error(
                    span,
                    format!("unknown font `{}`", crate::suggest::shorten(name)),
                    help,
                );
            }
            (Type::Font | Type::File, Some(name)) => self.read_asset(name, span),
            (Type::Opacity, None)
                if value
                    .as_f64()
                    .is_some_and(|share| !(0.0..=1.0).contains(&share)) =>
            {
                let message = format!("an opacity of {value} is not from 0 to 1");
                return self
                    .report
                    .error(span, message, "write 0.5 or \"50%\" for a half");
            }
            _ => match convert::check(kind, value, &self.theme_names) {
                Ok(()) => {}
                Err(error) if self.lacks_theme && error.message.starts_with("unknown") => {}
                Err(mut error) => {
                    error.help.get_or_insert_with(|| {
                        format!(
                            "write {}, or an expression such as \"{{name}}\"",
                            describe(kind)
                        )
                    });
                    return self.report.fail(error.at(span));
                }
            },
        }
        Some(())
    }
}

/// Where a value was written, which for a bare parameter is at the component's use.
fn origin<'a>(syntax: &'a Syntax, names: &'a LexicalScope) -> &'a Span {
    syntax
        .text()
        .and_then(|text| names.bare(text)?.origin.as_ref())
        .unwrap_or(&syntax.span)
}

/// The type of the items, if `kind` may be written as a list.
pub fn item_type(kind: Type) -> Option<Type> {
    match kind {
        Type::Edges => Some(Type::Length),
        Type::Numbers => Some(Type::Number),
        Type::Any | Type::List | Type::Samples | Type::Tracks | Type::Border => Some(Type::Any),
        _ => None,
    }
}

const KEYWORD: &str = "a keyword";

/// How a message asks for a value of this type.
pub fn describe(kind: Type) -> &'static str {
    match kind {
        Type::Any => "a value",
        Type::Text | Type::Id | Type::Class | Type::Font | Type::File | Type::Place => {
            "text in quotes"
        }
        Type::Bool => "`true` or `false`",
        Type::Number => "a number",
        Type::Count => "a whole number",
        Type::Size => "pixels or the name of a size",
        Type::Length => "pixels or a percentage such as \"50%\"",
        Type::Edges => "pixels, or a list of up to four as in CSS",
        Type::Tracks => "a count, or a list such as `[40, \"1fr\"]`",
        Type::Color => "a colour such as \"#RRGGBB\"",
        Type::Paint => "a colour such as \"#RRGGBB\" or `Gradient(from, to)`",
        Type::Border => "a width, a colour or `Border(width, color)`",
        Type::Opacity => "a number from 0 to 1",
        Type::List => "a list",
        Type::Numbers | Type::Samples => "a list of numbers",
        Type::Actions => "a list of actions",
        Type::Transition => "`Transition(ms, easing)`",
        Type::Effect => "`Effect(dx, dy, opacity, ms, easing)`",
        Type::Align
        | Type::Justify
        | Type::TextAlign
        | Type::Fit
        | Type::FillRule
        | Type::SeriesKind
        | Type::Symbology
        | Type::Easing
        | Type::Key
        | Type::Direction => KEYWORD,
    }
}
