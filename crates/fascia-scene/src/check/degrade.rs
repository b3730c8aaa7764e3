//! What a layout asks for and this panel cannot do.

use fascia_doc::{Diagnostic, Document, Kind, Node, Prop, Property};
use fascia_panel::Colors;
use fascia_portable::HashSet;
use fascia_portable::prelude::*;

use crate::interaction::{is_pressable, takes_swipes};
use crate::{MotionMode, Target};

/// A warning for each control without touch, and for the first use of each thing that degrades.
/// What an `If` on `panel` rules out is passed over.
pub(super) fn warnings(document: &Document, target: &Target) -> Vec<Diagnostic> {
    let model = target.metrics.model();
    let scope = fascia_doc::Value::map([("panel", target.describe())]);
    let mut found = Vec::new();
    let mut told = HashSet::default();
    for node in document.possible_nodes(&scope) {
        let is_lost = is_control(node) && !can_operate(document, target);
        if (is_lost || takes_swipes(node) && !model.has_touch())
            && told.insert(node.span.to_string())
        {
            let message = format!(
                "this `{}` cannot be operated: the {} has no touch",
                node.kind.name(),
                model.name
            );
            let help = match is_lost {
                true => {
                    "put it in `If(when: \"{panel.touch}\", ...)`, or say `keys: {}` in the layout if the program gives keys"
                }
                false => {
                    "keys give no swipes: use `OnKey`, and put the swipes in `If(when: \"{panel.touch}\", ...)`"
                }
            };
            found.push(Diagnostic::warning(&node.span, message).with_help(help));
        }
        for property in &node.properties {
            if let Some(message) = degradation(&property, target)
                && told.insert(message.clone())
            {
                found.push(Diagnostic::warning(&property.span, message).about_cost());
            }
        }
    }
    found
}

/// Whether the panel has touch, or the layout has keys.
pub(super) fn can_operate(document: &Document, target: &Target) -> bool {
    target.metrics.model().has_touch() || document.keys().is_some()
}

/// Whether a user presses it, or changes a value with it.
fn is_control(node: &Node) -> bool {
    is_pressable(node)
        || match node.kind {
            // A table's rows are its controls, and a dialog need not be closed by hand.
            Kind::Table | Kind::Dialog => false,
            Kind::Grid | Kind::Custom => node.properties.has(Prop::Bind),
            kind => kind.type_of(Prop::Bind).is_some(),
        }
}

fn degradation(property: &Property, target: &Target) -> Option<String> {
    let model = target.metrics.model();
    let (name, colors) = (model.name, model.colors.count());
    let few_colors = model.colors != Colors::True;
    let is_gradient = property
        .value
        .constant()
        .is_some_and(|value| value.get("from").is_some());
    let is_animation = matches!(
        property.prop,
        Prop::Transition | Prop::Enter | Prop::Exit | Prop::Repeat
    );
    Some(match target.motion {
        MotionMode::Skip if is_animation => {
            format!("the {name} plays no animations, so the end of each shows at once")
        }
        MotionMode::Host if is_animation => {
            format!(
                "the {name} cannot animate by itself, so the host sends frames as fast as the link allows"
            )
        }
        _ if few_colors && is_gradient => {
            format!("the {name} has {colors} colours, so a gradient shows as its middle colour")
        }
        _ if few_colors && property.prop == Prop::Opacity => {
            format!(
                "the {name} has {colors} colours, so what is partly transparent takes the nearest of them"
            )
        }
        _ => return None,
    })
}
