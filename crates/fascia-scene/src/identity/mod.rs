//! Identities that last across updates and reloads.

mod matching;

use core::hash::{Hash, Hasher};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_doc::{Document, Node, Prop, Value};

/// Every node of a document with its identity, parents before their children.
#[derive(Default)]
pub(crate) struct Plan {
    pub entries: Vec<Entry>,
    roots: Vec<(String, usize)>,
    /// The stack of the nodes that lie in front of every screen.
    pub global: Option<usize>,
    last_identity: u64,
}

pub(crate) struct Entry {
    pub node: Arc<Node>,
    pub identity: u64,
    /// Its children, then those of its `else`.
    pub children: Vec<usize>,
    /// A hash of its screen and its `id`.
    name: Option<u64>,
    /// A hash of its screen and all that it says.
    content: u64,
}

impl Plan {
    /// Lists the nodes of `document`. One that was in `before` keeps its identity.
    pub fn new(document: &Document, before: &Self) -> Self {
        let mut plan = Self {
            last_identity: before.last_identity,
            ..Self::default()
        };
        for (screen, root) in document.screens() {
            let root = plan.add(root, mix(0, screen));
            plan.roots.push((screen.into(), root));
        }
        plan.global = document.global().map(|stack| plan.add(stack, 0));
        let matches = matching::pair(before, &plan);
        for (entry, old) in plan.entries.iter_mut().zip(matches) {
            plan.last_identity += u64::from(old.is_none());
            entry.identity = old.map_or(plan.last_identity, |old| before.entries[old].identity);
        }
        plan
    }

    pub fn root(&self, screen: &str) -> Option<usize> {
        Some(self.roots.iter().find(|(name, _)| name == screen)?.1)
    }

    fn add(&mut self, node: &Arc<Node>, screen: u64) -> usize {
        let index = self.entries.len();
        self.entries.push(Entry {
            node: node.clone(),
            identity: 0,
            children: Vec::new(),
            name: node
                .get(Prop::Id)
                .map(|id| mix(screen, (node.kind, &id.value))),
            content: 0,
        });
        let children = node.children.iter().chain(&node.otherwise);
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

/// A hash of `seed` and `part`, good enough to serve as an identity.
pub(crate) fn mix(seed: u64, part: impl Hash) -> u64 {
    let mut mixer = Mixer(0);
    (seed, part).hash(&mut mixer);
    mixer.0
}

/// A hash of a value, in which `1` and `1.0` agree.
pub(crate) fn mix_value(seed: u64, value: &Value) -> u64 {
    match value {
        Value::Text(text) => mix(seed, text),
        Value::List(items) => items.iter().fold(mix(seed, items.len()), mix_value),
        Value::Map(entries) => (entries.iter()).fold(mix(seed, '{'), |hash, (name, value)| {
            mix_value(mix(hash, name), value)
        }),
        _ => match value.as_i64() {
            Some(whole) => mix(seed, ('i', whole)),
            None => mix(seed, (value.as_f64().map(f64::to_bits), value.as_bool())),
        },
    }
}

/// Runs each word through the SplitMix64 finaliser.
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(7) {
            self.write_u64(
                chunk
                    .iter()
                    .fold(1, |word, &byte| word << 8 | u64::from(byte)),
            );
        }
    }

    fn write_u64(&mut self, word: u64) {
        let mut hash = (self.0 ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15);
        hash = (hash ^ (hash >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        hash = (hash ^ (hash >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        self.0 = hash ^ (hash >> 31);
    }
}
