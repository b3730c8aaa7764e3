//! Finding what a layout asks of the hardware that a panel cannot do.

use fascia_doc::{Action, ActionKind, Document, Value};
use fascia_portable::prelude::*;
use fascia_scene::Target;

use super::Request;
use super::function::check_request;
use super::inputs::missing_inputs;
use crate::{Diagnostic, Panel};

/// A warning for each input and action that fails on this panel. What an `If` on `panel` rules
/// out is passed over.
pub fn warnings(document: &Document, target: &Target) -> Vec<Diagnostic> {
    let panel = Panel::of(target.metrics.model());
    let scope = Value::map([("panel", target.describe())]);
    let mut found = missing_inputs(document, panel);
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
