//! Identities that last across updates and reloads.

#[cfg(feature = "std")]
mod matching;

use core::hash::{Hash, Hasher};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_doc::{Document, Node, Value};

/// A node's number in its document, which counts parents before their children.
pub(crate) type NodeNumber = u32;

/// The numbering of a document's nodes, and the identity of each.
pub(crate) struct Numbering {
    /// For each entry, the one after its last descendant.
    ends: Box<[NodeNumber]>,
    /// Empty until a reload. Before that, each identity is one more than its entry.
    identities: Box<[u64]>,
    #[cfg(feature = "std")]
    last_identity: u64,
}

impl Numbering {
    /// Numbers the nodes of `document`.
    pub fn new(document: &Document) -> Self {
        fn number(node: &Node, ends: &mut Vec<NodeNumber>) {
            let entry = ends.len();
            ends.push(0);
            for child in node.all_children() {
                number(child, ends);
            }
            ends[entry] = ends.len() as NodeNumber;
        }
        let mut ends = Vec::new();
        for root in document.roots() {
            number(root, &mut ends);
        }
        Self {
            #[cfg(feature = "std")]
            last_identity: ends.len() as u64,
            ends: ends.into(),
            identities: Box::default(),
        }
    }

    /// The numbering of `new`, in which each node that was in `old` keeps its identity.
    #[cfg(feature = "std")]
    pub fn edited(&self, old: &Document, new: &Document) -> Self {
        let mut last_identity = self.last_identity;
        let identities = matching::pair(old, new).into_iter().map(|old| {
            last_identity += u64::from(old.is_none());
            old.map_or(last_identity, |old| self.identity(old as NodeNumber))
        });
        Self {
            identities: identities.collect(),
            last_identity,
            ..Self::new(new)
        }
    }

    pub fn identity(&self, entry: NodeNumber) -> u64 {
        let carried = self.identities.get(entry as usize).copied();
        carried.unwrap_or(u64::from(entry) + 1)
    }

    /// The root of the screen with this index. After the screens come the nodes in front of them.
    pub fn root(&self, index: usize) -> NodeNumber {
        (0..index).fold(0, |entry, _| self.ends[entry as usize])
    }

    /// The children of the node at `entry`, then those of its `else`.
    pub fn children<'a>(
        &self,
        node: &'a Node,
        entry: NodeNumber,
    ) -> impl Iterator<Item = (&'a Arc<Node>, NodeNumber)> {
        let mut next = entry + 1;
        node.all_children().map(move |child| {
            let entry = next;
            next = self.ends[entry as usize];
            (child, entry)
        })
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

/// Scrambles in one word at a time.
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
        self.0 = scramble(self.0 ^ word);
    }
}

/// The SplitMix64 finaliser.
pub(crate) fn scramble(word: u64) -> u64 {
    let mut hash = word.wrapping_add(0x9E37_79B9_7F4A_7C15);
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    hash ^ (hash >> 31)
}
