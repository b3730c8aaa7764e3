//! Diagnostics and their quick fixes.

use serde_json::{Value, json};

use crate::client::{BRAND, CARDS, Editor, MAIN, PROJECT, list};

fn has_some(report: &Value) -> bool {
    !list(&report["diagnostics"]).is_empty()
}

fn message(diagnostic: &Value) -> &str {
    diagnostic["message"].as_str().unwrap()
}

#[test]
fn places_are_right_after_any_letters_and_line_ends() {
    let mut editor = Editor::new(&[]);
    for (mark, line_end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n")] {
        for before in [
            "Größe",
            "😀👩‍🔧",
            "Gro\u{308}ße e\u{301}\u{323}",
            "\u{1112}\u{1161}\u{11AB}",
            "\t",
        ] {
            let text = format!(
                "{mark}Ui(/* {before} */ start: \"hom\", state: {{\"count\": 0}},{line_end}// {before}{line_end}\
                 screens: {{\"home\": Text(text: \"{before} {{cuont}} {before}\")}})"
            );
            let found = editor.check("main.ron", &text);
            let marked = found
                .iter()
                .map(|found| editor.excerpt("main.ron", &found["range"]));
            assert_eq!(Vec::from_iter(marked), ["\"hom\"", "cuont"], "{text:?}");
            let hover = editor.ask_at("hover", "main.ron", &text.replace("cuont", "c‸ount"));
            assert_eq!(editor.excerpt("main.ron", &hover["range"]), "count");
        }
    }
}

#[test]
fn unsaved_parts_count_until_they_are_closed() {
    let mut editor = Editor::new(PROJECT);
    assert_eq!(editor.check("main.ron", MAIN), [] as [Value; 0]);
    for (name, text, problem) in [
        (
            "parts/cards.ron",
            CARDS.replace("\"card\"", "\"tile\""),
            "unknown component `card`",
        ),
        (
            "brand.ron",
            BRAND.replace("loud", "quiet"),
            "unknown class `loud`",
        ),
    ] {
        editor.edit(name, &text);
        let found = editor.wait_for("main.ron", has_some);
        assert!(message(&found[0]).starts_with(problem), "{found:?}");
        editor.close(name);
        editor.wait_for("main.ron", |report| !has_some(report));
    }
    let found = editor.check("lang/de.ron", r#"{"hello": "Hallo"}"#);
    assert!(message(&found[0]).contains("lacks the key"), "{found:?}");
}

#[test]
fn a_part_is_checked_within_its_layout_and_closed_files_are_told_of() {
    let mut editor = Editor::new(PROJECT);
    assert_eq!(editor.check("parts/cards.ron", CARDS), [] as [Value; 0]);
    editor.edit("parts/cards.ron", &CARDS.replace("title", "caption"));
    let found = editor.wait_for("main.ron", has_some);
    assert_eq!(editor.excerpt("main.ron", &found[0]["range"]), "\"title\"");
    editor.close("parts/cards.ron");
    editor.wait_for("main.ron", |report| !has_some(report));
}

#[test]
fn themes_and_scripts_are_checked_alone_too() {
    let mut editor = Editor::new(&[]);
    let found = editor.check("a.ron", r#"Theme(colors: {"brand": "acent"})"#);
    assert!(
        message(&found[0]).contains("did you mean `accent`?"),
        "{found:?}"
    );
    let found = editor.check("b.ron", r#"[Tap("a"), Wait(1), Tpa("b")]"#);
    assert!(
        message(&found[0]).contains("did you mean `Tap`?"),
        "{found:?}"
    );
}

#[test]
fn the_panel_is_the_one_in_the_settings() {
    let mut editor = Editor::new(&[]);
    let wide = r#"Ui(screens: {"home": Row(children: Rect(width: 200, height: 10, shrink: 0))})"#;
    assert_eq!(editor.check("main.ron", wide), [] as [Value; 0]);
    for panel in ["edip182", "edip128"] {
        let settings = json!({"settings": {"fascia": {"panel": panel}}});
        editor.notify("workspace/didChangeConfiguration", settings);
    }
    assert_eq!(editor.wait_for("main.ron", has_some)[0]["severity"], 2);
    assert!(editor.messages[0].contains("unknown panel `edip182`"));
}

#[test]
fn other_peoples_files_are_left_alone() {
    let mut editor = Editor::new(&[]);
    let foreign = [
        "GameConfig(window: (800, 600),fullscreen:false",
        r#"(theme: "dark",  volume: 3)"#,
        r##"Theme(name: "x",  author: "y", colors: {"a": "#FFF"})"##,
        "Ui(scale: 2,  vsync: true)",
        r#"{"hello":  "{oops"}"#,
        "[Goblin(hp: 3),  Wait(2)]",
        "",
    ];
    for (number, text) in foreign.iter().enumerate() {
        for method in ["completion", "hover", "formatting", "documentSymbol"] {
            assert_eq!(
                editor.ask_at(method, &format!("{number}.ron"), text),
                Value::Null,
                "{text}"
            );
        }
    }
    assert_eq!(editor.check("z.ron", "Ui(scrreens: {})").len(), 1);
    assert_eq!(Vec::from_iter(editor.reports.keys()), ["z.ron"]);
}

#[test]
fn a_slip_does_not_make_a_layout_a_stranger() {
    let mut editor = Editor::new(PROJECT);
    editor.check("main.ron", MAIN);
    for text in [format!("/*{MAIN}"), MAIN.replacen('(', "", 1)] {
        assert_eq!(editor.check("main.ron", &text).len(), 1);
    }
}

#[test]
fn advice_becomes_a_fix() {
    let mut editor = Editor::new(PROJECT);
    for (right, wrong) in [
        ("Column", "Colunm"),
        ("class:", "clas:"),
        ("{speed}", "{sped}"),
        ("loud muted", "loud mutde"),
        ("'hello'", "'helo'"),
        ("parts/cards.ron", "parts/card.ron"),
        ("\"card\"", "\"crad\""),
        ("\"zone.on\"", "\"zome.on\""),
        ("screen ==", "screen ="),
        ("\"back\", text", "\"back\" text"),
        ("\"Back\"", "Back"),
        ("persist:", "persist="),
        ("40,", "40;"),
        ("\"speed\":", "\"speed\""),
    ] {
        let found = editor.check("main.ron", &MAIN.replace(right, wrong));
        let params = json!({"range": found[0]["range"], "context": {"diagnostics": found}});
        let fixes = editor.ask("codeAction", "main.ron", params).unwrap();
        editor.apply(&fixes[0]["edit"]);
        assert_eq!(editor.text("main.ron"), MAIN, "{found:?}");
    }
}

#[test]
fn a_bad_request_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::new(PROJECT);
    assert!(editor.request("textDocument/dance", json!({})).is_err());
    assert!(
        editor
            .ask("hover", "main.ron", json!({"position": "here"}))
            .is_err()
    );
    editor.notify("textDocument/didChange", json!([1]));
    let far = json!({"position": {"line": 9999, "character": 9999}});
    assert!(editor.ask("hover", "main.ron", far.clone()).is_ok());
    assert_eq!(editor.ask("hover", "missing.ron", far), Ok(Value::Null));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
}
