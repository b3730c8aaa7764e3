//! Which parts of the runtime a document needs. Where in doubt, a part is listed.

use std::borrow::Cow;
use std::sync::Arc;

use fascia_display::Paint;
use fascia_portable::{Feature, Features};

use crate::expr::{Builtin, Expr, Op};
use crate::{
    Action, ActionKind, Document, Kind, Look, Node, Prop, Property, Template, Value, convert,
};

impl Document {
    /// The features that the nodes, looks and expressions of a [specialised](Self::specialised)
    /// document need. The scene knows those of each kind of node and of each property.
    pub fn features(
        &self,
        of_kind: fn(Kind) -> Features,
        of_prop: fn(Prop) -> Features,
    ) -> Features {
        let mut features = Features::default();
        let (nodes, looks) = (self.all_nodes(), self.resolved_looks());
        let properties = all_properties(&nodes, &looks);
        let actions = Vec::from_iter(nodes.iter().flat_map(|node| node.all_actions()));
        // The stack that holds what is in front of the screens is not the layout's own.
        let in_front = self.global.iter().flat_map(|stack| stack.children.iter());
        for node in descendants(self.screens().map(|(_, root)| root).chain(in_front)) {
            features.extend(of_kind(node.kind).iter());
            features.extend(node.handlers.props().map(of_prop).flat_map(Features::iter));
        }
        features.extend(actions.iter().filter_map(of_action));
        // A class's properties count too, whether or not any node has the class.
        for property in &properties {
            if !matches!(
                property.value.constant(),
                Some(Value::Bool(false) | Value::Null)
            ) {
                features.extend(of_prop(property.prop).iter());
            }
            if takes_colors(property.prop) && is_open(&property.value.expr()) {
                features.extend([Feature::CssColors, Feature::Gradient]);
            }
        }
        let translations = self.translations.iter().flat_map(|(_, texts)| texts);
        let templates = (properties.iter().map(|property| &property.value))
            .chain(actions.iter().flat_map(|action| &action.args));
        for expr in (templates.map(Template::expr)).chain(translations.map(|row| row.1.text.expr()))
        {
            expr.visit(&mut |part| features.extend(part.op().feature()));
        }
        let is_css = |text: &str| {
            let lacks = |look: &Look| look.paint(text).is_none();
            !text.starts_with('#') && convert::css_color(text).is_some() && looks.iter().any(lacks)
        };
        visit_colors(&properties, &mut |value| {
            if value.get("from").is_some() && value.get("to").is_some() {
                features.insert(Feature::Gradient);
            }
            if value.as_str().map(str::trim).is_some_and(is_css) {
                features.insert(Feature::CssColors);
            }
        });
        let mut paints = looks.iter().flat_map(|look| &look.colors);
        let has_gradient = !paints.all(|row| matches!(row.1, Paint::Solid(_)));
        let has_pins = !self.wired_inputs().is_empty();
        let mut keys = self.translations.iter().flat_map(|(_, texts)| texts.keys());
        let others = [
            (keys.any(|key| key.ends_with(".other")), Feature::Plurals),
            (has_gradient, Feature::Gradient),
            (
                self.global.as_ref().is_some_and(|stack| has_boxes(stack)),
                Feature::Stack,
            ),
            (self.keys.is_some(), Feature::Keys),
            (has_pins, Feature::Inputs),
            (has_pins, Feature::Hardware),
        ];
        features.extend(others.iter().filter(|row| row.0).map(|row| row.1));
        features
    }

    /// The nodes of every screen and those in front of them, in the order written.
    pub fn all_nodes(&self) -> Vec<&Node> {
        descendants(self.roots())
    }

    fn resolved_looks(&self) -> Vec<Look> {
        let rows = self.looks.iter().flat_map(|looks| &looks.table);
        rows.map(|row| row.into_owned().1).collect()
    }
}

fn descendants<'a>(roots: impl Iterator<Item = &'a Arc<Node>>) -> Vec<&'a Node> {
    let mut waiting = Vec::from_iter(roots);
    waiting.reverse();
    let mut nodes = Vec::new();
    while let Some(node) = waiting.pop() {
        waiting.extend(node.all_children().rev());
        nodes.push(&**node);
    }
    nodes
}

/// The properties of the nodes and of every class.
fn all_properties(nodes: &[&Node], looks: &[Look]) -> Vec<Property> {
    let own = nodes.iter().flat_map(|node| &node.properties);
    let mut all = Vec::from_iter(own.map(Cow::into_owned));
    for row in looks.iter().flat_map(|look| &look.classes) {
        all.extend(row.1.styles().into_iter().flatten().map(Cow::into_owned));
    }
    all
}

/// Calls `visit` with each value that is written where a colour may be, and with each part of those.
fn visit_colors(properties: &[Property], visit: &mut dyn FnMut(&Value)) {
    fn parts(value: &Value, visit: &mut dyn FnMut(&Value)) {
        visit(value);
        for part in value.children() {
            parts(part, visit);
        }
    }
    for property in properties.iter().filter(|it| takes_colors(it.prop)) {
        let expr = property.value.expr();
        expr.visit(&mut |part| part.value().into_iter().for_each(|v| parts(v, visit)));
    }
}

/// Whether anything in `node` takes room there, which dialogs and timers do not.
fn has_boxes(node: &Node) -> bool {
    node.all_children().any(|child| match child.kind {
        Kind::If | Kind::For => has_boxes(child),
        kind => kind != Kind::Dialog && !kind.is_trigger(),
    })
}

/// Whether a property may hold a colour.
fn takes_colors(prop: Prop) -> bool {
    use Prop::{Background, Border, BorderColor, Color, Fill, Limits, Stroke, Zones};
    matches!(
        prop,
        Background | Border | BorderColor | Color | Fill | Limits | Stroke | Zones
    ) || Prop::OWN.contains(&prop)
}

/// Whether `expr` may give a value that is not written in it.
fn is_open(expr: &Expr) -> bool {
    match (expr.op(), expr.args()) {
        (Op::Literal(_), _) => false,
        (Op::Call(Builtin::If), [_, branches @ ..]) => branches.iter().any(is_open),
        (Op::Index, [table, _]) => is_open(table),
        _ => true,
    }
}

fn of_action(action: &Action) -> Option<Feature> {
    use ActionKind::{Back, Emit, Go, If, Language, Push, Remove, Set, Theme};
    let is_own = matches!(
        action.kind,
        Set | Push | Remove | If | Emit | Go | Back | Theme | Language
    );
    (!is_own).then_some(Feature::Hardware)
}
