//! Screens written in Rust. The builder makes the same document as a RON layout does.
//!
//! ```
//! # use fascia_doc::ui;
//! use ui::*;
//!
//! let ui = Ui::new().state("temp", 21.5).screen(
//!     "home",
//!     column()
//!         .padding(8)
//!         .child(text("{temp:.1} °C").size(32))
//!         .child(button("+").id("more").on_press(set("temp", "{temp + 1}"))),
//! );
//! # ui.build().unwrap();
//! ```
//!
//! Every string given to a property is a template, as in RON; [`literal`] makes one that is only
//! text. Mistakes are reported together when the layout is built, each at its line of Rust.

mod action;
mod arg;
mod create;
mod element;
mod marks;
pub mod nodes;
mod style;
pub mod types;

use std::path::Path;

pub use action::*;
pub use arg::{Arg, literal};
pub use create::*;
pub use element::{Component, Node};
pub use marks::{Limit, Zone};
pub use style::{Border, Class, Effect, Gradient, Theme, Transition, Variant};

use self::element::CallBuilder;
use crate::load::{self, Root};
use crate::syntax::{Syntax, SyntaxKind};
pub use crate::{Align, Easing, FillRule, Fit, Justify, Key, SeriesKind, Symbology, TextAlign};
use crate::{Diagnostics, Disk, Document, Files, Span, Value};

/// A whole layout: its state, screens, components, themes and translations.
///
/// A relative path that is given in Rust starts from the current folder.
#[derive(Debug, Clone)]
#[must_use]
pub struct Ui {
    base: Option<Root>,
    own: CallBuilder,
}

/// What a property of a program's own widget takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Takes {
    /// Any value.
    Any,
    /// Text.
    Text,
    /// A condition.
    Bool,
    /// A number.
    Number,
    /// A whole number from 0.
    Count,
    /// Pixels, or the name of one of the theme's sizes.
    Size,
    /// A colour, or the name of one of the theme's.
    Color,
    /// A list of any values.
    List,
    /// A list of numbers.
    Numbers,
    /// Actions.
    Actions,
}

impl Ui {
    /// A layout with nothing in it.
    #[track_caller]
    pub fn new() -> Self {
        Self {
            base: None,
            own: CallBuilder::new("Ui"),
        }
    }

