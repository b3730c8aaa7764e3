//! Foreseeing what a layout can show, so that the compiler can draw it beforehand.
//!
//! `outcomes` finds the values that each property can take. A variant is then the document with a
//! constant for each property that affects what is drawn, and with one branch, tab or dialog
//! chosen wherever there are several. The variants are numbered so that each node meets every
//! combination of its own values and its ancestors', while siblings vary side by side.

mod outcomes;

use std::path::{Component, Path};
use std::sync::Arc;

use crate::{Document, Kind, Node, Prop, Property, Value};
use outcomes::Forecaster;
pub use outcomes::{OtherValues, Outcomes};

/// The properties that decide a node's font, its picture, or the size of that.
const DRAWN_BY: &[Prop] = {
    use Prop::*;
    &[
        Size,
        Font,
        Bold,
        Class,
        Selected,
        Enabled,
        Source,
        Fit,
        Dither,
        Width,
        Height,
        Radius,
        Padding,
        Border,
        Data,
        StrokeWidth,
    ]
};

/// A document on one panel, with all that it can come to.
pub struct Variants<'a> {
    document: &'a Document,
    /// The screens, and then the nodes in front of them all.
    roots: Vec<Forecast>,
}

/// A node, and what its properties can come to.
pub struct Forecast {
    /// The node.
    pub node: Arc<Node>,
    /// Its properties. That of `bind` stands for the value in the place.
    pub properties: Vec<(Prop, Outcomes)>,
    /// Its children, and those of `else`, as far as they can show on the panel.
    branches: [Vec<Self>; 2],
    /// How many variants each branch has.
    counts: [usize; 2],
    /// Whether it is or holds a dialog, which hides its siblings from the finger.
    has_dialog: bool,
}

/// Which variant of a node is wanted.
#[derive(Clone, Copy)]
enum Pick {
    /// The one with this number, and whether its dialog may be open.
    Numbered(usize, bool),
    /// One picked by this seed, in which siblings vary independently.
    Shuffled(u64),
}

impl<'a> Variants<'a> {
    /// `panel` is what expressions see by that name, and `is_font` tells the fonts among the assets.
    pub fn new(document: &'a Document, panel: Value, is_font: fn(&Path) -> bool) -> Self {
        let mut forecaster = Forecaster::new(document, panel);

        // The first passes find what is written to the state, also from one place to another.
        let mut forecast = || {
            let each = document
                .roots()
                .map(|root| Forecast::new(root, document, &mut forecaster, is_font));
            each.collect()
        };
        let [_, _, roots] = [forecast(), forecast(), forecast()];
        Self { document, roots }
    }

    /// Every node that can show on the panel.
    pub fn nodes(&self) -> impl Iterator<Item = &Forecast> {
        self.roots.iter().flat_map(Forecast::subtree)
    }

    /// How many variants the screen with this index has.
    pub fn count(&self, screen: usize) -> usize {
        let global = self.roots.get(self.document.screens.len());
        let count = global.filter(|_| screen == 0).map_or(0, Forecast::count);
        self.roots[screen].count() + count
    }

    /// The variant of each screen with this number. It has no actions.
    pub fn numbered(&self, number: usize) -> Document {
        // The nodes in front take their turn once the first screen has had its own.
        let turn = number.checked_sub(self.roots[0].count());
        let global = Pick::Numbered(turn.unwrap_or(number), turn.is_some());
        self.vary(Pick::Numbered(number, true), global)
    }

    /// A variant in which every property takes any of its values. It has no actions.
    pub fn shuffled(&self, seed: u64) -> Document {
        self.vary(Pick::Shuffled(seed), Pick::Shuffled(!seed))
    }

    fn vary(&self, screens: Pick, global: Pick) -> Document {
        let mut document = self.document.clone();
        let own = document.screens.iter_mut().map(|(_, root)| (root, screens));
        let roots = own.chain(document.global.iter_mut().map(|root| (root, global)));
        for ((root, choice), forecast) in roots.zip(&self.roots) {
            *root = forecast.vary(choice);
        }
        document
    }
}

