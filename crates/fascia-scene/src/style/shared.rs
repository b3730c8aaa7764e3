//! The styles that nodes with the same classes share.

use fascia_doc::{Class, Look, Prop, Property};
use fascia_portable::HashMap;
use slotmap::{SlotMap, new_key_type};

use super::Style;
use crate::identity::mix;
use crate::layout::Length;
use crate::problems::Problems;
use crate::state::Environment;

new_key_type! {
    /// An entry in the scene's table of shared styles.
    pub(crate) struct StyleKey;
}

/// Each combination of classes and states that is in use, worked out once for the theme.
#[derive(Default)]
pub(crate) struct Styles {
    table: SlotMap<StyleKey, Shared>,
    by_name: HashMap<u64, StyleKey>,
}

struct Shared {
    style: Style,
    name: u64,
    users: usize,
}

/// The states that a class can style.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct States {
    pub checked: bool,
    pub pressed: bool,
    pub disabled: bool,
}

impl Styles {
    /// The style of `widget` with `classes` on top. It stays until each use is released.
    pub fn acquire(
        &mut self,
        widget: &str,
        classes: &str,
        states: States,
        environment: &Environment,
        problems: &mut Problems,
    ) -> StyleKey {
        let name = mix(0, (widget, classes, states));
        let key = *self.by_name.entry(name).or_insert_with(|| {
            let mut style = Style::default();
            let classes = || Self::classes(widget, classes, &environment.look);
            for class in classes() {
                style.overlay(&class.base.properties, environment, problems);
                for (applies, state) in [
                    (states.checked, &class.checked),
                    (states.pressed, &class.pressed),
                ] {
                    if applies {
                        style.overlay(&state.properties, environment, problems);
                    }
                }
            }
            for class in classes().filter(|_| states.disabled) {
                style.overlay(&class.disabled.properties, environment, problems);
            }
            self.table.insert(Shared {
                style,
                name,
                users: 0,
            })
        });
        self.table[key].users += 1;
        key
    }

    pub fn get(&self, key: StyleKey) -> &Style {
        &self.table[key].style
    }

    pub fn release(&mut self, key: StyleKey) {
        if let Some(shared) = self.table.get_mut(key) {
            shared.users -= 1;
            if shared.users == 0 {
                self.by_name.remove(&shared.name);
                self.table.remove(key);
            }
        }
    }

    /// Forgets them all, as the theme has changed. Releasing an old key then does nothing.
    pub fn clear(&mut self) {
        self.table.clear();
        self.by_name.clear();
    }

    /// The classes that apply, weakest first.
    pub fn classes<'a>(
        widget: &'a str,
        classes: &'a str,
        look: &'a Look,
    ) -> impl Iterator<Item = alloc::borrow::Cow<'a, Class>> {
        core::iter::once(widget)
            .chain(classes.split_whitespace())
            .filter_map(|name| look.class(name))
    }
}

impl Style {
    /// Applies properties of the theme.
    pub fn overlay(
        &mut self,
        properties: &fascia_doc::Rows<Property>,
        environment: &Environment,
        problems: &mut Problems,
    ) {
        self.make_way_for(properties);
        for property in properties {
            let Property { prop, value, span } = &*property;
            let value = value.evaluate(environment);
            let applied =
                value.and_then(|value| self.apply(*prop, &value, span, &environment.look));
            problems.accept(applied, span);
        }
    }

    /// A size that `properties` give overrules the least size of the classes beneath them.
    pub fn make_way_for(&mut self, properties: &fascia_doc::Rows<Property>) {
        for prop in properties.props() {
            match prop {
                Prop::Width | Prop::MaxWidth => self.frame.min[0] = Length::Auto,
                Prop::Height | Prop::MaxHeight => self.frame.min[1] = Length::Auto,
                _ => {}
            }
        }
    }
}
