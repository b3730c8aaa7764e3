//! Placing shapes and pictures.

use super::Place;
use super::writer::Writer;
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
    Writer::new("GRR")
        .value(id)
        .value(style)
        .place(place)
        .value(size[0])
        .optional(&[(size[1], size[0]), (radius.into(), 0), (ring.into(), 0)])
        .end()
}

/// `#GPL`: a line through points.
pub fn polyline(id: u16, style: u8, points: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    Writer::new("GPL")
        .value(id)
        .value(style)
        .values(points.into_iter().flatten())
        .end()
}

/// `#GPA`: adds points to the end of a line. Not safe to repeat.
pub fn extend_polyline(id: u16, points: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    Writer::new("GPA")
        .value(id)
        .values(points.into_iter().flatten())
        .end()
}

/// `#GPF`: a filled polygon of at most four corners.
pub fn polygon(id: u16, style: u8, corners: impl IntoIterator<Item = [i32; 2]>) -> Encoded {
    Writer::new("GPF")
        .value(id)
        .value(style)
        .values(corners.into_iter().flatten())
        .end()
}

/// `#PIP`: a picture from the bytes of an `.epg` file.
pub fn picture(id: u16, epg: &[u8], place: Place) -> Encoded {
    Writer::new("PIP")
        .value(id)
        .binary(epg, |rest| rest.place(place))
        .end()
}

/// `#PPP`: a picture from a file in flash.
pub fn stored_picture(id: u16, path: &str, place: Place) -> Encoded {
    Writer::new("PPP").value(id).path(path).place(place).end()
}

/// `#XHI`: a picture of what another object shows.
pub fn copy(id: u16, source: u16) -> Encoded {
    Writer::new("XHI").values([id, source]).end()
}
