//! The names that stand in quotes: as plain text, as places, and within expressions.

use std::ops::Range;

use fascia_doc::{Type, tooling};

use super::walk::{Indexer, LocalSymbol};
use super::{Computed, Expected, LanguageTerm, Symbol, TextSource};
use crate::expression::{self, LooseExpr, PathStep, TemplatePart};
use crate::grammar::{NameKind, Production};
use crate::tree::Quoted;

const ANY: Production = Production::Value(Type::Any);
const TEXT: Production = Production::Value(Type::Text);
const PLACE: Production = Production::Value(Type::Place);
/// The functions whose items are those of their first argument.
const SELECTIONS: [&str; 5] = ["filter", "sort", "reverse", "slice", "default"];

impl Indexer<'_> {
    pub fn quoted(&mut self, quoted: &Quoted, shape: Production) {
        let text = &quoted.content;
        let has_braces =
            matches!(shape, Production::Value(_) | Production::Computed(_)) && text.contains('{');
        if !has_braces {
            return self.literal(quoted, 0..text.len(), shape, true);
        }
        let parts = expression::template(text);
        if let [TemplatePart::Field(only)] = &parts[..] {
            return self.expression(quoted, only, shape);
        }
        if shape == Production::Value(Type::Class) {
            return self.classes(quoted, &parts);
        }
        let plain = |part: Option<&TemplatePart>| match part {
            Some(TemplatePart::Plain(range)) => &text[range.clone()],
            _ => "",
        };
        let (start, end) = (plain(parts.first()), plain(parts.last()));
        match start.find(['.', '[']).filter(|_| shape == PLACE) {
            Some(name) => self.literal(quoted, 0..name, shape, false),
            None => self.computed(quoted, shape, TextSource::Built(start.into(), end.into())),
        }
        for part in &parts {
            match part {
                TemplatePart::Field(expr) => self.expression(quoted, expr, TEXT),
                TemplatePart::Plain(range) if shape == ANY => self.loose(&text[range.clone()]),
                TemplatePart::Plain(_) => {}
            }
        }
    }

    /// A template of classes, in which what stands between spaces is a class of its own.
    fn classes(&mut self, quoted: &Quoted, parts: &[TemplatePart]) {
        let (text, shape) = (&quoted.content, Production::Value(Type::Class));
        for (number, part) in parts.iter().enumerate() {
            let (is_first, is_last) = (number == 0, number + 1 == parts.len());
            let beside = |other: usize| match parts.get(other) {
                Some(TemplatePart::Plain(range)) => Some(&text[range.clone()]),
                Some(TemplatePart::Field(_)) => None,
                None => Some(""),
            };
            match part {
                TemplatePart::Plain(range) => {
                    let is_letter = |c: char| !c.is_whitespace();
                    let rest = &text[range.clone()];
                    let rest = rest.trim_start_matches(|c| !is_first && is_letter(c));
                    let start = range.end - rest.len();
                    let whole = rest.trim_end_matches(|c| !is_last && is_letter(c));
                    self.literal(quoted, start..start + whole.len(), shape, true);
                }
                TemplatePart::Field(expr) => {
                    let before = beside(number.wrapping_sub(1));
                    let start = before.and_then(|text| text.rsplit(char::is_whitespace).next());
                    let end = beside(number + 1);
                    let end = end.and_then(|text| text.split(char::is_whitespace).next());
                    if (start, end) == (Some(""), Some("")) {
                        self.expression(quoted, expr, shape);
                    } else {
                        let start = start.filter(|_| number <= 1).unwrap_or_default();
                        self.computed(
                            quoted,
                            shape,
                            TextSource::Built(start.into(), String::new()),
                        );
                        self.expression(quoted, expr, TEXT);
                    }
                }
            }
        }
    }

    /// Text without expressions. If it is `direct`, a place in it sees parameters and loop names.
    fn literal(&mut self, quoted: &Quoted, range: Range<usize>, shape: Production, direct: bool) {
        let (text, place) = (&quoted.content[range.clone()], quoted.place(range.clone()));
        match shape {
            PLACE | Production::Persistent => return self.place(quoted, range, direct),
            Production::Value(Type::Class) => {
                let mut start = range.start;
                for word in text.split_inclusive(char::is_whitespace) {
                    let name = word.trim_end();
                    self.name(name, quoted.place(start..start + name.len()), shape);
                    start += word.len();
                }
                return;
            }
            ANY | Production::Data | Production::Value(Type::List) => return self.loose(text),
            Production::Value(Type::Id) if !text.is_empty() => {
                let symbol = Symbol::Global(NameKind::Id, text.into());
                return self.mention(place.clone(), symbol, Some(place));
            }
            _ => {}
        }
        let is_theme = shape == Production::StartTheme && self.is_defined(NameKind::Theme, text);
        let may_be_name = !shape.spaces().is_empty() || shape == Production::Value(Type::Font);
        if shape.extensions().is_empty() || is_theme || may_be_name && !text.contains('.') {
            return self.name(text, place, shape);
        }
        self.expect(&place, |_| Expected::Text(shape));
        let path = tooling::resolve(self.file.folder(), text);
        let held = match shape {
            Production::Include => Some(Production::Layout),
            Production::Theme | Production::StartTheme => Some(Production::Theme),
            Production::Texts => Some(shape),
            _ => None,
        };
        (self.index.links).extend(held.map(|held| (path.clone(), held)));
        self.mention(place, Symbol::File(path), None);
    }

    fn name(&mut self, text: &str, place: Range<usize>, shape: Production) {
        self.expect(&place, |_| Expected::Text(shape));
        let spaces = shape.spaces();
        // As for a border, which is a width if it can be.
        let defined = spaces.iter().find(|space| self.is_defined(**space, text));
        let Some(&space) = defined.or(spaces.last()) else {
            return;
        };
        if space == NameKind::Color && self.is_focus() {
            self.index.colors.push((place.clone(), text.into()));
        }
        let (name, is_value) = match space {
            NameKind::Color => (text.trim(), text.contains(['#', '('])),
            NameKind::Size => (
                text,
                !text.starts_with(char::is_alphabetic) || text == "auto",
            ),
            _ => (text, false),
        };
        if !name.is_empty() && !is_value {
            self.mention(place, Symbol::Global(space, name.into()), None);
        }
    }

    fn place(&mut self, quoted: &Quoted, range: Range<usize>, direct: bool) {
        let hidden = (!direct).then(|| std::mem::take(&mut self.bound));
        let expr = expression::bare(&quoted.content, range);
        let before = self.index.expected.len();
        self.expression(quoted, &expr, Production::Opaque);
        if let Some((_, Expected::Name { is_place, .. })) = self.index.expected.get_mut(before) {
            *is_place = true;
        }
        self.path = self.path_of(quoted, &expr);
        self.bound.extend(hidden.into_iter().flatten());
    }

    /// Notes that an argument which was read as one thing is also used as `shape`.
    pub fn also_serves(&mut self, quoted: Option<&Quoted>, shape: Production) {
        let Some(quoted) = quoted else { return };
        self.loose(&quoted.content);
        self.computed(quoted, shape, TextSource::Passed);
        for part in expression::template(&quoted.content) {
            if let TemplatePart::Field(LooseExpr::Name(range)) = part
                && let Symbol::Parameter(component, name) = self.resolve(&quoted.content[range])
            {
                self.used_as(Symbol::Parameter(component, name), shape);
            }
        }
    }

    /// Reads an expression whose value goes to a place of this `shape`.
    fn expression(&mut self, quoted: &Quoted, expr: &LooseExpr, shape: Production) {
        let text = |range: &Range<usize>| &quoted.content[range.clone()];
        match expr {
            LooseExpr::Other => {}
            LooseExpr::Text(range) => self.literal(quoted, range.clone(), shape, false),
            LooseExpr::Name(range) => match self.read(quoted, range) {
                symbol @ Symbol::Parameter(..) => self.used_as(symbol, shape),
                Symbol::BuiltIn(name) => {
                    // Whatever takes the name of the current screen as text sees it change.
                    if let Some(space) = current(&name).filter(|own| shape.spaces() != [*own]) {
                        let anything = TextSource::Built(String::new(), String::new());
                        self.computed(quoted, Production::Computed(space), anything);
                    }
                }
                _ => self.computed(quoted, shape, TextSource::Passed),
            },
            LooseExpr::Path(whole, steps) => {
                self.computed(quoted, shape, TextSource::Passed);
                self.expression(quoted, whole, ANY);
                let mut path = self.path_of(quoted, whole);
                for step in steps {
                    match (step, &path) {
                        (
                            PathStep::Field(range) | PathStep::Index(LooseExpr::Text(range)),
                            Some(known),
                        ) => {
                            let place = quoted.place(range.clone());
                            self.expect(&place, |_| Expected::Member(known.clone()));
                            let symbol = Symbol::Field(known.clone(), text(range).into());
                            self.mention(place, symbol, None);
                            path = Some(format!("{known}.{}", text(range)));
                        }
                        (PathStep::Index(index), _) => self.expression(quoted, index, ANY),
                        (PathStep::Field(_), None) => {}
                    }
                }
            }
            LooseExpr::Call(name, args) => self.call(quoted, name, args, shape),
            LooseExpr::Rule(name, body) => self.rule(quoted, name, body, None),
            LooseExpr::List(items) => {
                for item in items {
                    self.expression(quoted, item, shape.item());
                }
            }
            LooseExpr::Operation(operands, signs) => self.operation(quoted, operands, signs, shape),
        }
    }

    fn operation(
        &mut self,
        quoted: &Quoted,
        operands: &[LooseExpr],
        signs: &[&str],
        shape: Production,
    ) {
        if let (["==" | "!="], [left, right]) = (signs, operands) {
            for (one, other) in [(left, right), (right, left)] {
                if let LooseExpr::Name(name) = one
                    && let Symbol::BuiltIn(built_in) = self.resolve(&quoted.content[name.clone()])
                    && let Some(space) = current(&built_in)
                {
                    self.read(quoted, name);
                    return self.expression(quoted, other, Production::Computed(space));
                }
            }
        }
        let joins = signs.iter().all(|sign| *sign == "+");
        let plain = |operand: Option<&LooseExpr>| match operand {
            Some(LooseExpr::Text(range)) => quoted.content[range.clone()].into(),
            _ => String::new(),
        };
        // A sum where pixels belong is a number, unless it has text in it.
        let has_text = operands
            .iter()
            .any(|part| matches!(part, LooseExpr::Text(_)));
        if joins && (has_text || shape.spaces() != [NameKind::Size]) {
            let source = TextSource::Built(plain(operands.first()), plain(operands.last()));
            self.computed(quoted, shape, source);
        }
        let picks = signs.iter().all(|sign| matches!(*sign, "&&" | "||"));
        if picks {
            self.computed(quoted, shape, TextSource::Passed);
        }
        let inner = if joins && shape == TEXT { TEXT } else { ANY };
        for operand in operands {
            self.expression(quoted, operand, inner);
        }
    }

    fn call(
        &mut self,
        quoted: &Quoted,
        range: &Range<usize>,
        args: &[LooseExpr],
        shape: Production,
    ) {
        let (name, place) = (&quoted.content[range.clone()], quoted.place(range.clone()));
        self.expect(&place, Self::names);
        if let Some(function) = tooling::functions().iter().find(|row| row.0 == name) {
            self.term(place, LanguageTerm::Function(function));
        }
        match name {
            "if" | "default" => {}
            "t" | "text" | "upper" | "lower" | "trim" | "replace" | "slice" | "join" | "date" => {
                self.computed(
                    quoted,
                    shape,
                    TextSource::Built(String::new(), String::new()),
                );
            }
            _ => self.computed(quoted, shape, TextSource::Passed),
        }
        for (number, arg) in args.iter().enumerate() {
            let inner = match (name, number) {
                ("if", 1 | 2) | ("default", _) => shape,
                ("t", 0) => Production::Computed(NameKind::TranslationKey),
                ("t", _) | ("date", 1) => TEXT,
                _ => ANY,
            };
            match arg {
                LooseExpr::Rule(item, body) => {
                    self.rule(quoted, item, body, self.path_of(quoted, &args[0]));
                }
                _ => self.expression(quoted, arg, inner),
            }
        }
    }

    fn rule(
        &mut self,
        quoted: &Quoted,
        name: &Range<usize>,
        body: &LooseExpr,
        path: Option<String>,
    ) {
        let number = self.index.mentions.len();
        let symbol = Symbol::Local(number, quoted.content[name.clone()].into());
        let whole = quoted.place(0..quoted.content.len());
        self.mention(quoted.place(name.clone()), symbol.clone(), Some(whole));
        self.bound.push(LocalSymbol { symbol, path });
        self.expression(quoted, body, ANY);
        self.bound.pop();
    }

    /// Notes a name that an expression reads.
    fn read(&mut self, quoted: &Quoted, range: &Range<usize>) -> Symbol {
        let place = quoted.place(range.clone());
        let symbol = self.resolve(&quoted.content[range.clone()]);
        self.expect(&place, Self::names);
        // What stands in braces has one meaning, wherever its value goes.
        let is_shared = self.is_shared;
        self.is_shared &= !quoted.content.contains('{');
        self.mention(place, symbol.clone(), None);
        self.is_shared = is_shared;
        symbol
    }

    fn names(&self) -> Expected {
        Expected::Name {
            bound: Vec::from_iter(self.bound.iter().map(|binding| binding.symbol.clone())),
            is_place: false,
            in_theme: self.in_theme,
        }
    }

    fn binding(&self, name: &str) -> Option<&LocalSymbol> {
        (self.bound.iter()).rfind(|binding| binding.symbol.name() == name)
    }

    fn resolve(&self, name: &str) -> Symbol {
        let is_hidden = !self.in_theme && self.is_defined(NameKind::State, name);
        let is_built_in = tooling::built_in_names(self.in_theme).any(|known| known == name);
        match self.binding(name) {
            Some(binding) => binding.symbol.clone(),
            None if is_built_in && !is_hidden => Symbol::BuiltIn(name.into()),
            None => Symbol::Global(NameKind::State, name.into()),
        }
    }

    fn is_defined(&self, space: NameKind, name: &str) -> bool {
        (self.known.defined.get(&space)).is_some_and(|names| names.contains(name))
    }

    pub fn path_of_template(&self, quoted: &Quoted) -> Option<String> {
        match &expression::template(&quoted.content)[..] {
            [TemplatePart::Field(only)] => self.path_of(quoted, only),
            _ => None,
        }
    }

    /// The path of the data that `expr` comes to, or comes to some items of.
    fn path_of(&self, quoted: &Quoted, expr: &LooseExpr) -> Option<String> {
        let text = |range: &Range<usize>| &quoted.content[range.clone()];
        match expr {
            LooseExpr::Name(name) => match self.binding(text(name)) {
                Some(binding) => binding.path.clone(),
                None => Some(text(name).into()),
            },
            LooseExpr::Call(name, args) if SELECTIONS.contains(&text(name)) => {
                self.path_of(quoted, args.first()?)
            }
            LooseExpr::Path(whole, steps) => {
                let add = |path, step: &PathStep| match step {
                    PathStep::Field(name) | PathStep::Index(LooseExpr::Text(name)) => {
                        format!("{path}.{}", text(name))
                    }
                    PathStep::Index(_) => path,
                };
                Some(steps.iter().fold(self.path_of(quoted, whole)?, add))
            }
            _ => None,
        }
    }

    fn used_as(&mut self, parameter: Symbol, shape: Production) {
        // As a place of its own, it is a name like any other in an expression.
        let shape = if shape == Production::Opaque {
            ANY
        } else {
            shape
        };
        let uses = self.index.facts.uses.entry(parameter).or_default();
        uses.insert(shape);
    }

    fn computed(&mut self, quoted: &Quoted, shape: Production, source: TextSource) {
        for &space in shape.spaces() {
            self.index.computed.push(Computed {
                file: self.number,
                range: quoted.place(0..quoted.content.len()),
                space,
                source: source.clone(),
            });
        }
    }

    pub fn loose(&mut self, text: &str) {
        let words = (text.split_whitespace())
            .chain(text.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .chain([text]);
        self.index.loose_words.extend(words.map(String::from));
    }
}

/// The set of names whose current one a built-in name gives.
fn current(name: &str) -> Option<NameKind> {
    let spaces = [NameKind::Screen, NameKind::Theme, NameKind::Language];
    spaces.into_iter().find(|space| space.noun() == name)
}
