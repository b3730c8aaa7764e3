//! The rows of a `For`. In a long or scrolling `List`, only those near the view are made.
//!
//! `LoopItems` is the list that a `For` runs over, and `resolve_loop` picks the rows to make of it. After
//! a layout, `fill_views` makes more where they did not fill the view.

use core::ops::Range;

use fascia_doc::{Diagnostic, Kind, Node, Prop, Selection, StatePath, Value, ValueError, limits};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, HashMap, linked};

use super::source::{Fetched, RowSource};
use super::structure::WantedChild;
use super::{Object, ObjectKey, ObjectRole};
use crate::Scene;
use crate::identity::{mix, mix_value};
use crate::layout::{BuiltRows, Paging};
use crate::state::{ObjectScope, RowBinding, RowItem, Topic};
use crate::widgets::PropertyReader;

/// A list with pages makes all of up to so many rows, which makes its count of pages exact.
const MOST_PAGED: usize = 1000;
/// No more rows are made than fill the screen if each is this tall, as the smallest font is.
const LEAST_ROW_HEIGHT: usize = 6;
/// So many rows are made at first. More follow until they overfill the view.
const FIRST_ROWS: usize = 6;
/// So many rows are made on either side of those in view, for the focus to move to.
const SPARE_ROWS: usize = 2;

/// The items that a `For` runs over.
pub(super) struct LoopItems {
    items: Items,
    /// What they depend on.
    topics: Vec<Topic>,
    /// How many rows are made from the first in view on.
    length: usize,
}

enum Items {
    /// So many at a place in the state.
    Whole(Arc<StatePath>, usize),
    /// Those at these indices of a list in the state.
    Picked(Arc<StatePath>, Vec<usize>),
    Computed(Selection),
    /// So many from the scene's source with this index.
    Provided {
        source: usize,
        count: usize,
        fetched: Fetched,
    },
}

impl Scene {
    /// What a `For` read, and its rows. With `loop_items`, its list is known not to have changed.
    #[inline(never)]
    pub(super) fn resolve_loop(
        &mut self,
        key: ObjectKey,
        loop_items: Option<LoopItems>,
    ) -> (Vec<Topic>, Vec<WantedChild>) {
        let paging = self.paging_of(key);
        let length = self
            .graph
            .virtual_loops
            .get(&key)
            .map_or(FIRST_ROWS, |old| old.length);
        let object = &self.graph.objects[key];
        let names = ObjectScope::at(&self.environment, &self.graph.objects, key);
        let mut reader = PropertyReader::new(&object.node, names, &mut self.problems);
        let mut loop_items =
            loop_items.unwrap_or_else(|| LoopItems::read(&mut reader, &self.sources, length));
        let total = loop_items.count();
        let is_provided = matches!(loop_items.items, Items::Provided { .. });
        let paging = paging
            .filter(|paging| is_provided || may_leave_out(&object.node, total, paging.scrolls));
        let range = match paging {
            Some(paging) => {
                let length = loop_items.length;
                let first = paging.first.min(total.saturating_sub(length));
                first.saturating_sub(SPARE_ROWS)..total.min(first + length)
            }
            // One row too many shows that the limit is passed.
            None => 0..total.min(object.children.len() + self.graph.room() + 1),
        };
        if let Items::Provided {
            source, fetched, ..
        } = &mut loop_items.items
            && let Err(error) = fetched.cover(range.clone(), &mut self.sources[*source])
        {
            reader.report(Prop::Each, error);
        }
        reader.topics.clone_from(&loop_items.topics);
        let want = |row| WantedChild {
            row: Some(row),
            ..WantedChild::inside(object, ObjectRole::Row)
        };
        let wanted = loop_items
            .rows(range.clone(), &mut reader, object)
            .into_iter()
            .map(want)
            .collect();
        let topics = reader.topics;
        if let Some(list) = object.parent.filter(|&list| {
            linked(Feature::List) && self.graph.objects[list].node.kind == Kind::List
        }) {
            let built_rows = paging.map(|_| BuiltRows {
                start: range.start,
                total,
            });
            self.graph.boxes.set_built_rows(list, built_rows);
        }
        match paging {
            Some(_) => self.graph.virtual_loops.insert(key, loop_items),
            None => self.graph.virtual_loops.remove(&key),
        };
        (topics, wanted)
    }

