//! Layouts that are hard for a panel that keeps only pixels, from RON to the picture.

use fascia::testing::{Harness, Script};
use fascia::{Event, Layout, Panel, Settings, Strategy};

const WITH_TOUCH: [Panel; 4] = [
    Panel::EDIP128,
    Panel::PLUGL128,
    Panel::PLUGS102,
    Panel::KIT320F,
];

fn play(harness: &mut Harness, script: &str) {
    harness.play(&Script::parse(script).unwrap()).unwrap();
}

#[test]
fn a_held_button_that_a_list_moves_keeps_its_long_press() {
    let layout = r#"Ui(state: {"l": [1], "long": 0}, screens: {"m": Column(children: [
        For(each: "{l}", key: "{item}", children: [
            Button(id: "b{item}", text: "{item}", on_long_press: [Set("long", "{item}")]),
        ]),
    ])})"#;
    let is_release = |event: &Event| matches!(event, Event::Released { .. });
    for panel in WITH_TOUCH {
        for strategy in [Strategy::Diff, Strategy::Replace, Strategy::Full] {
            let settings = Settings::from(panel).strategy(strategy);
            let mut harness = Harness::new(Layout::parse(layout).unwrap(), settings).unwrap();
            play(
                &mut harness,
                r#"[Press("b1"), Set({"l": [9, 1]}), Wait(800), Expect({"long": 1})]"#,
            );
            assert!(!harness.take_events().iter().any(is_release), "{panel}");
            play(&mut harness, "[Release]");
            assert!(harness.take_events().iter().any(is_release), "{panel}");
            harness.verify().unwrap();
            play(
                &mut harness,
                r#"[Press("b9"), Wait(800), Release, Expect({"long": 9})]"#,
            );
        }
    }
}

#[test]
fn text_with_many_spaces_keeps_to_its_box_and_leaves_nothing() {
    let layout = r##"Ui(state: {"t": "1 : 2 : 3 : 4"}, screens: {"m": Column(gap: 2, children: [
        Row(children: [
            Text(id: "t", text: "{t}", size: 12, font: "sans", width: 62),
            Rect(width: 4, height: 12, background: "#000000"),
        ]),
        Text(text: "static line one", font: "mono"), Text(text: "static line two", font: "mono"),
    ])})"##;
    for panel in [Panel::EDIP128, Panel::PLUGS102, Panel::ELABEL20] {
        let mut harness = Harness::new(Layout::parse(layout).unwrap(), panel).unwrap();
        let (long, place) = (harness.picture(), harness.bounds("t").unwrap());
        play(&mut harness, r#"[Set({"t": "ok"})]"#);
        harness.verify().unwrap();
        let changed = harness.picture().difference(&long).unwrap();
        // Four figures, three colons and six spaces, in the font of these panels.
        let width = 4 * 6 + 3 * 4 + 6 * 3;
        assert!(
            (changed.right as i32) < place.x + width,
            "{panel}: {changed}"
        );
    }
}
