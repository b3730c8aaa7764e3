//! Pictures, paths and charts.

use fascia_display::{FillRule, PageId, Path, Point, Segment, Series, SeriesKind, Stroke};

use super::*;

#[test]
fn an_unchanged_picture_is_sent_once() {
    let mut screen = Screen::new([noise(0, 0, 1), noise(50, 0, 1)]);
    assert_eq!(screen.count("#PIP"), 1);
    assert!(screen.show([noise(9, 9, 1), noise(50, 0, 1)]) < 24);
    assert!(screen.show_keyed([(5, noise(70, 70, 1)), (6, noise(0, 100, 1))]) < 40);
    screen.list.set_page(PageId(1));
    assert!(screen.show_keyed([(7, noise(200, 0, 1))]) < 60);
    screen.assert_equals_fresh();

    // Not even after a move whose acknowledgement was lost.
    screen.list.set(ItemId(7), noise(100, 100, 1));
    screen
        .rig
        .update_in_doubt(&mut screen.list, &mut fastrand::Rng::with_seed(0));
    assert!(screen.update() < 24);
    screen.assert_equals_fresh();
}

#[test]
fn a_stored_picture_is_written_once_across_runs() {
    let options = Options {
        store_pictures: true,
        ..options(Strategy::Diff)
    };
    let items = [noise(0, 0, 1), noise(50, 0, 1), noise(100, 0, 2)];
    let mut screen = Screen::with(options.clone(), items.clone());
    assert_eq!(
        [
            screen.count("#FWO</fascia/"),
            screen.count("#FWO"),
            screen.count("#PPP")
        ],
        [2, 2, 3]
    );
    assert_eq!(
        screen.rig.picture(),
        Screen::new(items.clone()).rig.picture()
    );

    screen.rig.restart();
    screen.rig.backend = fascia_backend::new(options);
    screen.update();
    assert_eq!(
        [
            screen.count("#FW"),
            screen.count("#PIP"),
            screen.count("#PPP")
        ],
        [0, 0, 3]
    );
    assert_eq!(screen.rig.picture(), Screen::new(items).rig.picture());
}

