//! Text in any script: what stays text, what becomes pictures, and in which order.

use fascia::testing::Harness;
use fascia::{Layout, ui};
use fascia_display::Shape;

use super::{bytes, count, layout_with, panel, panels, start};

/// The one Chinese character 口, as a square of 11 pixels.
const CHINESE: &[u8] = b"STARTFONT 2.1\nFONTBOUNDINGBOX 12 12 0 -2\nSTARTCHAR kou\nENCODING 21475\nDWIDTH 12 0\n\
    BBX 11 11 0 -1\nBITMAP\nFFE0\n8020\n8020\n8020\n8020\n8020\n8020\n8020\n8020\n8020\nFFE0\nENDCHAR\nENDFONT\n";

fn screen(node: &str) -> String {
    format!(
        r#"Ui(state: {{"n": -18.5}}, screens: {{"main": Column(align: Start, children: [{node}])}})"#
    )
}

/// The items from the left: a text with its fields in braces, and `#` for a picture.
fn items(harness: &mut Harness) -> Vec<String> {
    harness.verify().unwrap();
    let mut items = Vec::new();
    for (_, item) in harness.display_list().iter() {
        match &item.shape {
            Shape::Picture(_) => items.push((item.rect.x, "#".into())),
            Shape::Text(text) => {
                let mut marked = text.text.clone();
                for field in text.fields.iter().rev() {
                    marked.insert(field.range.end, '}');
                    marked.insert(field.range.start, '{');
                }
                items.push((item.rect.x, marked));
            }
            _ => {}
        }
    }
    items.sort_by_key(|(x, _)| *x);
    items.into_iter().map(|(_, item)| item).collect()
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    for name in ["unitfts028", "edip128"] {
        let mut harness = start(&screen(&format!(r#"Text(text: "{text}")"#)), panel(name));
        assert_eq!(items(&mut harness), expected, "{name}");
    }
}

#[test]
fn only_what_the_panel_lacks_is_a_picture() {
    check("Temperature ⚠", &["Temperature", "#"]);
    check("Ток: {n} А", &["#", ": {-18.5}", "#"]);
    check("Да, нет!", &["#", "#"]);
    check("Łódź {n:>6}", &["#", "{ -18.5}"]);
    check("⚠{n}⚠ ok", &["#", "{-18.5}", "#", "ok"]);
}

#[test]
fn a_number_keeps_its_field_in_text_that_is_cleaned_or_respelled() {
    check("It’s\\t{n}\u{a0}C…", &["It's {-18.5} C..."]);
    check("e\u{301}\u{200b}語 {n}", &["é? {-18.5}"]);
}

#[test]
fn right_to_left_text_shows_in_reading_order() {
    check("חום {n} או OK", &["OK", "#", "{-18.5}", "#"]);
    for panel in panels() {
        // The same letters, each by itself and from the left.
        let letters = r#"Row(children: [Text(text: "ם"), Text(text: "ו"), Text(text: "ל"), Text(text: "ש")])"#;
        let [word, row] =
            [r#"Text(text: "שלום")"#, letters].map(|node| start(&screen(node), panel).picture());
        assert_eq!(word, row, "{}", panel.name());
    }
}

#[test]
fn a_number_beside_cyrillic_costs_what_it_does_alone() {
    for panel in panels() {
        let [alone, beside] = ["{n:.1}", "Ток {n:.1} бар"].map(|text| {
            let mut harness = start(&screen(&format!(r#"Text(text: "{text}")"#)), panel);
            harness.set("n", -18.6).unwrap();
            bytes(&mut harness);
            harness.set("n", -18.7).unwrap();
            bytes(&mut harness)
        });
        // The text is further along the line, which may take more figures to say.
        assert!(
            beside <= alone + 16,
            "{}: {beside} and {alone}",
            panel.name()
        );
    }
    let mut harness = start(&screen(r#"Text(text: "{n:.1} бар")"#), panel("unitfts028"));
    assert_eq!(count(&mut harness, "#PIP"), 1);
    harness.set("n", 4).unwrap();
    assert_eq!(count(&mut harness, "#PIP"), 0);
}

#[test]
fn lines_break_neither_in_a_number_nor_at_a_no_break_space() {
    for (name, widths) in [("edip128", 60..128), ("unitfts028", 70..200)] {
        for width in widths.step_by(7) {
            let node = format!(
                r#"Text(text: "Freezer is at a {{n}} C now: 214\u{{a0}}kWh", wrap: true, width: {width})"#
            );
            let lines = items(&mut start(&screen(&node), panel(name)));
            for whole in ["{-18.5}", "214 kWh"] {
                assert!(lines.iter().any(|line| line.contains(whole)), "{lines:?}");
            }
        }
    }
}

#[test]
fn a_shortened_label_shows_a_number_whole_or_not_at_all() {
    for width in (20..110).step_by(3) {
        let node = format!(r#"Text(text: "Now {{n}} and more", ellipsis: true, width: {width})"#);
        let shown = items(&mut start(&screen(&node), panel("edip128"))).concat();
        assert!(
            shown.contains("{-18.5}") || !shown.contains(['-', '1']),
            "{shown}"
        );
    }
}

#[test]
fn a_fallback_font_supplies_chinese_and_the_line_grows_to_hold_it() {
    let text = r#"Ui(fallback_fonts: ["zh.bdf"], screens: {"main": Column(children: [Text(id: "t", text: "口 21")])})"#;
    let built = ui::Ui::new()
        .fallback_font("zh.bdf")
        .screen("main", ui::column().child(ui::text("口 21").id("t")));
    for (name, height) in [("edip128", 12), ("unitfts028", 16)] {
        let files = [("zh.bdf", CHINESE)];
        for layout in [
            layout_with(text, &files),
            Layout::build_embedded(built.clone(), &files).unwrap(),
        ] {
            let mut harness = Harness::new(layout, panel(name)).unwrap();
            assert_eq!(items(&mut harness), ["#", "21"]);
            assert_eq!(harness.bounds("t").unwrap().height, height);
            let picture = harness.picture();
            let is_ink =
                |index: &u32| picture.pixel(index % 12, index / 12) != picture.pixel(60, 40);
            assert_eq!((0..12 * 16).filter(is_ink).count(), 40);
        }
    }
}

#[test]
fn bold_is_inherited_and_can_be_turned_off() {
    for panel in panels() {
        let picture = |node: &str| start(&screen(node), panel).picture();
        let [regular, bold] =
            [r#"Text(text: "Hill")"#, r#"Text(text: "Hill", bold: true)"#].map(picture);
        let ink = |picture: &fascia::testing::Screenshot| {
            let is_ink =
                |index: &u32| picture.pixel(index % 60, index / 60) != picture.pixel(99, 50);
            (0..60 * 20).filter(is_ink).count()
        };
        assert!(ink(&bold) > ink(&regular), "{}", panel.name());
        assert_eq!(
            picture(r#"Row(bold: true, children: [Text(text: "Hill")])"#),
            bold
        );
        assert_eq!(
            picture(r#"Row(bold: true, children: [Text(text: "Hill", bold: false)])"#),
            regular
        );
    }
}
