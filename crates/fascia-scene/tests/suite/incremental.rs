//! After any changes, and after a reload, a scene shows what a cold start shows.

use fascia_display::TouchKind;
use fascia_doc::{Document, Kind, Prop, Value};
use fascia_portable::{Feature, Features, with_features};
use fascia_scene::{MotionMode, Target, features_for, features_for_property};
use fastrand::Rng;

use crate::rig::{Rig, document, source, target};

const STATE: &str = r#""a": 10, "b": 30, "s": "text", "on": true, "off": false, "tab": 0, "rows": [{"id": 1, "n": 5}]"#;
const WORDS: [&str; 6] = [
    "",
    "i",
    "Wide words",
    "two\nlines",
    "a rather long text that has to wrap somewhere",
    "21.5 °C",
];

const PROPERTIES: [&str; 22] = [
    r#"width: "{a * 2}""#,
    r#"width: "{b}%""#,
    r#"height: "{b}""#,
    r#"height: "{a}%""#,
    r#"grow: "{a}""#,
    "grow: 1",
    r#"padding: "{a / 8}""#,
    r#"padding: "2%""#,
    r#"margin: [1, "{b / 10}"]"#,
    r#"margin: "auto""#,
    r#"left: "{a}""#,
    r#"max_width: "{b * 3}""#,
    r#"min_height: "{a}""#,
    r#"visible: "{on}""#,
    r#"opacity: "{a / 50}""#,
    "border: 1",
    r#"background: "{if(off, 'accent', 'surface')}""#,
    r#"class: "{if(on, 'card', 'title')}""#,
    "align_self: Center",
    "transition: Transition(ms: 200)",
    "enter: Effect(dx: 30, opacity: 0)",
    "exit: Effect(dy: 30, opacity: 0)",
];

const LEAVES: [&str; 15] = [
    r#"Text(text: "{s}","#,
    r#"Text(text: "{s}", wrap: true,"#,
    r#"Text(text: "{a} {s}", ellipsis: true,"#,
    r#"Text(text: "{b}", size: "{a / 2}","#,
    "Rect(",
    "Spacer(",
    r#"Bar(value: "{a}","#,
    r#"Gauge(value: "{b}","#,
    r#"Button(text: "{s}", on_press: [Set("off", "{!off}")],"#,
    r#"Switch(text: "{s}", bind: "on","#,
    r#"Checkbox(bind: "off","#,
    r#"Slider(bind: "a", max: 60,"#,
    r#"Stepper(bind: "b", min: 0,"#,
    r#"Radio(bind: "tab", options: ["x", "y"],"#,
    r#"Input(bind: "s", enabled: false,"#,
];

