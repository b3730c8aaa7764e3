//! What may stand where. Nodes, properties, actions, keywords and steps come from the loader's
//! tables; only the frame round them is described here.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use fascia_doc::tooling::{self, Holds, Word};
use fascia_doc::{Kind, Type};

/// A set of names that every file of a layout shares.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Space {
    State,
    Screen,
    Component,
    Theme,
    Language,
    Keyboard,
    Color,
    Size,
    Class,
    TranslationKey,
    Id,
}

/// What a place in a file takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Layout,
    /// `Theme(...)`, a built-in theme or a theme's file.
    Theme,
    /// The same, or one of the layout's `themes`.
    StartTheme,
    Variant,
    Class,
    ClassState,
    Component,
    /// A component's `params`.
    Parameters,
    /// The `with` of a `Use`.
    Arguments,
    /// The `as` or the `index_as` of a loop.
    LoopName,
    Nodes(Holds),
    /// A value of a property, in which braces hold expressions.
    Value(Type),
    /// The same, where it comes to a name.
    Computed(Space),
    /// A name as plain text.
    Name(Space),
    /// A map that defines names.
    Definitions(Space, &'static Shape),
    Include,
    Asset,
    /// A language's texts, or their file.
    Texts,
    /// Plain data, whose text is no template.
    Data,
    Persistent,
    Input,
    Keys,
    KeyInput,
    Steps,
    /// A script's map from places to values.
    Places,
    /// Something that holds no names.
    Opaque,
}

/// A word of the language with its fields: a node, an action, a keyword, `Ui` and so on.
pub struct Record {
    pub name: &'static str,
    pub doc: &'static str,
    pub fields: Vec<Field>,
    pub needs: Vec<&'static str>,
    /// Whether its values may go without their names.
    pub is_ordered: bool,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub shape: Shape,
    pub doc: &'static str,
}

impl Space {
    pub fn noun(self) -> &'static str {
        match self {
            Self::State => "state",
            Self::Screen => "screen",
            Self::Component => "component",
            Self::Theme => "theme",
            Self::Language => "language",
            Self::Keyboard => "keyboard",
            Self::Color => "colour",
            Self::Size => "size",
            Self::Class => "class",
            Self::TranslationKey => "translation key",
            Self::Id => "id",
        }
    }
}

impl Shape {
    /// The words that may stand here.
    pub fn records(self) -> &'static [Record] {
        static MADE: LazyLock<Mutex<HashMap<Shape, &[Record]>>> = LazyLock::new(Mutex::default);
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry(self).or_insert_with(|| records(self).leak())
    }

    /// What the items take, where a list stands here.
    pub fn item(self) -> Self {
        match self {
            Self::Value(Type::Tracks) => Self::Value(Type::Length),
            Self::Value(Type::Border) => self,
            Self::Value(kind) => tooling::item_type(kind).map_or(self, Self::Value),
            _ => self,
        }
    }

    /// The names that text may be here.
    pub fn spaces(self) -> &'static [Space] {
        match self {
            Self::Value(Type::Color | Type::Paint) => &[Space::Color],
            Self::Value(Type::Size | Type::Length | Type::Edges | Type::Tracks) => &[Space::Size],
            Self::Value(Type::Border) => &[Space::Size, Space::Color],
            Self::Value(Type::Class) => &[Space::Class],
            Self::Value(Type::Place) | Self::Persistent => &[Space::State],
            Self::Theme | Self::StartTheme => &[Space::Theme],
            Self::Computed(space) | Self::Name(space) => match space {
                Space::State => &[Space::State],
                Space::Screen => &[Space::Screen],
                Space::Component => &[Space::Component],
                Space::Theme => &[Space::Theme],
                Space::Language => &[Space::Language],
                Space::Keyboard => &[Space::Keyboard],
                Space::Color => &[Space::Color],
                Space::Size => &[Space::Size],
                Space::Class => &[Space::Class],
                Space::TranslationKey => &[Space::TranslationKey],
                Space::Id => &[Space::Id],
            },
            _ => &[],
        }
    }

    /// The endings of the files that may be named here.
    pub fn extensions(self) -> &'static [&'static str] {
        const FILES: &[&str] = &[
            "png", "jpg", "jpeg", "bmp", "gif", "svg", "ttf", "otf", "otb", "bdf", "woff", "woff2",
        ];
        match self {
            Self::Include | Self::Theme | Self::StartTheme | Self::Texts => &["ron"],
            Self::Value(Type::File) => &FILES[..6],
            Self::Value(Type::Font) => &FILES[6..],
            Self::Asset => FILES,
            _ => &[],
        }
    }
}

impl Record {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// How it is written, such as `Push(name, value, max)` or `Text(text: …)`.
    pub fn usage(&self) -> String {
        let parts: Vec<String> = if self.is_ordered {
            self.fields.iter().map(|field| field.name.into()).collect()
        } else {
            self.needs.iter().map(|name| format!("{name}: …")).collect()
        };
        match (self.fields.len(), parts.len()) {
            (0, _) => self.name.into(),
            (_, 0) => format!("{}(…)", self.name),
            _ => format!("{}({})", self.name, parts.join(", ")),
        }
    }

