//! Completion.

use fascia_doc::{ActionKind, Kind, Type, tooling};

use crate::client::{Editor, MAIN, PROJECT, edited, list};

/// [`MAIN`] with one more line among the children of its first screen.
fn with_line(line: &str) -> String {
    MAIN.replacen(
        "            Use(",
        &format!("            {line}\n            Use("),
        1,
    )
}

fn labels(editor: &mut Editor, name: &str, text: &str) -> Vec<String> {
    let items = editor.ask_at("completion", name, text);
    Vec::from_iter(
        list(&items)
            .iter()
            .map(|item| item["label"].as_str().unwrap().into()),
    )
}

/// Each of the `words` is offered, except those after a `!`.
#[track_caller]
fn assert_offers(editor: &mut Editor, name: &str, text: &str, words: &str) {
    let labels = labels(editor, name, text);
    for word in words.split(' ') {
        let is_offered = labels
            .iter()
            .any(|label| label == word.trim_start_matches('!'));
        assert_ne!(
            is_offered,
            word.starts_with('!'),
            "{word} in {labels:?} for {text}"
        );
    }
}

#[test]
fn each_place_offers_what_belongs_there() {
    let mut editor = Editor::new(PROJECT);
    editor.write("icons/sun.svg", "");
    for (line, words) in [
        ("‸", "Text Use For !Tab !Series !text !Go"),
        ("Tabs(children: [‸]),", "Tab If !Text"),
        ("Tabs(children: If(when: true, children: ‸)),", "Tab !Text"),
        ("Text(text: \"a\", ‸),", "color wrap !text !children"),
        ("Text(align: ‸),", "Center !Stretch"),
        ("Row(align: S‸),", "Stretch"),
        ("Text(bold: ‸),", "true false"),
        ("Text(color: \"‸\"),", "brand accent !wide !speed"),
        ("Rect(background: ‸),", "Gradient brand"),
        ("Rect(background: Gradient(\"a\", \"b\", ‸)),", "Horizontal"),
        ("Rect(padding: [1, \"‸\"]),", "wide gap !brand"),
        ("Rect(enter: Effect(dx: 1, ‸)),", "easing !dx"),
        ("Text(class: \"card ‸\"),", "loud title"),
        ("Button(on_press: [Back, ‸]),", "Set Go !Text"),
        ("Button(on_press: Go(\"‸\")),", "home setup !card"),
        ("Button(on_press: Theme(\"‸\")),", "dark mono"),
        ("Button(on_press: Language(‸)),", "en de"),
        (
            "Button(on_press: Set(\"‸\", 1)),",
            "speed zones !round !panel",
        ),
        ("Switch(bind: \"zones[0].‸\"),", "on name"),
        (
            "Text(text: \"😀 \\\"{1 + ‸}\"),",
            "speed round panel !zone !title",
        ),
        ("Text(text: \"{panel.‸}\"),", "width touch"),
        (
            "Text(text: \"{t('‸')}\"),",
            "hello menu.open left !menu !left.one",
        ),
        ("Text(text: \"{count(zones, z => z.‸)}\"),", "on name"),
        ("Text(text: \"{screen == '‸'}\"),", "home setup"),
        ("Text(color: \"{if(speed, '‸', 'text')}\"),", "brand"),
        (
            "For(each: \"{reverse(zones)}\", as: \"z\", children: Text(text: \"{‸}\")),",
            "z index !item",
        ),
        (
            "For(each: \"{zones}\", children: Text(text: \"{item.‸}\")),",
            "name",
        ),
        ("For(each: \"{‸}\"),", "zones !item"),
        ("Use(component: \"‸\"),", "card"),
        ("Use(component: \"card\", ‸),", "with gap !component"),
        ("Use(component: \"card\", with: {‸}),", "title tint"),
        (
            "Use(component: \"card\", with: {\"target\": \"‸\"}),",
            "home setup",
        ),
        ("Image(source: \"‸\"),", "icons/ !brand.ron"),
        ("Image(source: \"icons/s‸\"),", "sun.svg"),
        ("Text(text: \"plain ‸\"),", "!speed !Text"),
        ("// ‸", "!Text"),
        ("Text(text: \"a\"‸),", "!color"),
        // These do not parse.
        ("Text(text: \"{sp‸", "speed"),
        ("Text(text: \"{t('‸", "hello"),
        ("Row(children: [Text(col‸", "color"),
        ("Slider(bind: ‸", "speed"),
        ("Text(text: \"a\" ‸", "color"),
    ] {
        assert_offers(&mut editor, "main.ron", &with_line(line), words);
    }
}

