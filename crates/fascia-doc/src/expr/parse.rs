//! From a template's text to its expression.
//!
//! A recursive descent, with precedence climbing for the operators. An unknown name is noted and parsing
//! goes on; an error of syntax ends it.

use core::ops::Range;

use fascia_portable::prelude::*;

use super::format::Format;
use super::operator::{OPERATORS, Operator};
use super::{Builtin, Expr, Op};
use crate::value::split_name;
use crate::{Value, ValueError, limits, suggest};

/// An error, and the bytes of the template that it is about.
#[derive(Debug)]
pub(crate) struct ParseError {
    pub(crate) range: Range<usize>,
    pub(crate) error: ValueError,
}

/// Says what a name stands for.
type Resolve<'a> = &'a mut dyn FnMut(&str) -> Result<Expr, ValueError>;
type Parsed<T = Expr> = Result<T, Box<ParseError>>;

/// Reads a template. On failure there is at least one fault.
pub(crate) fn parse(text: &str, resolve: Resolve<'_>) -> Result<Expr, Vec<ParseError>> {
    let mut parser = TemplateParser {
        text,
        at: 0,
        depth: 0,
        is_guarded: false,
        resolve,
        items: Vec::new(),
        faults: Vec::new(),
    };
    match parser.template() {
        Ok(expr) if parser.faults.is_empty() => return Ok(expr),
        Ok(_) => {}
        Err(fault) => parser.faults.push(*fault),
    }
    Err(parser.faults)
}

/// Whether an expression can use `text` as a name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && split_name(text).1.is_empty()
        && constant(text).is_none()
}

fn constant(word: &str) -> Option<Value> {
    match word {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        "null" => Some(Value::Null),
        _ => None,
    }
}

struct TemplateParser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    /// Inside something that may never be evaluated, where a constant that fails is no error yet.
    is_guarded: bool,
    resolve: Resolve<'a>,
    /// The names that the rules round this place give their items.
    items: Vec<&'a str>,
    /// The faults that parsing can go on after.
    faults: Vec<ParseError>,
}

impl<'a> TemplateParser<'a> {
    fn template(&mut self) -> Parsed {
        let mut parts = Vec::new();
        let mut plain = String::new();
        while let Some(c) = self.rest().chars().next() {
            let start = self.at;
            self.at += c.len_utf8();
            if !matches!(c, '{' | '}') {
                plain.push(c);
            } else if self.rest().starts_with(c) {
                plain.push(c);
                self.at += 1;
            } else if c == '}' {
                return Err(self.fault(
                    start,
                    "this `}` closes nothing",
                    "write `}}` for a brace in text",
                ));
            } else {
                let (expr, format) = self.field(start)?;
                if format.is_none() && start == 0 && self.rest().is_empty() {
                    return Ok(expr);
                }
                if !plain.is_empty() {
                    parts.push(Expr::literal(core::mem::take(&mut plain)));
                }
                parts.push(match format {
                    Some(format) => self.build(start, Op::Format(format), vec![expr])?,
                    None => expr,
                });
            }
        }
        if parts.is_empty() {
            return Ok(Expr::literal(plain));
        }
        if !plain.is_empty() {
            parts.push(Expr::literal(plain));
        }
        match parts.as_slice() {
            [only] => Ok(only.clone()),
            _ => self.build(0, Op::Join, parts),
        }
    }

    /// What follows the `{` at `open`, up to and including its `}`.
    fn field(&mut self, open: usize) -> Parsed<(Expr, Option<Format>)> {
        if !self.rest().contains('}') {
            return Err(self.fault(
                open,
                "this `{` is never closed",
                "add `}`, or write `{{` for a brace in text",
            ));
        }
        let expr = self.expression(0)?;
        let mut format = None;
        if self.take(":") {
            let start = self.at;
            let spec = self.rest().split('}').next().unwrap_or_default();
            self.at += spec.len();
            format = Some(Format::parse(spec).map_err(|error| ParseError {
                range: start..self.at,
                error,
            })?);
        }
        self.expect("}")?;
        Ok((expr, format))
    }

