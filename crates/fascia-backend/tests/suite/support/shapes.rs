//! Random items, and random changes to one item.

use fascia_display::{
    Align, Bar, Border, Button, Color, Direction, Face, Field, FillRule, FontId, Gauge, Item,
    Paint, Path, Picture, Plate, Point, Rect, Segment, Series, SeriesKind, Shape, SourceId, Stroke,
    Text,
};
use fascia_panel::Metrics;
use fastrand::Rng;

use super::Features;

const WORDS: [&str; 10] = [
    "OK",
    "Pump on",
    "Door",
    "50%",
    "a|b",
    "C:\\x",
    "it's \"so\"",
    "#ODI0;",
    "~@&",
    "Größe °C",
];

/// Makes items that keep the rules of the display list.
pub struct Shapes {
    random: Rng,
    metrics: Metrics,
    screen: Rect,
    features: Features,
    /// The state that texts and bars show, by source.
    values: [f64; 4],
}

impl Shapes {
    pub fn new(random: Rng, metrics: Metrics, screen: Rect, features: Features) -> Self {
        Self {
            random,
            metrics,
            screen,
            features,
            values: [38.0, 61.5, 0.02, 3712.0],
        }
    }

    pub fn item(&mut self) -> Item {
        let mut rect = self.rect();
        let source = SourceId(self.random.u64(..4));
        let touch = self.features.touch;
        let shape = match self.random.u8(..16) {
            0..=2 => Shape::Plate(self.plate(rect)),
            3 | 4 => Shape::Bar(Bar {
                value: 0.0,
                min: [0.0, -40.0, 0.125][self.random.usize(..3)],
                max: [100.0, 5000.0, 1e9][self.random.usize(..3)],
                direction: [Direction::Right, Direction::Up][usize::from(rect.height > rect.width)],
                fill: self.paint(),
                track: self.plate(rect),
                source: self.random.bool().then_some(source),
                live: touch && self.random.u8(..3) == 0,
            }),
            5 => {
                rect.width = rect.width.min(rect.height).max(12);
                rect.height = rect.width;
                Shape::Gauge(Gauge {
                    value: 0.0,
                    min: 0.0,
                    max: 100.0,
                    thickness: self.random.u16(1..5),
                    fill: self.color(),
                    track: self.color(),
                    source: Some(source),
                })
            }
            6 | 7 => {
                let font = self.font();
                let radius = self.plate(rect).radius;
                let [up, down] = [(); 2].map(|()| Face {
                    plate: Plate {
                        radius,
                        ..self.plate(rect)
                    },
                    text: self.color(),
                });
                Shape::Button(Button {
                    label: if self.random.u8(..5) == 0 {
                        String::new()
                    } else {
                        self.word(font)
                    },
                    font,
                    up,
                    down,
                    latched: (self.random.u8(..3) == 0).then(|| self.random.bool()),
                    pressed: false,
                    live: touch && self.random.u8(..4) != 0,
                })
            }
            8 if touch => Shape::Area,
            9 if self.features.graphics => {
                let picture = self.picture();
                (rect.width, rect.height) = (picture.width().into(), picture.height().into());
                Shape::Picture(picture)
            }
            10 if self.features.graphics && rect.width.min(rect.height) > 8 => {
                Shape::Path(self.path(rect))
            }
            11 if self.features.graphics && rect.width.min(rect.height) > 8 => {
                Shape::Series(Series {
                    kind: [
                        SeriesKind::Line { thickness: 1 },
                        SeriesKind::Line { thickness: 2 },
                        SeriesKind::Bars { width: 2 },
                    ][self.random.usize(..3)],
                    points: (0..(rect.width / 3 - 1).min(24))
                        .map(|index| Point::new(1 + 3 * index, self.random.i32(1..rect.height - 1)))
                        .collect(),
                    color: self.color(),
                })
            }
            _ => {
                let font = self.font();
                rect.height = self.metrics.font(font).height.into();
                let fields = (0..self.random.u64(..3)).map(|index| Field {
                    range: 0..0,
                    source: SourceId((source.0 + index) % 4),
                    number: None,
                });
                Shape::Text(Text {
                    fields: fields.collect(),
                    text: String::new(),
                    font,
                    color: self.color(),
                    align: [Align::Left, Align::Center, Align::Right][self.random.usize(..3)],
                })
            }
        };
        rect.x = self
            .random
            .i32(-rect.width / 4..self.screen.width - rect.width / 2 - 1);
        rect.y = self
            .random
            .i32(-rect.height / 4..self.screen.height - rect.height / 2 - 1);
        let mut item = Item::new(rect, shape);
        if self.features.translucency && self.random.u8(..6) == 0 {
            item.opacity = self.opacity();
        }
        self.revalue(&mut item);
        item
    }

