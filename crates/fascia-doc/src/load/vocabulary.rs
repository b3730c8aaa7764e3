//! The loader's tables, as lists of words with their descriptions.

pub use super::property::{describe, item_type};
use super::{layout, names, node, property, script, theme};
use crate::expr::Builtin;
use crate::schema::Holds;
use crate::{
    ActionKind, Align, Direction, Easing, FillRule, Fit, Justify, Key, Kind, SeriesKind, Symbology,
    TextAlign, Type,
};

/// The fields of `Ui`.
pub const LAYOUT_FIELDS: &[&str] = layout::FIELDS;
/// The fields of `panel` in an expression.
pub const PANEL_FIELDS: &[&str] = &names::PANEL_FIELDS;
/// The states that a class may give a look of their own.
pub const CLASS_STATES: &[&str] = &theme::STATES;
/// The names of the plural forms, which end the keys of a translation.
pub const PLURAL_FORMS: &[&str] = &crate::expr::PLURAL_FORMS;

/// A node, an action, a keyword, or a value with fields.
#[derive(Debug, Clone)]
pub struct Word {
    /// How it is written.
    pub name: &'static str,
    /// What it means, in Markdown. It may be empty.
    pub doc: &'static str,
    /// The name, the type and the description of each of its fields.
    pub fields: Vec<(&'static str, Type, &'static str)>,
    /// The fields that it cannot do without.
    pub needs: Vec<&'static str>,
}

impl Word {
    /// One whose first `needed` fields must be given.
    fn ordered(
        name: &'static str,
        doc: &'static str,
        fields: &[(&'static str, Type)],
        needed: usize,
    ) -> Self {
        Self {
            name,
            doc,
            fields: Vec::from_iter(fields.iter().map(|&(name, kind)| (name, kind, ""))),
            needs: fields[..needed].iter().map(|field| field.0).collect(),
        }
    }
}

/// A node with its properties.
pub fn node(kind: Kind) -> Word {
    Word {
        name: kind.name(),
        doc: kind.doc(),
        fields: kind.rows().collect(),
        needs: kind.needs().into(),
    }
}

/// What a node's children are, and its fields that are no properties, such as `children`.
pub fn structure(kind: Kind) -> (Holds, &'static [&'static str]) {
    (kind.holds(), node::structure(kind))
}

/// The words that a value of this type may be: actions, keywords and values with fields.
pub fn words(kind: Type) -> Vec<Word> {
    let keywords = match kind {
        Type::Actions => {
            let word = |action: &ActionKind| {
                let (parameters, needed) = action.parameters();
                Word::ordered(action.name(), action.doc(), parameters, needed)
            };
            return ActionKind::ALL.iter().map(word).collect();
        }
        Type::Align => Align::DOCS,
        Type::Justify => Justify::DOCS,
        Type::TextAlign => TextAlign::DOCS,
        Type::Fit => Fit::DOCS,
        Type::FillRule => FillRule::DOCS,
        Type::SeriesKind => SeriesKind::DOCS,
        Type::Symbology => Symbology::DOCS,
        Type::Easing => Easing::DOCS,
        Type::Key => Key::DOCS,
        Type::Direction => Direction::DOCS,
        _ => &[],
    };
    let keywords = keywords
        .iter()
        .map(|(name, doc)| Word::ordered(name, doc, &[], 0));
    let records = property::RECORDS
        .iter()
        .filter(|record| kind == Type::Any || record.types.contains(&kind))
        .map(|record| Word::ordered(record.name, "", record.fields, record.needed));
    keywords.chain(records).collect()
}

/// The properties that a class may set, each with its type and its description.
pub fn style_fields() -> Vec<(&'static str, Type, &'static str)> {
    let rows = || Kind::ALL.iter().flat_map(|kind| kind.rows());
    theme::style_types()
        .iter()
        .filter_map(|(prop, _)| rows().find(|row| row.0 == prop.name()))
        .collect()
}

/// Each step of a script: its name, its parameters, and how many of them it needs.
pub fn steps() -> &'static [(&'static str, &'static [&'static str], usize)] {
    &script::STEPS
}

/// Each function of expressions: its name, how its arguments are written, and what it gives.
pub fn functions() -> &'static [(&'static str, &'static str, &'static str)] {
    Builtin::DOCS
}

/// The names that an expression can read without their being in the state.
pub fn built_in_names(in_theme: bool) -> impl Iterator<Item = &'static str> {
    let clock = names::CLOCK.into_iter().filter(move |_| !in_theme);
    names::BUILT_IN.into_iter().chain(clock)
}
