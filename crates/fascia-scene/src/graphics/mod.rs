//! Pictures, shapes, charts, meters, barcodes, QR codes and host-rendered text.
//!
//! Each widget has a file or a folder. `media` supplies their pictures and glyphs: drawn on demand on a PC,
//! and read from the compiled layout in firmware.

mod barcode;
mod canvas;
mod chart;
mod draw_target;
mod image;
mod media;
mod meter;
mod qr;
mod shapes;

use fascia_display::{Color, Rect, Shape, Stroke};
use fascia_doc::{Prop, Value, ValueError, convert};
use fascia_graphics::{Outline, PathStyle};
use fascia_portable::prelude::*;

pub(crate) use barcode::BarcodeWidget;
pub use canvas::Canvas;
pub(crate) use chart::Chart;
pub use draw_target::PixelTarget;
pub(crate) use image::Image;
#[cfg(feature = "std")]
pub use media::bake::{Baked, bake};
#[cfg(feature = "pictures")]
pub use media::supplied::decode_picture;
pub(crate) use media::{Assets, FontVariant, HostFont, PieceExtent, not_compiled};
pub(crate) use meter::Meter;
pub(crate) use qr::Qr;
pub(crate) use shapes::{CircleWidget, LineWidget, PathWidget};

use crate::layout::{Length, Space};
use crate::widgets::{Context, Painter, PropertyReader, centered};

/// Nothing is drawn larger than this many pixels a side, which is twice the largest panel.
pub(crate) const LONGEST_SIDE: i32 = 1024;
/// The display list takes no edge that lies farther from the screen's corner.
pub(crate) const REACH: i32 = 8000;

/// The size of something that keeps its proportions.
struct Proportions {
    natural: [f64; 2],
    /// Whether the layout gives its width, and its height.
    given: [bool; 2],
    /// Whether it grows beyond its own size with its box, which a parent may merely stretch.
    fills: bool,
}

impl Proportions {
    fn new(natural: [f64; 2], context: &Context) -> Self {
        let layout = &context.style.layout;
        let given = layout.size.map(|side| side != Length::Auto);
        let fills = given.contains(&true) || layout.grow.is_some_and(|grow| grow > 0.0);
        Self {
            natural,
            given,
            fills,
        }
    }

    /// One side that is given decides the other. With none, it has its own size, or if it
    /// `shrinks`, as much of that as there is room for.
    fn measure(&self, space: Space, shrinks: bool) -> (i32, i32) {
        let [width, height] = self.natural;
        let scale = match (
            space.width.filter(|_| self.given[0]),
            space.height.filter(|_| self.given[1]),
        ) {
            (Some(given), _) => f64::from(given) / width,
            (_, Some(given)) => f64::from(given) / height,
            _ if shrinks => (f64::from(space.max_width) / width)
                .min(f64::from(space.max_height) / height)
                .min(1.0),
            _ => 1.0,
        };
        let side = |natural: f64| ((natural * scale).round() as i32).min(LONGEST_SIDE);
        (side(width), side(height))
    }

    /// Where it is drawn in `content`.
    fn within(&self, content: Rect) -> Rect {
        let most = |axis: usize| match self.fills {
            false => (self.natural[axis].round() as i32).min(LONGEST_SIDE),
            true => LONGEST_SIDE,
        };
        centered(
            content,
            content.width.min(most(0)),
            content.height.min(most(1)),
        )
    }
}

/// Keeps a node's content from shrinking below this width and height.
fn at_least(context: &mut Context, content: [i32; 2]) {
    let [top, right, bottom, left] = context.style.padding();
    let layout = &mut context.style.layout;
    for (axis, padding) in [left + right, top + bottom].into_iter().enumerate() {
        let needed = (content[axis] + padding + 2 * layout.border) as f32;
        layout.min[axis] = Length::Pixels(layout.min[axis].pixels(0.0).unwrap_or(0.0).max(needed));
    }
}

/// The items of a list of zones or limits. One that is wrong is reported and left out.
fn records<T>(
    reader: &mut PropertyReader,
    prop: Prop,
    read: impl Fn(&Value) -> Result<T, ValueError>,
) -> Vec<T> {
    const MOST: usize = 32;
    let list = reader.convert(prop, |list| match convert::list(list)? {
        list if list.len() > MOST => Err(ValueError::new(format!(
            "`{}` takes at most {MOST} items",
            prop.name()
        ))),
        list => Ok(Vec::from_iter(list.iter().map(&read))),
    });
    let items = list.into_iter().flatten();
    items
        .filter_map(|item| item.map_err(|error| reader.report(prop, error)).ok())
        .collect()
}

/// The width and height of a box, as far as anything is drawn.
fn sides(rect: Rect) -> (u16, u16) {
    let side = |pixels: i32| pixels.clamp(0, LONGEST_SIDE) as u16;
    (side(rect.width), side(rect.height))
}

impl Painter {
    /// Adds the paths of an outline that is counted from the corner of `within`, and cut off there.
    pub(crate) fn outline(
        &mut self,
        part: u16,
        first_piece: u32,
        within: Rect,
        outline: &Outline,
        style: PathStyle,
    ) {
        let (width, height) = sides(within);
        for (piece, (rect, path)) in (first_piece..).zip(outline.paths(style, width, height)) {
            self.add_piece(
                part,
                piece,
                rect.translate(within.x, within.y),
                Shape::Path(path),
            );
        }
    }
}

/// The style of a line.
pub(crate) fn stroked(width: f32, color: Color) -> PathStyle {
    PathStyle {
        stroke: Some(Stroke { width, color }),
        ..PathStyle::default()
    }
}

/// The style of an area without a line round it.
pub(crate) fn filled(fill: Option<Color>) -> PathStyle {
    PathStyle {
        fill,
        ..PathStyle::default()
    }
}
