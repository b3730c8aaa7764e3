//! What `fascia check` would say if every buffer were saved.

use std::collections::BTreeMap;
use std::path::PathBuf;

use fascia::{Layout, Settings};
use fascia_doc::{Diagnostics, Document, Script, tooling};
use lsp_types::{Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams};

use crate::grammar::Production;
use crate::workspace::{Workspace, WorkspaceFile, holds};

pub const SOURCE: &str = "fascia";
/// What stands between a message and its advice.
pub const HELP: &str = "\nhelp: ";

/// The problems of every project with an open file. Its open files are listed even without any.
pub fn check(
    workspace: &Workspace,
    settings: &Settings,
) -> BTreeMap<PathBuf, PublishDiagnosticsParams> {
    let mut reports = BTreeMap::new();
    let mut note = |file: &WorkspaceFile, diagnostic: Option<Diagnostic>| {
        let Some(uri) = file.uri() else { return };
        let version = file.buffer.as_ref().map(|(_, version)| *version);
        let empty = || PublishDiagnosticsParams::new(uri, Vec::new(), version);
        let known = &mut reports
            .entry(file.path.clone())
            .or_insert_with(empty)
            .diagnostics;
        // Two layouts that share a file find the same in it.
        known.extend(diagnostic.filter(|new| !known.contains(new)));
    };
    for project in workspace.projects() {
        if !workspace.buffers.keys().any(|path| holds(&project, path)) {
            continue;
        }
        for (number, (file, shape)) in project.iter().enumerate() {
            if file.buffer.is_some() {
                note(file, None);
            }
            if number > 0 && *shape != Production::Steps {
                continue;
            }
            for found in load(workspace, file, *shape, settings) {
                let path = tooling::normalize(found.span.file());
                let member = project.iter().find(|(member, _)| member.path == path);
                let (place, range) = match member.zip(found.span.range()) {
                    Some(((member, _), range)) => (member, range),
                    // It lies in a built-in theme, or in the settings.
                    None => (file, file.tree().map_or(0..0, |tree| tree.word.clone())),
                };
                note(place, Some(convert(found, place.text.range(&range))));
            }
        }
    }
    reports
}

fn load(
    workspace: &Workspace,
    file: &WorkspaceFile,
    shape: Production,
    settings: &Settings,
) -> Diagnostics {
    match shape {
        Production::Steps => Script::load_from(workspace, &file.path).err(),
        Production::Theme => theme_alone(workspace, file).err(),
        _ => Some(match Layout::load_from(workspace, &file.path) {
            Ok(layout) => layout.check(settings.clone()),
            Err(errors) => errors,
        }),
    }
    .unwrap_or_default()
}

/// An empty layout with the theme in `file`.
pub fn theme_alone(workspace: &Workspace, file: &WorkspaceFile) -> Result<Document, Diagnostics> {
    let path = file.path.to_string_lossy();
    let layout = format!("Ui(theme: {path:?}, screens: {{\"home\": Rect()}})");
    Document::parse_from(workspace, &layout)
}

fn convert(found: fascia_doc::Diagnostic, range: lsp_types::Range) -> Diagnostic {
    let severity = if found.is_error() {
        DiagnosticSeverity::ERROR
    } else {
        DiagnosticSeverity::WARNING
    };
    let help = found.help.map(|help| format!("{HELP}{help}"));
    Diagnostic {
        range,
        severity: Some(severity),
        source: Some(SOURCE.into()),
        message: found.message + &help.unwrap_or_default(),
        ..Diagnostic::default()
    }
}
