//! What the compiler drew, against what a PC draws on demand.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use fascia_display::{Item, Shape, Touch, TouchKind};
use fascia_doc::compiled::{Compiled, Header};
use fascia_doc::{Document, Key, Value};
use fascia_portable::{Feature, Features, with_features};
use fascia_scene::{Baked, MotionMode, Scene, Target, bake};
use fascia_vector::{Layer, Mask};
use fastrand::Rng;

use crate::rig::target;

const NOW: Duration = Duration::ZERO;

/// One layout on a PC and as firmware has it.
struct Twins {
    drawn: Scene,
    baked: Scene,
    media: Baked,
    features: Features,
}

fn layouts() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../layouts")
}

/// A layout of one screen, in which `@` stands for the folder of the shipped pictures.
fn layout(head: &str, root: &str) -> Document {
    let source = format!("Ui({head}, screens: {{\"main\": {root}}})");
    Document::parse(&source.replace('@', "../../layouts/assets")).unwrap()
}

fn compile(document: &Document, media: &[u8]) -> Arc<Document> {
    let header = Header {
        panels: Vec::new(),
        quarter_turns: 0,
        turns: false,
    };
    let bytes = Compiled::write(document, &header, Features::default(), media).leak();
    Compiled::new(bytes).unwrap().document().unwrap().into()
}

impl Twins {
    fn new(document: Document, panel: &str) -> Self {
        Self::among(document, &[panel])
    }

    /// On the first of the panels that it is compiled for.
    fn among(document: Document, panels: &[&str]) -> Self {
        let still = |panel: &&str| Target {
            motion: MotionMode::Skip,
            ..target(panel)
        };
        let targets = Vec::from_iter(panels.iter().map(still));
        let special = document.specialised(&Vec::from_iter(targets.iter().map(Target::describe)));
        let media = bake(&special.clone().into(), &targets);
        use Feature::{Desktop, HostText, Paths, Pictures, Unicode, Vector};
        let optional = Features::from_iter([Desktop, HostText, Paths, Pictures, Unicode, Vector]);
        let features = Features(!optional.0 | media.features.0);
        let compiled = compile(&special, &media.bytes);
        let mut twins = Self {
            drawn: Scene::new(document.into(), targets[0].clone()).unwrap(),
            baked: with_features(features, || Scene::new(compiled, targets[0].clone())).unwrap(),
            media,
            features,
        };
        twins.check(|_| {});
        twins
    }

    /// Changes both, and gives the firmware's problems.
    fn change(&mut self, change: impl Fn(&mut Scene)) -> Vec<String> {
        let run = |scene: &mut Scene| {
            change(scene);
            scene.update(NOW);
            Vec::from_iter(scene.take_diagnostics().into_iter().map(|it| it.message))
        };
        run(&mut self.drawn);
        let mut problems = with_features(self.features, || run(&mut self.baked));
        problems.retain(|message| message.contains("not compiled"));
        problems
    }

    #[track_caller]
    fn check(&mut self, change: impl Fn(&mut Scene)) {
        let (problems, screen) = (self.change(change), self.drawn.screen());
        let panel = self.drawn.target().metrics.model().name;
        let place = format!("{screen} on the {panel}: {:?}", self.drawn.texts());
        assert_eq!(problems, [""; 0], "{place}");
        let baked = with_features(self.features, || looks(&self.baked));
        let drawn = looks(&self.drawn);
        assert_eq!(baked.len(), drawn.len(), "{place}");
        for (baked, drawn) in baked.iter().zip(&drawn) {
            assert_eq!(baked, drawn, "{place}");
        }
    }

    #[track_caller]
    fn set(&mut self, name: &str, value: impl Into<Value>) {
        let value = value.into();
        self.check(|scene| scene.set(name, value.clone()).unwrap());
    }

    fn warnings(&self) -> Vec<&str> {
        Vec::from_iter(self.media.warnings.iter().map(|it| &*it.message))
    }

    /// Goes through screens, themes, languages, values, touches and keys at random.
    fn wander(&mut self, steps: usize) {
        let (mut random, document) = (Rng::with_seed(7), self.drawn.document().clone());
        for _ in 0..steps {
            let (number, state) = (random.usize(..1000), self.drawn.state().clone());
            let any = |names: Vec<&str>| names[number % names.len()].to_owned();
            let screen = any(document.screens().map(|(name, _)| name).collect());
            let [theme, language] = [
                any(document.themes().collect()),
                any(document.languages().collect()),
            ];
            match (random.u8(..10), random.choice(&state)) {
                (0, _) => self.check(|scene| scene.go(&screen).unwrap()),
                (1, _) => self.check(|scene| scene.set_theme(&theme).unwrap()),
                (2, _) => self.check(|scene| scene.set_language(&language).unwrap()),
                (3..6, Some((name, Value::Bool(flag)))) => self.set(name, !flag),
                (3..6, Some((name, Value::Float(_)))) => self.set(name, number as f64 / 7.0 - 30.0),
                (3..6, Some((name, Value::Int(_)))) => self.set(name, number as i64 % 4),
                (6, _) if document.keys().is_some() => self.check(|scene| {
                    let key = [Key::Down, Key::Ok, Key::Down, Key::Back][number % 4];
                    scene.key_down(key, NOW);
                    scene.key_up(key, NOW);
                }),
                _ => self.tap(number),
            }
        }
    }

