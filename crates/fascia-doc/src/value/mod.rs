//! The values of the state and of expressions.
//!
//! `path` names a place within a value, and `typed` reads text as the kind of value that a default has.
//! `ser` and `de` convert to and from serde types.

#[cfg(feature = "std")]
mod de;
mod pack;
mod path;
#[cfg(feature = "std")]
mod ser;
mod typed;

use alloc::collections::BTreeMap;
use core::cmp::Ordering;
use core::fmt;
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

#[cfg(feature = "std")]
pub use de::from_value;
pub(crate) use pack::TEXT;
pub use path::StatePath;
#[cfg(feature = "std")]
pub(crate) use path::split_name;
pub(crate) use path::{child, is_letter};
#[cfg(feature = "std")]
pub use ser::to_value;

use crate::decimal::{self, Figures};
use crate::limits;
use crate::schema::KeywordId;

/// A value of the state. Cheap to clone.
///
/// Numbers compare by value, so `22` equals `22.0`, and NaN equals NaN.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub enum Value {
    /// No value. It shows as empty text.
    #[default]
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// Any other number.
    Float(f64),
    /// Text, which is never evaluated.
    Text(Arc<str>),
    /// Values in order.
    List(Arc<Vec<Value>>),
    /// Values by name.
    Map(Arc<BTreeMap<String, Value>>),
    /// A keyword in a layout's property. The state never holds one.
    #[doc(hidden)]
    Keyword(KeywordId),
}

/// Why a value could not be computed or used.
#[derive(Debug, Clone, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{message}{}", help.as_ref().map(|help| format!("; {help}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ValueError {
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl Value {
    /// A map from pairs of name and value.
    pub fn map<K: Into<String>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let entries = entries
            .into_iter()
            .map(|(key, value)| (key.into(), value.into()));
        Self::Map(Arc::new(map_of(entries)))
    }

    /// A number, which is an `Int` if it is whole.
    #[doc(hidden)]
    pub fn number(number: f64) -> Self {
        Self::Float(number)
            .as_i64()
            .map_or(Self::Float(number), Self::Int)
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The number, if it is a whole one.
    pub fn as_i64(&self) -> Option<i64> {
        match *self {
            Self::Int(value) => Some(value),
            Self::Float(value) if value.fract() == 0.0 && value.abs() < 9e18 => Some(value as i64),
            _ => None,
        }
    }

    /// The number, if it is one.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Keyword(word) => Some(word.name()),
            _ => None,
        }
    }

    /// The items, if it is a list.
    pub fn as_list(&self) -> Option<&[Self]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    /// The entries, if it is a map.
    pub fn as_map(&self) -> Option<&BTreeMap<String, Self>> {
        match self {
            Self::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// One entry of a map.
    pub fn get(&self, name: &str) -> Option<&Self> {
        self.as_map()?.get(name)
    }

    /// The items of a list, or the values of a map.
    #[doc(hidden)]
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let entries = self.as_map().into_iter().flat_map(BTreeMap::values);
        self.as_list().unwrap_or_default().iter().chain(entries)
    }

    /// Whether a condition takes it as true: all but null, false, 0, NaN and what is empty.
    #[doc(hidden)]
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(value) => *value,
            Self::Int(value) => *value != 0,
            Self::Float(value) => *value != 0.0 && !value.is_nan(),
            Self::Text(text) => !text.is_empty(),
            Self::Keyword(_) => true,
            Self::List(items) => !items.is_empty(),
            Self::Map(entries) => !entries.is_empty(),
        }
    }

    /// Refuses a value that is nested too deeply or has too many parts to be state.
    #[doc(hidden)]
    pub fn check_limits(&self) -> Result<(), ValueError> {
        self.check_limits_within(0)
    }

    /// The same for a value that lies `depth` lists or maps deep.
    pub(crate) fn check_limits_within(&self, depth: usize) -> Result<(), ValueError> {
        fn fits(value: &Value, depth: usize, room: &mut usize) -> bool {
            *room = room.saturating_sub(1 + value.as_str().map_or(0, str::len) / 64);
            if depth > limits::VALUE_DEPTH || *room == 0 {
                return false;
            }
            match value {
                Value::List(items) => items.iter().all(|item| fits(item, depth + 1, room)),
                Value::Map(entries) => entries.values().all(|item| fits(item, depth + 1, room)),
                _ => true,
            }
        }
        if fits(self, depth, &mut (limits::VALUE_PARTS - depth)) {
            return Ok(());
        }
        Err(ValueError::too_large())
    }

    /// Names it in a message, such as `the text "abc"`.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match self {
            Self::Null => "no value".into(),
            Self::Bool(value) => format!("`{value}`"),
            Self::Int(_) | Self::Float(_) => format!("the number {self}"),
            // Escaping takes Unicode tables, which firmware does without.
            Self::Text(text) if linked(Feature::Desktop) => {
                format!("the text {:?}", crate::suggest::shorten(text))
            }
            Self::Text(text) => format!("the text \"{}\"", crate::suggest::shorten(text)),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Map(_) => "a map".into(),
            Self::Keyword(_) => format!("`{self}`"),
        }
    }

    /// The order of two numbers or two texts.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            _ => self.as_f64()?.partial_cmp(&other.as_f64()?),
        }
    }
}

