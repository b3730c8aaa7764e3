//! Drawing from a closure, and painting pixels.

use fascia_display::{Picture, Point, Rect, Shape};
use fascia_portable::MaybeSend;

use super::REACH;
use crate::layout::Space;
use crate::widget::{Painter, Widget};

/// The width and height of a canvas that is given none.
const SIDE: i32 = 64;

/// A widget that is only a closure which paints, for a drawing that is needed once.
///
/// The layout declares it like any [`Widget`], as in `widgets: {"Level": Widget(properties:
/// {"tilt": Number})}`. The outer closure reads what the drawing depends on, and runs again when
/// that changes.
///
/// ```
/// # use fascia_scene::widget::{Canvas, Rect};
/// # fn register(app: &mut fascia_scene::Scene) -> Result<(), fascia_doc::ValueError> {
/// app.register("Level", |context| {
///     let (tilt, color) = (context.number("tilt").unwrap_or(0.0), context.text_color());
///     Canvas::new(move |painter| {
///         let (tube, middle) = (painter.content, painter.content.center());
///         painter.border(tube, 8, 1, color);
///         let shift = tilt.clamp(-40.0, 40.0) as i32;
///         painter.fill(Rect::new(middle.x - 6 + shift, middle.y - 6, 12, 12), 6, color);
///     })
///     .with_size(100, 16)
/// })?;
/// # Ok(())
/// # }
/// ```
pub struct Canvas<F> {
    paint: F,
    size: (i32, i32),
}

impl<F: Fn(&mut Painter)> Canvas<F> {
    /// A canvas that `paint` fills whenever it has to be painted.
    pub fn new(paint: F) -> Self {
        Self {
            paint,
            size: (SIDE, SIDE),
        }
    }

    /// Its size where the layout leaves that open and has room, in place of 64 by 64.
    #[must_use]
    pub fn with_size(self, width: u16, height: u16) -> Self {
        Self {
            size: (width.into(), height.into()),
            ..self
        }
    }
}

impl<F: Fn(&mut Painter) + MaybeSend> Widget for Canvas<F> {
    fn measure(&self, space: Space) -> (i32, i32) {
        let (width, height) = self.size;
        (width.min(space.max_width), height.min(space.max_height))
    }

    fn paint(&self, painter: &mut Painter) {
        (self.paint)(painter);
    }
}

impl Painter {
    /// A picture at its own size, with its top left corner at `corner`.
    pub fn picture(&mut self, corner: Point, picture: &Picture) {
        if let Some(part) = self.next_part() {
            self.add_picture(part, 0, corner, picture.clone());
        }
    }

    pub(super) fn add_picture(&mut self, part: u16, piece: u32, corner: Point, picture: Picture) {
        let (width, height) = (picture.width().into(), picture.height().into());
        let fits = |start: i32, length: i32| (-REACH..=REACH - length).contains(&start);
        if fits(corner.x, width) && fits(corner.y, height) {
            let rect = Rect::new(corner.x, corner.y, width, height);
            self.add_piece(part, piece, rect, Shape::Picture(picture));
        }
    }
}
