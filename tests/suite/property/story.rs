//! A random run of an app: its layout, and what happens to it.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Layout, Panel, Settings, Strategy, Value};
use fascia_sim::{Options, Quirks, Simulator};

use super::tree::{Gardener, Tree};

pub const STATE: &str = r#"{"n0": 12, "n1": 40, "n2": 77, "b0": true, "b1": true, "b2": true, "choice": 0,
    "s0": "Idle", "s1": "Tank 2", "samples": [3, 9, 4],
    "rows": [{"id": 1, "text": "Door open"}, {"id": 2, "text": "Filter due"}]}"#;
const WORDS: &[&str] = &[
    "",
    "Idle",
    "Running",
    "Überdruck",
    "100% \"full\"",
    "i",
    "WWW mmm",
    "12.5",
    "Łódź",
];

/// Equal seeds give equal stories, whatever the strategy.
pub struct Story {
    gardener: Gardener,
    screens: [Tree; 2],
    rows: Vec<(u32, &'static str)>,
    panel: Panel,
    seed: u64,
    /// Whether the wire takes time, so that changes fold and animations start late.
    is_timed: bool,
    pub harness: Harness,
}

impl Story {
    pub fn new(panel: Panel, seed: u64, strategy: Strategy) -> Self {
        Self::on_line(panel, seed, strategy, None)
    }

    /// With `baud`, the wire takes its time.
    pub fn on_line(panel: Panel, seed: u64, strategy: Strategy, baud: Option<u32>) -> Self {
        let mut gardener = Gardener::new(seed, panel.size());
        let screens = [gardener.screen(), gardener.screen()];
        let layout = parse(&ron(&screens, STATE, ["a", "dark", "en"]));
        let harness = start(
            layout,
            Settings::from(panel).strategy(strategy),
            panel,
            seed,
            baud,
        );
        Self {
            gardener,
            screens,
            rows: Vec::new(),
            panel,
            seed,
            is_timed: baud.is_some(),
            harness,
        }
    }

    /// Makes one thing happen, lets a little time pass, and tells what it was.
    pub fn step(&mut self) -> &'static str {
        let (gardener, app) = (&mut self.gardener, &mut self.harness);
        let what = match gardener.rng.u8(0..16) {
            0..4 => {
                for _ in 0..gardener.rng.u8(1..4) {
                    app.set(gardener.pick(&["n0", "n1", "n2"]), gardener.rng.u8(0..=100))
                        .unwrap();
                }
                "numbers"
            }
            4 | 5 => app
                .set(gardener.pick(&["b0", "b1", "b2"]), gardener.rng.bool())
                .map(|()| "a flag")
                .unwrap(),
            6 => app
                .set(gardener.pick(&["s0", "s1"]), gardener.pick(WORDS))
                .map(|()| "a text")
                .unwrap(),
            7 => app
                .push("samples", gardener.rng.u8(0..10), 12)
                .map(|()| "a sample")
                .unwrap(),
            8 => app
                .set_theme(gardener.pick(&["dark", "light", "mono"]))
                .map(|()| "the theme")
                .unwrap(),
            9 => app
                .set_language(gardener.pick(&["en", "de"]))
                .map(|()| "the language")
                .unwrap(),
            10 => app
                .go(gardener.pick(&["a", "b"]))
                .map(|()| "the screen")
                .unwrap(),
            11 => self.change_rows(),
            12 => self.tap(),
            _ => self.edit(),
        };
        let pause = self.gardener.pick(&[0, 0, 70]);
        let pause = Duration::from_millis(pause);
        if self.is_timed {
            // This does not wait for the frame to arrive.
            self.harness.wait(pause);
        } else {
            self.harness.advance(pause).unwrap();
        }
        what
    }

    /// Takes some steps while a finger rests on a control or slides over the screen.
    pub fn steps_under_a_finger(&mut self) {
        let (x, y) = match self.visible_control() {
            Some(id) => {
                let bounds = self.harness.bounds(&id).unwrap();
                (bounds.x + bounds.width / 2, bounds.y + bounds.height / 2)
            }
            None => self.random_pixel(),
        };
        self.harness.press_at(x, y).unwrap();
        let tappable = std::mem::take(&mut self.gardener.tappable);
        for _ in 0..3 {
            self.step();
            self.gardener.tappable.clear();
            if self.gardener.rng.u8(0..3) == 0 {
                let (x, y) = self.random_pixel();
                self.harness.drag_to(x, y).unwrap();
            }
        }
        self.gardener.tappable = tappable;
        self.harness.release().unwrap();
    }

