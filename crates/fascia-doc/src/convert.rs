//! From a value to what a property means by it. The loader checks constants with these functions
//! and the scene converts with them, so the two agree.

use core::time::Duration;

use fascia_display::{Color, Paint, Point, Repeat};
use fascia_portable::prelude::*;

use fascia_portable::{Feature, linked};

use crate::schema::KeywordId;
#[cfg(feature = "std")]
use crate::{Align, FillRule, Fit, Justify, Key, SeriesKind, Symbology, TextAlign, Type};
use crate::{Direction, Easing, Keyword, Look, Value, ValueError, decimal, suggest};

type Converted<T> = Result<T, ValueError>;

/// Sizes are clamped to this many pixels either way, and percentages to as many percent.
const MOST_PIXELS: f64 = 100_000.0;

/// A distance along one axis.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Length {
    /// What the content or the parent makes it.
    #[default]
    Auto,
    /// Whole pixels.
    Pixels(f32),
    /// A share of the parent, where 1 is all of it.
    Share(f32),
    /// A grid track's weight in the space that is left, written `"2fr"`.
    Weight(f32),
}

impl Length {
    /// Its pixels, where the parent is `whole` long.
    #[inline]
    pub fn pixels(self, whole: f32) -> Option<f32> {
        match self {
            Self::Pixels(pixels) => Some(pixels),
            Self::Share(share) => Some(share * whole),
            Self::Auto | Self::Weight(_) => None,
        }
    }
}

/// How an animation runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Timing {
    /// How long one pass takes.
    pub duration: Duration,
    /// Its pace.
    pub easing: fascia_display::Easing,
    /// What follows a pass.
    pub repeat: Repeat,
}

/// The far end of an animation whose near end is the node at rest.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Effect {
    /// How far the node has moved.
    pub offset: Point,
    /// A factor on the node's own opacity.
    pub opacity: f64,
    /// The way there or back.
    pub timing: Timing,
}

/// Whether `value` is one that a property of type `kind` can take.
#[cfg(feature = "std")]
pub fn check(kind: Type, value: &Value, look: &Look) -> Converted<()> {
    let text = |what| {
        value
            .as_str()
            .ok_or_else(|| ValueError::expected(what, value))
    };
    match kind {
        Type::Any | Type::Text | Type::Id | Type::Place | Type::Actions => Ok(()),
        Type::Class => text("names of classes")?
            .split_whitespace()
            .try_for_each(|name| {
                let known = || ValueError::unknown("class", name, look.classes.keys());
                look.class(name).map(drop).ok_or_else(known)
            }),
        Type::Bool => value
            .as_bool()
            .map(drop)
            .ok_or_else(|| ValueError::expected("true or false", value)),
        Type::Number => number(value).map(drop),
        Type::Count => count(value).map(drop),
        Type::Size => size(value, look).map(drop),
        Type::Length => length(value, look).map(drop),
        Type::Edges => edges(value, look).map(drop),
        Type::Tracks => tracks(value, look).map(drop),
        Type::Color => color(value, look).map(drop),
        Type::Paint => paint(value, look).map(drop),
        Type::Border => border(value, look).map(drop),
        Type::Opacity => opacity(value).map(drop),
        Type::Font | Type::File => text("the name of a file").map(drop),
        Type::List => list(value).map(drop),
        Type::Samples => list(value)?
            .iter()
            .try_for_each(|item| sample(item).map(drop)),
        Type::Symbology => keyword::<Symbology>(value).map(drop),
        Type::Numbers => numbers(value).map(drop),
        Type::Transition => transition(value).map(drop),
        Type::Effect => effect(value, look, false).map(drop),
        Type::Align => keyword::<Align>(value).map(drop),
        Type::Justify => keyword::<Justify>(value).map(drop),
        Type::TextAlign => keyword::<TextAlign>(value).map(drop),
        Type::Fit => keyword::<Fit>(value).map(drop),
        Type::FillRule => keyword::<FillRule>(value).map(drop),
        Type::SeriesKind => keyword::<SeriesKind>(value).map(drop),
        Type::Easing => keyword::<Easing>(value).map(drop),
        Type::Key => keyword::<Key>(value).map(drop),
        Type::Direction => keyword::<Direction>(value).map(drop),
    }
}

