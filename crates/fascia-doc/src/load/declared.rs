//! The sections that are there for the program: `widgets`, `types`, `events` and `characters`.

use super::Loader;
use crate::declared::PROPERTY_TYPES;
use crate::syntax::{Syntax, SyntaxEntry, SyntaxKind};
use crate::{DataType, Prop, Type, WidgetType, limits};

/// The words for the types of values.
pub(super) const DATA_TYPES: [&str; 6] = ["Bool", "Int", "Float", "Text", "Any", "Maybe"];

impl Loader<'_> {
    pub(super) fn widgets(&mut self, entries: &[&SyntaxEntry]) {
        for SyntaxEntry { key, span, value } in entries {
            let is_free = !matches!(&**key, "Use" | "Slot" | "Some" | "None");
            if !(key.starts_with(char::is_uppercase) && crate::expr::is_name(key) && is_free) {
                let message = format!("`{}` cannot name a widget", crate::suggest::shorten(key));
                let help = "start with a capital, and use only letters, digits and `_`";
                self.report.error::<()>(span, message, help);
            }
            let call = self.report.record(value, "Widget", &["properties"]);
            let fields = call.and_then(|call| call.field("properties"));
            let fields = self.report.entries(fields, "property");
            if let Some(extra) = fields.get(Prop::OWN.len()) {
                let message = format!("a widget has more than {} properties", Prop::OWN.len());
                let help = "pass several values as one map, with the type `Any`";
                self.report.error::<()>(&extra.span, message, help);
            }
            let properties = fields.into_iter().map(|field| {
                self.check_name(&field.key, &field.span);
                let kind = self.property_type(&field.value);
                (field.key.to_string(), kind.unwrap_or(Type::Any))
            });
            let properties = properties.collect();
            self.document.widgets.push(WidgetType {
                name: key.to_string(),
                properties,
            });
        }
    }

    fn property_type(&mut self, syntax: &Syntax) -> Option<Type> {
        let call = syntax.call().filter(|call| call.is_word());
        let call = call.or_else(|| self.report.fail(syntax.is_not("a type such as `Number`")))?;
        let names = PROPERTY_TYPES.map(|kind| format!("{kind:?}"));
        match names.iter().position(|name| *name == call.name) {
            Some(at) => Some(PROPERTY_TYPES[at]),
            None => self.report.unknown(&syntax.span, "type", &call.name, names),
        }
    }

    pub(super) fn state_types(&mut self, entries: &[&SyntaxEntry]) {
        for SyntaxEntry { key, span, value } in entries {
            let Some(kind) = self.data_type(value, 0) else {
                continue;
            };
            let state = &self.document.state;
            match state.get(&**key) {
                None => self.report.unknown(span, "state name", key, state.keys()),
                Some(default) if !kind.accepts(default) => self.report.error(
                    &value.span,
                    format!(
                        "the default of `{key}`, {}, is not of this type",
                        default.describe()
                    ),
                    "change the one or the other; `Maybe(...)` allows a value to be missing",
                ),
                Some(_) => self
                    .document
                    .source
                    .state_types
                    .insert(key.to_string(), kind),
            };
        }
    }

    pub(super) fn event_types(&mut self, entries: &[&SyntaxEntry]) {
        for SyntaxEntry { key, value, .. } in entries {
            let kind = self.data_type(value, 0).map(|kind| (key.to_string(), kind));
            self.document.source.event_types.extend(kind);
        }
    }

    fn data_type(&mut self, syntax: &Syntax, depth: usize) -> Option<DataType> {
        const WANTED: &str = "a type such as `Float`, `[Text]` or `{\"on\": Bool}`";
        if depth == limits::VALUE_DEPTH {
            return self
                .report
                .fail(crate::ValueError::too_large().at(&syntax.span));
        }
        let call = match &syntax.form {
            SyntaxKind::List(items) if items.len() == 1 => {
                return Some(DataType::List(self.data_type(&items[0], depth + 1)?.into()));
            }
            SyntaxKind::Call(call) if !call.name.is_empty() => call,
            SyntaxKind::Map(_) | SyntaxKind::Call(_) => {
                let entries = self.report.entries(Some(syntax), "field").into_iter();
                let fields = entries.map(|entry| {
                    Some((
                        entry.key.to_string(),
                        self.data_type(&entry.value, depth + 1)?,
                    ))
                });
                let mut fields: Vec<_> = fields.collect::<Option<_>>()?;
                fields.sort_by(|a, b| a.0.cmp(&b.0));
                return Some(DataType::Map(fields));
            }
            _ => return self.report.fail(syntax.is_not(WANTED)),
        };
        let kind = match &*call.name {
            "Bool" => DataType::Bool,
            "Int" => DataType::Int,
            "Float" => DataType::Float,
            "Text" => DataType::Text,
            "Any" => DataType::Any,
            "Maybe" => {
                let inner = self.report.arguments(call, &syntax.span, &["type"], 1)?[0]?;
                return Some(DataType::Maybe(self.data_type(inner, depth + 1)?.into()));
            }
            other => return self.report.unknown(&syntax.span, "type", other, DATA_TYPES),
        };
        self.report
            .arguments(call, &syntax.span, &[], 0)
            .map(|_| kind)
    }

    /// Reads text such as `"0-9äöü"`, in which a hyphen between two characters makes a range.
    pub(super) fn characters(&mut self, syntax: &Syntax) -> Option<()> {
        let characters = Vec::from_iter(self.report.text(syntax)?.chars());
        let mut rest = &characters[..];
        loop {
            let (range, after) = match rest {
                [first, '-', last, after @ ..] => (*first..=*last, after),
                [only, after @ ..] => (*only..=*only, after),
                [] => return Some(()),
            };
            if range.is_empty() {
                let (first, last) = range.into_inner();
                let message = format!("the range `{first}-{last}` runs backwards");
                let help = format!("write `{last}-{first}`, or put a hyphen that you mean last");
                return self.report.error(&syntax.span, message, help);
            }
            self.document.source.characters.push(range);
            rest = after;
        }
    }
}
