//! The object back end, on a simulated uniTFTs.

mod cache;
mod fallbacks;
mod firmware;
mod graphics;
mod limits;
mod motion;
mod property;
mod shapes;
mod touch;
mod traffic;

use fascia_backend::{Options, Strategy};
use fascia_display::{
    Align, Bar, Button, Color, Direction, DisplayList, Face, Field, FontId, Item, ItemId, Paint,
    Picture, Plate, Rect, Shape, SourceId, Text,
};
use fascia_panel::{Metrics, Model};
use fascia_sim::Quirks;

use crate::support::Rig;

const RED: Color = Color::rgb(255, 0, 0);
const BLUE: Color = Color::rgb(0, 0, 255);
/// The 16-pixel proportional font.
const FONT: FontId = FontId(4);
/// The bytes round a short packet.
const FRAMING: usize = 5;

fn options(strategy: Strategy) -> Options {
    Options {
        strategy,
        ..Options::new(Metrics::new(Model::default_model()))
    }
}

/// A list on a panel.
struct Screen {
    rig: Rig,
    list: DisplayList,
}

impl Screen {
    /// Shows `items`, with their indices as ids.
    fn new(items: impl IntoIterator<Item = Item>) -> Self {
        Self::with(options(Strategy::Diff), items)
    }

    fn with(options: Options, items: impl IntoIterator<Item = Item>) -> Self {
        let mut screen = Self {
            rig: Rig::new(fascia_backend::new, options, Quirks::unknowns(1)),
            list: DisplayList::new(320, 240),
        };
        screen.show(items);
        screen
    }

    /// An empty panel with some other readings of the manual.
    fn on(change: impl FnOnce(&mut Quirks)) -> Self {
        let mut quirks = Quirks::default();
        change(&mut quirks);
        Self {
            rig: Rig::new(fascia_backend::new, options(Strategy::Diff), quirks),
            list: DisplayList::new(320, 240),
        }
    }

    fn count(&self, code: &str) -> usize {
        self.sent().matches(code).count()
    }

    /// Makes `items` the content, with their indices as ids. Returns the bytes, framed.
    fn show(&mut self, items: impl IntoIterator<Item = Item>) -> usize {
        self.show_keyed((0..).zip(items))
    }

    fn show_keyed(&mut self, items: impl IntoIterator<Item = (u64, Item)>) -> usize {
        self.list
            .set_all(items.into_iter().map(|(id, item)| (ItemId(id), item)));
        self.update()
    }

    fn set(&mut self, id: u64, item: Item) -> usize {
        self.list.set(ItemId(id), item);
        self.update()
    }

    fn update(&mut self) -> usize {
        match self.rig.update(&mut self.list) {
            0 => 0,
            bytes => bytes + FRAMING,
        }
    }

    /// The last frame's commands.
    fn sent(&self) -> String {
        let commands: Vec<String> = self.rig.sent.iter().map(ToString::to_string).collect();
        commands.join(" ")
    }

    fn assert_equals_fresh(&mut self) {
        self.rig
            .assert_equals_fresh(&mut self.list, &mut fastrand::Rng::with_seed(0));
    }

    /// The box round the pixels that are mostly of `color`, as the panel shows them now.
    fn extent(&self, color: Color) -> Rect {
        let picture = self.rig.panel.picture();
        let near = |pixel: [u8; 3]| {
            pixel
                .iter()
                .zip([color.r, color.g, color.b])
                .all(|(a, b)| a.abs_diff(b) < 100)
        };
        let pixels = (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)));
        let found = pixels.filter(|&(x, y)| near(picture.pixel(x, y)));
        found
            .map(|(x, y)| Rect::new(x as i32, y as i32, 1, 1))
            .fold(Rect::default(), Rect::union)
    }
}

fn filled(color: Color) -> Plate {
    Plate {
        fill: Some(Paint::Solid(color)),
        ..Plate::default()
    }
}

fn plate(rect: Rect, color: Color) -> Item {
    Item::new(rect, Shape::Plate(filled(color)))
}

/// A text in which braces mark the fields. Their sources count up from `source`.
fn label(x: i32, y: i32, marked: &str, source: u64) -> Item {
    let (mut text, mut fields) = (String::new(), Vec::new());
    for (index, piece) in marked.split(['{', '}']).enumerate() {
        if index % 2 == 1 {
            let source = SourceId(source + fields.len() as u64);
            fields.push(Field {
                range: text.len()..text.len() + piece.len(),
                source,
                number: None,
            });
        }
        text += piece;
    }
    let text = Text {
        text,
        font: FONT,
        color: Color::WHITE,
        align: Align::Left,
        fields,
    };
    Item::new(Rect::new(x, y, 100, 16), Shape::Text(text))
}

/// Red on blue, from 0 to 100.
fn bar(value: f64, source: Option<u64>) -> Bar {
    Bar {
        value,
        min: 0.0,
        max: 100.0,
        direction: Direction::Right,
        fill: Paint::Solid(RED),
        track: filled(BLUE),
        source: source.map(SourceId),
        live: false,
    }
}

/// Blue when up, red when down.
fn button(latched: Option<bool>) -> Button {
    let [up, down] = [BLUE, RED].map(|color| Face {
        plate: filled(color),
        text: Color::WHITE,
    });
    Button {
        label: "Go".into(),
        font: FONT,
        up,
        down,
        latched,
        pressed: false,
        live: true,
    }
}

/// A ring with soft edges.
fn icon(x: i32, y: i32, color: Color) -> Item {
    let picture = Picture::from_fn(44, 44, false, |x, y| {
        let distance = (f32::from(x) - 21.5).hypot(f32::from(y) - 21.5);
        let a = ((3.0 - (distance - 17.0).abs()).clamp(0.0, 1.0) * 255.0) as u8;
        Color { a, ..color }
    });
    Item::new(Rect::new(x, y, 44, 44), Shape::Picture(picture))
}

/// A picture that does not compress.
fn noise(x: i32, y: i32, seed: u64) -> Item {
    let mut random = fastrand::Rng::with_seed(seed);
    let picture = Picture::from_fn(40, 30, true, |_, _| {
        Color::rgb(random.u8(..), random.u8(..), 99)
    });
    Item::new(Rect::new(x, y, 40, 30), Shape::Picture(picture))
}
