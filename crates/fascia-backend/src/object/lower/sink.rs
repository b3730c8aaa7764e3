//! Collecting the parts of one item, and those of boxes and texts.

use fascia_display::{
    Align, Color, DisplayList, FontId, Item, Motion, Paint, Picture, Plate, Point, Rect, Track,
};
use fascia_panel::{Assumption, Metrics};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::Anchor;

use super::flatten::Flattener;
use super::part::{Appearance, Body, ObjectPart, Owner, WantedPart};
use super::style::{ColorDepth, Draw, ObjectStyle};
use crate::object::capabilities::Capabilities;

/// The most characters in a string, which is more than fit across any screen.
const LONGEST_TEXT: usize = 200;
/// The thickest frame that is drawn as frames of one pixel, where only those are trusted.
const MOST_HAIRLINES: u16 = 16;

/// Collects the parts of one item. It takes the display list's coordinates.
pub struct Sink<'a, 'b> {
    pub depth: ColorDepth,
    pub metrics: &'b Metrics,
    pub capabilities: &'b Capabilities,
    pub item: &'a Item,
    pub list: &'a DisplayList,
    pub flattener: &'b mut Flattener,
    pub owner: Owner,
    pub parts: &'b mut Vec<WantedPart<'a>>,
}

impl Sink<'_, '_> {
    /// An object that is placed by the bottom left pixel of its box.
    pub fn boxed(&mut self, rect: Rect, body: Body, style: ObjectStyle) -> &mut ObjectPart {
        self.push(Point::new(rect.x, rect.bottom() - 1), rect, body, style)
    }

    /// The item's picture mixed with the colour beneath it, if that is of use and one colour.
    pub fn flatten(&mut self, picture: &Picture) -> Option<Picture> {
        let holes = self.capabilities.forms.holes;
        (self.flattener).flatten(self.list, self.owner.item, picture, holes)
    }

    pub fn picture(&mut self, rect: Rect, picture: Picture) {
        self.boxed(rect, Body::Picture(picture), ObjectStyle::None);
    }

    pub fn rectangle(&mut self, rect: Rect, radius: u16, ring: u16, draw: Draw) {
        let body = Body::Rectangle {
            size: size(rect),
            radius,
            ring,
        };
        self.boxed(rect, body, ObjectStyle::Shape(draw));
    }

    /// A line or polygon through `points`, which are relative to the corner of `rect`.
    pub fn figure(
        &mut self,
        rect: Rect,
        points: &[Point],
        body: fn(Box<[Point]>) -> Body,
        draw: Draw,
    ) {
        let Some(first) = points.first() else { return };
        let relative = points
            .iter()
            .map(|point| Point::new(point.x - first.x, first.y - point.y));
        let pixels = points
            .iter()
            .map(|point| Rect::new(rect.x + point.x, rect.y + point.y, 1, 1));
        let reach = draw.line.map_or(0, |line| i32::from(line.width) / 2) + 1;
        let bounds = pixels.fold(Rect::default(), Rect::union).inset(-reach);
        let at = rect.corner() + *first;
        self.push(
            at,
            bounds,
            body(relative.collect()),
            ObjectStyle::Shape(draw),
        );
    }

    pub fn push(
        &mut self,
        at: Point,
        mut bounds: Rect,
        body: Body,
        style: ObjectStyle,
    ) -> &mut ObjectPart {
        let motions: &[Motion] = if linked(Feature::Motion) && self.capabilities.animations {
            &self.item.motions
        } else {
            &[]
        };
        for motion in motions {
            if let Track::Offset(offset) = motion.track {
                bounds = bounds.union(bounds.translate(offset.x, offset.y));
            }
        }
        let part = ObjectPart {
            control: body.is_button(),
            look: Appearance {
                body,
                style,
                text: Box::default(),
            },
            at: Point::new(at.x, self.list.screen().height - 1 - at.y),
            opacity: self.item.opacity.min(100),
            value: 0,
            numerals: Box::default(),
            live: false,
            bounds,
        };
        // Parts are large, so their room grows by a quarter and is not doubled.
        if self.parts.len() == self.parts.capacity() {
            self.parts.reserve_exact(self.parts.len() / 4 + 1);
        }
        let wanted = self.parts.push_mut(WantedPart {
            owner: self.owner,
            item: self.item,
            motions,
            part,
        });
        self.owner.index += 1;
        &mut wanted.part
    }

