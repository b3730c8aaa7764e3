//! The range and step of a widget that shows or sets a number.

use fascia_display::{Number, SourceId, share};
use fascia_doc::{Prop, Rendered, RenderedField, Value, ValueError, convert, decimal};
use fascia_portable::prelude::*;

use super::Context;
use super::context::plain;

/// The bounds of a widget that has none.
pub(crate) const UNBOUNDED: [f64; 2] = [f64::MIN, f64::MAX];
/// The display list gets no bound beyond this, as a panel could not count so far.
const LARGEST: f64 = 1e15;
/// Halfway between 1 and 10 on a logarithmic scale.
const ROOT_OF_TEN: f64 = 3.162_277_660_168_379_5;
/// What shows in place of a number that is missing.
const MISSING: &str = "--";

/// The values that a widget can take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ValueRange {
    /// The lower bound, which may equal the upper one.
    pub min: f64,
    pub max: f64,
    pub step: f64,
    /// Whether the layout's `min` is the upper bound, so that a bar fills as the value falls.
    is_reversed: bool,
}

/// A value between two bounds, as a bar or a gauge of the display list takes it.
pub(crate) struct Level {
    pub value: f64,
    pub min: f64,
    pub max: f64,
    pub source: Option<SourceId>,
}

impl ValueRange {
    /// Reads `min`, `max` and `step`. Without a step, whole bounds that are more than 1 apart give
    /// whole values, and others about a hundred.
    pub fn read(context: &mut Context, [min, max]: [f64; 2]) -> Self {
        let reader = &mut context.reader;
        let start = reader.number(Prop::Min).unwrap_or(min);
        let end = reader.number(Prop::Max).unwrap_or(max);
        if end < start {
            let error = ValueError::new(format!(
                "`max` is {} and `min` is {}, so the scale runs backwards",
                Value::Float(end),
                Value::Float(start)
            ));
            reader.report(Prop::Max, error.with_help("give a `max` above `min`"));
        }
        let (min, max) = (start.min(end), start.max(end));
        let whole = min.fract() == 0.0 && max.fract() == 0.0 && max - min > 1.0;
        let natural = match whole || min == max || max - min >= LARGEST / 2.0 {
            true => 1.0,
            false => tidy(
                10f64.powi(magnitude((max - min) / 100.0 * ROOT_OF_TEN)),
                0.0,
            ),
        };
        let step = reader.convert(Prop::Step, |step| match convert::number(step)? {
            size if size > 0.0 => Ok(size),
            _ => Err(ValueError::expected("a step above 0", step)),
        });
        Self {
            min,
            max,
            step: step.unwrap_or(natural).max(f64::MIN_POSITIVE),
            is_reversed: end < start,
        }
    }

    /// The same bounds, with a step that adds no decimals to a value.
    pub fn without_step(self) -> Self {
        Self { step: 1.0, ..self }
    }

    /// How many decimals its step has.
    pub fn decimals(self) -> usize {
        let shows = |&decimals: &usize| rounded(self.step, decimals) == self.step;
        (0..9).find(shows).unwrap_or(9)
    }

    /// `value` within the bounds.
    pub fn limit(self, value: f64) -> f64 {
        value.clamp(self.min, self.max)
    }

    /// The step nearest to `value`, counted from the start. Either end can be reached.
    pub fn snap(self, value: f64) -> f64 {
        let [start, end] = self.ends();
        let stepped = self.nth(start, ((value - start) / self.step).round());
        let stepped = self.limit(if stepped.is_finite() { stepped } else { value });
        if (end - value).abs() < (stepped - value).abs() {
            end
        } else {
            stepped
        }
    }

    /// The next step above or below `value`, where one step lies at `origin`.
    pub fn next(self, value: f64, origin: f64, upwards: bool) -> f64 {
        let sign = if upwards { 1.0 } else { -1.0 };
        let nearest = ((value - origin) / self.step).round();
        let is_ahead = (self.nth(origin, nearest) - tidy(value, origin)) * sign > 0.0;
        let next = self.nth(origin, if is_ahead { nearest } else { nearest + sign });
        // Far from the origin, a step is less than a number can tell.
        self.limit(if next.is_finite() && (next - value) * sign > 0.0 {
            next
        } else {
            value
        })
    }

    /// Where a stepper's steps are counted from: its default, unless that only marks a bound
    /// which lies between two steps.
    pub fn origin(self, default: Option<f64>) -> f64 {
        let is_inside = |value: &f64| self.min < *value && *value < self.max;
        let spans_steps =
            self.nth(self.min, ((self.max - self.min) / self.step).round()) == self.max;
        let bound = match default {
            Some(default) if default >= self.max => self.max,
            _ => self.min,
        };
        let is_open = self.min == UNBOUNDED[0] || self.max == UNBOUNDED[1];
        let is_step = bound.abs() < LARGEST && (bound.fract() == 0.0 || spans_steps || is_open);
        default
            .filter(is_inside)
            .unwrap_or(if is_step { bound } else { 0.0 })
    }

    /// How far `value` is from the start to the end, from 0 to 1.
    pub fn share(self, value: f64) -> f64 {
        match self.ends() {
            [start, end] if start == end => f64::from(value > end),
            [start, end] => share(value, start, end),
        }
    }

    /// How a bar or gauge shows `value`. It stops at the ends, and is empty without a value.
    pub fn level(self, value: Option<f64>, source: Option<SourceId>) -> Level {
        let value = value.unwrap_or(self.ends()[0]);
        match self.is_plain() {
            true => Level {
                value: self.limit(value),
                min: self.min,
                max: self.max,
                source,
            },
            false => Level {
                value: self.share(value),
                min: 0.0,
                max: 1.0,
                source: None,
            },
        }
    }

