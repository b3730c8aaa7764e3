//! From a layout's names, which may be any text, to Rust's.

use std::collections::BTreeSet;

use heck::{ToSnakeCase, ToUpperCamelCase};
use unicode_ident::{is_xid_continue, is_xid_start};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// Names that must differ from one another.
#[derive(Default)]
pub(crate) struct Namespace(BTreeSet<String>);

impl Namespace {
    /// A new name for a type or a variant.
    pub(crate) fn camel(&mut self, name: &str) -> String {
        self.add(&name.to_upper_camel_case(), "N")
    }

    /// A new name for a field.
    pub(crate) fn snake(&mut self, name: &str) -> String {
        self.add(&name.to_snake_case(), "n")
    }

    /// A new name for what follows a prefix such as `get_`.
    pub(crate) fn suffix(&mut self, name: &str) -> String {
        self.add(&format!("x_{}", name.to_snake_case()), "")[2..].into()
    }

    /// `filler` goes before what cannot start a name, and a number after what is taken.
    fn add(&mut self, name: &str, filler: &str) -> String {
        let mut name = name.replace(|c| !is_xid_continue(c), "");
        if !name.starts_with(is_xid_start) {
            name.insert_str(0, filler);
        }
        if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            name.push('_');
        }
        let (stem, mut number) = (name.clone(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gives_a_name_of_its_own() {
        let mut names = Namespace::default();
        let variants =
            ["de-CH", "de_ch", "1st page", "self", "+", "-", "größe"].map(|name| names.camel(name));
        assert_eq!(
            variants,
            ["DeCh", "DeCh2", "N1stPage", "Self_", "N", "N2", "Größe"]
        );
        assert_eq!(
            ["type", "maxTemp"].map(|name| names.snake(name)),
            ["type_", "max_temp"]
        );
        assert_eq!(["type", "_"].map(|name| names.suffix(name)), ["type", ""]);
    }
}
