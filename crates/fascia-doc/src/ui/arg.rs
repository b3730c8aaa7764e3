//! Which Rust values a property takes.

use super::types::{self, Any};
use super::{Action, Border, Effect, Gradient, Limit, Theme, Transition, Zone};
use crate::syntax::{Syntax, SyntaxEntry, SyntaxKind};
use crate::{
    Align, Easing, FillRule, Fit, Justify, Key, Keyword, SeriesKind, Span, Symbology, TextAlign,
    Value,
};

/// A value for a property of type `T`, one of [`types`]. A string is always one, and is a template.
///
/// Only Fascia implements it.
#[diagnostic::on_unimplemented(
    message = "this property does not take a `{Self}`",
    note = "it takes what `{T}` describes, or a string with an expression in braces"
)]
pub trait Arg<T> {
    #[doc(hidden)]
    #[track_caller]
    fn into_syntax(self) -> Syntax;
}

/// A template that shows exactly `text`, whatever braces are in it.
pub fn literal(text: impl std::fmt::Display) -> String {
    text.to_string().replace('{', "{{").replace('}', "}}")
}

macro_rules! strings {
    ($($string:ty),*) => {$(
        impl<T> Arg<T> for $string {
            fn into_syntax(self) -> Syntax {
                Syntax::here(SyntaxKind::Value(self.into()))
            }
        }
    )*};
}

strings!(&str, String, &String);

/// Lets each of the Rust types on the left stand for `Any` and each property type on the right.
macro_rules! args {
    ([$($rust:ty),*] => $kinds:tt, $convert:expr) => {
        $(args!(one $rust => $kinds, $convert);)*
    };
    (one $rust:ty => [$($kind:ty),*], $convert:expr) => {
        args!(each $rust => [Any $(, $kind)*], $convert);
    };
    (each $rust:ty => [$($kind:ty),*], $convert:expr) => {$(
        impl Arg<$kind> for $rust {
            fn into_syntax(self) -> Syntax {
                $convert(self)
            }
        }
    )*};
}

#[track_caller]
fn plain(value: impl Into<Value>) -> Syntax {
    Syntax::here(SyntaxKind::Value(value.into()))
}

/// Lets each set of keywords stand for its own type, and as text for `Any`.
macro_rules! keywords {
    ($($set:ty),*) => {$(
        args!(each $set => [$set], word);
        args!(each $set => [Any], word_as_text);
    )*};
}

#[track_caller]
fn word<K: Keyword + PartialEq>(keyword: K) -> Syntax {
    let found = K::WORDS.iter().find(|(_, meaning)| *meaning == keyword);
    plain(found.map(|(word, _)| Value::Keyword(*word)))
}

#[track_caller]
fn word_as_text(keyword: impl std::fmt::Debug) -> Syntax {
    plain(format!("{keyword:?}"))
}

/// A value is data, so its text is no template.
#[track_caller]
fn data(value: Value) -> Syntax {
    plain(value.as_str().map(literal).map_or(value, Value::from))
}

args!([bool] => [types::Bool], plain);
args!([i8, i16, i32, i64, u8, u16, u32, u64, usize] => [
    types::Number, types::Count, types::Size, types::Length, types::Edges, types::Tracks,
    types::Border, types::Opacity
], plain);
args!([f32, f64] => [types::Number, types::Size, types::Length, types::Edges, types::Border, types::Opacity], plain);
args!([Value] => [types::List], data);
keywords!(
    Align, Justify, TextAlign, Fit, FillRule, SeriesKind, Symbology, Key, Easing
);
args!([Zone] => [], |zone: Zone| zone.0.into_syntax());
args!([Limit] => [], |limit: Limit| limit.0.into_syntax());
args!([Action] => [types::Actions], |action: Action| action.0.into_syntax());
args!([Gradient] => [types::Paint], |gradient: Gradient| gradient.0.into_syntax());
args!([Border] => [types::Border], |border: Border| border.0.into_syntax());
args!([Transition] => [types::Transition], |transition: Transition| transition.0.into_syntax());
args!([Effect] => [types::Effect], |effect: Effect| effect.0.into_syntax());
args!(each Theme => [types::Theme], |theme: Theme| theme.0.into_syntax());

/// Lets arrays and vectors stand for each type on the left, if their items stand for the right.
macro_rules! lists {
    ($($kind:ty: $item:ty),*) => {$(
        impl<A: Arg<$item>> Arg<$kind> for Vec<A> {
            fn into_syntax(self) -> Syntax {
                // A closure would hide the caller's place.
                let mut items = Vec::with_capacity(self.len());
                for item in self {
                    items.push(item.into_syntax());
                }
                Syntax::here(SyntaxKind::List(items))
            }
        }

        impl<A: Arg<$item>, const N: usize> Arg<$kind> for [A; N] {
            fn into_syntax(self) -> Syntax {
                Arg::<$kind>::into_syntax(Vec::from(self))
            }
        }
    )*};
}

lists!(
    Any: Any, types::List: Any, types::Numbers: types::Number, types::Edges: types::Length,
    types::Tracks: types::Length, types::Actions: types::Actions
);

impl<K: Into<String>, V: Into<String>> Arg<types::Texts> for Vec<(K, V)> {
    fn into_syntax(self) -> Syntax {
        let span = Span::caller();
        let entries = self.into_iter().map(|(key, text)| SyntaxEntry {
            key: key.into().into(),
            span: span.clone(),
            value: Syntax {
                form: SyntaxKind::Value(text.into().into()),
                span: span.clone(),
            },
        });
        Syntax::here(SyntaxKind::Map(entries.collect()))
    }
}

impl<K: Into<String>, V: Into<String>, const N: usize> Arg<types::Texts> for [(K, V); N] {
    fn into_syntax(self) -> Syntax {
        Vec::from(self).into_syntax()
    }
}
