//! What a program sees of a layout: the names that it can use, with the types of their values.

mod infer;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use self::infer::Inference;
use crate::{ActionKind, DataType, Diagnostic, Document, Prop, Span, Template, Value};

/// The names of a layout. Each list is sorted, so moving things about changes nothing here.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LayoutInterface {
    /// The state names with their types.
    pub state: BTreeMap<String, DataType>,
    /// What `Emit` sends, with the type of the value if it has one.
    pub events: BTreeMap<String, Option<DataType>>,
    /// The screens.
    pub screens: BTreeSet<String>,
    /// The themes.
    pub themes: BTreeSet<String>,
    /// The languages.
    pub languages: BTreeSet<String>,
    /// The ids that are written out in full.
    pub ids: BTreeSet<String>,
}

impl Document {
    /// Its names. A type that it does not state comes from the default and from what its actions
    /// and controls store there.
    pub fn interface(&self) -> LayoutInterface {
        let Inference { state, events, .. } = Inference::of(self);
        let mut ids = BTreeSet::new();
        for id in self
            .all_nodes()
            .iter()
            .filter_map(|node| node.get(Prop::Id))
        {
            ids.extend(
                id.value
                    .expr()
                    .possible_literals()
                    .into_iter()
                    .map(Value::to_string),
            );
        }
        ids.remove("");
        LayoutInterface {
            state,
            events,
            screens: self.screens().map(|(name, _)| name.into()).collect(),
            themes: self.themes().map(String::from).collect(),
            languages: self.languages().map(String::from).collect(),
            ids,
        }
    }

    /// Fails unless its interface, as text, is the one that a program was `built` with.
    pub fn check_interface(&self, built: &str) -> Result<(), Diagnostic> {
        let own = self.interface().to_string();
        let (lost, gained) = (lines_only_in(built, &own), lines_only_in(&own, built));
        let losses = lost.iter().map(|line| format!("loses {line}"));
        let gains = gained.iter().map(|line| format!("gains {line}"));
        let changes = Vec::from_iter(losses.chain(gains));
        let Some((_, root)) = self.screens().next().filter(|_| !changes.is_empty()) else {
            return Ok(());
        };
        let message = format!(
            "the program needs a rebuild, as the layout {}",
            changes.join(", ")
        );
        let span = (gained.iter().chain(&lost)).find_map(|line| self.declaration(line));
        Err(
            Diagnostic::error(span.as_ref().unwrap_or(&root.span), message)
                .with_help("build and start the program again; until then the old screen stays"),
        )
    }

    /// Where the name in one `line` of an interface is declared, if that is known.
    fn declaration(&self, line: &str) -> Option<Span> {
        let is_about = |what: &str, name: &str| line.starts_with(&format!("the {what} {name:?}"));
        let names = |what: &str, template: &Template| {
            let expr = template.expr();
            let mut literals = expr.possible_literals().into_iter();
            literals.any(|name| is_about(what, &name.to_string()))
        };
        if let Some(input) = self.inputs.iter().find(|it| is_about("state", &it.name)) {
            return Some(input.span.clone());
        }
        if line.starts_with("the state ") {
            return self.source.state_section.clone();
        }
        if let Some((_, root)) = self.screens().find(|(name, _)| is_about("screen", name)) {
            return Some(root.span.clone());
        }
        self.all_nodes().into_iter().find_map(|node| {
            if let Some(id) = node.get(Prop::Id).filter(|id| names("id", &id.value)) {
                return Some(id.span.clone());
            }
            let emit = node.all_actions().into_iter().find(|action| {
                action.kind == ActionKind::Emit
                    && action.args.first().is_some_and(|name| names("event", name))
            });
            emit.map(|action| action.span)
        })
    }
}

/// The first few lines of `text` that `other` lacks.
fn lines_only_in<'a>(text: &'a str, other: &str) -> Vec<&'a str> {
    let others = BTreeSet::from_iter(other.lines());
    let lines = text.lines().filter(|line| !others.contains(line));
    lines.take(3).collect()
}

/// One line for each name.
impl fmt::Display for LayoutInterface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, kind) in &self.state {
            writeln!(f, "the state {name:?} of type {kind}")?;
        }
        for (name, kind) in &self.events {
            match kind {
                Some(kind) => writeln!(f, "the event {name:?} with {kind}")?,
                None => writeln!(f, "the event {name:?}")?,
            }
        }
        let sets = [
            ("screen", &self.screens),
            ("theme", &self.themes),
            ("language", &self.languages),
            ("id", &self.ids),
        ];
        for (what, names) in sets {
            for name in names {
                writeln!(f, "the {what} {name:?}")?;
            }
        }
        Ok(())
    }
}

/// As a layout writes it.
impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Maybe(inner) => write!(f, "Maybe({inner})"),
            Self::List(inner) => write!(f, "[{inner}]"),
            Self::Map(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, kind)| format!("{name:?}: {kind}"));
                write!(f, "{{{}}}", Vec::from_iter(fields).join(", "))
            }
            _ => write!(f, "{self:?}"),
        }
    }
}
