//! Round values along an axis, and their labels.

use fascia_portable::prelude::*;

/// A value that is marked, and its label.
pub type Tick = (f64, String);

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps.into_iter().find(|&step| step >= least * (1.0 - 1e-9));
    step.unwrap_or(10.0 * power)
}

/// The multiples of `step` from `low` to `high`, or none if there are more than `most`.
pub fn ticks_by(low: f64, high: f64, step: f64, most: usize) -> Vec<Tick> {
    let (first, last) = ((low / step - 1e-6).ceil(), (high / step + 1e-6).floor());
    let count = last - first + 1.0;
    if !(1.0..=most as f64).contains(&count) {
        return Vec::new();
    }
    let values = (0..count as usize).map(|index| (first + index as f64) * step);
    labelled(values.collect(), step)
}

/// Round times before the newest sample, as seconds back from it, for an axis of `span` seconds.
/// There are at most `most`, and the first is the newest sample's own.
pub fn time_ticks(span: f64, most: usize) -> Vec<Tick> {
    const UNITS: [(&str, f64, &[f64]); 4] = [
        (
            "ms",
            0.001,
            &[1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0],
        ),
        ("s", 1.0, &[1.0, 2.0, 5.0, 10.0, 15.0, 30.0]),
        ("min", 60.0, &[1.0, 2.0, 5.0, 10.0, 15.0, 30.0]),
        ("h", 3600.0, &[1.0, 2.0, 3.0, 6.0, 12.0]),
    ];
    const DAY: f64 = 86_400.0;
    let fits = |step: f64| (span / step + 1e-6).floor() < most as f64;
    let mut steps = UNITS
        .iter()
        .flat_map(|&(name, unit, counts)| counts.iter().map(move |&count| (name, unit, count)));
    let days = || {
        (
            "d",
            DAY,
            round_step((span / DAY / (most.max(2) - 1) as f64).max(1.0)),
        )
    };
    let (name, unit, count) = steps
        .find(|(_, unit, count)| fits(unit * count))
        .unwrap_or_else(days);
    let label = |(back, text): Tick| match back {
        0.0 => (0.0, text),
        _ => (back * unit, format!("-{text} {name}")),
    };
    ticks_by(0.0, span / unit, count, most)
        .into_iter()
        .map(label)
        .collect()
}

/// `values` with labels in one format: the shortest in which each is right to a thousandth of
/// `spacing`, which is far less than a pixel.
pub(super) fn labelled(values: Vec<f64>, spacing: f64) -> Vec<Tick> {
    let largest = values
        .iter()
        .fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let is_plain = largest == 0.0
        || (1e-4..1e7).contains(&largest)
        || (1e7..1e15).contains(&largest) && spacing < 1e6;
    let label = |value: f64, decimals: usize| match value {
        _ if !is_plain && value.abs() < spacing * 1e-9 => "0".into(),
        // What rounds to zero has no minus.
        _ if is_plain && value.abs() < 0.5 / 10f64.powi(decimals as i32) => {
            format!("{:.decimals$}", 0.0)
        }
        _ if is_plain => format!("{value:.decimals$}"),
        _ => format!("{value:.decimals$e}"),
    };
    let is_right = |&decimals: &usize| {
        let read = |value| label(value, decimals).parse().unwrap_or(f64::NAN);
        values
            .iter()
            .all(|&value| (read(value) - value).abs() <= spacing / 1000.0)
    };
    let decimals = (0..20).find(is_right).unwrap_or(20);
    values
        .iter()
        .map(|&value| (value, label(value, decimals)))
        .collect()
}
