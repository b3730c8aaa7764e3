//! Values and files that nobody would mean, from RON to the simulator's pixels.

mod files;
mod values;

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Layout, Panel, Value};
use fascia_doc::{Kind, Type};
use fastrand::Rng;

/// No change costs more than a screen of 480x320 pixels at two bytes each, and some to spare.
const MOST_BYTES: usize = 400_000;

/// Each seed gives every property of every widget a hostile value, on one panel or another.
#[test]
fn any_value_in_any_property() {
    let values = values::hostile();
    for seed in crate::seeds(1) {
        let mut random = Rng::with_seed(seed);
        for &kind in Kind::ALL {
            let layout = layout(kind);
            let mut names: Vec<_> = bindable(kind).map(|(name, _)| name).collect();
            // What sets a widget apart gets more turns than what all share.
            let own = |name: &&str| Kind::Rect.properties().all(|(shared, _)| shared != *name);
            names.extend(names.clone().into_iter().filter(own));
            random.shuffle(&mut names);
            let mut panels: Vec<_> = crate::main_panels().collect();
            random.shuffle(&mut panels);
            let shares = names.chunks(names.len().div_ceil(panels.len()));
            for (panel, names) in panels.into_iter().zip(shares) {
                let changes = names
                    .iter()
                    .map(|&name| (name, random.choice(&values).unwrap()));
                check(&layout, panel, &format!("seed {seed}, {kind:?}"), changes);
            }
        }
    }
}

fn check<'a>(
    layout: &Layout,
    panel: Panel,
    place: &str,
    changes: impl Iterator<Item = (&'a str, &'a Value)>,
) {
    let mut app = Harness::new(layout.clone(), panel).unwrap();
    let mut place = format!("{place} on the {panel}");
    for (turn, (name, value)) in changes.enumerate() {
        place += &format!(
            ", {name}: {}",
            value
                .to_string()
                .escape_debug()
                .take(40)
                .collect::<String>()
        );
        let _guard = Place(&place);
        let (path, old) = (format!("p.{name}"), app.get::<Value>("p").unwrap());
        app.set(&path, value).unwrap();
        assert!(app.take_traffic().bytes() < MOST_BYTES);
        if panel.has_touch() && app.is_visible("it") {
            app.tap("it").unwrap();
        }
        app.advance(Duration::from_millis(40)).unwrap();
        assert_eq!(app.simulator().take_faults(), []);
        app.take_traffic();
        // Some stay, to meet the next.
        if turn % 3 == 1 {
            app.set("p", old).unwrap();
        }
    }
    let _guard = Place(&place);
    app.verify().unwrap();
}

/// Tells where a test was if it panics.
struct Place<'a>(&'a str);

impl Drop for Place<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("at {}", self.0);
        }
    }
}

fn bindable(kind: Kind) -> impl Iterator<Item = (&'static str, Type)> {
    kind.properties().filter(|(_, of)| *of != Type::Id)
}

/// A screen with one widget, each of whose properties follows the field of its name in `p`.
fn layout(kind: Kind) -> Layout {
    let mut fields = Vec::from_iter(bindable(kind).map(|(name, of)| match of {
        Type::Place => format!(r#"{name}: "p.{name}""#),
        Type::Actions => {
            let actions = [
                "Set('x', V)",
                "Push('all', 1, V)",
                "Emit(V, V)",
                "Go(V)",
                "Theme(V)",
            ];
            let actions = actions.join(", ").replace('V', &format!("'{{p.{name}}}'"));
            format!("{name}: [{}]", actions.replace('\'', "\""))
        }
        _ => format!(r#"{name}: "{{p.{name}}}""#),
    }));
    fields.extend(
        kind.type_of(fascia_doc::Prop::Id)
            .map(|_| r#"id: "it""#.into()),
    );
    let text = r#"Text(text: "Pump")"#;
    fields.extend(match kind {
        Kind::Tabs => Some(format!(
            r#"children: [Tab(title: "A", children: [{text}]), Tab(title: "B")]"#
        )),
        Kind::Chart => Some("series: [Series(values: [1, 5, 2])]".into()),
        Kind::Column
        | Kind::Row
        | Kind::Grid
        | Kind::Stack
        | Kind::If
        | Kind::For
        | Kind::List
        | Kind::Tab
        | Kind::Dialog => Some(format!("children: [{text}, {text}]")),
        _ => None,
    });
    let node = format!("{}({})", kind.name(), fields.join(", "));
    let node = match kind {
        Kind::Tab => format!("Tabs(children: [{node}])"),
        Kind::Series => format!("Chart(height: 40, series: [{node}])"),
        _ => node,
    };
    let usual = bindable(kind).map(|(name, of)| format!(r#""{name}": {}"#, usual(kind, name, of)));
    Layout::parse(&format!(
        r#"Ui(state: {{"p": {{{}}}, "x": 0, "all": []}}, assets: ["layouts/assets/drop.svg"],
        screens: {{"home": Column(children: [{text}, {node}, {text}])}})"#,
        Vec::from_iter(usual).join(", "),
    ))
    .unwrap()
}

/// The value of a property before a hostile one takes its place.
fn usual(kind: Kind, name: &str, of: Type) -> &'static str {
    match (name, of) {
        ("data", _) => r#""M0 0 L20 0 C20 9 9 20 0 20 Z""#,
        ("source", _) => r#""layouts/assets/drop.svg""#,
        ("when" | "open" | "visible" | "enabled", _) => "true",
        ("bind", _) if matches!(kind, Kind::Switch | Kind::Checkbox | Kind::Dialog) => "true",
        ("value" | "bind", _) => "1",
        ("values", _) | (_, Type::List) => "[1, 5, 2]",
        ("fill" | "stroke", _) => r#""accent""#,
        (_, Type::Text) => r#""Pump 1""#,
        _ => "None",
    }
}

#[test]
fn markup_stays_text() {
    let layout = Layout::parse(
        r#"Ui(state: {"s": "ab"}, screens: {"home": Column(align: Start, gap: 2, children: [
            Text(id: "label", text: "{s}"), Button(text: "{s}", width: "100%"), Text(text: "{s}{len(s)}"),
        ])})"#,
    )
    .unwrap();
    for panel in [
        Panel::UNITFTS028,
        Panel::EDIP128,
        Panel::PLUGS102,
        Panel::ELABEL20,
        Panel::KIT320F,
    ] {
        let mut app = Harness::new(layout.clone(), panel).unwrap();
        let label = |app: &mut Harness| {
            let (bottom, picture) = (app.bounds("label").unwrap().height as u32, app.picture());
            picture.rgb()[..(3 * bottom * picture.width()) as usize].to_vec()
        };
        let (bare, hardware) = (label(&mut app), app.simulator().hardware().clone());
        for sign in values::MARKUP.chars() {
            app.set("s", format!("a{sign}b")).unwrap();
            let shown = label(&mut app);
            assert!(shown != bare, "the {panel} swallows {sign}");
            // Markup may make text blink.
            app.advance(Duration::from_millis(600)).unwrap();
            assert!(shown == label(&mut app), "{sign} blinks on the {panel}");
        }
        for command in values::COMMANDS {
            app.set("s", command).unwrap();
            app.verify().unwrap();
        }
        assert_eq!(app.simulator().hardware().backlight, hardware.backlight);
    }
}
