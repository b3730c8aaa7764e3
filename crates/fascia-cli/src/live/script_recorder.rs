//! Writing down what is done to an app as a script, with expectations.
//!
//! Before each step, what has changed since the last becomes an `Expect` or an `ExpectText`. At the
//! end the script is played on a new app, and the expectations that fail there are left out: they
//! depended on the exact time, or on something that a script cannot do.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use fascia::testing::{Harness, Script};
use fascia::{App, Key, Layout, Settings, Value};
use fascia_display::Point;
use fascia_doc::{Kind, time};

use crate::film::Film;

/// A shorter press is a tap, and a finger that moves less has not moved.
const LONGEST_TAP: Duration = Duration::from_millis(290);
const LEAST_MOVE: i32 = 3;
/// How many texts are expected after one step.
const MOST_TEXTS: usize = 4;
/// A longer value, such as the samples of a chart, is not expected.
const LONGEST_EXPECTATION: usize = 160;
/// Later steps are not written down.
const MOST_STEPS: usize = 5000;

pub struct ScriptRecorder {
    steps: Vec<String>,
    /// What the steps so far have expected or set.
    known: AppSnapshot,
    /// When the last step was taken, and whether time has mattered since.
    last: Instant,
    is_timed: bool,
    finger: Option<RecordedTouch>,
    key: Option<(Key, Instant)>,
}

/// What a script can set and expect.
#[derive(Default, Clone, PartialEq)]
pub struct AppSnapshot {
    state: BTreeMap<String, Value>,
    /// The screen, the theme and the language.
    choices: [String; 3],
    texts: BTreeMap<String, String>,
}

struct RecordedTouch {
    start: (i32, i32),
    /// What a script calls the control there.
    name: Option<String>,
    /// Whether its press has been written down, as other steps came before it lifted.
    is_written: bool,
}

impl AppSnapshot {
    /// Without the texts, which take longer.
    pub fn of(app: &App) -> Self {
        let mut state = app.scene().state().clone();
        state.retain(|name, _| !app.scene().is_secret(name));
        Self {
            state,
            choices: [app.screen(), app.theme(), app.language()].map(String::from),
            texts: BTreeMap::new(),
        }
    }

    /// The values that `before` lacks.
    fn changes<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = (&'a String, &'a Value)> {
        (self.state.iter()).filter(|(name, value)| before.state.get(*name) != Some(value))
    }
}

impl ScriptRecorder {
    /// Starts with the steps that take a new app to this one's state.
    pub fn start(app: &mut App) -> Self {
        app.scene_mut().0.start_over();
        let document = app.scene().document();
        let new = AppSnapshot {
            state: document.state().clone(),
            choices: [document.start(), document.theme(), document.language()].map(String::from),
            texts: BTreeMap::new(),
        };
        let now = time::format(app.scene().time(), "%Y-%m-%d %H:%M:%S").unwrap_or_default();
        let mut recorder = Self {
            steps: vec![format!("Time({now:?})")],
            known: AppSnapshot::default(),
            last: Instant::now(),
            is_timed: false,
            finger: None,
            key: None,
        };
        recorder.write_changes(&new, &AppSnapshot::of(app));
        recorder.known = AppSnapshot {
            texts: texts(app),
            ..AppSnapshot::of(app)
        };
        recorder
    }

    /// Call it at each turn of the loop. Waits are written only where something depends on time.
    pub fn watch(&mut self, app: &App) {
        self.is_timed |=
            self.finger.is_none() && self.key.is_none() && app.scene().next_deadline().is_some();
    }

    /// A finger is about to come down, move or lift.
    pub fn touch(&mut self, app: &App, at: Option<(i32, i32)>) {
        let screen = app.scene().list().screen();
        let at = at.map(|(x, y)| (x.clamp(0, screen.width - 1), y.clamp(0, screen.height - 1)));
        match (&self.finger, at) {
            (None, Some((x, y))) => {
                self.catch_up(app);
                let name = app.scene().name_at(Point::new(x, y));
                self.finger = Some(RecordedTouch {
                    start: (x, y),
                    name,
                    is_written: false,
                });
            }
            (
                Some(RecordedTouch {
                    start, is_written, ..
                }),
                Some((x, y)),
            ) => {
                if *is_written || (x - start.0).abs().max((y - start.1).abs()) >= LEAST_MOVE {
                    self.write_press();
                    self.write(format!("MoveTo({x}, {y})"));
                }
            }
            (
                Some(RecordedTouch {
                    start: (x, y),
                    name,
                    is_written: false,
                }),
                None,
            ) if name.is_some() || self.last.elapsed() <= LONGEST_TAP => {
                let step = match (name, self.last.elapsed()) {
                    (Some(name), held) if held > LONGEST_TAP => {
                        format!("Hold({name:?}, {})", held.as_millis())
                    }
                    (Some(name), _) => format!("Tap({name:?})"),
                    (None, _) => format!("TapAt({x}, {y})"),
                };
                self.finger = None;
                self.write(step);
            }
            (Some(_), None) => {
                self.write_press();
                self.finger = None;
                self.write("Release".into());
            }
            (None, None) => {}
        }
    }

    /// A key is about to go down or up.
    pub fn key(&mut self, app: &App, key: Key, is_down: bool) {
        if let Some((key, since)) = self.key.take_if(|(held, _)| is_down || *held == key) {
            self.write(match since.elapsed() {
                held if held > LONGEST_TAP => format!("Key({key:?}, {})", held.as_millis()),
                _ => format!("Key({key:?})"),
            });
        }
        if is_down {
            self.catch_up(app);
            self.key = Some((key, Instant::now()));
        }
    }

