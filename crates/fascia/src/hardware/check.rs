//! Finding what a layout asks of the hardware that a panel cannot do.

use fascia_doc::{Action, ActionKind, Document, Value};

use super::Request;
use super::function::{check_input, check_request};
use crate::{Diagnostic, Panel, Settings};

/// A warning for each input and action that fails on this panel. What an `If` on `panel` rules
/// out is passed over.
pub(crate) fn warnings(document: &Document, settings: &Settings) -> Vec<Diagnostic> {
    let panel = settings.chosen_panel();
    let scope = Value::map([("panel", settings.target().describe())]);
    let mut found = missing_inputs(document, panel);
    if let (Err(error), Some((_, root))) = (settings.check(), document.screens().next()) {
        found.push(Diagnostic::error(&root.span, error.to_string()));
    }
    for node in document.possible_nodes(&scope) {
        for action in &node.all_actions() {
            if let Some(request) = request(action, &scope)
                && let Err(error) = check_request(panel, request, &document.wired_inputs())
            {
                let warning = Diagnostic::warning(&action.span, error.to_string());
                found.push(warning.with_help("the action will be skipped"));
            }
        }
    }
    found
}

/// A warning for each of the layout's inputs that the panel lacks.
pub(super) fn missing_inputs(document: &Document, panel: Panel) -> Vec<Diagnostic> {
    let warnings = document.wired_inputs().into_iter().filter_map(|input| {
        let error = check_input(panel, input.pin).err()?;
        let help = format!("`{}` will not follow it", input.name);
        Some(Diagnostic::warning(&input.span, error.to_string()).with_help(help))
    });
    warnings.collect()
}

/// What an action asks. An argument that depends on the state is taken to be a good one.
fn request(action: &Action, scope: &Value) -> Option<Request> {
    let good = Value::Int(match action.kind {
        ActionKind::Rotate => 90,
        ActionKind::Beep | ActionKind::Output => 1,
        _ => 0,
    });
    let args = action
        .args
        .iter()
        .map(|arg| arg.evaluate(scope).unwrap_or(good.clone()));
    Request::of(action.kind, &Vec::from_iter(args)).ok()?
}
