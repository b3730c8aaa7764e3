//! A path as pixels, a row at a time, so that it takes little code and no memory for the whole.
//!
//! The path is flattened to straight edges. Each row is sampled along one level line, or along four
//! for smooth edges, and each edge adds the places where that line enters or leaves the shape. For a
//! stroke, which has round joins and caps, the shape of an edge is all that lies near it.
//!
//! Only exactly rounded arithmetic is used, so every processor finds the same pixels.

use fascia_display::{Color, FillRule, Path, Picture, Rect, Segment};
use fascia_portable::prelude::*;

use crate::Layer;
use crate::outlines::TOLERANCE;

/// Without anti-aliasing, a stroke below this width is drawn exactly one pixel wide, so that it
/// neither breaks up nor clots.
pub const HAIRLINE: f32 = 1.5;
/// The samples along each side of a pixel with smooth edges.
const SAMPLES: i32 = 4;
/// What lets a hairline that ends on the centre of a pixel have that pixel.
const NUDGE: f32 = 0.01;

type Place = [f32; 2];
type Edge = [Place; 2];

/// What an edge stands for.
#[derive(Clone, Copy)]
enum EdgeKind {
    Fill(FillRule),
    /// With its radius.
    Round(f32),
    Hairline,
}

/// A part of one layer, as [`crate::stencil`] gives it.
pub(crate) fn draw(
    path: &Path,
    layer: Layer,
    part: Rect,
    anti_alias: bool,
    paint: &dyn Fn(Color) -> Color,
) -> Option<Picture> {
    // A smooth line that is thinner than a pixel is a paler one of that width.
    let (brush, strength) = match (layer, path.line().map(|stroke| stroke.width)) {
        (Layer::Fill, _) => (EdgeKind::Fill(path.rule), 1.0),
        (_, Some(..HAIRLINE)) if !anti_alias => (EdgeKind::Hairline, 1.0),
        (_, width) => (EdgeKind::Round(width?.max(1.0) / 2.0), width?.min(1.0)),
    };
    let samples = if anti_alias { SAMPLES } else { 1 };
    let colors: [Color; 17] = core::array::from_fn(|covered| {
        let alpha = (covered as f32 * 256.0 / (samples * samples) as f32 * strength) as u8;
        // Sixteen steps, as a panel keeps them, make a picture of four bits.
        let a = ((u16::from(alpha) + 8) / 17 * 17) as u8;
        paint(Color { a, ..Color::BLACK })
    });
    let (width, height) = (part.width as u16, part.height as u16);
    let (mut row, mut crossings) = (vec![0_u8; width.into()], Vec::new());
    // Smooth edges show the facets of a curve that crisp ones hide.
    let tolerance = TOLERANCE / (samples * samples) as f32;
    let (edges, mut near) = (flatten(path, layer == Layer::Fill, tolerance), Vec::new());
    Some(Picture::from_fn(width, height, false, |x, y| {
        if x == 0 {
            let top = (part.y + i32::from(y)) as f32;
            near.clear();
            near.extend(edges.iter().filter(|edge| brush.reaches(edge, top)));
            row.fill(0);
            for line in 0..samples {
                let level = top + (line as f32 + 0.5) / samples as f32;
                crossings.clear();
                for &&edge in &near {
                    brush.cross(edge, level, &mut |x, winding| {
                        let column = ((x - part.x as f32) * samples as f32 + 0.5) as i32;
                        crossings.push((column.clamp(0, samples * part.width), winding));
                    });
                }
                brush.cover(&mut crossings, samples, &mut row);
            }
        }
        colors[usize::from(row[usize::from(x)])]
    }))
}

impl EdgeKind {
    /// Whether an edge may touch the row that starts at `top`.
    fn reaches(self, [from, to]: &Edge, top: f32) -> bool {
        let reach = match self {
            Self::Round(radius) => radius,
            _ => 0.0,
        };
        from[1].min(to[1]) - reach <= top + 1.0 && from[1].max(to[1]) + reach >= top
    }

    /// Tells `add` where the level line meets an edge's shape, and how the winding changes there.
    fn cross(self, edge @ [from, to]: Edge, level: f32, add: &mut dyn FnMut(f32, i32)) {
        let span = match self {
            Self::Fill(_) => {
                if let Some(x) = crossing(edge, level) {
                    add(x, if from[1] < to[1] { 1 } else { -1 });
                }
                return;
            }
            Self::Round(radius) => round_span(edge, level, radius),
            Self::Hairline => hairline_span(edge, level),
        };
        if span[0] < span[1] {
            add(span[0], 1);
            add(span[1], -1);
        }
    }

