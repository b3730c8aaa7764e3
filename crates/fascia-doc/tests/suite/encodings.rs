//! Files as people really save them.

use fascia_doc::{DecodeError, Document, MemoryFiles, Script, decode};
use unicode_normalization::UnicodeNormalization;

const FILES: [(&str, &str); 4] = [
    (
        "main.ron",
        "// Büro\nUi(\n    theme: \"thème.ron\", translations: {\"de\": \"de.ron\"},\n    state: {\"größe\": \"5 €\"},\n    screens: {\"s\": Text(color: \"grün\", text: \"{größe}\n°C {t('tür')}\")},\n)\n",
    ),
    (
        "thème.ron",
        "Theme(\n    colors: {\"grün\": \"#0f0\"},\n)\n",
    ),
    ("de.ron", "{\n    \"tür\": \"„Tür“ – offen\",\n}\n"),
    ("script.ron", "[\n    Set({\"größe\": \"é\"}), // ok\n]\n"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_kind_of_file_reads_the_same_however_it_is_saved() {
    let read = |save: fn(&str) -> Vec<u8>| {
        let files = FILES
            .iter()
            .fold(MemoryFiles::new(), |files, (path, text)| {
                files.with(path, save(text))
            });
        let step = Script::load_from(&files, "script.ron")
            .unwrap()
            .steps
            .remove(0);
        (
            Document::load_from(&files, "main.ron").unwrap(),
            step.kind,
            step.span.line(),
        )
    };
    let ways: [fn(&str) -> Vec<u8>; 10] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("    ", "\t").into(),
        |text| text.nfd().collect::<String>().into(),
        |text| {
            utf16(
                &format!("\u{FEFF}{text}").replace('\n', "\r\n"),
                u16::to_le_bytes,
            )
        },
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    let plain = read(|text| text.into());
    for (number, way) in ways.into_iter().enumerate() {
        assert!(read(way) == plain, "way {number}");
    }
}

#[test]
fn paths_may_have_spaces_backslashes_and_either_form_of_accent() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("my files");
    std::fs::create_dir(&inner).unwrap();
    for name in ["logo.png", "new.png", "cafe\u{301}.png"] {
        std::fs::write(inner.join(name), name).unwrap();
    }
    let spellings = [
        r#""my files/logo.png""#,
        r#""my files\\logo.png""#,
        r#""my files\logo.png""#,
        r#"r"my files\logo.png""#,
        r#"".\my files\new.png""#,
        r#""my files\new.png""#,
        r#""my files/café.png""#,
    ];
    for written in spellings {
        let layout = folder.path().join("a layout.ron");
        std::fs::write(
            &layout,
            format!(r#"Ui(screens: {{"s": Image(source: {written})}})"#),
        )
        .unwrap();
        assert_eq!(
            Document::load(layout).unwrap().assets().count(),
            1,
            "{written}"
        );
    }
    assert!(
        Document::load(inner).unwrap_err()[0]
            .message
            .contains("not a plain file")
    );
}

#[test]
fn what_cannot_be_decoded_is_refused() {
    let mixed = ["ä ö\n".as_bytes(), b"\xFC"].concat();
    assert_eq!(
        decode(&mixed),
        Err(DecodeError::Damaged {
            encoding: "UTF-8",
            line: 2
        })
    );
    assert_eq!(decode(b"\xFF\xFE\0\0U\0\0\0"), Err(DecodeError::NotText));
    let errors =
        Document::load_from(&MemoryFiles::new().with("a.ron", mixed), "a.ron").unwrap_err();
    assert_eq!(errors[0].span.to_string(), "a.ron:2:1");
}

#[test]
fn a_windows_path_may_name_any_kind_of_picture_or_font() {
    let layout = r#"Ui(assets: ["img\logo.webp", "fonts\unifont.bdf"], screens: {"a": Rect()})"#;
    let files = [
        ("main.ron", layout),
        ("img/logo.webp", ""),
        ("fonts/unifont.bdf", ""),
    ];
    assert_eq!(crate::load(&files).unwrap().assets().count(), 2);
}
