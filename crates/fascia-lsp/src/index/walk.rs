//! The walk over a file's tree along the grammar. What stands in quotes is left to `names`.

use std::ops::Range;
use std::sync::LazyLock;

use fascia_doc::tooling::Holds;
use fascia_doc::{Kind, Type};
use lsp_types::SymbolKind;

use super::{Expected, ExpectedKeys, Facts, Heading, LanguageTerm, Mention, Symbol, SymbolIndex};
use crate::grammar::{self, Construct, ConstructField, NameKind, Production};
use crate::tree::{LooseForm, LooseItem, LooseTree};
use crate::workspace::{Member, WorkspaceFile};

const ANY: Production = Production::Value(Type::Any);
const ACTIONS: Production = Production::Value(Type::Actions);

pub(super) struct Indexer<'a> {
    pub file: &'a WorkspaceFile,
    pub number: usize,
    text: &'a str,
    cursor: Option<usize>,
    pub known: &'a Facts,
    pub index: &'a mut SymbolIndex,
    /// The parameters and loop names in sight. Later ones hide earlier ones.
    pub bound: Vec<LocalSymbol>,
    pub in_theme: bool,
    /// The name whose definition this is within, such as that of a component.
    pub owner: String,
    /// The path of the data at hand, if its fields can be read somewhere.
    pub path: Option<String>,
    /// Whether the text at hand serves several ends.
    pub is_shared: bool,
    /// Whether to pass over the nodes, which name no RON files.
    skips_nodes: bool,
}

#[derive(Clone)]
pub(super) struct LocalSymbol {
    pub symbol: Symbol,
    /// The path of the data that it stands for.
    pub path: Option<String>,
}

pub(super) fn walk(
    (file, shape): &Member,
    number: usize,
    cursor: Option<usize>,
    known: &Facts,
    index: &mut SymbolIndex,
) {
    let mut walk = Indexer::new(file, known, index);
    (walk.number, walk.cursor) = (number, cursor);
    if file.is_built_in() {
        let symbol = Symbol::Global(NameKind::Theme, file.path.display().to_string());
        walk.mention(0..0, symbol, Some(0..0));
    }
    walk.value(file.tree(), *shape);
}

pub(super) fn links((file, shape): &Member, index: &mut SymbolIndex) {
    let known = Facts::default();
    let mut walk = Indexer::new(file, &known, index);
    walk.skips_nodes = true;
    walk.value(file.tree(), *shape);
}

impl<'a> Indexer<'a> {
    fn new(file: &'a WorkspaceFile, known: &'a Facts, index: &'a mut SymbolIndex) -> Self {
        Self {
            file,
            number: 0,
            text: &file.text.tidy,
            cursor: None,
            known,
            index,
            bound: Vec::new(),
            in_theme: false,
            owner: String::new(),
            path: None,
            is_shared: false,
            skips_nodes: false,
        }
    }

    pub fn is_focus(&self) -> bool {
        self.number == self.index.focus
    }

    pub fn has_cursor(&self, range: &Range<usize>) -> bool {
        self.cursor.is_some_and(|cursor| range.contains(&cursor))
    }

    pub fn expect(&mut self, range: &Range<usize>, expected: impl FnOnce(&Self) -> Expected) {
        if self.has_cursor(range) {
            let expected = expected(self);
            self.index.expected.push((range.start, expected));
        }
    }

    pub fn term(&mut self, range: Range<usize>, term: LanguageTerm) {
        if self.is_focus() {
            self.index.terms.push((range, term));
        }
    }

    pub fn mention(&mut self, range: Range<usize>, symbol: Symbol, whole: Option<Range<usize>>) {
        // What is being typed is no name yet.
        if self.has_cursor(&range) {
            return;
        }
        if let (Symbol::Global(space, name), Some(_)) = (&symbol, &whole) {
            let defined = self.index.facts.defined.entry(*space).or_default();
            defined.insert(name.clone());
        }
        self.index.mentions.push(Mention {
            file: self.number,
            range,
            symbol,
            definition: whole,
            is_shared: self.is_shared,
        });
    }

    fn heading(&mut self, range: Range<usize>, name: Range<usize>, kind: SymbolKind) {
        if self.is_focus() && !self.text[name.clone()].trim().is_empty() {
            let detail = None;
            (self.index.headings).push(Heading {
                range,
                name,
                detail,
                kind,
            });
        }
    }

