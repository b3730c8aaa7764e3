//! Widgets whose code is in the program.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use fascia_display::{Paint, Shape, TouchKind};
use fascia_scene::widget::*;

use crate::rig::{Rig, document, target};

const RED: Color = Color::rgb(255, 0, 0);
const BLUE: Color = Color::rgb(0, 0, 255);

/// A level to drag, beside a key that runs `on_reset`.
struct Level {
    value: i32,
    ink: Color,
    caption: Option<Label>,
    is_pressed: bool,
}

impl Level {
    fn new(context: &mut Context) -> Self {
        let offset = context.number("offset").unwrap_or(0.0) as i32;
        Self {
            value: context.bound().as_i64().unwrap_or(0) as i32 + offset,
            ink: context.color("ink").unwrap_or(context.text_color()),
            caption: Label::of(context, "caption"),
            is_pressed: context.pressed().is_some(),
        }
    }
}

impl Widget for Level {
    fn measure(&self, _: Space) -> (i32, i32) {
        (120, 30)
    }

    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        if self.is_pressed {
            painter.border(content, 0, 1, self.ink);
        }
        painter.fill(
            Rect {
                width: self.value,
                ..content
            },
            0,
            self.ink,
        );
        if let Some(caption) = &self.caption {
            painter.text(caption, content, Align::Left);
        }
        painter.drag_area(
            1,
            Rect {
                width: 100,
                ..content
            },
        );
        painter.touch_area(2, Rect::new(content.x + 100, content.y, 20, 30));
    }

    fn drag(&self, _: u16, at: Point, content: Rect) -> Reaction {
        Reaction::Change((at.x - content.x).clamp(0, 100).into())
    }

    fn release(&self, part: u16) -> Reaction {
        match part {
            2 => Reaction::Run("on_reset"),
            _ => Reaction::None,
        }
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn key(&self, key: Key) -> Reaction {
        Reaction::Change((self.value + if key == Key::Up { 1 } else { -1 }).into())
    }

    fn part(&self, name: &str) -> Option<u16> {
        (name == "reset").then_some(2)
    }
}

fn layout(root: &str) -> String {
    format!(
        r##"Ui(
        widgets: {{"Level": Widget(properties: {{"offset": Number, "ink": Color, "caption": Text, "on_reset": Actions}})}},
        theme: Theme(extends: "dark", classes: {{
            "Level": Class(ink: "#FF0000", pressed: Style(ink: "#0000FF"), disabled: Style(ink: "white")),
        }}),
        state: {{"v": 10, "o": 0, "on": true, "rows": [{{"v": 1}}, {{"v": 2}}, {{"v": 3}}]}},
        screens: {{"main": Column(align: Start, children: [{root}])}})"##
    )
}

fn registered(root: &str) -> Rig {
    let mut rig = Rig::on("unitfts028", &layout(root));
    rig.scene.register("Level", Level::new).unwrap();
    rig.wait(0);
    rig
}

/// The width and colour of the filled box in front.
fn level(rig: &Rig) -> (i32, Color) {
    let filled = rig
        .items()
        .into_iter()
        .rev()
        .find_map(|item| match item.shape {
            Shape::Plate(plate) => Some((item.rect.width, plate.fill.map(Paint::average)?)),
            _ => None,
        });
    filled.unwrap()
}

fn problems(rig: &mut Rig) -> String {
    let found = rig.scene.take_diagnostics().into_iter();
    Vec::from_iter(found.map(|problem| problem.message)).join("|")
}