    fn new(name: &'static str, doc: &'static str, fields: &[Field]) -> Self {
        Self {
            name,
            doc,
            fields: fields.into(),
            needs: Vec::new(),
            is_ordered: false,
        }
    }

    fn needing(self, count: usize) -> Self {
        let needs = self.fields[..count].iter().map(|field| field.name);
        let needs = needs.collect();
        Self { needs, ..self }
    }

    fn ordered(self) -> Self {
        let is_ordered = true;
        Self { is_ordered, ..self }
    }

    fn of(word: Word) -> Self {
        let fields = word.fields.iter().map(|row| typed(word.name, *row));
        Self {
            needs: word.needs.clone(),
            ..Self::new(word.name, word.doc, &Vec::from_iter(fields))
        }
    }
}

const fn field(name: &'static str, shape: Shape, doc: &'static str) -> Field {
    Field { name, shape, doc }
}

/// A row of the loader's tables. Some text in them is a name.
fn typed(owner: &str, (name, kind, doc): (&'static str, Type, &'static str)) -> Field {
    let shape = match (owner, name) {
        ("Go", _) => Shape::Computed(Space::Screen),
        ("Theme", _) => Shape::Computed(Space::Theme),
        ("Language", _) => Shape::Computed(Space::Language),
        (_, "keyboard") => Shape::Computed(Space::Keyboard),
        _ => Shape::Value(kind),
    };
    field(name, shape, doc)
}

const NODES: Shape = Shape::Nodes(Holds::Nodes);
const NUMBER: Shape = Shape::Opaque;
const FORMAT: Field = field("format", NUMBER, "The version of the language.");

#[rustfmt::skip]
const LAYOUT: &[Field] = &[
    field("screens", Shape::Definitions(Space::Screen, &NODES), "A name and a root node for each screen."),
    field("state", Shape::Definitions(Space::State, &Shape::Data), "Names and their default values."),
    field("start", Shape::Name(Space::Screen), "The screen that shows first."),
    field("theme", Shape::StartTheme, "The theme to start with: a name, a file or `Theme(...)`."),
    field("themes", Shape::Definitions(Space::Theme, &Shape::Theme), "More themes to switch to."),
    field("language", Shape::Name(Space::Language), "The language to start with."),
    field("translations", Shape::Definitions(Space::Language, &Shape::Texts), "The texts of each language, or their file."),
    field("include", Shape::Include, "Other `Ui(...)` files to merge into this one."),
    field("components", Shape::Definitions(Space::Component, &Shape::Component), "Nodes with parameters, by name."),
    field("inputs", Shape::Definitions(Space::State, &Shape::Input), "State names that follow the panel's inputs."),
    field("global", NODES, "Nodes in front of every screen."),
    field("keys", Shape::Keys, "Push buttons and an encoder on the panel's inputs."),
    field("keyboards", Shape::Definitions(Space::Keyboard, &Shape::Opaque), "Three rows of letters for each keyboard."),
    field("persist", Shape::Persistent, "Places whose values last."),
    field("assets", Shape::Asset, "Pictures and fonts whose names come from the state."),
    field("fallback_fonts", Shape::Asset, "Fonts for the characters that a text's own font lacks."),
    field("widgets", Shape::Opaque, "Widgets whose code is in the program, each a `Widget(properties: {...})`."),
    field("types", Shape::Places, "The types of state names, where their defaults do not tell."),
    field("events", Shape::Opaque, "The types of the values that `Emit` sends."),
    field("characters", Shape::Opaque, "Characters that firmware is to have glyphs for, such as `\"a-zäöü\"`."),
    FORMAT,
];

#[rustfmt::skip]
const LAYER: &[Field] = &[
    field("colors", Shape::Definitions(Space::Color, &Shape::Value(Type::Paint)), "Named colours and gradients."),
    field("sizes", Shape::Definitions(Space::Size, &Shape::Value(Type::Size)), "Named sizes, in pixels."),
    field("classes", Shape::Definitions(Space::Class, &Shape::Class), "Sets of properties, by name."),
];

#[rustfmt::skip]
const THEME: &[Field] = &[
    field("extends", Shape::Theme, "The built-in theme or the file that it starts from. Without it, `dark`."),
    field("variants", Shape::Variant, "What applies only while a condition holds."),
    FORMAT,
];

#[rustfmt::skip]
const COMPONENT: &[Field] = &[
    field("body", NODES, "The node that each `Use` stands for."),
    field("params", Shape::Parameters, "Each parameter with its default."),
];

#[rustfmt::skip]
const USE: &[Field] = &[
    field("component", Shape::Name(Space::Component), "The component's name."),
    field("with", Shape::Arguments, "Values for its parameters."),
    field("children", NODES, "What takes the place of its `Slot`."),
];

