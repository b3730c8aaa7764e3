//! One value on its way to another.

use core::time::Duration;

use fascia_display::{Color, Easing, Motion, Point, Repeat, Track};
use fascia_doc::convert::Timing;
#[cfg(target_os = "none")]
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

/// Up to four numbers that change together: an offset, an opacity, a colour or a value.
pub(crate) type Numbers = [f64; 4];

/// One running animation of one channel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tween {
    pub channel: Channel,
    pub from: Numbers,
    pub to: Numbers,
    pub start: Duration,
    pub timing: Timing,
    pub serial: u64,
}

/// What a tween changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Channel {
    /// The distance from the laid-out position.
    Offset,
    /// The object's opacity, from 0 to 1.
    Opacity,
    /// The colour of one part.
    Color(u16),
    /// The value of one part.
    Value(u16),
}

impl Tween {
    /// When it is over. A loop never is.
    pub fn end(&self) -> Option<Duration> {
        (!self.is_loop()).then(|| self.start.saturating_add(self.timing.duration))
    }

    pub fn is_loop(&self) -> bool {
        self.timing.repeat != Repeat::Once
    }

    /// The value that shows when it does not run.
    pub fn rest(&self) -> Numbers {
        if self.is_loop() { self.from } else { self.to }
    }

    pub fn at(&self, now: Duration) -> Numbers {
        let passes = now
            .saturating_sub(self.start)
            .div_duration_f64(self.timing.duration);
        let time = match self.timing.repeat {
            Repeat::Loop if linked(Feature::Effects) => passes.fract(),
            Repeat::PingPong if linked(Feature::Effects) => {
                1.0 - ((passes / 2.0).fract() * 2.0 - 1.0).abs()
            }
            _ => passes.min(1.0),
        };
        let share = ease(self.timing.easing, time);
        core::array::from_fn(|index| self.from[index] * (1.0 - share) + self.to[index] * share)
    }

    /// The same animation for the panel to run.
    pub fn motion(&self, track: Track) -> Motion {
        Motion {
            serial: self.serial,
            track,
            duration: self.timing.duration,
            easing: self.timing.easing,
            repeat: self.timing.repeat,
        }
    }
}

/// The height of the easing's Bézier curve at `time`, both from 0 to 1.
fn ease(easing: Easing, time: f64) -> f64 {
    if easing == Easing::Linear || time <= 0.0 || time >= 1.0 {
        return time;
    }
    let [x1, y1, x2, y2] = easing
        .control_points()
        .map(|percent| f64::from(percent) / 100.0);
    let curve = |t: f64, a: f64, b: f64| 3.0 * (1.0 - t) * t * ((1.0 - t) * a + t * b) + t * t * t;
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..20 {
        let middle = (low + high) / 2.0;
        if curve(middle, x1, x2) < time {
            low = middle;
        } else {
            high = middle;
        }
    }
    curve((low + high) / 2.0, y1, y2)
}

pub(crate) fn scalar(value: f64) -> Numbers {
    [value, 0.0, 0.0, 0.0]
}

pub(crate) fn from_point(point: Point) -> Numbers {
    [point.x.into(), point.y.into(), 0.0, 0.0]
}

pub(crate) fn to_point([x, y, ..]: Numbers) -> Point {
    Point::new(x.round() as i32, y.round() as i32)
}

pub(crate) fn from_color(color: Color) -> Numbers {
    [color.r, color.g, color.b, color.a].map(f64::from)
}

pub(crate) fn to_color(numbers: Numbers) -> Color {
    let [r, g, b, a] = numbers.map(|channel| channel.round() as u8);
    Color { r, g, b, a }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are those of the CSS curves with the same control points, to three decimals.
    #[test]
    fn eases_as_css_does() {
        let check = |easing, time, expected: f64| {
            assert!((ease(easing, time) - expected).abs() < 0.0005, "{easing:?}");
        };
        check(Easing::Linear, 0.3, 0.3);
        check(Easing::In, 0.5, 0.315);
        check(Easing::Out, 0.5, 0.685);
        check(Easing::InOut, 0.5, 0.5);
        check(Easing::InOut, 0.25, 0.129);
    }
}
