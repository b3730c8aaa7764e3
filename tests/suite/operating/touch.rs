//! Held presses, swipes, and pressing any node.

use fascia::Event;
use fascia::testing::Harness;

use crate::{column, play, play_on_both};

fn on_every_model(layout: &fascia::Layout, steps: &str) -> Vec<Harness> {
    let played = crate::main_panels()
        .filter(|panel| panel.has_touch())
        .map(|panel| {
            let mut harness = Harness::new(layout.clone(), panel).unwrap();
            play(&mut harness, steps);
            harness
        });
    played.collect()
}

#[test]
fn a_held_press_repeats_ever_faster_and_stops_with_the_finger() {
    let layout = column(
        r#""a": 0, "b": 0"#,
        r#"Stepper(id: "s", bind: "a", auto_repeat: true), Button(id: "b", text: "{b}", auto_repeat: true, on_press: Set("b", "{b + 1}"))"#,
    );
    for (id, name) in [("s/+", "a"), ("b", "b")] {
        let steps = format!(
            r#"Tap("{id}"), Hold("{id}", 300), Expect({{"{name}": 2}}), Press("{id}"), Wait(1000)"#
        );
        for mut harness in on_every_model(&layout, &steps) {
            let mut count = |steps| {
                play(&mut harness, steps);
                harness.get::<u32>(name).unwrap()
            };
            let (early, late, lifted) = (count(""), count("Wait(1000)"), count("Release"));
            assert!(
                early >= 5 && late - early > 2 * (early - 3),
                "{early} {late}"
            );
            assert_eq!(count("Wait(1000)"), lifted);
            harness.verify().unwrap();
        }
    }
}

#[test]
fn a_stepper_wraps_round() {
    let layout = column(
        r#""h": 22"#,
        r#"Stepper(id: "s", bind: "h", min: 0, max: 23, wrap: true)"#,
    );
    play_on_both(
        &layout,
        r#"Tap("s/+"), Tap("s/+"), Expect({"h": 0}), Tap("s/-"), Expect({"h": 23})"#,
    );
}

#[test]
fn any_node_can_be_pressed() {
    let layout = column(
        r#""log": []"#,
        r#"Row(id: "card", height: 30, on_press: Push("log", "card"), on_long_press: Push("log", "long"), children: [
               Button(id: "b", text: "B", on_press: Push("log", "button"))]),
           Text(id: "t", text: "T", on_release: Push("log", "text")),
           Text(id: "off", text: "T", enabled: false, on_press: Push("log", "off"))"#,
    );
    let steps = r#"Hold("card", 700), Tap("b"), Tap("t"), Tap("off"), Expect({"log": ["card", "long", "button", "text"]})"#;
    for mut harness in on_every_model(&layout, steps) {
        assert_eq!(
            harness
                .take_events()
                .iter()
                .filter_map(Event::pressed)
                .collect::<Vec<_>>(),
            ["card", "b", "t"]
        );
        harness.verify().unwrap();
    }
}

#[test]
fn a_swipe_presses_nothing_and_the_controls_beneath_still_work() {
    let layout = column(
        r#""log": [], "v": 0"#,
        r#"Column(id: "page", grow: 1, on_swipe_left: Push("log", "left"), on_swipe_right: Push("log", "right"), on_swipe_up: Push("log", "up"), children: [
               Button(id: "b", text: "B", grow: 1, on_press: Push("log", "press"), on_long_press: Push("log", "long")),
               Slider(id: "s", bind: "v", step: 50)])"#,
    );
    on_every_model(
        &layout,
        r#"Swipe("b", Left), Swipe("b", Right), Swipe("page", Up), Swipe("page", Down), Drag("b", 2, 0), Hold("b", 700),
           Tap("s"), Expect({"v": 50}), Swipe("s", Right),
           Expect({"log": ["left", "right", "up", "press", "press", "long"], "v": 100})"#,
    ).iter_mut().for_each(|harness| harness.verify().unwrap());
}
