//! Themes, and what they come to on one panel.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Class, Look, Property, Rows, Scope, Span, Template, Value, ValueError, convert};

/// A theme as it was written, with all that it extends.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Theme {
    /// Later layers win.
    pub(crate) layers: Vec<Arc<ThemeLayer>>,
}

/// The body of a theme, or one of its variants.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct ThemeLayer {
    pub(crate) when: Option<Template>,
    pub(crate) colors: BTreeMap<String, ThemeValue>,
    pub(crate) sizes: BTreeMap<String, ThemeValue>,
    pub(crate) classes: BTreeMap<String, Class>,
}

/// A named colour or size, which may be given by another's name.
#[derive(Debug)]
pub(crate) struct ThemeValue {
    pub(crate) value: Template,
    pub(crate) span: Span,
}

impl Theme {
    /// Whether any of its expressions reads `name`.
    pub(crate) fn reads(&self, name: &str) -> bool {
        self.layers.iter().any(|layer| {
            let named = layer.colors.values().chain(layer.sizes.values());
            let styles = (layer.classes.values()).flat_map(Class::styles);
            let mut properties = styles.flatten();
            let reads = |template: &Template| template.names().iter().any(|read| **read == *name);
            (layer.when.iter().chain(named.map(|entry| &entry.value))).any(reads)
                || properties.any(|property| reads(&property.value))
        })
    }

    /// Its look where `scope` gives `panel`.
    pub(crate) fn resolve(&self, scope: &dyn Scope) -> Look {
        let holds = |when: &Template| when.evaluate(scope).is_ok_and(|value| value.is_truthy());
        let layers = self.layers.iter().map(|layer| &**layer);
        let layers: Vec<_> = layers
            .filter(|layer| layer.when.as_ref().is_none_or(holds))
            .collect();
        let mut look = Look::default();
        look.define(&layers, scope);
        let mut classes = BTreeMap::<String, Class>::new();
        for (name, class) in layers.iter().flat_map(|layer| &layer.classes) {
            let merged = classes.entry(name.clone()).or_default().styles_mut();
            for (merged, style) in merged.into_iter().zip(class.styles()) {
                merged.merge(style);
            }
        }
        look.classes.fill(classes);
        look
    }
}

impl Look {
    /// Adds the colours and sizes of `layers`, and returns those that lead back to themselves.
    pub(crate) fn define<'a>(
        &mut self,
        layers: &[&'a ThemeLayer],
        scope: &dyn Scope,
    ) -> Vec<(&'a str, &'a ThemeValue)> {
        let (mut colors, mut sizes) = (BTreeMap::new(), BTreeMap::new());
        for layer in layers {
            colors.extend(&layer.colors);
            sizes.extend(&layer.sizes);
        }
        let mut circular = self.settle(colors, scope, |look, name, value| {
            look.colors.insert(name, convert::paint(value, look)?);
            Ok(())
        });
        circular.extend(self.settle(sizes, scope, |look, name, value| {
            look.sizes.insert(name, convert::size(value, look)?);
            Ok(())
        }));
        circular
    }

    /// Defines each entry after those that it names, and returns the ones that wait for ever.
    fn settle<'a>(
        &mut self,
        mut waiting: BTreeMap<&'a String, &'a ThemeValue>,
        scope: &dyn Scope,
        define: fn(&mut Self, &str, &Value) -> Result<(), ValueError>,
    ) -> Vec<(&'a str, &'a ThemeValue)> {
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

impl Rows<Property> {
    /// Lays `other` over it.
    fn merge(&mut self, other: &Self) {
        let properties = self.to_mut();
        properties.retain(|own| !other.has(own.prop));
        properties.extend(other.iter().map(Cow::into_owned));
        properties.sort_by_key(|property| property.prop);
    }
}

impl PartialEq for ThemeValue {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}
