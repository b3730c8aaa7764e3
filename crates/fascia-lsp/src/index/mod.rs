//! What each name in some files means.
//!
//! `walk` goes through each file along the grammar, and notes every definition and use of a name.
//! The features then only look things up in the result.

mod names;
mod walk;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::grammar::{Construct, ConstructField, NameKind, Production};
use crate::workspace::{Member, Project, WorkspaceFile, holds};

/// How often a parameter's meaning is handed from one component to the next, at most.
const PASSES: usize = 40;

/// What a name stands for.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Global(NameKind, String),
    /// A component's name, and its parameter's.
    Parameter(String, String),
    /// The name that a loop or a rule gives, with a number of its own.
    Local(usize, String),
    /// The path of some data, and a field of it. Paths pass over lists: `zones.on` is in every zone.
    Field(String, String),
    BuiltIn(String),
    File(PathBuf),
}

/// A place where a name is written.
#[derive(Clone)]
pub struct Mention {
    /// The number of a member of the index.
    pub file: usize,
    pub range: Range<usize>,
    pub symbol: Symbol,
    /// If it defines the name: the whole definition.
    pub definition: Option<Range<usize>>,
    /// Whether the same text also serves as something else, as an argument of a component may.
    pub is_shared: bool,
}

/// An expression that comes to a name only while running.
pub struct Computed {
    pub file: usize,
    pub range: Range<usize>,
    pub space: NameKind,
    pub source: TextSource,
}

#[derive(Clone)]
pub enum TextSource {
    /// It hands on text from elsewhere, such as the state.
    Passed,
    /// It makes text with this start and this end.
    Built(String, String),
}

/// A word of the language itself.
#[derive(Clone, Copy)]
pub enum LanguageTerm {
    Record(&'static Construct),
    Field(&'static ConstructField),
    Function(&'static (&'static str, &'static str, &'static str)),
}

/// What may be written at the cursor.
pub enum Expected {
    /// A value, without quotes so far.
    Value(Production),
    /// What stands in quotes.
    Text(Production),
    /// One of these fields, and whether its colon is there.
    Fields(Vec<&'static ConstructField>, bool),
    /// A key of a map, with what to write before and after it.
    Key(ExpectedKeys, [&'static str; 2]),
    /// A name in an expression, or if `is_place` in a place.
    Name {
        bound: Vec<Symbol>,
        is_place: bool,
        in_theme: bool,
    },
    /// A field of the data at this path.
    Member(String),
}

pub enum ExpectedKeys {
    Names(NameKind),
    Parameters(String),
    Buttons,
}

/// A line of a file's outline.
pub struct Heading {
    pub range: Range<usize>,
    pub name: Range<usize>,
    pub detail: Option<String>,
    pub kind: lsp_types::SymbolKind,
}

/// What the walk over one file needs to know of all of them.
#[derive(Default, Clone, PartialEq)]
struct Facts {
    defined: BTreeMap<NameKind, BTreeSet<String>>,
    /// What each parameter is used as. Those of its values that are names are found by this.
    uses: HashMap<Symbol, HashSet<Production>>,
    /// The name of the node at the root of each component.
    roots: HashMap<String, String>,
}

/// Lists without a file's number are about the file in focus.
#[derive(Default)]
pub struct SymbolIndex {
    pub members: Vec<Member>,
    /// The number of the member that the request is about.
    pub focus: usize,
    pub mentions: Vec<Mention>,
    pub computed: Vec<Computed>,
    /// The words of the texts that are data, and so may end up anywhere.
    pub loose_words: HashSet<String>,
    pub terms: Vec<(Range<usize>, LanguageTerm)>,
    pub colors: Vec<(Range<usize>, String)>,
    pub headings: Vec<Heading>,
    /// Each with the start of the word that the cursor is in.
    pub expected: Vec<(usize, Expected)>,
    links: Vec<(PathBuf, Production)>,
    facts: Facts,
}

impl Symbol {
    /// How it is written.
    pub fn name(&self) -> &str {
        match self {
            Self::Global(_, name)
            | Self::Parameter(_, name)
            | Self::Local(_, name)
            | Self::Field(_, name)
            | Self::BuiltIn(name) => name,
            Self::File(path) => path.to_str().unwrap_or_default(),
        }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Global(space, _) => space.noun(),
            Self::Parameter(..) => "parameter",
            Self::Local(..) => "loop name",
            Self::Field(..) => "field",
            Self::BuiltIn(_) => "built-in name",
            Self::File(_) => "file",
        }
    }
}

impl SymbolIndex {
    /// Indexes `projects` as one, with `focus` in place of the member that has its path.
    /// With a `cursor`, it notes what is expected of the word that holds this byte of `focus`.
    pub fn new(projects: &[Project], focus: &Arc<WorkspaceFile>, cursor: Option<usize>) -> Self {
        let built_in = WorkspaceFile::built_in().iter();
        let mut members = Vec::from_iter(built_in.map(|file| (file.clone(), Production::Theme)));
        let mut number = 0;
        for (file, shape) in projects.iter().flatten() {
            if holds(&members, &file.path) {
                continue;
            }
            let is_focus = file.path == focus.path;
            number = if is_focus { members.len() } else { number };
            members.push((if is_focus { focus } else { file }.clone(), *shape));
        }
        let mut index = Self::default();
        for _ in 0..PASSES {
            let known = index.facts;
            index = Self {
                members: members.clone(),
                focus: number,
                ..Self::default()
            };
            for (file, member) in members.iter().enumerate() {
                let cursor = cursor.filter(|_| file == number);
                walk::walk(member, file, cursor, &known, &mut index);
            }
            if index.facts == known {
                break;
            }
        }
        index
    }

    pub fn file(&self, number: usize) -> &WorkspaceFile {
        &self.members[number].0
    }

    /// The name that `offset` in the file in focus is in, or at the end of.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.mentions.iter().find(|mention| {
            let range = &mention.range;
            mention.file == self.focus
                && !range.is_empty()
                && (range.start..=range.end).contains(&offset)
        })
    }

    pub fn mentions_of<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = &'a Mention> {
        (self.mentions.iter()).filter(move |mention| mention.symbol == *symbol)
    }

    pub fn definitions_of<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = &'a Mention> {
        (self.mentions_of(symbol)).filter(|mention| mention.definition.is_some())
    }

    /// `file.ron:line`.
    pub fn place(&self, file: usize, offset: usize) -> String {
        let file = self.file(file);
        let name = Path::new(file.path.file_name().unwrap_or_default()).display();
        if file.is_built_in() {
            format!("the built-in theme {name}")
        } else {
            format!("{name}:{}", file.text.position(offset).line + 1)
        }
    }
}

/// The includes, themes and translations that a file names.
pub fn links(file: &Arc<WorkspaceFile>, shape: Production) -> Vec<(PathBuf, Production)> {
    let mut index = SymbolIndex::default();
    walk::links(&(file.clone(), shape), &mut index);
    index.links
}
