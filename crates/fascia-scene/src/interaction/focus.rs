//! The focus: which control has it, and how it moves.
//!
//! The places that it can be at are *stops*: each control, in the order of the layout, and each
//! list that has more rows than show and no control in it.

use core::time::Duration;

use fascia_doc::{Key, Kind, Value};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::is_pressable;
use super::repeat::AutoRepeat;
use crate::Scene;
use crate::graph::{ObjectKey, ObjectRole};
use crate::identity::mix;
use crate::widgets::{FocusState, Operation};

#[derive(Default)]
pub(crate) struct Focus {
    /// Whether the last input was a key. Without that, nothing has the focus.
    pub(super) is_in_use: bool,
    /// The identity of the object that has it, and its number among the stops.
    current: Option<(u64, usize)>,
    /// Set while it is being edited: the value that it had before, and the last that a key gave it.
    pub(super) editing: Option<[Value; 2]>,
    /// The key that is down, and when it repeats if it does.
    pub(super) held: Option<(Key, Option<AutoRepeat>)>,
    /// The screen, and the dialog in front of it, that `current` belongs to.
    scope: (u64, Option<u64>),
    /// Where it was in each screen and dialog that was left or covered.
    remembered: HashMap<(u64, Option<u64>), u64>,
    /// Whether the last change of screen was a step back.
    pub is_returning: bool,
}

impl Focus {
    pub fn of(&self, identity: u64) -> Option<FocusState> {
        self.current
            .filter(|(own, _)| linked(Feature::Keys) && *own == identity)?;
        Some(if self.editing.is_some() {
            FocusState::Editing
        } else {
            FocusState::Focused
        })
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    pub fn next_repeat(&self) -> Option<Duration> {
        Some(self.held?.1?.due)
    }
}

impl Scene {
    /// The `id` of the node that has the focus, which is empty if it has none.
    pub fn focused(&self) -> Option<&str> {
        let object = &self.graph.objects[self.focused_object()?];
        Some(object.id().unwrap_or_default())
    }

    pub(crate) fn focused_object(&self) -> Option<ObjectKey> {
        self.graph.find(self.focus.current?.0)
    }

    /// Hides the focus until a key is pressed again.
    pub(super) fn drop_focus(&mut self) {
        self.set_focus(None);
        *self.focus = Focus::default();
    }

    /// Moves the focus on where its control has gone, or a screen or a dialog has come or gone.
    pub(crate) fn keep_focus(&mut self) {
        if !self.focus.is_in_use || self.screen_changed || self.graph.is_stale() {
            return;
        }
        let modal = self
            .graph
            .modal
            .map(|scrim| self.graph.objects[scrim].identity);
        let scope = (mix(0, self.screen()), modal);
        let (old, current) = (
            core::mem::replace(&mut self.focus.scope, scope),
            self.focus.current,
        );
        if old == scope {
            if let Some((_, number)) =
                current.filter(|_| !self.focused_object().is_some_and(|key| self.is_stop(key)))
            {
                let stops = self.stops();
                self.set_focus(stops.get(number).or(stops.last()).copied());
            }
            return;
        }
        let is_open = old.1.is_none_or(|scrim| self.graph.find(scrim).is_some());
        if let Some((identity, _)) = current.filter(|_| is_open) {
            self.focus.remembered.insert(old, identity);
        }
        let remembered = self.focus.remembered.remove(&scope);
        let remembered = remembered.filter(|_| old.0 == scope.0 || self.focus.is_returning);
        let stops = self.stops();
        let wants = |&key: &ObjectKey| {
            self.graph.objects[key]
                .body
                .as_ref()
                .is_some_and(|body| body.autofocus)
        };
        let found = (stops.iter().copied())
            .find(|&key| Some(self.graph.objects[key].identity) == remembered)
            .or_else(|| stops.iter().copied().find(wants))
            .or(stops.first().copied().filter(|_| old.0 == scope.0));
        self.set_focus(found);
        self.reveal_focus();
    }

    /// Gives the focus to the first control, or to the one whose popup is open.
    pub(super) fn start_focus(&mut self) {
        let stops = self.stops();
        let in_view = stops.iter().find(|&&key| self.is_in_view(key));
        self.set_focus(self.popup_owner().or(in_view.or(stops.first()).copied()));
        self.reveal_focus();
    }

