//! Lists that page, scroll and clip, and tables.

use std::collections::BTreeSet;

use fascia::Panel;
use fascia::testing::Harness;
use fascia_display::Shape;

use crate::{column, play, play_on_both};

/// The words that the panel is told to draw.
fn words(harness: &mut Harness) -> Vec<String> {
    harness.settle().unwrap();
    let texts = harness
        .display_list()
        .iter()
        .filter_map(|(_, item)| match &item.shape {
            Shape::Text(text) => Some(text.text.split(' ').map(String::from).collect::<Vec<_>>()),
            _ => None,
        });
    texts.flatten().collect()
}

#[test]
fn a_list_pages_a_grid_and_long_text() {
    for node in [
        r#"Grid(columns: 2, children: For(each: "{range(90)}", children: Text(text: "w{item}")))"#,
        r#"Text(wrap: true, size: 20, text: "{join(map(range(90), n => 'w' + n), '  ')}")"#,
        r#"Column(class: "card", children: [Text(text: "w0"), Column(children: For(each: "{range(1, 90)}", children: Text(text: "w{item}")))])"#,
        r#"Radio(bind: "v", options: "{map(range(90), n => 'w' + n)}")"#,
    ] {
        let layout = column(r#""v": 0"#, &format!(r#"List(id: "l", children: {node})"#));
        for mut harness in play_on_both(&layout, "") {
            assert_eq!(layout.check(harness.panel()).to_string(), "");
            let pages: usize = harness.text("l/page").unwrap()[2..].parse().unwrap();
            let mut seen = Vec::new();
            for _ in 0..pages {
                seen.extend(
                    words(&mut harness)
                        .into_iter()
                        .filter(|word| word.starts_with('w')),
                );
                harness.tap("l/next").unwrap();
            }
            assert_eq!(
                seen,
                Vec::from_iter((0..90).map(|n| format!("w{n}"))),
                "{node}"
            );
            harness.verify().unwrap();
        }
    }
}

#[test]
fn check_warns_of_pages_that_cannot_be_reached() {
    let list = |more: &str| {
        format!(
            r#"List({more} children: For(each: "{{range(12)}}", children: Text(text: "{{item}}")))"#
        )
    };
    let found = column("", &list("")).check(Panel::ELABEL20);
    assert!(found[0].message.contains("cannot be reached"), "{found}");
    assert!(
        column(r#""at": 0"#, &list(r#"position: "at","#))
            .check(Panel::ELABEL20)
            .is_empty()
    );
    let keyed = super::layout(&format!(r#"keys: {{}}, screens: {{"a": {}}}"#, list("")));
    assert!(keyed.check(Panel::ELABEL20).is_empty());
}

#[test]
fn check_tells_of_text_that_cannot_be_read() {
    for (node, finding) in [
        (
            r#"Text(text: "a", color: "background")"#,
            "the colour of its background",
        ),
        (
            r#"Text(text: "a b c d e f g", wrap: true, width: 30, height: 20)"#,
            "taller than its box",
        ),
    ] {
        let found = column("", node).check(Panel::UNITFTS028);
        assert!(found[0].message.contains(finding), "{found}");
    }
}

#[test]
fn a_drag_scrolls_by_rows_and_presses_nothing() {
    let layout = column(
        r#""top": 0, "hit": -1"#,
        r#"List(id: "l", scroll: true, position: "top", height: 60, children: For(each: "{range(50)}", children:
               Button(id: "b{item}", text: "{item}", height: 20, on_press: Set("hit", "{item}"))))"#,
    );
    for panel in crate::main_panels().filter(|panel| panel.has_touch()) {
        let mut harness = Harness::new(layout.clone(), panel).unwrap();
        play(
            &mut harness,
            r#"Drag("b2", 0, -40), Expect({"top": 2, "hit": -1}), Tap("b3"), Expect({"hit": 3}),
               Drag("b2", 0, 20), Expect({"top": 1}), Drag("l/bar", 0, 60), Expect({"top": 47}), Tap("b49"),
               Drag("b49", 0, -40), Expect({"top": 47, "hit": 49}), Set({"top": 0}), Tap("b0"), Expect({"hit": 0})"#,
        );
        harness.verify().unwrap();
    }
}

#[test]
fn a_long_list_makes_only_the_rows_near_its_view() {
    for more in ["scroll: true,", ""] {
        let layout = column(
            r#""rows": [], "top": 0"#,
            &format!(
                r#"List(id: "l", {more} position: "top", children: For(each: "{{rows}}", key: "{{item}}", children:
                       Row(children: [Text(id: "r{{index}}", text: "row {{item}}"), Rect()])))"#
            ),
        );
        for mut harness in play_on_both(&layout, "") {
            harness.set("rows", Vec::from_iter(0..100_000)).unwrap();
            play(
                &mut harness,
                r#"ExpectText("r0", "row 0"), Set({"top": 54321}), ExpectText("r54321", "row 54321")"#,
            );
            assert!(harness.bounds("r54000").is_err() && harness.is_visible("r54321"));
            play(&mut harness, r#"Set({"top": 200000})"#);
            assert!(harness.is_visible("r99999"));
            if more.is_empty() {
                let counter = harness.text("l/page").unwrap();
                assert_eq!(
                    BTreeSet::from_iter(counter.split('/')).len(),
                    1,
                    "{counter}"
                );
                play(
                    &mut harness,
                    r#"Tap("l/next"), Expect({"top": 0}), Tap("l/previous")"#,
                );
                assert!(harness.is_visible("r99999"));
            }
            assert_eq!(crate::problems(&mut harness), [""; 0]);
            harness.verify().unwrap();
        }
    }
}

#[test]
fn a_table_selects_a_row_under_its_header() {
    let layout = column(
        r#""rows": [{"n": "b"}, {"n": "c"}, {"n": "a"}], "chosen": -1, "changes": 0"#,
        r#"Table(id: "t", each: "{sort(rows, row => row.n)}", columns: [20, "1fr"], bind: "chosen", on_change: Set("changes", "{changes + 1}"),
                 header: [Text(text: "No"), Text(id: "head", text: "Name")],
                 children: [Text(text: "{index + 1}"), Text(id: "name{index}", text: "{item.n}")])"#,
    );
    for mut harness in play_on_both(&layout, r#"ExpectText("t/0", "1 a")"#) {
        assert_eq!(
            harness.bounds("head").unwrap().x,
            harness.bounds("name1").unwrap().x
        );
        let before = harness.picture();
        play(
            &mut harness,
            r#"Tap("t/0"), Tap("t/0"), Expect({"chosen": 2, "changes": 1})"#,
        );
        assert!(harness.picture().difference(&before).is_some());
    }
}

