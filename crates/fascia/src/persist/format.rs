//! The saved state as bytes: `(format: 1, values: {"place": value, ...})`, in RON.

use std::collections::BTreeMap;
use std::io;

use fascia_doc::limits;
use serde::{Deserialize, Serialize};

use crate::{Value, ValueError};

const FORMAT: u64 = 1;

pub(super) enum Unreadable {
    Damaged(String),
    Newer(u64),
}

#[derive(Serialize, Deserialize)]
struct Saved<Values> {
    format: u64,
    values: Values,
}

/// The part that every format has.
#[derive(Deserialize)]
struct Head {
    format: u64,
}

pub(super) fn read(content: &[u8]) -> Result<BTreeMap<String, Value>, Unreadable> {
    let damaged = |cause: &dyn std::fmt::Display| Unreadable::Damaged(cause.to_string());
    // An editor may have saved it in another encoding. What is UTF-8 already stays as it is.
    let text = match std::str::from_utf8(content) {
        Ok(text) if !text.contains('\0') => text.trim_start_matches('\u{feff}').into(),
        _ => fascia_doc::decode(content).map_err(|error| damaged(&error))?,
    };
    // The parser's own message may quote a value, and that may be a secret.
    let misread = |error: ron::error::SpannedError| {
        let place = error.span.start;
        damaged(&format!(
            "it cannot be understood at line {}, column {}",
            place.line, place.col
        ))
    };
    match options().from_str(&text).map_err(misread)? {
        Head { format } if format > FORMAT => Err(Unreadable::Newer(format)),
        _ => Ok(options()
            .from_str::<Saved<_>>(&text)
            .map_err(misread)?
            .values),
    }
}

pub(super) fn write(values: &BTreeMap<String, Value>) -> io::Result<Vec<u8>> {
    let saved = Saved {
        format: FORMAT,
        values,
    };
    let text = options().to_string_pretty(&saved, ron::ser::PrettyConfig::new().depth_limit(2));
    Ok((text.map_err(io::Error::other)? + "\n").into())
}

/// With room for the deepest value that the state takes.
fn options() -> ron::Options {
    ron::Options::default().with_recursion_limit(3 * limits::VALUE_DEPTH)
}

/// A saved value for a place whose default may have changed since. A map gains the new fields.
pub(super) fn fitted(saved: &Value, default: &Value) -> Result<Value, ValueError> {
    let shape = |value: &Value| match value {
        Value::Map(_) => "a map",
        Value::List(_) => "a list",
        _ => "a single value",
    };
    match (saved, default) {
        (Value::Map(saved), Value::Map(defaults)) => {
            let mut fields = (**defaults).clone();
            for (name, value) in saved.iter() {
                fields.insert(
                    name.clone(),
                    fitted(value, defaults.get(name).unwrap_or(&Value::Null))?,
                );
            }
            Ok(fields.into())
        }
        _ if shape(saved) == shape(default) || [saved, default].contains(&&Value::Null) => {
            Ok(saved.clone())
        }
        _ => Err(ValueError::new(format!(
            "it is {}, and the layout has {} there",
            shape(saved),
            shape(default)
        ))),
    }
}
