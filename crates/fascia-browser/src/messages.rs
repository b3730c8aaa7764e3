//! What the page is told, and what it may ask. `page/script.js` has the same types.

use std::fmt::Display;

use fascia_display::Rect;
use fascia_doc::{Diagnostic, Value};
use fascia_panel::{MODELS, Model};
use fascia_scene::Inspection;
use serde::{Deserialize, Serialize};

/// How many commands of one frame are listed.
const MOST_COMMANDS: usize = 300;
/// How much of a command is shown, and of a source line on each side of the place.
const MOST_CHARACTERS: usize = 160;
/// The longest value that can be edited, in bytes of JSON.
const LONGEST_VALUE: usize = 16 << 10;

/// What a tab sends.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Message {
    /// It has shown the last update, and would take another.
    Next,
    Press(i32, i32),
    Drag(i32, i32),
    Release,
    Request(PageRequest),
}

/// What a tab asks of the app.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PageRequest {
    /// To change a value of the state.
    Set {
        /// Its name.
        name: String,
        /// The new value.
        json: String,
    },
    /// To press a key, or let it go.
    Key {
        /// Its name, such as `down`.
        name: String,
        /// Whether it is pressed.
        down: bool,
    },
    /// To touch a simulated panel: 0 is the app's own, and the others stand beside it.
    Touch {
        /// Which panel.
        panel: usize,
        /// Where the finger is, or `None` as it lifts.
        at: Option<(i32, i32)>,
    },
    /// To show a screen, or change to a theme or a language.
    Choose {
        /// Which of the three.
        what: Choice,
        /// Its name.
        name: String,
    },
    /// To be told of the nodes at a pixel from now on, or no longer.
    Inspect(Option<(i32, i32)>),
    /// To show these models beside the panel.
    Compare(Vec<String>),
    /// To start or end a recording.
    Record(bool),
    /// To move to another simulated panel.
    Simulate {
        /// Its model.
        panel: String,
        /// Its speed, if its wire is to take time.
        baud: Option<u32>,
    },
}

/// What can be picked in the page's header.
#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    /// The screen that shows.
    Screen,
    /// The theme.
    Theme,
    /// The language.
    Language,
}

/// Who shows the page.
#[derive(Serialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum PreviewMode {
    /// `fascia run` on the simulator.
    Run,
    /// `fascia run` on a port.
    Mirror,
    /// `fascia sim`, or a program that called `App::preview`.
    Sim,
}

/// What the page's header says.
#[derive(Serialize)]
pub struct Status {
    /// Who shows the page.
    pub mode: PreviewMode,
    title: String,
    panel: &'static str,
    panels: Vec<&'static str>,
    touch: bool,
    baud: Option<u32>,
    /// The port of the panel.
    pub port: Option<String>,
    /// Whether the panel answers.
    pub connected: bool,
    /// The name of the app's screen.
    pub screen: Option<String>,
    /// For the screen, the theme and the language: the current one, and all that there are.
    pub choices: Vec<(String, Vec<String>)>,
    /// Whether a recording is under way.
    pub is_recording: bool,
    /// The bytes so far and in all of a long transfer.
    pub progress: Option<[u64; 2]>,
}

/// Commands that travelled together.
#[derive(Serialize)]
pub struct Frame {
    bytes: usize,
    packets: Option<usize>,
    baud: u32,
    /// The text and the bytes of each.
    commands: Vec<(String, usize)>,
    /// How many more there were.
    omitted: usize,
    /// The boxes of what it changed.
    repainted: Vec<[i32; 4]>,
}

/// An error or a warning.
#[derive(Serialize, PartialEq)]
pub struct Problem {
    is_error: bool,
    message: String,
    help: Option<String>,
    place: Option<String>,
    /// The source line's number, and its text before and from the place.
    source: Option<(usize, String, String)>,
}

