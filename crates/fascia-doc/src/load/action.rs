//! Lists of actions.

use super::Loader;
use super::names::{LexicalScope, Meaning, UNKNOWN};
use super::report::Reporter;
use crate::expr::{Expr, Op};
use crate::suggest::shorten;
use crate::syntax::Syntax;
use crate::{Action, ActionKind, Diagnostic, Span, Template, Type, Value, ValueError};

impl Loader<'_> {
    pub(super) fn actions(&mut self, syntax: &Syntax, names: &LexicalScope) -> Vec<Action> {
        const MOST: usize = 1_000;
        let mut actions = Vec::new();
        let mut count = 0;
        for item in Reporter::items(Some(syntax)) {
            let before = actions.len();
            match item
                .text()
                .and_then(|text| names.bare(text))
                .map(|binding| &binding.meaning)
            {
                Some(Meaning::Actions(passed)) => actions.extend_from_slice(passed),
                Some(Meaning::Value(value)) if stands_for_none(value) => {}
                _ => actions.extend(self.action(item, names)),
            }
            count += actions[before..].iter().flat_map(Action::flattened).count();
            if count > MOST {
                let message = format!("a list has more than {MOST} actions");
                return self
                    .report
                    .error(
                        &item.span,
                        message,
                        "use `Emit`, and do the work in the program",
                    )
                    .unwrap_or_default();
            }
        }
        self.weight += actions.len() * 128;
        actions
    }

    fn action(&mut self, syntax: &Syntax, names: &LexicalScope) -> Option<Action> {
        let call = syntax.call().or_else(|| {
            self.report
                .fail(syntax.is_not("an action such as `Go(\"home\")`"))
        })?;
        let Some(&kind) = ActionKind::ALL.iter().find(|kind| kind.name() == call.name) else {
            return self.report.unknown(
                &syntax.span,
                "action",
                &call.name,
                ActionKind::ALL.iter().map(|kind| kind.name()),
            );
        };
        let (parameters, needed) = kind.parameters();
        let parameter_names: Vec<_> = parameters.iter().map(|(name, _)| *name).collect();
        let given = self
            .report
            .arguments(call, &syntax.span, &parameter_names, needed)?;
        let (mut args, mut branches) = (Vec::new(), Vec::new());
        for ((_, parameter_type), arg) in parameters.iter().zip(given.into_iter().flatten()) {
            if *parameter_type == Type::Actions {
                branches.push(self.actions(arg, names).into());
                continue;
            }
            let expr = self.value(*parameter_type, arg, names);
            for value in expr.iter().flat_map(Expr::possible_literals) {
                self.check_argument(kind, value, &arg.span);
            }
            if let (ActionKind::Set, [Some(place)], Some(value)) = (kind, &args[..], &expr) {
                self.check_braces(place, value, &arg.span);
            }
            args.push(expr.map(Into::into));
        }
        Some(Action {
            kind,
            args: args.into_iter().collect::<Option<_>>()?,
            branches,
            span: syntax.span.clone(),
        })
    }

    /// Warns of `Set("count", "count + 1")`, which would store those very words.
    fn check_braces(&mut self, place: &Template, value: &Expr, span: &Span) -> Option<()> {
        let text = value.value()?.as_str()?;
        let path = place.place(&Value::Null).ok()?;
        let held = path.get(self.document.state.get(path.name())?).ok()?;
        let is_number_or_flag = held.as_f64().is_some() || held.as_bool().is_some();
        let reads_as_value = text.contains(path.name())
            || self.document.state.contains_key(text)
            || text.parse::<f64>().is_ok()
            || text.parse::<bool>().is_ok();
        if is_number_or_flag && reads_as_value {
            let message = format!("this puts text in the place of {}", held.describe());
            let help = format!("an expression needs braces: \"{{{}}}\"", shorten(text));
            self.report
                .add(Diagnostic::warning(span, message).with_help(help));
        }
        Some(())
    }

    fn check_argument(&mut self, kind: ActionKind, value: &Value, span: &Span) {
        let (what, known): (_, Vec<&str>) = match kind {
            ActionKind::Go if self.screens.contains(&value.to_string()) => return,
            ActionKind::Go => ("screen", self.screens.iter().map(String::as_str).collect()),
            ActionKind::Theme => ("theme", self.document.themes().collect()),
            ActionKind::Language => ("language", self.document.languages().collect()),
            ActionKind::Rotate => ("rotation", vec!["0", "90", "180", "270"]),
            _ => return,
        };
        let name = value.to_string();
        if !known.contains(&&*name) {
            self.report
                .add(ValueError::unknown(what, &name, known).at(span));
        }
    }
}

/// Whether a parameter's value is written as actions.
pub(super) fn is_actions(syntax: &Syntax, names: &LexicalScope) -> bool {
    Reporter::items(Some(syntax)).iter().any(|item| {
        let passed = item.text().and_then(|text| names.bare(text));
        passed.is_some_and(|binding| matches!(binding.meaning, Meaning::Actions(_)))
            || item
                .call()
                .is_some_and(|call| ActionKind::ALL.iter().any(|kind| kind.name() == call.name))
    })
}

/// Whether a parameter that is used for actions holds none.
fn stands_for_none(value: &Expr) -> bool {
    match value.op() {
        Op::Name(name) => &**name == UNKNOWN,
        Op::Literal(Value::Null) => true,
        Op::Literal(Value::List(items)) => items
            .iter()
            .all(|item| item.as_list().is_some_and(<[_]>::is_empty)),
        _ => false,
    }
}