    fn value(&mut self, tree: Option<&'a LooseTree>, shape: Production) {
        let Some(tree) = tree else { return };
        if self.skips_nodes
            && matches!(
                shape,
                Production::Nodes(_) | Production::Component | Production::Data
            )
        {
            return;
        }
        self.expect(&tree.word, |_| Expected::Value(shape));
        let is_map = matches!(tree.form, LooseForm::Group(b'{' | b'(', _)) && tree.word.is_empty();
        match (&tree.form, shape) {
            (LooseForm::Quoted(quoted), _) => self.quoted(quoted, shape),
            (_, Production::Opaque) => {}
            (_, Production::Definitions(space, inner)) => self.definitions(tree, space, *inner),
            (_, Production::Texts) => self.texts(tree, ""),
            (_, Production::Keys | Production::Places) => self.keyed(tree, shape),
            _ if tree.is_list() && !is_record(tree, shape) => {
                for item in tree.items() {
                    self.value(item.value.as_ref(), shape.item());
                }
            }
            (_, Production::Data | ANY) if is_map => self.data(tree, shape),
            // A word with a capital is text.
            (LooseForm::Word, ANY) => self.loose(&self.text[tree.word.clone()]),
            _ => self.record(tree, shape),
        }
    }

    /// The key of an entry of a map. One that stands alone is a key that is being typed.
    fn key(
        &mut self,
        item: &'a LooseItem,
        keys: Option<ExpectedKeys>,
    ) -> Option<(&'a str, Range<usize>)> {
        let key = item.key.as_ref().or(item.value.as_ref())?;
        let (name, range) = key.name(self.text);
        let around = match (key.quoted(), &item.key) {
            (Some(_), _) => ["", ""],
            (None, Some(_)) => ["\"", "\""],
            (None, None) => ["\"", "\": "],
        };
        if let Some(keys) = keys {
            self.expect(&range, |_| Expected::Key(keys, around));
        }
        item.key.is_some().then_some((name, range))
    }

    fn definitions(&mut self, map: &'a LooseTree, space: NameKind, shape: Production) {
        let (kind, may_override) = match space {
            NameKind::State => (SymbolKind::VARIABLE, false),
            NameKind::Component => (SymbolKind::FUNCTION, false),
            NameKind::Screen => (SymbolKind::MODULE, false),
            NameKind::Color | NameKind::Size => (SymbolKind::CONSTANT, true),
            NameKind::Class => (SymbolKind::CLASS, true),
            _ => (SymbolKind::OBJECT, false),
        };
        for item in map.items() {
            let keys = may_override.then_some(ExpectedKeys::Names(space));
            let Some((name, range)) = self.key(item, keys) else {
                continue;
            };
            self.heading(item.range(), range.clone(), kind);
            let symbol = Symbol::Global(space, name.into());
            self.mention(range, symbol, Some(item.range()));
            self.owner = name.into();
            self.path = (space == NameKind::State).then(|| name.into());
            self.value(item.value.as_ref(), shape);
        }
        self.path = None;
    }

    fn texts(&mut self, map: &'a LooseTree, prefix: &str) {
        for item in map.items() {
            let Some((name, range)) = self.key(item, None) else {
                continue;
            };
            let key = format!("{prefix}{name}");
            self.heading(item.range(), range.clone(), SymbolKind::KEY);
            let symbol = Symbol::Global(NameKind::TranslationKey, key.clone());
            self.mention(range, symbol, Some(item.range()));
            if let Some(inner) = &item.value {
                self.texts(inner, &format!("{key}."));
            }
        }
    }

    /// The `keys` of a layout, or a script's places.
    fn keyed(&mut self, map: &'a LooseTree, shape: Production) {
        for item in map.items() {
            let (keys, inner) = match shape {
                Production::Keys => (ExpectedKeys::Buttons, Production::KeyInput),
                _ => (ExpectedKeys::Names(NameKind::State), Production::Data),
            };
            let place = item.key.as_ref().filter(|_| shape == Production::Places);
            match (
                place.and_then(LooseTree::quoted),
                self.key(item, Some(keys)),
            ) {
                (_, None) => continue,
                (Some(quoted), _) => self.quoted(quoted, Production::Persistent),
                (None, Some((name, range))) if place.is_some() => {
                    self.mention(range, Symbol::Global(NameKind::State, name.into()), None);
                }
                _ => {}
            }
            self.path = None;
            self.value(item.value.as_ref(), inner);
        }
    }

    /// A map of data, whose keys are fields.
    fn data(&mut self, map: &'a LooseTree, shape: Production) {
        let path = self.path.clone();
        for item in map.items() {
            let Some((name, range)) = self.key(item, None) else {
                continue;
            };
            if let Some(path) = &path {
                let symbol = Symbol::Field(path.clone(), name.into());
                self.mention(range, symbol, Some(item.range()));
            }
            self.path = path.as_ref().map(|path| format!("{path}.{name}"));
            self.value(item.value.as_ref(), shape);
        }
        self.path = path;
    }

