//! A file as tokens and comments, each with the line breaks before it.

use fascia_doc::tooling::Tokens;

#[derive(Clone, Default)]
pub struct FormatToken<'a> {
    pub text: &'a str,
    /// 0 on the same line, 1 on the next, 2 after an empty line.
    pub breaks: usize,
    /// For an opening bracket, the number of the piece that closes it.
    pub closer: usize,
    /// The column after it, as last rendered.
    pub end: usize,
    /// Whether its line was too long, and is now being broken.
    pub is_wrapped: bool,
}

impl FormatToken<'_> {
    pub fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }

    pub fn is_comment(&self) -> bool {
        self.text.starts_with('/')
    }

    /// Whether it is a word, a number or a string.
    pub fn is_atom(&self) -> bool {
        !(self.opens() || self.closes() || self.is_comment() || matches!(self.text, "," | ":"))
    }
}

pub fn read(text: &str) -> Vec<FormatToken<'_>> {
    let (mut tokens, mut end) = (Tokens::new(text, 0), 0);
    let mut pieces: Vec<FormatToken> = Vec::new();
    while let Some(range) = tokens.next_with_comments() {
        let piece = FormatToken {
            text: text[range.clone()].trim_end(),
            breaks: text[end..range.start].matches('\n').count().min(2),
            ..FormatToken::default()
        };
        let mut place = pieces.len();
        // A comma belongs after its value, before any comment that would take it to another line.
        for (at, last) in pieces.iter().enumerate().rev() {
            if piece.text != "," || !last.is_comment() {
                break;
            } else if last.breaks > 0 || last.text.starts_with("//") {
                place = at;
            }
        }
        pieces.insert(place, piece);
        end = range.end;
    }
    pieces
}

/// Whether the contents of the bracket that is the first of `pieces` start on a line of their own.
pub fn is_block(pieces: &[FormatToken]) -> bool {
    let mut rest = pieces[1..].iter();
    rest.find(|piece| piece.breaks > 0 || !piece.is_comment())
        .is_some_and(|first| first.breaks > 0)
}

/// Brings breaks and last commas in line with the rules. Brackets whose contents start on a new
/// line also close on one, after a comma. Others close straight after their last value.
pub fn settle(mut pieces: Vec<FormatToken<'_>>) -> Vec<FormatToken<'_>> {
    for at in 0..pieces.len() {
        let (piece, before) = (&pieces[at], at.checked_sub(1).map(|at| &pieces[at]));
        pieces[at].breaks = match before {
            None => 0,
            Some(before) if before.text.starts_with("//") => piece.breaks.max(1),
            Some(before) if before.opens() && piece.closes() => 0,
            Some(before) if before.is_atom() && matches!(piece.text, "(" | "[") => 0,
            Some(_) if matches!(piece.text, "," | ":") => 0,
            Some(before) if before.opens() || before.text == ":" => piece.breaks.min(1),
            Some(_) => piece.breaks,
        };
    }
    let mut settled: Vec<FormatToken> = Vec::with_capacity(pieces.len());
    let mut open = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        let mut piece = piece.clone();
        if piece.opens() {
            // RON takes no last comma in `#![...]`, nor after every kind of value in `Some(...)`.
            let takes_comma = !settled
                .last()
                .is_some_and(|name| matches!(name.text, "Some" | "#!"));
            open.push((settled.len(), is_block(&pieces[at..]), takes_comma));
        } else if let Some((opener, is_block, takes_comma)) = open.pop_if(|_| piece.closes()) {
            let last = settled
                .iter()
                .rposition(|last| !last.is_comment())
                .unwrap_or(opener);
            let ends_line = settled
                .last()
                .is_some_and(|last| last.text.starts_with("//"));
            piece.breaks = usize::from(is_block || ends_line);
            match (settled[last].text == ",", is_block) {
                (true, false) => drop(settled.remove(last)),
                (false, true) if last != opener && takes_comma => {
                    let comma = FormatToken {
                        text: ",",
                        ..FormatToken::default()
                    };
                    settled.insert(last + 1, comma);
                }
                _ => {}
            }
            settled[opener].closer = settled.len();
        }
        settled.push(piece);
    }
    settled
}
