//! Events as JSON lines. Programs rely on these names and fields: add to them, and change none.

use fascia::{Diagnostics, Error, Event, Panel};
use serde::Serialize;
use serde_json::json;

/// The line for an event, if it has one.
pub fn line(event: &Event, panel: Panel) -> Option<String> {
    let line = match event {
        Event::Emitted { name, value, .. } => {
            let line = EventLine::new("emit").with("name", name);
            value.iter().fold(line, |line, it| line.with("value", it))
        }
        Event::Changed {
            id, path, value, ..
        } => return Some(change(id.as_deref(), path, value)),
        Event::Pressed { id, .. } => EventLine::new("press").with("id", id),
        Event::Released { id, .. } => EventLine::new("release").with("id", id),
        Event::LongPressed { id, .. } => EventLine::new("long_press").with("id", id),
        Event::Screen { name, .. } => return Some(chosen("screen", name)),
        Event::Theme { name, .. } => return Some(chosen("theme", name)),
        Event::Language { name, .. } => return Some(chosen("language", name)),
        Event::Connected => EventLine::new("connected").with("panel", panel.name()),
        Event::Disconnected { reason, .. } => {
            EventLine::new("disconnected").with("reason", reason.to_string())
        }
        Event::Reply { kind, value, .. } => EventLine::new("reply")
            .with("kind", kind)
            .with("value", value),
        Event::Reloaded { .. } => EventLine::new("reloaded"),
        Event::ReloadFailed { errors, .. } => placed_error("reload", errors),
        Event::Problem { error: problem, .. } => match problem {
            Error::File(found) => placed_error("app", found),
            other => error("app", &other.to_string()),
        },
        _ => return None,
    };
    Some(line.end())
}

pub fn change(id: Option<&str>, path: &str, value: impl Serialize) -> String {
    let line = EventLine::new("change").with("id", id).with("path", path);
    line.with("value", value).end()
}

/// The line for a change of screen, theme or language.
pub fn chosen(event: &str, name: &str) -> String {
    EventLine::new(event).with("name", name).end()
}

pub fn bad_line(number: u64, cause: &str) -> String {
    error("stdin", cause).with("line", number).end()
}

/// Stands for events that were dropped because nobody read them.
pub fn lost(count: usize) -> String {
    EventLine::new("lost").with("count", count).end()
}

fn error(source: &str, message: &str) -> EventLine {
    let line = EventLine::new("error").with("source", source);
    line.with("message", message)
}

/// Tells of the first error; stderr has them all.
fn placed_error(source: &str, found: &Diagnostics) -> EventLine {
    let Some(first) = found.iter().find(|it| it.is_error()).or(found.first()) else {
        return error(source, "");
    };
    error(source, &first.message)
        .with("file", first.span.file().to_string_lossy())
        .with("line", first.span.line())
        .with("column", first.span.column())
}

/// An object whose fields keep their order.
struct EventLine(String);

impl EventLine {
    fn new(event: &str) -> Self {
        Self(format!(r#"{{"event": "{event}""#))
    }

    fn with(self, key: &str, value: impl Serialize) -> Self {
        Self(format!(r#"{}, "{key}": {}"#, self.0, json!(value)))
    }

    fn end(self) -> String {
        self.0 + "}"
    }
}