#[test]
fn a_placeholder_shows_until_the_code_comes_and_the_code_outlasts_a_reload() {
    let source = layout(r#"Level(id: "it", bind: "v", caption: "{v} %")"#);
    let mut rig = Rig::on("unitfts028", &source);
    assert_eq!(rig.texts(), "Level");
    assert_eq!(
        fascia_scene::check(&document(&source), target("edip128")),
        []
    );
    let error = rig.scene.register("Levle", Level::new).unwrap_err();
    assert!(error.to_string().contains("`Level`"), "{error}");

    rig.scene.register("Level", Level::new).unwrap();
    rig.wait(0);
    assert_eq!(rig.find("it").rect, Rect::new(0, 0, 120, 30));
    rig.scene
        .reload(document(&source.replace('%', "mm")))
        .unwrap();
    assert_eq!(rig.texts(), "10 mm");
}

#[test]
fn properties_are_bound_themed_and_checked() {
    let mut rig = registered(r#"Level(bind: "v", offset: "{o}", enabled: "{on}")"#);
    assert_eq!(level(&rig), (10, RED));
    rig.scene.list_mut().take_changes();
    rig.set("o", 5);
    assert_eq!(level(&rig), (15, RED));
    let changes = rig.scene.list_mut().take_changes();
    assert_eq!((changes.structure, changes.items.len()), (false, 1));

    rig.set("on", false);
    assert_eq!(level(&rig), (15, Color::WHITE));
    assert!(rig.items().iter().all(|item| !item.is_live()));
    rig.set("o", "high");
    assert_eq!(level(&rig).0, 10);
    assert_eq!(
        problems(&mut rig),
        "expected a number, found the text \"high\""
    );

    assert_eq!(
        level(&registered(r##"Level(bind: "v", ink: "#0000FF")"##)),
        (10, BLUE)
    );
    let wrong = document(&layout(r#"Level(ink: "{if(on, v, o)}")"#));
    assert_eq!(fascia_scene::check(&wrong, target("unitfts028")).len(), 1);
}

#[test]
fn a_finger_drags_and_presses_it_even_in_a_list_that_scrolls() {
    let node =
        r#"Level(id: "it", bind: "v", on_change: [Emit("changed")], on_reset: [Set("v", 1)])"#;
    let list = format!(
        "List(scroll: true, height: 100, children: [{node}, Rect(height: 60), Rect(height: 60)])"
    );
    for root in [node, &list] {
        let mut rig = registered(root);
        let pad = rig.at(Point::new(40, 10)).unwrap();
        rig.touch(pad, TouchKind::Press);
        rig.touch(pad, TouchKind::Move(Point::new(40, 10)));
        assert_eq!(level(&rig), (40, BLUE));
        rig.touch(pad, TouchKind::Move(Point::new(300, 90)));
        rig.touch(pad, TouchKind::Release);
        assert_eq!(level(&rig), (100, RED));
        assert_eq!(rig.events(), "v=40, changed, v=100, changed");

        let key = rig.under("it/reset").unwrap();
        rig.touch(key, TouchKind::Press);
        rig.touch(key, TouchKind::Move(rig.find("it/reset").rect.center()));
        assert_eq!(rig.events(), "");
        rig.touch(key, TouchKind::Release);
        assert_eq!(rig.events(), "v=1");
    }
}

#[test]
fn a_row_that_goes_under_the_finger_changes_no_other() {
    let mut rig = registered(
        r#"For(each: "{rows}", key: "{item.v}", children: [Level(id: "l{index}", on_reset: [Set("item.v", 0)])])"#,
    );
    let key = rig.under("l0/reset").unwrap();
    rig.touch(key, TouchKind::Press);
    rig.set("rows", [2, 3].map(|v| Value::map([("v", v)])));
    rig.touch(key, TouchKind::Release);
    assert_eq!(rig.events(), "");
}

#[test]
fn keys_edit_it_and_back_undoes_that() {
    let mut rig = registered(r#"Level(bind: "v")"#);
    for key in [Key::Down, Key::Ok, Key::Up, Key::Up, Key::Back] {
        rig.scene.key_down(key, rig.now);
        rig.scene.key_up(key, rig.now);
    }
    assert_eq!(rig.events(), "v=11, v=12, v=10");
}

#[test]
fn redraw_shows_what_changed_outside_the_state() {
    let mut rig = registered("Level()");
    let reading = Arc::new(AtomicU32::new(7));
    let shared = reading.clone();
    let constructor = move |context: &mut Context| Level {
        value: shared.load(Ordering::Relaxed) as i32,
        ..Level::new(context)
    };
    rig.scene.register("Level", constructor).unwrap();
    rig.wait(0);
    reading.store(9, Ordering::Relaxed);
    rig.wait(0);
    assert_eq!(level(&rig).0, 7);
    rig.scene.redraw("Level").unwrap();
    rig.wait(0);
    assert_eq!(level(&rig).0, 9);
}

/// The rig holds each item to what the display list promises.
#[test]
fn wild_arguments_give_sound_items_and_mistakes_are_told() {
    struct Wild(Label);
    impl Widget for Wild {
        fn measure(&self, _: Space) -> (i32, i32) {
            (-5, i32::MAX)
        }

        fn paint(&self, painter: &mut Painter) {
            let sides = [i32::MIN, -3, 0, 20, i32::MAX];
            for (at, side) in sides.iter().flat_map(|&at| sides.map(|side| (at, side))) {
                let rect = Rect::new(at, at, side, side);
                painter.fill(rect, u16::MAX, RED);
                painter.border(rect, 3, u16::MAX, RED);
                painter.text(&self.0, rect, Align::Right);
                painter.touch_area(1, rect);
            }
            for number in [f32::NAN, f32::INFINITY, -1e30, 0.0, 9.5] {
                painter.line([number, 1.0], [20.0, number], number, RED);
                painter.arc([10.0; 2], number, [0.0, number], 2.0, RED);
                painter.polygon(&[[number; 2], [0.0, 30.0], [30.0, 0.0]], RED);
            }
            painter.polygon(&[], RED);
            painter.touch_area(0, painter.rect);
        }
    }
    let mut rig = Rig::on("edip128", &layout("Level(min_width: 40), Level(margin: 9)"));
    let constructor = |context: &mut Context| {
        assert_eq!(context.number("ofset"), None);
        Wild(Label::new(context, "a\u{7}b"))
    };
    rig.scene.register("Level", constructor).unwrap();
    rig.wait(0);
    assert!(
        rig.items()
            .iter()
            .any(|item| matches!(item.shape, Shape::Path(_)))
    );
    assert!(problems(&mut rig).contains("`ofset`, which the layout does not declare"));
}

#[test]
fn the_inspector_names_its_properties() {
    let rig = registered(r#"Level(offset: "{v * 2}")"#);
    let found = rig.scene.inspect(Point::new(5, 5)).remove(0).properties;
    assert!(found.contains(&("offset".into(), "20".into(), None)));
    assert!(found.contains(&("ink".into(), "#FF0000".into(), Some("Level".into()))));
}
