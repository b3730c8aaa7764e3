//! A state's default tells what kind of value belongs in each of its places.

use fascia_portable::prelude::*;

use super::Value;

impl Value {
    /// The number that text spells, if it is finite.
    #[doc(hidden)]
    pub fn parse_number(text: &str) -> Option<Self> {
        let text = text.trim();
        let real = || crate::decimal::parse(text).filter(|real| real.is_finite());
        (text.parse().map(Self::Int).ok()).or_else(|| real().map(Self::Float))
    }

    /// The part of a default that stands for the field or item `step` of the values that replace
    /// it. A list's first item stands for those past its end, unless its items differ in kind.
    #[doc(hidden)]
    pub fn example_of(&self, step: &str) -> Option<&Self> {
        match self {
            Self::List(_) => self.example_item(step.parse().unwrap_or(0)),
            _ => self.get(step),
        }
    }

    /// This value, with text read as a number or a boolean wherever `example` has one. `None` if
    /// that changes nothing.
    #[doc(hidden)]
    pub fn typed_like(&self, example: &Self) -> Option<Self> {
        match (self, example) {
            (Self::Text(text), Self::Int(_) | Self::Float(_)) => {
                // A serial number that is too long for an integer would lose its last figures.
                let is_whole = text
                    .trim()
                    .bytes()
                    .skip_while(|byte| *byte == b'-')
                    .all(|byte| byte.is_ascii_digit());
                Self::parse_number(text)
                    .filter(|number| !is_whole || matches!(number, Self::Int(_)))
            }
            (Self::Text(text), Self::Bool(_)) => parse_flag(text).map(Self::Bool),
            (Self::List(items), Self::List(_)) => {
                let mut typed: Option<Vec<Self>> = None;
                for (index, item) in items.iter().enumerate() {
                    if let Some(item) = example.example_item(index).and_then(|e| item.typed_like(e))
                    {
                        typed.get_or_insert_with(|| items.to_vec())[index] = item;
                    }
                }
                typed.map(Self::from)
            }
            (Self::Map(entries), Self::Map(examples)) => {
                let mut typed = None;
                for (name, entry) in entries.iter() {
                    if let Some(entry) = examples.get(name).and_then(|e| entry.typed_like(e)) {
                        (typed.get_or_insert_with(|| (**entries).clone()))
                            .insert(name.clone(), entry);
                    }
                }
                typed.map(Self::from)
            }
            _ => None,
        }
    }

    fn example_item(&self, index: usize) -> Option<&Self> {
        let items = self.as_list()?;
        let mut given = items.iter().take(16).filter(|item| **item != Self::Null);
        let own = items.get(index).filter(|item| **item != Self::Null);
        own.or_else(|| {
            let first = given.next()?;
            let is_text = |item: &Self| item.as_str().is_some();
            given
                .all(|item| is_text(item) == is_text(first))
                .then_some(first)
        })
    }
}

fn parse_flag(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| {
        words
            .iter()
            .any(|word| text.trim().eq_ignore_ascii_case(word))
    };
    if is_among(["true", "on", "yes", "1"]) {
        return Some(true);
    }
    is_among(["false", "off", "no", "0"]).then_some(false)
}
