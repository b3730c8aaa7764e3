use std::collections::BTreeMap;

use fascia_display::{Color, Paint};
use fascia_doc::convert::{self, Length};
use fascia_doc::{Justify, Look, StatePath, Value, from_value, to_value};
use serde::{Deserialize, Serialize};

use crate::json;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Mode {
    Off,
    Timed(u32),
    Ramp { from: f32, to: f32 },
    Pair(u8, bool),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Oven {
    temp: f32,
    name: Option<String>,
    modes: Vec<Mode>,
    zones: BTreeMap<u8, (char, i64)>,
}

#[test]
fn serde_types_go_there_and_back() {
    let oven = Oven {
        temp: 21.6,
        name: None,
        modes: vec![
            Mode::Off,
            Mode::Timed(5),
            Mode::Ramp { from: 1.0, to: 2.5 },
            Mode::Pair(1, true),
        ],
        zones: [(3, ('a', -1))].into(),
    };
    let value = to_value(&oven).unwrap();
    let expected = r#"{"temp": 21.6, "name": null, "zones": {"3": ["a", -1]},
        "modes": ["Off", {"Timed": 5}, {"Ramp": {"from": 1, "to": 2.5}}, {"Pair": [1, true]}]}"#;
    assert_eq!(value, json(expected));
    assert_eq!(from_value::<Oven>(&value).unwrap(), oven);
    assert_eq!(json(&serde_json::to_string(&value).unwrap()), value);
}

#[test]
fn numbers_fit_where_users_expect() {
    assert_eq!(from_value::<u8>(&22.0.into()), Ok(22));
    assert_eq!(from_value::<f64>(&22.into()), Ok(22.0));
    assert!(from_value::<u8>(&22.5.into()).is_err() && from_value::<u8>(&300.into()).is_err());
    assert_eq!(to_value(&f32::NAN).unwrap(), f64::NAN.into());
    assert_eq!(Value::from(u64::MAX).as_f64(), Some(u64::MAX as f64));
}

#[test]
fn paths_read_and_write() {
    let mut root = json(r#"{"zones": [{"on": false}]}"#);
    let mut set = |path| StatePath::parse(path).and_then(|path| path.set(&mut root, true.into()));
    set("a.zones[0].on").unwrap();
    set("a['new key']").unwrap();
    for wrong in [
        "a.zones[1].on",
        "a.zones.on",
        "a.zones[0].on.x",
        "a.x.y",
        "a..b",
        "a[0",
        "",
        "a b",
    ] {
        assert!(set(wrong).is_err(), "{wrong}");
    }
    assert_eq!(root, json(r#"{"zones": [{"on": true}], "new key": true}"#));
    assert_eq!(
        StatePath::parse("a.zones[0].on").unwrap().get(&root),
        Ok(&true.into())
    );
}

#[test]
fn colours() {
    let look = Look::default();
    let color = |text: &str| convert::color(&text.into(), &look).ok();
    for same in ["#ffaa00", "#FFAA00", "#Fa0", "#fa0F", "#FFAA00ff"] {
        assert_eq!(color(same), Some(Color::rgb(255, 170, 0)), "{same}");
    }
    assert_eq!(
        color("#01020380"),
        Some(Color {
            a: 128,
            ..Color::rgb(1, 2, 3)
        })
    );
    assert_eq!(
        [color("#"), color("#+12"), color("#äö"), color("#1234567")],
        [None; 4]
    );
    let gradient = json(r#"{"from": "black", "to": "white", "direction": "Horizontal"}"#);
    assert_eq!(
        convert::paint(&gradient, &look),
        Ok(Paint::Horizontal(Color::BLACK, Color::WHITE))
    );
}

#[test]
fn lengths_and_keywords() {
    let look = Look {
        sizes: vec![("gap".into(), 6.0)].into(),
        ..Look::default()
    };
    let edges = convert::edges(&json(r#"["50%", "gap", "auto"]"#), &look);
    assert_eq!(
        edges,
        Ok([
            Length::Share(0.5),
            Length::Pixels(6.0),
            Length::Auto,
            Length::Pixels(6.0)
        ])
    );
    let tracks = convert::tracks(&json(r#"[40, "2fr"]"#), &look);
    assert_eq!(tracks, Ok(vec![Length::Pixels(40.0), Length::Weight(2.0)]));
    assert_eq!(convert::size(&1e300.into(), &look), Ok(100_000.0));
    assert!(
        convert::size(&f64::NAN.into(), &look).is_err()
            && convert::tracks(&1e9.into(), &look).is_err()
    );
    assert_eq!(
        convert::keyword(&"space-between".into()),
        Ok(Justify::SpaceBetween)
    );
    let border = |text| convert::border(&json(text), &look);
    assert_eq!(
        [border("2"), border(r#""white""#)],
        [Ok((2.0, None)), Ok((1.0, Some(Color::WHITE)))]
    );
}
