//! Components: their definitions, their uses and their slots.

use std::rc::Rc;
use std::sync::Arc;

use super::Loader;
use super::action::is_actions;
use super::names::{LexicalScope, LocalBinding, Meaning, UNKNOWN};
use super::node::{Expander, Override};
use super::report::Reporter;
use crate::expr::Expr;
use crate::schema::Holds;
use crate::syntax::{Call, Syntax, SyntaxEntry};
use crate::{Node, Span, Type};

/// `Component(params, body)`.
#[derive(Clone)]
pub(super) struct ComponentDefinition<'a> {
    /// Each parameter with its default.
    parameters: Rc<[&'a SyntaxEntry]>,
    body: &'a Syntax,
    has_slot: bool,
}

/// Where a node is written.
#[derive(Clone)]
pub(super) struct Expansion<'a> {
    pub(super) names: LexicalScope,
    /// What the parent holds, if that is known.
    pub(super) holds: Option<Holds>,
    /// The use of the component whose body this is.
    instance: Option<Rc<Instance<'a>>>,
}

struct Instance<'a> {
    component: &'a str,
    children: Option<&'a Syntax>,
    caller: Expansion<'a>,
}

impl Default for Expansion<'_> {
    fn default() -> Self {
        Self {
            names: LexicalScope::default(),
            holds: Some(Holds::Nodes),
            instance: None,
        }
    }
}

impl<'a> Expansion<'a> {
    pub(super) fn with_parent(&self, holds: Option<Holds>) -> Self {
        Self {
            holds,
            ..self.clone()
        }
    }

    pub(super) fn with_names(&self, names: LexicalScope) -> Self {
        Self {
            names,
            ..self.clone()
        }
    }

    /// The context of the body of `component`, used from this one.
    fn enter(
        &self,
        component: &'a str,
        bindings: Vec<LocalBinding>,
        children: Option<&'a Syntax>,
    ) -> Self {
        let instance = Instance {
            component,
            children,
            caller: self.clone(),
        };
        Self {
            names: LexicalScope::default().with(bindings),
            holds: self.holds,
            instance: Some(Rc::new(instance)),
        }
    }

    /// The components whose bodies lead here, the innermost first.
    pub(super) fn components(&self) -> impl Iterator<Item = &'a str> {
        let instances = std::iter::successors(self.instance.as_ref(), |instance| {
            instance.caller.instance.as_ref()
        });
        instances.map(|instance| instance.component)
    }
}

impl<'a> ComponentDefinition<'a> {
    pub(super) fn read(loader: &mut Loader<'_>, syntax: &'a Syntax) -> Option<Self> {
        const MOST_PARAMETERS: usize = 100;
        let call = loader
            .report
            .record(syntax, "Component", &["body", "params"])?;
        let parameters = loader.report.entries(call.field("params"), "parameter");
        if let Some(extra) = parameters.get(MOST_PARAMETERS) {
            let message = format!("a component has more than {MOST_PARAMETERS} parameters");
            return loader
                .report
                .error(&extra.span, message, "pass some of them as one map");
        }
        for parameter in &parameters {
            loader.check_name(&parameter.key, &parameter.span);
        }
        let body = call.field("body").or_else(|| {
            loader.report.error(
                &syntax.span,
                "`Component` needs `body`",
                "add `body: Column(...)`",
            )
        })?;
        Some(Self {
            parameters: parameters.into(),
            body,
            has_slot: has_slot(body),
        })
    }
}

impl<'a> Expander<'a, '_, '_> {
    /// Appends the nodes of a `Use`. Its other fields are set on the component's root.
    pub(super) fn expand(
        &mut self,
        call: &'a Call,
        span: &Span,
        context: &Expansion<'a>,
        mut overrides: Vec<Override<'a>>,
        out: &mut Vec<Arc<Node>>,
    ) -> Option<()> {
        let children = call.field("children");
        let Some((name, component)) = self.find(call, span, context) else {
            self.children(children, &context.with_parent(None));
            return None;
        };
        let fields = self
            .loader
            .report
            .distinct(&call.fields, "field")
            .into_iter();
        let others =
            fields.filter(|field| !matches!(&*field.key, "component" | "with" | "children"));
        overrides.extend(others.map(|field| (field, context.names.clone())));
        let bindings = self.bind(&component, call, &context.names);
        let inner = context.enter(name, bindings, children);
        self.add(component.body, &inner, overrides, out);
        if !component.has_slot && !Reporter::items(children).is_empty() {
            let message = format!("the component `{name}` has no place for children");
            return self
                .loader
                .report
                .error(&children?.span, message, "add `Slot()` to its body");
        }
        Some(())
    }