    /// An expression whose operators bind more tightly than `floor`.
    fn expression(&mut self, floor: u8) -> Parsed {
        self.skip_space();
        let start = self.at;
        let mut left = self.operand()?;
        loop {
            self.skip_space();
            match OPERATORS.iter().find(|row| self.rest().starts_with(row.0)) {
                Some(&(sign, operator, binding)) if binding > floor => {
                    self.at += sign.len();
                    let guards = matches!(operator, Operator::And | Operator::Or);
                    let right = self.guarded(guards, |parser| {
                        parser.nested(|parser| parser.expression(binding))
                    })?;
                    left = self.build(start, Op::Binary(operator), vec![left, right])?;
                }
                _ => return Ok(left),
            }
        }
    }

    fn operand(&mut self) -> Parsed {
        self.skip_space();
        let start = self.at;
        for (sign, op) in [("!", Op::Not), ("-", Op::Negate)] {
            if self.take(sign) {
                let operand = self.nested(Self::operand)?;
                return self.build(start, op, vec![operand]);
            }
        }
        let mut expr = self.atom()?;
        while let Some(key) = self.key()? {
            expr = self.build(start, Op::Index, vec![expr, key])?;
        }
        Ok(expr)
    }

    /// A `.field` or an `[index]`, if one follows.
    fn key(&mut self) -> Parsed<Option<Expr>> {
        if self.take("[") {
            return self.enclosed("]").map(Some);
        }
        if !self.take(".") {
            return Ok(None);
        }
        let start = self.at;
        match self.word() {
            "" => Err(self.unexpected("a field's name")),
            name if self.rest().starts_with('(') => Err(self.fault(
                start,
                "values have no methods",
                &format!("write `{name}(value)`"),
            )),
            name => Ok(Some(Expr::literal(name))),
        }
    }

    fn atom(&mut self) -> Parsed {
        let start = self.at;
        if self.take("(") {
            return self.enclosed(")");
        }
        if self.take("[") {
            let items = self.list("]", None)?;
            return self.build(start, Op::List, items);
        }
        match self.rest().as_bytes() {
            [quote @ (b'\'' | b'"'), ..] => self.string(char::from(*quote)),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            _ => self.named(),
        }
    }

    fn named(&mut self) -> Parsed {
        let start = self.at;
        let name = self.word();
        let range = start..self.at;
        let found = if name.is_empty() {
            return Err(self.unexpected("a value"));
        } else if let Some(value) = constant(name) {
            Ok(Expr::literal(value))
        } else if self.take("(") {
            let args = {
                let rule_at = Builtin::takes_rule(name).then_some(1);
                self.guarded(matches!(name, "if" | "default"), |parser| {
                    parser.list(")", rule_at)
                })?
            };
            match Builtin::find(name, args.len()) {
                Ok(function) => return self.build(start, Op::Call(function), args),
                Err(error)
                    if (start..self.at).any(|at| suggest::is_decimal_comma(self.text, at)) =>
                {
                    let help = error.help.clone().unwrap_or_default();
                    Err(error.with_help(format!("{help}; {}", suggest::DECIMAL_COMMA)))
                }
                Err(error) => Err(error),
            }
        } else if self.items.contains(&name) {
            Expr::new(Op::Item(name.into()), Vec::new())
        } else {
            (self.resolve)(name)
        };
        match found {
            Ok(expr) => Ok(expr),
            Err(error) if self.faults.len() >= 10 => Err(Box::new(ParseError { range, error })),
            Err(error) => {
                self.faults.push(ParseError { range, error });
                Ok(Expr::name(name))
            }
        }
    }

    fn enclosed(&mut self, close: &str) -> Parsed {
        let inner = self.nested(|parser| parser.expression(0))?;
        self.expect(close).map(|()| inner)
    }

    /// `name => body`.
    fn rule(&mut self) -> Parsed {
        self.skip_space();
        let start = self.at;
        let name = self.word();
        if !is_name(name) || !self.take("=>") {
            let help = "name the item, as in `filter(alarms, alarm => alarm.active)`";
            return Err(self.fault(start, "expected a rule for each item", help));
        }
        self.items.push(name);
        let body = self.expression(0);
        self.items.pop();
        self.build(start, Op::Rule(name.into()), vec![body?])
    }

    /// Expressions up to `close`, of which the one at `rule_at` is a rule.
    fn list(&mut self, close: &str, rule_at: Option<usize>) -> Parsed<Vec<Expr>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(match rule_at == Some(items.len()) {
                true => self.nested(Self::rule)?,
                false => self.nested(|parser| parser.expression(0))?,
            });
            if !self.take(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }

