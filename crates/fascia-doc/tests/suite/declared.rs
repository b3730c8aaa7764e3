//! What a layout declares for its program, and the interface that comes of it.

use fascia_doc::ui::{self, Takes, Ui};
use fascia_doc::{Document, Kind, Prop, Type, Value};

use crate::root;

fn layout(fields: &str, nodes: &str) -> String {
    format!(r#"Ui({fields} screens: {{"home": Column(children: [{nodes}])}})"#)
}

fn interface(fields: &str, nodes: &str) -> String {
    Document::parse(&layout(fields, nodes))
        .unwrap()
        .interface()
        .to_string()
}

#[track_caller]
fn refused(fields: &str, nodes: &str, message: &str) {
    let error = Document::parse(&layout(fields, nodes))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains(message) && error.contains("<layout>:1:"),
        "{error}"
    );
}

const COMPASS: &str =
    r#"widgets: {"Compass": Widget(properties: {"heading": Number, "needle": Color})},"#;

#[test]
fn a_widgets_properties_are_checked_like_any_other() {
    refused(COMPASS, "Compass(headng: 3)", "did you mean `heading`?");
    refused(COMPASS, r#"Compass(heading: "north")"#, "expected a number");
    refused(
        COMPASS,
        r#"Compass(heading: "{nothing}")"#,
        "unknown state name `nothing`",
    );
    refused(
        COMPASS,
        r#"Compass(needle: "acent")"#,
        "did you mean `accent`?",
    );
    refused(COMPASS, "Compas()", "did you mean `Compass`?");
    refused(
        r#"widgets: {"compass": Widget()},"#,
        "",
        "cannot name a widget",
    );
    refused(
        r#"widgets: {"A": Widget(properties: {"x": Numbr})},"#,
        "",
        "did you mean `Number`?",
    );
    let many = String::from_iter((0..17).map(|at| format!(r#""p{at}": Any, "#)));
    refused(
        &format!(r#"widgets: {{"A": Widget(properties: {{{many}}})}},"#),
        "",
        "more than 16",
    );
}

#[test]
fn a_declared_name_wins_over_a_built_in_one() {
    let fields = r#"widgets: {"Meter": Widget(properties: {"width": Text})},
        theme: Theme(classes: {"Meter": Class(width: "wide", height: 9)}),"#;
    let document = Document::parse(&layout(fields, r#"Meter(width: "narrow")"#)).unwrap();
    let node = &root(&document).children[0];
    let (own, kind) = document.widget("Meter").unwrap().find("width").unwrap();
    assert_eq!(
        (node.kind, node.text(Prop::Widget), kind),
        (Kind::Custom, Some("Meter"), Type::Text)
    );
    assert_eq!(
        (node.text(own), node.properties.has(Prop::Width)),
        (Some("narrow"), false)
    );
    let look = document.look(document.theme(), &Value::Null).unwrap();
    assert_eq!(look.class("Meter").unwrap().base.text(own), Some("wide"));
}

#[test]
fn the_builder_declares_and_places_a_widget() {
    let compass = ui::custom("Compass").with("heading", 90).width(40);
    let built = Ui::new()
        .widget(
            "Compass",
            [("heading", Takes::Number), ("needle", Takes::Color)],
        )
        .screen("home", ui::column().child(compass));
    let written = Document::parse(&layout(COMPASS, "Compass(heading: 90, width: 40)"));
    assert_eq!(built.build().unwrap(), written.unwrap());
}

#[test]
fn types_come_from_defaults() {
    let state = r#"state: {"a": 1, "b": 1.0, "c": [1, 2.5], "d": [], "e": None, "f": [1, "x"],
        "g": [{"on": true, "tags": []}, {"on": false, "tags": ["x"], "at": 3}]},"#;
    let types = Document::parse(&layout(state, ""))
        .unwrap()
        .interface()
        .state;
    let expected = [
        "Int",
        "Float",
        "[Float]",
        "[Any]",
        "Any",
        "[Any]",
        r#"[{"at": Maybe(Int), "on": Bool, "tags": [Text]}]"#,
    ];
    assert_eq!(
        Vec::from_iter(types.values().map(ToString::to_string)),
        expected
    );
}

#[test]
fn a_whole_number_is_a_float_where_the_layout_stores_fractions() {
    let state = r#"state: {"x": 1, "y": 1, "rows": [{"x": 1}]},"#;
    for (nodes, line) in [
        (
            r#"Button(on_press: Set("x", "{min(x + 1, 30)}"))"#,
            r#""x" of type Int"#,
        ),
        (
            r#"Button(on_press: Set("x", "{x + 0.5}"))"#,
            r#""x" of type Float"#,
        ),
        (
            r#"Button(on_press: [Set("x", "{y}"), Set("y", "{y / 2}")])"#,
            r#""x" of type Float"#,
        ),
        (r#"Slider(bind: "x", step: 1)"#, r#""x" of type Int"#),
        (r#"Stepper(bind: "x", step: 0.5)"#, r#""x" of type Float"#),
        (
            r#"For(each: "{rows}", children: Input(bind: "item.x", number: true))"#,
            r#"[{"x": Float}]"#,
        ),
    ] {
        let found = interface(state, nodes);
        assert!(found.contains(line), "{nodes}: {found}");
    }
}

#[test]
fn events_have_the_types_of_their_values() {
    let found = interface(
        r#"state: {"rows": [{"name": "a"}], "raw": []}, events: {"raw": Float},"#,
        r#"For(each: "{rows}", children: Button(on_press: [Emit("stop"), Emit("pick", "{item}"),
            Emit("at", "{index}"), Emit("either", 1), Emit("either"), Emit("raw", "{raw[0]}")]))"#,
    );
    for line in [
        r#""stop""#,
        r#""pick" with {"name": Text}"#,
        r#""at" with Int"#,
        r#""either" with Maybe(Int)"#,
        r#""raw" with Float"#,
    ] {
        assert!(
            found.contains(&format!("the event {line}\n")),
            "{line}: {found}"
        );
    }
}

#[test]
fn a_stated_type_must_fit() {
    refused(
        r#"state: {"a": 1.5}, types: {"a": Int},"#,
        "",
        "the default of `a`, the number 1.5, is not",
    );
    refused(
        r#"state: {"a": None}, types: {"a": Text},"#,
        "",
        "`Maybe(...)`",
    );
    refused(
        r#"state: {"temp": 1}, types: {"tmp": Float},"#,
        "",
        "did you mean `temp`?",
    );
    refused(
        r#"state: {"a": 1}, types: {"a": Flot},"#,
        "",
        "did you mean `Float`?",
    );
    refused(
        r#"state: {"a": []}, types: {"a": [Int, Int]},"#,
        "",
        "a type such as",
    );
    refused(r#"characters: "z-a","#, "", "runs backwards");
}

#[test]
fn the_call_for_a_rebuild_points_at_the_change() {
    let built = interface(r#"state: {"a": 1},"#, "");
    for (fields, nodes) in [
        ("state:\n{\"a\": 1.5},\n", ""),
        (r#"state: {"a": 1},"#, "Text(text: \"x\",\nid: \"new\")"),
        (
            r#"state: {"a": 1},"#,
            "Button(text: \"x\",\non_press: [Emit(\"new\")])",
        ),
    ] {
        let document = Document::parse(&layout(fields, nodes)).unwrap();
        let error = document.check_interface(&built).unwrap_err();
        assert_eq!(error.span.line(), 2, "{error}");
    }
}

#[test]
fn only_a_changed_interface_needs_a_rebuild() {
    let built = interface(r#"state: {"a": 1, "b": 2},"#, r#"Text(text: "{a}")"#);
    let check = |fields, nodes| {
        Document::parse(&layout(fields, nodes))
            .unwrap()
            .check_interface(&built)
    };
    assert_eq!(check(r#"state: {"b": 7, "a": 1},"#, "Spacer()"), Ok(()));
    let error = check(r#"state: {"a": 1, "c": 2},"#, "").unwrap_err();
    assert_eq!(
        error.message,
        r#"the program needs a rebuild, as the layout loses the state "b" of type Int, gains the state "c" of type Int"#
    );
}
