//! `Tabs`. Only the chosen `Tab` is in the graph.

use fascia_display::Rect;
use fascia_doc::{Kind, Prop, Value, ValueError};
use fascia_portable::prelude::*;

use super::button::NativeKey;
use super::options::Choices;
use super::painter::cell;
use super::{Context, Operation, Painter, Reaction, Widget};
use crate::style::ComputedStyle;

const BAR: u16 = 1;
const FIRST_TAB: u16 = 2;
const MOST_TABS: usize = 1000;

pub(super) struct Tabs {
    /// A tab's value is its `id`, or else its title; or its index, where the state holds a number.
    options: Choices,
    keys: Vec<NativeKey>,
    bar: ComputedStyle,
    header: i32,
    is_bound: bool,
    shown: usize,
}

impl Tabs {
    pub fn new(context: &mut Context) -> Self {
        let reader = &mut context.reader;
        let tabs = reader.node.children.iter().take(MOST_TABS).map(|tab| {
            if tab.kind != Kind::Tab {
                let error = ValueError::new(format!(
                    "this `{}` counts as one tab, which has no title",
                    tab.kind.name()
                ));
                let help = "write each `Tab` out, and put the `If` or the `For` inside it";
                reader.problems.warn(error.with_help(help), &tab.span);
            }

            let [title, id] =
                [Prop::Title, Prop::Id].map(|prop| Some(reader.render(&*tab.get(prop)?).text));
            let title = title.unwrap_or_default();
            (title.clone(), Value::from(id.unwrap_or(title)))
        });
        let (titles, values) = tabs.unzip();
        let options = Choices::new(titles, values, context);
        let is_bound = context.place.is_some();
        if is_bound && options.chosen.is_none() && context.value.is_truthy() {
            let error = ValueError::new(format!(
                "{} names no tab, so the first one shows",
                context.value.describe()
            ));
            let help = "give a tab's index, or its `id`, or else its title";
            context.reader.report(Prop::Bind, error.with_help(help));
        }
        let chosen = if is_bound {
            options.chosen.unwrap_or(0)
        } else {
            context.interaction.page
        };
        let shown = context
            .interaction
            .forced
            .unwrap_or(chosen)
            .min(options.texts.len().saturating_sub(1));
        context.only_child = Some(shown);
        let bar = context.part("Tabs.bar", false);
        let keys = (options.texts.iter().enumerate())
            .map(|(index, title)| {
                NativeKey::new(
                    context,
                    "Tabs.tab",
                    FIRST_TAB + index as u16,
                    title,
                    index == shown,
                )
            })
            .collect();
        let layout = &mut context.style.layout;
        layout.rare_mut().header = bar.pixels(1).unwrap_or(16) + layout.gap;
        Self {
            options,
            keys,
            bar,
            header: layout.rare().header,
            is_bound,
            shown,
        }
    }

    fn choose(&self, index: usize) -> Reaction {
        match self.options.values.get(index) {
            Some(value) if self.is_bound => Reaction::Change(value.clone()),
            Some(_) if index != self.shown => Reaction::Switch(index),
            _ => Reaction::None,
        }
    }
}

impl Widget for Tabs {
    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        let bar = Rect {
            y: content.y - self.header,
            height: self.bar.pixels(1).unwrap_or(16),
            ..content
        };
        painter.plate(BAR, bar, self.bar.plate());
        painter.focus_ring(BAR, bar);
        let row = bar.inset(self.bar.layout.border + self.bar.padding()[0]);
        let gap = self.bar.layout.gap;
        // The tabs are equally wide while every title fits; otherwise each has its title's share.
        let widths: Vec<usize> = self
            .keys
            .iter()
            .map(|key| (key.label.size().0 + gap + 4) as usize)
            .collect();
        let equal = widths
            .iter()
            .all(|width| width * widths.len() <= row.width as usize);
        let shares: Vec<usize> = widths
            .iter()
            .map(|&width| if equal { 1 } else { width })
            .collect();
        let (total, mut start) = (shares.iter().sum(), 0);
        for (key, share) in self.keys.iter().zip(shares) {
            key.paint(painter, cell(row, start, start + share, total, gap));
            start += share;
        }
    }

    fn press(&self, part: u16) -> Reaction {
        self.choose(usize::from(part.saturating_sub(FIRST_TAB)))
    }

    fn part(&self, name: &str) -> Option<u16> {
        Some(FIRST_TAB + self.options.find(name)? as u16)
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn key(&self, key: fascia_doc::Key) -> Reaction {
        self.choose(self.options.neighbour(Some(self.shown), key))
    }
}