/// A node under the inspector.
#[derive(Serialize)]
pub struct InspectedNode {
    kind: &'static str,
    id: Option<String>,
    place: String,
    rect: [i32; 4],
    content: [i32; 4],
    properties: Vec<(String, String, Option<String>)>,
    /// Its bytes in the first frame that was weighed, and since.
    cost: [usize; 2],
}

impl InspectedNode {
    /// A node that has cost so many bytes: in the first frame that was weighed, and since.
    pub fn new(node: Inspection, cost: [usize; 2]) -> Self {
        Self {
            kind: node.kind.name(),
            id: node.id,
            place: node.span.to_string(),
            rect: numbers(node.rect),
            content: numbers(node.content),
            properties: node.properties,
            cost,
        }
    }
}

fn numbers(rect: Rect) -> [i32; 4] {
    [rect.x, rect.y, rect.width, rect.height]
}

impl Status {
    /// The status of a panel that answers.
    pub fn new(mode: PreviewMode, title: &str, model: &Model, baud: Option<u32>) -> Self {
        Self {
            mode,
            title: title.into(),
            panel: model.name,
            panels: MODELS.iter().map(|model| model.name).collect(),
            touch: model.has_touch() && mode != PreviewMode::Mirror,
            baud,
            port: None,
            connected: true,
            screen: None,
            choices: Vec::new(),
            is_recording: false,
            progress: None,
        }
    }
}

impl Frame {
    /// The same commands, in these packets.
    pub fn in_packets(self, packets: usize, bytes: usize) -> Self {
        Self {
            bytes,
            packets: Some(packets),
            ..self
        }
    }

    /// The same, with the boxes of what it changed.
    pub fn repainting(self, boxes: impl Iterator<Item = Rect>) -> Self {
        Self {
            repainted: boxes.take(MOST_COMMANDS).map(numbers).collect(),
            ..self
        }
    }

    /// Commands with their bytes, where their packets are not known.
    pub fn unframed(commands: impl Iterator<Item = (impl Display, usize)>, baud: u32) -> Self {
        let mut frame = Self {
            bytes: 0,
            packets: None,
            baud,
            commands: Vec::new(),
            omitted: 0,
            repainted: Vec::new(),
        };
        for (command, bytes) in commands {
            frame.bytes += bytes;
            if frame.commands.len() < MOST_COMMANDS {
                frame.commands.push((head(&command.to_string()), bytes));
            } else {
                frame.omitted += 1;
            }
        }
        frame
    }

    /// How many rows of the log it takes.
    pub fn rows(&self) -> usize {
        1 + self.commands.len()
    }

    /// Its length on the wire.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Problem {
    /// An error without a place.
    pub fn error(message: impl Display) -> Self {
        Self {
            is_error: true,
            ..Self::warning(message)
        }
    }

    /// A warning without a place.
    pub fn warning(message: impl Display) -> Self {
        Self {
            is_error: false,
            message: message.to_string(),
            help: None,
            place: None,
            source: None,
        }
    }
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Self {
        let span = &diagnostic.span;
        let source = span.source_line().map(|line| {
            let place = line.char_indices().nth(span.column() - 1);
            let (before, rest) = line.split_at(place.map_or(line.len(), |(at, _)| at));
            let start = before.char_indices().nth_back(MOST_CHARACTERS);
            let before = before[start.map_or(0, |(at, _)| at)..].trim_start();
            (span.line(), before.into(), head(rest))
        });
        Self {
            is_error: diagnostic.is_error(),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            place: Some(span.to_string()),
            source,
        }
    }
}

/// Each state name with its value as JSON text, which keeps large numbers exact, or with nothing
/// if that is too long.
pub fn state(state: &Value) -> Vec<(&str, Option<String>)> {
    let entries = state.as_map().into_iter().flatten();
    let short = |value| {
        let json = serde_json::to_string(value).ok();
        json.filter(|json| json.len() <= LONGEST_VALUE)
    };
    Vec::from_iter(entries.map(|(name, value)| (name.as_str(), short(value))))
}

fn head(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