/// A finite number, or text that spells one.
pub fn number(value: &Value) -> Converted<f64> {
    let text = value.as_str().unwrap_or_default().trim();
    match value.as_f64().or_else(|| decimal::parse(text)) {
        Some(number) if number.is_finite() => Ok(number),
        Some(_) => Err(ValueError::expected("a finite number", value)),
        None if linked(Feature::Desktop)
            && text
                .find(',')
                .is_some_and(|at| suggest::is_decimal_comma(text, at)) =>
        {
            Err(ValueError::expected("a number", value).with_help(suggest::DECIMAL_COMMA))
        }
        None => Err(ValueError::expected("a number", value)),
    }
}

/// A number from 0, rounded to a whole one.
pub fn count(value: &Value) -> Converted<usize> {
    match number(value)? {
        number if number < 0.0 => Err(ValueError::expected("a number from 0", value)),
        number => Ok(number.round().min(f64::from(u32::MAX)) as usize),
    }
}

/// The items of a list. Null is an empty one.
pub fn list(value: &Value) -> Converted<&[Value]> {
    match value {
        Value::Null => Ok(&[]),
        _ => value
            .as_list()
            .ok_or_else(|| ValueError::expected("a list", value)),
    }
}

/// A list with one more item at its end, and without the oldest beyond `keep`.
pub fn pushed(old: &Value, item: Value, keep: usize) -> Converted<Value> {
    let old = list(old)?;
    let dropped = (old.len() + 1).saturating_sub(keep);
    Ok(old.iter().cloned().chain([item]).skip(dropped).collect())
}

/// A list of finite numbers.
pub fn numbers(value: &Value) -> Converted<Vec<f64>> {
    list(value)?.iter().map(number).collect()
}

/// A sample of a chart: any number, or NaN for one that is missing.
pub fn sample(value: &Value) -> Converted<f64> {
    match value {
        Value::Null => Ok(f64::NAN),
        _ => value.as_f64().map_or_else(|| number(value), Ok),
    }
}

/// Pixels: a number, or the name of one of the theme's sizes.
pub fn size(value: &Value, look: &Look) -> Converted<f32> {
    match value.as_str() {
        Some(name) if name.starts_with(crate::value::is_letter) => look
            .size(name)
            .ok_or_else(|| ValueError::unknown("size", name, look.sizes.keys())),
        _ => with_unit(value, "px").unwrap_or_else(|| bounded(value)),
    }
}

/// A size, a percentage such as `"50%"`, or `"auto"`.
pub fn length(value: &Value, look: &Look) -> Converted<Length> {
    if *value == Value::Null
        || value
            .as_str()
            .is_some_and(|text| text.eq_ignore_ascii_case("auto"))
    {
        return Ok(Length::Auto);
    }
    match with_unit(value, "%") {
        Some(percent) => percent.map(|percent| Length::Share(percent / 100.0)),
        None => size(value, look).map(|pixels| Length::Pixels(pixels.round())),
    }
}

/// The top, right, bottom and left, from one length or a list of up to four as in CSS.
pub fn edges(value: &Value, look: &Look) -> Converted<[Length; 4]> {
    let sides = match value.as_list().unwrap_or(core::slice::from_ref(value)) {
        [all] => [all; 4],
        [vertical, horizontal] => [vertical, horizontal, vertical, horizontal],
        [top, horizontal, bottom] => [top, horizontal, bottom, horizontal],
        [top, right, bottom, left] => [top, right, bottom, left],
        _ => return Err(ValueError::expected("one to four lengths", value)),
    };
    let [top, right, bottom, left] = sides.map(|side| length(side, look));
    Ok([top?, right?, bottom?, left?])
}