/// A notched square with a square hole.
fn concave_with_hole(size: f32) -> Path {
    let outlines: [&[[f32; 2]]; 2] = [
        &[[0.0, 0.0], [0.5, 0.3], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        &[[0.3, 0.5], [0.7, 0.5], [0.7, 0.8], [0.3, 0.8]],
    ];
    let mut segments = Vec::new();
    for outline in outlines {
        let mut points = outline.iter().map(|point| point.map(|share| share * size));
        segments.extend(points.next().map(Segment::Move));
        segments.extend(points.map(Segment::Line).chain([Segment::Close]));
    }
    Path {
        segments: segments.into(),
        fill: Some(Color::WHITE),
        rule: FillRule::EvenOdd,
        stroke: None,
    }
}

/// Pixels more than a pixel from an edge must match tiny-skia's within a quarter of the range.
#[track_caller]
fn check_against_tiny_skia(path: Path, size: u32, code: &str) {
    let mut builder = tiny_skia::PathBuilder::new();
    for segment in path.segments.iter() {
        match *segment {
            Segment::Move([x, y]) => builder.move_to(x, y),
            Segment::Line([x, y]) => builder.line_to(x, y),
            _ => builder.close(),
        }
    }
    let mut expected = tiny_skia::Mask::new(size, size).unwrap();
    expected.fill_path(
        &builder.finish().unwrap(),
        tiny_skia::FillRule::EvenOdd,
        true,
        Default::default(),
    );
    let mut screen = Screen::new([Item::new(
        Rect::new(10, 10, size as i32, size as i32),
        Shape::Path(path),
    )]);
    assert!(screen.count(code) > 0, "{}", screen.sent());
    let picture = screen.rig.picture();
    let coverage = |x: u32, y: u32| match (x.checked_sub(10), y.checked_sub(10)) {
        (Some(x), Some(y)) if x < size && y < size => expected.data()[(y * size + x) as usize],
        _ => 0,
    };
    for (x, y) in (1..size + 20).flat_map(|y| (1..size + 20).map(move |x| (x, y))) {
        let near = || (y - 1..=y + 1).flat_map(|y| (x - 1..=x + 1).map(move |x| coverage(x, y)));
        let allowed =
            near().min().unwrap().saturating_sub(64)..=near().max().unwrap().saturating_add(64);
        assert!(
            allowed.contains(&picture.pixel(x, y)[0]),
            "at {x}, {y}: {:?}",
            picture.pixel(x, y)
        );
    }
}

#[test]
fn a_concave_path_with_a_hole_matches_tiny_skia_in_either_form() {
    check_against_tiny_skia(concave_with_hole(200.0), 200, "#GPF");
    check_against_tiny_skia(concave_with_hole(8.0), 8, "#PIP");
}

#[test]
fn a_stroke_is_a_polyline_on_its_pixels() {
    let segments = [Segment::Move([2.5, 10.5]), Segment::Line([80.5, 10.5])].into();
    let stroke = Some(Stroke {
        width: 3.0,
        color: RED,
    });
    let path = Path {
        segments,
        fill: None,
        rule: FillRule::NonZero,
        stroke,
    };
    let mut screen = Screen::new([Item::new(Rect::new(20, 30, 90, 20), Shape::Path(path))]);
    screen.rig.picture();
    assert_eq!(
        (screen.count("#GPL"), screen.extent(RED)),
        (1, Rect::new(21, 39, 81, 3))
    );
}

fn check_rolling(kind: SeriesKind, limit: usize, sample: impl FnMut(usize) -> i32) {
    let samples: Vec<i32> = (0..400).map(sample).collect();
    let items = |first: usize| {
        let points = (0..)
            .zip(&samples[first..first + 100])
            .map(|(index, &y)| Point::new(1 + 3 * index, y));
        let series = Series {
            kind,
            points: points.collect(),
            color: RED,
        };
        let frame = Rect::new(10, 20, 300, 200);
        [
            plate(frame, BLUE),
            Item {
                rolls: true,
                ..Item::new(frame, Shape::Series(series))
            },
            label(20, 30, "Trend", 0),
        ]
    };
    let mut screen = Screen::new(items(0));
    let mut sent = 0;
    for first in 1..=300 {
        sent += screen.show(items(first));
        if first % 37 == 0 {
            screen.assert_equals_fresh();
            // At most three samples at the left are dropped early.
            let line = screen.extent(RED);
            assert!(line.x <= 11 + 3 * 3 && line.right() >= 308, "{line:?}");
        }
    }
    assert!(sent / 300 <= limit, "{} bytes a sample", sent / 300);
}

/// The cheapest redraw of 100 points takes 800 bytes.
#[test]
fn a_rolling_series_costs_a_fraction_of_its_redraw() {
    let mut random = fastrand::Rng::with_seed(4);
    let line = SeriesKind::Line { thickness: 2 };
    check_rolling(line, 60, |time| {
        100 + (80.0 * (time as f64 / 15.0).sin()) as i32
    });
    check_rolling(line, 60, |time| [20, 21][time % 2]);
    check_rolling(line, 60, |_| random.i32(99..102));
    check_rolling(line, 120, |_| random.i32(1..199));
    check_rolling(line, 120, |time| [20, 180][time / 7 % 2]);
    check_rolling(SeriesKind::Bars { width: 2 }, 160, |_| random.i32(100..106));
}

#[test]
fn the_oldest_sample_of_a_window_shows_if_it_stands_out() {
    for spike in 0..4 {
        let height = |index: i32| {
            if index == spike {
                5
            } else {
                150 + index * 7 % 5
            }
        };
        let series = Series {
            kind: SeriesKind::Line { thickness: 2 },
            points: (0..100)
                .map(|index| Point::new(1 + 3 * index, height(index)))
                .collect(),
            color: RED,
        };
        let item = Item::new(Rect::new(10, 20, 300, 200), Shape::Series(series));
        let mut screen = Screen::new([Item {
            rolls: true,
            ..item
        }]);
        screen.rig.picture();
        assert!(screen.extent(RED).y <= 26);
    }
}

fn needle(degrees: f32, width: f32) -> Item {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let tip = [80.5 + 70.0 * sine, 80.5 - 70.0 * cosine];
    let path = Path {
        segments: [Segment::Move([80.5, 80.5]), Segment::Line(tip)].into(),
        fill: None,
        rule: FillRule::NonZero,
        stroke: Some(Stroke { width, color: RED }),
    };
    Item::new(Rect::new(120, 10, 161, 161), Shape::Path(path))
}

#[test]
fn a_needle_and_its_number_change_in_forty_bytes() {
    for (width, keeps_layer) in [(1.0, true), (1.5, false), (3.0, true), (4.0, false)] {
        let meter = |value: i32| {
            let ticks = (0..12).map(|index| plate(Rect::new(120 + 9 * index, 10, 2, 9), BLUE));
            let reading = label(
                170,
                60,
                &format!("{{{},{}}} bar", value / 10, value % 10),
                0,
            );
            let turning = [reading, needle(value as f32 * 2.0 - 120.0, width)];
            ticks.chain(turning).chain([label(0, 200, "Pressure", 1)])
        };
        let mut screen = Screen::on(|quirks| quirks.unitfts.replacing_keeps_layer = keeps_layer);
        screen.show(meter(62));
        for value in [63, 70, 41, 99, 100, 15] {
            assert!(screen.show(meter(value)) <= 40, "{}", screen.sent());
            assert_eq!((screen.count("#GPL"), screen.count("#VRI")), (1, 1));
            screen.assert_equals_fresh();
        }
    }
}

#[test]
fn a_needle_stays_beneath_its_hub() {
    for keeps_layer in [false, true] {
        let mut screen = Screen::on(|quirks| quirks.unitfts.replacing_keeps_layer = keeps_layer);
        for degrees in [0.0, 30.0, 100.0] {
            screen.show([
                needle(degrees, 3.0),
                plate(Rect::new(192, 82, 16, 16), BLUE),
            ]);
            screen.assert_equals_fresh();
        }
    }
}

#[test]
fn an_icon_on_one_colour_is_flattened_and_looks_the_same() {
    let card = Rect::new(10, 10, 100, 100);
    let key = Button {
        label: String::new(),
        ..button(None)
    };
    let badge = Plate {
        radius: 22,
        ..filled(BLUE)
    };
    let glass = Color { a: 128, ..BLUE };
    for beneath in [
        plate(Rect::new(200, 0, 9, 9), BLUE),
        plate(card, BLUE),
        plate(card, glass),
        Item::new(card, Shape::Button(key)),
        Item::new(Rect::new(30, 30, 44, 44), Shape::Plate(badge)),
    ] {
        let mut flat = Screen::new([beneath.clone()]);
        assert!(
            flat.show([beneath.clone(), icon(30, 30, RED)]) < 450,
            "{}",
            flat.sent()
        );
        // An unseen text beneath it leaves the backdrop unknown.
        let mut soft = Screen::new([beneath, label(30, 40, " ", 0), icon(30, 30, RED)]);
        assert!(soft.sent().contains("<3900 bytes>"), "{}", soft.sent());
        let [flat, soft] = [&mut flat, &mut soft].map(|screen| screen.rig.picture());
        for (x, y) in (20..90).flat_map(|y| (20..90).map(move |x| (x, y))) {
            let mut channels = flat.pixel(x, y).into_iter().zip(soft.pixel(x, y));
            // A picture has five bits for red and blue, so rounding moves them by up to four levels.
            assert!(channels.all(|(a, b)| a.abs_diff(b) <= 4), "at {x}, {y}");
        }
    }
}

#[test]
fn a_flattened_icon_follows_what_lies_beneath() {
    let card = |x, color| plate(Rect::new(x, 10, 100, 100), color);
    let mut screen = Screen::new([card(10, BLUE), icon(30, 30, RED)]);
    for (x, color) in [
        (10, Color::WHITE),
        (50, Color::WHITE),
        (200, BLUE),
        (10, BLUE),
    ] {
        screen.set(0, card(x, color));
        screen.assert_equals_fresh();
    }
    assert_eq!(screen.count("#PIP"), 0);
}

#[test]
fn icons_are_stored_but_not_every_code() {
    let options = Options {
        store_pictures: true,
        ..options(Strategy::Diff)
    };
    let code = |seed: u16| {
        let pixel = |x: u16, y: u16| [Color::BLACK, Color::WHITE][usize::from(x * y / seed % 2)];
        let picture = Picture::from_fn(30, 30, false, pixel);
        Item::new(Rect::new(100, 0, 30, 30), Shape::Picture(picture))
    };
    let mut screen = Screen::with(options.clone(), [icon(0, 0, RED), code(1)]);
    assert_eq!(screen.count("#FWO"), 2);
    screen.show([icon(0, 0, BLUE), code(2)]);
    assert_eq!((screen.count("#FWO"), screen.count("#PIP")), (1, 1));

    screen.rig.restart();
    screen.rig.backend = fascia_backend::new(options);
    screen.show([icon(0, 0, RED)]);
    screen.show([icon(0, 0, BLUE)]);
    assert_eq!((screen.count("#FWO"), screen.count("#PPP")), (0, 1));
    screen.assert_equals_fresh();
}
