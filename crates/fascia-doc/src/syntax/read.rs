//! From RON text to its syntax tree.
//!
//! The `ron` crate judges the grammar and reads the literals. Serde cannot say where a value was,
//! nor hand over a name that it does not expect, so a walk over the accepted text adds those.

use std::borrow::Cow;
use std::ops::Range;
use std::thread;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::token::Tokens;
use super::{Call, Syntax, SyntaxEntry, SyntaxKind, explain};
use crate::load::too_deep;
use crate::span::SourceFile;
use crate::{Diagnostic, Prop, Value, limits};

/// A node takes two brackets, and its properties a few more.
const BRACKET_DEPTH: usize = 2 * limits::NODE_DEPTH + 16;
/// The depth of brackets that RON can read on any stack.
const SHALLOW: usize = 48;
const TOKENS: usize = 4_000_000;

type Read<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn read(source: &SourceFile) -> Result<Syntax, Diagnostic> {
    let (text, deepest) = prepare(source)?;
    let check = || check_grammar(source, &text);
    let start = if deepest > SHALLOW {
        on_large_stack(check)
    } else {
        check()
    }?;
    let tokens = Tokens::new(&text, start);
    SyntaxReader {
        source,
        text: &text,
        tokens,
        depth: 0,
    }
    .value()
    .map_err(|error| *error)
}

/// Has RON accept `text`, and returns where its value starts.
fn check_grammar(source: &SourceFile, text: &str) -> Result<usize, Diagnostic> {
    let options = ron::Options::default().without_recursion_limit();
    let mut ron = ron::Deserializer::from_str_with_options(text, &options).map_err(|error| {
        let lines = text.split_inclusive('\n').take(error.span.end.line - 1);
        explain::explain(source, lines.map(str::len).sum(), &error.code)
    })?;
    let start = text.len() - ron.remainder().len();
    match IgnoredAny::deserialize(&mut ron).and_then(|_| ron.end()) {
        Ok(()) => Ok(start),
        Err(error) => Err(explain::explain(
            source,
            text.len() - ron.remainder().len(),
            &error,
        )),
    }
}

/// Without optimisation RON takes some 6 kB of stack for each bracket, and a thread may have 1 MB.
fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new()
            .stack_size(8 << 20)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// Refuses text that would take too much stack or memory, and turns the backslashes of a Windows
/// path, which RON would take for faulty escapes, into slashes. No byte moves. Also gives the
/// greatest depth of brackets.
fn prepare(source: &SourceFile) -> Result<(Cow<'_, str>, usize), Diagnostic> {
    let mut text = Cow::Borrowed(source.text());
    let (mut depth, mut deepest) = (0_usize, 0);
    for (count, range) in Tokens::new(source.text(), 0).enumerate() {
        let token = &source.text()[range.clone()];
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ if token.contains('\\')
                && is_quoted_path(token)
                && ron::from_str::<String>(token).is_err() =>
            {
                text.to_mut()
                    .replace_range(range.clone(), &token.replace('\\', "/"));
            }
            _ => {}
        }
        deepest = deepest.max(depth);
        if depth > BRACKET_DEPTH {
            return Err(too_deep(&source.span(range)));
        }
        if count == TOKENS {
            return Err(Diagnostic::error(
                &source.span(range),
                format!("the file has more than {TOKENS} words and signs"),
            )
            .with_help("set large data from the program, and keep only defaults here"));
        }
    }
    Ok((text, deepest))
}

fn is_quoted_path(token: &str) -> bool {
    const EXTENSIONS: &[&str] = &[
        "ron", "png", "jpg", "jpeg", "bmp", "gif", "webp", "svg", "ttf", "otf", "ttc", "otc",
        "otb", "bdf", "woff", "woff2",
    ];
    let extension = token
        .strip_suffix('"')
        .and_then(|path| path.rsplit_once('.'));
    extension.is_some_and(|(_, found)| {
        EXTENSIONS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(found))
    })
}