/// A number of equal tracks, or a list of lengths and fractions such as `"1fr"`.
pub fn tracks(value: &Value, look: &Look) -> Converted<Vec<Length>> {
    const MOST: usize = 1_000;
    let track = |item| match with_unit(item, "fr") {
        Some(share) => share.map(|share| Length::Weight(share.max(0.0))),
        None => length(item, look),
    };
    match value.as_list() {
        Some(items) if (1..=MOST).contains(&items.len()) => items.iter().map(track).collect(),
        None if (1..=MOST).contains(&count(value)?) => Ok(vec![Length::Weight(1.0); count(value)?]),
        _ => Err(ValueError::expected(
            &format!("1 to {MOST} columns or rows"),
            value,
        )),
    }
}

/// `"#RGB"`, `"#RGBA"`, `"#RRGGBB"`, `"#RRGGBBAA"`, a theme's name for a colour, or else a colour
/// of CSS. A gradient gives its middle.
pub fn color(value: &Value, look: &Look) -> Converted<Color> {
    paint(value, look).map(Paint::average)
}

/// A colour, or `Gradient(from, to, direction)`. Null and `"none"` are transparent.
pub fn paint(value: &Value, look: &Look) -> Converted<Paint> {
    if let (Some(from), Some(to)) = (value.get("from"), value.get("to")) {
        let (from, to) = (color(from, look)?, color(to, look)?);
        return Ok(match field(value, "direction", keyword)? {
            Some(Direction::Horizontal) => Paint::Horizontal(from, to),
            _ => Paint::Vertical(from, to),
        });
    }
    let text = match value {
        Value::Null => "none",
        _ => value
            .as_str()
            .ok_or_else(|| ValueError::expected("a colour", value))?
            .trim(),
    };
    if let Some(digits) = text.strip_prefix('#') {
        return hex_color(digits).map(Paint::Solid).ok_or_else(|| {
            ValueError::new(format!("`{}` is not a colour", suggest::shorten(text))).with_help(
                "write \"#RGB\", \"#RRGGBB\" or \"#RRGGBBAA\", with the digits 0 to 9 and A to F",
            )
        });
    }
    let css = || linked(Feature::CssColors).then(|| css_color(text))?;
    look.paint(text).or_else(css).ok_or_else(|| {
        let error = ValueError::unknown("colour", text, look.colors.keys());
        match hex_color(text) {
            Some(_) if linked(Feature::Desktop) => {
                error.with_help(format!("did you mean `#{text}`?"))
            }
            _ => error,
        }
    })
}

/// The width and the colour of an outline, from a width, a colour (one pixel wide),
/// `[width, colour]` or `Border(width, color)`.
pub fn border(value: &Value, look: &Look) -> Converted<(f32, Option<Color>)> {
    let (width, tint) = match value {
        Value::Null => (Some(&Value::Int(0)), None),
        Value::Map(_) => (value.get("width"), value.get("color")),
        Value::List(pair) if pair.len() == 2 => (pair.first(), pair.last()),
        Value::Text(_) if size(value, look).is_err() => (None, Some(value)),
        _ => (Some(value), None),
    };
    let width = width.map_or(Ok(1.0), |width| size(width, look))?.max(0.0);
    Ok((width, tint.map(|tint| color(tint, look)).transpose()?))
}

/// From 0 to 1, clamped, from a number or a percentage such as `"50%"`.
pub fn opacity(value: &Value) -> Converted<f32> {
    let share = match with_unit(value, "%") {
        Some(percent) => percent? / 100.0,
        None => bounded(value)?,
    };
    Ok(share.clamp(0.0, 1.0))
}

