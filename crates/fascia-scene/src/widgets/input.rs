//! `Input`.

use fascia_display::Align;
use fascia_doc::{Prop, Value, convert};

use super::context::plain;
use super::keyboard::{Keyboard, Stroke};
use super::scale::{Scale, UNBOUNDED};
use super::{Context, POPUP, Painter, Popup, Reaction, Widget};
use crate::layout::{Space, Spot};
use crate::text::{Fit, Label};

const LABEL: u16 = 1;
const AREA: u16 = 2;

/// A field that opens the keyboard. The state changes only at OK.
pub(super) struct Input {
    text: String,
    label: Label,
    /// `Some` for a number.
    scale: Option<Scale>,
    /// Whether figures are stored as they were typed, as for a PIN.
    holds_text: bool,
    max_length: usize,
    open: Option<(Popup, Keyboard)>,
}

impl Input {
    pub fn new(context: &mut Context) -> Self {
        let is_number = context
            .reader
            .flag(Prop::Number)
            .unwrap_or(context.example().as_f64().is_some() || context.value.as_f64().is_some());
        let scale = is_number.then(|| Scale::read(context, UNBOUNDED));
        let text = context.value.to_string();
        let placeholder = context.reader.string(Prop::Placeholder).unwrap_or_default();
        let label = if text.is_empty() {
            let style = context.part("Input.placeholder", false);
            context.part_label(&placeholder, &style, Fit::SINGLE)
        } else {
            context.label(plain(&text), Fit::SINGLE)
        };
        let open = context
            .session
            .popup
            .map(|popup| (popup.clone(), Keyboard::new(context, popup, is_number)));
        let max_length = context.reader.convert(Prop::MaxLength, convert::count);
        Self {
            text,
            label,
            scale,
            holds_text: context.example().as_str().is_some(),
            max_length: max_length.unwrap_or(if is_number { 16 } else { 256 }),
            open,
        }
    }

    /// What the state gets for `draft`, if that is anything.
    fn entered(&self, draft: &str) -> Option<Value> {
        let Some(scale) = self
            .scale
            .filter(|_| !(self.holds_text && draft.is_empty()))
        else {
            return Some(draft.into());
        };
        let typed = Value::parse_number(draft)?;
        let number = typed.as_f64()?;
        let bound = Some(scale.limit(number)).filter(|bound| *bound != number);
        Some(match (bound.map(Value::number), self.holds_text) {
            (None, true) => draft.into(),
            (Some(bound), true) => bound.to_string().into(),
            (None, false) => typed.as_i64().map_or(typed, Value::Int),
            (Some(bound), false) => bound,
        })
    }

    fn strike(&self, mut popup: Popup, stroke: Stroke) -> Reaction {
        let draft = &mut popup.draft;
        match stroke {
            Stroke::Cancel => return Reaction::Close,
            Stroke::Accept => {
                return self
                    .entered(draft)
                    .map_or(Reaction::Close, Reaction::Change);
            }
            Stroke::Layer(layer) => popup.page = layer,
            Stroke::Backspace => drop(draft.pop()),
            Stroke::Type(character) => {
                if popup.untouched {
                    draft.clear();
                }
                let has_room = draft.chars().count() < self.max_length;
                match character {
                    '-' if self.scale.is_some() && draft.starts_with('-') => drop(draft.remove(0)),
                    '-' if self.scale.is_some() && has_room => draft.insert(0, '-'),
                    '.' if self.scale.is_some() && draft.contains('.') => {}
                    _ => draft.extend(has_room.then_some(character)),
                }
                popup.page = Keyboard::layer_after_typing(popup.page);
            }
        }
        Reaction::Show(Popup {
            untouched: false,
            ..popup
        })
    }
}

impl Widget for Input {
    /// Its width does not follow its text, so that typing moves nothing.
    fn measure(&self, space: Space) -> (i32, i32) {
        let height = self.label.size().1;
        let ems = if self.scale.is_some() { 4 } else { 7 };
        (space.max_width.clamp(2 * height, ems * height), height)
    }

    fn paint(&self, painter: &mut Painter) {
        self.label
            .paint(painter, LABEL, painter.content, Align::Left);
        painter.area(AREA, painter.rect);
    }

    fn paint_popup(&self, painter: &mut Painter) {
        if let Some((_, keyboard)) = &self.open {
            keyboard.paint(painter);
        }
    }

    fn press(&self, part: u16, _: &Spot) -> Reaction {
        match &self.open {
            Some((popup, keyboard)) if part >= POPUP => keyboard
                .stroke(part)
                .map_or(Reaction::None, |stroke| self.strike(popup.clone(), stroke)),
            _ => Reaction::Show(Popup {
                page: 0,
                draft: self.text.clone(),
                untouched: self.scale.is_some(),
            }),
        }
    }

    fn part(&self, name: &str) -> Option<u16> {
        self.open.as_ref()?.1.part(name)
    }
}