    fn tap(&mut self, number: usize) {
        let live = self.drawn.list().iter().filter(|(_, item)| item.is_live());
        let count = live.count();
        for kind in [TouchKind::Press, TouchKind::Release] {
            self.check(|scene| {
                let mut live = scene.list().iter().filter(|(_, item)| item.is_live());
                let item = live.nth(number % count.max(1)).map(|(item, _)| item);
                drop(live);
                if let Some(item) = item {
                    scene.touch(Touch { item, kind }, NOW);
                }
            });
        }
    }
}

/// Each item, with all that the panel's back end can learn of a path in the place of its segments.
fn looks(scene: &Scene) -> Vec<String> {
    let is_smooth = scene.target().metrics.model().colors == fascia_panel::Colors::True;
    let look = |Item { rect, shape, .. }: &Item| match shape {
        Shape::Path(path) if is_smooth => format!(
            "{rect:?} {:?}",
            (
                fascia_vector::rasterize(path, rect.width as u16, rect.height as u16, true),
                path.fill.map(|fill| (fill, fascia_vector::polygons(path))),
                path.line()
                    .map(|line| (line, fascia_vector::outlines(path))),
                fascia_vector::is_curved(path),
            )
        ),
        Shape::Path(path) => {
            let layer = |layer| {
                let mask = Mask::new(path, layer, *rect, *rect);
                String::from_iter(
                    rect.points()
                        .map(|at| if mask.covers(at) { '#' } else { '.' }),
                )
            };
            let fill = path.fill.map(|fill| (fill, layer(Layer::Fill)));
            let line = path.line().map(|line| (line, layer(Layer::Stroke)));
            format!("{rect:?} {fill:?} {line:?}")
        }
        _ => format!("{rect:?} {shape:?}"),
    };
    scene.list().iter().map(|(_, item)| look(item)).collect()
}

#[test]
fn the_thermostat_needs_no_rasteriser_and_no_unicode_tables() {
    for panel in ["unitfts028", "edip128", "kit320f"] {
        let document = Document::load(layouts().join("thermostat.ron")).unwrap();
        let mut twins = Twins::new(document, panel);
        let features = twins.media.features;
        assert!(!features.has(Feature::Vector) && !features.has(Feature::Unicode));
        assert!(
            twins.media.bytes.len() < 2500,
            "{}",
            twins.media.bytes.len()
        );
        twins.set("eco", true);
        twins.set("temp", -1234567.89);
        twins.wander(60);
    }
}

#[test]
fn the_other_shipped_layouts_look_the_same() {
    for (name, panel) in [
        ("boiler", "unitfts028"),
        ("gallery", "kit320f"),
        ("machine", "kit320f"),
        ("menu", "edip128"),
        ("meter", "unitfts028"),
        ("oven", "unitfts028"),
        ("shelf-label", "elabel20"),
    ] {
        let document = Document::load(layouts().join(format!("{name}.ron"))).unwrap();
        let mut twins = Twins::new(document, panel);
        twins.wander(80);
    }
}

#[test]
fn one_compiled_layout_serves_panels_of_both_kinds() {
    let root = r##"Row(children: [Icon(source: "@/fan.svg", size: 20), Checkbox(bind: "on")])"##;
    for panels in [["unitfts028", "edip128"], ["edip128", "unitfts028"]] {
        Twins::among(layout(r#"state: {"on": false}"#, root), &panels).set("on", true);
    }
}

#[test]
fn every_outcome_is_found_wherever_it_hides() {
    let head = r#"state: {"a": false, "b": false, "n": 0, "tab": 0, "open": false, "rows": [], "file": ""},
        assets: ["@/warning.svg", "@/logo.png"]"#;
    let root = r#"Column(size: "{if(n > 2, 44, 16)}", children: [
        If(when: "{a}", children: [If(when: "{b}", children: [], else: [
            Icon(source: "{if(n == 1, '@/leaf.svg', '@/drop.svg')}"),
            Text(text: "{['Wärme', 'AVATAR', 'office', 'Тепло'][n]}", bold: "{!open}"),
        ])]),
        Tabs(bind: "tab", children: [
            Tab(title: "One", children: [For(each: "{rows}", children: [Icon(source: "@/gear.svg", size: 31)])]),
            Tab(title: "Zwei", children: [Image(source: "{file}", width: 30)]),
        ]),
        Dialog(open: "{open}", children: [Icon(source: "@/fan.svg", size: 27, visible: "{b}")]),
    ])"#;
    for panel in ["unitfts028", "kit320f"] {
        let mut twins = Twins::new(layout(head, root), panel);
        assert_eq!(twins.warnings(), [""; 0]);
        twins.set("rows", Value::from_iter([1]));
        twins.set("file", "../../layouts/assets/logo.png");
        for bits in 0..64_i64 {
            let [a, b, open] = [1, 2, 4].map(|bit| Value::from(bits & bit != 0));
            let values = [("a", a), ("b", b), ("open", open)];
            let numbers = [
                ("n", Value::Int(bits >> 3 & 3)),
                ("tab", Value::Int(bits >> 5)),
            ];
            twins.check(|scene| {
                let all = values.iter().chain(&numbers).cloned();
                scene.set_all(all).unwrap();
            });
        }
    }
}

