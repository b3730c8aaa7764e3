//! What the panel shows, judged by code that shares nothing with the product.

use super::{count, panel, panels, start};

type Polygon = Vec<[f64; 2]>;

/// A concave shape with a hole, with corners between pixels.
fn arrow() -> Vec<Polygon> {
    vec![
        vec![[30.3, 1.2], [58.6, 57.7], [30.0, 44.4], [2.4, 58.1]],
        vec![[30.2, 19.6], [22.5, 37.3], [37.8, 36.5]],
    ]
}

/// The share of a pixel that lies inside, by the even-odd rule at 64 points.
fn coverage(polygons: &[Polygon], x: u32, y: u32) -> f64 {
    let inside = |&sample: &u32| {
        let x = f64::from(x) + (f64::from(sample % 8) + 0.5) / 8.0;
        let y = f64::from(y) + (f64::from(sample / 8) + 0.5) / 8.0;
        let crosses = |(a, b): &(&[f64; 2], &[f64; 2])| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        let edges = polygons
            .iter()
            .flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
        edges.filter(crosses).count() % 2 == 1
    };
    (0..64).filter(inside).count() as f64 / 64.0
}

/// Draws `data` in black on white, and compares it with `polygons`: no pixel is wrong unless the
/// outline passes through it or a neighbour, and all differences add up to no more than the panel
/// makes necessary.
#[track_caller]
fn check(data: &str, polygons: &[Polygon], name: &str) {
    let text = format!(
        r##"Ui(screens: {{"main": Column(background: "#FFF", children: [
            Path(left: 0, top: 0, width: 60, height: 60, data: "{data}", fill: "#000", fill_rule: EvenOdd),
        ])}})"##
    );
    let mut harness = start(&text, panel(name));
    harness.verify().unwrap();
    let picture = harness.picture();
    let paper = f64::from(picture.pixel(63, 63)[1]);
    let ink = (0..3600)
        .map(|index| picture.pixel(index % 60, index / 60)[1])
        .min()
        .map_or(0.0, f64::from);
    let expected: Vec<f64> = (0..64 * 64)
        .map(|index| coverage(polygons, index % 64, index / 64))
        .collect();
    let is_smoothed = name.starts_with("unitfts");
    // A shape with a hole goes as several polygons, and smoothing leaves a faint seam between them.
    let seam = if is_smoothed { 6.5 / 255.0 } else { 0.0 };
    let mut difference = 0.0;
    for (x, y) in (0..63_usize).flat_map(|y| (0..63_usize).map(move |x| (x, y))) {
        let shown = (paper - f64::from(picture.pixel(x as u32, y as u32)[1])) / (paper - ink);
        let own = expected[y * 64 + x];
        let mut around = (y.saturating_sub(1)..=y + 1)
            .flat_map(|y| &expected[y * 64 + x.saturating_sub(1)..=y * 64 + x + 1]);
        let on_edge = around.any(|&other| other != own);
        assert!(
            on_edge || (shown - own).abs() <= seam,
            "{name}: {shown} at {x}, {y}"
        );
        difference += (shown - own).abs();
    }
    let on_outline = expected.iter().filter(|&&own| 0.0 < own && own < 1.0);
    let allowed: f64 = match is_smoothed {
        // Corners go to whole pixels, and those of `arrow` lie a third of a pixel off on average.
        true => on_outline.count() as f64 / 3.0,
        // A pixel is all ink or all paper, and `coverage` may be off by one of its points.
        false => on_outline.map(|own| own.min(1.0 - own) + 1.0 / 64.0).sum(),
    };
    let area: f64 = expected.iter().sum();
    println!("{name}: {:.1}% of the area", 100.0 * difference / area);
    assert!(difference <= allowed, "{name}: {difference}, not {allowed}");
}

fn path_data(polygons: &[Polygon]) -> String {
    let part = |corners: &Polygon| {
        let corners: Vec<_> = corners.iter().map(|[x, y]| format!("{x} {y}")).collect();
        format!("M{}Z", corners.join(" L"))
    };
    polygons.iter().map(part).collect()
}

