//! What a program sees of a layout: the names that it can use, with the types of their values.

mod infer;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use self::infer::Inference;
use crate::{DataType, Diagnostic, Document, Prop, Value};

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
        let only = |a: &str, b: &str, verb: &str| {
            let others = BTreeSet::from_iter(b.lines());
            let lines = a.lines().filter(|line| !others.contains(line));
            Vec::from_iter(lines.take(3).map(|line| format!("{verb} {line}")))
        };
        let changes = [only(built, &own, "loses"), only(&own, built, "gains")].concat();
        let Some((_, root)) = self.screens().next().filter(|_| !changes.is_empty()) else {
            return Ok(());
        };
        let message = format!(
            "the program needs a rebuild, as the layout {}",
            changes.join(", ")
        );
        Err(Diagnostic::error(&root.span, message)
            .with_help("build and start the program again; until then the old screen stays"))
    }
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
