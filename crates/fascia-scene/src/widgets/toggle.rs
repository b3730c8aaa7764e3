//! `Switch` and `Checkbox`.

use fascia_display::{Align, Paint, Rect};
use fascia_doc::{Kind, Prop, ValueError};

use super::painter::centered;
use super::{Context, Operation, Painter, Reaction, Widget};
use crate::layout::Space;
use crate::style::ComputedStyle;
use crate::text::{Label, Overflow};

const BODY: u16 = 1;
const MARK: u16 = 2;
const LABEL: u16 = 3;
const AREA: u16 = 4;

/// A switch has its label on the left and a checkbox on the right. All of the box takes the touch.
pub(super) struct Toggle {
    is_switch: bool,
    on: bool,
    /// The track, or the box.
    body: ComputedStyle,
    /// The knob, or the tick.
    mark: ComputedStyle,
    label: Label,
    gap: i32,
}

/// Whether the bound value is on. Text such as "offline" is neither on nor off, and is reported.
pub(super) fn is_on(context: &mut Context) -> bool {
    if context.example().as_bool().is_some() && context.value.as_str().is_some() {
        let error = ValueError::expected("true or false", &context.value);
        context.reader.report(Prop::Bind, error);
        return false;
    }
    context.value.is_truthy()
}

impl Toggle {
    pub fn new(context: &mut Context) -> Self {
        let is_switch = context.reader.node.kind == Kind::Switch;
        let on = is_on(context);
        let classes = if is_switch {
            ["Switch.track", "Switch.knob"]
        } else {
            ["Checkbox.box", "Checkbox.mark"]
        };
        let [body, mut mark] = classes.map(|class| context.part(class, on));
        mark.color.get_or_insert(Paint::Solid(context.inside.color));
        let text = context.reader.text(Prop::Text).unwrap_or_default();
        let label = context.label(text, Overflow::FREE);
        let gap = if label.is_empty() {
            0
        } else {
            context.style.layout.gap
        };
        Self {
            is_switch,
            on,
            body,
            mark,
            label,
            gap,
        }
    }

    fn body_size(&self) -> (i32, i32) {
        let height = self.body.pixels(1).unwrap_or(12);
        (
            self.body
                .pixels(0)
                .unwrap_or(if self.is_switch { 2 * height } else { height }),
            height,
        )
    }
}

impl Widget for Toggle {
    fn measure(&self, space: Space) -> (i32, i32) {
        let (body, label) = (self.body_size(), self.label.size());
        let beside = body.0 + self.gap;
        let text = label.0.min((space.max_width - beside).max(2 * label.1));
        (beside + text, body.1.max(label.1))
    }

    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        let (width, height) = self.body_size();
        let mut body = Rect {
            x: content.x,
            ..centered(content, width, height)
        };
        let mut label = Rect {
            width: content.width - width - self.gap,
            ..content
        };
        if self.is_switch && !self.label.is_empty() {
            body.x = content.right() - width;
        } else {
            label.x += width + self.gap;
        }
        painter.plate(BODY, body, self.body.plate());
        let inner = body.inset(self.body.layout.border + self.body.padding()[0]);
        if self.is_switch {
            let x = if self.on {
                inner.right() - inner.height
            } else {
                inner.x
            };
            painter.plate(
                MARK,
                Rect {
                    x,
                    width: inner.height,
                    ..inner
                },
                self.mark.plate(),
            );
        } else if let Some(color) = self.mark.color.filter(|_| self.on) {
            let tick = [[0.0, 0.55], [0.35, 0.9], [1.0, 0.15]];
            painter.polyline(
                MARK,
                inner,
                &tick,
                self.mark.thickness.unwrap_or(height / 9),
                color.average(),
            );
        }
        self.label.paint_within(painter, LABEL, label, Align::Left);
        painter.area(AREA, painter.rect);
    }

    fn press(&self, _: u16) -> Reaction {
        Reaction::Change((!self.on).into())
    }

    fn operation(&self) -> Operation {
        Operation::Press(AREA)
    }
}
