//! The rows of a `For`. In a long or scrolling `List`, only those near the view are made.

use core::ops::Range;

use fascia_doc::{Diagnostic, Kind, Node, Prop, Selection, StatePath, Value, limits};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

use super::structure::Wanted;
use super::{Object, ObjectKey, Role};
use crate::Scene;
use crate::identity::{mix, mix_value};
use crate::layout::{Excerpt, Paging};
use crate::state::{Names, Row, RowItem, Topic};
use crate::widgets::Reader;

/// A list with pages makes all of up to so many rows, which makes its count of pages exact.
const MOST_PAGED: usize = 1000;
/// Enough rows are made to fill the screen if each is this tall, as the smallest font is.
const LEAST_ROW_HEIGHT: usize = 6;
/// So many rows are made before the first in view, for the focus to move to.
const ROWS_BEFORE: usize = 2;

/// The items that a `For` runs over.
pub(super) struct Listing {
    items: Items,
    /// What they depend on.
    topics: Vec<Topic>,
}

enum Items {
    /// So many at a place in the state.
    Whole(StatePath, usize),
    /// Those at these indices of a list in the state.
    Picked(StatePath, Vec<usize>),
    Computed(Selection),
}

impl Scene {
    /// What a `For` read, and its rows. With a `listing`, its list is known not to have changed.
    pub(super) fn resolve_loop(
        &mut self,
        key: ObjectKey,
        listing: Option<Listing>,
    ) -> (Vec<Topic>, Vec<Wanted>) {
        let paging = self.paging_of(key);
        let object = &self.graph.objects[key];
        let names = Names::at(&self.environment, &self.graph.objects, key);
        let mut reader = Reader::new(&object.node, names, &mut self.problems);
        let listing = listing.unwrap_or_else(|| Listing::read(&mut reader));
        let total = listing.count();
        let paging = paging.filter(|paging| may_leave_out(&object.node, total, paging.scrolls));
        let range = match paging {
            Some(paging) => {
                let length = usize::from(self.environment.target.height) / LEAST_ROW_HEIGHT + 1;
                let first = paging.first.min(total.saturating_sub(length));
                first.saturating_sub(ROWS_BEFORE)..total.min(first + length)
            }
            // One row too many shows that the limit is passed.
            None => 0..total.min(object.children.len() + self.graph.room() + 1),
        };
        reader.topics.clone_from(&listing.topics);
        let want = |row| Wanted {
            entry: object.entry,
            role: Role::Row,
            row: Some(row),
        };
        let wanted = listing
            .rows(range.clone(), &mut reader, object)
            .into_iter()
            .map(want)
            .collect();
        let topics = reader.topics;
        if let Some(list) = object
            .parent
            .filter(|&list| self.graph.objects[list].node.kind == Kind::List)
        {
            let excerpt = paging.map(|_| Excerpt {
                start: range.start,
                total,
            });
            self.graph.boxes.set_excerpt(list, excerpt);
        }
        match paging {
            Some(_) => self.graph.listings.insert(key, listing),
            None => self.graph.listings.remove(&key),
        };
        (topics, wanted)
    }

    /// Makes the rows that a list has come to, without working its items out again.
    pub(super) fn follow_view(&mut self, list: ObjectKey) {
        let [key] = self.graph.objects[list].children[..] else {
            return;
        };
        let object = &self.graph.objects[key];
        if object.role != Role::For || self.graph.stale.contains(&(object.depth, key)) {
            return;
        }
        match self.graph.listings.remove(&key) {
            Some(listing) => {
                let (topics, wanted) = self.resolve_loop(key, Some(listing));
                self.graph.watch(key, topics);
                self.reconcile(key, wanted);
            }
            None if self.paging_of(key).is_some_and(|paging| paging.scrolls) => {
                self.graph.invalidate(key)
            }
            None => {}
        }
    }

    /// How the list round a `For` shows its rows, if each pass of the `For` is one of them.
    fn paging_of(&self, key: ObjectKey) -> Option<Paging> {
        let object = &self.graph.objects[key];
        let list = object.parent?;
        let is_alone = self.graph.objects[list].node.children.len() == 1;
        let is_one_box =
            matches!(&object.node.children[..], [only] if Role::of(only.kind) == Role::Box);
        self.graph
            .boxes
            .frame(list)?
            .paging
            .filter(|_| is_alone && is_one_box)
    }
}

impl Listing {
    fn read(reader: &mut Reader) -> Self {
        let items = Self::items(reader).unwrap_or(Items::Whole(StatePath::of(""), 0));
        Self {
            items,
            topics: core::mem::take(&mut reader.topics),
        }
    }

    fn items(reader: &mut Reader) -> Option<Items> {
        let (each, names) = (reader.node.get(Prop::Each)?, reader.names);
        let place = each
            .value
            .selected_path()
            .and_then(|path| names.locate(&path));
        let place = place.filter(|place| names.environment.state.get(place).is_ok());
        reader.watch(&*each);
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
            Items::Whole(_, count) => *count,
            Items::Picked(_, indices) => indices.len(),
            Items::Computed(selection) => selection.count(),
        }
    }

    fn row(&self, index: usize) -> Option<Row> {
        let at = |place: &StatePath, source: usize| {
            (source, RowItem::At(place.clone().join(source.to_string())))
        };
        let (source, item) = match &self.items {
            Items::Whole(place, _) => at(place, index),
            Items::Picked(place, indices) => at(place, *indices.get(index)?),
            Items::Computed(selection) => {
                let (source, item) = selection.get(index)?;
                (source, RowItem::Computed(item.clone()))
            }
        };
        Some(Row {
            index,
            source,
            item,
        })
    }

    /// Some of the passes, each with the hash of its key.
    fn rows<'a>(
        &self,
        range: Range<usize>,
        reader: &mut Reader<'a>,
        object: &'a Object,
    ) -> Vec<(u64, Row)> {
        let names = reader.names;
        let key = (reader.node.get(Prop::Key)).map(|key| (key.clone(), key.value.paths()));
        let rearranges = (reader.node.get(Prop::Each)).is_some_and(|each| each.value.rearranges());
        let mut uses: HashMap<u64, u32> = HashMap::default();
        let keyed = range.filter_map(|index| self.row(index)).map(|row| {
            let Some((key, paths)) = &key else {
                // A finger must stay with its item when the order changes.
                return (if rearranges { row.source } else { row.index } as u64, row);
            };
            let names = Names {
                trial: Some((object, &row)),
                ..names
            };
            paths
                .iter()
                .for_each(|path| names.watch(path, &mut reader.topics));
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
        let is_bound = |prop| {
            node.get(prop)
                .is_some_and(|own| own.value.constant().is_none())
        };
        matches!(node.kind, Kind::If | Kind::For)
            || node.get(Prop::Wrap).is_some()
            || [
                Prop::Visible,
                Prop::Height,
                Prop::MinHeight,
                Prop::Size,
                Prop::Padding,
                Prop::Margin,
            ]
            .into_iter()
            .any(is_bound)
    };
    let are_alike = || scrolls || total > MOST_PAGED && !inner.iter().copied().any(varies);
    total.saturating_mul(inner.len()) >= limits::NODES
        || are_alike() && !inner.iter().copied().any(runs)
}

fn duplicate(value: &Value, key: &fascia_doc::Property) -> Diagnostic {
    let message = format!(
        "duplicate key: more than one item of the list has the key {}",
        value.describe()
    );
    let help = "give each item a key of its own; until then these are told apart by their order";
    Diagnostic::error(&key.span, message).with_help(help)
}
