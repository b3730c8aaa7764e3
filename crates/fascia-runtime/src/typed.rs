//! What the typed interface that the build step writes stands on. Programs use that interface, and
//! nothing here.

pub use alloc::string::String;
pub use alloc::vec::Vec;

pub use fascia_doc::{Value, ValueError};
pub use fascia_portable::link_features;
use fascia_portable::prelude::*;
pub use fascia_scene::Scene;

pub use crate::__compiled_layout as layout;
use crate::interface::Interface;
use crate::{Error, Event, Runtime};

/// Includes the module that `fascia_build` wrote for the layout with this name.
///
/// ```text
/// mod ui {
///     fascia_runtime::include_ui!("main");
/// }
/// ```
///
/// It has the compiled layout as `LAYOUT`, and the typed interface. It also tells the linker which
/// parts of the runtime to keep, so a firmware includes one layout.
#[macro_export]
macro_rules! include_ui {
    ($name:literal) => {
        use $crate::typed as __fascia;
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __compiled_layout {
    (path: $path:literal, files: $files:tt, interface: $interface:literal, compiled: [$file:literal, $features:literal],) => {
        /// The compiled layout.
        pub static LAYOUT: &[u8] = ::core::include_bytes!($file);
        $crate::typed::link_features!($features);
    };
    (path: $path:literal, files: $files:tt, interface: $interface:literal, compiled: [],) => {
        ::core::compile_error!("name the panel in build.rs: `Compiler::new().panel(...)`");
    };
}

/// What takes values for the state.
#[diagnostic::on_unimplemented(message = "`{Self}` does not run a layout")]
pub trait Setter {
    /// Why it may not.
    type Error: From<ValueError>;

    /// Sets a state name.
    fn set_value(&mut self, name: &str, value: Value) -> Result<(), Self::Error>;
}

/// What runs a layout.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can set values, and do nothing else with a layout"
)]
pub trait Host: Setter {
    /// Its scene.
    fn scene(&self) -> &Scene;

    /// The same, to change.
    fn scene_mut(&mut self) -> &mut Scene;
}

impl<I: Interface> Setter for Runtime<I> {
    type Error = Error;

    fn set_value(&mut self, name: &str, value: Value) -> Result<(), Error> {
        self.set(name, value)
    }
}

impl<I: Interface> Host for Runtime<I> {
    fn scene(&self) -> &Scene {
        &self.scene
    }

    fn scene_mut(&mut self) -> &mut Scene {
        &mut self.scene
    }
}

/// An event.
pub trait AsView {
    /// What the typed interface reads of it.
    fn view(&self) -> View<'_>;
}

/// An event, by the name in it.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub enum View<'a> {
    Emitted(&'a str, Option<&'a Value>),
    Pressed(&'a str),
    Released(&'a str),
    LongPressed(&'a str),
    /// With the state name that its place starts with.
    Changed(&'a str),
    Screen(&'a str),
    Theme(&'a str),
    Language(&'a str),
    Other,
}

impl<'a> View<'a> {
    /// For a change at a place such as `zones[0].on`.
    pub fn changed(path: &'a str) -> Self {
        let end = path.bytes().position(|byte| matches!(byte, b'.' | b'['));
        Self::Changed(&path[..end.unwrap_or(path.len())])
    }
}

impl AsView for Event {
    fn view(&self) -> View<'_> {
        match self {
            Self::Emitted { name, value } => View::Emitted(name, value.as_ref()),
            Self::Pressed { id: Some(id) } => View::Pressed(id),
            Self::Released { id: Some(id) } => View::Released(id),
            Self::LongPressed { id: Some(id) } => View::LongPressed(id),
            Self::Changed { path, .. } => View::changed(path),
            Self::Screen { name } => View::Screen(name),
            Self::Theme { name } => View::Theme(name),
            Self::Language { name } => View::Language(name),
            _ => View::Other,
        }
    }
}

impl<T: AsView> AsView for &T {
    fn view(&self) -> View<'_> {
        T::view(self)
    }
}

/// A Rust type for values of the state. An error never holds the value, which may be secret.
pub trait Data: Sized {
    /// Reads one.
    fn from_value(value: &Value) -> Result<Self, ValueError>;

    /// It as a value.
    fn to_value(&self) -> Value;
}

macro_rules! scalars {
    ($($type:ty, $what:literal, $read:expr;)*) => {$(
        impl Data for $type {
            fn from_value(value: &Value) -> Result<Self, ValueError> {
                $read(value).ok_or_else(|| ValueError::new(concat!("expected ", $what)))
            }

            fn to_value(&self) -> Value {
                self.clone().into()
            }
        }
    )*};
}

scalars! {
    bool, "true or false", Value::as_bool;
    i64, "a whole number", Value::as_i64;
    f64, "a number", Value::as_f64;
    String, "text", |value| Value::as_str(value).map(String::from);
    Value, "a value", |value| Some(Value::clone(value));
}

impl<T: Data> Data for Option<T> {
    fn from_value(value: &Value) -> Result<Self, ValueError> {
        match value {
            Value::Null => Ok(None),
            _ => T::from_value(value).map(Some),
        }
    }

    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }
}

impl<T: Data> Data for Vec<T> {
    fn from_value(value: &Value) -> Result<Self, ValueError> {
        let items = value
            .as_list()
            .ok_or_else(|| ValueError::new("expected a list"))?;
        items.iter().map(T::from_value).collect()
    }

    fn to_value(&self) -> Value {
        list(self)
    }
}

/// A list of `items`.
pub fn list<T: Data>(items: &[T]) -> Value {
    items.iter().map(T::to_value).collect()
}

/// A map of `fields`.
pub fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::map(fields)
}

/// Reads the value of `name`, which may be missing.
pub fn read<T: Data>(name: &str, value: Option<&Value>) -> Result<T, ValueError> {
    T::from_value(value.unwrap_or(&Value::Null)).map_err(|error| within(name, &error))
}

fn within(name: &str, error: &ValueError) -> ValueError {
    ValueError::new(format!("`{name}`: {}", error.message)).with_help(
        "the layout has stored another kind of value; state the type in its `types` or `events`",
    )
}

/// Reads a state name.
pub fn get<T: Data, H: Host>(host: &H, name: &str) -> Result<T, H::Error> {
    Ok(read(name, Some(host.scene().get(name)?))?)
}

/// Appends to a list, and keeps its last `keep` items.
pub fn push<H: Host>(host: &mut H, name: &str, item: Value, keep: usize) -> Result<(), H::Error> {
    let list = fascia_doc::convert::pushed(host.scene().get(name)?, item, keep)?;
    host.set_value(name, list)
}

/// The variant for the screen, theme or language called `name`.
pub fn known<T>(what: &str, name: &str, find: fn(&str) -> Option<T>) -> Result<T, ValueError> {
    find(name)
        .ok_or_else(|| ValueError::new(format!("the program does not know the {what} `{name}`")))
}