    fn find(
        &mut self,
        call: &Call,
        span: &Span,
        context: &Expansion<'a>,
    ) -> Option<(&'a str, ComponentDefinition<'a>)> {
        let report = &mut self.loader.report;
        let written = call.field("component").or_else(|| {
            report.error(
                span,
                "`Use` needs `component`",
                "write `Use(component: \"name\")`",
            )
        })?;
        let wanted = report.text(written)?;
        let Some((&name, component)) = self.components.get_key_value(wanted) else {
            return report.unknown(&written.span, "component", wanted, self.components.keys());
        };
        self.used.insert(name);
        if let Some(first) = context.components().position(|outer| outer == name) {
            let mut chain: Vec<_> = std::iter::once(name)
                .chain(context.components().take(first + 1))
                .collect();
            chain.reverse();
            return report.error(
                &written.span,
                format!("the component `{name}` uses itself"),
                format!("break the cycle {}", chain.join(" -> ")),
            );
        }
        Some((name, component.clone()?))
    }

    /// Gives each parameter the value from `with`, or its default.
    fn bind(
        &mut self,
        component: &ComponentDefinition<'a>,
        call: &Call,
        names: &LexicalScope,
    ) -> Vec<LocalBinding> {
        let given = self.loader.report.entries(call.field("with"), "parameter");
        let known = || component.parameters.iter().map(|parameter| &parameter.key);
        for entry in given
            .iter()
            .filter(|entry| known().all(|name| *name != entry.key))
        {
            self.loader
                .report
                .unknown::<()>(&entry.span, "parameter", &entry.key, known());
        }
        let bindings = component.parameters.iter().map(|parameter| {
            match given.iter().find(|entry| entry.key == parameter.key) {
                Some(entry) => self.binding(entry, names),
                None => self.binding(parameter, &LexicalScope::default()),
            }
        });
        bindings.collect()
    }

    fn binding(&mut self, entry: &SyntaxEntry, names: &LexicalScope) -> LocalBinding {
        let SyntaxEntry { key, value, .. } = entry;
        let meaning = if is_actions(value, names) {
            Meaning::Actions(self.loader.actions(value, names).into())
        } else {
            Meaning::Value(
                self.loader
                    .value(Type::Any, value, names)
                    .unwrap_or_else(|| Expr::name(UNKNOWN)),
            )
        };
        let passed_on = value
            .text()
            .and_then(|text| names.bare(text)?.origin.clone());
        LocalBinding {
            name: (**key).into(),
            meaning,
            origin: passed_on.or_else(|| Some(value.span.clone())),
        }
    }

    /// Appends the children of the `Use` that led here.
    pub(super) fn slot(
        &mut self,
        syntax: &Syntax,
        context: &Expansion<'a>,
        out: &mut Vec<Arc<Node>>,
    ) -> Option<()> {
        let report = &mut self.loader.report;
        report.record(syntax, "Slot", &[]);
        let Some(instance) = &context.instance else {
            return report.error(
                &syntax.span,
                "`Slot` cannot stand here",
                "it marks the place for children in a component's body",
            );
        };

        out.extend(self.children(
            instance.children,
            &instance.caller.with_parent(context.holds),
        ));
        Some(())
    }

    /// Checks the components that no screen uses in full, as far as can be done without arguments.
    pub(super) fn check_unused(&mut self) {
        for (name, component) in self.components.clone() {
            let is_checked = self.used.contains(name) && !self.pruned.contains(name);
            let Some(component) = component.filter(|_| !is_checked) else {
                continue;
            };
            let bindings = component.parameters.iter().map(|parameter| LocalBinding {
                meaning: Meaning::Value(Expr::name(UNKNOWN)),
                ..self.binding(parameter, &LexicalScope::default())
            });
            let context =
                Expansion::default()
                    .with_parent(None)
                    .enter(name, bindings.collect(), None);
            self.root(component.body, &context);
        }
    }
}

fn has_slot(syntax: &Syntax) -> bool {
    Reporter::items(Some(syntax))
        .iter()
        .filter_map(Syntax::call)
        .any(|call| call.name == "Slot" || call.fields.iter().any(|field| has_slot(&field.value)))
}
