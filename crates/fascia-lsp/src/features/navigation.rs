//! Definitions, references and the outline.

use lsp_types::{DocumentHighlight, DocumentHighlightKind, DocumentSymbol, Location};

use super::Subject;
use crate::index::{Heading, Mention, Symbol, SymbolIndex};
use crate::uri;
use crate::workspace::WorkspaceFile;

/// An outline goes this deep at most, as readers of JSON limit its depth.
const OUTLINE_DEPTH: usize = 24;

pub fn definitions(subject: &Subject, offset: usize) -> Option<Vec<Location>> {
    let index = subject.index();
    Some(match &index.mention_at(offset)?.symbol {
        Symbol::File(path) => {
            let exists = path.is_file() || subject.workspace.buffers.contains_key(path);
            let uri = uri::from_path(path).filter(|_| exists)?;
            vec![Location::new(uri, lsp_types::Range::default())]
        }
        symbol => locations(&index, index.definitions_of(symbol)),
    })
}

pub fn references(subject: &Subject, offset: usize, definitions: bool) -> Option<Vec<Location>> {
    let index = subject.index();
    let mentions = index.mentions_of(&index.mention_at(offset)?.symbol);
    let wanted = mentions.filter(|mention| definitions || mention.definition.is_none());
    Some(locations(&index, wanted))
}

pub fn highlights(subject: &Subject, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let index = subject.index();
    let mentions = index.mentions_of(&index.mention_at(offset)?.symbol);
    let here = mentions.filter(|mention| mention.file == index.focus && !mention.range.is_empty());
    let highlight = |mention: &Mention| DocumentHighlight {
        range: subject.file.text.range(&mention.range),
        kind: Some(match mention.definition {
            Some(_) => DocumentHighlightKind::WRITE,
            None => DocumentHighlightKind::READ,
        }),
    };
    Some(here.map(highlight).collect())
}

fn locations<'a>(
    index: &SymbolIndex,
    mentions: impl Iterator<Item = &'a Mention>,
) -> Vec<Location> {
    let location = |mention: &Mention| index.file(mention.file).location(&mention.range);
    mentions.filter_map(location).collect()
}

pub fn outline(subject: &Subject) -> Vec<DocumentSymbol> {
    nest(&subject.file, &subject.index().headings, OUTLINE_DEPTH)
}

/// Puts each heading beneath the one whose text holds it. They come in the order of the text.
fn nest(file: &WorkspaceFile, mut headings: &[Heading], depth: usize) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    while let Some(heading) = headings.split_off_first() {
        let is_inner = |next: &&Heading| depth > 0 && heading.range.contains(&next.range.start);
        let (inner, rest) = headings.split_at(headings.iter().take_while(is_inner).count());
        headings = rest;
        #[expect(deprecated, reason = "the protocol's type has no default")]
        symbols.push(DocumentSymbol {
            name: file.text.tidy[heading.name.clone()].into(),
            detail: heading.detail.clone(),
            kind: heading.kind,
            tags: None,
            deprecated: None,
            range: file.text.range(&heading.range),
            selection_range: file.text.range(&heading.name),
            children: (!inner.is_empty()).then(|| nest(file, inner, depth - 1)),
        });
    }
    symbols
}
