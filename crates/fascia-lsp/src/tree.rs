//! A syntax tree for any text, however unfinished.
//!
//! The loader's parser does not serve here, as an editor needs a tree for text that does not load.

use std::ops::Range;
use std::path::Path;

use fascia_doc::limits;
use fascia_doc::tooling::{Tokens, check_syntax};

/// A little deeper than the loader goes.
const DEPTH: usize = 3 * limits::NODE_DEPTH;

/// One written value.
pub struct LooseTree {
    pub range: Range<usize>,
    /// The word that it is, or the name before its bracket. It is empty if there is neither.
    pub word: Range<usize>,
    pub form: LooseForm,
}

pub enum LooseForm {
    /// A name, a number, or anything else without quotes and brackets.
    Word,
    Quoted(Quoted),
    /// An opening bracket, and what it holds.
    Group(u8, Vec<LooseItem>),
}

/// `value`, `key: value` or `key:`.
pub struct LooseItem {
    pub key: Option<LooseTree>,
    pub value: Option<LooseTree>,
}

/// A string without its quotes, and with its escapes read.
#[derive(Default)]
pub struct Quoted {
    pub content: String,
    start: usize,
    /// Where the content goes on after each escape: in the content, and in the file.
    escapes: Vec<(usize, usize)>,
}

impl LooseTree {
    pub fn items(&self) -> &[LooseItem] {
        match &self.form {
            LooseForm::Group(_, items) => items,
            _ => &[],
        }
    }

    pub fn quoted(&self) -> Option<&Quoted> {
        match &self.form {
            LooseForm::Quoted(quoted) => Some(quoted),
            _ => None,
        }
    }

    /// What it says as a key or a name, with or without quotes, and where that stands.
    pub fn name<'a>(&'a self, text: &'a str) -> (&'a str, Range<usize>) {
        match self.quoted() {
            Some(quoted) => (&quoted.content, quoted.place(0..quoted.content.len())),
            None => {
                let word = text[self.word.clone()].trim_start_matches("r#");
                (word, self.word.end - word.len()..self.word.end)
            }
        }
    }

    pub fn field(&self, text: &str, name: &str) -> Option<&Self> {
        let is_it =
            |item: &&LooseItem| (item.key.as_ref()).is_some_and(|key| key.name(text).0 == name);
        self.items().iter().find(is_it)?.value.as_ref()
    }

    /// Whether it is `[a, b]`, or `(a, b)`, which means the same.
    pub fn is_list(&self) -> bool {
        match &self.form {
            LooseForm::Group(b'(', items) if self.word.is_empty() => {
                !items.is_empty() && items.iter().all(|item| item.key.is_none())
            }
            form => matches!(form, LooseForm::Group(b'[', _)),
        }
    }
}

impl LooseItem {
    pub fn range(&self) -> Range<usize> {
        let parts = || self.key.iter().chain(&self.value);
        let start = parts().next().map_or(0, |part| part.range.start);
        start..parts().last().map_or(0, |part| part.range.end)
    }
}

impl Quoted {
    /// Where some bytes of the content stand in the file.
    pub fn place(&self, range: Range<usize>) -> Range<usize> {
        let place = |at| {
            let passed = self.escapes.partition_point(|(after, _)| *after <= at);
            let last = self.escapes[..passed].last();
            let (after, written) = last.copied().unwrap_or((0, self.start));
            written + at - after
        };
        place(range.start)..place(range.end)
    }

    fn read(token: &str, at: usize) -> Self {
        let (opening, body) = token.split_once('"').unwrap_or_default();
        let mut quoted = Self {
            start: at + opening.len() + 1,
            ..Self::default()
        };
        if let Some(hashes) = opening.strip_prefix('r') {
            let closed = body.strip_suffix(&format!("\"{hashes}"));
            quoted.content = closed.unwrap_or(body).into();
            return quoted;
        }
        let mut rest = body;
        while let Some(c) = rest.chars().next().filter(|c| *c != '"') {
            let escape = escape(rest);
            let (c, length) = escape.unwrap_or((c, c.len_utf8()));
            quoted.content.push(c);
            rest = &rest[length..];
            if escape.is_some() {
                let written = at + token.len() - rest.len();
                quoted.escapes.push((quoted.content.len(), written));
            }
        }
        quoted
    }
}

/// The character and the length of the escape that `text` starts with.
fn escape(text: &str) -> Option<(char, usize)> {
    let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    Some(match text.strip_prefix('\\')?.chars().next()? {
        'n' => ('\n', 2),
        'r' => ('\r', 2),
        't' => ('\t', 2),
        '0' => ('\0', 2),
        c @ ('\\' | '"' | '\'') => (c, 2),
        'x' => (code(text.get(2..4)?)?, 4),
        'u' => {
            let digits = text.strip_prefix("\\u{")?.split_once('}')?.0;
            (code(digits)?, digits.len() + 4)
        }
        _ => return None,
    })
}

