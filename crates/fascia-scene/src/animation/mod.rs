//! Transitions, entrances, exits and loops.
//!
//! A `tween` takes one channel of a node from one value to another. A node starts them when it enters,
//! or when a value differs from that of its last paint. `pose` applies those of a node and its ancestors
//! to an item, either as a frame of the host's or as a motion for the panel. `ghost` plays the exits.

mod ghost;
mod pose;
mod tween;

use core::time::Duration;

use fascia_display::{Item, Paint, Point, Shape, Track};
use fascia_doc::convert::{Effect, Timing};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

pub(crate) use ghost::Ghost;
pub(crate) use pose::CombinedPose;
use tween::{Channel, Numbers, Tween, from_color, from_point, scalar, to_color};

use crate::MotionMode;
use crate::identity::mix;

/// What a node declares, and how far each of its animations has come.
#[derive(Default)]
pub(crate) struct NodeAnimation {
    pub declared: AnimationStyle,
    /// Whether it lies in a box that clips. The host then makes its slides, as a panel would not
    /// cut them off.
    pub is_clipped: bool,
    tweens: Vec<Tween>,
    /// The value that each channel had at the last paint.
    resting: Vec<(Channel, Numbers)>,
    /// The loop that is running.
    looping: Option<Effect>,
}

/// The animation properties of a node.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct AnimationStyle {
    pub transition: Option<Timing>,
    pub enter: Option<Effect>,
    pub exit: Option<Effect>,
    pub repeat: Option<Effect>,
}

/// The time of this update, and the source of serial numbers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FrameClock {
    pub now: Duration,
    pub mode: MotionMode,
    /// Animations that start in the same update and look alike share a serial.
    pub serial: u64,
}

impl NodeAnimation {
    pub fn is_running(&self) -> bool {
        !self.tweens.is_empty()
    }

    /// Whether the host has to make a frame for each step of it.
    pub fn needs_frames(&self, clock: FrameClock) -> bool {
        (self.tweens.iter()).any(|tween| !self.runs_on_panel(tween.channel, clock))
    }

    fn runs_on_panel(&self, channel: Channel, clock: FrameClock) -> bool {
        clock.mode == MotionMode::Panel && !(self.is_clipped && channel == Channel::Offset)
    }

    /// When the first running tween ends.
    pub fn next_end(&self) -> Option<Duration> {
        self.tweens.iter().filter_map(Tween::end).min()
    }

    /// Drops the tweens that are over, and tells whether there were any.
    pub fn expire(&mut self, now: Duration) -> bool {
        let count = self.tweens.len();
        self.tweens
            .retain(|tween| tween.end().is_none_or(|end| now < end));
        self.tweens.len() != count
    }

    /// Starts the entrance, from where `ghost` has got to if the node was just leaving.
    pub fn enter(&mut self, opacity: f64, ghost: Option<&Ghost>, clock: FrameClock) {
        let Some(effect) = self.declared.enter.or(ghost.and(self.declared.exit)) else {
            return;
        };
        let (offset, factor) = ghost.map_or((effect.offset, effect.opacity), |ghost| {
            ghost.pose_at(clock.now)
        });
        let timing = effect.timing;
        self.start(Channel::Offset, from_point(offset), [0.0; 4], timing, clock);
        let (from, to) = (scalar(opacity * factor), scalar(opacity));
        self.start(Channel::Opacity, from, to, timing, clock);
    }

    /// Takes note of the node's position in its parent and its opacity, and starts what a change
    /// in them or in its loop calls for. Tells whether its pose may differ.
    pub fn follow(
        &mut self,
        position: Point,
        opacity: f64,
        identity: u64,
        clock: FrameClock,
    ) -> bool {
        let before = self.tweens.clone();
        let position = from_point(position);
        if let Some(old) = self.rest(Channel::Offset, position)
            && let Some(timing) = self.declared.transition
        {
            let offset = self.current(Channel::Offset, clock.now).unwrap_or_default();
            let from = core::array::from_fn(|axis| old[axis] + offset[axis] - position[axis]);
            self.start(Channel::Offset, from, [0.0; 4], timing, clock);
        }
        self.glide(Channel::Opacity, scalar(opacity), clock);
        if linked(Feature::Effects) && self.looping != self.declared.repeat {
            self.looping = self.declared.repeat;
            self.tweens.retain(|tween| !tween.is_loop());
            if let Some(effect) = self.looping {
                // The same loop has the same serial, so that a reload does not restart it.
                let serial = mix(
                    identity,
                    (effect.offset, effect.opacity.to_bits(), effect.timing),
                );
                let (clock, timing) = (FrameClock { serial, ..clock }, effect.timing);
                self.start(
                    Channel::Offset,
                    [0.0; 4],
                    from_point(effect.offset),
                    timing,
                    clock,
                );
                self.start(
                    Channel::Opacity,
                    scalar(1.0),
                    scalar(effect.opacity),
                    timing,
                    clock,
                );
            }
        }
        self.tweens != before
    }

