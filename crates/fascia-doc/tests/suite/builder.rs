use std::collections::BTreeSet;

use fascia_doc::ui::*;
use fascia_doc::{ActionKind, Document, Kind, MemoryFiles, Value};

use crate::{EVERYTHING, root};

#[test]
fn the_builder_and_ron_make_the_same_document() {
    let loud = Class::new()
        .color("brand")
        .size("huge")
        .property("thickness", 2)
        .pressed(Class::new().opacity(0.5));
    let brand = Theme::extends("light")
        .color("brand", "#0AF")
        .color("sky", Gradient::vertical("brand", "#FFFFFF80"))
        .size("huge", 40)
        .class("loud", loud)
        .variant(Variant::when("{panel.colors == 2}").size("huge", 16));
    let card = column()
        .border(Border::new(1, "brand"))
        .child(button("{title}").on_press("{on_tap}"))
        .child(slot());
    let other = grid()
        .columns(["40", "1fr"])
        .rows(2)
        .child(
            chart()
                .window(50)
                .series(series([1.5, 2.0]).kind(SeriesKind::Bar)),
        )
        .child(tabs().child(tab("A").child(qr(literal("{x}")))));
    let home = column()
        .padding([8, 4])
        .align(Align::Center)
        .background(Gradient::horizontal("#000", "brand"))
        .child(
            text("{temp:.1} °C {t('hi', 'name', name)}")
                .width("50%")
                .id("t")
                .class("loud")
                .align(TextAlign::End),
        )
        .child(
            bar("{pot}")
                .max(9)
                .max(1.5)
                .transition(Transition::ms(200).easing(Easing::Out)),
        )
        .child(
            when("{on && !door}")
                .child(spacer())
                .otherwise(rect().enter(Effect::ms(100).dx(-20).opacity(0))),
        )
        .child(
            for_each("{zones}")
                .item_as("zone")
                .key("{zone.id}")
                .child(ron(r#"Switch(bind: "zone.on")"#)),
        )
        .child(
            component("card")
                .grow(1)
                .with("title", "Hi {name}")
                .with("on_tap", [go("other"), beep(50)])
                .child(dropdown("name", ["a", "{name}"])),
        )
        .child(
            button("")
                .on_press(set("temp", "{temp + 1}"))
                .on_press([emit_with("raised", 2), back()])
                .child(circle()),
        );
    let ui = Ui::new()
        .theme("brand")
        .named_theme("brand", brand)
        .language("de")
        .translation("en", [("hi", "Hello {name}")])
        .translation("de", [("hi", "Grüß dich, {name}")])
        .analog_input("pot", 1)
        .digital_input("door", 2)
        .state("temp", 21.5)
        .state("on", true)
        .state("name", "{not a template}")
        .state(
            "zones",
            [Value::map([("id", Value::from(1)), ("on", false.into())])],
        )
        .component(
            "card",
            Component::new(card)
                .param("title", "")
                .param("on_tap", Value::Null),
        )
        .screen("other", other)
        .screen("home", home)
        .start("home");
    assert_eq!(ui.build().unwrap(), Document::parse(EVERYTHING).unwrap());
    assert_ne!(
        ui.start("other").build().unwrap(),
        Document::parse(EVERYTHING).unwrap()
    );
}

/// The methods for properties come from the schema's own table; nodes and actions are by hand.
#[test]
fn the_builder_has_every_node_and_action() {
    let actions = [
        set("n", 1),
        push("l", 1),
        push_bounded("l", 1, 5),
        remove_at("l", 0),
        if_then(true, remove("l[0]")),
        emit("e"),
        go("s"),
        back(),
        set_theme("light"),
        set_language("en"),
        rotate(90),
        backlight(1),
        auto_dim(1, 2),
        contrast(1),
        beep(1),
        output(1, true),
        pwm(1, 2.5),
        sleep(),
        wake(),
        screen_saver(1),
    ];
    let screen = column().child(button("b").on_press(actions)).children([
        Node::from(row()),
        grid().into(),
        stack().into(),
        rect().into(),
        spacer().into(),
        when(true).into(),
        for_each([1]).into(),
        after(1, back()).into(),
        every(1, back()).into(),
        idle(1, back()).into(),
        watch("{n}", back()).into(),
        on_key(Key::Ok, back()).into(),
        text("").into(),
        bar(1).into(),
        switch("n").into(),
        checkbox("n").into(),
        radio("n", [1]).into(),
        dropdown("n", [1]).into(),
        slider("n").into(),
        stepper("n").into(),
        gauge(1).into(),
        input("n").into(),
        list().into(),
        table([1], 2).header(text("")).into(),
        tabs().child(tab("")).into(),
        dialog().open(true).into(),
        image("a.svg").into(),
        icon("a.svg").into(),
        path("M0 0").into(),
        line().into(),
        circle().into(),
        arc().into(),
        chart().series(series("{l}")).into(),
        qr("").into(),
        barcode("").into(),
        meter(1).into(),
        ron("Rect()"),
    ]);
    let ui = Ui::new().state("n", 1).state("l", [1]).screen("s", screen);
    let document = ui
        .build_from(&MemoryFiles::new().with("a.svg", ""))
        .unwrap();
    let screen = root(&document);
    let nodes = screen
        .children
        .iter()
        .flat_map(|node| node.children.iter().chain([node]));
    let kinds: BTreeSet<_> = nodes.map(|node| node.kind).chain([screen.kind]).collect();
    assert_eq!(kinds, Kind::ALL.iter().copied().collect());
    let mut actions: Vec<_> = screen.children[0]
        .handlers
        .iter()
        .next()
        .unwrap()
        .1
        .iter()
        .map(|action| action.kind)
        .collect();
    actions.dedup();
    assert_eq!(actions, ActionKind::ALL);
}

#[test]
fn every_row_of_the_schema_has_its_property() {
    for (name, _) in Kind::ALL.iter().flat_map(|kind| kind.properties()) {
        assert!(fascia_doc::Prop::from_name(name).is_some(), "{name}");
    }
}

#[test]
fn errors_point_at_the_line_of_rust() {
    let first = line!() as usize + 1;
    let label = text("{tmp}");
    let label = label.padding(["nowhere"]);
    let key = button("a").on_press(go("hom"));
    let home = row().child(label).child(key);
    let ui = Ui::new().state("temp", 1).screen("home", home);
    let ui = ui.state("temp", 2);
    let errors = ui.include("gone.ron").build().unwrap_err();
    assert!(
        errors
            .iter()
            .all(|error| error.span.file().ends_with("builder.rs")),
        "{errors}"
    );
    assert_eq!(
        errors
            .iter()
            .map(|error| error.span.line() - first)
            .collect::<Vec<_>>(),
        [0, 1, 2, 5, 6]
    );
    assert_eq!(errors[0].help.as_deref(), Some("did you mean `temp`?"));
}

#[test]
fn an_error_in_a_snippet_shows_the_snippet_and_its_caller() {
    let errors = Ui::new()
        .screen("s", ron("Text(text: 1 size: 2)"))
        .build()
        .unwrap_err();
    assert_eq!(errors[0].span.source_line(), Some("Text(text: 1 size: 2)"));
    assert!(
        errors[0].span.to_string().contains("builder.rs"),
        "{errors}"
    );
}

#[test]
fn rust_adds_to_a_ron_layout() {
    let files = MemoryFiles::new()
        .with(
            "ui/main.ron",
            r#"Ui(theme: "light", screens: {"home": Button(on_press: [Go("extra")])})"#,
        )
        .with(
            "parts.ron",
            r#"Ui(state: {"n": 1}, components: {"c": Component(body: Text(text: "{n}"))})"#,
        );
    let ui = Ui::from_file("ui/main.ron")
        .include("parts.ron")
        .screen("extra", component("c"));
    let document = ui.build_from(&files).unwrap();
    assert_eq!((document.start(), document.theme()), ("home", "light"));
    assert_eq!(document.screen("extra").unwrap().kind, Kind::Text);
    assert_eq!(ui.theme("mono").build_from(&files).unwrap().theme(), "mono");
    assert_eq!(
        Ui::from_ron(EVERYTHING).build().unwrap(),
        Document::parse(EVERYTHING).unwrap()
    );
}

#[test]
fn the_builder_has_keys_keyboards_and_lasting_values() {
    let built = Ui::new()
        .state("n", 1)
        .persist("n")
        .key_pin(Key::Ok, 3, true)
        .encoder(5, 6, 2)
        .keyboard("de", ["qwertz", "asdf", "yxc"])
        .global(idle(5, back()))
        .screen("s", rect());
    let written = r#"Ui(state: {"n": 1}, persist: "n", global: Idle(ms: 5, actions: Back), screens: {"s": Rect()},
        keys: {"ok": Digital(pin: 3, active_high: true), "encoder": Encoder(5, 6, 2)},
        keyboards: {"de": ["qwertz", "asdf", "yxc"]})"#;
    assert_eq!(built.build().unwrap(), Document::parse(written).unwrap());
}