#[rustfmt::skip]
const PINS: &[Field] = &[
    field("channel", NUMBER, "The analogue input."),
    field("pin", NUMBER, "The digital input."),
    field("active_high", Shape::Value(Type::Bool), "Whether the input is high while it is pressed."),
    field("a", NUMBER, "The first input."),
    field("b", NUMBER, "The second input."),
    field("edges", NUMBER, "The edges from one notch to the next: 1, 2 or 4."),
];

fn records(shape: Shape) -> Vec<Record> {
    let pins = |name, doc, fields, needed| Record::new(name, doc, fields).ordered().needing(needed);
    match shape {
        Shape::Layout => {
            let described = |name: &&'static str| {
                let known = LAYOUT.iter().find(|field| field.name == *name);
                known.copied().unwrap_or(field(name, Shape::Opaque, ""))
            };
            let fields = Vec::from_iter(tooling::LAYOUT_FIELDS.iter().map(described));
            vec![Record::new("Ui", "A layout, or a part of one.", &fields).needing(1)]
        }
        Shape::Theme | Shape::StartTheme => {
            let doc = "Named colours, sizes and classes.";
            vec![Record::new("Theme", doc, &[LAYER, THEME].concat())]
        }
        Shape::Variant => {
            let when = field("when", Shape::Value(Type::Bool), "The condition.");
            let doc = "Colours, sizes and classes that apply while a condition holds.";
            vec![Record::new("When", doc, &[&[when], LAYER].concat()).needing(1)]
        }
        Shape::Class | Shape::ClassState => {
            let own = tooling::style_fields().into_iter();
            let doc = "What applies on top while the node is in this state.";
            let states = (tooling::CLASS_STATES.iter())
                .filter(|_| shape == Shape::Class)
                .map(|name| field(name, Shape::ClassState, doc));
            let fields = Vec::from_iter(own.map(|row| typed("", row)).chain(states));
            let record = |name| Record::new(name, "A set of properties.", &fields);
            vec![record("Class"), record("Style")]
        }
        Shape::Component => {
            vec![Record::new("Component", "A node with parameters.", COMPONENT).needing(1)]
        }
        Shape::Nodes(_) => {
            let doc = "Places a component. Any other field is set on the root of its body.";
            let slot = "In a component's body, the place for the children of the `Use`.";
            let others = [
                Record::new("Use", doc, USE).needing(1),
                Record::new("Slot", slot, &[]),
            ];
            Kind::ALL.iter().copied().map(node).chain(others).collect()
        }
        Shape::Value(kind) => {
            let words = tooling::words(kind).into_iter();
            words.map(|word| Record::of(word).ordered()).collect()
        }
        Shape::Input => vec![
            pins("Analog", "Gives a number.", &PINS[..1], 1),
            pins("Digital", "Gives a boolean.", &PINS[1..2], 1),
        ],
        Shape::KeyInput => vec![
            pins("Digital", "A push button.", &PINS[1..3], 1),
            pins("Encoder", "A rotary encoder.", &PINS[3..], 2),
        ],
        Shape::Steps => tooling::steps().iter().map(step).collect(),
        _ => Vec::new(),
    }
}

pub fn node(kind: Kind) -> Record {
    let (holds, structure) = tooling::structure(kind);
    let mut record = Record::of(tooling::node(kind));
    record.fields.extend(structure.iter().map(|&name| {
        let (shape, doc) = match name {
            "as" => (Shape::LoopName, "The item's name, in place of `item`."),
            "index_as" => (Shape::LoopName, "The index's name, in place of `index`."),
            "else" => (NODES, "What is there while the condition does not hold."),
            "header" => (NODES, "A cell for each column, above the rows."),
            _ => (Shape::Nodes(holds), "What it holds."),
        };
        field(name, shape, doc)
    }));
    record
}

fn step(&(name, parameters, needed): &(&'static str, &[&'static str], usize)) -> Record {
    let fields = parameters.iter().map(|&parameter| {
        let shape = match (name, parameter) {
            (_, "values") => Shape::Places,
            (_, "id") => Shape::Name(Space::Id),
            (_, "screen") => Shape::Name(Space::Screen),
            (_, "key" | "direction") => Shape::Value(Type::Key),
            ("Theme", _) => Shape::Name(Space::Theme),
            ("Language", _) => Shape::Name(Space::Language),
            _ => Shape::Opaque,
        };
        field(parameter, shape, "")
    });
    let record = Record::new(name, "A step of a script.", &Vec::from_iter(fields));
    record.ordered().needing(needed)
}

/// Whether a node of this name belongs among the children of one that `holds` these.
pub fn belongs(name: &str, holds: Holds) -> bool {
    match name {
        "If" | "For" | "Use" | "Slot" => true,
        "Tab" => holds == Holds::Tabs,
        "Series" => holds == Holds::Series,
        _ => holds == Holds::Nodes,
    }
}
