//! A value is shown and stored as it is.

mod meanings;
mod property;

use fascia::testing::Harness;
use fascia::{Layout, Panel};

use crate::{column, play, play_on_both, problems};

#[test]
fn text_that_is_a_number_counts_as_one_where_the_default_is() {
    let layout = column(
        r#""temp": 0.0, "count": 0, "name": "Kitchen", "motor": {"rpm": 0}, "rows": [{"v": 1}]"#,
        r#"Text(id: "temp", text: "{temp:.1} C"), Text(id: "next", text: "{count + 1}"),
           Text(id: "name", text: "{name:.1}{name + 1}"), Text(id: "rpm", text: "{motor.rpm * 2}"),
           For(each: "{rows}", children: Text(id: "row{index}", text: "{item.v:.3}"))"#,
    );
    play_on_both(
        &layout,
        r#"Set({"temp": "21.456", "count": " 7", "name": "7", "motor": {"rpm": "1e3"},
                "rows": [{"v": "2"}, {"v": "offline"}]}),
           ExpectText("temp", "21.5 C"), ExpectText("next", "8"), ExpectText("name", "771"),
           ExpectText("rpm", "2000"), ExpectText("row0", "2.000"), ExpectText("row1", "offline"),
           Expect({"temp": 21.456, "name": "7"}),
           Set({"temp": "unavailable", "count": "n/a", "name": "Kitchen"}),
           ExpectText("temp", "unavailable C"), ExpectText("next", "?"),
           ExpectText("name", "KKitchen1")"#,
    );
}

#[test]
fn a_reading_is_never_cut_on_any_way_to_its_format() {
    let layout = Layout::parse(
        r#"Ui(state: {"v": 0, "none": None, "rows": [], "ok": false},
              translations: {"en": {"r": "{x:.3} V"}},
              screens: {"main": Column(children: [
                  Text(id: "t", text: "{t('r', 'x', v)}"), Text(id: "none", text: "{none:.1}"),
                  Text(id: "if", text: "{if(ok, v, '----'):.3}"),
                  For(each: "{rows}", children: Text(id: "row{index}", text: "{item:.1}")),
              ])})"#,
    )
    .unwrap();
    play_on_both(
        &layout,
        r#"Set({"v": "offline", "none": "21.456", "rows": ["37", "offline"]}),
           ExpectText("t", "offline V"), ExpectText("none", "21.5"), ExpectText("if", "----"),
           ExpectText("row0", "37.0"), ExpectText("row1", "offline")"#,
    );
}

#[test]
fn large_numbers_keep_their_figures() {
    let layout = column(
        r#""a": 9007199254740993, "b": 1234567890123456.0"#,
        r#"Text(id: "t", text: "{a:.1} {b} {clamp(0 / (a - a), 0, 9)} {clamp(5, 9, 0)} {max([1, null, 3])}"),
           Stepper(id: "s", bind: "a")"#,
    );
    play_on_both(
        &layout,
        r#"ExpectText("t", "9007199254740993.0 1234567890123456 NaN 5 3"),
           Tap("s/-"), Tap("s/-"), Expect({"a": 9007199254740991})"#,
    );
}

