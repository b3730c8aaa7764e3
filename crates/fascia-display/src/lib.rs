//! Fascia's display list: what a screen shows, in no panel's dialect.
//!
//! The scene writes it and the back ends read it, so neither knows the other. Coordinates are
//! pixels from the top left, after rotation. Colours are true colours; a back end reduces them.

#![no_std]

extern crate alloc;

mod color;
mod geometry;
mod graphics;
mod item;
mod list;
mod motion;
mod touch;

pub use color::{Color, Paint};
pub use fascia_panel::FontId;
pub use geometry::{Point, Rect};
pub use graphics::{
    FillRule, Path, Picture, PictureBuffer, PixelFormat, Segment, Segments, Series, SeriesKind,
    Stroke, WrongLength,
};
pub use item::{
    Align, Bar, Border, Button, Direction, Face, Field, Gauge, Item, Number, Plate, Shape,
    SourceId, Text, share,
};
pub use list::{Changes, DisplayList, ItemId, PageId};
pub use motion::{Easing, Motion, Repeat, Track};
pub use touch::{Touch, TouchKind};
