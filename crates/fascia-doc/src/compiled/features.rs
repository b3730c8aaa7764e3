//! Which parts of the runtime a document needs. Where in doubt, a part is listed.

use fascia_display::Paint;
use fascia_portable::{Feature, Features};

use crate::expr::{Expr, Function, Op};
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
        let is_global = |node: &Node| {
            self.global
                .as_deref()
                .is_some_and(|stack| std::ptr::eq(stack, node))
        };
        for node in self.all_nodes().into_iter().filter(|node| !is_global(node)) {
            features.extend(of_kind(node.kind).iter());
            features.extend(node.handlers.props().map(of_prop).flat_map(Features::iter));
            features.extend(node.all_actions().iter().filter_map(of_action));
        }
        // A class's properties count too, whether or not any node has the class.
        self.visit_properties(&mut |property| {
            if !matches!(
                property.value.constant(),
                Some(Value::Bool(false) | Value::Null)
            ) {
                features.extend(of_prop(property.prop).iter());
            }
            if takes_colors(property.prop) && is_open(&property.value.expr()) {
                features.extend([Feature::CssColors, Feature::Gradient]);
            }
        });
        self.visit_templates(&mut |template| {
            (template.expr()).visit(&mut |part| features.extend(part.op().feature()));
        });
        let looks = self.resolved_looks();
        let is_css = |text: &str| {
            let lacks = |look: &Look| look.paint(text).is_none();
            !text.starts_with('#') && convert::css_color(text).is_some() && looks.iter().any(lacks)
        };
        self.visit_constants(&mut |value| {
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
        let roots = self.screens().map(|(_, root)| root).chain(&self.global);
        let mut waiting = Vec::from_iter(roots);
        waiting.reverse();
        let mut nodes = Vec::new();
        while let Some(node) = waiting.pop() {
            waiting.extend(node.children.iter().chain(&node.otherwise).rev());
            nodes.push(&**node);
        }
        nodes
    }

    fn resolved_looks(&self) -> Vec<Look> {
        let rows = self.looks.iter().flat_map(|looks| &looks.table);
        rows.map(|row| row.into_owned().1).collect()
    }

    /// Calls `visit` with each property of a node or of a resolved class.
    fn visit_properties(&self, visit: &mut dyn FnMut(&Property)) {
        for property in self.all_nodes().iter().flat_map(|node| &node.properties) {
            visit(&property);
        }
        for row in self.resolved_looks().iter().flat_map(|look| &look.classes) {
            for property in row
                .1
                .styles()
                .into_iter()
                .flat_map(|style| &style.properties)
            {
                visit(&property);
            }
        }
    }

    fn visit_templates(&self, visit: &mut dyn FnMut(&Template)) {
        self.visit_properties(&mut |property| visit(&property.value));
        for action in self.all_nodes().into_iter().flat_map(Node::all_actions) {
            action.args.iter().for_each(&mut *visit);
        }
        for row in self.translations.iter().flat_map(|(_, texts)| texts) {
            visit(&row.1.text);
        }
    }

    /// Calls `visit` with each value that is written in an expression, and with each part of those.
    fn visit_constants(&self, visit: &mut dyn FnMut(&Value)) {
        fn parts(value: &Value, visit: &mut dyn FnMut(&Value)) {
            visit(value);
            let entries = value.as_map().into_iter().flat_map(|map| map.values());
            for part in value.as_list().unwrap_or_default().iter().chain(entries) {
                parts(part, visit);
            }
        }
        self.visit_properties(&mut |property| {
            if takes_colors(property.prop) {
                let expr = property.value.expr();
                expr.visit(&mut |part| part.value().into_iter().for_each(|v| parts(v, visit)));
            }
        });
    }
}

/// Whether anything in `node` takes room there, which dialogs and timers do not.
fn has_boxes(node: &Node) -> bool {
    (node.children.iter().chain(&node.otherwise)).any(|child| match child.kind {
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
        (Op::Call(Function::If), [_, branches @ ..]) => branches.iter().any(is_open),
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
