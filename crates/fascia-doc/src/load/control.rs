//! `If` and `For`.

use std::collections::HashMap;

use super::component::Expansion;
use super::names::{LexicalScope, Local, LocalBinding, Meaning, UNKNOWN};
use super::node::{Expander, Override};
use crate::expr::{Expr, Op};
use crate::syntax::Call;
use crate::{Diagnostic, Node, Prop, Property, Span, Type, Value, limits};

impl<'a> Expander<'a, '_, '_> {
    /// Gives an `If` its two branches.
    pub(super) fn branch(&mut self, node: &mut Node, call: &'a Call, context: &Expansion<'a>) {
        // A branch that a component's arguments rule out need not make sense with them.
        let settled = node
            .get(Prop::When)
            .and_then(|when| when.value.constant().map(Value::is_truthy));
        let settled = settled.zip(context.components().next());
        self.pruned.extend(settled.map(|(_, component)| component));
        let branch = |field, shown_if| {
            call.field(field)
                .filter(|_| settled.is_none_or(|(holds, _)| holds == shown_if))
        };
        // Only one branch shows at a time, so the two may share ids.
        let before = self.ids.len();
        // It may pick a single item of a loop.
        let repeats = std::mem::replace(&mut self.repeats, false);
        node.children = self.children(branch("children", true), context).into();
        let first_branch = self.ids.split_off(before);
        node.otherwise = self.children(branch("else", false), context).into();
        self.ids.extend(first_branch);
        self.repeats = repeats;
    }

    /// Gives a `For` its list, its names and its children.
    pub(super) fn repeat(
        &mut self,
        node: &mut Node,
        call: &'a Call,
        context: &Expansion<'a>,
        overrides: &[Override<'a>],
    ) {
        let outer = self.loader.loops.len();
        let inner = context.with_names(self.open_loop(node, call, &context.names, overrides));
        if outer == 0 {
            self.check_keys(node);
        }
        let repeats = std::mem::replace(&mut self.repeats, true);
        node.children = self.children(call.field("children"), &inner).into();
        self.repeats = repeats;
        self.loader.loops.truncate(outer);
    }

    /// Gives a `For` its properties, and returns the names that its children see.
    fn open_loop(
        &mut self,
        node: &mut Node,
        call: &Call,
        names: &LexicalScope,
        overrides: &[Override<'a>],
    ) -> LexicalScope {
        // What a `Use` sets comes first, and sees the names of the place where it is written.
        let field = |name: &str| {
            let set = overrides
                .iter()
                .find(|(field, _)| *field.key == *name && !field.value.is_none());
            set.map(|(field, names)| (&field.value, names))
                .or_else(|| Some((call.field(name)?, names)))
        };
        let loader = &mut *self.loader;
        let mut add = |prop, expr: Expr, span: &Span| {
            node.properties.to_mut().push(Property {
                prop,
                value: expr.into(),
                span: span.clone(),
            })
        };
        let each = field("each")
            .and_then(|(each, names)| Some((loader.value(Type::List, each, names)?, &each.span)));
        let list = each
            .as_ref()
            .map_or(Some(Expr::name(UNKNOWN)), |(list, _)| {
                loader.place_of(list.selected_list())
            });
        let is_selection = each
            .as_ref()
            .is_some_and(|(list, _)| list.selected_list() != list);
        each.into_iter()
            .for_each(|(list, span)| add(Prop::Each, list, span));
        let mut bindings = Vec::new();
        let mut place = None;
        for (prop, usual) in [(Prop::IndexAs, "index"), (Prop::As, "item")] {
            let chosen = call.field(prop.name()).and_then(|chosen| {
                let name = loader.report.text(chosen)?;
                loader.check_name(name, &chosen.span).map(|()| name)
            });
            let written = chosen.unwrap_or(usual);
            let name = loader.fresh_name(written);
            add(prop, Expr::literal(&*name), &node.span);
            bindings.push(LocalBinding {
                name: written.into(),
                meaning: Meaning::Value(Expr::name(&name)),
                origin: None,
            });
            // The index has no place in the state. The item, which comes next, is the list's at that index.
            let index = match is_selection {
                true => Expr::name(&format!("{name}{}", Node::SOURCE_MARK)),
                false => Expr::name(&name),
            };
            let next = (list.clone()).and_then(|list| Expr::new(Op::Index, vec![list, index]).ok());
            loader.loops.push(Local {
                name,
                place: std::mem::replace(&mut place, next),
            });
        }
        node.properties
            .to_mut()
            .extend(field("key").and_then(|(key, names)| {
                loader.property(Prop::Key, Type::Any, key, &names.with(bindings.clone()))
            }));
        node.properties
            .to_mut()
            .sort_by_key(|property| property.prop);
        names.with(bindings)
    }

    /// Reports two items of the default state's list that have one key.
    fn check_keys(&mut self, node: &Node) -> Option<()> {
        let key = node.get(Prop::Key)?;
        let list = node
            .get(Prop::Each)?
            .value
            .evaluate(&self.loader.document.state)
            .ok()?;
        let (item_name, index_name) = node.loop_names();
        let mut firsts = HashMap::new();
        for (index, item) in list.as_list()?.iter().enumerate() {
            let scope = Value::map([(item_name, item.clone()), (index_name, index.into())]);
            let value = key.value.evaluate(&scope).ok()?;
            self.loader.weight += 16;
            if self.loader.weight > limits::DOCUMENT_BYTES / 2 {
                return None;
            }
            if let Some(first) = firsts.insert((value.as_str().is_some(), value.to_string()), index)
            {
                let message = format!(
                    "duplicate list key `{}`",
                    crate::suggest::shorten(&value.to_string())
                );
                let help = format!(
                    "items {first} and {index} of the list both have it; give each item a key of its own"
                );
                return self
                    .loader
                    .report
                    .fail(Diagnostic::error(&key.span, message).with_help(help));
            }
        }
        Some(())
    }
}
