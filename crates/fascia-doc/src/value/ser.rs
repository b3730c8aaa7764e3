//! From any serde type to a [`Value`], and from a `Value` to any serde format.

use std::collections::BTreeMap;

use serde::ser::{self, Serialize};

use crate::{Value, ValueError, limits};

/// Converts any serde type. Structs become maps, and an enum's plain variants their names.
pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value, ValueError> {
    value.serialize(Serializer { depth: 0 })
}

impl Serialize for Value {
    fn serialize<S: ser::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Int(value) => serializer.serialize_i64(*value),
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Keyword(word) => serializer.serialize_str(word.name()),
            Self::List(items) => serializer.collect_seq(items.iter()),
            Self::Map(entries) => serializer.collect_map(entries.iter()),
        }
    }
}

impl ser::Error for ValueError {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
}

#[derive(Clone, Copy)]
struct Serializer {
    depth: usize,
}

/// A list or a map on its way, inside `variant` if it is an enum's content.
struct Compound {
    inner: Serializer,
    variant: Option<&'static str>,
    items: Vec<Value>,
    entries: BTreeMap<String, Value>,
    key: String,
}

impl Serializer {
    fn deeper(self) -> Result<Self, ValueError> {
        if self.depth == limits::VALUE_DEPTH {
            return Err(ValueError::too_large());
        }
        Ok(Self {
            depth: self.depth + 1,
        })
    }

    fn open(self, variant: Option<&'static str>) -> Result<Compound, ValueError> {
        Ok(Compound {
            inner: self.deeper()?,
            variant,
            items: Vec::new(),
            entries: BTreeMap::new(),
            key: String::new(),
        })
    }
}

fn tagged(variant: Option<&str>, value: Value) -> Value {
    match variant {
        Some(name) => Value::map([(name, value)]),
        None => value,
    }
}

type Name = &'static str;
type Done = Result<Value, ValueError>;
type Opened = Result<Compound, ValueError>;
type Added = Result<(), ValueError>;

macro_rules! plain {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Done {
            Ok(value.into())
        }
    )*};
}

impl ser::Serializer for Serializer {
    type Ok = Value;
    type Error = ValueError;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    plain!(
        serialize_bool bool, serialize_i8 i8, serialize_i16 i16, serialize_i32 i32,
        serialize_i64 i64, serialize_i128 i128, serialize_u8 u8, serialize_u16 u16,
        serialize_u32 u32, serialize_u64 u64, serialize_u128 u128, serialize_f32 f32,
        serialize_f64 f64, serialize_char char, serialize_str &str, serialize_bytes &[u8]
    );

    fn serialize_none(self) -> Done {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done {
        Ok(tagged(Some(variant), value.serialize(self.deeper()?)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Opened {
        self.open(None)
    }

    fn serialize_tuple(self, _: usize) -> Opened {
        self.open(None)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Opened {
        self.open(None)
    }

    fn serialize_tuple_variant(self, _: Name, _: u32, variant: Name, _: usize) -> Opened {
        self.open(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Opened {
        self.open(None)
    }

    fn serialize_struct(self, _: Name, _: usize) -> Opened {
        self.open(None)
    }

    fn serialize_struct_variant(self, _: Name, _: u32, variant: Name, _: usize) -> Opened {
        self.open(Some(variant))
    }
}

macro_rules! lists {
    ($($trait:ident $method:ident),*) => {$(
        impl ser::$trait for Compound {
            type Ok = Value;
            type Error = ValueError;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Added {
                self.items.push(value.serialize(self.inner)?);
                Ok(())
            }

            fn end(self) -> Done {
                Ok(tagged(self.variant, self.items.into()))
            }
        }
    )*};
}

lists!(
    SerializeSeq serialize_element, SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field, SerializeTupleVariant serialize_field
);

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Compound {
            type Ok = Value;
            type Error = ValueError;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: Name, value: &T) -> Added {
                ser::SerializeMap::serialize_entry(self, key, value)
            }

            fn end(self) -> Done {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Compound {
    type Ok = Value;
    type Error = ValueError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Added {
        self.key = super::de::key_text(&key.serialize(self.inner)?)?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Added {
        self.entries
            .insert(std::mem::take(&mut self.key), value.serialize(self.inner)?);
        Ok(())
    }

    fn end(self) -> Done {
        Ok(tagged(self.variant, Value::Map(self.entries.into())))
    }
}
