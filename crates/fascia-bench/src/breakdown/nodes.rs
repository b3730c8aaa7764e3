//! Shares out each frame's bytes among the nodes that changed.
//!
//! A second back end, whose commands go nowhere, is given the frame one node at a time. What each
//! node adds there is its weight in the bytes that were really sent.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fascia::{App, Span};
use fascia_backend::{Backend, Options};
use fascia_display::{DisplayList, Item, ItemId};
use fascia_panel::{Metrics, Model};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of more nodes than this in one frame, neighbours are weighed together.
const MOST_WEIGHINGS: usize = 64;

/// The share of one node of the layout, with all its instances.
#[derive(Debug, Clone)]
pub struct NodeCost {
    /// Its kind and where it is written. `None` stands for the set-up, the background, and what
    /// else no node causes.
    pub node: Option<(&'static str, Span)>,
    /// Its bytes in the first draw.
    pub first: usize,
    /// Its bytes after that.
    pub steady: usize,
}

/// An index into [`Attribution::costs`].
type Node = usize;
const NO_NODE: Node = 0;

/// Follows an app frame by frame, and keeps what each node has cost.
pub struct Attribution {
    model: &'static Model,
    backend: Box<dyn Backend>,
    /// What `backend` has been given.
    list: DisplayList,
    costs: Vec<NodeCost>,
    by_span: FxHashMap<Span, Node>,
    by_item: FxHashMap<ItemId, Node>,
}

impl Attribution {
    /// For an app on this model.
    pub fn new(model: &'static Model) -> Self {
        Self {
            model,
            backend: fascia_backend::new(Options::new(Metrics::new(model))),
            list: DisplayList::new(model.width, model.height),
            costs: vec![NodeCost::new(None)],
            by_span: FxHashMap::default(),
            by_item: FxHashMap::default(),
        }
    }

    /// Takes a frame for which `bytes` were sent.
    pub fn show(&mut self, step: usize, app: &App, bytes: usize) {
        self.share_out(step, app, Some(bytes));
    }

    /// Takes the screen of an app that is running already, at what it would cost to draw, unframed.
    pub fn show_first(&mut self, app: &App) {
        self.share_out(0, app, None);
    }

    fn share_out(&mut self, step: usize, app: &App, bytes: Option<usize>) {
        for (id, kind, span) in app.scene().item_sources() {
            let node = *self.by_span.entry(span.clone()).or_insert_with(|| {
                self.costs
                    .push(NodeCost::new(Some((kind.name(), span.clone()))));
                self.costs.len() - 1
            });
            self.by_item.insert(id, node);
        }
        let weights = self.weigh(app.scene().list());
        self.by_item.retain(|id, _| self.list.get(*id).is_some());
        let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
        let bytes = bytes.unwrap_or(total.round() as usize);
        // Rounding the running sum keeps the shares adding up to `bytes`.
        let (mut sum, mut given) = (0.0, 0);
        for (node, weight) in weights.into_iter().filter(|_| total > 0.0) {
            sum += weight;
            let share = ((sum / total * bytes as f64).round() as usize).min(bytes) - given;
            self.costs[node].add(step, share);
            given += share;
        }
        self.costs[NO_NODE].add(step, bytes - given);
    }

    /// What the node that is written at `span` has cost, with all its instances.
    pub fn cost_of(&self, span: &Span) -> Option<&NodeCost> {
        Some(&self.costs[*self.by_span.get(span)?])
    }

    /// The nodes that cost anything, the costliest first.
    pub fn costliest(mut self) -> Vec<NodeCost> {
        self.costs.retain(|cost| cost.first + cost.steady > 0);
        self.costs
            .sort_by_key(|cost| Reverse(cost.first + cost.steady));
        self.costs
    }

    /// Takes the back end to `wanted`: first without what has gone, then node by node.
    fn weigh(&mut self, wanted: &DisplayList) -> Vec<(Node, f64)> {
        if wanted.screen() != self.list.screen() {
            let mut options = Options::new(Metrics::new(self.model));
            options.quarter_turns = u8::from(wanted.screen().width != i32::from(self.model.width));
            self.backend = fascia_backend::new(options);
            self.list =
                DisplayList::new(wanted.screen().width as u16, wanted.screen().height as u16);
        }
        let node_of = |id: ItemId| self.by_item.get(&id).copied().unwrap_or(NO_NODE);
        let gone = self
            .list
            .order()
            .iter()
            .filter(|&&id| wanted.get(id).is_none());
        let mut gone: Vec<Node> = gone.map(|&id| node_of(id)).collect();
        if gone.is_empty() {
            gone.push(NO_NODE);
        }
        // In the order of their lowest items.
        let mut ranks: FxHashMap<Node, usize> = FxHashMap::default();
        let mut changed: BTreeMap<usize, Vec<(Node, ItemId)>> = BTreeMap::new();
        for (id, _) in wanted
            .iter()
            .filter(|&(id, item)| self.list.get(id) != Some(item))
        {
            let (node, next) = (node_of(id), ranks.len());
            changed
                .entry(*ranks.entry(node).or_insert(next))
                .or_default()
                .push((node, id));
        }
        let changed: Vec<Vec<(Node, ItemId)>> = changed.into_values().collect();

        self.list.set_page(wanted.page());
        self.list.set_background(wanted.background());
        let mut weights = Vec::new();
        let mut spread = |nodes: Vec<Node>, bytes: usize| {
            let each = bytes as f64 / nodes.len() as f64;
            weights.extend(nodes.into_iter().map(|node| (node, each)));
        };
        spread(gone, self.apply(wanted, &FxHashSet::default()));
        for chunk in changed.chunks(changed.len().div_ceil(MOST_WEIGHINGS).max(1)) {
            let (nodes, ids): (Vec<Node>, FxHashSet<ItemId>) =
                chunk.iter().flatten().copied().unzip();
            spread(nodes, self.apply(wanted, &ids));
        }
        weights
    }

    /// The bytes that give the items with these ids their wanted state, in the wanted order.
    fn apply(&mut self, wanted: &DisplayList, ids: &FxHashSet<ItemId>) -> usize {
        let state = |&id: &ItemId| {
            let source = if ids.contains(&id) {
                wanted
            } else {
                &self.list
            };
            Some((id, source.get(id)?.clone()))
        };
        let items: Vec<(ItemId, Item)> = wanted.order().iter().filter_map(state).collect();
        self.list.set_all(items);
        let changes = self.list.take_changes();
        let commands = self.backend.update(&self.list, &changes);
        commands.iter().map(|command| command.bytes.len()).sum()
    }
}

impl NodeCost {
    fn new(node: Option<(&'static str, Span)>) -> Self {
        Self {
            node,
            first: 0,
            steady: 0,
        }
    }

    fn add(&mut self, step: usize, bytes: usize) {
        match step {
            0 => self.first += bytes,
            _ => self.steady += bytes,
        }
    }
}
