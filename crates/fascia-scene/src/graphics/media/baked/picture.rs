//! A picture file as the compiler drew it, at each size that the layout needs.

use fascia_display::{Color, FillRule, Path, Picture, Rect, Segments, Shape, Stroke};
use fascia_doc::ValueError;
use fascia_graphics::{Placement, Tint, tinted};

use super::super::{PictureFile, not_compiled};
use super::archive::{Archive, RecordKey, RecordReader};

/// In a drawing that is [`Coloring::Tinted`], this colour stands for the tint.
pub(in super::super) const TINTED: Color = Color::rgb(1, 2, 3);

/// What a drawing does about the colour that the layout gives it.
#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Coloring {
    /// It looks the same in any.
    #[cfg(feature = "std")]
    Fixed = 0,
    /// It takes any while running.
    Tinted = 1,
    /// It was drawn in one.
    Single = 2,
}

pub(in super::super) struct BakedPicture {
    size: [f64; 2],
    drawings: RecordReader,
}

/// One drawing of the file.
struct BakedDrawing {
    size: [i32; 2],
    description: [i32; 2],
    coloring: i32,
    tint: Color,
    shapes: RecordReader,
}

/// What a placement asks for besides its size and its colour.
pub(in super::super) fn describe(placement: Placement) -> [i32; 2] {
    let is_icon = matches!(placement.tint, Tint::Icon(_));
    let flags = placement.fit as i32 * 4 + i32::from(placement.dither) * 2 + i32::from(is_icon);
    [flags, placement.radius.min(4096).into()]
}

impl BakedPicture {
    pub fn find(archive: Archive, file: u32) -> Option<Self> {
        let mut drawings = archive.find(RecordKey::Picture(file))?;
        let size = [drawings.bytes()?, drawings.bytes()?].map(f64::from_le_bytes);
        let is_sound = size.iter().all(|side| side.is_finite() && *side > 0.0);
        is_sound.then_some(Self { size, drawings })
    }

    /// The drawing that suits a placement best, and whether it is the one that was asked for.
    fn nearest(&self, placement: Placement, tint: Color) -> Option<(BakedDrawing, bool)> {
        let (mut rest, mut best) = (self.drawings, None);
        while let Some(drawing) = BakedDrawing::read(&mut rest) {
            let [width, height] = drawing.size;
            let spare = [
                i32::from(placement.width) - width,
                i32::from(placement.height) - height,
            ];
            let is_off_color = drawing.coloring == Coloring::Single as i32 && drawing.tint != tint;
            let distance = i32::from(spare[0].min(spare[1]) < 0) << 24
                | (spare[0].abs() + spare[1].abs()) << 2
                | i32::from(drawing.description != describe(placement)) << 1
                | i32::from(is_off_color);
            if best.as_ref().is_none_or(|(_, least)| distance < *least) {
                best = Some((drawing, distance));
            }
        }
        best.map(|(drawing, distance)| (drawing, distance == 0))
    }
}

impl PictureFile for BakedPicture {
    fn size(&self) -> [f64; 2] {
        self.size
    }

    fn draw(
        &self,
        placement: Placement,
        add: &mut dyn FnMut(Rect, Shape),
    ) -> Result<(), ValueError> {
        let Placement { width, height, .. } = placement;
        let (Tint::Icon(tint) | Tint::Current(tint)) = placement.tint;
        let mut draw = || {
            let (drawing, is_exact) = self.nearest(placement, tint)?;
            let recolor = |color: Color| match (Color { a: 255, ..color }) {
                TINTED if drawing.coloring == Coloring::Tinted as i32 => tinted(tint, color.a),
                _ => color,
            };
            let dx = (i32::from(width) - drawing.size[0]) / 2;
            let dy = (i32::from(height) - drawing.size[1]) / 2;
            let whole = Rect::new(0, 0, drawing.size[0], drawing.size[1]);
            let mut shapes = drawing.shapes;
            while !shapes.rest.is_empty() {
                let (rect, shape) = shape(&mut shapes, &recolor)?;
                whole.covers(rect).then_some(())?;
                if !matches!(
                    shape,
                    Shape::Path(Path {
                        fill: None,
                        stroke: None,
                        ..
                    })
                ) {
                    add(rect.translate(dx, dy), shape);
                }
            }
            is_exact.then_some(())
        };
        if width == 0 || height == 0 || draw().is_some() {
            return Ok(());
        }
        Err(not_compiled(format_args!(
            "this picture at {width}x{height} in this colour"
        )))
    }
}

impl BakedDrawing {
    fn read(record: &mut RecordReader) -> Option<Self> {
        let [width, height, flags, radius, coloring] = record.pixels()?;
        let is_sound = [width, height].iter().all(|side| (1..=1024).contains(side));
        is_sound.then_some(Self {
            size: [width, height],
            description: [flags, radius],
            coloring,
            tint: color(record)?,
            shapes: record.link()?,
        })
    }
}

/// A box, then 0 and a picture, or 1 and a path with its paint.
fn shape(record: &mut RecordReader, recolor: &dyn Fn(Color) -> Color) -> Option<(Rect, Shape)> {
    let [x, y, width, height, kind] = record.pixels()?;
    let (rect, content) = (Rect::new(x, y, width, height), record.link()?.rest);
    if kind == 0 {
        let picture = Picture::unpack(content, recolor)?;
        let size = [picture.width(), picture.height()].map(i32::from);
        return (size == [width, height]).then_some((rect, Shape::Picture(picture)));
    }
    let visible = |color: Color| Some(recolor(color)).filter(|color| color.a > 0);
    let (fill, line) = (visible(color(record)?), visible(color(record)?));
    let width = f32::from_le_bytes(record.bytes()?);
    let path = Path {
        segments: Segments::Prepared(content),
        fill,
        rule: FillRule::default(),
        stroke: line.map(|color| Stroke { width, color }),
    };
    (0.0..=2048.0)
        .contains(&width)
        .then_some((rect, Shape::Path(path)))
}

fn color(record: &mut RecordReader) -> Option<Color> {
    let [r, g, b, a] = record.bytes()?;
    Some(Color { r, g, b, a })
}
