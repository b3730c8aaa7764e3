//! Breaking lines that are too long.

use std::ops::Range;

use super::pieces::FormatToken;
use super::render::width;

/// A line up to this long is the author's choice.
const LONGEST: usize = 160;
/// A longer one is broken into lines of this length.
const WRAPPED: usize = 100;

/// Breaks each long line at its outermost level, and tells whether there was any to break.
pub fn break_long_lines(pieces: &mut [FormatToken]) -> bool {
    let mut starts =
        Vec::from_iter((0..pieces.len()).filter(|at| *at == 0 || pieces[*at].breaks > 0));
    starts.push(pieces.len());
    let mut is_changed = false;
    for bounds in starts.windows(2) {
        // A comment at the end of a line may stick out.
        let Some(last) = (bounds[0]..bounds[1]).rfind(|at| !pieces[*at].is_comment()) else {
            continue;
        };
        let line = bounds[0]..last + 1;
        let limit = if pieces[line.start].is_wrapped {
            WRAPPED
        } else {
            LONGEST
        };
        if pieces[line.clone()].iter().any(|piece| piece.end > limit) {
            (pieces[line.clone()].iter_mut()).for_each(|piece| piece.is_wrapped = true);
            is_changed |= fill(pieces, line.clone()) || open_brackets(pieces, line);
        }
    }
    is_changed
}

/// The pieces of `range` that follow a comma outside all the brackets that open within it.
fn item_starts(pieces: &[FormatToken], range: Range<usize>) -> Vec<usize> {
    let (mut starts, mut at) = (Vec::new(), range.start);
    while at + 1 < range.end {
        if pieces[at].text == "," && !pieces[at + 1].closes() {
            starts.push(at + 1);
        }
        at = if pieces[at].opens() {
            pieces[at].closer
        } else {
            at + 1
        };
    }
    starts
}

/// Spreads the items of a line over several, as many to each as fit.
fn fill(pieces: &mut [FormatToken], line: Range<usize>) -> bool {
    let column = |piece: &FormatToken| piece.end.saturating_sub(width(piece.text));
    let starts = item_starts(pieces, line.clone());
    let (indent, mut shift) = (column(&pieces[line.start]), 0);
    let ends = starts.iter().skip(1).chain([&line.end]);
    let mut is_changed = false;
    for (&start, &end) in starts.iter().zip(ends) {
        if pieces[end - 1].end > WRAPPED + shift {
            shift = column(&pieces[start]).saturating_sub(indent);
            pieces[start].breaks = 1;
            is_changed = true;
        }
    }
    is_changed
}

/// Starts the contents of one of the line's brackets on a new line.
fn open_brackets(pieces: &mut [FormatToken], line: Range<usize>) -> bool {
    let has_contents = |at: &usize| pieces[*at].opens() && !pieces[at + 1].closes();
    let Some(mut opener) = (line.start..line.end - 1).find(has_contents) else {
        return false;
    };
    let is_root = !pieces[..opener].iter().any(FormatToken::opens);
    // `Column(gap: 4, children: [` stays on one line, and the list is opened.
    while !is_root && pieces[opener].text == "(" {
        let closer = pieces[opener].closer;
        let ends_it = |at: &usize| pieces[*at].closer + 1 == closer;
        let last =
            (opener + 1..closer.min(line.end - 1)).find(|at| has_contents(at) && ends_it(at));
        match last.filter(|last| pieces[*last].end <= WRAPPED) {
            Some(last) => opener = last,
            None => break,
        }
    }
    let contents = opener + 1..pieces[opener].closer;
    let holds_records = pieces[contents.clone()].iter().any(FormatToken::opens);
    if is_root || pieces[opener].text != "(" && holds_records {
        for start in item_starts(pieces, contents) {
            if !pieces[start].is_comment() {
                pieces[start].breaks = pieces[start].breaks.max(1);
            }
        }
    }
    pieces[opener + 1].breaks = 1;
    true
}
