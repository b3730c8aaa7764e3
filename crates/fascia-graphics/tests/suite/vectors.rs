use fascia_display::{Color, Path, Rect, Segment, Stroke};
use fascia_graphics::{Fit, Outline, PathStyle};

fn pen(width: f32) -> PathStyle {
    PathStyle {
        stroke: Some(Stroke {
            width,
            color: Color::WHITE,
        }),
        ..PathStyle::default()
    }
}

/// Each path lies in its box, and each box in `room`.
#[track_caller]
pub fn check_inside(paths: &[(Rect, Path)], room: Rect) {
    for (rect, path) in paths {
        assert!(!rect.is_empty() && room.covers(*rect), "{rect:?}");
        assert!(matches!(path.segments[0], Segment::Move(_)));
        for segment in path.segments.iter() {
            if let Segment::Move(to)
            | Segment::Line(to)
            | Segment::Quad(_, to)
            | Segment::Cubic(_, _, to) = segment
            {
                // A shape may stick out by a fiftieth of a pixel before its box grows.
                let inside = |at: f32, side: i32| (-0.02..=side as f32 + 0.02).contains(&at);
                assert!(
                    inside(to[0], rect.width) && inside(to[1], rect.height),
                    "{to:?} in {rect:?}"
                );
            }
        }
    }
}

#[track_caller]
fn check(outline: Outline, style: PathStyle, expected: [i32; 4]) {
    let [x, y, width, height] = expected;
    let boxes: Vec<_> = outline
        .paths(style, 20, 20)
        .into_iter()
        .map(|(rect, _)| rect)
        .collect();
    assert_eq!(boxes, [Rect::new(x, y, width, height)]);
}

#[test]
fn a_shape_gets_the_smallest_box() {
    check(
        Outline::line([0.5, 3.5], [19.5, 3.5]),
        pen(1.0),
        [0, 3, 20, 1],
    );
    check(Outline::circle([10.0, 10.0], 4.0), pen(2.0), [5, 5, 10, 10]);
    check(
        Outline::arc([10.0, 10.0], 8.0, 0.0, 90.0),
        pen(2.0),
        [9, 1, 10, 10],
    );
    check(
        Outline::line([-50.0, 5.0], [50.0, 5.0]),
        pen(4.0),
        [0, 3, 20, 4],
    );
}

#[test]
fn path_data_is_fitted_to_its_box() {
    let triangle = Outline::parse("m100 100 h40 l-20 20z").unwrap();
    let fitted = |fit| triangle.fitted(triangle.bounds(), [0.0, 0.0, 20.0, 20.0], fit);
    let fill = PathStyle {
        fill: Some(Color::WHITE),
        ..PathStyle::default()
    };
    check(fitted(Fit::Contain), fill, [0, 5, 20, 10]);
    check(fitted(Fit::Stretch), fill, [0, 0, 20, 20]);
}

#[test]
fn bad_path_data_says_where() {
    let message = |data: &str| Outline::parse(data).unwrap_err().to_string();
    assert!(
        message("M0 0 L5 x").contains("position 9"),
        "{}",
        message("M0 0 L5 x")
    );
    assert!(message("L1 1").contains("position 1"));
    assert!(message("M0 0A1e300 1e300 0 1 0 1 1").contains("coordinate"));
    assert!(message(&format!("M0 0{}", " 1 1".repeat(10_000))).contains("10000 segments"));
}

#[test]
fn wild_numbers_stay_in_the_box() {
    for mut random in crate::seeds(300) {
        let wild = [
            0.0,
            1.0,
            7.5,
            19.0,
            -3.0,
            400.0,
            1e-12,
            1e300,
            f64::NAN,
            f64::NEG_INFINITY,
        ];
        let [a, b, c, d, e, f] = [(); 6].map(|()| wild[random.usize(..wild.len())]);
        let outline = match random.u8(..4) {
            0 => Outline::line([a, b], [c, d]),
            1 => Outline::circle([a, b], c),
            2 => Outline::arc([a, b], c, d, e).wedge([a, b]),
            _ => Outline::circle([1.0, 1.0], 1.0).fitted(
                [a, b, c, d],
                [0.0, 0.0, 20.0, 20.0],
                Fit::Cover,
            ),
        };
        let style = PathStyle {
            fill: random.bool().then_some(Color::WHITE),
            ..pen(f as f32)
        };
        check_inside(&outline.paths(style, 20, 20), Rect::new(0, 0, 20, 20));
    }
}
