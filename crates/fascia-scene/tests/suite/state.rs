//! The state, its bindings, and what a change costs.

use fascia_display::Color;
use fascia_doc::{Document, MemoryFiles, Value};

use crate::rig::{Rig, source, target};

fn row(id: i64, text: &str) -> Value {
    Value::map([("id", Value::Int(id)), ("text", text.into())])
}

const ROWS: &str = r#"Column(children: [For(each: "{rows}", key: "{item.id}", children: [Text(text: "{item.text}")])])"#;

#[test]
fn a_scene_can_go_to_another_thread() {
    let scene = Rig::new("", r#"Text(text: "hi")"#).scene;
    assert_eq!(
        std::thread::spawn(move || scene.texts()).join().unwrap(),
        ["hi"]
    );
}

#[test]
fn one_changed_value_changes_one_item() {
    let mut rig = Rig::new(
        r#""rows": [{"id": 1, "text": "a"}, {"id": 2, "text": "b"}]"#,
        ROWS,
    );
    rig.scene.list_mut().take_changes();
    rig.set("rows", [row(1, "a"), row(2, "b")]);
    assert!(!rig.scene.list().has_changes());
    rig.set("rows[1].text", "much longer");
    let changes = rig.scene.list_mut().take_changes();
    assert!(!changes.structure);
    assert_eq!(Vec::from_iter(changes.items), [rig.item("much longer").0]);
}

#[test]
fn keyed_rows_keep_their_items() {
    let mut rig = Rig::new(
        r#""rows": [{"id": 1, "text": "a"}, {"id": 2, "text": "b"}]"#,
        ROWS,
    );
    let (id, _) = rig.item("b");
    rig.set("rows", [row(2, "b"), row(3, "c")]);
    assert_eq!((rig.item("b").0, rig.item("b").1.rect.y), (id, 0));
}

#[test]
fn duplicate_keys_are_reported_once_and_lose_nothing() {
    let mut rig = Rig::new(r#""rows": []"#, ROWS);
    rig.set("rows", [row(1, "a"), row(1, "b"), row(1, "c")]);
    rig.set("rows", [row(2, "a"), row(2, "b")]);
    let found = rig.scene.take_diagnostics();
    assert_eq!((found.len(), &*rig.texts()), (1, "a|b"));
    assert!(
        found[0].message.contains("duplicate key") && found[0].span.column() > 80,
        "{found:?}"
    );
}

#[test]
fn nested_and_computed_lists_follow_the_state() {
    let mut rig = Rig::new(
        r#""g": [{"m": [1, 2]}, {"m": [3]}], "k": 5"#,
        r#"Column(children: [For(each: "{g}", as: "group", children: [For(each: "{group.m}", children: [Text(text: "{index}:{item}")])]),
            For(each: "{[k, k + 1]}", children: [Text(text: "{item}")]), Text(text: "{g[-1].m[0]} {len(g[0].m)}")])"#,
    );
    rig.set("g[1].m[0]", 4);
    rig.set("g[0].m", [9]);
    rig.set("k", 7);
    assert_eq!(rig.texts(), "0:9|0:4|7|8|4 1");
}

