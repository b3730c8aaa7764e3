//! Operating without touch.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Key, Panel};

use super::layout;
use crate::{column, play, play_on_both};

/// Steps for keys, each given by its first letter.
fn keys(letters: &str) -> String {
    let name = |letter| {
        ["Up", "Down", "Left", "Right", "Ok", "Back"]
            .into_iter()
            .find(|name| name.starts_with(letter))
    };
    letters
        .chars()
        .filter_map(name)
        .map(|name| format!("Key({name}), "))
        .collect()
}

#[test]
fn every_widget_is_operated_on_every_model() {
    for (default, node, letters, result) in [
        ("0", r#"Button(text: "B", on_press: Set("v", 1))"#, "O", "1"),
        ("0", r#"Text(text: "T", on_release: Set("v", 1))"#, "O", "1"),
        ("false", r#"Button(text: "B", bind: "v")"#, "O", "true"),
        ("false", r#"Switch(bind: "v")"#, "O", "true"),
        ("true", r#"Checkbox(bind: "v")"#, "O", "false"),
        ("5", r#"Stepper(bind: "v")"#, "O UUR D O UU", "7"),
        ("5", r#"Stepper(bind: "v")"#, "O UU B", "5"),
        ("50", r#"Slider(bind: "v", step: 10)"#, "O DDL O", "20"),
        (
            r#""a""#,
            r#"Radio(bind: "v", options: ["a", "b", "c"])"#,
            "O DDD U O",
            r#""b""#,
        ),
        (
            "0",
            r#"Dropdown(bind: "v", options: "{range(20)}")"#,
            "O DDDDDDDDDD U O",
            "9",
        ),
        (
            "0",
            r#"Tabs(bind: "v", children: [Tab(title: "A"), Tab(title: "B")])"#,
            "O R O",
            "1",
        ),
        (
            "0",
            r#"Table(each: [7, 8], columns: 1, key: "{item}", bind: "v", children: Text(text: "{item}"))"#,
            "D O",
            "8",
        ),
    ] {
        let layout = column(&format!(r#""v": {default}"#), node);
        for panel in [
            Panel::UNITFTS028,
            Panel::EDIP128,
            Panel::ELABEL20,
            Panel::KIT320F,
        ] {
            let mut harness = Harness::new(layout.clone(), panel).unwrap();
            play(
                &mut harness,
                &format!(
                    r#"Key(Ok), Expect({{"v": {default}}}), {} Expect({{"v": {result}}})"#,
                    keys(letters)
                ),
            );
            harness.verify().unwrap();
        }
    }
}

#[test]
fn text_is_typed_with_either_pair_of_arrows() {
    let layout = column(
        r#""v": "", "n": 0"#,
        r#"Input(bind: "v"), Input(bind: "n")"#,
    );
    // Before the first letter comes the cancel key, and before that OK; down the first column lie 7, 4, 1 and 0.
    let steps = format!(
        r#"{} Expect({{"v": "qw"}}), {} Expect({{"n": 74}})"#,
        keys("D O O R O LLL O"),
        keys("D O O D O UUUUUU O")
    );
    play_on_both(&layout, &steps);
}

#[test]
fn the_focus_goes_round_the_enabled_controls_and_a_touch_hides_it() {
    let layout = column(
        r#""on": true"#,
        r#"Button(id: "a", text: "A"), Button(id: "off", text: "B", enabled: false), Rect(visible: false, on_press: Back),
           If(when: "{on}", children: Button(id: "c", text: "C"))"#,
    );
    for mut harness in play_on_both(&layout, r#"Tap("a")"#) {
        let plain = harness.picture();
        assert_eq!(harness.focused(), None);
        for (key, id) in [
            (Key::Up, "a"),
            (Key::Down, "c"),
            (Key::Down, "a"),
            (Key::Up, "c"),
        ] {
            harness.key(key);
            assert_eq!(harness.focused(), Some(id));
            assert!(harness.picture().difference(&plain).is_some());
        }
        play(&mut harness, r#"Set({"on": false})"#);
        assert_eq!(harness.focused(), Some("a"));
        play(&mut harness, r#"Set({"on": true}), Tap("c")"#);
        assert!(harness.picture().difference(&plain).is_none());
    }
}

#[test]
fn back_closes_a_dialog_then_a_screen_and_the_focus_returns() {
    let layout = layout(
        r#"state: {"ask": false, "held": false},
           screens: {
               "home": Column(children: [Button(id: "first", text: "1"), Button(id: "go", text: "2", on_press: Go("page"))]),
               "page": Column(children: [
                   Button(id: "hold", text: "H", on_long_press: Set("held", true)),
                   Button(id: "ask", text: "?", autofocus: true, on_press: Set("ask", true)),
                   Dialog(bind: "ask", children: Button(id: "yes", text: "Y")),
               ]),
           }"#,
    );
    for mut harness in play_on_both(&layout, "") {
        for (letters, id) in [("DDO", "ask"), ("O", "yes"), ("B", "ask"), ("UO", "hold")] {
            play(&mut harness, &keys(letters));
            assert_eq!(harness.focused(), Some(id));
        }
        play(
            &mut harness,
            r#"Expect({"held": false}), Key(Ok, 700), Expect({"held": true}), Key(Back)"#,
        );
        assert_eq!((harness.screen(), harness.focused()), ("home", Some("go")));
    }
}

#[test]
fn on_key_replaces_a_key_and_a_held_arrow_repeats() {
    let layout = column(
        r#""v": 0, "n": 0"#,
        r#"Stepper(bind: "v"), OnKey(key: Back, actions: Set("n", "{n + 1}"))"#,
    );
    play_on_both(
        &layout,
        r#"Key(Back), Key(Down), Key(Ok), Key(Up, 700), Expect({"v": 3}), Key(Back), Expect({"v": 0, "n": 1})"#,
    );
}

#[test]
fn lists_follow_the_focus() {
    for (scroll, rows) in [(false, 12), (true, 12), (false, 5000), (true, 5000)] {
        let layout = column(
            r#""hit": -1"#,
            &format!(
                r#"List(scroll: {scroll}, children: For(each: "{{range({rows})}}", children:
                       Button(id: "b{{item}}", text: "{{item}}", on_press: Set("hit", "{{item}}"))))"#
            ),
        );
        for mut harness in play_on_both(&layout, "Key(Down)") {
            let last = rows - 1;
            let up = (0..10)
                .rev()
                .chain([last, last - 1])
                .map(|row| (Key::Up, row));
            for (key, row) in (1..=10)
                .map(|row| (Key::Down, row))
                .chain(up)
                .chain([(Key::Down, last), (Key::Down, 0)])
            {
                harness.key(key);
                let id = format!("b{row}");
                assert_eq!(harness.focused(), Some(&*id), "{scroll} {rows}");
                assert!(harness.is_visible(&id), "{id} {scroll} {rows}");
            }
            play(&mut harness, r#"Key(Ok), Expect({"hit": 0})"#);
        }
    }
}

#[test]
fn a_list_without_controls_is_read_to_its_end() {
    let layout = column(
        "",
        r#"List(children: For(each: "{range(30)}", children: Text(id: "t{item}", text: "{item}"))), Button(id: "b", text: "B")"#,
    );
    for mut harness in play_on_both(&layout, "Key(Down)") {
        let mut seen = std::collections::BTreeSet::new();
        while harness.focused() != Some("b") {
            seen.extend((0..30).filter(|row| harness.is_visible(&format!("t{row}"))));
            harness.key(Key::Down);
        }
        assert_eq!(seen.len(), 30);
    }
}

fn wired(keys: &str, panel: Panel) -> Harness {
    let layout = layout(&format!(
        r#"keys: {{{keys}}}, state: {{"n": 0}}, screens: {{"a": Column(children: [Text(text: "{{n}}"),
            OnKey(key: Ok, actions: Set("n", "{{n + 1}}")), OnKey(key: Right, actions: Set("n", "{{n + 1}}")),
            OnKey(key: Left, actions: Set("n", "{{n - 1}}"))])}}"#
    ));
    Harness::new(layout, fascia::Settings::from(panel).baud(panel.baud())).unwrap()
}

/// Puts a level on a pin for so many milliseconds, with no help for the app to notice it.
fn hold(harness: &mut Harness, pin: u8, high: bool, ms: u64) {
    harness.simulator().set_input(pin, high);
    let end = harness.elapsed() + Duration::from_millis(ms);
    while let Some(left) = end
        .checked_sub(harness.elapsed())
        .filter(|left| !left.is_zero())
    {
        harness.wait(left);
    }
}

#[test]
fn no_press_of_60_ms_is_missed_and_no_bounce_counts() {
    for panel in [
        Panel::UNITFTS028,
        Panel::EDIP128,
        Panel::PLUGS102,
        Panel::KIT320F,
    ] {
        let mut harness = wired(r#""Ok": Digital(3)"#, panel);
        hold(&mut harness, 3, true, 500);
        for press in 0..20 {
            for (high, ms) in [
                (false, 1),
                (true, 1),
                (false, 58),
                (true, 1),
                (false, 1),
                (true, 120 + 7 * press),
            ] {
                hold(&mut harness, 3, high, ms);
            }
        }
        assert_eq!(harness.get::<u32>("n").unwrap(), 20, "{panel}");
    }
}

#[test]
fn an_encoder_gives_a_key_for_each_notch() {
    for panel in [Panel::EDIP128, Panel::PLUGL128, Panel::KIT320F] {
        let mut harness = wired(r#""Encoder": Encoder(5, 6)"#, panel);
        hold(&mut harness, 5, true, 500);
        for [first, second] in [[5, 6], [5, 6], [5, 6], [6, 5], [5, 6]] {
            // The first contact bounces.
            for (pin, high) in [
                (first, false),
                (first, true),
                (first, false),
                (second, false),
                (first, true),
                (second, true),
            ] {
                hold(&mut harness, pin, high, 8);
            }
        }
        hold(&mut harness, 5, true, 300);
        assert_eq!(harness.get::<i32>("n").unwrap(), 3, "{panel}");
    }
}

#[test]
fn a_key_on_a_pin_that_is_missing_or_driven_is_reported() {
    let layout = layout(
        r#"keys: {"Ok": Digital(8)}, screens: {"a": Button(text: "B", on_press: If(true, Output(1, true)))}"#,
    );
    assert!(
        layout
            .check(Panel::UNITFTS028)
            .to_string()
            .contains("`Ok` will not follow")
    );
    assert!(
        layout
            .check(Panel::EDIP128)
            .to_string()
            .contains("the action will be skipped")
    );
}
