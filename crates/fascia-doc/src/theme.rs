//! Themes, and what they come to on one panel.

use std::collections::BTreeMap;
use std::sync::Arc;

use fascia_display::{Color, Paint};

use crate::{Prop, Property, Scope, Span, Template, Value, ValueError, convert};

/// A theme as it was written, with all that it extends.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Theme {
    /// Later layers win.
    pub(crate) layers: Vec<Arc<Layer>>,
}

/// The body of a theme, or one of its variants.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Layer {
    pub(crate) when: Option<Template>,
    pub(crate) colors: BTreeMap<String, Entry>,
    pub(crate) sizes: BTreeMap<String, Entry>,
    pub(crate) classes: BTreeMap<String, Class>,
}

/// A named colour or size, which may be given by another's name.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) value: Template,
    pub(crate) span: Span,
}

/// A theme on one panel: its variants chosen and its names worked out.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Look {
    /// The named colours and gradients.
    pub colors: BTreeMap<String, Paint>,
    /// The named sizes, in pixels.
    pub sizes: BTreeMap<String, f32>,
    /// The classes.
    pub classes: BTreeMap<String, Class>,
}

/// Properties under a name. Their expressions read only `panel`, `screen`, `theme` and `language`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Class {
    /// What always applies.
    pub base: Style,
    /// What applies on top while a finger is on the node.
    pub pressed: Style,
    /// What applies on top while it is not enabled.
    pub disabled: Style,
    /// What applies on top while it is on or chosen.
    pub checked: Style,
}

/// A set of properties, each at most once.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Style {
    /// In the order of [`Prop`].
    pub properties: Vec<Property>,
}

impl Theme {
    /// Whether any of its expressions reads `name`.
    pub(crate) fn reads(&self, name: &str) -> bool {
        self.layers.iter().any(|layer| {
            let named = layer.colors.values().chain(layer.sizes.values());
            let styles = (layer.classes.values())
                .flat_map(|class| [&class.base, &class.pressed, &class.disabled, &class.checked]);
            let properties = styles.flat_map(|style| &style.properties);
            (layer.when.iter())
                .chain(named.map(|entry| &entry.value))
                .chain(properties.map(|property| &property.value))
                .any(|template| template.names().iter().any(|read| **read == *name))
        })
    }

    /// Its look where `scope` gives `panel`.
    pub fn resolve(&self, scope: &dyn Scope) -> Look {
        let holds = |when: &Template| when.evaluate(scope).is_ok_and(|value| value.is_truthy());
        let layers = self.layers.iter().map(|layer| &**layer);
        let layers: Vec<_> = layers
            .filter(|layer| layer.when.as_ref().is_none_or(holds))
            .collect();
        let mut look = Look::default();
        look.define(&layers, scope);
        for (name, class) in layers.iter().flat_map(|layer| &layer.classes) {
            let merged = look.classes.entry(name.clone()).or_default();
            merged.base.merge(&class.base);
            merged.pressed.merge(&class.pressed);
            merged.disabled.merge(&class.disabled);
            merged.checked.merge(&class.checked);
        }
        look
    }
}

impl Look {
    /// A named colour or gradient. `black`, `white`, `transparent` and `none` are always there.
    pub fn paint(&self, name: &str) -> Option<Paint> {
        self.colors.get(name).copied().or(match name {
            "black" => Some(Paint::Solid(Color::BLACK)),
            "white" => Some(Paint::Solid(Color::WHITE)),
            "transparent" | "none" => Some(Paint::Solid(Color::default())),
            _ => None,
        })
    }

    /// A named colour.
    pub fn color(&self, name: &str) -> Option<Color> {
        self.paint(name).map(Paint::average)
    }

    /// A named size.
    pub fn size(&self, name: &str) -> Option<f32> {
        self.sizes.get(name).copied()
    }

    /// A class.
    pub fn class(&self, name: &str) -> Option<&Class> {
        self.classes.get(name)
    }

    /// Adds the colours and sizes of `layers`, and returns those that lead back to themselves.
    pub(crate) fn define<'a>(
        &mut self,
        layers: &[&'a Layer],
        scope: &dyn Scope,
    ) -> Vec<(&'a str, &'a Entry)> {
        let (mut colors, mut sizes) = (BTreeMap::new(), BTreeMap::new());
        for layer in layers {
            colors.extend(&layer.colors);
            sizes.extend(&layer.sizes);
        }
        let mut circular = self.settle(colors, scope, |look, name, value| {
            look.colors
                .insert(name.into(), convert::paint(value, look)?);
            Ok(())
        });
        circular.extend(self.settle(sizes, scope, |look, name, value| {
            look.sizes.insert(name.into(), convert::size(value, look)?);
            Ok(())
        }));
        circular
    }

    /// Defines each entry after those that it names, and returns the ones that wait for ever.
    fn settle<'a>(
        &mut self,
        mut waiting: BTreeMap<&'a String, &'a Entry>,
        scope: &dyn Scope,
        define: fn(&mut Self, &str, &Value) -> Result<(), ValueError>,
    ) -> Vec<(&'a str, &'a Entry)> {
        const LONGEST_CHAIN: usize = 16;
        for _ in 0..LONGEST_CHAIN {
            let names: Vec<&String> = waiting.keys().copied().collect();
            waiting.retain(|name, entry| {
                let Ok(value) = entry.value.evaluate(scope) else {
                    return false;
                };
                let mut named = [Some(&value), value.get("from"), value.get("to")]
                    .into_iter()
                    .flatten();
                let waits = named.any(|part| {
                    part.as_str().is_some_and(|part| {
                        names
                            .binary_search_by(|name| name.as_str().cmp(part))
                            .is_ok()
                    })
                });
                // The loader has reported a value that cannot be used.
                let _ = waits || define(self, name, &value).is_ok();
                waits
            });
        }
        waiting
            .into_iter()
            .map(|(name, entry)| (name.as_str(), entry))
            .collect()
    }
}

impl Style {
    /// One property, if it is set.
    pub fn get(&self, prop: Prop) -> Option<&Property> {
        self.properties
            .iter()
            .find(|property| property.prop == prop)
    }

    /// Lays `other` over it.
    pub fn merge(&mut self, other: &Self) {
        self.properties.retain(|own| other.get(own.prop).is_none());
        self.properties.extend(other.properties.iter().cloned());
        self.properties.sort_by_key(|property| property.prop);
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}
