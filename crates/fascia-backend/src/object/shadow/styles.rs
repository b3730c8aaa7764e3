//! The panel's numbered styles, shared between objects.

use fascia_display::FontId;
use fascia_panel::Metrics;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::style;

use super::frame::{FrameBuilder, StyleId};
use crate::object::lower::{Draw, Fill, ObjectStyle, Rgba};

/// How many styles of each kind are used. The panel has 100, which may count from 0.
pub const STYLES: usize = 99;
/// Firmware gives an unused style new content before it keeps more of a kind than this.
const FIRMWARE_STYLES: usize = 24;

/// Which style holds what, and how many objects use it. A style in use is never changed, because
/// it is not known whether that would restyle its objects. One out of use keeps its content until
/// its number is needed.
#[derive(Default)]
pub struct StyleTables {
    tables: [Vec<StyleSlot>; 4],
    clock: u32,
    /// A style was needed and none was free.
    pub overflowed: bool,
}

/// The styles that an object is placed with: one, or two for a bar. It also holds on to those that
/// they are built on.
#[derive(Default)]
pub struct Claim([StyleId; 2]);

#[derive(Clone, Copy, PartialEq)]
enum Definition {
    Ramp([Rgba; 2]),
    /// With its ramp, if it has one.
    Draw(Draw, StyleId),
    Text(FontId, StyleId),
    /// The draw styles and then the text styles, each for up and down, and the radius.
    Button([StyleId; 4], u16),
}

struct StyleSlot {
    definition: Definition,
    users: u32,
    last_used: u32,
    on_panel: bool,
}

/// One claim in the making.
struct Claimant<'a> {
    styles: &'a mut StyleTables,
    metrics: &'a Metrics,
    frame: &'a mut FrameBuilder,
}

impl Claim {
    pub fn numbers(&self) -> [u8; 2] {
        [number(self.0[0]), number(self.0[1])]
    }
}

impl StyleTables {
    /// Finds or defines all that `style` needs.
    pub fn claim(
        &mut self,
        style: &ObjectStyle,
        metrics: &Metrics,
        frame: &mut FrameBuilder,
    ) -> Claim {
        let mut claimant = Claimant {
            styles: self,
            metrics,
            frame,
        };
        let only = match style {
            ObjectStyle::None => StyleId::default(),
            ObjectStyle::Shape(draw) => claimant.draw(*draw),
            ObjectStyle::Text(font, ink) => claimant.text(*font, *ink),
            ObjectStyle::Bar(draws) => {
                return Claim([claimant.draw(draws[0]), claimant.draw(draws[1])]);
            }
            ObjectStyle::Button(button) => {
                let bases = [
                    claimant.draw(button.plates[0]),
                    claimant.draw(button.plates[1]),
                    claimant.text(button.font, button.labels[0]),
                    claimant.text(button.font, button.labels[1]),
                ];
                claimant.take(Definition::Button(bases, button.radius))
            }
        };
        Claim([only, StyleId::default()])
    }

    pub fn release(&mut self, claim: Claim) {
        self.release_each(&claim.0);
    }

    /// No object is left.
    pub fn release_all(&mut self) {
        self.for_each(|slot| slot.users = 0);
        self.overflowed = false;
    }

    /// These styles must be defined again before their next use.
    pub fn doubt(&mut self, ids: &[StyleId]) {
        for &id in ids {
            if let Some(slot) = self.slot(id) {
                slot.on_panel = false;
            }
        }
    }

    pub fn doubt_all(&mut self) {
        self.for_each(|slot| slot.on_panel = false);
    }

    /// How many styles are in use, of the kind that has the most.
    pub fn in_use(&self) -> usize {
        let used = |table: &Vec<StyleSlot>| table.iter().filter(|slot| slot.users > 0).count();
        self.tables.iter().map(used).fold(0, usize::max)
    }

    /// Stands for how often a style was claimed.
    pub fn activity(&self) -> u32 {
        self.clock
    }

    fn for_each(&mut self, change: fn(&mut StyleSlot)) {
        for table in &mut self.tables {
            table.iter_mut().for_each(change);
        }
    }

    fn slot(&mut self, id: StyleId) -> Option<&mut StyleSlot> {
        let table = self.tables.get_mut(usize::from(id.table))?;
        table.get_mut(usize::from(id.number).checked_sub(1)?)
    }

    fn release_each(&mut self, ids: &[StyleId]) {
        for &id in ids {
            if let Some(slot) = self.slot(id) {
                slot.users -= 1;
                let definition = slot.definition;
                self.release_each(definition.bases());
            }
        }
    }

