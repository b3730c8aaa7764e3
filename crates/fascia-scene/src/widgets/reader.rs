//! Evaluating a node's properties.

use fascia_doc::{Node, Prop, Property, Rendered, StatePath, Value, ValueError, convert};
use fascia_portable::prelude::*;

use crate::problems::Problems;
use crate::state::{Names, Topic};

/// Reads properties, noting what they depend on and what is wrong with them.
/// A property that is missing or wrong reads as `None`.
pub(crate) struct Reader<'a> {
    pub node: &'a Node,
    pub names: Names<'a>,
    pub problems: &'a mut Problems,
    pub topics: Vec<Topic>,
}

impl<'a> Reader<'a> {
    pub fn new(node: &'a Node, names: Names<'a>, problems: &'a mut Problems) -> Self {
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
        let converted = match property.value.constant() {
            Some(value) => convert(value),
            None => {
                self.watch(property);
                property
                    .value
                    .evaluate(&self.names)
                    .and_then(|value| convert(&value))
            }
        };
        self.problems.accept(converted, &property.span)
    }

    pub fn convert<T>(
        &mut self,
        prop: Prop,
        convert: impl FnOnce(&Value) -> Result<T, ValueError>,
    ) -> Option<T> {
        self.read(&*self.node.get(prop)?, convert)
    }

    pub fn flag(&mut self, prop: Prop) -> Option<bool> {
        self.convert(prop, |value| Ok(value.is_truthy()))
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

    /// The place that `bind` or a list's `position` names, and the value there.
    pub fn bound(&mut self) -> (Option<StatePath>, Value) {
        let Some(property) = self.node.get(Prop::Bind).or(self.node.get(Prop::Position)) else {
            return (None, Value::Null);
        };
        let names = self.names;
        let place = self.read(&property, |text| {
            Ok((
                StatePath::parse(&text.to_string())?,
                names.place(&text.to_string())?,
            ))
        });
        let Some((written, place)) = place else {
            return (None, Value::Null);
        };
        names.watch(&written, &mut self.topics);
        let value = self
            .problems
            .accept(names.environment.state.get(&place), &property.span);
        (Some(place), value.cloned().unwrap_or_default())
    }

    /// Notes an error in a property, or in the node if it was not given.
    pub fn complain(&mut self, prop: Prop, error: ValueError) {
        let property = self.node.get(prop);
        let span = property
            .as_ref()
            .map_or(&self.node.span, |property| &property.span);
        self.problems.warn(error, span);
    }

    pub fn watch(&mut self, property: &Property) {
        for path in property.value.paths() {
            self.names.watch(&path, &mut self.topics);
        }
    }
}
