use fascia_display::{Color, FillRule, Segments, Stroke};
use fascia_portable::prelude::*;

use super::*;
use crate::outlines::turn;

fn path(parts: &[&[[f32; 2]]], close: bool) -> Path {
    let mut segments = Vec::new();
    for part in parts {
        segments.push(Segment::Move(part[0]));
        segments.extend(part[1..].iter().copied().map(Segment::Line));
        segments.extend(close.then_some(Segment::Close));
    }
    Path {
        segments: segments.into(),
        fill: Some(Color::WHITE),
        rule: FillRule::EvenOdd,
        stroke: None,
    }
}

fn text(path: &Path, width: u16, height: u16) -> Vec<String> {
    let picture = rasterize(path, width, height, false);
    let row = |row: &[Color]| {
        row.iter()
            .map(|c| if c.a > 0 { '#' } else { '.' })
            .collect()
    };
    let pixels = Vec::from_iter(picture.colors());
    pixels.chunks(width.into()).map(row).collect()
}

const FRAME: [&[[f32; 2]]; 2] = [
    &[[0., 0.], [5., 0.], [5., 4.], [0., 4.]],
    &[[1., 1.], [4., 1.], [4., 3.], [1., 3.]],
];

#[test]
fn outlines_drop_needless_points_and_close() {
    let line = path(
        &[&[[0.5, 0.5], [2.5, 0.5], [4.5, 0.5], [4.6, 0.6], [4.5, 3.5]]],
        true,
    );
    let expected = [(0, 0), (4, 0), (4, 3), (0, 0)].map(|(x, y)| Point::new(x, y));
    assert_eq!(outlines(&line), [expected]);
    assert!(outlines(&path(&[&[[1., 1.]]], false)).is_empty());
}

#[test]
fn polygons_are_convex_and_leave_the_hole_out() {
    let mut corners = polygons(&path(&FRAME[..1], true)).concat();
    corners.sort_by_key(|corner| (corner.x, corner.y));
    assert_eq!(
        corners,
        [(0, 0), (0, 3), (4, 0), (4, 3)].map(|(x, y)| Point::new(x, y))
    );
    let thick: [&[[f32; 2]]; 2] = [
        &[[0., 0.], [9., 0.], [9., 9.], [0., 9.]],
        &[[3., 3.], [6., 3.], [6., 6.], [3., 6.]],
    ];
    assert!(polygons(&path(&FRAME, true)).len() >= 4);
    let mut doubled_area = 0;
    for polygon in polygons(&path(&thick, true)) {
        let corner = |index: usize| polygon[index % polygon.len()];
        assert!((3..=4).contains(&polygon.len()));
        assert!((0..4).all(|i| turn(corner(i), corner(i + 1), corner(i + 2)) >= 0));
        doubled_area += (2..polygon.len())
            .map(|i| turn(corner(0), corner(i - 1), corner(i)))
            .sum::<i64>();
    }
    assert_eq!(doubled_area, 2 * (8 * 8 - 4 * 4));
}

#[test]
fn crisp_fills_and_hairlines_hit_whole_pixels() {
    assert_eq!(
        text(&path(&FRAME, true), 5, 4),
        ["#####", "#...#", "#...#", "#####"]
    );
    let stroke = Some(Stroke {
        width: 1.0,
        color: Color::WHITE,
    });
    let line = |points| Path {
        fill: None,
        stroke,
        ..path(&[points], false)
    };
    assert_eq!(
        text(&line(&[[0.5, 1.5], [3.5, 1.5]]), 4, 3),
        ["....", "####", "...."]
    );
    assert_eq!(
        text(&line(&[[0.5, 0.5], [2.5, 2.5]]), 3, 3),
        ["#..", ".#.", "..#"]
    );
}

#[test]
fn random_tangles_stay_within_a_pixel_of_their_box() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let points: Vec<_> = (0..random.usize(1..12))
            .map(|_| [random.f32() * 20., random.f32() * 20.])
            .collect();
        let tangle = path(&[&points], random.bool());
        let all = [polygons(&tangle), outlines(&tangle)].concat().concat();
        assert!(
            all.iter()
                .all(|p| (-1..=20).contains(&p.x) && (-1..=20).contains(&p.y))
        );
    }
}

#[test]
fn a_level_or_upright_hairline_fills_its_narrow_box() {
    for [width, height] in [[1, 4], [4, 1]] {
        let end = [width, height].map(|side: u16| f32::from(side) - 0.5);
        let path = Path {
            segments: [Segment::Move([0.5, 0.5]), Segment::Line(end)].into(),
            fill: None,
            rule: Default::default(),
            stroke: Some(fascia_display::Stroke {
                width: 1.0,
                color: fascia_display::Color::WHITE,
            }),
        };
        let picture = rasterize(&path, width, height, false);
        assert!(picture.colors().all(|pixel| pixel.a == u8::MAX));
    }
}

#[test]
fn a_prepared_path_gives_the_same_answers_in_any_colour_without_the_code() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..60 {
        let mut place = || [2. + random.f32() * 20., 2. + random.f32() * 16.];
        let mut segments = vec![Segment::Move(place()), Segment::Line(place())];
        if round % 5 > 0 {
            segments.extend([Segment::Cubic(place(), place(), place()), Segment::Close]);
        }
        let painted = |segments, color: Color| Path {
            segments,
            fill: (round % 3 > 0).then_some(color),
            rule: FillRule::NonZero,
            stroke: (round % 3 < 2).then_some(Stroke {
                width: 1.0 + (round % 4) as f32,
                color: Color { r: 3, ..color },
            }),
        };
        let smooth = round % 2 == 0;
        let bytes = prepare(
            &painted(segments.clone().into(), Color::WHITE),
            24,
            20,
            [!smooth, smooth],
        )
        .leak();
        let answers = |segments| {
            let [r, g, b, a] = [200, 100, 50, 255 - round];
            let path = painted(segments, Color { r, g, b, a });
            let (rect, screen) = (Rect::new(-5, 3, 24, 20), Rect::new(0, 0, 99, 99));
            let mask = Mask::new(&path, Layer::Stroke, rect, screen);
            (
                rasterize(&path, 24, 20, smooth),
                path.stroke.map(|_| outlines(&path)),
                path.fill.filter(|_| smooth).map(|_| polygons(&path)),
                Vec::from_iter(
                    rect.intersection(screen)
                        .points()
                        .filter(|&at| !smooth && mask.covers(at)),
                ),
                (is_curved(&path), is_needle(&path)),
            )
        };
        let prepared = || answers(Segments::Prepared(bytes));
        let prepared = fascia_portable::with_features(Default::default(), prepared);
        assert_eq!(prepared, answers(segments.into()));
        let cut = answers(Segments::Prepared(&bytes[..random.usize(..bytes.len())]));
        assert_eq!((cut.0.width(), cut.0.height()), (24, 20));
    }
}
