//! A whole user interface, loaded and checked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::{
    Diagnostic, Key, Kind, Look, Node, Scope, Span, StatePath, Template, Theme, Value, ValueError,
    files,
};

/// A layout with everything that it pulls in. It never changes, and reads no file once loaded.
///
/// Two are equal if they say the same, wherever they were written.
#[derive(Debug, Clone, Default)]
pub struct Document {
    pub(crate) state: BTreeMap<String, Value>,
    pub(crate) screens: IndexMap<String, Arc<Node>>,
    pub(crate) global: Option<Arc<Node>>,
    pub(crate) start: String,
    pub(crate) theme: String,
    pub(crate) themes: IndexMap<String, Theme>,
    pub(crate) language: String,
    pub(crate) translations: IndexMap<String, BTreeMap<String, Translation>>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) keys: Option<Vec<(KeyInput, Span)>>,
    pub(crate) keyboards: BTreeMap<String, [String; 3]>,
    pub(crate) persistent: BTreeSet<StatePath>,
    pub(crate) secrets: BTreeSet<StatePath>,
    pub(crate) figures: BTreeSet<StatePath>,
    pub(crate) assets: BTreeMap<PathBuf, Asset>,
    pub(crate) fallback_fonts: Vec<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The text of one key in one language.
#[derive(Debug, Clone)]
pub struct Translation {
    /// The text, whose names are its placeholders.
    pub text: Template,
    /// Where it was written.
    pub span: Span,
}

/// A state name that follows one of the panel's inputs.
#[derive(Debug, Clone)]
pub struct Input {
    /// The state name.
    pub name: String,
    /// The input.
    pub pin: Pin,
    /// Where it was written.
    pub span: Span,
}

/// One of the panel's inputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pin {
    /// An analogue channel, which gives a number.
    Analog(u8),
    /// A digital input, which gives a boolean.
    Digital(u8),
}

/// Keys that are wired to the panel's digital inputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyInput {
    /// A push button.
    Button {
        /// The key that it is.
        key: Key,
        /// Its input.
        pin: u8,
        /// Whether the input is high while it is pressed. It usually pulls the input low.
        active_high: bool,
    },
    /// A rotary encoder, which gives `Right` when the first pin leads, and `Left` otherwise.
    Encoder {
        /// Its two inputs.
        pins: [u8; 2],
        /// The edges on both together from one notch to the next.
        edges: u8,
    },
}

impl KeyInput {
    /// The inputs that it uses.
    pub fn pins(self) -> Vec<u8> {
        match self {
            Self::Button { pin, .. } => vec![pin],
            Self::Encoder { pins, .. } => pins.into(),
        }
    }
}

/// A picture or a font.
#[derive(Debug, Clone)]
pub struct Asset {
    /// The file.
    pub path: PathBuf,
    /// Its content.
    pub bytes: Arc<[u8]>,
    /// The first place that names it.
    pub span: Span,
}

impl Document {
    /// Every state name with its default, those of the inputs too.
    pub fn state(&self) -> &BTreeMap<String, Value> {
        &self.state
    }

    /// Every screen's name and root, in the order written.
    pub fn screens(&self) -> impl Iterator<Item = (&str, &Arc<Node>)> {
        self.screens
            .iter()
            .map(|(name, root)| (name.as_str(), root))
    }

    /// The nodes of all screens in the order written, without those that an `If` or `visible`
    /// rules out by the names in `known` alone.
    pub fn possible_nodes(&self, known: &dyn Scope) -> Vec<&Node> {
        let mut waiting: Vec<&Node> = self
            .screens
            .values()
            .chain(&self.global)
            .rev()
            .map(|root| &**root)
            .collect();
        let mut nodes = Vec::new();
        while let Some(node) = waiting.pop() {
            let settled = |prop| Some(node.get(prop)?.value.evaluate(known).ok()?.is_truthy());
            if settled(crate::Prop::Visible) == Some(false) {
                continue;
            }
            nodes.push(node);
            for (branch, shows_if) in [(&node.otherwise, false), (&node.children, true)] {
                if settled(crate::Prop::When).is_none_or(|holds| holds == shows_if) {
                    waiting.extend(branch.iter().rev().map(|child| &**child));
                }
            }
        }
        nodes
    }

    /// The root of one screen.
    pub fn screen(&self, name: &str) -> Result<&Arc<Node>, ValueError> {
        self.screens
            .get(name)
            .ok_or_else(|| ValueError::unknown("screen", name, self.screens.keys()))
    }

    /// A `Stack` of the nodes that lie in front of every screen, if there are any.
    pub fn global(&self) -> Option<&Arc<Node>> {
        self.global.as_ref()
    }

    /// The keys on the panel's inputs, or `None` if the layout does not say that it has keys.
    pub fn keys(&self) -> Option<&[(KeyInput, Span)]> {
        self.keys.as_deref()
    }

    /// Every input that it reads: those of `inputs`, and those of its keys under their names.
    pub fn wired_inputs(&self) -> Vec<Input> {
        let keys = self.keys.iter().flatten().flat_map(|(input, span)| {
            let name = match input {
                KeyInput::Button { key, .. } => format!("{key:?}"),
                KeyInput::Encoder { .. } => "Encoder".into(),
            };
            input.pins().into_iter().map(move |pin| Input {
                name: name.clone(),
                pin: Pin::Digital(pin),
                span: span.clone(),
            })
        });
        self.inputs.iter().cloned().chain(keys).collect()
    }

