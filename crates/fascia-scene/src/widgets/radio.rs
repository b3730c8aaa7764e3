//! `Radio`.

use fascia_display::{Align, Rect};
use fascia_doc::{Key, Prop};
use fascia_portable::prelude::*;

use super::context::plain;
use super::options::Choices;
use super::painter::centered;
use super::{Context, Operation, Painter, Reaction, Widget};
use crate::layout::Space;
use crate::style::ComputedStyle;
use crate::text::{Label, Overflow};

/// The parts of an option are its touch area with its label, its ring and its dot.
const PARTS: u16 = 3;

pub(super) struct Radio {
    options: Choices,
    labels: Vec<Label>,
    /// The ring when it is not chosen, and when it is.
    rings: [ComputedStyle; 2],
    dot: ComputedStyle,
    vertical: bool,
    gap: i32,
    diameter: i32,
    /// From the start of an option to its label.
    indent: i32,
    row_height: i32,
}

impl Radio {
    pub fn new(context: &mut Context) -> Self {
        let options = Choices::read(context);
        let labels: Vec<Label> = options
            .texts
            .iter()
            .map(|text| context.label(plain(text), Overflow::FREE))
            .collect();
        let rings = [false, true].map(|checked| context.part("Radio.ring", checked));
        let row = context.part("Radio.option", false);
        let diameter = rings[0].pixels(1).unwrap_or(12);
        let tallest = labels
            .iter()
            .map(|label| label.size().1)
            .fold(diameter, i32::max);
        let vertical = context.reader.flag(Prop::Vertical).unwrap_or(true);
        let own_gap = context.reader.node.properties.has(Prop::Gap);
        let radio = Self {
            options,
            labels,
            rings,
            dot: context.part("Radio.dot", true),
            vertical,
            gap: context.style.layout.gap
                + if vertical || own_gap {
                    0
                } else {
                    row.layout.gap
                },
            diameter,
            indent: diameter + row.layout.gap,
            row_height: row.pixels(1).unwrap_or(0).max(tallest),
        };
        if vertical {
            context.style.layout.line_height = radio.row_height + radio.gap;
        }
        radio
    }

    fn option_width(&self, label: &Label) -> i32 {
        self.indent + label.size().0
    }
}

impl Widget for Radio {
    fn measure(&self, _: Space) -> (i32, i32) {
        let widths = self.labels.iter().map(|label| self.option_width(label));
        let count = self.labels.len() as i32;
        let gaps = self.gap * (count - 1).max(0);
        match self.vertical {
            true => (widths.max().unwrap_or(0), count * self.row_height + gaps),
            false => (widths.fold(gaps, i32::saturating_add), self.row_height),
        }
    }

    fn paint(&self, painter: &mut Painter) {
        let mut row = painter.content;
        for (index, label) in self.labels.iter().enumerate() {
            if self.vertical {
                row.height = self.row_height;
            } else {
                row.width = self.option_width(label);
            }
            let part = 1 + PARTS * index as u16;
            let chosen = self.options.chosen == Some(index);
            let style = &self.rings[usize::from(chosen)];
            let ring = Rect {
                x: row.x,
                ..centered(row, self.diameter, self.diameter)
            };
            painter.plate(part + 1, ring, style.plate());
            if chosen {
                painter.plate(
                    part + 2,
                    ring.inset(style.layout.border + style.padding()[0]),
                    self.dot.plate(),
                );
            }
            label.paint_within(
                painter,
                part,
                Rect {
                    x: row.x + self.indent,
                    width: row.width - self.indent,
                    ..row
                },
                Align::Left,
            );
            painter.area(part, row);
            row = match self.vertical {
                true => row.translate(0, row.height + self.gap),
                false => row.translate(row.width + self.gap, 0),
            };
            if row.x > painter.screen.right() + i32::from(i16::MAX) {
                break;
            }
        }
    }

    fn press(&self, part: u16) -> Reaction {
        self.options
            .values
            .get(usize::from(part / PARTS))
            .cloned()
            .map_or(Reaction::None, Reaction::Change)
    }

    fn part(&self, name: &str) -> Option<u16> {
        Some(1 + PARTS * self.options.find(name)? as u16)
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn edited_row(&self) -> Option<i32> {
        let row = self.options.chosen.filter(|_| self.vertical)?;
        Some(row as i32 * (self.row_height + self.gap))
    }

    fn key(&self, key: Key) -> Reaction {
        let index = self.options.neighbour(self.options.chosen, key);
        (self.options.values.get(index).cloned()).map_or(Reaction::None, Reaction::Change)
    }
}
