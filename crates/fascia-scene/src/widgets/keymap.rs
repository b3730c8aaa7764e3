//! Which keys a keyboard has, where they lie, and how the focus goes through them.

use fascia_doc::Key;
use fascia_portable::prelude::*;

use super::moves_forward;

/// The field, then four rows of keys.
pub(super) const ROWS: usize = 5;

/// The layers come in pairs, which shift changes between: the letters, the signs, and where a
/// layout's letters are of another script, the Latin ones.
const LETTERS: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
const SIGNS: [[&str; 3]; 2] = [
    ["1234567890", "-/:;()&@\"", "+=_?!'#"],
    ["[]{}%^*$~`", "<>|\\°äöüß", "éèàçñµ€"],
];

/// What a key does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keystroke {
    Type(char),
    Backspace,
    Layer(usize),
    Accept,
    Cancel,
}

/// One key.
pub(super) struct KeyCap {
    /// What scripts call it.
    pub name: String,
    /// What a key that changes the layer says.
    pub label: String,
    pub stroke: Keystroke,
    pub row: usize,
    /// Its first column, and the one after its last. A letter covers two.
    pub columns: (usize, usize),
}

/// One layer of a keyboard.
pub(super) struct Keymap {
    /// The keys that every layer has come first, so that they keep their indices.
    pub caps: Vec<KeyCap>,
    pub columns: usize,
    pub is_for_figures: bool,
}

impl Keymap {
    pub fn of_figures() -> Self {
        let mut caps = vec![
            KeyCap::new("cancel", Keystroke::Cancel, 0, 15, 5),
            KeyCap::new("backspace", Keystroke::Backspace, 1, 15, 5),
            KeyCap::new("0", Keystroke::Type('0'), 4, 0, 10),
            KeyCap::new("ok", Keystroke::Accept, 4, 10, 10),
        ];
        for (row, characters) in (1..).zip(["789", "456-", "123."]) {
            caps.extend(KeyCap::run(characters, row, 0, 5));
        }
        Self {
            caps,
            columns: 20,
            is_for_figures: true,
        }
    }

    /// A layer of the keyboard with a layout's `own` letters, or else the usual ones.
    pub fn of_letters(own: Option<&[String; 3]>, layer: usize) -> Self {
        let letters = own.map_or(LETTERS, |rows| [0, 1, 2].map(|row| rows[row].as_str()));
        let has_latin = ('a'..='z').all(|letter| letters.iter().any(|row| row.contains(letter)));
        let rows = match layer {
            2 | 3 => SIGNS[layer - 2].map(String::from),
            _ => (if layer < 2 { letters } else { LETTERS }).map(|row| match layer % 2 {
                0 => row.into(),
                _ => row.chars().map(capital).collect(),
            }),
        };
        let (other, label) = match layer {
            0 | 1 => (2, "123".into()),
            _ if has_latin => (0, "abc".into()),
            2 | 3 => (4, "abc".into()),
            _ => {
                let mut alphabet =
                    Vec::from_iter(letters.concat().chars().filter(|c| c.is_alphabetic()));
                alphabet.stable_sort();
                (0, alphabet.into_iter().take(3).collect())
            }
        };
        let [top, middle, bottom] = [0, 1, 2].map(|row| rows[row].chars().count());
        let columns = 2 * top.max(middle).max(bottom + 3).max(10);
        let shift = ["Aa", "aA", "#+", "12"][layer % 4].into();
        let mut caps = vec![
            KeyCap::new("cancel", Keystroke::Cancel, 0, columns - 3, 3),
            KeyCap {
                label: shift,
                ..KeyCap::new("shift", Keystroke::Layer(layer ^ 1), 3, 0, 3)
            },
            KeyCap::new("backspace", Keystroke::Backspace, 3, columns - 3, 3),
            KeyCap {
                label,
                ..KeyCap::new("symbols", Keystroke::Layer(other), 4, 0, 5)
            },
            KeyCap::new("space", Keystroke::Type(' '), 4, 7, columns - 14),
            KeyCap::new("ok", Keystroke::Accept, 4, columns - 5, 5),
        ];
        for (row, characters) in (1..).zip(&rows) {
            caps.extend(KeyCap::run(
                characters,
                row,
                columns / 2 - characters.chars().count(),
                2,
            ));
        }
        caps.extend(KeyCap::run(",", 4, 5, 2).chain(KeyCap::run(".", 4, columns - 7, 2)));
        Self {
            caps,
            columns,
            is_for_figures: false,
        }
    }

    /// Shift holds for one letter.
    pub fn layer_after_typing(layer: usize) -> usize {
        if layer % 4 == 1 { layer - 1 } else { layer }
    }

    /// The key that a popup's cursor stands for. A cursor of 0 is the first letter or figure.
    pub fn index_of(&self, cursor: usize) -> usize {
        let first = || {
            self.caps
                .iter()
                .position(|cap| cap.row == 1 && matches!(cap.stroke, Keystroke::Type(_)))
        };
        (cursor.checked_sub(1).or_else(first).unwrap_or(0)).min(self.caps.len() - 1)
    }

    /// Where an arrow leads from a key: along the rows, or along the columns. Past the end of one
    /// it goes on in the next, so either pair of arrows reaches every key.
    pub fn cursor_after(&self, index: usize, key: Key) -> usize {
        let mut order = Vec::from_iter(0..self.caps.len());
        order.stable_sort_by_key(|&index| {
            let KeyCap {
                row,
                columns: (from, _),
                ..
            } = self.caps[index];
            if matches!(key, Key::Left | Key::Right) {
                (row, from)
            } else {
                (from / 2, row)
            }
        });
        let at = order.iter().position(|&own| own == index).unwrap_or(0);
        1 + order[(at
            + if moves_forward(key) {
                1
            } else {
                order.len() - 1
            })
            % order.len()]
    }
}

impl KeyCap {
    fn new(name: &str, stroke: Keystroke, row: usize, from: usize, width: usize) -> Self {
        Self {
            name: name.into(),
            label: String::new(),
            stroke,
            row,
            columns: (from, from + width),
        }
    }

    /// A key for each character, side by side.
    fn run(characters: &str, row: usize, from: usize, width: usize) -> impl Iterator<Item = Self> {
        characters
            .chars()
            .enumerate()
            .map(move |(index, character)| {
                Self::new(
                    &character.to_string(),
                    Keystroke::Type(character),
                    row,
                    from + index * width,
                    width,
                )
            })
    }
}

/// A letter such as `ß`, whose capital is two, stays as it is.
fn capital(letter: char) -> char {
    let mut capitals = letter.to_uppercase();
    capitals
        .next()
        .filter(|_| capitals.next().is_none())
        .unwrap_or(letter)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_ascii_character_has_a_key() {
        let caps = (0..4).flat_map(|layer| Keymap::of_letters(None, layer).caps);
        let strokes: Vec<Keystroke> = caps.map(|cap| cap.stroke).collect();
        for character in ' '..='~' {
            assert!(strokes.contains(&Keystroke::Type(character)), "{character}");
        }
    }
}