    /// Makes the colour or value of one of the node's own items glide.
    pub fn animate_part(&mut self, part: u16, item: &mut Item, clock: FrameClock) {
        let (channel, target) = match &item.shape {
            Shape::Bar(bar) if !bar.live => (Channel::Value(part), scalar(bar.value)),
            Shape::Gauge(gauge) => (Channel::Value(part), scalar(gauge.value)),
            Shape::Text(text) => (Channel::Color(part), from_color(text.color)),
            Shape::Plate(plate) => match plate.fill {
                Some(Paint::Solid(color)) => (Channel::Color(part), from_color(color)),
                _ => return,
            },
            _ => return,
        };
        self.glide(channel, target, clock);
        let Some(tween) = self.once(channel) else {
            return;
        };
        let on_panel = clock.mode == MotionMode::Panel;
        let numbers = if on_panel {
            tween.from
        } else {
            tween.at(clock.now)
        };
        let track = match &item.shape {
            Shape::Bar(bar) => Track::Value(numbers[0].clamp(bar.min, bar.max)),
            Shape::Gauge(gauge) => Track::Value(numbers[0].clamp(gauge.min, gauge.max)),
            _ => Track::Color(to_color(numbers)),
        };
        match (&mut item.shape, track) {
            _ if on_panel => item.motions.push(tween.motion(track)),
            (Shape::Bar(bar), Track::Value(value)) => bar.value = value,
            (Shape::Gauge(gauge), Track::Value(value)) => gauge.value = value,
            (Shape::Text(text), Track::Color(color)) => text.color = color,
            (Shape::Plate(plate), Track::Color(color)) => plate.fill = Some(Paint::Solid(color)),
            _ => {}
        }
    }

    /// Heads for `target` from wherever the channel is now.
    fn glide(&mut self, channel: Channel, target: Numbers, clock: FrameClock) {
        let Some(old) = self.rest(channel, target) else {
            return;
        };
        let from = self.current(channel, clock.now).unwrap_or(old);
        let running = self.once(channel).map(|tween| tween.timing);
        if let Some(timing) = self.declared.transition.or(running) {
            self.start(channel, from, target, timing, clock);
        }
    }

    /// Records a channel's resting value, and returns the one before if that was another.
    fn rest(&mut self, channel: Channel, value: Numbers) -> Option<Numbers> {
        match self.resting.iter_mut().find(|(known, _)| *known == channel) {
            Some((_, old)) => (*old != value).then(|| core::mem::replace(old, value)),
            None => {
                self.resting.reserve_exact(1);
                self.resting.push((channel, value));
                None
            }
        }
    }

    fn once(&self, channel: Channel) -> Option<&Tween> {
        (self.tweens.iter()).find(|tween| tween.channel == channel && !tween.is_loop())
    }

    fn current(&self, channel: Channel, now: Duration) -> Option<Numbers> {
        Some(self.once(channel)?.at(now))
    }

    fn start(
        &mut self,
        channel: Channel,
        from: Numbers,
        to: Numbers,
        timing: Timing,
        clock: FrameClock,
    ) {
        let tween = Tween {
            channel,
            from,
            to,
            start: clock.now,
            timing,
            serial: clock.serial,
        };
        self.tweens
            .retain(|old| (old.channel, old.is_loop()) != (channel, tween.is_loop()));
        if from != to && !timing.duration.is_zero() && clock.mode != MotionMode::Skip {
            // The loops come last.
            let at = (self.tweens).partition_point(|other| tween.is_loop() || !other.is_loop());
            self.tweens.reserve_exact(1);
            self.tweens.insert(at, tween);
        }
    }
}