    /// Moves to the next stop or the one before, and comes round at the ends. A list is shown to
    /// its end before the focus leaves it, and is entered at the near end.
    pub(super) fn move_focus(&mut self, from: ObjectKey, forwards: bool) {
        let mut stops = self.stops();
        if !forwards {
            stops.reverse();
        }
        let next = stops.iter().skip_while(|&&key| key != from).nth(1).copied();
        let list = self.list_around(from);
        let is_within = |key, list| self.graph.ancestry(key).any(|around| around == list);
        if let Some(list) = list.filter(|&list| !next.is_some_and(|next| is_within(next, list)))
            && let Some(view) = self.graph.boxes.placed(list).map(|placed| placed.view())
            && view.has_more(forwards)
        {
            let first = if forwards { view.next } else { view.previous };
            return self.scroll(self.graph.objects[list].identity, first);
        }
        let Some(mut target) = next.or(stops.first().copied()) else {
            return;
        };
        if let Some(entered) = self
            .list_around(target)
            .filter(|&own| next.is_none() || !is_within(from, own))
        {
            let identity = self.graph.objects[entered].identity;
            self.scroll(identity, if forwards { 0 } else { usize::MAX });
            self.settle();
            let list = self.graph.find(identity);
            let mut inside = self.stops();
            inside.retain(|&key| self.graph.ancestry(key).any(|around| Some(around) == list));
            match if forwards {
                inside.first()
            } else {
                inside.last()
            } {
                Some(&key) => target = key,
                None => return,
            }
        }
        self.set_focus(Some(target));
        self.reveal_focus();
    }

    /// Turns the lists round the focus to where it is, and tells whether any had to turn.
    pub(super) fn reveal_focus(&mut self) -> bool {
        let Some(key) = self.focused_object() else {
            return false;
        };
        let graph = &self.graph;
        let body = graph.objects[key].body.as_ref();
        let offset = body
            .filter(|_| self.focus.editing.is_some())
            .and_then(|body| body.widget.edited_row());
        let around = graph.ancestry(key).skip(1);
        let lists = around.filter(|&list| graph.objects[list].dialog == graph.objects[key].dialog);
        let turns: Vec<_> = lists
            .filter_map(|list| Some((list, graph.boxes.reveal(list, key, offset)?)))
            .collect();
        for &(list, first) in &turns {
            self.apply(list, crate::widgets::Reaction::Page(first));
        }
        !turns.is_empty()
    }

    fn set_focus(&mut self, key: Option<ObjectKey>) {
        let new = key.map(|key| {
            let number = self.stops().iter().position(|&stop| stop == key);
            (self.graph.objects[key].identity, number.unwrap_or(0))
        });
        self.focus.editing = None;
        for (identity, _) in core::mem::replace(&mut self.focus.current, new)
            .into_iter()
            .chain(new)
        {
            self.graph.invalidate_identity(identity);
        }
    }

    fn stops(&self) -> Vec<ObjectKey> {
        let mut stops = self.graph.layers();
        stops.retain(|&key| self.is_stop(key));
        // A dialog's own close key comes after what the dialog holds.
        stops.stable_sort_by_key(|&key| self.graph.objects[key].node.kind == Kind::Dialog);
        stops
    }

    fn is_stop(&self, key: ObjectKey) -> bool {
        let (graph, object) = (&self.graph, &self.graph.objects[key]);
        let (Some(body), Some(placed)) = (&object.body, graph.boxes.placed(key)) else {
            return false;
        };
        if object.role != ObjectRole::Box || !body.enabled || object.dialog != graph.modal {
            return false;
        }
        let is_control = body.widget.operation() != Operation::None || is_pressable(&object.node);
        let only_shows = || {
            placed.view().overflows()
                && !graph
                    .subtree(Some(key))
                    .skip(1)
                    .any(|key| self.is_stop(key))
        };
        let mut around = graph
            .ancestry(key)
            .filter_map(|key| graph.objects[key].body.as_ref());
        (is_control || only_shows())
            && around.all(|body| !body.hidden && body.opacity > 0.0)
            && (self.is_in_view(key) || self.list_around(key).is_some_and(|list| list != key))
    }

    fn is_in_view(&self, key: ObjectKey) -> bool {
        self.graph.boxes.placed(key).is_some_and(|placed| {
            let room = placed
                .clip()
                .unwrap_or(placed.rect)
                .intersection(self.list.screen());
            !placed.hidden && placed.rect.intersects(room)
        })
    }

    /// The innermost list with more rows than show that is, or holds, the object.
    fn list_around(&self, key: ObjectKey) -> Option<ObjectKey> {
        let graph = &self.graph;
        let mut around = graph
            .ancestry(key)
            .take_while(|&list| graph.objects[list].dialog == graph.objects[key].dialog);
        around.find(|&list| {
            graph
                .boxes
                .placed(list)
                .is_some_and(|placed| placed.view().overflows())
        })
    }
}