    /// The value that a point of its [`level`](Self::level) stands for.
    pub fn value_at(self, level: f64) -> f64 {
        let [start, end] = self.ends();
        match self.is_plain() {
            true => level,
            false => self.limit(start * (1.0 - level) + end * level),
        }
    }

    /// `value` with the decimals of the step, and with any others that it has.
    pub fn spell(self, value: &Value) -> String {
        match *value {
            Value::Null => MISSING.into(),
            Value::Float(number) if number.is_nan() => MISSING.into(),
            _ => {
                let text = value.to_string();
                let is_figures = value.as_f64().is_some()
                    && !text.bytes().any(|byte| byte.is_ascii_alphabetic());
                let has = text.split_once('.').map(|(_, decimals)| decimals.len());
                match self.decimals().saturating_sub(has.unwrap_or(0)) {
                    zeros @ 1.. if is_figures => {
                        let point = if has.is_some() { "" } else { "." };
                        format!("{text}{point}{}", "0".repeat(zeros))
                    }
                    _ => text,
                }
            }
        }
    }

    /// The layout's `min` and `max`.
    pub fn ends(self) -> [f64; 2] {
        match self.is_reversed {
            true => [self.max, self.min],
            false => [self.min, self.max],
        }
    }

    /// Whether the display list can take its bounds as they are.
    fn is_plain(self) -> bool {
        !self.is_reversed && self.min < self.max && self.min.abs().max(self.max.abs()) <= LARGEST
    }

    fn nth(self, origin: f64, steps: f64) -> f64 {
        tidy(origin + steps * self.step, origin)
    }
}

/// `sum` without the noise that binary fractions leave, where `term` went into it.
fn tidy(sum: f64, term: f64) -> f64 {
    match 14 - magnitude(sum.abs().max(term.abs())) {
        decimals @ 1..=330 => rounded(sum, decimals as usize),
        _ => sum,
    }
}

/// The number that the first decimals of `number` spell.
fn rounded(number: f64, decimals: usize) -> f64 {
    match number.fract() == 0.0 {
        true => number,
        false => decimal::parse(&decimal::fixed(number, decimals)).unwrap_or(number),
    }
}

/// The power of ten of a number's first figure, as the floor of `log10`, which firmware lacks.
/// It is beyond ±323 for zero and infinity.
fn magnitude(number: f64) -> i32 {
    let (number, mut power, mut exponent) = (number.abs(), 1.0, 0);
    while power * 10.0 <= number && exponent < 324 {
        (power, exponent) = (power * 10.0, exponent + 1);
    }
    let (mut scaled, mut factor) = (number, 1.0);
    while scaled < 1.0 && exponent > -324 {
        factor *= 10.0;
        // Powers of ten are exact up to 1e22, so they add no error of their own until then.
        scaled = if factor < 1e23 {
            number * factor
        } else {
            scaled * 10.0
        };
        exponent -= 1;
    }
    exponent
}

/// A value that should be a number: text that spells one is one. Anything else stays, so that it
/// can be shown, and what is not merely missing is reported.
fn as_reading(context: &mut Context, prop: Prop, value: Value) -> Value {
    let value = value.typed_like(&Value::Int(0)).unwrap_or(value);
    if let (None, Err(error)) = (value.as_f64(), convert::number(&value))
        && value != Value::Null
    {
        context.reader.report(prop, error);
    }
    value
}

/// The value at `bind`, as a reading.
pub(crate) fn bound_reading(context: &mut Context) -> Value {
    as_reading(context, Prop::Bind, context.value.clone())
}

/// The property `value` as a reading, and the expression that it comes from.
pub(crate) fn shown_reading(context: &mut Context) -> (Value, Option<SourceId>) {
    let value = context.reader.value(Prop::Value);
    let property = context.reader.node.get(Prop::Value);
    let source = property.and_then(|property| property.value.source());
    let reading = as_reading(context, Prop::Value, value.unwrap_or_default());
    (reading, source.map(SourceId))
}

/// The number of a reading. It may be infinite.
pub(crate) fn number_of(reading: &Value) -> Option<f64> {
    reading.as_f64().filter(|number| !number.is_nan())
}

/// A reading as it is. For want of room, one with more decimals than an instrument gives, such as
/// a third, is then rounded to three figures or to a whole number.
pub(crate) fn spellings(reading: &Value, scale: ValueRange) -> impl Iterator<Item = String> {
    let exact = scale.spell(reading);
    let is_long = exact
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() > 6);
    let rounded = number_of(reading).filter(|_| is_long).map(|number| {
        let decimals = (2 - magnitude(number)).clamp(0, 20) as usize;
        decimal::fixed(number, decimals)
    });
    let shorter = rounded.filter(|rounded| rounded.len() < exact.len());
    core::iter::once(exact).chain(shorter)
}

/// A number's text, marked as coming from the same expression.
pub(crate) fn figures(text: &str, source: Option<SourceId>) -> Rendered {
    let mut figures = plain(text);
    let range = 0..text.len();
    let field = source.map(|SourceId(source)| RenderedField {
        range,
        source,
        number: plain_number(text),
    });
    figures.fields.extend(field);
    figures
}

/// The number that `text` spells, if `printf` would write it so without any flag.
fn plain_number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (units, decimals) = decimal::units(unsigned)?;
    let is_negative = unsigned.len() < text.len();
    let is_odd = matches!(
        unsigned.as_bytes(),
        [] | [b'.', ..] | [b'0', b'0'..=b'9', ..]
    ) || text.ends_with('.')
        || decimals >= 10
        || is_negative && units == 0;
    (!is_odd).then_some(Number {
        units: if is_negative { -units } else { units },
        decimals: decimals as u8,
        width: 0,
        zeros: false,
        plus: false,
    })
}
