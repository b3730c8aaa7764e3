//! A small display list that changes with a number, and its picture when drawn fresh.

use fascia_backend::Options;
use fascia_display::{
    Align, Bar, Border, Button, Changes, Color, Direction, DisplayList, Face, Item, ItemId, Paint,
    Picture, Plate, Point, Rect, Shape, Text,
};
use fascia_panel::{Metrics, Model};
use fascia_sim::{Screenshot, Simulator};

/// How many keys the screen has. Their ids count from zero.
pub const KEYS: u64 = 3;

pub fn model(name: &str) -> &'static Model {
    Model::find(name).unwrap()
}

pub fn options(model: &'static Model) -> Options {
    Options::new(Metrics::new(model))
}

pub fn key_center(key: u64) -> Point {
    key_rect(key).center()
}

fn key_rect(key: u64) -> Rect {
    Rect::new(2 + 32 * key as i32, 42, 30, 20)
}

fn plate(fill: Color) -> Plate {
    Plate {
        fill: Some(Paint::Solid(fill)),
        border: Some(Border {
            width: 1,
            color: Color::WHITE,
        }),
        radius: 0,
    }
}

/// Makes `list` show `value`: a label, a bar, boxes that come, go and move, and keys that stay.
pub fn show(list: &mut DisplayList, model: &'static Model, value: u32) {
    let metrics = Metrics::new(model);
    let font = metrics.pick(8, fascia_panel::FontKind::Mono, "");
    let mut items = Vec::new();
    for key in (0..KEYS).filter(|_| model.has_touch()) {
        let face = |fill, text| Face {
            plate: plate(fill),
            text,
        };
        let button = Button {
            label: key.to_string(),
            font,
            up: face(Color::BLACK, Color::WHITE),
            down: face(Color::WHITE, Color::BLACK),
            latched: None,
            pressed: false,
            live: true,
        };
        items.push((ItemId(key), Item::new(key_rect(key), Shape::Button(button))));
    }
    let text = format!("No. {}", value * 37);
    let rect = Rect::new(
        2,
        1,
        metrics.width(font, &text),
        metrics.font(font).height.into(),
    );
    let text = Text {
        text,
        font,
        color: Color::WHITE,
        align: Align::Left,
        fields: Vec::new(),
    };
    items.push((ItemId(10), Item::new(rect, Shape::Text(text))));
    let bar = Bar {
        value: f64::from(value * 13 % 100),
        min: 0.0,
        max: 100.0,
        direction: Direction::Right,
        fill: Paint::Solid(Color::WHITE),
        track: plate(Color::BLACK),
        source: None,
        live: false,
    };
    items.push((
        ItemId(11),
        Item::new(Rect::new(2, 12, 96, 8), Shape::Bar(bar)),
    ));
    for index in 0..value % 4 {
        let rect = Rect::new(
            (2 + 9 * index + value * 7 % 60) as i32,
            23 + index as i32,
            12,
            12,
        );
        let fill = [Color::WHITE, Color::BLACK][index as usize % 2];
        let id = ItemId(u64::from(20 + (index + value / 4) % 5));
        items.push((id, Item::new(rect, Shape::Plate(plate(fill)))));
    }
    list.set_all(items);
}

/// Adds a square of random pixels, which no encoder can make short.
pub fn add_picture(list: &mut DisplayList, side: u16) {
    let mut random = fastrand::Rng::with_seed(side.into());
    let pixel = |_, _| Color::rgb(random.u8(..), random.u8(..), random.u8(..));
    let picture = Picture::from_fn(side, side, false, pixel);
    let rect = Rect::new(100, 0, side.into(), side.into());
    list.set(ItemId(30), Item::new(rect, Shape::Picture(picture)));
}

/// The picture of `list` on a panel that has shown nothing else, with no link in between.
pub fn fresh(model: &'static Model, list: &DisplayList) -> Screenshot {
    let mut panel = Simulator::new(model);
    for command in fascia_backend::new(options(model)).update(list, &Changes::everything()) {
        panel.write_raw(&command.bytes);
    }
    assert_eq!(panel.faults(), []);
    panel.picture()
}
