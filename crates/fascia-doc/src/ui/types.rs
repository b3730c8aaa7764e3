//! What each property takes. These types have no values: they only choose what [`Arg`](super::Arg)
//! accepts. Every one also takes a string, which may hold expressions in braces.

macro_rules! types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $name {}
    )*};
}

types! {
    /// Whatever any other property takes.
    Any,
    /// Text.
    Text,
    /// A `bool`.
    Bool,
    /// Any number.
    Number,
    /// An integer.
    Count,
    /// Pixels, or the name of one of the theme's sizes.
    Size,
    /// A size, a percentage such as `"50%"`, or `"auto"`.
    Length,
    /// One length, or an array of up to four as in CSS.
    Edges,
    /// How many equal tracks, or an array of lengths and fractions such as `"1fr"`.
    Tracks,
    /// `"#RRGGBB"`, or the name of one of the theme's colours.
    Color,
    /// A colour or a [`Gradient`](super::Gradient).
    Paint,
    /// A width, a colour or a [`Border`](super::Border).
    Border,
    /// A number from 0 to 1.
    Opacity,
    /// The path of a file.
    File,
    /// An array or a `Vec`.
    List,
    /// An array or a `Vec` of numbers.
    Numbers,
    /// An [`Action`](super::Action), or an array or a `Vec` of them.
    Actions,
    /// A [`Transition`](super::Transition).
    Transition,
    /// An [`Effect`](super::Effect).
    Effect,
    /// A theme's name, the path of its file, or a [`Theme`](super::Theme).
    Theme,
    /// The path of a translation file, or an array or a `Vec` of pairs of key and text.
    Texts,
    /// A place in the state, such as `"target"` or `"zones[0].on"`.
    Place,
    /// A node's id.
    Id,
    /// Names of classes, with spaces between them.
    Class,
    /// `"sans"`, `"mono"` or the path of a font file.
    Font,
}

/// The samples of a chart, in which NaN is one that is missing.
pub type Samples = Numbers;

pub use crate::{Align, FillRule, Fit, Justify, Key, SeriesKind, Symbology, TextAlign};
