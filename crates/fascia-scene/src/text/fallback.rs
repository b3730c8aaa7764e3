//! What stands in for characters that cannot be shown as they are.

use fascia_graphics::unicode;
use fascia_portable::prelude::*;

use super::field_text::FieldText;
use super::lines::first_characters;

/// A text is cut off after this many characters, which is more than any panel shows.
const MOST_CHARACTERS: usize = 8000;

/// The text with its accents composed, and with no control character but the newline.
/// `None` if it is like that already.
pub(super) fn cleaned(spelling: &FieldText) -> Option<FieldText> {
    let text = &spelling.text;
    if text.len() <= MOST_CHARACTERS
        && text
            .chars()
            .all(|c| matches!(c, ' '..='~' | '\n' | '\u{a0}'..='ÿ'))
    {
        return None;
    }
    let clean = |character: char| match character {
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\t' => ' ',
        _ if character.is_control() => '?',
        _ => character,
    };
    let end = first_characters(text, MOST_CHARACTERS).len();
    let clean = spelling.slice(0..end).rewritten(|text, out| {
        let composed = unicode::composed(text);
        let mut characters = composed.chars().peekable();
        while let Some(character) = characters.next() {
            if character != '\r' || characters.peek() != Some(&'\n') {
                out.push(clean(character));
            }
        }
    });
    (clean.text != *text).then_some(clean)
}

/// The plain form of a typographer's mark, which loses nothing worth a picture.
pub(super) fn plain_mark(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' => " ",
        '‘' | '’' | '‚' | '′' => "'",
        '“' | '”' | '„' | '″' => "\"",
        '‐'..='—' | '−' => "-",
        '…' => "...",
        _ => return None,
    })
}

/// The nearest spelling in characters for which `has` holds.
fn transliterate(character: char, has: &dyn Fn(char) -> bool) -> Option<String> {
    let spelled = plain_mark(character).unwrap_or(match character {
        'ß' => "ss",
        'ä' | 'æ' => "ae",
        'ö' | 'œ' => "oe",
        'ü' => "ue",
        'Ä' | 'Æ' => "Ae",
        'Ö' | 'Œ' => "Oe",
        'Ü' => "Ue",
        'ø' | '°' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        'đ' => "d",
        'Đ' => "D",
        'ı' => "i",
        'µ' | 'μ' => "u",
        'Ω' | '\u{2126}' => "Ohm",
        '€' => "EUR",
        '£' => "GBP",
        '±' => "+/-",
        '×' => "x",
        '÷' => "/",
        '·' => ".",
        '•' => "*",
        '≤' => "<=",
        '≥' => ">=",
        '←' => "<-",
        '→' => "->",
        '«' => "<<",
        '»' => ">>",
        '‹' => "<",
        '›' => ">",
        '©' => "(c)",
        '®' => "(R)",
        _ => "",
    });
    let spelled: String = match spelled {
        "" => unicode::decomposed(character),
        _ => spelled.into(),
    };
    (!spelled.is_empty() && spelled.chars().all(has)).then_some(spelled)
}

/// Appends `character` if `has` holds for it, else its transliteration, else `?`.
pub(super) fn respell(character: char, has: &dyn Fn(char) -> bool, out: &mut String) {
    if has(character) {
        out.push(character);
    } else {
        out.push_str(transliterate(character, has).as_deref().unwrap_or("?"));
    }
}
