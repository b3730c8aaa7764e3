//! Bar graphs. Their `styles` are those of the filled part and of the background.

use super::Place;
use super::register::Calculation;
use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#IBR`: a bar from 0 to `end` that fills from the left, then turned by `angle`.
pub fn bar(
    id: u16,
    styles: [u8; 2],
    place: Place,
    size: [i32; 2],
    radius: u16,
    end: i32,
    angle: i32,
) -> Encoded {
    CommandWriter::new(b"IBR")
        .number(id)
        .numbers(&styles.map(i32::from))
        .place(place)
        .numbers(&size)
        .optional(&[(radius.into(), 0), (0, 0), (end, 100), (1, 1), (angle, 0)])
        .end()
}

/// `#IBA`: an arc between two angles, from 0 to `end`, that fills clockwise.
pub fn arc(
    id: u16,
    styles: [u8; 2],
    place: Place,
    radius: i32,
    thickness: u16,
    angles: [i32; 2],
    end: i32,
) -> Encoded {
    CommandWriter::new(b"IBA")
        .number(id)
        .numbers(&styles.map(i32::from))
        .place(place)
        .number(radius)
        .number(thickness)
        .numbers(&angles)
        .optional(&[(0, 0), (end, 100)])
        .end()
}

/// `#IVS`: sets the value.
pub fn set_value(id: u16, value: i32) -> Encoded {
    command(b"IVS", &[id.into(), value])
}

/// `#IVS`: reaches the value after `time`, along a curve.
pub fn glide(id: u16, value: i32, time: u16, curve: u8) -> Encoded {
    command(b"IVS", &[id.into(), value, -i32::from(time), curve.into()])
}

/// `#IVA`: makes the value follow a calculation.
pub fn follow(id: u16, value: Calculation) -> Encoded {
    CommandWriter::new(b"IVA").number(id).value(&value).end()
}