impl Forecast {
    fn new(
        node: &Arc<Node>,
        document: &Document,
        forecaster: &mut Forecaster,
        is_font: fn(&Path) -> bool,
    ) -> Self {
        let outer = forecaster.locals.len();
        if let Some(list) = forecaster.property(node, Prop::Each) {
            let item = node.loop_names().0.into();
            forecaster.locals.push((item, list.items()));
        }
        forecaster.note_writes(node);
        let properties = node.properties.iter().filter_map(|property| {
            let mut outcomes = match property.prop {
                Prop::Bind => forecaster.bound(node)?,
                prop => forecaster.property(node, prop)?,
            };
            match property.prop {
                Prop::Source | Prop::Font => files(&mut outcomes, &property, document, is_font),
                Prop::Bold | Prop::Selected | Prop::Enabled if outcomes.truths() == [true; 2] => {
                    outcomes = Outcomes::flag();
                }
                _ => {}
            }
            Some((property.prop, outcomes))
        });
        let mut forecast = Self {
            node: node.clone(),
            properties: properties.collect(),
            branches: Default::default(),
            counts: [0; 2],
            has_dialog: node.kind == Kind::Dialog,
        };
        let shows = forecast
            .get(Prop::When)
            .map_or([true, false], Outcomes::truths);
        for (index, nodes) in [&node.children, &node.otherwise].into_iter().enumerate() {
            let nodes = nodes.iter().filter(|_| shows[index]);
            let branch = nodes.map(|child| Self::new(child, document, forecaster, is_font));
            let can_show = |child: &Self| child.get(Prop::Visible).is_none_or(|it| it.truths()[0]);
            forecast.branches[index] = branch.filter(can_show).collect();
            let (shared, turns) = forecast.turns(index);
            let turns = turns.into_iter().map(|(_, count)| count);
            let count = turns.fold(shared, usize::saturating_add);
            forecast.counts[index] = count.max(1) * usize::from(shows[index]);
        }
        forecast.has_dialog |= forecast.branches.iter().flatten().any(|it| it.has_dialog);
        forecaster.locals.truncate(outer);
        forecast
    }

    /// What one of its properties can come to, if it has that.
    pub fn get(&self, prop: Prop) -> Option<&Outcomes> {
        let found = self.properties.iter().find(|(own, _)| *own == prop);
        found.map(|(_, outcomes)| outcomes)
    }

    /// It and all beneath it that can show.
    pub fn subtree(&self) -> Vec<&Self> {
        let beneath = self.branches.iter().flatten().flat_map(Self::subtree);
        [self].into_iter().chain(beneath).collect()
    }

    fn count(&self) -> usize {
        let values = |prop| self.get(prop).map_or(1, |it| it.values.len().max(1));
        let inside = self.counts[0].saturating_add(self.counts[1]).max(1);
        let count = DRAWN_BY.iter().map(|&prop| values(prop));
        // A picture that cannot be tinted while running is drawn in each colour.
        let colors = match self.subtree().iter().any(|it| it.node.kind == Kind::Icon) {
            true => values(Prop::Color),
            false => 1,
        };
        count.fold(inside, usize::saturating_mul).max(colors)
    }

    /// How many variants the children of a branch go through side by side, and then the index of
    /// each that needs turns of its own, with their number.
    fn turns(&self, branch: usize) -> (usize, Vec<(usize, usize)>) {
        let shows_first = matches!(self.node.kind, Kind::Tabs | Kind::List);
        let (mut shared, mut turns) = (0, Vec::new());
        for (index, child) in self.branches[branch].iter().enumerate() {
            match shows_first || child.has_dialog {
                true => turns.push((index, child.count())),
                false => shared = shared.max(child.count()),
            }
        }
        (shared, turns)
    }