/// Inserts one by one, as `collect` would link a sort.
pub(crate) fn map_of(
    entries: impl IntoIterator<Item = (String, Value)>,
) -> BTreeMap<String, Value> {
    let mut map = BTreeMap::new();
    for (name, value) in entries {
        map.insert(name, value);
    }
    map
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Keyword(a), Self::Keyword(b)) => a == b,
            (Self::Float(a), Self::Float(b)) if a.is_nan() => b.is_nan(),
            (Self::List(a), Self::List(b)) => Arc::ptr_eq(a, b) || a == b,
            (Self::Map(a), Self::Map(b)) => Arc::ptr_eq(a, b) || a == b,
            _ => self.compare(other) == Some(Ordering::Equal),
        }
    }
}

/// The value as a label shows it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { ", " };
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            // Below 2^53 every figure of a whole number is exact.
            Self::Float(value) if value.fract() == 0.0 && value.abs() < 9e15 => {
                write!(f, "{}", *value as i64)
            }
            Self::Float(value) if !value.is_finite() => f.write_str(&decimal::fixed(*value, 0)),
            // The few numbers that fifteen figures do not stand for.
            Self::Float(value)
                if linked(Feature::Desktop) && !(1e-307..1e308).contains(&value.abs()) =>
            {
                let rounded = decimal::parse(&format!("{value:.14e}"));
                write!(
                    f,
                    "{:e}",
                    rounded.filter(|x| x.is_finite()).unwrap_or(*value)
                )
            }
            // Fifteen figures hide the noise of binary fractions, so 0.1 + 0.2 shows as 0.3.
            Self::Float(value) => {
                f.write_str(if *value < 0.0 { "-" } else { "" })?;
                f.write_str(&Figures::of(*value).rounded(15).shown())
            }
            Self::Text(text) => f.write_str(text),
            Self::Keyword(word) => f.write_str(word.name()),
            Self::List(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Self::Map(entries) => {
                f.write_str("{")?;
                for (index, (key, item)) in entries.iter().enumerate() {
                    write!(f, "{}{key}: {item}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}

impl ValueError {
    /// An error with no advice.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: None,
        }
    }

    /// Adds advice, which firmware does without.
    #[must_use]
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        if linked(Feature::Desktop) {
            self.help = Some(help.into());
        }
        self
    }

    /// "unknown `what` `name`", with the nearest of the `known` names as advice.
    #[doc(hidden)]
    pub fn unknown(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        #[cfg(feature = "std")]
        return Self::unknown_name(what, name).with_help(crate::suggest(name, known));
        #[cfg(not(feature = "std"))]
        {
            drop(known);
            Self::unknown_name(what, name)
        }
    }

    fn unknown_name(what: &str, name: &str) -> Self {
        Self::new(format!(
            "unknown {what} `{}`",
            crate::suggest::shorten(name)
        ))
    }

    /// "expected `what`, found ...".
    #[doc(hidden)]
    pub fn expected(what: &str, found: &Value) -> Self {
        Self::new(format!("expected {what}, found {}", found.describe()))
    }

    pub(crate) fn too_large() -> Self {
        Self::new("the value is too large").with_help(format!(
            "a value may be nested {} deep and have {} parts",
            limits::VALUE_DEPTH,
            limits::VALUE_PARTS
        ))
    }
}

macro_rules! from {
    ($($($type:ty),+ => |$value:ident| $body:expr;)*) => {$($(
        impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $body
            }
        }
    )+)*};
}

from! {
    bool => |value| Self::Bool(value);
    i64 => |value| Self::Int(value);
    i8, i16, i32, u8, u16, u32 => |value| Self::Int(i64::from(value));
    u64, usize, isize, i128, u128 => |value| {
        i64::try_from(value).map_or(Self::Float(value as f64), Self::Int)
    };
    f64 => |value| Self::Float(value);
    f32 => |value| Self::Float(decimal::widened(value));
    &str, String => |value| Self::Text(Arc::from(value));
    &String => |value| value.as_str().into();
    char => |value| value.to_string().into();
    &Value => |value| value.clone();
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<K: Into<String>, V: Into<Self>> From<BTreeMap<K, V>> for Value {
    fn from(entries: BTreeMap<K, V>) -> Self {
        Self::map(entries)
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(Arc::new(items.into_iter().map(Into::into).collect()))
    }
}
