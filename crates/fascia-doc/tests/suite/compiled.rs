//! Documents as bytes.

use fascia_doc::compiled::Header;
use fascia_doc::{Compiled, Document, Kind, Prop, Refusal, Value};
use fascia_portable::{Feature, Features, with_features};

const LAYOUT: &str = r##"Ui(
    state: {"n": -3, "x": 1.5, "rows": [{"on": true, "name": "ä"}], "pin": "", "none": None},
    translations: {"en": {"hi": "Hi {who}"}, "de": {"hi": "Hallo {who}"}},
    themes: {"own": Theme(colors: {"sky": Gradient("#00F", "#FFF")}, variants: [When(when: "{screen == 'b'}", sizes: {"pad": 1})])},
    keys: {"Ok": Digital(1), "Encoder": Encoder(a: 2, b: 3, edges: 2)},
    inputs: {"pot": Analog(1)},
    keyboards: {"de": ["ab", "cd", "ef"]},
    widgets: {"Dial": Widget(properties: {"at": Number, "on_turn": Actions})},
    persist: ["rows[0].on"],
    global: [Every(ms: 100, actions: If("{n > 0 && !rows[0].on}", [Set("n", "{-n}")], [Back]))],
    screens: {
        "a": Column(children: [
            If(when: "{panel.width > 100}", children: Text(text: "{t('hi', 'who', x)} {x:*>+8.2}"), else: Qr(text: "x")),
            For(each: "{filter(rows, row => row.on)}", as: "row", children: Switch(bind: "row.on")),
            Input(bind: "pin", secret: true, number: true),
        ]),
        "b": Dial(at: "{x % 2}", on_turn: Emit("turned", {"to": "{[n, 2]}"})),
    },
)"##;

fn panel() -> Value {
    Value::map([
        ("name", Value::from("a")),
        ("width", 128.into()),
        ("height", 64.into()),
        ("colors", 2.into()),
        ("touch", true.into()),
    ])
}

fn features(document: &Document) -> Features {
    let of_kind = |kind| Features::from_iter((kind == Kind::Qr).then_some(Feature::Qr));
    document.features(of_kind, |_| Features::default())
}

fn compile() -> (Document, Vec<u8>) {
    let document = Document::parse(LAYOUT).unwrap().specialised(&[panel()]);
    let bytes = Compiled::write(&document, &Header::default(), features(&document), b"media");
    (document, bytes)
}

fn open(bytes: Vec<u8>) -> Result<Document, Refusal> {
    Compiled::new(bytes.leak())?.document()
}

#[test]
fn a_document_comes_back_whole() {
    let (document, bytes) = compile();
    let read = open(bytes).unwrap();
    assert_eq!(read.all_nodes(), document.all_nodes());
    assert_eq!(
        (read.state(), read.media()),
        (document.state(), Some(&b"media"[..]))
    );
    // These print their places too.
    let rest = |it: &Document| {
        let places = Vec::from_iter(it.all_nodes().iter().map(|node| node.span.to_string()));
        format!(
            "{:?}",
            (
                places,
                it.keys(),
                it.inputs(),
                it.keyboard("de"),
                it.widgets(),
                it.persistent(),
                it.secrets(),
                it.figures()
            )
        )
    };
    assert_eq!(rest(&read), rest(&document));
    assert_eq!(
        read.translation("de", "hi"),
        document.translation("de", "hi")
    );
    assert_eq!(
        read.all_nodes()
            .iter()
            .map(|node| node.loop_names().0)
            .filter(|name| *name == "row")
            .count(),
        1
    );
    for (screen, pad) in [("a", false), ("b", true)] {
        let scope = Value::map([("panel", panel()), ("screen", screen.into())]);
        let look = read.look("own", &scope).unwrap();
        assert_eq!(look, document.look("own", &scope).unwrap());
        assert_eq!(look.size("pad") == Some(1.0), pad);
    }
}

#[test]
fn only_what_the_panel_can_show_is_linked() {
    let features = features(&compile().0);
    assert!(features.has(Feature::Translations) && features.has(Feature::ListFunctions));
    assert!(!features.has(Feature::Qr) && !features.has(Feature::Dates));
    let refusal = with_features(Features::default(), || open(compile().1).err());
    assert_eq!(refusal, Some(Refusal::NotLinked));
}

#[test]
fn a_constant_in_a_local_format_still_follows_the_language() {
    let layout = r#"Ui(screens: {"a": Text(text: "{1234.5:n}")})"#;
    let document = Document::parse(layout).unwrap().specialised(&[panel()]);
    let text = crate::root(&document).get(Prop::Text).unwrap();
    assert_eq!(text.value.constant(), None);
    assert!(features(&document).has(Feature::Locale));
}

#[test]
fn a_stale_or_damaged_one_is_refused() {
    let (_, bytes) = compile();
    for at in (0..bytes.len()).filter(|at| *at < 40 || at % 97 == 0) {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        let expected = match at {
            0..4 => Refusal::Foreign,
            4..8 => Refusal::Stale,
            _ => Refusal::Damaged,
        };
        assert_eq!(open(changed).err(), Some(expected), "byte {at}");
        assert!(open(bytes[..at].to_vec()).is_err(), "cut at {at}");
    }
}
