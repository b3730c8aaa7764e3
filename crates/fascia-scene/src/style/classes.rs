//! The styles that a theme's classes give.

use alloc::borrow::Cow;

use fascia_doc::{Class, Look, Prop, Property, Rows};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, VecMap, linked};

use super::ComputedStyle;
use crate::identity::mix;
use crate::layout::Length;
use crate::problems::Problems;
use crate::state::Environment;

const MOST_CACHED: usize = 256;

/// A cache of what each combination of classes and states comes to. Firmware does without it.
#[derive(Default)]
pub(crate) struct StyleCache(VecMap<u64, Box<ComputedStyle>>);

/// The states that a class can style.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct States {
    pub checked: bool,
    pub pressed: bool,
    pub disabled: bool,
}

impl StyleCache {
    /// The style of `widget` with `classes` on top.
    pub fn get(
        &mut self,
        widget: &str,
        classes: &str,
        states: States,
        environment: &Environment,
        problems: &mut Problems,
    ) -> ComputedStyle {
        let name = linked(Feature::Desktop).then(|| mix(0, (widget, classes, states)));
        if let Some(style) = name.and_then(|name| self.0.get(&name)) {
            return ComputedStyle::clone(style);
        }
        let mut style = ComputedStyle::default();
        for class in Self::classes(widget, classes, &environment.look) {
            style.overlay(&class.base, environment, problems);
            if states.checked {
                style.overlay(&class.checked, environment, problems);
            }
            if states.pressed {
                style.overlay(&class.pressed, environment, problems);
            }
        }
        if states.disabled {
            style.disable(widget, classes, environment, problems);
        }
        if let Some(name) = name {
            if self.0.len() == MOST_CACHED {
                self.clear();
            }
            self.0.insert(name, Box::new(style.clone()));
        }
        style
    }

    /// Forgets them all, as the theme has changed.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The classes that apply, weakest first.
    pub fn classes<'a>(
        widget: &'a str,
        classes: &'a str,
        look: &'a Look,
    ) -> impl Iterator<Item = Cow<'a, Class>> {
        core::iter::once(widget)
            .chain(classes.split_whitespace())
            .filter_map(|name| look.class(name))
    }
}

impl ComputedStyle {
    /// Applies properties of the theme.
    pub fn overlay(
        &mut self,
        properties: &Rows<Property>,
        environment: &Environment,
        problems: &mut Problems,
    ) {
        self.reset_min_size_for(properties);
        for property in properties {
            let Property { prop, value, span } = &*property;
            let value = value.evaluate(environment);
            let applied =
                value.and_then(|value| self.apply(*prop, &value, span, &environment.look));
            problems.accept(applied, span);
        }
    }

    /// Applies what the classes say of a disabled node.
    pub fn disable(
        &mut self,
        widget: &str,
        classes: &str,
        environment: &Environment,
        problems: &mut Problems,
    ) {
        for class in StyleCache::classes(widget, classes, &environment.look) {
            self.overlay(&class.disabled, environment, problems);
        }
    }

    /// A size that `properties` give overrules the least size of the classes beneath them.
    pub fn reset_min_size_for(&mut self, properties: &Rows<Property>) {
        for prop in properties.props() {
            match prop {
                Prop::Width | Prop::MaxWidth => self.layout.min[0] = Length::Auto,
                Prop::Height | Prop::MaxHeight => self.layout.min[1] = Length::Auto,
                _ => {}
            }
        }
    }
}
