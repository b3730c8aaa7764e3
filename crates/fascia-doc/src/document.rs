//! A whole user interface, loaded and checked.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::compiled::{Pack, pack, pack_fields};
use crate::look::Looks;
use crate::{
    Key, Keyword, Look, Named, Node, Scope, Span, StatePath, Template, Value, ValueError,
    WidgetType,
};

/// A layout with everything that it pulls in. It never changes, and reads no file once loaded.
///
/// Two are equal if they say the same, wherever they were written.
#[derive(Debug, Clone, Default)]
pub struct Document {
    pub(crate) state: BTreeMap<String, Value>,
    pub(crate) screens: Vec<(String, Arc<Node>)>,
    pub(crate) global: Option<Arc<Node>>,
    pub(crate) start: String,
    pub(crate) theme: String,
    pub(crate) themes: Vec<String>,
    /// What the themes come to, once the panels are known.
    pub(crate) looks: Option<Looks>,
    pub(crate) language: String,
    pub(crate) translations: Vec<(String, Named<Translation>)>,
    pub(crate) inputs: Vec<WiredInput>,
    pub(crate) keys: Option<Vec<(KeyInput, Span)>>,
    pub(crate) keyboards: Vec<(String, [String; 3])>,
    pub(crate) widgets: Vec<WidgetType>,
    pub(crate) persistent: Vec<StatePath>,
    pub(crate) secrets: Vec<StatePath>,
    pub(crate) figures: Vec<StatePath>,
    pub(crate) media: Option<&'static [u8]>,
    #[cfg(feature = "std")]
    pub(crate) source: crate::sources::Sources,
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
pub struct WiredInput {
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

    /// The root of one screen.
    pub fn screen(&self, name: &str) -> Result<&Arc<Node>, ValueError> {
        find("screen", &self.screens, name)
    }

    /// A `Stack` of the nodes that lie in front of every screen, if there are any.
    pub fn global(&self) -> Option<&Arc<Node>> {
        self.global.as_ref()
    }

    /// The root of every screen, and then the [`global`](Self::global) stack.
    pub fn roots(&self) -> impl DoubleEndedIterator<Item = &Arc<Node>> {
        (self.screens.iter().map(|(_, root)| root)).chain(&self.global)
    }

    /// The keys on the panel's inputs, or `None` if the layout does not say that it has keys.
    pub fn keys(&self) -> Option<&[(KeyInput, Span)]> {
        self.keys.as_deref()
    }

    /// Every input that it reads: those of `inputs`, and those of its keys under their names.
    pub fn wired_inputs(&self) -> Vec<WiredInput> {
        let keys = self.keys.iter().flatten().flat_map(|(input, span)| {
            let name = match input {
                KeyInput::Button { key, .. } => String::from(Key::WORDS[*key as usize].0.name()),
                KeyInput::Encoder { .. } => "Encoder".into(),
            };
            input.pins().into_iter().map(move |pin| WiredInput {
                name: name.clone(),
                pin: Pin::Digital(pin),
                span: span.clone(),
            })
        });
        self.inputs.iter().cloned().chain(keys).collect()
    }

    /// The three rows of letters of one of its keyboards.
    pub fn keyboard(&self, name: &str) -> Result<&[String; 3], ValueError> {
        find("keyboard", &self.keyboards, name)
    }

    /// The widgets whose code is in the program.
    pub fn widgets(&self) -> &[WidgetType] {
        &self.widgets
    }

    /// One of those.
    pub fn widget(&self, name: &str) -> Option<&WidgetType> {
        self.widgets.iter().find(|widget| widget.name == name)
    }

    /// The pictures and glyphs that the compiler drew, if it comes from a compiled layout.
    pub fn media(&self) -> Option<&'static [u8]> {
        self.media
    }

    /// The places whose values are to last, which may include `theme` and `language`.
    pub fn persistent(&self) -> &[StatePath] {
        &self.persistent
    }

    /// The places that a secret `Input` writes to.
    pub fn secrets(&self) -> &[StatePath] {
        &self.secrets
    }

    /// The places that a number pad types into. Where they hold text, it still counts as a number.
    pub fn figures(&self) -> &[StatePath] {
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
        self.themes.iter().map(String::as_str)
    }

    /// Whether an expression in any of the themes reads `screen`, or `language`.
    pub fn themes_read(&self, name: &str) -> bool {
        match &self.looks {
            Some(looks) if name == "screen" => looks.by_screen,
            Some(looks) => looks.by_language && name == "language",
            #[cfg(feature = "std")]
            None => self.source.themes.values().any(|theme| theme.reads(name)),
            #[cfg(not(feature = "std"))]
            None => false,
        }
    }

    /// What a theme comes to where `scope` gives `panel`.
    pub fn look(&self, theme: &str, scope: &dyn Scope) -> Result<Look, ValueError> {
        let found = match &self.looks {
            Some(looks) => (looks.table.find(&looks.key(theme, scope))).map(Cow::into_owned),
            #[cfg(feature = "std")]
            None => self.resolve_theme(theme, scope),
            #[cfg(not(feature = "std"))]
            None => None,
        };
        found.ok_or_else(|| ValueError::unknown("theme", theme, self.themes()))
    }

    /// The language that applies first: `"en"` if the layout names none.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// The languages that have translations, or else the first language alone.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        let alone = self.translations.is_empty().then_some(self.language());
        let names = self.translations.iter().map(|(name, _)| name.as_str());
        names.chain(alone)
    }

    /// The text of `key` in `language`; failing that in the first language, then in any.
    pub fn translation(&self, language: &str, key: &str) -> Option<Cow<'_, Translation>> {
        let preferred = [language, self.language()]
            .into_iter()
            .flat_map(|name| self.translations.iter().find(|(own, _)| own == name));
        preferred
            .chain(&self.translations)
            .find_map(|(_, texts)| texts.find(key))
    }

    /// The state names that follow the panel's inputs.
    pub fn inputs(&self) -> &[WiredInput] {
        &self.inputs
    }
}

fn find<'a, T>(what: &str, rows: &'a [(String, T)], name: &str) -> Result<&'a T, ValueError> {
    let names = || rows.iter().map(|(own, _)| own);
    let at = names().position(|own| own == name);
    at.map(|at| &rows[at].1)
        .ok_or_else(|| ValueError::unknown(what, name, names()))
}

pack_fields! {
    Document { state, screens, global, start, theme, themes, looks, language, translations, inputs, keys, keyboards, widgets, persistent, secrets, figures, ..Self::default() }
    Translation { text, span }
    WiredInput { name, pin, span }
}

pack! {
    for Pin {
        |reader| Some(match Pack::unpack(reader)? {
            (true, channel) => Self::Analog(channel),
            (false, pin) => Self::Digital(pin),
        }),
        |pin, writer| match *pin {
            Self::Analog(channel) => (true, channel).pack(writer),
            Self::Digital(pin) => (false, pin).pack(writer),
        },
    }
    for KeyInput {
        |reader| Some(match reader.array()? {
            [0, key, pin, high] => Self::Button {
                key: Key::WORDS.get(usize::from(key))?.1,
                pin,
                active_high: high != 0,
            },
            [edges @ (1 | 2 | 4), a, b, _] => Self::Encoder { pins: [a, b], edges },
            _ => return None,
        }),
        |input, writer| writer.put(&match *input {
            Self::Button { key, pin, active_high } => [0, key as u8, pin, active_high.into()],
            Self::Encoder { pins: [a, b], edges } => [edges, a, b, 0],
        }),
    }
}

impl PartialEq for Translation {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl PartialEq for WiredInput {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.pin == other.pin
    }
}
