//! How a language writes numbers and chooses plurals, from the Unicode CLDR.

use icu_decimal::input::Decimal;
use icu_decimal::{DecimalFormatter, DecimalFormatterPreferences};
use icu_locale_core::Locale;
use icu_plurals::{PluralCategory, PluralRules};

use fascia_portable::prelude::*;

/// The names of the plural forms, which end the keys of a translation.
#[cfg(feature = "std")]
pub(crate) const PLURAL_FORMS: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

/// `figures`, such as `1234.5`, with the decimal and group signs of `language`.
pub(super) fn localized(figures: &str, language: &str) -> Option<String> {
    let mut preferences = DecimalFormatterPreferences::from(locale(language));
    // The panels' own fonts have no other figures.
    let latin = icu_locale_core::extensions::unicode::value!("latn");
    preferences.numbering_system = (&latin).try_into().ok();
    let formatter = DecimalFormatter::try_new(preferences, Default::default()).ok()?;
    Some(formatter.format(&figures.parse().ok()?).to_string())
}

/// The plural form that `language` uses with `figures`.
pub(super) fn plural_form(figures: &str, language: &str) -> &'static str {
    let number = figures.parse::<Decimal>().ok();
    let found = rules(language).zip(number);
    found.map_or("other", |(rules, number)| name(rules.category_for(&number)))
}

/// The plural forms that `language` uses with the numbers up to a thousand.
#[cfg(feature = "std")]
pub(crate) fn plural_forms(language: &str) -> Vec<&'static str> {
    let Some(rules) = rules(language) else {
        return Vec::new();
    };
    let used: Vec<_> = (0..=1000_u32)
        .map(|count| name(rules.category_for(count)))
        .collect();
    Vec::from_iter(PLURAL_FORMS.into_iter().filter(|form| used.contains(form)))
}

fn rules(language: &str) -> Option<PluralRules> {
    PluralRules::try_new_cardinal(locale(language).into()).ok()
}

fn locale(language: &str) -> Locale {
    language
        .replace('_', "-")
        .parse()
        .unwrap_or(Locale::UNKNOWN)
}

fn name(category: PluralCategory) -> &'static str {
    match category {
        PluralCategory::Zero => "zero",
        PluralCategory::One => "one",
        PluralCategory::Two => "two",
        PluralCategory::Few => "few",
        PluralCategory::Many => "many",
        PluralCategory::Other => "other",
    }
}
