//! What a layout declares for the program: its own widgets, and the types of its values.

use fascia_portable::prelude::*;

use crate::compiled::{pack, pack_fields};
use crate::{Prop, Type};

/// A widget whose code is in the program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WidgetType {
    /// The name of its nodes, and of their class.
    pub name: String,
    /// Its own properties. A node holds each under the [`Prop::OWN`] of the same position.
    pub properties: Vec<(String, Type)>,
}

impl WidgetType {
    /// One of its own properties.
    pub fn find(&self, name: &str) -> Option<(Prop, Type)> {
        let mut rows = Prop::OWN.iter().zip(&self.properties);
        let (prop, (_, kind)) = rows.find(|(_, (own, _))| own == name)?;
        Some((*prop, *kind))
    }
}

/// The types that a widget's own property can have. A file names them as Rust does.
pub(crate) const PROPERTY_TYPES: [Type; 10] = [
    Type::Any,
    Type::Text,
    Type::Bool,
    Type::Number,
    Type::Count,
    Type::Size,
    Type::Color,
    Type::List,
    Type::Numbers,
    Type::Actions,
];

pack_fields!(WidgetType { name, properties });
pack! {
    for Type {
        |reader| reader.choice(&PROPERTY_TYPES),
        |kind, writer| writer.put(&[PROPERTY_TYPES.iter().position(|known| known == kind).unwrap_or(0) as u8]),
    }
}

/// The type of a state name or of an event's value, for the typed interface.
#[cfg(feature = "std")]
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DataType {
    /// Any value.
    Any,
    /// True or false.
    Bool,
    /// A whole number.
    Int,
    /// Any number.
    Float,
    /// Text.
    Text,
    /// A value, or none.
    Maybe(Box<Self>),
    /// Values of one type.
    List(Box<Self>),
    /// Named fields, in the order of their names.
    Map(Vec<(String, Self)>),
}

#[cfg(feature = "std")]
impl DataType {
    /// Whether `value` is one.
    pub fn accepts(&self, value: &crate::Value) -> bool {
        match self {
            Self::Any => true,
            Self::Bool => value.as_bool().is_some(),
            Self::Int => value.as_i64().is_some(),
            Self::Float => value.as_f64().is_some(),
            Self::Text => value.as_str().is_some(),
            Self::Maybe(inner) => *value == crate::Value::Null || inner.accepts(value),
            Self::List(inner) => {
                (value.as_list()).is_some_and(|items| items.iter().all(|item| inner.accepts(item)))
            }
            Self::Map(fields) => value.as_map().is_some_and(|entries| {
                let field = |name| entries.get(name).cloned().unwrap_or_default();
                fields.iter().all(|(name, own)| own.accepts(&field(name)))
                    && (entries.keys()).all(|key| fields.iter().any(|(name, _)| name == key))
            }),
        }
    }
}
