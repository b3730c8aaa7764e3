//! What a word or a name means.

use fascia_doc::{Type, tooling};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::{Subject, colors};
use crate::grammar::{Construct, ConstructField, NameKind, Production};
use crate::index::{LanguageTerm, Mention, Symbol, SymbolIndex};

/// How many definitions of a name, and how many lines and characters of each, are shown.
const DEFINITIONS: usize = 6;
const LINES: usize = 6;
const CHARACTERS: usize = 400;

pub fn hover(subject: &Subject, offset: usize) -> Option<Hover> {
    let index = subject.index();
    let (range, text) = match index.mention_at(offset) {
        Some(mention) => (&mention.range, name(subject, &index, &mention.symbol)?),
        None => {
            let mut terms = index.terms.iter().filter(|(range, _)| !range.is_empty());
            let (range, term) =
                terms.find(|(range, _)| (range.start..=range.end).contains(&offset))?;
            (range, describe(*term))
        }
    };
    Some(Hover {
        contents: HoverContents::Markup(markdown(text)),
        range: Some(subject.file.text.range(range)),
    })
}

pub fn markdown(value: String) -> MarkupContent {
    let kind = MarkupKind::Markdown;
    MarkupContent { kind, value }
}

/// A word of the language, in Markdown.
pub fn describe(term: LanguageTerm) -> String {
    let (usage, doc, more) = match term {
        LanguageTerm::Record(record) => (record.usage(), record.doc, field_list(record)),
        LanguageTerm::Field(field) => (field.name.into(), field.doc, takes(field)),
        LanguageTerm::Function((name, usage, doc)) => (format!("{name}({usage})"), *doc, None),
    };
    let doc = without_links(doc.trim());
    let text = format!("{}\n{doc}\n\n{}", code(&usage), more.unwrap_or_default());
    text.trim_end().into()
}

fn field_list(record: &Construct) -> Option<String> {
    const LISTED: usize = 12;
    let names = Vec::from_iter(
        record
            .fields
            .iter()
            .map(|field| format!("`{}`", field.name)),
    );
    let rest = match names.len() {
        0 => return None,
        _ if record.is_ordered => return None,
        1..=LISTED => String::new(),
        count => format!(" and {} more", count - LISTED),
    };
    Some(format!(
        "Fields: {}{rest}.",
        names[..names.len().min(LISTED)].join(", ")
    ))
}

/// What a field takes, as a sentence.
fn takes(field: &ConstructField) -> Option<String> {
    let Production::Value(kind) = field.shape else {
        return None;
    };
    let words = field.shape.records();
    let what = if words.is_empty() || words.iter().any(|word| !word.fields.is_empty()) {
        match kind {
            Type::Place => "a place in the state, without braces",
            _ => tooling::describe(kind),
        }
        .into()
    } else {
        let names = Vec::from_iter(words.iter().map(|word| format!("`{}`", word.name)));
        format!("one of {}", names.join(", "))
    };
    Some(format!("It takes {what}."))
}

/// The tables' descriptions are Rust's documentation too, and its links lead nowhere from here.
fn without_links(doc: &str) -> String {
    let mut text = doc.to_owned();
    while let Some(target) = text.find("](crate::")
        && let Some(start) = text[..target].rfind('[')
        && let Some(length) = text[target..].find(')')
    {
        text.replace_range(target..=target + length, "");
        text.remove(start);
    }
    text
}

fn name(subject: &Subject, index: &SymbolIndex, symbol: &Symbol) -> Option<String> {
    let mut parts = vec![format!("{} `{}`", symbol.noun(), symbol.name())];
    let look = || colors::look(subject);
    let value = match symbol {
        Symbol::Global(NameKind::Color, name) => (look().and_then(|look| look.color(name)))
            .map(|color| colors::hex([color.r, color.g, color.b, color.a])),
        Symbol::Global(NameKind::Size, name) => {
            (look().and_then(|look| look.size(name))).map(|size| format!("{size} px"))
        }
        _ => None,
    };
    if let Some(value) = value {
        parts[0] += &format!(": {value} on the {}", subject.panel);
    }
    match symbol {
        Symbol::BuiltIn(name) => parts.push(built_in(name).into()),
        Symbol::Field(path, _) if path == "panel" => parts.push(built_in(path).into()),
        Symbol::File(_) => return parts.pop(),
        _ => {}
    }
    parts.extend(index.definitions_of(symbol).take(DEFINITIONS).map(|found| {
        let place = index.place(found.file, found.range.start);
        match excerpt(index, found) {
            written if written.is_empty() => format!("From {place}."),
            written => format!("From {place}:\n{}", code(&written)),
        }
    }));
    (parts.len() > 1).then(|| parts.join("\n\n"))
}

pub fn built_in(name: &str) -> &'static str {
    match name {
        "panel" => {
            "The panel: `width` and `height` in pixels, how many `colors`, `touch` and `name`."
        }
        "screen" => "The name of the screen that shows.",
        "theme" => "The name of the current theme.",
        "language" => "The name of the current language.",
        "now" => "The date and time, for `date(now, pattern)`.",
        "utc_offset" => "How far local time is ahead of UTC.",
        _ => "",
    }
}

/// The start of a definition, as it is written.
pub fn excerpt(index: &SymbolIndex, mention: &Mention) -> String {
    let (text, range) = (
        &index.file(mention.file).text.tidy,
        mention.definition.clone(),
    );
    let range = range.unwrap_or_default();
    let line = text[..range.start].rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    let end = text.floor_char_boundary(range.end.min(range.start + CHARACTERS));
    let lines = text[range.start..end].lines();
    let is_cut = end < range.end || lines.clone().count() > LINES;
    let lines = lines.map(|line| line.strip_prefix(indent).unwrap_or(line));
    Vec::from_iter(lines.take(LINES)).join("\n") + if is_cut { " …" } else { "" }
}

/// A block of code, which no backticks in `text` can end.
pub fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}ron\n{text}\n{fence}")
}
