//! Numbers and plurals in each language.

use fascia::Panel;

use super::layout;
use crate::play_on_both;

#[test]
fn numbers_and_plurals_follow_the_language() {
    let layout = layout(
        r#"state: {"n": 1, "v": -12345.678},
           translations: {
               "en": {"alarms": {"one": "{count} alarm", "other": "{count} alarms"}, "v": "{v:.1n}"},
               "de": {"alarms": {"one": "{count} Alarm", "other": "{count} Alarme"}, "v": "{v:.1n}"},
               "ru": {"alarms": {"one": "{count} авария", "few": "{count} аварии", "many": "{count} аварий", "other": "{count:n} аварии"}, "v": "{v:.1n}"},
           },
           screens: {"a": Column(children: [
               Text(id: "n", text: "{t('alarms', 'count', n)}"), Text(id: "v", text: "{t('v', 'v', v)} {0.5:n} {v:.1}"),
           ])}"#,
    );
    assert!(
        !layout
            .check(Panel::UNITFTS028)
            .to_string()
            .contains("lacks the")
    );
    play_on_both(
        &layout,
        r#"ExpectText("n", "1 alarm"), ExpectText("v", "-12,345.7 0.5 -12345.7"),
           Language("de"), Set({"n": 0}), ExpectText("n", "0 Alarme"), ExpectText("v", "-12.345,7 0,5 -12345.7"),
           Language("ru"), ExpectText("v", "-12\u{a0}345,7 0,5 -12345.7"), ExpectText("n", "0 аварий"),
           Set({"n": 21}), ExpectText("n", "21 авария"), Set({"n": 3}), ExpectText("n", "3 аварии"),
           Set({"n": 11}), ExpectText("n", "11 аварий"), Set({"n": 1.5}), ExpectText("n", "1,5 аварии")"#,
    );
}

#[test]
fn check_names_a_plural_form_that_a_language_lacks() {
    let layout = layout(
        r#"translations: {"pl": {"files": {"one": "plik", "other": "pliku"}}}, screens: {"a": Text(text: "{t('files', 'count', 2)}")}"#,
    );
    assert!(
        layout.check(Panel::UNITFTS028)[0]
            .message
            .contains("`files.few`")
    );
}