#[test]
fn an_icon_takes_any_colour_while_running() {
    let root = r#"Row(color: "{tint}", children: [
        Icon(source: "@/flame.svg"), Icon(source: "@/logo.png"), Text(text: "8°", size: 60),
    ])"#;
    let mut twins = Twins::new(layout(r#"state: {"tint": "red"}"#, root), "unitfts028");
    for tint in ["#123456", "#FE000180", "#010203", "#00000000"] {
        twins.set("tint", tint);
    }
}

#[test]
fn the_characters_that_a_layout_names_make_any_word_and_others_are_reported() {
    let root = r#"Text(text: "{name}", size: 20, bold: true)"#;
    let state = r#"state: {"name": "Hall"}"#;
    let mut bare = Twins::new(layout(state, root), "unitfts028");
    assert!(bare.warnings()[0].contains("only figures and the letters"));
    bare.set("name", "all 12");
    let problems = bare.change(|scene| scene.set("name", "Hälb".into()).unwrap());
    assert_eq!(
        problems,
        ["a glyph for U+00E4 was not compiled into the layout"]
    );
    assert_eq!(bare.baked.list().order().len(), 1);

    let head = format!(r#"{state}, characters: "A-Za-ey""#);
    let mut named = Twins::new(layout(&head, root), "unitfts028");
    assert_eq!(named.warnings(), [""; 0]);
    named.set("name", "WAVY Tea 7, Yacy");
}

#[test]
fn scripts_that_need_tables_keep_their_order_and_their_joins() {
    let root = r#"Column(children: [Text(text: "درجة الحرارة {n} (מים)"), Text(text: "{word}")])"#;
    let head = r#"state: {"n": 5, "word": ""}, characters: "ا-ي""#;
    let mut twins = Twins::new(layout(head, root), "edip128");
    assert!(twins.media.features.has(Feature::Unicode));
    twins.set("n", -12.5);
    let problems = twins.change(|scene| scene.set("word", "سلام".into()).unwrap());
    assert!(problems[0].starts_with("the joined form"), "{problems:?}");
}

#[test]
fn a_size_that_follows_the_state_is_warned_of_and_shows_the_nearest() {
    let root = r#"Icon(source: "@/fan.svg", size: "{size}")"#;
    let mut twins = Twins::new(layout(r#"state: {"size": 20}"#, root), "unitfts028");
    assert!(twins.warnings()[0].starts_with("this `size` follows the state"));
    let items = twins.baked.list().order().len();
    let problems = twins.change(|scene| scene.set("size", 30.into()).unwrap());
    assert!(
        problems[0].starts_with("this picture at 30x30"),
        "{problems:?}"
    );
    assert_eq!(twins.baked.list().order().len(), items);
}

#[test]
fn only_shapes_that_follow_the_state_need_the_rasteriser() {
    for (end, is_needed) in [("200", false), ("\"{n}\"", true)] {
        let root = format!("Arc(width: 40, height: 40, start: 10, end: {end}, stroke_width: 3)");
        let mut twins = Twins::new(layout(r#"state: {"n": 90}"#, &root), "edip128");
        assert_eq!(twins.media.features.has(Feature::Vector), is_needed);
        twins.set("n", 123);
    }
}

#[test]
fn missing_or_damaged_bytes_are_reported_and_never_panic() {
    let root = r#"Row(children: [
        Icon(source: "@/flame.svg"), Icon(source: "@/logo.png"), Text(text: "Hi {n}", bold: true),
        Checkbox(bind: "on"),
    ])"#;
    let document = layout(r#"state: {"n": 1, "on": true}"#, root);
    for panel in ["unitfts028", "edip128"] {
        let twins = Twins::new(document.clone(), panel);
        let special = document.specialised(&[target(panel).describe()]);
        let problems = |media: &[u8]| {
            with_features(twins.features, || {
                let mut scene = Scene::new(compile(&special, media), target(panel)).unwrap();
                looks(&scene);
                scene.take_diagnostics().len()
            })
        };
        assert_eq!((problems(&twins.media.bytes), problems(&[])), (0, 4));
        let mut random = Rng::with_seed(3);
        for _ in 0..150 {
            let mut media = twins.media.bytes.clone();
            for _ in 0..random.usize(1..40) {
                let at = random.usize(..media.len());
                media[at] = random.u8(..);
            }
            problems(&media[..media.len() - random.usize(..2) * random.usize(..media.len())]);
        }
    }
}