#[test]
fn what_slides_in_a_clipping_box_never_shows_outside_it() {
    let layout = column(
        r#""page": 0"#,
        r#"Stack(id: "frame", clip: true, margin: [12, 30], height: 36, children: For(each: "{[page]}", key: "{item}", children:
               Column(background: "accent", enter: Effect(dx: 90, dy: 9), exit: Effect(dx: -90), children: [
                   Text(text: "Page {item} of many, many more than fit"), Bar(value: 50), Button(text: "Go"),
                   Image(source: "layouts/assets/logo.png", height: 20)])))"#,
    );
    for mut harness in play_on_both(&layout, "") {
        let (frame, rest) = (harness.bounds("frame").unwrap(), harness.picture());
        harness.set("page", 1).unwrap();
        let mut pictures = BTreeSet::new();
        for _ in 0..8 {
            play(&mut harness, "Wait(40)");
            let picture = harness.picture();
            for (x, y) in (0..rest.height()).flat_map(|y| (0..rest.width()).map(move |x| (x, y))) {
                let is_inside = (frame.x..frame.x + frame.width).contains(&(x as i32))
                    && (frame.y..frame.y + frame.height).contains(&(y as i32));
                assert!(
                    is_inside || picture.pixel(x, y) == rest.pixel(0, 0),
                    "{x}, {y} on the {}",
                    harness.panel()
                );
            }
            pictures.insert(picture.rgb().to_vec());
        }
        assert!(pictures.len() > 4);
        harness.verify().unwrap();
    }
}
