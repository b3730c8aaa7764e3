//! The immediate back end, on the ESC panels.

mod edips;
mod holding;
mod looks;
mod profiles;
mod properties;
mod surprises;
mod touch;
mod traffic;
mod values;
mod words;

use fascia_backend::{Backend, ImmediateBackend, Options};
use fascia_display::{
    Align, Bar, Border, Button, Color, Direction, DisplayList, Face, FontId, Item, ItemId, Paint,
    Plate, Point, Rect, Shape, Text, TouchKind,
};
use fascia_panel::{Metrics, Model};
use fascia_sim::Quirks;
use fastrand::Rng;

use crate::support::Rig;

const MODELS: [&str; 5] = ["edip128", "plugl128", "plugs102", "elabel20", "kit320f"];
/// Those, and one of each other family. The random tests run on these.
const FAMILIES: [&str; 8] = [
    "edip128",
    "plugl128",
    "plugs102",
    "elabel20",
    "kit320f",
    "edip240",
    "edip320",
    "ediptft32",
];

fn make(options: Options) -> Box<dyn Backend> {
    Box::new(ImmediateBackend::new(options))
}

fn options(model: &str) -> Options {
    Options::new(Metrics::new(Model::find(model).unwrap()))
}

/// A panel, and a white screen to show on it.
struct Bench {
    rig: Rig,
    list: DisplayList,
    metrics: Metrics,
}

impl Bench {
    fn new(model: &str) -> Self {
        Self::with(options(model), Quirks::default())
    }

    fn with(options: Options, quirks: Quirks) -> Self {
        let metrics = options.metrics.clone();
        let mut list = DisplayList::new(metrics.model().width, metrics.model().height);
        list.set_background(Color::WHITE);
        let rig = Rig::new(make, options, quirks);
        Self { rig, list, metrics }
    }

    /// Shows these items, numbered from 0. Returns the bytes sent, unframed.
    fn show(&mut self, items: impl IntoIterator<Item = Item>) -> usize {
        self.list.set_all((0..).map(ItemId).zip(items));
        self.rig.update(&mut self.list)
    }

    /// The descriptions of the last commands.
    fn sent(&self) -> Vec<String> {
        self.rig.sent.iter().map(ToString::to_string).collect()
    }

    fn count_sent(&self, letters: &str) -> usize {
        let sent = self.sent();
        sent.iter().filter(|line| line.starts_with(letters)).count()
    }

    /// The touches since the last call, each with the number of its item.
    fn touches(&mut self) -> Vec<(u64, TouchKind)> {
        let touches = self.rig.poll(&mut self.list);
        touches.iter().map(|t| (t.item.0, t.kind)).collect()
    }

    fn tap(&mut self, at: Point) -> Vec<(u64, TouchKind)> {
        self.rig.panel.tap(at.x, at.y);
        self.touches()
    }

    fn assert_fresh(&mut self) {
        (self.rig).assert_equals_fresh(&mut self.list, &mut Rng::with_seed(0));
    }

    /// The first font whose name starts like this.
    fn font(&self, name: &str) -> FontId {
        let mut fonts = self.metrics.fonts();
        fonts.find(|(_, f)| f.name.starts_with(name)).unwrap().0
    }

    fn text(&self, x: i32, y: i32, font: &str, text: &str, color: Color) -> Item {
        let font = self.font(font);
        let height = self.metrics.font(font).height.into();
        let rect = Rect::new(x, y, self.metrics.width(font, text), height);
        let text = Text {
            text: text.into(),
            font,
            color,
            align: Align::Left,
            fields: Vec::new(),
        };
        Item::new(rect, Shape::Text(text))
    }

    /// A button that a 1-bit panel can draw by itself, if it is large enough.
    fn button(&self, rect: Rect, label: &str, latched: Option<bool>) -> Item {
        let face = |fill, text| Face {
            plate: Plate {
                border: Some(Border {
                    width: 1,
                    color: Color::BLACK,
                }),
                ..plate(fill, 3)
            },
            text,
        };
        let button = Button {
            label: label.into(),
            font: self.font("6x8"),
            up: face(Color::WHITE, Color::BLACK),
            down: face(Color::BLACK, Color::WHITE),
            latched,
            pressed: false,
            live: true,
        };
        Item::new(rect, Shape::Button(button))
    }
}

fn plate(fill: Color, radius: u16) -> Plate {
    Plate {
        fill: Some(Paint::Solid(fill)),
        border: None,
        radius,
    }
}

fn bar(rect: Rect, value: f64, radius: u16, live: bool) -> Item {
    let bar = Bar {
        value,
        min: 0.0,
        max: 100.0,
        direction: [Direction::Right, Direction::Up][usize::from(rect.height > rect.width)],
        fill: Paint::Solid(Color::rgb(0x20, 0x60, 0xE0)),
        track: plate(Color::rgb(0xD0, 0xD0, 0xD0), radius),
        source: None,
        live,
    };
    Item::new(rect, Shape::Bar(bar))
}
