//! Dates and times. A moment is the seconds since 1970-01-01 00:00 on the local clock.

use core::fmt::Write;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use fascia_portable::prelude::*;

use crate::{Value, ValueError, suggest};

/// The letters that stand for the year, month, day, hour, minute and second in a pattern.
const LETTERS: [char; 6] = ['Y', 'm', 'd', 'H', 'M', 'S'];

/// A pattern such as `%d.%m.%Y`, as places to type figures into.
#[derive(Debug, Clone)]
pub struct DateMask(Vec<MaskSlot>);

#[derive(Debug, Clone, Copy, PartialEq)]
enum MaskSlot {
    Sign(char),
    /// A figure of the part that has this place in [`LETTERS`].
    Figure(usize),
}

impl DateMask {
    /// Reads a pattern with a whole date, a time, or both.
    pub fn parse(pattern: &str) -> Result<Self, ValueError> {
        let invalid = || {
            ValueError::new(format!(
                "`{}` is not a date or a time to type",
                suggest::shorten(pattern)
            ))
            .with_help(
                "use %Y, %m and %d, or %H, %M and perhaps %S, or both, as in \"%d.%m.%Y %H:%M\"",
            )
        };
        let (mut mask, mut characters) = (Self(Vec::new()), pattern.chars());
        while let Some(character) = characters.next() {
            if character != '%' {
                mask.0.push(MaskSlot::Sign(character));
                continue;
            }
            let letter = characters.next();
            let part = LETTERS.iter().position(|known| Some(*known) == letter);
            let part = part.filter(|part| !mask.has(*part)).ok_or_else(invalid)?;
            mask.0.extend(core::iter::repeat_n(
                MaskSlot::Figure(part),
                if part == 0 { 4 } else { 2 },
            ));
        }
        let has: [bool; 6] = core::array::from_fn(|part| mask.has(part));
        let is_whole =
            has[0] == has[1] && has[1] == has[2] && has[3] == has[4] && (has[4] || !has[5]);
        (is_whole && (has[0] || has[3]))
            .then_some(mask)
            .ok_or_else(invalid)
    }

    /// How many figures it takes.
    pub fn figures(&self) -> usize {
        self.parts().count()
    }

    /// The figures of a moment.
    pub fn figures_of(&self, moment: i64) -> String {
        let texts = split(moment).map(|part| format!("{part:04}"));
        let mut parts = Vec::from_iter(self.parts());
        parts.dedup();
        let figures = |part: usize| &texts[part][if part == 0 { 0 } else { 2 }..];
        parts.into_iter().map(figures).collect()
    }

    /// It with `figures` filled in, and `_` for those still to come.
    pub fn fill(&self, figures: &str) -> String {
        let mut figures = figures.chars();
        let filled = self.0.iter().map(|slot| match slot {
            MaskSlot::Sign(sign) => *sign,
            MaskSlot::Figure(_) => figures.next().unwrap_or('_'),
        });
        filled.collect()
    }

    /// The moment that `figures` make of `old`, which gives the date or time that it lacks.
    /// `None` if some are missing, or the calendar has no such day.
    pub fn moment(&self, figures: &str, old: i64) -> Option<i64> {
        let mut parts = split(old);
        for half in [0, 3].into_iter().filter(|half| self.has(*half)) {
            parts[half..half + 3].fill(0);
        }
        let mut figures = figures.chars();
        for part in self.parts() {
            parts[part] = 10 * parts[part] + figures.next()?.to_digit(10)?;
        }
        join(parts)
    }

    /// Whether it has a date.
    pub fn has_date(&self) -> bool {
        self.has(0)
    }

    /// The pattern of the text that stores what it takes, such as `%Y-%m-%d`, and whatever else
    /// `moment` has.
    pub fn stored_pattern(&self, moment: i64) -> &'static str {
        let (day, time) = (moment.div_euclid(86_400), moment.rem_euclid(86_400));
        match (
            self.has(0) || day != 0,
            self.has(3) || time != 0,
            self.has(5) || time % 60 != 0,
        ) {
            (true, false, _) => "%Y-%m-%d",
            (true, true, false) => "%Y-%m-%d %H:%M",
            (true, true, true) => "%Y-%m-%d %H:%M:%S",
            (false, _, false) => "%H:%M",
            (false, _, true) => "%H:%M:%S",
        }
    }

    fn has(&self, part: usize) -> bool {
        self.0.contains(&MaskSlot::Figure(part))
    }

    fn parts(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|slot| match slot {
            MaskSlot::Figure(part) => Some(*part),
            MaskSlot::Sign(_) => None,
        })
    }
}

/// The moment of a number, or of text such as `2026-03-01 14:30:00`. The text may lack the
/// seconds, the time or the date.
pub fn moment(value: &Value) -> Result<i64, ValueError> {
    let number = value.as_f64().filter(|seconds| seconds.abs() < 1e12);
    let found = (number.map(|seconds| seconds.floor() as i64))
        .or_else(|| Some(parse(value.as_str()?.trim())?.and_utc().timestamp()));
    found.ok_or_else(|| {
        ValueError::expected("a date or a time", value).with_help(
            "write \"2026-03-01 14:30:00\", or its date or time alone, with no time zone",
        )
    })
}

/// A moment in a pattern such as `%d.%m.%Y %H:%M`.
pub fn format(moment: i64, pattern: &str) -> Result<String, ValueError> {
    let mut text = String::new();
    write!(text, "{}", civil(moment).format(pattern)).map_err(|_| {
        ValueError::new(format!(
            "`{}` is not a pattern for a date",
            suggest::shorten(pattern)
        ))
        .with_help(
            "use %Y, %m, %d, %H, %M and %S, as in '%d.%m.%Y %H:%M', and %% for a percent sign",
        )
    })?;
    Ok(text)
}

/// The parts of a moment, in the order of [`LETTERS`].
fn split(moment: i64) -> [u32; 6] {
    let at = civil(moment);
    let year = at.year().max(0) as u32;
    [
        year,
        at.month(),
        at.day(),
        at.hour(),
        at.minute(),
        at.second(),
    ]
}

/// The moment with these parts, if the calendar has it.
fn join([year, month, day, hour, minute, second]: [u32; 6]) -> Option<i64> {
    let date = NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?;
    Some(
        date.and_hms_opt(hour, minute, second)?
            .and_utc()
            .timestamp(),
    )
}

fn civil(moment: i64) -> NaiveDateTime {
    DateTime::from_timestamp(moment, 0)
        .unwrap_or_default()
        .naive_utc()
}

fn parse(text: &str) -> Option<NaiveDateTime> {
    let (date, time) = match text.split_once([' ', 'T']) {
        Some((date, time)) => (Some(date), Some(time)),
        None if text.contains(':') => (None, Some(text)),
        None => (Some(text), None),
    };
    let date = date.map_or(Ok(NaiveDate::default()), str::parse).ok()?;
    Some(date.and_time(time.map_or(Ok(NaiveTime::MIN), str::parse).ok()?))
}
