//! The panel's integer registers, shared between the objects that show the same value.

use fascia_display::SourceId;
use fascia_portable::prelude::*;
use fascia_wire::Encoded;
use fascia_wire::unitfts::{digits, register};

use super::binding::Feed;

/// How many registers feed objects. The two above them serve questions to the panel.
pub const REGISTERS: u8 = 198;

/// What a register starts from if its value is long. Values near the first then take two figures.
const BIASED_START: i32 = 50;
/// How many bytes a bias may lose before it is given up.
const MOST_REGRET: usize = 20;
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
    single: Option<(Key, i32, bool)>,
}

/// Values with equal keys tend to change together.
pub type Key = SourceId;

#[derive(Default)]
pub struct Register {
    pub content: i32,
    /// The content plus this is the value.
    pub bias: i32,
    pub users: usize,
    /// How many of the users wait in the cache, and so have no say in its content.
    pub stowed: usize,
    writes: u64,
    key: Option<Key>,
    /// The bytes that the bias has lost since it last paid.
    regret: usize,
}

impl Registers {
    pub fn get(&self, number: u8) -> &Register {
        &self.slots[usize::from(number)]
    }

    /// The key for a value. A bar and a label that follow each other with the same number, such as
    /// a fraction and its percentage, are taken to show the same thing.
    pub fn pair(&mut self, key: Key, value: i32, is_bar: bool) -> Key {
        let matches =
            |&(_, number, bar): &(Key, i32, bool)| number == value && value != 0 && bar != is_bar;
        let partner = self.single.take().filter(matches);
        if partner.is_none() {
            self.single = Some((key, value, is_bar));
        }
        partner.map_or(key, |(key, ..)| key)
    }

    /// A register that holds `value`: one with the same key, else a free one.
    pub fn claim(&mut self, value: i32, key: Option<Key>, biased: bool) -> Option<u8> {
        let mut numbers = 0..REGISTERS;
        let slot = |number: &u8| self.slots.get(usize::from(*number));
        let fits = |slot: &Register| {
            slot.users > 0
                && slot.key == key
                && slot.content + slot.bias == value
                && !slot.is_regretted()
        };
        if key.is_some()
            && let Some(number) = numbers
                .clone()
                .find(|number| slot(number).is_some_and(fits))
        {
            self.slots[usize::from(number)].users += 1;
            return Some(number);
        }
        let number = numbers.find(|number| slot(number).is_none_or(|slot| slot.users == 0))?;
        let bias = if biased && digits(value) > digits(BIASED_START) {
            value - BIASED_START
        } else {
            0
        };
        let index = usize::from(number);
        self.slots
            .resize_with(self.slots.len().max(index + 1), Register::default);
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
            slot.writes += 1;
            slot.regret =
                (slot.regret + digits(content)).saturating_sub(digits(content + slot.bias));
            self.unsent.push(number);
        }
    }

    /// Notes that a feed's object enters or leaves the cache. Returns how often its registers have
    /// been written.
    pub fn count_stowed(&mut self, feed: &Feed, enters: bool) -> u64 {
        let mut writes = 0;
        for calculation in feed
            .binding
            .iter()
            .flat_map(|binding| &binding.calculations)
        {
            let slot = &mut self.slots[usize::from(calculation.register)];
            slot.stowed = if enters {
                slot.stowed + 1
            } else {
                slot.stowed - 1
            };
            writes += slot.writes;
        }
        writes
    }

    pub fn in_use(&self) -> usize {
        self.slots.iter().filter(|slot| slot.users > 0).count()
    }

    /// These must be sent again.
    pub fn doubt(&mut self, numbers: impl IntoIterator<Item = u8>) {
        let known = self.slots.len();
        self.unsent.extend(
            numbers
                .into_iter()
                .filter(|&number| usize::from(number) < known),
        );
    }

    /// The commands that send what was written, and the registers that they
    /// change. Unchanged registers go along where that is shorter than another command.
    pub fn flush(&mut self) -> (Vec<Encoded>, Vec<u8>) {
        let mut unsent = core::mem::take(&mut self.unsent);
        unsent.retain(|&number| self.get(number).users > 0);
        unsent.sort_unstable();
        unsent.dedup();
        let content = |number: u8| match self.get(number) {
            Register { users: 0, .. } => 0,
            used => used.content,
        };
        let joins = |&before: &u8, &after: &u8| {
            let between: usize = (before + 1..after)
                .map(|number| 1 + digits(content(number)))
                .sum();
            between <= "#VRI\n".len() + digits(after.into())
        };
        let command = |run: &[u8]| {
            let contents: Vec<i32> = (run[0]..=run[run.len() - 1]).map(content).collect();
            register::set(run[0], &contents)
        };
        let mut runs: Vec<&[u8]> = unsent
            .chunk_by(joins)
            .flat_map(|run| run.chunks(LONGEST_RUN))
            .collect();
        runs.sort_by_key(|run| self.counter.is_some_and(|counter| run.contains(&counter)));
        (runs.into_iter().map(command).collect(), unsent)
    }
}

impl Register {
    /// Whether its value has strayed so far from the first that the bias loses bytes.
    pub fn is_regretted(&self) -> bool {
        self.regret > MOST_REGRET
    }
}
