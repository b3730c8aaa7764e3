//! Nodes and their children.
//!
//! `Expander::add` takes one written node: it checks the limits, the parent and each property, and goes on
//! to the children. `Use` and `Slot` go to `component`, `If` and `For` to `control`, and `Table` to `table`.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::Loader;
use super::component::{ComponentDefinition, Expansion};
use super::names::LexicalScope;
use super::report::Reporter;
use crate::schema::Holds;
use crate::syntax::{Call, Syntax, SyntaxEntry};
use crate::{Diagnostic, Kind, Node, Prop, Rows, Span, Type, Value, limits};

/// Makes the nodes of the screens, with every component expanded.
pub(super) struct Expander<'a, 'l, 'f> {
    pub(super) loader: &'l mut Loader<'f>,
    pub(super) components: IndexMap<&'a str, Option<ComponentDefinition<'a>>>,
    pub(super) used: HashSet<&'a str>,
    /// The components that have a branch which some use left out.
    pub(super) pruned: HashSet<&'a str>,
    /// The ids of the screen so far.
    pub(super) ids: IndexMap<String, Span>,
    /// Whether the node at hand is there for every item of a `For`.
    pub(super) repeats: bool,
    depth: usize,
    count: usize,
}

/// A field that a `Use` sets on its component's root, with the names that it can see.
pub(super) type Override<'a> = (&'a SyntaxEntry, LexicalScope);

