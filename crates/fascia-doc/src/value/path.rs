//! Paths into the state.

use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

use crate::{Value, ValueError, limits, suggest};

/// A place in the state, such as `motor.speed` or `zones[0].on`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StatePath {
    name: String,
    steps: Vec<String>,
}

crate::compiled::pack_fields!(StatePath { name, steps });

impl StatePath {
    /// Reads a path: a name, then any number of `.field` and `[index]`.
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let invalid = || {
            ValueError::new(format!(
                "`{}` is not a place in the state",
                suggest::shorten(text)
            ))
            .with_help("write a name, then any `.field` or `[index]`, as in `zones[0].on`")
        };
        let (name, mut rest) = split_name(text.trim());
        let mut steps = Vec::new();
        while !rest.is_empty() {
            let (step, after) = match (rest.strip_prefix('.'), rest.strip_prefix('[')) {
                (Some(field), _) => split_name(field),
                (_, Some(index)) => index.split_once(']').ok_or_else(invalid)?,
                _ => return Err(invalid()),
            };
            if step.is_empty() || steps.len() == limits::VALUE_DEPTH {
                return Err(invalid());
            }
            steps.push(step.trim_matches(['\'', '"']).to_owned());
            rest = after;
        }
        if name.is_empty() {
            return Err(invalid());
        }
        Ok(Self {
            name: name.into(),
            steps,
        })
    }

    /// The state name that it starts with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The fields and indices after its name.
    pub fn steps(&self) -> &[String] {
        &self.steps
    }

    /// The path that is only `name`.
    pub fn of(name: &str) -> Self {
        Self {
            name: name.into(),
            steps: Vec::new(),
        }
    }

    /// This path, one field or index further.
    #[must_use]
    pub fn join(mut self, step: impl Into<String>) -> Self {
        self.steps.push(step.into());
        self
    }

    pub(crate) fn push(&mut self, step: String) {
        self.steps.push(step);
    }

    /// What holds it, and its last field or index.
    pub fn split_last(&self) -> Option<(Self, &str)> {
        let (last, steps) = self.steps.split_last()?;
        let whole = Self {
            name: self.name.clone(),
            steps: steps.into(),
        };
        Some((whole, last))
    }

    /// The value at this path, given the value of its [`name`](Self::name).
    pub fn get<'a>(&self, root: &'a Value) -> Result<&'a Value, ValueError> {
        self.steps
            .iter()
            .try_fold(root, |value, step| child(value, step))
    }

    /// What stands for this path in the default of its [`name`](Self::name).
    pub fn example<'a>(&self, default: &'a Value) -> Option<&'a Value> {
        (self.steps.iter()).try_fold(default, |value, step| value.example_of(step))
    }

    /// Replaces the value at this path, given the value of its [`name`](Self::name). The last
    /// step may add a field to a map. On an error nothing changes.
    pub fn set(&self, root: &mut Value, value: Value) -> Result<(), ValueError> {
        value.check_limits_within(self.steps.len())?;
        let mut place = root;
        for (number, step) in self.steps.iter().enumerate() {
            let adds_field = number + 1 == self.steps.len() && place.as_map().is_some();
            if !adds_field {
                child(place, step)?;
            }
            place = match (place, step.parse::<usize>()) {
                (Value::Map(entries), _) => Arc::make_mut(entries).entry(step.clone()).or_default(),
                (Value::List(items), Ok(index)) => &mut Arc::make_mut(items)[index],
                (other, _) => return Err(ValueError::expected("a list or a map", other)),
            };
        }
        *place = value;
        Ok(())
    }
}

/// The path as a layout would write it.
impl core::fmt::Display for StatePath {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(&self.name)?;
        self.steps.iter().try_for_each(|step| {
            match step.starts_with(is_letter) && split_name(step).1.is_empty() {
                true => write!(f, ".{step}"),
                false => write!(f, "[{step}]"),
            }
        })
    }
}

/// Firmware has no Unicode tables. It takes all beyond ASCII for letters, and such a name is then
/// simply not found.
pub(crate) fn is_letter(c: char) -> bool {
    match linked(Feature::Desktop) {
        true => c.is_alphabetic(),
        false => c.is_ascii_alphabetic() || !c.is_ascii(),
    }
}

fn is_in_name(c: char) -> bool {
    c == '_' || c.is_ascii_digit() || is_letter(c) || linked(Feature::Desktop) && c.is_numeric()
}

/// Splits off the letters, digits and underscores that `text` starts with.
pub(crate) fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !is_in_name(c)).unwrap_or(text.len()))
}

/// The field or item of `value` that `step` names.
pub(crate) fn child<'a>(value: &'a Value, step: &str) -> Result<&'a Value, ValueError> {
    let found = match value {
        Value::Map(entries) => {
            return entries
                .get(step)
                .ok_or_else(|| ValueError::unknown("field", step, entries.keys()));
        }
        Value::List(items) => step.parse().ok().and_then(|index: usize| items.get(index)),
        _ => None,
    };
    found.ok_or_else(|| {
        let what = if crate::decimal::parse(step).is_some() {
            "item"
        } else {
            "field"
        };
        ValueError::new(format!(
            "{} has no {what} `{}`",
            value.describe(),
            suggest::shorten(step)
        ))
    })
}