#[test]
fn a_concave_path_with_a_hole_matches_another_rasteriser() {
    for panel in panels() {
        check(&path_data(&arrow()), &arrow(), panel.name());
    }
}

#[test]
fn a_curved_one_does_too() {
    let circle = |center: [f64; 2], radius: f64, degrees: std::ops::RangeInclusive<i32>| {
        let angles = degrees
            .step_by(5)
            .map(|degrees| f64::from(degrees).to_radians());
        angles.map(move |angle| {
            [
                center[0] + radius * angle.cos(),
                center[1] + radius * angle.sin(),
            ]
        })
    };
    let body = circle([30.0, 30.0], 28.0, 0..=270)
        .chain([[30.0, 30.0]])
        .collect();
    let polygons = [body, circle([18.0, 36.0], 7.0, 0..=360).collect()];
    let data = "M58 30 A28 28 0 1 1 30 2 L30 30Z M25 36 A7 7 0 0 1 11 36 A7 7 0 0 1 25 36Z";
    for panel in panels() {
        check(data, &polygons, panel.name());
    }
}

#[test]
fn a_path_goes_as_polygons_or_as_a_picture_whichever_costs_less() {
    let text = |node: &str| format!(r#"Ui(screens: {{"main": Row(children: [{node}])}})"#);
    let plain = text(&format!(r#"Path(data: "{}")"#, path_data(&arrow())));
    assert!(count(&mut start(&plain, panel("unitfts028")), "#GPF") > 0);
    let fine = text(r#"Icon(source: "gear.svg", size: 16)"#);
    assert_eq!(count(&mut start(&fine, panel("unitfts028")), "#PIP"), 1);
}

#[test]
fn a_qr_code_scans_off_every_panel() {
    let text =
        r#"Ui(state: {"item": 1}, screens: {"main": Row(children: [Qr(text: "ITEM {item}")])})"#;
    for panel in panels() {
        let mut harness = start(text, panel);
        harness.set("item", 4711).unwrap();
        let picture = harness.picture();
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let grey = |x: usize, y: usize| picture.pixel(x as u32 / 2, y as u32 / 2)[1];
        let mut image = rqrr::PreparedImage::prepare_from_greyscale(2 * width, 2 * height, grey);
        assert_eq!(
            image.detect_grids()[0].decode().unwrap().1,
            "ITEM 4711",
            "{}",
            panel.name()
        );
    }
}

#[test]
fn pictures_keep_their_colours_on_a_unitfts() {
    let text = r#"Ui(screens: {"main": Row(align: Start, children: [
        Image(source: "logo.png"), Image(source: "logo.png", width: 33, height: 64, fit: Cover),
    ])})"#;
    let picture = start(text, panel("unitfts028")).picture();
    let (blue, yellow) = ([24, 110, 220], [255, 200, 70]);
    let places = [
        (0, 0, picture.pixel(200, 200)),
        (56, 32, blue),
        (44, 45, yellow),
        (30, 17, [255; 3]),
        (80, 60, blue),
        (94, 45, yellow),
    ];
    for (x, y, expected) in places {
        let shown = picture.pixel(x, y);
        // A picture has five bits for red and blue, so rounding moves them by up to four levels.
        assert!(
            shown.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 4),
            "{shown:?} at {x}, {y}"
        );
    }
}

#[test]
fn text_in_a_font_file_fills_the_box_that_was_measured() {
    let text = r##"Ui(screens: {"main": Row(align: Start, background: "#FFF", children: [
        Text(id: "name", text: "HAVÄH", font: "serif.ttf", size: 24, color: "#000"),
    ])})"##;
    for panel in panels() {
        let mut harness = start(text, panel);
        let (bounds, picture) = (harness.bounds("name").unwrap(), harness.picture());
        let inked = |&x: &u32| (0..24).any(|y| picture.pixel(x, y)[1] < 128);
        let last = (0..picture.width()).rfind(inked).unwrap() as i32;
        assert!(
            (bounds.width - 3..bounds.width).contains(&last),
            "{last} in {bounds:?}"
        );
        assert_eq!(bounds.height, 24);
    }
}
