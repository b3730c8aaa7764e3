//! Hover, definitions, references, swatches and the outline.

use serde_json::{Value, json};

use crate::client::{BRAND, CURSOR, Editor, MAIN, PROJECT, list};

/// Asks about the cursor in `part`, which is a part of [`MAIN`].
fn ask(editor: &mut Editor, method: &str, part: &str) -> Value {
    editor.ask_at(
        method,
        "main.ron",
        &MAIN.replacen(&part.replace(CURSOR, ""), part, 1),
    )
}

/// Each as `file:line text`.
fn places(editor: &Editor, locations: &Value) -> Vec<String> {
    let mut places = Vec::from_iter(list(locations).iter().map(|location| {
        let (name, range) = (
            editor.name(location["uri"].as_str().unwrap()),
            &location["range"],
        );
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{name}:{line} {}", editor.excerpt(&name, range))
    }));
    places.sort();
    places
}

#[test]
fn hover_tells_what_a_word_means() {
    let mut editor = Editor::new(PROJECT);
    for (part, told) in [
        ("Col‸umn", "Children from top to bottom."),
        ("cla‸ss:", "Later ones win."),
        ("G‸o(", "shows another screen"),
        ("{‸t('hello')", "in the current language"),
        ("'hel‸lo'", "\"hello\": \"Hallo\""),
        ("{spe‸ed}", "\"speed\": 40"),
        ("\"tint\": \"bra‸nd\"", "#FF8000"),
        ("mut‸ed", "the built-in theme dark"),
        ("\"ca‸rd\"", "params: {\"title\""),
        ("scr‸een ==", "the screen that shows"),
    ] {
        let hover = ask(&mut editor, "hover", part);
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(text.contains(told), "{part}: {text}");
    }
}

#[test]
fn definitions_are_found_across_files() {
    let mut editor = Editor::new(PROJECT);
    for (part, expected) in [
        ("\"ca‸rd\"", &["parts/cards.ron:2 card"][..]),
        ("\"ti‸nt\"", &["parts/cards.ron:2 tint"]),
        ("lo‸ud", &["brand.ron:4 loud"]),
        (
            "menu.op‸en",
            &["lang/de.ron:1 menu.open", "lang/en.ron:1 open"],
        ),
        ("\"zo‸ne.on\"", &["main.ron:11 zone"]),
        ("zone.na‸me", &["main.ron:5 name"]),
        ("parts/ca‸rds.ron", &["parts/cards.ron:1 "]),
        ("mut‸ed", &[]),
    ] {
        let found = ask(&mut editor, "definition", part);
        assert_eq!(places(&editor, &found), expected, "{part}");
    }
}

#[test]
fn references_are_found_across_files() {
    let mut editor = Editor::new(PROJECT);
    let found = ask(&mut editor, "references", "{spe‸ed}");
    let lines = [
        "main.ron:5",
        "main.ron:6",
        "main.ron:9",
        "main.script.ron:1",
        "parts/cards.ron:3",
        "parts/cards.ron:3",
    ];
    assert_eq!(
        places(&editor, &found),
        lines.map(|line| format!("{line} speed"))
    );
    assert_eq!(
        list(&ask(&mut editor, "documentHighlight", "{spe‸ed}")).len(),
        3
    );
}

#[test]
fn colours_have_swatches() {
    let mut editor = Editor::new(PROJECT);
    let text = r##"Ui(theme: "brand.ron", screens: {"a": Text(text: "#123", color: "brand",
        background: "{if(panel.touch, '#00F8', 'red')}")})"##;
    let found = editor.ask_at("documentColor", "other.ron", text);
    let swatches = list(&found).iter().map(|swatch| {
        let params = json!({"color": swatch["color"], "range": swatch["range"]});
        let written = editor
            .ask("colorPresentation", "other.ron", params)
            .unwrap();
        format!(
            "{} {}",
            editor.excerpt("other.ron", &swatch["range"]),
            written[0]["label"].as_str().unwrap()
        )
    });
    assert_eq!(
        Vec::from_iter(swatches),
        ["brand #FF8000", "#00F8 #0000FF88", "red #FF0000"]
    );
    assert_eq!(
        list(&editor.ask_at("documentColor", "brand.ron", BRAND)).len(),
        3
    );
}

#[test]
fn the_outline_is_the_tree_of_the_file() {
    fn spell(symbols: &Value) -> String {
        let parts = list(symbols).iter().map(|symbol| {
            let inner = format!("({})", spell(&symbol["children"]));
            symbol["name"].as_str().unwrap().to_owned() + inner.trim_start_matches("()")
        });
        Vec::from_iter(parts).join(" ")
    }
    let outline = Editor::new(PROJECT).ask_at("documentSymbol", "main.ron", MAIN);
    assert_eq!(
        spell(&outline),
        "include theme translations(en de) state(speed zones) persist \
         screens(home(Column(Text Use For(Switch))) setup(Button))"
    );
}
