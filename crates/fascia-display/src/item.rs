//! One drawn thing.

use core::ops::Range;

use fascia_portable::prelude::*;

use crate::{Color, FontId, Motion, Paint, Path, Picture, Rect, Series};

/// One entry of the display list.
///
/// Its box has at least one pixel and edges within ±8,000. It may cross the screen's edge, and
/// lies wholly outside only during a [`Motion`] or while it is parked.
#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    /// Its box.
    pub rect: Rect,
    /// In percent, with that of its ancestors multiplied in.
    pub opacity: u8,
    /// What it shows.
    pub shape: Shape,
    /// Animations for the panel to run, at most one for each kind of [`Track`](crate::Track).
    /// The other fields hold the end of each. Empty where the host makes the frames.
    pub motions: Vec<Motion>,
    /// Whether it has faded out or left the screen, and is kept only for the panel to bring it
    /// back. It then takes no touches, whatever its shape.
    pub parked: bool,
    /// Neighbours with the same number are likely to slide or fade together. A hint for cheap
    /// updates only.
    pub convoy: Option<u64>,
    /// Whether it is a series whose oldest points leave at the left once it fills its box. A back
    /// end may then drop a few unremarkable ones early.
    pub rolls: bool,
}

/// What an item shows.
#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    /// A box.
    Plate(Plate),
    /// One line of text in a built-in font.
    Text(Text),
    /// A bar graph, which may take touches as a slider.
    Bar(Bar),
    /// A round bar graph.
    Gauge(Gauge),
    /// A key or a latching switch.
    Button(Button),
    /// Nothing: a place that reports `Press` and `Release`.
    Area,
    /// Nothing: a place that follows a finger. It reports `Press`, then at once a `Move` to where
    /// the finger came down, a `Move` whenever it goes elsewhere, and `Release`.
    Pad,
    /// Pixels, exactly the size of the box.
    Picture(Picture),
    /// A vector shape inside the box.
    Path(Path),
    /// One series of a chart inside the box.
    Series(Series),
}

/// A box, filled, outlined or both.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Plate {
    /// What fills it.
    pub fill: Option<Paint>,
    /// Its outline, inside the box.
    pub border: Option<Border>,
    /// Corner radius, at most half the shorter side.
    pub radius: u16,
}

/// An outline.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Border {
    /// In pixels, at least 1.
    pub width: u16,
    /// Its colour.
    pub color: Color,
}

/// One line of text. Its box is as tall as the font, and the text hangs on the edge or the middle
/// that `align` names. It may be wider than the box: nothing clips it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Text {
    /// Never empty, with no control character, and only characters that the font has.
    pub text: String,
    /// The built-in font.
    pub font: FontId,
    /// Its colour.
    pub color: Color,
    /// Where it hangs.
    pub align: Align,
    /// The parts that come from the state, in order. A hint for cheap updates only.
    pub fields: Vec<Field>,
}

/// A part of a text that an expression produced.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Field {
    /// Its bytes in the text, padding included.
    pub range: Range<usize>,
    /// The expression.
    pub source: SourceId,
    /// The number that its text shows, if that is known and in plain decimal notation.
    pub number: Option<Number>,
}

/// A number and its format. Its text is what `printf` writes for `%[+][0][width].[decimals]f`,
/// and may be followed by spaces.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Number {
    /// All its figures as a whole number: 215 for 21.5.
    pub units: i32,
    /// How many of them follow the point.
    pub decimals: u8,
    /// The least count of characters. A shorter number is padded on the left.
    pub width: u8,
    /// Whether it is padded with zeros, and not with spaces.
    pub zeros: bool,
    /// Whether it has a sign even if it is not negative.
    pub plus: bool,
}

/// Equal for two uses of the same expression, whose values therefore tend to change together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SourceId(pub u64);

/// Where text hangs in its box.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Align {
    /// On the left edge.
    #[default]
    Left,
    /// On the middle.
    Center,
    /// On the right edge.
    Right,
}

/// A bar graph that fills its box.
#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    /// Finite, from `min` to `max`.
    pub value: f64,
    /// The value of an empty bar.
    pub min: f64,
    /// The value of a full bar, above `min`.
    pub max: f64,
    /// The way it grows.
    pub direction: Direction,
    /// The filled part.
    pub fill: Paint,
    /// The whole, beneath the filled part.
    pub track: Plate,
    /// Where the value comes from. A hint for cheap updates only.
    pub source: Option<SourceId>,
    /// Whether it is a slider now. It then reports `Press`, `Value`s and `Release`, and the panel
    /// may move it by itself under the finger.
    pub live: bool,
}

/// The way a bar grows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the left edge.
    #[default]
    Right,
    /// From the bottom edge.
    Up,
}

/// An arc of 270° in a square box, open at the bottom, that fills clockwise.
#[derive(Debug, Clone, PartialEq)]
pub struct Gauge {
    /// Finite, from `min` to `max`.
    pub value: f64,
    /// The value of an empty gauge.
    pub min: f64,
    /// The value of a full gauge, above `min`.
    pub max: f64,
    /// The arc's width in pixels.
    pub thickness: u16,
    /// The filled part.
    pub fill: Color,
    /// The rest.
    pub track: Color,
    /// Where the value comes from. A hint for cheap updates only.
    pub source: Option<SourceId>,
}

/// A key with a centred label. A live one reports `Press` and `Release`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Button {
    /// One line under the rules of [`Text::text`], but it may be empty.
    pub label: String,
    /// The label's font.
    pub font: FontId,
    /// How it looks at rest, or off.
    pub up: Face,
    /// How it looks under a finger, or on.
    pub down: Face,
    /// `Some` for a latching switch: whether it is on. The panel may flip a switch by itself at
    /// a press, and the back end then brings it to this value.
    pub latched: Option<bool>,
    /// Whether a finger is on it. Only a button that the host draws needs this.
    pub pressed: bool,
    /// Whether it takes touches. One that does not must not react to a finger either.
    pub live: bool,
}

/// One look of a button. Both looks of a button have the same radius.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Face {
    /// Its box.
    pub plate: Plate,
    /// Its label's colour.
    pub text: Color,
}

impl Item {
    /// An opaque item at rest.
    pub fn new(rect: Rect, shape: Shape) -> Self {
        Self {
            rect,
            opacity: 100,
            shape,
            motions: Vec::new(),
            parked: false,
            convoy: None,
            rolls: false,
        }
    }

    /// Whether it takes touches. Where two such items overlap, the upper one gets the touch;
    /// other items let touches through.
    pub fn is_live(&self) -> bool {
        match &self.shape {
            _ if self.parked => false,
            Shape::Button(button) => button.live,
            Shape::Bar(bar) => bar.live,
            Shape::Area | Shape::Pad => true,
            _ => false,
        }
    }
}

/// Where the value of a bar or gauge lies between `min` and `max`, from 0 to 1.
pub fn share(value: f64, min: f64, max: f64) -> f64 {
    // Halved, so that the widest range does not overflow.
    let share = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
    if share.is_nan() {
        0.0
    } else {
        share.clamp(0.0, 1.0)
    }
}
