//! Renaming.

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel};
use serde_json::{Value, json};

use crate::client::{CURSOR, Editor, MAIN, PROJECT, list, repository};

fn rename(editor: &mut Editor, name: &str, marked: &str, new: &str) -> Result<(), String> {
    let position = editor.edit(name, marked);
    let edit = editor.ask(
        "rename",
        name,
        json!({"position": position, "newName": new}),
    )?;
    editor.apply(&edit);
    Ok(())
}

fn marked(part: &str) -> String {
    MAIN.replacen(&part.replace(CURSOR, ""), part, 1)
}

#[test]
fn a_state_name_changes_in_types_and_in_the_programs_own_widgets() {
    let text = r#"Ui(
    state: {"bearing": 0},
    types: {"bearing": Float},
    widgets: {"Compass": Widget(properties: {"heading": Number, "on_turn": Actions})},
    screens: {"home": Compass(heading: "{bearing}", on_turn: [Set("bearing", 0)], visible: "{bearing > 0}")},
)"#;
    let mut editor = Editor::new(&[("main.ron", text)]);
    rename(
        &mut editor,
        "main.ron",
        &text.replacen("bear", "bear‸", 1),
        "course",
    )
    .unwrap();
    assert_eq!(editor.text("main.ron"), text.replace("bearing", "course"));
}

#[test]
fn a_name_changes_in_every_file() {
    for (part, old, new) in [
        ("{spe‸ed}", "speed", "größe"),
        ("\"set‸up\":", "setup", "options"),
        ("\"ho‸me\":", "home", "first"),
        ("\"ca‸rd\"", "\"card\"", "\"tile\""),
        ("\"ti‸nt\"", "tint", "shade"),
        ("\"bra‸nd\",", "\"brand\"", "\"orange-1\""),
        ("lo‸ud", "loud", "strong"),
        ("'hel‸lo'", "hello", "greeting"),
    ] {
        let mut editor = Editor::new(PROJECT);
        rename(
            &mut editor,
            "main.ron",
            &marked(part),
            new.trim_matches('"'),
        )
        .unwrap();
        for (name, text) in PROJECT {
            assert_eq!(editor.text(name), text.replace(old, new), "{part}");
        }
    }
}

