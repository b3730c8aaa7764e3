//! Running the actions of a node.

use fascia_doc::{Action, ActionKind, Prop, StatePath, Value, ValueError, convert};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use crate::graph::ObjectKey;
use crate::state::{ObjectScope, RowBinding, RowItem};
use crate::{HardwareRequest, Scene, SceneEvent};

impl Scene {
    /// Runs the actions of one of a node's properties.
    pub(super) fn run(&mut self, key: ObjectKey, handler: Prop) {
        let node = self.graph.objects[key].node.clone();
        self.run_all(key, &node.actions(handler));
    }

    /// Runs actions in order. Each sees what those before it did; one that fails is skipped.
    fn run_all(&mut self, key: ObjectKey, actions: &[Action]) {
        for action in actions {
            if let Err(mut error) = self.act(key, action) {
                // A later action may clear the secret, and with it the means to recognise it.
                self.redact(&mut error.message);
                self.problems.warn(error, &action.span);
            }
        }
    }

    /// Takes item number `index` out of the list at `place`.
    fn take_out(
        &mut self,
        key: ObjectKey,
        place: StatePath,
        index: &Value,
    ) -> Result<(), ValueError> {
        let mut items = convert::list(self.environment.state.get(&place)?)?.to_vec();
        let length = items.len() as i64;
        let at = index
            .as_i64()
            .filter(|at| (0..length).contains(at))
            .ok_or_else(|| {
                ValueError::expected(&format!("an index into a list of {length}"), index)
            })?;
        let at = at as usize;
        let removed = items.remove(at);
        self.assign(key, &place, items.into())?;
        if !linked(Feature::For) {
            return Ok(());
        }
        // The actions that follow mean the same item as before, wherever it is now.
        for around in Vec::from_iter(self.graph.ancestry(key)) {
            let object = &mut self.graph.objects[around];
            let is_its = |item: &RowItem| matches!(item, RowItem::Of(list) if **list == place);
            let Some(row) = object.row.as_deref_mut().filter(|row| is_its(&row.item)) else {
                continue;
            };
            if row.source == at {
                *row = RowBinding::detached(removed.clone());
                // Without keys the row goes on with the next item, whose time is yet to run.
                for inner in self.graph.subtree(Some(around)) {
                    self.triggers.restart(self.graph.objects[inner].identity);
                }
            } else if row.source > at {
                row.index -= usize::from(row.index == row.source);
                row.source -= 1;
            }
            self.graph.announce_row(around);
        }
        Ok(())
    }

    /// Writes a value on behalf of a node, and tells whether that changed it.
    pub(super) fn assign(
        &mut self,
        key: ObjectKey,
        place: &StatePath,
        value: Value,
    ) -> Result<bool, ValueError> {
        self.check_writable(place)?;
        let differs = self.environment.state.get(place).ok() != Some(&value);
        self.write(place, value.clone())?;
        if differs {
            self.events.push(SceneEvent::Changed {
                id: self.id_of(key),
                path: place.to_string(),
                value,
            });
        }
        Ok(differs)
    }

    fn act(&mut self, key: ObjectKey, action: &Action) -> Result<(), ValueError> {
        let names = ObjectScope::at(&self.environment, &self.graph.objects, key);
        let mut args = Vec::with_capacity(action.args.len());
        let writes = matches!(
            action.kind,
            ActionKind::Set | ActionKind::Push | ActionKind::Remove
        );
        for arg in &action.args {
            args.push(match writes && args.is_empty() {
                true => Value::Null,
                false => arg.evaluate(&names)?,
            });
        }
        let place = || names.place(action.args[0].place(&names)?);
        let arg = |index: usize| args.get(index).cloned().unwrap_or_default();
        let name = arg(0).to_string();
        // Text that the layout makes stays text. Figures that it passes on may become a number.
        let stored = |place: &StatePath| {
            let is_figures = arg(1).as_str().is_some()
                && action.args[1]
                    .example(&names)
                    .is_some_and(|example| example.as_f64().is_some());
            match is_figures {
                true => self.environment.state.typed(place, arg(1)),
                false => arg(1),
            }
        };
        let event = match action.kind {
            ActionKind::Set => {
                let place = place()?;
                let value = stored(&place);
                return self.assign(key, &place, value).map(drop);
            }
            ActionKind::Push => {
                let place = place()?;
                let keep = args.get(2).map_or(Ok(usize::MAX), convert::count)?;
                let item = stored(&place.clone().join("0".to_string()));
                let items = convert::pushed(self.environment.state.get(&place)?, item, keep)?;
                return self.assign(key, &place, items).map(drop);
            }
            ActionKind::Remove => {
                let place = place()?;
                let (list, index) = match (args.get(1), place.split_last()) {
                    (Some(index), _) => (place, index.clone()),
                    (None, Some((list, "-1"))) => {
                        let length = convert::list(self.environment.state.get(&list)?)?.len();
                        (list, length.saturating_sub(1).into())
                    }
                    (None, Some((list, last))) => {
                        (list, Value::parse_number(last).unwrap_or(last.into()))
                    }
                    (None, None) => {
                        let error = ValueError::new(format!("`{place}` is not an item of a list"));
                        return Err(error.with_help(format!("write `Remove(\"{place}\", index)`")));
                    }
                };
                return self.take_out(key, list, &index);
            }
            ActionKind::If => {
                let branch = action.branches.get(usize::from(!arg(0).is_truthy()));
                self.run_all(key, branch.map_or(&[], |branch| branch));
                return Ok(());
            }
            ActionKind::Emit => SceneEvent::Emitted {
                name,
                value: args.get(1).cloned(),
            },
            ActionKind::Go if name == self.screen() => return Ok(()),
            ActionKind::Go => self.go(&name).map(|()| SceneEvent::Screen(name))?,
            ActionKind::Back => match self.back() {
                true => SceneEvent::Screen(self.screen().into()),
                false => return Ok(()),
            },
            ActionKind::Theme => self.set_theme(&name).map(|()| SceneEvent::Theme(name))?,
            ActionKind::Language => self
                .set_language(&name)
                .map(|()| SceneEvent::Language(name))?,
            _ if !linked(Feature::Hardware) => return Ok(()),
            kind => match HardwareRequest::of(kind, &args)? {
                Some(request) => SceneEvent::Hardware {
                    request,
                    span: action.span.clone(),
                },
                None => return Ok(()),
            },
        };
        self.events.push(event);
        Ok(())
    }
}
