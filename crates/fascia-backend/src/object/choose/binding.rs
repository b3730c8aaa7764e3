//! Tying labels and bars to registers, so that one short command updates many.

use fascia_display::{Field, Shape, SourceId};
use fascia_portable::prelude::*;
use fascia_wire::unitfts::register::{Calculation, Decimal};

use crate::object::lower::{LabelText, PrintfFormat, Tracks, WantedPart};
use crate::object::shadow::{Feed, RegisterBinding, Shadow};

impl Shadow {
    /// Claims registers for the numbers of a text or the value of a bar, if there are enough.
    pub fn bind(&mut self, wanted: &WantedPart, feed: &Feed) -> Option<Box<RegisterBinding>> {
        if !self.capabilities.registers {
            return None;
        }
        let mut binding = RegisterBinding::default();
        let bound = match &wanted.item.shape {
            Shape::Text(text) => {
                self.bind_text(wanted.part.label(), &text.fields, feed, &mut binding)
            }
            _ => self.bind_bar(wanted, feed, &mut binding),
        };
        if bound.is_none() {
            binding.release(&mut self.registers);
            return None;
        }
        Some(Box::new(binding))
    }

    fn bind_text(
        &mut self,
        label: LabelText,
        fields: &[Field],
        feed: &Feed,
        binding: &mut RegisterBinding,
    ) -> Option<()> {
        binding.format = PrintfFormat::of(label, feed.decimals)?;
        binding.calculations.reserve_exact(label.numerals.len());
        for (index, numeral) in label.numerals.iter().enumerate() {
            let Decimal { units, decimals } = binding.format.value(label, index)?;
            let source = fields.get(usize::from(numeral.field))?.source;
            let (register, offset) = self.claim_register(units, source, false, feed)?;
            binding.calculations.push(Calculation {
                register,
                factor: 1,
                offset,
                decimals,
            });
        }
        if binding.calculations.len() > 1 {
            binding.counter = Some(self.registers.claim_counter()?);
        }
        Some(())
    }

    fn bind_bar(
        &mut self,
        wanted: &WantedPart,
        feed: &Feed,
        binding: &mut RegisterBinding,
    ) -> Option<()> {
        let (source, scale) = (bar_source(wanted)?, wanted.scale()?);
        let value = wanted.part.value + scale.zero;
        // The register holds no more decimals than the value has.
        let mut factor = scale.unit;
        while value % factor != 0 {
            factor /= 10;
        }
        let (register, bias) = self.claim_register(value / factor, source, true, feed)?;
        let offset = bias * factor - scale.zero;
        binding.calculations = vec![Calculation {
            register,
            factor,
            offset,
            decimals: 0,
        }];
        Some(())
    }

    /// The register, and its bias.
    fn claim_register(
        &mut self,
        value: i32,
        source: SourceId,
        is_bar: bool,
        feed: &Feed,
    ) -> Option<(u8, i32)> {
        let key = (!feed.alone).then(|| self.registers.pair(source, value, is_bar));
        let number = self.registers.claim(value, key, !feed.unbiased)?;
        Some((number, self.registers.get(number).bias))
    }
}

/// Where the value of a bar or gauge comes from, unless a finger or a motion moves it.
pub fn bar_source(wanted: &WantedPart) -> Option<SourceId> {
    let source = match &wanted.item.shape {
        Shape::Bar(bar) if !bar.live => bar.source,
        Shape::Gauge(gauge) => gauge.source,
        _ => None,
    };
    source.filter(|_| Tracks::of(wanted).value.is_none())
}