#[test]
fn a_failed_change_changes_nothing() {
    let mut rig = Rig::new(r#""temp": 1, "m": {"a": 1}"#, r#"Text(text: "{temp}")"#);
    let before = rig.scene.state().clone();
    let error = rig
        .scene
        .set_all([
            ("temp", Value::Int(2)),
            ("m.new", Value::Int(2)),
            ("tmep", Value::Null),
        ])
        .unwrap_err();
    assert!(error.help.unwrap().contains("temp"));
    assert_eq!(*rig.scene.state(), before);
    assert!(
        rig.scene.go("nowhere").is_err()
            && rig.scene.set_theme("pink").is_err()
            && rig.scene.set_language("xx").is_err()
    );
}

#[test]
fn any_value_in_any_place_is_survived() {
    let root = r#"Column(gap: "{v}", children: [
        Text(text: "{v}", size: "{v}", color: "{v}", wrap: true, ellipsis: "{v}", lines: "{v}", opacity: "{v}"),
        Rect(width: "{v}", height: "{v}", left: "{v}", padding: "{v}", radius: "{v}", border: "{v}", background: "accent"),
        Row(children: [Bar(value: "{v}", min: "{v}", grow: "{v}"), Gauge(value: "{v}", max: "{v}", thickness: "{v}", width: "{v}")]),
        Slider(bind: "v", step: "{v}"), Stepper(bind: "v"), Input(bind: "v"), Switch(bind: "v", class: "{v}"),
        Radio(bind: "v", options: "{v}", gap: "{v}"), Dropdown(bind: "v", options: "{v}"), Button(text: "{v}", margin: "{v}"),
        Tabs(bind: "v", children: [Tab(title: "{v}")]), Grid(columns: "{v}", children: [Rect()]),
        List(height: "{v}", children: [For(each: "{v}", key: "{item}", children: [Text(text: "{item}")])])])"#;
    let numbers = [
        f64::NAN,
        f64::INFINITY,
        -1e300,
        1e300,
        -1.0,
        0.0,
        1e-300,
        7.5,
    ]
    .map(Value::Float);
    let others = [
        Value::Null,
        i64::MIN.into(),
        "".into(),
        "\0|~é🙂\n".repeat(500).into(),
        [1, 1].into(),
        row(1, "x"),
    ];
    for panel in ["unitfts043", "plugs102"] {
        let mut rig = Rig::on(panel, &source(r#""v": 1"#, root));
        for value in numbers.iter().chain(&others) {
            rig.set("v", value.clone());
        }
        assert!(!rig.scene.take_diagnostics().is_empty());
    }
}

#[test]
fn screens_have_a_history_and_keep_their_items() {
    let mut rig = Rig::on(
        "edip128",
        r#"Ui(screens: {"a": Button(id: "go", text: "A", on_press: [Go("b")]), "b": Button(id: "back", text: "{screen}", on_press: [Back])})"#,
    );
    let (page, item) = (rig.scene.list().page(), rig.item("A"));
    rig.tap("go");
    assert_eq!(rig.events(), r#"pressed go, Screen("b"), released go"#);
    assert_ne!((rig.scene.list().page(), rig.item("b").0), (page, item.0));
    rig.tap("back");
    assert_eq!((rig.scene.list().page(), rig.item("A")), (page, item));
    assert!(!rig.scene.back());
}

#[test]
fn themes_and_languages_change_while_running() {
    let mut files = MemoryFiles::default();
    let layout = r#"Ui(language: "en", translations: {"en": "en.ron", "de": "de.ron"}, state: {"n": 2},
        screens: {"a": Button(id: "b", text: "{t('eggs', 'n', n)}", on_press: [Theme("mono"), Language("de")])})"#;
    for (name, text) in [
        ("ui.ron", layout),
        ("en.ron", r#"{"eggs": "{n} eggs"}"#),
        ("de.ron", r#"{"eggs": "{n} Eier"}"#),
    ] {
        files = files.with(name, text);
    }
    let mut rig = Rig::of(
        Document::load_from(&files, "ui.ron").unwrap().into(),
        target("unitfts028"),
    );
    assert!(rig.scene.list().background().luma() < 64);
    let (id, _) = rig.item("2 eggs");
    rig.tap("b");
    assert_eq!(
        (rig.item("2 Eier").0, rig.scene.list().background()),
        (id, Color::WHITE)
    );
}

#[test]
fn a_theme_that_reads_the_screen_follows_it() {
    for theme in [
        r#"variants: When(when: "{screen == 'b'}", colors: {"background": "white"})"#,
        r#"colors: {"background": "{if(screen == 'b', 'white', 'black')}"}"#,
        r#"classes: {"Screen": (background: "{if(screen == 'b', 'white', 'black')}")}"#,
    ] {
        let screens = r#"{"a": Button(id: "on", text: "On", on_press: Go("b")), "b": Row()}"#;
        let layout = format!("Ui(theme: Theme({theme}), screens: {screens})");
        let mut rig = Rig::on("unitfts028", &layout);
        assert_ne!(rig.scene.list().background(), Color::WHITE);
        rig.tap("on");
        assert_eq!(rig.scene.list().background(), Color::WHITE, "{theme}");
    }
}

#[test]
fn a_screen_that_grows_past_the_limit_is_refused() {
    let state = format!(r#""n": [{}]"#, "0,".repeat(400));
    let nested = r#"Column(children: [For(each: "{n}", children: [For(each: "{n}", as: "inner", children: [Rect()])])])"#;
    let mut rig = Rig::new(&state, r#"Text(text: "old")"#);
    let errors = match Document::parse(&source(&state, nested)) {
        Ok(document) => rig.scene.reload(document.into()).unwrap_err(),
        Err(errors) => errors,
    };
    assert!(errors[0].message.contains("100000"), "{errors}");
    assert_eq!(rig.texts(), "old");
}

#[test]
fn a_row_that_goes_under_the_finger_is_released_as_itself() {
    let mut rig = Rig::new(
        r#""rows": [{"id": 1, "text": "a"}, {"id": 2, "text": "b"}]"#,
        r#"Column(children: [For(each: "{rows}", key: "{item.id}", children: [
            Button(text: "{item.text}", on_release: [Set("item.text", "gone"), Emit("stop {item.id}")])])])"#,
    );
    rig.touch(rig.item("a").0, fascia_display::TouchKind::Press);
    rig.set("rows", [row(2, "b")]);
    assert_eq!(
        (&*rig.events(), &*rig.texts()),
        ("pressed , released , stop 1", "b")
    );
}

#[test]
fn a_key_from_the_state_names_its_own_entry_whatever_signs_are_in_it() {
    for key in ["a]b", "'quoted'", "a].b[0", "two words", "7"] {
        let mut rig = Rig::new(
            r#""room": "a", "on": {"a": false, "quoted": false}, "level": {"a": 0}"#,
            r#"Column(children: [Switch(id: "switch", bind: "on[room]"),
                Button(id: "set", text: "Set", on_press: Set("level[room]", 3))])"#,
        );
        rig.set("on", Value::map([("quoted", false), (key, false)]));
        rig.set("room", key);
        rig.tap("switch");
        rig.tap("set");
        assert_eq!(rig.get("on"), Value::map([("quoted", false), (key, true)]));
        assert_eq!(rig.get("level"), Value::map([("a", 0), (key, 3)]));
    }
}

#[test]
fn a_key_that_is_no_index_writes_nothing() {
    for key in [Value::Null, "".into(), [1].into()] {
        let mut rig = Rig::new(
            r#""room": None, "level": {"a": 0}"#,
            r#"Button(id: "set", text: "Set", on_press: Set("level[room]", 3))"#,
        );
        rig.set("room", key);
        rig.tap("set");
        assert_eq!(rig.get("level"), Value::map([("a", 0)]));
    }
}
