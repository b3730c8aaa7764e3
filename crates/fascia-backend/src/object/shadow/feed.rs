//! How an object gets new content: directly, or from registers.

use fascia_portable::prelude::*;
use fascia_wire::unitfts::register::{Calculation, Term};

use super::registers::Registers;
use crate::object::lower::{LabelText, PrintfFormat};

#[derive(Default)]
pub struct Feed {
    pub binding: Option<Box<RegisterBinding>>,
    /// The register that a text left. It stays as it is, in case the text still watches it.
    pub parked: Option<u8>,
    /// The bytes that a binding would have saved so far.
    pub missed: u16,
    /// Its value once parted from another of the same source, so it shares no more.
    pub alone: bool,
    /// Its value once strayed too far for a bias.
    pub unbiased: bool,
    /// The most decimals that its number has had, once their count has varied.
    pub decimals: u8,
}

#[derive(Default)]
pub struct RegisterBinding {
    /// For a text. Its literal text is that of the object's part.
    pub format: PrintfFormat,
    /// One for each number. None for a text whose numbers are sent to it directly.
    pub calculations: Vec<Calculation>,
    /// The register that a text with several numbers watches.
    pub counter: Option<u8>,
}

impl Feed {
    pub fn is_bound(&self) -> bool {
        self.binding.is_some()
    }

    /// The calculations by which it follows registers.
    pub fn calculations(&self) -> &[Calculation] {
        self.binding
            .as_ref()
            .map_or(&[], |binding| &binding.calculations)
    }

    /// The format of a text, if it also prints what the text was before.
    pub fn steady_format(&mut self, old: LabelText, new: LabelText) -> Option<PrintfFormat> {
        if !old.has_literals_of(new) {
            return None;
        }
        let steady = |decimals| PrintfFormat::of(new, decimals).filter(|format| format.prints(old));
        steady(self.decimals).or_else(|| {
            self.decimals = self.decimals.max(PrintfFormat::decimals_for(old, new)?);
            steady(self.decimals)
        })
    }

    /// Frees all the registers that it holds.
    pub fn release(&mut self, registers: &mut Registers) {
        if let Some(binding) = self.binding.take() {
            binding.release(registers);
        }
        if let Some(number) = self.parked.take() {
            registers.release(number);
        }
    }
}

impl RegisterBinding {
    /// What a text must watch, unless its first calculation will do.
    pub fn trigger(&self) -> Option<Calculation> {
        // The panel may compare calculations as whole numbers.
        let is_split = self.format.begins_split();
        let fraction = (self.calculations.first()).filter(|first| first.decimals > 0 || is_split);
        self.counter
            .or(fraction.map(|first| first.register))
            .map(Calculation::register)
    }

    /// What fills the format.
    pub fn terms(&self) -> Vec<Term> {
        self.format.terms(&self.calculations)
    }

    pub fn release(&self, registers: &mut Registers) {
        for calculation in &self.calculations {
            registers.release(calculation.register);
        }
        if let Some(counter) = self.counter {
            registers.release(counter);
        }
    }
}
