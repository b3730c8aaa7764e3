//! Where the words, strings and signs of RON text are.

use std::ops::Range;

/// The tokens of any text, valid or not, without white space and comments.
#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    /// Those from byte `at` on.
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    /// The next token or comment.
    pub fn next_with_comments(&mut self) -> Option<Range<usize>> {
        let rest = self.text[self.at..].trim_start_matches(is_space);
        let start = self.text.len() - rest.len();
        let length = match rest.as_bytes() {
            [] => return None,
            [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'/', b'*', ..] => block_comment(rest.as_bytes()),
            _ => token(rest),
        };
        self.at = start + length;
        Some(start..self.at)
    }

    /// The text of the next token, which is empty at the end.
    pub(super) fn peek(&self) -> &'a str {
        self.clone().next().map_or("", |range| &self.text[range])
    }
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        loop {
            let range = self.next_with_comments()?;
            if !matches!(self.text.as_bytes()[range.clone()], [b'/', b'/' | b'*', ..]) {
                return Some(range);
            }
        }
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200E}' | '\u{200F}')
}

fn block_comment(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < bytes.len() {
        (at, depth) = match bytes[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

/// The length of the token that `rest` starts with.
fn token(rest: &str) -> usize {
    let is_sign = |c| matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ',' | ':' | '=' | ';');
    if let Some(after) = rest.strip_prefix('r')
        && let Some(body) = after.trim_start_matches('#').strip_prefix('"')
    {
        let close = format!("\"{}", &after[..after.len() - body.len() - 1]);
        return body
            .find(&close)
            .map_or(rest.len(), |at| rest.len() - body.len() + at + close.len());
    }
    let bytes = rest.as_bytes();
    match bytes[0] {
        quote @ (b'"' | b'\'') => {
            let mut at = 1;
            while at < bytes.len() && bytes[at] != quote {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            (at + 1).min(bytes.len())
        }
        first if is_sign(char::from(first)) => 1,
        _ => {
            let ends = |&(_, c): &(usize, char)| {
                is_sign(c) || is_space(c) || matches!(c, '"' | '\'' | '/')
            };
            rest.char_indices()
                .skip(1)
                .find(ends)
                .map_or(rest.len(), |(at, _)| at)
        }
    }
}
