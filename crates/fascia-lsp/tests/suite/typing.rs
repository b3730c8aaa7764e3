//! No half-typed text harms the server.

use serde_json::{Value, json};

use crate::client::{Editor, edited, list, offset, position, repository, shipped};

const KEYS: [&str; 24] = [
    "\"", "'", "{", "}", "(", ")", "[", "]", ",", ":", ".", "\\", "/*", "//", "\r\n", "r#\"", "😀",
    "\u{308}", "Text(", "{t('", "=>", "\\u{", "Some(", "\u{FEFF}",
];

/// Every range in an answer lies within the text, between two characters.
fn assert_ranges(text: &str, answer: &Value) {
    match answer {
        Value::Object(fields) if fields.contains_key("character") => drop(offset(text, answer)),
        Value::Object(fields) => fields.values().for_each(|field| assert_ranges(text, field)),
        _ => list(answer)
            .iter()
            .for_each(|item| assert_ranges(text, item)),
    }
}

/// Asks everything about one place. A panic in the server would show as an error.
fn ask_all(editor: &mut Editor, name: &str, text: &str, at: usize) {
    editor.edit(name, text);
    let params = json!({"position": position(text, at), "newName": "other", "context": {}});
    for method in [
        "completion",
        "hover",
        "documentHighlight",
        "documentSymbol",
        "documentColor",
    ] {
        let answer = editor.ask(method, name, params.clone());
        assert_ranges(
            text,
            &answer.unwrap_or_else(|error| panic!("{method} at {at}: {error}\n{text}")),
        );
    }
    for method in ["rename", "formatting"] {
        match editor.ask(method, name, params.clone()) {
            Ok(edits) => drop(edited(text, list(&edits))),
            Err(error) => assert!(
                !error.contains("fault") && !error.contains("would change"),
                "{error}\n{text}"
            ),
        }
    }
    // A file that is no longer Fascia's gets no report, so another shows that the check came through.
    editor.check("zz.ron", "Ui()");
}

#[test]
fn typing_and_cutting_the_shipped_layouts_harms_nothing() {
    let rounds = std::env::var("FASCIA_TYPING_ROUNDS").map_or(2, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(20);
    let mut editor = Editor::with_layouts();
    for path in shipped("layouts") {
        let name = path.strip_prefix(repository().join("layouts")).unwrap();
        let name = name.to_str().unwrap().replace('\\', "/");
        let whole = editor.text(&name);
        for _ in 0..rounds {
            let (mut text, mut at) = (whole.clone(), 0);
            for _ in 0..random.usize(1..4) {
                at = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.floor_char_boundary(at + random.usize(..80));
                match random.u8(..5) {
                    0 => text.truncate(at),
                    1 => text.replace_range(at..end, ""),
                    _ => text.insert_str(at, random.choice(KEYS).unwrap()),
                }
            }
            // The test's editor knows no line that ends in a lone `\r`.
            if text.matches('\r').count() == text.matches("\r\n").count() {
                ask_all(&mut editor, &name, &text, at);
            }
        }
        editor.close(&name);
    }
}

#[test]
fn depth_harms_nothing() {
    let mut editor = Editor::new(&[]);
    for (start, part) in [
        ("", "Row(children: ["),
        ("", "("),
        ("Text(text: \"{", "f(-["),
        ("Text(text: \"{", "a=>"),
        ("Text(text: \"{", "a.b+"),
    ] {
        let text = format!("Ui(global: {start}{}", part.repeat(1500));
        ask_all(&mut editor, "main.ron", &text, text.len());
    }
}
