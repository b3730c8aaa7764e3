//! Evaluating a node's properties.

use fascia_doc::{Node, Prop, Property, Rendered, StatePath, Value, ValueError, convert};
use fascia_portable::prelude::*;

use crate::problems::Problems;
use crate::state::{ObjectScope, Topic};

/// Reads properties, noting what they depend on and what is wrong with them.
/// A property that is missing or wrong reads as `None`.
pub(crate) struct PropertyReader<'a> {
    pub node: &'a Node,
    pub names: ObjectScope<'a>,
    pub problems: &'a mut Problems,
    pub topics: Vec<Topic>,
}

impl<'a> PropertyReader<'a> {
    pub fn new(node: &'a Node, names: ObjectScope<'a>, problems: &'a mut Problems) -> Self {
        Self {
            node,
            names,
            problems,
            topics: Vec::new(),
        }
    }

    /// Evaluates and converts a property of the node, or of a child that is no object.
    pub fn read<T>(
        &mut self,
        property: &Property,
        convert: impl FnOnce(&Value) -> Result<T, ValueError>,
    ) -> Option<T> {
        let converted = convert(&self.evaluate(property)?);
        self.problems.accept(converted, &property.span)
    }

    pub fn convert<T>(
        &mut self,
        prop: Prop,
        convert: impl FnOnce(&Value) -> Result<T, ValueError>,
    ) -> Option<T> {
        convert(&self.value(prop)?)
            .map_err(|error| self.report(prop, error))
            .ok()
    }

    pub fn value(&mut self, prop: Prop) -> Option<Value> {
        self.evaluate(&*self.node.get(prop)?)
    }

    fn evaluate(&mut self, property: &Property) -> Option<Value> {
        self.watch(property);
        let value = property.value.evaluate(&self.names);
        self.problems.accept(value, &property.span)
    }

    pub fn flag(&mut self, prop: Prop) -> Option<bool> {
        Some(self.value(prop)?.is_truthy())
    }

    /// A finite number.
    pub fn number(&mut self, prop: Prop) -> Option<f64> {
        self.convert(prop, convert::number)
    }

    pub fn string(&mut self, prop: Prop) -> Option<String> {
        Some(self.text(prop)?.text)
    }

    /// A property as text, with the parts that come from the state.
    pub fn text(&mut self, prop: Prop) -> Option<Rendered> {
        Some(self.render(&*self.node.get(prop)?))
    }

    pub fn render(&mut self, property: &Property) -> Rendered {
        self.watch(property);
        let mut rendered = property.value.render(&self.names);
        if let Some(error) = rendered.error.take() {
            self.problems.warn(error, &property.span);
        }
        rendered
    }

    /// The place that `bind` or a list's `position` names, and the value there. The place that it
    /// was `known` to name before is used again if it cannot change.
    pub fn bound(&mut self, known: Option<Box<StatePath>>) -> (Option<Box<StatePath>>, Value) {
        let Some(property) = self
            .node
            .get(Prop::Bind)
            .or_else(|| self.node.get(Prop::Position))
        else {
            return (None, Value::Null);
        };
        let names = self.names;
        let place = match known.filter(|_| property.value.is_fixed_place()) {
            Some(place) => {
                names.watch_path(&place, &mut self.topics);
                Some(place)
            }
            None => {
                self.watch(&property);
                let place = property.value.place(&names).and_then(|path| {
                    names.watch_path(&path, &mut self.topics);
                    names.place(path)
                });
                self.problems.accept(place, &property.span).map(Box::new)
            }
        };
        let Some(place) = place else {
            return (None, Value::Null);
        };
        let value = self
            .problems
            .accept(names.environment.state.get(&place), &property.span);
        (Some(place), value.cloned().unwrap_or_default())
    }

    /// Notes an error in a property, or in the node if it was not given.
    pub fn report(&mut self, prop: Prop, error: ValueError) {
        let property = self.node.get(prop);
        let span = property
            .as_ref()
            .map_or(&self.node.span, |property| &property.span);
        self.problems.warn(error, span);
    }

    pub fn watch(&mut self, property: &Property) {
        self.names.watch(&property.value, &mut self.topics);
    }
}