    /// Saves a layout that has nothing to do with the old one.
    pub fn rewrite(&mut self) {
        self.screens = [self.gardener.screen(), self.gardener.screen()];
        self.save();
    }

    /// A new app on a new panel, whose defaults are this one's present state.
    pub fn cold_start(&self) -> Harness {
        start(
            parse(&self.present_ron()),
            self.panel.into(),
            self.panel,
            self.seed,
            None,
        )
    }

    pub fn present_ron(&self) -> String {
        let app = &self.harness;
        let state = serde_json::to_string(&app.get_all::<Value>().unwrap()).unwrap();
        ron(
            &self.screens,
            &state,
            [app.screen(), app.theme(), app.language()],
        )
    }

    pub fn random_pixel(&mut self) -> (i32, i32) {
        let (width, height) = self.panel.size();
        (
            self.gardener.rng.i32(0..width as i32),
            self.gardener.rng.i32(0..height as i32),
        )
    }

    fn change_rows(&mut self) -> &'static str {
        let gardener = &mut self.gardener;
        if gardener.rng.u8(0..4) == 0 {
            gardener.rng.shuffle(&mut self.rows);
        }
        let id = self.rows.iter().map(|row| row.0 + 1).max().unwrap_or(2);
        self.rows.push((id, gardener.pick(WORDS)));
        self.rows
            .drain(..self.rows.len().saturating_sub(gardener.rng.usize(2..5)));
        let row = |&(id, text): &(u32, &str)| {
            Value::map([("id", Value::from(id)), ("text", text.into())])
        };
        self.harness
            .set("rows", Vec::from_iter(self.rows.iter().map(row)))
            .unwrap();
        "the rows"
    }

    fn visible_control(&mut self) -> Option<String> {
        let mut ids = self.gardener.tappable.clone();
        self.gardener.rng.shuffle(&mut ids);
        ids.into_iter()
            .find(|id| self.panel.has_touch() && self.harness.is_visible(id))
    }

    fn tap(&mut self) -> &'static str {
        if let Some(id) = self.visible_control() {
            self.harness.finish_animations().unwrap();
            self.harness.tap(&id).unwrap();
            self.harness.advance(Duration::from_secs(1)).unwrap();
            // It may have hit a neighbour on top, and opened a menu or turned a page.
            self.harness
                .set_layout(parse(&ron(
                    &[Tree::empty(), Tree::empty()],
                    STATE,
                    ["a", "dark", "en"],
                )))
                .unwrap();
            self.save();
        }
        "a tap"
    }

    fn edit(&mut self) -> &'static str {
        let screen = usize::from(self.harness.screen() == "b");
        self.gardener.edit(&mut self.screens[screen]);
        self.save();
        "an edit"
    }

    fn save(&mut self) {
        self.harness
            .set_layout(parse(&ron(&self.screens, STATE, ["a", "dark", "en"])))
            .unwrap();
    }
}

fn ron([a, b]: &[Tree; 2], state: &str, [start, theme, language]: [&str; 3]) -> String {
    format!(
        r#"Ui(state: {state}, start: "{start}", theme: "{theme}", language: "{language}",
        translations: {{"en": {{"hello": "Hello"}}, "de": {{"hello": "Grüß Gott"}}}},
        screens: {{"a": {}, "b": {}}})"#,
        a.to_ron(),
        b.to_ron(),
    )
}

fn parse(ron: &str) -> Layout {
    Layout::parse(ron).unwrap()
}

/// Each seed takes another reading of what the manuals leave open.
fn start(
    layout: Layout,
    settings: Settings,
    panel: Panel,
    seed: u64,
    baud: Option<u32>,
) -> Harness {
    let options = Options {
        quirks: Quirks::unknowns(seed),
        baud,
        ..Options::default()
    };
    Harness::with_simulator(
        layout,
        settings,
        Simulator::with_options(panel.model(), options),
    )
    .unwrap()
}
