//! The parts of a document that only a PC has: what was written, before the compiler resolved it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::theme::Theme;
use crate::{
    DataType, Diagnostic, Document, KeyInput, Kind, Look, Node, Scope, Span, ValueError, files,
};

#[derive(Debug, Clone, Default)]
pub(crate) struct Sources {
    pub(crate) themes: IndexMap<String, Theme>,
    pub(crate) assets: BTreeMap<PathBuf, Asset>,
    pub(crate) fallback_fonts: Vec<PathBuf>,
    pub(crate) characters: Vec<RangeInclusive<char>>,
    /// The `state` section, if there is just one. A span for each name would cost too much heap.
    pub(crate) state_section: Option<Span>,
    pub(crate) state_types: BTreeMap<String, DataType>,
    pub(crate) event_types: BTreeMap<String, DataType>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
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
    /// The nodes of all screens in the order written, without those that an `If` or `visible`
    /// rules out by the names in `known` alone.
    pub fn possible_nodes(&self, known: &dyn Scope) -> Vec<&Node> {
        let mut waiting = Vec::from_iter(self.roots().rev().map(|root| &**root));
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

    /// A colour, size or class that only another of the layout's own themes defines is taken from
    /// there, so no name goes missing.
    pub(crate) fn resolve_theme(&self, theme: &str, scope: &dyn Scope) -> Option<Look> {
        let mut look = self.source.themes.get(theme)?.resolve(scope);
        let is_own = |name: &str| {
            fascia_themes::THEMES
                .iter()
                .all(|(built_in, _)| *built_in != name)
        };
        let others = core::iter::once(self.theme()).chain(self.themes());
        for other in others.filter(|other| *other != theme && is_own(other)) {
            let Look {
                mut colors,
                mut sizes,
                mut classes,
            } = self.source.themes[other].resolve(scope);
            // A class that styles a widget by default belongs to its theme alone. The names of
            // later widgets are free for a layout's own classes.
            classes.to_mut().retain(|(name, _)| {
                let kind = Kind::from_name(name.split('.').next().unwrap_or(name));
                kind.is_none_or(|kind| {
                    kind.is_trigger() || matches!(kind, Kind::Meter | Kind::Barcode | Kind::Table)
                })
            });
            look.colors.fill(colors.to_mut().drain(..));
            look.sizes.fill(sizes.to_mut().drain(..));
            look.classes.fill(classes.to_mut().drain(..));
        }
        Some(look)
    }

    /// The picture or font that the property at `span` means by `name`.
    pub fn asset(&self, span: &Span, name: &str) -> Result<&Asset, ValueError> {
        self.source
            .assets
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
        self.source.assets.values()
    }

    /// The files among [`Self::assets`] that supply the characters which a text's font lacks.
    pub fn fallback_fonts(&self) -> &[PathBuf] {
        &self.source.fallback_fonts
    }

    /// What the loader found that is no error, such as keys that a language lacks.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.source.warnings
    }

    /// The characters that firmware is to have glyphs for, beyond those of the layout's texts.
    pub fn characters(&self) -> &[RangeInclusive<char>] {
        &self.source.characters
    }

    /// Every file that it was loaded from.
    pub fn files(&self) -> &[PathBuf] {
        &self.source.files
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (&self.state, &self.screens, &self.start) == (&other.state, &other.screens, &other.start)
            && (&self.theme, &self.source.themes) == (&other.theme, &other.source.themes)
            && (&self.language, &self.translations) == (&other.language, &other.translations)
            && (&self.inputs, &self.source.assets) == (&other.inputs, &other.source.assets)
            && self.source.fallback_fonts == other.source.fallback_fonts
            && (&self.global, &self.keyboards) == (&other.global, &other.keyboards)
            && self.persistent == other.persistent
            && self.widgets == other.widgets
            && self.source.characters == other.source.characters
            && self.source.state_types == other.source.state_types
            && self.source.event_types == other.source.event_types
            && key_inputs(self) == key_inputs(other)
    }
}

fn key_inputs(document: &Document) -> Option<Vec<KeyInput>> {
    Some(document.keys()?.iter().map(|(input, _)| *input).collect())
}

impl PartialEq for Asset {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.bytes == other.bytes
    }
}