fn node(rng: &mut Rng, depth: u32) -> String {
    let mut own: Vec<&str> = (0..rng.usize(..4))
        .filter_map(|_| rng.choice(PROPERTIES))
        .collect();
    own.sort_unstable();
    own.dedup_by_key(|property| property.split(':').next());
    let own = own.join(", ");
    if depth == 0 || rng.u8(..4) == 0 {
        return format!("{} {own})", LEAVES[rng.usize(..LEAVES.len())]);
    }
    let children: Vec<String> = (0..rng.usize(1..4)).map(|_| node(rng, depth - 1)).collect();
    let (first, children) = (&children[0], children.join(", "));
    let align = ["Start", "Center", "End", "Stretch", "Baseline"][rng.usize(..5)];
    let justify = ["Start", "Center", "End", "SpaceBetween"][rng.usize(..4)];
    let inside = format!("align: {align}, justify: {justify}, children: [{children}], {own})");
    match rng.u8(..12) {
        0 => format!(r#"If(when: "{{off}}", children: [{children}], else: [{first}])"#),
        1 => format!(
            r#"For(each: "{{rows}}", key: "{{item.id}}", children: [Text(text: "{{index}} {{item.n}}"), {first}])"#
        ),
        2 => format!("Grid(columns: 2, {inside}"),
        3 => format!("Stack({inside}"),
        4 => format!(r#"Dialog(open: "{{off}}", title: "{{s}}", {inside}"#),
        5 => format!(
            r#"Tabs(bind: "tab", children: [Tab(title: "{{a}}", {inside}, Tab(title: "y", children: [{first}])])"#
        ),
        6 => format!(r#"Column(children: [List(enabled: false, {inside}])"#),
        7..=9 => format!(r#"Row(gap: "{{a / 10}}", {inside}"#),
        _ => format!(r#"Column(size: "{{b / 2}}", {inside}"#),
    }
}

fn layout(rng: &mut Rng) -> String {
    source(
        STATE,
        &format!("Column(children: [{}, {}])", node(rng, 3), node(rng, 3)),
    )
}

fn change(rig: &mut Rig, rng: &mut Rng) {
    let row =
        |rng: &mut Rng| Value::map([("id", rng.i64(..).rem_euclid(6)), ("n", rng.i64(0..2000))]);
    let (path, value) = match rng.u8(..12) {
        0 | 1 => ("a", rng.i64(0..60).into()),
        2 | 3 => ("b", rng.i64(0..60).into()),
        4 | 5 => ("s", WORDS[rng.usize(..WORDS.len())].into()),
        6 => (["on", "off"][rng.usize(..2)], rng.bool().into()),
        7 => ("rows", (0..rng.usize(1..5)).map(|_| row(rng)).collect()),
        8 => (
            ["rows[0].n", "rows[0].id", "tab"][rng.usize(..3)],
            rng.i64(0..3).into(),
        ),
        9 => {
            return rig
                .scene
                .set_theme(["dark", "light", "mono"][rng.usize(..3)])
                .unwrap();
        }
        _ => {
            let live: Vec<_> = rig
                .scene
                .list()
                .iter()
                .filter(|(_, item)| item.is_live())
                .map(|(id, _)| id)
                .collect();
            if let Some(item) = rng.choice(live) {
                for kind in [
                    TouchKind::Press,
                    TouchKind::Value(rng.f64() * 60.0),
                    TouchKind::Release,
                ] {
                    rig.touch(item, kind);
                }
            }
            return;
        }
    };
    rig.scene.set(path, value).unwrap();
}

/// Every feature but the desktop's, and those of the scene's that `document` does not need.
fn firmware_for(document: &Document) -> Features {
    let (mut optional, mut needed) = (Features::from_iter([Feature::Desktop]), Features::default());
    for &kind in Kind::ALL {
        optional.extend(features_for(kind).iter());
    }
    for &prop in Prop::ALL {
        optional.extend(features_for_property(prop).iter());
    }
    for node in document.all_nodes() {
        needed.extend(features_for(node.kind).iter());
        for prop in node.properties.props().chain(node.handlers.props()) {
            needed.extend(features_for_property(prop).iter());
        }
    }
    Features(!optional.0 | needed.0)
}

/// One of the two scenes has only the code that firmware would have.
#[test]
fn incremental_equals_cold() {
    let seeds = std::env::var("FASCIA_SEEDS").map_or(60, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let lean = Features(!Features::from_iter([Feature::Desktop]).0);
        with_features(
            if u64::is_multiple_of(seed, 3) {
                lean
            } else {
                Features::ALL
            },
            || compare(seed),
        );
    }
}

fn compare(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let panel = ["unitfts028", "edip128", "kit320f", "unitfts035"][seed as usize % 4];
    let mut text = layout(&mut rng);
    let mut rig = Rig::on(panel, &text);
    for step in 0..12 {
        if step == 8 {
            text = layout(&mut rng);
            rig.scene.reload(document(&text)).unwrap();
        }
        for _ in 0..rng.usize(1..4) {
            change(&mut rig, &mut rng);
            if rng.bool() {
                rig.wait(rng.u64(..150));
            }
        }
        rig.wait(0);
        rig.wait(1000);
        assert_eq!(rig.scene.next_deadline(), None);

        let features = if seed.is_multiple_of(3) {
            Features::ALL
        } else {
            firmware_for(rig.scene.document())
        };
        let cold = with_features(features, || {
            let mut cold = Rig::of(
                rig.scene.document().clone(),
                Target {
                    motion: MotionMode::Skip,
                    ..target(panel)
                },
            );
            cold.scene.set_all(rig.scene.state().clone()).unwrap();
            cold.scene.set_theme(rig.scene.theme()).unwrap();
            // A reload builds every object and box anew.
            cold.scene.reload(rig.scene.document().clone()).unwrap();
            cold
        });
        let (mut items, expected) = (rig.items(), cold.items());
        items.retain(|item| !item.parked);
        items.iter_mut().for_each(|item| item.convoy = None);
        let difference = items
            .iter()
            .zip(&expected)
            .find(|(item, expected)| item != expected);
        assert_eq!(
            (difference, items.len()),
            (None, expected.len()),
            "seed {seed}, step {step}: {text}"
        );
    }
}
