//! Where boxes and text end up.

use fascia_display::{Align, Rect, Shape};

use crate::rig::{Rig, source, target};

/// Lays `root` out on 320x240 and compares the boxes of the nodes `a`, `b`, and so on.
fn check(root: &str, expected: &[[i32; 4]]) {
    let rig = Rig::new("", root);
    for (id, &[x, y, width, height]) in ('a'..).zip(expected) {
        assert_eq!(
            rig.find(&id.to_string()).rect,
            Rect::new(x, y, width, height),
            "`{id}` of {root}"
        );
    }
}

/// The lines that one mono text of 6x8 shows in a box this wide.
fn check_lines(properties: &str, width: i32, expected: &[&str]) {
    let root =
        format!("Column(children: [Text(font: \"mono\", size: 8, width: {width}, {properties})])");
    let lines = Rig::on("edip128", &source("", &root))
        .items()
        .into_iter()
        .map(|item| match item.shape {
            Shape::Text(text) => text.text,
            _ => "(picture)".into(),
        });
    let mut lines: Vec<String> = lines.collect();
    lines.dedup();
    assert_eq!(lines, expected, "{properties}");
}

#[test]
fn columns_and_rows() {
    check(
        r#"Column(id: "a", padding: 8, gap: 4, children: [Rect(id: "b", height: 10), Spacer(), Rect(id: "c", height: 20, margin: [0, 2])])"#,
        &[[0, 0, 320, 240], [8, 8, 304, 10], [10, 212, 300, 20]],
    );
    check(
        r#"Row(align: Center, children: [Rect(id: "a", width: "25%", height: 40), Rect(id: "b", grow: 1, height: "50%")])"#,
        &[[0, 100, 80, 40], [80, 60, 240, 120]],
    );
    check(
        r#"Row(border: 2, children: [Rect(id: "a", width: 500)])"#,
        &[[2, 2, 500, 236]],
    );
}

#[test]
fn thirds_meet_without_gaps() {
    check(
        r#"Row(children: [Rect(id: "a", grow: 1), Rect(id: "b", grow: 1), Rect(id: "c", grow: 1)])"#,
        &[[0, 0, 107, 240], [107, 0, 106, 240], [213, 0, 107, 240]],
    );
}

#[test]
fn grids_stacks_and_floating_boxes() {
    check(
        r#"Grid(columns: 2, rows: [40, "1fr"], gap: 10, children: [Rect(id: "a"), Rect(id: "b"), Rect(id: "c", column_span: 2)])"#,
        &[[0, 0, 155, 40], [165, 0, 155, 40], [0, 50, 320, 190]],
    );
    check(
        r#"Stack(align: Center, justify: End, children: [Rect(id: "a", width: 20, height: 20), Rect(id: "b", width: 40, height: 40)])"#,
        &[[300, 110, 20, 20], [280, 100, 40, 40]],
    );
    check(
        r#"Column(padding: 10, children: [Column(height: 50, children: [
            Rect(id: "a", left: 5, top: 6, width: 7, height: 8), Rect(id: "b", right: 0, bottom: 0, width: 7, height: 8), Rect(id: "c", height: 9)])])"#,
        &[[15, 16, 7, 8], [303, 52, 7, 8], [10, 10, 300, 9]],
    );
}

#[test]
fn a_size_of_its_own_overrules_a_widgets_least_size() {
    check(
        r#"Column(children: [Button(id: "a", text: "x", height: 20)])"#,
        &[[0, 0, 320, 20]],
    );
}

