//! `Button`, and the keys that other widgets are made of.

use fascia_display::{Align, Color, Face, FontId, Paint, Plate, Rect, Shape};
use fascia_doc::{Prop, Rendered};
use fascia_panel::Colors;
use fascia_portable::prelude::*;

use super::context::plain;
use super::painter::{centered, fitted};
use super::{Context, Operation, Painter, Reaction, Widget};
use crate::layout::{Alignment, Flow, Space};
use crate::style::{ComputedStyle, Inherited, States};
use crate::text::{Label, Overflow};

const KEY: u16 = 1;

pub(super) struct ButtonWidget(NativeKey);

/// A native key, with its label painted over it where the panel cannot set that itself.
pub(super) struct NativeKey {
    part: u16,
    up: Face,
    down: Face,
    pressed: bool,
    /// `Some` if it latches: whether it is on, and so shows `down`.
    latched: Option<bool>,
    pub label: Label,
}

impl ButtonWidget {
    pub fn new(context: &mut Context) -> Self {
        let latches = context.reader.node.properties.has(Prop::Bind);
        let is_checked = latches || context.is_selected();
        let (up, down) = (
            context.style.clone(),
            context.own_style("Button", is_checked, !latches),
        );
        let text = context.reader.text(Prop::Text).unwrap_or_default();
        let mut key = NativeKey::between(context, KEY, text, &context.around.clone(), [&up, &down]);
        key.latched = latches.then(|| super::toggle::is_on(context));
        if key.latched == Some(true) {
            key.label.color = key.down.text;
            context.inside.ground = match key.down.plate.fill {
                Some(Paint::Solid(color)) if color.a == 255 => Some(color),
                _ => None,
            };
        }
        context.plate = Plate::default();
        if context.reader.node.children.is_empty() {
            context.style.layout.baseline = Some(key.label.baseline());
        } else {
            let layout = &mut context.style.layout;
            layout.flow = Flow::Row;
            layout.align.get_or_insert(Alignment::Center);
            layout.justify.get_or_insert(Alignment::Center);
            context.inside.color = key.label.color;
        }
        Self(key)
    }
}

impl Widget for ButtonWidget {
    fn measure(&self, _: Space) -> (i32, i32) {
        self.0.label.size()
    }

    fn rigid_size(&self) -> Option<(i32, i32)> {
        Some(self.0.label.size())
    }

    fn paint(&self, painter: &mut Painter) {
        self.0.paint(painter, painter.rect);
    }

    fn press(&self, _: u16) -> Reaction {
        (self.0.latched).map_or(Reaction::None, |on| Reaction::Change((!on).into()))
    }

    fn operation(&self) -> Operation {
        Operation::Press(KEY)
    }
}

impl NativeKey {
    /// A key in the style of a part's class.
    pub fn new(context: &mut Context, class: &str, part: u16, text: &str, checked: bool) -> Self {
        let states = States {
            checked,
            pressed: false,
            disabled: !context.inside.enabled,
        };
        let up = context.part_in(class, states);
        let down = context.part_in(
            class,
            States {
                pressed: true,
                ..states
            },
        );
        Self::between(
            context,
            part,
            plain(text),
            &context.inside.clone(),
            [&up, &down],
        )
    }

    fn between(
        context: &mut Context,
        part: u16,
        text: Rendered,
        around: &Inherited,
        styles: [&ComputedStyle; 2],
    ) -> Self {
        let [mut up, mut down] = styles.map(|style| Face {
            plate: Plate {
                radius: styles[0].radius,
                ..style.plate()
            },
            text: around.inside(style).color,
        });
        if down == up {
            down = pressed_face(
                up,
                around.ground,
                context.environment.metrics.model().colors,
            );
        }
        let pressed = context.interaction.pressed == Some(part);
        if pressed && context.interaction.is_relayed {
            up = down;
        }
        let mut label = context.label_with(text, &around.inside(styles[0]), Overflow::FREE);
        label.color = if pressed { down.text } else { up.text };
        Self {
            part,
            up,
            down,
            pressed,
            latched: None,
            label,
        }
    }

    /// Gives it its pressed look for good, which marks the focus where keys lie close together.
    pub fn highlight(&mut self) {
        self.up = self.down;
        self.label.color = self.down.text;
    }

    pub fn paint(&self, painter: &mut Painter, rect: Rect) {
        let native = self.label.as_key_label(rect.width);
        let is_native = native.is_some();
        let (label, font) = native.unwrap_or((String::new(), FontId(0)));
        let [up, down] = [self.up, self.down].map(|face| Face {
            plate: fitted(face.plate, rect),
            ..face
        });
        let live = painter.live;
        let pressed = self.pressed && live;
        let button = fascia_display::Button {
            label,
            font,
            up,
            down,
            latched: self.latched,
            pressed,
            live,
        };
        painter.add(self.part, rect, Shape::Button(button));
        let (width, height) = (self.label.ink_width(), self.label.size().1);
        if is_native {
            self.label
                .note(painter, self.part, centered(rect, width, height), false);
        } else {
            self.label
                .paint_within(painter, self.part, rect, Align::Center);
        }
    }
}

/// Paints a key at each end of `row`, and returns the room between them.
pub(super) fn paint_ends(
    keys: &[NativeKey; 2],
    painter: &mut Painter,
    row: Rect,
    width: i32,
) -> Rect {
    keys[0].paint(painter, Rect { width, ..row });
    keys[1].paint(
        painter,
        Rect {
            x: row.right() - width,
            width,
            ..row
        },
    );
    Rect {
        x: row.x + width,
        width: row.width - 2 * width,
        ..row
    }
}

/// How a key answers a finger when its theme does not say: tinted, or inverted where colours are few.
fn pressed_face(up: Face, ground: Option<Color>, colors: Colors) -> Face {
    let beneath = ground.unwrap_or(if up.text.luma() < 128 {
        Color::WHITE
    } else {
        Color::BLACK
    });
    let fill = up
        .plate
        .fill
        .map_or(beneath, |fill| fill.average().over(beneath));
    let (fill, text) = match colors {
        Colors::True => (fill.mix(up.text, 0.25), up.text),
        _ => (up.text, fill),
    };
    Face {
        plate: Plate {
            fill: Some(Paint::Solid(fill)),
            ..up.plate
        },
        text,
    }
}
