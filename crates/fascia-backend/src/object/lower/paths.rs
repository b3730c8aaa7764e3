//! Vector shapes as lines and polygons or as a picture, whichever costs less.

use fascia_display::{Color, DisplayList, ItemId, Path, Picture, Point, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, VecMap};
use fascia_vector as vector;

use super::flatten::mix;
use super::part::Body;
use super::series::line;
use super::sink::Sink;
use super::style::Draw;
use crate::epg;
use crate::object::capabilities::{Capabilities, draws};

/// Curves in a smaller box than this are spoilt by corners on whole pixels.
const SMALLEST_CURVED: i32 = 40;
/// The most pixels that are ever rendered for one path.
const LARGEST_PICTURE: i32 = 1 << 20;
/// No picture takes fewer bytes than this.
const SMALLEST_PICTURE_COST: usize = 150;
/// The most pixels of a path in which half a pixel matters.
const FINE: i32 = 48 * 48;

/// The form chosen for each path, kept because choosing takes a rendering.
#[derive(Default)]
pub struct PathForms(VecMap<ItemId, Box<PathForm>>);

struct PathForm {
    path: Path,
    size: [i32; 2],
    polygons: Vec<Vec<Point>>,
    outlines: Vec<Vec<Point>>,
    /// The picture to show in their place, where it can be flattened.
    picture: Option<Picture>,
    /// Whether the picture is better even where it cannot.
    is_always_picture: bool,
}

impl PathForms {
    /// Forgets the paths that are not in `list`.
    pub fn retain(&mut self, list: &DisplayList) {
        if draws(Feature::Paths) {
            self.0.retain(|&id, _| list.get(id).is_some());
        }
    }

    pub fn lower(&mut self, id: ItemId, rect: Rect, path: &Path, sink: &mut Sink) {
        let size = [rect.width, rect.height];
        if !self
            .0
            .get(&id)
            .is_some_and(|known| known.size == size && known.path == *path)
        {
            self.0
                .insert(id, Box::new(choose(path, rect, sink.capabilities)));
        }
        let PathForm {
            polygons,
            outlines,
            picture,
            is_always_picture,
            ..
        } = &*self.0[&id];
        if let Some(picture) = picture {
            let flat = sink.flatten(picture);
            if let Some(picture) = flat.or_else(|| is_always_picture.then(|| picture.clone())) {
                return sink.picture(rect, picture);
            }
        }
        if let Some(color) = path.fill {
            // A thin line round each polygon closes the seams between smoothed edges.
            let seams = sink
                .depth
                .stroke(color, 1)
                .line
                .filter(|_| color.a == u8::MAX);
            let draw = Draw {
                line: seams,
                ..sink.depth.solid(color)
            };
            for corners in polygons {
                sink.figure(rect, corners, Body::Polygon, draw);
            }
        }
        if let Some(stroke) = path.line() {
            let draw = sink
                .depth
                .stroke(stroke.color, (stroke.width.round() as u16).max(1));
            for points in outlines {
                line(rect, points, draw, sink);
            }
        }
    }
}

fn choose(path: &Path, rect: Rect, capabilities: &Capabilities) -> PathForm {
    let polygons = path
        .fill
        .map(|_| vector::polygons(path))
        .unwrap_or_default();
    let outlines = path
        .line()
        .map(|_| vector::outlines(path))
        .unwrap_or_default();
    let faithful = path
        .fill
        .is_none_or(|fill| polygons.len() == 1 || polygons.len() > 1 && fill.a == u8::MAX)
        && path
            .line()
            .is_none_or(|stroke| (stroke.width - stroke.width.round().max(1.0)).abs() <= 0.25)
        && (rect.width.max(rect.height) >= SMALLEST_CURVED || !vector::is_curved(path));
    let faithful = faithful && (capabilities.fine_lines || rect.width * rect.height > FINE);
    // A needle moves, and a picture of it would have to be sent each time.
    let is_needle = vector::is_needle(path);
    let figures = polygons.iter().chain(&outlines);
    let cost: usize = figures.map(|points| 10 + 8 * points.len()).sum();
    let mut choice = PathForm {
        path: path.clone(),
        size: [rect.width, rect.height],
        polygons,
        outlines,
        picture: None,
        is_always_picture: false,
    };
    let is_cheap = is_needle || faithful && cost <= SMALLEST_PICTURE_COST;
    if is_cheap || rect.width * rect.height > LARGEST_PICTURE {
        return choice;
    }
    let picture = vector::rasterize(path, rect.width as u16, rect.height as u16, true);
    let length = |picture: &Picture| 20 + epg::portable_length(picture, capabilities.forms);
    choice.is_always_picture = !faithful || length(&picture) < cost;
    // Shapes can be given another colour and take little memory, so a picture must be well shorter.
    let ink = path.fill.or(path.line().map(|stroke| stroke.color));
    let contrast = match ink.is_some_and(|ink| ink.luma() < 128) {
        true => Color::WHITE,
        false => Color::BLACK,
    };
    // A PC compresses it by about another sixth.
    let pays = || 5 * length(&mix(&picture, contrast, !capabilities.forms.holes)) < 4 * cost;
    if choice.is_always_picture {
        (choice.polygons, choice.outlines) = (Vec::new(), Vec::new());
    }
    if choice.is_always_picture || pays() {
        choice.picture = Some(picture);
    }
    choice
}
