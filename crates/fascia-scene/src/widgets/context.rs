//! What a widget is built from.

use fascia_display::Plate;
use fascia_doc::{Prop, Rendered, StatePath, Value, ValueError};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Interaction, PropertyReader};
use crate::graphics::Assets;
use crate::layout::Length;
use crate::state::Environment;
use crate::style::{ComputedStyle, Inherited, States, StyleCache};
use crate::text::{FontSelector, Label, Overflow};

/// What a widget's constructor reads: the node's properties, style and surroundings.
///
/// A property that the node does not set comes from its classes. One that is missing or wrong
/// reads as `None`, and a wrong one is reported with its place in the layout.
// A built-in widget may change `style.layout`, `inside` and `plate`, and the scene then uses them.
pub struct Context<'a> {
    pub(crate) reader: PropertyReader<'a>,
    pub(crate) environment: &'a Environment,
    pub(crate) assets: &'a mut Assets,
    pub(crate) interaction: Interaction<'a>,
    /// What it inherits.
    pub(crate) around: Inherited,
    /// The same with its own style on top, for its own text and for its children.
    pub(crate) inside: Inherited,
    pub(crate) style: ComputedStyle,
    /// The background and border that the scene draws.
    pub(crate) plate: Plate,
    /// The place that it is bound to, and the value there.
    pub(crate) place: Option<Box<StatePath>>,
    pub(crate) value: Value,
    /// Set to show only one of its children.
    pub(crate) only_child: Option<usize>,

    styles: &'a mut StyleCache,
    /// Text, or else null.
    pub(super) classes: Value,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        mut reader: PropertyReader<'a>,
        mut around: Inherited,
        interaction: Interaction<'a>,
        known_place: Option<Box<StatePath>>,
        styles: &'a mut StyleCache,
        assets: &'a mut Assets,
    ) -> Self {
        let environment = reader.names.environment;
        if reader.node.properties.has(Prop::Enabled) {
            around.enabled &= reader.flag(Prop::Enabled) == Some(true);
        }
        let (place, value) = reader.bound(known_place);
        let classes = match reader.value(Prop::Class) {
            Some(text @ Value::Text(_)) => text,
            other => other.map(|other| other.to_string()).into(),
        };
        let names = classes.as_str().unwrap_or_default().split_whitespace();
        for name in names.filter(|name| environment.look.class(name).is_none()) {
            reader.report(
                Prop::Class,
                ValueError::unknown("class", name, environment.look.classes.keys()),
            );
        }
        Self {
            reader,
            environment,
            assets,
            interaction,
            inside: around.clone(),
            around,
            style: ComputedStyle::default(),
            plate: Plate::default(),
            place,
            value,
            only_child: None,

            styles,
            classes,
        }
    }

    /// A value of the kind that belongs in the bound place: its default, or else what it holds.
    pub(crate) fn example(&self) -> &Value {
        let default = (self.place.as_ref()).and_then(|place| self.environment.state.example(place));
        default.unwrap_or(&self.value)
    }

    /// Gives the node its style, starting from the class `widget`.
    #[inline(never)]
    pub(crate) fn apply_classes(&mut self, widget: &str) {
        use fascia_doc::Kind::{Button, Checkbox, Grid, Switch};
        let kind = self.reader.node.kind;
        let checked = self.is_selected()
            || match kind {
                Switch | Checkbox if linked(Feature::Toggle) => super::toggle::is_on(self),
                Grid if linked(Feature::List) => super::table::TableRow::is_selected(self),
                _ => false,
            };
        // A button has both its looks at all times.
        let pressed = self.interaction.pressed.is_some() && kind != Button;
        let style = self.own_style(widget, checked, pressed);
        self.set_style(style);
    }

    pub(crate) fn is_selected(&mut self) -> bool {
        self.reader.flag(Prop::Selected) == Some(true)
    }

    pub(crate) fn set_style(&mut self, style: ComputedStyle) {
        self.plate = style.plate();
        self.inside = self.around.inside(&style);
        self.style = style;
    }

    /// The widget's class, the node's classes and its own properties, in that order. What the
    /// classes say of a disabled node comes last, so that it looks disabled whatever its colour.
    pub(crate) fn own_style(
        &mut self,
        widget: &str,
        checked: bool,
        pressed: bool,
    ) -> ComputedStyle {
        let (node, environment) = (self.reader.node, self.environment);
        let states = States {
            checked,
            pressed,
            disabled: false,
        };
        let classes = self.classes.as_str().unwrap_or_default();
        let mut style =
            (self.styles).get(widget, classes, states, environment, self.reader.problems);
        style.reset_min_size_for(&node.properties);
        for prop in node
            .properties
            .props()
            .filter(|&prop| ComputedStyle::takes(prop))
        {
            if let Some(property) = node.get(prop) {
                self.reader.read(&property, |value| {
                    style.apply(prop, value, &property.span, &environment.look)
                });
            }
        }
        if !self.around.enabled {
            style.disable(widget, classes, environment, self.reader.problems);
        }
        style
    }

    /// The style of a part, such as `Switch.knob`.
    pub(crate) fn part(&mut self, class: &str, checked: bool) -> ComputedStyle {
        self.part_in(
            class,
            States {
                checked,
                pressed: false,
                disabled: !self.around.enabled,
            },
        )
    }

    pub(crate) fn part_in(&mut self, class: &str, states: States) -> ComputedStyle {
        (self.styles).get(class, "", states, self.environment, self.reader.problems)
    }

    /// A label in the node's own lettering.
    pub(crate) fn label(&mut self, text: Rendered, fit: Overflow) -> Label {
        self.label_with(text, &self.inside.clone(), fit)
    }

    /// A label in the lettering of a part.
    pub(crate) fn part_label(&mut self, text: &str, part: &ComputedStyle, fit: Overflow) -> Label {
        self.label_with(plain(text), &self.inside.inside(part), fit)
    }

    /// A label for each of `texts` in each of `sizes`, for a widget to show the first that fits.
    pub(crate) fn labels_in_sizes(
        &mut self,
        texts: &[Rendered],
        sizes: &[u16],
        lettering: &Inherited,
    ) -> Vec<Label> {
        let mut labels = Vec::with_capacity(texts.len() * sizes.len());
        for text in texts {
            for &size in sizes {
                let sized = Inherited {
                    size,
                    ..lettering.clone()
                };
                labels.push(self.label_with(text.clone(), &sized, Overflow::FREE));
            }
        }
        labels
    }

    /// Lets a given width decide the height, so that a stretched box does not pull a dial off its place.
    pub(crate) fn make_square(&mut self) {
        let size = &mut self.style.layout.size;
        if let [side @ Length::Pixels(_), Length::Auto] = *size {
            size[1] = side;
        }
    }

    pub(crate) fn label_with(
        &mut self,
        text: Rendered,
        lettering: &Inherited,
        fit: Overflow,
    ) -> Label {
        let mut selector = FontSelector {
            metrics: &self.environment.metrics,
            document: &self.environment.document,
            node: self.reader.node,
            assets: self.assets,
            problems: self.reader.problems,
        };
        Label::new(text, lettering, fit, &mut selector)
    }
}

/// Text with no part from the state.
pub(crate) fn plain(text: &str) -> Rendered {
    Rendered {
        text: text.into(),
        ..Rendered::default()
    }
}
