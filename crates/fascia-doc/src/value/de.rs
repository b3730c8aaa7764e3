//! From a [`Value`] to any serde type, and from any serde format to a `Value`.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, DeserializeOwned, IntoDeserializer, Visitor};
use serde::forward_to_deserialize_any;

use crate::{Value, ValueError};

/// Converts to any serde type. A whole number fits both integers and floats.
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, ValueError> {
    T::deserialize(ValueDeserializer::Value(value))
}

impl de::Error for ValueError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
}

/// The text that stands for `key` in a map.
pub(super) fn key_text(key: &Value) -> Result<String, ValueError> {
    match key {
        Value::Null | Value::List(_) | Value::Map(_) => {
            Err(ValueError::expected("text or a number as a map's key", key))
        }
        _ => Ok(key.to_string()),
    }
}

#[derive(Clone, Copy)]
enum ValueDeserializer<'a> {
    Value(&'a Value),
    /// A map's key, which may have been a number.
    Key(&'a str),
}

fn entries(
    map: &BTreeMap<String, Value>,
) -> impl Iterator<Item = (ValueDeserializer<'_>, ValueDeserializer<'_>)> {
    map.iter()
        .map(|(key, value)| (ValueDeserializer::Key(key), ValueDeserializer::Value(value)))
}

impl<'de> IntoDeserializer<'de, ValueError> for ValueDeserializer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
            let whole = match self {
                Self::Value(value) => value.as_i64(),
                Self::Key(key) => key.parse().ok(),
            };
            match whole {
                Some(number) => visitor.visit_i64(number),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> de::Deserializer<'de> for ValueDeserializer<'de> {
    type Error = ValueError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self {
            Self::Key(key) => visitor.visit_str(key),
            Self::Value(Value::Null) => visitor.visit_unit(),
            Self::Value(Value::Bool(value)) => visitor.visit_bool(*value),
            Self::Value(Value::Int(value)) => visitor.visit_i64(*value),
            Self::Value(Value::Float(value)) => visitor.visit_f64(*value),
            Self::Value(Value::Text(text)) => visitor.visit_str(text),
            Self::Value(Value::Keyword(word)) => visitor.visit_str(word.name()),
            Self::Value(Value::List(items)) => {
                SeqDeserializer::new(items.iter().map(ValueDeserializer::Value))
                    .deserialize_any(visitor)
            }
            Self::Value(Value::Map(map)) => {
                MapDeserializer::new(entries(map)).deserialize_any(visitor)
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self {
            Self::Value(Value::Null) => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        match self {
            Self::Key(name) => visitor.visit_enum(name.into_deserializer()),
            Self::Value(Value::Text(name)) => visitor.visit_enum(name.into_deserializer()),
            Self::Value(Value::Map(map)) => visitor.visit_enum(MapAccessDeserializer::new(
                MapDeserializer::new(entries(map)),
            )),
            Self::Value(other) => Err(ValueError::expected("the name of a variant", other)),
        }
    }

    integers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map
        struct identifier ignored_any
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

macro_rules! plain {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a boolean, text, a list or a map")
    }

    plain!(
        visit_bool bool, visit_i64 i64, visit_i128 i128, visit_u64 u64, visit_u128 u128,
        visit_f64 f64, visit_str &str
    );

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: de::Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| access.next_element::<Value>().transpose()).collect()
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut map = BTreeMap::new();
        while let Some((key, value)) = access.next_entry::<Value, Value>()? {
            map.insert(key_text(&key).map_err(de::Error::custom)?, value);
        }
        Ok(Value::Map(map.into()))
    }
}