    /// Counts, for each pixel of `row`, the samples between `crossings` that are inside.
    fn cover(self, crossings: &mut [(i32, i32)], samples: i32, row: &mut [u8]) {
        crossings.stable_sort_by_key(|&(column, _)| column);
        let (mut winding, mut start) = (0, 0);
        for &(end, change) in crossings.iter() {
            let is_inside = match self {
                Self::Fill(FillRule::EvenOdd) => winding % 2 != 0,
                _ => winding != 0,
            };
            for pixel in (start / samples..(end + samples - 1) / samples).filter(|_| is_inside) {
                let covered = end.min((pixel + 1) * samples) - start.max(pixel * samples);
                row[pixel as usize] += covered as u8;
            }
            (winding, start) = (winding + change, end);
        }
    }
}

/// Where an edge passes a level. Of two edges that meet there, only one does.
fn crossing([from, to]: Edge, level: f32) -> Option<f32> {
    let passes = (from[1] < level) != (to[1] < level);
    passes.then(|| from[0] + (to[0] - from[0]) * (level - from[1]) / (to[1] - from[1]))
}

/// The part of a level that is within `radius` of an edge: of either end, or between its flanks.
fn round_span([from, to]: Edge, level: f32, radius: f32) -> [f32; 2] {
    let mut span = [f32::MAX, f32::MIN];
    let mut widen = |x: f32| span = [span[0].min(x), span[1].max(x)];
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let scale = radius / (dx * dx + dy * dy).sqrt();
    for ([x, y], side) in [(from, scale), (to, -scale)] {
        let square = radius * radius - (level - y) * (level - y);
        if square > 0.0 {
            let half = square.sqrt();
            widen(x - half);
            widen(x + half);
        }
        let flank = [from, to].map(|[x, y]| [x - dy * side, y + dx * side]);
        if let Some(x) = crossing(flank, level).filter(|x| x.is_finite()) {
            widen(x);
        }
    }
    span
}

/// The part of a row, through whose centre `level` runs, that a line of single pixels has: one for
/// each row if it is steep, or else one for each column.
fn hairline_span([from, to]: Edge, level: f32) -> [f32; 2] {
    const NONE: [f32; 2] = [0.0; 2];
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let x_at = |y: f32| from[0] + dx * (y - from[1]) / dy;
    let extent = |axis: usize| {
        let (a, b) = (from[axis], to[axis]);
        [a.min(b) - NUDGE, a.max(b) + NUDGE]
    };
    let ([left, right], [top, bottom]) = (extent(0), extent(1));
    if dy.abs() > dx.abs() {
        let x = x_at(level);
        return match (top..=bottom).contains(&level) {
            true => [x - 0.5, x + 0.5],
            false => NONE,
        };
    }
    if dy == 0.0 {
        return match (level - 0.5..level + 0.5).contains(&from[1]) {
            true if dx == 0.0 => [from[0] - 0.5, from[0] + 0.5],
            true => [left, right],
            false => NONE,
        };
    }
    let [a, b] = [level - 0.5 - NUDGE, level + 0.5 - NUDGE].map(x_at);
    [a.min(b).max(left), a.max(b).min(right)]
}

/// The path as straight edges. With `closes`, every part returns to its start.
fn flatten(path: &Path, closes: bool, tolerance: f32) -> Vec<Edge> {
    let mut edges = Vec::new();
    let (mut start, mut at) = ([0.0; 2], [0.0; 2]);
    for &segment in path.segments.iter().chain([&Segment::Move([0.0; 2])]) {
        let between = |a: Place, b: Place, share: f32| {
            [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
        };
        let [a, b, to] = match segment {
            Segment::Cubic(a, b, to) => [a, b, to],
            Segment::Quad(a, to) => [between(at, a, 2.0 / 3.0), between(to, a, 2.0 / 3.0), to],
            Segment::Line(to) => {
                edges.push([core::mem::replace(&mut at, to), to]);
                continue;
            }
            Segment::Move(_) | Segment::Close => {
                if at != start && (closes || segment == Segment::Close) {
                    edges.push([at, start]);
                }
                if let Segment::Move(to) = segment {
                    start = to;
                }
                at = start;
                continue;
            }
        };
        let bend = |[a, b, c]: [Place; 3]| {
            (a[0] - 2.0 * b[0] + c[0]).abs() + (a[1] - 2.0 * b[1] + c[1]).abs()
        };
        let bend = bend([at, a, b]).max(bend([a, b, to]));
        let (from, steps) = (at, ((0.75 * bend / tolerance).sqrt() as u16).min(99) + 1);
        for step in 1..=steps {
            let t = f32::from(step) / f32::from(steps);
            let [p, q, r] = [between(from, a, t), between(a, b, t), between(b, to, t)];
            let next = between(between(p, q, t), between(q, r, t), t);
            let next = if step == steps { to } else { next };
            edges.push([core::mem::replace(&mut at, next), next]);
        }
    }
    edges
}
