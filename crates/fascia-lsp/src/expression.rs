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
pub enum TemplatePart {
    Plain(Range<usize>),
    Field(LooseExpr),
}

pub enum LooseExpr {
    /// A number, a condition, or something that is missing.
    Other,
    Name(Range<usize>),
    /// What stands between two quotes.
    Text(Range<usize>),
    Path(Box<LooseExpr>, Vec<PathStep>),
    Call(Range<usize>, Vec<LooseExpr>),
    Rule(Range<usize>, Box<LooseExpr>),
    List(Vec<LooseExpr>),
    /// Operands with the operators between them. A `!` or a `-` before a value has one operand.
    Operation(Vec<LooseExpr>, Vec<&'static str>),
}

pub enum PathStep {
    Field(Range<usize>),
    Index(LooseExpr),
}

pub fn template(text: &str) -> Vec<TemplatePart> {
    let mut parser = LooseExprParser::new(text, 0);
    let (mut parts, mut plain) = (Vec::new(), 0);
    while let Some(brace) = parser.rest().find('{') {
        let start = parser.at + brace;
        parser.at = start + 1;
        if parser.rest().starts_with('{') {
            parser.at += 1;
            continue;
        }
        parts.extend((plain < start).then_some(TemplatePart::Plain(plain..start)));
        let mut found = parser.sequence(":}");
        parts.push(TemplatePart::Field(match found.len() {
            1 => found.remove(0),
            _ => LooseExpr::List(found),
        }));
        parser.at = (parser.rest().find('}')).map_or(text.len(), |end| parser.at + end + 1);
        plain = parser.at;
    }
    parts.extend((plain < text.len()).then_some(TemplatePart::Plain(plain..text.len())));
    parts
}

/// Some bytes of `text`, read as if they stood in braces.
pub fn bare(text: &str, range: Range<usize>) -> LooseExpr {
    LooseExprParser::new(&text[..range.end], range.start).expression(0)
}

struct LooseExprParser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> LooseExprParser<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, depth: 0 }
    }

    /// Expressions up to one of the `ends`. It passes over commas and anything that is out of place.
    fn sequence(&mut self, ends: &str) -> Vec<LooseExpr> {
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

    fn enclosed(&mut self, closer: &str) -> Vec<LooseExpr> {
        if self.depth > limits::EXPRESSION_DEPTH {
            self.at = self.text.len();
        }
        self.depth += 1;
        let found = self.sequence(")]}");
        self.depth -= 1;
        self.take(closer);
        found
    }

    fn expression(&mut self, level: usize) -> LooseExpr {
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
            LooseExpr::Operation(operands, operators)
        }
    }

    fn operand(&mut self) -> LooseExpr {
        let mut signs = Vec::new();
        while let Some(sign) = ["!", "-"].into_iter().find(|sign| self.take(sign)) {
            signs.push(sign);
        }
        let mut expr = self.atom();
        let mut steps = Vec::new();
        loop {
            if self.take(".") {
                steps.push(PathStep::Field(self.word()));
            } else if self.take("[") {
                steps.extend(self.enclosed("]").into_iter().map(PathStep::Index));
            } else {
                break;
            }
        }
        if !steps.is_empty() {
            expr = LooseExpr::Path(expr.into(), steps);
        }
        if signs.is_empty() {
            expr
        } else {
            LooseExpr::Operation(vec![expr], signs)
        }
    }

    fn atom(&mut self) -> LooseExpr {
        if self.take("(") {
            let mut inner = self.enclosed(")");
            return match inner.len() {
                1 => inner.remove(0),
                _ => LooseExpr::List(inner),
            };
        } else if self.take("[") {
            return LooseExpr::List(self.enclosed("]"));
        }
        match self.peek() {
            Some(quote @ ('\'' | '"')) => self.string(quote),
            Some('0'..='9' | '.') => {
                let is_figure = |c: char| c.is_alphanumeric() || matches!(c, '.' | '_');
                self.at = self.text.len() - self.rest().trim_start_matches(is_figure).len();
                LooseExpr::Other
            }
            _ => self.named(),
        }
    }

    fn named(&mut self) -> LooseExpr {
        let name = self.word();
        if matches!(&self.text[name.clone()], "" | "true" | "false" | "null") {
            LooseExpr::Other
        } else if self.take("(") {
            LooseExpr::Call(name, self.enclosed(")"))
        } else if self.depth <= limits::EXPRESSION_DEPTH && self.take("=>") {
            self.depth += 1;
            let body = self.expression(0);
            self.depth -= 1;
            LooseExpr::Rule(name, body.into())
        } else {
            LooseExpr::Name(name)
        }
    }

    fn string(&mut self, quote: char) -> LooseExpr {
        self.at += 1;
        let start = self.at;
        let mut is_escaped = false;
        let end = self.rest().find(|c| {
            let ends = c == quote && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            ends
        });
        self.at = end.map_or(self.text.len(), |end| start + end + 1);
        LooseExpr::Text(start..end.map_or(self.at, |end| start + end))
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
