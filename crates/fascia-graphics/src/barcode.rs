//! Barcodes.

use barcoders::sym::code128::Code128;
use barcoders::sym::ean13::EAN13;
use fascia_display::{Color, Picture};
use fascia_portable::prelude::*;

use crate::Error;

/// Scanners read no more, and no panel has room for them.
const MAX_CHARACTERS: usize = 80;
/// How `barcoders` is told to change to each character set of Code 128.
const CONTROLS: char = 'À';
const PRINTABLE: char = 'Ɓ';
const PAIRS: char = 'Ć';

/// A text as bars, with the light margins that its standard asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Barcode {
    /// Whether each module is dark.
    modules: Vec<bool>,
    text: String,
}

impl Barcode {
    /// Twelve figures, which get their check digit, or thirteen that end in the right one.
    pub fn ean13(text: &str) -> Result<Self, Error> {
        if !matches!(text.len(), 12 | 13) || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::Barcode("EAN-13 takes 12 or 13 figures".into()));
        }
        let weighted = text.bytes().take(12).zip([1, 3].into_iter().cycle());
        let sum: u32 = weighted
            .map(|(figure, weight)| u32::from(figure - b'0') * weight)
            .sum();
        let whole = format!("{}{}", &text[..12], (10 - sum % 10) % 10);
        if !whole.starts_with(text) {
            return Err(Error::Barcode(format!(
                "its check digit is {}, and should be {}",
                &text[12..],
                &whole[12..]
            )));
        }
        let code = EAN13::new(&text[..12]).map_err(|error| Error::Barcode(error.to_string()))?;
        Ok(Self::new([11, 7], &code.encode(), whole))
    }

    /// Any ASCII text. Runs of figures take half the room.
    pub fn code128(text: &str) -> Result<Self, Error> {
        if let Some(other) = text.chars().find(|c| !c.is_ascii()) {
            return Err(Error::Barcode(format!(
                "Code 128 has no `{other}`, only ASCII"
            )));
        }
        Error::limit(text.len(), MAX_CHARACTERS, "characters")?;
        let code = Code128::new(with_character_sets(text));
        let code = code.map_err(|error| Error::Barcode(error.to_string()))?;
        Ok(Self::new([10, 10], &code.encode(), text.into()))
    }

    fn new([left, right]: [usize; 2], bars: &[u8], text: String) -> Self {
        let mut modules = vec![false; left];
        modules.extend(bars.iter().map(|&bar| bar != 0));
        modules.resize(modules.len() + right, false);
        Self { modules, text }
    }

    /// What a scanner reads.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its width in modules, with the margins.
    pub fn modules(&self) -> u16 {
        self.modules.len() as u16
    }

    /// The bars, with modules of `scale` pixels.
    pub fn picture(&self, scale: u16, height: u16, dark: Color, light: Color) -> Picture {
        let pixel = |x: u16, _| {
            if self.modules[usize::from(x / scale)] {
                dark
            } else {
                light
            }
        };
        Picture::from_fn(self.modules() * scale, height, false, pixel)
    }
}

/// `text` with a mark wherever its character set changes.
fn with_character_sets(text: &str) -> String {
    let (mut marked, mut set, mut rest) = (String::new(), None, text);
    while let Some(next) = rest.chars().next() {
        let figures = rest.bytes().take_while(u8::is_ascii_digit).count();
        // A change costs a character, and so does changing back.
        let (is_first, is_last) = (set.is_none(), figures == rest.len());
        let least = 6 - 2 * (usize::from(is_first) + usize::from(is_last));
        let (wanted, length) = match next {
            _ if figures >= least && (is_first || figures % 2 == 0) => (PAIRS, figures & !1),
            '\0'..='\x1f' => (CONTROLS, 1),
            ' '..='_' if set == Some(CONTROLS) => (CONTROLS, 1),
            _ => (PRINTABLE, 1),
        };
        if set.replace(wanted) != Some(wanted) {
            marked.push(wanted);
        }
        marked.push_str(&rest[..length].replace('\x7f', "\u{f7}"));
        rest = &rest[length..];
    }
    marked
}
