//! A path as pixels.

use fascia_display::{Color, FillRule, Path, Picture, Rect, Segment};
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use crate::Layer;

/// Without anti-aliasing, a stroke below this width is drawn exactly one pixel wide, so that it
/// neither breaks up nor clots.
const HAIRLINE: f32 = 1.5;
/// The pixels round the box that are drawn too, as a hairline is dropped near a pixmap's edge.
const MARGIN: u32 = 2;

/// A part of one layer, as [`crate::stencil`] gives it.
pub(crate) fn draw(
    path: &Path,
    layer: Layer,
    part: Rect,
    anti_alias: bool,
    paint: &dyn Fn(Color) -> Color,
) -> Option<Picture> {
    let outline = to_skia(path)?;
    let (width, height) = (part.width as u16, part.height as u16);
    let mut pixmap = Pixmap::new(
        u32::from(width) + 2 * MARGIN,
        u32::from(height) + 2 * MARGIN,
    )?;
    let [dx, dy] = [part.x, part.y].map(|edge| (MARGIN as i32 - edge) as f32);
    let inwards = Transform::from_translate(dx, dy);
    let black = Paint {
        anti_alias,
        ..Paint::default()
    };
    match layer {
        Layer::Fill => {
            let rule = match path.rule {
                FillRule::NonZero => tiny_skia::FillRule::Winding,
                FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
            };
            pixmap.fill_path(&outline, &black, rule, inwards, None);
        }
        Layer::Stroke => {
            let width = path.line()?.width;
            let hairline = !anti_alias && width < HAIRLINE;
            let pen = Stroke {
                width: if hairline { 0.0 } else { width },
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            pixmap.stroke_path(&outline, &black, &pen, inwards, None);
        }
    }
    Some(Picture::from_fn(width, height, false, |x, y| {
        let pixel = pixmap.pixel(u32::from(x) + MARGIN, u32::from(y) + MARGIN);
        paint(Color {
            a: pixel.map_or(0, |pixel| pixel.alpha()),
            ..Color::BLACK
        })
    }))
}

fn to_skia(path: &Path) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for segment in path.segments.iter() {
        match *segment {
            Segment::Move([x, y]) => builder.move_to(x, y),
            Segment::Line([x, y]) => builder.line_to(x, y),
            Segment::Quad(a, [x, y]) => builder.quad_to(a[0], a[1], x, y),
            Segment::Cubic(a, b, [x, y]) => builder.cubic_to(a[0], a[1], b[0], b[1], x, y),
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}
