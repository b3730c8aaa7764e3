//! `Stepper`.

use fascia_display::Align;
use fascia_doc::{Prop, Value};

use super::button::{NativeKey, paint_ends};
use super::context::plain;
use super::scale::{UNBOUNDED, ValueRange, bound_reading, number_of};
use super::{Context, Operation, Painter, Reaction, Widget, raises};
use crate::layout::Space;
use crate::text::{Label, Overflow};

const LESS: u16 = 1;
const MORE: u16 = 2;
const LABEL: u16 = 3;

pub(super) struct Stepper {
    value: Value,
    scale: ValueRange,
    /// One of the values that its steps lead through.
    origin: f64,
    wraps: bool,
    keys: [NativeKey; 2],
    key_width: i32,
    label: Label,
    /// Room for either end of the scale, so that the keys stay where they are.
    label_width: i32,
}

impl Stepper {
    pub fn new(context: &mut Context) -> Self {
        let scale = ValueRange::read(context, UNBOUNDED);
        let value = bound_reading(context);
        let spell = |value: &Value| plain(&scale.spell(value));
        let text = context
            .reader
            .text(Prop::Text)
            .unwrap_or_else(|| spell(&value));
        let label = context.label(text, Overflow::FREE);
        let ends = [scale.min, scale.max].map(|end| if end.abs() < 1e15 { end } else { 10.0 });
        let widths = ends.map(|end| context.label(spell(&end.into()), Overflow::FREE).size().0);
        Self {
            value,
            scale,
            wraps: context.style.wrap == Some(true),
            origin: scale.origin(context.example().as_f64()),
            keys: [(LESS, "-"), (MORE, "+")]
                .map(|(part, text)| NativeKey::new(context, "Stepper.key", part, text, false)),
            key_width: context.part("Stepper.key", false).pixels(0).unwrap_or(16),
            label_width: widths.into_iter().fold(label.size().0, i32::max)
                + 2 * context.style.layout.gap,
            label,
        }
    }

    fn stepped(&self, upwards: bool) -> Value {
        /// Beyond this, not every whole number is a float.
        const EXACT: u64 = 1 << 52;
        let scale = self.scale;
        let value = number_of(&self.value).unwrap_or(scale.limit(0.0));
        let (end, other) = if upwards {
            (scale.max, scale.min)
        } else {
            (scale.min, scale.max)
        };
        if self.wraps && scale.limit(value) == end && !UNBOUNDED.contains(&other) {
            return Value::number(other);
        }
        let next = scale.next(value, self.origin, upwards);
        match (&self.value, Value::Float(scale.step).as_i64()) {
            (&Value::Int(whole), Some(step))
                if whole.unsigned_abs() > EXACT && scale.min < next && next < scale.max =>
            {
                Value::Int(whole.saturating_add(if upwards { step } else { -step }))
            }
            _ => Value::number(next),
        }
    }
}

impl Widget for Stepper {
    fn measure(&self, _: Space) -> (i32, i32) {
        (2 * self.key_width + self.label_width, self.label.size().1)
    }

    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        let width = self.key_width.min(content.width / 2);
        let between = paint_ends(&self.keys, painter, content, width);
        self.label
            .paint_within(painter, LABEL, between, Align::Center);
    }

    fn press(&self, part: u16) -> Reaction {
        Reaction::Change(self.stepped(part == MORE))
    }

    fn part(&self, name: &str) -> Option<u16> {
        match name {
            "-" => Some(LESS),
            "+" => Some(MORE),
            _ => None,
        }
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn key(&self, key: fascia_doc::Key) -> Reaction {
        Reaction::Change(self.stepped(raises(key)))
    }
}
