use fascia_graphics::chart::{Columns, Scale, anchor, extents, stretches, time_ticks};

#[track_caller]
fn check(values: &[f64], min: Option<f64>, max: Option<f64>, expected: &str) {
    let ticks = Scale::new(values.iter().copied(), min, max).ticks(5);
    assert_eq!(
        Vec::from_iter(ticks.into_iter().map(|(_, label)| label)).join(" "),
        expected
    );
}

#[test]
fn scales_end_on_round_numbers() {
    check(&[20.3, 23.8], None, None, "20 21 22 23 24");
    check(&[3.0, 97.0], None, None, "0 50 100");
    check(&[-0.7, 0.9], None, None, "-1.0 -0.5 0.0 0.5 1.0");
    check(&[5.0, 70.0], Some(0.0), None, "0 50 100");
    check(&[99.0], Some(5.0), Some(30.0), "5 20 30");
    check(&[21.5], None, None, "21.0 21.5 22.0");
    check(&[f64::NAN], Some(f64::INFINITY), None, "0.0 0.5 1.0");
}

#[test]
fn a_label_says_the_value_of_its_tick() {
    check(
        &[],
        Some(1e7),
        Some(1e7 + 400.0),
        "10000000 10000100 10000200 10000300 10000400",
    );
    check(&[], Some(0.0), Some(1.25e9), "0 5.00e8 1.25e9");
    check(
        &[],
        Some(1.0),
        Some(1.0000004),
        "1.0000000 1.0000001 1.0000002 1.0000003 1.0000004",
    );
    check(&[], Some(-0.001), Some(12.345), "0.00 5.00 12.35");
    check(&[1e200], Some(0.0), None, "0 5e199 1e200");
    let times = |span, most| {
        Vec::from_iter(time_ticks(span, most).into_iter().map(|(_, label)| label)).join(",")
    };
    assert_eq!(times(119.0, 5), "0,-30 s,-60 s,-90 s");
    assert_eq!(times(3600.0, 3), "0,-30 min,-60 min");
    assert_eq!(times(0.5, 3), "0,-200 ms,-400 ms");
    assert_eq!(times(86_400.0 * 30.0, 4), "0,-10 d,-20 d,-30 d");
}

#[test]
fn a_scale_with_reversed_ends_runs_backwards() {
    let scale = Scale::new([].into_iter(), Some(10.0), Some(0.0));
    assert_eq!(
        [0.0, 2.0, 10.0].map(|value| scale.row(value, 11)),
        [0, 2, 10]
    );
    assert_eq!(scale.passed_by([10.5, f64::NAN].into_iter()), [false, true]);
}

#[test]
fn no_spike_and_no_gap_is_lost_among_many_samples() {
    for mut random in crate::seeds(200) {
        let mut values = vec![50.0; random.usize(40..3000)];
        let at = random.usize(3..values.len() / 2);
        values[at..at + 3].copy_from_slice(&[0.0, 99.0, f64::NAN]);
        let columns = Columns::spread(values.len(), random.i32(20..400), false)
            .anchored(random.usize(..values.len()));
        let lines = stretches(&values, 0, columns, |value| value as i32);
        assert_eq!(lines.len(), 2);
        let points = lines.concat();
        assert!(
            points.is_sorted_by_key(|point| point.x)
                && points
                    .iter()
                    .all(|point| (0..columns.width()).contains(&point.x))
        );
        assert!(
            [0, 99]
                .iter()
                .all(|&row| points.iter().any(|point| point.y == row))
        );
        let bars = extents(&values, 0, columns, |value| value as i32);
        assert!(bars.iter().any(|bar| bar.top == 0) && bars.iter().any(|bar| bar.bottom == 99));
    }
}

#[test]
fn any_values_get_rows_inside_the_plot() {
    for mut random in crate::seeds(2000) {
        let wild = [
            0.0,
            1.0,
            -1.0,
            1.0 + 1e-15,
            1e-320,
            1e17,
            f64::MAX,
            f64::MIN,
            f64::NAN,
            f64::INFINITY,
        ];
        let [a, b, c, d] = [(); 4].map(|()| wild[random.usize(..wild.len())]);
        let scale = Scale::new(
            [a, b].into_iter(),
            random.bool().then_some(c),
            random.bool().then_some(d),
        );
        let ticks = scale.ticks(5);
        assert!((0..50).contains(&scale.row(a, 50)) && ticks.len() <= 5);
        assert!(
            ticks
                .iter()
                .all(|(value, label)| value.is_finite() && label.len() < 26),
            "{ticks:?}"
        );
        assert!([0, 49].contains(&scale.row(ticks[0].0, 50)));
    }
}

#[test]
fn an_automatic_scale_rarely_changes_under_a_wandering_value() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut values = vec![50.0];
    for index in 0..1100 {
        values.push(values[index] + random.f64() * 2.0 - 1.0);
    }
    let scales: Vec<_> = values
        .windows(100)
        .map(|window| Scale::new(window.iter().copied(), None, None))
        .collect();
    let changes = scales.windows(2).filter(|pair| pair[0] != pair[1]).count();
    assert!(changes <= 50, "{changes}");
}

#[test]
fn a_window_holds_all_its_samples_and_fills_its_width() {
    for (window, width) in (2..700)
        .step_by(7)
        .flat_map(|window| [60, 111, 297].map(|width| (window, width)))
    {
        let columns = Columns::rolling(window, width, false);
        assert_eq!((columns.count(), columns.x(0)), (window, 0));
        assert!((1..=2).contains(&(columns.width() - columns.x(window - 1))));
        assert!(
            ((width * 9 / 10).min(width - (width / 6).min(20))..=width).contains(&columns.width()),
            "{window} in {width}"
        );
    }
}

#[test]
fn a_long_line_gives_up_at_most_a_tenth_for_a_whole_pitch() {
    let counts = [(120, 444), (180, 297), (100, 300), (12, 40)]
        .map(|(window, width)| Columns::trailing(window, width).count());
    assert_eq!(counts, [111, 180, 100, 12]);
}

#[test]
fn a_window_of_any_pitch_nearly_always_rolls_by_whole_pixels() {
    let mut random = fastrand::Rng::with_seed(1);
    let values = Vec::from_iter((0..1180).map(|_| f64::from(random.u8(20..24))));
    let columns = |values| Columns::rolling(180, 297, false).anchored(anchor(values).unwrap());
    let all = Vec::from_iter(values.windows(180).map(columns));
    let shifts = |pair: &&[Columns]| {
        (1..180).all(|index| pair[0].x(index) - pair[1].x(index - 1) == pair[0].x(1))
    };
    // The anchor changes about twice a window: 11 times in these 1,000 steps, give or take 3.
    assert!(all.windows(2).filter(shifts).count() >= 986);
}

#[test]
fn a_line_that_is_rounded_locally_rolls_by_whole_pixels_but_for_its_first_piece() {
    let mut random = fastrand::Rng::with_seed(1);
    let values = Vec::from_iter((0..620).map(|_| 100.0 * random.f64()));
    let columns = Columns::rolling(120, 284, false);
    let places = |values| {
        columns
            .rounded_locally(values, |value| value as i32)
            .unwrap()
    };
    for pair in Vec::from_iter(values.windows(120).map(places)).windows(2) {
        let shift = pair[0][119] - pair[1][118];
        assert!((12..120).all(|index| pair[0][index] - pair[1][index - 1] == shift));
        assert_eq!(pair[1][119], columns.width() - 1);
    }
}
