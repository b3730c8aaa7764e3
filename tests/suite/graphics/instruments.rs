//! Meters, barcodes, and what a chart has beyond its series.

use fascia::testing::Harness;
use fascia::ui::{self, Limit, Symbology, Zone};
use fascia::{Layout, Panel};
use fascia_display::{Rect, Segment, Shape};

use super::{bytes, layout_with, panel, panels, start};

const METER: &str = r#"Ui(state: {"p": 5.0}, screens: {"main":
    Meter(value: "{p}", max: 10, title: "bar", zones: [Zone(8, 10, "danger")])})"#;

const TREND: &str = r#"Ui(state: {"p": [2, 4, 6], "t": [70, 80]}, screens: {"main": Chart(
    window: 121, sample_ms: 1000, min: 0, max: 10, right_min: 0, right_max: 100,
    limits: [Limit(value: 6, text: "Trip")],
    series: [Series(values: "{p}", title: "bar"), Series(values: "{t}", title: "°C", right_axis: true)],
)})"#;

/// The needle's angle in degrees clockwise from the top, and its length, if there is one. It is
/// the last item.
fn needle(harness: &mut Harness) -> Option<(f32, f32)> {
    harness.settle().unwrap();
    match &harness.display_list().iter().last()?.1.shape {
        Shape::Path(path) => match path.segments[..] {
            [Segment::Move(from), Segment::Line(to)] => {
                let (right, up) = (to[0] - from[0], from[1] - to[1]);
                Some((right.atan2(up).to_degrees(), right.hypot(up)))
            }
            _ => None,
        },
        _ => None,
    }
}

/// What a port of ZBar reads in the panel's picture.
fn scan(harness: &mut Harness) -> Vec<String> {
    let picture = harness.picture();
    // A scanner sees each pixel of a panel many times over.
    let (width, height) = (3 * picture.width(), picture.height());
    let grey = Vec::from_iter(
        (0..width * height).map(|index| picture.pixel(index % width / 3, index / width)[1]),
    );
    let mut image = zedbar::Image::from_gray(&grey, width, height).unwrap();
    let symbols = zedbar::Scanner::new().scan(&mut image).into_iter();
    symbols
        .map(|symbol| symbol.data_string().unwrap().into())
        .collect()
}

