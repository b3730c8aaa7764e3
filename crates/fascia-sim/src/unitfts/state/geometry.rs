//! Boxes, anchors and transforms. The origin is at the bottom left, and y runs up.

use fascia_panel::Font;
use tiny_skia::{Point, Transform};

use super::{Id, Object, ObjectKind, PanelState, TextStyle};
use crate::unitfts::UniTftsQuirks;
use crate::unitfts::syntax::{BREAK, character};

/// A pixel.
pub type Spot = (i32, i32);

/// No coordinate goes beyond this, so that sums of them cannot overflow.
const FAR: f32 = 16_000_000.0;

/// A box of whole pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Bounds {
    pub left: i32,
    pub bottom: i32,
    pub width: i32,
    pub height: i32,
}

impl Bounds {
    pub fn of_size(width: i32, height: i32) -> Self {
        Self {
            width,
            height,
            ..Self::default()
        }
    }

    /// The smallest box around some points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let (mut low, mut high) = ((FAR, FAR), (-FAR, -FAR));
        for Point { x, y } in points {
            low = (low.0.min(x).max(-FAR), low.1.min(y).max(-FAR));
            high = (high.0.max(x).min(FAR), high.1.max(y).min(FAR));
        }
        // The margin absorbs the error of sines and cosines.
        let [left, bottom] = [low.0, low.1].map(|edge| (edge + 0.01).floor() as i32);
        let [right, top] = [high.0, high.1].map(|edge| (edge - 0.01).ceil() as i32);
        Self {
            left,
            bottom,
            width: (right - left).max(0),
            height: (top - bottom).max(0),
        }
    }

    pub fn grown(self, (x, y): Spot) -> Self {
        Self {
            left: self.left - x,
            bottom: self.bottom - y,
            width: self.width + 2 * x,
            height: self.height + 2 * y,
        }
    }

    /// The point at these shares of its width and height.
    pub fn at(self, x: f32, y: f32) -> Point {
        Point::from_xy(
            self.left as f32 + self.width as f32 * x,
            self.bottom as f32 + self.height as f32 * y,
        )
    }

    pub fn corners(self, transform: Transform) -> [Point; 4] {
        let shares = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        let mut corners = shares.map(|(x, y)| self.at(x, y));
        transform.map_points(&mut corners);
        corners
    }

    pub fn contains(self, (x, y): Spot) -> bool {
        (self.left..self.left + self.width).contains(&x)
            && (self.bottom..self.bottom + self.height).contains(&y)
    }

    /// The pixel of an anchor from 1 to 9.
    pub fn anchor(self, anchor: u8, quirks: &UniTftsQuirks) -> Spot {
        let along = |size: i32, step: u8| match step {
            0 => 0,
            1 => (size - i32::from(quirks.middles_round_down)) / 2,
            _ => size - i32::from(!quirks.anchors_lie_beyond_edges),
        };
        (
            self.left + along(self.width, (anchor - 1) % 3),
            self.bottom + along(self.height, 2 - (anchor - 1) / 3),
        )
    }

    /// A box of this size with its anchor on `spot`.
    pub fn placed(size: Spot, spot: Spot, anchor: u8, quirks: &UniTftsQuirks) -> Self {
        let bounds = Self::of_size(size.0, size.1);
        let (x, y) = bounds.anchor(anchor, quirks);
        Self {
            left: spot.0 - x,
            bottom: spot.1 - y,
            ..bounds
        }
    }
}

/// The pixel that a pixel's centre lands in.
pub fn apply(transform: Transform, (x, y): Spot) -> Spot {
    let mut point = Point::from_xy(x as f32 + 0.5, y as f32 + 0.5);
    transform.map_point(&mut point);
    let [x, y] = [point.x, point.y].map(|value| value.clamp(-FAR, FAR).floor() as i32);
    (x, y)
}

impl PanelState {
    /// The box of an object's content, in its own coordinates.
    pub fn bounds(&self, object: &Object) -> Bounds {
        match &object.kind {
            ObjectKind::Shape(_, figure) => figure.bounds(),
            ObjectKind::Label(label) => match self.styles_of(object).text.get(&label.style) {
                Some(style) => self.text_bounds(style, &label.text),
                None => Bounds::default(),
            },
            ObjectKind::Picture(_, bounds) | ObjectKind::Area(bounds) => *bounds,
            ObjectKind::Bar(bar) => bar.bounds,
            ObjectKind::Button(button) => button.bounds,
            ObjectKind::Group(group) => group.bounds,
        }
    }