    /// Makes the rows that a list has come to, without working its items out again.
    pub(super) fn follow_view(&mut self, list: ObjectKey) {
        let [key] = self.graph.objects[list].children[..] else {
            return;
        };
        let object = &self.graph.objects[key];
        if object.role != ObjectRole::For || self.graph.stale.contains(object.depth.into(), key) {
            return;
        }
        match self.graph.virtual_loops.remove(&key) {
            Some(loop_items) => {
                let (topics, wanted) = self.resolve_loop(key, Some(loop_items));
                self.graph.watch(key, &topics);
                self.reconcile(key, wanted);
            }
            None if self.paging_of(key).is_some_and(|paging| paging.scrolls) => {
                self.graph.invalidate(key)
            }
            None => {}
        }
    }

    /// Makes more rows for each list whose view the last layout did not overfill, and tells
    /// whether there was one.
    pub(super) fn fill_views(&mut self) -> bool {
        let most = usize::from(self.environment.target.height) / LEAST_ROW_HEIGHT + 1;
        let mut short = Vec::new();
        for (&key, loop_items) in self.graph.virtual_loops.iter_mut() {
            let list = self.graph.objects[key].parent;
            let Some((list, placed)) =
                list.and_then(|list| Some((list, self.graph.boxes.placed(list)?)))
            else {
                continue;
            };
            let needed = placed.view().capacity + SPARE_ROWS;
            if loop_items.length < needed.min(most).min(loop_items.count()) {
                loop_items.length = needed.max(loop_items.length * 5 / 4).min(most);
                short.push(list);
            }
        }
        for &list in &short {
            self.follow_view(list);
        }
        !short.is_empty() && self.graph.is_stale()
    }

    /// How the list round a `For` shows its rows, if each pass of the `For` is one of them.
    fn paging_of(&self, key: ObjectKey) -> Option<Paging> {
        let object = &self.graph.objects[key];
        let list = object.parent?;
        let is_alone = self.graph.objects[list].node.children.len() == 1;
        let is_one_box = matches!(&object.node.children[..], [only] if ObjectRole::of(only.kind) == ObjectRole::Box);
        self.graph
            .boxes
            .layout(list)?
            .paging()
            .filter(|_| is_alone && is_one_box)
    }
}

impl LoopItems {
    fn read(reader: &mut PropertyReader, sources: &[RowSource], length: usize) -> Self {
        let nothing = Items::Computed(Selection {
            list: Value::Null,
            indices: None,
        });
        Self {
            items: Self::items(reader, sources).unwrap_or(nothing),
            length,
            topics: core::mem::take(&mut reader.topics),
        }
    }

    fn items(reader: &mut PropertyReader, sources: &[RowSource]) -> Option<Items> {
        let (each, names) = (reader.node.get(Prop::Each)?, reader.names);
        let place = each
            .value
            .selected_path()
            .and_then(|path| names.locate(path).ok());
        let place = place
            .filter(|place| names.environment.state.get(place).is_ok())
            .map(Arc::new);
        reader.watch(&each);
        if let Some(source) = sources
            .iter()
            .position(|source| Some(&source.place) == place.as_deref())
        {
            if each.value.as_read().is_none() {
                let error = ValueError::new(
                    "these rows come from the program, so the layout cannot filter, sort or slice them",
                );
                reader.report(Prop::Each, error.with_help("do that in the program"));
            }
            let count = sources[source].count;
            return Some(Items::Provided {
                source,
                count,
                fetched: Fetched::default(),
            });
        }
        let selection = reader
            .problems
            .accept(each.value.select(&names), &each.span)?;
        Some(match (place, selection) {
            (
                Some(place),
                Selection {
                    indices: Some(indices),
                    ..
                },
            ) => Items::Picked(place, indices),
            (Some(place), whole) => {
                // Of the list itself only the length matters; each row watches its own fields.
                reader.topics.retain(|topic| *topic != Topic::of(&place));
                reader.topics.push(Topic::of(&place).shape());
                Items::Whole(place, whole.count())
            }
            (None, selection) => Items::Computed(selection),
        })
    }

