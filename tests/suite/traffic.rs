//! Bytes in the steady state, as a share of what a careful person sends.

#[allow(dead_code, reason = "the benchmark uses the rest")]
#[path = "../../benches/traffic/scripts.rs"]
mod scripts;
mod variants;

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel, Settings, Strategy};
use fascia_bench::{Method, TrafficReport};
use fastrand::Rng;

use self::variants::Variant;

fn steady(report: &TrafficReport, method: Method) -> usize {
    report.cost(method).unwrap().steady.bytes
}

#[test]
fn the_recorded_workloads_meet_their_targets_and_the_model_their_baselines() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");
    let baselines = std::fs::read_to_string(format!("{folder}/baselines.tsv")).unwrap();
    let mut sent = Vec::new();
    for line in baselines.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let (name, panel) = (cells[0], cells[1].parse::<Panel>().unwrap());
        let [resend, careful, target] = [3, 4, 5].map(|n| cells[n].parse::<usize>().unwrap());
        let layout = Layout::load(format!("{folder}/{name}.ron")).unwrap();
        let script = Script::load(format!("{folder}/{name}.script.ron")).unwrap();
        let report = fascia_bench::measure(&layout, &script, &panel.into(), &[]).unwrap();
        assert!(steady(&report, Method::Diff) <= target, "{report:?}");
        assert_eq!(steady(&report, Method::Resend), resend, "{name}");
        // The model gives the busiest objects the shortest ids, so it may be a little thriftier.
        let modelled = steady(&report, Method::Careful);
        let near = careful - careful / 100..=careful;
        assert!(near.contains(&modelled), "{name}: {modelled}");
        sent.push((name, steady(&report, Method::Diff)));
    }
    let expected = [
        ("telemetry", 6631),
        ("tanks", 5422),
        ("log", 11323),
        ("meter", 3921),
    ];
    assert_eq!(sent, expected);
}

