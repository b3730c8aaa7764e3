//! Quick fixes, from the advice of diagnostics.

use std::collections::HashMap;
use std::ops::Range;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Diagnostic, TextEdit, WorkspaceEdit,
};

use super::diagnostics::{HELP, SOURCE};
use crate::workspace::WorkspaceFile;

/// Advice that puts one sign in the place of what is marked.
const SIGNS: [(&str, &str); 10] = [
    ("write `name: value`", ":"),
    ("use the straight quote `\"`", "\""),
    ("write `true`", "true"),
    ("write `false`", "false"),
    ("add `,`", ","),
    ("write `,` between values", ","),
    ("write `:` between a name and its value", ":"),
    ("compare with `==`", "=="),
    ("write `&&`", "&&"),
    ("write `||`", "||"),
];

#[expect(clippy::mutable_key_type, reason = "the protocol's type")]
pub fn quick_fixes(file: &WorkspaceFile, diagnostics: &[Diagnostic]) -> Vec<CodeActionOrCommand> {
    let mut actions = Vec::new();
    for diagnostic in diagnostics {
        let ours = diagnostic.source.as_deref() == Some(SOURCE);
        let parts = diagnostic.message.split_once(HELP).filter(|_| ours);
        let Some(((message, help), uri)) = parts.zip(file.uri()) else {
            continue;
        };
        let marked = file.text.bytes(diagnostic.range);
        let fixes = replacements(&file.text.tidy[marked.clone()], message, help);
        for (range, new_text) in &fixes {
            let verb = if range.is_empty() { "Add" } else { "Change to" };
            let range = marked.start + range.start..marked.start + range.end;
            let edit = TextEdit::new(file.text.range(&range), new_text.clone());
            let changes = HashMap::from([(uri.clone(), vec![edit])]);
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: format!("{verb} `{new_text}`"),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(WorkspaceEdit::new(changes)),
                is_preferred: Some(fixes.len() == 1),
                ..CodeAction::default()
            }));
        }
    }
    actions
}

/// Each way to follow `help`: some bytes of the `marked` text, and what takes their place.
fn replacements(marked: &str, message: &str, help: &str) -> Vec<(Range<usize>, String)> {
    let whole = |text: &str| vec![(0..marked.len(), text.to_owned())];
    let between = |start, end| help.strip_prefix(start)?.strip_suffix(end);
    if let Some(name) = between("did you mean `", "`?").or(between("there is only `", "`")) {
        let found = misspelt(marked, message).into_iter();
        found.map(|range| (range, name.into())).collect()
    } else if let Some((_, sign)) = SIGNS.iter().find(|(advice, _)| *advice == help) {
        whole(sign)
    } else if help.starts_with("text needs quotes") {
        [
            whole(&format!("\"{marked}\"")),
            whole(&format!("\"{{{marked}}}\"")),
        ]
        .concat()
    } else if let Some(text) = marked
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        match help {
            _ if help.starts_with("an expression needs braces") => {
                whole(&format!("\"{{{text}}}\""))
            }
            _ if help.ends_with("without braces") => {
                whole(&format!("\"{}\"", text.trim_matches(['{', '}'])))
            }
            _ => Vec::new(),
        }
    } else {
        Vec::new()
    }
}

/// Where in the `marked` text the name stands that `message` is about.
fn misspelt(marked: &str, message: &str) -> Option<Range<usize>> {
    let mut name = message.split('`').nth(1)?;
    if message.starts_with("there is no file") {
        name = name.rsplit(['/', '\\']).next()?;
    }
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let found = marked
        .match_indices(name)
        .map(|(at, _)| at..at + name.len());
    let words = found.filter(|found| {
        !marked[..found.start].ends_with(is_letter) && !marked[found.end..].starts_with(is_letter)
    });
    // Within an expression, the name of a colour or a key is the one in quotes.
    words.min_by_key(|word| !marked[..word.start].ends_with('\''))
}
