//! The vertical axis.

use fascia_portable::prelude::*;

use super::ticks::{Tick, labelled, round_step, ticks_by};

/// Values beyond this count as this, so that sums of them stay finite.
const HUGE: f64 = 1e300;

/// The values at the two ends of a plot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    low: f64,
    high: f64,
    /// The distance between round values on it.
    step: f64,
    /// Whether `low` is at the top.
    is_reversed: bool,
}

impl Scale {
    /// The scale for `values`, with the ends that are given, at the bottom and the top. The others are coarse round numbers,
    /// because a change of scale redraws the whole chart. It depends on nothing earlier, so a
    /// chart looks the same however it came to its values.
    pub fn new(values: impl Iterator<Item = f64>, min: Option<f64>, max: Option<f64>) -> Self {
        let usable = |value: f64| value.is_finite().then(|| value.clamp(-HUGE, HUGE));
        let is_reversed = min.zip(max).is_some_and(|(min, max)| max < min);
        let (min, max) = if is_reversed { (max, min) } else { (min, max) };
        let min = min.and_then(usable);
        let max = max
            .and_then(usable)
            .filter(|&max| min.is_none_or(|min| max > min));
        let extremes = values.filter_map(usable).map(|value| (value, value));
        let extremes = extremes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (least, most) = extremes.unwrap_or((0.0, 0.0));
        let least = min.unwrap_or(least.min(max.unwrap_or(least)));
        let most = max.unwrap_or(most.max(least));
        // The last digits of a steady value are not worth the whole height.
        let floor = if min.is_some() && max.is_some() {
            0.0
        } else {
            least.abs().max(most.abs()) / 1000.0
        };
        let span = if most - least > 1.0 / HUGE {
            (most - least).max(floor)
        } else {
            floor.max(2.0)
        };
        let step = round_step(span / 2.0);
        let mut low = min.unwrap_or((least / step).floor() * step);
        let mut high = max.unwrap_or((most / step).ceil() * step);
        if high <= low && max.is_none() {
            high = low + step;
        } else if high <= low {
            low = high - step;
        }
        Self {
            low,
            high,
            step,
            is_reversed,
        }
    }

    /// Whether any of `values` lies below the lower end, and whether any lies above the upper.
    pub fn passed_by(self, values: impl Iterator<Item = f64>) -> [bool; 2] {
        let noise = (self.high - self.low) * 1e-9;
        values.fold([false; 2], |[below, above], value| {
            [
                below || value < self.low - noise,
                above || value > self.high + noise,
            ]
        })
    }

    /// The row of `value` in a plot of `height` rows, counted from the top. One beyond an end
    /// lies on that end.
    pub fn row(self, value: f64, height: i32) -> i32 {
        let share = ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        let share = if self.is_reversed { 1.0 - share } else { share };
        ((1.0 - share) * f64::from(height - 1)).round() as i32
    }

    /// Values to mark, from the lowest up, with their labels: the two ends, and
    /// round values between them as long as there are at most `most` in all.
    pub fn ticks(self, most: usize) -> Vec<Tick> {
        let span = self.high - self.low;
        let is_whole = |ratio: f64| (ratio - ratio.round()).abs() < 1e-6;
        let steps = [4.0, 2.0, 1.0].map(|parts| round_step(self.step / parts));
        let fits = |step: &f64| {
            is_whole(self.low / step)
                && is_whole(span / step)
                && (span / step).round() < most as f64
        };
        if let Some(step) = steps.into_iter().find(fits) {
            let parts = (span / step).round().max(1.0);
            let values = (0..=parts as u32).map(|part| self.low + span * f64::from(part) / parts);
            return labelled(values.collect(), span / parts);
        }
        // The ends are no round numbers, so those between keep well away from them.
        let step = round_step(span / (most.max(2) - 1) as f64);
        let between = ticks_by(
            self.low + 0.6 * step,
            self.high - 0.6 * step,
            step,
            most.saturating_sub(2),
        );
        let between = between.into_iter().map(|(value, _)| value);
        labelled(
            [self.low]
                .into_iter()
                .chain(between)
                .chain([self.high])
                .collect(),
            span,
        )
    }
}