    /// The style with this content. New content takes a new number, else the one unused for longest.
    fn find_or_add(&mut self, definition: Definition) -> Option<StyleId> {
        let table = definition.table();
        let id = |index: usize| StyleId {
            table,
            number: index as u8 + 1,
        };
        let slots = &mut self.tables[usize::from(table)];
        let mut oldest: Option<(usize, u32)> = None;
        for (index, slot) in slots.iter().enumerate() {
            if slot.definition == definition {
                return Some(id(index));
            }
            let age = self.clock.wrapping_sub(slot.last_used);
            if slot.users == 0 && oldest.is_none_or(|(_, most)| age > most) {
                oldest = Some((index, age));
            }
        }
        let slot = StyleSlot {
            definition,
            users: 0,
            last_used: 0,
            on_panel: false,
        };
        let kept = if linked(Feature::Desktop) {
            STYLES
        } else {
            FIRMWARE_STYLES
        };
        match oldest {
            Some((index, _)) if slots.len() >= kept => {
                slots[index] = slot;
                self.doubt_users_of(id(index));
                Some(id(index))
            }
            _ if slots.len() < STYLES => {
                slots.reserve_exact(1);
                slots.push(slot);
                Some(id(slots.len() - 1))
            }
            _ => None,
        }
    }

    /// What was built on the earlier content of a style must be defined again.
    fn doubt_users_of(&mut self, base: StyleId) {
        for table in base.table + 1..self.tables.len() as u8 {
            let mut id = StyleId { table, number: 1 };
            while let Some(slot) = self.slot(id) {
                if slot.definition.bases().contains(&base) {
                    slot.on_panel = false;
                    self.doubt_users_of(id);
                }
                id.number += 1;
            }
        }
    }
}

impl Claimant<'_> {
    fn draw(&mut self, draw: Draw) -> StyleId {
        let ramp = match draw.fill {
            Some(Fill::Ramp(inks, _)) => self.take(Definition::Ramp(inks)),
            _ => StyleId::default(),
        };
        self.take(Definition::Draw(draw, ramp))
    }

    fn text(&mut self, font: FontId, ink: Rgba) -> StyleId {
        let draw = self.draw(Draw {
            fill: Some(Fill::Solid(ink)),
            line: None,
        });
        self.take(Definition::Text(font, draw))
    }

    fn take(&mut self, definition: Definition) -> StyleId {
        let styles = &mut *self.styles;
        styles.clock = styles.clock.wrapping_add(1);
        let (id, clock) = (
            styles.find_or_add(definition).unwrap_or_default(),
            styles.clock,
        );
        if let Some(slot) = styles.slot(id) {
            slot.users += 1;
            slot.last_used = clock;
            if !core::mem::replace(&mut slot.on_panel, true) {
                definition.send(id.number, self.metrics, self.frame);
                self.frame.journal.styles.push(id);
            }
        } else {
            styles.overflowed = true;
            styles.release_each(definition.bases());
        }
        id
    }
}

impl Definition {
    /// A style is built only on those of lower tables.
    fn table(&self) -> u8 {
        match self {
            Self::Ramp(..) => 0,
            Self::Draw(..) => 1,
            Self::Text(..) => 2,
            Self::Button(..) => 3,
        }
    }

    /// The styles that it is built on.
    fn bases(&self) -> &[StyleId] {
        match self {
            Self::Ramp(_) => &[],
            Self::Draw(_, base) | Self::Text(_, base) => core::slice::from_ref(base),
            Self::Button(bases, _) => bases,
        }
    }

    /// Sets every property, since the panel starts with styles of its own.
    fn send(self, own: u8, metrics: &Metrics, frame: &mut FrameBuilder) {
        match self {
            Self::Ramp([from, to]) => frame.push(style::ramp(own, from.ink(), to.ink())),
            Self::Draw(draw, ramp) => {
                frame.push(match draw.fill {
                    Some(Fill::Solid(color)) => style::fill(own, color.ink()),
                    Some(Fill::Ramp(_, angle)) => {
                        style::fill_with_ramp(own, number(ramp), angle.into())
                    }
                    None => style::no_fill(own),
                });
                frame.push(match draw.line {
                    Some(line) => style::line(own, line.ink.ink(), line.width, line.round),
                    None => style::no_line(own),
                });
            }
            Self::Text(font, draw) => {
                frame.push(style::text(own, metrics.font(font).name, number(draw)))
            }
            Self::Button([up, down, up_text, down_text], radius) => {
                frame.push(style::button(own, [number(up), number(down)], radius));
                frame.push(style::button_text(
                    own,
                    [number(up_text), number(down_text)],
                ));
                frame.push(style::button_still(own));
                frame.push(style::button_silent(own));
                frame.push(style::buttons_never_grey());
            }
        }
    }
}

/// The number to send. The first style stands in for one that got no room.
fn number(id: StyleId) -> u8 {
    id.number.max(1)
}
