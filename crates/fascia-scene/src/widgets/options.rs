//! The options of a `Radio` or a `Dropdown`.

use fascia_doc::{Key, Prop, Value, ValueError, convert};
use fascia_portable::prelude::*;

use super::{Context, moves_forward};

/// Further options are left out, with an error.
const MOST_OPTIONS: usize = 1000;

/// What there is to choose from, and what is chosen.
///
/// An option is a value, or a map with `value` and `text`. Where the state holds a number and no
/// option is one, the number is the option's index.
pub(super) struct Choices {
    pub texts: Vec<String>,
    pub values: Vec<Value>,
    pub chosen: Option<usize>,
}

impl Choices {
    pub fn read(context: &mut Context) -> Self {
        let options = context.reader.convert(Prop::Options, |list| {
            convert::list(list)?;
            Ok(list.clone())
        });
        let options = options
            .as_ref()
            .and_then(Value::as_list)
            .unwrap_or_default();
        if options.len() > MOST_OPTIONS {
            let error = ValueError::new(format!("only the first {MOST_OPTIONS} options are shown"));
            context.reader.report(Prop::Options, error);
        }
        let pairs = options.iter().take(MOST_OPTIONS).map(|option| {
            let (text, value) = (option.get("text"), option.get("value"));
            (
                text.or(value).unwrap_or(option).to_string(),
                value.or(text).unwrap_or(option).clone(),
            )
        });
        let (texts, values) = pairs.unzip();
        Self::new(texts, values, context)
    }

    pub fn new(texts: Vec<String>, mut values: Vec<Value>, context: &Context) -> Self {
        let (current, example) = (&context.value, context.example());
        let as_number = |value: &Value| value.typed_like(&Value::Int(0)).unwrap_or(value.clone());
        let holds_number = current.as_f64().is_some() || example.as_f64().is_some();
        if holds_number && values.iter().all(|value| value.as_f64().is_none()) {
            let indices: Vec<Value> = (0..values.len() as i64).map(Value::Int).collect();
            let numbers: Vec<Value> = values.iter().map(as_number).collect();
            // A default of 9600 beside the option "9600" is no index.
            let names_one = numbers.contains(example) && !indices.contains(example);
            values = if names_one { numbers } else { indices };
        }
        let same = values.iter().position(|value| value == current);
        let chosen = same.or_else(|| values.iter().position(|value| *value == as_number(current)));
        Self {
            texts,
            values,
            chosen,
        }
    }

    /// The option that an arrow leads to. It stops at the ends.
    pub fn neighbour(&self, from: Option<usize>, key: Key) -> usize {
        let step = if moves_forward(key) { 1 } else { -1 };
        let next = from.map_or(0, |from| from.saturating_add_signed(step));
        next.min(self.values.len().saturating_sub(1))
    }

    /// The option with this index, or else this text.
    pub fn find(&self, name: &str) -> Option<usize> {
        let index = name
            .parse()
            .ok()
            .filter(|&index: &usize| index < self.texts.len());
        index.or_else(|| self.texts.iter().position(|text| text == name))
    }
}