    /// Changes the state that `revalue` shows.
    pub fn drift(&mut self) {
        for (value, step) in self.values.iter_mut().zip([1.0, 0.1, 0.013, 7.0]) {
            *value += step * f64::from(self.random.i32(-3..=3));
            if self.random.u8(..40) == 0 {
                *value = [-0.001, 0.0, 9.0, 123_456_789.0, -250.0][self.random.usize(..5)];
            }
        }
    }

    /// Gives an item new content.
    pub fn revalue(&mut self, item: &mut Item) {
        let any = SourceId(self.random.u64(..4));
        let value = |source: Option<SourceId>| self.values[source.unwrap_or(any).0 as usize];
        match &mut item.shape {
            Shape::Text(text) if text.fields.is_empty() => text.text = self.word(text.font),
            Shape::Text(text) => {
                text.text.clear();
                for field in &mut text.fields {
                    let (start, value) = (text.text.len(), value(Some(field.source)));
                    text.text += &match (field.source.0, self.random.u8(..30)) {
                        (_, 0) => "--".to_owned(),
                        (0, _) => format!("{value:02}"),
                        (1, _) => format!("{value:>6.1}"),
                        (2, _) => format!("{value:+.2}"),
                        _ => format!("{value}"),
                    };
                    text.text.truncate(start + 12);
                    field.range = start..text.text.len();
                    text.text += ["% ", " V", ":", ""][field.source.0 as usize];
                }
            }
            Shape::Bar(bar) => bar.value = value(bar.source).clamp(bar.min, bar.max),
            Shape::Gauge(gauge) => gauge.value = value(gauge.source).clamp(gauge.min, gauge.max),
            Shape::Button(button) => match &mut button.latched {
                Some(on) => *on = self.random.bool(),
                None if self.random.u8(..4) == 0 => button.label = self.word(button.font),
                None => {}
            },
            Shape::Series(series) => {
                let next = self.random.i32(1..item.rect.height - 1);
                let heights = series
                    .points
                    .iter()
                    .skip(1)
                    .map(|point| point.y)
                    .chain([next]);
                let points = series.points.iter().zip(heights);
                series.points = points.map(|(point, y)| Point::new(point.x, y)).collect();
            }
            _ => {}
        }
    }

    /// Gives an item another colour, or switches its touch on or off.
    pub fn restyle(&mut self, item: &mut Item) {
        match &mut item.shape {
            Shape::Plate(plate) if self.random.bool() => plate.fill = Some(self.paint()),
            Shape::Plate(plate) => *plate = self.plate(item.rect),
            Shape::Text(text) => text.color = self.color(),
            Shape::Bar(bar) if self.random.bool() => bar.live ^= self.features.touch,
            Shape::Bar(bar) => bar.fill = self.paint(),
            Shape::Gauge(gauge) => gauge.fill = self.color(),
            Shape::Button(button) if self.random.bool() => button.live ^= self.features.touch,
            Shape::Button(button) => button.up.plate.fill = Some(self.paint()),
            Shape::Path(path) => path.fill = Some(self.color()),
            Shape::Series(series) => series.color = self.color(),
            Shape::Area | Shape::Pad | Shape::Picture(_) => {}
        }
    }

