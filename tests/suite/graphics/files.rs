//! Files are sent once, and bad ones change nothing.

use fascia::testing::Harness;
use fascia::{Event, Layout, Settings};

use super::{LOGO, bytes, count, layout_with, panel, panels, start};

const TWO_SCREENS: &str = r#"Ui(state: {"x": 0}, screens: {
    "main": Column(children: [
        Text(text: "Title"),
        Row(margin: [0, "{x}"], children: [
            Image(source: "logo.png"), Icon(source: "gear.svg"), Text(text: "Acme", font: "serif.ttf"),
        ]),
    ]),
    "other": Text(text: "Other"),
})"#;

#[test]
fn a_move_a_reload_or_a_return_sends_no_picture_again() {
    let mut harness = start(TWO_SCREENS, panel("unitfts028"));
    assert_eq!(count(&mut harness, "#PIP"), 3);
    harness.set("x", 40).unwrap();
    assert_eq!(count(&mut harness, "#PIP"), 0, "moved");
    let edited = TWO_SCREENS.replace(
        r#"Text(text: "Title"),"#,
        r#"Text(text: "New"), Rect(height: 9),"#,
    );
    harness.set_layout(layout_with(&edited, &[])).unwrap();
    assert_eq!(count(&mut harness, "#PIP"), 0, "reloaded");
    harness.go("other").unwrap();
    harness.settle().unwrap();
    harness.back();
    assert_eq!(count(&mut harness, "#PIP"), 0, "returned");
    harness.verify().unwrap();
}

#[test]
fn a_picture_used_twice_is_stored_once() {
    let text = |images: usize| {
        let children = r#"Image(source: "logo.png"),"#.repeat(images);
        format!(r#"Ui(screens: {{"main": Row(children: [{children}])}})"#)
    };
    let settings = Settings::new()
        .panel(panel("unitfts028"))
        .store_pictures(true);
    let [once, twice] = [1, 2].map(|images| {
        let mut harness = start(&text(images), settings.clone());
        harness.verify().unwrap();
        bytes(&mut harness)
    });
    assert!(twice < once + 100, "{once} and {twice}");
}

#[test]
fn a_changing_figure_resends_only_itself() {
    let text = r#"Ui(state: {"n": 21.5}, screens: {"main": Text(text: "Now {n:.1} °C", font: "serif.ttf", size: 24)})"#;
    for panel in panels() {
        let mut harness = start(text, panel);
        let whole = bytes(&mut harness);
        harness.set("n", 21.6).unwrap();
        let patch = bytes(&mut harness);
        println!("{panel}: a changed figure takes {patch} bytes");
        assert!(patch * 4 < whole, "{}: {patch} of {whole}", panel.name());
        harness.verify().unwrap();
    }
}

#[test]
fn an_edited_picture_shows_after_a_reload() {
    let text =
        r##"Ui(screens: {"main": Row(children: [Image(source: "dot.svg", left: 0, top: 0)])})"##;
    let layout = |color: &str| {
        let file = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><rect width='9' height='9' fill='{color}'/></svg>"
        );
        layout_with(text, &[("dot.svg", file.as_bytes())])
    };
    let mut harness = Harness::new(layout("red"), panel("unitfts028")).unwrap();
    assert_eq!(harness.picture().pixel(4, 4), [255, 0, 0]);
    harness.set_layout(layout("blue")).unwrap();
    assert_eq!(harness.picture().pixel(4, 4), [0, 0, 255]);
}

/// A layout whose second screen names the file on line 3.
fn naming(node: &str, name: &str, content: &[u8]) -> Layout {
    let text = format!(
        "Ui(state: {{\"on\": true}}, screens: {{\n\"main\": Spacer(),\n\"other\": {node}}})"
    );
    layout_with(&text, &[(name, content)])
}

#[test]
fn a_damaged_or_oversized_file_is_named_with_its_place_and_the_old_screen_stays() {
    let font = dejavu::serif::regular();
    let huge =
        b"GIF89a\x60\xEA\x60\xEA\x80\0\0\0\0\0\xFF\xFF\xFF,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";
    let cases: [(&str, &str, &[u8], &str); 7] = [
        (
            r#"Image(source: "a.png")"#,
            "a.png",
            &LOGO[..LOGO.len() / 2],
            "damaged",
        ),
        (
            r#"Image(source: "a.gif")"#,
            "a.gif",
            huge,
            "60000x60000 pixels",
        ),
        (
            r#"Icon(source: "a.svg")"#,
            "a.svg",
            b"<svg><g></svg>",
            "damaged",
        ),
        (
            r#"Image(source: "{if(on, 'logo.png', 'a.png')}")"#,
            "a.png",
            b"",
            "not a PNG",
        ),
        (r#"Image(source: "a.ttf")"#, "a.ttf", font, "not a PNG"),
        (
            r#"Text(text: "A", font: "a.ttf")"#,
            "a.ttf",
            &font[..9000],
            "damaged",
        ),
        (
            r#"Text(text: "A", font: "a.ttf")"#,
            "a.ttf",
            LOGO,
            "not a TrueType",
        ),
    ];
    let mut harness = start(TWO_SCREENS, panel("unitfts028"));
    let before = harness.picture();
    bytes(&mut harness);
    for (node, name, content, cause) in cases {
        let message = harness
            .set_layout(naming(node, name, content))
            .unwrap_err()
            .to_string();
        let expected = [&format!("cannot use `{name}`"), cause, "ui.ron:3:"];
        assert!(
            expected.iter().all(|part| message.contains(part)),
            "{message}"
        );
        assert_eq!(bytes(&mut harness), 0);
        assert_eq!(harness.picture(), before);
        assert!(Harness::new(naming(node, name, content), panel("edip128")).is_err());
    }
}

#[test]
fn a_bad_value_is_reported_and_the_rest_still_shows() {
    let cases = [
        (r#"Path(data: "{value}")"#, "M0 0 L9 x".into(), "position 9"),
        (r#"Qr(text: "{value}")"#, "x".repeat(3000), "2953 bytes"),
        (
            r#"Image(source: "{value}")"#,
            "none.png".into(),
            "not loaded",
        ),
        (
            r#"Chart(series: [Series(values: "{[1, value]}")])"#,
            "warm".into(),
            "a number",
        ),
    ];
    for (node, value, cause) in cases {
        let text = format!(
            r#"Ui(state: {{"value": "", "on": false}}, screens: {{"main": Row(children: [Text(text: "Here"), If(when: "{{on}}", children: [{node}])])}})"#
        );
        let mut harness = start(&text, panel("edip128"));
        harness.set("value", value).unwrap();
        harness.set("on", true).unwrap();
        harness.verify().unwrap();
        let events = harness.take_events();
        let is_report = |event: &Event| matches!(event, Event::Problem { error, .. } if error.to_string().contains(cause));
        assert!(events.iter().any(is_report), "{node}: {events:?}");
        assert_eq!(harness.texts()[0], "Here");
    }
}
