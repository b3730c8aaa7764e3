//! The panel's numbered styles, shared between objects.

use fascia_display::FontId;
use fascia_panel::Metrics;
use fascia_portable::HashMap;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ink, style};

use super::frame::Frame;
use super::style::{Draw, Fill, Style};

/// How many styles of each kind are used. The panel has 100, which may count from 0.
pub const STYLES: usize = 99;

/// Which style holds what, and how many objects use it. A style in use is never changed, because
/// it is not known whether that would restyle its objects. One out of use keeps its content until
/// its number is needed.
#[derive(Default)]
pub struct Styles {
    tables: [Vec<Slot>; 4],
    index: HashMap<Definition, Handle>,
    clock: u64,
    /// A style was needed and none was free.
    pub overflowed: bool,
}

/// The styles that one object holds on to.
#[derive(Debug, Default)]
pub struct Claim {
    /// What the object is placed with: one number, or two for a bar.
    pub numbers: [u8; 2],
    handles: Vec<Handle>,
}

/// One content of one numbered style.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle {
    table: usize,
    number: u8,
    /// Tells successive contents apart, so that what was built on an earlier one is not reused.
    stamp: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Definition {
    Ramp([Ink; 2]),
    Draw(Draw, Option<Handle>),
    Text(FontId, Handle),
    Button([Handle; 2], [Handle; 2], u16),
}

struct Slot {
    definition: Definition,
    users: usize,
    last_used: u64,
    on_panel: bool,
}

/// One claim in the making.
struct Claimant<'a> {
    styles: &'a mut Styles,
    metrics: &'a Metrics,
    frame: &'a mut Frame,
    handles: Vec<Handle>,
}

impl Styles {
    /// Finds or defines all that `style` needs.
    pub fn claim(&mut self, style: &Style, metrics: &Metrics, frame: &mut Frame) -> Claim {
        let mut claimant = Claimant {
            styles: self,
            metrics,
            frame,
            handles: Vec::new(),
        };
        let numbers = match style {
            Style::None => [0; 2],
            Style::Shape(draw) => [claimant.draw(*draw).number; 2],
            Style::Text(font, ink) => [claimant.text(*font, *ink).number; 2],
            Style::Bar(draws) => draws.map(|draw| claimant.draw(draw).number),
            Style::Button(button) => {
                let plates = button.plates.map(|draw| claimant.draw(draw));
                let labels = button.labels.map(|ink| claimant.text(button.font, ink));
                [claimant
                    .take(Definition::Button(plates, labels, button.radius))
                    .number; 2]
            }
        };
        Claim {
            numbers,
            handles: claimant.handles,
        }
    }

    pub fn release(&mut self, claim: Claim) {
        for handle in claim.handles {
            self.slot(handle).users -= 1;
        }
    }

    /// No object is left.
    pub fn release_all(&mut self) {
        self.tables
            .iter_mut()
            .flatten()
            .for_each(|slot| slot.users = 0);
        self.overflowed = false;
    }

    /// This style must be defined again before its next use.
    pub fn doubt(&mut self, handle: Handle) {
        self.slot(handle).on_panel = false;
    }

    pub fn doubt_all(&mut self) {
        self.tables
            .iter_mut()
            .flatten()
            .for_each(|slot| slot.on_panel = false);
    }

    /// How many styles are in use, of the kind that has the most.
    pub fn in_use(&self) -> usize {
        let used = |table: &Vec<Slot>| table.iter().filter(|slot| slot.users > 0).count();
        self.tables.iter().map(used).max().unwrap_or(0)
    }

    /// Stands for how often a style was claimed.
    pub fn activity(&self) -> u64 {
        self.clock
    }

    fn slot(&mut self, handle: Handle) -> &mut Slot {
        &mut self.tables[handle.table][usize::from(handle.number) - 1]
    }

    /// A number for new content: a new one, else the one unused for longest.
    fn allocate(&mut self, definition: Definition) -> Option<Handle> {
        let table = definition.table();
        let slots = &mut self.tables[table];
        let slot = Slot {
            definition: definition.clone(),
            users: 0,
            last_used: 0,
            on_panel: false,
        };
        let index = if slots.len() < STYLES {
            slots.push(slot);
            slots.len() - 1
        } else {
            let unused = (0..STYLES).filter(|&index| slots[index].users == 0);
            let index = unused.min_by_key(|&index| slots[index].last_used)?;
            self.index
                .remove(&core::mem::replace(&mut slots[index], slot).definition);
            index
        };
        let handle = Handle {
            table,
            number: index as u8 + 1,
            stamp: self.clock,
        };
        self.index.insert(definition, handle);
        Some(handle)
    }
}

impl Claimant<'_> {
    fn draw(&mut self, draw: Draw) -> Handle {
        let ramp = match draw.fill {
            Some(Fill::Ramp(inks, _)) => Some(self.take(Definition::Ramp(inks))),
            _ => None,
        };
        self.take(Definition::Draw(draw, ramp))
    }

    fn text(&mut self, font: FontId, ink: Ink) -> Handle {
        let draw = self.draw(Draw {
            fill: Some(Fill::Solid(ink)),
            line: None,
        });
        self.take(Definition::Text(font, draw))
    }

    fn take(&mut self, definition: Definition) -> Handle {
        let styles = &mut *self.styles;
        styles.clock += 1;
        let (table, clock) = (definition.table(), styles.clock);
        let known = styles.index.get(&definition).copied();
        let Some(handle) = known.or_else(|| styles.allocate(definition)) else {
            styles.overflowed = true;
            return Handle {
                table,
                number: 1,
                stamp: 0,
            };
        };
        let slot = styles.slot(handle);
        slot.users += 1;
        slot.last_used = clock;
        if !core::mem::replace(&mut slot.on_panel, true) {
            slot.definition
                .send(handle.number, self.metrics, self.frame);
            self.frame.journal.styles.push(handle);
        }
        self.handles.push(handle);
        handle
    }
}

impl Definition {
    fn table(&self) -> usize {
        match self {
            Self::Ramp(..) => 0,
            Self::Draw(..) => 1,
            Self::Text(..) => 2,
            Self::Button(..) => 3,
        }
    }

    /// Sets every property, since the panel starts with styles of its own.
    fn send(&self, number: u8, metrics: &Metrics, frame: &mut Frame) {
        match self {
            Self::Ramp([from, to]) => frame.push(style::ramp(number, *from, *to)),
            Self::Draw(draw, ramp) => {
                frame.push(match (draw.fill, ramp) {
                    (Some(Fill::Solid(ink)), _) => style::fill(number, ink),
                    (Some(Fill::Ramp(_, angle)), Some(ramp)) => {
                        style::fill_with_ramp(number, ramp.number, angle)
                    }
                    _ => style::no_fill(number),
                });
                frame.push(match draw.line {
                    Some(line) => style::line(number, line.ink, line.width, line.round),
                    None => style::no_line(number),
                });
            }
            Self::Text(font, draw) => {
                frame.push(style::text(number, metrics.font(*font).name, draw.number))
            }
            Self::Button(plates, labels, radius) => {
                frame.push(style::button(
                    number,
                    plates.map(|plate| plate.number),
                    *radius,
                ));
                frame.push(style::button_text(number, labels.map(|label| label.number)));
                frame.push(style::button_still(number));
                frame.push(style::button_silent(number));
                frame.push(style::buttons_never_grey());
            }
        }
    }
}