    fn record(&mut self, tree: &'a LooseTree, shape: Production) {
        let name = tree.name(self.text).0;
        let is_node = matches!(shape, Production::Nodes(_));
        let mut records = shape.records().iter();
        let Some(record) =
            records.find(|record| record.name == name || name.is_empty() && !is_node)
        else {
            if is_node {
                self.own_widget(tree);
            }
            return self.value(tree.field(self.text, "children"), shape);
        };
        self.term(tree.word.clone(), LanguageTerm::Record(record));
        if is_node && self.is_focus() {
            self.heading(tree.range.clone(), tree.word.clone(), SymbolKind::OBJECT);
            let labels = ["id", "component", "text", "title", "when", "each", "bind"].into_iter();
            let mut labels = labels.filter_map(|name| tree.field(self.text, name)?.quoted());
            if let Some(heading) = self.index.headings.last_mut() {
                heading.detail = labels.next().map(|label| label.content.clone());
            }
        }
        let (outer, was_in_theme) = (self.bound.len(), self.in_theme);
        self.in_theme |= matches!(shape, Production::Theme | Production::StartTheme);
        if shape == Production::Component {
            self.component(tree);
        }
        self.fields(tree, record, shape);
        self.bound.truncate(outer);
        self.in_theme = was_in_theme;
    }

    /// A node that is not built in, whose own properties may hold anything.
    fn own_widget(&mut self, tree: &'a LooseTree) {
        static COMMON: LazyLock<Construct> = LazyLock::new(|| grammar::node(Kind::Custom));
        self.fields(tree, &COMMON, Production::Nodes(Holds::Nodes));
        for item in tree.items() {
            let name = item.key.as_ref().map(|key| key.name(self.text).0);
            if name.is_some_and(|name| name != "children" && COMMON.field(name).is_none()) {
                let value = item.value.as_ref();
                let acts = value.is_some_and(|value| holds_actions(value, self.text));
                self.value(value, if acts { ACTIONS } else { ANY });
            }
        }
    }

    fn fields(&mut self, tree: &'a LooseTree, record: &'static Construct, shape: Production) {
        let text = self.text;
        let component = tree.field(text, "component").map(|name| name.name(text).0);
        let root = component.and_then(|name| self.root_of(name));
        let fields =
            || (record.fields.iter()).chain(root.into_iter().flat_map(|root| &root.fields));
        let loops = record.field("index_as").is_some();
        let loop_names = Vec::from_iter(loops.then(|| self.loop_names(tree)).into_iter().flatten());
        let is_named = tree.items().iter().any(|item| item.key.is_some());
        for (position, item) in tree.items().iter().enumerate() {
            let Some(first) = item.key.as_ref().or(item.value.as_ref()) else {
                continue;
            };
            let is_in_order = item.key.is_none() && record.is_ordered && !is_named;
            if !is_in_order || position == 0 {
                self.expect(&first.word, |_| {
                    let is_free = |field: &&ConstructField| tree.field(text, field.name).is_none();
                    Expected::Fields(fields().filter(is_free).collect(), item.key.is_some())
                });
            }
            let field = match &item.key {
                Some(key) => fields().find(|field| field.name == key.name(text).0),
                None => record.fields.get(position).filter(|_| is_in_order),
            };
            let Some(field) = field else { continue };
            if let Some(key) = &item.key {
                self.term(key.word.clone(), LanguageTerm::Field(field));
                let is_section = matches!(
                    field.shape,
                    Production::Definitions(..) | Production::Variant
                );
                if is_section || shape == Production::Layout {
                    self.heading(item.range(), key.word.clone(), SymbolKind::NAMESPACE);
                }
            }
            let outer = self.bound.len();
            if matches!(field.name, "key" | "children") {
                self.bound.extend(loop_names.iter().cloned());
            }
            // A value to store has the fields of the place before it.
            if !(shape == ACTIONS && field.name == "value" && position > 0) {
                self.path = loop_names.last().and_then(|item| item.path.clone());
                self.path.take_if(|_| field.name != "each");
            }
            let value = item.value.as_ref();
            match (field.shape, value) {
                (Production::Arguments, Some(map)) => {
                    self.arguments(map, component.unwrap_or_default())
                }
                (Production::Parameters, _) => {}
                (Production::Nodes(_), _) if matches!(record.name, "If" | "For") => {
                    self.value(value, shape);
                }
                _ => self.value(value, field.shape),
            }
            self.bound.truncate(outer);
        }
    }

