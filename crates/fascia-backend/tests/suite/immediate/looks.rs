//! What things look like in few colours.

use std::collections::BTreeSet;

use fascia_display::{Color, FillRule, Gauge, Item, Path, Picture, Rect, Segment, Shape};
use fascia_sim::Screenshot;

use super::{Bench, MODELS, bar, plate};

/// The lumas that occur in `rect`.
fn lumas(picture: &Screenshot, rect: Rect) -> BTreeSet<u8> {
    let points = (rect.y..rect.bottom()).flat_map(|y| (rect.x..rect.right()).map(move |x| (x, y)));
    let pixels = points.map(|(x, y)| picture.pixel(x as _, y as _));
    pixels.map(|[r, g, b]| Color::rgb(r, g, b).luma()).collect()
}

/// Compares the top left corner of an eDIP128 with a drawing.
#[track_caller]
fn check(item: Item, expected: &[&str]) {
    let mut bench = Bench::new("edip128");
    bench.show([item]);
    let picture = bench.rig.picture();
    let paper = picture.pixel(127, 63);
    let row = |y| -> String {
        let dots = (0..expected[0].len()).map(|x| picture.pixel(x as _, y as _) == paper);
        dots.map(|clear| if clear { '.' } else { '#' }).collect()
    };
    let rows: Vec<String> = (0..expected.len()).map(row).collect();
    assert!(rows == expected, "\n{}", rows.join("\n"));
}

#[test]
fn a_pale_box_becomes_an_outline_and_a_pale_line_stays() {
    let pale =
        |rect, radius| Item::new(rect, Shape::Plate(plate(Color::rgb(200, 200, 200), radius)));
    let outline = [
        "..########..",
        ".#........#.",
        "#..........#",
        "#..........#",
        "#..........#",
        "#..........#",
        "#..........#",
        "#..........#",
        ".#........#.",
        "..########..",
    ];
    check(pale(Rect::new(0, 0, 12, 10), 4), &outline);
    check(
        pale(Rect::new(0, 1, 5, 1), 0),
        &["......", "#####.", "......"],
    );
}

#[test]
fn a_bar_has_an_outline_and_a_gap() {
    let rows = [
        "################",
        "#..............#",
        "#.######.......#",
        "#.######.......#",
        "#.######.......#",
        "#.######.......#",
        "#..............#",
        "################",
    ];
    check(bar(Rect::new(0, 0, 16, 8), 50.0, 0, false), &rows);
}

#[test]
fn an_ampersand_is_drawn_where_it_cannot_be_sent() {
    let text = Bench::new("edip128").text(0, 0, "6x8", "&", Color::BLACK);
    let rows = [
        ".##..", "#..#.", "#.#..", ".#...", "#.#.#", "#..#.", ".##.#",
    ];
    check(text, &rows);
}

#[test]
fn text_can_be_read_whatever_the_colours() {
    let greys = [0, 90, 128, 150, 255].map(|level| Color::rgb(level, level, level));
    let colors = [&greys[..], &[Color::rgb(200, 0, 0), Color::rgb(0, 110, 0)]].concat();
    for model in ["edip128", "elabel20", "kit320f"] {
        let mut bench = Bench::new(model);
        for (&ground, &ink) in colors
            .iter()
            .flat_map(|a| colors.iter().map(move |b| (a, b)))
        {
            let card = Item::new(Rect::new(0, 0, 40, 20), Shape::Plate(plate(ground, 0)));
            let text = bench.text(5, 5, "6x8", "Hi", ink);
            bench.show([card, text.clone()]);
            let lumas = lumas(&bench.rig.picture(), text.rect);
            let contrast = lumas.last().unwrap() - lumas.first().unwrap();
            assert!(contrast >= 50, "{model}: {ink:?} on {ground:?}");
        }
    }
}

#[test]
fn text_across_dark_and_light_gets_a_backing() {
    let mut bench = Bench::new("edip128");
    let text = bench.text(10, 5, "6x8", "Half full", Color::BLACK);
    bench.show([text.clone()]);
    let alone = bench.rig.picture();
    let dark = Item::new(
        Rect::new(0, 0, 30, 20),
        Shape::Plate(plate(Color::BLACK, 0)),
    );
    bench.show([dark, text]);
    let picture = bench.rig.picture();
    assert!((10..64).all(|x| (5..13).all(|y| picture.pixel(x, y) == alone.pixel(x, y))));
}

#[test]
fn a_veil_leaves_what_is_beneath_it_readable() {
    let mut bench = Bench::new("edip128");
    let text = bench.text(5, 5, "6x8", "Beneath", Color::BLACK);
    let mut veil = Item::new(bench.list.screen(), Shape::Plate(plate(Color::BLACK, 0)));
    veil.opacity = 60;
    bench.show([text.clone()]);
    assert_eq!(bench.show([text, veil]), 0);
}

