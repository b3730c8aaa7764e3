//! Placing and changing strings. A format is `printf`'s, so a literal `%` is doubled in it.

use super::Place;
use super::register::{Calculation, Decimal, Term};
use super::writer::CommandWriter;
use crate::Encoded;

/// `#SSP`: a string.
pub fn place(id: u16, style: u8, place: Place, text: &str) -> Encoded {
    CommandWriter::new(b"SSP")
        .number(id)
        .number(style)
        .place(place)
        .text(text)
        .end()
}

/// `#SSC`: changes a string.
pub fn change(id: u16, text: &str) -> Encoded {
    CommandWriter::new(b"SSC").number(id).text(text).end()
}

/// `#SFF`: makes a string a formatted one.
pub fn format(id: u16, format: &str, values: &[Decimal]) -> Encoded {
    CommandWriter::new(b"SFF")
        .number(id)
        .text(format)
        .values(values.iter().copied())
        .end()
}

/// `#SFC`: changes the values of a formatted string.
pub fn change_values(id: u16, values: &[Decimal]) -> Encoded {
    CommandWriter::new(b"SFC")
        .number(id)
        .values(values.iter().copied())
        .end()
}

/// `#SAP`: a formatted string that follows calculations.
pub fn place_automatic(
    id: u16,
    style: u8,
    place: Place,
    format: &str,
    values: &[impl Into<Term> + Copy],
) -> Encoded {
    CommandWriter::new(b"SAP")
        .number(id)
        .number(style)
        .place(place)
        .text(format)
        .values(values.iter().map(|&value| value.into()))
        .end()
}

/// `#SAF`: makes a string follow calculations.
pub fn make_automatic(id: u16, format: &str, values: &[impl Into<Term> + Copy]) -> Encoded {
    CommandWriter::new(b"SAF")
        .number(id)
        .text(format)
        .values(values.iter().map(|&value| value.into()))
        .end()
}

/// `#SAC`: the calculation whose changes renew an automatic string.
pub fn set_trigger(id: u16, trigger: Calculation) -> Encoded {
    CommandWriter::new(b"SAC").number(id).value(&trigger).end()
}
