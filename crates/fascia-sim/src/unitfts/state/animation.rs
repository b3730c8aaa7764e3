//! What can be animated, and how it runs.

use std::time::Duration;

use tiny_skia::Transform;

use super::Spot;

/// Where an object is and how it is tinted. All but the position and the angle are in percent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pose {
    pub position: Spot,
    pub scale: (i32, i32),
    pub angle: i32,
    pub opacity: i32,
    pub tint: [i32; 3],
}

/// A part of a pose.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Track {
    Position,
    Scale,
    Opacity,
    Tint,
}

/// An object's animation, from `#AOA` on.
#[derive(Debug, Clone)]
pub struct Animation {
    pub actions: Vec<AnimationAction>,
    /// Set by `#AOT`.
    pub run: Option<ActionRun>,
}

#[derive(Debug, Clone, Copy)]
pub struct AnimationAction {
    pub track: Track,
    pub curve: Curve,
    pub target: [i32; 3],
}

#[derive(Debug, Clone, Copy)]
pub struct ActionRun {
    pub course: Course,
    /// The object's pose at the start.
    pub own: Pose,
    pub started: Duration,
    /// The time of one pass, with the pauses at its two ends.
    pub total: Duration,
    pub pauses: [Duration; 2],
    /// When `#AOS` ends it, and what follows.
    pub stop: Option<(Duration, Course)>,
}

/// The types of `#AOT`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Appear,
    ThenDelete,
    ThenHide,
    Once,
    Cyclic,
    PingPong,
}

/// A bar on its way to a new value.
#[derive(Debug, Clone, Copy)]
pub struct Glide {
    pub from: f32,
    pub started: Duration,
    pub length: Duration,
    pub curve: Curve,
}

/// The control points of a cubic Bézier curve from (0, 0) to (1, 1): x1, y1, x2, y2.
#[derive(Debug, Clone, Copy)]
pub struct Curve(pub [f32; 4]);

impl Pose {
    pub fn at(position: Spot) -> Self {
        Self {
            position,
            scale: (100, 100),
            angle: 0,
            opacity: 100,
            tint: [0; 3],
        }
    }

    pub fn get(&self, track: Track) -> [i32; 3] {
        match track {
            Track::Position => [self.position.0, self.position.1, 0],
            Track::Scale => [self.scale.0, self.scale.1, 0],
            Track::Opacity => [self.opacity, 0, 0],
            Track::Tint => self.tint,
        }
    }

    pub fn set(&mut self, track: Track, values: [i32; 3]) {
        let values = values.map(|value| value.clamp(-(1 << 20), 1 << 20));
        let [first, second, _] = values;
        match track {
            Track::Position => self.position = (first, second),
            Track::Scale => self.scale = (first.clamp(0, 10_000), second.clamp(0, 10_000)),
            Track::Opacity => self.opacity = first.clamp(0, 100),
            Track::Tint => self.tint = values,
        }
    }

    /// Scales about the point `pivot` within the pixel `anchor`, turns about that pixel's centre,
    /// and puts the pixel on the position.
    pub fn transform(&self, anchor: Spot, pivot: (f32, f32)) -> Transform {
        let (sine, cosine) = match self.angle.rem_euclid(360) {
            0 => (0.0, 1.0),
            90 => (1.0, 0.0),
            180 => (0.0, -1.0),
            270 => (-1.0, 0.0),
            angle => (angle as f32).to_radians().sin_cos(),
        };
        Transform::from_translate(-anchor.0 as f32 - pivot.0, -anchor.1 as f32 - pivot.1)
            .post_scale(self.scale.0 as f32 / 100.0, self.scale.1 as f32 / 100.0)
            .post_translate(pivot.0 - 0.5, pivot.1 - 0.5)
            .post_concat(Transform::from_row(cosine, sine, -sine, cosine, 0.0, 0.0))
            .post_translate(self.position.0 as f32 + 0.5, self.position.1 as f32 + 0.5)
    }
}

impl Animation {
    /// Sets the animated parts of a pose for the time `now`.
    pub fn pose_at(&self, now: Duration, pose: &mut Pose) {
        let Some(run) = &self.run else { return };
        let progress = run.progress(now);
        for action in &self.actions {
            let (own, share) = (run.own.get(action.track), action.curve.at(progress));
            let (from, to) = match run.course {
                Course::Appear => (action.target, own),
                _ => (own, action.target),
            };
            let step = |i: usize| from[i] + ((to[i] - from[i]) as f32 * share).round() as i32;
            pose.set(action.track, std::array::from_fn(step));
        }
    }
}

impl ActionRun {
    pub fn repeats(&self) -> bool {
        matches!(self.course, Course::Cyclic | Course::PingPong)
    }

    /// When it ends, and what follows.
    pub fn end(&self) -> Option<(Duration, Course)> {
        let natural = (!self.repeats()).then_some((self.started + self.total, self.course));
        self.stop.or(natural)
    }

    /// From 0 to 1.
    fn progress(&self, now: Duration) -> f32 {
        let now = self.end().map_or(now, |(end, _)| end.min(now));
        let (elapsed, total) = (now.saturating_sub(self.started), self.total.as_nanos());
        let (pass, rest) = match total {
            0 => return 1.0,
            _ => (elapsed.as_nanos() / total, elapsed.as_nanos() % total),
        };
        let within = match self.course {
            Course::PingPong if pass % 2 == 1 => total - rest,
            Course::Cyclic | Course::PingPong => rest,
            _ if pass > 0 => return 1.0,
            _ => rest,
        };
        let moving = self.total.saturating_sub(self.pauses[0] + self.pauses[1]);
        let moved = within.saturating_sub(self.pauses[0].as_nanos());
        (moved as f32 / moving.as_nanos().max(1) as f32).min(1.0)
    }
}

impl Curve {
    pub const LINEAR: Self = Self([0.0, 0.0, 1.0, 1.0]);

    /// How far a change has come at this share of its time.
    pub fn at(self, time: f32) -> f32 {
        let [x1, y1, x2, y2] = self.0;
        if time <= 0.0 || time >= 1.0 || (x1 == y1 && x2 == y2) {
            return time.clamp(0.0, 1.0);
        }
        let bezier =
            |a: f32, b: f32, t: f32| 3.0 * (1.0 - t) * t * ((1.0 - t) * a + t * b) + t * t * t;
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..20 {
            let middle = f32::midpoint(low, high);
            if bezier(x1, x2, middle) < time {
                low = middle;
            } else {
                high = middle;
            }
        }
        bezier(y1, y2, low)
    }
}
