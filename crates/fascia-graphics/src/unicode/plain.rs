//! Unicode's rules for plain text, without its tables.
//!
//! Plain text is Latin, Greek and Cyrillic with composed accents, and the usual signs. Each of its
//! characters is a grapheme of its own, and runs from the left. Any other character counts as a sign.

use fascia_portable::prelude::*;
use unicode_script::Script;

/// The letters from U+00C0 to U+017F without their accents, and `.` for those that have none.
const BARE: &[u8; 192] = b"AAAAAA.CEEEEIIII.NOOOOO..UUUUY..aaaaaa.ceeeeiiii.nooooo..uuuuy.y\
AaAaAaCcCcCcCcDd..EeEeEeEeEeGgGgGgGgHh..IiIiIiIiI...JjKk.LlLlLl.\
...NnNnNn...OoOoOo..RrRrRrSsSsSsSsTtTt..UuUuUuUuUuUuWwYyYZzZzZzs";

/// The line breaking classes of UAX #14 that plain text has.
#[derive(Clone, Copy, PartialEq)]
enum BreakClass {
    Alphabetic,
    Numeric,
    Space,
    Newline,
    Glue,
    Open,
    Close,
    CloseParenthesis,
    Quote,
    Exclamation,
    Infix,
    Slash,
    Prefix,
    Postfix,
    Hyphen,
    BreakAfter,
    BreakBefore,
    Dash,
    Ellipsis,
}

/// Whether the rules for this character need none of Unicode's tables.
pub fn is_plain(character: char) -> bool {
    script(character).is_some()
        || class(character) != BreakClass::Alphabetic
        || matches!(
            character,
            ' '..='~' | '¡'..='ÿ' | '•' | '™' | '←'..='⇿' | '∀'..='∑' | '∔'..='⋮' | '■'..='◼' | '✓' | '✗'
        )
}

/// The script of a letter.
pub(super) fn script(character: char) -> Option<Script> {
    Some(match character {
        '×' | '÷' | '\u{3a2}' => return None,
        'a'..='z' | 'A'..='Z' | 'ª' | 'º' | 'À'..='ſ' | 'Ș'..='ț' => Script::Latin,
        'µ' => Script::Common,
        'Ύ'..='ώ' => Script::Greek,
        'Ѐ'..='џ' | 'Ґ' | 'ґ' => Script::Cyrillic,
        _ => return None,
    })
}

pub(super) fn is_numeric(character: char) -> bool {
    matches!(character, '0'..='9' | '²' | '³' | '¹' | '¼'..='¾')
}

/// A Latin letter without its accent, if it has one.
pub(super) fn bare(character: char) -> Option<char> {
    let letter = *BARE.get((character as usize).checked_sub(0xC0)?)?;
    (letter != b'.').then_some(letter.into())
}

/// The bytes at which a new line may start, and the end of `text`.
pub(super) fn line_breaks(text: &str) -> Vec<usize> {
    let (mut breaks, mut before, mut is_spaced) = (Vec::new(), None, false);
    for (at, character) in text.char_indices() {
        let next = class(character);
        let follows_newline = before == Some(BreakClass::Newline) && !is_spaced;
        if follows_newline || at > 0 && may_break(before, is_spaced, next) {
            breaks.push(at);
        }
        is_spaced = next == BreakClass::Space;
        before = if is_spaced { before } else { Some(next) };
    }
    breaks.extend((!text.is_empty()).then_some(text.len()));
    breaks
}

/// `before` is the last class other than a space, and `is_spaced` whether spaces follow it.
fn may_break(before: Option<BreakClass>, is_spaced: bool, next: BreakClass) -> bool {
    use BreakClass::*;
    match (before.unwrap_or(Newline), next) {
        (_, Space | Newline | Close | CloseParenthesis | Exclamation | Infix | Slash) => false,
        (Open, _) | (Quote, Open) | (Dash, Dash) => false,
        _ if is_spaced => true,
        (BreakAfter | Hyphen, Glue) => true,
        (Glue | Quote | BreakBefore, _) | (_, Glue | Quote | BreakAfter | Hyphen | Ellipsis) => {
            false
        }
        (Alphabetic | Numeric | Prefix | Postfix, Alphabetic | Numeric | Open) => false,
        (Infix | CloseParenthesis, Alphabetic | Numeric) | (Hyphen | Slash, Numeric) => false,
        (Alphabetic | Numeric | Close | CloseParenthesis, Prefix | Postfix) => false,
        _ => true,
    }
}

fn class(character: char) -> BreakClass {
    match character {
        '0'..='9' => BreakClass::Numeric,
        ' ' => BreakClass::Space,
        '\n' => BreakClass::Newline,
        '\u{a0}' | '\u{2011}' | '\u{202f}' => BreakClass::Glue,
        '(' | '[' | '{' | '¡' | '¿' | '‚' | '„' => BreakClass::Open,
        '}' => BreakClass::Close,
        ')' | ']' => BreakClass::CloseParenthesis,
        '"' | '\'' | '«' | '»' | '‘' | '’' | '“' | '”' | '‹' | '›' => {
            BreakClass::Quote
        }
        '!' | '?' => BreakClass::Exclamation,
        ',' | '.' | ':' | ';' => BreakClass::Infix,
        '/' => BreakClass::Slash,
        '$' | '+' | '\\' | '£' | '¤' | '¥' | '±' | '€' | '−' | '№' => BreakClass::Prefix,
        '%' | '¢' | '°' | '‰' | '′' | '″' | '℃' => BreakClass::Postfix,
        '-' => BreakClass::Hyphen,
        '|' | '\u{ad}' | '\u{2009}' | '\u{2010}' | '–' => BreakClass::BreakAfter,
        '´' => BreakClass::BreakBefore,
        '—' => BreakClass::Dash,
        '…' => BreakClass::Ellipsis,
        _ => BreakClass::Alphabetic,
    }
}

#[cfg(test)]
mod tests {
    use fascia_portable::{Features, with_features};

    use super::super as unicode;
    use super::*;

    #[test]
    fn plain_text_is_set_alike_with_and_without_the_tables() {
        let all = Vec::from_iter(('\0'..='\u{3000}').filter(|&c| is_plain(c)));
        let signs = all
            .iter()
            .copied()
            .filter(|&c| class(c) != BreakClass::Alphabetic);
        let common = Vec::from_iter(signs.chain("aZeµяΩ²      ".chars()));
        let mut random = fastrand::Rng::with_seed(1);
        let each = Vec::from_iter(all.iter().map(|c| format!("a{c}b {c}1{c}{c}-2{c}%")));
        let mixed = (0..4000).map(|_| {
            String::from_iter((0..random.usize(..9)).filter_map(|_| random.choice(&common)))
        });
        for text in each.into_iter().chain(mixed) {
            let answers = || {
                (
                    (unicode::composed(&text), unicode::is_right_to_left(&text)),
                    (unicode::line_breaks(&text), unicode::cut_points(&text)),
                    (unicode::words(&text), unicode::visual_runs(&text, false)),
                    Vec::from_iter(unicode::pieces(&text)),
                    Vec::from_iter(text.chars().map(unicode::is_alphanumeric)),
                )
            };
            let plain = with_features(Features::default(), answers);
            assert_eq!(plain, answers(), "{text:?}");
        }
    }

    #[test]
    fn latin_letters_lose_their_accents() {
        for letter in 'À'..='ſ' {
            let whole = unicode::decomposed(letter);
            let expected = whole.parse().ok().filter(char::is_ascii);
            assert_eq!(bare(letter), expected, "{letter}");
        }
    }
}
