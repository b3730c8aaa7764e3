//! Secrets, keyboards, dates and times.

use fascia::testing::Script;

use super::layout;
use crate::{column, play, play_on_both, problems};

fn typing(text: &str) -> String {
    text.chars()
        .map(|key| format!(r#"Tap("keyboard/{key}"), "#))
        .collect()
}

#[test]
fn a_secret_is_in_no_command_and_no_message() {
    let layout = column(
        r#""pin": "", "n": 0"#,
        r#"Input(id: "pin", bind: "pin", number: true, secret: true, on_change: [Set("n", "{trim(pin) * 2}"), Go("{pin}")]), Bar(value: "{if(pin, 'x' + pin, 0)}")"#,
    );
    let steps = format!(
        r#"Tap("pin"), {} ExpectText("keyboard/text", "******_"), Tap("keyboard/ok"), ExpectText("pin", "******")"#,
        typing("907153")
    );
    for mut harness in play_on_both(&layout, &steps) {
        harness.assert_state("pin", "907153");
        let failure = harness
            .play(&Script::parse(r#"[Expect({"pin": "1"})]"#).unwrap())
            .unwrap_err();
        let mut told = problems(&mut harness);
        assert_eq!(told.len(), 3, "{told:?}");
        told.extend([
            failure.to_string(),
            format!("{:?}", *harness),
            format!("{:?}", harness.scene().masked_state()),
        ]);
        told.push(harness.get::<bool>("pin").unwrap_err().to_string());
        told.extend(
            harness
                .take_traffic()
                .commands()
                .iter()
                .map(ToString::to_string),
        );
        assert_eq!(told.iter().find(|text| text.contains("9071")), None);
        play(&mut harness, r#"Tap("pin")"#);
        assert!(!harness.texts().concat().contains('*'));
    }
}

#[test]
fn the_keyboard_has_a_title_and_the_range() {
    let layout = column(
        r#""v": 5"#,
        r#"Input(id: "v", bind: "v", title: "Weight", min: 0, max: 50.5, text: "{v} kg")"#,
    );
    play_on_both(
        &layout,
        r#"ExpectText("v", "5 kg"), Tap("v"), ExpectText("keyboard/title", "Weight"), ExpectText("keyboard/range", "0..50.5")"#,
    );
}

#[test]
fn a_layout_defines_keyboards_for_its_languages() {
    let layout = layout(
        r#"state: {"v": ""}, translations: {"ru": {}},
           keyboards: {"ru": ["йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю"], "de": ["qwertzuiopü", "asdfghjklöä", "yxcvbnmß"]},
           screens: {"a": Column(children: [Input(id: "ru", bind: "v"), Input(id: "de", bind: "v", keyboard: "de")])}"#,
    );
    play_on_both(
        &layout,
        r#"Tap("ru"), Tap("keyboard/shift"), Tap("keyboard/Я"), Tap("keyboard/ъ"), Tap("keyboard/symbols"), Tap("keyboard/1"),
           Tap("keyboard/symbols"), Tap("keyboard/z"), Tap("keyboard/ok"),
           Tap("de"), Tap("keyboard/ß"), Tap("keyboard/ok"), Expect({"v": "Яъ1zß"})"#,
    );
}

#[test]
fn dates_and_times_are_typed_into_their_patterns() {
    let layout = column(
        r#""day": "2026-03-01", "at": "", "moment": 86400"#,
        r#"Input(id: "day", bind: "day", date: "%d.%m.%Y"), Input(id: "at", bind: "at", date: "%H:%M"), Input(id: "moment", bind: "moment", date: "%H:%M")"#,
    );
    let ok = r#"Tap("keyboard/ok"),"#;
    let steps = format!(
        r#"ExpectText("day", "01.03.2026"), Tap("day"), {} ExpectText("keyboard/text", "29.02.____"), {} {ok}
           ExpectText("keyboard/text", "29.02.2027 ?"), Tap("keyboard/backspace"), {} {ok}
           Tap("at"), {} {ok} Tap("moment"), {} {ok} Expect({{"day": "2028-02-29", "at": "07:05", "moment": 86460}})"#,
        typing("29.02"),
        typing("2027"),
        typing("8"),
        typing("0705"),
        typing("0001"),
    );
    play_on_both(&layout, &steps);
}
