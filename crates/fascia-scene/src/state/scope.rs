//! What the names in an expression stand for, at one object.

use fascia_portable::Arc;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use fascia_doc::{
    Document, Look, Node, Prop, Scope, StatePath, StateRead, Template, Value, ValueError,
};
use fascia_panel::Metrics;

use super::{StateStore, Topic};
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
    /// The name `panel`. Firmware makes it each time that it is read.
    pub panel: Option<Value>,
    pub state: StateStore,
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
pub(crate) struct RowBinding {
    pub index: usize,
    /// Its index in the list that the `For` filters or sorts.
    pub source: usize,
    pub item: RowItem,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum RowItem {
    /// An item of this list in the state. Its readers watch just the fields that they read.
    Of(Arc<StatePath>),
    /// An item of a list that an expression made.
    Computed(Value),
}

/// The scope of one object: the rows around it, the state, then the built-in names.
#[derive(Clone, Copy)]
pub(crate) struct ObjectScope<'a> {
    pub environment: &'a Environment,
    pub objects: &'a Objects,
    /// The nearest row around it.
    pub row: Option<ObjectKey>,
    /// A row that is no object yet, with its `For`, whose key is being worked out.
    pub trial: Option<(&'a Object, &'a RowBinding)>,
}

impl RowBinding {
    /// A row whose item has left its list. It can still be read, and has no place to write to.
    pub fn detached(item: Value) -> Self {
        Self {
            index: NOWHERE,
            source: NOWHERE,
            item: RowItem::Computed(item),
        }
    }

    /// The place of its item, if that is in the state.
    fn place(&self) -> Option<StatePath> {
        match &self.item {
            RowItem::Of(list) => Some(StatePath::clone(list).join(self.source.to_string())),
            RowItem::Computed(_) => None,
        }
    }

    pub fn value(&self, state: &StateStore) -> Option<Value> {
        match &self.item {
            RowItem::Of(list) => state.get(list).ok()?.as_list()?.get(self.source).cloned(),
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
            "panel" => self.panel.clone().or_else(|| Some(self.target.describe())),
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

impl<'a> ObjectScope<'a> {
    /// The scope of an object.
    pub fn at(environment: &'a Environment, objects: &'a Objects, key: ObjectKey) -> Self {
        Self {
            environment,
            objects,
            row: objects[key].scope,
            trial: None,
        }
    }

    /// Adds to `topics` what a reader of `template` must watch.
    pub fn watch(&self, template: &Template, topics: &mut Vec<Topic>) {
        template.visit_reads(&mut |read: StateRead| {
            if let Some(mut topic) = self.watch_name(read.name(), topics) {
                read.visit_steps(&mut |step| topic = topic.index(step));
                add(topics, topic);
            }
        });
    }

    /// The same for a reader of `path`.
    pub fn watch_path(&self, path: &StatePath, topics: &mut Vec<Topic>) {
        if let Some(topic) = self.watch_name(path.name(), topics) {
            add(topics, topic.beneath(path.steps()));
        }
    }

    /// Watches a row's name, and returns the topic of the place in the state that a name means.
    fn watch_name(&self, name: &str, topics: &mut Vec<Topic>) -> Option<Topic> {
        let Some((object, row, is_item)) = self.local(name) else {
            return Some(Topic::named(name));
        };
        add(topics, Topic::of_row(object.identity, name));
        match &row.item {
            RowItem::Of(list) if is_item => Some(Topic::of(list).item(row.source)),
            _ => None,
        }
    }

    /// The place in the state that `path` means, unless it starts at a computed item or an index.
    pub fn locate(&self, path: StatePath) -> Result<StatePath, StatePath> {
        let Some((_, row, is_item)) = self.local(path.name()) else {
            return Ok(path);
        };
        match row.place().filter(|_| is_item) {
            Some(place) => Ok(path.steps().iter().fold(place, StatePath::join)),
            None => Err(path),
        }
    }

    /// The place that `path` names for writing.
    pub fn place(&self, path: StatePath) -> Result<StatePath, ValueError> {
        if linked(Feature::For) && path.steps().iter().any(|step| step.parse() == Ok(NOWHERE)) {
            return Err(ValueError::new(
                "this row's item has left its list, so it cannot be changed",
            ));
        }
        self.locate(path).map_err(|path| {
            ValueError::new(format!(
                "`{path}` is not part of the state, so it cannot be changed"
            ))
            .with_help("let the `For` run over a list of the state itself")
        })
    }

    /// The row that defines `name`, and whether that is its item rather than its index.
    #[inline(always)]
    fn local(&self, name: &str) -> Option<(&'a Object, &'a RowBinding, bool)> {
        if linked(Feature::For) {
            self.search_rows(name)
        } else {
            None
        }
    }

    fn search_rows(&self, name: &str) -> Option<(&'a Object, &'a RowBinding, bool)> {
        let (mut trial, mut next) = (self.trial, self.row);
        loop {
            let (object, row) = trial.take().or_else(|| {
                let object = &*self.objects[next?];
                next = object.parent.and_then(|parent| self.objects[parent].scope);
                Some((object, object.row.as_deref()?))
            })?;
            let (item, index) = object.node.loop_names();
            if name == item || name.strip_suffix(Node::SOURCE_MARK).unwrap_or(name) == index {
                return Some((object, row, name == item));
            }
        }
    }
}

impl Scope for ObjectScope<'_> {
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
                RowItem::Of(_) => state.example(&row.place()?).cloned(),
                RowItem::Computed(_) => {
                    // No loop's name hides another, so its list reads the same from in here.
                    let list = object.node.get(Prop::Each)?.value.example(self)?;
                    list.example_of(&row.source.to_string()).cloned()
                }
            },
            None if state.values().contains_key(name) => {
                let mut example = state.example(&StatePath::of(name))?.clone();
                let figures = self.environment.document.figures().iter();
                for place in figures.filter(|place| linked(Feature::Input) && place.name() == name)
                {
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

/// An expression often reads a place twice. The few repeats that this misses do no harm.
fn add(topics: &mut Vec<Topic>, topic: Topic) {
    if !topics[topics.len().saturating_sub(8)..].contains(&topic) {
        topics.push(topic);
    }
}