/// The first value in `text`.
pub fn parse(text: &str) -> Option<LooseTree> {
    let mut tokens: Vec<_> = Tokens::new(text, 0).collect();
    let spans_lines = |token: &Range<usize>| text[token.clone()].contains('\n');
    // In a broken file, text that runs over lines is far more likely to lack its quote.
    if tokens.iter().any(spans_lines) && check_syntax(Path::new(""), text).is_err() {
        tokens = tokens_within_lines(text);
    }
    let sign = |token: &Range<usize>| text.as_bytes()[token.start];
    let count = |signs: &[u8]| (tokens.iter().map(sign).filter(|s| signs.contains(s))).count();
    let mut parser = LooseTreeParser {
        text,
        lacks_closers: count(b"([{") > count(b")]}"),
        tokens: &tokens,
        end: 0,
        indent: 0,
        open: Vec::new(),
    };
    while parser.peek() == "#!" {
        parser.advance();
        parser.value();
    }
    parser.value()
}

fn tokens_within_lines(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(token) = Tokens::new(text, at).next() {
        at = (text[token.clone()].find('\n')).map_or(token.end, |end| token.start + end);
        tokens.push(token.start..at);
    }
    tokens
}

struct LooseTreeParser<'a> {
    text: &'a str,
    /// Those that are still to come.
    tokens: &'a [Range<usize>],
    /// The end of the last token that was taken.
    end: usize,
    /// The indent of its line.
    indent: usize,
    /// The closers of the open brackets, the innermost last.
    open: Vec<&'static str>,
    /// Then indentation tells where a bracket should have been closed.
    lacks_closers: bool,
}

impl<'a> LooseTreeParser<'a> {
    fn peek(&self) -> &'a str {
        (self.tokens.first()).map_or("", |token| &self.text[token.clone()])
    }

    fn advance(&mut self) -> Range<usize> {
        if self.starts_line() {
            self.indent = self.next_indent();
        }
        let token = self.tokens.split_off_first().cloned();
        let token = token.unwrap_or(self.end..self.end);
        self.end = token.end;
        token
    }

    fn value(&mut self) -> Option<LooseTree> {
        let token = self.peek();
        if matches!(token, "" | "," | ":" | ")" | "]" | "}") {
            return None;
        }
        let range = self.advance();
        let mut word = range.start..range.start;
        let mut form = match token {
            "(" | "[" | "{" if self.open.len() < DEPTH => self.group(range.start),
            _ if token.contains('"') && !token.starts_with('\'') => {
                LooseForm::Quoted(Quoted::read(token, range.start))
            }
            _ => {
                word = range.clone();
                if self.peek() == "(" && self.open.len() < DEPTH {
                    let bracket = self.advance();
                    self.group(bracket.start)
                } else {
                    LooseForm::Word
                }
            }
        };
        if let ("Some", LooseForm::Group(_, items)) = (token, &mut form)
            && let [LooseItem { key: None, value }] = &mut items[..]
        {
            return value.take();
        }
        let range = range.start..self.end;
        Some(LooseTree { range, word, form })
    }

    /// Reads on from the bracket at `start`.
    fn group(&mut self, start: usize) -> LooseForm {
        let bracket = self.text.as_bytes()[start];
        let closer = match bracket {
            b'(' => ")",
            b'[' => "]",
            _ => "}",
        };
        let indent = self.lacks_closers.then_some(self.indent);
        self.open.push(closer);
        let mut items = Vec::new();
        while !indent.is_some_and(|indent| self.has_left(indent)) {
            let next = self.peek();
            if next == closer {
                self.advance();
                break;
            } else if next.is_empty() || self.open.contains(&next) {
                break;
            }
            let Some(first) = self.value() else {
                self.advance();
                continue;
            };
            let (key, value) = if self.peek() == ":" {
                self.advance();
                let is_key = |colon: &Range<usize>| &self.text[colon.clone()] == ":";
                let is_missing = self.tokens.get(1).is_some_and(is_key) && self.starts_line();
                (Some(first), (!is_missing).then(|| self.value()).flatten())
            } else {
                (None, Some(first))
            };
            items.push(LooseItem { key, value });
        }
        self.open.pop();
        LooseForm::Group(bracket, items)
    }

    fn starts_line(&self) -> bool {
        (self.tokens.first()).is_some_and(|next| self.text[self.end..next.start].contains('\n'))
    }

    /// Whether the next token starts a line outside the brackets opened on a line with `indent`.
    fn has_left(&self, indent: usize) -> bool {
        self.starts_line() && {
            let own = self.next_indent();
            own < indent || own == indent && indent > 0 && !matches!(self.peek(), ")" | "]" | "}")
        }
    }

    fn next_indent(&self) -> usize {
        let line = self.text[..self.tokens[0].start]
            .rsplit('\n')
            .next()
            .unwrap_or_default();
        line.len() - line.trim_start().len()
    }
}