    /// The node that the other fields of a `Use` are set on.
    fn root_of(&self, component: &str) -> Option<&'static Construct> {
        let name = self.known.roots.get(component)?;
        let mut nodes = Production::Nodes(Holds::Nodes).records().iter();
        nodes.find(|node| node.name == name)
    }

    /// Defines the index and the item of a `For` or a `Table`.
    fn loop_names(&mut self, tree: &'a LooseTree) -> [LocalSymbol; 2] {
        let each = tree.field(self.text, "each");
        let list = match each.and_then(LooseTree::quoted) {
            Some(each) => self.path_of_template(each),
            None => Some(format!("#{}", self.index.mentions.len())),
        };
        [("index_as", "index", None), ("as", "item", list)].map(|(field, usual, path)| {
            let written = tree
                .field(self.text, field)
                .filter(|name| name.quoted().is_some());
            let unwritten = (usual, tree.word.start..tree.word.start);
            let (name, range) = written.map_or(unwritten, |name| name.name(self.text));
            let symbol = Symbol::Local(self.index.mentions.len(), name.into());
            let whole = tree.range.start..each.map_or(tree.word.end, |each| each.range.end);
            self.mention(range, symbol.clone(), Some(whole));
            LocalSymbol { symbol, path }
        })
    }

    /// Notes a component's root, and brings its parameters into sight.
    fn component(&mut self, tree: &'a LooseTree) {
        let (text, component) = (self.text, self.owner.clone());
        if let Some(body) = tree.field(text, "body") {
            let used = body.field(text, "component").map(|name| name.name(text).0);
            let root = used.and_then(|used| self.known.roots.get(used));
            let root = root.map_or(body.name(text).0, |root| root);
            (self.index.facts.roots).insert(component.clone(), root.into());
        }
        let mut bindings = Vec::new();
        for item in tree.field(text, "params").map_or(&[][..], LooseTree::items) {
            if let Some((name, range)) = self.key(item, None) {
                let symbol = Symbol::Parameter(component.clone(), name.into());
                self.mention(range, symbol.clone(), Some(item.range()));
                let path = self.argument(item, &component, name);
                bindings.push(LocalSymbol { symbol, path });
            }
        }
        self.bound.extend(bindings);
    }

    fn arguments(&mut self, map: &'a LooseTree, component: &str) {
        self.expect(&map.word, |_| Expected::Value(Production::Arguments));
        for item in map.items() {
            let keys = ExpectedKeys::Parameters(component.into());
            if let Some((name, range)) = self.key(item, Some(keys)) {
                let symbol = Symbol::Parameter(component.into(), name.into());
                self.mention(range, symbol, None);
                self.argument(item, component, name);
            }
        }
    }

    /// Reads a parameter's value as what the component uses it for, and gives the path of its data.
    fn argument(&mut self, item: &'a LooseItem, component: &str, name: &str) -> Option<String> {
        let path = format!("{component}/{name}");
        let symbol = Symbol::Parameter(component.into(), name.into());
        let mut uses = Vec::from_iter(self.known.uses.get(&symbol).into_iter().flatten().copied());
        uses.sort_by_cached_key(|shape| (shape.spaces().is_empty(), format!("{shape:?}")));
        uses.dedup_by(|a, b| !a.spaces().is_empty() && a.spaces() == b.spaces());
        let value = item.value.as_ref();
        let shape = match uses[..] {
            _ if value.is_some_and(|value| holds_actions(value, self.text)) => ACTIONS,
            [only] => only,
            [first, ..] if !first.spaces().is_empty() => first,
            _ => ANY,
        };
        self.is_shared = uses.len() > 1 && !shape.spaces().is_empty();
        self.path = Some(path.clone());
        // A place that is handed over as text can only be one in the state.
        let is_plain =
            (value.and_then(LooseTree::quoted)).is_some_and(|text| !text.content.contains('{'));
        let hidden = is_plain.then(|| std::mem::take(&mut self.bound));
        self.value(value, shape);
        self.bound.extend(hidden.into_iter().flatten());
        if self.is_shared {
            for other in uses.into_iter().skip(1) {
                self.also_serves(value.and_then(LooseTree::quoted), other);
            }
        }
        self.is_shared = false;
        Some(path)
    }
}

/// Whether `(a)` is the start of `(a: ...)` and no list.
fn is_record(tree: &LooseTree, shape: Production) -> bool {
    let is_plain =
        |record: &Construct| !record.is_ordered && !matches!(shape, Production::Nodes(_));
    matches!(&tree.form, LooseForm::Group(b'(', items) if items.len() == 1)
        && shape.records().first().is_some_and(is_plain)
}

fn holds_actions(tree: &LooseTree, text: &str) -> bool {
    let is_action = |tree: &LooseTree| {
        (ACTIONS.records().iter()).any(|action| *action.name == text[tree.word.clone()])
    };
    let mut items = tree.items().iter().filter_map(|item| item.value.as_ref());
    is_action(tree) || tree.is_list() && items.any(is_action)
}