    fn vary(&self, mut choice: Pick) -> Arc<Node> {
        let mut node = Node::clone(&self.node);
        node.handlers = Default::default();
        let mut set = |prop, value: Option<Value>| {
            let properties = node.properties.to_mut();
            let at = properties.iter().position(|own| own.prop == prop);
            match (at, value) {
                (Some(at), Some(value)) => properties[at].value = value.into(),
                (Some(at), None) => drop(properties.remove(at)),
                (None, _) => {}
            }
        };
        let is_shuffled = matches!(choice, Pick::Shuffled(_));
        for (prop, Outcomes { values, .. }) in &self.properties {
            let mut any = |is_apart| {
                let index = choice.take(values.len().max(1), is_apart);
                values.get(index).cloned()
            };
            match *prop {
                Prop::Position | Prop::Key if self.node.kind != Kind::OnKey => set(*prop, None),
                Prop::Bind if matches!(self.node.kind, Kind::Tabs | Kind::Dialog) => {
                    set(*prop, None);
                }
                Prop::Visible if !is_shuffled => set(*prop, None),
                Prop::Each if !is_shuffled => set(*prop, Some(some_rows(values))),
                Prop::Bind | Prop::Position | Prop::Key => {}
                _ if DRAWN_BY.contains(prop) => set(*prop, any(true)),
                _ if *prop == Prop::Color || is_shuffled => set(*prop, any(false)),
                _ => {}
            }
        }
        let number = choice.take(
            (self.counts[0].saturating_add(self.counts[1])).max(1),
            false,
        );
        let branch = usize::from(number >= self.counts[0]);
        set(Prop::When, Some((branch == 0).into()));
        if self.node.kind == Kind::Dialog {
            set(Prop::Open, None);
            if !matches!(choice, Pick::Numbered(_, true)) {
                node.properties
                    .to_mut()
                    .retain(|own| own.prop != Prop::Visible);
                node.add(Prop::Open, Value::Bool(false));
            }
        }
        let children = self.vary_branch(branch, number - branch * self.counts[0], choice);
        (node.children, node.otherwise) = match branch {
            0 => (children.into(), Box::default()),
            _ => (Box::default(), children.into()),
        };
        node.into()
    }

    fn vary_branch(&self, branch: usize, number: usize, choice: Pick) -> Vec<Arc<Node>> {
        let (shared, turns) = self.turns(branch);
        let mut left = number.checked_sub(shared);
        let chosen = turns.into_iter().find_map(|(index, count)| {
            let own = left?;
            left = own.checked_sub(count);
            (own < count).then_some((index, own))
        });
        let children = self.branches[branch]
            .iter()
            .enumerate()
            .map(|(index, child)| {
                child.vary(match (choice, chosen) {
                    (Pick::Shuffled(seed), _) => Pick::Shuffled(scramble(seed ^ index as u64)),
                    (Pick::Numbered(_, is_open), Some((turn, own))) if turn == index => {
                        Pick::Numbered(own, is_open)
                    }
                    _ => Pick::Numbered(number, false),
                })
            });
        let mut children = Vec::from_iter(children);
        if matches!(self.node.kind, Kind::Tabs | Kind::List) {
            children.rotate_left(chosen.map_or(0, |(index, _)| index));
        }
        children
    }
}

impl Pick {
    /// One of `count`. If it `is_apart`, what is taken later varies independently of it.
    fn take(&mut self, count: usize, is_apart: bool) -> usize {
        match self {
            Self::Numbered(number, _) => {
                let taken = *number % count;
                *number /= if is_apart { count } else { 1 };
                taken
            }
            Self::Shuffled(seed) => {
                *seed = scramble(*seed);
                (*seed >> 33) as usize % count
            }
        }
    }
}

fn scramble(seed: u64) -> u64 {
    (seed ^ seed >> 29)
        .wrapping_add(1)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A list for a loop that is never empty, so that its body shows.
fn some_rows(lists: &[Value]) -> Value {
    let is_filled = |list: &&Value| list.as_list().is_some_and(|rows| !rows.is_empty());
    let filled = lists.iter().find(is_filled).cloned();
    filled.unwrap_or_else(|| [Value::Null].iter().collect())
}

/// Leaves only the names of files of the right kind, and adds all of them if the state can name any.
fn files(
    outcomes: &mut Outcomes,
    property: &Property,
    document: &Document,
    is_font: fn(&Path) -> bool,
) {
    let wants_font = property.prop == Prop::Font;
    if outcomes.others > OtherValues::None {
        let names = (document.assets()).map(|asset| relative(&asset.path, property.span.folder()));
        let bundled = ["sans", "mono"].into_iter().filter(|_| wants_font);
        outcomes.add(names.chain(bundled.map(String::from)).map(Value::from));
        outcomes.others = OtherValues::None;
    }
    if property.value.constant().is_none() {
        outcomes.values.retain(|name| {
            let asset = document.asset(&property.span, &name.to_string());
            asset
                .ok()
                .is_none_or(|asset| is_font(&asset.path) == wants_font)
        });
    }
}

/// How a file in `folder` names `path`.
fn relative(path: &Path, folder: &Path) -> String {
    if path.is_absolute() != folder.is_absolute() {
        return path.to_string_lossy().into();
    }
    let folder = crate::files::normalize(folder);
    let pairs = path.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let parts = up.chain(path.components().skip(shared));
    Vec::from_iter(parts.map(|part| part.as_os_str().to_string_lossy())).join("/")
}
