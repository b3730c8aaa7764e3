//! Running the actions of a node.

use fascia_doc::{Action, ActionKind, Prop, StatePath, Value, ValueError, convert};

use crate::graph::ObjectKey;
use crate::state::Names;
use crate::{Event, Hardware, Scene};

impl Scene {
    /// Runs the actions in order. Each sees what those before it did; one that fails is skipped.
    pub(super) fn run(&mut self, key: ObjectKey, handler: Prop) {
        let node = self.graph.objects[key].node.clone();
        for action in node.actions(handler) {
            let outcome = self.act(key, action);
            self.problems.accept(outcome, &action.span);
        }
    }

    /// Writes a value on behalf of a node, and tells whether that changed it.
    pub(super) fn assign(
        &mut self,
        key: ObjectKey,
        place: StatePath,
        value: Value,
    ) -> Result<bool, ValueError> {
        let value = self.environment.state.typed(&place, &value);
        let differs = self.environment.state.get(&place).ok() != Some(&value);
        let path = spell(&place);
        self.write(&[(place, value.clone())])?;
        if differs {
            self.events.push(Event::Changed {
                id: self.id_of(key),
                path,
                value,
            });
        }
        Ok(differs)
    }

    fn act(&mut self, key: ObjectKey, action: &Action) -> Result<(), ValueError> {
        let names = Names {
            environment: &self.environment,
            objects: &self.graph.objects,
            row: self.graph.objects[key].scope,
            trial: None,
        };
        let args = action
            .args
            .iter()
            .map(|arg| arg.evaluate(&names))
            .collect::<Result<Vec<_>, _>>()?;
        let arg = |index: usize| args.get(index).cloned().unwrap_or_default();
        let name = arg(0).to_string();
        let event = match action.kind {
            ActionKind::Set => return self.assign(key, names.place(&name)?, arg(1)).map(drop),
            ActionKind::Push => {
                let place = names.place(&name)?;
                let keep = args.get(2).map_or(Ok(usize::MAX), convert::count)?;
                let items = convert::pushed(self.environment.state.get(&place)?, arg(1), keep)?;
                return self.assign(key, place, items).map(drop);
            }
            ActionKind::Emit => Event::Emitted {
                name,
                value: args.get(1).cloned(),
            },
            ActionKind::Go if name == self.screen() => return Ok(()),
            ActionKind::Go => self.go(&name).map(|()| Event::Screen(name))?,
            ActionKind::Back => match self.back() {
                true => Event::Screen(self.screen().into()),
                false => return Ok(()),
            },
            ActionKind::Theme => self.set_theme(&name).map(|()| Event::Theme(name))?,
            ActionKind::Language => self.set_language(&name).map(|()| Event::Language(name))?,
            kind => match Hardware::of(kind, &args)? {
                Some(request) => Event::Hardware {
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

/// A path as a layout would write it.
fn spell(path: &StatePath) -> String {
    path.steps().iter().fold(path.name().into(), |text, step| {
        let is_field = step.starts_with(char::is_alphabetic)
            && step.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_field {
            format!("{text}.{step}")
        } else {
            format!("{text}[{step}]")
        }
    })
}
