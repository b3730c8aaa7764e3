//! What a layout says of entering things: keys on pins, keyboards, and the `Input` node.

use super::Loader;
use super::report::Reporter;
use crate::expr::Op;
use crate::syntax::{Syntax, SyntaxEntry};
use crate::value::split_name;
use crate::{Key, KeyInput, Node, Prop, Span, StatePath, Value, time};

/// More keys in a row would be too narrow for a finger on any panel.
const LONGEST_ROW: usize = 14;

impl Loader<'_> {
    pub(super) fn keys(&mut self, entries: &[&SyntaxEntry]) -> Vec<(KeyInput, Span)> {
        let mut keys: Vec<(KeyInput, Span)> = Vec::new();
        for entry in entries {
            let Some(input) = self.key_input(entry) else {
                continue;
            };
            let span = &entry.value.span;
            for pin in input.pins() {
                if let Some((_, first)) = keys.iter().find(|(other, _)| other.pins().contains(&pin))
                {
                    self.report.duplicate("pin", &pin.to_string(), span, first);
                }
            }
            keys.push((input, span.clone()));
        }
        keys
    }

    fn key_input(&mut self, SyntaxEntry { key, span, value }: &SyntaxEntry) -> Option<KeyInput> {
        let report = &mut self.report;
        let is_encoder = key.eq_ignore_ascii_case("encoder");
        let (name, parameters, needed) = match is_encoder {
            true => ("Encoder", &["a", "b", "edges"][..], 2),
            false => ("Digital", &["pin", "active_high"][..], 1),
        };
        let call = value.call().filter(|call| call.name == name).or_else(|| {
            report.fail(value.is_not(&format!("`{name}({})`", parameters[..needed].join(", "))))
        })?;
        let args = report.arguments(call, &value.span, parameters, needed)?;
        let mut number = |arg: &Syntax| Some(report.whole(arg, u8::MAX.into())? as u8);
        let pin = number(args[0]?)?;
        if is_encoder {
            let pins = [pin, number(args[1]?)?];
            let edges = args[2].map_or(Some(4), number)?;
            if pins[0] == pins[1] || ![1, 2, 4].contains(&edges) {
                let message =
                    "an encoder has two pins, and 1, 2 or 4 edges from one notch to the next";
                return report.error(
                    &value.span,
                    message,
                    "write `Encoder(a: 5, b: 6, edges: 4)`",
                );
            }
            return Some(KeyInput::Encoder { pins, edges });
        }
        let active_high = match args[1] {
            Some(flag) => (report.data(flag).as_bool())
                .or_else(|| report.fail(flag.is_not("`true` or `false`")))?,
            None => false,
        };
        let key = report.check(span, key.parse::<Key>())?;
        Some(KeyInput::Button {
            key,
            pin,
            active_high,
        })
    }

    pub(super) fn keyboards(&mut self, entries: &[&SyntaxEntry]) {
        for SyntaxEntry { key, value, .. } in entries {
            let rows = Reporter::items(Some(value)).iter();
            let rows: Vec<String> = rows
                .filter_map(|row| Some(self.report.text(row)?.into()))
                .collect();
            let fits = |row: &String| {
                (1..=LONGEST_ROW).contains(&row.chars().count()) && !row.contains(char::is_control)
            };
            if rows.len() != 3 || !rows.iter().all(fits) {
                self.report.error::<()>(
                    &value.span,
                    format!("a keyboard is three rows of 1 to {LONGEST_ROW} letters"),
                    "write them small, as in `[\"qwertzuiopü\", \"asdfghjklöä\", \"yxcvbnmß\"]`",
                );
            }
            self.document
                .keyboards
                .push((key.to_string(), rows.try_into().unwrap_or_default()));
        }
    }

    /// Checks the names that an `Input` gives, and notes its place if that is secret or gets figures.
    pub(super) fn check_input(&mut self, node: &Node) {
        let constant = |prop| {
            let property = node.get(prop)?;
            Some((
                property.value.constant()?.to_string(),
                property.span.clone(),
            ))
        };
        if let Some((name, span)) = constant(Prop::Keyboard) {
            self.report.check(&span, self.document.keyboard(&name));
        }
        if let Some((pattern, span)) = constant(Prop::Date) {
            self.report.check(&span, time::DateMask::parse(&pattern));
        }
        let may_be = |prop| {
            (node.get(prop)).is_some_and(|flag| flag.value.constant().is_none_or(Value::is_truthy))
        };
        let Some(place) = node.get(Prop::Bind) else {
            return;
        };
        // Of a place that is only known while running, all that lies under its name is secret.
        let expr = place.value.expr();
        let known = expr.known_places();
        let start = match expr.op() {
            Op::Place(name) => Some(&**name).filter(|_| known.is_empty()),
            _ => (expr.args().first()).and_then(|start| start.value()?.as_str()),
        };
        let names = start.map(|start| StatePath::of(split_name(start).0));
        if may_be(Prop::Number) {
            self.document.figures.extend(known.clone());
        }
        if may_be(Prop::Secret) {
            self.document.secrets.extend(known.into_iter().chain(names));
        }
    }
}
