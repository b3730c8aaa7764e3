//! The Rust source of a layout's typed interface.
//!
//! It names everything by a full path, so that no name of the layout's can hide anything.
//! `include_ui!` makes `__fascia` stand for the module that supports it.

use std::collections::HashMap;
use std::fmt::Write;

use fascia_doc::{DataType, LayoutInterface};

use crate::identifiers::Namespace;

/// What a program need not use, and lints that its own settings might turn on.
const ALLOW: &str =
    "#[allow(dead_code, non_snake_case, non_camel_case_types, clippy::all, clippy::pedantic)]";
const RESULT: &str = "::core::result::Result";
const OPTION: &str = "::core::option::Option";
const OK: &str = "::core::result::Result::Ok";

/// The types that every interface has.
const FIXED: [&str; 8] = [
    "Ui", "Event", "Emitted", "Id", "Name", "Screen", "Theme", "Language",
];

#[derive(Default)]
struct Module {
    source: String,
    types: Namespace,
    /// The struct for each kind of map, which the first to have it names.
    structs: HashMap<DataType, String>,
}

/// Writes to a `String`, which cannot fail.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => {{
        let _ = writeln!($out, $($format)*);
    }};
}

pub(crate) fn module(interface: &LayoutInterface) -> String {
    let mut module = Module::default();
    for name in FIXED {
        module.types.camel(name);
    }
    module.names("Screen", "A screen.", &interface.screens);
    module.names("Theme", "A theme.", &interface.themes);
    module.names("Language", "A language.", &interface.languages);
    module.names("Id", "A node's id.", &interface.ids);
    module.names("Name", "A state name.", interface.state.keys());
    module.view(interface);
    module.events(interface);
    module.source
}

