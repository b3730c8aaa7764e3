//! From a syntax error to its likely cause.

use std::ops::Range;

use ron::Error;

use super::token::Tokens;
use crate::span::SourceFile;
use crate::{Diagnostic, suggest};

/// Explains the `error` that stopped RON at byte `at`.
pub(super) fn explain(source: &SourceFile, at: usize, error: &Error) -> Diagnostic {
    let text = source.text();
    let fault = |range: Range<usize>, message: &str, help: &str| {
        Diagnostic::error(&source.span(range), message).with_help(help)
    };
    let Surroundings { open, before, here } = Surroundings::of(text, at);
    let [earlier, previous] = &before;
    let (found, last) = (&text[here.clone()], &text[previous.clone()]);
    let next = text[at..].chars().next().unwrap_or(' ');

    if *error == Error::UnclosedBlockComment {
        let start = text[previous.end..]
            .find("/*")
            .map_or(at, |start| previous.end + start);
        return fault(
            start..start + 2,
            "this comment is never closed",
            "add `*/` at its end",
        );
    }
    if found.is_empty() && last.is_empty() {
        return fault(
            0..0,
            "the file is empty",
            "a layout is `Ui(...)`, a theme `Theme(...)`, a script `[...]` and a translation `{...}`",
        );
    }
    if let Error::InvalidEscape(_) = error {
        let start = text[..at].rfind('\\').unwrap_or(at);
        let help = match code_point(&text[start..]) {
            Some(code) => format!("write `\\u{{{code:X}}}` for this character"),
            None => "write `\\\\` for a backslash, or `/` in a path".into(),
        };
        return fault(start..start + 2, "this backslash starts no escape", &help);
    }
    // A string that lacks its closing quote runs on to the next quote, or to the end.
    let unclosed = match error {
        Error::ExpectedStringEnd => [&here, previous]
            .into_iter()
            .find(|range| text[range.start..].starts_with('"')),
        _ => (last.starts_with('"')
            && previous.end == here.start
            && !matches!(found, "" | "," | ")" | "]" | "}" | ";" | "="))
        .then_some(previous),
    };
    let suspect = unclosed.unwrap_or(&here);
    let first_line = text[suspect.clone()].lines().next().unwrap_or_default();
    let curly = first_line
        .find(suggest::is_curly_quote)
        .filter(|_| unclosed.is_some() || !found.starts_with('"'));
    if let Some(offset) = curly {
        let start = suspect.start + offset;
        return fault(
            start..start + 1,
            "this is a curly quote, as word processors write them",
            "use the straight quote `\"`",
        );
    }
    if let Some(string) = unclosed {
        return fault(
            string.start..string.start + 1,
            "this text is not closed where it should be",
            "end it with `\"`, and write `\\\"` for a quote inside it",
        );
    }
    let mut commas = [earlier, previous].into_iter().map(|range| range.start);
    if let Some(comma) = commas.find(|start| {
        suggest::is_decimal_comma(text, *start)
            && open
                .last()
                .is_some_and(|open| text.as_bytes()[*open] != b'[')
    }) {
        return fault(
            comma..comma + 1,
            "this number has a decimal comma",
            suggest::DECIMAL_COMMA,
        );
    }
    if !next.is_ascii() && !next.is_alphanumeric() || next.is_control() && !next.is_whitespace() {
        let message = format!(
            "the character U+{:04X} cannot stand outside quotes",
            u32::from(next)
        );
        return fault(
            at..at + 1,
            &message,
            "remove it; if it looks like a space or a minus, type a plain one in its place",
        );
    }
    let closer = |start: usize| match text.as_bytes()[start] {
        b'(' => ")",
        b'[' => "]",
        _ => "}",
    };
    let unexpected = format!("unexpected `{}`", suggest::shorten(first_line));
    match (found, open.last().copied()) {
        ("", Some(start)) => {
            let message = format!(
                "the file ends before this `{}` is closed",
                &text[start..=start]
            );
            fault(
                start..start + 1,
                &message,
                &format!("add `{}`", closer(start)),
            )
        }
        (")" | "]" | "}", Some(start)) if found != closer(start) => {
            let opened = source.span(start..start);
            let help = format!(
                "the `{}` at line {}, column {} needs its `{}` first",
                &text[start..=start],
                opened.line(),
                opened.column(),
                closer(start)
            );
            fault(here, &unexpected, &help)
        }
        _ if found.starts_with('\'') => fault(
            here,
            "text cannot stand in single quotes",
            "use double quotes `\"`",
        ),
        _ if found.starts_with('#') => fault(
            here,
            &unexpected,
            "a colour needs quotes, and a comment starts with `//`",
        ),
        _ if found.starts_with('=') => {
            fault(here, &unexpected, "write `:` between a name and its value")
        }
        _ if found.starts_with(';') => fault(here, &unexpected, "write `,` between values"),
        (_, None) if *error == Error::TrailingCharacters => fault(
            here,
            &unexpected,
            "a file holds one value, which has ended here; look for a bracket too many",
        ),
        (")" | "]" | "}" | ",", _) if matches!(last, ":" | ",") => fault(
            here,
            "a value is missing here",
            "write one, or remove the field or the comma",
        ),
        (":", _) => fault(
            here,
            &unexpected,
            "name either every value in these brackets or none, and look for a missing `)` before this",
        ),
        _ if here.start < at && found.starts_with(|c: char| c.is_ascii_digit()) => fault(
            here,
            "this is not a number",
            "a number has no unit; a percentage needs quotes, as in \"50%\"",
        ),
        _ => match error {
            Error::ExpectedComma => fault(
                previous.end..previous.end,
                "a comma is missing here",
                "add `,`",
            ),
            Error::ExpectedMapColon => fault(
                previous.end..previous.end,
                "a colon is missing here",
                "write `name: value`",
            ),
            _ => fault(
                here,
                &unexpected,
                &error.to_string().replacen("Expected", "expected", 1),
            ),
        },
    }
}