#[test]
fn translation_keys_change_within_their_groups() {
    let mut editor = Editor::new(PROJECT);
    let refusal = rename(&mut editor, "main.ron", &marked("menu.op‸en"), "door.open");
    assert!(refusal.unwrap_err().contains("must stay within `menu.`"));
    rename(&mut editor, "main.ron", &marked("menu.op‸en"), "menu.show").unwrap();
    let english = editor.text("lang/en.ron").replace("menu", "me‸nu");
    rename(&mut editor, "lang/en.ron", &english, "bar").unwrap();
    assert!(editor.text("main.ron").contains("t('bar.show')"));
    assert!(
        editor
            .text("lang/en.ron")
            .contains(r#""bar": {"show": "Open"}"#)
    );
    assert!(editor.text("lang/de.ron").contains(r#""bar.show": "Auf""#));
}

#[test]
fn only_the_same_name_changes() {
    // Each `N` is the name, and each `n` only looks like it.
    let text = r#"Ui(state: {N: 1, "m": {"n": [2]}}, components: {
        "c": Component(params: {"n": "{N}", "at": "N"}, body: Slider(bind: "{at}", max: "{n}"))},
        screens: {"n": Column(children: [
            Text(id: "n", text: "ö😀\n\u{E4} n {{n}} {N:n} {m.n} {map(m.n, n => n)} {upper(N)}"), // {n}
            For(each: "{range(N)}", as: "n", children: Text(text: r"{n}")),
            Button(on_press: [Set("m.n[N]", "{N}"), Set(name: "m.n[{N}]", value: 1), Emit("e", "{N}")]),
        ])})"#;
    let text = text.replace('\n', "\r\n");
    let mut editor = Editor::new(&[]);
    let before = text.replacen('N', "‸n", 1).replace('N', "n");
    rename(&mut editor, "main.ron", &before, "level").unwrap();
    assert_eq!(editor.text("main.ron"), text.replace('N', "level"));
}

#[test]
fn layouts_that_share_a_file_change_together() {
    let mut editor = Editor::new(PROJECT);
    let other = r#"Ui(include: "parts/cards.ron", state: {"speed": 1}, screens: {"home": Text(text: "{speed}")})"#;
    let stranger = r#"Ui(state: {"speed": 1}, screens: {"home": Text(text: "{speed}")})"#;
    editor.write("other.ron", other);
    editor.write("stranger.ron", stranger);
    rename(&mut editor, "main.ron", &marked("{spe‸ed}"), "pace").unwrap();
    assert_eq!(editor.text("other.ron"), other.replace("speed", "pace"));
    assert_eq!(editor.text("stranger.ron"), stranger);
}

#[test]
fn what_could_change_the_meaning_is_refused() {
    let mut editor = Editor::new(PROJECT);
    let with = |part: &str, node: &str| marked(part).replace("For(", &format!("{node}, For("));
    for (text, new, cause) in [
        (marked("{spe‸ed}"), "zones", "in use"),
        (marked("{spe‸ed}"), "title", "in use"),
        (marked("{spe‸ed}"), "theme", "meaning of its own"),
        (marked("{spe‸ed}"), "a b", "cannot be the name"),
        (marked("\"ti‸nt\""), "speed", "in use"),
        (marked("\"bra‸nd\","), "accent", "in use"),
        (marked("lo‸ud"), "Text", "meaning of its own"),
        (marked("mut‸ed"), "soft", "built in"),
        (marked("zone.na‸me"), "label", "field"),
        (marked("\"d‸e\""), "fr", "plurals"),
        (
            with("\"bra‸nd\",", r#"Rect(background: "red")"#),
            "red",
            "in use",
        ),
        (with("{spe‸ed}", "Oops()"), "pace", "mend this first"),
        (
            with(
                "{spe‸ed}",
                r#"Button(on_press: Set("spe{zones[0].name}", 1))"#,
            ),
            "pace",
            "may depend",
        ),
        (
            with(
                "menu.op‸en",
                r#"Text(text: "{t('menu.' + zones[0].name)}")"#,
            ),
            "menu.show",
            "may depend",
        ),
        (
            with("\"set‸up\":", r#"Text(text: "{screen}")"#),
            "options",
            "may depend",
        ),
        (
            with(
                "\"set‸up\":",
                r#"For(each: ["setup"], children: Button(on_press: Go("{item}")))"#,
            ),
            "options",
            "may depend",
        ),
        (
            MAIN.replace("as: \"zone\", ", "")
                .replace("zone.on", "it‸em.on")
                .replace("zone.", "item."),
            "zone",
            "write `as:",
        ),
    ] {
        let refusal = rename(&mut editor, "main.ron", &text, new).expect_err(&text);
        assert!(refusal.contains(cause), "{new}: {refusal}");
    }
    let shared = r#"Ui(components: {"link": Component(params: {"to": "a"},
        body: Button(text: "{to}", on_press: Go("{to}")))}, screens: {"‸a": Use(component: "link")})"#;
    let refusal = rename(&mut editor, "link.ron", shared, "b").unwrap_err();
    assert!(refusal.contains("something else too"), "{refusal}");
}

#[test]
fn a_shipped_layout_does_the_same_with_every_name_changed() {
    let mut editor = Editor::with_layouts();

    for (name, panel) in [("boiler", Panel::UNITFTS035), ("menu", Panel::EDIP128)] {
        let (file, script) = (format!("{name}.ron"), format!("{name}.script.ron"));
        let mut renamed = 0;
        for number in 0.. {
            let outline = editor.ask("documentSymbol", &file, json!({})).unwrap();
            let names = list(&outline)
                .iter()
                .flat_map(|section| list(&section["children"]));
            let Some(symbol) = Vec::<&Value>::from_iter(names).get(number).copied() else {
                break;
            };
            let position = &symbol["selectionRange"]["start"];
            let params = json!({"position": position, "newName": format!("name_{number}")});
            if let Ok(edit) = editor.ask("rename", &file, params) {
                editor.apply(&edit);
                renamed += 1;
            }
        }
        assert!(renamed >= 5, "{renamed} in {name}");
        let [before, after] = [repository().join("layouts"), editor.path("")].map(|folder| {
            let mut harness =
                Harness::new(Layout::load(folder.join(&file)).unwrap(), panel).unwrap();
            for step in Script::load(folder.join(&script)).unwrap().steps() {
                harness.play_step(step).unwrap();
            }
            harness.picture().to_png()
        });
        assert!(before == after, "{name}");
    }
}
