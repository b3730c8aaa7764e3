//! Choosing between a font of the panel and one that the host draws.

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_doc::Document;
use fascia_graphics::{LineMetrics, unicode};
use fascia_panel::{Face, Font, FontId, Metrics};

use super::fallback::{plain_mark, respell};
use super::runs;
use super::spelling::Spelling;
use crate::graphics::{Assets, HostFont};
use crate::problems::Problems;
use crate::style::{FontName, Inherited};

/// The fonts that a label is set in. It has at least one of the two.
#[derive(Clone)]
pub(crate) struct Lettering {
    pub built_in: Option<BuiltIn>,
    /// It draws what the built-in font lacks.
    pub host: Option<HostFont>,
    pub line: LineMetrics,
    /// Whether the text as a whole runs from the right.
    pub right_to_left: bool,
}

/// A font of the panel.
#[derive(Clone)]
pub(crate) struct BuiltIn {
    pub metrics: Arc<Metrics>,
    pub id: FontId,
}

/// What became of the characters that the font asked for lacks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Missing {
    /// The first of them.
    pub character: char,
    /// What shows in its place, or `None` if the host draws it.
    pub shown_as: Option<String>,
}

/// All that choosing a font draws on.
pub(crate) struct Foundry<'a> {
    pub metrics: &'a Arc<Metrics>,
    pub document: &'a Document,
    pub assets: &'a mut Assets,
    pub problems: &'a mut Problems,
}

impl Foundry<'_> {
    /// Chooses the fonts for a text, and respells what they all lack.
    pub(super) fn set(
        &mut self,
        spelling: &mut Spelling,
        style: &Inherited,
    ) -> (Lettering, Option<Missing>) {
        let mut lettering = self.choose(&spelling.text, style);
        if lettering.host.is_none() && spelling.text.is_ascii() {
            return (lettering, None);
        }
        let has = |c: char| {
            c == '\n'
                || unicode::is_invisible(c)
                || lettering
                    .built_in
                    .as_ref()
                    .is_some_and(|font| font.shows(c))
                || lettering.host.as_ref().is_some_and(|font| font.has(c))
        };
        let spelled = |character| {
            let mut spelled = String::new();
            respell(character, &has, &mut spelled);
            spelled
        };
        let lacking = || spelling.text.chars().filter(|&c| !has(c));
        let lost = lacking()
            .find(|&c| spelled(c) == "?")
            .or_else(|| lacking().next());
        let missing = match (lost, &lettering.built_in) {
            (Some(character), _) => Some(Missing {
                character,
                shown_as: Some(spelled(character)),
            }),
            (None, Some(font)) => font.first_missing(&spelling.text),
            (None, None) => None,
        };
        if lost.is_some() {
            *spelling =
                spelling.rewritten(|text, out| text.chars().for_each(|c| respell(c, &has, out)));
        }
        lettering.right_to_left = unicode::is_right_to_left(&spelling.text);
        lettering.line = runs::line_for(&lettering, &spelling.text);
        (lettering, missing)
    }

    fn choose(&mut self, text: &str, style: &Inherited) -> Lettering {
        let (size, name) = (style.size, style.font.as_ref());
        let face = match name {
            Some(FontName::Mono) => Face::Mono,
            Some(_) => Face::Sans,
            None => Face::Any,
        };
        let built_in = BuiltIn {
            metrics: self.metrics.clone(),
            id: self.metrics.pick(size, face, text),
        };
        let font = built_in.font();
        let tallest = || {
            self.metrics
                .font(self.metrics.pick(u16::MAX, Face::Any, text))
                .height
        };
        let oversized = size > font.height && u32::from(size) * 4 >= u32::from(tallest()) * 5;
        let bundled = name.filter(|name| **name == FontName::Mono);
        let whole = match name {
            Some(FontName::File(..)) => self.host(name, size, style.bold),
            _ if oversized => self.host(bundled, size, style.bold),
            // No panel has a bold of its fonts. It stands as tall as the text around it.
            _ if style.bold => self.host(bundled, font.height, true),
            _ => None,
        };
        if let Some(host) = whole {
            return Lettering {
                built_in: None,
                line: host.line(),
                host: Some(host),
                right_to_left: false,
            };
        }
        let lacks_some = text.chars().any(|c| c != '\n' && !built_in.shows(c));
        Lettering {
            host: lacks_some
                .then(|| self.host(bundled, font.height, false))
                .flatten(),
            line: LineMetrics {
                ascent: font.ascent.into(),
                descent: i32::from(font.height) - i32::from(font.ascent),
            },
            built_in: Some(built_in),
            right_to_left: false,
        }
    }

    fn host(&mut self, name: Option<&FontName>, size: u16, bold: bool) -> Option<HostFont> {
        let colors = self.metrics.model().colors;
        let font = self.assets.font(self.document, name, size, bold, colors);
        match name {
            Some(FontName::File(_, span)) => self.problems.accept(font, span),
            _ => font.ok(),
        }
    }
}

impl BuiltIn {
    pub fn font(&self) -> &'static Font {
        self.metrics.font(self.id)
    }

    fn has(&self, character: char) -> bool {
        self.metrics.has(self.id, character)
    }

    /// Whether it has the character, or can do without it or with its plain form.
    pub fn shows(&self, character: char) -> bool {
        self.has(character)
            || unicode::is_invisible(character)
            || plain_mark(character).is_some_and(|plain| plain.chars().all(|c| self.has(c)))
    }

    /// Whether `text` can go to the panel as it is.
    pub fn has_all(&self, text: &str) -> bool {
        text.chars().all(|c| self.has(c))
    }

    /// Appends `text`, of which it [shows](Self::shows) all, in the characters that it has.
    pub fn spell(&self, text: &str, out: &mut String) {
        for character in text.chars().filter(|&c| !unicode::is_invisible(c)) {
            respell(character, &|c| self.has(c), out);
        }
    }

    /// The first character that the host draws, or else the first mark that shows in plain form.
    fn first_missing(&self, text: &str) -> Option<Missing> {
        let lacking = || {
            text.chars()
                .filter(|&c| !c.is_whitespace() && !unicode::is_invisible(c) && !self.has(c))
        };
        let character = lacking()
            .find(|&c| !self.shows(c))
            .or_else(|| lacking().next())?;
        let shown_as = plain_mark(character).filter(|_| self.shows(character));
        Some(Missing {
            character,
            shown_as: shown_as.map(String::from),
        })
    }
}
