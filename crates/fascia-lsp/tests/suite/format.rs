//! The formatter.

use std::fs;
use std::path::Path;

use fascia_doc::tooling::Tokens;
use fascia_doc::{Document, MemoryFiles};
use fascia_lsp::{FormatError, format_bytes};

use crate::client::{Editor, edited, list, repository, shipped};

/// It also asserts that a second run changes nothing.
#[track_caller]
fn format(text: &str) -> String {
    let run = |text: &str| {
        let formatted = format_bytes(Path::new("a.ron"), text.as_bytes());
        String::from_utf8(formatted.unwrap_or_else(|error| panic!("{error} in {text}"))).unwrap()
    };
    let once = run(text);
    assert_eq!(run(&once), once, "from {text}");
    once
}

#[test]
fn spaces_indents_and_last_commas_are_put_right() {
    let messy = "\n\n// Top.   \nUi (\n\n\tstate : { \"a\" :1 , } ,// Why.\n\n\n\n  screens:{\"home\":Column(gap:4,children:[\n\
        Text(text:\"a  {b}\",\nsize:3\n),\n/* Own */ If(when:true,children:\nRect( )) // Last.\n])}\n)";
    let neat = r#"// Top.
Ui(
    state: {"a": 1}, // Why.

    screens: {"home": Column(gap: 4, children: [
        Text(text: "a  {b}",
             size: 3),
        /* Own */ If(when: true, children:
            Rect()), // Last.
    ])},
)
"#;
    assert_eq!(format(messy), neat);
}

#[test]
fn a_very_long_line_is_broken() {
    let text = r#"Ui(state: {"count": 0}, screens: {"home": Column(gap: 4, children: [Text(text: "Count {count}", size: 20), Button(id: "more", text: "One more", on_press: [Set("count", "{count + 1}")])])})"#;
    let neat = r#"Ui(
    state: {"count": 0},
    screens: {
        "home": Column(gap: 4, children: [
            Text(text: "Count {count}", size: 20),
            Button(id: "more", text: "One more", on_press: [Set("count", "{count + 1}")]),
        ]),
    },
)
"#;
    assert_eq!(format(text), neat);
}

#[test]
fn the_compact_style_stays() {
    for name in [
        "layouts/menu.ron",
        "layouts/thermostat.ron",
        "layouts/parts/cards.ron",
        "themes/mono.ron",
    ] {
        let text = fs::read_to_string(repository().join(name)).unwrap();
        assert_eq!(format(&text), text);
    }
}

#[test]
fn all_of_ron_comes_through() {
    for text in [
        "#![enable(implicit_some)]\nUi(a: Some(1), b: Some(\n    (1, 2)\n), c: r#\"a\"\n  b \"#, d: 'x', e: -1e3)\n",
        "[\n    // Nothing.\n]\n",
        "{\"a\": \"lang\\de.ron\", /* a /* b */\n  c */ \"b\": 0x1F}\n",
    ] {
        assert_eq!(format(text), text);
    }
}

#[test]
fn encodings_accents_and_line_ends_stay() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 6] = [
        |text| text.replace('ö', "o\u{308}").into(),
        |text| format!("\u{FEFF}{text}\x1A").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| text.into(),
    ];
    for encode in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            let [messy, neat] = [
                "{\n// ö\n\"a\":\"Größe\"}",
                "{\n    // ö\n    \"a\": \"Größe\",\n}\n",
            ]
            .map(|text| encode(&text.replace('\n', line_end)));
            assert_eq!(format_bytes(Path::new("a.ron"), &messy).unwrap(), neat);
        }
    }
    let damaged = format_bytes(Path::new("a.ron"), b"[\"\xC3\xA4\xC3\xA4\xFF\"]");
    assert!(matches!(damaged, Err(FormatError::Decode(_))));
}

#[test]
fn no_white_space_or_comment_changes_the_meaning() {
    let mut random = fastrand::Rng::with_seed(20);
    let gaps = [
        " ",
        "\n",
        "\n\n\n",
        "\t",
        " // note\n",
        "/* note */",
        "\n/* note\n */ ",
        "\n// note\n",
    ];
    let folders = ["layouts", "themes", "crates/fascia-doc/tests/fixtures"];
    for path in folders.into_iter().flat_map(shipped) {
        let text = fs::read_to_string(&path).unwrap();
        for one_in in [2, 15, 200, usize::MAX] {
            let mut messy = String::new();
            for token in Tokens::new(&text, 0) {
                messy += &text[token];
                if random.usize(..one_in) == 0 {
                    messy += random.choice(gaps).unwrap();
                }
            }
            let neat = format(&messy);
            assert_eq!(neat.matches("note").count(), messy.matches("note").count());
            if path.ends_with("everything.ron") {
                let load = |text| Document::parse_from(&MemoryFiles::new(), text).unwrap();
                assert!(load(&neat) == load(&text));
            }
        }
    }
}

#[test]
fn the_server_formats_too() {
    let mut editor = Editor::new(&[]);
    for text in [
        "Ui(\r\n  state:{\"😀\":1}\r\n)\r\n",
        "Ui(state:{}) // o\u{308}😀",
        "\n\nUi()\n\n\n",
        "Ui()\n",
    ] {
        let edits = editor.ask_at("formatting", "main.ron", text);
        assert_eq!(edited(text, list(&edits)), format(text));
    }
    editor.edit("main.ron", "Ui(state: {");
    let error = editor
        .ask("formatting", "main.ron", serde_json::json!({}))
        .unwrap_err();
    assert!(
        error.contains("main.ron:1:11: the file ends before"),
        "{error}"
    );
}
