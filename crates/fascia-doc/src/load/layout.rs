//! `Ui(...)`: its includes, its state and its sections.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::node::Expander;
use super::report::Reporter;
use super::{Loader, Root, inline_source};
use crate::syntax::{Syntax, SyntaxEntry};
use crate::{Pin, Span, StatePath, Value, WiredInput, expr, files};

pub(super) const FIELDS: &[&str] = &[
    "screens",
    "state",
    "start",
    "theme",
    "themes",
    "language",
    "translations",
    "include",
    "components",
    "inputs",
    "global",
    "keys",
    "keyboards",
    "persist",
    "assets",
    "fallback_fonts",
    "widgets",
    "types",
    "events",
    "characters",
    "format",
];

/// The `Ui(...)` of every file: the roots in order, then what they include.
#[derive(Default)]
struct Parts {
    roots: Vec<Syntax>,
    included: Vec<Syntax>,
    seen: HashSet<PathBuf>,
    /// A file is there but cannot be understood, so checking the others would only mislead.
    is_broken: bool,
}

impl Parts {
    /// The value of `field` in each file that has it.
    fn all(&self, field: &str) -> impl Iterator<Item = &Syntax> {
        self.roots
            .iter()
            .chain(&self.included)
            .filter_map(move |part| part.call()?.field(field))
    }

    /// The value of a field that a layout has once.
    fn one(&self, field: &str) -> Option<&Syntax> {
        self.roots
            .iter()
            .rev()
            .chain(&self.included)
            .find_map(|part| part.call()?.field(field))
    }
}

