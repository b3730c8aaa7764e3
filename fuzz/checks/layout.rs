//! Loads a layout, a theme, a translation, a script or a profile, from memory.
//!
//! The input's first word says which of them it is.

use fascia_doc::compiled::Header;
use fascia_doc::{
    Compiled, Diagnostics, Document, Look, MemoryFiles, MetricsFile, Scope, Script, Template, Type,
    Value, convert,
};

/// What the input may name. It takes the place of one of them, or is `main.ron`.
const FILES: [(&str, &str); 6] = [
    (
        "main.ron",
        r#"Ui(theme: "theme.ron", translations: {"de": "lang/de.ron", "en": "lang/en.ron"},
            screens: {"home": Text(text: "{t('title', 'room', 1)}")})"#,
    ),
    ("theme.ron", r#"Theme(extends: "mono")"#),
    ("lang/de.ron", r#"{"title": "Raum {room}"}"#),
    ("lang/en.ron", r#"{"title": "Room {room}"}"#),
    (
        "parts.ron",
        r#"Ui(components: {"card": Component(body: Column(children: [Slot()]))})"#,
    ),
    ("assets/leaf.svg", "<svg/>"),
];

/// An input is refused with errors that help, or it loads and can be used and compiled.
pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let first = text.lines().find(|line| !line.starts_with("//"));
    let files = |path| {
        let add = |files: MemoryFiles, (path, text)| files.with(path, text);
        FILES
            .into_iter()
            .fold(MemoryFiles::new(), add)
            .with(path, input)
    };
    let layout = |path| Document::load_from(&files(path), "main.ron").map(|it| check_document(&it));
    let outcome = match first.unwrap_or_default().as_bytes() {
        [b'[', ..] => Script::load_from(&files("script.ron"), "script.ron").map(drop),
        [b'P' | b'F', ..] => MetricsFile::parse(&text, "Profile").map(drop),
        [b'T', ..] => layout("theme.ron"),
        [b'{', ..] => layout("lang/de.ron"),
        _ => layout("main.ron"),
    };
    if let Err(errors) = outcome {
        check_errors(&errors);
    }
}

fn check_errors(errors: &Diagnostics) {
    let shown = errors.to_string();
    assert!(errors.has_errors(), "{shown}");
    assert!(errors.iter().all(|error| error.help.is_some()), "{shown}");
    let upsets_terminal = |sign: char| sign.is_control() && sign != '\n';
    assert!(!shown.contains(upsets_terminal), "{shown:?}");
}

/// A document's default state.
struct Defaults<'a>(&'a Document);

impl Scope for Defaults<'_> {
    fn get(&self, name: &str) -> Option<Value> {
        let panel = [("width", 128), ("height", 64), ("colors", 2)];
        let built_in = || (name == "panel").then(|| Value::map(panel));
        self.0.state().get(name).cloned().or_else(built_in)
    }

    fn translation(&self, key: &str) -> Option<Template> {
        Some(self.0.translation("de", key)?.text.clone())
    }
}

fn check_document(document: &Document) {
    let look = document
        .look(document.theme(), &Defaults(document))
        .unwrap();
    check_properties(document, &look);
    drop((document.interface(), document.wired_inputs()));

    let bytes = Compiled::write(document, &Header::default(), super::FIRMWARE, &[]);
    let compare = |bytes| {
        let unpacked = Compiled::new(bytes).unwrap().document().unwrap();
        assert_eq!(unpacked.state(), document.state());
        assert_eq!(super::roots(&unpacked), super::roots(document));
    };
    // SAFETY: `compare` drops all that it unpacks.
    #[allow(unsafe_code)]
    unsafe {
        super::in_flash(&bytes, compare);
    }
}

/// Uses every property as a scene would. A constant that loaded must convert.
fn check_properties(document: &Document, look: &Look) {
    for node in document.all_nodes() {
        for property in &node.properties {
            let value = property.value.evaluate(&Defaults(document));
            if let (Ok(value), Some(wanted)) = (value, node.kind.type_of(property.prop)) {
                let converted = convert::check(wanted, &value, look);
                // Any value counts as a condition, and another theme may have a name that this lacks.
                let may_fail = property.value.constant().is_none()
                    || wanted == Type::Bool
                    || document.themes().count() > 3;
                assert!(converted.is_ok() || may_fail, "{property:?}: {converted:?}");
            }
        }
    }
}
