//! Style sheets and declarations, as far as they decide how a still picture looks.

use std::cell::Cell;

use resvg::usvg::roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::Warnings;

/// `name: value`.
pub(super) struct Declaration<'a> {
    /// In small letters, unless it is a variable's.
    pub name: String,
    pub value: &'a str,
    pub is_important: bool,
}

/// The rules of a file, weakest first.
#[derive(Default)]
pub(super) struct StyleSheet<'a> {
    rules: Vec<(Selector<'a>, &'a str)>,
}

/// Counts steps of work, so that no file takes long.
pub(super) struct Fuel(Cell<usize>);

impl Fuel {
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Whether there was enough.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}

/// The text of a style sheet without comments, and with a selector for the root that `simplecss` reads.
pub(super) fn prepared(text: &str) -> String {
    let mut parts = text.split("/*");
    let first = parts.next().into_iter();
    let rest = parts.map(|part| part.split_once("*/").map_or("", |(_, after)| after));
    String::from_iter(first.chain(rest)).replace(":root", "[is-root]")
}

impl<'a> StyleSheet<'a> {
    /// Reads [`prepared`] text.
    pub fn parse(text: &'a str, warnings: &mut Warnings) -> Self {
        let mut sheet = Self::default();
        sheet.add(text, 0, warnings);
        sheet
            .rules
            .sort_by_key(|(selector, _)| selector.specificity());
        sheet
    }

    fn add(&mut self, text: &'a str, depth: usize, warnings: &mut Warnings) {
        for rule in split(text, '}') {
            let (head, body) = rule.split_once('{').unwrap_or((rule, ""));
            // Rules such as `@import` end at a semicolon.
            let mut statements = split(head, ';');
            let head = statements.pop().unwrap_or_default();
            if statements
                .iter()
                .chain([&head])
                .any(|rule| rule.starts_with("@import"))
            {
                warnings.add("it imports a style sheet, which is not opened");
            }
            match head.to_ascii_lowercase().strip_prefix('@') {
                Some(rule) if rule.contains("keyframes") => warnings.add(super::ANIMATED),
                Some(rule) if holds(rule) && depth < 8 => self.add(body, depth + 1, warnings),
                Some(rule) if rule.starts_with("media") && rule.contains("width") => {
                    warnings.add("its styles for certain widths are left out");
                }
                Some(_) => {}
                None => {
                    for selector in split(head, ',').into_iter().filter(|_| !body.is_empty()) {
                        match Selector::parse(selector) {
                            Some(selector) => self.rules.push((selector, body)),
                            None => warnings.add(format!(
                                "its style for `{}` is left out",
                                super::shortened(selector)
                            )),
                        }
                    }
                }
            }
        }
    }

    /// The declarations of the rules that apply to `node`, weakest first.
    pub fn declarations_for(&self, node: Node, fuel: &Fuel) -> Vec<Declaration<'a>> {
        let element = Element { node, fuel };
        let applies = |(selector, body): &&(Selector, &str)| {
            fuel.spend(1) && selector.matches(&element) && fuel.spend(body.len())
        };
        self.rules
            .iter()
            .filter(applies)
            .flat_map(|(_, body)| declarations(body))
            .collect()
    }
}

/// Whether the rules inside an at-rule apply to a screen with a light colour scheme.
fn holds(rule: &str) -> bool {
    let is_screen = |query: &str| {
        let mut words = query.split(|c: char| c.is_whitespace() || "():".contains(c));
        words.all(|word| {
            [
                "",
                "only",
                "all",
                "screen",
                "and",
                "prefers-color-scheme",
                "light",
            ]
            .contains(&word)
        })
    };
    match rule.strip_prefix("media") {
        Some(queries) => queries.split(',').any(is_screen),
        None => rule.starts_with("layer") || rule.starts_with("supports") && !rule.contains("not "),
    }
}

pub(super) fn declarations(text: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(text, ';').into_iter().filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let flagged = value
            .rsplit_once('!')
            .filter(|(_, flag)| flag.trim().eq_ignore_ascii_case("important"));
        let (name, plain) = (name.trim(), flagged.map(|(value, _)| value));
        Some(Declaration {
            name: if name.starts_with("--") {
                name.into()
            } else {
                name.to_ascii_lowercase()
            },
            value: plain.unwrap_or(value).trim(),
            is_important: plain.is_some(),
        })
    })
}

/// The trimmed parts of `text` between each `separator` that is outside brackets and quotes.
pub(super) fn split(text: &str, separator: char) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some(end) = find_outside(rest, separator) {
        parts.push(rest[..end].trim());
        rest = &rest[end + 1..];
    }
    parts.push(rest.trim());
    parts
}

/// The first `wanted` that no bracket or quote is open after.
pub(super) fn find_outside(text: &str, wanted: char) -> Option<usize> {
    let (mut depth, mut quote) = (0usize, None);
    text.char_indices().find_map(|(at, character)| {
        match (character, quote) {
            (_, Some(open)) => quote = (character != open).then_some(open),
            ('"' | '\'', _) => quote = Some(character),
            ('(' | '{' | '[', _) => depth += 1,
            (')' | '}' | ']', _) => depth = depth.saturating_sub(1),
            _ => {}
        }
        (character == wanted && depth == 0 && quote.is_none()).then_some(at)
    })
}

#[derive(Clone, Copy)]
struct Element<'a, 'input> {
    node: Node<'a, 'input>,
    fuel: &'a Fuel,
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        let node = self.node.parent_element().filter(|_| self.fuel.spend(1))?;
        Some(Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self {
            node: self.node.prev_sibling_element()?,
            ..*self
        })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        name == "is-root" && self.node.parent_element().is_none()
            || self
                .node
                .attribute(name)
                .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