    /// How far the panel's top and right anchors lie beyond an object's last pixel.
    pub fn overhang(&self) -> i32 {
        self.capabilities.is_reversed(Assumption::Anchors).into()
    }

    /// A paint that the panel shows as `paint`.
    pub fn paint(&self, paint: Option<Paint>) -> Option<Paint> {
        let is_reversed = self.capabilities.is_reversed(Assumption::GradientDirection);
        paint.map(|paint| match paint {
            Paint::Vertical(top, bottom) if is_reversed => Paint::Vertical(bottom, top),
            Paint::Horizontal(left, right) if is_reversed => Paint::Horizontal(right, left),
            paint => paint,
        })
    }

    pub fn plate(&mut self, rect: Rect, plate: &Plate) {
        if plate.fill.is_some() {
            let draw = self.depth.fill(self.paint(plate.fill));
            self.rectangle(rect, plate.radius, 0, draw);
        }
        self.border(rect, plate);
    }

    /// A frame of its own, since a style's line may lie on either side of the edge.
    pub fn border(&mut self, rect: Rect, plate: &Plate) {
        let Some(border) = plate.border else { return };
        let draw = self.depth.solid(border.color);
        if rect.inset(border.width.into()).is_empty() {
            self.rectangle(rect, plate.radius, 0, draw);
        } else if self.capabilities.thick_frames || border.width > MOST_HAIRLINES {
            self.rectangle(rect, plate.radius, border.width, draw);
        } else {
            for inset in 0..border.width {
                let radius = plate.radius.saturating_sub(inset);
                self.rectangle(rect.inset(inset.into()), radius, 1, draw);
            }
        }
    }

    pub fn text(
        &mut self,
        rect: Rect,
        text: &str,
        font: FontId,
        color: Color,
        align: Align,
    ) -> &mut ObjectPart {
        let (anchor, x, halves) = match align {
            Align::Left => (Anchor::BottomLeft, rect.x, 0),
            Align::Center => (Anchor::Bottom, rect.center().x, 1),
            Align::Right => (Anchor::BottomRight, rect.right() - 1 + self.overhang(), 2),
        };
        let text = shorten(text, halves);
        let at = Point::new(x, rect.bottom() - 1);
        let bounds = self.ink_bounds(at, &text, font, halves as i32);
        let style = ObjectStyle::Text(font, self.depth.ink(color));
        let part = self.push(at, bounds, Body::Text(anchor), style);
        part.look.text = text;
        part
    }

    /// The most that a text can cover if `halves` of its width lie to the left of `at`.
    pub fn ink_bounds(&self, at: Point, text: &str, font: FontId, halves: i32) -> Rect {
        let width = self.metrics.width(font, text) + self.metrics.slack(font, text);
        let height = i32::from(self.metrics.font(font).height);
        Rect::new(
            at.x - width * halves / 2 - 2,
            at.y + 1 - height,
            width + 4,
            height,
        )
    }
}

pub fn size(rect: Rect) -> [i32; 2] {
    [rect.width, rect.height]
}

/// Drops what lies far outside any screen: `halves` of it from the start, the rest from the end.
/// An empty text becomes a space, since the vendor's tools never place or set an empty one.
pub fn shorten(text: &str, halves: usize) -> Box<str> {
    let mut kept = if text.is_empty() { " " } else { text }.chars();
    if text.len() > LONGEST_TEXT {
        let excess = kept
            .clone()
            .fold(0_usize, |count, _| count + 1)
            .saturating_sub(LONGEST_TEXT);
        for index in 0..excess {
            if index < excess * halves / 2 {
                kept.next();
            } else {
                kept.next_back();
            }
        }
    }
    kept.as_str().into()
}
