//! Text and numbers keep the meaning that a layout gives them.

use crate::{column, play_on_both};

fn typing(id: &str, figures: &str) -> String {
    let keys = figures
        .chars()
        .map(|key| format!(r#"Tap("keyboard/{key}"),"#));
    format!(
        r#"Tap("{id}"), {} Tap("keyboard/ok")"#,
        String::from_iter(keys)
    )
}

#[test]
fn figures_from_a_number_pad_are_text_and_count_as_a_number() {
    let layout = column(
        r#""a": "", "form": {"b": ""}, "copy": 0, "code": """#,
        r#"Input(id: "a", bind: "a", number: true, on_change: [Set("copy", "{a}"), Set("code", "{a}")]),
           Input(id: "b", bind: "form.b", number: true),
           Text(id: "t", text: "{a + 1} {a == 42} {a == form.b} {a + 'x'} {default(max(a, 50) - form.b, '')} {a + form.b}")"#,
    );
    let (a, b) = (typing("a", "042"), typing("b", "42"));
    play_on_both(
        &layout,
        &format!(
            r#"ExpectText("t", "1 false true x  "), {a}, {b}, ExpectText("t", "43 true false 042x 8 84"),
               Expect({{"a": "042", "form.b": "42", "copy": 42, "code": "042"}})"#
        ),
    );
}

#[test]
fn text_that_a_layout_makes_stays_as_it_is_made() {
    let layout = column(
        r#""entry": 0, "shown": 0, "mode": false"#,
        r#"Row(children: For(each: [".", "0", "5"], children:
               Button(id: "k{item}", text: "{item}", on_press: [Set("entry", "{entry}{item}"), Set("shown", "{1.5:.2}")]))),
           Dropdown(id: "mode", bind: "mode", options: ["on", "off", "auto"]),
           Text(id: "t", text: "{entry} {shown} {entry + 1}")"#,
    );
    play_on_both(
        &layout,
        r#"Tap("k."), Tap("k0"), Tap("k5"), ExpectText("t", "0.05 1.50 1.05"),
           Tap("mode"), Tap("mode/0"), Expect({"mode": "on"})"#,
    );
}

#[test]
fn a_serial_number_keeps_every_figure() {
    play_on_both(
        &column(r#""card": 0"#, r#"Text(id: "t", text: "{card}")"#),
        r#"Set({"card": "89490200001234567891"}), ExpectText("t", "89490200001234567891")"#,
    );
}

#[test]
fn ok_alone_changes_no_secret_and_no_date() {
    let layout = column(
        r#""pin": "0815", "due": "2026-03-01 14:30""#,
        r#"Input(id: "pin", bind: "pin", secret: true), Input(id: "due", bind: "due", date: "%d.%m.%Y")"#,
    );
    let (pin, due, later) = (
        typing("pin", ""),
        typing("due", ""),
        typing("due", "02042027"),
    );
    play_on_both(
        &layout,
        &format!(
            r#"{pin}, {due}, Expect({{"pin": "0815", "due": "2026-03-01 14:30"}}),
               {later}, Expect({{"due": "2027-04-02 14:30"}})"#
        ),
    );
}

#[test]
fn a_typed_time_is_kept_within_its_bounds() {
    let layout = column(
        r#""at": "08:00", "stamp": 115200"#,
        r#"For(each: ["at", "stamp"], children:
               Input(id: "{item}", bind: "{item}", date: "%H:%M", min: "{seconds('06:00')}", max: 36000))"#,
    );
    let (late, early) = (typing("at", "2300"), typing("stamp", "0100"));
    play_on_both(
        &layout,
        &format!(r#"{late}, {early}, Expect({{"at": "10:00", "stamp": 108000}})"#),
    );
}
