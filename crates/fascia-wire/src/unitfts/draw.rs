//! Placing shapes and pictures.

use super::Place;
use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#GRR`: a rectangle, or with a `ring` above 0 a frame of that thickness.
pub fn rectangle(
    id: u16,
    style: u8,
    place: Place,
    size: [i32; 2],
    radius: u16,
    ring: u16,
) -> Encoded {
    CommandWriter::new(b"GRR")
        .number(id)
        .number(style)
        .place(place)
        .number(size[0])
        .optional(&[(size[1], size[0]), (radius.into(), 0), (ring.into(), 0)])
        .end()
}

/// `#GPL`: a line through points.
pub fn polyline(id: u16, style: u8, points: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    CommandWriter::new(b"GPL")
        .number(id)
        .number(style)
        .points(points)
        .end()
}

/// `#GPA`: adds points to the end of a line. Not safe to repeat.
pub fn extend_polyline(id: u16, points: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    CommandWriter::new(b"GPA").number(id).points(points).end()
}

/// `#GPF`: a filled polygon of at most four corners.
pub fn polygon(id: u16, style: u8, corners: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    CommandWriter::new(b"GPF")
        .number(id)
        .number(style)
        .points(corners)
        .end()
}

/// `#PIP`: a picture from the bytes of an `.epg` file.
pub fn picture(id: u16, epg: &[u8], place: Place) -> Encoded {
    CommandWriter::new(b"PIP")
        .number(id)
        .end_with(epg, Some(place))
}

/// `#PPP`: a picture from a file in flash.
pub fn stored_picture(id: u16, path: &str, place: Place) -> Encoded {
    CommandWriter::new(b"PPP")
        .number(id)
        .path(&[path])
        .place(place)
        .end()
}

/// `#XHI`: a picture of what another object shows.
pub fn copy(id: u16, source: u16) -> Encoded {
    command(b"XHI", &[id.into(), source.into()])
}
