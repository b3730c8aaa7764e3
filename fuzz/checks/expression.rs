//! Parses, evaluates and renders a template.
//!
//! The input's first line is the template. A second line is the text of every translation, and a
//! third is the language.

use std::cell::Cell;

use fascia_display::Number;
use fascia_doc::{Kind, Look, Rendered, Scope, Template, Value, convert};
use fascia_portable::with_features;

/// Far fewer steps than the real limit, which would take seconds to reach.
const FUEL: usize = 5_000;

struct State<'a> {
    translation: Option<Template>,
    language: &'a str,
    fuel: Cell<usize>,
}

impl Scope for State<'_> {
    /// Every name has a value, which its first letter chooses.
    fn get(&self, name: &str) -> Option<Value> {
        let row =
            |id: i64, text: &str| Value::map([("id", Value::from(id)), ("text", text.into())]);
        Some(match name.bytes().next()? % 16 {
            0 => row(1, "pump"),
            1 => 21.5.into(),
            2 => true.into(),
            3 => 3.into(),
            4 => 1_772_375_400.into(),
            5 => "".into(),
            6 => f64::NAN.into(),
            7 => f64::MAX.into(),
            8 => i64::MAX.into(),
            9 => i64::MIN.into(),
            10 => (-1e-320).into(),
            11 => "Grüß 😀 %".into(),
            12 => [row(2, "b"), row(1, "a")].into(),
            13 => [3.0, -0.0, 0.125].into(),
            14 => Value::Null,
            _ => return None,
        })
    }

    fn translation(&self, key: &str) -> Option<Template> {
        // Only plural forms have a point in their key.
        let is_known = key.contains('.') || !key.starts_with('n');
        self.translation.clone().filter(|_| is_known)
    }

    fn language(&self) -> &str {
        self.language
    }

    fn fuel(&self) -> Option<&Cell<usize>> {
        Some(&self.fuel)
    }
}

impl State<'_> {
    fn refuelled(&self) -> &Self {
        self.fuel.set(FUEL);
        self
    }
}

/// The ways to read a template agree with one another.
pub fn check(input: &[u8]) {
    let input = String::from_utf8_lossy(input);
    let mut lines = input.split('\n');
    let Ok(template) = Template::parse(lines.next().unwrap_or_default()) else {
        return;
    };
    let state = State {
        translation: lines.next().and_then(|text| Template::parse(text).ok()),
        language: lines.next().unwrap_or("en"),
        fuel: Cell::new(FUEL),
    };
    drop((template.names(), template.selected_path()));
    drop(template.example(state.refuelled()));
    drop(template.select(state.refuelled()));

    let rendered = template.render(state.refuelled());
    let has_plain_signs = !input.contains("n}");
    check_fields(&rendered, has_plain_signs);
    if let Ok(value) = template.evaluate(state.refuelled()) {
        if rendered.error.is_none() {
            assert_eq!(value.to_string(), rendered.text);
        }
        let kind = Kind::ALL[input.len() % Kind::ALL.len()];
        for (_, wanted) in kind.properties() {
            drop(convert::check(wanted, &value, &Look::default()));
        }
    }

    // Firmware has float code of its own, whose last figures may differ.
    let rendered = with_features(super::FIRMWARE, || template.render(state.refuelled()));
    check_fields(&rendered, has_plain_signs);
}

/// The fields lie in the text and in order. A panel that prints a field's number shows its text,
/// unless that has the signs of a language.
fn check_fields(rendered: &Rendered, has_plain_signs: bool) {
    let mut end = 0;
    for field in &rendered.fields {
        assert!(end <= field.range.start, "{rendered:?}");
        end = field.range.end;
        let text = &rendered.text[field.range.clone()];
        if let Some(number) = field.number.filter(|_| has_plain_signs) {
            assert_eq!(text.trim_end_matches(' '), printf(number));
        }
    }
}

fn printf(number: Number) -> String {
    let (width, decimals) = (usize::from(number.width), usize::from(number.decimals));
    let mut figures = format!("{:01$}", number.units.unsigned_abs(), decimals + 1);
    if decimals > 0 {
        figures.insert(figures.len() - decimals, '.');
    }
    let sign = match (number.units < 0, number.plus) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    };
    let padding = width.saturating_sub(sign.len() + figures.len());
    match number.zeros {
        true => format!("{sign}{}{figures}", "0".repeat(padding)),
        false => format!("{}{sign}{figures}", " ".repeat(padding)),
    }
}
