//! The expressions of any template, however unfinished. Only their names and their shape are kept.

use std::ops::Range;

use fascia_doc::limits;

/// The operators, from the loosest to the tightest, as far as their order matters to names.
const LEVELS: [&[&str]; 4] = [
    &["||", "&&"],
    &["==", "!="],
    &["<=", ">=", "<", ">"],
    &["+", "-", "*", "/", "%"],
];

/// A piece of a template. Every range is within the template's text.
pub enum Part {
    Plain(Range<usize>),
    Field(Expr),
}

pub enum Expr {
    /// A number, a condition, or something that is missing.
    Other,
    Name(Range<usize>),
    /// What stands between two quotes.
    Text(Range<usize>),
    Path(Box<Expr>, Vec<Step>),
    Call(Range<usize>, Vec<Expr>),
    Rule(Range<usize>, Box<Expr>),
    List(Vec<Expr>),
    /// Operands with the operators between them. A `!` or a `-` before a value has one operand.
    Operation(Vec<Expr>, Vec<&'static str>),
}

pub enum Step {
    Field(Range<usize>),
    Index(Expr),
}

pub fn template(text: &str) -> Vec<Part> {
    let mut parser = Parser::new(text, 0);
    let (mut parts, mut plain) = (Vec::new(), 0);
    while let Some(brace) = parser.rest().find('{') {
        let start = parser.at + brace;
        parser.at = start + 1;
        if parser.rest().starts_with('{') {
            parser.at += 1;
            continue;
        }
        parts.extend((plain < start).then_some(Part::Plain(plain..start)));
        let mut found = parser.sequence(":}");
        parts.push(Part::Field(match found.len() {
            1 => found.remove(0),
            _ => Expr::List(found),
        }));
        parser.at = (parser.rest().find('}')).map_or(text.len(), |end| parser.at + end + 1);
        plain = parser.at;
    }
    parts.extend((plain < text.len()).then_some(Part::Plain(plain..text.len())));
    parts
}

/// Some bytes of `text`, read as if they stood in braces.
pub fn bare(text: &str, range: Range<usize>) -> Expr {
    Parser::new(&text[..range.end], range.start).expression(0)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, depth: 0 }
    }

    /// Expressions up to one of the `ends`. It passes over commas and anything that is out of place.
    fn sequence(&mut self, ends: &str) -> Vec<Expr> {
        let mut found = Vec::new();
        while let Some(next) = self.peek().filter(|next| !ends.contains(*next)) {
            let start = self.at;
            let expr = self.expression(0);
            if self.at == start {
                self.at += next.len_utf8();
            } else {
                found.push(expr);
            }
        }
        found
    }

    fn enclosed(&mut self, closer: &str) -> Vec<Expr> {
        if self.depth > limits::EXPRESSION_DEPTH {
            self.at = self.text.len();
        }
        self.depth += 1;
        let found = self.sequence(")]}");
        self.depth -= 1;
        self.take(closer);
        found
    }

    fn expression(&mut self, level: usize) -> Expr {
        let Some(signs) = LEVELS.get(level) else {
            return self.operand();
        };
        let (mut operands, mut operators) = (vec![self.expression(level + 1)], Vec::new());
        while let Some(sign) = signs.iter().find(|sign| self.take(sign)) {
            operators.push(*sign);
            operands.push(self.expression(level + 1));
        }
        if operators.is_empty() {
            operands.remove(0)
        } else {
            Expr::Operation(operands, operators)
        }
    }

    fn operand(&mut self) -> Expr {
        let mut signs = Vec::new();
        while let Some(sign) = ["!", "-"].into_iter().find(|sign| self.take(sign)) {
            signs.push(sign);
        }
        let mut expr = self.atom();
        let mut steps = Vec::new();
        loop {
            if self.take(".") {
                steps.push(Step::Field(self.word()));
            } else if self.take("[") {
                steps.extend(self.enclosed("]").into_iter().map(Step::Index));
            } else {
                break;
            }
        }
        if !steps.is_empty() {
            expr = Expr::Path(expr.into(), steps);
        }
        if signs.is_empty() {
            expr
        } else {
            Expr::Operation(vec![expr], signs)
        }
    }

    fn atom(&mut self) -> Expr {
        if self.take("(") {
            let mut inner = self.enclosed(")");
            return match inner.len() {
                1 => inner.remove(0),
                _ => Expr::List(inner),
            };
        } else if self.take("[") {
            return Expr::List(self.enclosed("]"));
        }
        match self.peek() {
            Some(quote @ ('\'' | '"')) => self.string(quote),
            Some('0'..='9' | '.') => {
                let is_figure = |c: char| c.is_alphanumeric() || matches!(c, '.' | '_');
                self.at = self.text.len() - self.rest().trim_start_matches(is_figure).len();
                Expr::Other
            }
            _ => self.named(),
        }
    }

    fn named(&mut self) -> Expr {
        let name = self.word();
        if matches!(&self.text[name.clone()], "" | "true" | "false" | "null") {
            Expr::Other
        } else if self.take("(") {
            Expr::Call(name, self.enclosed(")"))
        } else if self.depth <= limits::EXPRESSION_DEPTH && self.take("=>") {
            self.depth += 1;
            let body = self.expression(0);
            self.depth -= 1;
            Expr::Rule(name, body.into())
        } else {
            Expr::Name(name)
        }
    }

    fn string(&mut self, quote: char) -> Expr {
        self.at += 1;
        let start = self.at;
        let mut is_escaped = false;
        let end = self.rest().find(|c| {
            let ends = c == quote && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            ends
        });
        self.at = end.map_or(self.text.len(), |end| start + end + 1);
        Expr::Text(start..end.map_or(self.at, |end| start + end))
    }

    fn word(&mut self) -> Range<usize> {
        let start = self.at;
        let rest = (self.rest()).trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        self.at = self.text.len() - rest.len();
        start..self.at
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character after any white space, which it passes over.
    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn take(&mut self, sign: &str) -> bool {
        self.peek();
        let is_there = self.rest().starts_with(sign);
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }
}
