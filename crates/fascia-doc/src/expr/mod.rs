//! Templates, and the expressions in their braces.
//!
//! `parse` makes a `tree`, and works out at once the parts that read no name. `evaluate` gives a tree's
//! value and `render` its text, both with a [`Scope`] for the names. `read` lists the places in the state
//! that it depends on, `place` gives the one that it writes to, and `pack` stores it in a compiled layout.

mod evaluate;
mod example;
mod format;
mod function;
mod lists;
#[cfg(target_has_atomic = "ptr")]
mod locale;
mod operator;
mod pack;
#[cfg(feature = "std")]
mod parse;
mod place;
mod read;
mod render;
mod tree;

use alloc::collections::BTreeMap;
use core::cell::Cell;
use core::ops::Range;
use fascia_portable::Arc;
use fascia_portable::prelude::*;

pub(crate) use function::Builtin;
pub use lists::Selection;
#[cfg(feature = "std")]
pub(crate) use locale::{PLURAL_FORMS, plural_forms};
#[cfg(feature = "std")]
pub(crate) use operator::Operator;
#[cfg(feature = "std")]
pub use parse::is_name;
#[cfg(feature = "std")]
pub(crate) use parse::parse;
pub use read::StateRead;
pub(crate) use tree::{Expr, Op};

use crate::{StatePath, Value, ValueError};

/// `link_features!` refuses a layout that needs the rules of a language on such a processor.
#[cfg(not(target_has_atomic = "ptr"))]
mod locale {
    pub(super) fn localized(_figures: &str, _language: &str) -> Option<alloc::string::String> {
        None
    }

    pub(super) fn plural_form(_figures: &str, _language: &str) -> &'static str {
        "other"
    }
}

/// A property's value: a constant, or something to work out from the state. Cheap to clone.
#[derive(Debug, Clone, PartialEq)]
pub struct Template(TemplateForm);

#[derive(Debug, Clone, PartialEq)]
enum TemplateForm {
    Constant(Value),
    Bound(Expr),
}

/// What the names in an expression stand for.
pub trait Scope {
    /// The value of a name.
    fn get(&self, name: &str) -> Option<Value>;

    /// A value of the kind that belongs in a name, such as the state's default.
    fn example(&self, name: &str) -> Option<Value> {
        self.get(name)
    }

    /// The text for a key in the current language.
    fn translation(&self, _key: &str) -> Option<Template> {
        None
    }

    /// The name of the current language.
    fn language(&self) -> &str {
        "en"
    }

    /// Within a rule such as `x => x.on`, the item that `name` stands for.
    fn item(&self, _name: &str) -> Option<Value> {
        None
    }

    /// Within a rule, the steps that are left.
    fn fuel(&self) -> Option<&Cell<usize>> {
        None
    }
}

/// A template as text.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rendered {
    /// The text. An expression that failed shows as `?`.
    pub text: String,
    /// The parts of it that expressions made, in order.
    pub fields: Vec<RenderedField>,
    /// The first failure.
    pub error: Option<ValueError>,
}

/// The part of a text that one expression made.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RenderedField {
    /// Its bytes in the text, padding included.
    pub range: Range<usize>,
    /// A hash of the expression without its format, the same in every run.
    pub source: u64,
    /// The number that it shows, perhaps with the decimal and group signs of a language.
    pub number: Option<fascia_display::Number>,
}

