//! Mixing the soft edges of pictures with the colour beneath them.
//!
//! Partial opacity takes two bytes a pixel and cannot be compressed. Mixed with its backdrop, an
//! icon in one colour is a compressed picture of fifteen, and about a tenth as long.

use fascia_display::{Color, DisplayList, Item, ItemId, Paint, Picture, Plate, Point, Rect, Shape};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, VecMap};

use crate::object::capabilities::draws;

/// What became of each item's picture, kept because finding out takes a pass over its pixels.
#[derive(Default)]
pub struct Flattener(VecMap<ItemId, Box<Flattened>>);

struct Flattened {
    source: Picture,
    /// The box round the pixels that mixing would change, within the picture.
    soft: Rect,
    /// That box on the screen.
    place: Rect,
    /// The items that were found beneath it.
    beneath: Vec<ItemId>,
    flat: Option<(FlatGround, Picture)>,
}

#[derive(Clone, Copy, PartialEq)]
struct FlatGround {
    color: Color,
    /// Whether the picture's clear pixels are filled with it too.
    fills: bool,
}

impl Flattener {
    /// Forgets the items that are not in `list`.
    pub fn retain(&mut self, list: &DisplayList) {
        if draws(Feature::Pictures) {
            self.0.retain(|&id, _| list.get(id).is_some());
        }
    }

    /// Adds to `changed` the items whose backdrop may have changed with them.
    pub fn add_dependants(&self, list: &DisplayList, changed: &mut Vec<ItemId>) {
        if self.0.is_empty() {
            return;
        }
        let rects: Vec<Rect> = (changed.iter())
            .map(|&id| list.get(id).map_or(Rect::default(), |item| item.rect))
            .collect();
        for (&id, entry) in self.0.iter() {
            let reaches = |(id, rect): (&ItemId, &Rect)| {
                rect.intersects(entry.place) || entry.beneath.contains(id)
            };
            if !entry.soft.is_empty() && changed.iter().zip(&rects).any(reaches) {
                changed.push(id);
            }
        }
    }

    /// An item's picture without partial opacity, if what lies beneath it is one colour. Without
    /// `holes`, its clear pixels are filled too, unless a button changes colour there.
    pub fn flatten(
        &mut self,
        list: &DisplayList,
        id: ItemId,
        source: &Picture,
        holes: bool,
    ) -> Option<Picture> {
        let item = list.get(id)?;
        let is_known = self.0.get(&id).is_some_and(|entry| entry.source == *source);
        if !is_known {
            self.0.insert(id, Box::new(Flattened::new(source, holes)));
        }
        let entry = self.0.get_mut(&id)?;
        entry.place = entry.soft.translate(item.rect.x, item.rect.y);
        // What slides or fades out ends unseen, and keeps the backdrop that it leaves.
        let is_seen = item.opacity > 0 && item.rect.intersects(list.screen());
        if !entry.soft.is_empty() && (is_seen || !is_known) {
            let backdrop = entry.backdrop(list, id, item, holes);
            if backdrop != entry.flat.as_ref().map(|(backdrop, _)| *backdrop) {
                entry.flat = backdrop.map(|it| (it, mix(source, it.color, it.fills)));
            }
        }
        entry.flat.as_ref().map(|(_, picture)| picture.clone())
    }
}

impl Flattened {
    fn new(source: &Picture, holes: bool) -> Self {
        let soft = soft_pixels(source, holes).map(|at| Rect::new(at.x, at.y, 1, 1));
        Self {
            source: source.clone(),
            soft: soft.fold(Rect::default(), Rect::union),
            place: Rect::default(),
            beneath: Vec::new(),
            flat: None,
        }
    }

    /// Looks down through the list until something opaque covers the picture's place.
    fn backdrop(
        &mut self,
        list: &DisplayList,
        id: ItemId,
        item: &Item,
        holes: bool,
    ) -> Option<FlatGround> {
        self.beneath.clear();
        let (mut layers, mut fills) = (Vec::new(), !holes);
        for (id, other) in list.beneath(id) {
            if !other.rect.intersects(self.place) {
                continue;
            }
            self.beneath.push(id);
            // A card and its picture fade as one, and the picture must stay the same meanwhile.
            let opacity = if other.opacity == item.opacity {
                100
            } else {
                u32::from(other.opacity.min(100))
            };
            let plate = match &other.shape {
                _ if opacity == 0 => continue,
                Shape::Area | Shape::Pad => continue,
                Shape::Plate(plate) => plate,
                Shape::Button(button) if button.label.trim().is_empty() => {
                    fills = false;
                    let is_on = button.latched == Some(true);
                    &(if is_on { &button.down } else { &button.up }).plate
                }
                _ => return None,
            };
            let is_plain = plate.fill.is_none() && plate.border.is_none();
            if !is_plain && !self.lies_within(plate, other.rect, item.rect, holes) {
                return None;
            }
            match plate.fill {
                None => {}
                Some(Paint::Solid(color)) => {
                    let a = (u32::from(color.a) * opacity / 100) as u8;
                    layers.push(Color { a, ..color });
                    if a == u8::MAX {
                        break;
                    }
                }
                Some(_) => return None,
            }
        }
        let color = (layers.iter()).rfold(list.background(), |beneath, layer| layer.over(beneath));
        Some(FlatGround { color, fills })
    }

    /// Whether all that mixing would change lies inside the border of a plate.
    fn lies_within(&self, plate: &Plate, rect: Rect, own: Rect, holes: bool) -> bool {
        let border = plate.border.map_or(0, |border| i32::from(border.width));
        let inner = rect.inset(border);
        let radius = i64::from((i32::from(plate.radius) - border).max(0));
        // Distances are doubled, as they run from the centre of a pixel.
        let is_inside = |x: i32, y: i32| {
            let beyond = |at: i32, from: i32, to: i32| {
                (2 * radius - 1 - 2 * i64::from((at - from).min(to - 1 - at))).max(0)
            };
            let dx = beyond(x, inner.x, inner.right());
            let dy = beyond(y, inner.y, inner.bottom());
            dx * dx + dy * dy <= 4 * radius * radius
        };
        let place = self.place;
        let (right, bottom) = (place.right() - 1, place.bottom() - 1);
        let corners = [
            (place.x, place.y),
            (place.x, bottom),
            (right, place.y),
            (right, bottom),
        ];
        inner.covers(place)
            && (corners.iter().all(|&(x, y)| is_inside(x, y))
                || soft_pixels(&self.source, holes).all(|at| is_inside(own.x + at.x, own.y + at.y)))
    }
}

/// A picture mixed with `beneath`. Opacity is rounded to the four bits that the panel would keep.
pub fn mix(source: &Picture, beneath: Color, fills: bool) -> Picture {
    source.map(|pixel| match ((u16::from(pixel.a) + 8) / 17 * 17) as u8 {
        0 if !fills => Color::default(),
        a => Color { a, ..pixel }.over(beneath),
    })
}

/// The pixels that are partly transparent, or without `holes` at all.
fn soft_pixels(picture: &Picture, holes: bool) -> impl Iterator<Item = Point> {
    let width = usize::from(picture.width());
    (picture.colors().enumerate())
        .filter(move |(_, pixel)| pixel.a < u8::MAX && (pixel.a > 0 || !holes))
        .map(move |(at, _)| Point::new((at % width) as i32, (at / width) as i32))
}
