//! Renaming, which is refused wherever it might change what a layout means.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::PathBuf;

use fascia_doc::tooling::{self, PLURAL_FORMS};
use fascia_doc::{Document, Kind, Script};
use lsp_types::{PrepareRenameResponse, TextEdit, WorkspaceEdit};

use super::{Subject, diagnostics};
use crate::grammar::{NameKind, Production};
use crate::index::{Mention, Symbol, SymbolIndex, TextSource};
use crate::workspace::{Project, Workspace, WorkspaceFile, holds};

/// The error says why not, to a person.
type Outcome<T> = Result<T, String>;
/// For each file's number, the bytes to replace and their new text, in order.
type Edits = BTreeMap<usize, Vec<(Range<usize>, String)>>;

pub fn prepare(subject: &Subject, offset: usize) -> Outcome<Option<PrepareRenameResponse>> {
    let index = subject.index();
    let Some(mention) = index.mention_at(offset) else {
        return Ok(None);
    };
    check_old(&index, &mention.symbol)?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: subject.file.text.range(&mention.range),
        placeholder: mention.symbol.name().into(),
    }))
}

pub fn rename(subject: &Subject, offset: usize, new: &str) -> Outcome<WorkspaceEdit> {
    let new = &tooling::tidy(new);
    let (projects, index, symbol) = reach(subject, offset)?;
    check_old(&index, &symbol)?;
    if new == symbol.name() {
        return Ok(WorkspaceEdit::default());
    }
    check_new(&symbol, new)?;
    check_computed(&index, &symbol, new)?;
    check_loads(subject.workspace, &projects)
        .map_err(|error| format!("mend this first: {error}"))?;
    let edits = edits(&index, &symbol, new)?;
    check_result(subject, &projects, &index, &edits, new)?;
    let changes = edits.into_iter().filter_map(|(file, edits)| {
        let file = index.file(file);
        let edit = |(range, text)| TextEdit::new(file.text.range(&range), text);
        Some((file.uri()?, edits.into_iter().map(edit).collect()))
    });
    Ok(WorkspaceEdit::new(changes.collect()))
}

/// The symbol at `offset`, with every project that shares a file in which it is written.
fn reach(subject: &Subject, offset: usize) -> Outcome<(Vec<Project>, SymbolIndex, Symbol)> {
    let mut projects = subject.projects.clone();
    let mut others = subject.workspace.projects();
    others.retain(|other| !holds(other, &subject.file.path));
    loop {
        let index = SymbolIndex::new(&projects, &subject.file, None);
        let mention = index.mention_at(offset).ok_or("there is no name here")?;
        let symbol = mention.symbol.clone();
        let touched = affected(&index, &symbol).map(|mention| &index.file(mention.file).path);
        let touched = BTreeSet::<&PathBuf>::from_iter(touched);
        let count = projects.len();
        projects
            .extend(others.extract_if(.., |other| touched.iter().any(|path| holds(other, path))));
        if projects.len() == count {
            return Ok((projects, index, symbol));
        }
    }
}

/// The mentions of `symbol`, and if it is a group of translation keys, those of the keys in it.
fn affected<'a>(index: &'a SymbolIndex, symbol: &'a Symbol) -> impl Iterator<Item = &'a Mention> {
    (index.mentions.iter()).filter(move |mention| match (symbol, &mention.symbol) {
        (
            Symbol::Global(NameKind::TranslationKey, group),
            Symbol::Global(NameKind::TranslationKey, key),
        ) => (key.strip_prefix(group)).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')),
        (symbol, other) => symbol == other,
    })
}

fn check_old(index: &SymbolIndex, symbol: &Symbol) -> Outcome<()> {
    let name = symbol.name();
    let definitions = Vec::from_iter(index.definitions_of(symbol));
    let reason = match symbol {
        Symbol::File(_) => "it is a file".into(),
        Symbol::Field(..) => "a field may be read in ways that show only while running".into(),
        Symbol::Global(NameKind::Id, _) => "programs know the node by it".into(),
        Symbol::Global(NameKind::Language, _) => {
            "it chooses the rules for numbers and plurals".into()
        }
        _ if index
            .mentions_of(symbol)
            .any(|found| index.file(found.file).is_built_in()) =>
        {
            "it is built in".into()
        }
        _ if is_reserved(symbol, name) => "the name has a meaning of its own".into(),
        _ if definitions.is_empty() => "the layout does not define it".into(),
        _ if definitions.iter().any(|found| found.range.is_empty()) => {
            let field = if name == "index" { "index_as" } else { "as" };
            format!("write `{field}: \"{name}\"` in its loop first")
        }
        _ => match affected(index, symbol).find(|mention| mention.is_shared) {
            Some(shared) => {
                let place = index.place(shared.file, shared.range.start);
                format!("the component uses the text at {place} for something else too")
            }
            None => return Ok(()),
        },
    };
    Err(format!("`{name}` cannot be renamed: {reason}"))
}

/// Whether a symbol of this kind would mean something of its own under `name`.
fn is_reserved(symbol: &Symbol, name: &str) -> bool {
    match symbol {
        Symbol::BuiltIn(_) => true,
        Symbol::Global(NameKind::Class, _) => {
            name.split('.').next().and_then(Kind::from_name).is_some()
        }
        Symbol::Global(NameKind::Size, _) => name.eq_ignore_ascii_case("auto"),
        Symbol::Global(NameKind::Theme, _) => name == "custom",
        Symbol::Global(NameKind::TranslationKey, _) => {
            (name.rsplit_once('.')).is_some_and(|(_, form)| PLURAL_FORMS.contains(&form))
        }
        _ => false,
    }
}

