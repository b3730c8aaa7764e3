//! `Input`.
//!
//! The field shows the bound value. A press opens a `Popup` with a draft, which each key of the `keyboard`
//! changes. OK converts the draft to text, a number or a moment, and writes that to the state.

use fascia_display::Align;
use fascia_doc::time::{self, DateMask};
use fascia_doc::{Key, Prop, Value, convert};
use fascia_portable::prelude::*;

use super::context::plain;
use super::keyboard::{Keyboard, Prompt};
use super::keymap::{Keymap, Keystroke};
use super::scale::{UNBOUNDED, ValueRange};
use super::{Context, Operation, POPUP, Painter, Popup, Reaction, Widget};
use crate::layout::Space;
use crate::text::{Label, Overflow};

const LABEL: u16 = 1;
const AREA: u16 = 2;

/// A field that opens the keyboard. The state changes only at OK.
pub(super) struct InputWidget {
    entry: InputKind,
    /// What the keyboard starts with.
    draft: String,
    label: Label,
    /// Whether the state gets text for figures too, as for a PIN.
    holds_text: bool,
    is_secret: bool,
    max_length: usize,
    open: Option<(Popup, Keyboard)>,
}

/// What is typed into it.
enum InputKind {
    Text,
    Number(ValueRange),
    /// A date or a time, the moment that the state has, and the bounds in seconds.
    Moment(DateMask, Option<i64>, ValueRange),
}

impl InputKind {
    /// What is typed, and the state's value as the field shows it.
    fn read(context: &mut Context) -> (Self, String) {
        let plainly = context.value.to_string();
        let pattern = context.reader.convert(Prop::Date, |pattern| {
            let pattern = pattern.to_string();
            Ok((DateMask::parse(&pattern)?, pattern))
        });
        if let Some((mask, pattern)) = pattern {
            let moment = time::moment(&context.value).ok();
            let text = moment.and_then(|moment| time::format(moment, &pattern).ok());
            return (
                Self::Moment(mask, moment, ValueRange::read(context, UNBOUNDED)),
                text.unwrap_or(plainly),
            );
        }
        let holds_number = context
            .example()
            .as_f64()
            .or(context.value.as_f64())
            .is_some();
        match context.reader.flag(Prop::Number).unwrap_or(holds_number) {
            true => (Self::Number(ValueRange::read(context, UNBOUNDED)), plainly),
            false => (Self::Text, plainly),
        }
    }

    /// The values that are allowed, if there are bounds.
    fn range(&self) -> String {
        let (Self::Number(scale) | Self::Moment(.., scale)) = self else {
            return String::new();
        };
        let bound = |bound: f64| {
            (!UNBOUNDED.contains(&bound)).then(|| match self {
                Self::Moment(mask, ..) => mask.fill(&mask.figures_of(bound as i64)),
                _ => Value::number(bound).to_string(),
            })
        };
        match (bound(scale.min), bound(scale.max)) {
            (Some(min), Some(max)) => format!("{min}..{max}"),
            (Some(min), None) => format!(">= {min}"),
            (None, Some(max)) => format!("<= {max}"),
            (None, None) => String::new(),
        }
    }
}

impl InputWidget {
    pub fn new(context: &mut Context) -> Self {
        let (entry, shown) = InputKind::read(context);
        // One that cannot be worked out counts as secret.
        let is_secret = context.reader.node.properties.has(Prop::Secret)
            && context.reader.flag(Prop::Secret) != Some(false);
        let hide = |text: &str| match is_secret {
            true => "*".repeat(text.chars().count()),
            false => text.replace('\n', " "),
        };
        let placeholder = context.reader.string(Prop::Placeholder).unwrap_or_default();
        let own_text = context.reader.text(Prop::Text).filter(|_| !is_secret);
        let label = if shown.is_empty() {
            let style = context.part("Input.placeholder", false);
            context.part_label(&placeholder, &style, Overflow::SINGLE)
        } else {
            let text = if is_secret {
                hide(&shown)
            } else {
                shown.clone()
            };
            context.label(own_text.unwrap_or_else(|| plain(&text)), Overflow::SINGLE)
        };
        let title = context.reader.string(Prop::Title).unwrap_or_default();
        let open = context.interaction.popup.map(|popup| {
            let mut draft = match &entry {
                InputKind::Moment(mask, ..) => mask.fill(&hide(&popup.draft)),
                _ => {
                    hide(&popup.draft)
                        + if popup.untouched && !is_secret {
                            ""
                        } else {
                            "_"
                        }
                }
            };
            draft += if popup.is_refused { " ?" } else { "" };
            let keymap = match entry {
                InputKind::Text => Keymap::of_letters(letters(context), popup.page),
                _ => Keymap::of_figures(),
            };
            let prompt = Prompt {
                title,
                range: entry.range(),
                draft,
            };
            (
                popup.clone(),
                Keyboard::new(context, popup, keymap, &prompt),
            )
        });
        let max_length = context.reader.convert(Prop::MaxLength, convert::count);
        let (draft, max_length) = match &entry {
            InputKind::Text => (shown, max_length.unwrap_or(256)),
            InputKind::Number(_) => (shown, max_length.unwrap_or(16)),
            InputKind::Moment(mask, old, _) => (
                old.map(|old| mask.figures_of(old)).unwrap_or_default(),
                mask.figures(),
            ),
        };
        Self {
            holds_text: match entry {
                InputKind::Moment(..) => context.example().as_f64().is_none(),
                _ => context.example().as_str().is_some(),
            },
            draft: if is_secret { String::new() } else { draft },
            is_secret,
            entry,
            label,
            max_length,
            open,
        }
    }

