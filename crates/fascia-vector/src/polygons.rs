//! A filled path as triangles and quadrilaterals.

use fascia_display::{FillRule, Path, Point};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;
use lyon_algorithms::hit_test::hit_test_path;
use lyon_path::math::{Point as Place, vector};
use lyon_path::{Path as LyonPath, Polygon};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

use crate::outlines::{TOLERANCE, flatten, pixel, to_lyon, turn};

/// How far the outline is drawn in, to make up for the line round each polygon. It is a little
/// under half a pixel, so that a limb one pixel wide keeps an area.
const INSET: f32 = 0.45;
/// A path with more corners is cheaper as a picture.
const MOST_CORNERS: usize = 2000;

/// See [`crate::polygons`].
pub(crate) fn tessellate(path: &Path) -> Vec<Vec<Point>> {
    let mut polygons: Vec<Vec<Point>> = Vec::new();
    // The edges of the triangles that are still single, each with its triangle and third corner.
    let mut single: HashMap<(Point, Point), (usize, Point)> = HashMap::default();
    for [a, b, c] in triangles(path) {
        let rotations = [[a, b, c], [b, c, a], [c, a, b]];
        let merged = rotations.iter().find_map(|&[from, to, own]| {
            let &(index, other) = single.get(&(to, from))?;
            let convex = turn(own, from, other) >= 0 && turn(other, to, own) >= 0;
            (convex && polygons[index].len() == 3).then(|| (index, vec![from, other, to, own]))
        });
        if let Some((index, quadrilateral)) = merged {
            polygons[index] = quadrilateral;
        } else {
            single.extend(rotations.map(|[from, to, own]| ((from, to), (polygons.len(), own))));
            polygons.push(vec![a, b, c]);
        }
    }
    polygons
}

/// Clockwise triangles. One that rounding has made flat stays, as its line may be all that
/// shows of a thin limb.
fn triangles(path: &Path) -> Vec<[Point; 3]> {
    let options = match path.rule {
        FillRule::NonZero => FillOptions::non_zero(),
        FillRule::EvenOdd => FillOptions::even_odd(),
    };
    let outline = to_lyon(path);
    let parts = flatten(&outline, |curve, piece| curve.sample(piece.end));
    if parts.iter().map(Vec::len).sum::<usize>() > MOST_CORNERS {
        return Vec::new();
    }
    let is_filled = |place| hit_test_path(&place, &outline, options.fill_rule, TOLERANCE);
    let mut builder = LyonPath::builder();
    for part in parts {
        builder.add_polygon(Polygon {
            points: &inset(part, is_filled),
            closed: true,
        });
    }
    let mut mesh: VertexBuffers<Point, u32> = VertexBuffers::new();
    let mut output = BuffersBuilder::new(&mut mesh, |vertex: FillVertex| pixel(vertex.position()));
    let outcome = FillTessellator::new().tessellate_path(&builder.build(), &options, &mut output);
    if outcome.is_err() {
        return Vec::new();
    }
    let clockwise = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|index| mesh.vertices[index as usize]);
        if turn(a, b, c) < 0 {
            [a, c, b]
        } else {
            [a, b, c]
        }
    };
    let triangles = mesh.indices.as_chunks().0.iter().map(clockwise);
    triangles.filter(|[a, b, c]| a != b || b != c).collect()
}

/// Moves a closed outline towards the side of it that is filled.
fn inset(mut corners: Vec<Place>, is_filled: impl Fn(Place) -> bool) -> Vec<Place> {
    corners.dedup_by(|a, b| a.distance_to(*b) < 0.01);
    let first = corners[0];
    corners.pop_if(|last| last.distance_to(first) < 0.01);
    let count = corners.len();
    if count < 3 {
        return Vec::new();
    }
    let edge = |index: usize| corners[(index + 1) % count] - corners[index % count];
    let normal = |index| {
        vector(-edge(index).y, edge(index).x)
            .try_normalize()
            .unwrap_or_default()
    };
    let longest = (0..count)
        .max_by(|&a, &b| edge(a).length().total_cmp(&edge(b).length()))
        .unwrap_or(0);
    let side = |sign: f32| {
        f32::from(is_filled(
            corners[longest] + edge(longest) / 2.0 + normal(longest) * sign * 0.05,
        ))
    };
    let depth = INSET * (side(1.0) - side(-1.0));
    let moved = |index: usize| {
        let (before, after) = (normal(index + count - 1), normal(index));
        // The mitre, which is kept short at a sharp corner.
        corners[index] + (before + after) * depth / (1.0 + before.dot(after)).max(0.5)
    };
    (0..count).map(moved).collect()
}
