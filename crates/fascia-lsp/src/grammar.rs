//! What may stand where. Nodes, properties, actions, keywords and steps come from the loader's
//! tables; only the frame round them is described here.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use fascia_doc::tooling::{self, Holds, Word};
use fascia_doc::{Kind, Type};

/// A set of names that every file of a layout shares.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NameKind {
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
pub enum Production {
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
    Computed(NameKind),
    /// A name as plain text.
    Name(NameKind),
    /// A map that defines names.
    Definitions(NameKind, &'static Production),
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
pub struct Construct {
    pub name: &'static str,
    pub doc: &'static str,
    pub fields: Vec<ConstructField>,
    pub needs: Vec<&'static str>,
    /// Whether its values may go without their names.
    pub is_ordered: bool,
}

#[derive(Clone, Copy)]
pub struct ConstructField {
    pub name: &'static str,
    pub shape: Production,
    pub doc: &'static str,
}

impl NameKind {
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

impl Production {
    /// The words that may stand here.
    pub fn records(self) -> &'static [Construct] {
        static MADE: LazyLock<Mutex<HashMap<Production, &[Construct]>>> =
            LazyLock::new(Mutex::default);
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
    pub fn spaces(self) -> &'static [NameKind] {
        match self {
            Self::Value(Type::Color | Type::Paint) => &[NameKind::Color],
            Self::Value(Type::Size | Type::Length | Type::Edges | Type::Tracks) => {
                &[NameKind::Size]
            }
            Self::Value(Type::Border) => &[NameKind::Size, NameKind::Color],
            Self::Value(Type::Class) => &[NameKind::Class],
            Self::Value(Type::Place) | Self::Persistent => &[NameKind::State],
            Self::Theme | Self::StartTheme => &[NameKind::Theme],
            Self::Computed(space) | Self::Name(space) => match space {
                NameKind::State => &[NameKind::State],
                NameKind::Screen => &[NameKind::Screen],
                NameKind::Component => &[NameKind::Component],
                NameKind::Theme => &[NameKind::Theme],
                NameKind::Language => &[NameKind::Language],
                NameKind::Keyboard => &[NameKind::Keyboard],
                NameKind::Color => &[NameKind::Color],
                NameKind::Size => &[NameKind::Size],
                NameKind::Class => &[NameKind::Class],
                NameKind::TranslationKey => &[NameKind::TranslationKey],
                NameKind::Id => &[NameKind::Id],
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

impl Construct {
    pub fn field(&self, name: &str) -> Option<&ConstructField> {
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

    fn new(name: &'static str, doc: &'static str, fields: &[ConstructField]) -> Self {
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

const fn field(name: &'static str, shape: Production, doc: &'static str) -> ConstructField {
    ConstructField { name, shape, doc }
}

/// A row of the loader's tables. Some text in them is a name.
fn typed(owner: &str, (name, kind, doc): (&'static str, Type, &'static str)) -> ConstructField {
    let shape = match (owner, name) {
        ("Go", _) => Production::Computed(NameKind::Screen),
        ("Theme", _) => Production::Computed(NameKind::Theme),
        ("Language", _) => Production::Computed(NameKind::Language),
        (_, "keyboard") => Production::Computed(NameKind::Keyboard),
        _ => Production::Value(kind),
    };
    field(name, shape, doc)
}

const NODES: Production = Production::Nodes(Holds::Nodes);
const NUMBER: Production = Production::Opaque;
const FORMAT: ConstructField = field("format", NUMBER, "The version of the language.");

#[rustfmt::skip]
const LAYOUT: &[ConstructField] = &[
    field("screens", Production::Definitions(NameKind::Screen, &NODES), "A name and a root node for each screen."),
    field("state", Production::Definitions(NameKind::State, &Production::Data), "Names and their default values."),
    field("start", Production::Name(NameKind::Screen), "The screen that shows first."),
    field("theme", Production::StartTheme, "The theme to start with: a name, a file or `Theme(...)`."),
    field("themes", Production::Definitions(NameKind::Theme, &Production::Theme), "More themes to switch to."),
    field("language", Production::Name(NameKind::Language), "The language to start with."),
    field("translations", Production::Definitions(NameKind::Language, &Production::Texts), "The texts of each language, or their file."),
    field("include", Production::Include, "Other `Ui(...)` files to merge into this one."),
    field("components", Production::Definitions(NameKind::Component, &Production::Component), "Nodes with parameters, by name."),
    field("inputs", Production::Definitions(NameKind::State, &Production::Input), "State names that follow the panel's inputs."),
    field("global", NODES, "Nodes in front of every screen."),
    field("keys", Production::Keys, "Push buttons and an encoder on the panel's inputs."),
    field("keyboards", Production::Definitions(NameKind::Keyboard, &Production::Opaque), "Three rows of letters for each keyboard."),
    field("persist", Production::Persistent, "Places whose values last."),
    field("assets", Production::Asset, "Pictures and fonts whose names come from the state."),
    field("fallback_fonts", Production::Asset, "Fonts for the characters that a text's own font lacks."),
    field("widgets", Production::Opaque, "Widgets whose code is in the program, each a `Widget(properties: {...})`."),
    field("types", Production::Places, "The types of state names, where their defaults do not tell."),
    field("events", Production::Opaque, "The types of the values that `Emit` sends."),
    field("characters", Production::Opaque, "Characters that firmware is to have glyphs for, such as `\"a-zäöü\"`."),
    FORMAT,
];

#[rustfmt::skip]
const LAYER: &[ConstructField] = &[
    field("colors", Production::Definitions(NameKind::Color, &Production::Value(Type::Paint)), "Named colours and gradients."),
    field("sizes", Production::Definitions(NameKind::Size, &Production::Value(Type::Size)), "Named sizes, in pixels."),
    field("classes", Production::Definitions(NameKind::Class, &Production::Class), "Sets of properties, by name."),
];

#[rustfmt::skip]
const THEME: &[ConstructField] = &[
    field("extends", Production::Theme, "The built-in theme or the file that it starts from. Without it, `dark`."),
    field("variants", Production::Variant, "What applies only while a condition holds."),
    FORMAT,
];

#[rustfmt::skip]
const COMPONENT: &[ConstructField] = &[
    field("body", NODES, "The node that each `Use` stands for."),
    field("params", Production::Parameters, "Each parameter with its default."),
];

#[rustfmt::skip]
const USE: &[ConstructField] = &[
    field("component", Production::Name(NameKind::Component), "The component's name."),
    field("with", Production::Arguments, "Values for its parameters."),
    field("children", NODES, "What takes the place of its `Slot`."),
];

#[rustfmt::skip]
const PINS: &[ConstructField] = &[
    field("channel", NUMBER, "The analogue input."),
    field("pin", NUMBER, "The digital input."),
    field("active_high", Production::Value(Type::Bool), "Whether the input is high while it is pressed."),
    field("a", NUMBER, "The first input."),
    field("b", NUMBER, "The second input."),
    field("edges", NUMBER, "The edges from one notch to the next: 1, 2 or 4."),
];

fn records(shape: Production) -> Vec<Construct> {
    let pins =
        |name, doc, fields, needed| Construct::new(name, doc, fields).ordered().needing(needed);
    match shape {
        Production::Layout => {
            let described = |name: &&'static str| {
                let known = LAYOUT.iter().find(|field| field.name == *name);
                known
                    .copied()
                    .unwrap_or(field(name, Production::Opaque, ""))
            };
            let fields = Vec::from_iter(tooling::LAYOUT_FIELDS.iter().map(described));
            vec![Construct::new("Ui", "A layout, or a part of one.", &fields).needing(1)]
        }
        Production::Theme | Production::StartTheme => {
            let doc = "Named colours, sizes and classes.";
            vec![Construct::new("Theme", doc, &[LAYER, THEME].concat())]
        }
        Production::Variant => {
            let when = field("when", Production::Value(Type::Bool), "The condition.");
            let doc = "Colours, sizes and classes that apply while a condition holds.";
            vec![Construct::new("When", doc, &[&[when], LAYER].concat()).needing(1)]
        }
        Production::Class | Production::ClassState => {
            let own = tooling::style_fields().into_iter();
            let doc = "What applies on top while the node is in this state.";
            let states = (tooling::CLASS_STATES.iter())
                .filter(|_| shape == Production::Class)
                .map(|name| field(name, Production::ClassState, doc));
            let fields = Vec::from_iter(own.map(|row| typed("", row)).chain(states));
            let record = |name| Construct::new(name, "A set of properties.", &fields);
            vec![record("Class"), record("Style")]
        }
        Production::Component => {
            vec![Construct::new("Component", "A node with parameters.", COMPONENT).needing(1)]
        }
        Production::Nodes(_) => {
            let doc = "Places a component. Any other field is set on the root of its body.";
            let slot = "In a component's body, the place for the children of the `Use`.";
            let others = [
                Construct::new("Use", doc, USE).needing(1),
                Construct::new("Slot", slot, &[]),
            ];
            Kind::ALL.iter().copied().map(node).chain(others).collect()
        }
        Production::Value(kind) => {
            let words = tooling::words(kind).into_iter();
            words.map(|word| Construct::of(word).ordered()).collect()
        }
        Production::Input => vec![
            pins("Analog", "Gives a number.", &PINS[..1], 1),
            pins("Digital", "Gives a boolean.", &PINS[1..2], 1),
        ],
        Production::KeyInput => vec![
            pins("Digital", "A push button.", &PINS[1..3], 1),
            pins("Encoder", "A rotary encoder.", &PINS[3..], 2),
        ],
        Production::Steps => tooling::steps().iter().map(step).collect(),
        _ => Vec::new(),
    }
}

pub fn node(kind: Kind) -> Construct {
    let (holds, structure) = tooling::structure(kind);
    let mut record = Construct::of(tooling::node(kind));
    record.fields.extend(structure.iter().map(|&name| {
        let (shape, doc) = match name {
            "as" => (Production::LoopName, "The item's name, in place of `item`."),
            "index_as" => (
                Production::LoopName,
                "The index's name, in place of `index`.",
            ),
            "else" => (NODES, "What is there while the condition does not hold."),
            "header" => (NODES, "A cell for each column, above the rows."),
            _ => (Production::Nodes(holds), "What it holds."),
        };
        field(name, shape, doc)
    }));
    record
}

fn step(&(name, parameters, needed): &(&'static str, &[&'static str], usize)) -> Construct {
    let fields = parameters.iter().map(|&parameter| {
        let shape = match (name, parameter) {
            (_, "values") => Production::Places,
            (_, "id") => Production::Name(NameKind::Id),
            (_, "screen") => Production::Name(NameKind::Screen),
            (_, "key" | "direction") => Production::Value(Type::Key),
            ("Theme", _) => Production::Name(NameKind::Theme),
            ("Language", _) => Production::Name(NameKind::Language),
            _ => Production::Opaque,
        };
        field(parameter, shape, "")
    });
    let record = Construct::new(name, "A step of a script.", &Vec::from_iter(fields));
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
