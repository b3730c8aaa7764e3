//! A family's command set, read from its tables.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use fascia_panel::Family;

use super::commands;

/// A command's letters. A command of one letter has a zero for the second.
pub(super) type Code = [u8; 2];

/// Every command of one family.
pub(super) type Syntax = BTreeMap<Code, Signature>;

/// What follows a command's letters.
#[derive(Debug, Clone)]
pub(super) struct Signature {
    pub numbers: Vec<NumberRule>,
    pub tail: Tail,
    pub simulated: bool,
}

/// One numeric argument.
#[derive(Debug, Clone, Copy)]
pub(super) struct NumberRule {
    /// Its size in binary mode.
    pub bytes: u8,
    pub min: i32,
    pub max: i32,
    pub role: ArgumentRole,
}

/// What a number stands for, as far as checking it goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ArgumentRole {
    Plain,
    /// A colour of the eDIPTFT, which may also be 255.
    Color,
    X,
    Y,
    /// The right edge of an area.
    LastX,
    /// The bottom edge of an area.
    LastY,
}

/// What follows a command's numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    Nothing,
    Text,
    /// As many bytes as the last number says.
    Counted,
    /// Twice as many.
    Words,
    Picture,
    G16,
}

/// The command set of a family.
pub(super) fn of(family: Family) -> &'static Syntax {
    static SETS: [OnceLock<Syntax>; Family::ALL.len()] = [const { OnceLock::new() }; _];
    SETS[family as usize].get_or_init(|| {
        let tables = commands::tables(family).iter();
        let entries = tables.flat_map(|table| table.split([';', '\n']));
        let mut syntax = Syntax::new();
        for entry in entries {
            let mut words = entry.split_whitespace();
            let Some(codes) = words.next() else { continue };
            let signature = signature(words, !codes.starts_with('!'), family);
            for code in codes.trim_start_matches('!').split('/').map(str::as_bytes) {
                let code = [code[0], code.get(1).copied().unwrap_or(0)];
                let earlier = syntax.insert(code, signature.clone());
                assert!(earlier.is_none(), "`{entry}` repeats a command");
            }
        }
        syntax
    })
}

fn signature<'a>(
    words: impl Iterator<Item = &'a str>,
    simulated: bool,
    family: Family,
) -> Signature {
    let sized = |bytes: u8, role| NumberRule {
        bytes,
        min: 0,
        max: ((1i64 << (8 * bytes)) - 1).min(i32::MAX.into()) as i32,
        role,
    };
    let coordinate = |role| sized(if commands::is_wide(family) { 2 } else { 1 }, role);
    let byte = sized(1, ArgumentRole::Plain);
    let (mut numbers, mut tail) = (Vec::new(), Tail::Nothing);
    for word in words {
        match word {
            "x" => numbers.push(coordinate(ArgumentRole::X)),
            "y" => numbers.push(coordinate(ArgumentRole::Y)),
            "area" => numbers.extend(
                [
                    ArgumentRole::X,
                    ArgumentRole::Y,
                    ArgumentRole::LastX,
                    ArgumentRole::LastY,
                ]
                .map(coordinate),
            ),
            "n" | "nn" | "nnnn" => numbers.push(sized(word.len() as u8, ArgumentRole::Plain)),
            "list" => numbers.extend([byte; 100]),
            "text" => tail = Tail::Text,
            "blh" => tail = Tail::Picture,
            "g16" => tail = Tail::G16,
            "c" | "C" => numbers.push(NumberRule {
                min: (word == "C").into(),
                max: 32,
                ..sized(1, ArgumentRole::Color)
            }),
            "data" | "words" => {
                numbers.push(NumberRule { min: 1, ..byte });
                tail = if word == "data" {
                    Tail::Counted
                } else {
                    Tail::Words
                };
            }
            range => {
                let ends = range
                    .split_once('-')
                    .map(|(min, max)| (min.parse(), max.parse()));
                let Some((Ok(min), Ok(max))) = ends else {
                    unreachable!("`{range}` in a command table is not a range");
                };
                numbers.push(NumberRule { min, max, ..byte });
            }
        }
    }
    Signature {
        numbers,
        tail,
        simulated,
    }
}
