//! What a chart shows, and what a rolling one costs.

use fascia::testing::Screenshot;
use fascia::{Settings, Strategy};

use super::{bytes, panel, start};

/// Feeds 1,000 samples to a chart of 100 points whose scale follows them, and checks that one
/// costs at most a fifth of drawing the series again, which is measured at every 50th.
#[track_caller]
fn check(name: &str) {
    let text = r#"Ui(state: {"trend": []}, screens: {"main": Chart(window: 100, series: [Series(values: "{trend}")])})"#;
    let mut random = fastrand::Rng::with_seed(3);
    let wander = |level: &f64| Some(level + 2.0 * random.f64() - 1.0);
    let samples: Vec<f64> = std::iter::successors(Some(50.0), wander)
        .take(1100)
        .collect();
    let mut rolling = start(text, panel(name));
    let mut redrawn = start(
        text,
        Settings::new()
            .panel(panel(name))
            .strategy(Strategy::Replace),
    );
    rolling.set("trend", &samples[..100]).unwrap();
    bytes(&mut rolling);
    bytes(&mut redrawn);
    let (mut patches, mut redraws) = (0, 0);
    for (index, window) in samples.windows(100).enumerate().skip(1) {
        rolling.push("trend", window[99], 100).unwrap();
        patches += bytes(&mut rolling);
        if index % 50 == 0 {
            redrawn.set("trend", &samples[index - 1..][..100]).unwrap();
            bytes(&mut redrawn);
            redrawn.set("trend", window).unwrap();
            redraws += bytes(&mut redrawn);
            assert_eq!(rolling.picture(), redrawn.picture());
        }
    }
    rolling.verify().unwrap();
    let (patch, redraw) = (patches as f64 / 1000.0, redraws as f64 / 20.0);
    assert!(
        patch * 5.0 <= redraw,
        "{name}: {patch} bytes a sample, {redraw} a redraw"
    );
}

#[test]
fn a_sample_costs_a_fifth_of_a_redraw_on_a_unitfts() {
    check("unitfts028");
}

#[test]
fn a_sample_costs_a_fifth_of_a_redraw_on_an_edip() {
    check("edip128");
}

#[test]
fn a_button_feeds_a_chart() {
    let text = r##"Ui(state: {"trend": []}, screens: {"main": Column(background: "#FFF", children: [
        Chart(height: 40, window: 4, min: 0, max: 2, axes: false, series: [Series(values: "{trend}", kind: Bar, color: "#000")]),
        Button(id: "add", text: "Add", on_press: [Push("trend", "{len(trend) + 1}", 4)]),
    ])})"##;
    for panel in ["unitfts028", "edip128"].map(panel) {
        let mut harness = start(text, panel);
        harness.tap("add").unwrap();
        harness.tap("add").unwrap();
        let picture = harness.picture();
        let height = |slot: u32| {
            (0..40)
                .filter(|&y| picture.pixel(picture.width() * (2 * slot + 1) / 8, y)[1] < 128)
                .count()
        };
        assert_eq!([0, 1, 2].map(height), [20, 40, 0]);
    }
}

/// A chart of one black series on white, with no axes, that fills the screen.
fn bare(name: &str, chart: &str, series: &str) -> Screenshot {
    let text = format!(
        r##"Ui(screens: {{"main": Chart(background: "#FFF", axes: false, {chart} series: [Series(color: "#000", {series})])}})"##
    );
    let mut harness = start(&text, panel(name));
    harness.verify().unwrap();
    harness.picture()
}

/// The first and last dark row of the column that lies `across` the picture, in tenths of its height.
fn dark_rows(picture: &Screenshot, across: f64) -> Option<[u32; 2]> {
    let x = (f64::from(picture.width() - 1) * across) as u32;
    let mut rows = (0..picture.height()).filter(|&y| picture.pixel(x, y)[1] < 128);
    let first = rows.next()?;
    Some(
        [first, rows.next_back().unwrap_or(first)]
            .map(|y| (y * 10 + picture.height() / 2) / picture.height()),
    )
}

