//! A path as pixels.

use fascia_display::{Color, FillRule, Path, Picture, Segment};
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

/// Without anti-aliasing, a stroke below this width is drawn exactly one pixel wide, so that it
/// neither breaks up nor clots.
const HAIRLINE: f32 = 1.5;
/// The pixels round the box that are drawn too, as a hairline is dropped near a pixmap's edge.
const MARGIN: u32 = 2;

/// The path's fill and stroke in a box of this size, transparent elsewhere. Without
/// `anti_alias`, a pixel is wholly inside or outside.
pub fn rasterize(path: &Path, width: u16, height: u16, anti_alias: bool) -> Picture {
    let pixmap = draw(path, width, height, anti_alias);
    Picture::from_fn(width, height, false, |x, y| {
        let pixel = pixmap
            .as_ref()
            .and_then(|map| map.pixel(u32::from(x) + MARGIN, u32::from(y) + MARGIN));
        pixel.map_or(Color::default(), |pixel| {
            let pixel = pixel.demultiply();
            Color {
                r: pixel.red(),
                g: pixel.green(),
                b: pixel.blue(),
                a: pixel.alpha(),
            }
        })
    })
}

fn draw(path: &Path, width: u16, height: u16, anti_alias: bool) -> Option<Pixmap> {
    let outline = to_skia(path)?;
    let mut pixmap = Pixmap::new(
        u32::from(width) + 2 * MARGIN,
        u32::from(height) + 2 * MARGIN,
    )?;
    let inwards = Transform::from_translate(MARGIN as f32, MARGIN as f32);
    let paint = |color: Color| {
        let mut paint = Paint {
            anti_alias,
            ..Paint::default()
        };
        paint.set_color_rgba8(color.r, color.g, color.b, color.a);
        paint
    };
    if let Some(color) = path.fill {
        let rule = match path.rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        pixmap.fill_path(&outline, &paint(color), rule, inwards, None);
    }
    if let Some(stroke) = path.line() {
        let hairline = !anti_alias && stroke.width < HAIRLINE;
        let pen = Stroke {
            width: if hairline { 0.0 } else { stroke.width },
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        pixmap.stroke_path(&outline, &paint(stroke.color), &pen, inwards, None);
    }
    Some(pixmap)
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
