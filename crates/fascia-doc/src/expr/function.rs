//! The functions of expressions.

use core::cmp::Ordering;
use core::ops::Range;

use fascia_portable::prelude::*;

use super::format::{Format, too_long};
use super::operator::Operator;
use fascia_portable::{Feature, linked};

use crate::{Value, ValueError, limits, time};

macro_rules! functions {
    ($($(#[doc = $doc:literal])* $variant:ident $name:literal $least:literal..=$most:tt $usage:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Builtin {
            $($variant,)*
        }

        impl Builtin {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Whether it takes `count` arguments.
            pub(super) fn takes(self, count: usize) -> bool {
                let range = match self {
                    $(Self::$variant => $least..=$most,)*
                };
                range.contains(&count) && !(self == Self::Translate && count.is_multiple_of(2))
            }

            /// Each function's name, how its arguments are written, and what it gives.
#[cfg(feature = "std")]
            pub(crate) const DOCS: &[(&str, &str, &str)] = &[$(($name, $usage, concat!($($doc),*)),)*];
        }
    };
}

const ANY: usize = usize::MAX;

functions! {
    /// The second or the third value. Only the chosen one is evaluated.
    If "if" 3..=3 "condition, then, else",
    /// The fallback, if the value is null or fails.
    Default "default" 2..=2 "value, fallback",
    /// The text of a key in the current language. Pairs of a placeholder and its value may follow.
    Translate "t" 1..=ANY "'key', 'placeholder', value, ...",
    /// The least of several numbers, or of one list.
    Min "min" 1..=ANY "a, b, ...",
    /// The greatest of several numbers, or of one list.
    Max "max" 1..=ANY "a, b, ...",
    /// The sum of several numbers, or of one list.
    Sum "sum" 1..=ANY "list",
    /// The value, kept between two bounds.
    Clamp "clamp" 3..=3 "value, low, high",
    /// The nearest whole number, or the nearest with so many decimals.
    Round "round" 1..=2 "value, decimals",
    /// The value, rounded down.
    Floor "floor" 1..=1 "value",
    /// The value, rounded up.
    Ceil "ceil" 1..=1 "value",
    /// The value without its sign.
    Abs "abs" 1..=1 "value",
    /// The square root.
    Sqrt "sqrt" 1..=1 "value",
    /// The base, raised to the exponent.
    Pow "pow" 2..=2 "base, exponent",
    /// The sine of an angle in degrees.
    Sin "sin" 1..=1 "degrees",
    /// The cosine of an angle in degrees.
    Cos "cos" 1..=1 "degrees",
    /// Whether the value is a number other than NaN and infinity.
    Finite "finite" 1..=1 "value",
    /// The number that a text spells.
    Number "number" 1..=1 "text",
    /// The value as text.
    Text "text" 1..=1 "value",
    /// How many characters a text has, or how many items a list or a map.
    Len "len" 1..=1 "value",
    /// The text in capitals.
    Upper "upper" 1..=1 "text",
    /// The text in small letters.
    Lower "lower" 1..=1 "text",
    /// The text without white space at its ends.
    Trim "trim" 1..=1 "text",
    /// Whether a text has this part, a list this item, or a map this key.
    Contains "contains" 2..=2 "whole, part",
    /// Whether the text starts with the part.
    StartsWith "starts_with" 2..=2 "text, part",
    /// Whether the text ends with the part.
    EndsWith "ends_with" 2..=2 "text, part",
    /// The text with every `old` replaced by `new`.
    Replace "replace" 3..=3 "text, old, new",
    /// A part of a text or a list. A negative bound counts from the end.
    Slice "slice" 2..=3 "value, start, end",
    /// The items of a list as one text.
    Join "join" 2..=2 "list, separator",
    /// The whole numbers from `start`, or from 0, up to but without `end`.
    Range "range" 1..=2 "start, end",
    /// The items for which the condition holds.
    Filter "filter" 2..=2 "list, item => condition",
    /// For how many items the condition holds.
    Count "count" 1..=2 "list, item => condition",
    /// The items in rising order, of their own or of a key.
    Sort "sort" 1..=2 "list, item => key",
    /// The value for each item.
    Map "map" 2..=2 "list, item => value",
    /// The items from last to first.
    Reverse "reverse" 1..=1 "list",
    /// A date or a time as text.
    Date "date" 2..=2 "moment, '%d.%m.%Y %H:%M'",
    /// A date or a time as a number of seconds.
    Seconds "seconds" 1..=1 "'2026-03-01 14:30'",
}

impl Builtin {
    /// The function `name`, if it takes `count` arguments.
    #[cfg(feature = "std")]
    pub(super) fn find(name: &str, count: usize) -> Result<Self, ValueError> {
        let names = || Self::DOCS.iter().map(|row| row.0);
        let at = names().position(|known| known == name);
        let at = at.ok_or_else(|| ValueError::unknown("function", name, names()))?;
        let (function, usage) = (Self::ALL[at], Self::DOCS[at].1);
        if !function.takes(count) {
            return Err(ValueError::new(format!(
                "`{name}` cannot take {count} argument{}",
                if count == 1 { "" } else { "s" }
            ))
            .with_help(format!("write `{name}({usage})`")));
        }
        Ok(function)
    }

    /// Whether the function `name` takes a rule as its second argument.
    #[cfg(feature = "std")]
    pub(super) fn takes_rule(name: &str) -> bool {
        matches!(name, "filter" | "count" | "sort" | "map")
    }

    pub(super) fn iterates(self) -> bool {
        matches!(
            self,
            Self::Filter | Self::Count | Self::Sort | Self::Map | Self::Reverse
        )
    }

    /// Whether its result is made of the items of its first argument.
    pub(super) fn selects(self) -> bool {
        matches!(
            self,
            Self::Filter | Self::Sort | Self::Reverse | Self::Slice
        )
    }

    /// The part of the runtime that has it, unless that is always there.
    #[cfg(feature = "std")]
    pub(super) fn feature(self) -> Option<Feature> {
        Some(match self {
            Self::Sqrt | Self::Pow | Self::Sin | Self::Cos => Feature::MathFunctions,
            Self::Upper
            | Self::Lower
            | Self::Trim
            | Self::Contains
            | Self::StartsWith
            | Self::EndsWith
            | Self::Replace
            | Self::Join => Feature::TextFunctions,
            Self::Slice
            | Self::Range
            | Self::Filter
            | Self::Count
            | Self::Sort
            | Self::Map
            | Self::Reverse => Feature::ListFunctions,
            Self::Date | Self::Seconds => Feature::Dates,
            Self::Translate => Feature::Translations,
            _ => return None,
        })
    }

    pub(super) fn apply(self, args: &[Value]) -> Result<Value, ValueError> {
        let first = &args[0];
        let number = |index: usize| number(&args[index]);
        let text = |index: usize| Format::plain(&args[index]);
        Ok(match self {
            // These decide for themselves which arguments to evaluate.
            Self::If | Self::Default | Self::Translate => first.clone(),
            Self::Filter | Self::Count | Self::Sort | Self::Map | Self::Reverse => first.clone(),
            Self::Date if *first == Value::Null || first.as_str() == Some("") => "".into(),
            Self::Date if linked(Feature::Dates) => {
                Format::plain(&time::format(time::moment(first)?, &text(1)?)?.into())?.into()
            }
            Self::Seconds if linked(Feature::Dates) => time::moment(first)?.into(),
            Self::Min => extreme(samples(args), Ordering::Less)?,
            Self::Max => extreme(samples(args), Ordering::Greater)?,
            Self::Sum => samples(args).try_fold(Value::Int(0), |sum, item| {
                self::number(item).and_then(|_| Operator::Add.apply(&sum, item))
            })?,
            Self::Clamp if number(0)?.is_nan() => first.clone(),
            Self::Clamp => {
                let low = extreme(&args[1..], Ordering::Less)?;
                let high = extreme(&args[1..], Ordering::Greater)?;
                let raised = extreme(&[first.clone(), low], Ordering::Greater)?;
                extreme(&[raised, high], Ordering::Less)?
            }
            Self::Round if args.len() == 2 => {
                let scale = 10_f64.powi(whole(&args[1])?.clamp(-15, 15) as i32);
                let rounded = (number(0)? * scale).round() / scale;
                if rounded.is_finite() {
                    Value::number(rounded)
                } else {
                    first.clone()
                }
            }
            Self::Round | Self::Floor | Self::Ceil if matches!(first, Value::Int(_)) => {
                first.clone()
            }
            Self::Round => Value::number(number(0)?.round()),
            Self::Floor => Value::number(number(0)?.floor()),
            Self::Ceil => Value::number(number(0)?.ceil()),
            Self::Abs if number(0)? < 0.0 => Operator::Subtract.apply(&Value::Int(0), first)?,
            Self::Abs => first.clone(),
            Self::Sqrt if linked(Feature::MathFunctions) => Value::number(number(0)?.sqrt()),
            Self::Pow if linked(Feature::MathFunctions) => {
                Value::number(number(0)?.powf(number(1)?))
            }
            Self::Sin if linked(Feature::MathFunctions) => sine(number(0)?),
            Self::Cos if linked(Feature::MathFunctions) => sine(number(0)? + 90.0),
            Self::Finite => first.as_f64().is_some_and(f64::is_finite).into(),
            Self::Number => match first {
                Value::Bool(value) => i64::from(*value).into(),
                Value::Int(_) | Value::Float(_) => first.clone(),
                _ => Value::number(crate::convert::number(first)?),
            },
            Self::Text => text(0)?.into(),
            Self::Len => match first {
                Value::Null => 0.into(),
                Value::Text(text) => text.chars().count().into(),
                Value::List(items) => items.len().into(),
                Value::Map(entries) => entries.len().into(),
                _ => return Err(ValueError::expected("text, a list or a map", first)),
            },
            Self::Upper if linked(Feature::TextFunctions) => text(0)?.to_uppercase().into(),
            Self::Lower if linked(Feature::TextFunctions) => text(0)?.to_lowercase().into(),
            Self::Trim if linked(Feature::TextFunctions) => text(0)?.trim().into(),
            Self::Contains if linked(Feature::TextFunctions) => match first {
                Value::List(items) => items.contains(&args[1]).into(),
                Value::Map(entries) => entries.contains_key(&text(1)?).into(),
                _ => text(0)?.contains(&text(1)?).into(),
            },
            Self::StartsWith if linked(Feature::TextFunctions) => {
                text(0)?.starts_with(&text(1)?).into()
            }
            Self::EndsWith if linked(Feature::TextFunctions) => {
                text(0)?.ends_with(&text(1)?).into()
            }
            Self::Replace if linked(Feature::TextFunctions) => {
                let (whole, old, new) = (text(0)?, text(1)?, text(2)?);
                if whole.matches(&old).count().saturating_mul(new.len()) > limits::TEXT_BYTES {
                    return Err(too_long());
                }
                whole.replace(&old, &new).into()
            }
            Self::Slice if linked(Feature::ListFunctions) => slice(args)?,
            Self::Join if linked(Feature::TextFunctions) => join(first, &args[1])?,
            Self::Range if linked(Feature::ListFunctions) => range(args)?,
            _ => return Err(ValueError::new("this firmware lacks the function")),
        })
    }
}

fn number(value: &Value) -> Result<f64, ValueError> {
    value
        .as_f64()
        .ok_or_else(|| ValueError::expected("a number", value))
}

fn whole(value: &Value) -> Result<i64, ValueError> {
    value
        .as_i64()
        .ok_or_else(|| ValueError::expected("a whole number", value))
}

/// Rounded, so that a right angle gives exactly 0 or 1.
fn sine(degrees: f64) -> Value {
    Value::number((degrees.to_radians().sin() * 1e12).round() / 1e12)
}

/// The arguments, or the items of the one list among them without its gaps.
fn samples(args: &[Value]) -> impl Iterator<Item = &Value> {
    let list = args[0].as_list().filter(|_| args.len() == 1);
    (list.unwrap_or(args).iter()).filter(move |item| list.is_none() || **item != Value::Null)
}

/// The number furthest towards `side`. NaN counts only if there is nothing else.
fn extreme<'a>(
    values: impl IntoIterator<Item = &'a Value>,
    side: Ordering,
) -> Result<Value, ValueError> {
    let mut best = &Value::Null;
    for value in values {
        number(value)?;
        if best.as_f64().is_none_or(f64::is_nan) || value.compare(best) == Some(side) {
            best = value;
        }
    }
    Ok(best.clone())
}