fn check_new(symbol: &Symbol, new: &str) -> Outcome<()> {
    let (is_valid, rule) = match symbol {
        Symbol::Global(NameKind::State, _) | Symbol::Parameter(..) | Symbol::Local(..) => (
            tooling::is_name(new),
            "use letters, digits and `_`, and do not start with a digit",
        ),
        _ => (
            new.starts_with(char::is_alphabetic)
                && new
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_-.".contains(c)),
            "start with a letter, and go on with letters, digits, `_`, `-` and `.`",
        ),
    };
    let hides = matches!(symbol, Symbol::Global(NameKind::State, _))
        && tooling::built_in_names(false).any(|name| name == new);
    if !is_valid {
        Err(format!("`{new}` cannot be the name: {rule}"))
    } else if hides || is_reserved(symbol, new) {
        Err(format!("`{new}` has a meaning of its own"))
    } else {
        Ok(())
    }
}

/// Refuses a name, old or new, that an expression may come to while running.
fn check_computed(index: &SymbolIndex, symbol: &Symbol, new: &str) -> Outcome<()> {
    let Symbol::Global(space, old) = symbol else {
        return Ok(());
    };
    let olds = BTreeSet::from_iter(affected(index, symbol).map(|mention| mention.symbol.name()));
    let news = Vec::from_iter(
        olds.iter()
            .map(|name| format!("{new}{}", &name[old.len()..])),
    );
    for name in olds.into_iter().chain(news.iter().map(String::as_str)) {
        let mut computed = index.computed.iter().filter(|found| found.space == *space);
        let culprit = computed.find(|found| match &found.source {
            TextSource::Passed => index.loose_words.contains(name),
            TextSource::Built(start, end) => {
                let starts = name.starts_with(start) || start.starts_with(&format!("{name}."));
                // A place goes on after its name.
                starts && (name.ends_with(end) || *space == NameKind::State)
            }
        });
        if let Some(found) = culprit {
            let place = index.place(found.file, found.range.start);
            return Err(format!(
                "`{old}` cannot be renamed: the expression at {place} may depend on the name `{name}`"
            ));
        }
    }
    Ok(())
}

/// The first error of any of the projects.
fn check_loads(workspace: &Workspace, projects: &[Project]) -> Outcome<()> {
    for project in projects {
        for (number, (file, shape)) in project.iter().enumerate() {
            let errors = match shape {
                Production::Steps => Script::load_from(workspace, &file.path).err(),
                _ if number > 0 => None,
                Production::Theme => diagnostics::theme_alone(workspace, file).err(),
                _ => Document::load_from(workspace, &file.path).err(),
            };
            if let Some(error) = errors.into_iter().flatten().find(|found| found.is_error()) {
                return Err(format!("{}: {}", error.span, error.message));
            }
        }
    }
    Ok(())
}

fn edits(index: &SymbolIndex, symbol: &Symbol, new: &str) -> Outcome<Edits> {
    let mut edits = Edits::new();
    for mention in affected(index, symbol) {
        let (name, text) = (mention.symbol.name(), &index.file(mention.file).text.tidy);
        let place = || index.place(mention.file, mention.range.start);
        // The key of a translation is written without the groups round it.
        let Some(groups) = name.strip_suffix(&text[mention.range.clone()]) else {
            return Err(format!("write `{name}` plainly at {} first", place()));
        };
        if groups.len() > symbol.name().len() {
            continue;
        }
        let renamed = format!("{new}{}", &name[symbol.name().len()..]);
        let Some(written) = renamed.strip_prefix(groups) else {
            return Err(format!(
                "the key at {} must stay within `{groups}`",
                place()
            ));
        };
        // A key without quotes needs them for anything but a plain name.
        let is_bare =
            mention.definition.is_some() && !text[..mention.range.start].ends_with(['"', '#']);
        let written = if is_bare && !tooling::is_name(written) {
            format!("\"{written}\"")
        } else {
            written.into()
        };
        (edits.entry(mention.file).or_default()).push((mention.range.clone(), written));
    }
    for list in edits.values_mut() {
        list.sort_by_key(|(range, _)| range.start);
    }
    Ok(edits)
}

/// Makes the edits in a copy. Every layout must still load, and the same names must be the same.
fn check_result(
    subject: &Subject,
    projects: &[Project],
    index: &SymbolIndex,
    edits: &Edits,
    new: &str,
) -> Outcome<()> {
    let mut workspace = subject.workspace.clone();
    for (file, list) in edits {
        let (path, mut text) = (&index.file(*file).path, index.file(*file).text.tidy.clone());
        for (range, new) in list.iter().rev() {
            text.replace_range(range.clone(), new);
        }
        (workspace.buffers).insert(path.clone(), WorkspaceFile::new(path.clone(), text).into());
    }
    let mut edited = projects.to_vec();
    for (file, _) in edited.iter_mut().flatten() {
        *file = workspace.buffers.get(&file.path).unwrap_or(file).clone();
    }
    let focus = workspace
        .buffers
        .get(&subject.file.path)
        .unwrap_or(&subject.file);
    if kinship(index) != kinship(&SymbolIndex::new(&edited, focus, None)) {
        return Err(format!("the name `{new}` is in use"));
    }
    check_loads(&workspace, &edited)
        .map_err(|error| format!("`{new}` would give an error: {error}"))
}

/// For each mention, the number of the first with the same meaning.
fn kinship(index: &SymbolIndex) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let mentions = index.mentions.iter().enumerate();
    Vec::from_iter(
        mentions.map(|(number, mention)| *firsts.entry(&mention.symbol).or_insert(number)),
    )
}
