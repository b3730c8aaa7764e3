//! SVG files.
//!
//! 1. `limits` refuses what would take long, before and after each step that expands the file.
//! 2. `cascade` works out its CSS, and usvg reads the result with the `resources` that it may use.
//! 3. A drawing of plain `paths` stays paths, which a panel can draw. resvg renders any other.

mod cascade;
mod css;
mod limits;
mod paths;
mod resources;
mod values;

use std::borrow::Cow;

use fascia_display::{Color, Picture, Rect, Shape};
use resvg::{tiny_skia, usvg};

use super::{Decoded, Placement, Tint, rounded, tinted};
use crate::Error;
use paths::SvgShapes;

/// Stands for `currentColor` until the layout gives one.
const CURRENT: Color = Color::rgb(1, 2, 3);
const CURRENT_TEXT: &str = "#010203";
const ANIMATED: &str = "it is animated, and shows as it is before that starts";
/// The most pixels that rendering may paint. A drawing that needs more is rendered smaller and
/// then enlarged, which none within the limits is at the size of a panel.
const MOST_PAINTED: f32 = 620e6;

/// An SVG file.
pub(super) struct Drawing {
    size: [f64; 2],
    /// The document without CSS.
    text: String,
    /// The `color` of its root, which only an icon takes from the layout instead.
    color: Option<Color>,
    paths: Option<SvgShapes>,
    /// How many times it paints its own area.
    coats: f32,
    warnings: Warnings,
}

/// What a file asks for and does not get, each once.
#[derive(Default)]
struct Warnings(Vec<String>);

impl Drawing {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let (mut drawing, tree) = Self::read(bytes, 0, None)?;
        drawing.paths = SvgShapes::of(&tree);
        drawing.coats = match limits::coats(&tree) {
            Err(error) if drawing.paths.is_none() => return Err(error),
            coats => coats.unwrap_or(1.0),
        };
        if !shows_anything(tree.root()) && drawing.warnings.0.is_empty() {
            drawing.warnings.add("nothing in it is visible");
        }
        Ok(drawing)
    }

    /// Reads a file that lies inside `nesting` others, with `current` for `currentColor`.
    fn read(
        bytes: &[u8],
        nesting: usize,
        current: Option<&str>,
    ) -> Result<(Self, usvg::Tree), Error> {
        let text = decoded(&bytes[..bytes.len().min(limits::MAX_BYTES)]);
        let text = text.trim_start_matches('\u{feff}').trim_start();
        if !text.starts_with('<') {
            return Err(Error::NotAPicture);
        }
        Error::limit(bytes.len(), limits::MAX_BYTES, "bytes")?;
        let mut warnings = Warnings::default();
        let cascade::PlainSvg { mut text, color } =
            cascade::flatten(&limits::parse(text)?, &mut warnings)?;
        if let Some(current) = current {
            text = text.replacen(CURRENT_TEXT, color.as_deref().unwrap_or(current), 1);
        }
        let tree = resources::tree(&limits::parse(&text)?, nesting, &mut warnings)?;
        let color = color.and_then(|color| color.parse::<svgtypes::Color>().ok());
        let drawing = Self {
            size: [tree.size().width(), tree.size().height()].map(f64::from),
            text,
            color: color.map(|color| Color {
                r: color.red,
                g: color.green,
                b: color.blue,
                a: color.alpha,
            }),
            paths: None,
            coats: 0.0,
            warnings,
        };
        Ok((drawing, tree))
    }

    /// The part `shown` of the drawing under `transform`, as pixels.
    fn render(
        &self,
        placement: Placement,
        transform: kurbo::Affine,
        shown: Rect,
    ) -> Option<Picture> {
        let (Tint::Icon(tint) | Tint::Current(tint)) = placement.tint;
        let is_stencil =
            matches!(placement.tint, Tint::Icon(_)) && !self.text.contains("currentColor");
        let Color { r, g, b, a } = tint;
        let text = self
            .text
            .replacen(CURRENT_TEXT, &format!("#{r:02x}{g:02x}{b:02x}{a:02x}"), 1);
        let tree =
            resources::tree(&limits::parse(&text).ok()?, 0, &mut Warnings::default()).ok()?;
        // Filters and patterns cover the whole drawing, also where that is cut off.
        let whole = (transform.determinant() * self.size[0] * self.size[1]) as f32;
        let coarseness = (self.coats * whole / MOST_PAINTED)
            .sqrt()
            .ceil()
            .clamp(1.0, 1e6) as u32;
        let [width, height] =
            [shown.width, shown.height].map(|side| (side as u32).div_ceil(coarseness));
        let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
        let corner = kurbo::Affine::translate((-f64::from(shown.x), -f64::from(shown.y)));
        let transform = (corner * transform).then_scale(1.0 / f64::from(coarseness));
        let [sx, ky, kx, sy, tx, ty] = transform.as_coeffs().map(|number| number as f32);
        let transform = tiny_skia::Transform::from_row(sx, ky, kx, sy, tx, ty);
        guarded(|| resvg::render(&tree, transform, &mut pixmap.as_mut())).ok()?;
        Some(rounded(shown, placement, |x, y| {
            let pixel = pixmap
                .pixel(x / coarseness, y / coarseness)
                .map(|pixel| pixel.demultiply());
            let color = pixel.map_or(Color::default(), |pixel| Color {
                r: pixel.red(),
                g: pixel.green(),
                b: pixel.blue(),
                a: pixel.alpha(),
            });
            if is_stencil {
                tinted(tint, color.a)
            } else {
                color
            }
        }))
    }
}

