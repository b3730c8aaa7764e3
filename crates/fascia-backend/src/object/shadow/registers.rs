//! The panel's integer registers, shared between the objects that show the same value.

use fascia_display::SourceId;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::register::Calculation;
use fascia_wire::unitfts::{digits, register};

use super::frame::FrameBuilder;
use crate::object::capabilities::REGISTERS;

/// What a register starts from if its value is long. Values near the first then take two figures.
const BIASED_START: i32 = 50;
/// How many bytes a bias may lose before it is given up.
const MOST_BIAS_LOSS: usize = 20;
/// The most changed registers in one command, as the manual gives no limit for its parameters.
const LONGEST_RUN: usize = 32;
/// The counter wraps round here, far beyond the frames that fit between two refreshes.
const COUNTER_PERIOD: i32 = 100;

#[derive(Default)]
pub struct Registers {
    slots: Vec<Register>,
    unsent: Vec<u8>,
    /// A text renews itself only when one calculation changes. So those with several numbers all
    /// watch this register, which counts the frames that change one of them and is set last.
    counter: Option<u8>,
    /// The last value that was bound and found no partner, and whether it is a bar's.
    single: Option<(SourceId, i32, bool)>,
}

#[derive(Default)]
pub struct Register {
    pub content: i32,
    /// The content plus this is the value.
    pub bias: i32,
    pub users: usize,
    /// How many of the users wait in the cache, and so have no say in its content.
    pub cached: usize,
    writes: u32,
    /// Values with equal keys tend to change together.
    key: Option<SourceId>,
    /// The bytes that the bias has lost since it last paid.
    bias_loss: usize,
}

impl Registers {
    pub fn get(&self, number: u8) -> &Register {
        &self.slots[usize::from(number)]
    }

    /// The key for a value. A bar and a label that follow each other with the same number, such as
    /// a fraction and its percentage, are taken to show the same thing.
    pub fn pair(&mut self, key: SourceId, value: i32, is_bar: bool) -> SourceId {
        let matches = |&(_, number, bar): &(SourceId, i32, bool)| {
            number == value && value != 0 && bar != is_bar
        };
        let partner = self.single.take().filter(matches);
        if partner.is_none() {
            self.single = Some((key, value, is_bar));
        }
        partner.map_or(key, |(key, ..)| key)
    }

    /// A register that holds `value`: one with the same key, else a free one.
    pub fn claim(&mut self, value: i32, key: Option<SourceId>, biased: bool) -> Option<u8> {
        let fits = |slot: &Register| {
            slot.users > 0
                && slot.key == key
                && slot.content + slot.bias == value
                && !slot.is_bias_costly()
        };
        if key.is_some()
            && let Some(index) = self.slots.iter().position(fits)
        {
            self.slots[index].users += 1;
            return Some(index as u8);
        }
        let index = self.slots.iter().take_while(|slot| slot.users > 0).count();
        let number = Some(index as u8).filter(|&number| number < REGISTERS)?;
        let bias = if biased && digits(value) > digits(BIASED_START) {
            value - BIASED_START
        } else {
            0
        };
        if index == self.slots.len() {
            self.slots.push(Register::default());
        }
        self.slots[index] = Register {
            content: value - bias,
            bias,
            users: 1,
            key,
            ..Register::default()
        };
        self.unsent.push(number);
        Some(number)
    }

    pub fn claim_counter(&mut self) -> Option<u8> {
        match self.counter {
            Some(number) => self.slots[usize::from(number)].users += 1,
            None => self.counter = self.claim(0, None, false),
        }
        self.counter
    }

    pub fn advance_counter(&mut self) {
        if let Some(number) = self.counter {
            self.write(number, (self.get(number).content + 1) % COUNTER_PERIOD);
        }
    }

    /// Keeps a register from being shared, if it has only one user. Returns whether it has.
    pub fn reserve(&mut self, number: u8) -> bool {
        let slot = &mut self.slots[usize::from(number)];
        slot.key.take_if(|_| slot.users == 1);
        slot.users == 1
    }

    pub fn release(&mut self, number: u8) {
        let slot = &mut self.slots[usize::from(number)];
        slot.users -= 1;
        self.counter
            .take_if(|counter| *counter == number && slot.users == 0);
    }

    pub fn write(&mut self, number: u8, content: i32) {
        let slot = &mut self.slots[usize::from(number)];
        if slot.content != content {
            slot.content = content;
            slot.writes = slot.writes.wrapping_add(1);
            slot.bias_loss =
                (slot.bias_loss + digits(content)).saturating_sub(digits(content + slot.bias));
            self.unsent.push(number);
        }
    }

    /// Notes that an object with these calculations enters or leaves the cache. Returns what
    /// stands for how often their registers have been written.
    pub fn count_cached(&mut self, calculations: &[Calculation], enters: bool) -> u32 {
        let mut writes: u32 = 0;
        for calculation in calculations {
            let slot = &mut self.slots[usize::from(calculation.register)];
            slot.cached = if enters {
                slot.cached + 1
            } else {
                slot.cached - 1
            };
            writes = writes.wrapping_add(slot.writes);
        }
        writes
    }

    pub fn in_use(&self) -> usize {
        self.slots.iter().filter(|slot| slot.users > 0).count()
    }

    /// These must be sent again.
    pub fn doubt(&mut self, numbers: &[u8]) {
        self.unsent.extend_from_slice(numbers);
    }

    pub fn doubt_all(&mut self) {
        self.unsent.extend(0..self.slots.len() as u8);
    }

    /// Sends what was written, before the command of `frame` at index `at`. Unchanged registers go
    /// along where that is shorter than another command.
    pub fn flush(&mut self, frame: &mut FrameBuilder, mut at: usize) {
        if self.unsent.is_empty() {
            return;
        }
        let used = |number: u8| {
            self.slots
                .get(usize::from(number))
                .filter(|slot| slot.users > 0)
        };
        self.unsent.retain(|&number| used(number).is_some());
        self.unsent.stable_sort();
        self.unsent.dedup();
        let content = |number: u8| used(number).map_or(0, |slot| slot.content);
        let joins = |&before: &u8, &after: &u8| {
            let between: usize = (before + 1..after)
                .map(|number| 1 + digits(content(number)))
                .sum();
            between <= "#VRI\n".len() + digits(after.into())
        };
        for joined in self.unsent.chunk_by(joins) {
            for run in joined.chunks(LONGEST_RUN) {
                let contents: Vec<i32> = (run[0]..run[run.len() - 1] + 1).map(content).collect();
                frame.commands.insert(at, register::set(run[0], &contents));
                // The later runs go before the one that has the counter.
                at += usize::from(!self.counter.is_some_and(|counter| run.contains(&counter)));
            }
        }
        frame.journal.registers.append(&mut self.unsent);
    }
}

impl Register {
    /// Whether its value has strayed so far from the first that the bias loses bytes.
    pub fn is_bias_costly(&self) -> bool {
        self.bias_loss > MOST_BIAS_LOSS
    }
}