    fn string(&mut self, quote: char) -> Parsed {
        let start = self.at;
        let mut text = String::new();
        let mut characters = self.rest().char_indices().skip(1);
        while let Some((at, c)) = characters.next() {
            match c {
                '\\' => text.extend(
                    characters
                        .next()
                        .map(|(_, c)| if c == 'n' { '\n' } else { c }),
                ),
                _ if c == quote => {
                    self.at += at + 1;
                    return Ok(Expr::literal(text));
                }
                _ => text.push(c),
            }
        }
        self.at += 1;
        if text.contains(suggest::is_curly_quote) {
            return Err(self.fault(
                start,
                "this text ends in a curly quote",
                "use the straight quote `'`",
            ));
        }
        Err(self.fault(
            start,
            "this text is never closed",
            &format!("add `{quote}` at its end"),
        ))
    }

    fn number(&mut self) -> Parsed {
        let start = self.at;
        self.word();
        if matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) {
            self.at += 1;
            self.word();
        }
        let is_hex = self.text[start..].starts_with("0x");
        if !is_hex
            && self.text[..self.at].ends_with(['e', 'E'])
            && self.rest().starts_with(['+', '-'])
        {
            self.at += 1;
            self.word();
        }
        let digits = self.text[start..self.at].replace('_', "");
        let whole = if is_hex {
            i64::from_str_radix(&digits[2..], 16)
        } else {
            digits.parse()
        };
        match (whole, digits.parse::<f64>()) {
            (Ok(whole), _) => Ok(Expr::literal(whole)),
            (_, Ok(real)) => Ok(Expr::literal(real)),
            _ => Err(self.fault(
                start,
                "this is not a number",
                "put a unit outside the braces, as in `{5} mm`",
            )),
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == limits::EXPRESSION_DEPTH {
            return Err(Box::new(ParseError {
                range: self.at..self.at,
                error: Expr::too_deep(),
            }));
        }
        self.depth += 1;
        let expr = parse(self);
        self.depth -= 1;
        expr
    }

    fn guarded<T>(&mut self, guards: bool, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.is_guarded;
        self.is_guarded |= guards;
        let parsed = parse(self);
        self.is_guarded = outer;
        parsed
    }

    fn build(&self, start: usize, op: Op, args: Vec<Expr>) -> Parsed {
        let built = match Expr::new(op.clone(), args.clone()) {
            Err(_) if self.is_guarded => Expr::deferred(op, args),
            built => built,
        };
        built.map_err(|error| {
            Box::new(ParseError {
                range: start..self.at,
                error,
            })
        })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn word(&mut self) -> &'a str {
        let word = split_name(self.rest()).0;
        self.at += word.len();
        word
    }

    fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    fn take(&mut self, sign: &str) -> bool {
        let rest = self.rest().trim_start().strip_prefix(sign);
        rest.map(|rest| self.at = self.text.len() - rest.len())
            .is_some()
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{sign}`")))
        }
    }

    fn unexpected(&mut self, wanted: &str) -> Box<ParseError> {
        self.skip_space();
        let start = self.at;
        let next = self.rest().chars().next();
        if self.word().is_empty() {
            self.at += next.map_or(0, char::len_utf8);
        }
        let found = suggest::shorten(&self.text[start..self.at]);
        let help = match found.as_str() {
            "" => {
                return self.fault(
                    start,
                    &format!("expected {wanted}, but the text ends"),
                    "finish the expression",
                );
            }
            _ if next.is_some_and(suggest::is_curly_quote) => {
                return self.fault(
                    start,
                    &format!("`{found}` is a curly quote"),
                    "use the straight quote `'`",
                );
            }
            "," if suggest::is_decimal_comma(self.text, start) => {
                return self.fault(
                    start,
                    "this number has a decimal comma",
                    suggest::DECIMAL_COMMA,
                );
            }
            "=" => "compare with `==`",
            "and" | "&" => "write `&&`",
            "or" | "|" => "write `||`",
            "?" => "write `if(condition, then, else)`",
            "{" => "names need no braces inside an expression",
            _ => {
                "braces hold an expression, such as `{count + 1}`; write `{{` and `}}` for braces in text"
            }
        };
        self.fault(start, &format!("expected {wanted}, found `{found}`"), help)
    }

    fn fault(&self, start: usize, message: &str, help: &str) -> Box<ParseError> {
        Box::new(ParseError {
            range: start..self.at,
            error: ValueError::new(message).with_help(help),
        })
    }
}