impl Loader<'_> {
    pub(super) fn layout(&mut self, roots: Vec<Root>) {
        let mut parts = Parts::default();
        for root in roots {
            let found = match root {
                Root::File(path, span) => self.read_part(&path, &span, &mut parts),
                Root::Text(text, span) => self
                    .parse(&inline_source(&text, span.file()))
                    .and_then(|part| self.part(part, &mut parts)),
                Root::Built(part) => self.part(part, &mut parts),
            };
            parts.is_broken |= found.is_none();
            parts.roots.extend(found);
        }
        if parts.is_broken {
            return;
        }
        let state = self.section(&parts, "state", "state name");
        self.state(&state);
        if let [section] = Vec::from_iter(parts.all("state"))[..] {
            self.document.source.state_section = Some(section.span.clone());
        }
        let inputs = self.section(&parts, "inputs", "input");
        self.inputs(&inputs);
        let types = self.section(&parts, "types", "type of the state name");
        self.state_types(&types);
        let events = self.section(&parts, "events", "event");
        self.event_types(&events);
        let widgets = self.section(&parts, "widgets", "widget");
        self.widgets(&widgets);
        for characters in parts.all("characters") {
            self.characters(characters);
        }
        let keys = self.section(&parts, "keys", "key");
        self.document.keys = parts.one("keys").map(|_| self.keys(&keys));
        let keyboards = self.section(&parts, "keyboards", "keyboard");
        self.keyboards(&keyboards);
        for place in parts
            .all("persist")
            .flat_map(|list| Reporter::items(Some(list)))
        {
            let place = self.persistent(place);
            self.document.persistent.extend(place);
        }
        let themes = self.section(&parts, "themes", "theme");
        self.themes(&themes, parts.one("theme"));
        let translations = self.section(&parts, "translations", "language");
        self.translations(&translations, parts.one("language"));
        for asset in parts
            .all("assets")
            .flat_map(|assets| Reporter::items(Some(assets)))
        {
            if let Some(name) = self.report.text(asset) {
                self.read_asset(name, &asset.span);
            }
        }
        for font in parts
            .all("fallback_fonts")
            .flat_map(|fonts| Reporter::items(Some(fonts)))
        {
            if let Some(name) = self.report.text(font) {
                self.read_asset(name, &font.span);
                let path = files::resolve(font.span.folder(), name);
                self.document.source.fallback_fonts.push(path);
            }
        }
        let screens = self.section(&parts, "screens", "screen");
        self.screens = screens
            .iter()
            .map(|screen| screen.key.to_string())
            .collect();
        self.start(&parts);
        let components = self.section(&parts, "components", "component");
        let global = Vec::from_iter(parts.all("global"));
        Expander::new(self, &components).screens(&screens, &global);
    }

    fn read_part(&mut self, path: &Path, span: &Span, parts: &mut Parts) -> Option<Syntax> {
        let normal = files::normalize(path);
        self.inside(&normal, span, "includes", |loader| {
            // Two files may include the same one.
            if !parts.seen.insert(normal.clone()) {
                return None;
            }
            let before = loader.bytes_read;
            let part = loader
                .read_syntax(path, span)
                .and_then(|part| loader.part(part, parts));
            parts.is_broken |= part.is_none() && loader.bytes_read > before;
            part
        })
    }

    fn part(&mut self, part: Syntax, parts: &mut Parts) -> Option<Syntax> {
        if !self.report.accepts_format(&part) {
            return None;
        }
        let call = self.report.record(&part, "Ui", FIELDS)?;
        for include in Reporter::items(call.field("include")) {
            if let Some(name) = self.report.text(include) {
                let place = parts.included.len();
                let found = self.read_part(
                    &files::resolve(include.span.folder(), name),
                    &include.span,
                    parts,
                );
                parts.included.splice(place..place, found);
            }
        }
        Some(part)
    }

    /// The entries of the map `field` in all files, whose keys are each a `what`.
    fn section<'a>(
        &mut self,
        parts: &'a Parts,
        field: &'a str,
        what: &str,
    ) -> Vec<&'a SyntaxEntry> {
        let entries: Vec<_> = parts
            .all(field)
            .flat_map(|map| self.report.entries(Some(map), what))
            .collect();
        self.report.distinct(entries, what)
    }

    /// Whether an expression could read `name`.
    pub(super) fn check_name(&mut self, name: &str, span: &Span) -> Option<()> {
        if !name.is_empty() && expr::is_name(name) {
            return Some(());
        }
        let message = format!(
            "`{}` cannot be a name in an expression",
            crate::suggest::shorten(name)
        );
        self.report.error(
            span,
            message,
            "use letters, digits and `_`, and do not start with a digit",
        )
    }

    fn state(&mut self, entries: &[&SyntaxEntry]) {
        for entry in entries {
            self.check_name(&entry.key, &entry.span);
            let value = self.report.data(&entry.value);
            self.document.state.insert(entry.key.to_string(), value);
        }
    }

    fn inputs(&mut self, entries: &[&SyntaxEntry]) {
        for entry in entries {
            self.check_name(&entry.key, &entry.span);
            let pin = self.pin(&entry.value);
            let default = if let Some(Pin::Digital(_)) = pin {
                Value::Bool(false)
            } else {
                Value::Int(0)
            };
            let name = entry.key.to_string();
            self.document.state.entry(name.clone()).or_insert(default);
            self.document.inputs.extend(pin.map(|pin| WiredInput {
                name,
                pin,
                span: entry.value.span.clone(),
            }));
        }
    }

    fn pin(&mut self, syntax: &Syntax) -> Option<Pin> {
        let call = syntax.call().or_else(|| {
            self.report
                .fail(syntax.is_not("`Analog(channel)` or `Digital(pin)`"))
        })?;
        let (make, name): (fn(u8) -> Pin, _) = match &*call.name {
            "Analog" => (Pin::Analog, "channel"),
            "Digital" => (Pin::Digital, "pin"),
            other => {
                return self
                    .report
                    .unknown(&syntax.span, "input", other, ["Analog", "Digital"]);
            }
        };
        let number = self.report.arguments(call, &syntax.span, &[name], 1)?[0]?;
        Some(make(self.report.whole(number, u8::MAX.into())? as u8))
    }

    /// A place in the state, or else `theme` or `language`.
    fn persistent(&mut self, syntax: &Syntax) -> Option<StatePath> {
        let (text, span) = (self.report.text(syntax)?, &syntax.span);
        let place = self.report.check(span, StatePath::parse(text))?;
        match self.document.state.get(place.name()) {
            Some(default) => self.report.check(span, place.get(default)).map(|_| place),
            None if matches!(text, "theme" | "language") => Some(place),
            None => {
                self.report
                    .unknown(span, "state name", place.name(), self.document.state.keys())
            }
        }
    }

    fn start(&mut self, parts: &Parts) -> Option<()> {
        let start = match (parts.one("start"), self.screens.first()) {
            (Some(start), Some(_)) => {
                let name = self.report.text(start)?;
                if !self.screens.contains(name) {
                    return self
                        .report
                        .unknown(&start.span, "screen", name, &self.screens);
                }
                name
            }
            (None, Some(first)) => first,
            (_, None) if self.report.has_errors() => return None,
            (_, None) => {
                let help = "add one, as in `screens: {\"home\": Text(text: \"Hello\")}`";
                return self.report.error(
                    &parts.roots.first()?.span,
                    "the layout has no screen",
                    help,
                );
            }
        };
        self.document.start = start.into();
        Some(())
    }
}