impl Template {
    /// Reads text with expressions in braces. Any name is taken on trust.
    #[cfg(feature = "std")]
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let expr = parse(text, &mut |name| Ok(Expr::name(name)));
        expr.map(Self::from)
            .map_err(|mut faults| faults.swap_remove(0).error)
    }

    /// Its value, if that depends on nothing.
    #[inline]
    pub fn constant(&self) -> Option<&Value> {
        match &self.0 {
            TemplateForm::Constant(value) => Some(value),
            TemplateForm::Bound(_) => None,
        }
    }

    /// The names that it reads, each once. One that translates or has a local format reads `language`.
    pub fn names(&self) -> Vec<Arc<str>> {
        let mut names = Vec::new();
        self.visit_reads(&mut |read| names.push(Arc::from(read.name())));
        names.stable_sort();
        names.dedup();
        names
    }

    /// Calls `visit` with each place that it reads, perhaps twice, and allocates nothing. A place goes as
    /// far as it is known without the state: `a.b[0]` whole, but `rows` and `i` for `rows[i].x`.
    pub fn visit_reads(&self, visit: &mut dyn FnMut(StateRead)) {
        if let TemplateForm::Bound(expr) = &self.0 {
            expr.visit_reads(visit);
        }
    }

    /// The place that it reads, if it is one bare path such as `{a.b[0]}`.
    pub fn as_read(&self) -> Option<StateRead<'_>> {
        match &self.0 {
            TemplateForm::Constant(_) => None,
            TemplateForm::Bound(expr) => expr.as_read(),
        }
    }

    /// A hash of its expression, equal to the [`RenderedField::source`] of that expression in any text.
    /// A constant has none.
    pub fn source(&self) -> Option<u64> {
        match &self.0 {
            TemplateForm::Constant(_) => None,
            TemplateForm::Bound(expr) => Some(expr.source()),
        }
    }

    /// Its value. One bare expression keeps its type; anything else around it makes text.
    pub fn evaluate(&self, scope: &dyn Scope) -> Result<Value, ValueError> {
        match &self.0 {
            TemplateForm::Constant(value) => Ok(value.clone()),
            TemplateForm::Bound(expr) => expr.evaluate(scope),
        }
    }

    /// Its items, as those of the list that it filters, sorts, reverses or slices.
    pub fn select(&self, scope: &dyn Scope) -> Result<Selection, ValueError> {
        self.expr().select(scope)
    }

    /// The place of the list that [`select`](Self::select) picks from, if that is one bare path.
    pub fn selected_path(&self) -> Option<StatePath> {
        self.expr().selected_list().as_path()
    }

    pub(crate) fn expr(&self) -> Expr {
        match &self.0 {
            TemplateForm::Constant(value) => Expr::literal(value),
            TemplateForm::Bound(expr) => expr.clone(),
        }
    }

    /// Whether it filters, sorts or reverses a list.
    pub fn rearranges(&self) -> bool {
        matches!(&self.0, TemplateForm::Bound(expr) if expr.rearranges())
    }

    /// A value of the kind that it is meant to give, as far as the examples of `scope` tell.
    pub fn example(&self, scope: &dyn Scope) -> Option<Value> {
        match &self.0 {
            TemplateForm::Constant(value) => Some(value.clone()),
            TemplateForm::Bound(expr) => expr.example(scope),
        }
    }

    /// Its text, and which expression made each part.
    pub fn render(&self, scope: &dyn Scope) -> Rendered {
        match &self.0 {
            TemplateForm::Constant(value) => Rendered {
                text: value.to_string(),
                ..Rendered::default()
            },
            TemplateForm::Bound(expr) => expr.render(scope),
        }
    }
}

impl core::hash::Hash for Template {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        match &self.0 {
            TemplateForm::Constant(value) => tree::hash_of(value).hash(state),
            TemplateForm::Bound(expr) => expr.source().hash(state),
        }
    }
}

impl From<Value> for Template {
    fn from(value: Value) -> Self {
        Self(TemplateForm::Constant(value))
    }
}

impl From<Expr> for Template {
    fn from(expr: Expr) -> Self {
        Self(match expr.value() {
            Some(value) => TemplateForm::Constant(value.clone()),
            None => TemplateForm::Bound(expr),
        })
    }
}

impl Scope for BTreeMap<String, Value> {
    fn get(&self, name: &str) -> Option<Value> {
        BTreeMap::get(self, name).cloned()
    }
}

/// A map is the scope of its entries.
impl Scope for Value {
    fn get(&self, name: &str) -> Option<Value> {
        Value::get(self, name).cloned()
    }
}