impl Module {
    fn names<'a>(&mut self, name: &str, doc: &str, names: impl IntoIterator<Item = &'a String>) {
        let mut space = Namespace::default();
        let (mut variants, mut all, mut texts) = (String::new(), String::new(), String::new());
        for text in names {
            let variant = space.camel(text);
            emit!(variants, "    {} {variant},", doc_of(text));
            emit!(all, "        Self::{variant},");
            emit!(texts, "            Self::{variant} => {text:?},");
        }
        emit!(
            self.source,
            "/// {doc}
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
{ALLOW}
pub enum {name} {{\n{variants}}}

{ALLOW}
impl {name} {{
    /// Each of them.
    pub const ALL: &'static [Self] = &[\n{all}    ];

    /// What the layout calls it.
    pub const fn name(self) -> &'static str {{
        match self {{\n{texts}        }}
    }}

    /// The one that the layout calls `name`.
    pub fn from_name(name: &str) -> {OPTION}<Self> {{
        Self::ALL.iter().copied().find(|one| one.name() == name)
    }}
}}\n"
        );
    }

    /// The Rust type for `kind`, whose structs are named after `name`.
    fn rust_type(&mut self, kind: &DataType, name: &str) -> String {
        match kind {
            DataType::Any => "__fascia::Value".into(),
            DataType::Bool => "bool".into(),
            DataType::Int => "i64".into(),
            DataType::Float => "f64".into(),
            DataType::Text => "__fascia::String".into(),
            DataType::Maybe(inner) => format!("{OPTION}<{}>", self.rust_type(inner, name)),
            DataType::List(item) => format!("__fascia::Vec<{}>", self.item_type(item, name)),
            DataType::Map(fields) => match self.structs.get(kind) {
                Some(known) => known.clone(),
                None => {
                    let made = self.record(fields, name);
                    self.structs.insert(kind.clone(), made.clone());
                    made
                }
            },
        }
    }

    fn item_type(&mut self, item: &DataType, list: &str) -> String {
        self.rust_type(item, &format!("{list} item"))
    }

    fn record(&mut self, fields: &[(String, DataType)], name: &str) -> String {
        let (own, mut space) = (self.types.camel(name), Namespace::default());
        let (mut declared, mut read, mut written) = (String::new(), String::new(), String::new());
        for (key, kind) in fields {
            let (field, kind) = (
                space.snake(key),
                self.rust_type(kind, &format!("{name} {key}")),
            );
            emit!(declared, "    {} pub {field}: {kind},", doc_of(key));
            emit!(
                read,
                "            {field}: __fascia::read({key:?}, value.get({key:?}))?,"
            );
            emit!(
                written,
                "            ({key:?}, __fascia::Data::to_value(&self.{field})),"
            );
        }
        emit!(
            self.source,
            "/// A map in the state or in an event.
#[derive(Debug, Clone, Default, PartialEq)]
{ALLOW}
pub struct {own} {{\n{declared}}}

#[allow(unused_variables)]
impl __fascia::Data for {own} {{
    fn from_value(value: &__fascia::Value) -> {RESULT}<Self, __fascia::ValueError> {{
        {OK}(Self {{\n{read}        }})
    }}

    fn to_value(&self) -> __fascia::Value {{
        __fascia::record([\n{written}        ])
    }}
}}\n"
        );
        own
    }

    /// The type of a parameter `value` for `kind`, and the expression that makes a `Value` of it.
    fn parameter(&mut self, kind: &DataType, name: &str) -> (String, &'static str) {
        match kind {
            DataType::Any => (
                "impl ::core::convert::Into<__fascia::Value>".into(),
                "value.into()",
            ),
            DataType::Text => ("&str".into(), "value.into()"),
            DataType::List(item) => (
                format!("&[{}]", self.item_type(item, name)),
                "__fascia::list(value)",
            ),
            DataType::Map(_) => (
                format!("&{}", self.rust_type(kind, name)),
                "__fascia::Data::to_value(value)",
            ),
            _ => (
                self.rust_type(kind, name),
                "__fascia::Data::to_value(&value)",
            ),
        }
    }

    fn view(&mut self, interface: &LayoutInterface) {
        let (mut space, mut setters, mut others) =
            (Namespace::default(), String::new(), String::new());
        let done = format!("{RESULT}<(), H::Error>");
        for (name, kind) in &interface.state {
            let (method, doc) = (space.suffix(name), doc_of(name));
            let (own, (parameter, value)) =
                (self.rust_type(kind, name), self.parameter(kind, name));
            emit!(
                setters,
                "    /// Sets\n    {doc}
    pub fn set_{method}(&mut self, value: {parameter}) -> {done} {{
        self.0.set_value({name:?}, {value})
    }}\n"
            );
            emit!(
                others,
                "    /// Gets\n    {doc}
    pub fn get_{method}(&self) -> {RESULT}<{own}, H::Error> {{
        __fascia::get(&*self.0, {name:?})
    }}\n"
            );
            if let DataType::List(item) = kind {
                let (parameter, value) = self.parameter(item, &format!("{name} item"));
                emit!(
                    others,
                    "    /// Appends an item, and keeps only the last `keep`, in\n    {doc}
    pub fn push_{method}(&mut self, value: {parameter}, keep: usize) -> {done} {{
        __fascia::push(self.0, {name:?}, {value}, keep)
    }}\n"
                );
            }
        }
        for (kind, getter, setter, own) in [
            ("Screen", "screen", "go", "go"),
            ("Theme", "theme", "use_theme", "set_theme"),
            ("Language", "language", "use_language", "set_language"),
        ] {
            emit!(
                others,
                "    /// The {getter} that is in use.
    pub fn {getter}(&self) -> {RESULT}<{kind}, H::Error> {{
        {OK}(__fascia::known({getter:?}, self.0.scene().{getter}(), {kind}::from_name)?)
    }}

    /// Changes to another {getter}.
    pub fn {setter}(&mut self, {getter}: {kind}) -> {done} {{
        {OK}(self.0.scene_mut().{own}({getter}.name())?)
    }}\n"
            );
        }
        emit!(
            self.source,
            "/// The layout's state, screens, themes and languages, in whatever runs it: `Ui(&mut app)`.
{ALLOW}
pub struct Ui<'a, H>(#[doc = \"What runs the layout.\"] pub &'a mut H);

{ALLOW}
impl<H: __fascia::Setter> Ui<'_, H> {{\n{setters}}}

{ALLOW}
impl<H: __fascia::Host> Ui<'_, H> {{\n{others}}}\n"
        );
    }

    fn events(&mut self, interface: &LayoutInterface) {
        let (mut space, mut variants, mut arms) =
            (Namespace::default(), String::new(), String::new());
        for (name, kind) in &interface.events {
            let variant = space.camel(name);
            let (holds, made) = match kind {
                Some(kind) => (
                    format!("({})", self.rust_type(kind, name)),
                    format!("(__fascia::read({name:?}, value)?)"),
                ),
                None => Default::default(),
            };
            emit!(variants, "    {} {variant}{holds},", doc_of(name));
            emit!(
                arms,
                "            View::Emitted({name:?}, value) => Self::Emitted(Emitted::{variant}{made}),"
            );
        }
        let (mut own, mut found) = (String::new(), String::new());
        for (variant, holds, doc) in [
            ("Pressed", "Id", "A finger came down on a node."),
            ("Released", "Id", "The finger lifted."),
            ("LongPressed", "Id", "The finger stayed."),
            (
                "Changed",
                "Name",
                "A control or an action changed the value of a state name.",
            ),
            ("Screen", "Screen", "An action changed the screen."),
            ("Theme", "Theme", "An action changed the theme."),
            ("Language", "Language", "An action changed the language."),
        ] {
            emit!(own, "    /// {doc}\n    {variant}({holds}),");
            emit!(
                found,
                "            View::{variant}(name) => {holds}::from_name(name).map_or(Self::Other, Self::{variant}),"
            );
        }
        emit!(
            self.source,
            "/// What the layout's `Emit` sends.
#[derive(Debug, Clone, PartialEq)]
{ALLOW}
pub enum Emitted {{\n{variants}}}

/// An event, in the layout's own names.
#[derive(Debug, Clone, PartialEq)]
{ALLOW}
pub enum Event {{
    /// An `Emit` ran.
    Emitted(Emitted),
{own}    /// Anything else, such as a new connection, or an id that is worked out while running.
    Other,
}}

{ALLOW}
#[allow(unused_variables, unreachable_code)]
impl Event {{
    /// Reads an event. It fails if an emitted value is not of its type.
    pub fn of(event: &impl __fascia::AsView) -> {RESULT}<Self, __fascia::ValueError> {{
        use __fascia::View;
        {OK}(match event.view() {{\n{arms}{found}            _ => Self::Other,
        }})
    }}
}}"
        );
    }
}

/// An attribute that documents an item with its name in the layout, whatever text that is.
fn doc_of(name: &str) -> String {
    format!(
        "#[doc = {:?}]",
        format!("`{}`", name.escape_debug().to_string().replace('`', "'"))
    )
}
