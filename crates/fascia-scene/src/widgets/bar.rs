//! `Bar` and `Slider`.

use fascia_display::{Direction, Paint, Rect, Shape};
use fascia_doc::{Key, Kind, Prop, Value};
#[cfg(target_os = "none")]
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::painter::fitted;
use super::scale::{ValueRange, bound_reading, number_of, shown_reading};
use super::{Context, Operation, Painter, Reaction, Widget, raises};
use crate::layout::Space;
use crate::style::ComputedStyle;

pub(super) struct BarWidget {
    shape: fascia_display::Bar,
    /// `Some` for a slider.
    scale: Option<ValueRange>,
    thickness: i32,
    /// The mark just inside the end of a slider's fill, and how wide it is.
    grip: Option<(ComputedStyle, i32)>,
}

impl BarWidget {
    pub fn new(context: &mut Context) -> Self {
        let node = context.reader.node;
        let scale = ValueRange::read(context, [0.0, 100.0]);
        let level = match node.kind {
            Kind::Slider if linked(Feature::Slider) => {
                scale.level(Self::slider_value(context), None)
            }
            _ => {
                let (reading, source) = shown_reading(context);
                scale.level(number_of(&reading), source)
            }
        };
        let vertical = context.reader.flag(Prop::Vertical).unwrap_or(false);
        let thickness = context.style.pixels(1).unwrap_or(8);
        // The class gives the thickness of a lying bar.
        if vertical {
            let of_class = context.part(node.kind.name(), false).layout.size;
            for (axis, prop) in [Prop::Width, Prop::Height].into_iter().enumerate() {
                if node.get(prop).is_none() && context.style.layout.size[axis] == of_class[axis] {
                    context.style.layout.size[axis] = of_class[1 - axis];
                }
            }
        }
        let shape = fascia_display::Bar {
            value: level.value,
            min: level.min,
            max: level.max,
            direction: if vertical {
                Direction::Up
            } else {
                Direction::Right
            },
            fill: context
                .style
                .color
                .unwrap_or(Paint::Solid(context.inside.color)),
            track: core::mem::take(&mut context.plate),
            source: level.source,
            live: false,
        };
        let scale = (linked(Feature::Slider) && node.kind == Kind::Slider).then_some(scale);
        let grip = scale.map(|_| context.part("Slider.grip", false));
        let grip = grip.and_then(|grip| {
            grip.pixels(0)
                .filter(|&width| width > 0)
                .map(|width| (grip, width))
        });
        Self {
            shape,
            scale,
            thickness,
            grip,
        }
    }

    fn slider(&self) -> Option<ValueRange> {
        self.scale.filter(|_| linked(Feature::Slider))
    }

    /// The finger's value wins while it is down, and afterwards over an echo of the drag.
    fn slider_value(context: &mut Context) -> Option<f64> {
        let value = number_of(&bound_reading(context));
        let dragged = context.interaction.dragged;
        let is_echo = value.is_some_and(|value| dragged.contains(&value));
        let holds = context.interaction.pressed.is_some() || is_echo;
        dragged.last().copied().filter(|_| holds).or(value)
    }
}

impl Widget for BarWidget {
    fn measure(&self, space: Space) -> (i32, i32) {
        const LENGTH: i32 = 80;
        const LEAST: i32 = 16;
        match self.shape.direction {
            Direction::Right => (space.max_width.clamp(LEAST, LENGTH), self.thickness),
            Direction::Up => (self.thickness, space.max_height.clamp(LEAST, LENGTH)),
        }
    }

    fn paint(&self, painter: &mut Painter) {
        let track = fitted(self.shape.track, painter.rect);
        let live = painter.live && self.scale.is_some();
        painter.add(
            1,
            painter.rect,
            Shape::Bar(fascia_display::Bar {
                track,
                live,
                ..self.shape
            }),
        );
        if let Some((grip, width)) = &self.grip {
            let (rect, [inset, ..]) = (painter.rect, grip.padding());
            let share = fascia_display::share(self.shape.value, self.shape.min, self.shape.max);
            let start = |length: i32| {
                ((f64::from(length) * share).round() as i32 - inset - width).max(inset)
            };
            let (inner, width) = (rect.inset(inset), *width);
            let mark = match self.shape.direction {
                Direction::Right => Rect {
                    x: rect.x + start(rect.width),
                    width,
                    ..inner
                },
                Direction::Up => Rect {
                    y: rect.bottom() - start(rect.height) - width,
                    height: width,
                    ..inner
                },
            };
            painter.plate(2, mark.intersection(inner), grip.plate());
        }
    }

    fn slide(&self, value: f64) -> Reaction {
        match self.slider() {
            Some(scale) if value.is_finite() => Reaction::Drag(scale.snap(scale.value_at(value))),
            _ => Reaction::None,
        }
    }

    fn allowed(&self, value: f64) -> f64 {
        self.slider().map_or(value, |scale| scale.snap(value))
    }

    fn operation(&self) -> Operation {
        self.scale.map_or(Operation::None, |_| Operation::Edit)
    }

    fn key(&self, key: Key) -> Reaction {
        self.slider()
            .filter(|_| linked(Feature::Keys))
            .map_or(Reaction::None, |scale| {
                let [start, end] = scale.ends();
                let next = scale.next(
                    scale.snap(scale.value_at(self.shape.value)),
                    start,
                    raises(key) == (start <= end),
                );
                Reaction::Change(Value::number(next))
            })
    }
}
