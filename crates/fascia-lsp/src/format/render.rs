//! From pieces to indented lines.

use unicode_segmentation::UnicodeSegmentation;

use super::pieces::{FormatToken, is_block};

const INDENT: usize = 4;
/// How far to the right of its line's start a first value may be, for later lines to align with it.
const FARTHEST_ALIGNMENT: usize = 32;

/// The columns that lines within a pair of brackets start in.
#[derive(Clone, Copy, Default)]
struct Margins {
    items: usize,
    closer: usize,
}

/// The text. It also notes the column in which each piece ends.
pub fn render(pieces: &mut [FormatToken]) -> String {
    let mut text = String::new();
    let mut open: Vec<Margins> = Vec::new();
    let (mut indent, mut column) = (0, 0);
    // The indent of the line with the key, while its value is still to come.
    let mut key_indent = None;
    for at in 0..pieces.len() {
        let piece = &pieces[at];
        let margins = open.last().copied().unwrap_or_default();
        if piece.breaks > 0 {
            indent = match key_indent {
                _ if piece.closes() => margins.closer,
                Some(key) => key + INDENT,
                None => margins.items,
            };
            text.extend(std::iter::repeat_n('\n', piece.breaks));
            text.extend(std::iter::repeat_n(' ', indent));
            column = indent;
        } else if at > 0 && has_space(&pieces[at - 1], piece) {
            text.push(' ');
            column += 1;
        }
        text.push_str(piece.text);
        column = match piece.text.rsplit_once('\n') {
            Some((_, last_line)) => width(last_line),
            None => column + width(piece.text),
        };
        if piece.opens() {
            let aligns = column <= indent + FARTHEST_ALIGNMENT && !is_block(&pieces[at..]);
            let items = if aligns { column } else { indent + INDENT };
            let closer = indent;
            open.push(Margins { items, closer });
        } else if piece.closes() {
            open.pop();
        }
        if !piece.is_comment() {
            key_indent = (piece.text == ":").then_some(indent);
        }
        pieces[at].end = column;
    }
    text + "\n"
}

pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).count()
    }
}

fn has_space(before: &FormatToken, piece: &FormatToken) -> bool {
    let is_tight = before.opens()
        || piece.closes()
        || matches!(piece.text, "," | ":")
        || before.is_atom() && piece.opens();
    !is_tight || piece.text.starts_with("//")
}