/// The tokens round a place.
struct Surroundings {
    /// The brackets that are open there, the innermost last.
    open: Vec<usize>,
    /// The two tokens before it.
    before: [Range<usize>; 2],
    /// The token that it is in, or the next one.
    here: Range<usize>,
}

impl Surroundings {
    fn of(text: &str, at: usize) -> Self {
        let mut found = Self {
            open: Vec::new(),
            before: [0..0, 0..0],
            here: text.len()..text.len(),
        };
        for token in Tokens::new(text, 0) {
            if token.end > at {
                found.here = token;
                break;
            }
            match &text[token.clone()] {
                "(" | "[" | "{" => found.open.push(token.start),
                ")" | "]" | "}" => drop(found.open.pop()),
                _ => {}
            }
            found.before = [found.before[1].clone(), token];
        }
        found
    }
}

/// The character that `text` starts with, as C, Python, JSON or CSS would escape it.
fn code_point(text: &str) -> Option<u32> {
    let hex = |text: &str, most: usize| {
        let count = text
            .bytes()
            .take(most)
            .take_while(u8::is_ascii_hexdigit)
            .count();
        u32::from_str_radix(&text[..count], 16)
            .ok()
            .filter(|_| count >= most.min(4))
    };
    let rest = text.strip_prefix('\\')?;
    let code = match (rest.as_bytes().first()?, rest.get(1..)?) {
        (b'U', digits) => hex(digits.trim_start_matches(['+', '{']), 8)?,
        (b'x', digits) => hex(digits, 2)?,
        (b'u', digits) => match hex(digits, 4)? {
            high @ 0xD800..0xDC00 => {
                let low = hex(digits[4..].strip_prefix("\\u")?, 4)?;
                0x10000 + ((high - 0xD800) << 10) + low.checked_sub(0xDC00)?
            }
            code => code,
        },
        _ => hex(rest, 6)?,
    };
    char::from_u32(code).map(u32::from)
}