/// One of a set of words, in any letter case.
pub fn keyword<K: Keyword>(value: &Value) -> Converted<K> {
    let word = match value {
        Value::Keyword(word) => Some(*word),
        _ => value.as_str().and_then(KeywordId::find),
    };
    let found = K::WORDS.iter().find(|(known, _)| Some(*known) == word);
    found.map(|(_, meaning)| *meaning).ok_or_else(|| {
        let error = not_a_keyword(value);
        #[cfg(feature = "std")]
        let error = {
            let word = (value.as_str())
                .map_or_else(|| value.describe(), |word| word.replace(['_', '-'], ""));
            error.with_help(suggest(
                &word,
                K::WORDS.iter().map(|(known, _)| known.name()),
            ))
        };
        error
    })
}

fn not_a_keyword(value: &Value) -> ValueError {
    let word = suggest::shorten(&value.to_string());
    ValueError::new(format!("`{word}` is not one of this property's words"))
}

/// `Transition(ms, easing)`, or milliseconds alone. It takes 300 ms unless it says otherwise,
/// and at most ten minutes.
pub fn transition(value: &Value) -> Converted<Timing> {
    let milliseconds = match value {
        Value::Map(_) => field(value, "ms", count)?.unwrap_or(300),
        Value::Null => 0,
        _ => count(value)?,
    };
    Ok(Timing {
        duration: Duration::from_millis(milliseconds.min(600_000) as u64),
        easing: field(value, "easing", keyword)?
            .unwrap_or(Easing::InOut)
            .into(),
        repeat: Repeat::Once,
    })
}

/// `Effect(dx, dy, opacity, ms, easing, ping_pong)`, which runs once unless it `repeats`.
pub fn effect(value: &Value, look: &Look, repeats: bool) -> Converted<Effect> {
    if value.as_map().is_none() {
        return Err(ValueError::expected("`Effect(...)`", value));
    }
    let mut timing = transition(value)?;
    if repeats {
        let returns = value.get("ping_pong").is_some_and(Value::is_truthy);
        timing.repeat = if returns {
            Repeat::PingPong
        } else {
            Repeat::Loop
        };
    }
    let pixels = |name| {
        let distance = field(value, name, |distance| size(distance, look))?.unwrap_or(0.0);
        Ok(distance.round().clamp(-4000.0, 4000.0) as i32)
    };
    Ok(Effect {
        offset: Point::new(pixels("dx")?, pixels("dy")?),
        opacity: field(value, "opacity", opacity)?.unwrap_or(1.0).into(),
        timing,
    })
}

fn field<T>(
    map: &Value,
    name: &str,
    convert: impl Fn(&Value) -> Converted<T>,
) -> Converted<Option<T>> {
    map.get(name).map(convert).transpose()
}

fn bounded(value: &Value) -> Converted<f32> {
    number(value).map(|number| number.clamp(-MOST_PIXELS, MOST_PIXELS) as f32)
}

/// The number before `unit`, if `value` is text that ends in it.
fn with_unit(value: &Value, unit: &str) -> Option<Converted<f32>> {
    Some(bounded(&value.as_str()?.trim().strip_suffix(unit)?.into()))
}

/// A name such as `red`, `rgb(...)` or `hsl(...)`.
pub(crate) fn css_color(text: &str) -> Option<Paint> {
    let svgtypes::Color {
        red,
        green,
        blue,
        alpha,
    } = text.parse().ok()?;
    Some(Paint::Solid(Color {
        a: alpha,
        ..Color::rgb(red, green, blue)
    }))
}

/// `svgtypes` reads these too, but firmware links it only for a layout with colours of CSS.
fn hex_color(digits: &str) -> Option<Color> {
    let width = match digits.len() {
        3 | 4 => 1,
        6 | 8 => 2,
        _ => return None,
    };
    let mut channels = [255; 4];
    for (channel, digits) in channels.iter_mut().zip(digits.as_bytes().chunks(width)) {
        let digit = |at: usize| char::from(digits[at]).to_digit(16);
        *channel = (digit(0)? * 16 + digit(width - 1)?) as u8;
    }
    Some(Color {
        a: channels[3],
        ..Color::rgb(channels[0], channels[1], channels[2])
    })
}