impl<'a, 'l, 'f> Expander<'a, 'l, 'f> {
    pub(super) fn new(loader: &'l mut Loader<'f>, components: &[&'a SyntaxEntry]) -> Self {
        let components = components
            .iter()
            .map(|entry| (&*entry.key, ComponentDefinition::read(loader, &entry.value)))
            .collect();
        Self {
            loader,
            components,
            used: HashSet::new(),
            pruned: HashSet::new(),
            ids: IndexMap::new(),
            repeats: false,
            depth: 0,
            count: 0,
        }
    }

    pub(super) fn screens(mut self, screens: &[&'a SyntaxEntry], global: &[&'a Syntax]) {
        for screen in screens {
            let mut nodes = self.root(&screen.value, &Expansion::default());
            let root = match nodes.as_slice() {
                [only] if !matches!(only.kind, Kind::If | Kind::For) && !only.kind.is_trigger() => {
                    nodes.remove(0)
                }
                _ => {
                    // Whichever node an `If` chooses is the root, and so fills the panel.
                    let kind = if shows_one_at_most(&nodes) {
                        Kind::Stack
                    } else {
                        Kind::Column
                    };
                    Arc::new(Node {
                        children: nodes.into(),
                        ..empty(kind, &screen.value.span)
                    })
                }
            };
            self.loader
                .document
                .screens
                .push((screen.key.to_string(), root));
        }
        self.ids.clear();
        let lists = global
            .iter()
            .map(|list| self.children(Some(list), &Expansion::default()));
        let children: Box<[_]> = lists.flatten().collect();
        self.loader.document.global =
            global
                .first()
                .filter(|_| !children.is_empty())
                .map(|first| {
                    Arc::new(Node {
                        children,
                        ..empty(Kind::Stack, &first.span)
                    })
                });
        self.check_unused();
    }

    pub(super) fn root(&mut self, syntax: &'a Syntax, context: &Expansion<'a>) -> Vec<Arc<Node>> {
        self.ids.clear();
        let mut nodes = Vec::new();
        self.add(syntax, context, Vec::new(), &mut nodes);
        nodes
    }

    pub(super) fn children(
        &mut self,
        list: Option<&'a Syntax>,
        context: &Expansion<'a>,
    ) -> Vec<Arc<Node>> {
        let items = Reporter::items(list);
        let mut nodes = Vec::with_capacity(items.len());
        for item in items {
            self.add(item, context, Vec::new(), &mut nodes);
        }
        nodes
    }

    /// Appends the nodes that `syntax` comes to.
    pub(super) fn add(
        &mut self,
        syntax: &'a Syntax,
        context: &Expansion<'a>,
        overrides: Vec<Override<'a>>,
        out: &mut Vec<Arc<Node>>,
    ) {
        let Some(call) = self.count_node(syntax) else {
            return;
        };
        self.depth += 1;
        match &*call.name {
            "Use" => drop(self.expand(call, &syntax.span, context, overrides, out)),
            "Slot" => drop(self.slot(syntax, context, out)),
            _ => out.extend(
                self.node(call, &syntax.span, context, &overrides)
                    .map(Arc::new),
            ),
        }
        self.depth -= 1;
    }

    /// Counts one more node, if it is one and is within the limits.
    fn count_node(&mut self, syntax: &'a Syntax) -> Option<&'a Call> {
        let report = &mut self.loader.report;
        self.count += 1;
        if self.count == limits::NODES + 1 {
            let message = format!(
                "the layout has more than {} nodes once its components are expanded",
                limits::NODES
            );
            return report.error(
                &syntax.span,
                message,
                "look for components that use one another many times over",
            );
        }
        if self.count > limits::NODES || report.is_full() {
            return None;
        }
        if self.depth == limits::NODE_DEPTH {
            return report.fail(super::too_deep(&syntax.span));
        }
        let call = syntax.call().filter(|call| !call.name.is_empty());
        call.or_else(|| report.fail(syntax.is_not("a node such as `Text(text: \"Hello\")`")))
    }

    fn node(
        &mut self,
        call: &'a Call,
        span: &Span,
        context: &Expansion<'a>,
        overrides: &[Override<'a>],
    ) -> Option<Node> {
        // The layout's own widget comes first, so a later built-in one cannot take its name.
        let own = self
            .loader
            .document
            .widget(&call.name)
            .map(|_| Kind::Custom);
        let Some(kind) = own.or_else(|| Kind::from_name(&call.name)) else {
            self.unknown_node(call, span);
            self.children(call.field("children"), &context.with_parent(None));
            return None;
        };
        self.check_parent(kind, span, context.holds);
        let mut node = empty(kind, span);
        self.properties(&mut node, call, &context.names, overrides);
        match (kind, structure(kind).first()) {
            (Kind::For, _) => self.repeat(&mut node, call, context, overrides),
            (Kind::Table, _) => self.table(&mut node, call, context, overrides),
            (Kind::Input, _) => self.loader.check_input(&node),
            (Kind::If, _) => self.branch(&mut node, call, context),
            (_, Some(field)) => {
                node.children = self
                    .children(call.field(field), &context.with_parent(Some(kind.holds())))
                    .into()
            }
            (_, None) => {}
        }
        Some(node)
    }

    fn unknown_node(&mut self, call: &Call, span: &Span) -> Option<()> {
        let name = &*call.name;
        match self
            .components
            .keys()
            .find(|component| component.eq_ignore_ascii_case(name))
        {
            Some(component) => self.loader.report.error(
                span,
                format!("unknown node `{name}`"),
                format!("write `Use(component: \"{component}\")`"),
            ),
            None => {
                let own = self
                    .loader
                    .document
                    .widgets
                    .iter()
                    .map(|widget| &*widget.name);
                let known = Kind::ALL.iter().map(|kind| -> &str { kind.name() });
                let known = known.chain(["Use", "Slot"]).chain(own);
                self.loader.report.unknown(span, "node", name, known)
            }
        }
    }

    fn check_parent(&mut self, kind: Kind, span: &Span, parent: Option<Holds>) -> Option<()> {
        let help = match (kind, parent?) {
            (Kind::If | Kind::For, _)
            | (Kind::Tab, Holds::Tabs)
            | (Kind::Series, Holds::Series) => return None,
            (Kind::Tab, _) => "put it among the children of `Tabs`",
            (Kind::Series, _) => "put it in the `series` of a `Chart`",
            (_, Holds::Tabs) => "`Tabs` holds only `Tab(title, children)`",
            (_, Holds::Series) => "a `Chart` holds only `Series(...)`",
            _ => return None,
        };
        self.loader
            .report
            .error(span, format!("`{}` cannot stand here", kind.name()), help)
    }

    fn properties(
        &mut self,
        node: &mut Node,
        call: &'a Call,
        names: &LexicalScope,
        overrides: &[Override<'a>],
    ) {
        let (kind, loader) = (node.kind, &mut *self.loader);
        loader.report.only_fields(
            call,
            kind.needs()
                .first()
                .or(structure(kind).first())
                .unwrap_or(&"width"),
        );
        let own = loader
            .report
            .distinct(&call.fields, "field")
            .into_iter()
            .filter(|field| !structure(kind).contains(&&*field.key));
        let widget = loader.document.widget(&call.name).cloned();
        if let Some(widget) = &widget {
            node.add(Prop::Widget, Value::from(&widget.name));
        }
        let find = |name: &str| {
            let own = widget.as_ref().and_then(|widget| widget.find(name));
            own.or_else(|| Prop::from_name(name).and_then(|prop| Some((prop, kind.type_of(prop)?))))
        };
        let mut given = Vec::new();
        let mut has_unknown = !call.args.is_empty();
        for (field, names) in overrides
            .iter()
            .map(|(field, names)| (*field, names))
            .chain(own.map(|field| (field, names)))
        {
            let Some((prop, prop_type)) = find(&field.key) else {
                let own = widget.iter().flat_map(|widget| &widget.properties);
                let known = structure(kind)
                    .iter()
                    .copied()
                    .chain(kind.properties().map(|(name, _)| name));
                let known = own
                    .map(|(name, _)| name.as_str())
                    .chain(known.map(|name| -> &str { name }));
                loader.report.unknown_field(field, &call.name, known);
                has_unknown = true;
                continue;
            };
            if field.value.is_none() || given.contains(&&*field.key) {
                continue;
            }
            given.push(&*field.key);
            match (prop_type, kind) {
                (Type::Actions, _) => node
                    .handlers
                    .to_mut()
                    .push((prop, loader.actions(&field.value, names))),
                // A loop reads these itself, each with the names that it can see.
                (_, Kind::For) => {}
                (_, Kind::Table) if matches!(prop, Prop::Each | Prop::Key) => {}
                _ => node.properties.to_mut().extend(loader.property(
                    prop,
                    prop_type,
                    &field.value,
                    names,
                )),
            }
        }
        for needed in kind
            .needs()
            .iter()
            .filter(|needed| !has_unknown && !given.contains(needed))
        {
            loader.report.error::<()>(
                &node.span,
                format!("`{}` needs `{needed}`", kind.name()),
                format!("add `{needed}: ...`"),
            );
        }
        node.properties
            .to_mut()
            .sort_by_key(|property| property.prop);
        node.properties.to_mut().shrink_to_fit();
        node.handlers.to_mut().sort_by_key(|(prop, _)| *prop);
        self.note_id(node);
    }

    fn note_id(&mut self, node: &Node) -> Option<()> {
        let property = node.get(Prop::Id)?;
        let id = property.value.constant()?.to_string();
        match self.ids.get(&id) {
            // A component's parameter for an id is often empty by default.
            _ if id.is_empty() => {}
            Some(first) if *first == property.span => {
                let help = "its component is used twice on one screen; give the `id` at each `Use`, or make it from a parameter";
                return self
                    .loader
                    .report
                    .error(first, format!("duplicate id `{id}`"), help);
            }
            Some(first) => self
                .loader
                .report
                .duplicate("id", &id, &property.span, first),
            None => {
                if self.repeats {
                    let message = format!("the id `{id}` repeats for each item of the `For`");
                    let help = format!("make it differ, as in `id: \"{id}{{index}}\"`");
                    let warning = Diagnostic::warning(&property.span, message).with_help(help);
                    self.loader.report.add(warning);
                }
                self.ids.insert(id, property.span.clone());
            }
        }
        Some(())
    }
}

pub(super) fn empty(kind: Kind, span: &Span) -> Node {
    Node {
        kind,
        properties: Rows::default(),
        handlers: Rows::default(),
        children: Box::default(),
        otherwise: Box::default(),
        span: span.clone(),
    }
}

/// Whether no state makes more than one of `nodes` show.
fn shows_one_at_most(nodes: &[Arc<Node>]) -> bool {
    match nodes {
        [] => true,
        [only] if only.kind == Kind::If => {
            shows_one_at_most(&only.children) && shows_one_at_most(&only.otherwise)
        }
        [only] => only.kind != Kind::For,
        _ => false,
    }
}

/// The fields of a node that are not in the schema's rows. The first holds its children.
pub(super) fn structure(kind: Kind) -> &'static [&'static str] {
    match (kind, kind.holds()) {
        (Kind::If, _) => &["children", "else"],
        (Kind::For, _) => &["children", "as", "index_as"],
        (Kind::Table, _) => &["children", "header", "as", "index_as"],
        (_, Holds::Nothing) => &[],
        (_, Holds::Series) => &["series"],
        (_, Holds::Nodes | Holds::Tabs) => &["children"],
    }
}