    fn count(&self) -> usize {
        match &self.items {
            Items::Whole(_, count) | Items::Provided { count, .. } => *count,
            Items::Picked(_, indices) => indices.len(),
            Items::Computed(selection) => selection.count(),
        }
    }

    fn row(&self, index: usize) -> Option<Box<RowBinding>> {
        let at = |list: &Arc<StatePath>, source: usize| (source, RowItem::Of(list.clone()));
        let (source, item) = match &self.items {
            Items::Whole(place, _) => at(place, index),
            Items::Provided { fetched, .. } => {
                (index, RowItem::Computed(fetched.get(index)?.clone()))
            }
            Items::Picked(place, indices) => at(place, *indices.get(index)?),
            Items::Computed(selection) => {
                let (source, item) = selection.get(index)?;
                (source, RowItem::Computed(item.clone()))
            }
        };
        Some(Box::new(RowBinding {
            index,
            source,
            item,
        }))
    }

    /// Some of the passes, each with the hash of its key.
    fn rows<'a>(
        &self,
        range: Range<usize>,
        reader: &mut PropertyReader<'a>,
        object: &'a Object,
    ) -> Vec<(u64, Box<RowBinding>)> {
        let names = reader.names;
        let key = reader.node.get(Prop::Key);
        let rearranges = (reader.node.get(Prop::Each)).is_some_and(|each| each.value.rearranges());
        let mut uses: HashMap<u64, u32> = HashMap::default();
        let keyed = range.filter_map(|index| self.row(index)).map(|row| {
            let Some(key) = &key else {
                // A finger must stay with its item when the order changes.
                return (if rearranges { row.source } else { row.index } as u64, row);
            };
            let names = ObjectScope {
                trial: Some((object, &row)),
                ..names
            };
            names.watch(&key.value, &mut reader.topics);
            let value = key.value.evaluate(&names);
            let value = reader.problems.accept(value, &key.span).unwrap_or_default();
            let hash = mix_value(0, &value);
            let earlier = uses
                .entry(hash)
                .and_modify(|count| *count += 1)
                .or_default();
            if *earlier == 1 {
                reader.problems.add(duplicate(&value, key));
            }
            (mix(hash, *earlier), row)
        });
        keyed.collect()
    }
}

/// Whether a list can do without those of the `total` rows of this `For` that are out of view.
fn may_leave_out(repeater: &Node, total: usize, scrolls: bool) -> bool {
    let (mut inner, mut waiting) = (Vec::new(), Vec::from_iter(&repeater.children));
    while let Some(node) = waiting.pop() {
        inner.push(&**node);
        waiting.extend(&node.children);
    }
    let runs = |node: &Node| {
        matches!(
            node.kind,
            Kind::After | Kind::Every | Kind::Idle | Kind::Watch
        )
    };
    // Pages are counted by the rows in view, which holds only for rows of one height.
    let varies = |node: &Node| {
        matches!(node.kind, Kind::If | Kind::For)
            || node.properties.has(Prop::Wrap)
            || [
                Prop::Visible,
                Prop::Height,
                Prop::MinHeight,
                Prop::Size,
                Prop::Padding,
                Prop::Margin,
            ]
            .into_iter()
            .any(|prop| node.is_computed(prop))
    };
    let are_alike = || scrolls || total > MOST_PAGED && !inner.iter().copied().any(varies);
    total.saturating_mul(inner.len()) >= limits::NODES
        || are_alike() && !inner.iter().copied().any(runs)
}

fn duplicate(value: &Value, key: &fascia_doc::Property) -> Diagnostic {
    let message = format!(
        "duplicate key: {} is the key of more than one item of the list",
        value.describe()
    );
    let help = "give each item a key of its own; until then these are told apart by their order";
    Diagnostic::error(&key.span, message).with_help(help)
}