struct SyntaxReader<'a> {
    source: &'a SourceFile,
    text: &'a str,
    tokens: Tokens<'a>,
    depth: usize,
}

/// What stands between two brackets.
#[derive(Default)]
struct Inside {
    items: Vec<Syntax>,
    entries: Vec<SyntaxEntry>,
}

impl SyntaxReader<'_> {
    fn value(&mut self) -> Read<Syntax> {
        let range = self.next();
        let token = &self.text[range.clone()];
        let form = match token {
            "[" => SyntaxKind::List(self.inside(&range)?.items),
            "{" => SyntaxKind::Map(self.inside(&range)?.entries),
            "(" => match self.inside(&range)? {
                Inside { items, .. } if !items.is_empty() => SyntaxKind::List(items),
                inside => call("", inside),
            },
            _ if is_word(token) => {
                let mut inside = Inside::default();
                if self.tokens.peek() == "(" {
                    self.next();
                    inside = self.inside(&range)?;
                }
                match inside.items.len() {
                    1 if token == "Some" => return Ok(inside.items.remove(0)),
                    _ => call(token, inside),
                }
            }
            _ => self.literal(&range)?,
        };
        Ok(Syntax {
            form,
            span: self.source.span(range),
        })
    }

    /// Reads up to and including the bracket that closes the one at `open`.
    fn inside(&mut self, open: &Range<usize>) -> Read<Inside> {
        if self.depth > BRACKET_DEPTH {
            return Err(too_deep(&self.source.span(open.clone())).into());
        }
        self.depth += 1;
        let mut inside = Inside::default();
        while !matches!(self.tokens.peek(), ")" | "]" | "}" | "") {
            let first = self.value()?;
            if self.tokens.peek() == ":" {
                self.next();
                inside.entries.push(entry(first, self.value()?)?);
            } else {
                inside.items.push(first);
            }
            if self.tokens.peek() == "," {
                self.next();
            }
        }
        self.next();
        self.depth -= 1;
        inside.items.shrink_to_fit();
        inside.entries.shrink_to_fit();
        Ok(inside)
    }

    fn literal(&self, range: &Range<usize>) -> Read<SyntaxKind> {
        let token = &self.text[range.clone()];
        // Most literals are strings without an escape, which are not worth a parser of their own.
        let plain = token
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        if let Some(text) = plain.filter(|text| !text.contains('\\')) {
            return Ok(SyntaxKind::Value(text.into()));
        }
        match ron::from_str(token) {
            Ok(Value::Map(_)) | Err(_) => Err(Diagnostic::error(
                &self.source.span(range.clone()),
                "this is not a value that Fascia reads",
            )
            .with_help("write a number, text in quotes, `true`, `false`, a list or a map")
            .into()),
            Ok(value) => Ok(SyntaxKind::Value(value)),
        }
    }

    fn next(&mut self) -> Range<usize> {
        self.tokens
            .next()
            .unwrap_or(self.text.len()..self.text.len())
    }
}

fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !token.contains('"')
        && !matches!(token, "true" | "false" | "None" | "inf" | "NaN")
}

fn call(name: &str, inside: Inside) -> SyntaxKind {
    let name = name.trim_start_matches("r#");
    let name =
        Prop::from_name(name).map_or_else(|| name.to_owned().into(), |prop| prop.name().into());
    SyntaxKind::Call(Box::new(Call {
        name,
        args: inside.items,
        fields: inside.entries,
    }))
}

fn entry(key: Syntax, value: Syntax) -> Read<SyntaxEntry> {
    let text = match key.form {
        SyntaxKind::Call(call) if call.is_word() => call.name,
        SyntaxKind::Value(ref key) if *key != Value::Null => key.to_string().into(),
        _ => return Err(key.is_not("a name in quotes").into()),
    };
    Ok(SyntaxEntry {
        key: text,
        span: key.span,
        value,
    })
}