#[test]
fn text_breaks_and_ends() {
    check_lines(
        r#"text: "one two three", wrap: true"#,
        48,
        &["one two", "three"],
    );
    check_lines(
        r#"text: "one two three", ellipsis: true"#,
        48,
        &["one t..."],
    );
    check_lines(
        r#"text: "one two three four five", lines: 2, ellipsis: true"#,
        48,
        &["one two", "three..."],
    );
    check_lines(r#"text: "a\r\nb\tc""#, 48, &["a", "b c"]);
}

#[test]
fn missing_glyphs_fall_back() {
    check_lines(r#"text: "Łódź – ok""#, 100, &["(picture)", "- ok"]);
    check_lines(r#"text: "Привет""#, 100, &["(picture)"]);
    check_lines(r#"text: "a\u{0}\u{1b}日""#, 100, &["a???"]);
    check_lines(r#"text: "Mu\u{308}nchen""#, 100, &["München"]);
}

#[test]
fn centred_text_hangs_on_the_middle_and_keeps_its_box() {
    let mut rig = Rig::new(
        r#""n": 1"#,
        r#"Column(padding: 10, align: Center, children: [Text(text: "{n}")])"#,
    );
    let (id, before) = rig.item("1");
    rig.set("n", 123_456);
    let (same, after) = rig.item("123456");
    assert_eq!((same, after.rect), (id, before.rect));
    assert_eq!((after.rect.x, after.rect.width), (10, 300));
    assert!(
        matches!(after.shape, Shape::Text(text) if text.align == Align::Center && text.fields[0].range == (0..6))
    );
}

#[test]
fn what_cannot_be_seen_is_left_out() {
    let rig = Rig::new(
        "",
        r#"Column(children: [Text(text: "hidden", visible: false), Text(text: "clear", opacity: 0),
            Text(text: "far", left: 900), Column(opacity: 0.5, children: [Text(id: "faint", text: "faint", opacity: 0.5)])])"#,
    );
    assert_eq!(rig.texts(), "faint");
    assert_eq!((rig.items()[0].opacity, rig.find("faint").rect.y), (25, 32));
}

#[test]
fn deep_nesting_lays_out() {
    let open = [
        "Column(padding: 1, children: [",
        "Row(align: Center, children: [",
        "Stack(children: [",
        "Grid(children: [",
    ];
    for kinds in 1..=4 {
        let opening: String = (0..120).map(|depth| open[depth % kinds]).collect();
        let mut rig = Rig::new(
            r#""n": 1"#,
            &format!(
                "{opening}Text(text: \"{{n}}\", wrap: true){}",
                "])".repeat(120)
            ),
        );
        rig.set("n", 22);
        assert_eq!(rig.texts(), "22");
    }
}

#[test]
fn a_list_fits_the_room_that_is_left_however_deep_it_lies() {
    let list = r#"List(id: "a", children: [Rect(height: 50), Rect(height: 50)])"#;
    for (around, top) in [
        ("Column(children: [*])", 160),
        ("Row(children: [*])", 160),
        ("Stack(grow: 1, children: [*])", 160),
        (r#"Tabs(children: [Tab(title: "t", children: [*])])"#, 204),
    ] {
        check(
            &format!(
                "Column(children: [Rect(height: 160), {}])",
                around.replace('*', list)
            ),
            &[[0, top, 320, 240 - top]],
        );
    }
}

#[test]
fn shares_of_no_room_and_of_endless_room_lay_out() {
    for sizes in [
        r#"margin: 400, padding: "2%""#,
        r#"width: "99999%", height: "99999%", padding: "9999%", margin: "-9999%""#,
    ] {
        let opening = format!(
            "Column({sizes}, children: [Row({sizes}, children: [Stack({sizes}, children: ["
        )
        .repeat(5);
        let rig = Rig::new(
            "",
            &format!(
                r#"Column(children: [Text(text: "top"), {opening}Button(text: "b"), Text(text: "x", {sizes}){}])"#,
                "])".repeat(15)
            ),
        );
        assert_eq!(rig.item("top").1.rect.y, 0);
    }
}

#[test]
fn a_choice_of_roots_fills_the_panel() {
    check(
        r#"If(when: "{panel.width < 200}", children: [Rect()], else: [
            If(when: true, children: [Column(id: "a", children: [Spacer(), Rect(id: "b", height: 10)])]),
        ])"#,
        &[[0, 0, 320, 240], [0, 230, 320, 10]],
    );
    check(
        r#"If(when: true, children: [Rect(id: "a", height: 10), Rect(id: "b", height: 10)])"#,
        &[[0, 0, 320, 10], [0, 10, 320, 10]],
    );
}

#[test]
fn texts_of_any_size_stand_on_one_baseline() {
    let mut rig = Rig::new(
        r#""size": 32"#,
        r#"Row(align: Baseline, children: [
            Text(text: "value", size: "{size}"),
            Text(text: "padded", size: 16, padding: [3, 0, 9]),
            Text(text: "tall", size: 10, height: 50),
            Column(padding: 5, children: [Text(text: "nested", size: 20), Text(text: "below")]),
        ])"#,
    );
    let metrics = target("unitfts028").metrics;
    for size in [32, 10] {
        rig.set("size", size);
        let feet = ["value", "padded", "tall", "nested"].map(|text| {
            let item = rig.item(text).1;
            let Shape::Text(text) = item.shape else {
                panic!("`{text}` is not in a built-in font");
            };
            item.rect.y + i32::from(metrics.font(text.font).ascent)
        });
        assert_eq!(feet, [feet[0]; 4], "size {size}");
    }
}

#[test]
fn the_lines_of_a_text_with_a_background_start_together() {
    for properties in [
        r#"text: "one two three four five six", wrap: true, width: 100"#,
        r#"text: "one two three four five six", ellipsis: true, width: 100"#,
        r#"text: "one\ntwo three""#,
    ] {
        let root = format!(
            r#"Column(align: Start, children: [Text(background: "accent", {properties})])"#
        );
        let items = Rig::new("", &root).items().into_iter();
        let mut aligns: Vec<Align> = (items.filter_map(|item| match item.shape {
            Shape::Text(text) => Some(text.align),
            _ => None,
        }))
        .collect();
        aligns.dedup();
        assert_eq!(aligns, [Align::Left], "{properties}");
    }
}
