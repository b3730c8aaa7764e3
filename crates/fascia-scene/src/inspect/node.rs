//! What lies at a pixel, for the preview's inspector and recorder.

use alloc::collections::BTreeMap;

use fascia_display::{Color, Point, Rect, Shape};
use fascia_doc::{Kind, Prop, Property, Scope, Span, Type, Value, convert};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::Scene;
use crate::graph::{ObjectKey, ObjectRole};
use crate::state::ObjectScope;
use crate::widgets::class_of;

/// The parts that widgets name, besides their options and characters.
const PART_NAMES: [&str; 11] = [
    "+",
    "-",
    "next",
    "previous",
    "close",
    "ok",
    "cancel",
    "shift",
    "symbols",
    "space",
    "backspace",
];
/// How much of a property's value is told.
const MOST_CHARACTERS: usize = 200;

/// One node, as it is now.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Inspection {
    /// What it is.
    pub kind: Kind,
    /// Its `id`.
    pub id: Option<String>,
    /// Where it is written.
    pub span: Span,
    /// Its box, at rest.
    pub rect: Rect,
    /// What is left inside its border and padding.
    pub content: Rect,
    /// Each property's name, its value, and the class that gives it unless the node does.
    pub properties: Vec<(String, String, Option<String>)>,
}

impl Scene {
    /// The node in front at a pixel, and then each node round it.
    pub fn inspect(&self, point: Point) -> Vec<Inspection> {
        let graph = &self.graph;
        let is_there = |&key: &ObjectKey| {
            let (object, placed) = (&graph.objects[key], graph.boxes.placed(key));
            let shows = placed.is_some_and(|placed| {
                placed
                    .rect
                    .intersection(placed.clip().unwrap_or(placed.rect))
                    .contains(point)
            });
            // The stack of the global nodes covers everything, and is written nowhere.
            let is_global =
                (self.document().global()).is_some_and(|stack| Arc::ptr_eq(stack, &object.node));
            shows && !is_global && graph.pose(key, self.clock).is_some()
        };
        let front = self
            .popup_owner()
            .or_else(|| graph.layers().into_iter().rfind(is_there));
        let around = front.into_iter().flat_map(|key| graph.ancestry(key));
        let boxes =
            around.filter(|&key| Some(key) == front || graph.objects[key].role == ObjectRole::Box);
        boxes.filter_map(|key| self.inspection(key)).collect()
    }

    /// The name by which a script can touch the control at a pixel, such as `target/+`.
    pub fn name_at(&self, point: Point) -> Option<String> {
        let item = self.control_at(point)?;
        let (key, part) = self.owner_of(item)?;
        let id = match self.keyboard_owner() {
            Some(_) => "keyboard",
            None => self.graph.objects[key].id()?,
        };
        let texts = self
            .notes(key)
            .into_iter()
            .filter(|note| note.part == part)
            .map(|note| note.text);
        let widget = &self.graph.objects[key].body.as_ref()?.widget;
        let parts = (PART_NAMES.map(String::from).into_iter().chain(texts))
            .chain((0..1000).map(|index| index.to_string()))
            .filter(|name| widget.part(name) == Some(part));
        let mut names = parts.map(|name| format!("{id}/{name}")).chain([id.into()]);
        let is_slider = matches!(self.list.get(item)?.shape, Shape::Bar(_));
        let middle = |name: &str| {
            Some(
                self.find(name)?
                    .rect
                    .intersection(self.list.screen())
                    .center(),
            )
        };
        names.find(|name| {
            !is_slider && middle(name).and_then(|at| self.control_at(at)) == Some(item)
        })
    }

    fn inspection(&self, key: ObjectKey) -> Option<Inspection> {
        let object = &self.graph.objects[key];
        let (placed, node) = (self.graph.boxes.placed(key)?, &object.node);
        let names = ObjectScope::at(&self.environment, &self.graph.objects, key);
        let mut properties = BTreeMap::new();
        if let Some(inherited) = object
            .for_children
            .as_ref()
            .filter(|_| node.kind.type_of(Prop::Font).is_some())
        {
            let from = || Some("inherited".to_owned());
            properties.insert("color", (hex(inherited.color), from()));
            properties.insert("size", (inherited.size.to_string(), from()));
        }
        let widget = (node.text(Prop::Widget)).and_then(|name| self.document().widget(name));
        let declared = |prop: Prop| {
            let own = Prop::OWN.iter().position(|own| *own == prop);
            match own.and_then(|at| widget?.properties.get(at)) {
                Some((name, kind)) => (name.as_str(), Some(*kind)),
                None => (prop.name(), node.kind.type_of(prop)),
            }
        };
        let own_classes = node
            .get(Prop::Class)
            .map(|classes| classes.value.render(&names).text);
        let classes = own_classes
            .as_deref()
            .unwrap_or_default()
            .split_whitespace();
        for name in core::iter::once(class_of(node)).chain(classes) {
            let class = self.environment.look.class(name);
            for property in class.iter().flat_map(|class| &class.base) {
                let (own, kind) = declared(property.prop);
                let value = self.resolved(kind, &property, &*self.environment);
                properties.insert(own, (value, Some(name.into())));
            }
        }
        for property in &node.properties {
            let (own, kind) = declared(property.prop);
            properties.insert(own, (self.resolved(kind, &property, &names), None));
        }
        Some(Inspection {
            kind: node.kind,
            id: object.id().map(String::from),
            span: node.span.clone(),
            rect: placed.rect,
            content: placed.content,
            properties: properties
                .into_iter()
                .map(|(name, (value, from))| (name.into(), value, from))
                .collect(),
        })
    }

    /// A property's value, with what the theme's names in it stand for.
    fn resolved(&self, kind: Option<Type>, property: &Property, scope: &dyn Scope) -> String {
        let mut text = match property.value.evaluate(scope) {
            Ok(value) => self.spelled(kind, &value),
            Err(error) => error.message,
        };
        self.redact(&mut text);
        match text.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    }

    fn spelled(&self, kind: Option<Type>, value: &Value) -> String {
        let look = &self.environment.look;
        let name = value
            .as_str()
            .filter(|name| name.starts_with(char::is_alphabetic));
        let meaning = match (kind, value) {
            (Some(Type::Edges), Value::List(sides)) => {
                return Vec::from_iter(sides.iter().map(|side| self.spelled(kind, side)))
                    .join(", ");
            }
            (Some(Type::Color | Type::Paint), _) => convert::color(value, look).ok().map(hex),
            (Some(Type::Size | Type::Length | Type::Edges | Type::Border), _) => {
                convert::size(value, look)
                    .ok()
                    .map(|pixels| pixels.to_string())
            }
            _ => None,
        };
        match name.zip(meaning) {
            Some((name, meaning)) => format!("{meaning} ({name})"),
            None => value.to_string(),
        }
    }
}

fn hex(Color { r, g, b, a }: Color) -> String {
    match a {
        255 => format!("#{r:02X}{g:02X}{b:02X}"),
        _ => format!("#{r:02X}{g:02X}{b:02X}{a:02X}"),
    }
}