impl Decoded for Drawing {
    fn size(&self) -> [f64; 2] {
        self.size
    }

    fn memory(&self) -> usize {
        self.text.len() + self.paths.as_ref().map_or(0, SvgShapes::memory)
    }

    fn warnings(&self) -> &[String] {
        &self.warnings.0
    }

    fn shapes(&self, mut placement: Placement) -> Vec<(Rect, Shape)> {
        if let (Tint::Current(current), Some(own)) = (&mut placement.tint, self.color) {
            *current = own;
        }
        let room = kurbo::Rect::new(0.0, 0.0, placement.width.into(), placement.height.into());
        let page = kurbo::Rect::new(0.0, 0.0, self.size[0], self.size[1]);
        let transform = placement
            .fit
            .transform([0.0, 0.0, page.x1, page.y1], [0.0, 0.0, room.x1, room.y1]);
        let paths = self.paths.as_ref().filter(|_| placement.radius == 0);
        if let Some(shapes) = paths.and_then(|paths| paths.shapes(placement.tint, transform, room))
        {
            return shapes;
        }
        let shown = transform
            .transform_rect_bbox(page)
            .inset(-0.01)
            .expand()
            .intersect(room);
        let shown = Rect::from_edges(
            shown.x0 as i32,
            shown.y0 as i32,
            shown.x1 as i32,
            shown.y1 as i32,
        );
        Vec::from_iter(
            self.render(placement, transform, shown)
                .map(|picture| (shown, Shape::Picture(picture))),
        )
    }
}

impl Warnings {
    fn add(&mut self, warning: impl Into<String>) {
        const MOST: usize = 5;
        let warning = warning.into();
        if self.0.len() < MOST && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }
}

/// resvg asserts much about its numbers, and no file may end the program.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    outcome.map_err(|_| Error::Damaged("its shapes cannot be worked out".into()))
}

fn shows_anything(group: &usvg::Group) -> bool {
    !group.filters().is_empty()
        || group.children().iter().any(|node| match node {
            usvg::Node::Group(inner) => shows_anything(inner),
            usvg::Node::Path(path) => path.is_visible(),
            usvg::Node::Image(_) | usvg::Node::Text(_) => true,
        })
}

/// Text in UTF-8, in UTF-16 with a byte order mark, or else in Latin-1.
fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(
            bytes.as_chunks().0.iter().copied().map(unit),
        ))
    };
    match (bytes, str::from_utf8(bytes)) {
        ([0xFF, 0xFE, ..], _) => wide(u16::from_le_bytes).into(),
        ([0xFE, 0xFF, ..], _) => wide(u16::from_be_bytes).into(),
        (_, Ok(text)) => text.into(),
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

/// A part of a file as a message quotes it.
fn shortened(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(60).collect()
}