#[test]
fn a_switch_reads_text_as_a_boolean() {
    let layout = column(r#""on": true"#, r#"Switch(id: "s", bind: "on")"#);
    for mut harness in play_on_both(&layout, r#"Set({"on": "OFF"}), Expect({"on": false})"#) {
        let off = harness.picture();
        play(&mut harness, r#"Set({"on": "unavailable"})"#);
        assert!(harness.picture().difference(&off).is_none());
        assert!(problems(&mut harness)[0].contains("expected true or false"));
    }
}

#[test]
fn a_gauge_says_its_value_beyond_its_scale() {
    let layout = column(
        r#""v": 130"#,
        r#"Row(children: [Gauge(id: "a", value: "{v}"), Gauge(id: "b", value: 3.7, min: 3, max: 5)])"#,
    );
    play_on_both(
        &layout,
        r#"ExpectText("a", "130"), ExpectText("b", "3.7"), Set({"v": -4}), ExpectText("a", "-4"),
           Set({"v": None}), ExpectText("a", "--"), Set({"v": "off"}), ExpectText("a", "off"),
           Set({"v": 33.333333333333}), ExpectText("a", "33.3")"#,
    );
}

#[test]
fn a_pin_stays_text() {
    let layout = column(
        r#""pin": "", "n": 0"#,
        r#"Input(id: "pin", bind: "pin", number: true, max_length: 4), Input(id: "n", bind: "n")"#,
    );
    let figures = r#"Tap("keyboard/0"), Tap("keyboard/8"), Tap("keyboard/1"), Tap("keyboard/5"), Tap("keyboard/ok")"#;
    let steps = format!(
        r#"Tap("pin"), {figures}, Tap("n"), {figures}, Expect({{"pin": "0815", "n": 815}})"#
    );
    play_on_both(&layout, &steps);
}

#[test]
fn a_stepper_finds_its_steps_again_after_a_bound() {
    for (default, bounds, taps, result) in [
        (33.0, "min: 7.2, max: 33.3, step: 0.5", "+-", 33.0),
        (33.0, "min: 7.2, max: 33.3, step: 0.5", "+--", 32.5),
        (8.0, "min: 7.2, max: 33.3, step: 0.5", "---+", 7.5),
        (33.3, "min: 7.2, max: 33.3, step: 0.5", "-", 33.0),
        (1.0, "min: 1, max: 6, step: 2", "+++-", 5.0),
        (0.0, "step: 0.1", "+++", 0.3),
        (0.0, "step: 0.000000000001", "++", 2e-12),
        (5.0, "min: 9, max: 4", "--", 4.0),
        (5.0, "min: 3, max: 3", "+", 3.0),
    ] {
        let layout = column(
            &format!(r#""v": {default:?}"#),
            &format!(r#"Stepper(id: "s", bind: "v", {bounds})"#),
        );
        let taps: String = taps
            .chars()
            .map(|key| format!(r#"Tap("s/{key}"),"#))
            .collect();
        play_on_both(&layout, &format!(r#"{taps} Expect({{"v": {result:?}}})"#));
    }
}

#[test]
fn a_slider_lifts_within_bounds_that_changed_under_the_finger() {
    let layout = column(
        r#""v": 0, "top": 100"#,
        r#"Slider(id: "s", bind: "v", max: "{top}", step: 10)"#,
    );
    for harness in play_on_both(
        &layout,
        r#"Press("s"), Expect({"v": 50}), Set({"top": 20}), Release"#,
    ) {
        assert!(harness.get::<f64>("v").unwrap() <= 20.0);
    }
}

#[test]
fn options_that_spell_the_default_are_numbers() {
    let layout = column(
        r#""baud": 9600"#,
        r#"Radio(id: "r", bind: "baud", options: ["9600", "19200"])"#,
    );
    play_on_both(&layout, r#"Tap("r/19200"), Expect({"baud": 19200})"#);
}

#[test]
fn no_label_runs_over_its_control() {
    const LONG: &str = "Automatische Nachtabsenkung am Wochenende aktivieren";
    for node in [
        format!(r#"Switch(text: "{LONG}", bind: "on")"#),
        format!(r#"Row(children: Switch(text: "{LONG}", bind: "on"))"#),
        format!(r#"Checkbox(text: "{LONG}", bind: "on")"#),
        format!(r#"Radio(options: ["{LONG}"], bind: "n")"#),
        format!(r#"Stepper(text: "{LONG}", bind: "n")"#),
        format!(r#"Gauge(text: "{LONG}", value: 1)"#),
    ] {
        let layout = column(r#""on": true, "n": 0"#, &node);
        for panel in [Panel::UNITFTS028, Panel::EDIP128] {
            let found = layout.check(panel);
            assert_eq!(found.len(), 1, "{node}: {found}");
            assert!(found[0].message.contains("is cut short"), "{node}: {found}");
        }
    }
}

#[test]
fn css_colours_work_and_a_theme_may_hide_them() {
    let picture = |theme: &str, color: &str| {
        let text = format!(r#"Ui(theme: {theme}, screens: {{"a": Rect(background: "{color}")}})"#);
        Harness::new(Layout::parse(&text).unwrap(), Panel::UNITFTS028)
            .unwrap()
            .picture()
    };
    let red = picture(r#""dark""#, "#F00");
    for color in ["red", "Red", "rgb(255, 0, 0)", "hsl(0, 100%, 50%)"] {
        assert!(
            picture(r#""dark""#, color).difference(&red).is_none(),
            "{color}"
        );
    }
    let own = picture(r##"Theme(colors: {"blue": "#F00"})"##, "blue");
    assert!(own.difference(&red).is_none());
}

#[test]
fn advice_names_the_right_spelling() {
    for (text, advice) in [
        ("{1:.1f}", "drop the `f`: write `:.1`"),
        ("{1:02d}", "drop the `d`: write `:02`"),
        (r"\U000F050F", r"write `\u{F050F}`"),
        (r"\uD83D\uDE00", r"write `\u{1F600}`"),
        (r"\u00e4", r"write `\u{E4}`"),
        (r"a\qb", r"write `\\` for a backslash"),
    ] {
        let error = Layout::parse(&format!(r#"Ui(screens: {{"a": Text(text: "{text}")}})"#));
        let error = error.unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
    }
}

#[test]
fn check_folds_notes_of_cost_and_tells_what_shows_wrongly_first() {
    let layout = column(
        "",
        r#"Text(text: "Один"), Text(text: "Два"), Text(text: "Три"), Text(text: "\u{10FFF0}")"#,
    );
    let found = layout.check(Panel::UNITFTS028);
    assert_eq!(found.len(), 2, "{found}");
    assert!(found[0].message.contains("U+10FFF0"), "{found}");
    assert!(found[1].message.contains("2 more texts"), "{found}");
}

#[test]
fn check_does_not_blame_a_branch_for_what_its_condition_rules_out() {
    let layout = column(
        r#""log": [], "motor": {"rpm": 1}"#,
        r#"If(when: "{len(log) > 0}", children: [Text(text: "{log[0]}"), Text(text: "{motor.rmp}")])"#,
    );
    let found = layout.check(Panel::UNITFTS028);
    assert!(
        matches!(&found[..], [only] if only.message.contains("rmp")),
        "{found}"
    );
}
