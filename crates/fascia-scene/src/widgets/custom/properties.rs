//! How a program's widget reads its node.

use fascia_display::Color;
use fascia_doc::{Property, Rendered, Rows, Type, Value, ValueError, convert};
use fascia_portable::prelude::*;

use super::own_property;
use crate::style::StyleCache;
use crate::widgets::{Context, FocusState, class_of};

impl Context<'_> {
    /// A property of any type.
    pub fn value(&mut self, name: &str) -> Option<Value> {
        self.read_own(name, |value, kind| match kind {
            Type::List => convert::list(value).map(|_| value.clone()),
            _ => Ok(value.clone()),
        })
    }

    /// A `Number` or a `Count`. It is finite.
    pub fn number(&mut self, name: &str) -> Option<f64> {
        self.read_own(name, |value, kind| match kind {
            Type::Count => convert::count(value).map(|count| count as f64),
            _ => convert::number(value),
        })
    }

    /// A list of `Numbers`.
    pub fn numbers(&mut self, name: &str) -> Option<Vec<f64>> {
        self.read_own(name, |value, _| convert::numbers(value))
    }

    /// A `Bool`.
    pub fn flag(&mut self, name: &str) -> Option<bool> {
        Some(self.value(name)?.is_truthy())
    }

    /// A `Text`. To show one, [`Label::of`](super::Label::of) is cheaper on the link.
    pub fn text(&mut self, name: &str) -> Option<String> {
        Some(self.render_own(name)?.text)
    }

    /// A `Color`, which the layout may give by its name in the theme.
    pub fn color(&mut self, name: &str) -> Option<Color> {
        let look = &self.environment.look;
        self.read_own(name, |value, _| convert::color(value, look))
    }

    /// A `Size` in pixels, which the layout may give by its name in the theme.
    pub fn pixels(&mut self, name: &str) -> Option<i32> {
        let look = &self.environment.look;
        self.read_own(name, |value, _| {
            Ok(convert::size(value, look)?.round() as i32)
        })
    }

    /// The value at the place in `bind`, which is null without one.
    pub fn bound(&self) -> &Value {
        &self.value
    }

    /// The node's `color`, which it may inherit.
    pub fn text_color(&self) -> Color {
        self.inside.color
    }

    /// A colour of the theme, such as `accent`.
    pub fn theme_color(&self, name: &str) -> Option<Color> {
        self.environment.look.color(name)
    }

    /// The part that a finger is on.
    pub fn pressed(&self) -> Option<u16> {
        self.interaction.pressed
    }

    /// Whether keys are editing it.
    pub fn is_editing(&self) -> bool {
        self.interaction.focus == Some(FocusState::Editing)
    }

    /// Whether it takes touches and keys.
    pub fn is_enabled(&self) -> bool {
        self.inside.enabled
    }

    pub(super) fn render_own(&mut self, name: &str) -> Option<Rendered> {
        let (property, _) = self.find_own(name)?;
        Some(self.reader.render(&property))
    }

    fn read_own<T>(
        &mut self,
        name: &str,
        convert: impl FnOnce(&Value, Type) -> Result<T, ValueError>,
    ) -> Option<T> {
        let (property, kind) = self.find_own(name)?;
        self.reader.read(&property, |value| convert(value, kind))
    }

    /// It is found in the order in which a style is put together.
    fn find_own(&mut self, name: &str) -> Option<(Property, Type)> {
        let (node, environment) = (self.reader.node, self.environment);
        let declared = own_property(&environment.document, node, name);
        let (prop, kind) = self.reader.problems.accept(declared, &node.span)?;
        let is_selected = self.is_selected();
        let names = self.classes.as_str().unwrap_or_default();
        let (mut of_class, mut disabled) = (None, None);
        for class in StyleCache::classes(class_of(node), names, &environment.look) {
            let get = |style: &Rows<Property>, applies: bool| {
                Some(style.get(prop).filter(|_| applies)?.into_owned())
            };
            of_class = get(&class.pressed, self.pressed().is_some())
                .or_else(|| get(&class.checked, is_selected))
                .or_else(|| get(&class.base, true))
                .or(of_class);
            disabled = get(&class.disabled, !self.is_enabled()).or(disabled);
        }
        let own = node.get(prop).map(|own| own.into_owned());
        Some((disabled.or(own).or(of_class)?, kind))
    }
}
