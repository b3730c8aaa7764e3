//! The warnings of `check`.

use fascia_doc::{Document, MemoryFiles};

use crate::rig::{document, target};

/// Puts each node on a line of its own, from line 2, and compares lines and parts of messages.
fn check(panel: &str, nodes: &[&str], expected: &[(usize, &str)]) {
    let source = format!(
        "Ui(state: {{\"v\": 0}}, screens: {{\"a\": Rect(), \"b\": Column(children: [\n{}])}})",
        nodes.join(",\n")
    );
    let found = fascia_scene::check(&document(&source), target(panel));
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (found, (line, message)) in found.iter().zip(expected) {
        assert!(
            found.span.line() == *line && found.message.contains(message),
            "{found}"
        );
    }
}

#[test]
fn overflow() {
    check(
        "edip128",
        &["Rect(height: 60)", r#"Text(text: "low")"#],
        &[(3, "128x64 screen by 4 px at the bottom")],
    );
    check(
        "edip128",
        &[r#"Text(text: "a line of twenty-six glyph", font: "mono")"#],
        &[(2, "by 28 px at the right")],
    );
    check(
        "edip128",
        &[r#"Text(text: "wide", font: "mono", width: 12)"#],
        &[(2, "overflows its box by 12 px")],
    );
    check(
        "edip128",
        &[r#"Text(text: "a line of twenty-six glyph", ellipsis: true)"#],
        &[],
    );
    check(
        "edip128",
        &["List(children: [Rect(height: 40), Rect(height: 40)])"],
        &[],
    );
}

#[test]
fn closed_tabs_dialogs_and_branches_are_looked_into() {
    check(
        "edip128",
        &[r#"Tabs(children: [Tab(title: "a"), Tab(title: "b", children: [Rect(height: 60)])])"#],
        &[(2, "bottom")],
    );
    check(
        "edip128",
        &[r#"Dialog(open: "{v}", children: [Text(text: "日")])"#],
        &[(2, "U+65E5")],
    );
    check(
        "edip128",
        &[r#"If(when: "{v}", children: [Text(text: "Я", height: 99)])"#],
        &[(2, "picture")],
    );
}

#[test]
fn an_if_among_tabs_is_reported() {
    check(
        "edip128",
        &[r#"Tabs(children: [Tab(title: "a"), If(when: "{v}", children: [Tab(title: "b")])])"#],
        &[(2, "has no title")],
    );
}

#[test]
fn what_a_panel_cannot_do() {
    let button = r#"Button(text: "x", enter: Effect(dx: 5))"#;
    check(
        "elabel20",
        &[button],
        &[(2, "no touch"), (2, "no animations")],
    );
    check(
        "elabel20",
        &[&format!(
            r#"If(when: "{{panel.touch}}", children: [{button}])"#
        )],
        &[],
    );
    check("unitfts028", &[button], &[]);
    check(
        "kit320f",
        &[r#"Rect(background: Gradient(from: "accent", to: "text"))"#],
        &[(2, "gradient")],
    );
}

#[test]
fn translations_that_are_missing_or_do_not_fit() {
    let mut files = MemoryFiles::default();
    let layout = r#"Ui(language: "en", translations: {"en": "en.ron", "de": "de.ron"},
        screens: {"a": Column(children: [Button(text: "{t('set')}", width: 40), Text(text: "{t('ok')}")])})"#;
    for (name, text) in [
        ("ui.ron", layout),
        ("en.ron", r#"{"set": "Setup", "ok": "OK"}"#),
        ("de.ron", r#"{"set": "Einstellungen"}"#),
    ] {
        files = files.with(name, text);
    }
    let found = fascia_scene::check(
        &Document::load_from(&files, "ui.ron").unwrap().into(),
        target("edip128"),
    );
    let says = |part| found.iter().any(|found| found.message.contains(part));
    assert!(
        found.len() == 2 && says("`ok`") && says("into `de` does not fit"),
        "{found:#?}"
    );
}

#[test]
fn a_branch_for_another_panel_is_left_alone() {
    check(
        "edip128",
        &[r#"If(when: "{panel.width > 200}", children: [Text(text: "日")])"#],
        &[],
    );
}
