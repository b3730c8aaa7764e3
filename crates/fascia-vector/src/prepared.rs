//! A path's polylines, polygons and pixels as bytes, which the compiler writes and firmware reads.
//!
//! A byte of flags is followed by six sections, each with its length in four bytes: the outlines,
//! the polygons, then the fill and the stroke with crisp edges and with smooth ones.
//! A list of points is their count and then their
//! coordinates, in two bytes each.

use fascia_display::{Color, Path, Picture, Point, Rect, Segment, Segments};
use fascia_portable::fnv;
use fascia_portable::prelude::*;

use crate::Layer;

/// No point lies farther from the corner, whatever damaged bytes say.
const FAR: i16 = 8192;

const CURVED: u8 = 1;
const NEEDLE: u8 = 2;

/// What [`prepare`] wrote. A section that is damaged reads as empty.
#[derive(Clone, Copy)]
pub(crate) struct Prepared(&'static [u8]);

/// All that a back end may ask about a path in a box of this size, for [`Segments::Prepared`].
/// It is for panels with `crisp` edges, with `smooth` ones, or both. Only the latter draw polygons.
pub fn prepare(path: &Path, width: u16, height: u16, [crisp, smooth]: [bool; 2]) -> Vec<u8> {
    let whole = Rect::new(0, 0, width.into(), height.into());
    let figures = |is_used: bool, figures: fn(&Path) -> Vec<Vec<Point>>| {
        let mut numbers = Vec::new();
        for points in is_used.then(|| figures(path)).into_iter().flatten() {
            numbers.push(points.len() as i16);
            numbers.extend(points.iter().flat_map(|at| [at.x as i16, at.y as i16]));
        }
        Vec::from_iter(numbers.into_iter().flat_map(i16::to_le_bytes))
    };
    let pixels = |is_used: bool, layer, anti_alias| {
        let stencil = is_used.then(|| crate::stencil(path, layer, whole, anti_alias, &|c| c));
        stencil.flatten().map_or(Vec::new(), |it| it.pack())
    };
    let (is_filled, is_stroked) = (path.fill.is_some(), path.line().is_some());
    let flags =
        u8::from(crate::is_curved(path)) * CURVED + u8::from(crate::is_needle(path)) * NEEDLE;
    let mut bytes = vec![flags];
    for section in [
        figures(is_stroked, crate::outlines),
        figures(is_filled && smooth, crate::polygons),
        pixels(is_filled && crisp, Layer::Fill, false),
        pixels(is_stroked && crisp, Layer::Stroke, false),
        pixels(is_filled && smooth, Layer::Fill, true),
        pixels(is_stroked && smooth, Layer::Stroke, true),
    ] {
        bytes.extend((section.len() as u32).to_le_bytes());
        bytes.extend(section);
    }
    bytes
}

/// A hash of all that [`prepare`] depends on. It leaves out the last digits of coordinates, in
/// which one processor's trigonometry differs from another's.
pub fn fingerprint(path: &Path, width: u16, height: u16) -> u64 {
    let mut hash = fnv::START;
    let mut add = |number: f32| {
        let rounded = (number * 1024.0 + 0.37) as i32 as u32;
        hash = fnv::word(hash.rotate_left(7), rounded.into());
    };
    let fill = path.fill.map_or(0, |_| 1 + path.rule as u8);
    let line = path.line().map_or(0.0, |stroke| stroke.width);
    for number in [width.into(), height.into(), fill.into(), line] {
        add(number);
    }
    for segment in path.segments.iter() {
        let (kind, points): (f32, &[_]) = match *segment {
            Segment::Move(to) => (1.0, &[to]),
            Segment::Line(to) => (2.0, &[to]),
            Segment::Quad(a, to) => (3.0, &[a, to]),
            Segment::Cubic(a, b, to) => (4.0, &[a, b, to]),
            Segment::Close => (5.0, &[]),
        };
        add(kind);
        points.as_flattened().iter().for_each(|&number| add(number));
    }
    hash
}

impl Prepared {
    pub fn of(path: &Path) -> Option<Self> {
        match path.segments {
            Segments::Prepared(bytes) => Some(Self(bytes)),
            Segments::Listed(_) => None,
        }
    }

    pub fn is_curved(self) -> bool {
        self.0.first().is_some_and(|flags| flags & CURVED != 0)
    }

    pub fn is_needle(self) -> bool {
        self.0.first().is_some_and(|flags| flags & NEEDLE != 0)
    }

    pub fn outlines(self) -> Vec<Vec<Point>> {
        self.figures(0, 2).unwrap_or_default()
    }

    pub fn polygons(self) -> Vec<Vec<Point>> {
        self.figures(1, 3).unwrap_or_default()
    }

    /// `whole` is the path's box.
    pub fn stencil(
        self,
        layer: Layer,
        whole: Rect,
        anti_alias: bool,
        paint: &dyn Fn(Color) -> Color,
    ) -> Option<Picture> {
        let size = |it: &Picture| (i32::from(it.width()), i32::from(it.height()));
        Picture::unpack(
            self.section(2 + 2 * usize::from(anti_alias) + layer as usize)?,
            paint,
        )
        .filter(|stencil| size(stencil) == (whole.width, whole.height))
    }

    /// The lists of a section, which have at least `least` points each.
    fn figures(self, section: usize, least: usize) -> Option<Vec<Vec<Point>>> {
        let (mut figures, mut rest) = (Vec::new(), self.section(section)?);
        while let Some((count, after)) = rest.split_first_chunk() {
            let count = usize::from(u16::from_le_bytes(*count));
            let (points, after) = after.split_at_checked(4 * count.max(least))?;
            let point = |&[x0, x1, y0, y1]: &[u8; 4]| {
                let [x, y] = [[x0, x1], [y0, y1]].map(i16::from_le_bytes);
                Point::new(x.clamp(-FAR, FAR).into(), y.clamp(-FAR, FAR).into())
            };
            figures.push(points.as_chunks().0.iter().map(point).collect());
            rest = after;
        }
        Some(figures)
    }

    fn section(self, index: usize) -> Option<&'static [u8]> {
        let (mut section, mut rest) = self.0.split_at_checked(1)?;
        for _ in 0..=index {
            let (length, after) = rest.split_first_chunk()?;
            (section, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        }
        Some(section)
    }
}
