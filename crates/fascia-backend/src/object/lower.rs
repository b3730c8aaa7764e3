//! From items to the objects that show them. The result depends on the item alone, never on what
//! was drawn before.

use fascia_display::{
    Align, Bar, Button, Color, Direction, DisplayList, FontId, Gauge, Item, ItemId, Paint, Plate,
    Point, Rect, Shape, Track,
};
use fascia_panel::Metrics;
use fascia_wire::unitfts::Anchor;

use super::part::{Body, Look, Owner, Part, Scale, Wanted};
use super::paths::Paths;
use super::series;
use super::style::{ButtonStyle, Draw, Palette, Style};

/// The most characters in a string, which is more than fit across any screen.
const LONGEST_TEXT: usize = 200;

pub struct Lowering {
    pub palette: Palette,
    metrics: Metrics,
    paths: Paths,
}

/// Collects the parts of one item. It takes the display list's coordinates.
pub struct Sink<'a, 'b> {
    pub palette: Palette,
    metrics: &'b Metrics,
    screen_height: i32,
    owner: Owner,
    item: &'a Item,
    parts: &'b mut Vec<Wanted<'a>>,
}

impl Lowering {
    pub fn new(metrics: Metrics) -> Self {
        Self {
            palette: Palette::EXACT,
            metrics,
            paths: Paths::default(),
        }
    }

    /// The parts of the whole list, from the bottom layer up.
    pub fn all<'a>(&mut self, list: &'a DisplayList) -> Vec<Wanted<'a>> {
        self.paths.retain(list);
        self.some(list, list.order())
    }

    /// The parts of these items.
    pub fn some<'a>(&mut self, list: &'a DisplayList, items: &[ItemId]) -> Vec<Wanted<'a>> {
        let mut parts = Vec::with_capacity(items.len());
        for (id, item) in items.iter().filter_map(|&id| Some((id, list.get(id)?))) {
            let mut sink = Sink {
                palette: self.palette,
                metrics: &self.metrics,
                screen_height: list.screen().height,
                owner: Owner { item: id, index: 0 },
                item,
                parts: &mut parts,
            };
            let rect = item.rect;
            match &item.shape {
                Shape::Plate(plate) => sink.plate(rect, plate),
                Shape::Text(text) => sink.text(rect, &text.text, text.font, text.color, text.align),
                Shape::Bar(bar) => sink.bar(rect, bar),
                Shape::Gauge(gauge) => sink.gauge(rect, gauge),
                Shape::Button(button) => sink.button(rect, button),
                Shape::Area | Shape::Pad => sink.area(rect),
                Shape::Picture(picture) if picture.pixels().is_empty() => {}
                Shape::Picture(picture) => {
                    _ = sink.boxed(rect, Body::Picture(picture.clone()), Style::None)
                }
                Shape::Path(path) => self.paths.lower(id, rect, path, &mut sink),
                Shape::Series(series) => series::lower(rect, series, &mut sink),
            }
        }
        parts
    }
}

impl Sink<'_, '_> {
    /// An object that is placed by the bottom left pixel of its box.
    pub fn boxed(&mut self, rect: Rect, body: Body, style: Style) -> &mut Part {
        self.push(Point::new(rect.x, rect.bottom() - 1), rect, body, style)
    }

    pub fn rectangle(&mut self, rect: Rect, radius: u16, ring: u16, draw: Draw) {
        let body = Body::Rectangle {
            size: size(rect),
            radius,
            ring,
        };
        self.boxed(rect, body, Style::Shape(draw));
    }

    /// A line or polygon through `points`, which are relative to the corner of `rect`.
    pub fn figure(
        &mut self,
        rect: Rect,
        points: &[Point],
        body: fn(Vec<Point>) -> Body,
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
        let at = Point::new(rect.x + first.x, rect.y + first.y);
        self.push(at, bounds, body(relative.collect()), Style::Shape(draw));
    }

    fn push(&mut self, at: Point, mut bounds: Rect, body: Body, style: Style) -> &mut Part {
        for motion in &self.item.motions {
            if let Track::Offset(offset) = motion.track {
                bounds = bounds.union(bounds.translate(offset.x, offset.y));
            }
        }
        let part = Part {
            look: Look {
                body,
                style,
                text: String::new(),
            },
            at: Point::new(at.x, self.screen_height - 1 - at.y),
            opacity: self.item.opacity.min(100),
            value: 0,
            scale: None,
            bounds,
        };
        let wanted = self.parts.push_mut(Wanted {
            owner: self.owner,
            item: self.item,
            part,
        });
        self.owner.index += 1;
        &mut wanted.part
    }

    fn plate(&mut self, rect: Rect, plate: &Plate) {
        if plate.fill.is_some() {
            self.rectangle(rect, plate.radius, 0, self.palette.fill(plate.fill));
        }
        self.border(rect, plate);
    }

    /// A frame of its own, since a style's line may lie on either side of the edge.
    fn border(&mut self, rect: Rect, plate: &Plate) {
        if let Some(border) = plate.border {
            let solid = rect.inset(border.width.into()).is_empty();
            let ring = if solid { 0 } else { border.width };
            self.rectangle(rect, plate.radius, ring, self.palette.solid(border.color));
        }
    }

