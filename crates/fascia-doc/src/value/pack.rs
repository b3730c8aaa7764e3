//! Values in a compiled layout: a byte for the kind, then the content.

use alloc::collections::BTreeMap;

use fascia_portable::prelude::*;

use super::Value;
#[cfg(feature = "std")]
use crate::compiled::Packer;
use crate::compiled::{Pack, Unpacker, pack};
use crate::schema::KeywordId;

pub(crate) const TEXT: u8 = 5;

impl Pack for Value {
    fn unpack(reader: &mut Unpacker) -> Option<Self> {
        Some(match reader.byte()? {
            0 => Self::Null,
            1 => Self::Bool(Pack::unpack(reader)?),
            2 => Self::Int(reader.number()? as i64),
            3 => Self::Int(!reader.number()? as i64),
            4 => Self::Float(f64::from_le_bytes(reader.array()?)),
            TEXT => reader.text()?.into(),
            6 => Self::List(Pack::unpack(reader)?),
            8 => Self::Keyword(KeywordId(reader.byte()?)),
            _ => Self::Map(Pack::unpack(reader)?),
        })
    }

    #[cfg(feature = "std")]
    fn pack(&self, writer: &mut Packer) {
        let kind = match self {
            Self::Null => 0,
            Self::Bool(_) => 1,
            Self::Int(0..) => 2,
            Self::Int(_) => 3,
            Self::Float(_) => 4,
            Self::Text(_) => TEXT,
            Self::List(_) => 6,
            Self::Map(_) => 7,
            Self::Keyword(_) => 8,
        };
        kind.pack(writer);
        match self {
            Self::Null => {}
            Self::Bool(flag) => flag.pack(writer),
            Self::Int(whole) => writer.number(*whole.max(&!whole) as u64),
            Self::Float(number) => writer.put(&number.to_le_bytes()),
            Self::Text(text) => writer.text(text),
            Self::List(items) => items.pack(writer),
            Self::Map(entries) => entries.pack(writer),
            Self::Keyword(word) => word.0.pack(writer),
        }
    }
}

pack! {
    for BTreeMap<String, Value> {
        |reader| Some(super::map_of(Vec::unpack(reader)?)),
        |entries, writer| Vec::from_iter(entries.clone()).pack(writer),
    }
}