fn barcode(symbology: &str, text: &str, panel: Panel) -> Harness {
    let node = format!(r#"Barcode(text: "{{code}}", symbology: {symbology})"#);
    let mut harness = start(
        &format!(r#"Ui(state: {{"code": ""}}, screens: {{"main": {node}}})"#),
        panel,
    );
    harness.set("code", text).unwrap();
    harness
}

#[test]
fn the_needle_points_at_the_value_and_figures_tell_one_beyond_the_scale() {
    for panel in crate::main_panels() {
        let mut harness = start(METER, panel);
        for (value, angle, text) in [
            (5.1, 2.4, "5.1"),
            (2.5, -60.0, "2.5"),
            (9.99, 120.0, "9.99"),
            (13.5, 126.0, "13.5"),
            (-1.0, -126.0, "-1"),
        ] {
            harness.set("p", value).unwrap();
            let is_beyond = !(0.0..=10.0).contains(&value);
            let (shown, length) = needle(&mut harness).unwrap();
            // Both its ends lie on whole pixels. On the shortest needle that makes two degrees.
            let allowed = (std::f32::consts::SQRT_2 / length).to_degrees().min(2.0);
            assert!(
                (shown - angle).abs() <= allowed,
                "{panel}: {shown} for {value}, {length} long"
            );
            assert_eq!(
                harness.texts().contains(&text.into()),
                is_beyond,
                "{panel}: {value}"
            );
        }
        harness.set("p", f64::NAN).unwrap();
        assert!(needle(&mut harness).is_none() && harness.texts().contains(&"--".into()));
        harness.verify().unwrap();
    }
}

#[test]
fn a_zone_covers_its_part_of_the_scale() {
    let mut harness = start(METER, panel("unitfts028"));
    let picture = harness.picture();
    let is_red = |degrees: f64| {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let pixel = picture.pixel(
            (160.0 + 108.0 * sine) as u32,
            (120.0 - 108.0 * cosine) as u32,
        );
        pixel[0] > 200 && pixel[1] < 120
    };
    assert_eq!(
        [0.0, 69.0, 75.0, 117.0, 123.0].map(is_red),
        [false, false, true, true, false]
    );
}

#[test]
fn the_labels_of_a_meter_never_overlap() {
    for (side, (min, max)) in (40..240)
        .step_by(45)
        .flat_map(|side| [(0, 100), (-1500, 1500), (3, 5)].map(|range| (side, range)))
    {
        let text = format!(
            r#"Ui(screens: {{"main": Row(children: [Meter(width: {side}, value: {max}, min: {min}, max: {max})])}})"#
        );
        let harness = start(&text, panel("unitfts028"));
        let texts = harness
            .display_list()
            .iter()
            .filter(|(_, item)| matches!(item.shape, Shape::Text(_)));
        let boxes: Vec<Rect> = texts.map(|(_, item)| item.rect).collect();
        assert!(side < 100 || boxes.len() >= 3, "{side}: {min} to {max}");
        assert!((0..boxes.len()).all(|index| {
            boxes[..index]
                .iter()
                .all(|other| !other.intersects(boxes[index]))
        }));
    }
}

#[test]
fn a_new_value_costs_a_meter_at_most_40_bytes_on_a_unitfts() {
    let mut harness = start(METER, panel("unitfts035"));
    harness.set("p", 4.9).unwrap();
    bytes(&mut harness);
    let mut random = fastrand::Rng::with_seed(1);
    let costs = (0..100).map(|_| {
        harness.set("p", random.f64() * 10.0).unwrap();
        bytes(&mut harness)
    });
    let most = costs.max().unwrap();
    println!("a new value of a meter: {most} bytes");
    assert!(most <= 40, "{most}");
    harness.verify().unwrap();
}

#[test]
fn a_chart_has_a_time_axis_a_legend_a_limit_and_a_second_scale() {
    let mut harness = start(TREND, panel("unitfts028"));
    let texts = harness.texts();
    for text in ["bar", "°C", "Trip", "10", "100", "-120 s", "-60 s"] {
        assert!(texts.contains(&text.into()), "{text}: {texts:?}");
    }
    let list = harness.display_list();
    let lines = list.iter().filter_map(|(_, item)| match &item.shape {
        Shape::Series(series) => Some((item.rect, *series.points.last()?)),
        _ => None,
    });
    let [(plot, left), (_, right)] = lines.collect::<Vec<_>>()[..] else {
        panic!("no two lines");
    };
    // The newest samples are at 0 s, each at the height that its own scale gives it.
    assert_eq!([left.x, right.x], [plot.width - 2; 2]);
    assert_eq!(
        [left.y, right.y].map(|y| (y * 100 + plot.height / 2) / plot.height),
        [40, 20]
    );
    let limit = Rect {
        y: plot.y + left.y,
        height: 1,
        ..plot
    };
    assert!(list.iter().any(|(_, item)| item.rect == limit));
    for panel in crate::main_panels() {
        start(TREND, panel).verify().unwrap();
    }
}

#[test]
fn the_builder_makes_the_same_instruments() {
    let meter = ui::meter("{p}")
        .max(10)
        .title("bar")
        .zones([Zone::new(8, 10, "danger")]);
    let trend = ui::chart()
        .window(121)
        .sample_ms(1000)
        .min(0)
        .max(10)
        .right_min(0)
        .right_max(100)
        .limits([Limit::new(6).text("Trip")])
        .series(ui::series([2, 4, 6]).title("bar"))
        .series(ui::series([70, 80]).title("°C").right_axis(true));
    let code = ui::barcode("400638133393").symbology(Symbology::Ean13);
    let ron = r#"Ui(screens: {"main": Barcode(text: "400638133393", symbology: Ean13)})"#;
    for (node, text) in [
        (ui::Node::from(meter), METER),
        (trend.into(), TREND),
        (code.into(), ron),
    ] {
        let layout = Layout::build(ui::Ui::new().state("p", 5.0).screen("main", node)).unwrap();
        let mut built = Harness::new(layout, Panel::UNITFTS028).unwrap();
        assert_eq!(built.picture(), start(text, Panel::UNITFTS028).picture());
    }
}

#[test]
fn barcodes_are_read_back_on_every_kind_of_panel() {
    for panel in panels() {
        assert_eq!(
            scan(&mut barcode("Ean13", "400638133393", panel)),
            ["4006381333931"]
        );
        assert_eq!(
            scan(&mut barcode("Ean13", "9780201379624", panel)),
            ["9780201379624"]
        );
        assert_eq!(scan(&mut barcode("Code128", "Ab-204", panel)), ["Ab-204"]);
        assert_eq!(
            scan(&mut barcode("Code128", "00815123", panel)),
            ["00815123"]
        );
    }
}

#[test]
fn code_128_holds_every_character_and_every_pair_of_figures() {
    let characters = Vec::from_iter(0..128u8);
    let characters = characters
        .chunks(16)
        .map(|bytes| String::from_utf8(bytes.into()).unwrap());
    let pairs = (0..5).map(|row| {
        (0..20)
            .map(|pair| format!("{:02}", row * 20 + pair))
            .collect()
    });
    let mixed = ["7", "123", "A12345", "1234567B\t123456x"].map(String::from);
    let mut harness = barcode("Code128", "", panel("kit320f"));
    for text in characters.chain(pairs).chain(mixed) {
        harness.set("code", &text).unwrap();
        assert_eq!(scan(&mut harness), [text]);
    }
}

#[test]
fn a_code_that_would_be_wrong_is_reported_and_not_drawn() {
    let cases = [
        (
            r#"Barcode(text: "4006381333932", symbology: Ean13)"#,
            "check digit is 2, and should be 1",
        ),
        (
            r#"Barcode(text: "12345", symbology: Ean13)"#,
            "12 or 13 figures",
        ),
        (r#"Barcode(text: "Größe")"#, "no `ö`"),
        (r#"Barcode(text: "A{list[3]}")"#, "3"),
        (r#"Qr(text: "A{list[3]}")"#, "3"),
    ];
    for (node, expected) in cases {
        let text = format!(r#"Ui(state: {{"list": 1}}, screens: {{"main": {node}}})"#);
        let found = layout_with(&text, &[]).check(Panel::EDIP128).to_string();
        assert!(found.contains(expected), "{found}");
        let harness = start(&text, Panel::EDIP128);
        assert!(
            harness
                .display_list()
                .iter()
                .all(|(_, item)| !matches!(item.shape, Shape::Picture(_)))
        );
    }
}

#[test]
fn the_new_names_keep_their_meaning_in_an_older_layout() {
    let text = r##"Ui(
        state: {"choice": 0},
        theme: "dark",
        themes: {"own": Theme(classes: {"Meter": (color: "#F00"), "Barcode": (size: 20)})},
        components: {"Meter": Component(params: {"kind": Limit}, body: Text(text: "{kind}", class: "Meter Barcode"))},
        screens: {"main": Column(children: [Use(component: "Meter"), Radio(bind: "choice", options: [Zone])])},
    )"##;
    let mut harness = start(text, Panel::UNITFTS028);
    assert_eq!(harness.texts(), ["Limit", "Zone"]);
    let is_red = |shape: &Shape| matches!(shape, Shape::Text(text) if (text.color.r, text.color.g) == (255, 0));
    assert!(
        harness
            .display_list()
            .iter()
            .any(|(_, item)| is_red(&item.shape))
    );
}

#[test]
fn an_upright_needle_and_its_tick_show_in_black_and_white() {
    let picture = start(METER, panel("edip128")).picture();
    let is_dark = |y: &u32| picture.pixel(64, *y)[1] < 128;
    assert_eq!((3..32).filter(is_dark).count(), 29);
}

#[test]
fn the_labels_of_close_limits_stand_apart_and_in_order() {
    let text = r#"Ui(screens: {"main": Chart(min: 0, max: 10, series: [Series(values: [1, 5], title: "Flow")],
        limits: [Limit(value: 8.8, text: "Warn"), Limit(value: 9.2, text: "Trip")])})"#;
    for panel in crate::main_panels() {
        let harness = start(text, panel);
        let [warn, trip] = ["Warn", "Trip"].map(|label| {
            let mut items = harness.display_list().iter().map(|(_, item)| item);
            items
                .find(|item| matches!(&item.shape, Shape::Text(text) if text.text == label))
                .unwrap()
                .rect
        });
        assert!(!warn.intersects(trip) && trip.y <= warn.y, "{panel}");
    }
}

#[test]
fn a_long_title_of_a_meter_is_shortened() {
    for more in ["", r#"text: "5.0","#] {
        let text = format!(
            r#"Ui(screens: {{"main": Row(children: [Meter(width: 150, value: 5, {more} title: "Temperature outside the hall")])}})"#
        );
        let harness = start(&text, Panel::UNITFTS035);
        let is_title = |shape: &Shape| matches!(shape, Shape::Text(text) if text.text.starts_with("Tem") && text.text.ends_with("..."));
        assert!(
            harness
                .display_list()
                .iter()
                .any(|(_, item)| is_title(&item.shape)),
            "{more}"
        );
    }
}
