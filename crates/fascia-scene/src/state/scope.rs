//! What the names in an expression stand for, at one object.

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_doc::{Document, Look, Node, Prop, Scope, StatePath, Template, Value, ValueError};
use fascia_panel::Metrics;

use super::{State, Topic};
use crate::Target;
use crate::graph::{Object, ObjectKey, Objects};

/// The index of a row whose item has left its list.
const NOWHERE: usize = i32::MAX as usize;

/// All that every object can read.
pub(crate) struct Environment {
    pub document: Arc<Document>,
    pub target: Target,
    /// The target's metrics, for labels to share.
    pub metrics: Arc<Metrics>,
    pub panel: Value,
    pub state: State,
    pub screen: String,
    pub theme: String,
    pub language: String,
    pub look: Look,
    /// The date and time, and by how many seconds that is ahead of UTC.
    pub now: i64,
    pub utc_offset: i32,
}

/// One pass of a `For`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    pub index: usize,
    /// Its index in the list that the `For` filters or sorts.
    pub source: usize,
    pub item: RowItem,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum RowItem {
    /// An item of a list in the state. Its readers watch just the fields that they read.
    At(StatePath),
    /// An item of a list that an expression made.
    Computed(Value),
}

/// The scope of one object: the rows around it, the state, then the built-in names.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub environment: &'a Environment,
    pub objects: &'a Objects,
    /// The nearest row around it.
    pub row: Option<ObjectKey>,
    /// A row that is no object yet, with its `For`, whose key is being worked out.
    pub trial: Option<(&'a Object, &'a Row)>,
}

impl Row {
    /// A row whose item has left its list. It can still be read, and has no place to write to.
    pub fn detached(item: Value) -> Self {
        Self {
            index: NOWHERE,
            source: NOWHERE,
            item: RowItem::Computed(item),
        }
    }

    pub fn value(&self, state: &State) -> Option<Value> {
        match &self.item {
            RowItem::At(place) => state.get(place).ok().cloned(),
            RowItem::Computed(value) => Some(value.clone()),
        }
    }
}

impl Environment {
    /// Works the theme out anew. Its conditions see the built-in names, whatever the state holds.
    pub fn refresh_look(&mut self) {
        self.look = self.document.look(&self.theme, self).unwrap_or_default();
    }
}

impl Scope for Environment {
    fn get(&self, name: &str) -> Option<Value> {
        match name {
            "panel" => Some(self.panel.clone()),
            "screen" => Some(self.screen.as_str().into()),
            "theme" => Some(self.theme.as_str().into()),
            "language" => Some(self.language.as_str().into()),
            "now" => Some(self.now.into()),
            "utc_offset" => Some(self.utc_offset.into()),
            _ => None,
        }
    }

    fn language(&self) -> &str {
        &self.language
    }

    fn translation(&self, key: &str) -> Option<Template> {
        Some(self.document.translation(&self.language, key)?.text.clone())
    }
}

impl<'a> Names<'a> {
    /// The scope of an object.
    pub fn at(environment: &'a Environment, objects: &'a Objects, key: ObjectKey) -> Self {
        Self {
            environment,
            objects,
            row: objects[key].scope,
            trial: None,
        }
    }

    /// Adds to `topics` what a reader of `path` must watch.
    pub fn watch(&self, path: &StatePath, topics: &mut Vec<Topic>) {
        let Some((object, row, is_item)) = self.local(path.name()) else {
            topics.push(Topic::of(path));
            return;
        };
        topics.push(Topic::of_row(object.identity, path.name()));
        if let (RowItem::At(place), true) = (&row.item, is_item) {
            topics.push(Topic::of(place).beneath(path.steps()));
        }
    }

    /// The place in the state that `path` means, unless it starts at a computed item or an index.
    pub fn locate(&self, path: &StatePath) -> Option<StatePath> {
        match self.local(path.name()) {
            None => Some(path.clone()),
            Some((
                _,
                Row {
                    item: RowItem::At(place),
                    ..
                },
                true,
            )) => Some(path.steps().iter().fold(place.clone(), StatePath::join)),
            Some(_) => None,
        }
    }

    /// The place that `text` names for writing.
    pub fn place(&self, text: &str) -> Result<StatePath, ValueError> {
        let path = StatePath::parse(text)?;
        if path.steps().contains(&NOWHERE.to_string()) {
            return Err(ValueError::new(
                "this row's item has left its list, so it cannot be changed",
            ));
        }
        self.locate(&path).ok_or_else(|| {
            ValueError::new(format!(
                "`{text}` is not part of the state, so it cannot be changed"
            ))
            .with_help("let the `For` run over a list of the state itself")
        })
    }

    /// The row that defines `name`, and whether that is its item rather than its index.
    fn local(&self, name: &str) -> Option<(&'a Object, &'a Row, bool)> {
        let objects = self.objects;
        let around = core::iter::successors(self.row, |&key| objects[objects[key].parent?].scope);
        let rows = around.filter_map(|key| Some((&objects[key], objects[key].row.as_ref()?)));
        self.trial
            .into_iter()
            .chain(rows)
            .find_map(|(object, row)| {
                let (item, index) = object.node.loop_names();
                (name == item || name.trim_end_matches(Node::SOURCE_MARK) == index).then_some((
                    object,
                    row,
                    name == item,
                ))
            })
    }
}

impl Scope for Names<'_> {
    fn get(&self, name: &str) -> Option<Value> {
        let state = &self.environment.state;
        match self.local(name) {
            Some((_, row, false)) if name.ends_with(Node::SOURCE_MARK) => Some(row.source.into()),
            Some((_, row, false)) => Some(Value::Int(row.index as i64)),
            Some((_, row, true)) => row.value(state),
            None => state
                .values()
                .get(name)
                .cloned()
                .or_else(|| self.environment.get(name)),
        }
    }

    fn example(&self, name: &str) -> Option<Value> {
        let state = &self.environment.state;
        match self.local(name) {
            Some((object, row, true)) => match &row.item {
                RowItem::At(place) => state.example(place).cloned(),
                RowItem::Computed(_) => {
                    // No loop's name hides another, so its list reads the same from in here.
                    let list = object.node.get(Prop::Each)?.value.example(self)?;
                    list.example_of(&row.source.to_string()).cloned()
                }
            },
            None if state.values().contains_key(name) => {
                let mut example = state.example(&StatePath::of(name))?.clone();
                let figures = self.environment.document.figures().iter();
                for place in figures.filter(|place| place.name() == name) {
                    let typed = state.get(place).ok().and_then(Value::as_str);
                    if let Some(number) = typed.and_then(Value::parse_number) {
                        // A default that lacks the place tells nothing of it.
                        let _ = place.set(&mut example, number);
                    }
                }
                Some(example)
            }
            _ => self.get(name),
        }
    }

    fn translation(&self, key: &str) -> Option<Template> {
        self.environment.translation(key)
    }

    fn language(&self) -> &str {
        &self.environment.language
    }
}