    /// The three rows of letters of one of its keyboards.
    pub fn keyboard(&self, name: &str) -> Result<&[String; 3], ValueError> {
        let unknown = || ValueError::unknown("keyboard", name, self.keyboards.keys());
        self.keyboards.get(name).ok_or_else(unknown)
    }

    /// The places whose values are to last, which may include `theme` and `language`.
    pub fn persistent(&self) -> &BTreeSet<StatePath> {
        &self.persistent
    }

    /// The places that a secret `Input` writes to.
    pub fn secrets(&self) -> &BTreeSet<StatePath> {
        &self.secrets
    }

    /// The places that a number pad types into. Where they hold text, it still counts as a number.
    pub fn figures(&self) -> &BTreeSet<StatePath> {
        &self.figures
    }

    /// The screen that shows first.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// The theme that applies first.
    pub fn theme(&self) -> &str {
        &self.theme
    }

    /// The names of the themes, the built-in ones too.
    pub fn themes(&self) -> impl Iterator<Item = &str> {
        self.themes.keys().map(String::as_str)
    }

    /// Whether an expression in any of the themes reads this built-in name.
    pub fn themes_read(&self, name: &str) -> bool {
        self.themes.values().any(|theme| theme.reads(name))
    }

    /// What a theme comes to where `scope` gives `panel`. A colour, size or class that only
    /// another of the layout's own themes defines is taken from there, so no name goes missing.
    pub fn look(&self, theme: &str, scope: &dyn Scope) -> Result<Look, ValueError> {
        let found = self
            .themes
            .get(theme)
            .ok_or_else(|| ValueError::unknown("theme", theme, self.themes()))?;
        let mut look = found.resolve(scope);
        let is_own = |name: &str| {
            fascia_themes::THEMES
                .iter()
                .all(|(built_in, _)| *built_in != name)
        };
        let others = std::iter::once(self.theme()).chain(self.themes());
        for other in others.filter(|other| *other != theme && is_own(other)) {
            let Look {
                colors,
                sizes,
                mut classes,
            } = self.themes[other].resolve(scope);
            // A class that styles a widget by default belongs to its theme alone. The names of
            // later widgets are free for a layout's own classes.
            classes.retain(|name, _| {
                let kind = Kind::from_name(name.split('.').next().unwrap_or(name));
                kind.is_none_or(|kind| {
                    kind.is_trigger() || matches!(kind, Kind::Meter | Kind::Barcode | Kind::Table)
                })
            });
            look.colors = colors.into_iter().chain(look.colors).collect();
            look.sizes = sizes.into_iter().chain(look.sizes).collect();
            look.classes = classes.into_iter().chain(look.classes).collect();
        }
        Ok(look)
    }

    /// The language that applies first: `"en"` if the layout names none.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// The languages that have translations, or else the first language alone.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        let alone = self.translations.is_empty().then_some(self.language());
        self.translations.keys().map(String::as_str).chain(alone)
    }

    /// The text of `key` in `language`; failing that in the first language, then in any.
    pub fn translation(&self, language: &str, key: &str) -> Option<&Translation> {
        let preferred = [language, self.language()]
            .into_iter()
            .filter_map(|name| self.translations.get(name));
        preferred
            .chain(self.translations.values())
            .find_map(|texts| texts.get(key))
    }

    /// The state names that follow the panel's inputs.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// The picture or font that the property at `span` means by `name`.
    pub fn asset(&self, span: &Span, name: &str) -> Result<&Asset, ValueError> {
        self.assets
            .get(&files::resolve(span.folder(), name))
            .ok_or_else(|| {
                ValueError::new(format!(
                    "the file `{}` was not loaded with the layout",
                    crate::suggest::shorten(name)
                ))
                .with_help(
                    "list a file whose name comes from the state in the layout's `assets: [...]`",
                )
            })
    }

    /// Every picture and font.
    pub fn assets(&self) -> impl Iterator<Item = &Asset> {
        self.assets.values()
    }

    /// The files among [`Self::assets`] that supply the characters which a text's font lacks.
    pub fn fallback_fonts(&self) -> &[PathBuf] {
        &self.fallback_fonts
    }

    /// What the loader found that is no error, such as keys that a language lacks.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (&self.state, &self.screens, &self.start) == (&other.state, &other.screens, &other.start)
            && (&self.theme, &self.themes) == (&other.theme, &other.themes)
            && (&self.language, &self.translations) == (&other.language, &other.translations)
            && (&self.inputs, &self.assets) == (&other.inputs, &other.assets)
            && self.fallback_fonts == other.fallback_fonts
            && (&self.global, &self.keyboards) == (&other.global, &other.keyboards)
            && self.persistent == other.persistent
            && key_inputs(self) == key_inputs(other)
    }
}

fn key_inputs(document: &Document) -> Option<Vec<KeyInput>> {
    Some(document.keys()?.iter().map(|(input, _)| *input).collect())
}

impl PartialEq for Translation {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl PartialEq for Input {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.pin == other.pin
    }
}

impl PartialEq for Asset {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.bytes == other.bytes
    }
}