/// What `slice` keeps of `length` items, where `bounds` are its start and perhaps its end.
pub(super) fn slice_range(bounds: &[Value], length: usize) -> Result<Range<usize>, ValueError> {
    let (start, end) = (
        whole(&bounds[0])?,
        bounds.get(1).map_or(Ok(i64::MAX), whole)?,
    );
    let place =
        |at: i64| (if at < 0 { at + length as i64 } else { at }).clamp(0, length as i64) as usize;
    Ok(place(start)..place(end).max(place(start)))
}

fn slice(args: &[Value]) -> Result<Value, ValueError> {
    if let Some(items) = args[0].as_list() {
        return Ok(items[slice_range(&args[1..], items.len())?].into());
    }
    let characters: Vec<char> = Format::plain(&args[0])?.chars().collect();
    Ok(String::from_iter(&characters[slice_range(&args[1..], characters.len())?]).into())
}

fn join(list: &Value, separator: &Value) -> Result<Value, ValueError> {
    let mut text = String::new();
    for (index, item) in crate::convert::list(list)?.iter().enumerate() {
        if index > 0 {
            Format::default().write(separator, &mut text)?;
        }
        Format::default().write(item, &mut text)?;
    }
    Ok(text.into())
}

fn range(args: &[Value]) -> Result<Value, ValueError> {
    const MOST: i64 = 100_000;
    let (start, end) = match args {
        [start, end] => (whole(start)?, whole(end)?),
        _ => (0, whole(&args[0])?),
    };
    if end.saturating_sub(start) > MOST {
        return Err(ValueError::new(format!(
            "`range` makes at most {MOST} numbers"
        )));
    }
    Ok((start..end).collect())
}
