//! What may be written at the cursor.
//!
//! A letter is put in at the cursor, so that even an empty place holds a word. The walk over that
//! text then says what it expects of this word.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use fascia_doc::tooling::{self, PLURAL_FORMS};
use fascia_doc::{Files, Type};
use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, Documentation,
    InsertTextFormat, TextEdit,
};

use super::Subject;
use super::hover::{self, markdown};
use crate::grammar::{Construct, ConstructField, NameKind, Production, belongs};
use crate::index::{Expected, ExpectedKeys, LanguageTerm, Symbol, SymbolIndex};
use crate::workspace::WorkspaceFile;

const BARE: [&str; 2] = ["", ""];
const QUOTED: [&str; 2] = ["\"", "\""];

struct Offers<'a> {
    subject: &'a Subject<'a>,
    index: &'a SymbolIndex,
    takes_snippets: bool,
    /// What has been typed of the word, which an offer replaces.
    typed: Range<usize>,
    /// Whether the word has its brackets already.
    has_brackets: bool,
    /// Whether the word is alone on an indented line, and so an item that wants its comma.
    is_alone: bool,
    items: Vec<CompletionItem>,
    seen: HashSet<(String, bool)>,
}

pub fn complete(subject: &Subject, cursor: usize, takes_snippets: bool) -> Vec<CompletionItem> {
    let (before, after) = subject.file.text.tidy.split_at(cursor);
    // No accent composes with `_`, so every offset up to the cursor holds in both texts.
    let marked = WorkspaceFile::new(subject.file.path.clone(), format!("{before}_{after}"));
    let index = SymbolIndex::new(&subject.projects, &marked.into(), Some(cursor));
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let after_word = after.trim_start_matches(is_letter);
    let indent = before
        .trim_end_matches(is_letter)
        .rsplit('\n')
        .next()
        .unwrap_or_default();
    let rest = after.lines().next().unwrap_or_default();
    let mut offers = Offers {
        subject,
        index: &index,
        takes_snippets,
        typed: cursor..cursor,
        has_brackets: after_word.starts_with('('),
        is_alone: indent.trim().is_empty() && !indent.is_empty() && rest.trim().is_empty(),
        items: Vec::new(),
        seen: HashSet::new(),
    };
    for (start, expected) in &index.expected {
        // The quote or the bracket that has just ended a value starts nothing.
        let is_outside = matches!(expected, Expected::Value(_) | Expected::Fields(..));
        if is_outside && before.ends_with(['"', ')', ']', '}']) {
            continue;
        }
        offers.typed.start = before.floor_char_boundary(*start);
        offers.expected(expected);
    }
    offers.items
}