/// Each variant of a kind must send at most `share` of what the careful person does.
#[track_caller]
fn check(kind: fn(u64, &mut Rng) -> Variant, share: f64) {
    let seeds = std::env::var("FASCIA_SEEDS").map_or(12, |seeds| seeds.parse().unwrap());
    let mut misses = Vec::new();
    for seed in 0..seeds {
        let variant = kind(seed, &mut Rng::with_seed(seed));
        let report = measure(&variant, &[]);
        // A step that moves a drawn sign, such as a `€` after a longer number, has no baseline.
        assert!(report.label_steps.steps >= 180, "seed {seed}");
        let found = report.label_steps.share().unwrap();
        println!("{seed}: {found:.3} on the {}", variant.panel);
        if found > share {
            misses.push(format!("seed {seed}: {found:.3}\n{}", variant.layout));
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

fn measure(variant: &Variant, others: &[Strategy]) -> TrafficReport {
    let layout = Layout::parse(&variant.layout).unwrap();
    let script = Script::parse(&variant.script).unwrap();
    let report = fascia_bench::measure(&layout, &script, &variant.panel.into(), others).unwrap();
    assert_eq!(report.troubles, []);
    report
}

#[test]
fn other_telemetry() {
    check(variants::telemetry, 0.55);
}

#[test]
fn other_tanks() {
    check(variants::tanks, 0.35);
}

#[test]
fn other_logs() {
    check(variants::log, 0.30);
}

#[test]
fn other_meters() {
    check(variants::meter, 0.75);
}

#[test]
fn a_number_stays_cheap_however_it_is_written() {
    let check = |node: &str, values: &str, expected: usize| {
        let values: Vec<&str> = values.split(' ').collect();
        let text = format!(
            r#"Ui(state: {{"v": {}}}, screens: {{"main": Column(children: [{node}])}})"#,
            values[0]
        );
        // `replace` sends plain text, so it tells whether the panel's `printf` is right.
        let [mut harness, mut plain] = [Strategy::Diff, Strategy::Replace].map(|strategy| {
            let settings = Settings::new().strategy(strategy);
            Harness::new(Layout::parse(&text).unwrap(), settings).unwrap()
        });
        for value in &values[1..] {
            harness.take_traffic();
            let step = Script::parse(&format!(r#"[Set({{"v": {value}}})]"#)).unwrap();
            harness.play(&step).unwrap();
            plain.play(&step).unwrap();
            assert_eq!(harness.picture(), plain.picture(), "{node}: {value}");
        }
        harness.verify().unwrap();
        let sent = harness.take_traffic();
        assert_eq!(sent.bytes(), expected, "{node}: {:?}", sent.commands());
    };
    let one_register = "#VRI0,51\n".len() + 5;
    for (node, values) in [
        (r#"Text(text: "{v:.1}°C", size: 14)"#, "21.5 21.6"),
        (r#"Text(text: "€ {v:.2}", size: 32)"#, "7.49 7.5"),
        (r#"Gauge(value: "{v}")"#, "41 42"),
        (r#"Text(text: "{v:.2} Pa")"#, "101325 101325.01"),
        (r#"Text(text: "{v}")"#, r#""08:56:41" "08:56:42""#),
        (
            r#"Bar(value: "{v}", max: 1), Text(text: "{v * 100:.0} %")"#,
            "0.38 0.41",
        ),
        (
            r#"Text(text: "{v} V"), Text(text: "{v} A")"#,
            &["6.1 6"; 20].join(" "),
        ),
    ] {
        check(node, values, one_register);
    }
}

#[test]
fn a_person_has_no_figure_for_a_step_that_changes_more_than_labels_and_bars() {
    for panel in [Panel::UNITFTS028, Panel::EDIP128, Panel::ELABEL20] {
        let variant = Variant {
            panel,
            layout: r#"Ui(state: {"x": 0, "n": 1}, screens: {"main": Column(children: [
                Text(text: "{n}"),
                Rect(left: "{x}", top: 40, width: 9, height: 9, background: "text"),
            ])})"#
                .into(),
            script: r#"[Set({"x": 60}), Set({"n": 2}), Set({"x": 10, "n": 3})]"#.into(),
        };
        let report = measure(&variant, &[]);
        assert_eq!(report.cost(Method::Careful), None, "{panel}");
        assert_eq!(report.cost(Method::Resend), None, "{panel}");
        let by_hand = match panel {
            Panel::UNITFTS028 => 5 + "#SSC1\"2\"\n".len(),
            Panel::EDIP128 => 3 + "\x1BZLxy2\0".len(),
            _ => 3 + "\x1BZLxy2\0\x1BDU".len(),
        };
        let labels = report.label_steps;
        assert_eq!(
            (labels.steps, labels.careful.bytes),
            (1, by_hand),
            "{panel}"
        );
    }
}

/// In the steps that change only labels and bars, `diff` sends at most `share` of `careful`.
#[track_caller]
fn check_product(panel: Panel, layout: &str, steps: &str, share: f64) {
    let layout = Layout::load(format!(
        "{}/layouts/{layout}.ron",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let script = Script::parse(&format!("[{steps}]")).unwrap();
    let report = fascia_bench::measure(&layout, &script, &panel.into(), &[]).unwrap();
    let labels = report.label_steps;
    println!("{labels:?} of {}", steady(&report, Method::Diff));
    assert!(labels.steps * 10 >= report.steps * 9, "{labels:?}");
    assert!(labels.share().unwrap() <= share, "{labels:?}");
}

#[test]
fn proportional_text_on_the_kit_keeps_up_with_a_person() {
    check_product(Panel::KIT320F, "machine", &scripts::machine(), 1.0);
}

#[test]
fn the_shelf_label_keeps_up_with_a_person() {
    check_product(Panel::ELABEL20, "shelf-label", &scripts::prices(), 1.0);
}

#[test]
fn the_larger_edips_keep_up_with_a_person_and_take_less_than_a_toolkit() {
    let workloads = [
        ("pump", scripts::pump(), Panel::EDIP240, [9530, 9576]),
        (
            "charger",
            scripts::charger(),
            Panel::EDIPTFT32,
            [16941, 17507],
        ),
    ];
    for (name, steps, panel, figures) in workloads {
        let layout = Layout::load(format!("benches/workloads/{name}.ron")).unwrap();
        let script = |steps: &str| Script::parse(&format!("[{steps}]")).unwrap();
        let report = fascia_bench::measure(&layout, &script(&steps), &panel.into(), &[]).unwrap();
        assert_eq!(report.troubles, []);
        let sent = [Method::Diff, Method::Careful].map(|it| steady(&report, it));
        assert!(sent[0] <= sent[1], "{name}: {sent:?}");
        assert_eq!(sent, figures, "{name}");

        // The toolkit's figure takes long to work out.
        let start: String = steps.split_inclusive("), ").take(10).collect();
        let report = fascia_bench::analyze(&layout, &script(&start), &panel.into()).unwrap();
        let [diff, toolkit] = [Method::Diff, Method::Bitmaps].map(|it| steady(&report, it));
        assert!(diff < toolkit, "{name}: {diff}, {toolkit}");
    }
}
