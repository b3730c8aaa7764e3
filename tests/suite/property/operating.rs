//! Random trees inside lists, tables and clipping boxes, with timers, under keys and drags.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Key, Layout, Panel, Value};

use super::seeds;
use super::story::STATE;
use super::tree::Gardener;

const PANELS: [Panel; 4] = [
    Panel::UNITFTS028,
    Panel::EDIP128,
    Panel::ELABEL20,
    Panel::KIT320F,
];
const KEYS: [Key; 8] = [
    Key::Up,
    Key::Down,
    Key::Down,
    Key::Left,
    Key::Right,
    Key::Ok,
    Key::Ok,
    Key::Back,
];
const PERIOD: u64 = 130;

/// The nodes of a screen, and those of every screen.
fn grow(gardener: &mut Gardener) -> String {
    let mut part = || {
        let (inner, other) = (gardener.screen().to_ron(), gardener.screen().to_ron());
        match gardener.rng.u8(..6) {
            0 => format!(r#"List(position: "top", children: [{inner}, {other}])"#),
            1 => format!(r#"List(scroll: true, position: "top", children: [{inner}, {other}])"#),
            2 => format!(r#"Column(clip: true, height: "40%", margin: 5, children: {inner})"#),
            3 => format!(r#"Column(on_swipe_left: Set("b0", "{{!b0}}"), on_press: Set("n1", 9), children: {inner})"#),
            4 => r#"Table(each: "{sort(filter(range(n2), n => n % 3), n => -n)}", columns: 2, position: "top", bind: "choice",
                header: Text(text: "{t('hello')}"), children: [Text(text: "{item}"), Bar(value: "{item + n0}")])"#
                .into(),
            _ => r#"Column(children: [Stepper(bind: "n0", min: 0, max: 100, wrap: true, auto_repeat: true),
                Input(bind: "s0", secret: "{b1}", title: "{s1}"), Input(bind: "n1", date: "%H:%M")])"#
                .into(),
        }
    };
    format!(
        r#"global: [
            If(when: "{{run}}", children: Every(ms: {PERIOD}, actions: Set("ticks", "{{ticks + 1}}"))),
            Watch(value: "{{ticks}}", actions: If(when: "{{ticks % 2}}", then: Set("n0", "{{ticks % 100}}"), else: Push("samples", "{{ticks % 9}}", 12))),
            Idle(ms: 600000, actions: Emit("idle")),
        ], screens: {{"a": Column(children: [{}, {}])}}"#,
        part(),
        part()
    )
}

fn start(nodes: &str, state: &str, panel: Panel) -> Harness {
    let text =
        format!(r#"Ui(state: {state}, translations: {{"en": {{"hello": "Hello"}}}}, {nodes})"#);
    Harness::new(Layout::parse(&text).unwrap(), panel).unwrap()
}

fn for_each_run(test: impl Fn(&mut Harness, &mut Gardener, &str, &str)) {
    for panel in PANELS {
        for seed in seeds(panel).step_by(2) {
            let mut gardener = Gardener::new(seed, panel.size());
            let nodes = grow(&mut gardener);
            let state = STATE.replacen('{', r#"{"top": 0, "run": false, "ticks": 0, "#, 1);
            let place = format!("{panel}, seed {seed}\n{nodes}");
            test(
                &mut start(&nodes, &state, panel),
                &mut gardener,
                &nodes,
                &place,
            );
        }
    }
}

#[test]
fn timers_count_true_and_leave_the_screen_as_a_cold_start() {
    for_each_run(|harness, gardener, nodes, place| {
        let mut ticks = 0;
        for _ in 0..4 {
            harness.set("top", gardener.rng.u8(..12)).unwrap();
            harness
                .set(gardener.pick(&["n1", "n2"]), gardener.rng.u8(..=100))
                .unwrap();
            harness
                .set(gardener.pick(&["b0", "b1", "b2"]), gardener.rng.bool())
                .unwrap();
            harness.set("run", true).unwrap();
            let began = harness.elapsed();
            harness.wait(Duration::ZERO);
            harness
                .advance(Duration::from_millis(gardener.rng.u64(..500)))
                .unwrap();
            harness.wait(Duration::ZERO);
            ticks += (harness.elapsed() - began).as_millis() as u64 / PERIOD;
            harness.set("run", false).unwrap();
            assert_eq!(harness.get::<u64>("ticks").unwrap(), ticks, "{place}");

            harness
                .verify()
                .unwrap_or_else(|error| panic!("{error}: {place}"));
            let state = serde_json::to_string(&harness.get_all::<Value>().unwrap()).unwrap();
            let mut fresh = start(nodes, &state, harness.panel());
            fresh.finish_animations().unwrap();
            assert_eq!(
                harness.picture().difference(&fresh.picture()),
                None,
                "{state} {place}"
            );
        }
    });
}

#[test]
fn any_keys_and_drags_leave_the_panel_as_a_fresh_draw() {
    for_each_run(|harness, gardener, _, place| {
        let (width, height) = harness.panel().size();
        for _ in 0..6 {
            for _ in 0..gardener.rng.u8(1..6) {
                harness.key(gardener.pick(&KEYS));
            }
            harness
                .verify()
                .unwrap_or_else(|error| panic!("{error}: {place}"));
            if harness.panel().has_touch() && gardener.rng.u8(..3) == 0 {
                let mut pixel = || {
                    (
                        gardener.rng.i32(0..width as i32),
                        gardener.rng.i32(0..height as i32),
                    )
                };
                let ((x, y), (to_x, to_y)) = (pixel(), pixel());
                harness.press_at(x, y).unwrap();
                harness.drag_to(to_x, to_y).unwrap();
                harness.release().unwrap();
                assert_eq!(harness.focused(), None, "{place}");
            }
        }
    });
}