impl Offers<'_> {
    fn expected(&mut self, expected: &Expected) {
        match expected {
            Expected::Value(shape) => self.value(*shape),
            Expected::Text(shape) => self.text(*shape, BARE),
            Expected::Fields(fields, has_colon) => {
                for field in fields {
                    self.field(field, *has_colon);
                }
            }
            Expected::Key(ExpectedKeys::Names(space), around) => self.names(*space, *around),
            Expected::Key(ExpectedKeys::Parameters(component), around) => self.defined(
                *around,
                |symbol| matches!(symbol, Symbol::Parameter(own, _) if own == component),
            ),
            Expected::Key(ExpectedKeys::Buttons, around) => {
                let keys = Production::Value(Type::Key).records().iter();
                for name in keys.map(|key| key.name).chain(["Encoder"]) {
                    self.plain(name, Kind::ENUM_MEMBER, *around, None);
                }
            }
            Expected::Name {
                bound,
                is_place,
                in_theme,
            } => self.expression(bound, *is_place, *in_theme),
            Expected::Member(path) => {
                self.defined(
                    BARE,
                    |symbol| matches!(symbol, Symbol::Field(own, _) if own == path),
                );
                for name in tooling::PANEL_FIELDS.iter().filter(|_| path == "panel") {
                    self.plain(name, Kind::FIELD, BARE, None);
                }
            }
        }
    }

    fn value(&mut self, shape: Production) {
        for record in shape.records() {
            if !matches!(shape, Production::Nodes(holds) if !belongs(record.name, holds)) {
                self.record(record);
            }
        }
        if matches!(
            shape,
            Production::Value(Type::Bool | Type::Any) | Production::Data
        ) {
            for word in ["true", "false"] {
                self.plain(word, Kind::KEYWORD, BARE, None);
            }
        }
        self.text(shape, QUOTED);
    }

    fn text(&mut self, shape: Production, around: [&str; 2]) {
        match shape {
            Production::Theme => self.defined(around, |symbol| {
                let is_it = |(name, _): &(&str, _)| *name == symbol.name();
                matches!(symbol, Symbol::Global(NameKind::Theme, _))
                    && fascia_themes::THEMES.iter().any(is_it)
            }),
            _ => shape
                .spaces()
                .iter()
                .for_each(|space| self.names(*space, around)),
        }
        let words: &[&str] = match shape {
            Production::Value(Type::Font) => &["sans", "mono"],
            Production::Value(Type::Length | Type::Edges) => &["auto"],
            Production::Value(Type::Color | Type::Paint) => &["black", "white", "transparent"],
            _ => &[],
        };
        for word in words {
            self.plain(word, Kind::KEYWORD, around, None);
        }
        let keywords = shape.records().iter().filter(|word| word.fields.is_empty());
        if around == BARE && matches!(shape, Production::Value(kind) if kind != Type::Actions) {
            keywords.for_each(|keyword| self.record(keyword));
        }
        if !shape.extensions().is_empty() {
            self.files(shape.extensions(), around);
        }
    }

    fn files(&mut self, extensions: &[&str], around: [&str; 2]) {
        let file = &self.subject.file;
        let typed = &file.text.tidy[self.typed.clone()];
        let written = &typed[..typed.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
        let folder = tooling::resolve(file.folder(), written);
        self.typed.start += written.len();
        for name in self.subject.workspace.names_in(&folder) {
            let path = folder.join(&name);
            let extension = Path::new(&name).extension().unwrap_or_default();
            if name.starts_with('.') || path == file.path {
                continue;
            } else if path.is_dir() {
                self.plain(&format!("{name}/"), Kind::FOLDER, around, None);
            } else if extensions
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known))
            {
                self.plain(&name, Kind::FILE, around, None);
            }
        }
    }

    fn expression(&mut self, bound: &[Symbol], is_place: bool, in_theme: bool) {
        for local in bound.iter().rev() {
            self.plain(
                local.name(),
                Kind::VARIABLE,
                BARE,
                Some(local.noun().into()),
            );
        }
        if !in_theme {
            self.names(NameKind::State, BARE);
        }
        if is_place {
            return;
        }
        for name in tooling::built_in_names(in_theme) {
            self.plain(
                name,
                Kind::CONSTANT,
                BARE,
                Some(hover::built_in(name).into()),
            );
        }
        for function in tooling::functions() {
            let (name, usage, _) = *function;
            let snippet = match name {
                "t" if in_theme => continue,
                "t" => "t('$0')".into(),
                _ => format!("{name}($0)"),
            };
            let usage = format!("{name}({usage})");
            self.call(
                name,
                Kind::FUNCTION,
                snippet,
                usage,
                LanguageTerm::Function(function),
            );
        }
        for word in ["true", "false", "null"] {
            self.plain(word, Kind::KEYWORD, BARE, None);
        }
    }

    fn names(&mut self, space: NameKind, around: [&str; 2]) {
        let index = self.index;
        let keys = index
            .mentions
            .iter()
            .filter(|found| found.definition.is_some());
        let keys: HashSet<&str> = match space {
            NameKind::TranslationKey => keys.map(|key| key.symbol.name()).collect(),
            _ => HashSet::new(),
        };
        // A group of keys has no text, unless it is one text in its plural forms.
        let groups =
            HashSet::<&str>::from_iter(keys.iter().filter_map(|key| Some(key.rsplit_once('.')?.0)));
        let is_plural = |key: &str| keys.contains(&*format!("{key}.other"));
        let has_text = |key: &str| match key.rsplit_once('.') {
            Some((stem, form)) if PLURAL_FORMS.contains(&form) && is_plural(stem) => false,
            _ => !groups.contains(key) || is_plural(key),
        };
        self.defined(
            around,
            |symbol| matches!(symbol, Symbol::Global(own, name) if *own == space && has_text(name)),
        );
    }

    /// Offers the names that are defined somewhere, the layout's own before the built-in ones.
    fn defined(&mut self, around: [&str; 2], is_wanted: impl Fn(&Symbol) -> bool) {
        let index = self.index;
        let mut found = Vec::from_iter(index.mentions.iter());
        found.retain(|mention| mention.definition.is_some() && is_wanted(&mention.symbol));
        found.sort_by_key(|mention| index.file(mention.file).is_built_in());
        for mention in found {
            let kind = match mention.symbol {
                Symbol::Global(NameKind::State, _) | Symbol::Parameter(..) => Kind::VARIABLE,
                Symbol::Global(NameKind::Color, _) => Kind::COLOR,
                Symbol::Global(NameKind::Class, _) => Kind::CLASS,
                Symbol::Global(NameKind::TranslationKey, _) => Kind::TEXT,
                Symbol::Field(..) => Kind::FIELD,
                _ => Kind::VALUE,
            };
            let written = Some(hover::excerpt(index, mention)).filter(|text| !text.is_empty());
            let doc = written.map(|written| hover::code(&written));
            if let Some(item) = self.plain(mention.symbol.name(), kind, around, doc) {
                item.detail = Some(mention.symbol.noun().into());
            }
        }
    }

    fn field(&mut self, field: &'static ConstructField, has_colon: bool) {
        let doc = Some(hover::describe(LanguageTerm::Field(field)));
        let after = if has_colon { "" } else { ": " };
        let is_snippet = self.takes_snippets && !has_colon;
        if let Some(item) = self.plain(field.name, Kind::PROPERTY, ["", after], doc)
            && is_snippet
        {
            set_snippet(item, format!("{}: {}", field.name, blank(field.shape, 0)));
        }
    }

    fn record(&mut self, record: &'static Construct) {
        let needed = record.needs.iter().filter_map(|name| record.field(name));
        let values = needed.enumerate().map(|(number, field)| {
            let value = blank(field.shape, number + 1);
            // A value that is told by its name reads better with it.
            if record.is_ordered && record.name != "If" {
                value
            } else {
                format!("{}: {value}", field.name)
            }
        });
        let values = Vec::from_iter(values).join(", ");
        let (kind, snippet) = match record.name {
            name if record.fields.is_empty() && record.is_ordered => {
                (Kind::ENUM_MEMBER, name.into())
            }
            name if values.is_empty() => (Kind::STRUCT, format!("{name}($0)")),
            name => (Kind::STRUCT, format!("{name}({values})")),
        };
        let snippet = snippet + if self.is_alone { "," } else { "" };
        self.call(
            record.name,
            kind,
            snippet,
            record.usage(),
            LanguageTerm::Record(record),
        );
    }

    fn call(&mut self, name: &str, kind: Kind, snippet: String, usage: String, term: LanguageTerm) {
        let is_snippet = self.takes_snippets && !self.has_brackets;
        if let Some(item) = self.plain(name, kind, BARE, Some(hover::describe(term))) {
            item.detail = Some(usage);
            if is_snippet {
                set_snippet(item, snippet);
            }
        }
    }

    /// Offers `label`, unless an earlier offer hides it.
    fn plain(
        &mut self,
        label: &str,
        kind: Kind,
        [before, after]: [&str; 2],
        doc: Option<String>,
    ) -> Option<&mut CompletionItem> {
        if !self.seen.insert((label.into(), kind == Kind::FUNCTION)) {
            return None;
        }
        let escaped = label.replace('\\', "\\\\").replace('"', "\\\"");
        let range = self.subject.file.text.range(&self.typed);
        let edit = TextEdit::new(range, format!("{before}{escaped}{after}"));
        self.items.push(CompletionItem {
            label: label.into(),
            kind: Some(kind),
            documentation: doc.map(|doc| Documentation::MarkupContent(markdown(doc))),
            sort_text: Some(format!("{:05}", self.items.len())),
            text_edit: Some(CompletionTextEdit::Edit(edit)),
            ..CompletionItem::default()
        });
        self.items.last_mut()
    }
}

fn set_snippet(item: &mut CompletionItem, snippet: String) {
    item.insert_text_format = Some(InsertTextFormat::SNIPPET);
    if let Some(CompletionTextEdit::Edit(edit)) = &mut item.text_edit {
        edit.new_text = snippet;
    }
}

/// An empty value of this shape, round a snippet's tab stop.
fn blank(shape: Production, stop: usize) -> String {
    use Type::{Actions, Class, File, Font, Id, Place, Text};
    match shape {
        Production::Value(Text | Id | Class | Font | File | Place)
        | Production::Computed(_)
        | Production::Name(_)
        | Production::LoopName => {
            format!("\"${stop}\"")
        }
        Production::Definitions(..)
        | Production::Parameters
        | Production::Arguments
        | Production::Places
        | Production::Keys => {
            format!("{{${stop}}}")
        }
        Production::Value(Actions)
        | Production::Include
        | Production::Asset
        | Production::Persistent
        | Production::Variant => {
            format!("[${stop}]")
        }
        Production::Nodes(_) if stop == 0 => format!("[${stop}]"),
        _ => format!("${stop}"),
    }
}