    /// The program or the page has changed the app, which was as `before`.
    pub fn changed(&mut self, before: &AppSnapshot, app: &App) {
        let after = AppSnapshot::of(app);
        if after == *before {
            return;
        }
        self.write_press();
        self.write_wait();
        if self.finger.is_none() {
            self.expect_state(before);
        }
        self.write_changes(before, &after);
        self.known.state = after.state;
    }

    /// Ends it. What it returns makes the script and its film, which may take a while.
    pub fn finish(
        mut self,
        app: &App,
        settings: Settings,
    ) -> impl FnOnce() -> (String, Vec<u8>) + use<> {
        self.touch(app, None);
        self.catch_up(app);
        let layout = app.layout().clone();
        move || {
            replay(&self.steps, layout, settings)
                .unwrap_or_else(|error| (format!("// {error}"), Vec::new()))
        }
    }

    /// Writes the time that has passed, and expects what has changed in it.
    fn catch_up(&mut self, app: &App) {
        self.write_wait();
        let now = AppSnapshot {
            texts: texts(app),
            ..AppSnapshot::of(app)
        };
        self.expect_state(&now);
        let known = std::mem::replace(&mut self.known, now.clone());
        let changed = now
            .texts
            .iter()
            .filter(|(id, text)| known.texts.get(*id) != Some(text));
        for (id, text) in changed.take(MOST_TEXTS) {
            self.write(format!("ExpectText({id:?}, {text:?})"));
        }
        self.last = Instant::now();
    }

    /// A step for each value, so that one which does not repeat takes no other with it.
    fn expect_state(&mut self, now: &AppSnapshot) {
        let changes = now.changes(&self.known);
        let steps = changes.map(|(name, value)| format!("Expect({{{name:?}: {}}})", ron(value)));
        for step in Vec::from_iter(steps.filter(|step| step.len() <= LONGEST_EXPECTATION)) {
            self.write(step);
        }
    }

    fn write_changes(&mut self, before: &AppSnapshot, after: &AppSnapshot) {
        let values = Value::map(after.changes(before));
        if values.is_truthy() {
            self.write(format!("Set({})", ron(&values)));
        }
        for (index, step) in ["Go", "Theme", "Language"].into_iter().enumerate() {
            if before.choices[index] != after.choices[index] {
                self.write(format!("{step}({:?})", after.choices[index]));
            }
        }
    }

    /// Writes the press of the finger that is down, and the time that it has rested.
    fn write_press(&mut self) {
        let Some(finger) = &mut self.finger else {
            return;
        };
        let ((x, y), rested) = (finger.start, self.last.elapsed());
        if !std::mem::replace(&mut finger.is_written, true) {
            self.write(format!("PressAt({x}, {y})"));
        }
        if rested > LONGEST_TAP {
            self.write(format!("Wait({})", rested.as_millis()));
        }
    }

    fn write_wait(&mut self) {
        let tenths = self.last.elapsed().as_millis() / 10;
        if std::mem::take(&mut self.is_timed) && tenths > 0 {
            self.write(format!("Wait({tenths}0)"));
        }
    }

    fn write(&mut self, step: String) {
        self.last = Instant::now();
        if self.steps.len() < MOST_STEPS {
            self.steps.push(step);
        }
    }
}

/// What each `Text` with an `id` says.
fn texts(app: &App) -> BTreeMap<String, String> {
    const MOST_IDS: usize = 300;
    let scene = app.scene();
    let nodes = scene
        .ids()
        .into_iter()
        .take(MOST_IDS)
        .filter_map(|id| Some((id, scene.find(id)?)));
    let texts = nodes.filter(|(_, node)| node.visible && node.kind == Kind::Text);
    texts.map(|(id, node)| (id.into(), node.text)).collect()
}

/// The steps that hold on a new app as a script, and the film of them.
fn replay(
    steps: &[String],
    layout: Layout,
    settings: Settings,
) -> Result<(String, Vec<u8>), Box<dyn std::error::Error>> {
    let mut harness = Harness::new(layout, settings)?;
    let mut script = format!(
        "// Play it with `fascia render LAYOUT --panel {} --script FILE -o out.png`.\n[\n",
        harness.panel()
    );
    let mut film = Film::default();
    for step in steps {
        let played = Script::parse(&format!("[{step}]"))
            .and_then(|one| film.play(&mut harness, &one.steps()[0]));
        script += &match played {
            Ok(()) => format!("    {step},\n"),
            Err(_) => format!("    // This went otherwise when it was played again: {step}\n"),
        };
    }
    harness.finish_animations()?;
    Ok((script + "]\n", film.finish(&mut harness, 1)?))
}

fn ron(value: &Value) -> String {
    match value {
        Value::Null => "None".into(),
        Value::Float(number) => format!("{number:?}"),
        Value::Text(text) => format!("{text:?}"),
        Value::List(items) => format!("[{}]", Vec::from_iter(items.iter().map(ron)).join(", ")),
        Value::Map(entries) => {
            let entries = entries
                .iter()
                .map(|(name, value)| format!("{name:?}: {}", ron(value)));
            format!("{{{}}}", Vec::from_iter(entries).join(", "))
        }
        _ => value.to_string(),
    }
}
