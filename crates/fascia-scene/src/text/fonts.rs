//! Choosing between a font of the panel and one that the host draws.

use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

use fascia_doc::{Document, Node};
use fascia_graphics::{LineMetrics, unicode};
use fascia_panel::{Colors, Font, FontId, FontKind, Metrics};

use super::fallback::{plain_mark, respell};
use super::field_text::FieldText;
use super::runs;
use crate::graphics::{Assets, FontVariant, HostFont, not_compiled};
use crate::problems::Problems;
use crate::style::{FontName, Inherited};

/// The fonts that a label is set in. It has at least one of the two.
#[derive(Clone)]
pub(crate) struct LabelFonts {
    pub built_in: Option<BuiltIn>,
    host: Option<Box<FallbackFont>>,
    pub line: LineMetrics,
}

/// The font that draws what the built-in one lacks.
#[derive(Clone)]
struct FallbackFont {
    font: Arc<dyn HostFont>,
    /// Whether the text as a whole runs from the right.
    right_to_left: bool,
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
pub(crate) struct FontSelector<'a> {
    pub metrics: &'a Arc<Metrics>,
    pub document: &'a Document,
    /// The node whose text it is.
    pub node: &'a Node,
    pub assets: &'a mut Assets,
    pub problems: &'a mut Problems,
}

/// What [`FontSelector::set`] found.
pub(super) struct FontChoice {
    pub fonts: LabelFonts,
    /// Whether the text can go to the panel as it is.
    pub is_verbatim: bool,
    pub missing: Option<Missing>,
    /// The text with stand-ins for what its fonts lack, if they lack anything.
    pub respelled: Option<FieldText>,
}

impl LabelFonts {
    #[inline]
    pub fn host(&self) -> Option<&Arc<dyn HostFont>> {
        let host = self.host.as_ref().filter(|_| linked(Feature::HostText));
        host.map(|host| &host.font)
    }

    /// Whether the text as a whole runs from the right.
    pub fn is_right_to_left(&self) -> bool {
        linked(Feature::Unicode) && self.host.as_ref().is_some_and(|host| host.right_to_left)
    }

    fn has(&self, character: char) -> bool {
        character == '\n'
            || unicode::is_invisible(character)
            || (self.built_in.as_ref()).is_some_and(|font| font.shows(character))
            || self.host().is_some_and(|font| font.has(character))
    }
}

impl FontSelector<'_> {
    /// Chooses the fonts for a text, and respells what they all lack.
    pub(super) fn set(&mut self, spelling: &FieldText, style: &Inherited) -> FontChoice {
        let text = &*spelling.text;
        if linked(Feature::Desktop) {
            self.assets.media().observe(self.node, text, style);
        }
        let mut choice = self.choose(text, style);
        if choice.is_verbatim {
            return choice;
        }
        let fonts = &mut choice.fonts;
        let has = |character| fonts.has(character);
        let spelled = |character| {
            let mut spelled = String::new();
            respell(character, &has, &mut spelled);
            spelled
        };
        let lacking = || text.chars().filter(|&c| !has(c));
        let lost = lacking().find(|&c| spelled(c) == "?");
        if let Some(character) = lost.or_else(|| lacking().next()) {
            choice.missing = Some(Missing {
                character,
                shown_as: Some(spelled(character)),
            });
            let respell = |text: &str, out: &mut String| {
                text.chars().for_each(|c| respell(c, &has, out));
            };
            choice.respelled = Some(spelling.rewritten(respell));
            if self.assets.is_baked() {
                self.report(format_args!("a glyph for U+{:04X}", u32::from(character)));
            }
        } else if linked(Feature::Desktop) {
            let font = fonts.built_in.as_ref();
            choice.missing = font.and_then(|font| font.first_missing(text));
        }
        if linked(Feature::HostText)
            && let Some(host) = &mut fonts.host
        {
            let text = &choice.respelled.as_ref().unwrap_or(spelling).text;
            host.right_to_left = unicode::is_right_to_left(text);
            let extent = runs::extent_of(fonts, text);
            fonts.line = fonts.line.union(extent.taller_line.unwrap_or(fonts.line));
            if extent.is_unshaped {
                self.report(format_args!("the joined form of a word in this text"));
            }
        }
        choice
    }

    fn report(&mut self, lacking: core::fmt::Arguments) {
        self.problems.warn(not_compiled(lacking), &self.node.span);
    }

    fn choose(&mut self, text: &str, style: &Inherited) -> FontChoice {
        let (size, name) = (style.size, style.font.as_ref());
        let face = match name {
            Some(FontName::Mono) => FontKind::Mono,
            Some(_) => FontKind::Sans,
            None => FontKind::Any,
        };
        let built_in = BuiltIn {
            metrics: self.metrics.clone(),
            id: self.metrics.pick(size, face, text),
        };
        let font = built_in.font();
        let tallest = || {
            self.metrics
                .font(self.metrics.pick(u16::MAX, FontKind::Any, text))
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
        let is_verbatim = whole.is_none() && built_in.has_all(text);
        let fonts = match whole {
            Some(host) => LabelFonts {
                built_in: None,
                line: host.font.line(),
                host: Some(host),
            },
            None => LabelFonts {
                host: (!is_verbatim && text.chars().any(|c| c != '\n' && !built_in.shows(c)))
                    .then(|| self.host(bundled, font.height, false))
                    .flatten(),
                line: LineMetrics {
                    ascent: font.ascent.into(),
                    descent: i32::from(font.height) - i32::from(font.ascent),
                },
                built_in: Some(built_in),
            },
        };
        FontChoice {
            fonts,
            is_verbatim,
            missing: None,
            respelled: None,
        }
    }

    fn host(
        &mut self,
        name: Option<&FontName>,
        size: u16,
        bold: bool,
    ) -> Option<Box<FallbackFont>> {
        let crisp = self.metrics.model().colors != Colors::True;
        let font =
            (self.assets.media()).font(self.document, name, FontVariant { size, bold, crisp });
        let span = match name {
            Some(FontName::File(_, span)) => span,
            _ => &self.node.span,
        };
        Some(Box::new(FallbackFont {
            font: self.problems.accept(font, span)?,
            right_to_left: false,
        }))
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

    /// The believed width of a text of which it has all, and how far the true one may be from that.
    pub fn measure(&self, text: &str) -> (i32, i32) {
        let Self { metrics, id } = self;
        (metrics.width(*id, text), metrics.slack(*id, text))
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