    /// Makes an item's box larger, where its content allows that.
    pub fn resize(&mut self, item: &mut Item) {
        match item.shape {
            Shape::Picture(_) | Shape::Gauge(_) => {}
            Shape::Text(_) => item.rect.width += self.random.i32(1..20),
            _ => {
                item.rect.width += self.random.i32(0..20);
                item.rect.height += self.random.i32(0..10);
            }
        }
    }

    pub fn opacity(&mut self) -> u8 {
        [100, 100, 70, 30, 0][self.random.usize(..5)]
    }

    pub fn opaque_color(&mut self) -> Color {
        const COLORS: [Color; 7] = [
            Color::BLACK,
            Color::WHITE,
            Color::rgb(0x12, 0x16, 0x20),
            Color::rgb(0xE0, 0x40, 0x30),
            Color::rgb(0x30, 0xC0, 0x70),
            Color::rgb(0x30, 0x70, 0xF0),
            Color::rgb(0xA8, 0xA8, 0xA8),
        ];
        COLORS[self.random.usize(..COLORS.len())]
    }

    fn color(&mut self) -> Color {
        let translucent = self.features.translucency && self.random.u8(..8) == 0;
        Color {
            a: if translucent { 128 } else { 255 },
            ..self.opaque_color()
        }
    }

    fn paint(&mut self) -> Paint {
        match self.random.u8(..8) {
            0 => Paint::Vertical(self.color(), self.color()),
            1 => Paint::Horizontal(self.color(), self.color()),
            _ => Paint::Solid(self.color()),
        }
    }

    fn plate(&mut self, rect: Rect) -> Plate {
        let half = (rect.width.min(rect.height) / 2) as u16;
        Plate {
            fill: (self.random.u8(..5) != 0).then(|| self.paint()),
            border: (self.random.u8(..3) == 0).then(|| Border {
                width: self.random.u16(1..4),
                color: self.color(),
            }),
            radius: if self.random.bool() {
                0
            } else {
                self.random.u16(..=half.min(9))
            },
        }
    }

    fn rect(&mut self) -> Rect {
        let least = if self.random.u8(..8) == 0 { 1 } else { 16 };
        let [width, height] =
            [self.screen.width, self.screen.height].map(|side| self.random.i32(least..=side / 2));
        Rect::new(0, 0, width, height)
    }

    fn font(&mut self) -> FontId {
        let fonts = self.metrics.fonts().filter(|(_, font)| font.has_letters());
        let fonts: Vec<FontId> = fonts.map(|(id, _)| id).collect();
        fonts[self.random.usize(..fonts.len())]
    }

    fn word(&mut self, font: FontId) -> String {
        let font = self.metrics.font(font);
        let word = WORDS[self.random.usize(..WORDS.len())];
        word.chars()
            .map(|c| if font.has(c) { c } else { '?' })
            .collect()
    }

    /// One of a few, so that the same picture is often used twice.
    fn picture(&mut self) -> Picture {
        let kind = self.random.u16(1..4);
        Picture::from_fn(9 * kind, 7 * kind, kind == 3, |x, y| {
            match (x / 3 + y / 2) % (kind + 1) {
                0 => Color::WHITE,
                1 => Color::rgb(20, 40, (x * 9) as u8),
                2 => Color::default(),
                _ => Color::rgb(200, (y * 11) as u8, 0),
            }
        })
    }

    fn path(&mut self, rect: Rect) -> Path {
        let mut point =
            || [rect.width, rect.height].map(|side| self.random.i32(2..side - 2) as f32);
        let [a, b, c, d] = [(); 4].map(|()| point());
        let last = if self.random.bool() {
            Segment::Line(d)
        } else {
            Segment::Quad(d, a)
        };
        let filled = self.random.bool();
        Path {
            segments: [
                Segment::Move(a),
                Segment::Line(b),
                Segment::Line(c),
                last,
                Segment::Close,
            ]
            .into(),
            fill: filled.then(|| self.color()),
            rule: FillRule::EvenOdd,
            stroke: (!filled || self.random.bool()).then(|| Stroke {
                width: [1.0, 1.5, 3.0][self.random.usize(..3)],
                color: self.color(),
            }),
        }
    }
}
