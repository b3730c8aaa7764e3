//! What one object on the panel should be. An item needs any number of these.

use fascia_display::{Gauge, Item, ItemId, Motion, Picture, Point, Rect, Shape, share};
use fascia_portable::Feature;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::Anchor;

use super::format::LabelText;
use super::numeral::Numeral;
use super::style::ObjectStyle;
use super::tile::PictureTile;
use crate::object::capabilities::draws;

/// One object's whole state. Points are the panel's: `y` counts from the bottom.
#[derive(Clone)]
pub struct ObjectPart {
    pub look: Appearance,
    /// Where its anchor lies, or the first point of a line or polygon.
    pub at: Point,
    pub opacity: u8,
    /// A bar's step, or 1 for a switch that is on.
    pub value: i32,
    /// The numbers in a text.
    pub numerals: Box<[Numeral]>,
    /// Whether it is a button or a slider, and whether that takes touches now.
    pub control: bool,
    pub live: bool,
    /// The pixels that it may ever touch, in the display list's coordinates.
    pub bounds: Rect,
}

/// What an object looks like, wherever it is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Appearance {
    pub body: Body,
    pub style: ObjectStyle,
    pub text: Box<str>,
}

/// What only placing an object again can change.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Body {
    Rectangle {
        size: [i32; 2],
        radius: u16,
        ring: u16,
    },
    Text(Anchor),
    Bar {
        size: [i32; 2],
        radius: u16,
        steps: i32,
        /// Anticlockwise.
        quarter_turns: u8,
    },
    Arc {
        radius: i32,
        thickness: u16,
        steps: i32,
    },
    Button {
        size: [i32; 2],
        latching: bool,
    },
    Area {
        size: [i32; 2],
        /// Whether it reports where the finger goes.
        follows: bool,
        /// Whether it is a free touch area, and not a button.
        is_free: bool,
    },
    Picture(Picture),
    Tile(PictureTile),
    /// Its points, relative to the first.
    Line(Box<[Point]>),
    /// Its corners, relative to the first.
    Polygon(Box<[Point]>),
    Group,
}

/// Where an object is, and its own opacity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    pub at: Point,
    pub opacity: u8,
}

/// A part, and where in the display list it comes from.
pub struct WantedPart<'a> {
    pub owner: Owner,
    pub item: &'a Item,
    /// Those of the item's motions that the panel is to play.
    pub motions: &'a [Motion],
    pub part: ObjectPart,
}

/// Which part of which item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Owner {
    pub item: ItemId,
    pub index: usize,
}

/// How the values of a bar map to the whole steps that the panel counts from 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StepScale {
    min: f64,
    max: f64,
    pub steps: i32,
    /// The steps in one unit of the value, a power of ten, where there is such a number.
    pub unit: i32,
    /// How many steps `min` lies above a value of 0.
    pub zero: i32,
}

impl ObjectPart {
    pub fn pose(&self) -> Pose {
        Pose {
            at: self.at,
            opacity: self.opacity,
        }
    }

    pub fn label(&self) -> LabelText<'_> {
        LabelText {
            text: &self.look.text,
            numerals: &self.numerals,
        }
    }
}

impl WantedPart<'_> {
    /// The scale of a bar or gauge.
    pub fn scale(&self) -> Option<StepScale> {
        match (&self.item.shape, &self.part.look.body) {
            (Shape::Bar(bar), Body::Bar { size, .. }) => {
                Some(StepScale::new(bar.min, bar.max, size[0]))
            }
            (Shape::Gauge(gauge), &Body::Arc { radius, .. }) => {
                Some(StepScale::of_gauge(gauge, radius))
            }
            _ => None,
        }
    }

    /// Whether it is a piece of a chart.
    pub fn is_series(&self) -> bool {
        draws(Feature::Chart) && matches!(self.item.shape, Shape::Series(_))
    }
}

impl Appearance {
    /// Whether commands can turn an object that looks like this into one that looks like `other`.
    pub fn can_become(&self, other: &Self, restyling: bool) -> bool {
        let plain = matches!(
            self.body,
            Body::Rectangle { .. } | Body::Text(_) | Body::Line(_) | Body::Polygon(_)
        );
        self.body == other.body && (plain && restyling || self.style == other.style)
    }

    /// About how many bytes it takes to give an object this look.
    pub fn cost(&self) -> usize {
        match &self.body {
            Body::Text(_) => 8 + self.text.len(),
            Body::Line(points) | Body::Polygon(points) => 12 + 8 * points.len(),
            Body::Picture(_) => 500,
            Body::Tile(tile) => 20 + tile.length(),
            _ => 22,
        }
    }
}

impl Body {
    /// Whether it is a key that latches.
    pub fn is_switch(&self) -> bool {
        matches!(self, Self::Button { latching: true, .. })
    }

    /// Whether it is one of the panel's buttons.
    pub fn is_button(&self) -> bool {
        matches!(self, Self::Button { .. } | Self::Area { .. })
    }

    /// Whether it is a bar or a gauge.
    pub fn is_instrument(&self) -> bool {
        matches!(self, Self::Bar { .. } | Self::Arc { .. })
    }

    pub fn is_picture(&self) -> bool {
        matches!(self, Self::Picture(_) | Self::Tile(_))
    }

    /// About how many bytes of the panel's memory it takes.
    pub fn weight(&self) -> usize {
        256 + 2 * match self {
            Self::Picture(picture) => picture.len(),
            Self::Tile(tile) => tile.pixels(),
            _ => 0,
        }
    }
}

impl StepScale {
    /// At least a step for each of `pixels`. The steps are decimal fractions of the value where
    /// that fits, so that a bar can share a register with a label.
    pub fn new(min: f64, max: f64, pixels: i32) -> Self {
        const FINEST: i32 = 1000;
        let mut scale = Self {
            min,
            max,
            steps: FINEST,
            unit: 1,
            zero: 0,
        };
        let whole = |end: f64| {
            (end.abs() < 1e6 && (end - end.round()).abs() < 1e-6).then(|| end.round() as i32)
        };
        for &unit in &[1, 10, 100, 1000, 10_000] {
            if let Some(low) = whole(min * f64::from(unit))
                && let Some(high) = whole(max * f64::from(unit))
                && (pixels.clamp(1, FINEST)..=i16::MAX.into()).contains(&(high - low))
            {
                (scale.steps, scale.unit, scale.zero) = (high - low, unit, low);
                break;
            }
        }
        scale
    }

    pub fn of_gauge(gauge: &Gauge, radius: i32) -> Self {
        Self::new(gauge.min, gauge.max, radius * 5)
    }

    pub fn step(&self, value: f64) -> i32 {
        (share(value, self.min, self.max) * f64::from(self.steps)).round() as i32
    }

    pub fn value(&self, step: i32) -> f64 {
        let half = (self.max / 2.0 - self.min / 2.0) * f64::from(step) / f64::from(self.steps);
        ((self.min / 2.0 + half) * 2.0).min(self.max).max(self.min)
    }
}