#[test]
fn a_gauge_fills_clockwise_on_every_panel() {
    for model in MODELS {
        let mut bench = Bench::new(model);
        let gauge = Gauge {
            value: 50.0,
            min: 0.0,
            max: 100.0,
            thickness: 7,
            fill: Color::rgb(0, 0, 200),
            track: Color::rgb(220, 220, 220),
            source: None,
        };
        bench.show([Item::new(Rect::new(0, 0, 50, 50), Shape::Gauge(gauge))]);
        let picture = bench.rig.picture();
        let luma = |x, y| *lumas(&picture, Rect::new(x, y, 1, 1)).first().unwrap();
        assert!(luma(3, 25) + 50 < luma(46, 25), "{model}");
        assert!(luma(49, 25) < luma(25, 46), "{model}: the track is lost");
        assert_eq!(luma(25, 46), luma(25, 25));
    }
}

#[test]
fn a_grey_photograph_is_dithered_to_its_brightness() {
    let mut bench = Bench::new("plugl128");
    let grey = |x: u16| Color::rgb(2 * x as u8, 2 * x as u8, 2 * x as u8);
    let ramp = Picture::from_fn(128, 64, true, |x, _| grey(x));
    let bytes = bench.show([Item::new(bench.list.screen(), Shape::Picture(ramp))]);
    assert!(bytes < 1200, "{bytes}");
    let picture = bench.rig.picture();
    let paper = *lumas(&picture, bench.list.screen()).last().unwrap();
    for left in (0..128).step_by(16) {
        let dots = (0..16 * 64).map(|index| Rect::new(left + index % 16, index / 16, 1, 1));
        let light = dots.filter(|&dot| lumas(&picture, dot).contains(&paper));
        let level = light.count() as i32 * 255 / (16 * 64);
        // Error diffusion carries a few of a strip's 1,024 dots over its edges, and four make a level.
        assert!((level - (2 * left + 15)).abs() <= 2, "{left}: {level}");
    }
}

/// The tolerance: a pixel may differ only where the exact shape covers part of it.
#[test]
fn a_concave_path_with_a_hole_matches_tiny_skia() {
    let parts: [&[[f32; 2]]; 2] = [
        &[
            [2.0, 2.0],
            [30.0, 16.5],
            [58.0, 2.0],
            [51.3, 57.0],
            [8.0, 50.0],
        ],
        &[[20.0, 28.0], [41.5, 30.0], [29.0, 45.0]],
    ];
    let (mut segments, mut builder) = (Vec::new(), tiny_skia::PathBuilder::new());
    for part in parts {
        segments.push(Segment::Move(part[0]));
        builder.move_to(part[0][0], part[0][1]);
        for &[x, y] in &part[1..] {
            segments.push(Segment::Line([x, y]));
            builder.line_to(x, y);
        }
        segments.push(Segment::Close);
        builder.close();
    }
    let mut exact = tiny_skia::Mask::new(60, 60).unwrap();
    let (rule, unmoved) = (
        tiny_skia::FillRule::EvenOdd,
        tiny_skia::Transform::identity(),
    );
    exact.fill_path(&builder.finish().unwrap(), rule, true, unmoved);
    let path = Path {
        segments: segments.into(),
        fill: Some(Color::BLACK),
        rule: FillRule::EvenOdd,
        stroke: None,
    };
    for model in MODELS {
        let mut bench = Bench::new(model);
        bench.show([Item::new(
            Rect::new(0, 0, 60, 60),
            Shape::Path(path.clone()),
        )]);
        let picture = bench.rig.picture();
        for (index, &cover) in (0..).zip(exact.data()) {
            let is_dark = picture.pixel(index % 60, index / 60) != picture.pixel(70, 0);
            assert!(cover != if is_dark { 0 } else { 255 }, "{model}: {index}");
        }
    }
}

#[test]
fn huge_items_and_texts_stay_on_the_screen() {
    for model in MODELS {
        let mut bench = Bench::new(model);
        let huge = Rect::new(-7000, -7000, 15_000, 15_000);
        let long = "|&W".repeat(4000);
        bench.show([
            Item::new(huge, Shape::Plate(plate(Color::BLACK, 7500))),
            bar(huge, 47.0, 900, false),
            bench.text(-7000, -3, "geneva", &long, Color::BLACK),
            bench.text(-5, 60, "4x6", &long, Color::BLACK),
            bench.text(0, 30, "geneva", &"|".repeat(300), Color::BLACK),
        ]);
        assert!(lumas(&bench.rig.picture(), Rect::new(0, 0, 40, 8)).len() > 1);
    }
}

#[test]
fn text_that_differs_from_its_ground_only_in_blue_is_made_readable() {
    let pairs = [
        (Color::rgb(255, 255, 0), Color::WHITE),
        (Color::rgb(0, 0, 255), Color::BLACK),
        (Color::rgb(0, 255, 255), Color::rgb(0, 255, 0)),
    ];
    for (ink, ground) in pairs {
        let mut bench = Bench::new("kit320f");
        let rect = Rect::new(0, 0, 60, 20);
        let text = bench.text(5, 5, "6x8", "Read", ink);
        bench.show([Item::new(rect, Shape::Plate(plate(ground, 0))), text]);
        let seen = lumas(&bench.rig.picture(), rect);
        let contrast = seen.last().unwrap() - seen.first().unwrap();
        assert!(contrast >= 100, "{ink:?} on {ground:?}: {contrast}");
    }
}
