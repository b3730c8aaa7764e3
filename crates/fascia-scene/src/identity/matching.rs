//! Which node of an edited document is which node of the one before.

use alloc::collections::VecDeque;
use core::cmp::Reverse;

use fascia_doc::{Document, Node, Prop};
use fascia_portable::prelude::*;
use fascia_portable::{HashMap, HashSet};

use super::mix;

/// Siblings are compared each with each only while there are no more pairs than this.
const MOST_PAIRS: usize = 4096;

/// For each entry of `new`, the entry of `old` that it continues.
///
/// An `id` or a content that is the only one of its kind on its screen matches wherever it moved.
/// The rest match among their siblings: equal ones first, then the most alike, then in order.
pub(super) fn pair(old: &Document, new: &Document) -> Vec<Option<usize>> {
    let (old, new) = (&NodeList::new(old), &NodeList::new(new));
    let mut matcher = Matcher {
        old,
        new,
        matches: vec![None; new.entries.len()],
        taken: vec![false; old.entries.len()],
    };

    matcher.pair_unique(|entry| entry.name);
    matcher.pair_unique(|entry| Some(entry.content));
    let screens = (new.roots.iter()).filter_map(|(screen, root)| Some((old.root(screen)?, *root)));
    for (old_root, root) in screens.chain(old.global.zip(new.global)) {
        matcher.link(old_root, root);
        matcher.descend(old_root, root);
    }
    matcher.matches
}

/// Every node of a document in the order of its numbering, with hashes to compare them by.
#[derive(Default)]
struct NodeList<'a> {
    entries: Vec<OutlineNode<'a>>,
    roots: Vec<(&'a str, usize)>,
    global: Option<usize>,
}

struct OutlineNode<'a> {
    node: &'a Node,
    /// Its children, then those of its `else`.
    children: Vec<usize>,
    /// A hash of its screen and its `id`.
    name: Option<u64>,
    /// A hash of its screen and all that it says.
    content: u64,
}

impl<'a> NodeList<'a> {
    fn new(document: &'a Document) -> Self {
        let mut outline = Self::default();
        for (screen, root) in document.screens() {
            let root = outline.add(root, mix(0, screen));
            outline.roots.push((screen, root));
        }
        outline.global = document.global().map(|stack| outline.add(stack, 0));
        outline
    }

    fn root(&self, screen: &str) -> Option<usize> {
        Some(self.roots.iter().find(|(name, _)| *name == screen)?.1)
    }

    fn add(&mut self, node: &'a Node, screen: u64) -> usize {
        let index = self.entries.len();
        self.entries.push(OutlineNode {
            node,
            children: Vec::new(),
            name: node
                .get(Prop::Id)
                .map(|id| mix(screen, (node.kind, &id.value))),
            content: 0,
        });
        let children = node.all_children();
        self.entries[index].children = children.map(|child| self.add(child, screen)).collect();
        self.entries[index].content = self.traits(index).fold(mix(screen, node.kind), mix);
        index
    }

    /// A hash of each property and each child of a node.
    fn traits(&self, index: usize) -> impl Iterator<Item = u64> {
        let entry = &self.entries[index];
        let properties = entry.node.properties.iter();
        let children = entry
            .children
            .iter()
            .map(|&child| self.entries[child].content);
        properties
            .map(|property| mix(0, (property.prop, &property.value)))
            .chain(children)
    }
}

struct Matcher<'a> {
    old: &'a NodeList<'a>,
    new: &'a NodeList<'a>,
    matches: Vec<Option<usize>>,
    taken: Vec<bool>,
}

impl Matcher<'_> {
    fn link(&mut self, old: usize, new: usize) {
        if !self.taken[old] && self.matches[new].is_none() {
            self.taken[old] = true;
            self.matches[new] = Some(old);
        }
    }

    fn pair_unique(&mut self, key: fn(&OutlineNode) -> Option<u64>) {
        let unique = |numbering: &NodeList| {
            let mut places = HashMap::default();
            for (index, entry) in numbering.entries.iter().enumerate() {
                if let Some(key) = key(entry) {
                    places
                        .entry(key)
                        .and_modify(|place| *place = None)
                        .or_insert(Some(index));
                }
            }
            places
        };
        let old = unique(self.old);
        for (key, new) in unique(self.new) {
            if let (Some(&Some(old)), Some(new)) = (old.get(&key), new) {
                self.link(old, new);
            }
        }
    }

    /// Matches the children of `new`. Those of a new wrapper are sought among `around`'s children.
    fn descend(&mut self, around: usize, new: usize) {
        let old = self.matches[new].unwrap_or(around);
        let (olds, news) = (
            &self.old.entries[old].children,
            &self.new.entries[new].children,
        );
        if news.is_empty() {
            return;
        }
        self.pair_in_order(olds, news, |entry| entry.content);
        self.pair_alike(olds, news);
        self.pair_in_order(olds, news, |entry| mix(0, entry.node.kind));
        for &child in news {
            self.descend(old, child);
        }
    }

    fn pair_in_order(&mut self, olds: &[usize], news: &[usize], key: fn(&OutlineNode) -> u64) {
        let mut queues: HashMap<u64, VecDeque<usize>> = HashMap::default();
        for &old in olds.iter().filter(|&&old| !self.taken[old]) {
            queues
                .entry(key(&self.old.entries[old]))
                .or_default()
                .push_back(old);
        }
        for &new in news {
            if self.matches[new].is_none()
                && let Some(queue) = queues.get_mut(&key(&self.new.entries[new]))
                && let Some(old) = queue.pop_front()
            {
                self.link(old, new);
            }
        }
    }

    fn pair_alike(&mut self, olds: &[usize], news: &[usize]) {
        let olds: Vec<usize> = olds
            .iter()
            .copied()
            .filter(|&old| !self.taken[old])
            .collect();
        let news: Vec<usize> = news
            .iter()
            .copied()
            .filter(|&new| self.matches[new].is_none())
            .collect();
        if olds.len() * news.len() > MOST_PAIRS {
            return;
        }
        let mut pairs = Vec::new();
        for &old in &olds {
            let traits: HashSet<u64> = self.old.traits(old).collect();
            for &new in &news {
                let shared = self
                    .new
                    .traits(new)
                    .filter(|hash| traits.contains(hash))
                    .count();
                if shared > 0 && self.old.entries[old].node.kind == self.new.entries[new].node.kind
                {
                    pairs.push((Reverse(shared), old, new));
                }
            }
        }
        pairs.sort_unstable();
        for (_, old, new) in pairs {
            self.link(old, new);
        }
    }
}
