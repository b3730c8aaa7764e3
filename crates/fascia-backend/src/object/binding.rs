//! Tying labels and bars to registers, so that one short command updates many.

use fascia_display::{Shape, SourceId};
use fascia_portable::prelude::*;
use fascia_wire::unitfts::register::{Calculation, Decimal, Term};

use super::animation::Tracks;
use super::format::Format;
use super::part::Wanted;
use super::shadow::Shadow;

/// How an object gets new content.
#[derive(Default)]
pub struct Feed {
    pub binding: Option<Binding>,
    /// The register that a text left. It stays as it is, in case the text still watches it.
    pub parked: Option<u8>,
    /// The bytes that a binding would have saved so far.
    pub missed: usize,
    /// Its value once parted from another of the same source, so it shares no more.
    pub alone: bool,
    /// Its value once strayed too far for a bias.
    pub unbiased: bool,
    /// The most decimals that its number has had, once their count has varied.
    pub decimals: u8,
}

#[derive(Default)]
pub struct Binding {
    /// For a text.
    pub format: Option<Format>,
    /// One for each number. None for a text whose numbers are sent to it directly.
    pub calculations: Vec<Calculation>,
    /// The register that a text with several numbers watches.
    pub counter: Option<u8>,
}

impl Feed {
    pub fn is_bound(&self) -> bool {
        self.binding.is_some()
    }

    /// The format of a text, if it also prints what the text was before.
    pub fn steady_format(&mut self, wanted: &Wanted, old: &str) -> Option<Format> {
        let prints_old = |(format, _): (Format, _)| format.read(old).map(|_| format);
        prints_old(format_of(wanted, self)?).or_else(|| {
            let (format, _) = format_of(wanted, self)?;
            let decimals = format.decimals_for([old, &wanted.part.look.text])?;
            self.decimals = self.decimals.max(decimals);
            prints_old(format_of(wanted, self)?)
        })
    }
}

impl Binding {
    /// What a text must watch, unless its first calculation will do.
    pub fn trigger(&self) -> Option<Calculation> {
        // The panel may compare calculations as whole numbers.
        let is_split = self.format.as_ref().is_some_and(Format::begins_split);
        let fraction = (self.calculations.first()).filter(|first| first.decimals > 0 || is_split);
        self.counter
            .or(fraction.map(|first| first.register))
            .map(Calculation::register)
    }

    /// What fills the format.
    pub fn terms(&self) -> Vec<Term> {
        let format = self.format.as_ref();
        format.map_or_else(Vec::new, |format| format.terms(&self.calculations))
    }

    pub fn printf(&self) -> String {
        self.format.as_ref().map(Format::printf).unwrap_or_default()
    }
}

impl Shadow {
    /// Claims registers for the numbers of a text or the value of a bar, if there are enough.
    pub fn bind(&mut self, wanted: &Wanted, feed: &Feed) -> Option<Binding> {
        if !self.means.registers {
            return None;
        }
        let mut binding = Binding::default();
        let bound = match &wanted.item.shape {
            Shape::Text(_) => self.bind_text(wanted, feed, &mut binding),
            _ => self.bind_bar(wanted, feed, &mut binding),
        };
        if bound.is_none() {
            self.unbind(binding);
            return None;
        }
        Some(binding)
    }

    /// Frees all that an object's feed holds.
    pub fn release_feed(&mut self, feed: &mut Feed) {
        if let Some(binding) = feed.binding.take() {
            self.unbind(binding);
        }
        if let Some(number) = feed.parked.take() {
            self.registers.release(number);
        }
    }

    pub fn unbind(&mut self, binding: Binding) {
        let numbers = binding
            .calculations
            .iter()
            .map(|calculation| calculation.register);
        numbers
            .chain(binding.counter)
            .for_each(|number| self.registers.release(number));
    }

    fn bind_text(&mut self, wanted: &Wanted, feed: &Feed, binding: &mut Binding) -> Option<()> {
        let (format, sources) = format_of(wanted, feed)?;
        let values = format.read(&wanted.part.look.text)?;
        for (Decimal { units, decimals }, source) in values.into_iter().zip(sources) {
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
        binding.format = Some(format);
        Some(())
    }

    fn bind_bar(&mut self, wanted: &Wanted, feed: &Feed, binding: &mut Binding) -> Option<()> {
        let (scale, source) = (wanted.part.scale?, bar_source(wanted)?);
        let value = wanted.part.value + scale.zero;
        // The register holds no more decimals than the value has.
        let mut factor = scale.unit;
        while value % factor != 0 {
            factor /= 10;
        }
        let (register, bias) = self.claim_register(value / factor, source, true, feed)?;
        let offset = bias * factor - scale.zero;
        binding.calculations.push(Calculation {
            register,
            factor,
            offset,
            decimals: 0,
        });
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

/// The format of a text that holds numbers from the state, and their sources.
fn format_of(wanted: &Wanted, feed: &Feed) -> Option<(Format, Vec<SourceId>)> {
    let Shape::Text(text) = &wanted.item.shape else {
        return None;
    };
    let (format, fields) = Format::infer(&text.text, &text.fields)?;
    let trimmed = format.trimmed(feed.decimals);
    let format = trimmed
        .filter(|trimmed| trimmed.read(&text.text).is_some())
        .unwrap_or(format);
    Some((format, fields.iter().map(|field| field.source).collect()))
}

/// Where the value of a bar or gauge comes from, unless a finger or a motion moves it.
pub fn bar_source(wanted: &Wanted) -> Option<SourceId> {
    let source = match &wanted.item.shape {
        Shape::Bar(bar) if !bar.live => bar.source,
        Shape::Gauge(gauge) => gauge.source,
        _ => None,
    };
    source.filter(|_| Tracks::of(wanted).value.is_none())
}