    /// The layout in a RON file, to add to.
    #[track_caller]
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        Self {
            base: Some(Root::File(path.as_ref().into(), Span::caller())),
            ..Self::new()
        }
    }

    /// The layout in RON text, to add to.
    #[track_caller]
    pub fn from_ron(text: impl Into<String>) -> Self {
        Self {
            base: Some(Root::Text(text.into(), element::ron_place())),
            ..Self::new()
        }
    }

    /// Adds a state name with its default. Text in it is never evaluated.
    #[track_caller]
    pub fn state(mut self, name: &str, default: impl Into<Value>) -> Self {
        self.own.insert(
            "state",
            name,
            Syntax::here(SyntaxKind::Value(default.into())),
        );
        self
    }

    /// Adds a screen.
    #[track_caller]
    pub fn screen(mut self, name: &str, root: impl Into<Node>) -> Self {
        self.own.insert("screens", name, root.into().syntax);
        self
    }

    /// The screen that shows first, in place of the first one added.
    #[track_caller]
    pub fn start(mut self, screen: &str) -> Self {
        self.own.set::<types::Text>("start", screen);
        self
    }

    /// Adds a component, for [`component`] and RON's `Use` to place.
    #[track_caller]
    pub fn component(mut self, name: &str, component: Component) -> Self {
        self.own
            .insert("components", name, component.0.into_syntax());
        self
    }

    /// Adds the state, screens, components, themes and translations of a RON file.
    #[track_caller]
    pub fn include(mut self, path: impl AsRef<Path>) -> Self {
        self.own.append("include", path_syntax(path.as_ref()));
        self
    }

    /// The theme that applies first: its name, a RON file or a [`Theme`].
    #[track_caller]
    pub fn theme(mut self, theme: impl Arg<types::Theme>) -> Self {
        self.own.set("theme", theme);
        self
    }

    /// Adds a theme to switch to: a RON file or a [`Theme`].
    #[track_caller]
    pub fn named_theme(mut self, name: &str, theme: impl Arg<types::Theme>) -> Self {
        self.own.insert("themes", name, theme.into_syntax());
        self
    }

    /// The language that applies first, in place of the first one added.
    #[track_caller]
    pub fn language(mut self, language: &str) -> Self {
        self.own.set::<types::Text>("language", language);
        self
    }

    /// Adds a language: a RON file, or pairs of key and text.
    #[track_caller]
    pub fn translation(mut self, language: &str, texts: impl Arg<types::Texts>) -> Self {
        self.own
            .insert("translations", language, texts.into_syntax());
        self
    }

    /// Adds a state name that follows one of the panel's analogue channels.
    #[track_caller]
    pub fn analog_input(self, name: &str, channel: u8) -> Self {
        self.input(
            name,
            CallBuilder::new("Analog").arg::<types::Count>(channel),
        )
    }

    /// Adds a state name that follows one of the panel's digital inputs.
    #[track_caller]
    pub fn digital_input(self, name: &str, pin: u8) -> Self {
        self.input(name, CallBuilder::new("Digital").arg::<types::Count>(pin))
    }

    /// Adds a node that lies in front of every screen, such as a timer or a toast.
    pub fn global(mut self, node: impl Into<Node>) -> Self {
        self.own.append("global", node.into().syntax);
        self
    }

    /// Makes a push button on a digital input a key. It pulls the input low unless `active_high`.
    #[track_caller]
    pub fn key_pin(mut self, key: Key, pin: u8, active_high: bool) -> Self {
        let input = CallBuilder::new("Digital")
            .arg::<types::Count>(pin)
            .arg::<types::Bool>(active_high);
        self.own
            .insert("keys", &format!("{key:?}"), input.into_syntax());
        self
    }

    /// Makes a rotary encoder on two digital inputs the keys `Left` and `Right`. From one notch
    /// to the next it gives 1, 2 or 4 `edges`.
    #[track_caller]
    pub fn encoder(mut self, a: u8, b: u8, edges: u8) -> Self {
        let input = CallBuilder::new("Encoder")
            .arg::<types::Count>(a)
            .arg::<types::Count>(b)
            .arg::<types::Count>(edges);
        self.own.insert("keys", "Encoder", input.into_syntax());
        self
    }

    /// Adds a keyboard, as three rows of small letters. One that has a language's name is used
    /// for that language.
    #[track_caller]
    pub fn keyboard(mut self, name: &str, rows: [&str; 3]) -> Self {
        self.own
            .insert("keyboards", name, Arg::<types::List>::into_syntax(rows));
        self
    }

    /// Makes the value at a place, or the `"theme"` or `"language"`, last from one run to the next.
    #[track_caller]
    pub fn persist(mut self, place: &str) -> Self {
        self.own
            .append("persist", Syntax::here(SyntaxKind::Value(place.into())));
        self
    }

    /// Loads a picture or a font whose name comes from the state.
    #[track_caller]
    pub fn asset(mut self, path: impl AsRef<Path>) -> Self {
        self.own.append("assets", path_syntax(path.as_ref()));
        self
    }

    /// Adds a font for the characters that a text's own font lacks. Earlier ones come first.
    #[track_caller]
    pub fn fallback_font(mut self, path: impl AsRef<Path>) -> Self {
        self.own
            .append("fallback_fonts", path_syntax(path.as_ref()));
        self
    }

    /// Declares a widget whose code is in the program, with its own properties, for [`custom`] and
    /// RON to place.
    #[track_caller]
    pub fn widget<'a>(
        mut self,
        name: &str,
        properties: impl IntoIterator<Item = (&'a str, Takes)>,
    ) -> Self {
        let mut widget = CallBuilder::new("Widget");
        for (property, takes) in properties {
            widget.insert(
                "properties",
                property,
                CallBuilder::new(format!("{takes:?}")).into_syntax(),
            );
        }
        self.own.insert("widgets", name, widget.into_syntax());
        self
    }

    /// Checks it and reads its files from disk.
    #[doc(hidden)]
    pub fn build(&self) -> Result<Document, Diagnostics> {
        self.build_from(&Disk)
    }

    /// Checks it and reads its files from `files`.
    #[doc(hidden)]
    pub fn build_from(&self, files: &dyn Files) -> Result<Document, Diagnostics> {
        let own = Root::Built(self.own.clone().into_syntax());
        load::load(files, self.base.iter().cloned().chain([own]).collect())
    }

    #[track_caller]
    fn input(mut self, name: &str, pin: CallBuilder) -> Self {
        self.own.insert("inputs", name, pin.into_syntax());
        self
    }
}

impl Default for Ui {
    #[track_caller]
    fn default() -> Self {
        Self::new()
    }
}

#[track_caller]
fn path_syntax(path: &Path) -> Syntax {
    Syntax::here(SyntaxKind::Value((*path.to_string_lossy()).into()))
}
