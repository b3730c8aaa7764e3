//! One object's motions, as the one animation that the panel runs for it.

use fascia_display::{Color, Easing, Motion, Point, Repeat, Shape, Track};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::animation::{AnimationAction, AnimationKind};

use super::part::{Pose, WantedPart};

/// The curves that set-up defines, from number 1.
pub const CURVES: [Easing; 4] = [Easing::Linear, Easing::In, Easing::Out, Easing::InOut];

/// The levels of a channel in a colour shift of 100%, by the manual's examples.
const FULL_SHIFT: i32 = 128;

/// The motions that apply to one part.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tracks<'a> {
    pub offset: Option<&'a Motion>,
    pub opacity: Option<&'a Motion>,
    /// With the colour that it ends on.
    pub color: Option<(&'a Motion, Color)>,
    pub value: Option<&'a Motion>,
}

/// What one `#AOA` and `#AOT` do.
#[derive(Clone, Copy)]
pub struct PanelAnimation {
    pub curve: u8,
    pub time: u16,
    pub kind: AnimationKind,
    /// How far from its end it starts, in the panel's coordinates.
    pub offset: Option<Point>,
    /// The opacity that it starts with.
    pub opacity: Option<u8>,
    /// How many levels from its end each channel of the colour starts.
    pub color_shift: Option<[i32; 3]>,
}

/// What an object was last told to play.
pub struct Playing {
    /// The serials of its motions in the last frame.
    pub serials: [Option<u64>; 3],
    /// The serial of the motion that a bar's value last followed.
    pub glide: Option<u64>,
    /// The back end has no clock, so an animation counts as running until it is deleted.
    pub run: Option<PanelAnimation>,
}

impl Playing {
    pub const NOTHING: Self = Self {
        serials: [None; 3],
        glide: None,
        run: None,
    };

    /// Whether its animation, if it ever had one, can have no more say in where it is.
    pub fn lets_move(&self) -> bool {
        let is_over = self.serials == [None; 3];
        (self.run).is_none_or(|run| is_over && run.offset.is_none() && !run.repeats())
    }
}

impl<'a> Tracks<'a> {
    pub fn of(wanted: &WantedPart<'a>) -> Self {
        let mut tracks = Self::default();
        if !linked(Feature::Motion) {
            return tracks;
        }
        for motion in wanted.motions {
            match motion.track {
                Track::Offset(_) => tracks.offset = Some(motion),
                Track::Opacity(_) => tracks.opacity = Some(motion),
                Track::Color(_) if wanted.owner.index == 0 => {
                    let end = match &wanted.item.shape {
                        Shape::Text(text) => Some(text.color),
                        Shape::Plate(plate) => plate.fill.map(|paint| paint.average()),
                        _ => None,
                    };
                    tracks.color = end.map(|end| (motion, end));
                }
                Track::Value(_) if wanted.part.look.body.is_instrument() => {
                    tracks.value = Some(motion)
                }
                _ => {}
            }
        }
        tracks
    }

    /// Those that a group can play for its members.
    pub fn shared(self) -> Self {
        Self {
            offset: self.offset,
            opacity: self.opacity,
            ..Self::default()
        }
    }

    /// Those that a member of a group plays itself.
    pub fn private(self) -> Self {
        Self {
            offset: None,
            opacity: None,
            ..self
        }
    }

    pub fn serials(self) -> [Option<u64>; 3] {
        self.motions()
            .map(|motion| motion.map(|motion| motion.serial))
    }

    /// Whether one of them has not been started yet.
    pub fn are_new_to(self, playing: &Playing) -> bool {
        self.serials()
            .iter()
            .zip(playing.serials)
            .any(|(new, old)| new.is_some() && *new != old)
    }

    fn motions(self) -> [Option<&'a Motion>; 3] {
        [
            self.offset,
            self.opacity,
            self.color.map(|(motion, _)| motion),
        ]
    }
}

impl PanelAnimation {
    /// The newest motion sets the pace. Those that repeat in another way show their end.
    pub fn of(tracks: Tracks) -> Option<Self> {
        let mut newest: Option<&Motion> = None;
        for motion in tracks.motions().iter().flatten() {
            newest = newest
                .filter(|newest| newest.serial > motion.serial)
                .or(Some(motion));
        }
        let newest = newest?;
        let mut animation = Self {
            curve: curve(newest.easing),
            time: time(newest),
            kind: match newest.repeat {
                Repeat::Once => AnimationKind::Once,
                Repeat::Loop => AnimationKind::Cyclic,
                Repeat::PingPong => AnimationKind::PingPong,
            },
            offset: None,
            opacity: None,
            color_shift: None,
        };
        for motion in tracks.motions().iter().flatten() {
            match (motion.track, tracks.color) {
                _ if motion.repeat != newest.repeat => {}
                (Track::Offset(offset), _) => {
                    animation.offset = Some(Point::new(offset.x, -offset.y))
                }
                (Track::Opacity(start), _) => animation.opacity = Some(start.min(100)),
                (Track::Color(start), Some((_, end))) => {
                    let shift = |(start, end): (u8, u8)| i32::from(start) - i32::from(end);
                    animation.color_shift =
                        Some([(start.r, end.r), (start.g, end.g), (start.b, end.b)].map(shift));
                }
                _ => {}
            }
        }
        Some(animation)
    }

    pub fn repeats(&self) -> bool {
        self.kind != AnimationKind::Once
    }

    /// The pose that it starts in.
    pub fn start(&self, end: Pose) -> Pose {
        Pose {
            at: end.at + self.offset.unwrap_or_default(),
            opacity: self.opacity.unwrap_or(end.opacity),
        }
    }

    /// The actions that lead to `end`.
    pub fn actions(&self, end: Pose) -> Vec<AnimationAction> {
        let mut actions = Vec::new();
        if self.offset.is_some() {
            actions.push(AnimationAction::Position(end.at.x, end.at.y));
        }
        if self.opacity.is_some() {
            actions.push(AnimationAction::Opacity(end.opacity));
        }
        if self.color_shift.is_some() {
            actions.push(AnimationAction::ColorShift([0; 3]));
        }
        actions
    }
}

/// A shift of so many levels in percent, as far as the panel's range goes.
pub fn shift_in_percent(levels: [i32; 3], is_reversed: bool) -> [i8; 3] {
    let full = if is_reversed { 255 } else { FULL_SHIFT };
    levels.map(|levels| (levels * 100 / full).clamp(-100, 100) as i8)
}

/// The number of the curve for an easing.
pub fn curve(easing: Easing) -> u8 {
    CURVES
        .iter()
        .position(|&curve| curve == easing)
        .map_or(1, |index| index as u8 + 1)
}

/// The time of one pass in hundredths of a second, never longer than the motion's own.
pub fn time(motion: &Motion) -> u16 {
    let seconds = motion.duration.as_secs().min(u16::MAX.into()) as u32;
    (seconds * 100 + motion.duration.subsec_millis() / 10).clamp(1, i16::MAX as u32) as u16
}

/// Whether one animation can serve both.
pub fn move_alike(a: &WantedPart, b: &WantedPart) -> bool {
    let tracks = Tracks::of(a).shared();
    tracks == Tracks::of(b).shared()
        && (tracks.opacity.is_none() || a.part.opacity == b.part.opacity)
}