    /// What the state gets for `draft`, if that is anything.
    fn entered(&self, draft: &str) -> Option<Value> {
        match &self.entry {
            InputKind::Number(scale) if !(self.holds_text && draft.is_empty()) => {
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
            InputKind::Moment(mask, old, scale) => {
                let moment = mask.moment(draft, old.unwrap_or(0))?;
                // The bounds of a time alone are times of any day.
                let day = if mask.has_date() {
                    0
                } else {
                    moment - moment.rem_euclid(86_400)
                };
                let moment = day + scale.limit((moment - day) as f64) as i64;
                match self.holds_text {
                    true => time::format(moment, mask.stored_pattern(moment))
                        .ok()
                        .map(Value::from),
                    false => Some(moment.into()),
                }
            }
            _ => Some(draft.into()),
        }
    }

    fn apply_keystroke(&self, mut popup: Popup, stroke: Keystroke) -> Reaction {
        let draft = &mut popup.draft;
        match stroke {
            Keystroke::Cancel => return Reaction::Close,
            // The draft of these lacks some of the value, or all of it.
            Keystroke::Accept
                if popup.untouched
                    && (self.is_secret || matches!(self.entry, InputKind::Moment(..))) =>
            {
                return Reaction::Close;
            }
            Keystroke::Accept => match (self.entered(draft), &self.entry) {
                (Some(value), _) => return Reaction::Change(value),
                (None, InputKind::Moment(..)) => {}
                (None, _) => return Reaction::Close,
            },
            Keystroke::Layer(layer) => popup.page = layer,
            Keystroke::Backspace => drop(draft.pop()),
            Keystroke::Type(character) => {
                if popup.untouched {
                    draft.clear();
                }
                let has_room = draft.chars().count() < self.max_length;
                match (&self.entry, character) {
                    (InputKind::Moment(..), '-' | '.') => {}
                    (InputKind::Number(_), '-') if draft.starts_with('-') => drop(draft.remove(0)),
                    (InputKind::Number(_), '-') if has_room => draft.insert(0, '-'),
                    (InputKind::Number(_), '.') if draft.contains('.') => {}
                    _ => draft.extend(has_room.then_some(character)),
                }
                popup.page = Keymap::layer_after_typing(popup.page);
            }
        }
        Reaction::Show(Popup {
            untouched: false,
            is_refused: stroke == Keystroke::Accept,
            ..popup
        })
    }
}

/// The layout's keyboard that the input names, or else the one for the language.
fn letters<'a>(context: &mut Context<'a>) -> Option<&'a [String; 3]> {
    let environment = context.environment;
    let document = &environment.document;
    let named = context
        .reader
        .convert(Prop::Keyboard, |name| document.keyboard(&name.to_string()));
    named.or_else(|| document.keyboard(&environment.language).ok())
}

impl Widget for InputWidget {
    /// Its width does not follow its text, so that typing moves nothing.
    fn measure(&self, space: Space) -> (i32, i32) {
        let height = self.label.size().1;
        let ems = match &self.entry {
            InputKind::Text => 7,
            InputKind::Number(_) => 4,
            InputKind::Moment(mask, ..) => mask.figures() as i32 + 1,
        };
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

    fn press(&self, part: u16) -> Reaction {
        match &self.open {
            Some((popup, keyboard)) if part >= POPUP => {
                keyboard.stroke(part).map_or(Reaction::None, |stroke| {
                    self.apply_keystroke(popup.clone(), stroke)
                })
            }
            _ => Reaction::Show(Popup {
                draft: self.draft.clone(),
                untouched: self.is_secret || !matches!(self.entry, InputKind::Text),
                ..Popup::default()
            }),
        }
    }

    fn operation(&self) -> Operation {
        Operation::Press(AREA)
    }

    fn key(&self, key: Key) -> Reaction {
        let Some((popup, Keyboard { keymap, .. })) = &self.open else {
            return Reaction::None;
        };
        let cursor = keymap.index_of(popup.cursor);
        match key {
            Key::Ok => self.apply_keystroke(popup.clone(), keymap.caps[cursor].stroke),
            _ => Reaction::Show(Popup {
                cursor: keymap.cursor_after(cursor, key),
                ..popup.clone()
            }),
        }
    }

    fn part(&self, name: &str) -> Option<u16> {
        self.open.as_ref()?.1.part(name)
    }
}
