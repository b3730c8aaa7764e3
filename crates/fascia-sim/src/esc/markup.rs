//! The markup inside strings: new lines, blinking, escapes and the KIT's colours.

use fascia_panel::Family;

use super::ink::{ATTRIBUTES, BLINK_INVERSE, BLINK_ON_OFF, Blink, SOLID, TRANSPARENT};
use super::{EscDevice, Outcome, wrong};

/// A glyph's code, with what the markup before it has set.
#[derive(Debug, Clone, Copy)]
pub(super) struct Letter {
    pub code: u8,
    pub blink: Blink,
    /// The colour numbers of the glyph and its background.
    pub colors: [u8; 2],
}

impl EscDevice {
    /// The lines of a string, and its first mistake.
    pub(super) fn read_markup(
        &self,
        string: &[u8],
        mut colors: [u8; 2],
    ) -> (Vec<Vec<Letter>>, Outcome) {
        let special: &[u8] = match self.family {
            Family::Elabel | Family::EdipTft => b"|\\",
            Family::Edip240 | Family::Edip320 => b"|~@",
            Family::Kit => b"|\\~@",
            _ => b"|\\~@&",
        };
        let (mut lines, mut line, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
        let (mut blink, mut target) = (Blink::Steady, 0);
        let mut bytes = string.iter().copied().peekable();
        while let Some(mut code) = bytes.next() {
            match (
                special.contains(&code).then_some(code),
                bytes.peek().copied(),
            ) {
                (None, _) => {}
                (Some(b'|'), _) => {
                    lines.push(std::mem::take(&mut line));
                    continue;
                }
                (Some(b'\\'), Some(b'&')) if self.quirks.esc.ampersand_cannot_be_escaped => {}
                (Some(b'\\'), Some(next)) if special.contains(&next) => {
                    code = next;
                    bytes.next();
                }
                (Some(b'\\'), next) => {
                    let next = next.filter(|_| self.family == Family::Kit);
                    if next.is_some_and(|next| recolor(next, &mut colors, &mut target)) {
                        bytes.next();
                    } else {
                        outcome = outcome.and(Err(wrong("a backslash has nothing to escape")));
                    }
                    continue;
                }
                (Some(mark), _) => {
                    let kind = match mark {
                        b'~' => Blink::OnOff,
                        b'@' => Blink::Inverse,
                        _ => Blink::OffOn,
                    };
                    blink = if blink == kind { Blink::Steady } else { kind };
                    continue;
                }
            }
            line.push(Letter {
                code,
                blink,
                colors,
            });
        }
        if blink != Blink::Steady {
            outcome = outcome.and(Err(wrong("a blink mark is not closed")));
        }
        lines.push(line);
        (lines, outcome)
    }
}

/// Applies the letter after a KIT's backslash to the text's or the background's colour.
fn recolor(letter: u8, colors: &mut [u8; 2], target: &mut usize) -> bool {
    let color = &mut colors[*target];
    match letter {
        b'V' | b'H' => *target = usize::from(letter == b'H'),
        b'T' => *color = TRANSPARENT,
        b'L' => *color &= !ATTRIBUTES,
        b'S' => *color = *color & !ATTRIBUTES | SOLID,
        b'I' => *color = *color & !ATTRIBUTES | BLINK_INVERSE,
        b'O' => *color |= BLINK_ON_OFF,
        b'0'..=b'9' => *color = *color & ATTRIBUTES | (letter - b'0'),
        b'A'..=b'F' => *color = *color & ATTRIBUTES | (letter - b'A' + 10),
        _ => return false,
    }
    true
}