    /// The pixel of an anchor, in the object's own coordinates.
    pub fn anchor(&self, object: &Object, anchor: u8) -> Spot {
        if anchor == 0 {
            return object.free_anchor;
        }
        let bounds = self.bounds(object);
        let (x, y) = bounds.anchor(anchor % 10, self.quirks());
        let ObjectKind::Label(label) = &object.kind else {
            return (x, y);
        };
        let Some(style) = self.styles_of(object).text.get(&label.style) else {
            return (x, y);
        };
        let font = self.font(style);
        let first = bounds.height - i32::from(font.ascent);
        let last = i32::from(font.height - font.ascent);
        match anchor {
            11..=13 => (x, first),
            14..=16 => (x, (first + last) / 2),
            17..=19 => (x, last),
            _ => (x, y),
        }
    }

    /// From an object's coordinates to its parent's.
    pub fn transform(&self, object: &Object) -> Transform {
        let pivot = match object.anchor % 10 {
            0 => (0.5, 0.5),
            anchor => (
                f32::from((anchor - 1) % 3) / 2.0,
                1.0 - f32::from((anchor - 1) / 3) / 2.0,
            ),
        };
        let anchor = self.anchor(object, object.anchor);
        object.pose.transform(anchor, pivot)
    }

    /// From the coordinates of an object, or of the screen, to the screen's.
    pub fn to_screen(&self, id: Id) -> Transform {
        let steps = self.objects.lineage(id);
        steps.fold(Transform::identity(), |sum, (_, object)| {
            sum.post_concat(self.transform(object))
        })
    }

    /// A pixel of the screen in the coordinates of an object, or of the screen.
    pub fn localize(&self, id: Id, spot: Spot) -> Spot {
        apply(self.to_screen(id).invert().unwrap_or_default(), spot)
    }

    /// Runs a change to an object's anchor or bounds, and keeps its content where it was.
    pub fn in_place(&mut self, id: Id, change: impl FnOnce(&mut Object)) {
        let before = self.objects.find(id).map(|object| self.transform(object));
        let (Some(before), Ok(object)) = (before, self.edit(id)) else {
            return;
        };
        change(object);
        let anchor = self.objects.find(id).map(|o| self.anchor(o, o.anchor));
        if let (Some(anchor), Ok(object)) = (anchor, self.objects.get_mut(id)) {
            object.pose.position = apply(before, anchor);
        }
    }

    /// The corner that the positions of a group's children count from.
    pub fn origin(&self, parent: Id) -> Spot {
        let bounds = self.objects.find(parent).map(|group| self.bounds(group));
        bounds.map_or((0, 0), |bounds| (bounds.left, bounds.bottom))
    }

    pub fn font(&self, style: &TextStyle) -> &'static Font {
        &self.model.fonts()[style.font]
    }

    /// From one glyph to the next.
    pub fn advance(&self, style: &TextStyle, code: u16) -> i32 {
        let font = self.font(style);
        let width = |code| i32::from(self.quirks.advance(font, character(code)));
        let own = match code {
            0x20 => width(style.space.0) * style.space.1 / 100,
            _ => width(code),
        };
        own + i32::from(font.height) * style.letter_gap / 100
    }

    pub fn line_width(&self, style: &TextStyle, line: &[u16]) -> i32 {
        line.iter().map(|&code| self.advance(style, code)).sum()
    }

    /// From one line to the next.
    pub fn line_pitch(&self, style: &TextStyle) -> i32 {
        i32::from(self.font(style).height) * (100 + style.line_gap) / 100
    }

    pub fn text_bounds(&self, style: &TextStyle, text: &[u16]) -> Bounds {
        let lines = text.split(|&code| code == BREAK);
        let widths = lines.map(|line| self.line_width(style, line));
        let (count, width) = widths.fold((0, 0), |(count, most), w| (count + 1, most.max(w)));
        let line = i32::from(self.font(style).height);
        let extra = i32::from(self.quirks().taller_lines) * line / 8;
        let height = line + extra + (count - 1) * self.line_pitch(style);
        Bounds::of_size(width, height)
    }
}
