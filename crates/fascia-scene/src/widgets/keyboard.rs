//! The keyboard of an `Input`, which takes the whole screen.

use fascia_display::{Align, Rect};
use fascia_portable::prelude::*;

use super::button::NativeKey;
use super::keymap::{KeyCap, Keymap, Keystroke, ROWS};
use super::painter::cell;
use super::{Context, POPUP, Painter, Popup};
use crate::style::ComputedStyle;
use crate::text::{Label, Overflow};

const FIELD: u16 = POPUP;
const DRAFT: u16 = POPUP + 1;
const TITLE: u16 = POPUP + 2;
const RANGE: u16 = POPUP + 3;
const FIRST_KEY: u16 = POPUP + 4;

/// What a keyboard says above its keys.
pub(super) struct Prompt {
    pub title: String,
    pub range: String,
    pub draft: String,
}

pub(super) struct Keyboard {
    pub keymap: Keymap,
    /// One for each cap of the keymap.
    keys: Vec<NativeKey>,
    /// The key that has the focus.
    cursor: Option<usize>,
    style: ComputedStyle,
    field: ComputedStyle,
    draft: Label,
    title: Label,
    range: Label,
}

impl Keyboard {
    pub fn new(context: &mut Context, popup: &Popup, keymap: Keymap, prompt: &Prompt) -> Self {
        let (style, field) = (
            context.part("Keyboard", false),
            context.part("Keyboard.field", popup.is_refused),
        );
        // The keyboard looks the same whatever the lettering of its input.
        let own = context.inside.clone();
        (context.inside.font, context.inside.ground) = (None, None);
        context.inside = context.inside.inside(&style);
        let draft = context.part_label(&prompt.draft, &field, Overflow::FREE);
        let [title, range] = [
            ("Keyboard.title", &prompt.title),
            ("Keyboard.range", &prompt.range),
        ]
        .map(|(class, text)| {
            let style = context.part(class, false);
            context.part_label(text, &style, Overflow::SINGLE)
        });
        let roomy = keymap.is_for_figures || context.environment.target.width >= 200;
        let cursor = context
            .interaction
            .focus
            .map(|_| keymap.index_of(popup.cursor));
        let keys = keymap.caps.iter().enumerate().map(|(index, cap)| {
            let (class, label) = look(cap, roomy);
            let mut key = NativeKey::new(context, class, FIRST_KEY + index as u16, label, false);
            if cursor == Some(index) {
                key.highlight();
            }
            key
        });
        let keys = keys.collect();
        context.inside = own;
        Self {
            keymap,
            keys,
            cursor,
            style,
            field,
            draft,
            title,
            range,
        }
    }

    pub fn paint(&self, painter: &mut Painter) {
        let (mut whole, gap) = (
            painter.screen.inset(self.style.padding()[0]),
            self.style.layout.gap,
        );
        let side = self.field.layout.border + self.field.padding()[3];
        if !self.title.is_empty() {
            let height = self.title.size().1;
            let heading = Rect {
                x: whole.x + side,
                width: whole.width - 2 * side,
                height,
                ..whole
            };
            let rest = self.paint_range(painter, heading, 0);
            self.title.paint(painter, TITLE, rest, Align::Left);
            whole = Rect::from_edges(
                whole.x,
                heading.bottom() + gap,
                whole.right(),
                whole.bottom(),
            );
        }
        let down = Rect::new(whole.y, 0, whole.height, 1);
        let place = |row: usize, (from, to)| {
            let band = cell(down, row, row + 1, ROWS, gap);
            let row = Rect {
                y: band.x,
                height: band.width,
                ..whole
            };
            cell(row, from, to, self.keymap.columns, gap)
        };
        // The cancel key is the first, and the field ends where that starts.
        let field = place(0, (0, self.keymap.caps[0].columns.0));
        painter.plate(FIELD, field, self.field.plate());
        let mut line = Rect {
            x: field.x + side,
            width: field.width - 2 * side,
            ..field
        };
        if self.title.is_empty() {
            line = self.paint_range(painter, line, self.draft.size().0);
        }
        self.draft
            .tail(line.width)
            .paint(painter, DRAFT, line, Align::Left);
        for (index, (cap, key)) in self.keymap.caps.iter().zip(&self.keys).enumerate() {
            let rect = place(cap.row, cap.columns);
            key.paint(painter, rect);
            if self.cursor == Some(index) {
                painter.focus_ring(FIELD, rect);
            }
        }
    }

    /// Paints the range at the end of `line` if that leaves `needed` pixels, and returns the rest.
    fn paint_range(&self, painter: &mut Painter, line: Rect, needed: i32) -> Rect {
        let width = line.width - self.range.size().0 - self.style.layout.gap;
        if self.range.is_empty() || width < needed {
            return line;
        }
        self.range.paint(painter, RANGE, line, Align::Right);
        Rect { width, ..line }
    }

    pub fn stroke(&self, part: u16) -> Option<Keystroke> {
        let cap = self
            .keymap
            .caps
            .get(usize::from(part.checked_sub(FIRST_KEY)?))?;
        Some(cap.stroke)
    }

    pub fn part(&self, name: &str) -> Option<u16> {
        let key = self.keymap.caps.iter().position(|cap| cap.name == name);
        key.map(|index| FIRST_KEY + index as u16).or(match name {
            "text" => Some(DRAFT),
            "title" => Some(TITLE),
            "range" => Some(RANGE),
            _ => None,
        })
    }
}

/// A key's class and label.
fn look(cap: &KeyCap, roomy: bool) -> (&'static str, &str) {
    match cap.stroke {
        Keystroke::Type(' ') => ("Keyboard.control", ""),
        Keystroke::Type(_) => ("Keyboard.key", &cap.name),
        Keystroke::Accept => ("Keyboard.accept", "OK"),
        Keystroke::Cancel => ("Keyboard.control", if roomy { "Esc" } else { "X" }),
        Keystroke::Backspace => ("Keyboard.control", if roomy { "Del" } else { "<-" }),
        Keystroke::Layer(_) => ("Keyboard.control", &cap.label),
    }
}
