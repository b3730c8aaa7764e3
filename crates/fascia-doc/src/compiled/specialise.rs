//! Doing once, for a known set of panels, what the runtime would do at every start.

use std::sync::Arc;

use crate::look::Looks;
use crate::{Document, Kind, Named, Node, Prop, Property, Rows, Template, Value};

impl Document {
    /// This document for only these values of `panel`. Themes are resolved, what depends on the
    /// panel alone is worked out where they all agree, and branches that none shows are dropped.
    pub fn specialised(&self, panels: &[Value]) -> Self {
        let scopes = Vec::from_iter(panels.iter().map(|panel| Value::map([("panel", panel)])));
        // A state name hides the built-in one from the nodes, though not from the themes.
        let known = if self.state.contains_key("panel") {
            &[]
        } else {
            &scopes[..]
        };
        let mut document = self.clone();
        let roots = document.screens.iter_mut().map(|(_, root)| root);
        for root in roots.chain(&mut document.global) {
            fold_node(Arc::make_mut(root), known);
        }
        document.looks = Some(self.resolve_looks(panels, &scopes));
        document
    }

    fn resolve_looks(&self, panels: &[Value], scopes: &[Value]) -> Looks {
        let mut looks = Looks {
            by_screen: self.themes_read("screen"),
            by_language: self.themes_read("language"),
            table: Named::default(),
        };
        let mut screens = Vec::from_iter(self.screens().map(|(name, _)| name));
        let mut languages = Vec::from_iter(self.languages());
        screens.truncate(if looks.by_screen { usize::MAX } else { 1 });
        languages.truncate(if looks.by_language { usize::MAX } else { 1 });
        let mut rows = Vec::new();
        for (theme, panel) in pairs(&Vec::from_iter(self.themes()), panels) {
            for (screen, language) in pairs(&screens, &languages) {
                let names = [("theme", theme), ("screen", screen), ("language", language)];
                let names = names.map(|(name, value)| (name, Value::from(*value)));
                let scope = Value::map(names.into_iter().chain([("panel", panel.clone())]));
                let mut look = self.look(theme, &scope).unwrap_or_default();
                let classes = look.classes.to_mut().iter_mut();
                for style in classes.flat_map(|(_, class)| class.styles_mut()) {
                    fold_properties(style, scopes);
                }
                rows.push((looks.key(theme, &scope), look));
            }
        }
        looks.table.fill(rows);
        looks
    }
}

fn pairs<'a, A, B>(a: &'a [A], b: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    a.iter().flat_map(move |a| b.iter().map(move |b| (a, b)))
}

fn fold_node(node: &mut Node, scopes: &[Value]) {
    fold_properties(&mut node.properties, scopes);
    let when = node.get(Prop::When).filter(|_| node.kind == Kind::If);
    match when.and_then(|when| when.value.constant().map(Value::is_truthy)) {
        Some(true) => node.otherwise = Box::default(),
        Some(false) => node.children = Box::default(),
        None => {}
    }
    for child in node.children.iter_mut().chain(&mut node.otherwise) {
        fold_node(Arc::make_mut(child), scopes);
    }
}

fn fold_properties(properties: &mut Rows<Property>, scopes: &[Value]) {
    for property in properties.to_mut() {
        if let Some(value) = agreed(&property.value, scopes) {
            property.value = value.into();
        }
    }
}

/// The value of `template`, if it reads only the panel and is the same in all `scopes`.
fn agreed(template: &Template, scopes: &[Value]) -> Option<Value> {
    let is_settled = template.constant().is_some() || template.is_fixed_place();
    if is_settled || template.names().iter().any(|name| &**name != "panel") {
        return None;
    }
    let mut values = scopes.iter().map(|scope| template.evaluate(scope).ok());
    let first = values.next()??;
    values
        .all(|value| value.as_ref() == Some(&first))
        .then_some(first)
}
