//! Each value widget, with random bounds and values, against arithmetic in whole thousandths.

use fascia::testing::Harness;
use fascia::{Panel, Value};
use fastrand::Rng;

use crate::{column, seeds};

/// Bounds, a step and a value, all in thousandths. The bounds may be equal or reversed.
#[derive(Debug)]
struct Case {
    min: i64,
    max: i64,
    step: i64,
    value: i64,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let step = rng.choice([1, 10, 100, 250, 500, 1000, 5000]).unwrap();
        let mut number = |steps: i64| match rng.bool() {
            true => rng.i64(-steps..=steps) * step,
            false => rng.i64(-steps * step..=steps * step),
        };
        let (min, max, value) = (number(20), number(20), number(30));
        let max = if rng.u8(..12) == 0 { min } else { max };
        Self {
            min,
            max,
            step,
            value,
        }
    }

    fn limit(&self, value: i64) -> i64 {
        value.clamp(self.min.min(self.max), self.min.max(self.max))
    }

    /// Changes the running layout, with the value now and then as text.
    fn apply(&self, harness: &mut Harness, rng: &mut Rng) {
        for (name, number) in [("min", self.min), ("max", self.max), ("step", self.step)] {
            harness.set(name, real(number)).unwrap();
        }
        match rng.bool() {
            true => harness.set("v", real(self.value)).unwrap(),
            false => harness.set("v", real(self.value).to_string()).unwrap(),
        }
    }
}

fn real(thousandths: i64) -> f64 {
    thousandths as f64 / 1000.0
}

fn for_each_case(node: &str, test: impl Fn(&mut Harness, &Case, &mut Rng)) {
    let layout = column(r#""v": 0, "min": -1000, "max": 1000, "step": 1"#, node);
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let panel = [Panel::UNITFTS028, Panel::EDIP128][seed as usize % 2];
        let mut harness = Harness::new(layout.clone(), panel).unwrap();
        for _ in 0..8 {
            let case = Case::new(&mut rng);
            case.apply(&mut harness, &mut rng);
            test(&mut harness, &case, &mut rng);
        }
        harness.verify().unwrap();
    }
}

#[track_caller]
fn assert_shows(harness: &mut Harness, case: &Case) {
    let text = harness.text("w").unwrap();
    let number = text.split(' ').find_map(|word| word.parse::<f64>().ok());
    assert_eq!(number, Some(real(case.value)), "{text} for {case:?}");
    assert_eq!(
        harness.get::<Value>("v").unwrap(),
        Value::from(real(case.value))
    );
}

#[test]
fn a_gauge_shows_the_state() {
    let node = r#"Gauge(id: "w", value: "{v}", min: "{min}", max: "{max}", width: 60, size: 6)"#;
    for_each_case(node, |harness, case, _| assert_shows(harness, case));
}

#[test]
fn a_bar_is_filled_as_far_as_the_state() {
    let node = r##"Bar(id: "w", value: "{v}", min: "{min}", max: "{max}", width: 100, height: 9,
                       color: "#000", background: "#FFF", border: 0, radius: 0)"##;
    for_each_case(node, |harness, case, _| {
        let share = match case.max - case.min {
            0 => f64::from(case.value > case.max),
            span => ((case.value - case.min) as f64 / span as f64).clamp(0.0, 1.0),
        };
        let (bounds, picture) = (harness.bounds("w").unwrap(), harness.picture());
        let is_dark = |x: &i32| picture.pixel((bounds.x + x) as u32, bounds.y as u32 + 4)[0] < 128;
        let filled = (0..100).filter(is_dark).count() as f64;
        // A bar ends on a whole pixel. In one bit the track is an outline, a pixel wide at each end.
        let allowed = if harness.panel().colors() > 2 {
            1.0
        } else {
            2.0
        };
        assert!(
            (filled - share * 100.0).abs() <= allowed,
            "{filled} for {case:?}"
        );
    });
}

#[test]
fn a_stepper_shows_the_state_and_stores_the_next_step() {
    let node = r#"Stepper(id: "w", bind: "v", min: "{min}", max: "{max}", step: "{step}")"#;
    for_each_case(node, |harness, case, rng| {
        assert_shows(harness, case);
        let mut value = case.value;
        // Bounds that shut the default out start the steps at a bound of their own.
        let has_zero = case.min.min(case.max) < 0 && 0 < case.min.max(case.max);
        for _ in 0..4 {
            let upwards = rng.bool();
            harness.tap(if upwards { "w/+" } else { "w/-" }).unwrap();
            let stored = (harness.get::<f64>("v").unwrap() * 1000.0).round() as i64;
            let next = match upwards {
                true => (value.div_euclid(case.step) + 1) * case.step,
                false => (value - 1).div_euclid(case.step) * case.step,
            };
            harness.assert_state("v", real(stored));
            assert_eq!(stored, case.limit(stored), "{case:?}");
            match has_zero {
                true => assert_eq!(stored, case.limit(next), "from {value} in {case:?}"),
                false => assert!((stored - case.limit(value)).abs() <= case.step, "{case:?}"),
            }
            value = stored;
        }
    });
}

#[test]
fn a_slider_stores_a_step_near_the_finger() {
    let node =
        r#"Slider(id: "w", bind: "v", min: "{min}", max: "{max}", step: "{step}", width: 100)"#;
    for_each_case(node, |harness, case, rng| {
        harness.assert_state("v", real(case.value));
        let (bounds, at) = (harness.bounds("w").unwrap(), rng.i32(0..100));
        harness.tap_at(bounds.x + at, bounds.y + 5).unwrap();
        let stored = (harness.get::<f64>("v").unwrap() * 1000.0).round() as i64;
        harness.assert_state("v", real(stored));
        let span = case.max - case.min;
        let finger = case.min + span * i64::from(at) / 100;
        assert_eq!(stored, case.limit(stored), "{case:?}");
        assert!(
            (stored - case.min) % case.step == 0 || stored == case.max,
            "{stored} for {case:?}"
        );
        // A finger is on a pixel, and a border may take another.
        let allowed = case.step / 2 + span.abs() / 50 + 1;
        assert!(
            (stored - finger).abs() <= allowed,
            "{stored} at {at} for {case:?}"
        );
    });
}

#[test]
fn an_input_shows_the_state_and_stores_what_is_typed() {
    let node = r#"Input(id: "w", bind: "v", min: "{min}", max: "{max}")"#;
    for_each_case(node, |harness, case, rng| {
        assert_shows(harness, case);
        let typed = Case::new(rng).value;
        harness.tap("w").unwrap();
        for key in real(typed).to_string().chars() {
            harness.tap(&format!("keyboard/{key}")).unwrap();
        }
        harness.tap("keyboard/ok").unwrap();
        harness.assert_state("v", real(case.limit(typed)));
    });
}
