//! What a widget is built from.

use fascia_display::Plate;
use fascia_doc::{Prop, Rendered, StatePath, Type, Value, convert};
use fascia_portable::prelude::*;

use super::{Reader, Session};
use crate::graphics::Assets;
use crate::state::Environment;
use crate::style::{Inherited, States, Style, StyleKey, Styles};
use crate::text::{Fit, Foundry, Label};

/// A node's properties, style and surroundings. A widget may change `style.frame`, `inside` and
/// `plate`, and the scene then uses them.
pub(crate) struct Context<'a> {
    pub reader: Reader<'a>,
    pub environment: &'a Environment,
    pub assets: &'a mut Assets,
    pub session: Session<'a>,
    /// What it inherits.
    pub around: Inherited,
    /// The same with its own style on top, for its own text and for its children.
    pub inside: Inherited,
    pub style: Style,
    /// The background and border that the scene draws.
    pub plate: Plate,
    /// The place that it is bound to, and the value there.
    pub place: Option<StatePath>,
    pub value: Value,
    /// Set to show only one of its children.
    pub only_child: Option<usize>,
    pub used_styles: Vec<StyleKey>,
    styles: &'a mut Styles,
    classes: String,
}

impl<'a> Context<'a> {
    pub fn new(
        mut reader: Reader<'a>,
        mut around: Inherited,
        session: Session<'a>,
        styles: &'a mut Styles,
        assets: &'a mut Assets,
    ) -> Self {
        let environment = reader.names.environment;
        around.enabled &= reader
            .flag(Prop::Enabled)
            .unwrap_or(reader.node.get(Prop::Enabled).is_none());
        let (place, value) = reader.bound();
        let classes = reader
            .convert(Prop::Class, |names| Ok(names.to_string()))
            .unwrap_or_default();
        if !classes.is_empty()
            && let Err(error) =
                convert::check(Type::Class, &classes.as_str().into(), &environment.look)
        {
            reader.complain(Prop::Class, error);
        }
        Self {
            reader,
            environment,
            assets,
            session,
            inside: around.clone(),
            around,
            style: Style::default(),
            plate: Plate::default(),
            place,
            value,
            only_child: None,
            used_styles: Vec::new(),
            styles,
            classes,
        }
    }

    /// A value of the kind that belongs in the bound place: its default, or else what it holds.
    pub fn example(&self) -> &Value {
        let default = (self.place.as_ref()).and_then(|place| self.environment.state.example(place));
        default.unwrap_or(&self.value)
    }

    /// Gives the node its style, starting from the class `widget`.
    pub fn dress(&mut self, widget: &str) {
        use fascia_doc::Kind::{Button, Checkbox, Grid, Switch};
        let kind = self.reader.node.kind;
        let checked = self.is_selected()
            || match kind {
                Switch | Checkbox => super::toggle::is_on(self),
                Grid => super::table::TableRow::is_selected(self),
                _ => false,
            };
        // A button has both its looks at all times.
        let pressed = self.session.pressed.is_some() && kind != Button;
        let style = self.own_style(widget, checked, pressed);
        self.wear(style);
    }

    pub fn is_selected(&mut self) -> bool {
        self.reader.flag(Prop::Selected) == Some(true)
    }

    pub fn wear(&mut self, style: Style) {
        self.plate = style.plate();
        self.inside = self.around.inside(&style);
        self.style = style;
    }

    /// The widget's class, the node's classes and its own properties, in that order. What the
    /// classes say of a disabled node comes last, so that it looks disabled whatever its colour.
    pub fn own_style(&mut self, widget: &str, checked: bool, pressed: bool) -> Style {
        let (node, environment) = (self.reader.node, self.environment);
        let states = States {
            checked,
            pressed,
            disabled: false,
        };
        let key = self.styles.acquire(
            widget,
            &self.classes,
            states,
            environment,
            self.reader.problems,
        );
        self.used_styles.push(key);
        let mut style = self.styles.get(key).clone();
        style.make_way_for(&node.properties);
        for property in node
            .properties
            .iter()
            .filter(|property| Style::takes(property.prop))
        {
            self.reader.read(&*property, |value| {
                style.apply(property.prop, value, &property.span, &environment.look)
            });
        }
        for class in Styles::classes(widget, &self.classes, &environment.look)
            .filter(|_| !self.around.enabled)
        {
            style.overlay(
                &class.disabled.properties,
                environment,
                self.reader.problems,
            );
        }
        style
    }

    /// The style of a part, such as `Switch.knob`.
    pub fn part(&mut self, class: &str, checked: bool) -> Style {
        self.part_in(
            class,
            States {
                checked,
                pressed: false,
                disabled: !self.around.enabled,
            },
        )
    }

    pub fn part_in(&mut self, class: &str, states: States) -> Style {
        let key = self
            .styles
            .acquire(class, "", states, self.environment, self.reader.problems);
        if self.used_styles.contains(&key) {
            self.styles.release(key);
        } else {
            self.used_styles.push(key);
        }
        self.styles.get(key).clone()
    }

    /// A label in the node's own lettering.
    pub fn label(&mut self, text: Rendered, fit: Fit) -> Label {
        self.label_with(text, &self.inside.clone(), fit)
    }

    /// A label in the lettering of a part.
    pub fn part_label(&mut self, text: &str, part: &Style, fit: Fit) -> Label {
        self.label_with(plain(text), &self.inside.inside(part), fit)
    }

    pub fn label_with(&mut self, text: Rendered, lettering: &Inherited, fit: Fit) -> Label {
        let mut foundry = Foundry {
            metrics: &self.environment.metrics,
            document: &self.environment.document,
            node: self.reader.node,
            assets: self.assets,
            problems: self.reader.problems,
        };
        Label::new(text, lettering, fit, &mut foundry)
    }
}

/// Text with no part from the state.
pub(crate) fn plain(text: &str) -> Rendered {
    Rendered {
        text: text.into(),
        ..Rendered::default()
    }
}