#[test]
fn a_line_breaks_where_samples_are_missing() {
    for name in ["unitfts028", "edip128"] {
        let picture = bare(
            name,
            "min: 0, max: 10,",
            "values: [5, 5, 5, None, NaN, None, None, None, 9, 9, 9]",
        );
        assert_eq!(
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|x| dark_rows(&picture, x)),
            [Some([5, 5]), None, None, None, Some([1, 1])]
        );
        let picture = bare(name, "min: 0, max: 10,", "values: [2, None, 5, None, 8]");
        assert_eq!(
            [0.0, 0.25, 0.5, 1.0].map(|x| dark_rows(&picture, x)),
            [Some([8, 8]), None, Some([5, 5]), Some([2, 2])]
        );
    }
}

#[test]
fn bars_start_at_zero() {
    for name in ["unitfts028", "edip128"] {
        let picture = bare(
            name,
            "min: -10, max: 10,",
            r#"kind: Bar, values: [6, -4, 0, None, "-8"]"#,
        );
        assert_eq!(
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|x| dark_rows(&picture, x)),
            [Some([2, 5]), Some([5, 7]), Some([5, 5]), None, Some([5, 9])]
        );
    }
}

#[test]
fn a_window_fills_its_box_with_all_its_samples() {
    for (name, window) in [
        ("unitfts028", 180),
        ("unitfts028", 900),
        ("edip128", 80),
        ("edip128", 180),
    ] {
        let picture = bare(
            name,
            &format!("window: {window}, min: 0, max: {window},"),
            &format!(r#"values: "{{range({window})}}""#),
        );
        assert_eq!(
            [0.1, 0.5, 0.9].map(|x| dark_rows(&picture, x)),
            [Some([9, 9]), Some([5, 5]), Some([1, 1])],
            "{name} {window}"
        );
    }
}

#[test]
fn the_label_of_an_end_says_that_samples_lie_beyond_it() {
    let text = r#"Ui(state: {"v": [1, 9]}, screens: {"main": Chart(height: 30, min: 0, max: 10, series: [Series(values: "{v}")])})"#;
    let mut harness = start(text, panel("unitfts028"));
    assert_eq!(harness.texts(), ["0", "10"]);
    harness.set("v", [-0.1, f64::INFINITY]).unwrap();
    assert_eq!(harness.texts(), ["<0", ">10"]);
}

#[test]
fn a_series_comes_and_goes_with_an_if() {
    let text = r#"Ui(state: {"on": false}, screens: {"main": Chart(axes: false, series: [
        If(when: "{on}", children: [Series(values: [1, 2], title: "A")], else: [Series(values: [2, 1], title: "B")]),
    ])})"#;
    let mut harness = start(text, panel("edip128"));
    assert_eq!(harness.texts(), ["B"]);
    harness.set("on", true).unwrap();
    assert_eq!(harness.texts(), ["A"]);
}

#[test]
fn a_window_of_no_whole_pitch_still_rolls_cheaply() {
    for (name, window) in [("unitfts028", 180), ("edip128", 70)] {
        let text = format!(
            r#"Ui(state: {{"v": []}}, screens: {{"main": Chart(window: {window}, min: 0, max: 10, series: [Series(values: "{{v}}")])}})"#
        );
        let sample = |n: usize| 5.0 + 3.0 * (n as f64 / 7.0).sin() + ((n * n) as f64).sin();
        let mut harness = start(&text, panel(name));
        bytes(&mut harness);
        harness
            .set("v", Vec::from_iter((0..window).map(sample)))
            .unwrap();
        let whole = bytes(&mut harness);
        let mut rolled = 0;
        for n in window..window + 200 {
            harness.push("v", sample(n), window).unwrap();
            rolled += bytes(&mut harness);
        }
        harness.verify().unwrap();
        assert!(
            rolled / 200 * 5 <= whole,
            "{name}: {} and {whole}",
            rolled / 200
        );
    }
}
