//! Cutting items off at the edges of a box, as no panel clips.

use fascia_display::{Align, Bar, Direction, Item, Picture, Rect, Shape, Text};
use fascia_panel::Metrics;
use fascia_portable::{Feature, linked};

use crate::widgets::{aligned, fitted};

/// Cuts `item` to `window`, and tells whether anything is left. A gauge, a path, a series and a
/// line of text in its height show whole or not at all.
pub(super) fn cut(item: &mut Item, window: Option<Rect>, metrics: &Metrics) -> bool {
    let Some(window) = window.filter(|_| linked(Feature::Clip)) else {
        return true;
    };
    let (whole, rest) = (item.rect, item.rect.intersection(window));
    if let Shape::Text(text) = &mut item.shape {
        return rest.height == whole.height && cut_text(text, &mut item.rect, window, metrics);
    }
    if rest == whole || rest.is_empty() {
        return rest == whole;
    }
    match &mut item.shape {
        Shape::Plate(plate) => *plate = fitted(*plate, rest),
        Shape::Button(button) => {
            for face in [&mut button.up, &mut button.down] {
                face.plate = fitted(face.plate, rest);
            }
            let height = metrics.font(button.font).height.into();
            if metrics.width(button.font, &button.label) > rest.width || rest.height < height {
                button.label.clear();
            }
        }
        Shape::Bar(bar) => cut_bar(bar, whole, rest),
        Shape::Picture(picture) if linked(Feature::Pictures) => {
            let (left, top) = ((rest.x - whole.x) as u16, (rest.y - whole.y) as u16);
            let pixel = |x, y| picture.pixel(left + x, top + y);
            *picture = Picture::from_fn(
                rest.width as u16,
                rest.height as u16,
                picture.dither(),
                pixel,
            );
        }
        Shape::Area | Shape::Pad => {}
        _ => return false,
    }
    item.rect = rest;
    true
}

/// Gives the bar the part of its scale that is left.
fn cut_bar(bar: &mut Bar, whole: Rect, rest: Rect) {
    let (start, length, full) = match bar.direction {
        Direction::Right => (rest.x - whole.x, rest.width, whole.width),
        Direction::Up => (whole.bottom() - rest.bottom(), rest.height, whole.height),
    };
    let value_at =
        |pixels: i32| bar.min + (bar.max - bar.min) * f64::from(pixels) / f64::from(full);
    let (min, max) = (value_at(start), value_at(start + length));
    if length < full && min < max {
        (bar.min, bar.max, bar.source) = (min, max, None);
        bar.value = bar.value.clamp(min, max);
    }
    bar.track = fitted(bar.track, rest);
}

/// Keeps the characters that lie inside. A number goes whole, as a part would read as another.
fn cut_text(text: &mut Text, rect: &mut Rect, window: Rect, metrics: &Metrics) -> bool {
    let width = |part: &str| metrics.width(text.font, part);
    let (line, full) = (text.text.as_str(), width(&text.text));
    let left = aligned(*rect, full, text.align).x;
    if window.x <= left && left + full <= window.right() {
        return true;
    }
    let is_numeric = |c: char| c.is_ascii_digit() || "+-.,:".contains(c);
    let is_edge =
        |&at: &usize| !(line[..at].ends_with(is_numeric) && line[at..].starts_with(is_numeric));
    let edges = line.char_indices().map(|(at, _)| at).chain([line.len()]);
    let placed = edges
        .filter(is_edge)
        .map(|at| (at, left + width(&line[..at])));
    let mut inside = placed.filter(|(_, x)| (window.x..=window.right()).contains(x));
    let (Some((start, x)), Some((end, right))) = (inside.next(), inside.next_back()) else {
        return false;
    };
    *rect = Rect::from_edges(x, rect.y, right.max(x + 1), rect.bottom());
    (text.text, text.align) = (line[start..end].into(), Align::Left);
    text.fields.clear();
    true
}