#[test]
fn every_kind_of_file_has_its_offers() {
    let mut editor = Editor::new(PROJECT);
    for (name, text, words) in [
        (
            "parts/cards.ron",
            "Ui(components: {\"a\": Component(params: {\"p\": 1}, body: Text(text: \"{‸",
            "p speed",
        ),
        ("brand.ron", "Theme(extends: \"‸\")", "dark light"),
        (
            "brand.ron",
            "Theme(classes: {\"a\": (‸)})",
            "color pressed !text",
        ),
        ("brand.ron", "Theme(classes: {\"‸\"})", "Button Switch.knob"),
        (
            "brand.ron",
            "Theme(variants: [When(when: \"{‸}\")])",
            "panel !speed !t !now",
        ),
        ("main.script.ron", "[‸]", "Tap Expect"),
        ("main.script.ron", "[Tap(\"‸\")]", "back"),
        ("main.script.ron", "[Set({\"‸\": 1})]", "speed"),
        ("new.ron", "Ui(‸)", "screens state"),
        ("new.ron", "Ui(include: [\"parts/‸\"])", "cards.ron"),
        ("new.ron", "Ui(keys: {\"Up\": ‸})", "Digital Encoder"),
        // The state comes after the brackets that are not closed yet.
        (
            "new.ron",
            "Ui(\n  screens: {\n    \"a\": Row(children: [Text(text: \"{‸\n  },\n  state: {\"late\": 1},\n)",
            "late",
        ),
    ] {
        assert_offers(&mut editor, name, text, words);
    }
}

#[test]
fn an_offer_replaces_what_was_typed_of_it() {
    let mut editor = Editor::new(PROJECT);
    for (line, label, result) in [
        ("Te‸", "Text", "Text(text: \"$1\"),"),
        ("Te‸,", "Text", "Text(text: \"$1\"),"),
        ("Te‸(text: \"a\")", "Text", "Text(text: \"a\")"),
        ("Text(te‸)", "text", "Text(text: \"$0\")"),
        ("Text(col‸: 1)", "color", "Text(color: 1)"),
        ("Text(color: br‸)", "brand", "Text(color: \"brand\")"),
        (
            "Text(text: \"o\u{308}😀{t('menu.o‸')}\")",
            "menu.open",
            "Text(text: \"o\u{308}😀{t('menu.open')}\")",
        ),
    ] {
        let items = editor.ask_at("completion", "main.ron", &with_line(line));
        let item = list(&items)
            .iter()
            .find(|item| item["label"] == label)
            .unwrap();
        let text = edited(&editor.text("main.ron"), &[item["textEdit"].clone()]);
        assert_eq!(text, with_line(result));
    }
}

#[test]
fn all_that_the_loader_knows_is_offered_with_its_docs() {
    let mut editor = Editor::new(&[]);
    let mut assert_documented = |text: &str, names: Vec<&str>| {
        let items = editor.ask_at("completion", "main.ron", text);
        for name in names {
            let item = list(&items).iter().find(|item| item["label"] == name);
            let doc = item.unwrap_or_else(|| panic!("{name} in {text}"))["documentation"]["value"]
                .to_string();
            assert!(
                doc.ends_with(".\"") && !doc.contains("crate::"),
                "{name}: {doc}"
            );
        }
    };
    assert_documented("Ui(‸)", tooling::LAYOUT_FIELDS.into());
    let actions = ActionKind::ALL.iter().map(|action| action.name());
    assert_documented("Ui(global: Rect(on_press: ‸))", actions.collect());
    for kind in Kind::ALL {
        let names = kind.properties().map(|(name, _)| name);
        assert_documented(&format!("Ui(global: {}(‸))", kind.name()), names.collect());
        for (name, takes) in kind.properties() {
            let is_keyword = tooling::describe(takes) == tooling::describe(Type::Align);
            assert!(!is_keyword || !tooling::words(takes).is_empty(), "{name}");
        }
    }
}
