//! Translation files, and the calls of `t` that use them.

use std::collections::{BTreeMap, BTreeSet};

use super::Loader;
use crate::expr::{self, Builtin, Expr, Op, PLURAL_FORMS, plural_forms};
use crate::syntax::{Syntax, SyntaxEntry, SyntaxKind};
use crate::{Diagnostic, Span, Translation, Value, files, limits};

pub(super) type Texts = BTreeMap<String, Translation>;

impl Loader<'_> {
    pub(super) fn translations(&mut self, languages: &[&SyntaxEntry], first: Option<&Syntax>) {
        let mut places = Vec::new();
        for language in languages {
            let mut texts = Texts::new();
            let file = language.value.text().map(|name| {
                self.read_syntax(
                    &files::resolve(language.value.span.folder(), name),
                    &language.value.span,
                )
            });
            let map = file.as_ref().map_or(Some(&language.value), Option::as_ref);
            self.lacks_translation |= map.is_none();
            self.texts(map, "", 0, &mut texts);
            places.push(map.map(|map| map.span.clone()));
            self.translations.insert(language.key.to_string(), texts);
        }
        let rows = |(language, texts): (String, Texts)| (language, Vec::from_iter(texts).into());
        self.document.translations = self.translations.clone().into_iter().map(rows).collect();
        let chosen = first.and_then(|first| {
            let name = self.report.text(first)?;
            if !languages.is_empty() && !self.translations.contains_key(name) {
                return self.report.unknown(
                    &first.span,
                    "language",
                    name,
                    self.translations.keys(),
                );
            }
            Some(name)
        });
        self.document.language = chosen
            .or(languages.first().map(|language| &*language.key))
            .unwrap_or("en")
            .into();
        self.warn_of_missing_keys(&places);
    }

    /// Adds the texts of `map`. The keys of a map within it are joined to its own with a dot.
    fn texts(&mut self, map: Option<&Syntax>, prefix: &str, depth: usize, texts: &mut Texts) {
        for SyntaxEntry { key, span, value } in self.report.entries(map, "translation key") {
            let key = format!("{prefix}{key}");
            if matches!(value.form, SyntaxKind::Map(_)) && depth < limits::VALUE_DEPTH {
                self.texts(Some(value), &format!("{key}."), depth + 1, texts);
            } else if let Some(first) = texts.get(&key) {
                self.report
                    .duplicate("translation key", &key, span, &first.span);
            } else {
                let text = self
                    .translation(value)
                    .unwrap_or_else(|| Expr::literal(""))
                    .into();
                texts.insert(
                    key,
                    Translation {
                        text,
                        span: value.span.clone(),
                    },
                );
            }
        }
    }

    fn translation(&mut self, syntax: &Syntax) -> Option<Expr> {
        let text = self.report.text(syntax)?;
        let expr = expr::parse(text, &mut |name| Ok(Expr::name(name))).map_err(|faults| {
            faults.into_iter().for_each(|fault| {
                self.report
                    .add(fault.error.at(&syntax.span.within(text, fault.range)))
            });
        });
        let expr = expr.ok()?;
        let mut translates = false;
        expr.visit(&mut |part| translates |= *part.op() == Op::Call(Builtin::Translate));
        if translates {
            return self.report.error(
                &syntax.span,
                "a translation cannot call `t`",
                "pass the other text in as a placeholder",
            );
        }
        Some(expr)
    }

    fn warn_of_missing_keys(&mut self, places: &[Option<Span>]) {
        let translations = &self.translations;
        let keys: BTreeSet<&String> = translations.values().flat_map(Texts::keys).collect();
        for ((language, texts), span) in translations
            .iter()
            .zip(places)
            .filter_map(|(language, span)| Some((language, span.as_ref()?)))
        {
            let forms = plural_forms(language);
            let stems = texts.keys().filter_map(|key| key.strip_suffix(".other"));
            for stem in stems
                .filter(|stem| is_plural(stem, texts))
                .take(limits::ERRORS)
            {
                let lacks = |form: &&&str| !texts.contains_key(&format!("{stem}.{form}"));
                if let Some(form) = forms.iter().find(lacks) {
                    let message =
                        format!("the language `{language}` lacks the plural form `{stem}.{form}`");
                    let help = format!("it counts with {}", forms.join(", "));
                    self.report
                        .add(Diagnostic::warning(span, message).with_help(help));
                }
            }
            for key in keys
                .iter()
                .filter(|key| !texts.contains_key(**key))
                .filter(|key| plural_stem(key, texts).is_none())
                .take(limits::ERRORS)
            {
                let warning = Diagnostic::warning(
                    span,
                    format!("the language `{language}` lacks the key `{key}`"),
                );
                self.report
                    .add(warning.with_help("add it; until then another language's text shows"));
            }
        }
    }

    /// Checks `t(key, pairs...)` against every language.
    pub(super) fn check_translation(&mut self, key: &Expr, pairs: &[Expr], span: &Span) {
        let given: Option<Vec<&str>> = pairs
            .iter()
            .step_by(2)
            .map(|name| name.value()?.as_str())
            .collect();
        let Some(given) = given else {
            let help = "write `t('key', 'placeholder', value)`";
            return self.report.add(
                Diagnostic::error(span, "a placeholder's name must be text in quotes")
                    .with_help(help),
            );
        };
        let translations = &self.translations;
        for key in key.possible_literals().into_iter().map(Value::to_string) {
            let mut found = translations
                .values()
                .flat_map(|texts| {
                    let forms = PLURAL_FORMS.map(|form| texts.get(&format!("{key}.{form}")));
                    let is_plural = !texts.contains_key(&key) && forms[5].is_some();
                    texts
                        .get(&key)
                        .into_iter()
                        .chain(forms.into_iter().flatten().filter(move |_| is_plural))
                })
                .peekable();
            if translations.is_empty() {
                let help =
                    "name a file for each language, as in `translations: {\"en\": \"en.ron\"}`";
                self.report
                    .error::<()>(span, format!("unknown translation key `{key}`"), help);
            } else if found.peek().is_none() && !self.lacks_translation {
                let known: BTreeSet<_> = translations.values().flat_map(Texts::keys).collect();
                self.report
                    .unknown::<()>(span, "translation key", &key, known);
            }
            for translation in found {
                for name in placeholders(translation)
                    .iter()
                    .filter(|name| !given.contains(&name.as_str()))
                {
                    let message = format!(
                        "the text of `{key}` at {} has the placeholder `{name}`, which is not given here",
                        translation.span
                    );
                    self.report.error::<()>(
                        span,
                        message,
                        format!("write `t('{key}', '{name}', value)`, or mend that text"),
                    );
                }
            }
        }
    }
}

fn placeholders(translation: &Translation) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    translation.text.expr().visit(&mut |part| {
        if let Op::Name(name) = part.op() {
            names.insert(name.to_string());
        }
    });
    names
}

/// What `key` is a plural form of, if `texts` has that in plural forms.
fn plural_stem<'a>(key: &'a str, texts: &Texts) -> Option<&'a str> {
    let (stem, form) = key.rsplit_once('.')?;
    (PLURAL_FORMS.contains(&form) && is_plural(stem, texts)).then_some(stem)
}

/// Whether the keys beneath `stem` are plural forms and nothing else, with `other` among them.
fn is_plural(stem: &str, texts: &Texts) -> bool {
    let start = format!("{stem}.");
    let keys = texts.range(start.clone()..).map(|(key, _)| key);
    let mut forms = keys.map_while(|key| key.strip_prefix(&start));
    texts.contains_key(&format!("{start}other")) && forms.all(|form| PLURAL_FORMS.contains(&form))
}
