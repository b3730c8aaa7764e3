//! Reading SVG path data.

use kurbo::BezPath;
use svgtypes::{NumberListParser, SimplePathSegment, SimplifyingPathParser};

use fascia_portable::prelude::*;

use crate::Error;

const MAX_SEGMENTS: usize = 10_000;
/// The work of turning an arc into curves grows with its radius.
const MAX_MAGNITUDE: usize = 1_000_000_000;

pub(super) fn parse(data: &str) -> Result<BezPath, Error> {
    check_magnitudes(data)?;
    let mut path = BezPath::new();
    for segment in SimplifyingPathParser::from(data) {
        match segment.map_err(|error| Error::PathData(error.to_string()))? {
            SimplePathSegment::MoveTo { x, y } => path.move_to((x, y)),
            SimplePathSegment::LineTo { x, y } => path.line_to((x, y)),
            SimplePathSegment::Quadratic { x1, y1, x, y } => path.quad_to((x1, y1), (x, y)),
            SimplePathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => path.curve_to((x1, y1), (x2, y2), (x, y)),
            SimplePathSegment::ClosePath => path.close_path(),
        }
        Error::limit(path.elements().len(), MAX_SEGMENTS, "segments")?;
    }
    if path.is_finite() {
        Ok(path)
    } else {
        Err(Error::PathData("an arc has no shape".into()))
    }
}

/// Refuses path data or a length with an arc's radius, or a distance, that no drawing needs.
pub(crate) fn check_magnitudes(data: &str) -> Result<(), Error> {
    let check = |number: f64| Error::limit(number.abs() as usize, MAX_MAGNITUDE, "as a coordinate");
    for segment in svgtypes::PathParser::from(data).map_while(Result::ok) {
        use svgtypes::PathSegment::*;
        let numbers = match segment {
            EllipticalArc { rx, ry, x, y, .. } => [rx, ry, x, y],
            HorizontalLineTo { x, .. } => [x; 4],
            VerticalLineTo { y, .. } => [y; 4],
            MoveTo { x, y, .. }
            | LineTo { x, y, .. }
            | CurveTo { x, y, .. }
            | SmoothCurveTo { x, y, .. }
            | Quadratic { x, y, .. }
            | SmoothQuadratic { x, y, .. } => [x, y, x, y],
            ClosePath { .. } => continue,
        };
        numbers.into_iter().try_for_each(check)?;
    }
    NumberListParser::from(data)
        .map_while(Result::ok)
        .try_for_each(check)
}