    fn text(&mut self, rect: Rect, text: &str, font: FontId, color: Color, align: Align) {
        let (anchor, x, halves) = match align {
            Align::Left => (Anchor::BottomLeft, rect.x, 0),
            Align::Center => (Anchor::Bottom, rect.center().x, 1),
            Align::Right => (Anchor::BottomRight, rect.right() - 1, 2),
        };
        let text = shorten(text, halves);
        let at = Point::new(x, rect.bottom() - 1);
        let bounds = self.ink_bounds(at, &text, font, halves as i32);
        let style = Style::Text(font, self.palette.ink(color));
        self.push(at, bounds, Body::Text(anchor), style).look.text = text;
    }

    /// The most that a text can cover if `halves` of its width lie to the left of `at`.
    fn ink_bounds(&self, at: Point, text: &str, font: FontId, halves: i32) -> Rect {
        let width = self.metrics.width(font, text) + self.metrics.slack(font, text);
        let height = i32::from(self.metrics.font(font).height);
        Rect::new(
            at.x - width * halves / 2 - 2,
            at.y + 1 - height,
            width + 4,
            height,
        )
    }

    fn bar(&mut self, rect: Rect, bar: &Bar) {
        let upright = bar.direction == Direction::Up;
        // An upright bar is a level one, turned about the corner that ends at the bottom right.
        let (size, x) = if upright {
            ([rect.height, rect.width], rect.right() - 1)
        } else {
            (size(rect), rect.x)
        };
        let scale = Scale::new(bar.min, bar.max, size[0]);
        let body = Body::Bar {
            size,
            radius: bar.track.radius,
            steps: scale.steps,
            upright,
            live: bar.live,
        };
        let turn = |paint| match paint {
            Paint::Vertical(top, bottom) if upright => Paint::Horizontal(bottom, top),
            Paint::Horizontal(left, right) if upright => Paint::Vertical(left, right),
            paint => paint,
        };
        let draws =
            [Some(bar.fill), bar.track.fill].map(|paint| self.palette.fill(paint.map(turn)));
        let part = self.push(
            Point::new(x, rect.bottom() - 1),
            rect,
            body,
            Style::Bar(draws),
        );
        (part.value, part.scale) = (scale.step(bar.value), Some(scale));
        self.border(rect, &bar.track);
    }

    fn gauge(&mut self, rect: Rect, gauge: &Gauge) {
        let radius = (rect.width.min(rect.height) / 2).max(1);
        let scale = Scale::new(gauge.min, gauge.max, radius * 5);
        let thickness = gauge.thickness.clamp(1, radius as u16);
        let body = Body::Arc {
            radius,
            thickness,
            steps: scale.steps,
        };
        let style = Style::Bar([gauge.fill, gauge.track].map(|color| self.palette.solid(color)));
        // The arc's own box and that of its whole circle share the top left corner.
        let part = self.push(Point::new(rect.x, rect.y), rect.inset(-1), body, style);
        (part.value, part.scale) = (scale.step(gauge.value), Some(scale));
    }

    /// The manual promises replies only of buttons, so an area is a clear one.
    fn area(&mut self, rect: Rect) {
        let clear = Color {
            a: 0,
            ..Color::rgb(0, 0, 0)
        };
        let style = ButtonStyle {
            plates: [self.palette.solid(clear); 2],
            labels: [self.palette.ink(clear); 2],
            font: FontId(0),
            radius: 0,
        };
        self.boxed(
            rect,
            Body::Area { size: size(rect) },
            Style::Button(style.into()),
        );
    }

    fn button(&mut self, rect: Rect, button: &Button) {
        let on = button.latched == Some(true);
        let height = i32::from(self.metrics.font(button.font).height);
        let line = Rect {
            y: rect.y + (rect.height - height) / 2,
            height,
            ..rect
        };
        if !button.live {
            // A native button that is switched off would be greyed by the panel.
            let face = if on { &button.down } else { &button.up };
            self.plate(rect, &face.plate);
            if !button.label.is_empty() {
                self.text(line, &button.label, button.font, face.text, Align::Center);
            }
            return;
        }
        let faces = [&button.up, &button.down];
        let style = ButtonStyle {
            plates: faces.map(|face| self.palette.plate(&face.plate)),
            labels: faces.map(|face| self.palette.ink(face.text)),
            font: button.font,
            radius: button.up.plate.radius,
        };
        let label = shorten(&button.label, 1);
        let lines = style.plates.iter().filter_map(|plate| plate.line);
        let reach = lines.map(|line| i32::from(line.width)).max().unwrap_or(0);
        let foot = Point::new(rect.center().x, line.bottom() - 1);
        let ink = self.ink_bounds(foot, &label, button.font, 1).inset(-1);
        let body = Body::Button {
            size: size(rect),
            latching: button.latched.is_some(),
        };
        let at = Point::new(rect.x, rect.bottom() - 1);
        let part = self.push(
            at,
            rect.inset(-reach).union(ink),
            body,
            Style::Button(style.into()),
        );
        (part.value, part.look.text) = (on.into(), label);
    }
}

fn size(rect: Rect) -> [i32; 2] {
    [rect.width, rect.height]
}

/// Drops what lies far outside any screen: `halves` of it from the start, the rest from the end.
/// An empty text becomes a space, since the vendor's tools never place or set an empty one.
fn shorten(text: &str, halves: usize) -> String {
    if text.is_empty() {
        return " ".to_owned();
    }
    if text.len() <= LONGEST_TEXT {
        return text.to_owned();
    }
    let excess = text.chars().count().saturating_sub(LONGEST_TEXT);
    text.chars()
        .skip(excess * halves / 2)
        .take(LONGEST_TEXT)
        .collect()
}
